//! One semi-equilibrium or semi-stable model, with every atom open and no levels: the paper's three baselines, and
//! for want of a choice among them, the same turns as for a split model.

use super::gap::{self, Arena};
use super::{Algorithm, Context, Semantics, is_satisfiable};
use crate::monitor::{Phase, Stop};
use crate::program::{Model, Part, Program};
use crate::rewrite::{Openness, Recipe, Soft};
use sseq_solver::{Budget, Outcome, Strategy};

pub(super) fn find(
    program: &Program,
    open: fn(&Part) -> Openness,
    context: &Context,
    improved: &mut dyn FnMut(Model),
) -> Result<Option<Model>, Stop> {
    context.monitor.enter(Phase::Shrinking);
    let part = &Part::whole(program);
    let soft: Vec<u32> = part.constraints().filter(|_| !context.settings.hard_constraints).collect();
    let closes_there = context.settings.semantics != Semantics::SemiStable;
    let recipe = Recipe { openness: &open(part), soft: Soft::AtLeast(&soft), closes_there };
    let mut arena = Arena::new(part, recipe, &[], context);
    let mut best = None;
    let mut take = |model: Model| improved(best.insert(model).clone());
    match context.settings.algorithm {
        Some(Algorithm::Minimize) => minimize(&mut arena, &mut take)?,
        Some(Algorithm::Split) => split(&mut arena, &mut take)?,
        Some(Algorithm::Weak) => {
            _ = is_satisfiable(arena.find_fewest(Strategy::Cores, u64::MAX, |_, model| take(model())))?
        }
        None => {
            best = gap::minimize_level(arena, 0, None, program.rules.size() as u64 + 50_000, context, improved)?
                .map(|found| found.1)
        }
    }
    best.map(|model| gap::optimize(part, model, recipe, context, improved)).transpose()
}

/// Asks for a model whose gap is a strict subset of the last one, until there is none.
fn minimize(arena: &mut Arena, take: &mut dyn FnMut(Model)) -> Result<(), Stop> {
    while is_satisfiable(arena.find_any(u64::MAX))? {
        take(arena.model());
        let gap = arena.gap();
        arena.commit(&gap);
        arena.items = gap.iter().map(|&place| arena.items[place]).collect();
        arena.engine.add_clause(&arena.items.iter().map(|item| !item.lit).collect::<Vec<_>>());
    }
    Ok(())
}

/// Forbids all outside the gap, and tries to drop one item of it. If no model is left, the item stays for good.
fn split(arena: &mut Arena, take: &mut dyn FnMut(Model)) -> Result<(), Stop> {
    let mut outcome = arena.find_any(u64::MAX);
    if !is_satisfiable(outcome)? {
        return Ok(());
    }
    loop {
        if outcome == Outcome::Satisfiable {
            take(arena.model());
            let gap = arena.gap();
            arena.commit(&gap);
            arena.items = gap.iter().map(|&place| arena.items[place]).collect();
        }
        let Some(item) = arena.items.pop() else { return Ok(()) };
        outcome = arena.engine.solve(&[!item.lit], Budget::UNLIMITED);
        arena.engine.add_clause(&[item.lit.when(!is_satisfiable(outcome)?)]);
    }
}
