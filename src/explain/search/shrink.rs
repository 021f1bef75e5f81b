//! Clearing units until each that is left is needed.
//!
//! The units that the last proof used least are tried first. That keeps the later proofs short, and the conflict small.

use super::ConflictSearch;
use super::rotation::Rotation;
use super::subprogram::{Premise, Subprogram};
use super::units::{Key, Unit, Units};
use super::window::{Finding, Window};
use crate::search::Engines;
use crate::tuning::Tuning;
use sseq_solver::Outcome;
use std::cmp::Reverse;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Granularity {
    /// The statements that are no facts.
    Statements,
    /// Each rule, fact and atom.
    Instances,
}

pub(super) struct Shrinker<'a, 'b> {
    pub subprogram: Subprogram<'a>,
    pub units: Units,
    /// For each unit, how many tests of it have run out of patience.
    pub tries: Vec<u32>,
    pub ticks: u64,
    pub next_trace: u64,
    budget: u64,
    pub tuning: &'b Tuning,
    rotation: Rotation<'b>,
    engines: &'b Engines,
}

impl<'a, 'b> Shrinker<'a, 'b> {
    pub fn new(
        subprogram: Subprogram<'a>,
        granularity: Granularity,
        budget: u64,
        ConflictSearch { tuning, engines, .. }: &'b ConflictSearch,
    ) -> Self {
        // An atom stands for all of its rules, so in a hard ground program clearing atoms saves most of the long tests.
        let atoms = subprogram.suspects().filter(|&premise| subprogram.atom_of(premise).is_some()).count() as u64;
        let takes_atoms = subprogram.is_hard(tuning) && atoms <= 2 * subprogram.statement_count();
        let key = |premise: Premise| {
            if granularity == Granularity::Instances || takes_atoms && subprogram.atom_of(premise).is_some() {
                Some(Key::Premise(premise))
            } else {
                subprogram.statement(premise).map(Key::Statement)
            }
        };
        let units = Units::new(&subprogram, key);
        let rotation = Rotation::new(&subprogram, tuning);
        let tries = vec![0; units.count()];
        let next_trace = subprogram.allowance(tuning.retrace_ticks, tuning.retrace_proofs);
        Shrinker { subprogram, units, tries, ticks: 0, next_trace, budget, tuning, rotation, engines }
    }

    /// What is left of the subprogram, and whether each unit of that is known to be needed.
    pub fn run(mut self) -> (Subprogram<'a>, bool) {
        let mut is_promising = true;
        while !self.is_over() && !self.queue().is_empty() {
            if self.ticks >= self.next_trace {
                self.retrace();
            }
            let mut queue = self.queue();
            if self.subprogram.is_hard(self.tuning) {
                queue.truncate(self.tuning.width);
            }
            let mut window = Window::new(&queue, &self.units, &self.subprogram, self.engines);
            self.ticks += self.subprogram.cost();
            if self.units.count() <= self.tuning.width {
                self.try_together(&mut window);
                continue;
            }
            if is_promising && self.subprogram.is_hard(self.tuning) {
                self.try_wholesale(&mut window);
            }
            self.try_each(&mut window);
            is_promising = self.units.were_mostly_spare(&queue, self.tuning);
        }
        (self.subprogram.narrowed(|_| true), self.units.open().next().is_none())
    }

    pub fn is_over(&self) -> bool {
        self.ticks >= self.budget || self.is_hopeless() || self.engines.interrupt().is_raised()
    }

    /// Whether going on is likely neither to shorten the conflict nor to prove it minimal within the budget.
    fn is_hopeless(&self) -> bool {
        self.ticks >= self.budget / self.tuning.review_divisor
            && self.subprogram.is_hard(self.tuning)
            && self.units.count() > self.tuning.width
            && self.units.cleared == 0
            && (self.units.needed as f64 / self.units.count() as f64) < self.ticks as f64 / self.budget as f64
    }

    /// The units to try, in order.
    pub fn queue(&self) -> Vec<Unit> {
        let mut queue: Vec<Unit> =
            self.units.open().filter(|&unit| self.tries[unit] < self.tuning.most_tries).collect();
        queue.sort_by_cached_key(|&unit| {
            let suspects = || self.units.suspects(unit, &self.subprogram);
            let is_early = self.subprogram.is_hard(self.tuning)
                && suspects().all(|premise| self.subprogram.atom_of(premise).is_some());
            let rank = suspects().map(|premise| self.subprogram.ranks[premise]).min();
            (self.tries[unit], Reverse((is_early, rank, suspects().count(), unit)))
        });
        queue
    }

    pub fn patience(&self, unit: Unit) -> u64 {
        self.subprogram
            .allowance(self.tuning.test_ticks, self.tuning.test_proofs)
            .saturating_mul(1 << self.tries[unit])
            .min(self.budget / self.tuning.test_divisor)
    }

    /// A proof of what is left ranks the units anew. It also fits the subprogram to itself, which makes more of them
    /// needed.
    fn retrace(&mut self) {
        let ticks =
            self.subprogram.allowance(self.tuning.test_ticks, self.tuning.test_proofs).min(self.budget - self.ticks);
        let is_done = self.subprogram.trace(ticks, self.engines) == Outcome::Unsatisfiable;
        self.ticks += if is_done { self.subprogram.yardstick() } else { ticks };
        self.next_trace = self.ticks + self.subprogram.allowance(self.tuning.retrace_ticks, self.tuning.retrace_proofs);
        self.clear_idle();
    }

    fn clear_idle(&mut self) {
        self.subprogram.mark_idle();
        self.units.catch_up(&self.subprogram);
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
        let finding = window.test(off, failing, &self.units, &self.subprogram, ticks);
        let spent = window.ticks() - before;
        self.ticks += spent;
        match finding {
            Finding::Nothing => Outcome::Unknown,
            Finding::Spare(spare) => {
                self.units.clear(&spare, &mut self.subprogram);
                if spent > self.subprogram.cost() {
                    self.clear_idle();
                }
                Outcome::Unsatisfiable
            }
            Finding::Model => {
                self.rotation.start_from(&self.subprogram, |atom| window.is_true(atom));
                // An atom may fail by a loop, which the rotation does not see.
                let may_fail =
                    |premise: Premise| self.subprogram.atom_of(premise).is_some() || self.rotation.is_broken(premise);
                let failed =
                    off.iter().copied().filter(|&unit| self.units.suspects(unit, &self.subprogram).any(may_fail));
                self.units.add_witness(failed.collect());
                // Nor does it see differences.
                if self.subprogram.rules.differences().is_empty() {
                    self.rotate((spent + self.subprogram.cost()) / self.tuning.rotation_divisor);
                }
                Outcome::Satisfiable
            }
        }
    }

    fn rotate(&mut self, patience: u64) {
        let mut last_tick = self.rotation.ticks + patience;
        let most = self.budget.saturating_sub(self.ticks);
        while self.rotation.ticks < last_tick.min(most) && !self.is_over() && self.rotation.advance(&self.subprogram) {
            if let Some(unit) = self.rotation.sole_failure().and_then(|premise| self.units.of(premise))
                && self.units.is_open(unit)
                && self.rotation.is_founded(&self.subprogram)
            {
                self.units.add_witness(vec![unit]);
                last_tick = self.rotation.ticks + patience;
            }
        }
        self.ticks += std::mem::take(&mut self.rotation.ticks);
    }
}
