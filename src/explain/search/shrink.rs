//! Clearing units until each that is left is needed.
//!
//! The units that the last proof used least are tried first. That keeps the later proofs short, and the conflict small.

use super::case::{Case, Part};
use super::rotation::Rotation;
use super::units::{Key, Unit, Units};
use super::window::{Finding, Window};
use super::{Pace, Search};
use sseq_solver::{Options, Outcome};
use std::cmp::Reverse;

/// A unit is kept, though not known to be needed, once so many tests of it have run out of patience.
const MOST_TRIES: u32 = 4;
/// No test takes more than this share of the budget.
const BUDGET_SHARE: u64 = 8;
/// Progress is judged once this share of the budget is spent.
const FIRST_REVIEW: u64 = 4;
/// A rotation ends once it has found nothing for this share of the ticks of its test.
const ROTATION_SHARE: u64 = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    /// The statements that are no facts.
    Statements,
    /// Each rule, fact and atom.
    Instances,
}

pub(super) struct Shrinker<'a, 'b> {
    pub case: Case<'a>,
    pub units: Units,
    /// For each unit, how many tests of it have run out of patience.
    pub tries: Vec<u32>,
    pub ticks: u64,
    pub next_trace: u64,
    budget: u64,
    pub pace: &'b Pace,
    rotation: Rotation,
    options: &'b Options,
}

impl<'a, 'b> Shrinker<'a, 'b> {
    pub fn new(case: Case<'a>, stage: Stage, budget: u64, Search { pace, options, .. }: &'b Search) -> Self {
        // An atom stands for all of its rules, so in a hard ground program clearing atoms saves most of the long tests.
        let atoms = case.suspects().filter(|&part| case.atom_of(part).is_some()).count() as u64;
        let takes_atoms = case.is_hard(pace) && atoms <= 2 * case.statement_count();
        let key = |part: Part| match stage == Stage::Instances || takes_atoms && case.atom_of(part).is_some() {
            true => Some(Key::Part(part)),
            false => case.statement(part).map(Key::Statement),
        };
        let (units, rotation) = (Units::new(&case, key), Rotation::new(&case));
        let (tries, next_trace) = (vec![0; units.count()], case.allowance(pace.retrace));
        Shrinker { case, units, tries, ticks: 0, next_trace, budget, pace, rotation, options }
    }

    /// What is left of the case, and whether each unit of that is known to be needed.
    pub fn run(mut self) -> (Case<'a>, bool) {
        let mut is_promising = true;
        while !self.is_over() && !self.queue().is_empty() {
            if self.ticks >= self.next_trace {
                self.retrace();
            }
            let mut queue = self.queue();
            queue.truncate(if self.case.is_hard(self.pace) { self.pace.width } else { usize::MAX });
            let mut window = Window::new(&queue, &self.units, &self.case, self.options);
            self.ticks += self.case.cost();
            if self.units.count() <= self.pace.width {
                self.try_together(&mut window);
                continue;
            }
            if is_promising && self.case.is_hard(self.pace) {
                self.try_wholesale(&mut window);
            }
            self.try_each(&mut window);
            is_promising = self.units.were_mostly_spare(&queue);
        }
        (self.case.narrowed(|_| true), self.units.open().next().is_none())
    }

    pub fn is_over(&self) -> bool {
        self.ticks >= self.budget || self.is_hopeless() || self.options.interrupt.is_raised()
    }

    /// Whether going on is likely neither to shorten the conflict nor to prove it minimal within the budget.
    fn is_hopeless(&self) -> bool {
        self.ticks >= self.budget / FIRST_REVIEW
            && self.case.is_hard(self.pace)
            && self.units.count() > self.pace.width
            && self.units.cleared == 0
            && (self.units.needed as f64 / self.units.count() as f64) < self.ticks as f64 / self.budget as f64
    }

    /// The units to try, in order.
    pub fn queue(&self) -> Vec<Unit> {
        let mut queue: Vec<Unit> = self.units.open().filter(|&unit| self.tries[unit] < MOST_TRIES).collect();
        queue.sort_by_cached_key(|&unit| {
            let suspects = || self.units.suspects(unit, &self.case);
            let is_early = self.case.is_hard(self.pace) && suspects().all(|part| self.case.atom_of(part).is_some());
            let rank = suspects().map(|part| self.case.ranks[part]).min();
            (self.tries[unit], Reverse((is_early, rank, suspects().count(), unit)))
        });
        queue
    }

    pub fn patience(&self, unit: Unit) -> u64 {
        self.case.allowance(self.pace.patience).saturating_mul(1 << self.tries[unit]).min(self.budget / BUDGET_SHARE)
    }

    /// A proof of what is left ranks the units anew. It also fits the case to itself, which makes more of them needed.
    fn retrace(&mut self) {
        let ticks = self.case.allowance(self.pace.patience).min(self.budget - self.ticks);
        let is_done = self.case.trace(ticks, self.options) == Outcome::Unsatisfiable;
        self.ticks += if is_done { self.case.yardstick() } else { ticks };
        self.next_trace = self.ticks + self.case.allowance(self.pace.retrace);
        self.clear_idle();
    }

    fn clear_idle(&mut self) {
        self.case.mark_idle();
        self.units.follow(&self.case);
    }

    fn try_each(&mut self, window: &mut Window) {
        for unit in window.units() {
            if self.units.is_open(unit) && !self.is_over() {
                let outcome = self.test(window, &[unit], Some(unit), self.patience(unit));
                self.tries[unit] += u32::from(outcome == Outcome::Unknown);
            }
        }
    }

    /// Tests whether the units that are `off` can be spared, and draws the conclusions.
    pub fn test(&mut self, window: &mut Window, off: &[Unit], failing: Option<Unit>, ticks: u64) -> Outcome {
        let before = window.ticks();
        let finding = window.test(off, failing, &self.units, &self.case, ticks);
        let spent = window.ticks() - before;
        self.ticks += spent;
        match finding {
            Finding::Nothing => Outcome::Unknown,
            Finding::Spare(spare) => {
                self.units.clear(&spare, &mut self.case);
                if spent > self.case.cost() {
                    self.clear_idle();
                }
                Outcome::Unsatisfiable
            }
            Finding::Model => {
                self.rotation.start_from(&self.case, |atom| window.is_true(atom));
                // An atom may fail by a loop, which the rotation does not see.
                let may_fail = |part: Part| self.case.atom_of(part).is_some() || self.rotation.is_broken(part);
                let failed = off.iter().copied().filter(|&unit| self.units.suspects(unit, &self.case).any(may_fail));
                self.units.add_witness(failed.collect());
                self.rotate((spent + self.case.cost()) / ROTATION_SHARE);
                Outcome::Satisfiable
            }
        }
    }

    fn rotate(&mut self, patience: u64) {
        let (mut last_tick, most) = (self.rotation.ticks + patience, self.budget.saturating_sub(self.ticks));
        while self.rotation.ticks < last_tick.min(most) && !self.is_over() && self.rotation.advance(&self.case) {
            if let Some(unit) = self.rotation.sole_failure().and_then(|part| self.units.of(part))
                && self.units.is_open(unit)
                && self.rotation.is_founded(&self.case)
            {
                self.units.add_witness(vec![unit]);
                last_tick = self.rotation.ticks + patience;
            }
        }
        self.ticks += std::mem::take(&mut self.rotation.ticks);
    }
}
