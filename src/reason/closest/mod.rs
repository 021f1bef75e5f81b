//! Closest plans: the models that miss their constraints by as little as possible, in the order of a `PlanOrder`.
//!
//! 1. A plan is sought in which only marked constraints are missed. While there is none, a second search, in which all
//!    but the hard ones may be, gets turns too. So a stopped run has a plan, and a slow proof holds nothing up.
//! 2. Beliefs are allowed only if that leaves no model. They are made fewest first, with no regard to any constraint.
//! 3. Each further option is a search of its own.

mod descent;
mod engine;
mod excess;
mod lessen;
mod options;
#[cfg(test)]
mod tests;

pub use lessen::lessen_misses;

use super::{Context, Rest, chained_model, is_satisfiable};
use crate::monitor::Stop;
use crate::program::{Firmness, Island, Model, PlanOrder, Program, Violation};
use crate::rewrite::{Belief, Openness, Recipe, Soft};
use crate::search::Event;
use descent::Descent;
use options::Options;
use sseq_solver::{Blueprint, Objective, Optimizer, Outcome, Strategy};
use std::cell::Cell;
use std::ops::ControlFlow;
use std::sync::Arc;

pub struct Planner<'a> {
    program: &'a Arc<Program>,
    order: &'a PlanOrder,
    context: &'a Context<'a>,
    island: Island<'a>,
    /// The indices of the soft constraints, and of all that are not hard, in order.
    marked: Vec<u32>,
    breakable: Vec<u32>,
    has_hard_constraints: bool,
    openness: Openness,
    /// By level of that.
    fewest_beliefs: Vec<i64>,
    has_plan: Cell<bool>,
}

impl<'a> Planner<'a> {
    pub fn new(program: &'a Arc<Program>, order: &'a PlanOrder, context: &'a Context<'a>) -> Self {
        let island = Island::whole(program);
        let mut marked = Vec::new();
        let mut breakable = Vec::new();
        let mut has_hard_constraints = false;
        for constraint in island.constraints() {
            let firmness = order.firmness(program, program.origins.get(constraint));
            marked.extend((firmness == Firmness::Soft).then_some(constraint));
            breakable.extend((firmness != Firmness::Hard).then_some(constraint));
            has_hard_constraints |= firmness == Firmness::Hard;
        }
        Planner {
            program,
            order,
            context,
            island,
            marked,
            breakable,
            has_hard_constraints,
            openness: Openness::default(),
            fewest_beliefs: Vec::new(),
            has_plan: Cell::new(false),
        }
    }

    /// None if every model violates a hard constraint, or if violating a lazy one could give a closer plan.
    pub fn closest(&mut self) -> Result<Option<Model>, Stop> {
        if !self.has_hard_constraints {
            self.context.tell(Event::SeeksAnyGap(self.program));
        }
        let mut found = self.best();
        if !self.program.lazy.is_empty() {
            found = found.map(|plan| plan.filter(|plan| self.may_keep_lazy(plan)));
        } else if matches!(found, Ok(None)) && self.allow_beliefs()? {
            found = self.best();
        }
        if matches!(found, Err(Stop::Interrupted)) && !self.has_plan.get() && self.context.settings.wants_parting_model
        {
            let is_allowed =
                |model: &Model| model.violated.iter().all(|index| self.breakable.binary_search(index).is_ok());
            chained_model(self.program).filter(is_allowed).inspect(|model| self.improved(model));
        }
        found
    }

    /// Passes the options after `first` to `deliver`, until that breaks.
    pub fn list_options(
        &self,
        first: &Model,
        deliver: &mut dyn FnMut(&Model) -> ControlFlow<()>,
    ) -> Result<Rest, Stop> {
        let mut options = Options::after(first, self);
        while let Some(option) = options.next()? {
            if deliver(&option).is_break() {
                return Ok(Rest::PerhapsMore);
            }
        }
        Ok(Rest::NoMore)
    }

