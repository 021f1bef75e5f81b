//! One split model of a program that has no answer set.
//!
//! If the program has a model without beliefs, any such model with a minimal set of violations is a split model. Most
//! programs do, so beliefs are allowed only once that has failed. Within the constraints, the statements with the
//! fewest instances are relaxed first: that is cheap, and it is usually the goal that the user wants to hear about.

mod arena;
mod level;
mod search;

pub(super) use arena::Arena;
pub use level::Ways;

use super::Context;
use super::answer_set::{self, Refutation};
use super::ranks::Ranks;
use crate::monitor::{Phase, Stop};
use crate::program::{Model, Part, Program};
use crate::rewrite::{Openness, Recipe, Soft};
use arena::Step;
use level::{Best, LevelSearch, Stage};
use search::Search;
use sseq_solver::Outcome;

/// Parts with fewer atom occurrences are solved together, since an engine of their own would cost more than they do.
const SMALLEST_PART: usize = 2000;

pub(super) fn find(
    program: &Program,
    refutation: Refutation,
    ranks: &Ranks,
    context: &Context,
    improved: &mut dyn FnMut(Model),
) -> Result<Model, Stop> {
    context.monitor.enter(Phase::Shrinking);
    let parts = Part::split(program, if context.settings.techniques.hurried { 4 } else { SMALLEST_PART }, false);
    let hints_for =
        |part: &Part| part.rules.atoms().map(|atom| refutation.hints[part.global(atom).index()]).collect::<Vec<_>>();
    // Until its turn comes, a part has a rough model, so that there is a whole one to show if the run is stopped.
    let rough = |(at, part): (usize, &Part)| {
        (at > 0 && parts.len() > 2).then(|| rough_model(part, &hints_for(part), 0, context)).flatten()
    };
    let mut models: Vec<Option<Model>> = parts.iter().enumerate().map(rough).collect();
    for (at, part) in parts.iter().enumerate() {
        let is_culprit = at + 1 == parts.len()
            && models[..at].iter().flatten().all(|model| model.believed.is_empty() && model.violated.is_empty());
        // Joining costs as much as the whole program, so the small parts of a large one pass nothing on.
        let is_reported = part.rules.size() * 100 >= program.rules.size();
        let mut report = |model: Model| {
            models[at] = Some(model);
            if is_reported && models.iter().all(Option::is_some) {
                improved(Part::combine(program, parts.iter().zip(models.iter().flatten())));
            }
        };
        let answer_set = match is_culprit {
            true => Err(Refutation { ticks: refutation.ticks, hints: hints_for(part) }),
            false => answer_set::find_in(part, context, &mut report)?,
        };
        models[at] =
            Some(answer_set.or_else(|refutation| Search { part, ranks, context, refutation }.run(&mut report))?);
    }
    Ok(Part::combine(program, parts.iter().zip(models.iter().flatten())))
}

/// Some model, with a gap that is as small as `ticks` allow.
pub(super) fn rough_model(part: &Part, hints: &[(bool, f32)], ticks: u64, context: &Context) -> Option<Model> {
    let (openness, constraints) = (Openness::by_components(part, true), part.constraints().collect::<Vec<_>>());
    let mut arena = Arena::new(
        part,
        Recipe { openness: &openness, soft: Soft::AtLeast(&constraints), closes_there: true },
        hints,
        context,
    );
    let last_tick = arena.engine.ticks() + ticks;
    let (mut outcome, mut best) = (arena.find_any(ticks + build_cost(part, 0)), None);
    while outcome == Outcome::Satisfiable {
        best = Some(arena.model());
        outcome = last_tick
            .checked_sub(arena.engine.ticks())
            .map_or(Outcome::Unknown, |left| arena.find_below(&arena.gap(), &[Step::Subset], left).1);
    }
    best
}

/// Roughly the ticks that it takes to build an arena with `soft` constraints.
fn build_cost(part: &Part, soft: usize) -> u64 {
    2 * (part.rules.size() + 8 * soft) as u64
}

/// A minimal gap on the one level of `arena`, which has at least `least` items.
pub(super) fn minimize_level<'a>(
    arena: Arena<'a>,
    least: usize,
    best: Option<(Vec<usize>, Model)>,
    turn: u64,
    context: &'a Context<'a>,
    improved: &mut dyn FnMut(Model),
) -> Result<Option<(Arena<'a>, Model)>, Stop> {
    let stage = Stage { arena: Some(arena), build: Box::new(|| unreachable!("the arena is built")), cost: 0, least };
    let best = best.map(|(gap, model)| Best { stage: 0, gap, model });
    let turn = if context.settings.techniques.hurried { 1 } else { turn };
    let mut search = LevelSearch {
        stages: vec![stage],
        context,
        improved,
        best,
        minimal: None,
        turn,
        spent: 0,
        last_tick: u64::MAX,
    };
    search.run()?;
    Ok(search.stages[0].arena.take().zip(search.minimal).map(|(mut arena, minimal)| {
        arena.commit(&minimal.gap);
        (arena, minimal.model)
    }))
}

/// The best model with the gap of `model`, for the user's weak constraints.
pub(super) fn optimize(
    part: &Part,
    model: Model,
    recipe: Recipe,
    context: &Context,
    improved: &mut dyn FnMut(Model),
) -> Result<Model, Stop> {
    if !context.settings.optimize || part.weak.iter().all(Vec::is_empty) {
        return Ok(model);
    }
    let (rules, worlds) = Recipe { soft: Soft::AtLeast(&model.violated), ..recipe }.apply(part);
    let mut engine = context.engine(&rules);
    for &(atom, belief) in worlds.beliefs.iter().flatten() {
        engine.add_clause(&[engine.lit(belief.positive()).when(model.believed.binary_search(&atom).is_ok())]);
    }
    part.rules.atoms().for_each(|atom| engine.advise(engine.lit(atom.positive()).when(model.is_true(atom))));
    Ok(answer_set::best_model(part, &worlds, &mut engine, context, improved, |_| None)?.unwrap_or(model))
}
