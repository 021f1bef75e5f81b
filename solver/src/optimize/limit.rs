//! The upper bound on a priority, as constraints that the searches from above can assume.

use super::cores::CoreSearch;
use crate::engine::{Engine, Objective};
use crate::lit::{Lit, total_weight};

/// Under `as_good` the priority costs at most `upper`, and under `better` less.
pub(super) struct Limit {
    pub as_good: Lit,
    pub better: Lit,
    upper: i64,
    on_objective: usize,
    on_rest: Option<RestLimit>,
}

/// The same limit on what the cores have left of the objective. It has far less slack, and so propagates sooner (Berg,
/// Demirović and Stuckey, CPAIOR 2019).
#[derive(Clone, Copy)]
struct RestLimit {
    handle: usize,
    /// What the cores had paid when it was made.
    paid: i64,
}

impl Limit {
    pub fn new(objective: &Objective, upper: i64, engine: &mut Engine) -> Self {
        let (as_good, better) = (engine.new_lit(), engine.new_lit());
        engine.add_clause(&[!better, as_good]);
        // One sum serves both, with `better` as a term of it, unless the total has no room for that.
        let on_objective = if total_weight(objective) < i64::MAX {
            engine.add_limit(as_good, &[&objective[..], &[(better, 1)]].concat(), upper)
        } else {
            engine.add_limit(as_good, objective, upper - 1)
        };
        Limit { as_good, better, upper, on_objective, on_rest: None }
    }

    pub fn lower_to(&mut self, upper: i64, engine: &mut Engine) {
        debug_assert!(upper <= self.upper);
        engine.lower_limit(self.on_objective, self.upper - upper);
        if let Some(rest) = self.on_rest {
            engine.lower_limit(rest.handle, self.upper - upper);
        }
        self.upper = upper;
    }

    /// Restates the limit if there are new cores.
    pub fn restate(&mut self, cores: &CoreSearch, engine: &mut Engine) {
        if cores.lower <= self.on_rest.map_or(0, |rest| rest.paid) {
            return;
        }
        let mut terms: Objective = cores.rest().filter(|&(lit, _)| !engine.is_fixed(!lit)).collect();
        terms.push((self.better, 1));
        if terms.iter().try_fold(0i64, |total, &(_, weight)| total.checked_add(weight)).is_none() {
            return;
        }
        let handle = engine.add_limit(self.as_good, &terms, self.upper - cores.lower);
        if let Some(outdated) = self.on_rest.replace(RestLimit { handle, paid: cores.lower }) {
            engine.ignore_limit(outdated.handle);
        }
    }
}
