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

const FIRST_ROUND: u64 = 200_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strategy {
    #[default]
    Both,
    Cores,
    Models,
}

/// What a step of the optimiser has come to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// The engine holds a better model.
    Improved,
    /// The last model is optimal. The engine has only optimal models left.
    Optimal,
    NoModel,
    /// The ticks have run out, or the search was interrupted.
    Paused,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Turn {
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
    /// No model costs less on the current level.
    lower: i64,
    cores: Option<CoreSearch>,
    limit: Option<Limit>,
    /// The ticks of a round, the turns that are left of it, and the current one with the tick at which it ends.
    round: u64,
    waiting: Vec<(Turn, u64)>,
    turn: Option<(Turn, u64)>,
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
        Optimizer {
            levels,
            strategy,
            best: None,
            level: 0,
            lower: 0,
            cores: None,
            limit: None,
            round: FIRST_ROUND,
            waiting: Vec::new(),
            turn: None,
            hardens: true,
        }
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

    /// Proven lower bounds, for the levels up to the one that is being minimised.
    pub fn lower_bounds(&self) -> Vec<i64> {
        let solved = self.best.iter().flat_map(|costs| &costs[..self.level]).copied();
        solved.chain([self.lower]).take(self.levels.len()).collect()
    }

    /// Calls `improved` whenever the engine holds a better model. `Outcome::Satisfiable` says that the last one is
    /// optimal; the engine then has only optimal models left.
    pub fn run(&mut self, engine: &mut Engine, ticks: u64, improved: &mut dyn FnMut(&Engine)) -> Outcome {
        let last_tick = engine.ticks().saturating_add(ticks);
        loop {
            match self.step(engine, last_tick) {
                Progress::Improved => improved(engine),
                Progress::Optimal => return Outcome::Satisfiable,
                Progress::NoModel => return Outcome::Unsatisfiable,
                Progress::Paused => return Outcome::Unknown,
            }
        }
    }

    /// Searches until there is news, or the ticks of `engine` reach `last_tick`.
    pub fn step(&mut self, engine: &mut Engine, last_tick: u64) -> Progress {
        if self.best.is_none() {
            return self.find_first(engine, last_tick.saturating_sub(engine.ticks()));
        }
        while self.level < self.levels.len() {
            if self.lower >= self.upper() {
                self.fix_level(engine);
                continue;
            } else if engine.ticks() >= last_tick || engine.is_interrupted() {
                self.waiting.clear();
                return Progress::Paused;
            }
            let (turn, end) = self.current_turn(engine.ticks(), last_tick);
            let ticks = end.min(last_tick) - engine.ticks();
            let has_model = match turn {
                Turn::Cores => self.raise_lower(engine, ticks),
                Turn::Models => self.lower_upper(engine, ticks),
            };
            if has_model && self.offer(engine) {
                return Progress::Improved;
            }
        }
        Progress::Optimal
    }

    fn find_first(&mut self, engine: &mut Engine, ticks: u64) -> Progress {
        self.levels.iter().flatten().for_each(|term| engine.advise(!term.0));
        engine.set_costly(&self.levels.iter().flatten().map(|&(lit, _)| lit).collect::<Vec<_>>());
        if engine.options().techniques.hurried {
            self.round = 1;
        }
        match engine.solve(&[], Budget::ticks(ticks)) {
            Outcome::Satisfiable => {
                self.offer(engine);
                Progress::Improved
            }
            Outcome::Unsatisfiable => Progress::NoModel,
            Outcome::Unknown => Progress::Paused,
        }
    }

    fn current_turn(&mut self, now: u64, last_tick: u64) -> (Turn, u64) {
        loop {
            if let Some(turn) = self.turn.filter(|&(_, end)| now < end) {
                return turn;
            }
            if self.waiting.is_empty() {
                let half = 1 + self.round.min(last_tick - now) / 2;
                self.waiting = match self.strategy {
                    Strategy::Both => vec![(Turn::Models, half), (Turn::Cores, half)],
                    Strategy::Cores => vec![(Turn::Cores, half)],
                    Strategy::Models => vec![(Turn::Models, half)],
                };
                self.round = self.round.saturating_add(1 + self.round / 2);
            }
            self.turn = self.waiting.pop().map(|(turn, ticks)| (turn, now.saturating_add(ticks)));
        }
    }

    fn upper(&self) -> i64 {
        self.best.as_ref().map_or(i64::MAX, |costs| costs[self.level])
    }

    /// Takes the engine's model as the best if it is.
    fn offer(&mut self, engine: &Engine) -> bool {
        let cost = |level: &Objective| level.iter().filter(|term| engine.holds(term.0)).map(|term| term.1).sum();
        let costs: Vec<i64> = self.levels.iter().map(cost).collect();
        let is_better = self.best.as_ref().is_none_or(|best| costs < *best);
        if is_better {
            self.best = Some(costs);
        }
        is_better
    }

    /// One call of core-guided search. Returns whether it has left a model.
    fn raise_lower(&mut self, engine: &mut Engine, ticks: u64) -> bool {
        let upper = self.upper();
        let cores = self.cores.get_or_insert_with(|| CoreSearch::new(&self.levels[self.level]));
        if self.hardens {
            cores.harden(engine, upper);
        }
        let step = cores.step(engine, ticks);
        self.lower = self.lower.max(if matches!(step, Step::NoModel) { upper } else { cores.lower });
        matches!(step, Step::Model)
    }

    /// One call of model-improving search. Returns whether it has left a model.
    fn lower_upper(&mut self, engine: &mut Engine, ticks: u64) -> bool {
        let guard = self.demand(engine, self.upper() - 1);
        let outcome = engine.solve(&[guard], Budget::ticks(ticks));
        if outcome == Outcome::Unsatisfiable {
            self.lower = self.upper();
        }
        outcome == Outcome::Satisfiable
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
        (self.level, self.lower, self.turn) = (self.level + 1, 0, None);
        self.waiting.clear();
    }
}
