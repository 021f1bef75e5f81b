//! The optimiser's turns with the three searches that learn clauses: by cores, by better models, and by neighbourhoods.

use super::Optimizer;
use super::cores::{CoreOutcome, CoreSearch};
use super::limit::Limit;
use crate::cdcl::{Budget, Outcome};
use crate::engine::{Engine, Hold};

impl Optimizer {
    /// One call of core-guided search. Returns whether it has left a model.
    pub(super) fn raise_lower(&mut self, engine: &mut Engine, ticks: u64) -> bool {
        let upper = self.upper();
        let cores = self.cores.get_or_insert_with(|| CoreSearch::new(&self.objectives[self.priority]));
        if self.hardens {
            cores.harden(engine, upper);
        }
        let step = cores.step(engine, ticks);
        self.lower = self.lower.max(if matches!(step, CoreOutcome::NoModel) { upper } else { cores.lower });
        matches!(step, CoreOutcome::Model)
    }

    /// One call of model-improving search. Returns whether it has left a model.
    pub(super) fn lower_upper(&mut self, engine: &mut Engine, ticks: u64) -> bool {
        let selector = self.limit(engine).better;
        let conflicts = engine.statistics().conflicts;
        let outcome = engine.solve(&[selector], Budget::ticks(ticks));
        if outcome == Outcome::Satisfiable && engine.statistics().conflicts - conflicts < engine.tuning().effortless {
            self.try_savings_first(engine);
        }
        if outcome == Outcome::Unsatisfiable {
            self.lower = self.upper();
        }
        outcome == Outcome::Satisfiable
    }

    /// One neighbourhood. Returns whether it has left a model.
    pub(super) fn search_nearby(&mut self, engine: &mut Engine, ticks: u64) -> bool {
        let &Limit { as_good, better, .. } = self.limit(engine);
        self.try_savings_first(engine);
        self.neighbourhoods.as_mut().is_some_and(|neighbourhoods| neighbourhoods.search(engine, better, as_good, ticks))
    }

    /// Searches neighbourhoods alone, beginning with those of the engine's model, which may have been found elsewhere.
    /// Returns whether the engine holds a better model than the best.
    pub fn improve_nearby(&mut self, engine: &mut Engine, last_tick: u64) -> bool {
        let Some(neighbourhoods) = &mut self.neighbourhoods else { return false };
        neighbourhoods.move_to(engine);
        self.set_aside(true, engine);
        let mut is_better = false;
        while !is_better && engine.ticks() < last_tick && !engine.is_interrupted() {
            is_better = self.search_nearby(engine, last_tick - engine.ticks()) && self.offer(engine);
        }
        self.set_aside(false, engine);
        is_better
    }

    /// Deciding first against what is paid for gives large steps, where the limit alone asks for the least.
    fn try_savings_first(&self, engine: &mut Engine) {
        let paid = self.objectives[self.priority].iter().map(|&(lit, _)| lit).filter(|&lit| engine.holds(lit));
        for lit in paid.collect::<Vec<_>>() {
            engine.set_phase(!lit, Hold::ForNow);
            engine.bump(lit);
        }
    }

    /// The limit at the costs of the best model.
    pub(super) fn limit(&mut self, engine: &mut Engine) -> &Limit {
        let upper = self.upper();
        let objective = &self.objectives[self.priority];
        let limit = self.limit.get_or_insert_with(|| Limit::new(objective, upper, engine));
        limit.lower_to(upper, engine);
        if let Some(cores) = &self.cores {
            limit.restate(cores, engine);
        }
        limit
    }
}
