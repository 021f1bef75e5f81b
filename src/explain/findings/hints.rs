//! Hints for the usual slips. Each is given only for a statement that the conflict touches.

use super::derivations::Needed;
use super::derivations::{Derivations, Wanted};
use crate::explain::misreadings::Misreading;
use crate::explain::search::Conflict;
use crate::explain::suspects::Suspect;
use crate::ground::{Grounding, Underived};
use crate::input::Grounded;
use crate::program::{Program, StatementId};
use crate::source::{Sources, Span, closest};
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

/// How much a clue says about where the mistake is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Evidence {
    Strong,
    Weak,
    /// Correct programs often look so too.
    Remark,
}

#[derive(Clone, PartialEq, Eq)]
pub struct Clue {
    pub span: Span,
    pub message: String,
    pub evidence: Evidence,
}

/// Data may well lack a predicate. That is a mistake only if it was misspelt, or is all that keeps something from holding.
fn of_underived(underived: Underived, is_sole_cause: bool) -> (String, Evidence) {
    let evidence = match underived {
        Underived { is_declared: true, .. } => Evidence::Remark,
        Underived { has_suggestion, .. } if has_suggestion || is_sole_cause => Evidence::Strong,
        _ => Evidence::Weak,
    };
    (underived.message, evidence)
}

pub fn clues(conflict: &Conflict, derivations: &Derivations, defining: &Groups<u32>, grounded: &Grounded) -> Vec<Clue> {
    let Grounded::Text(grounding) = grounded else { return Vec::new() };
    let program = grounding.program();
    let readers = readers(conflict, defining, program);
    let signature = |node: usize| program.atoms.predicates[derivations.nodes[node].wanted.0 as usize].signature;
    // What only makes an exception to a rule is often left out on purpose.
    let is_exception = conflict.rules.iter().map(|&rule| program.rules.get(rule as usize)).any(|rule| {
        !rule.is_constraint() && rule.body.iter().any(|literal| !literal.wants() && conflict.has_atom(literal.atom()))
    });
    let is_sole_cause =
        !conflict.was_counted && !is_exception && derivations.all_end_in(|node| !grounding.is_derived(signature(node)));
    let remark = |message: String| (message, Evidence::Remark);
    let mut found: Vec<(StatementId, (String, Evidence))> = Vec::new();
    for (node, Needed { wanted, reader, .. }) in derivations.nodes.iter().enumerate().take(MOST_SUSPECTS) {
        let reader = reader.or_else(|| readers.get(&grounding.find(wanted.0, &wanted.1)?).copied());
        let underived = grounding.underived(signature(node)).map(|underived| of_underived(underived, is_sole_cause));
        found.extend(reader.zip(underived.or_else(|| misspelt_constant(wanted, defining, grounding).map(remark))));
    }
    let touched = conflict
        .rules
        .iter()
        .filter(|&&rule| !program.rules.get(rule as usize).is_fact())
        .map(|&rule| program.origins.get(rule).statement);
    let touched: BTreeSet<StatementId> =
        touched.chain(readers.values().copied()).chain(derivations.failed.iter().copied()).collect();
    let behind = grounding.underived_behind(&touched).into_iter();
    found.extend(behind.map(|(statement, underived)| (statement, of_underived(underived, false))));
    for &statement in touched.iter().take(MOST_SUSPECTS) {
        let slips = aggregate_slips(program.sources.text(program.span(statement)));
        found.extend(slips.into_iter().map(|message| (statement, remark(message))));
    }
    let derived =
        (0..derivations.nodes.len().min(MOST_SUSPECTS)).map(signature).filter(|&one| grounding.is_derived(one));
    let heads =
        derived.filter_map(|signature| grounding.misspelt_head(signature)).map(|(span, words)| (span, remark(words)));
    let found = found.into_iter().map(|(statement, clue)| (program.span(statement), clue)).chain(heads);
    let mut seen = FxHashSet::default();
    let unique = found.filter(|(span, (message, _))| seen.insert((*span, message.clone())));
    unique.take(MOST_HINTS).map(|(span, (message, evidence))| Clue { span, message, evidence }).collect()
}

/// Evidence outweighs a pattern. So where a suspect is likely, only the clues on such lines stay.
pub fn hints(misreadings: &[Misreading], clues: &[Clue], suspects: &[Suspect], sources: &Sources) -> Vec<Hint> {
    let hint = |span: Span, message: &String| {
        let place = sources.place(span);
        Hint { file: place.file.to_owned(), line: place.line, message: message.clone() }
    };
    let telling = suspects.first().filter(|suspect| suspect.is_telling);
    let likely: Vec<Span> = suspects.iter().filter(|one| one.is_likely).map(|one| one.instance.span).collect();
    let stays = |clue: &&Clue| {
        (likely.is_empty() || likely.contains(&clue.span))
            && telling.is_none_or(|first| first.instance.span != clue.span)
    };
    let first = telling.map(|suspect| hint(suspect.instance.span, &suspect.why));
    let misreadings = misreadings.iter().map(|misreading| hint(misreading.span, &misreading.why));
    first
        .into_iter()
        .chain(misreadings)
        .chain(clues.iter().filter(stays).map(|clue| hint(clue.span, &clue.message)))
        .collect()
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
        // Numbered names are near each other by design.
        let written = text(arg).filter(|name| !name.contains(|c: char| c.is_ascii_digit()))?;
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
    let mut globals = Vec::new();
    let mut aggregates = Vec::<&Aggregate>::new();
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
        let lone_weight = tuple.len() == 1;
        let counted = variables(tuple);
        let used = variables(element.literals().flat_map(Literal::terms));
        for name in used.iter().filter(|name| !globals.contains(name) && !counted.contains(name)) {
            let text = symbols.names.text(*name);
            let is_single = used.iter().filter(|other| *other == name).count() == 1;
            if matches!(function, Some(Function::Sum | Function::SumPlus)) && lone_weight {
                messages.push(format!("the tuple of this sum lacks `{text}`, so equal weights count only once; to count each, add `{text}` to the tuple"));
            } else if is_single {
                messages.push(format!("`{text}` is local to the aggregate, which so runs over all its values together; for one result for each `{text}`, bind it outside the braces"));
            }
        }
    }
    messages
}
