//! The search loop: assumptions first, one on each level; then preferences, in order; then free decisions.

use super::Cdcl;
use super::clauses::Conflict;
use super::schedule::SearchMode;
use crate::lit::{Lit, Var};
use crate::options::Chance;
use crate::trail::{FALSE, Reason, TRUE};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Satisfiable,
    Unsatisfiable,
    /// The budget ran out, or the search was interrupted.
    Unknown,
}

/// How much work a call may do. It stops at the first conflict past either bound.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    pub conflicts: u64,
    /// Roughly cache lines touched; some tens of millions pass in a second.
    pub ticks: u64,
}

impl Budget {
    pub const UNLIMITED: Budget = Budget { conflicts: u64::MAX, ticks: u64::MAX };

    pub fn conflicts(conflicts: u64) -> Self {
        Budget { conflicts, ..Budget::UNLIMITED }
    }

    pub fn ticks(ticks: u64) -> Self {
        Budget { ticks, ..Budget::UNLIMITED }
    }
}

/// What the current call has to decide before it is free to choose.
#[derive(Clone, Debug, Default)]
pub(super) struct Demands {
    assumptions: Vec<Lit>,
    preferences: Vec<Lit>,
    /// For each level that a preference opened, the place of that preference.
    decided: Vec<usize>,
    /// All preferences before this place are assigned.
    cursor: usize,
    /// What the sole assumption of `solve_holding` implies.
    held: Vec<Lit>,
    /// Whether counting runs as soon as all assumptions are made.
    is_counting: bool,
}

impl Demands {
    pub fn backtrack(&mut self, level: u32) {
        let kept = (level as usize).saturating_sub(self.assumptions.len());
        if (level as usize) < self.assumptions.len() {
            self.cursor = 0;
        } else if let Some(&place) = self.decided.get(kept) {
            self.cursor = place;
        }
        self.decided.truncate(kept);
    }

    pub fn sole_assumption(&self) -> Option<Lit> {
        if let [assumption] = self.assumptions[..] { Some(assumption) } else { None }
    }

    /// The assumptions stay for the whole call, so for the glue of a clause they are all one level.
    #[inline]
    pub fn glue_level(&self, level: u32) -> u32 {
        if level as usize <= self.assumptions.len() { level.min(1) } else { level }
    }

    /// A restart would only repeat the levels up to this one.
    fn fixed_levels(&self) -> u32 {
        (self.assumptions.len() + self.decided.len()) as u32
    }
}

impl Cdcl {
    /// Finds the model that is best by `preferences`, earlier ones first, among those with all `assumptions`.
    pub fn solve(&mut self, assumptions: &[Lit], preferences: &[Lit], budget: Budget) -> Outcome {
        self.aim_at(assumptions, preferences);
        let last_conflict = self.statistics.conflicts.saturating_add(budget.conflicts);
        let last_tick = self.ticks().saturating_add(budget.ticks);
        self.core.clear();
        while !self.inconsistent {
            let conflict = match self.propagate() {
                Err(conflict) => conflict,
                Ok(()) if self.maintain() => continue,
                Ok(()) if self.demands.is_counting && self.trail.level() as usize == assumptions.len() => {
                    self.demands.is_counting = false;
                    let Err(conflict) = self.count() else { continue };
                    conflict
                }
                Ok(()) => match self.next_decision() {
                    Err(failed) => return self.fail_on(failed),
                    Ok(Some(_)) if self.partial_check_fails() => Conflict::Listed,
                    Ok(Some(lit)) => {
                        self.decide(lit);
                        continue;
                    }
                    Ok(None) => match self.run_propagators(|propagator, inference| propagator.check(inference)) {
                        Err(conflict) => conflict,
                        Ok(()) if !self.is_minimal(true) => Conflict::Listed,
                        Ok(()) => match self.guests_accept() {
                            Ok(true) => return self.succeed(),
                            Ok(false) => continue,
                            Err(conflict) => conflict,
                        },
                    },
                },
            };
            if self.phase_mode() == SearchMode::Stable {
                let consistent = self.trail.starts.last().map_or(0, |&start| start as usize);
                self.phases.record(&self.trail.lits[..consistent]);
            }
            let spent = |cdcl: &Cdcl| cdcl.statistics.conflicts >= last_conflict || cdcl.ticks() >= last_tick;
            if self.learn_from(conflict) && (spent(self) || self.is_interrupted()) {
                return Outcome::Unknown;
            }
        }
        Outcome::Unsatisfiable
    }

    /// Like `solve` under `held`, without a core. They share one level under the new literal `selector`, which stands for
    /// them in learnt clauses and must be made false afterwards. Those that are eliminated or known to be false are
    /// left out.
    pub fn solve_holding(&mut self, selector: Lit, held: &[Lit], budget: Budget) -> Outcome {
        self.demands.held.extend(held.iter().filter(|lit| !self.elimination.is_eliminated(lit.var())));
        self.demands.held.iter().for_each(|lit| self.elimination.freeze(lit.var()));
        self.clauses.ticks += held.len() as u64;
        let outcome = self.solve(&[selector], &[], budget);
        self.demands.held.clear();
        outcome
    }

