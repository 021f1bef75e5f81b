//! One answer set, or an optimal one; or else the proof that there is none.

use super::{Context, is_satisfiable};
use crate::monitor::Stop;
use crate::program::{Island, Model};
use crate::rewrite::Worlds;
use crate::search::{Advance, Costs, Event, ModelSearch};
use sseq_solver::{Blueprint, Engine, Hint, Outcome};

pub(super) enum AnswerSetOutcome {
    Found(Model),
    Refuted(Refutation),
}

/// What the proof that there is no answer set leaves for the search for a gap.
pub(super) struct Refutation {
    pub ticks: u64,
    pub has_counted: bool,
    /// By atom, for `Engine::take_hints`.
    pub hints: Vec<Hint>,
}

pub(super) struct AnswerSetSearch<'a> {
    island: &'a Island<'a>,
    context: &'a Context<'a>,
    engine: Engine,
    search: ModelSearch,
    is_optimizing: bool,
    best: Option<Model>,
    outcome: Outcome,
}

impl<'a> AnswerSetSearch<'a> {
    /// Searches until it has its answer, or has turned out to be long.
    pub fn start(island: &'a Island, context: &'a Context, improved: &mut dyn FnMut(Model)) -> Self {
        let mut engine = context.engines.for_answer_sets(island);
        let tuning = context.settings.tuning();
        let costs = Costs::new(island, context.settings, |literal| engine.lit(literal));
        engine.allow_elimination(costs.lits());
        let is_optimizing = !costs.is_empty();
        let search = ModelSearch::for_best(island, costs, &engine);
        let mut started =
            AnswerSetSearch { island, context, engine, search, is_optimizing, best: None, outcome: Outcome::Unknown };
        started.run(tuning.patience + tuning.patience_by_size * island.rules.size() as u64, improved);
        started
    }

    pub fn run(&mut self, ticks: u64, improved: &mut dyn FnMut(Model)) {
        let last_tick = self.engine.ticks().saturating_add(ticks);
        self.outcome = loop {
            match self.search.advance(&mut self.engine, Some(Blueprint::whole(&self.island.rules)), last_tick) {
                Advance::Model => {
                    let model = self.best.insert(Worlds::default().read(self.island, &self.engine));
                    if self.is_optimizing {
                        improved(model.clone());
                    }
                }
                Advance::Bounded => {}
                Advance::Paused => break Outcome::Unknown,
                Advance::Ended if self.best.is_some() => break Outcome::Satisfiable,
                Advance::Ended => break Outcome::Unsatisfiable,
            }
            if self.is_optimizing && self.island.is_whole() {
                self.context.tell(Event::Bounded(&self.search.conclusion().lower_bounds));
            }
        };
    }

    /// Whether the search will go on, and has no model to show meanwhile.
    pub fn is_empty_handed(&self) -> bool {
        self.outcome == Outcome::Unknown && self.best.is_none() && !self.engine.is_interrupted()
    }

    pub fn ticks(&self) -> u64 {
        self.engine.ticks()
    }

    pub fn hints(&self) -> Vec<Hint> {
        self.engine.hints()
    }

    pub fn finish(mut self, improved: &mut dyn FnMut(Model)) -> Result<AnswerSetOutcome, Stop> {
        if self.outcome == Outcome::Unknown {
            self.run(u64::MAX, improved);
        }
        self.context.engines.count(&self.engine);
        is_satisfiable(self.outcome)?;
        if let Some(model) = self.best.take() {
            return Ok(AnswerSetOutcome::Found(model));
        }
        let hints = if self.context.settings.may_have_any_gap() { self.hints() } else { Vec::new() };
        Ok(AnswerSetOutcome::Refuted(Refutation {
            ticks: self.engine.ticks(),
            has_counted: self.engine.count().is_some(),
            hints,
        }))
    }
}
