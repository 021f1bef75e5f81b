//! Which search of the optimiser runs when. A round gives each a slice of ticks, and each round is longer than the last.

use crate::pace::Pace;

const GROWTH: f64 = 1.3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    Cores,
    Models,
    Neighbours,
}

#[derive(Clone, Copy, Debug)]
struct Weights {
    cores: f64,
    models: f64,
    neighbours: f64,
}

/// Where any model is hard to find, a cheap one is often no harder, so cores get most.
const WITHOUT_MODEL: Weights = Weights { cores: 2.0, models: 1.0, neighbours: 0.5 };
/// While neighbourhoods find better models, the search for those has nothing to prove, and is the slower at finding.
const IMPROVING: Weights = Weights { cores: 2.0, models: 0.25, neighbours: 1.5 };
/// Neighbourhoods prove nothing. Their weight halves with each round without a better model, down to this.
const STALLED: Weights = Weights { cores: 1.0, models: 1.0, neighbours: 0.125 };

pub(super) struct Rounds {
    /// The ticks of the next round.
    round: f64,
    weights: Weights,
    /// Whether neighbourhoods have found a better model in this round; none if they have not been searched in it.
    have_neighbours_gained: Option<bool>,
    /// The slices that are left of this round, the current one last, each with the ticks that are left of it.
    waiting: Vec<(Method, u64)>,
}

impl Rounds {
    pub fn new(variables: usize, pace: &Pace) -> Self {
        let round = pace.first_round_ticks.max(pace.first_round_ticks_by_variable * variables as f64);
        Rounds { round, weights: WITHOUT_MODEL, have_neighbours_gained: None, waiting: Vec::new() }
    }

    pub fn on_first_model(&mut self) {
        (self.weights, self.have_neighbours_gained) = (Weights { neighbours: 1.0, ..STALLED }, None);
        self.end_round();
    }

    /// The search that is running, and its ticks. A new round is shared among `methods`, and has at most `most` ticks.
    pub fn current(&mut self, methods: &[Method], most: u64) -> (Method, u64) {
        if self.waiting.is_empty() {
            self.weights = match self.have_neighbours_gained.take() {
                Some(true) => IMPROVING,
                Some(false) => Weights { neighbours: STALLED.neighbours.max(self.weights.neighbours / 2.0), ..STALLED },
                None => self.weights,
            };
            let weight = |method: &Method| match method {
                Method::Cores => self.weights.cores,
                Method::Models => self.weights.models,
                Method::Neighbours => self.weights.neighbours,
            };
            let unit = self.round.min(most as f64) / methods.iter().map(weight).sum::<f64>();
            let slice = |method: &Method| (*method, (unit * weight(method)).max(1.0) as u64);
            self.waiting = methods.iter().rev().map(slice).collect();
            self.round *= GROWTH;
        }
        let (method, ticks) = *self.waiting.last().expect("there is some search");
        (method, ticks.min(most))
    }

    /// Takes `ticks` off the current slice.
    pub fn charge(&mut self, ticks: u64) {
        let (method, left) = self.waiting.pop().expect("a slice is running");
        // A call that has done nothing must still bring the slice nearer to its end.
        if ticks + 1 < left {
            self.waiting.push((method, left - ticks - 1));
        }
    }

    pub fn on_neighbourhood(&mut self, has_gained: bool) {
        *self.have_neighbours_gained.get_or_insert(false) |= has_gained;
    }

    pub fn end_round(&mut self) {
        self.waiting.clear();
    }
}
