//! Weighted local search over the chosen atoms.
//!
//! It runs in *cycles*, each of which anneals one objective, the *focus*, from the best assignment. The hard rows and the
//! objectives before the focus are penalties, whose factors rise while they are missed and fall while they are met. A hard
//! row that stays missed also gains weight of its own.
//!
//! It does not see positive loops, minimality, propagators or added clauses. So it only proposes, and the engine checks.

mod blueprint;
mod moves;
mod network;
mod state;

pub use blueprint::Blueprint;

use crate::engine::{Engine, Objective};
use crate::lit::{Lit, Var};
use crate::misses::tighten;

use crate::trail::{FALSE, TRUE};
use crate::tuning::Tuning;
use fastrand::Rng;
use moves::Mover;
use network::{NONE, Network};
use state::{HARD_UNIT, State};
use std::sync::Arc;

/// So many visits of a row are a tick.
const VISITS_PER_TICK: u64 = 3;

#[derive(Clone)]
struct Cycle {
    /// A place among the objectives.
    focus: usize,
    /// By cost.
    factors: Vec<f64>,
    first_temperature: f64,
    last_temperature: f64,
    /// In visits.
    start: u64,
    length: u64,
    has_gained: bool,
}

#[derive(Clone)]
pub(crate) struct LocalSearch {
    network: Arc<Network>,
    state: State,
    random: Rng,
    tuning: &'static Tuning,
    /// The best assignment and its objectives, once the hard rows have been met.
    best: Option<(Vec<bool>, Vec<i64>)>,
    /// Whether that is news to the engine.
    has_news: bool,
    /// Until then, the least by which the hard rows have been missed at the end of a period.
    least_deficit: usize,
    cycle: Option<Cycle>,
    next_focus: usize,
    /// By objective, how many cycles have had it as their focus, and the least and the mean weight of its terms.
    cycles: Vec<u32>,
    scales: Vec<(f64, f64)>,
}

impl LocalSearch {
    pub fn new(blueprint: Blueprint, objectives: &[Objective], engine: &Engine) -> Option<Self> {
        let network = Network::new(blueprint, objectives, engine)?;
        let mut state = State::new(&network);
        let mut random = Rng::with_seed(engine.options().seed);
        state.move_to(|_| false, &network, &mut random);
        let scales = (0..objectives.len().max(1)).map(|place| scale(place, &network, &state)).collect();
        let network = Arc::new(network);
        let tuning = engine.tuning();
        let cycles = vec![0; objectives.len().max(1)];
        Some(LocalSearch {
            network,
            state,
            random,
            tuning,
            best: None,
            has_news: false,
            least_deficit: usize::MAX,
            cycle: None,
            next_focus: 0,
            cycles,
            scales,
        })
    }

    pub fn ticks(&self) -> u64 {
        self.state.visits / VISITS_PER_TICK
    }

    pub fn least_deficit(&self) -> Option<usize> {
        Some(self.least_deficit).filter(|&deficit| deficit < usize::MAX)
    }

    /// Takes the model of `engine`, which has `costs`, as the best unless it knows a better one.
    pub fn adopt(&mut self, engine: &Engine, costs: &[i64]) {
        if self.has_news || self.best.as_ref().is_some_and(|(_, own)| own[..] <= *costs) {
            return;
        }
        let is_outdated =
            |cycle: &mut Cycle| self.best.as_ref().is_none_or(|(_, own)| costs[..cycle.focus] != own[..cycle.focus]);
        self.cycle.take_if(is_outdated);
        let values = (0..self.state.values.len() as u32).map(|var| engine.holds(Var(var).lit(true))).collect();
        self.best = Some((values, costs.to_vec()));
    }

    /// Forgets its best assignment, which the engine has not accepted.
    pub fn reject(&mut self) {
        self.best = None;
        self.cycle = None;
    }

    /// Has the next cycle begin at once and cold, at the assignment that `is_true` says.
    pub fn start_at(&mut self, is_true: impl Fn(Var) -> bool, focus: usize) {
        self.next_focus = focus;
        let mut cycle = self.begin_cycle(focus);
        cycle.first_temperature = cycle.last_temperature;
        self.state.move_to(is_true, &self.network, &mut self.random);
        self.cycle = Some(cycle);
    }