    /// Keeps the levels of the assumptions that the last call began with too.
    pub(super) fn aim_at(&mut self, assumptions: &[Lit], preferences: &[Lit]) {
        let shared = self.demands.assumptions.iter().zip(assumptions).take_while(|(old, new)| old == new).count();
        if assumptions != self.demands.assumptions {
            self.counting.on_new_assumptions(self.statistics.conflicts);
        }
        self.demands.is_counting = self.options.techniques.counting && !self.amortizes();
        self.backtrack(shared as u32);
        self.demands.assumptions.truncate(shared);
        self.demands.assumptions.extend_from_slice(&assumptions[shared..]);
        self.demands.preferences.clear();
        self.demands.preferences.extend_from_slice(preferences);
        self.demands.cursor = 0;
        self.phases.forget_target_length();
        self.clauses.ticks += 1 + (assumptions.len() + preferences.len()) as u64 / 16;
        for lit in assumptions[shared..].iter().chain(preferences) {
            self.elimination.freeze(lit.var());
        }
    }

    pub(super) fn phase_mode(&self) -> SearchMode {
        if self.options.techniques.target_phases { self.schedule.mode } else { SearchMode::Focused }
    }

    /// Restarts and runs the periodic steps that are due. Returns true if there may be something new to propagate.
    #[inline]
    fn maintain(&mut self) -> bool {
        let conflicts = self.statistics.conflicts;
        if self.schedule.reduce.elapsed(conflicts) {
            self.reduce();
        }
        if !self.schedule.restart_is_due() {
            return false;
        }
        self.statistics.restarts += 1;
        let is_mode_over = self.schedule.on_restart();
        let is_full = is_mode_over || self.statistics.restarts.is_multiple_of(self.tuning().restarts_per_full);
        let reuses = self.options.techniques.trail_reuse && !is_full;
        let level = if reuses { self.repeated_levels() } else { self.demands.fixed_levels() };
        self.backtrack(level);
        if is_mode_over {
            self.next_mode();
        }
        // A unit that was learnt late stays on the trail, and has to be propagated before a walk.
        if self.options.techniques.local_search && !reuses && self.clauses.head == self.trail.lits.len() {
            self.walk();
        }
        if self.phase_mode() == SearchMode::Stable && self.schedule.rephase.elapsed(conflicts) {
            self.phases.rephase(self.schedule.rephasings_per_reset());
        }
        if self.can_afford_inprocessing() && self.schedule.inprocess.elapsed(conflicts) {
            self.inprocess();
        }
        self.import();
        self.demands.is_counting = self.counting_is_due();
        if self.demands.is_counting {
            self.backtrack(self.demands.assumptions.len() as u32);
        }
        true
    }

    /// The levels that a restart would most likely build again, since their decisions still rank above all that is free.
    fn repeated_levels(&mut self) -> u32 {
        let fixed = self.demands.fixed_levels();
        let is_free = |var: Var| self.trail.is_free(var.lit(true)) && !self.elimination.is_eliminated(var);
        let Some(best) = self.order.best(is_free) else { return fixed };
        let decisions = self.trail.starts.iter().skip(fixed as usize).map(|&start| self.trail.lits[start as usize]);
        fixed + decisions.take_while(|lit| self.order.score(lit.var()) > self.order.score(best)).count() as u32
    }

    pub(super) fn next_mode(&mut self) {
        let ended = self.schedule.mode;
        self.schedule.next_mode();
        self.order.switch(ended, self.schedule.mode);
        if ended == SearchMode::Fresh {
            self.phases.swap_defaults();
        }
    }

    /// The next literal to decide, none if all are assigned, or the assumption that has become false.
    #[inline]
    fn next_decision(&mut self) -> Result<Option<Lit>, Lit> {
        while let Some(&assumption) = self.demands.assumptions.get(self.trail.level() as usize) {
            match self.trail.value(assumption) {
                TRUE => self.trail.open_level(),
                FALSE => return Err(assumption),
                _ => return Ok(Some(assumption)),
            }
        }
        while let Some(&preference) = self.demands.preferences.get(self.demands.cursor) {
            if self.trail.is_free(preference) {
                return Ok(Some(preference));
            }
            self.demands.cursor += 1;
        }
        if self.trail.lits.len() + self.elimination.count() == self.trail.vars() {
            return Ok(None);
        }
        self.domain.catch_up(&self.trail.lits, &mut self.order);
        let is_free = |var: Var| self.trail.is_free(var.lit(true)) && !self.elimination.is_eliminated(var);
        let best = self.order.best(is_free);
        let Some(var) = best else { return Ok(None) };
        let lit = if self.options.chance == Chance::default() {
            self.domain.sign(var).unwrap_or_else(|| self.phases.pick(var, self.phase_mode()))
        } else {
            self.draw_decision(var)
        };
        Ok(Some(if self.guests.is_empty() { lit } else { self.decision_of_guests(lit) }))
    }

