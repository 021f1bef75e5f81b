//! The dependencies of a conflict as a small graph.

use super::argument::{ArgumentStep, StepRole};
use super::derivations::{Derivations, Needed};
use crate::program::Program;
use rustc_hash::{FxHashMap, FxHashSet};
use sseq_solver::{Atom, Groups};
use std::collections::BTreeSet;

const MOST_STEPS: usize = 24;
const MOST_ATOMS: usize = 12;

pub struct Node {
    /// `fact`, `rule`, `constraint` or `atom`.
    pub class: &'static str,
    pub title: String,
    pub text: String,
}

/// From the node that is read to its reader.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub is_negated: bool,
}

/// The nodes of the steps come first, and then those of the atoms that need a derivation.
#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub edges: BTreeSet<Edge>,
}

impl Graph {
    pub fn new(steps: &[ArgumentStep], derivations: &Derivations, defining: &Groups<u32>, program: &Program) -> Self {
        let steps = &steps[steps.len().saturating_sub(MOST_STEPS)..];
        let atoms = &derivations.nodes[..derivations.nodes.len().min(MOST_ATOMS)];
        let atom_node = |place: usize| steps.len() + place;
        let mut graph = Graph::default();
        let mut givers: FxHashMap<Atom, BTreeSet<usize>> = FxHashMap::default();
        for step in steps {
            for atom in step.rules.iter().flat_map(|&rule| program.rules.get(rule as usize).heads()) {
                givers.entry(atom).or_default().insert(graph.nodes.len());
            }
            let class = ["fact", "rule", "constraint"][step.role as usize];
            let text = if step.role == StepRole::Fact { step.examples.join(" ") } else { step.instance.rule.clone() };
            graph.nodes.push(Node { class, title: step.instance.place(), text });
        }
        for atom in atoms {
            graph.nodes.push(Node { class: "atom", title: "needs a derivation".to_owned(), text: atom.text.clone() });
        }
        for lack in derivations.edges.iter().filter(|lack| lack.from.max(lack.to) < atoms.len()) {
            graph.edges.insert(Edge { from: atom_node(lack.to), to: atom_node(lack.from), is_negated: false });
        }
        for (reader, step) in steps.iter().enumerate() {
            for (atom, is_negated) in atoms_read_by(step, defining, program) {
                let (predicate, _) = program.atoms.entry(atom);
                let is_it =
                    |Needed { wanted: (own, args), .. }: &Needed| *own == predicate && args == program.atoms.args(atom);
                let own = atoms.iter().position(is_it).map(atom_node);
                let sources = givers.get(&atom).into_iter().flatten().copied().chain(own);
                graph.edges.extend(sources.map(|from| Edge { from, to: reader, is_negated }));
            }
        }
        graph
    }
}

/// The atoms in the bodies of a step, also behind auxiliary ones, each with whether it stands under `not`.
fn atoms_read_by(step: &ArgumentStep, defining: &Groups<u32>, program: &Program) -> FxHashSet<(Atom, bool)> {
    let mut pending: Vec<(u32, bool)> = step.rules.iter().map(|&rule| (rule, false)).collect();
    let mut read = FxHashSet::default();
    while let Some((rule, is_rule_negated)) = pending.pop() {
        for literal in program.rules.get(rule as usize).body {
            let (atom, is_negated) = (literal.atom(), is_rule_negated == literal.wants());
            if read.insert((atom, is_negated)) && program.atoms.is_auxiliary(atom) {
                pending.extend(defining[atom.index()].iter().map(|&rule| (rule, is_negated)));
            }
        }
    }
    read
}