    /// Searches for `ticks`, on the objectives from `priority` on. Returns literals of `engine` that settle a better model.
    pub fn search(&mut self, priority: usize, ticks: u64, engine: &Engine) -> Option<Vec<Lit>> {
        let last_visit = self.state.visits.saturating_add(ticks.saturating_mul(VISITS_PER_TICK));
        let was_empty_handed = self.best.is_none();
        while self.state.visits <= last_visit && !(was_empty_handed && self.has_news) && !engine.is_interrupted() {
            let mut cycle =
                self.cycle.take().filter(|cycle| cycle.focus >= priority).unwrap_or_else(|| self.begin_cycle(priority));
            self.run_period(&mut cycle);
            if self.state.visits < cycle.start + cycle.length {
                self.cycle = Some(cycle);
            } else {
                self.next_focus = cycle.focus + usize::from(!cycle.has_gained || self.random.bool());
            }
        }
        std::mem::take(&mut self.has_news).then(|| self.proposal(engine))
    }

    fn begin_cycle(&mut self, priority: usize) -> Cycle {
        let tuning = self.tuning;
        let is_open =
            |place: &usize| self.best.as_ref().is_none_or(|(_, costs)| costs.get(*place).is_some_and(|&cost| cost > 0));
        let later = (self.next_focus.max(priority)..self.cycles.len()).find(is_open).filter(|_| self.best.is_some());
        let focus = later.unwrap_or(priority.min(self.cycles.len() - 1));
        if let Some((values, _)) = &self.best {
            self.state.move_to(|var| values[var.index()], &self.network, &mut self.random);
        }
        self.set_caps(focus);
        // A typical step of each cost counts several times one of the next.
        let (least, mean) = self.scales[focus];
        let mut factors = vec![1.0; (focus + 2).min(self.state.costs.len())];
        let mut step = mean;
        for place in (0..factors.len().saturating_sub(1)).rev() {
            step *= tuning.first_penalty;
            factors[place] = step / if place == 0 { HARD_UNIT as f64 } else { self.scales[place - 1].1 };
        }
        let last_temperature = tuning.last_temperature * least;
        let first_temperature = last_temperature
            * (tuning.first_temperature * mean / last_temperature).max(1.0).powf(self.random.f64().sqrt());
        let growth = tuning.cycle_growth.powi(self.cycles[focus] as i32)
            * tuning.lower_focus_share.powi((focus - priority.min(focus)) as i32);
        let length = (tuning.first_cycle_visits * self.network.terms.size() as f64 * growth) as u64;
        self.cycles[focus] += 1;
        Cycle {
            focus,
            factors,
            first_temperature,
            last_temperature,
            start: self.state.visits,
            length,
            has_gained: false,
        }
    }

    /// A largest miss before the focus must not grow, and one in the focus is to shrink.
    fn set_caps(&mut self, focus: usize) {
        for place in (0..self.network.is_largest.len()).filter(|&place| self.network.is_largest[place]) {
            let cap = self
                .best
                .as_ref()
                .filter(|_| place <= focus)
                .map(|(_, costs)| costs[place] - i64::from(place == focus));
            self.state.caps[place + 1] = cap.map_or(i32::MAX, |cap| cap.clamp(0, i32::MAX.into()) as i32);
        }
        self.state.recount();
    }

    /// What the cost in a `place` may be, for an assignment to be as good as the best.
    fn target(&self, place: usize) -> i64 {
        match &self.best {
            _ if place == 0 || self.network.is_largest[place - 1] => 0,
            Some((_, costs)) => costs[place - 1],
            None => i64::MAX,
        }
    }

    /// Makes some moves at one temperature, and then adapts the penalties.
    fn run_period(&mut self, cycle: &mut Cycle) {
        let progress = (self.state.visits - cycle.start) as f64 / cycle.length.max(1) as f64;
        let temperature = cycle.first_temperature * (cycle.last_temperature / cycle.first_temperature).powf(progress);
        let network = Arc::clone(&self.network);
        let penalties = cycle.factors.len().max(2) - 1;
        let mut was_met: Vec<bool> =
            (0..penalties).map(|place| self.state.costs[place] <= self.target(place)).collect();
        let end = self.state.visits + (cycle.length / self.tuning.periods).min(self.tuning.longest_period);
        while self.state.visits <= end {
            self.state.visits += 16;
            let allowed = -temperature * self.random.f64().ln();
            let state = &mut self.state;
            let random = &mut self.random;
            let factors = &cycle.factors;
            if (Mover { network: &network, state, random, factors, tuning: self.tuning }).attempt(allowed) {
                was_met
                    .iter_mut()
                    .enumerate()
                    .for_each(|(place, was)| *was |= self.state.costs[place] <= self.target(place));
                cycle.has_gained |= self.keep_if_better(cycle.focus);
            }
        }
        cycle.has_gained |= self.keep_if_better(cycle.focus);
        for (factor, was_met) in cycle.factors.iter_mut().zip(&was_met) {
            *factor = if *was_met {
                *factor / self.tuning.penalty_adaptation
            } else {
                *factor * self.tuning.penalty_adaptation
            }
            .clamp(1e-6, 1e12);
        }
        if !was_met[0] {
            let missed = self.state.missed(0).to_vec();
            let deficit = missed.iter().map(|&row| self.state.rows[row as usize].deficit as usize).sum();
            self.least_deficit = self.least_deficit.min(deficit);
            self.state.stress_missed(self.tuning.most_row_weight);
        }
    }

