//! For each atom of a conflict that needs a derivation: the rules that could give it, and where each of them fails.
//!
//! Ground instances are judged by what the conflict forces. Where the grounder made none, it is asked why.

use super::forced::Forced;
use crate::explain::search::Conflict;
use crate::ground::{Attempt, Grounding};
use crate::input::Grounded;
use crate::monitor::Stop;
use crate::output::Instance;
use crate::program::{AtomTable, Origin, PredicateId, Program, StatementId, strong_components};
use crate::symbol::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;
use sseq_solver::{Atom, Groups, Kind, Literal};

/// The grounder is asked about this many atoms of the conflict, and this many more are followed down.
const MOST_ASKED: usize = 50;
const MOST_FOLLOWED: usize = 30;
const MOST_INSTANCES: usize = 20;

/// An atom, or a pattern of atoms with `Symbol::UNBOUND` for any value.
pub type Wanted = (PredicateId, Vec<Symbol>);

#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
pub struct Underivable {
    pub atom: String,
    pub rules: Vec<Failure>,
}

/// A rule that could have derived an atom.
#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
pub struct Failure {
    #[serde(flatten)]
    pub instance: Instance,
    /// The literal that fails, or on which it hangs; none if the body is empty.
    pub literal: Option<String>,
    /// Whether the literal fails outright, not only in some of the cases that the conflict rules out.
    pub fails: bool,
    /// Whether the statement only makes the atom external, and that is false.
    #[serde(rename = "External", skip_serializing_if = "std::ops::Not::not")]
    pub is_external: bool,
    /// The other atoms of a disjunction, all of which must be false for it to give this one.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub rivals: Vec<String>,
}

pub struct Needed {
    pub wanted: Wanted,
    pub text: String,
}

/// `statement` fails to derive the node `from` for lack of the node `to`, which is a positive atom of its body.
#[derive(Clone, Copy)]
pub struct Lack {
    pub from: usize,
    pub statement: StatementId,
    pub to: usize,
}

#[derive(Default)]
pub struct Derivations {
    pub underivable: Vec<Underivable>,
    pub missing: Vec<Underivable>,
    /// The atoms of the two lists above, in order, each with its text.
    pub nodes: Vec<Needed>,
    pub edges: Vec<Lack>,
    /// The statements that the grounder found no instance of.
    pub failed: Vec<StatementId>,
    /// The rules of the conflict that have a choice or an aggregate without elements, each with what those lack.
    pub empty: Vec<(u32, String)>,
    numbers: FxHashMap<Wanted, usize>,
}

fn wanted(atom: Atom, program: &Program) -> Wanted {
    (program.atoms.predicate_id(atom), program.atoms.args(atom).to_vec())
}

/// Whether a pattern has a negative number where no atom of its predicate has one. That is a step before the first.
fn is_before_time((predicate, args): &Wanted, grounding: &Grounding) -> bool {
    let is_negative = |symbol: Symbol| {
        symbol != Symbol::UNBOUND && grounding.program().symbols.as_integer(symbol).is_some_and(|value| value < 0)
    };
    (0..args.len())
        .any(|place| is_negative(args[place]) && !grounding.rows(*predicate).any(|row| is_negative(row[place])))
}

