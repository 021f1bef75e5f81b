//! Which of several searches runs when. A round gives each a slice of ticks by its weight, and if all are used up, the
//! next round is longer. The optimiser and the search for a gap differ only in their searches and weights.

/// The weight of a search that rises while it gains, and decays while it does not.
#[derive(Clone, Copy, Debug)]
pub struct Merit {
    pub weight: f64,
    pub least: f64,
    pub most: f64,
    pub decay: f64,
}

impl Merit {
    /// `has_gained` is none if the search has had no turn.
    pub fn close_round(&mut self, has_gained: Option<bool>, growth: f64) {
        match has_gained {
            Some(true) => self.weight = (self.weight * growth).min(self.most),
            Some(false) => self.weight = (self.weight * self.decay).max(self.least),
            None => {}
        }
    }
}

pub struct Scheduler<Search> {
    /// The ticks of the next round, and the factor by which they grow.
    round: f64,
    growth: f64,
    spent: u64,
    /// The slices that are left of this round, the current one last, each with the ticks that are left of it.
    waiting: Vec<(Search, u64)>,
    /// How far searches have overrun their slices. In a large program, one call can take many small ones.
    debts: Vec<(Search, u64)>,
}

impl<Search: Copy + Eq> Scheduler<Search> {
    pub fn new(first_round: f64, growth: f64) -> Self {
        Scheduler { round: first_round, growth, spent: 0, waiting: Vec::new(), debts: Vec::new() }
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// The search whose turn it is, and its ticks. None between rounds.
    pub fn current(&self) -> Option<(Search, u64)> {
        self.waiting.last().copied()
    }

    /// A search of weight 1 gets the ticks of a round, or `most`. They take their turns in the order of `weights`.
    pub fn begin_round(&mut self, weights: &[(Search, f64)], most: u64) -> (Search, u64) {
        let unit = self.round.min(most as f64);
        let mut slices: Vec<_> =
            weights.iter().rev().map(|&(search, weight)| (search, (unit * weight).max(1.0) as u64)).collect();
        if slices.iter().all(|&(search, ticks)| ticks <= *self.debt(search)) {
            self.debts.clear();
        }
        slices.retain_mut(|(search, ticks)| {
            let debt = self.debt(*search);
            let repaid = (*debt).min(*ticks);
            (*debt, *ticks) = (*debt - repaid, *ticks - repaid);
            *ticks > 0
        });
        self.waiting = slices;
        self.current().expect("there is some search")
    }

    fn debt(&mut self, search: Search) -> &mut u64 {
        let place = self.debts.iter().position(|&(debtor, _)| debtor == search).unwrap_or_else(|| {
            self.debts.push((search, 0));
            self.debts.len() - 1
        });
        &mut self.debts[place].1
    }

    /// Takes `ticks` off the current slice.
    pub fn charge(&mut self, ticks: u64) {
        let (search, left) = self.waiting.pop().expect("a slice is running");
        self.spent += ticks;
        *self.debt(search) += ticks.saturating_sub(left);
        // A call that has done nothing must still bring the slice nearer to its end.
        if ticks + 1 < left {
            self.waiting.push((search, left - ticks - 1));
        } else if self.waiting.is_empty() {
            self.round *= self.growth;
        }
    }

    /// Ends the current slice, of whose search nothing more is to be had for now.
    pub fn pass(&mut self) {
        self.waiting.pop();
        if self.waiting.is_empty() {
            self.round *= self.growth;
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
        let mut scheduler = Scheduler::new(200_000.0, 1.3);
        let mut spent = [0; 2];
        while spent[0] < 10 * LEAST_CALL {
            let (search, ticks) =
                scheduler.current().unwrap_or_else(|| scheduler.begin_round(&[(0, 0.8), (1, 0.2)], u64::MAX));
            let ticks = if search == 1 { ticks.max(LEAST_CALL) } else { ticks };
            scheduler.charge(ticks);
            spent[search] += ticks;
        }
        assert!(spent[1].abs_diff(spent[0] / 4) <= LEAST_CALL, "{spent:?}");
    }
}
