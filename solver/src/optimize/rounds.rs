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

/// While neighbourhoods are stalled, cores get as much as the search from above if they close this share of the distance
/// between the bounds in a round. Their weight is the square of their pace over that, within these limits.
const FAIR_PACE: f64 = 0.25;
const LEAST_FOR_CORES: f64 = 0.2;
const MOST_FOR_CORES: f64 = 2.0;
/// How much of that pace is left after a round. A bound that moves in whole steps stands still for several.
const MEMORY: f64 = 0.65;

/// What is known of the optimum on the current level.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Bounds {
    pub lower: i64,
    pub upper: i64,
}

pub(super) struct Rounds {
    /// The ticks of the next round.
    round: f64,
    weights: Weights,
    /// Whether neighbourhoods have found a better model in this round; none if they have not been searched in it.
    have_neighbours_gained: Option<bool>,
    /// The lower bound when the round began, and the share of the distance to the upper that a round has lately closed.
    earlier_lower: i64,
    pace_of_cores: f64,
    /// The slices that are left of this round, the current one last, each with the ticks that are left of it.
    waiting: Vec<(Method, u64)>,
}

impl Rounds {
    pub fn new(variables: usize, pace: &Pace) -> Self {
        let round = pace.first_round_ticks.max(pace.first_round_ticks_by_variable * variables as f64);
        Rounds {
            round,
            weights: WITHOUT_MODEL,
            have_neighbours_gained: None,
            earlier_lower: 0,
            pace_of_cores: FAIR_PACE,
            waiting: Vec::new(),
        }
    }

    pub fn on_first_model(&mut self) {
        (self.weights, self.have_neighbours_gained) = (Weights { neighbours: 1.0, ..STALLED }, None);
        self.end_round();
    }

    pub fn on_next_level(&mut self) {
        (self.earlier_lower, self.pace_of_cores) = (0, FAIR_PACE);
        self.end_round();
    }

    /// The search that is running, and its ticks. A new round is shared among `methods`, and has at most `most` ticks.
    /// There are no `bounds` before the first model.
    pub fn current(&mut self, methods: &[Method], bounds: Option<Bounds>, most: u64) -> (Method, u64) {
        if self.waiting.is_empty() {
            if let Some(bounds) = bounds {
                self.weigh_by_progress(bounds);
            }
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

    fn weigh_by_progress(&mut self, Bounds { lower, upper }: Bounds) {
        let closed = (lower - self.earlier_lower) as f64 / (upper - self.earlier_lower).max(1) as f64;
        // Cores that had little time must be able to win it back.
        let pace = closed / self.weights.cores.min(1.0).sqrt();
        self.pace_of_cores = MEMORY * self.pace_of_cores + (1.0 - MEMORY) * pace;
        self.earlier_lower = lower;
        let cores = (self.pace_of_cores / FAIR_PACE).powi(2).clamp(LEAST_FOR_CORES, MOST_FOR_CORES);
        let neighbours = self.weights.neighbours;
        self.weights = match self.have_neighbours_gained.take() {
            Some(true) => IMPROVING,
            Some(false) => Weights { cores, neighbours: STALLED.neighbours.max(neighbours / 2.0), ..STALLED },
            None => Weights { cores, neighbours, ..STALLED },
        };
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

#[cfg(test)]
mod tests {
    use super::*;

    /// The ticks of cores over those of the search from above, after some rounds that each close `share` of the distance.
    fn share_of_cores(share: f64) -> f64 {
        let (mut rounds, mut bounds) = (Rounds::new(0, &Pace::USUAL), Bounds { lower: 0, upper: 1 << 40 });
        let mut slices = [0.0; 2];
        rounds.on_first_model();
        for _ in 0..12 {
            for slice in &mut slices {
                let (_, ticks) = rounds.current(&[Method::Cores, Method::Models], Some(bounds), u64::MAX);
                rounds.charge(ticks);
                *slice = ticks as f64;
            }
            bounds.lower += (share * (bounds.upper - bounds.lower) as f64) as i64;
        }
        slices[0] / slices[1]
    }

    #[test]
    fn cores_get_their_time_by_their_progress_and_never_starve() {
        assert!(share_of_cores(0.5) > 1.5);
        assert!((0.1..0.3).contains(&share_of_cores(0.0)));
    }
}
