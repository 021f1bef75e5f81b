//! A minimal gap on one level. After a first model, three searches alternate on one engine, in ever longer rounds.
//!
//! - *Correction* asks for a strict subset of the best gap. If there is none, that gap is a minimal correction set.
//! - *Single* asks for a gap of one item, which needs no such proof.
//! - *Fewer* minimises the count, by cores and by better models. It leaves a gap whose proof is hard for a shorter one.

use super::findings::Gaps;
use super::guards::Guards;
use super::pace::{Effort, Round};
use super::relaxed::{Item, Relaxed};
use crate::monitor::Stop;
use crate::program::Model;
use sseq_solver::{Budget, Engine, Expectation, Lit, Optimizer, Outcome, Strategy};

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
    guards: Guards,
    optimizer: Optimizer,
    /// Whether it is still open if some gap has just one group of items.
    may_have_single: bool,
    /// No search goes on beyond this tick of the engine.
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
            guards: Guards::new(findings.weighted_lits().map(|(lit, _)| lit).collect()),
            optimizer: Optimizer::new(vec![findings.weighted_lits().collect()], Strategy::Models),
            findings,
            may_have_single: true,
            last_tick: u64::MAX,
        }
    }

    pub fn minimize(mut self, effort: Effort) -> Result<LevelOutcome, Stop> {
        let start = self.ticks();
        self.last_tick = start.saturating_add(effort.limit);
        let mut round = Round::first(effort);
        while !self.findings.is_settled() && self.ticks() < self.last_tick {
            if self.relaxed.engine.is_interrupted() {
                return Err(Stop::Interrupted);
            }
            self.find_first(round.first_model());
            self.find_single(round.single(self.findings.upper_bound()));
            if !effort.fewest {
                self.correct(round.correction(), effort.counts);
                if self.findings.minimal.is_some() {
                    self.last_tick = self.last_tick.min(self.ticks() + effort.polish(self.ticks() - start));
                }
            }
            self.find_fewer(round.fewer(), round.affords_cores());
            round.grow();
        }
        Ok(self.end(effort.fewest))
    }

    fn ticks(&self) -> u64 {
        self.relaxed.engine.ticks()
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

    fn find_single(&mut self, ticks: u64) {
        let has_single = self.findings.best.as_ref().is_some_and(|best| best.gap.len() <= 1);
        if self.may_have_single && !has_single && !self.findings.is_settled() {
            let guard = self.guards.at_most_one(&mut self.relaxed.engine);
            let outcome = self.solve(&[guard], ticks);
            self.may_have_single = outcome == Outcome::Unknown;
            if outcome == Outcome::Unsatisfiable {
                self.findings.raise_lower_bound(2);
            }
        }
    }

    /// With `one_by_one`, each question names the item to give back. Counting needs that, since it sees an at-most-one
    /// group only while its constraint is sure to hold.
    fn correct(&mut self, ticks: u64, one_by_one: bool) {
        let last_tick = self.ticks().saturating_add(self.within_limit(ticks));
        self.relaxed.engine.expect(Expectation::Proof);
        while let Some(gap) = self.findings.unproven() {
            let guard = self.guards.strict_subset(gap, &mut self.relaxed.engine);
            let named = if one_by_one { self.guards.doubtful(gap) } else { None };
            let assumptions: Vec<Lit> = [guard].into_iter().chain(named.map(|lit| !lit)).collect();
            match (self.solve(&assumptions, last_tick.saturating_sub(self.ticks())), named) {
                (Outcome::Unknown, _) => break,
                (Outcome::Satisfiable, _) => {}
                (Outcome::Unsatisfiable, Some(lit)) => self.guards.confirm(lit, &mut self.relaxed.engine),
                (Outcome::Unsatisfiable, None) => self.findings.minimal = self.findings.best.clone(),
            }
            if self.ticks() >= last_tick {
                break;
            }
        }
        self.relaxed.engine.expect(Expectation::Nothing);
    }

    fn find_fewer(&mut self, ticks: u64, affords_cores: bool) {
        let ticks = self.within_limit(ticks);
        if ticks == 0 || self.findings.is_settled() {
            return;
        }
        // Below a gap of two, better models are what the search for a single item asks for.
        let wants_models = self.findings.best.is_some() && (self.findings.upper_bound() > 2 || !self.may_have_single);
        self.optimizer.strategy = match (affords_cores, wants_models) {
            (true, true) => Strategy::Both,
            (true, false) => Strategy::Cores,
            (false, true) => Strategy::Models,
            (false, false) => return,
        };
        self.optimizer.know(&[self.findings.upper_bound() as i64]);
        let Relaxed { engine, reader, .. } = &mut *self.relaxed;
        self.optimizer.run(engine, ticks, &mut |engine: &Engine| self.findings.offer(reader.model(engine)));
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
        self.guards.commit(&chosen.gap, &mut self.relaxed.engine);
        LevelOutcome::Minimal(chosen.model)
    }
}
