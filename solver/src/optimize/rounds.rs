//! Which search of the optimiser runs when. A round gives each a slice of ticks, and if all are used up, the next
//! round is longer.

use super::shares::{Bounds, Method, Shares};
use crate::tuning::Tuning;

pub(super) struct Rounds {
    tuning: &'static Tuning,
    pub shares: Shares,
    /// The ticks of the next round, and those of all calls so far.
    round: f64,
    spent: u64,
    /// The slices that are left of this round, the current one last, each with the ticks that are left of it.
    waiting: Vec<(Method, u64)>,
    /// By method, how far it has overrun its slices. In a large program, one call can take many small ones.
    debts: [u64; Method::COUNT],
}

impl Rounds {
    pub fn new(variables: usize, tuning: &'static Tuning) -> Self {
        let round = tuning.first_round_ticks.max(tuning.first_round_ticks_by_variable * variables as f64);
        Rounds { tuning, shares: Shares::new(tuning), round, spent: 0, waiting: Vec::new(), debts: [0; Method::COUNT] }
    }

    pub fn on_first_model(&mut self) {
        self.shares.on_first_model();
        self.end_round();
    }

    pub fn on_next_priority(&mut self) {
        self.shares.on_next_priority(self.waiting.last().is_some_and(|&(method, _)| method == Method::Cores));
        self.end_round();
    }

    /// The search that is running, and its ticks. A new round is shared among `methods`, and has at most `most` ticks.
    /// There are no `bounds` before the first model.
    pub fn current(&mut self, methods: &[Method], bounds: Option<Bounds>, most: u64) -> (Method, u64) {
        if self.waiting.is_empty() {
            if let Some(bounds) = bounds {
                self.shares.review(bounds, self.spent);
            }
            self.begin_round(methods, self.round.min(most as f64));
        }
        let (method, ticks) = *self.waiting.last().expect("there is some search");
        (method, ticks.min(most))
    }

    fn begin_round(&mut self, methods: &[Method], ticks: f64) {
        let unit = ticks / methods.iter().map(|&method| self.shares.weight(method)).sum::<f64>();
        let slice = |&method: &Method| (method, (unit * self.shares.weight(method)).max(1.0) as u64);
        self.waiting = methods.iter().rev().map(slice).collect();
        if self.waiting.iter().all(|&(method, ticks)| ticks <= self.debts[method as usize]) {
            self.debts.fill(0);
        }
        self.waiting.retain_mut(|(method, ticks)| {
            let repaid = self.debts[*method as usize].min(*ticks);
            self.debts[*method as usize] -= repaid;
            *ticks -= repaid;
            *ticks > 0
        });
    }

    /// Takes `ticks` off the current slice.
    pub fn charge(&mut self, ticks: u64) {
        let (method, left) = self.waiting.pop().expect("a slice is running");
        self.spent += ticks;
        self.debts[method as usize] += ticks.saturating_sub(left);
        // A call that has done nothing must still bring the slice nearer to its end.
        if ticks + 1 < left {
            self.waiting.push((method, left - ticks - 1));
        } else if self.waiting.is_empty() {
            self.round *= self.tuning.round_growth;
        }
    }

    pub fn end_round(&mut self) {
        self.waiting.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_whose_calls_overrun_their_slices_still_gets_only_its_share() {
        const LEAST_CALL: u64 = 50_000_000;
        let (mut rounds, mut spent) = (Rounds::new(0, &Tuning::USUAL), [0; Method::COUNT]);
        while spent[Method::Cores as usize] < 10 * LEAST_CALL {
            let (method, ticks) = rounds.current(&[Method::Cores, Method::Neighbours], None, u64::MAX);
            let ticks = if method == Method::Neighbours { ticks.max(LEAST_CALL) } else { ticks };
            rounds.charge(ticks);
            spent[method as usize] += ticks;
        }
        let share = rounds.shares.weight(Method::Neighbours) / rounds.shares.weight(Method::Cores);
        let due = (share * spent[Method::Cores as usize] as f64) as u64;
        assert!(spent[Method::Neighbours as usize].abs_diff(due) <= LEAST_CALL, "{spent:?}");
    }
}
