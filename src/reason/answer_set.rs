//! One answer set, or an optimal one; and the user's weak constraints for a gap that is already fixed.

use super::{Context, Semantics, gap, is_satisfiable};
use crate::monitor::Stop;
use crate::program::{Model, Part, Program};
use crate::rewrite::Worlds;
use sseq_solver::{Budget, Engine, Objective, Optimizer, Outcome, Strategy};

/// A proof is taken to be long after this many ticks, plus this many for each atom occurrence.
const PATIENCE: (u64, u64) = (30_000_000, 300);

/// What the proof that there is no answer set leaves for the search for a gap.
pub(super) struct Refutation {
    pub ticks: u64,
    /// By atom, for `Engine::follow`.
    pub hints: Vec<(bool, f32)>,
}

/// The user's weak constraints over *there*. A negative weight moves to the complement, which keeps the order of models.
pub(super) fn objectives(part: &Part, worlds: &Worlds, engine: &Engine, context: &Context) -> Vec<Objective> {
    let term = |&(literal, weight): &(_, i64)| (engine.lit(worlds.there(literal)).when(weight >= 0), weight.abs());
    let levels = part.weak.iter().filter(|level| context.settings.optimize && !level.is_empty());
    levels.map(|level| level.iter().map(term).collect()).collect()
}

/// The best model of `engine` for the user's weak constraints. `stalled` is called once if the first is long in coming.
pub(super) fn best_model(
    part: &Part,
    worlds: &Worlds,
    engine: &mut Engine,
    context: &Context,
    improved: &mut dyn FnMut(Model),
    stalled: impl FnOnce(&Engine) -> Option<Model>,
) -> Result<Option<Model>, Stop> {
    let objectives = objectives(part, worlds, engine, context);
    engine.allow_elimination(objectives.iter().flatten().map(|term| term.0));
    let (is_optimizing, mut best) = (!objectives.is_empty(), None);
    let mut optimizer = Optimizer::new(objectives, Strategy::Both);
    let mut run = |engine: &mut Engine, budget: Budget, improved: &mut dyn FnMut(Model)| {
        let outcome = optimizer.run(engine, budget.ticks, &mut |engine| {
            let model = best.insert(worlds.read(part, engine));
            if is_optimizing {
                improved(model.clone());
            }
        });
        (outcome, best.is_some())
    };
    let (mut outcome, has_model) =
        run(engine, Budget::ticks(PATIENCE.0 + PATIENCE.1 * part.rules.size() as u64), improved);
    if outcome == Outcome::Unknown {
        if let Some(rough) = (!has_model).then(|| stalled(engine)).flatten() {
            improved(rough);
        }
        outcome = run(engine, Budget::UNLIMITED, improved).0;
    }
    context.count(engine);
    Ok(is_satisfiable(outcome)?.then_some(best).flatten())
}

pub(super) fn find_in(
    part: &Part,
    context: &Context,
    improved: &mut dyn FnMut(Model),
) -> Result<Result<Model, Refutation>, Stop> {
    let mut engine = context.engine(&part.rules);
    let may_have_gap = context.settings.semantics != Semantics::Stable && !context.settings.hard_constraints;
    // Should the run be stopped during a long proof, a model with some gap is better than none.
    let stalled = |engine: &Engine| {
        may_have_gap.then(|| gap::rough_model(part, &engine.hints(), engine.ticks() / 16, context)).flatten()
    };
    let found = best_model(part, &Worlds::default(), &mut engine, context, improved, stalled)?;
    Ok(found.ok_or_else(|| Refutation {
        ticks: engine.ticks(),
        hints: if may_have_gap { engine.hints() } else { Vec::new() },
    }))
}

pub(super) fn find(
    program: &Program,
    context: &Context,
    improved: &mut dyn FnMut(Model),
) -> Result<Result<Model, Refutation>, Stop> {
    find_in(&Part::whole(program), context, improved)
}
