//! The optimiser's turns with the two searches that learn no clauses: local search and the linear relaxation.

use super::linear::{News, Relaxation};
use super::shares::Outlook;
use super::{Optimizer, Start, costs_in};
use crate::cdcl::{Budget, Outcome};
use crate::engine::{Engine, Hold};
use crate::lit::Lit;
use crate::local::{Blueprint, LocalSearch};
use rustc_hash::FxHashSet;

/// A value this near to 0 or 1 is taken to be whole.
const WHOLE: f64 = 0.02;

/// The question whether a model meets the lower bound, with all that the relaxation says of such a one.
#[derive(Clone, Copy)]
pub(super) struct Probe {
    pub selector: Lit,
    cost: i64,
}

impl Optimizer {
    /// Says that the costs are misses of sums, where both searches mostly pay. They then start at once, and lead.
    pub fn expect_plans(&mut self) {
        self.outlook = Outlook::Plans;
    }

    /// Otherwise each is set up only when the engine has worked so long that this hardly counts.
    pub(super) fn enlist(&mut self, blueprint: Option<Blueprint>, engine: &mut Engine) {
        let (techniques, tuning) = (engine.options().techniques, engine.tuning());
        let Start { ticks, variables } = self.start.expect("the search has begun");
        let size = blueprint.map_or(variables, |blueprint| blueprint.rules.size()) as u64;
        let is_due = engine.ticks() - ticks >= tuning.hybrid_delay + tuning.hybrid_delay_by_size * size;
        if self.has_enlisted || !is_due && self.outlook != Outlook::Plans || engine.is_refuted() {
            return;
        }
        self.has_enlisted = true;
        self.relaxed_variables = techniques.relaxation.then_some(variables);
        if let Some(blueprint) = blueprint.filter(|_| techniques.annealing) {
            self.local = LocalSearch::new(blueprint, &self.objectives, engine);
            engine.add_ticks(tuning.network_ticks_by_size * size);
        }
        if let (Some(local), Some(best)) = (&mut self.local, &self.best)
            && *best == costs_in(&self.objectives, engine)
        {
            local.adopt(engine, best);
        }
    }

    /// Returns whether it has left a model.
    pub(super) fn search_locally(&mut self, engine: &mut Engine, ticks: u64) -> bool {
        let Some(local) = &mut self.local else { return false };
        let start = local.ticks();
        let proposal = local.search(self.priority, ticks, engine);
        engine.add_ticks(local.ticks() - start);
        let Some(held) = proposal else { return false };
        let budget = Budget { conflicts: engine.tuning().neighbourhood_conflicts, ticks: u64::MAX };
        let has_model = engine.solve_holding(&held, budget) == Outcome::Satisfiable;
        if !has_model {
            local.reject();
            self.rounds.shares.on_rejection();
        }
        has_model
    }

    /// Returns whether it has left a model.
    pub(super) fn relax(&mut self, engine: &mut Engine, ticks: u64) -> bool {
        let (upper, Some(variables)) = (self.upper(), self.relaxed_variables) else { return false };
        let objective = &self.objectives[self.priority];
        let relaxation = self.relaxation.get_or_insert_with(|| Relaxation::new(objective, variables, engine));
        if relaxation.is_done() {
            return self.probe(&[], Budget::ticks(ticks), engine);
        }
        let news = relaxation.advance(upper, ticks, engine);
        if relaxation.bound() > self.lower {
            self.lower = relaxation.bound().min(upper);
            self.has_outside_bound = true;
        }
        if news == News::Nothing || self.lower >= upper {
            return false;
        }
        let solution: Vec<_> = relaxation.solution().collect();
        solution.iter().for_each(|&(var, value)| engine.set_phase(var.lit(value > 0.5), Hold::ForNow));
        if let Some(local) = self.local.as_mut().filter(|_| relaxation.is_done()) {
            let chosen: FxHashSet<_> =
                solution.iter().filter(|&&(_, value)| value > 0.5).map(|&(var, _)| var).collect();
            local.start_at(|var| chosen.contains(&var), self.priority);
        }
        // What is false is left to the search, which has far more room that way.
        let held: Vec<Lit> =
            solution.iter().filter(|&&(_, value)| value > 1.0 - WHOLE).map(|&(var, _)| var.lit(true)).collect();
        let budget = Budget { conflicts: engine.tuning().neighbourhood_conflicts, ticks: u64::MAX };
        self.probe(&held, budget, engine) || {
            let better = self.limit(engine).better;
            engine.solve_holding(&[&held[..], &[better]].concat(), budget) == Outcome::Satisfiable
        }
    }

    /// Looks for a model that meets the lower bound and has `held`. Without any, a failure raises that bound.
    fn probe(&mut self, held: &[Lit], budget: Budget, engine: &mut Engine) -> bool {
        if let Some(outdated) = self.probe.take_if(|probe| probe.cost != self.lower) {
            engine.add_clause(&[!outdated.selector]);
        }
        let Probe { selector, .. } = *self.probe.get_or_insert_with(|| {
            let selector = engine.new_lit();
            engine.add_at_most(selector, &self.objectives[self.priority], self.lower);
            self.relaxation.iter().for_each(|relaxation| relaxation.impose(self.lower, selector, engine));
            Probe { selector, cost: self.lower }
        });
        if !held.is_empty() {
            return engine.solve_holding(&[&[selector], held].concat(), budget) == Outcome::Satisfiable;
        }
        let outcome = engine.solve(&[selector], budget);
        if outcome == Outcome::Unsatisfiable {
            self.lower += 1;
            self.has_outside_bound = true;
        }
        outcome == Outcome::Satisfiable
    }
}
