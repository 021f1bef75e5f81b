//! One answer set, or an optimal one; or else the proof that there is none.

use super::best_model::{BestModel, objectives};
use super::{Context, is_satisfiable};
use crate::monitor::Stop;
use crate::program::{Model, Part};
use crate::rewrite::Worlds;
use sseq_solver::{Engine, Hint, Outcome};

/// A search is taken to be long after this many ticks, plus this many for each atom occurrence.
const PATIENCE: u64 = 30_000_000;
const PATIENCE_BY_SIZE: u64 = 100;

pub(super) enum AnswerSetOutcome {
    Found(Model),
    Refuted(Refutation),
}

/// What the proof that there is no answer set leaves for the search for a gap.
pub(super) struct Refutation {
    pub ticks: u64,
    pub has_counted: bool,
    /// By atom, for `Engine::follow`.
    pub hints: Vec<Hint>,
}

pub(super) struct AnswerSetSearch<'a> {
    part: &'a Part<'a>,
    context: &'a Context<'a>,
    engine: Engine,
    search: BestModel<'a>,
    outcome: Outcome,
}

impl<'a> AnswerSetSearch<'a> {
    /// Searches until it has its answer, or has turned out to be long.
    pub fn start(part: &'a Part, context: &'a Context, improved: &mut dyn FnMut(Model)) -> Self {
        let mut engine = context.steered_engine(part);
        let objectives = objectives(part, &Worlds::default(), &engine, context);
        engine.allow_elimination(objectives.iter().flatten().map(|&(lit, _)| lit));
        let mut search = BestModel::new(part, objectives, &engine);
        search.monitor = Some(context.monitor).filter(|_| part.is_whole());
        let mut started = AnswerSetSearch { part, context, engine, search, outcome: Outcome::Unknown };
        started.run(PATIENCE + PATIENCE_BY_SIZE * part.rules.size() as u64, improved);
        started
    }

    pub fn run(&mut self, ticks: u64, improved: &mut dyn FnMut(Model)) {
        let read = |engine: &Engine| Worlds::default().read(self.part, engine);
        self.outcome = self.search.run(&mut self.engine, ticks, read, improved);
    }

    /// Whether the search will go on, and has no model to show meanwhile.
    pub fn is_empty_handed(&self) -> bool {
        self.outcome == Outcome::Unknown && self.search.best.is_none() && !self.engine.is_interrupted()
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
        self.context.count(&self.engine);
        is_satisfiable(self.outcome)?;
        if let Some(model) = self.search.best.take() {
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
