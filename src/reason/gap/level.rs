//! A minimal gap on one level. After a first model, two searches alternate on one engine, in ever longer rounds.
//!
//! - *Correction* asks for a strict subset of the best gap, until there is none.
//! - *Fewer* minimises the count, by cores and by better models. It leaves a gap whose proof is hard for a shorter one,
//!   and its cores lead to a first model where the plain search finds none.
//!
//! Where the gap must be minimal by count, two more get turns: the neighbourhoods of the best model, and `hitting` sets.

use super::correction::Correction;
use super::effort::Effort;
use super::findings::Gaps;
use super::hitting::{HittingSets, Trial};
use super::relaxed::{Item, Relaxed};
use super::shares::{Search, Shares};
use crate::monitor::Stop;
use crate::program::Model;
use crate::tuning::Tuning;
use sseq_solver::{Budget, Engine, Expectation, Lit, Optimizer, Outcome, Scheduler, Strategy};

pub enum LevelOutcome {
    /// The engine is left with just this gap on the level.
    Minimal(Model),
    NoModel,
    /// With the best model, if there was any.
    OutOfBudget(Option<Model>),
}

pub struct Level<'r, 'a> {
    relaxed: &'r mut Relaxed<'a>,
    findings: Gaps<'r>,
    correction: Correction,
    optimizer: Optimizer,
    hitting: Option<HittingSets>,
    /// No search goes on beyond this value of `ticks`.
    last_tick: u64,
}

impl<'r, 'a> Level<'r, 'a> {
    /// `is_needed` says that every model has some item of the level. `known` is a model to start from.
    pub fn new(
        relaxed: &'r mut Relaxed<'a>,
        items: &[Item],
        is_needed: bool,
        known: Option<Model>,
        improved: &'r mut dyn FnMut(Model),
    ) -> Self {
        let mut findings = Gaps::new(items, known, improved);
        findings.raise_lower_bound(is_needed.into());
        Level {
            relaxed,
            correction: Correction::new(findings.weighted_lits().map(|(lit, _)| lit).collect()),
            optimizer: Optimizer::new(vec![findings.weighted_lits().collect()], Strategy::Cores),
            hitting: None,
            findings,
            last_tick: u64::MAX,
        }
    }

    pub fn minimize(mut self, effort: Effort) -> Result<LevelOutcome, Stop> {
        let start = self.ticks();
        self.last_tick = start.saturating_add(effort.limit);
        let tuning = effort.tuning;
        let mut scheduler = Scheduler::new(effort.first_round as f64, tuning.gap_round_growth);
        let mut shares = Shares::new(&effort);
        if effort.fewest {
            self.optimizer = self.optimizer.with_choices(self.relaxed.choices(), &self.relaxed.engine);
        }
        let mut last_renewal = self.findings.upper_bound();
        while !self.findings.is_settled() && self.ticks() < self.last_tick {
            if self.relaxed.engine.is_interrupted() {
                self.correction.drop_copy(self.relaxed);
                return Err(Stop::Interrupted);
            }
            // Cores that have shown where the gap lies are the likelier way to a first model.
            let cores_lead = self.findings.best.is_none() && self.optimizer.lower_bounds()[0] > 0;
            let (search, ticks) =
                scheduler.current().unwrap_or_else(|| scheduler.begin_round(&shares.weights(cores_lead), u64::MAX));
            let longest = self.findings.upper_bound();
            let mut is_brisk = false;
            match search {
                Search::First => self.find_first(ticks),
                Search::Correction => {
                    self.correct(ticks, &effort);
                    if self.findings.minimal.is_some() && !effort.fewest {
                        self.last_tick = self.last_tick.min(self.ticks() + effort.polish(self.ticks() - start));
                    } else if effort.is_renewed && self.findings.upper_bound() < last_renewal {
                        self.last_tick = self.ticks().saturating_add(effort.renewal(self.findings.upper_bound()));
                    }
                    last_renewal = self.findings.upper_bound();
                }
                Search::Fewer => self.find_fewer(ticks),
                Search::Nearby => self.search_nearby(ticks),
                Search::Hitting => {
                    let ruled_out = self.try_hitting_sets(ticks, tuning);
                    is_brisk = ruled_out >= tuning.brisk_sets;
                    // Single items soon run out, and one that has a model spares the next stage.
                    if ruled_out > 0 && self.findings.lower_bound() == 1 {
                        self.last_tick = self.last_tick.max(self.ticks().saturating_add(effort.limit));
                    }
                }
            }
            shares.close_turn(search, is_brisk || self.findings.upper_bound() < longest);
            scheduler.pass();
        }
        self.correction.drop_copy(self.relaxed);
        Ok(self.end(effort.fewest))
    }

