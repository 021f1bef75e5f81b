//! How much of a round each search of the optimiser gets. Each is judged by its own sign of promise:
//!
//! - cores, by how fast they close the distance between the bounds, and by how much lower their glue is;
//! - the search for better models, by the glue of its clauses, since with a high one no proof is in sight;
//! - neighbourhoods, by whether they find better models, and by how long the run has lasted;
//! - local search and the relaxation, by whether they have lately gained anything.

use crate::scheduler::Merit;
use crate::tuning::Tuning;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    Cores,
    Models,
    Neighbours,
    Local,
    Relaxation,
}

impl Method {
    pub const COUNT: usize = 5;
}

/// What is expected of local search and the relaxation before they have run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Outlook {
    Unknown,
    Plans,
}

impl Outlook {
    /// `for_plans` has the least and the most weight there.
    fn merit(self, for_plans: [f64; 2], tuning: &Tuning) -> Merit {
        let [least, most] = for_plans;
        match self {
            Outlook::Plans => Merit { weight: most, least, most, decay: tuning.decay_on_plans },
            Outlook::Unknown => Merit {
                weight: tuning.trial_weight,
                least: tuning.idle_weight,
                most: tuning.gainful_weight,
                decay: tuning.fruitless_decay,
            },
        }
    }
}

/// What is known of the optimum on the current priority.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Bounds {
    pub lower: i64,
    pub upper: i64,
}

#[derive(Clone, Copy, Debug)]
struct Weights {
    cores: f64,
    models: f64,
    neighbours: f64,
}

#[derive(Clone, Copy, Debug)]
struct RecentMean {
    count: f64,
    total: f64,
}

impl RecentMean {
    /// The mean at the end of a round.
    fn close_round(&mut self, memory: f64) -> f64 {
        self.count *= memory;
        self.total *= memory;
        (self.total + 1.0) / (self.count + 1.0)
    }
}

pub(super) struct Shares {
    tuning: &'static Tuning,
    weights: Weights,
    /// The lower bound when the round began, and the share of the distance to the upper that a round has lately closed.
    earlier_lower: Option<i64>,
    pace_of_cores: f64,
    /// By method, the glue of the clauses that it has lately learnt.
    glues: [RecentMean; Method::COUNT],
    /// By method, whether it has moved a bound in this round; none if it has had no turn in it.
    has_gained: [Option<bool>; Method::COUNT],
    /// The weight of neighbourhoods in a long run.
    merit_of_neighbours: f64,
    outlook: Outlook,
    local: Merit,
    relaxation: Merit,
    /// The search that has found the best model.
    pub record_holder: Option<Method>,
    /// The share of its weight that local search keeps. It falls whenever the engine rejects what it has found.
    trust_in_local: f64,
    /// Whether all that is left of the relaxation is to probe its bound.
    pub is_relaxation_done: bool,
}

impl Shares {
    pub fn new(outlook: Outlook, tuning: &'static Tuning) -> Self {
        Shares {
            tuning,
            weights: Weights {
                cores: tuning.first_cores_weight,
                models: tuning.first_models_weight,
                neighbours: tuning.first_neighbours_weight,
            },
            earlier_lower: None,
            pace_of_cores: tuning.fair_pace,
            glues: [RecentMean { count: 1.0, total: tuning.fair_glue }; Method::COUNT],
            has_gained: [None; Method::COUNT],
            outlook,
            local: outlook.merit([tuning.least_local_weight, tuning.most_local_weight], tuning),
            relaxation: outlook.merit([tuning.least_relaxation_weight, tuning.most_relaxation_weight], tuning),
            record_holder: None,
            trust_in_local: 1.0,
            is_relaxation_done: false,
            merit_of_neighbours: 1.0,
        }
    }

    pub fn weight(&self, method: Method) -> f64 {
        match method {
            Method::Cores => self.weights.cores,
            Method::Models => self.weights.models,
            Method::Neighbours => self.weights.neighbours,
            Method::Local => self.local.weight * self.trust_in_local,
            Method::Relaxation if self.is_relaxation_done => self.relaxation.weight.min(self.tuning.probing_weight),
            Method::Relaxation => self.relaxation.weight,
        }
    }

    pub fn on_first_model(&mut self) {
        *self = Shares { trust_in_local: self.trust_in_local, ..Shares::new(self.outlook, self.tuning) };
    }

    /// Cores that have closed one priority are likely to close the next.
    pub fn on_next_priority(&mut self, is_by_cores: bool) {
        self.earlier_lower = None;
        self.relaxation.weight = self.relaxation.weight.max(Shares::new(self.outlook, self.tuning).relaxation.weight);
        self.is_relaxation_done = false;
        self.pace_of_cores = if is_by_cores { 1.0 } else { self.tuning.fair_pace };
    }

    pub fn on_learning(&mut self, method: Method, clauses: u64, glue: u64) {
        self.glues[method as usize].count += clauses as f64;
        self.glues[method as usize].total += glue as f64;
    }

    pub fn on_turn(&mut self, method: Method, has_gained: bool) {
        *self.has_gained[method as usize].get_or_insert(false) |= has_gained;
    }

    pub fn on_rejection(&mut self) {
        self.trust_in_local = (self.trust_in_local / 2.0).max(1e-3);
    }

    /// Local search gains by missing its hard rows by less.
    pub fn review_without_model(&mut self) {
        self.local.close_round(self.has_gained[Method::Local as usize].take(), self.tuning.growth_without_model);
    }

