//! One semi-equilibrium or semi-stable model, with every atom open and no levels: the paper's three baselines, and
//! for want of a choice among them, the same search as for a split model.

use super::gap::{Effort, Item, Level, LevelOutcome, Relaxed};
use super::{Context, is_satisfiable};
use crate::monitor::{Phase, Stop};
use crate::program::{Island, Model, Program};
use crate::rewrite::{Openness, Recipe, Soft};
use crate::search::{Algorithm, Semantics};
use sseq_solver::{Budget, Optimizer, Outcome, Strategy};

pub(super) fn find(
    program: &Program,
    open: fn(&Island) -> Openness,
    context: &Context,
    improved: &mut dyn FnMut(Model),
) -> Result<Option<Model>, Stop> {
    context.monitor.enter(Phase::Shrinking);
    let island = &Island::whole(program);
    let soft: Vec<u32> = island.constraints().filter(|_| !context.settings.hard_constraints).collect();
    let closes_there = context.settings.semantics != Semantics::SemiStable;
    let recipe = Recipe { openness: &open(island), soft: Soft::AtLeast(&soft), closes_there };
    let mut relaxed = Relaxed::new(island, recipe, context);
    relaxed.prefer_small_gaps();
    let items = relaxed.items();
    let mut best = None;
    let mut take = |model: Model| improved(best.insert(model).clone());
    match context.settings.algorithm {
        Some(Algorithm::Minimize) => minimize(&mut relaxed, items, &mut take)?,
        Some(Algorithm::Split) => split(&mut relaxed, items, &mut take)?,
        Some(Algorithm::Weak) => {
            let mut optimizer = Optimizer::new(vec![items.iter().map(|item| (item.lit, 1)).collect()], Strategy::Cores);
            let Relaxed { engine, reader, .. } = &mut relaxed;
            is_satisfiable(optimizer.run(engine, None, u64::MAX, &mut |engine| take(reader.model(engine))))?;
        }
        None => {
            let effort = Effort::without_proof(island, context.settings);
            if let LevelOutcome::Minimal(model) =
                Level::new(&mut relaxed, &items, false, None, improved).minimize(effort)?
            {
                best = Some(model);
            }
        }
    }
    // The baselines use up the models of their engine.
    drop(relaxed);
    match best {
        Some(model) if context.settings.optimizes(program) => {
            Relaxed::new(island, recipe, context).best_with_gap(model, improved).map(Some)
        }
        _ => Ok(best),
    }
}

fn find_any(relaxed: &mut Relaxed, items: &[Item]) -> Outcome {
    items.iter().for_each(|item| relaxed.engine.bump(item.lit));
    relaxed.engine.solve(&[], Budget::UNLIMITED)
}

/// Takes the engine's model, forbids all of `items` outside its gap, and leaves the rest in `items`.
fn narrow_to_model(relaxed: &mut Relaxed, items: &mut Vec<Item>, take: &mut dyn FnMut(Model)) {
    let model = relaxed.model();
    for item in items.extract_if(.., |item| !item.is_in(&model)) {
        relaxed.engine.add_clause(&[!item.lit]);
    }
    take(model);
}

/// Asks for a model whose gap is a strict subset of the last one, until there is none.
fn minimize(relaxed: &mut Relaxed, mut items: Vec<Item>, take: &mut dyn FnMut(Model)) -> Result<(), Stop> {
    while is_satisfiable(find_any(relaxed, &items))? {
        narrow_to_model(relaxed, &mut items, take);
        relaxed.engine.add_clause(&items.iter().map(|item| !item.lit).collect::<Vec<_>>());
    }
    Ok(())
}

/// Forbids all outside the gap, and tries to drop one item of it. If no model is left, the item stays for good.
fn split(relaxed: &mut Relaxed, mut items: Vec<Item>, take: &mut dyn FnMut(Model)) -> Result<(), Stop> {
    if !is_satisfiable(find_any(relaxed, &items))? {
        return Ok(());
    }
    narrow_to_model(relaxed, &mut items, take);
    while let Some(item) = items.pop() {
        let can_be_dropped = is_satisfiable(relaxed.engine.solve(&[!item.lit], Budget::UNLIMITED))?;
        relaxed.engine.add_clause(&[item.lit.when(!can_be_dropped)]);
        if can_be_dropped {
            narrow_to_model(relaxed, &mut items, take);
        }
    }
    Ok(())
}
