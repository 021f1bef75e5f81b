//! For each atom of a conflict that needs a derivation: the rules that could give it, and where each of them fails.
//!
//! Ground instances are judged by what the conflict forces. Where the grounder made none, it is asked why.

use super::conflict::Conflict;
use super::report::{Failure, Underivable};
use crate::input::Grounded;
use crate::monitor::Stop;
use crate::output::Instance;
use crate::program::{Origin, PredicateId, Program, StatementId, strong_components};
use crate::symbol::Symbol;
use rustc_hash::FxHashMap;
use sseq_solver::{Atom, Groups, Kind, Literal};

/// The grounder is asked about this many atoms of the conflict, and this many more are followed down.
const MOST_ASKED: usize = 50;
const MOST_FOLLOWED: usize = 30;
const MOST_INSTANCES: usize = 20;
const MOST_PASSES: usize = 50;

/// An atom, or a pattern of atoms with `Symbol::UNBOUND` for any value.
pub(super) type Wanted = (PredicateId, Vec<Symbol>);

#[derive(Default)]
pub(super) struct Derivations {
    pub underivable: Vec<Underivable>,
    pub missing: Vec<Underivable>,
    /// The atoms of the two lists above, in order, each with its text.
    pub nodes: Vec<(Wanted, String)>,
    /// From a node, by a statement, to a positive body atom for lack of which it fails.
    pub edges: Vec<(usize, StatementId, usize)>,
    /// The statements that the grounder found no instance of.
    pub failed: Vec<StatementId>,
    numbers: FxHashMap<Wanted, usize>,
}

fn wanted(atom: Atom, program: &Program) -> Wanted {
    (program.atoms.entry(atom).0, program.atoms.args(atom).to_vec())
}

impl Derivations {
    pub fn find(conflict: &Conflict, defining: &Groups<u32>, grounded: &mut Grounded) -> Result<Self, Stop> {
        let values = forced_values(conflict, grounded.program(), defining);
        // The atoms that the rules ask for come first, since they are where the story starts.
        let mut atoms = conflict.atoms.clone();
        let program = grounded.program();
        let asked =
            conflict.rules.iter().map(|&rule| program.rules.get(rule as usize)).filter(|rule| rule.is_constraint());
        let asked: Vec<Atom> = asked
            .flat_map(|rule| rule.body)
            .map(|literal| literal.atom())
            .chain(conflict.wanted)
            .take(MOST_ASKED)
            .collect();
        atoms.sort_by_key(|atom| (!asked.contains(atom), std::cmp::Reverse(program.atoms.predicate(*atom).rank)));
        let mut found = Derivations::default();
        atoms.iter().for_each(|&atom| _ = found.number(wanted(atom, program), program.show_atom(atom)));
        let mut node = 0;
        while node < found.nodes.len().min(atoms.len() + MOST_FOLLOWED) {
            let (predicate, args) = found.nodes[node].0.clone();
            let atom = if let Grounded::Text(grounding) = grounded { grounding.find(predicate, &args) } else { None }
                .or(atoms.get(node).copied());
            let instances = atom.map_or(&[][..], |atom| &defining[atom.index()]);
            let mut rules: Vec<Failure> = instances
                .iter()
                .take(MOST_INSTANCES)
                .map(|&rule| found.judge(node, rule, conflict, &values, grounded.program()))
                .collect();
            if let Grounded::Text(grounding) = grounded
                && (node < MOST_ASKED || node >= atoms.len())
            {
                for attempt in grounding.attempts(predicate, &args)? {
                    let program = grounding.program();
                    if instances.iter().all(|&rule| program.origins[rule as usize].statement != attempt.statement) {
                        found.failed.push(attempt.statement);
                        attempt
                            .missing
                            .into_iter()
                            .for_each(|missing| found.link(node, attempt.statement, missing, &attempt.literal));
                        rules.push(Failure {
                            instance: Instance::new(program, Origin::of(attempt.statement)),
                            literal: Some(attempt.literal),
                            fails: true,
                        });
                    }
                }
            }
            let list = if node < atoms.len() { &mut found.underivable } else { &mut found.missing };
            list.push(Underivable { atom: found.nodes[node].1.clone(), rules });
            node += 1;
        }
        Ok(found)
    }

