//! Difference constraints over integers, as a propagator.
//!
//! Each is an edge of a graph, which is there while its condition holds. The true edges have a solution unless they have
//! a cycle of positive length. A `potential` finds such cycles. The paths from zero and to zero give each number its
//! `bounds`, and an edge that does not fit between the bounds of its ends is made false. `resources` count what edges cannot.

mod bounds;
mod graph;
mod potential;
mod resources;
mod values;

use crate::engine::Engine;
use crate::lit::Lit;
use crate::propagator::{Assignment, Contradiction, Inference, Propagator};
use crate::rules::Rules;
use bounds::{Bounds, Side};
pub use graph::Difference;
use graph::Graph;
use potential::Potential;
use resources::{LoadCheck, find_resources};
pub use resources::{Overload, Task};
pub use values::least_values;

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
    resources: Vec<Vec<Task>>,
    /// By number, the places of its resources.
    resources_of: Vec<Vec<usize>>,
    /// The resources whose bounds have changed since they were checked.
    unchecked: Vec<usize>,
    load_check: LoadCheck,
    /// One that holds whatever is decided.
    overload: Option<Overload>,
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
        self.resources_of.resize(self.graph.nodes(), Vec::new());
        clashes
    }

    fn add_resource(&mut self, tasks: Vec<Task>) {
        tasks.iter().for_each(|task| self.resources_of[task.number as usize].push(self.resources.len()));
        self.resources.push(tasks);
    }

    fn check_resources(&mut self, inference: &mut Inference) -> Result<(), Contradiction> {
        self.unchecked.sort_unstable();
        self.unchecked.dedup();
        let mut worst: Option<(Overload, Vec<u32>)> = None;
        for resource in self.unchecked.drain(..).map(|place| &self.resources[place]) {
            *inference.ticks += 2 * resource.len() as u64;
            if self.load_check.is_overloaded(resource, &self.bounds) {
                let mut edges = Vec::new();
                let overload = self.load_check.overload(&self.bounds, |edge| edges.push(edge));
                let excess = |overload: &Overload| overload.start + overload.load() - overload.end;
                if worst.as_ref().is_none_or(|(worst, _)| excess(worst) < excess(&overload)) {
                    worst = Some((overload, edges));
                }
            }
        }
        let Some((overload, mut edges)) = worst else { return Ok(()) };
        edges.sort_unstable();
        edges.dedup();
        let edges = edges.iter().map(|&edge| self.graph.edges[edge as usize]);
        if inference.assignment().level() == 0 {
            self.overload =
                Some(Overload { limits: edges.clone().map(|edge| (edge.from, edge.to)).collect(), ..overload });
        }
        let mut falsified: Vec<Lit> = edges.map(|edge| !edge.condition).collect();
        falsified.sort_unstable();
        falsified.dedup();
        Err(inference.contradict(falsified))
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
            self.unchecked.extend(&self.resources_of[node]);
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
        self.check_resources(inference)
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
        self.unchecked.clear();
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
            let resources = find_resources(differences, cdcl);
            let propagator = cdcl.propagators.get_or_add::<Differences>();
            propagator.backtrack(0, 0);
            let clashes: Vec<[Lit; 2]> = differences.iter().flat_map(|&edge| propagator.add(edge)).collect();
            resources.into_iter().for_each(|tasks| propagator.add_resource(tasks));
            differences.iter().for_each(|edge| cdcl.elimination.freeze(edge.condition.var()));
            clashes.iter().for_each(|clash| cdcl.add_clause(&clash.map(|lit| !lit)));
        });
    }

    /// Adds the differences of `rules`, from the place `first` on.
    pub(crate) fn add_differences_of(&mut self, rules: &Rules, first: usize) {
        let own = rules.differences()[first..].iter().map(|edge| edge.under(self.lit(edge.condition)));
        self.add_differences(&own.collect::<Vec<_>>());
    }

    fn differences(&self) -> Option<&Differences> {
        self.team.leader().propagators.get()
    }

    /// How many numbers the differences have, with zero.
    pub fn numbers(&self) -> u32 {
        self.differences().map_or(0, |differences| differences.graph.nodes() as u32).max(1)
    }

    /// The least value that the last model allows a number, if there is one.
    pub fn least_value(&self, number: u32) -> Option<i64> {
        let graph = &self.differences()?.graph;
        let holding: Vec<Difference> = graph.edges.iter().copied().filter(|edge| self.holds(edge.condition)).collect();
        let &(value, is_bounded) = least_values(graph.nodes(), &holding).get(number as usize)?;
        is_bounded.then_some(value)
    }

    /// The reason why there is no model, if that is an overload which shows without any decision.
    pub fn overload(&self) -> Option<&Overload> {
        self.differences()?.overload.as_ref()
    }
}
