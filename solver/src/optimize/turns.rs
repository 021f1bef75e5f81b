//! Which search of the optimiser runs when. A round gives each a turn, and each round is longer than the last.

const FIRST_ROUND: f64 = 200_000.0;
/// Any model takes some ticks for each variable. A turn must have room for a few, or it ends at its first conflict.
const FIRST_ROUND_BY_VARIABLE: f64 = 30.0;
const GROWTH: f64 = 1.3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Search {
    Cores,
    Models,
    Neighbours,
}

#[derive(Clone, Copy, Debug)]
struct Shares {
    cores: f64,
    models: f64,
    neighbours: f64,
}

/// Where any model is hard to find, a cheap one is often no harder, so cores get most.
const WITHOUT_MODEL: Shares = Shares { cores: 2.0, models: 1.0, neighbours: 0.5 };
/// While neighbourhoods find better models, the search for those has nothing to prove, and is the slower at finding.
const IMPROVING: Shares = Shares { cores: 2.0, models: 0.25, neighbours: 1.5 };
/// Neighbourhoods prove nothing. Their share halves with each round without a better model, down to this.
const STALLED: Shares = Shares { cores: 1.0, models: 1.0, neighbours: 0.125 };

pub(super) struct Turns {
    /// The ticks of the next round.
    round: f64,
    shares: Shares,
    /// Whether neighbourhoods have found a better model in this round; none if they have not been searched in it.
    have_neighbours_gained: Option<bool>,
    /// The turns that are left of this round, the current one last, each with the ticks that are left of it.
    waiting: Vec<(Search, u64)>,
}

impl Turns {
    pub fn new(variables: usize, is_hurried: bool) -> Self {
        let round = if is_hurried { 1.0 } else { FIRST_ROUND.max(FIRST_ROUND_BY_VARIABLE * variables as f64) };
        Turns { round, shares: WITHOUT_MODEL, have_neighbours_gained: None, waiting: Vec::new() }
    }

    pub fn on_first_model(&mut self) {
        (self.shares, self.have_neighbours_gained) = (Shares { neighbours: 1.0, ..STALLED }, None);
        self.end_round();
    }

    /// The search whose turn it is, and its ticks. A new round is shared among `searches`, and has at most `most` ticks.
    pub fn current(&mut self, searches: &[Search], most: u64) -> (Search, u64) {
        if self.waiting.is_empty() {
            self.shares = match self.have_neighbours_gained.take() {
                Some(true) => IMPROVING,
                Some(false) => Shares { neighbours: STALLED.neighbours.max(self.shares.neighbours / 2.0), ..STALLED },
                None => self.shares,
            };
            let share = |search: &Search| match search {
                Search::Cores => self.shares.cores,
                Search::Models => self.shares.models,
                Search::Neighbours => self.shares.neighbours,
            };
            let unit = self.round.min(most as f64) / searches.iter().map(share).sum::<f64>();
            let turn = |search: &Search| (*search, (unit * share(search)).max(1.0) as u64);
            self.waiting = searches.iter().rev().map(turn).collect();
            self.round *= GROWTH;
        }
        let (search, ticks) = *self.waiting.last().expect("there is some search");
        (search, ticks.min(most))
    }

    /// Takes `ticks` off the current turn.
    pub fn charge(&mut self, ticks: u64) {
        let (search, left) = self.waiting.pop().expect("a turn is running");
        // A call that has done nothing must still bring the turn nearer to its end.
        if ticks + 1 < left {
            self.waiting.push((search, left - ticks - 1));
        }
    }

    pub fn on_neighbourhood(&mut self, has_gained: bool) {
        *self.have_neighbours_gained.get_or_insert(false) |= has_gained;
    }

    pub fn end_round(&mut self) {
        self.waiting.clear();
    }
}
