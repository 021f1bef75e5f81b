//! Joins: a body compiled to steps, each of which extends an assignment of the slots in all the ways that it can.

mod duplicates;
mod equated;
mod estimate;
mod plan;
mod steps;
#[cfg(test)]
mod tests;
mod unseen;

pub use plan::{Plan, is_ready};

use super::fold::FoldStep;
use super::store::Store;
use crate::monitor::Stop;
use crate::symbol::Symbol;
use sseq_solver::Literal;
use steps::JoinStep;

/// Finds the instances of a list of goals one by one, by backtracking, and allocates nothing for an instance.
#[derive(Debug, Default)]
pub struct Join {
    steps: Vec<JoinStep>,
    /// For each step, the goal that it came from.
    pub goals: Vec<usize>,
    /// For each step, how many literals the steps before it have given.
    marks: Vec<usize>,
    /// The literals of the current instance that are not known to hold.
    pub literals: Vec<Literal>,
    started: bool,
    dead_ends: u32,
}

impl Join {
    /// Moves to the next instance. After the last, the join starts again from the first.
    #[inline]
    pub fn next(&mut self, store: &mut Store, slots: &mut [Symbol]) -> Result<bool, Stop> {
        self.next_within(self.steps.len(), store, slots)
    }

    /// Notes the counts and sums of the current instance as parts of the constraint that was added last.
    pub fn tally(&mut self, store: &mut Store, slots: &[Symbol]) {
        let constraint = store.program.rules.len() as u32 - 1;
        let ends = self.marks.iter().skip(1).copied().chain([self.literals.len()]);
        for ((step, &start), end) in self.steps.iter_mut().zip(&self.marks).zip(ends) {
            if let JoinStep::Aggregate(aggregate) = step {
                aggregate.tally(constraint, (start as u32, end as u32), store, slots);
            }
        }
    }

    /// The step of the one fold that the goals must have.
    pub fn fold(&mut self) -> &mut FoldStep {
        let fold =
            self.steps.iter_mut().find_map(|step| if let JoinStep::Fold(fold) = step { Some(fold) } else { None });
        fold.expect("the goals have a fold")
    }

    pub fn rewind(&mut self) {
        self.started = false;
    }

    /// Like `next`, for the first `length` steps alone.
    pub fn next_within(&mut self, length: usize, store: &mut Store, slots: &mut [Symbol]) -> Result<bool, Stop> {
        let (mut depth, mut is_fresh) = if self.started { (length, false) } else { (0, true) };
        if is_fresh {
            self.literals.clear();
        }
        loop {
            if is_fresh && depth == length {
                self.started = true;
                store.count_instance()?;
                return Ok(true);
            } else if is_fresh {
                self.marks[depth] = self.literals.len();
            } else if depth == 0 {
                self.started = false;
                return Ok(false);
            } else {
                depth -= 1;
                if self.steps[depth].is_test() {
                    continue;
                }
                self.literals.truncate(self.marks[depth]);
            }
            is_fresh = self.steps[depth].advance(is_fresh, store, slots, &mut self.literals)?;
            if is_fresh {
                depth += 1;
            } else {
                self.dead_ends = self.dead_ends.wrapping_add(1);
                if self.dead_ends.is_multiple_of(1 << 12) {
                    store.monitor.check()?;
                }
            }
        }
    }
}