    fn improved(&self, plan: &Model) {
        debug_assert!(
            plan.violated.iter().all(|index| self.breakable.binary_search(index).is_ok()),
            "a hard constraint holds"
        );
        self.has_plan.set(true);
        self.context.improved(self.program, plan.clone());
    }

    fn misses_only_marked(&self, plan: &Model) -> bool {
        plan.violated.iter().all(|index| self.marked.binary_search(index).is_ok())
    }

    /// Whether the closest of the plans that keep the lazy constraints is sure to be closest of all. It is if it misses
    /// only what is marked, or if its one miss is the least there is and nothing could break a tie.
    fn may_keep_lazy(&self, plan: &Model) -> bool {
        let has_ties = !self.marked.is_empty() || !self.program.weak.is_empty() || self.order.earlier.is_some();
        let is_least = |violation: &Violation| {
            violation.miss == 1 && self.order.firmness(self.program, violation.origin) == Firmness::Unmarked
        };
        self.misses_only_marked(plan)
            || !has_ties
                && self.context.settings.wants_one(self.program)
                && matches!(&self.program.violations(plan)[..], [only] if is_least(only))
    }

    fn best(&self) -> Result<Option<Model>, Stop> {
        let mut strict = Descent::new(self, &self.marked)?;
        let mut lenient = None;
        if self.marked.len() == self.breakable.len() {
            return strict.finish();
        }
        let tuning = self.context.settings.tuning();
        let mut ticks = tuning.patience + tuning.patience_by_size * self.island.rules.size() as u64;
        ticks = if self.context.settings.techniques.hurried { 1 } else { ticks };
        while strict.run(ticks)? != Outcome::Unsatisfiable {
            if strict.best.is_some() {
                drop(lenient);
                return strict.finish();
            }
            let other = match &mut lenient {
                Some(other) => other,
                None => lenient.insert(Descent::new(self, &self.breakable)?),
            };
            if other.run(ticks)? != Outcome::Unknown {
                return Ok(other.best.take());
            }
            other.best.iter().filter(|plan| self.misses_only_marked(plan)).for_each(|plan| strict.start_at(plan));
            ticks = ticks.saturating_mul(2);
        }
        let has_counted = strict.engine.engine.count().is_some();
        drop(strict);
        let mut lenient = lenient.map_or_else(|| Descent::new(self, &self.breakable), Ok)?;
        lenient.expect_unmarked_miss();
        if has_counted {
            lenient.engine.engine.expect_counts();
        }
        lenient.finish()
    }

    /// Finds the fewest beliefs. Returns false if the rules have a model without any.
    fn allow_beliefs(&mut self) -> Result<bool, Stop> {
        let constraints: Vec<u32> = self.island.constraints().collect();
        // The shortcut's test does not see the constraints inside a conditional head, so it gets a second chance.
        for takes_shortcut in [self.context.settings.shortcut, false] {
            let openness = Openness::by_components(&self.island, takes_shortcut);
            let recipe = Recipe { openness: &openness, soft: Soft::AtLeast(&constraints), closes_there: true };
            let (rules, worlds) = recipe.apply(&self.island);
            let mut engine = self.context.engines.for_rules(&rules);
            let level = |level: &[Belief]| -> Objective {
                level.iter().map(|belief| (engine.lit(belief.gap_atom.positive()), 1)).collect()
            };
            let mut optimizer = Optimizer::new(worlds.beliefs.iter().map(level).collect(), Strategy::Both);
            let outcome = optimizer.run(&mut engine, Some(Blueprint::whole(&rules)), u64::MAX, &mut |engine| {
                if !self.has_hard_constraints {
                    self.improved(&worlds.read(&self.island, engine));
                }
            });
            self.context.engines.count(&engine);
            if is_satisfiable(outcome)? {
                self.openness = openness;
                self.fewest_beliefs = optimizer.costs().unwrap_or_default().to_vec();
                return Ok(self.fewest_beliefs.iter().any(|&count| count > 0));
            }
        }
        Ok(false)
    }
}