    fn ticks(&self) -> u64 {
        self.relaxed.engine.ticks() + self.correction.ticks_of_copies()
    }

    fn within_limit(&self, ticks: u64) -> u64 {
        ticks.min(self.last_tick.saturating_sub(self.ticks()))
    }

    fn solve(&mut self, assumptions: &[Lit], ticks: u64) -> Outcome {
        let budget = Budget::ticks(self.within_limit(ticks));
        let outcome = self.relaxed.engine.solve(assumptions, budget);
        if outcome == Outcome::Satisfiable {
            self.findings.offer(self.relaxed.model());
        }
        outcome
    }

    fn find_first(&mut self, ticks: u64) {
        if self.findings.best.is_none() && self.solve(&[], ticks) == Outcome::Unsatisfiable {
            self.findings.raise_lower_bound(self.findings.upper_bound());
        }
    }

    fn correct(&mut self, ticks: u64, effort: &Effort) {
        let ticks = self.within_limit(ticks);
        self.correction.take_turn(self.relaxed, &mut self.findings, ticks, effort);
    }

    fn search_nearby(&mut self, ticks: u64) {
        let last_tick = self.relaxed.engine.ticks().saturating_add(self.within_limit(ticks));
        let Some(best) = &self.findings.best else { return };
        self.relaxed.start_at(&best.model);
        if self.solve(&self.findings.kept_by_best(), ticks) != Outcome::Satisfiable {
            return;
        }
        self.optimizer.know(&[self.findings.upper_bound() as i64]);
        while !self.findings.is_settled() && self.optimizer.improve_nearby(&mut self.relaxed.engine, last_tick) {
            self.findings.offer(self.relaxed.model());
            self.optimizer.know(&[self.findings.upper_bound() as i64]);
        }
    }

    /// Returns how many sets it has ruled out.
    fn try_hitting_sets(&mut self, ticks: u64, tuning: &Tuning) -> u32 {
        let ticks = self.within_limit(ticks);
        let Level { relaxed, findings, .. } = self;
        let sets =
            self.hitting.get_or_insert_with(|| HittingSets::new(findings.weighted_lits(), relaxed.empty_engine()));
        let last_tick = (relaxed.engine.ticks() + sets.ticks()).saturating_add(ticks);
        let mut ruled_out = 0;
        relaxed.engine.expect(Expectation::Proof);
        while !findings.is_settled() && relaxed.engine.ticks() + sets.ticks() < last_tick {
            let budget = Budget::ticks(last_tick - relaxed.engine.ticks() - sets.ticks());
            match sets.try_next(findings.lower_bound(), &mut relaxed.engine, budget) {
                Trial::Model => findings.offer(relaxed.model()),
                Trial::Core => ruled_out += 1,
                Trial::NoSet => findings.raise_lower_bound(findings.lower_bound() + 1),
                Trial::OutOfBudget => break,
            }
        }
        relaxed.engine.expect(Expectation::Nothing);
        if ruled_out == 0 && !findings.is_settled() {
            sets.count(&relaxed.engine, ticks.saturating_mul(tuning.counting_turns));
        }
        ruled_out
    }

    fn find_fewer(&mut self, ticks: u64) {
        let ticks = self.within_limit(ticks);
        if ticks == 0 || self.findings.is_settled() {
            return;
        }
        let (lower, upper) = (self.findings.lower_bound(), self.findings.upper_bound());
        self.optimizer.strategy = match self.findings.best {
            None => Strategy::Cores,
            // Cores would first have to reach the lower bound again, only to ask the same question.
            Some(_) if lower > 0 && lower + 1 == upper => Strategy::Models,
            Some(_) => Strategy::Both,
        };
        self.optimizer.know(&[upper as i64]);
        let Relaxed { engine, reader, .. } = &mut *self.relaxed;
        self.optimizer
            .run(engine, reader.blueprint(), ticks, &mut |engine: &Engine| self.findings.offer(reader.model(engine)));
        self.findings.raise_lower_bound(self.optimizer.lower_bounds()[0] as usize);
    }

    fn end(self, fewest: bool) -> LevelOutcome {
        let is_settled = self.findings.is_settled();
        let chosen = match (self.findings.best, self.findings.minimal) {
            (None, _) if is_settled => return LevelOutcome::NoModel,
            (Some(best), _) if is_settled => best,
            (_, Some(minimal)) if !fewest => minimal,
            (best, _) => return LevelOutcome::OutOfBudget(best.map(|best| best.model)),
        };
        self.correction.commit(&chosen.gap, &mut self.relaxed.engine);
        LevelOutcome::Minimal(chosen.model)
    }
}