    fn keep_if_better(&mut self, focus: usize) -> bool {
        if self.state.costs[0] > 0 {
            return false;
        }
        let network = &self.network;
        let costs = &self.state.costs[1..];
        if let Some((_, best)) = &self.best {
            let order = |place: usize| match network.is_largest[place] {
                true if place == focus && costs[place] == 0 => std::cmp::Ordering::Less,
                true => costs[place].cmp(&0),
                false => costs[place].cmp(&best[place]),
            };
            if !(0..costs.len().min(focus + 1))
                .map(order)
                .find(|order| order.is_ne())
                .is_some_and(|order| order.is_lt())
            {
                return false;
            }
        }
        let mut objectives = costs.to_vec();
        for place in (0..objectives.len()).filter(|&place| network.is_largest[place]) {
            let missed = self.state.missed(place).to_vec();
            objectives[place] =
                missed.iter().map(|&row| self.state.rows[row as usize].deficit.into()).max().unwrap_or(0);
        }
        if self.best.as_ref().is_some_and(|(_, best)| objectives >= *best) {
            return false;
        }
        let has_other_caps = self.best.as_ref().is_none_or(|(_, best)| {
            (0..best.len().min(focus + 1))
                .any(|place| self.network.is_largest[place] && best[place] != objectives[place])
        });
        self.state.visits += self.state.values.len() as u64 / 16;
        self.best = Some((self.state.values.clone(), objectives));
        self.has_news = true;
        if has_other_caps {
            self.set_caps(focus);
        }
        true
    }

    /// The best assignment, and the digits of its misses. The inputs alone would not do, as some may be eliminated.
    fn proposal(&self, engine: &Engine) -> Vec<Lit> {
        let (values, _) = self.best.as_ref().expect("there is news");
        let is_true = |var: Var| var.index() < self.network.engine_variables && values[var.index()];
        let own = |var: Var| var.lit(engine.is_fixed(var.lit(true)) || is_true(var));
        let mut model = vec![FALSE; 2 * engine.variables()];
        (0..engine.variables() as u32).for_each(|var| model[own(Var(var)).index()] = TRUE);
        tighten(&engine.measures, &mut model);
        let digits = engine
            .measures
            .iter()
            .flat_map(|measure| measure.miss.digits())
            .map(|&(lit, _)| lit.when(model[lit.index()] == TRUE));
        let gates = (0..).zip(&self.network.gates).filter(|&(_, &gate)| gate != NONE).map(|(var, _)| Var(var));
        let known =
            self.network.inputs.iter().copied().chain(gates).filter(|var| var.index() < self.network.engine_variables);
        known.map(|var| var.lit(values[var.index()])).chain(digits.filter(|digit| !digit.is_positive())).collect()
    }
}

/// The least and the mean that one flip changes an objective by, in one row.
fn scale(place: usize, network: &Network, state: &State) -> (f64, f64) {
    let mut least = f64::INFINITY;
    let mut total = 0.0;
    let mut count = 0.0;
    for (row, terms) in
        state.rows.iter().zip(network.terms.iter()).filter(|(row, terms)| row.weight > 0 && !terms.is_empty())
    {
        let weight = match place + 1 {
            own if own == usize::from(row.cost) => f64::from(row.weight),
            own if own == usize::from(row.capped) => 1.0,
            _ => continue,
        };
        let mean = terms.iter().map(|&(_, weight)| f64::from(weight)).sum::<f64>() / terms.len() as f64;
        least = least.min(weight);
        total += weight * mean;
        count += 1.0;
    }
    if count > 0.0 { (least, total / count) } else { (1.0, 1.0) }
}
