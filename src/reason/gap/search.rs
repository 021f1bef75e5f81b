//! The order in which one island gives things up: stages of constraints without beliefs first, then level after level.

use super::effort::Effort;
use super::level::{Level, LevelOutcome};
use super::relaxed::{Item, ItemKind, Relaxed};
use super::rough::rough_models;
use super::stages::Stages;
use crate::monitor::Stop;
use crate::program::{Island, Model};
use crate::reason::answer_set::Refutation;
use crate::reason::ranks::{Rank, Ranks};
use crate::reason::{Context, note_blocking_instances};
use crate::rewrite::{Openness, Recipe, Soft};
use crate::source::Diagnostic;
use sseq_solver::{Budget, Lit, Outcome};

/// The search in one island that is known to have no answer set.
pub(super) struct GapSearch<'a> {
    pub island: &'a Island<'a>,
    pub ranks: &'a Ranks,
    pub context: &'a Context<'a>,
    pub refutation: Refutation,
}

/// What a descent over the levels of one engine starts from.
struct Start {
    known: Option<Model>,
    /// Whether every model is known to have a belief.
    needs_belief: bool,
    effort: Effort,
}

impl<'a> GapSearch<'a> {
    pub fn run(&self, improved: &mut dyn FnMut(Model)) -> Result<Option<Model>, Stop> {
        let shortcut = self.context.settings.shortcut;
        if shortcut && let Some(model) = self.without_beliefs(improved)? {
            return Ok(Some(model));
        }
        // Whether a belief is needed shows only once every constraint can be given up.
        if self.island.has_implicit_constraints() || self.island.program.has_bounded_sums {
            note_blocking_instances(self.island, &Vec::from_iter(self.island.constraints()), self.context)?;
            return Ok(None);
        }
        // The shortcut's test does not see the constraints inside a conditional head, so it gets a second chance.
        for takes_shortcut in [shortcut, false] {
            if let Some(model) = self.with_beliefs(&Openness::by_components(self.island, takes_shortcut), improved)? {
                return Ok(Some(model));
            }
        }
        Err(Diagnostic::error("this program has no split model, though every program should").into())
    }

