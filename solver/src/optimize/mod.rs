//! Lexicographic optimisation, level by level.
//!
//! Three searches take turns on one engine. Core-guided search raises the lower bound. Model-improving search and
//! large-neighbourhood search lower the upper one. When the bounds meet, the level is fixed for good and the next one starts.

mod cores;
mod neighbours;
mod totalizer;
mod turns;

pub use neighbours::Choices;

use crate::cdcl::{Budget, Outcome};
use crate::engine::Engine;
use crate::lit::Lit;
use cores::{CoreSearch, Step};
use neighbours::Neighbourhoods;
use turns::{Search, Turns};

/// Literals that each cost their weight when true. No weight is negative, and the total fits 64 bits.
pub type Objective = Vec<(Lit, i64)>;

/// The plain search has so many conflicts for the first model before the others take turns with it.
const HEAD_START: u64 = 2000;
/// A better model that took fewer conflicts than this suggests that a far better one is as easy.
const EFFORTLESS: u64 = 10;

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
    /// A lower bound has risen.
    Bounded,
    /// The last model is optimal. The engine has only optimal models left.
    Optimal,
    NoModel,
    /// The ticks have run out, or the search was interrupted.
    Paused,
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
    neighbourhoods: Option<Neighbourhoods>,
    turns: Turns,
    has_begun: bool,
    /// Whether the engine has the habits of the neighbourhoods.
    is_local: bool,
    /// Whether models that cost more than the best may be ruled out before the optimum is known.
    hardens: bool,
}

