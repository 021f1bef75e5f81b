//! Orders the goals of a body, cheapest first, and compiles each to a step.

use super::Join;
use super::duplicates::Duplicates;
use super::equated::EquatedScan;
use super::estimate::{Estimator, LAST_RESORT};
use super::steps::{AtomWindow, JoinStep, Scan};
use crate::ground::aggregate::{AggregateStep, ConjunctionStep};
use crate::ground::expr::{Matcher, solve};
use crate::ground::fold::FoldStep;
use crate::ground::index::Index;
use crate::ground::rule::{Goal, Pattern, is_bound};
use crate::ground::store::Store;
use crate::symbol::{Relation, Symbols};
use sseq_solver::Sign;

/// With fewer matches for a key, sets of bits cost more than the instances that they skip.
const DENSE_MATCHES: usize = 8;

/// Whether a goal can be evaluated. Afterwards all of its slots are bound.
pub fn is_ready(goal: &Goal, bound: &[bool], symbols: &Symbols) -> bool {
    let has = |slot: &u32| bound[*slot as usize];
    match goal {
        Goal::Atom(Sign::Positive, _) => true,
        Goal::Range(_, low, high) => is_bound(low, bound) && is_bound(high, bound),
        Goal::Call(_, term) => is_bound(term, bound),
        Goal::Compare(left, Relation::Equal, right) if !is_bound(left, bound) || !is_bound(right, bound) => {
            solve(left, right, bound, symbols).is_some()
        }
        Goal::Aggregate(aggregate) if aggregate.sign == Sign::Positive => {
            let assigned = aggregate.guards.iter().find(|(relation, slot)| *relation == Relation::Equal && !has(slot));
            let is_known = |slot: u32| has(&slot) || assigned.is_some_and(|&(_, assigned)| assigned == slot);
            aggregate.globals.iter().all(has) && aggregate.guards.iter().all(|&(_, slot)| is_known(slot))
        }
        _ => goal.slots().iter().all(has),
    }
}

/// What is special about a join. The default suits a condition.
#[derive(Default)]
pub struct Plan {
    /// The goal that takes only new atoms. Recursive goals before it take only old ones.
    pub delta: Option<usize>,
    /// Whether an instance with a false negative literal is still wanted.
    pub keeps_blocked: bool,
    /// If given, instances that differ only in other slots of the user's, and only in facts, may count as one.
    pub relevant: Option<(Vec<u32>, u32)>,
    /// Whether atoms that may be missing go last, so that a failure shows them with their arguments.
    pub diagnoses: bool,
}

impl Plan {
    /// Compiles safe goals, and marks their slots in `bound`.
    pub fn compile(&self, goals: &[Goal], bound: &mut [bool], store: &mut Store) -> Join {
        let mut join = Join::default();
        let order = self.order(goals, bound.to_vec(), store);
        let mut duplicates = self
            .relevant
            .as_ref()
            .map(|(slots, written)| Duplicates::new(goals, &order, slots, *written, bound.len(), store));
        for (position, &at) in order.iter().enumerate() {
            let before = bound.to_vec();
            self.push_steps(&goals[at], self.window(at, &goals[at], store), bound, store, &mut join.steps);
            for slot in goals[at].slots() {
                bound[slot as usize] = true;
            }
            if let Some(JoinStep::Scan(scan)) = join.steps.last().filter(|_| join.steps.len() > join.goals.len())
                && let Some(sides) = EquatedScan::sides(scan, goals, &before, bound, store).filter(|_| !self.diagnoses)
                && let Some(JoinStep::Scan(scan)) = join.steps.pop()
            {
                join.steps.push(JoinStep::Equated(Box::new(EquatedScan::new(scan, sides))));
            }
            if let Some(duplicates) = &mut duplicates {
                let branches = join.steps.last().is_some_and(|step| !step.is_test());
                let may_skip = branches && duplicates.ends_a_slot(position, &before, bound);
                let is_dense =
                    |step: &mut JoinStep| matches!(step, JoinStep::Scan(scan) if has_many_facts(scan, store));
                match if may_skip { join.steps.pop_if(is_dense) } else { None } {
                    Some(JoinStep::Scan(scan)) => join.steps.push(duplicates.skipping(scan, position, &before, bound)),
                    _ => join.steps.extend(duplicates.after(position, branches, &before, bound)),
                }
            }
            join.goals.resize(join.steps.len(), at);
        }
        join.marks = vec![0; join.steps.len()];
        join
    }

    /// Whether all goals can be evaluated, once the slots in `bound` are.
    pub fn is_safe(goals: &[Goal], bound: Vec<bool>, store: &Store) -> bool {
        Plan::default().order(goals, bound, store).len() == goals.len()
    }

