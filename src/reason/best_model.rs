//! The model of an engine that is best for the user's weak constraints. Without those, it is the first.

use super::Context;
use crate::monitor::Monitor;
use crate::program::{Model, Part};
use crate::rewrite::Worlds;
use sseq_solver::{Engine, Objective, Optimizer, Outcome, Progress, Strategy};

/// The user's weak constraints over *there*. A negative weight moves to the complement, which keeps the order of models.
pub(super) fn objectives(part: &Part, worlds: &Worlds, engine: &Engine, context: &Context) -> Vec<Objective> {
    let term = |&(literal, weight): &(_, i64)| (engine.lit(worlds.there(literal)).when(weight >= 0), weight.abs());
    let levels = part.weak.iter().filter(|level| context.settings.optimize && !level.is_empty());
    levels.map(|level| level.iter().map(term).collect()).collect()
}

pub(super) struct BestModel<'a> {
    part: &'a Part<'a>,
    optimizer: Optimizer,
    is_optimizing: bool,
    pub best: Option<Model>,
    /// Set where the bounds are those of the answer sets of the whole program.
    pub monitor: Option<&'a Monitor>,
}

impl<'a> BestModel<'a> {
    /// The engine must have kept the literals of `objectives` from elimination.
    pub fn new(part: &'a Part, objectives: Vec<Objective>, engine: &Engine) -> Self {
        let is_optimizing = !objectives.is_empty();
        let mut optimizer = Optimizer::new(objectives, Strategy::Both);
        if is_optimizing {
            let choices = part.program.choices(&part.rules, |atom| (part.global(atom), engine.lit(atom.positive())));
            optimizer = optimizer.with_choices(choices, engine);
        }
        BestModel { part, optimizer, is_optimizing, best: None, monitor: None }
    }

    /// Searches for some `ticks`, and can be called again. `read` makes a model of what the engine holds.
    pub fn run(
        &mut self,
        engine: &mut Engine,
        ticks: u64,
        read: impl Fn(&Engine) -> Model,
        improved: &mut dyn FnMut(Model),
    ) -> Outcome {
        let last_tick = engine.ticks().saturating_add(ticks);
        loop {
            match self.optimizer.step(engine, last_tick) {
                Progress::Improved => {
                    let model = self.best.insert(read(engine));
                    if self.is_optimizing {
                        improved(model.clone());
                    }
                }
                Progress::Bounded => {}
                Progress::Optimal => return Outcome::Satisfiable,
                Progress::NoModel => return Outcome::Unsatisfiable,
                Progress::Paused => return Outcome::Unknown,
            }
            self.publish_lower_bounds();
        }
    }

    fn publish_lower_bounds(&self) {
        let Some(monitor) = self.monitor.filter(|_| self.is_optimizing) else { return };
        let (mut proven, mut bounds) = (self.optimizer.lower_bounds().into_iter(), Vec::new());
        for level in &self.part.weak {
            let Some(bound) = (if level.is_empty() { Some(0) } else { proven.next() }) else { break };
            bounds.push(bound + level.iter().map(|&(_, weight)| weight.min(0)).sum::<i64>());
        }
        monitor.status().lower_bounds = bounds;
    }
}
