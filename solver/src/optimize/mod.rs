//! Lexicographic optimisation, priority by priority.
//!
//! Several searches alternate on one engine. Core-guided search and the linear relaxation raise the lower bound.
//! Model-improving search, large-neighbourhood search and local search lower the upper one. When the bounds meet, the
//! priority is fixed for good and the next one starts. With several threads, the last three move to a `partner`.

mod cores;
mod first;
mod hybrid;
mod learning;
mod limit;
mod linear;
mod neighbours;
mod partner;
mod rounds;
mod shares;
mod shrink;
mod totalizer;

pub use neighbours::Choices;

use crate::cdcl::{Expectation, Outcome};
use crate::engine::{Engine, Hold, Objective};
use crate::lit::Lit;
use crate::local::{Blueprint, LocalSearch};
use crate::tuning::Tuning;
use cores::CoreSearch;
use hybrid::Probe;
use limit::Limit;
use linear::Relaxation;
use neighbours::Neighbourhoods;
use partner::{Board, Partner};
use rounds::Rounds;
use shares::{Bounds, Method, Outlook};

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

/// Where the engine stood at the first step.
#[derive(Clone, Copy)]
struct Start {
    ticks: u64,
    variables: usize,
}

/// Those of the last model.
fn costs_in(objectives: &[Objective], engine: &Engine) -> Vec<i64> {
    let cost = |objective: &Objective| {
        objective.iter().filter(|&&(lit, _)| engine.holds(lit)).map(|&(_, weight)| weight).sum()
    };
    objectives.iter().map(cost).collect()
}

/// Minimises objectives, most important first. It can be paused and taken up again.
pub struct Optimizer {
    objectives: Vec<Objective>,
    pub strategy: Strategy,
    /// The costs of the best model so far.
    best: Option<Vec<i64>>,
    priority: usize,
    /// No model costs less on the current priority.
    lower: i64,
    cores: Option<CoreSearch>,
    limit: Option<Limit>,
    neighbourhoods: Option<Neighbourhoods>,
    local: Option<LocalSearch>,
    /// The relaxation of the current priority sees so many variables. None if there is to be none.
    relaxed_variables: Option<usize>,
    relaxation: Option<Relaxation>,
    probe: Option<Probe>,
    /// Whether `lower` has been raised by a proof that the engine has not learnt.
    has_outside_bound: bool,
    rounds: Rounds,
    outlook: Outlook,
    start: Option<Start>,
    /// Whether local search and the relaxation have been set up.
    has_enlisted: bool,
    /// Whether the engine has its second heuristic state.
    is_aside: bool,
    /// Whether models that cost more than the best may be ruled out before the optimum is known.
    hardens: bool,
    /// Both of two optimisers have the board, and the first also has the thread of the second.
    board: Option<Board>,
    partner: Option<Partner>,
}

impl Optimizer {
    pub fn new(objectives: Vec<Objective>, strategy: Strategy) -> Self {
        Optimizer {
            objectives,
            strategy,
            best: None,
            priority: 0,
            lower: 0,
            cores: None,
            limit: None,
            neighbourhoods: None,
            local: None,
            relaxed_variables: None,
            relaxation: None,
            probe: None,
            has_outside_bound: false,
            rounds: Rounds::new(0, Outlook::Unknown, &Tuning::USUAL),
            outlook: Outlook::Unknown,
            start: None,
            has_enlisted: false,
            is_aside: false,
            hardens: true,
            board: None,
            partner: None,
        }
    }