/// Under `as_good` the current level costs at most `upper`, and under `better` less.
#[derive(Clone, Copy)]
struct Limit {
    as_good: Lit,
    better: Lit,
    handle: usize,
    upper: i64,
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
            neighbourhoods: None,
            turns: Turns::new(0, false),
            has_begun: false,
            is_local: false,
            hardens: true,
        }
    }

    /// Allows large-neighbourhood search.
    pub fn with_choices(mut self, choices: Choices, engine: &Engine) -> Self {
        if !choices.is_empty() && engine.options().techniques.neighbourhoods {
            self.neighbourhoods = Some(Neighbourhoods::new(choices, engine.options().seed));
        }
        self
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
                Progress::Bounded => {}
                Progress::Optimal => return Outcome::Satisfiable,
                Progress::NoModel => return Outcome::Unsatisfiable,
                Progress::Paused => return Outcome::Unknown,
            }
        }
    }

    /// Searches until there is news, or the ticks of `engine` reach `last_tick`.
    pub fn step(&mut self, engine: &mut Engine, last_tick: u64) -> Progress {
        if self.best.is_none() {
            return match self.find_first(engine, last_tick) {
                Outcome::Satisfiable => {
                    self.offer(engine);
                    self.turns.on_first_model();
                    Progress::Improved
                }
                Outcome::Unsatisfiable => Progress::NoModel,
                Outcome::Unknown => self.pause(engine),
            };
        }
        while self.level < self.levels.len() {
            let (start, lower) = (engine.ticks(), self.lower);
            if lower >= self.upper() {
                self.fix_level(engine);
                continue;
            } else if start >= last_tick || engine.is_interrupted() {
                return self.pause(engine);
            }
            let (search, ticks) = self.turns.current(self.searches(), last_tick - start);
            self.prepare(search, engine);
            let has_model = match search {
                Search::Cores => self.raise_lower(engine, ticks),
                Search::Models => self.lower_upper(engine, ticks),
                Search::Neighbours => self.search_nearby(engine),
            };
            let is_better = has_model && self.offer(engine);
            // The caller reads each better model, which the engine does not count.
            let reading = if is_better { 2 * engine.variables() as u64 } else { 0 };
            self.turns.charge(engine.ticks() - start + reading);
            if search == Search::Neighbours {
                self.turns.on_neighbourhood(is_better);
            }
            if is_better {
                return Progress::Improved;
            } else if self.lower > lower {
                return Progress::Bounded;
            }
        }
        Progress::Optimal
    }

    fn pause(&mut self, engine: &mut Engine) -> Progress {
        self.turns.end_round();
        self.prepare(Search::Models, engine);
        Progress::Paused
    }

    fn find_first(&mut self, engine: &mut Engine, last_tick: u64) -> Outcome {
        let is_hurried = engine.options().techniques.hurried;
        let mut budget = Budget::ticks(last_tick.saturating_sub(engine.ticks()));
        if !std::mem::replace(&mut self.has_begun, true) {
            self.levels.iter().flatten().for_each(|term| engine.advise(!term.0));
            engine.set_costly(&self.levels.iter().flatten().map(|&(lit, _)| lit).collect::<Vec<_>>());
            self.turns = Turns::new(engine.variables(), is_hurried);
        }
        if self.levels.is_empty() || self.strategy == Strategy::Models {
            return engine.solve(&[], budget);
        }
        budget.conflicts = if is_hurried { 0 } else { HEAD_START };
        let mut outcome = engine.solve(&[], budget);
        while outcome == Outcome::Unknown && engine.ticks() < last_tick && !engine.is_interrupted() {
            let start = engine.ticks();
            let (search, ticks) = self.turns.current(self.searches(), last_tick - start);
            self.prepare(search, engine);
            outcome = match (search, &self.neighbourhoods) {
                (Search::Cores, _) => self.first_by_cores(engine, ticks),
                (Search::Neighbours, Some(neighbourhoods)) => neighbourhoods.construct(engine, ticks),
                _ => engine.solve(&[], Budget::ticks(ticks)),
            };
            self.turns.charge(engine.ticks() - start);
        }
        outcome
    }

    fn first_by_cores(&mut self, engine: &mut Engine, ticks: u64) -> Outcome {
        match self.raise_lower(engine, ticks) {
            true => Outcome::Satisfiable,
            false if engine.is_refuted() => Outcome::Unsatisfiable,
            false => Outcome::Unknown,
        }
    }

    /// Neighbourhoods have activities and phases of their own, since theirs say little about the whole problem.
    fn prepare(&mut self, search: Search, engine: &mut Engine) {
        let is_local = search == Search::Neighbours;
        if std::mem::replace(&mut self.is_local, is_local) != is_local {
            engine.swap_habits();
        }
    }

    fn searches(&self) -> &'static [Search] {
        match (self.strategy, self.neighbourhoods.is_some()) {
            (Strategy::Both, true) => &[Search::Cores, Search::Models, Search::Neighbours],
            (Strategy::Both, false) => &[Search::Cores, Search::Models],
            (Strategy::Cores, _) => &[Search::Cores],
            (Strategy::Models, _) => &[Search::Models],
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
        let is_as_good = self.best.as_ref().is_none_or(|best| costs[..=self.level] <= best[..=self.level]);
        if let Some(neighbourhoods) = self.neighbourhoods.as_mut().filter(|_| is_as_good) {
            neighbourhoods.move_to(engine);
        }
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
        let guard = self.limit(engine).better;
        let conflicts = engine.statistics().conflicts;
        let outcome = engine.solve(&[guard], Budget::ticks(ticks));
        if outcome == Outcome::Satisfiable && engine.statistics().conflicts - conflicts < EFFORTLESS {
            self.urge_savings(engine);
        }
        if outcome == Outcome::Unsatisfiable {
            self.lower = self.upper();
        }
        outcome == Outcome::Satisfiable
    }

    /// One neighbourhood. Returns whether it has left a model.
    fn search_nearby(&mut self, engine: &mut Engine) -> bool {
        let Limit { as_good, better, .. } = self.limit(engine);
        self.urge_savings(engine);
        self.neighbourhoods.as_mut().is_some_and(|neighbourhoods| neighbourhoods.search(engine, better, as_good))
    }

    /// Deciding first against what is paid for gives large steps, where the limit alone asks for the least.
    fn urge_savings(&self, engine: &mut Engine) {
        let paid = self.levels[self.level].iter().map(|term| term.0).filter(|&lit| engine.holds(lit));
        engine.urge(&paid.map(|lit| !lit).collect::<Vec<_>>());
    }

    /// The limit at the costs of the best model.
    fn limit(&mut self, engine: &mut Engine) -> Limit {
        let (upper, level) = (self.upper(), &self.levels[self.level]);
        let limit = self.limit.get_or_insert_with(|| {
            // One sum serves both, with `better` as a term of it, unless the total has no room for that.
            let (as_good, better) = (engine.new_lit(), engine.new_lit());
            engine.add_clause(&[!better, as_good]);
            let has_room = level.iter().map(|term| term.1).sum::<i64>() < i64::MAX;
            let handle = match has_room {
                true => engine.add_limit(as_good, &[&level[..], &[(better, 1)]].concat(), upper),
                false => engine.add_limit(as_good, level, upper - 1),
            };
            Limit { as_good, better, handle, upper }
        });
        engine.lower_limit(limit.handle, limit.upper - upper);
        limit.upper = upper;
        *limit
    }

    fn fix_level(&mut self, engine: &mut Engine) {
        if let Some(limit) = self.limit.take() {
            engine.add_clause(&[!limit.as_good]);
        }
        if let Some(mut cores) = self.cores.take() {
            cores.harden(engine, self.upper());
        }
        engine.add_at_most(Lit::TRUE, &self.levels[self.level], self.upper());
        (self.level, self.lower) = (self.level + 1, 0);
        self.turns.end_round();
    }
}
