//! The optimiser's turns until it has a first model.

use super::Optimizer;
use super::shares::{Method, Outlook};
use crate::cdcl::{Budget, Outcome};
use crate::engine::Engine;
use crate::local::{Blueprint, LocalSearch};

impl Optimizer {
    pub(super) fn find_first(&mut self, engine: &mut Engine, blueprint: Option<Blueprint>, last_tick: u64) -> Outcome {
        let tuning = engine.tuning();
        let conflicts = if self.outlook == Outlook::Plans { tuning.head_start_of_plans } else { tuning.head_start };
        let mut outcome = engine.solve(&[], Budget { conflicts, ticks: last_tick.saturating_sub(engine.ticks()) });
        while outcome == Outcome::Unknown && !engine.is_interrupted() {
            self.enlist(blueprint, engine);
            let start = engine.ticks();
            if start >= last_tick {
                break;
            }
            let (method, ticks) = self.rounds.current(&self.methods(), None, last_tick - start);
            self.prepare(method, engine);
            let deficit_before = self.local.as_ref().and_then(LocalSearch::least_deficit);
            outcome = match (method, &self.neighbourhoods) {
                (Method::Cores, _) => self.first_by_cores(engine, ticks),
                (Method::Local, _) => self.first_by_local_search(engine, ticks),
                (Method::Neighbours, Some(neighbourhoods)) => neighbourhoods.construct(engine, ticks),
                _ => engine.solve(&[], Budget::ticks(ticks)),
            };
            self.rounds.scheduler.charge(engine.ticks() - start);
            // Where there is no model, the deficit still creeps down for long, so only a steep fall counts.
            if let Some((before, now)) = deficit_before.zip(self.local.as_ref().and_then(LocalSearch::least_deficit)) {
                self.rounds.shares.on_turn(method, now as f64 <= before as f64 * tuning.steep_fall);
            }
        }
        outcome
    }

    fn first_by_local_search(&mut self, engine: &mut Engine, ticks: u64) -> Outcome {
        if self.search_locally(engine, ticks) { Outcome::Satisfiable } else { Outcome::Unknown }
    }

    fn first_by_cores(&mut self, engine: &mut Engine, ticks: u64) -> Outcome {
        if self.raise_lower(engine, ticks) {
            Outcome::Satisfiable
        } else if engine.is_refuted() {
            Outcome::Unsatisfiable
        } else {
            Outcome::Unknown
        }
    }
}