    pub(super) fn order(&self, goals: &[Goal], mut bound: Vec<bool>, store: &Store) -> Vec<usize> {
        if bound.is_empty() {
            return (0..goals.len()).collect();
        }
        let mut order: Vec<usize> = Vec::new();
        let mut waiting: Vec<usize> = (0..goals.len()).collect();
        let mut estimator = Estimator::default();
        loop {
            let mut cost = |at: usize| match &goals[at] {
                _ if self.delta == Some(at) => -1.0,
                Goal::Atom(Sign::Positive, pattern) if self.must_wait(pattern, &bound, store) => 2.0 * LAST_RESORT,
                Goal::Atom(Sign::Not | Sign::NotNot, _) if self.keeps_blocked || self.diagnoses => 3.0 * LAST_RESORT,
                goal => estimator.cost(goal, &bound, store),
            };
            let ready =
                waiting.iter().enumerate().filter(|&(_, &at)| is_ready(&goals[at], &bound, &store.program.symbols));
            let costs = ready.map(|(place, &at)| (cost(at), place));
            let Some((_, place)) = costs.min_by(|(a, _), (b, _)| a.total_cmp(b)) else { return order };
            order.push(waiting.remove(place));
            for slot in goals[order[order.len() - 1]].slots() {
                bound[slot as usize] = true;
            }
        }
    }

    fn must_wait(&self, pattern: &Pattern, bound: &[bool], store: &Store) -> bool {
        let atoms = &store.known.extensions[pattern.predicate as usize];
        let may_be_missing = atoms.derived.is_empty() || !atoms.is_all_facts() || atoms.group == store.current.group;
        self.diagnoses && may_be_missing || store.current.verbatim && pattern.slots().any(|slot| !bound[slot as usize])
    }

    fn window(&self, at: usize, goal: &Goal, store: &Store) -> AtomWindow {
        let is_growing =
            goal.atom().is_some_and(|(_, predicate)| !store.known.extensions[predicate as usize].is_complete);
        match self.delta {
            Some(delta) if at == delta => AtomWindow::New,
            Some(delta) if at < delta && is_growing => AtomWindow::Old,
            _ => AtomWindow::All,
        }
    }

    fn push_steps(
        &self,
        goal: &Goal,
        window: AtomWindow,
        bound: &mut [bool],
        store: &mut Store,
        steps: &mut Vec<JoinStep>,
    ) {
        match goal {
            Goal::Atom(Sign::Positive, pattern) if pattern.slots().any(|slot| !bound[slot as usize]) => {
                steps.push(scan(pattern, window, bound, store));
            }
            Goal::Atom(Sign::Positive, pattern) if !store.current.verbatim => {
                steps.push(JoinStep::Lookup(pattern.clone(), window, vec![]))
            }
            Goal::Atom(sign, pattern) => {
                steps.push(JoinStep::Mention(*sign, pattern.clone(), self.keeps_blocked, vec![]))
            }
            Goal::Compare(left, relation, right) => {
                let solution = solve(left, right, bound, &store.program.symbols);
                let needs_test = solution.as_ref().is_none_or(|solution| solution.divides);
                if let Some(solution) = solution {
                    let (matcher, keys) = Matcher::new([solution.pattern].into_iter(), bound);
                    steps.push(JoinStep::Assign {
                        value: solution.value,
                        is_inverse: solution.is_inverse,
                        matcher,
                        keys,
                        key: vec![],
                    });
                }
                if needs_test {
                    steps.push(JoinStep::Test(left.clone(), *relation, right.clone()));
                }
            }
            Goal::Range(slot, low, high) => {
                steps.push(JoinStep::Range {
                    slot: *slot,
                    low: low.clone(),
                    high: high.clone(),
                    is_test: bound[*slot as usize],
                    left: 0..=0,
                });
            }
            Goal::Call(slot, term) => steps.push(JoinStep::Call {
                slot: *slot,
                term: term.clone(),
                is_test: bound[*slot as usize],
                left: vec![],
                constant: None,
            }),
            Goal::Aggregate(aggregate) => {
                steps.push(JoinStep::Aggregate(Box::new(AggregateStep::new(aggregate, bound, store))))
            }
            Goal::Fold(fold) => steps.push(JoinStep::Fold(Box::new(FoldStep::new(fold, bound, store)))),
            Goal::Conjunction(conjunction) => {
                steps.push(JoinStep::Conjunction(Box::new(ConjunctionStep::new(conjunction, bound, store))))
            }
        }
    }
}

fn scan(pattern: &Pattern, window: AtomWindow, bound: &mut [bool], store: &mut Store) -> JoinStep {
    let (matcher, keys) = Matcher::new(pattern.args.iter().map(Vec::as_slice), bound);
    let indexes = &mut store.known.extensions[pattern.predicate as usize].indexes;
    let index = (!keys.is_empty() && window != AtomWindow::New).then(|| {
        let shape = matcher.shape();
        indexes.iter().position(|index| index.shape == shape).unwrap_or_else(|| {
            indexes.push(Index::new(shape));
            indexes.len() - 1
        })
    });
    let bindings = matcher.plain_bindings().filter(|_| index.is_some() || keys.is_empty());
    JoinStep::Scan(Scan {
        predicate: pattern.predicate,
        window,
        matcher,
        keys,
        index,
        bindings,
        key: Vec::new(),
        left: 0..0,
    })
}

/// Whether a scan meets only facts, and on average many for each key.
fn has_many_facts(scan: &Scan, store: &mut Store) -> bool {
    let atoms = &store.known.extensions[scan.predicate as usize];
    let count = atoms.derived.len();
    atoms.is_all_facts() && scan.current_index(store).is_some_and(|index| count >= DENSE_MATCHES * index.key_count())
}
