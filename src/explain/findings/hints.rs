//! Hints for the usual slips. Each is given only for a statement that the conflict touches.

use super::derivations::Needed;
use super::derivations::{Derivations, Wanted};
use crate::explain::search::Conflict;
use crate::explain::suspects::Findings;
use crate::ground::Grounding;
use crate::input::Grounded;
use crate::program::{Program, StatementId};
use crate::source::{Sources, closest};
use crate::symbol::{Name, Symbol, Symbols};
use crate::syntax::{self, Aggregate, BodyItem, Function, Head, Literal, StatementKind, Term};
use rustc_hash::FxHashSet;
use serde::Serialize;
use sseq_solver::{Atom, Groups};
use std::collections::{BTreeMap, BTreeSet};

const MOST_HINTS: usize = 8;
/// How many atoms and statements of a large conflict are looked at.
const MOST_SUSPECTS: usize = 200;

#[derive(PartialEq, Eq, Serialize)]
#[serde(rename_all = "PascalCase")]
pub struct Hint {
    pub file: String,
    pub line: usize,
    pub message: String,
}

pub fn hints(conflict: &Conflict, derivations: &Derivations, defining: &Groups<u32>, grounded: &Grounded) -> Vec<Hint> {
    let Grounded::Text(grounding) = grounded else { return Vec::new() };
    let program = grounding.program();
    let readers = readers(conflict, defining, program);
    let mut found: Vec<(StatementId, String)> = Vec::new();
    for (node, Needed { wanted, .. }) in derivations.nodes.iter().enumerate().take(MOST_SUSPECTS) {
        let (predicate, args) = wanted;
        let by_edge = derivations.edges.iter().find(|edge| edge.to == node).map(|edge| edge.statement);
        let reader = by_edge.or_else(|| readers.get(&grounding.find(*predicate, args)?).copied());
        let signature = program.atoms.predicates[*predicate as usize].signature;
        found.extend(
            reader.zip(grounding.underived(signature).or_else(|| misspelt_constant(wanted, defining, grounding))),
        );
    }
    let touched = conflict
        .rules
        .iter()
        .filter(|&&rule| !program.rules.get(rule as usize).is_fact())
        .map(|&rule| program.origins.get(rule).statement);
    let touched: BTreeSet<StatementId> =
        touched.chain(readers.values().copied()).chain(derivations.failed.iter().copied()).collect();
    found.extend(grounding.underived_behind(&touched));
    for &statement in touched.iter().take(MOST_SUSPECTS) {
        found.extend(
            aggregate_slips(program.sources.text(program.span(statement)))
                .into_iter()
                .map(|message| (statement, message)),
        );
    }
    let signatures = derivations
        .nodes
        .iter()
        .map(|Needed { wanted: (predicate, _), .. }| program.atoms.predicates[*predicate as usize].signature);
    let derived = signatures.take(MOST_SUSPECTS).filter(|&signature| grounding.underived(signature).is_none());
    let heads = derived.filter_map(|signature| grounding.misspelt_head(signature));
    let mut seen = FxHashSet::default();
    let hint = |(span, message)| {
        let place = program.sources.place(span);
        Hint { file: place.file.to_owned(), line: place.line, message }
    };
    let found = found.into_iter().map(|(statement, message)| (program.span(statement), message)).chain(heads);
    found.filter(|hint| seen.insert(hint.clone())).take(MOST_HINTS).map(hint).collect()
}

/// A repair that has been tested outweighs a pattern. So where there are any, only the hints on their statements stay.
pub fn reconcile(hints: &mut Vec<Hint>, findings: &Findings, sources: &Sources) {
    let places: FxHashSet<(&str, usize)> =
        findings.repairable.iter().map(|&span| sources.place(span)).map(|place| (place.file, place.line)).collect();
    hints.retain(|hint| places.is_empty() || places.contains(&(&hint.file, hint.line)));
    for suspect in findings.suspects.iter().take(1).filter(|suspect| suspect.is_telling) {
        let hint =
            Hint { file: suspect.instance.file.clone(), line: suspect.instance.line, message: suspect.why.clone() };
        hints.retain(|other| (&other.file, other.line) != (&hint.file, hint.line));
        hints.insert(0, hint);
    }
}

