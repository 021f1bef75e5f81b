//! The order in which one part gives things up: statements without beliefs first, then level after level.

use super::arena::{Arena, Item};
use super::level::{LevelSearch, Stage};
use super::{build_cost, minimize_level, optimize};
use crate::monitor::Stop;
use crate::program::{Model, Part};
use crate::reason::answer_set::Refutation;
use crate::reason::ranks::{Rank, Ranks};
use crate::reason::{Context, is_satisfiable};
use crate::rewrite::{Openness, Recipe, Soft};
use rustc_hash::FxHashMap;
use sseq_solver::{Budget, Lit, Outcome};

/// With more levels than this, all of them are first tried in one ordered search.
const MANY_LEVELS: usize = 8;
const STAGE_GROWTH: usize = 8;

/// The search in one part that is known to have no answer set.
pub(super) struct Search<'a> {
    pub part: &'a Part<'a>,
    pub ranks: &'a Ranks,
    pub context: &'a Context<'a>,
    pub refutation: Refutation,
}

impl<'a> Search<'a> {
    pub fn run(&self, improved: &mut dyn FnMut(Model)) -> Result<Model, Stop> {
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
