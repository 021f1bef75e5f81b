//! The user's weak constraints as objectives of an engine. A negative weight moves to the complement of its literal,
//! which keeps the order of models.

use super::{Optimization, Settings};
use crate::program::Island;
use sseq_solver::{Engine, Lit, Literal, Objective};

#[derive(Clone, Default)]
pub struct Costs {
    /// Highest priority first.
    pub objectives: Vec<Objective>,
    /// For each, what its negative weights add up to.
    offsets: Vec<i64>,
}

impl Costs {
    /// `lit` gives the literal of the engine by which a literal of the island is judged. There are no objectives if the
    /// settings ignore them, or if only other islands have any terms.
    pub fn new(island: &Island, settings: &Settings, lit: impl Fn(Literal) -> Lit) -> Self {
        let is_unconcerned = !island.is_whole() && island.weak.iter().all(Vec::is_empty);
        if settings.optimization == Optimization::Ignore || is_unconcerned {
            return Costs::default();
        }
        let term = |&(literal, weight): &(Literal, i64)| (lit(literal).when(weight >= 0), weight.abs());
        Costs {
            objectives: island.weak.iter().map(|terms| terms.iter().map(term).collect()).collect(),
            offsets: island.weak.iter().map(|terms| terms.iter().map(|&(_, weight)| weight.min(0)).sum()).collect(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.objectives.is_empty()
    }

    pub fn lits(&self) -> impl Iterator<Item = Lit> {
        self.objectives.iter().flatten().map(|&(lit, _)| lit)
    }

    /// Those of the last model of `engine`.
    pub fn of(&self, engine: &Engine) -> Vec<i64> {
        let paid = |objective: &Objective| {
            objective.iter().filter(|&&(lit, _)| engine.holds(lit)).map(|&(_, weight)| weight).sum()
        };
        self.as_written(self.objectives.iter().map(paid))
    }

    /// Values of the objectives as costs of the weak constraints.
    pub fn as_written(&self, values: impl IntoIterator<Item = i64>) -> Vec<i64> {
        values.into_iter().zip(&self.offsets).map(|(value, offset)| value + offset).collect()
    }

    fn as_values(&self, costs: &[i64]) -> Vec<i64> {
        costs.iter().zip(&self.offsets).map(|(cost, offset)| cost.saturating_sub(*offset)).collect()
    }

    /// Under `selector`, rules out the models that are worse than `costs`.
    pub fn bound(&self, selector: Lit, costs: &[i64], engine: &mut Engine) {
        engine.add_bound(selector, &self.objectives, &self.as_values(costs));
    }

    /// The same for `costs` that are optimal, which needs no new variables.
    pub fn bound_at_optimum(&self, selector: Lit, costs: &[i64], engine: &mut Engine) {
        for (objective, value) in self.objectives.iter().zip(self.as_values(costs)) {
            engine.add_at_most(selector, objective, value);
        }
    }
}
