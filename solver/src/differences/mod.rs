//! Difference constraints over integers, as a propagator.
//!
//! Each is an edge of a graph, which is there while its condition holds. The true edges have a solution unless they have
//! a cycle of positive length. A `potential` finds such cycles. The paths from zero and to zero give each number its
//! `bounds`, and an edge that does not fit between the bounds of its ends is made false.

mod bounds;
mod graph;
mod potential;

use crate::engine::Engine;
use crate::lit::Lit;
use crate::propagator::{Assignment, Contradiction, Inference, Propagator};
use bounds::{Bounds, Side};
pub use graph::Difference;
use graph::Graph;
use potential::Potential;

/// Opposite edges are excluded pair by pair, unless two numbers have more edges than this.
const MOST_PAIRED: usize = 8;

/// An edge that has become true, with what is to be restored when it is undone.
#[derive(Clone, Copy)]
struct Activation {
    place: usize,
    edge: u32,
    bounds: usize,
    refusals: usize,
}

/// An edge that has been made false, with the bounds of its ends at that time.
#[derive(Clone, Copy)]
struct Refusal {
    edge: u32,
    bounds: [u32; 2],
}

#[derive(Clone, Default)]
pub(crate) struct Differences {
    graph: Graph,
    potential: Potential,
    bounds: Bounds,
    activations: Vec<Activation>,
    refusals: Vec<Refusal>,
    /// The trail has been read up to here.
    head: usize,
}

impl Differences {
    /// Returns the conditions of the shortest positive cycles that the edge is a part of, in pairs.
    fn add(&mut self, edge: Difference) -> Vec<[Lit; 2]> {
        if edge.from == edge.to {
            return Vec::from_iter((edge.least > 0).then_some([edge.condition; 2]));
        }
        let back = self.graph.between(edge.to, edge.from).iter().map(|&index| self.graph.edges[index as usize]);
        let clashing = back.take(MOST_PAIRED).filter(|back| back.least + edge.least > 0);
        let clashes = clashing.map(|back| [edge.condition, back.condition]).collect();
        self.graph.add(edge);
        self.potential.grow_to(self.graph.nodes());
        self.bounds.grow_to(self.graph.nodes());
        clashes
    }

    fn activate(&mut self, edge: u32, inference: &mut Inference) -> Result<(), Contradiction> {
        if let Err(cycle) = self.potential.admit(edge, &self.graph, inference.ticks) {
            return Err(inference.contradict(cycle.iter().map(|&edge| !self.graph.edges[edge as usize].condition)));
        }
        let first = self.bounds.len();
        self.activations.push(Activation { place: self.head, edge, bounds: first, refusals: self.refusals.len() });
        self.graph.switch_on(edge);
        self.bounds.tighten(edge, &self.graph, inference.ticks);
        for (side, node) in self.bounds.changed_since(first) {
            let edges = self.graph.all(side, node);
            *inference.ticks += 1 + edges.len() as u64 / 2;
            for &edge in edges {
                let difference = self.graph.edges[edge as usize];
                if let Some(bounds) = self.bounds.refusing(difference)
                    && inference.assignment().is_free(difference.condition)
                {
                    inference.imply(!difference.condition, self.refusals.len() as u32);
                    self.refusals.push(Refusal { edge, bounds });
                }
            }
        }
        Ok(())
    }
}

impl Propagator for Differences {
    fn lits(&self) -> Vec<Lit> {
        self.graph.edges.iter().map(|edge| edge.condition).collect()
    }

    fn propagate(&mut self, inference: &mut Inference) -> Result<(), Contradiction> {
        let end = inference.assignment().trail().len();
        while self.head < end {
            let mut next = self.graph.first_under(inference.assignment().trail()[self.head]);
            while let Some(edge) = next {
                self.activate(edge, inference)?;
                next = self.graph.next_under(edge);
            }
            self.head += 1;
        }
        Ok(())
    }

    fn explain(&self, _: Lit, note: u32, _: Assignment, reason: &mut Vec<Lit>) {
        let Refusal { edge, bounds } = self.refusals[note as usize];
        let excess = bounds.iter().map(|&bound| self.bounds.value(bound)).sum::<i64>();
        let mut slack = excess + self.graph.edges[edge as usize].least - 1;
        for bound in bounds {
            self.bounds.trace(bound, &mut slack, |edge| reason.push(!self.graph.edges[edge as usize].condition));
        }
    }

    fn backtrack(&mut self, _: u32, start: usize) {
        self.head = self.head.min(start);
        while let Some(activation) = self.activations.pop_if(|last| last.place >= start) {
            self.graph.switch_off(activation.edge);
            self.bounds.truncate(activation.bounds);
            self.refusals.truncate(activation.refusals);
        }
    }

    fn assert_fixpoint(&self, assignment: Assignment) {
        let edges = &self.graph.edges;
        let holding: Vec<_> = edges.iter().copied().filter(|edge| assignment.is_true(edge.condition)).collect();
        assert!(holding.iter().all(|&edge| self.potential.satisfies(edge)), "the potential is no solution");
        let [earliest, latest] = [Side::Lower, Side::Upper].map(|side| {
            let mut lengths: Vec<Option<i64>> = (0..self.graph.nodes()).map(|node| (node == 0).then_some(0)).collect();
            for edge in std::iter::repeat_n(&holding, lengths.len()).flatten() {
                let (tail, tip) = side.ends(*edge);
                lengths[tip] = lengths[tip].max(lengths[tail].map(|length| length + edge.least));
            }
            lengths
        });
        for edge in edges.iter().filter(|edge| !assignment.is_false(edge.condition)) {
            let ends = earliest[edge.from as usize].zip(latest[edge.to as usize]);
            assert!(ends.is_none_or(|(before, after)| before + edge.least + after <= 0), "{edge:?} does not fit");
        }
    }
}

impl Engine {
    /// From now on a model must have values for the numbers that satisfy all differences whose conditions hold.
    pub fn add_differences(&mut self, differences: &[Difference]) {
        if differences.is_empty() {
            return;
        }
        self.team.change(|cdcl| {
            cdcl.settle();
            let propagator = cdcl.propagators.get_or_add::<Differences>();
            propagator.backtrack(0, 0);
            let clashes: Vec<[Lit; 2]> = differences.iter().flat_map(|&edge| propagator.add(edge)).collect();
            differences.iter().for_each(|edge| cdcl.elimination.freeze(edge.condition.var()));
            clashes.iter().for_each(|clash| cdcl.add_clause(&clash.map(|lit| !lit)));
        });
    }
}