    fn relax(&self, openness: &Openness, soft: &[u32]) -> Relaxed<'a> {
        let recipe = Recipe { openness, soft: Soft::AtLeast(soft), closes_there: true };
        let mut relaxed = Relaxed::new(self.island, recipe, self.context);
        relaxed.engine.take_hints(&self.refutation.hints);
        if self.refutation.has_counted {
            relaxed.engine.expect_counts();
        }
        relaxed.prefer_small_gaps();
        relaxed
    }

    fn effort(&self) -> Effort {
        Effort::unlimited(self.island, &self.refutation, self.context.settings)
    }

    /// A minimal set of violations, if there is a model without beliefs.
    fn without_beliefs(&self, improved: &mut dyn FnMut(Model)) -> Result<Option<Model>, Stop> {
        let stages = Stages::new(self.island, self.ranks, self.context.settings.tuning());
        let fewest = self.context.settings.fewest;
        let mut stage = 0;
        let mut known = None;
        while stage < stages.len() {
            let is_last = stage + 1 == stages.len();
            let mut effort = self.effort();
            if !is_last {
                effort = effort.before_stage(self.island, stages.size(stage + 1), self.context.settings);
            }
            let mut relaxed = self.relax(&Openness::default(), &stages.constraints(stage));
            let ending =
                self.descend(&mut relaxed, Start { known: known.take(), needs_belief: false, effort }, improved)?;
            stage += 1;
            match ending {
                // Only the last stage can show that no gap is shorter, unless this one has a single item.
                LevelOutcome::Minimal(model)
                    if fewest && !is_last && (model.violated.len() > 1 || !self.ranks.is_flat()) =>
                {
                    stage = stages.len() - 1;
                    known = Some(model);
                }
                LevelOutcome::OutOfBudget(Some(best)) if fewest && !is_last => {
                    stage = stages.len() - 1;
                    known = Some(best);
                }
                LevelOutcome::Minimal(model) => return relaxed.best_with_gap(model, improved).map(Some),
                LevelOutcome::OutOfBudget(None) if stage == 1 => {
                    rough_models(self.island, &self.refutation.hints, self.refutation.ticks, self.context, improved);
                }
                LevelOutcome::OutOfBudget(best) => known = best,
                LevelOutcome::NoModel => {}
            }
        }
        Ok(None)
    }

    fn with_beliefs(&self, openness: &Openness, improved: &mut dyn FnMut(Model)) -> Result<Option<Model>, Stop> {
        let settings = self.context.settings;
        let constraints = self.island.constraints().collect::<Vec<_>>();
        let needs_belief = settings.shortcut || constraints.is_empty();
        let start = Start { known: None, needs_belief, effort: self.effort() };
        let mut relaxed = self.relax(openness, &constraints);
        match self.descend(&mut relaxed, start, improved)? {
            LevelOutcome::Minimal(model) => relaxed.best_with_gap(model, improved).map(Some),
            LevelOutcome::NoModel | LevelOutcome::OutOfBudget(_) => Ok(None),
        }
    }

    /// The beliefs by component, then the violations by rank.
    fn levels(&self, relaxed: &Relaxed) -> Vec<Vec<Item>> {
        let rank_of = |item: &Item| match item.kind {
            ItemKind::Violation(index) => Some(self.ranks.of(self.island.origin(index as usize).statement)),
            ItemKind::Belief(_) => None,
        };
        let of_rank =
            |rank| relaxed.reader.violations.iter().copied().filter(|item| rank_of(item) == Some(rank)).collect();
        let ranked: [Vec<Item>; 3] = [Rank::Kept, Rank::Ordinary, Rank::Relaxed].map(of_rank);
        relaxed.beliefs.iter().cloned().chain(ranked.into_iter().filter(|level| !level.is_empty())).collect()
    }

    /// Minimises level after level on one engine.
    fn descend(
        &self,
        relaxed: &mut Relaxed,
        start: Start,
        improved: &mut dyn FnMut(Model),
    ) -> Result<LevelOutcome, Stop> {
        let Start { mut known, needs_belief, effort } = start;
        let levels = self.levels(relaxed);
        let last_belief = relaxed.beliefs.len().checked_sub(1).filter(|_| needs_belief);
        let mut has_gap = false;
        let mut ordered = OrderedSearch { due: 0, ticks: effort.first_round.saturating_mul(2) };
        for (at, items) in levels.iter().enumerate() {
            if levels.len() - at > self.context.settings.tuning().many_levels
                && !effort.fewest
                && ordered.finishes(relaxed, &levels[at..])
            {
                return Ok(LevelOutcome::Minimal(relaxed.model()));
            }
            if known.as_ref().is_some_and(|model| !items.iter().any(|item| item.is_in(model))) {
                items.iter().for_each(|item| relaxed.engine.add_clause(&[!item.lit]));
                continue;
            }
            let is_needed = !has_gap && (Some(at) == last_belief || at + 1 == levels.len());
            match Level::new(relaxed, items, is_needed, known.take(), improved).minimize(effort)? {
                LevelOutcome::Minimal(model) => {
                    has_gap |= items.iter().any(|item| item.is_in(&model));
                    known = Some(model);
                }
                ending => return Ok(ending),
            }
        }
        Ok(known.map_or(LevelOutcome::NoModel, LevelOutcome::Minimal))
    }
}

/// Deciding all items false, level by level, solves any number of easy levels in one call. It is tried again whenever
/// the search of single levels has done as much work as it was given.
struct OrderedSearch {
    due: u64,
    ticks: u64,
}

impl OrderedSearch {
    fn finishes(&mut self, relaxed: &mut Relaxed, levels: &[Vec<Item>]) -> bool {
        if relaxed.engine.ticks() < self.due {
            // The level that follows copies models, which the engine does not count as work.
            self.due = self.due.saturating_sub(relaxed.engine.variables() as u64 / 16);
            return false;
        }
        let preferences: Vec<Lit> = levels.iter().flatten().map(|item| !item.lit).collect();
        self.ticks = self.ticks.saturating_mul(2);
        let outcome = relaxed.engine.solve_preferring(&[], &preferences, Budget::ticks(self.ticks));
        self.due = relaxed.engine.ticks().saturating_add(self.ticks);
        outcome == Outcome::Satisfiable
    }
}
