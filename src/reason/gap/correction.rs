//! The search for a strict subset of the best gap. If there is none, that gap is a minimal correction set.
//!
//! A long search moves to a copy of the engine, in which the constraints outside the gap hold for good. Under a selector
//! they only hold for now, which hides them from probing, elimination and the cleaning of clauses.

use super::effort::Effort;
use super::findings::Gaps;
use super::relaxed::Relaxed;
use super::subset::SubsetQuestion;
use sseq_solver::{Budget, Engine, Expectation, Lit, Outcome};

pub(super) struct Correction {
    question: SubsetQuestion,
    /// It is asked in the place of the level's engine, and has no models but those of `question`.
    copy: Option<Engine>,
    /// The work of all turns, and the part of it that copies have done.
    ticks: u64,
    ticks_of_copies: u64,
}

impl Correction {
    /// A gap is a sorted list of places among `lits`.
    pub fn new(lits: Vec<Lit>) -> Self {
        Correction { question: SubsetQuestion::new(lits), copy: None, ticks: 0, ticks_of_copies: 0 }
    }

    /// The work that the level's engine has not counted.
    pub fn ticks_of_copies(&self) -> u64 {
        self.ticks_of_copies
    }

    pub fn take_turn(&mut self, relaxed: &mut Relaxed, findings: &mut Gaps, ticks: u64, effort: &Effort) {
        let last_tick = self.ticks.saturating_add(ticks);
        let copy_at = if relaxed.engine.has_guests() { u64::MAX } else { effort.ticks_before_copy };
        let longest = findings.upper_bound();
        while let Some(gap) = findings.unproven() {
            if !self.question.narrows_to(gap) {
                self.drop_copy(relaxed);
            }
            let selector = self.question.selector(gap, self.copy.as_mut().unwrap_or(&mut relaxed.engine));
            if self.copy.is_none() && self.ticks >= copy_at {
                self.copy = Some(commit_copy(&mut relaxed.engine, selector));
            }
            // Counting sees an at-most-one group only while its constraint is sure to hold, so it needs each question
            // to name the item to give back.
            let named = if effort.counts { self.question.doubtful(gap) } else { None };
            let (assumed, pause) =
                if self.copy.is_some() { (None, last_tick) } else { (Some(selector), last_tick.min(copy_at)) };
            let assumptions: Vec<Lit> = assumed.into_iter().chain(named.map(|lit| !lit)).collect();
            let outcome = self.solve(&mut relaxed.engine, &assumptions, pause);
            let engine = self.copy.as_mut().unwrap_or(&mut relaxed.engine);
            match (outcome, named) {
                (Outcome::Unknown, _) => {}
                (Outcome::Satisfiable, _) => findings.offer(relaxed.reader.model(engine)),
                (Outcome::Unsatisfiable, Some(lit)) => self.question.confirm(lit, engine),
                (Outcome::Unsatisfiable, None) => findings.minimal = findings.best.clone(),
            }
            if self.ticks >= last_tick || engine.is_interrupted() {
                break;
            }
        }
        if let Some(best) = findings.best.as_ref().filter(|best| self.copy.is_some() && best.size < longest) {
            relaxed.start_at(&best.model);
        }
        if findings.unproven().is_none() {
            self.drop_copy(relaxed);
        }
    }

    fn solve(&mut self, original: &mut Engine, assumptions: &[Lit], last_tick: u64) -> Outcome {
        let engine = self.copy.as_mut().unwrap_or(original);
        let start = engine.ticks();
        engine.expect(Expectation::Proof);
        let outcome = engine.solve(assumptions, Budget::ticks(last_tick.saturating_sub(self.ticks)));
        engine.expect(Expectation::Nothing);
        let spent = engine.ticks() - start;
        self.ticks += spent;
        self.ticks_of_copies += if self.copy.is_some() { spent } else { 0 };
        outcome
    }

    pub fn drop_copy(&mut self, relaxed: &Relaxed) {
        if let Some(copy) = self.copy.take() {
            relaxed.count(&copy);
            self.question.forget();
        }
    }

    /// Forbids all outside `gap` for good.
    pub fn commit(self, gap: &[usize], engine: &mut Engine) {
        debug_assert!(self.copy.is_none());
        self.question.commit(gap, engine);
    }
}

/// A copy in which `selector` is true for good. The original has no more use for it.
fn commit_copy(engine: &mut Engine, selector: Lit) -> Engine {
    let mut copy = engine.branch();
    copy.add_clause(&[selector]);
    engine.add_clause(&[!selector]);
    copy
}
