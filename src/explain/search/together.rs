//! Clearing several units by one proof. A model is usually found much sooner than a proof, so it pays to guess.

use super::shrink::Shrinker;
use super::units::Unit;
use super::window::Window;
use sseq_solver::Outcome;

impl Shrinker<'_, '_> {
    fn glance(&mut self, window: &mut Window, off: &[Unit], failing: Unit) -> Outcome {
        self.test(
            window,
            off,
            Some(failing),
            self.tuning.glance_ticks + self.subprogram.proof / self.tuning.glance_divisor,
        )
    }

    /// For a window that holds all open units. Returns when they are settled, or when a new trace may help.
    pub fn try_together(&mut self, window: &mut Window) {
        for unit in window.units() {
            if self.units.is_open(unit) && !self.is_over() {
                self.glance(window, &[unit], unit);
            }
        }
        let (mut most, mut is_doubted) = (self.units.count(), vec![false; self.units.count()]);
        while !self.is_over() {
            let doubted = self.doubt(window, most, &mut is_doubted);
            let Some(&first) = doubted.first() else { return };
            let outcome = self.test(window, &doubted, (doubted.len() == 1).then_some(first), self.patience(first));
            most = if outcome == Outcome::Unsatisfiable { most.saturating_mul(2) } else { doubted.len().div_ceil(2) };
            if outcome == Outcome::Unknown {
                self.tries[first] += u32::from(doubted.len() == 1);
                if self.ticks >= self.next_trace {
                    return;
                }
            }
        }
    }

    /// Up to `most` units without all of which no model is found at a glance. Each unit gets one glance that fails.
    fn doubt(&mut self, window: &mut Window, most: usize, is_doubted: &mut [bool]) -> Vec<Unit> {
        let queue = self.queue();
        let mut doubted = Vec::new();
        for &unit in &queue {
            if doubted.len() >= most || self.tries[unit] > self.tries[queue[0]] || self.is_over() {
                break;
            } else if !self.units.is_open(unit) || self.units.has_witness(unit, &doubted) {
                continue;
            }
            doubted.push(unit);
            if doubted.len() > 1 && !is_doubted[unit] {
                is_doubted[unit] = self.glance(window, &doubted, unit) == Outcome::Unknown;
                doubted.retain(|&other| self.units.is_open(other) && (other != unit || is_doubted[unit]));
            }
        }
        doubted
    }

    /// Tests all units of the window at once, and again without those that a model fails on.
    pub fn try_wholesale(&mut self, window: &mut Window) {
        let mut off = window.units();
        for _ in 0..self.tuning.most_wholesale_models {
            let Some(&first) = off.first().filter(|_| !self.is_over()) else { return };
            if self.test(window, &off, None, self.patience(first)) != Outcome::Satisfiable {
                return;
            }
            off.retain(|&unit| self.units.is_open(unit) && !self.units.is_in_witness(unit));
        }
    }
}