impl Derivations {
    /// `asked` are patterns of the user's question that fit no atom.
    pub fn find(
        conflict: &Conflict,
        asked: &[(Wanted, String)],
        forced: &Forced,
        defining: &Groups<u32>,
        grounded: &mut Grounded,
    ) -> Result<Self, Stop> {
        let (mut found, atoms) = (Derivations::default(), in_order(conflict, grounded.program()));
        atoms
            .iter()
            .for_each(|&atom| _ = found.number(wanted(atom, grounded.program()), grounded.program().show_atom(atom)));
        asked.iter().for_each(|(wanted, text)| _ = found.number(wanted.clone(), text.clone()));
        if let Grounded::Text(grounding) = grounded {
            found.add_unwritten(conflict, defining, grounding)?;
        }
        let (roots, mut node) = (found.nodes.len(), 0);
        while node < found.nodes.len().min(roots + MOST_FOLLOWED) {
            let (predicate, args) = found.nodes[node].wanted.clone();
            let atom = if let Grounded::Text(grounding) = grounded { grounding.find(predicate, &args) } else { None }
                .or(atoms.get(node).copied());
            let instances = atom.map_or(&[][..], |atom| &defining[atom.index()]);
            let judged = instances.iter().take(MOST_INSTANCES);
            let mut rules: Vec<Failure> =
                judged.map(|&rule| found.judge(node, rule, conflict, forced, (grounded.program(), defining))).collect();
            if let Grounded::Text(grounding) = grounded
                && (node < MOST_ASKED || node >= atoms.len())
            {
                for attempt in grounding.attempts(predicate, &args)? {
                    let origins = &grounding.program().origins;
                    if instances.iter().all(|&rule| origins.get(rule).statement != attempt.statement) {
                        rules.extend(found.follow(node, attempt, grounding));
                    }
                }
            }
            let list = if node < roots { &mut found.underivable } else { &mut found.missing };
            list.push(Underivable { atom: found.nodes[node].text.clone(), rules });
            node += 1;
        }
        Ok(found)
    }

    /// Adds what the rules of the conflict lack without having an atom for it: the elements of an empty choice or
    /// aggregate, and the atoms behind `not p(_)`.
    fn add_unwritten(
        &mut self,
        conflict: &Conflict,
        defining: &Groups<u32>,
        grounding: &mut Grounding,
    ) -> Result<(), Stop> {
        let mut seen = FxHashSet::default();
        for &index in conflict.rules.iter().rev() {
            let (program, mut attempts) = (grounding.program(), Vec::new());
            let origin = program.origins.get(index);
            if seen.len() >= MOST_ASKED || !seen.insert(origin.statement) {
                continue;
            }
            let is_projection = |&atom: &Atom| {
                program.atoms.is_auxiliary(atom) && program.atoms.predicate_id(atom) != AtomTable::AUXILIARY
            };
            let atoms = program.rules.get(index as usize).body.iter().map(|literal| literal.atom());
            let unmet = atoms.filter(|atom| is_projection(atom) && defining[atom.index()].is_empty());
            for (predicate, args) in unmet.map(|atom| wanted(atom, program)).collect::<Vec<_>>() {
                attempts.extend(grounding.attempts(predicate, &args)?);
            }
            let mut elements = Vec::new();
            for attempt in grounding.lacking_elements(origin)? {
                // What a choice lacks first is its own atom. It is the condition of that which tells why.
                let mut own = attempt
                    .missing
                    .as_ref()
                    .map_or(Ok(Vec::new()), |(predicate, args)| grounding.attempts(*predicate, args))?;
                own.retain(|own| own.statement == origin.statement);
                elements.extend(if own.is_empty() { vec![attempt] } else { own });
            }
            self.empty.extend(elements.first().map(|attempt| (index, attempt.literal.clone())));
            for Attempt { missing, literal, .. } in attempts.into_iter().chain(elements) {
                if let Some(missing) = missing {
                    self.number(missing, literal.clone());
                }
            }
        }
        Ok(())
    }

    fn follow(&mut self, node: usize, attempt: Attempt, grounding: &Grounding) -> Option<Failure> {
        let Attempt { statement, literal, missing, is_external } = attempt;
        self.failed.push(statement);
        if let Some(missing) = missing {
            if is_before_time(&missing, grounding) {
                let instance = Instance::new(grounding.program(), Origin::of(statement));
                return Some(Failure {
                    instance,
                    literal: Some("a step before the first".to_owned()),
                    fails: true,
                    is_external,
                    rivals: Vec::new(),
                });
            }
            self.link(node, statement, missing, &literal);
        }
        let instance = Instance::new(grounding.program(), Origin::of(statement));
        Some(Failure {
            instance,
            literal: (!is_external).then_some(literal),
            fails: true,
            is_external,
            rivals: Vec::new(),
        })
    }

    fn number(&mut self, wanted: Wanted, text: String) -> usize {
        *self.numbers.entry(wanted.clone()).or_insert_with(|| {
            self.nodes.push(Needed { wanted, text });
            self.nodes.len() - 1
        })
    }