    /// Allows large-neighbourhood search.
    pub fn with_choices(mut self, choices: Choices, engine: &Engine) -> Self {
        if !choices.is_empty() && engine.options().techniques.neighbourhoods {
            self.neighbourhoods = Some(Neighbourhoods::new(choices, engine.options().seed, engine.tuning()));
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

    /// Takes it as proven that no model costs less on the first priority.
    pub fn know_first_bound(&mut self, bound: i64) {
        if self.priority == 0 && bound > self.lower {
            self.lower = bound;
            self.has_outside_bound = true;
        }
    }

    /// Proven lower bounds, for the priorities up to the one that is being minimised.
    pub fn lower_bounds(&self) -> Vec<i64> {
        let solved = self.best.iter().flat_map(|costs| &costs[..self.priority]).copied();
        solved.chain([self.lower]).take(self.objectives.len()).collect()
    }

    /// Calls `improved` whenever the engine holds a better model. `Outcome::Satisfiable` says that the last one is
    /// optimal; the engine then has only optimal models left.
    pub fn run(
        &mut self,
        engine: &mut Engine,
        blueprint: Option<Blueprint>,
        ticks: u64,
        improved: &mut dyn FnMut(&Engine),
    ) -> Outcome {
        let last_tick = engine.ticks().saturating_add(ticks);
        loop {
            match self.step(engine, blueprint, last_tick) {
                Progress::Improved => improved(engine),
                Progress::Bounded => {}
                Progress::Optimal => return Outcome::Satisfiable,
                Progress::NoModel => return Outcome::Unsatisfiable,
                Progress::Paused => return Outcome::Unknown,
            }
        }
    }

    /// Searches until there is news, or the ticks of `engine` reach `last_tick`. Local search needs the `blueprint`.
    pub fn step(&mut self, engine: &mut Engine, blueprint: Option<Blueprint>, last_tick: u64) -> Progress {
        self.partner.iter().for_each(|partner| partner.hold(false));
        let progress = self.search(engine, blueprint, last_tick);
        self.partner.iter().for_each(|partner| partner.hold(progress != Progress::Bounded));
        progress
    }

    fn search(&mut self, engine: &mut Engine, blueprint: Option<Blueprint>, last_tick: u64) -> Progress {
        if self.start.is_none() {
            self.begin(engine);
        }
        if self.best.is_none() {
            return match self.find_first(engine, blueprint, last_tick) {
                Outcome::Satisfiable => {
                    self.offer(engine);
                    self.rounds.on_first_model();
                    Progress::Improved
                }
                Outcome::Unsatisfiable => Progress::NoModel,
                Outcome::Unknown => self.pause(engine),
            };
        }
        while self.priority < self.objectives.len() {
            let start = engine.ticks();
            let lower = self.lower;
            if let Some(progress) = self.exchange_news(engine) {
                return progress;
            } else if lower >= self.upper() {
                self.fix_priority(engine);
                continue;
            } else if start >= last_tick || engine.is_interrupted() {
                return self.pause(engine);
            }
            self.enlist(blueprint, engine);
            self.recruit_partner(engine);
            let start = engine.ticks().min(last_tick - 1);
            let bounds = Bounds { lower, upper: self.upper() };
            let (method, slice) = self.rounds.current(&self.methods(), Some(bounds), last_tick - start);
            let ticks = if self.board.is_some() { slice.min(engine.tuning().ticks_between_news) } else { slice };
            self.prepare(method, engine);
            let (clauses_before, glue_before) = engine.learnt();
            let has_model = match method {
                Method::Cores => self.raise_lower(engine, ticks),
                Method::Models => self.lower_upper(engine, ticks),
                Method::Neighbours => self.search_nearby(engine, ticks),
                Method::Local => self.search_locally(engine, ticks),
                Method::Relaxation => self.relax(engine, ticks),
            };
            let (clauses, glue) = engine.learnt();
            self.rounds.shares.on_learning(method, clauses - clauses_before, glue - glue_before);
            let is_better = has_model && self.offer(engine);
            // The caller reads each better model, which the engine does not count.
            let reading = if is_better { 2 * engine.variables() as u64 } else { 0 };
            self.rounds.scheduler.charge(engine.ticks() - start + reading);
            self.rounds.shares.on_turn(method, is_better || self.lower > lower);
            if is_better {
                self.rounds.shares.record_holder = Some(method);
            }
            self.rounds.shares.is_relaxation_done = self.relaxation.as_ref().is_some_and(Relaxation::is_done);
            if is_better {
                return Progress::Improved;
            } else if self.lower > lower {
                return Progress::Bounded;
            }
        }
        self.rest(engine);
        Progress::Optimal
    }

    fn pause(&mut self, engine: &mut Engine) -> Progress {
        self.rest(engine);
        Progress::Paused
    }

    /// Leaves the engine fit for other searches.
    fn rest(&mut self, engine: &mut Engine) {
        self.rounds.scheduler.end_round();
        self.set_aside(false, engine);
        engine.expect(Expectation::Nothing);
        if let Some(partner) = self.partner.take() {
            partner.dismiss(engine);
        }
    }

    fn begin(&mut self, engine: &mut Engine) {
        self.start = Some(Start { ticks: engine.ticks(), variables: engine.variables() });
        // A caller who brings models of its own has also set the engine up.
        if self.best.is_none() {
            self.objectives.iter().flatten().for_each(|&(lit, _)| engine.set_phase(!lit, Hold::ByDefault));
            engine.set_costly(&self.objectives.iter().flatten().map(|&(lit, _)| lit).collect::<Vec<_>>());
        }
        self.rounds =
            Rounds::new(if self.best.is_none() { engine.variables() } else { 0 }, self.outlook, engine.tuning());
    }

    /// The searches from above have activities and phases of their own. Cores would otherwise lose the assignment that
    /// they are fitting together, whenever one of those finds a model.
    fn prepare(&mut self, method: Method, engine: &mut Engine) {
        let is_alone = self.strategy == Strategy::Models || self.objectives.is_empty();
        let leads = method == if is_alone { Method::Models } else { Method::Cores };
        // Local search decides next to nothing in the engine.
        if method != Method::Local {
            self.set_aside(!leads, engine);
        }
        engine.expect(if method == Method::Cores { Expectation::DeepModel } else { Expectation::Nothing });
    }

    fn set_aside(&mut self, is_aside: bool, engine: &mut Engine) {
        if std::mem::replace(&mut self.is_aside, is_aside) != is_aside {
            engine.swap_heuristic_state();
        }
    }

    fn methods(&self) -> Vec<Method> {
        let strategy = if self.partner.is_some() { Strategy::Cores } else { self.strategy };
        let bounds = strategy != Strategy::Models && !self.objectives.is_empty();
        let improves = strategy != Strategy::Cores || self.objectives.is_empty();
        // A model that was found elsewhere is no centre.
        let can_start = |neighbourhoods: &Neighbourhoods| self.best.is_none() || neighbourhoods.has_centre();
        let is_on = [
            (Method::Local, self.partner.is_none() && self.local.is_some()),
            (Method::Relaxation, bounds && self.relaxed_variables.is_some() && self.best.is_some()),
            (Method::Cores, bounds),
            (Method::Models, improves),
            (Method::Neighbours, improves && self.neighbourhoods.as_ref().is_some_and(can_start)),
        ];
        is_on.into_iter().filter(|&(_, is_on)| is_on).map(|(method, _)| method).collect()
    }

    fn upper(&self) -> i64 {
        self.best.as_ref().map_or(i64::MAX, |costs| costs[self.priority])
    }

    /// Takes the engine's model as the best if it is.
    fn offer(&mut self, engine: &Engine) -> bool {
        let costs = costs_in(&self.objectives, engine);
        let is_better = self.best.as_ref().is_none_or(|best| costs < *best);
        let is_as_good = self.best.as_ref().is_none_or(|best| costs[..=self.priority] <= best[..=self.priority]);
        if let Some(local) = self.local.as_mut().filter(|_| is_better) {
            local.adopt(engine, &costs);
        }
        if let Some(neighbourhoods) = self.neighbourhoods.as_mut().filter(|_| is_as_good) {
            neighbourhoods.move_to(engine);
        }
        if let Some(board) = &self.board {
            board.post(&costs, engine);
        }
        if is_better {
            self.best = Some(costs);
        }
        is_better
    }

    fn fix_priority(&mut self, engine: &mut Engine) {
        if let Some(limit) = self.limit.take() {
            engine.add_clause(&[!limit.as_good]);
        }
        if let Some(mut cores) = self.cores.take() {
            cores.harden(engine, self.upper());
        }
        engine.add_at_most(Lit::TRUE, &self.objectives[self.priority], self.upper());
        if let Some(probe) = self.probe.take() {
            engine.add_clause(&[!probe.selector]);
        }
        if let Some(relaxation) = self.relaxation.take() {
            relaxation.impose(self.upper(), Lit::TRUE, engine);
        }
        // The next priority would otherwise have to find that proof again.
        if std::mem::take(&mut self.has_outside_bound) {
            engine.add_at_least(Lit::TRUE, &self.objectives[self.priority], self.upper());
        }
        self.priority += 1;
        self.lower = 0;
        self.rounds.on_next_priority();
    }
}
