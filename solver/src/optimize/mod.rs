//! Lexicographic optimisation, level by level.
//!
//! Two searches take turns on one engine. Core-guided search raises the lower bound, and model-improving search lowers
//! the upper one. When they meet, the level is fixed for good and the next one starts.

mod cores;
mod totalizer;

use crate::cdcl::{Budget, Outcome};
use crate::engine::Engine;
use crate::lit::Lit;
use cores::{CoreSearch, Step};

/// Literals that each cost their weight when true. No weight is negative, and the total fits 64 bits.
pub type Objective = Vec<(Lit, i64)>;

const FIRST_TURN: u64 = 200_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strategy {
    #[default]
    Both,
    Cores,
    Models,
}

/// Minimises objectives, most important first. It can be paused and taken up again.
pub struct Optimizer {
    levels: Vec<Objective>,
    pub strategy: Strategy,
    /// The costs of the best model so far.
    best: Option<Vec<i64>>,
    level: usize,
    cores: Option<CoreSearch>,
    limit: Option<Limit>,
    turn: u64,
    /// Whether models that cost more than the best may be ruled out before the optimum is known.
    hardens: bool,
}

/// Under `guard`, the current level costs at most `most`.
struct Limit {
    guard: Lit,
    handle: usize,
    most: i64,
}

impl Optimizer {
    pub fn new(levels: Vec<Objective>, strategy: Strategy) -> Self {
        Optimizer { levels, strategy, best: None, level: 0, cores: None, limit: None, turn: FIRST_TURN, hardens: true }
    }

    /// The costs of the best model so far.
    pub fn costs(&self) -> Option<&[i64]> {
        self.best.as_deref()
    }

    /// Takes `costs` to be those of a model that was found elsewhere. Only better ones are looked for. Whoever else
    /// searches the engine keeps all of its models until the optimum is known.
    pub fn know(&mut self, costs: &[i64]) {
        self.hardens = false;
        if self.best.as_deref().is_none_or(|best| costs < best) {
            self.best = Some(costs.to_vec());
        }
    }

    /// A proven lower bound on the most important cost.
    pub fn lower_bound(&self) -> i64 {
        match (&self.best, &self.cores) {
            (Some(costs), _) if self.level > 0 => costs[0],
            (_, cores) => cores.as_ref().map_or(0, |cores| cores.lower),
        }
    }

    /// Calls `improved` whenever the engine holds a better model. `Outcome::Satisfiable` says that the last one is
    /// optimal; the engine then has only optimal models left.
    pub fn run(&mut self, engine: &mut Engine, ticks: u64, improved: &mut dyn FnMut(&Engine)) -> Outcome {
        let last_tick = engine.ticks().saturating_add(ticks);
        if self.best.is_none() {
            self.levels.iter().flatten().for_each(|term| engine.advise(!term.0));
            engine.set_costly(&self.levels.iter().flatten().map(|&(lit, _)| lit).collect::<Vec<_>>());
            if engine.options().techniques.hurried {
                self.turn = 1;
            }
            match engine.solve(&[], Budget::ticks(ticks)) {
                Outcome::Satisfiable => self.offer(engine, improved),
                outcome => return outcome,
            };
        }
        while self.level < self.levels.len() {
            if engine.ticks() >= last_tick || engine.is_interrupted() {
                return Outcome::Unknown;
            }
            let half = self.turn.min(last_tick - engine.ticks()) / 2;
            let solved = self.upper() == 0
                || self.strategy != Strategy::Models && self.raise_lower(engine, half, improved)
                || self.strategy != Strategy::Cores && self.lower_upper(engine, half, improved);
            if solved {
                self.fix_level(engine);
            } else {
                self.turn += 1 + self.turn / 2;
            }
        }
        Outcome::Satisfiable
    }

    fn upper(&self) -> i64 {
        self.best.as_ref().map_or(i64::MAX, |costs| costs[self.level])
    }

    /// Takes the engine's model as the best if it is.
    fn offer(&mut self, engine: &Engine, improved: &mut dyn FnMut(&Engine)) -> bool {
        let cost = |level: &Objective| level.iter().filter(|term| engine.holds(term.0)).map(|term| term.1).sum();
        let costs: Vec<i64> = self.levels.iter().map(cost).collect();
        let is_better = self.best.as_ref().is_none_or(|best| costs < *best);
        if is_better {
            self.best = Some(costs);
            improved(engine);
        }
        is_better
    }

    /// A turn of core-guided search. Returns whether the level is solved.
    fn raise_lower(&mut self, engine: &mut Engine, ticks: u64, improved: &mut dyn FnMut(&Engine)) -> bool {
        let last_tick = engine.ticks().saturating_add(ticks);
        let mut cores = self.cores.take().unwrap_or_else(|| CoreSearch::new(&self.levels[self.level]));
        while cores.lower < self.upper() {
            if self.hardens {
                cores.harden(engine, self.upper());
            }
            match cores.step(engine, last_tick.saturating_sub(engine.ticks())) {
                Step::Model => drop(self.offer(engine, improved)),
                Step::NoModel => cores.lower = self.upper(),
                Step::Core if engine.ticks() < last_tick => {}
                Step::Core | Step::OutOfBudget => break,
            }
        }
        let solved = cores.lower >= self.upper();
        self.cores = Some(cores);
        solved
    }

    /// A turn of model-improving search. Returns whether the level is solved.
    fn lower_upper(&mut self, engine: &mut Engine, ticks: u64, improved: &mut dyn FnMut(&Engine)) -> bool {
        let last_tick = engine.ticks().saturating_add(ticks);
        while self.upper() > self.cores.as_ref().map_or(0, |cores| cores.lower) {
            let guard = self.demand(engine, self.upper() - 1);
            match engine.solve(&[guard], Budget::ticks(last_tick.saturating_sub(engine.ticks()))) {
                Outcome::Satisfiable => drop(self.offer(engine, improved)),
                Outcome::Unsatisfiable => return true,
                Outcome::Unknown => return false,
            }
            if engine.ticks() >= last_tick {
                return false;
            }
        }
        true
    }

    /// A literal under which the level costs at most `most`.
    fn demand(&mut self, engine: &mut Engine, most: i64) -> Lit {
        let limit = self.limit.get_or_insert_with(|| {
            let guard = engine.new_lit();
            Limit { guard, handle: engine.add_limit(guard, &self.levels[self.level], most), most }
        });
        engine.lower_limit(limit.handle, limit.most - most);
        limit.most = most;
        limit.guard
    }

    fn fix_level(&mut self, engine: &mut Engine) {
        if let Some(limit) = self.limit.take() {
            engine.add_clause(&[!limit.guard]);
        }
        if let Some(mut cores) = self.cores.take() {
            cores.harden(engine, self.upper());
        }
        engine.add_at_most(Lit::TRUE, &self.levels[self.level], self.upper());
        self.level += 1;
    }
}