    fn link(&mut self, from: usize, statement: StatementId, to: Wanted, text: &str) {
        let to = self.number(to, text.to_owned());
        self.edges.push(Lack { from, statement, to });
    }

    fn judge(
        &mut self,
        node: usize,
        index: u32,
        conflict: &Conflict,
        forced: &Forced,
        (program, defining): (&Program, &Groups<u32>),
    ) -> Failure {
        let (rule, origin) = (program.rules.get(index as usize), program.origins.get(index));
        let value = |literal: &Literal| forced.of(*literal);
        let is_needy = |literal: &Literal| literal.is_positive() && conflict.has_atom(literal.atom());
        let culprit = rule
            .body
            .iter()
            .filter(|literal| value(literal) != Some(true))
            .max_by_key(|literal| (value(literal) == Some(false), is_needy(literal), value(literal).is_none()));
        let text = |literal: &Literal| {
            if program.atoms.is_auxiliary(literal.atom()) {
                "its aggregate or condition".to_owned()
            } else {
                "not ".repeat(literal.sign() as usize) + &program.show_atom(literal.atom())
            }
        };
        if let Some(literal) = culprit.filter(|literal| is_needy(literal)) {
            self.link(node, origin.statement, wanted(literal.atom(), program), &text(literal));
        }
        let own = &self.nodes[node].wanted;
        let others = rule.heads().filter(|&atom| wanted(atom, program) != *own);
        let rivals =
            others.flat_map(|atom| stand_ins(atom, program, defining)).map(|atom| program.show_atom(atom)).collect();
        let fails = rule.kind != Kind::Sum && culprit.is_some_and(|literal| value(literal) == Some(false));
        Failure {
            instance: Instance::new(program, origin),
            literal: culprit.map(text),
            fails,
            is_external: false,
            rivals,
        }
    }

    /// Atoms that wait only for each other.
    pub fn positive_loop(&self) -> Vec<String> {
        let told: Vec<&Underivable> = self.underivable.iter().chain(&self.missing).collect();
        let components =
            strong_components(self.nodes.len(), self.edges.iter().map(|edge| (edge.from as u32, edge.to as u32)));
        let mut inner_edges = vec![0; self.nodes.len()];
        self.edges
            .iter()
            .filter(|edge| components.of[edge.from] == components.of[edge.to])
            .for_each(|edge| inner_edges[edge.from] += 1);
        let is_closed = |&node: &u32| {
            let open_ways = |atom: &&Underivable| atom.rules.iter().filter(|rule| !rule.fails).count();
            inner_edges[node as usize] > 0
                && told.get(node as usize).is_some_and(|atom| open_ways(atom) <= inner_edges[node as usize])
        };
        let mut members =
            components.members.iter().find(|members| members.iter().all(is_closed)).unwrap_or_default().to_vec();
        members.sort_unstable();
        members.into_iter().map(|node| self.nodes[node as usize].text.clone()).collect()
    }
}

/// The user's atoms for a head. An auxiliary one stands for those of a conditional literal.
fn stand_ins(head: Atom, program: &Program, defining: &Groups<u32>) -> Vec<Atom> {
    if !program.atoms.is_auxiliary(head) {
        return vec![head];
    }
    let rules =
        defining[head.index()].iter().map(|&rule| program.rules.get(rule as usize)).filter(|rule| rule.head.len() == 1);
    rules.flat_map(|rule| rule.positive_body()).filter(|&atom| !program.atoms.is_auxiliary(atom)).collect()
}

/// The atoms that the constraints ask for come first, since they are where the story starts.
fn in_order(conflict: &Conflict, program: &Program) -> Vec<Atom> {
    let constraints =
        conflict.rules.iter().map(|&rule| program.rules.get(rule as usize)).filter(|rule| rule.is_constraint());
    let read = constraints.flat_map(|rule| rule.body).map(|literal| literal.atom());
    let asked: Vec<Atom> = read.chain(conflict.wanted).take(MOST_ASKED).collect();
    let mut atoms = conflict.atoms.clone();
    atoms.sort_by_key(|atom| (!asked.contains(atom), std::cmp::Reverse((program.atoms.predicate(*atom).rank, *atom))));
    atoms
}