/// For each atom in a body that the conflict depends on, a statement that reads it.
fn readers(conflict: &Conflict, defining: &Groups<u32>, program: &Program) -> BTreeMap<Atom, StatementId> {
    let mut rules: Vec<u32> =
        conflict.atoms.iter().flat_map(|atom| &defining[atom.index()]).chain(&conflict.rules).copied().collect();
    let mut readers = BTreeMap::new();
    while let Some(rule) = rules.pop() {
        for atom in program.rules.get(rule as usize).body.iter().map(|literal| literal.atom()) {
            readers.entry(atom).or_insert_with(|| {
                rules.extend(defining[atom.index()].iter().filter(|_| program.atoms.is_auxiliary(atom)));
                program.origins.get(rule).statement
            });
        }
    }
    readers
}

/// Either spelling may be the wrong one, so the hint names the line of the other too.
fn misspelt_constant((predicate, args): &Wanted, defining: &Groups<u32>, grounding: &Grounding) -> Option<String> {
    let program = grounding.program();
    let text = |symbol: Symbol| program.symbols.as_constant(symbol).map(|name| program.symbols.names.text(name));
    args.iter().enumerate().filter(|(_, arg)| **arg != Symbol::UNBOUND).find_map(|(place, &arg)| {
        let written = text(arg)?;
        let known: FxHashSet<Symbol> = grounding.rows(*predicate).map(|row| row[place]).collect();
        let near = closest(written, known.iter().filter_map(|&value| text(value))).filter(|_| !known.contains(&arg))?;
        let mut rows = grounding.rows(*predicate).filter(|row| text(row[place]) == Some(near));
        let rule = rows.find_map(|row| defining[grounding.find(*predicate, row)?.index()].first());
        let line = rule.map(|&rule| program.sources.place(program.span(program.origins.get(rule).statement)));
        let line = line.map_or(String::new(), |line| format!(", as in {line}"));
        let name = program.symbols.names.text(program.atoms.predicates[*predicate as usize].signature.name);
        Some(format!("no atom of `{name}` has `{written}` as argument {}; did you mean `{near}`{line}?", place + 1))
    })
}

fn variables<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Vec<Name> {
    terms.into_iter().flat_map(Term::variables).collect()
}

/// Variables of an element that are local and missing from its tuple.
fn aggregate_slips(text: &str) -> Vec<String> {
    let mut symbols = Symbols::default();
    let Some(statement) = syntax::parse_statements(text, &mut symbols).and_then(|mut all| all.pop()) else {
        return Vec::new();
    };
    let (mut globals, mut aggregates) = (Vec::new(), Vec::<&Aggregate>::new());
    if let StatementKind::Rule(Head::Aggregate(aggregate), _) = &statement.kind {
        aggregates.push(aggregate);
    }
    for item in statement.kind.body().iter().flat_map(|body| &body.items) {
        match item {
            BodyItem::Literal(item) if item.condition.is_none() => globals.extend(variables(item.literal.terms())),
            BodyItem::Literal(_) | BodyItem::Theory(..) => {}
            BodyItem::Aggregate(_, aggregate) => aggregates.push(aggregate),
        }
    }
    globals.extend(variables(aggregates.iter().flat_map(|aggregate| aggregate.guards()).map(|guard| &guard.term)));
    let elements = aggregates.iter().flat_map(|one| one.elements.iter().map(|element| (one.function, element)));
    let mut messages = Vec::new();
    for (function, element) in elements {
        let Some(tuple) = &element.tuple else { continue };
        let (lone_weight, counted) = (tuple.len() == 1, variables(tuple));
        let used = variables(element.literals().flat_map(Literal::terms));
        for name in used.iter().filter(|name| !globals.contains(name) && !counted.contains(name)) {
            let (text, is_single) =
                (symbols.names.text(*name), used.iter().filter(|other| *other == name).count() == 1);
            if matches!(function, Some(Function::Sum | Function::SumPlus)) && lone_weight {
                messages.push(format!("the tuple of this sum lacks `{text}`, so equal weights count only once; to count each, add `{text}` to the tuple"));
            } else if is_single {
                messages.push(format!("`{text}` is local to the aggregate, which so runs over all its values together; for one result for each `{text}`, bind it outside the braces"));
            }
        }
    }
    messages
}
