//! How many ways a goal is expected to extend one assignment. The planner always takes the goal with the fewest.

use super::Plan;
use crate::ground::rule::{Goal, Pattern, is_bound, slots_of};
use crate::ground::store::Store;
use crate::program::PredicateId;
use crate::symbol::{Relation, Symbol};
use crate::syntax::Node;
use rustc_hash::{FxHashMap, FxHashSet};
use sseq_solver::Sign;

const SAMPLE: usize = 256;
const THOROUGH_SAMPLE: usize = 1024;
/// The size assumed for what is not known yet: a relation still to be derived, or an interval between variables.
const UNKNOWN_SIZE: f64 = 50.0;
/// A goal that shares no variable with those before it multiplies the work, so it waits.
const UNCONNECTED_PENALTY: f64 = 8.0;
/// The share of instances that an equation between known values is taken to let pass.
const EQUAL_SHARE: f64 = 0.05;
pub const LAST_RESORT: f64 = 1e15;

#[derive(Default)]
pub struct Estimator {
    distinct: FxHashMap<(PredicateId, usize), f64>,
    /// Whether it is to tell the size of a join, and not only which goal should come first.
    is_thorough: bool,
}

impl Estimator {
    pub fn cost(&mut self, goal: &Goal, bound: &[bool], store: &Store) -> f64 {
        let is_test = goal.slots().iter().all(|&slot| bound[slot as usize]);
        match goal {
            Goal::Compare(..) | Goal::Range(..) if is_test => 0.0,
            Goal::Compare(..) => 0.01,
            Goal::Atom(Sign::Positive, _) if is_test => 0.02,
            Goal::Atom(Sign::Positive, pattern) => {
                let size = self.matches(pattern, bound, store);
                let is_connected = pattern.slots().any(|slot| bound[slot as usize]);
                0.05 + size * if is_connected || size <= 1.0 { 1.0 } else { UNCONNECTED_PENALTY }
            }
            Goal::Atom(..) => 0.03,
            Goal::Fold(fold) if fold.ends_constraint => f64::INFINITY,
            Goal::Fold(_) => 1.5,
            // A function may rely on the atoms beside it to keep wrong arguments away, and is slow to call.
            Goal::Call(..) => LAST_RESORT / 2.0,
            Goal::Range(_, low, high) => {
                let integer = |expr: &[Node]| {
                    if let [Node::Value(value)] = expr { store.program.symbols.as_integer(*value) } else { None }
                };
                let size =
                    integer(low).zip(integer(high)).map_or(UNKNOWN_SIZE, |(low, high)| high as f64 - low as f64 + 1.0);
                size.max(1.0) * UNCONNECTED_PENALTY
            }
            Goal::Aggregate(_) | Goal::Conjunction(_) => {
                let mut inner = goal.inner().into_iter().filter_map(Goal::atom);
                let has_one_value =
                    inner.all(|(_, predicate)| store.known.extensions[predicate as usize].is_all_facts());
                if is_test || has_one_value { 1.5 } else { LAST_RESORT }
            }
        }
    }

    fn matches(&mut self, pattern: &Pattern, bound: &[bool], store: &Store) -> f64 {
        let atoms = &store.known.extensions[pattern.predicate as usize];
        let mut size = (atoms.derived.len() as f64).max(if atoms.is_complete { 0.0 } else { UNKNOWN_SIZE });
        for (column, arg) in pattern.args.iter().enumerate() {
            let mut distinct = || {
                *self.distinct.entry((pattern.predicate, column)).or_insert_with(
                    || if self.is_thorough { effective_values } else { distinct }(pattern.predicate, column, store),
                )
            };
            if is_bound(arg, bound) {
                size /= distinct();
            } else if slots_of(arg).any(|slot| bound[slot as usize]) {
                size /= distinct().sqrt();
            }
        }
        size
    }

    /// By what a goal is expected to multiply the instances. None for an aggregate that tries each of its values.
    fn factor(&mut self, goal: &Goal, bound: &[bool], store: &Store) -> Option<f64> {
        let is_test = goal.slots().iter().all(|&slot| bound[slot as usize]);
        match goal {
            Goal::Atom(Sign::Positive, pattern) if is_test => Some(self.matches(pattern, bound, store).min(1.0)),
            Goal::Atom(Sign::Positive, pattern) => Some(self.matches(pattern, bound, store)),
            Goal::Compare(_, Relation::Equal, _) if is_test => Some(EQUAL_SHARE),
            Goal::Compare(_, relation, _) if is_test && *relation != Relation::Unequal => Some(0.5),
            Goal::Range(..) if !is_test => Some(self.cost(goal, bound, store) / UNCONNECTED_PENALTY),
            Goal::Aggregate(_) if self.cost(goal, bound, store) >= LAST_RESORT => None,
            _ => Some(1.0),
        }
    }
}