    /// Sets the weights for the next round, after `spent` ticks in all.
    pub fn review(&mut self, bounds: Bounds, spent: u64) {
        let tuning = self.tuning;
        self.local.close_round(self.has_gained[Method::Local as usize].take(), tuning.gainful_growth);
        self.relaxation.close_round(self.has_gained[Method::Relaxation as usize].take(), tuning.gainful_growth);
        let [glue_of_cores, glue_of_models, ..] =
            self.glues.each_mut().map(|glue| glue.close_round(tuning.round_memory));
        let by_glue = (glue_of_models / glue_of_cores / tuning.fair_glue_ratio).powi(3);
        let cores =
            self.merit_by_pace(bounds).max(by_glue).max(tuning.least_cores_weight).min(tuning.most_cores_weight);
        let mut models =
            (tuning.fair_glue / glue_of_models).powi(3).max(tuning.least_models_weight).min(tuning.most_models_weight);
        // What the search for better models has no use for goes to the others.
        let spare = (1.0 - models).max(0.0);
        let length = (spent as f64 / tuning.long_run).clamp(0.1, 1.0);
        if self.record_holder == Some(Method::Local) {
            self.local.weight = self.local.weight.max(spare * length * tuning.record_weight);
        }
        match self.has_gained[Method::Neighbours as usize].take() {
            // That search has nothing to prove then, and is the slower at finding.
            Some(true) => {
                (self.merit_of_neighbours, models) = (tuning.most_neighbours_weight, models * (1.0 - 0.75 * length))
            }
            Some(false) => {
                self.merit_of_neighbours =
                    (self.merit_of_neighbours / 2.0).max(tuning.least_neighbours_weight + spare / 2.0)
            }
            None => {}
        }
        let neighbours = (self.merit_of_neighbours * length).max(tuning.least_neighbours_weight);
        self.weights = if bounds.lower > 0 {
            Weights { cores: cores.max(tuning.most_cores_weight * spare), models, neighbours }
        } else {
            // Without a single core, it is all about finding models, at which none of the three is the best.
            Weights { cores: cores.max(spare), models: models.max(spare), neighbours: neighbours.max(spare) }
        };
    }

    fn merit_by_pace(&mut self, Bounds { lower, upper }: Bounds) -> f64 {
        let tuning = self.tuning;
        if let Some(earlier) = self.earlier_lower.replace(lower) {
            let closed = (lower - earlier) as f64 / (upper - earlier).max(1) as f64;
            // Cores that had little time must be able to win it back.
            let pace = closed / self.weights.cores.min(1.0).sqrt();
            self.pace_of_cores = tuning.round_memory * self.pace_of_cores + (1.0 - tuning.round_memory) * pace;
        }
        (self.pace_of_cores / tuning.fair_pace).powi(2)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const GLUE_OF_CORES: u64 = 4;

    /// The shares after some rounds that each close `pace` of the distance, and learn clauses of `glue` from above.
    fn settled(pace: f64, glue: u64, spent: u64) -> Shares {
        let mut shares = Shares::new(Outlook::Unknown, &Tuning::USUAL);
        let mut bounds = Bounds { lower: 1, upper: 1 << 40 };
        for _ in 0..12 {
            bounds.lower += (pace * (bounds.upper - bounds.lower) as f64) as i64;
            shares.on_learning(Method::Models, 100, 100 * glue);
            shares.on_learning(Method::Cores, 100, 100 * GLUE_OF_CORES);
            shares.on_turn(Method::Neighbours, true);
            shares.review(bounds, spent);
        }
        shares
    }

    fn ratio(shares: &Shares, one: Method, other: Method) -> f64 {
        shares.weight(one) / shares.weight(other)
    }

    #[test]
    fn cores_get_their_time_by_their_progress_and_never_starve() {
        assert!(ratio(&settled(0.5, 8, 0), Method::Cores, Method::Models) > 0.9);
        assert!((0.09..0.3).contains(&ratio(&settled(0.0, 8, 0), Method::Cores, Method::Models)));
    }

    #[test]
    fn cores_with_far_better_clauses_keep_their_time() {
        assert!(ratio(&settled(0.0, 4 * GLUE_OF_CORES, 0), Method::Cores, Method::Models) > 1.0);
    }

    #[test]
    fn cores_that_stand_still_keep_the_time_if_no_proof_from_above_is_in_sight() {
        assert!(ratio(&settled(0.0, 30, 0), Method::Cores, Method::Models) > 5.0);
    }

    #[test]
    fn without_a_core_or_a_proof_in_sight_all_three_look_for_models_alike() {
        let mut shares = Shares::new(Outlook::Unknown, &Tuning::USUAL);
        for _ in 0..12 {
            shares.on_learning(Method::Cores, 100, 10_000);
            shares.on_learning(Method::Models, 100, 10_000);
            shares.review(Bounds { lower: 0, upper: 50 }, 0);
        }
        assert_eq!([Method::Models, Method::Neighbours].map(|other| ratio(&shares, Method::Cores, other)), [1.0; 2]);
    }

    #[test]
    fn neighbourhoods_get_little_of_a_short_run_and_much_of_a_long_one() {
        assert!(ratio(&settled(0.0, 30, 1_000_000), Method::Neighbours, Method::Cores) < 0.15);
        assert!(ratio(&settled(0.0, 30, 1_000_000_000), Method::Neighbours, Method::Cores) > 0.5);
    }
}
