//! One split model of a program that has no answer set.
//!
//! If the program has a model without beliefs, any such model with a minimal set of violations is a split model. Most
//! programs do, so beliefs are allowed only once that has failed. Within the constraints, the statements with the
//! fewest instances are relaxed first: that is cheap, and it is usually the goal that the user wants to hear about.

mod arena;
mod level;

pub(super) use arena::Arena;
pub use level::Ways;

use super::answer_set::{self, Refutation};
use super::ranks::{Rank, Ranks};
use super::{Context, is_satisfiable};
use crate::monitor::{Phase, Stop};
use crate::program::{Model, Part, Program};
use crate::rewrite::{Openness, Recipe, Soft};
use arena::{Item, Step};
use level::{Best, LevelSearch, Stage};
use rustc_hash::FxHashMap;
use sseq_solver::{Budget, Lit, Outcome};

/// Parts with fewer atom occurrences are solved together, since an engine of their own would cost more than they do.
const SMALLEST_PART: usize = 2000;
/// With more levels than this, all of them are first tried in one ordered search.
const MANY_LEVELS: usize = 8;
const STAGE_GROWTH: usize = 8;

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

/// The search in one part that is known to have no answer set.
struct Search<'a> {
    part: &'a Part<'a>,
    ranks: &'a Ranks,
    context: &'a Context<'a>,
    refutation: Refutation,
}

impl<'a> Search<'a> {
    fn run(&self, improved: &mut dyn FnMut(Model)) -> Result<Model, Stop> {
        let constraints: Vec<u32> = self.part.constraints().collect();
        let (mut openness, mut found) = (Openness::default(), None);
        let tries_without_beliefs = self.context.settings.shortcut && !constraints.is_empty();
        if tries_without_beliefs && self.ranks.is_flat() {
            found = self.relax_statements(&constraints, improved)?;
        } else if tries_without_beliefs {
            found = self.descend(&openness, &constraints, false, improved)?;
        }
        // The shortcut's test does not see the constraints inside a conditional head, so it gets a second chance.
        for shortcut in [self.context.settings.shortcut, false] {
            if found.is_none() {
                openness = Openness::by_components(self.part, shortcut);
                found =
                    self.descend(&openness, &constraints, tries_without_beliefs || constraints.is_empty(), improved)?;
            }
        }
        let model = found.ok_or_else(|| {
            crate::source::Diagnostic::error("this program has no split model, though every program should")
        })?;
        optimize(
            self.part,
            model,
            Recipe { openness: &openness, soft: Soft::AtLeast(&[]), closes_there: true },
            self.context,
            improved,
        )
    }

    fn first_turn(&self) -> u64 {
        if self.context.settings.techniques.hurried {
            return 1;
        }
        50_000 + self.refutation.ticks / 20 + build_cost(self.part, 0) / 2
    }

    fn arena(&self, openness: &Openness, soft: &[u32]) -> Arena<'a> {
        Arena::new(
            self.part,
            Recipe { openness, soft: Soft::AtLeast(soft), closes_there: true },
            &self.refutation.hints,
            self.context,
        )
    }

    /// A minimal set of violations without beliefs, if there is a model without beliefs.
    fn relax_statements(&self, constraints: &[u32], improved: &mut dyn FnMut(Model)) -> Result<Option<Model>, Stop> {
        let statement = |index: u32| self.part.origin(index as usize).statement;
        let mut counts: FxHashMap<u32, usize> = FxHashMap::default();
        constraints.iter().for_each(|&index| *counts.entry(statement(index)).or_default() += 1);
        let stage = |most: usize| {
            let soft: Vec<u32> =
                constraints.iter().copied().filter(|&index| counts[&statement(index)] <= most).collect();
            let cost = build_cost(self.part, soft.len());
            Stage { arena: None, build: Box::new(move || self.arena(&Openness::default(), &soft)), cost, least: 1 }
        };
        let stages = stage_limits(counts.values().copied().collect()).into_iter().map(stage).collect();
        let (context, turn) = (self.context, self.first_turn());
        let mut search = LevelSearch {
            stages,
            context,
            improved,
            best: None,
            minimal: None,
            turn,
            spent: self.refutation.ticks,
            last_tick: u64::MAX,
        };
        search.run()?;
        Ok(search.minimal.map(|minimal| minimal.model))
    }

    /// Minimises level after level on one engine. `needs_belief` if every model is known to have one.
    fn descend(
        &self,
        openness: &Openness,
        constraints: &[u32],
        needs_belief: bool,
        improved: &mut dyn FnMut(Model),
    ) -> Result<Option<Model>, Stop> {
        let mut arena = self.arena(openness, constraints);
        let mut levels = arena.belief_levels();
        let last_belief = levels.len().checked_sub(1).filter(|_| needs_belief);
        for rank in [Rank::Kept, Rank::Ordinary, Rank::Relaxed] {
            let has_rank = |item: &Item| {
                item.constraint.is_some_and(|index| self.ranks.of(self.part.origin(index as usize).statement) == rank)
            };
            levels.extend(
                Some(arena.violations().filter(has_rank).collect::<Vec<_>>()).filter(|level| !level.is_empty()),
            );
        }
        if !is_satisfiable(arena.find_any(u64::MAX))? {
            return Ok(None);
        }
        let (mut model, mut is_clean, mut ordered) =
            (arena.model(), true, OrderedSearch { due: 0, ticks: self.first_turn() });
        improved(model.clone());
        for at in 0..levels.len() {
            if levels.len() - at > MANY_LEVELS
                && !self.context.settings.fewest
                && ordered.finishes(&mut arena, &levels[at..])
            {
                return Ok(Some(arena.model()));
            }
            arena.items = std::mem::take(&mut levels[at]);
            let gap = arena.gap_in(&model, at);
            if gap.is_empty() {
                arena.commit(&gap);
                continue;
            }
            let least = usize::from(is_clean && (Some(at) == last_belief || at + 1 == levels.len()));
            let minimized =
                minimize_level(arena, least, Some((gap, model)), self.first_turn(), self.context, improved)?;
            let Some(minimized) = minimized else { return Ok(None) };
            (arena, model) = minimized;
            is_clean &= arena.gap_in(&model, at).is_empty();
        }
        Ok(Some(model))
    }
}

/// Deciding all items false, level by level, solves any number of easy levels in one call. It is tried again whenever
/// the other ways have done as much work as it was given.
struct OrderedSearch {
    due: u64,
    ticks: u64,
}

impl OrderedSearch {
    fn finishes(&mut self, arena: &mut Arena, levels: &[Vec<Item>]) -> bool {
        if arena.engine.ticks() < self.due {
            return false;
        }
        let preferences: Vec<Lit> = levels.iter().flatten().map(|item| !item.lit).collect();
        self.ticks = self.ticks.saturating_mul(4);
        let outcome = arena.engine.solve_preferring(&[], &preferences, Budget::ticks(self.ticks));
        self.due = arena.engine.ticks().saturating_add(self.ticks);
        outcome == Outcome::Satisfiable
    }
}

/// For each stage, the most instances that a relaxed statement has. Each stage is several times the one before.
fn stage_limits(mut counts: Vec<usize>) -> Vec<usize> {
    counts.sort_unstable();
    let (mut limits, mut total, mut stage_start) = (Vec::<usize>::new(), 0, 0);
    for equal in counts.chunk_by(|a, b| a == b) {
        total += equal[0] * equal.len();
        if total > STAGE_GROWTH * stage_start || limits.len() == 1 {
            stage_start = total;
        } else {
            limits.pop();
        }
        limits.push(equal[0]);
    }
    limits
}
