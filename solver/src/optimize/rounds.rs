//! The optimiser's use of the scheduler: its shares are reviewed before each round.

use super::shares::{Bounds, Method, Outlook, Shares};
use crate::scheduler::Scheduler;
use crate::tuning::Tuning;

pub(super) struct Rounds {
    pub shares: Shares,
    pub scheduler: Scheduler<Method>,
}

impl Rounds {
    pub fn new(variables: usize, outlook: Outlook, tuning: &'static Tuning) -> Self {
        let round = tuning.first_round_ticks.max(tuning.first_round_ticks_by_variable * variables as f64);
        Rounds { shares: Shares::new(outlook, tuning), scheduler: Scheduler::new(round, tuning.round_growth) }
    }

    pub fn on_first_model(&mut self) {
        self.shares.on_first_model();
        self.scheduler.end_round();
    }

    pub fn on_next_priority(&mut self) {
        self.shares.on_next_priority(self.scheduler.current().is_some_and(|(method, _)| method == Method::Cores));
        self.scheduler.end_round();
    }

    /// The search that is running, and its ticks. A new round is shared among `methods`, and has at most `most` ticks.
    /// There are no `bounds` before the first model.
    pub fn current(&mut self, methods: &[Method], bounds: Option<Bounds>, most: u64) -> (Method, u64) {
        let (method, ticks) = self.scheduler.current().unwrap_or_else(|| {
            match bounds {
                Some(bounds) => self.shares.review(bounds, self.scheduler.spent()),
                None => self.shares.review_without_model(),
            }
            let total: f64 = methods.iter().map(|&method| self.shares.weight(method)).sum();
            let weights: Vec<_> = methods.iter().map(|&method| (method, self.shares.weight(method) / total)).collect();
            self.scheduler.begin_round(&weights, most)
        });
        (method, ticks.min(most))
    }
}
