//! The order in which a lazy constraint is joined: tests as soon as they can be made, and then the goal with fewest rows.

use super::index::Index;
use super::test::slots_of;
use super::{LazyBody, Operation, Test};
use rustc_hash::FxHashSet;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Step {
    Test(Test),
    Assign(u32, Vec<Operation>),
    /// Each row of an index that has the codes of the slots `key`. `binds` are its other columns, with their slots.
    Scan {
        index: usize,
        key: Vec<u32>,
        binds: Vec<(usize, u32)>,
    },
    /// An atom under `not`.
    Absent {
        index: usize,
        key: Vec<u32>,
    },
}

pub(super) type Plan = Vec<Step>;

/// A plan with its slots numbered in the order in which they get their values, after those that are `given`.
pub(super) fn shape(plan: &Plan, given: &[u32]) -> Plan {
    let mut order = given.to_vec();
    let mut rename = |slot: &mut u32| {
        if !order.contains(slot) {
            order.push(*slot);
        }
        *slot = order.iter().position(|other| other == slot).expect("it has been added") as u32;
    };
    let mut plan = plan.clone();
    for step in &mut plan {
        match step {
            Step::Test(test) => {
                test.left.iter_mut().chain(&mut test.right).flat_map(|term| slots_mut(term)).for_each(&mut rename)
            }
            Step::Assign(slot, term) => slots_mut(term).chain([slot]).for_each(&mut rename),
            Step::Scan { key, binds, .. } => {
                key.iter_mut().chain(binds.iter_mut().map(|(_, slot)| slot)).for_each(&mut rename)
            }
            Step::Absent { key, .. } => key.iter_mut().for_each(&mut rename),
        }
    }
    plan
}

fn slots_mut(term: &mut [Operation]) -> impl Iterator<Item = &mut u32> {
    term.iter_mut().filter_map(|operation| if let Operation::Slot(slot) = operation { Some(slot) } else { None })
}

pub(super) struct Planner<'a> {
    body: &'a LazyBody,
    /// By table and column, the number of different codes.
    distinct: Vec<Vec<f64>>,
    /// The table and the columns of each index that some plan has.
    indexes: Vec<(usize, Vec<usize>)>,
}

impl<'a> Planner<'a> {
    pub fn new(body: &'a LazyBody) -> Self {
        let distinct = body.tables.iter().map(|table| {
            let count =
                |column| FxHashSet::from_iter(table.codes.iter().skip(column).step_by(table.width)).len().max(1) as f64;
            (0..table.width).map(count).collect()
        });
        Planner { body, distinct: distinct.collect(), indexes: Vec::new() }
    }

    pub fn into_indexes(self) -> Vec<Index> {
        self.indexes.iter().map(|(table, columns)| Index::new(&self.body.tables[*table], columns)).collect()
    }

    /// For the instances that have a given row of `trigger`, or else for all.
    pub fn plan(&mut self, trigger: Option<usize>) -> Option<Plan> {
        let body = self.body;
        // The slots that have a value, in the order in which they get it.
        let mut bound: Vec<u32> = trigger.map_or(Vec::new(), |goal| body.goals[goal].slots.clone());
        // From the trigger on, so that the goals of a cycle get plans that are alike.
        let mut goals: Vec<usize> = (0..body.goals.len()).collect();
        if let Some(trigger) = trigger {
            goals.rotate_left(trigger);
            goals.remove(0);
        }
        let mut tests: Vec<&Test> = body.tests.iter().collect();
        let mut plan = Plan::new();
        loop {
            let assignment = |(place, test): (usize, &&Test)| {
                let is_ready = |(slot, term): &(u32, &[Operation])| {
                    !bound.contains(slot) && slots_of(term).all(|slot| bound.contains(&slot))
                };
                test.assignments().into_iter().find(is_ready).map(|(slot, term)| (place, slot, term.to_vec()))
            };
            if let Some(place) = tests.iter().position(|test| test.slots().all(|slot| bound.contains(&slot))) {
                plan.push(Step::Test(tests.remove(place).clone()));
            } else if let Some((place, slot, term)) = tests.iter().enumerate().find_map(assignment) {
                tests.remove(place);
                bound.push(slot);
                plan.push(Step::Assign(slot, term));
            } else {
                let costs =
                    goals.iter().enumerate().filter_map(|(place, &goal)| Some((self.rows(goal, &bound)?, place)));
                let Some((_, place)) = costs.min_by(|(a, _), (b, _)| a.total_cmp(b)) else { break };
                plan.push(self.step(goals.remove(place), &mut bound));
            }
        }
        (goals.is_empty() && tests.is_empty()).then_some(plan)
    }

    /// How many rows of a goal are expected to fit. None if it has to wait.
    fn rows(&self, goal: usize, bound: &[u32]) -> Option<f64> {
        let goal = &self.body.goals[goal];
        if goal.slots.iter().all(|slot| bound.contains(slot)) {
            return Some(0.0);
        }
        let keys = goal.slots.iter().zip(&self.distinct[goal.table]).filter(|(slot, _)| bound.contains(slot));
        let rows = self.body.tables[goal.table].atoms.len() as f64;
        (!goal.is_negated).then(|| keys.fold(rows, |rows, (_, distinct)| rows / distinct))
    }

    fn step(&mut self, goal: usize, bound: &mut Vec<u32>) -> Step {
        let goal = &self.body.goals[goal];
        // The slot that changes fastest comes last in the key, so that lookups in turn lie side by side.
        let key: Vec<u32> = bound.iter().copied().filter(|slot| goal.slots.contains(slot)).collect();
        let column = |slot: &u32| goal.slots.iter().position(|other| other == slot).expect("the key is of the goal");
        let wanted = (goal.table, key.iter().map(column).collect());
        let index = self.indexes.iter().position(|known| *known == wanted).unwrap_or_else(|| {
            self.indexes.push(wanted);
            self.indexes.len() - 1
        });
        let binds: Vec<(usize, u32)> =
            goal.slots.iter().copied().enumerate().filter(|(_, slot)| !key.contains(slot)).collect();
        bound.extend(binds.iter().map(|&(_, slot)| slot));
        if goal.is_negated { Step::Absent { index, key } } else { Step::Scan { index, key, binds } }
    }
}