    /// `best` is the variable that would be decided without any chance.
    #[cold]
    fn draw_decision(&self, best: Var) -> Lit {
        let Chance { of_variables, of_values } = self.options.chance;
        let mut random = fastrand::Rng::with_seed(self.options.seed.rotate_left(32) ^ self.statistics.decisions);
        let (start, end) = (random.u32(..self.trail.vars() as u32), self.trail.vars() as u32);
        let is_free = |&var: &Var| self.trail.is_free(var.lit(true)) && !self.elimination.is_eliminated(var);
        let drawn = (random.f64() < of_variables).then(|| (start..end).chain(0..start).map(Var).find(is_free));
        let var = drawn.flatten().unwrap_or(best);
        let unsteered = || if of_values { var.lit(random.bool()) } else { self.phases.pick(var, self.phase_mode()) };
        self.domain.sign(var).unwrap_or_else(unsteered)
    }

    #[inline]
    fn decide(&mut self, lit: Lit) {
        let past_assumptions = self.trail.level() as usize >= self.demands.assumptions.len();
        if past_assumptions && self.demands.cursor < self.demands.preferences.len() {
            self.demands.decided.push(self.demands.cursor);
        }
        self.statistics.decisions += 1;
        self.trail.open_level();
        self.trail.assign(lit, Reason::Decision);
        if self.trail.level() == 1 {
            for &held in &self.demands.held {
                if self.trail.is_free(held) {
                    self.trail.assign(held, Reason::Binary(!lit));
                }
            }
        }
    }

    #[inline]
    fn partial_check_fails(&mut self) -> bool {
        self.options.techniques.partial_checks
            && self.head_cycles.wants_partial_check(&self.trail)
            && !self.is_minimal(false)
    }

    /// Runs the check for head cycles. If it fails, its loop nogood is kept and left in `conflict`.
    fn is_minimal(&mut self, total: bool) -> bool {
        let mut nogood = std::mem::take(&mut self.conflict);
        let (trail, statistics) = (&self.trail, &mut self.statistics);
        let minimal =
            self.head_cycles.check(trail, total, &self.options, &mut nogood, statistics, &mut self.clauses.ticks);
        if !minimal {
            nogood.retain(|&lit| self.trail.level_of(lit) > 0);
            nogood.sort_unstable_by_key(|&lit| (std::cmp::Reverse(self.trail.level_of(lit)), lit));
            nogood.dedup();
            // With one literal on its last level, the nogood is what the analysis learns anyway.
            if nogood.len() > 1 && self.trail.level_of(nogood[0]) == self.trail.level_of(nogood[1]) {
                self.clauses.add(&nogood, Some((nogood.len() as u32).min(self.tuning().middle_tier)));
            }
        }
        self.conflict = nogood;
        minimal
    }

    fn succeed(&mut self) -> Outcome {
        // An interrupted minimality check proves nothing.
        if self.options.interrupt.is_raised() {
            return Outcome::Unknown;
        }
        self.model.clone_from(&self.trail.values);
        self.elimination.extend(&mut self.model);
        self.clauses.ticks += self.model.len() as u64 / 64;
        if self.options.techniques.target_phases {
            self.phases.record(&self.trail.lits);
        }
        Outcome::Satisfiable
    }

    pub(super) fn fail_on(&mut self, assumption: Lit) -> Outcome {
        let mut core = std::mem::take(&mut self.core);
        core.push(assumption);
        self.decisions_behind(&[assumption], &mut core);
        self.core = core;
        Outcome::Unsatisfiable
    }

    /// After a model, the decisions beyond the assumptions. With them, they allow no other model.
    pub fn free_decisions(&self) -> impl Iterator<Item = Lit> {
        self.trail.starts[self.demands.assumptions.len()..].iter().map(|&start| self.trail.lits[start as usize])
    }

    /// After a model that has all `lits`, some of them from which the rest follow under the assumptions.
    pub fn decisions_for(&mut self, lits: impl Iterator<Item = Lit>) -> Vec<Lit> {
        let level = self.demands.assumptions.len() as u32;
        let mut decisions = Vec::new();
        self.retreat(level, false);
        for lit in lits {
            let is_consistent = self.propagate_locally().is_ok();
            debug_assert!(is_consistent && !self.trail.is_false(lit), "a part of a model has no conflict");
            if self.trail.is_free(lit) {
                self.trail.open_level();
                self.trail.assign(lit, Reason::Decision);
                decisions.push(lit);
            }
        }
        self.retreat(level, false);
        decisions
    }
}
