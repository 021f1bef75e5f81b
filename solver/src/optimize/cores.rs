//! Core-guided search (OLL) on one priority, with stratification, hardening and trimmed cores.
//!
//! Every model costs at least `lower` plus the weights of its true `softs`. Cores are relaxed only once no further
//! disjoint one is found, which keeps them small.

use super::shrink::Shrinker;
use super::totalizer::Counter;
use crate::cdcl::{Budget, Outcome};
use crate::engine::{Engine, Objective};
use crate::lit::Lit;
use rustc_hash::FxHashMap;

pub(super) enum CoreOutcome {
    Model,
    Core,
    /// Only where the upper bound has no model behind it.
    NoModel,
    OutOfBudget,
}

#[derive(Clone, Copy)]
struct SoftLit {
    lit: Lit,
    weight: i64,
    /// If `lit` says that a counter exceeds a count: that counter and count, until the next count is a soft too.
    exceeds: Option<(usize, usize)>,
}

/// Counts the true softs of a core. Each beyond the first costs `weight`.
struct RelaxedCore {
    counter: Counter,
    weight: i64,
}

pub(super) struct CoreSearch {
    pub lower: i64,
    softs: Vec<SoftLit>,
    places: FxHashMap<Lit, usize>,
    counters: Vec<RelaxedCore>,
    /// Cores that are paid for and not yet relaxed, as places in `softs`, with their weights.
    waiting: Vec<(Vec<usize>, i64)>,
    /// Only softs of at least this weight are assumed.
    stratum: i64,
    /// The conflicts since the last core or model.
    fruitless: u64,
    shrinker: Shrinker,
}

impl CoreSearch {
    pub fn new(objective: &Objective) -> Self {
        let mut search = CoreSearch {
            lower: 0,
            softs: Vec::new(),
            places: FxHashMap::default(),
            counters: Vec::new(),
            waiting: Vec::new(),
            stratum: i64::MAX,
            fruitless: 0,
            shrinker: Shrinker::default(),
        };
        objective.iter().for_each(|&(lit, weight)| search.add_soft(SoftLit { lit, weight, exceeds: None }));
        search.softs.sort_by_key(|soft| -soft.weight);
        search.places = search.softs.iter().enumerate().map(|(place, soft)| (soft.lit, place)).collect();
        search.lower_stratum();
        search
    }

    fn add_soft(&mut self, soft: SoftLit) {
        let place = *self.places.entry(soft.lit).or_insert(self.softs.len());
        match self.softs.get_mut(place) {
            Some(known) => known.weight += soft.weight,
            None => self.softs.push(soft),
        }
    }

    fn lower_stratum(&mut self) {
        let next = self.softs.iter().map(|soft| soft.weight).filter(|&weight| weight < self.stratum).max();
        self.stratum = (next.unwrap_or(0) / 2).max(1);
    }

    /// One call of the engine.
    pub fn step(&mut self, engine: &mut Engine, ticks: u64) -> CoreOutcome {
        let forced = |soft: &SoftLit| soft.weight > 0 && engine.is_fixed(soft.lit);
        let units: Vec<usize> = (0..self.softs.len()).filter(|&place| forced(&self.softs[place])).collect();
        if !units.is_empty() {
            for place in units {
                self.pay(vec![place]);
            }
            return CoreOutcome::Core;
        }
        let assumed = self.softs.iter().filter(|soft| soft.weight >= self.stratum && !engine.is_fixed(!soft.lit));
        let assumptions: Vec<Lit> = assumed.map(|soft| !soft.lit).collect();
        if assumptions.is_empty() && self.stratum > 1 {
            self.move_on(engine);
            return CoreOutcome::OutOfBudget;
        }
        let can_move_on = !self.waiting.is_empty() || self.stratum > 1;
        let patience = engine.tuning().stratum_patience;
        let conflicts = if can_move_on { patience.saturating_sub(self.fruitless) } else { u64::MAX };
        let (before, first_tick) = (engine.statistics().conflicts, engine.ticks());
        let outcome = engine.solve(&assumptions, Budget { conflicts, ticks });
        self.fruitless =
            if outcome == Outcome::Unknown { self.fruitless + engine.statistics().conflicts - before } else { 0 };
        match outcome {
            Outcome::Unknown if can_move_on && self.fruitless >= patience => {
                self.move_on(engine);
                CoreOutcome::OutOfBudget
            }
            Outcome::Unknown => CoreOutcome::OutOfBudget,
            Outcome::Satisfiable => {
                self.move_on(engine);
                CoreOutcome::Model
            }
            Outcome::Unsatisfiable => {
                let core = self.shrinker.last_core(engine, engine.ticks() - first_tick, ticks);
                if core.is_empty() {
                    return CoreOutcome::NoModel;
                }
                self.pay(core.iter().map(|&lit| self.places[&!lit]).collect());
                CoreOutcome::Core
            }
        }
    }

    fn move_on(&mut self, engine: &mut Engine) {
        if self.waiting.is_empty() {
            self.lower_stratum();
        }
        self.relax_waiting(engine);
        self.fruitless = 0;
    }

    fn pay(&mut self, core: Vec<usize>) {
        let weight = core.iter().map(|&place| self.softs[place].weight).min().unwrap_or(0);
        core.iter().for_each(|&place| self.softs[place].weight -= weight);
        self.lower += weight;
        self.waiting.push((core, weight));
    }

    fn relax_waiting(&mut self, engine: &mut Engine) {
        for (core, weight) in std::mem::take(&mut self.waiting) {
            let lits: Vec<Lit> = core.iter().map(|&place| self.softs[place].lit).collect();
            engine.add_clause(&lits);
            for place in core {
                if let Some((counter, count)) = self.softs[place].exceeds.take() {
                    self.charge_above(engine, counter, count + 1);
                }
            }
            if lits.len() > 1 {
                self.counters.push(RelaxedCore { counter: Counter::new(lits), weight });
                self.charge_above(engine, self.counters.len() - 1, 1);
            }
        }
    }

    fn charge_above(&mut self, engine: &mut Engine, counter: usize, count: usize) {
        if let Some(lit) = self.counters[counter].counter.exceeds(engine, count) {
            self.add_soft(SoftLit { lit, weight: self.counters[counter].weight, exceeds: Some((counter, count)) });
        }
    }

    /// Every model costs at least `lower` and this.
    pub fn rest(&self) -> impl Iterator<Item = (Lit, i64)> {
        self.softs.iter().filter(|soft| soft.weight > 0).map(|soft| (soft.lit, soft.weight))
    }

    /// Forbids each soft that would cost more than `upper` allows.
    pub fn harden(&mut self, engine: &mut Engine, upper: i64) {
        for soft in self.softs.iter().filter(|soft| soft.weight > upper - self.lower) {
            if !engine.is_fixed(!soft.lit) {
                engine.add_clause(&[!soft.lit]);
            }
        }
    }
}