impl Plan {
    /// Each goal in the order of the join, with its factor. None unless they are safe.
    fn factors(goals: &[Goal], slots: u32, store: &Store) -> Option<Vec<(usize, Option<f64>)>> {
        let mut bound = vec![false; slots as usize];
        let mut estimator = Estimator { is_thorough: true, ..Estimator::default() };
        let order = Plan::default().order(goals, bound.clone(), store);
        let factor = |&goal: &usize| {
            let factor = estimator.factor(&goals[goal], &bound, store);
            goals[goal].slots().into_iter().for_each(|slot| bound[slot as usize] = true);
            (goal, factor)
        };
        (order.len() == goals.len()).then(|| order.iter().map(factor).collect())
    }

    /// The number of instances of some goals, if their arguments are independent. None unless they are safe.
    pub fn estimate(goals: &[Goal], slots: u32, store: &Store) -> Option<f64> {
        Some(Plan::factors(goals, slots, store)?.into_iter().filter_map(|(_, factor)| factor).product())
    }

    /// The goal with the largest factor. The first only starts the join, and so counts only if it is alone.
    pub fn widest_goal(goals: &[Goal], slots: u32, store: &Store) -> Option<(usize, Option<u64>)> {
        let mut factors = Plan::factors(goals, slots, store)?;
        factors.retain(|(_, factor)| factor.is_none_or(|factor| factor > 1.0));
        let later = factors.iter().skip(usize::from(factors.len() > 1 && factors[0].1.is_some()));
        let widest = later.max_by(|(_, a), (_, b)| a.unwrap_or(f64::MAX).total_cmp(&b.unwrap_or(f64::MAX)))?;
        Some((widest.0, widest.1.map(|factor| factor.round() as u64)))
    }

    /// An estimate of how many tuples of values `slots` can have in the instances of `goals`.
    pub fn most_values(slots: &[u32], goals: &[Goal], store: &Store) -> f64 {
        let values = |&slot: &u32| {
            let atoms = goals
                .iter()
                .filter_map(|goal| if let Goal::Atom(Sign::Positive, atom) = goal { Some(atom) } else { None });
            let columns = atoms.filter_map(|atom| {
                Some((atom.predicate, atom.args.iter().position(|arg| slots_of(arg).any(|other| other == slot))?))
            });
            columns.map(|(predicate, column)| effective_values(predicate, column, store)).fold(f64::INFINITY, f64::min)
        };
        slots.iter().map(values).product()
    }
}

/// By what a join on a column divides the pairs of rows: one over the chance that two rows agree there.
fn effective_values(predicate: PredicateId, column: usize, store: &Store) -> f64 {
    let derived = &store.known.extensions[predicate as usize].derived;
    let names = &store.program.atoms.predicates[predicate as usize];
    let size = derived.len();
    let mut random = fastrand::Rng::with_seed(0);
    let taken = size.min(THOROUGH_SAMPLE);
    let mut counts: FxHashMap<Symbol, usize> = FxHashMap::default();
    for place in 0..taken {
        let place = if taken == size { place } else { random.usize(..size) };
        *counts.entry(names.row(derived[place])[column]).or_default() += 1;
    }
    // A row that was drawn agrees with itself more often than rows do.
    let own_pairs = if taken == size { 0 } else { taken };
    let agreeing = counts.values().map(|count| count * count).sum::<usize>() - own_pairs;
    ((taken * taken - own_pairs) as f64 / agreeing.max(1) as f64).clamp(1.0, size.max(1) as f64)
}

/// The number of distinct values in a column, from a sample.
fn distinct(predicate: PredicateId, column: usize, store: &Store) -> f64 {
    let derived = &store.known.extensions[predicate as usize].derived;
    let names = &store.program.atoms.predicates[predicate as usize];
    if derived.is_empty() {
        return UNKNOWN_SIZE.sqrt();
    }
    let taken = derived.len().min(SAMPLE);
    // The odd offset keeps the sample out of step with a column that repeats in a fixed period.
    let place =
        |at: usize| if taken == derived.len() { at } else { (at * derived.len() / taken + at * at) % derived.len() };
    let values: FxHashSet<Symbol> = (0..taken).map(|at| names.row(derived[place(at)])[column]).collect();
    if taken == derived.len() {
        return values.len() as f64;
    }
    let share = values.len() as f64 / taken as f64;
    values.len() as f64 * (derived.len() as f64 / taken as f64).powf(share.powi(3))
}
