//! Smaller misses within the gap of a split model, for a little work.

use super::engine::MissEngine;
use crate::program::{Island, Model, Program};
use crate::reason::Context;
use crate::rewrite::Openness;
use crate::search::Optimization;
use sseq_solver::Progress;

/// The gap of `model` is minimal, so every model that violates nothing else has just that gap. `spent` is the work so far.
pub fn lessen_misses(program: &Program, model: Model, spent: u64, context: &Context) -> Model {
    let has_costs = !program.weak.is_empty() && context.settings.optimization != Optimization::Ignore;
    if has_costs || !model.believed.is_empty() || program.violations(&model).iter().all(|one| one.miss <= 1) {
        return model;
    }
    lessened(program, &model, spent, context).unwrap_or(model)
}

fn lessened(program: &Program, model: &Model, spent: u64, context: &Context) -> Option<Model> {
    let island = Island::whole(program);
    let tuning = context.settings.tuning();
    let mut engine = MissEngine::new(&island, &model.violated, &Openness::default(), context).ok()?;
    let all: Vec<(usize, i64)> = (0..engine.misses.len()).map(|instance| (instance, 1)).collect();
    let objectives = engine.total_and_largest(&all).ok()?;
    let mut optimizer = engine.optimizer(objectives);
    optimizer.know_first_bound(all.len() as i64);
    engine.start_at(model);
    let last_tick = engine.engine.ticks() + tuning.lessening_ticks + spent / tuning.lessening_divisor;
    let mut best = None;
    loop {
        match engine.step(&mut optimizer, last_tick) {
            Progress::Improved => best = Some(engine.model()),
            Progress::Bounded => {}
            Progress::Optimal | Progress::NoModel | Progress::Paused => break,
        }
    }
    let total = |model: &Model| program.violations(model).iter().map(|one| i128::from(one.miss)).sum::<i128>();
    best.filter(|best| total(best) <= total(model))
}
