//! The linear relaxation of one priority: a lower bound, and where to look for a model that meets it.
//!
//! 1. The rows are those that counting uses, over the variables that the engine had before it began to optimise.
//! 2. The `gradient` method looks for multipliers, and a `certificate` makes a bound of them.
//! 3. Each fractional value is then pushed towards its nearer end, round by round, which on flows ends at a model.

mod certificate;
mod gradient;

use crate::cdcl::RowCollector;
use crate::count::Rows;
use crate::engine::{Engine, Objective};
use crate::lit::{Lit, Var};
use certificate::Certificate;
use fastrand::Rng;
use gradient::Gradient;

/// The estimates are looked at after so many steps.
const STEPS_BETWEEN_LOOKS: u64 = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum News {
    Nothing,
    /// There is a fractional solution to round.
    Solution,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Bounding,
    /// With the rounds so far.
    Rounding(u32),
    Done,
}

pub struct Relaxation {
    collector: RowCollector,
    gradient: Option<Gradient>,
    /// The terms that are not fixed, and what those that are true add up to.
    objective: Objective,
    paid: i64,
    certificate: Option<Certificate>,
    stage: Stage,
    random: Rng,
}

impl Relaxation {
    /// It sees only the first `variables` of the engine.
    pub fn new(objective: &Objective, variables: usize, engine: &mut Engine) -> Self {
        let collector = engine.team.leader_mut().begin_rows(variables);
        let paid = objective.iter().filter(|&&(lit, _)| engine.is_fixed(lit)).map(|&(_, weight)| weight).sum();
        let objective =
            objective.iter().copied().filter(|&(lit, _)| !engine.is_fixed(lit) && !engine.is_fixed(!lit)).collect();
        let random = Rng::with_seed(engine.options().seed);
        Relaxation { collector, gradient: None, objective, paid, certificate: None, stage: Stage::Bounding, random }
    }

    pub fn is_done(&self) -> bool {
        self.stage == Stage::Done
    }

    pub fn bound(&self) -> i64 {
        self.certificate.as_ref().map_or(0, |certificate| certificate.bound().saturating_add(self.paid))
    }

    fn rows(&self) -> &Rows {
        &self.collector.rows
    }

    /// Under `selector`, tells `engine` what the bound implies for the models that cost at most `most`.
    pub fn impose(&self, most: i64, selector: Lit, engine: &mut Engine) {
        self.certificate
            .iter()
            .for_each(|certificate| certificate.impose(most - self.paid, selector, self.rows(), engine));
    }

    pub fn solution(&self) -> impl Iterator<Item = (Var, f64)> {
        self.gradient.iter().flat_map(Gradient::solution)
    }

    /// Works for about `ticks`, or until the bound is `upper`. The work is counted as that of `engine`.
    pub fn advance(&mut self, upper: i64, ticks: u64, engine: &mut Engine) -> News {
        let last_tick = engine.ticks().saturating_add(ticks);
        let tuning = engine.tuning();
        while engine.ticks() <= last_tick && self.bound() < upper && !self.is_done() && !engine.is_interrupted() {
            let Some(gradient) = &mut self.gradient else {
                if !engine.team.leader_mut().collect_rows(&mut self.collector) {
                    self.gradient = Some(Gradient::new(self.rows(), &self.objective));
                    engine.add_ticks(4 * self.rows().size() as u64);
                }
                continue;
            };
            gradient.advance(STEPS_BETWEEN_LOOKS);
            engine.add_ticks((STEPS_BETWEEN_LOOKS + 1) * gradient.step_ticks());
            let estimate = gradient.estimate();
            let steps = gradient.steps;
            let is_feasible = estimate.violation < tuning.linear_tolerance;
            match self.stage {
                Stage::Bounding => {
                    let is_close = (estimate.value - estimate.bound).abs()
                        < tuning.linear_gap * (1.0 + 1e-4 * estimate.value.abs());
                    let has_ended = is_feasible && is_close || steps >= tuning.most_linear_steps;
                    if has_ended || estimate.bound + self.paid as f64 > self.bound() as f64 + 1e-3 {
                        self.certify(engine);
                    }
                    if has_ended {
                        self.stage = Stage::Rounding(0);
                        return News::Solution;
                    }
                }
                Stage::Rounding(round)
                    if steps >= tuning.rounding_steps || is_feasible && steps > STEPS_BETWEEN_LOOKS =>
                {
                    let is_whole = gradient.solution().all(|(_, value)| value.min(1.0 - value) < 0.05);
                    self.stage = if is_whole && is_feasible || round >= tuning.rounding_rounds {
                        Stage::Done
                    } else {
                        Stage::Rounding(round + 1)
                    };
                    let least = self.objective.iter().map(|&(_, weight)| weight).min().unwrap_or(1) as f64;
                    let push = tuning.rounding_push * least;
                    gradient.shift_costs(|value| push * (1.0 - 2.0 * value + self.random.f64() - 0.5));
                    return News::Solution;
                }
                Stage::Rounding(_) | Stage::Done => {}
            }
        }
        News::Nothing
    }

    fn certify(&mut self, engine: &mut Engine) {
        engine.add_ticks(self.rows().size() as u64);
        let multipliers = self.gradient.iter().flat_map(Gradient::multipliers);
        let certificate = Certificate::new(self.rows(), &self.objective, multipliers);
        if certificate
            .as_ref()
            .is_some_and(|new| self.certificate.as_ref().is_none_or(|old| new.bound() >= old.bound()))
        {
            self.certificate = certificate;
        }
    }
}