    fn number(&mut self, wanted: Wanted, text: String) -> usize {
        *self.numbers.entry(wanted.clone()).or_insert_with(|| {
            self.nodes.push((wanted, text));
            self.nodes.len() - 1
        })
    }

    fn link(&mut self, from: usize, statement: StatementId, to: Wanted, text: &str) {
        let to = self.number(to, text.to_owned());
        self.edges.push((from, statement, to));
    }

    fn judge(
        &mut self,
        node: usize,
        index: u32,
        conflict: &Conflict,
        values: &[Option<bool>],
        program: &Program,
    ) -> Failure {
        let (rule, origin) = (program.rules.get(index as usize), program.origins[index as usize]);
        let value = |literal: &Literal| values[literal.atom().index()].map(|value| value == literal.wants());
        let is_needy = |literal: &Literal| literal.is_positive() && conflict.has_atom(literal.atom());
        let culprit = rule
            .body
            .iter()
            .max_by_key(|literal| (value(literal) == Some(false), is_needy(literal), value(literal).is_none()));
        let text = |literal: &Literal| match program.atoms.is_auxiliary(literal.atom()) {
            true => "its aggregate or condition".to_owned(),
            false => "not ".repeat(literal.sign() as usize) + &program.show_atom(literal.atom()),
        };
        if let Some(literal) = culprit.filter(|literal| is_needy(literal)) {
            self.link(node, origin.statement, wanted(literal.atom(), program), &text(literal));
        }
        let fails = rule.kind != Kind::Sum && culprit.is_some_and(|literal| value(literal) == Some(false));
        Failure { instance: Instance::new(program, origin), literal: culprit.map(text), fails }
    }

    /// Atoms that wait only for each other.
    pub fn positive_loop(&self) -> Vec<String> {
        let told: Vec<&Underivable> = self.underivable.iter().chain(&self.missing).collect();
        let components =
            strong_components(self.nodes.len(), self.edges.iter().map(|edge| (edge.0 as u32, edge.2 as u32)));
        let mut inner_edges = vec![0; self.nodes.len()];
        self.edges
            .iter()
            .filter(|edge| components.of[edge.0] == components.of[edge.2])
            .for_each(|edge| inner_edges[edge.0] += 1);
        let is_closed = |&node: &u32| {
            let open_ways = |atom: &&Underivable| atom.rules.iter().filter(|rule| !rule.fails).count();
            inner_edges[node as usize] > 0
                && told.get(node as usize).is_some_and(|atom| open_ways(atom) <= inner_edges[node as usize])
        };
        let mut members =
            components.members.iter().find(|members| members.iter().all(is_closed)).unwrap_or_default().to_vec();
        members.sort_unstable();
        members.into_iter().map(|node| self.nodes[node as usize].1.clone()).collect()
    }
}

/// What follows from the conflict without splitting cases, and without the constraints that it ends in: a rule with a
/// true body gives its head, and an atom that needs a derivation is false once all of its bodies are.
fn forced_values(conflict: &Conflict, program: &Program, defining: &Groups<u32>) -> Vec<Option<bool>> {
    let mut values: Vec<Option<bool>> = vec![None; program.rules.atom_count()];
    let needy: Vec<Atom> =
        program.rules.atoms().filter(|&atom| program.atoms.is_auxiliary(atom) || conflict.has_atom(atom)).collect();
    let definitions =
        needy.iter().filter(|&&atom| program.atoms.is_auxiliary(atom)).flat_map(|atom| &defining[atom.index()]);
    for _ in 0..MOST_PASSES {
        let before = values.clone();
        for rule in conflict.rules.iter().chain(definitions.clone()).map(|&rule| program.rules.get(rule as usize)) {
            match (rule.head, rule.body) {
                ([head], _) if rule.body_holds(|literal| values[literal.atom().index()] == Some(literal.wants())) => {
                    values[head.atom().index()].get_or_insert(true);
                }
                ([], [only]) if only.wants() => _ = values[only.atom().index()].get_or_insert(false),
                _ => {}
            }
        }
        for &atom in &needy {
            let may_fire = |&rule: &u32| {
                program
                    .rules
                    .get(rule as usize)
                    .body_holds(|literal| values[literal.atom().index()] != Some(!literal.wants()))
            };
            if !defining[atom.index()].iter().any(may_fire) {
                values[atom.index()].get_or_insert(false);
            }
        }
        if values == before {
            break;
        }
    }
    values
}
