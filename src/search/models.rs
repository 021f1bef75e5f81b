//! One search on an engine: its models one at a time, with the caller in control between them.
//!
//! It first improves the costs, if there are any, and then lists models or narrows the consequences down.

use super::heuristic::preferred;
use super::{Conclusion, Costs, Engines, Enumeration, Found, Optimization, Reports, Settings, Standing, visible_atoms};
use crate::monitor::Stop;
use crate::program::{Island, Program};
use sseq_solver::{
    Atom, Blueprint, Budget, Difference, Engine, Enumerator, Lit, Optimizer, Outcome, Progress, Statistics, Strategy,
    Witnesses,
};
use std::ops::ControlFlow;

/// Beyond all values that the differences of a program can give.
const LARGEST_VALUE: i64 = 1 << 60;

/// What a call of `ModelSearch::advance` has come to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Advance {
    Model,
    /// A lower bound has risen.
    Bounded,
    /// The ticks have run out, or the search was interrupted.
    Paused,
    Ended,
}

enum Activity {
    /// The optimiser rules out all other models for good. So it has a copy of the engine, unless that is of no more use.
    Improving(Box<Optimizer>, Option<Box<Engine>>),
    /// Each model is cheaper than the last, while this literal is assumed. It is for an engine that has no copies.
    Undercutting(Lit),
    Listing(Enumerator),
    /// With the atoms that are asked about, in order.
    Narrowing(Witnesses, Vec<Atom>),
    /// With the literals that the heuristic prefers.
    Recording(Vec<Lit>),
    /// Ever smaller values of a number. With whether the least is to be reported once more, as an optimum.
    Descending(u32, bool),
    Ended,
}

pub struct ModelSearch {
    activity: Activity,
    /// What follows once the optimal costs are known.
    after_optimum: Option<Activity>,
    kind: Enumeration,
    assumptions: Vec<Lit>,
    /// It is among the assumptions, and stands in the clauses that are to last only as long as the search does.
    selector: Lit,
    /// How many literals the clauses and bounds under it have.
    under_selector: usize,
    costs: Costs,
    enough: Vec<i64>,
    /// How many more models are wanted; none for all.
    wanted: Option<u64>,
    current: Option<Standing>,
    conclusion: Conclusion,
    /// If there is no model, assumptions that cannot hold together.
    core: Vec<Lit>,
    /// The work of the copy.
    spent: Statistics,
}

fn optimizer(island: &Island, costs: &Costs, engine: &Engine) -> Box<Optimizer> {
    let optimizer = Optimizer::new(costs.objectives.clone(), Strategy::Both);
    if costs.is_empty() {
        return Box::new(optimizer);
    }
    let choices = island.program.choices(&island.rules, |atom| (island.global(atom), engine.lit(atom.positive())));
    Box::new(optimizer.with_choices(choices, engine))
}

/// The activity that goes through the models.
fn listing(program: &Program, settings: &Settings, assumptions: &[Lit], engine: &Engine) -> Activity {
    let lit = |atom: &Atom| engine.lit(atom.positive());
    match (settings.enumeration_of(program), settings.heuristics()) {
        (kind, _) if kind.is_consequences() => {
            let mut atoms = visible_atoms(program, settings);
            atoms.sort_unstable();
            debug_assert!(atoms.is_sorted());
            Activity::Narrowing(
                Witnesses::new(atoms.iter().map(|atom| lit(atom).when(kind == Enumeration::Brave))),
                atoms,
            )
        }
        (Enumeration::Preferred, Some(defaults))
            if let lits = preferred(engine, program, defaults)
                && !lits.is_empty() =>
        {
            Activity::Recording(lits)
        }
        _ if settings.projection.is_none() => Activity::Listing(Enumerator::new(assumptions)),
        _ => Activity::Listing(Enumerator::projected(
            assumptions,
            visible_atoms(program, settings).iter().map(lit).collect(),
        )),
    }
}

/// Goes through the answer sets of a whole program, on an engine that is used up by that. `visit` is called with each
/// model, and without one when a bound has risen.
pub fn search_through(
    mut engine: Engine,
    program: &Program,
    settings: &Settings,
    engines: &Engines,
    visit: &mut dyn FnMut(&ModelSearch, Option<&Found>) -> ControlFlow<()>,
) -> Conclusion {
    let mut search = ModelSearch::begin(program, settings, Lit::TRUE, Vec::new(), &mut engine);
    loop {
        let flow = match search.advance(&mut engine, Some(Blueprint::whole(&program.rules)), u64::MAX) {
            Advance::Model => visit(&search, search.found(program, &engine).as_ref()),
            Advance::Bounded => visit(&search, None),
            Advance::Paused | Advance::Ended => break,
        };
        if flow.is_break() {
            break;
        }
    }
    let conclusion = search.conclude(program, &mut engine, engines);
    engines.count(&engine);
    conclusion
}

impl ModelSearch {
    fn new(activity: Activity, costs: Costs) -> Self {
        ModelSearch {
            activity,
            after_optimum: None,
            kind: Enumeration::Models,
            assumptions: Vec::new(),
            selector: Lit::TRUE,
            under_selector: 0,
            costs,
            enough: Vec::new(),
            wanted: None,
            current: None,
            conclusion: Conclusion::default(),
            core: Vec::new(),
            spent: Statistics::default(),
        }
    }

    /// Ever better models, up to an optimal one. It can be paused, and leaves the engine with only optimal models.
    pub fn for_best(island: &Island, costs: Costs, engine: &Engine) -> Self {
        ModelSearch::new(Activity::Improving(optimizer(island, &costs, engine), None), costs)
    }

    /// What the settings ask for, on an engine that keeps all its models for later searches. `selector` must be a new
    /// literal, and among the assumptions.
    pub fn under(
        program: &Program,
        settings: &Settings,
        selector: Lit,
        assumptions: Vec<Lit>,
        engine: &mut Engine,
    ) -> Self {
        assert!(selector != Lit::TRUE && assumptions.contains(&selector));
        ModelSearch::begin(program, settings, selector, assumptions, engine)
    }

    /// Runs `for_best` to its end, and calls `improved` whenever the engine holds a better model. Returns the optimal
    /// costs, if there is a model.
    pub fn optimize(
        island: &Island,
        costs: Costs,
        engine: &mut Engine,
        blueprint: Option<Blueprint>,
        improved: &mut dyn FnMut(&Engine),
    ) -> Result<Option<Vec<i64>>, Stop> {
        let mut search = ModelSearch::for_best(island, costs, engine);
        loop {
            match search.advance(engine, blueprint, u64::MAX) {
                Advance::Model => improved(engine),
                Advance::Bounded => {}
                Advance::Paused => return Err(Stop::Interrupted),
                Advance::Ended => return Ok(search.conclusion.has_optimum.then_some(search.conclusion.costs)),
            }
        }
    }

    fn begin(
        program: &Program,
        settings: &Settings,
        selector: Lit,
        assumptions: Vec<Lit>,
        engine: &mut Engine,
    ) -> Self {
        engine.set_threads(settings.threads);
        engine.limit_conflicts(settings.conflict_limit.unwrap_or(u64::MAX));
        let whole = Island::whole(program);
        let kind = settings.enumeration_of(program);
        let costs = Costs::new(&whole, settings, |literal| engine.lit(literal));
        costs.bound(selector, &settings.bound, engine);
        let improves = settings.optimizes(program);
        let is_last = selector == Lit::TRUE;
        let wanted = match settings.reports {
            Reports::Everything => settings.models.unwrap_or(u64::from(!improves && !kind.is_consequences())),
            Reports::Answers if kind.is_consequences() => 0,
            Reports::Answers => settings.models.unwrap_or(1),
        };
        let lists = !improves || settings.optimization == Optimization::AllOptima || kind.is_consequences();
        let mut search = ModelSearch {
            after_optimum: lists.then(|| listing(program, settings, &assumptions, engine)),
            kind,
            assumptions,
            selector,
            under_selector: if settings.bound.is_empty() { 0 } else { 1 + costs.lits().count() },
            enough: settings.enough.clone(),
            wanted: Some(wanted).filter(|&count| count > 0),
            ..ModelSearch::new(Activity::Ended, costs)
        };
        if let Some((number, most)) =
            settings.minimized.as_ref().and_then(|one| Some((one.number(program).ok()?, one.most)))
        {
            search.activity = Activity::Descending(number, settings.reports == Reports::Answers);
            search.after_optimum = None;
            search.wanted = None;
            most.into_iter().for_each(|most| search.limit_number(number, most, engine));
        } else if improves && engine.has_guests() {
            search.activity = Activity::Undercutting(engine.new_lit());
        } else if improves {
            search.begin_improving(&whole, is_last, engine);
        } else if let Some(activity) = search.after_optimum.take() {
            if is_last && wanted == 1 && matches!(activity, Activity::Listing(_)) && settings.projection.is_none() {
                engine.allow_elimination([]);
            }
            search.activity = activity;
        }
        search
    }

    fn begin_improving(&mut self, whole: &Island, is_last: bool, engine: &mut Engine) {
        // The lasting engine gives the core, and keeps what it learns, where there is no model.
        let outcome = if is_last { Outcome::Satisfiable } else { engine.solve(&self.assumptions, Budget::UNLIMITED) };
        if outcome != Outcome::Satisfiable {
            return self.end(outcome, engine);
        }
        let mut copy = (!is_last || self.after_optimum.is_some()).then(|| Box::new(engine.branch()));
        let own = copy.as_deref_mut().unwrap_or(engine);
        self.assumptions.iter().for_each(|&lit| own.add_clause(&[lit]));
        if is_last {
            own.allow_elimination(self.costs.lits());
        }
        self.activity = Activity::Improving(optimizer(whole, &self.costs, own), copy);
    }

    /// Searches until there is news. Only the improving of costs can pause at `last_tick` of the engine.
    pub fn advance(&mut self, engine: &mut Engine, blueprint: Option<Blueprint>, last_tick: u64) -> Advance {
        let is_enough =
            |last: &Standing| !self.enough.is_empty() && !last.costs.is_empty() && last.costs <= self.enough;
        if self.wanted == Some(0) || self.current.as_ref().is_some_and(is_enough) {
            return Advance::Ended;
        }
        if let Some(advance) = self.improve(engine, blueprint, last_tick) {
            return advance;
        }
        let outcome = match &mut self.activity {
            Activity::Listing(enumerator) => enumerator.next(engine),
            Activity::Narrowing(witnesses, _) => {
                let outcome = witnesses.next(engine, &self.assumptions);
                if outcome == Outcome::Satisfiable {
                    witnesses.record(engine);
                }
                outcome
            }
            Activity::Recording(preferred) => {
                let outcome = engine.solve(&self.assumptions, Budget::UNLIMITED);
                if outcome == Outcome::Satisfiable {
                    let missed: Vec<Lit> = preferred.iter().copied().filter(|&lit| !engine.holds(lit)).collect();
                    self.add_clause(&missed, engine);
                }
                outcome
            }
            &mut Activity::Descending(number, repeats) => return self.descend(number, repeats, engine),
            Activity::Improving(..) | Activity::Undercutting(_) | Activity::Ended => return Advance::Ended,
        };
        if outcome != Outcome::Satisfiable {
            self.end(outcome, engine);
            return Advance::Ended;
        }
        self.record(engine);
        Advance::Model
    }

    fn limit_number(&mut self, number: u32, most: i64, engine: &mut Engine) {
        let least = -most.clamp(-LARGEST_VALUE, LARGEST_VALUE);
        engine.add_differences(&[Difference { from: number, to: 0, least, condition: self.selector }]);
        self.under_selector += 1;
    }

    /// A number without a lower bound has no least value, and ends the search at once.
    fn descend(&mut self, number: u32, repeats: bool, engine: &mut Engine) -> Advance {
        let outcome = engine.solve(&self.assumptions, Budget::UNLIMITED);
        let last = self.current.clone();
        if outcome == Outcome::Satisfiable {
            self.record(engine);
            let least = engine.least_value(number);
            self.conclusion.costs = Vec::from_iter(least);
            self.current.iter_mut().for_each(|current| current.costs = Vec::from_iter(least));
            match least {
                Some(least) => self.limit_number(number, least - 1, engine),
                None => (self.activity, self.conclusion.is_exhausted) = (Activity::Ended, repeats),
            }
            return Advance::Model;
        }
        self.end(outcome, engine);
        self.activity = Activity::Ended;
        self.conclusion.has_optimum = outcome == Outcome::Unsatisfiable && last.is_some();
        self.conclusion.optimal_models = self.conclusion.has_optimum.into();
        self.current = last.filter(|_| repeats && self.conclusion.has_optimum);
        if self.current.is_some() { Advance::Model } else { Advance::Ended }
    }

    /// None if there is nothing to improve, or no more.
    fn improve(&mut self, engine: &mut Engine, blueprint: Option<Blueprint>, last_tick: u64) -> Option<Advance> {
        let progress = match &mut self.activity {
            Activity::Improving(optimizer, copy) => {
                let progress = optimizer.step(copy.as_deref_mut().unwrap_or(engine), blueprint, last_tick);
                self.conclusion.lower_bounds = self.costs.as_written(optimizer.lower_bounds());
                progress
            }
            &mut Activity::Undercutting(is_cheaper) => self.undercut(is_cheaper, engine),
            _ => return None,
        };
        match progress {
            Progress::Improved => {
                self.record(engine);
                return Some(Advance::Model);
            }
            Progress::Bounded => return Some(Advance::Bounded),
            Progress::Paused => return Some(Advance::Paused),
            Progress::NoModel | Progress::Optimal => self.conclusion.has_optimum = progress == Progress::Optimal,
        }
        self.leave_activity(engine);
        let Some(activity) = self.after_optimum.take().filter(|_| progress == Progress::Optimal) else {
            self.conclusion.optimal_models = u64::from(progress == Progress::Optimal);
            self.conclusion.is_exhausted = true;
            return Some(Advance::Ended);
        };
        self.costs.bound_at_optimum(self.selector, &self.conclusion.costs, engine);
        self.under_selector += 1 + self.costs.lits().count();
        self.activity = activity;
        self.current = None;
        None
    }

    fn undercut(&mut self, is_cheaper: Lit, engine: &mut Engine) -> Progress {
        let mut most = self.conclusion.costs.clone();
        if let Some(least_important) = most.last_mut() {
            *least_important -= 1;
            self.costs.bound(is_cheaper, &most, engine);
        }
        match engine.solve(&[&self.assumptions[..], &[is_cheaper]].concat(), Budget::UNLIMITED) {
            Outcome::Satisfiable => Progress::Improved,
            Outcome::Unknown => Progress::Paused,
            Outcome::Unsatisfiable if self.conclusion.models > 0 => Progress::Optimal,
            Outcome::Unsatisfiable => {
                self.core = engine.core().to_vec();
                Progress::NoModel
            }
        }
    }

    fn leave_activity(&mut self, engine: &mut Engine) {
        match std::mem::replace(&mut self.activity, Activity::Ended) {
            Activity::Improving(_, Some(copy)) => self.spent += copy.statistics(),
            Activity::Undercutting(is_cheaper) => engine.add_clause(&[!is_cheaper]),
            _ => {}
        }
    }

    /// The engine that holds the current model.
    fn holder<'a>(&'a self, engine: &'a Engine) -> &'a Engine {
        if let Activity::Improving(_, Some(copy)) = &self.activity { copy } else { engine }
    }

    fn record(&mut self, engine: &Engine) {
        let is_optimal = self.conclusion.has_optimum;
        self.conclusion.costs = self.costs.of(self.holder(engine));
        self.conclusion.models += 1;
        self.conclusion.optimal_models += u64::from(is_optimal);
        // Where the optimal models are asked for, those on the way to them do not count.
        self.wanted = self.wanted.map(|wanted| wanted - u64::from(self.after_optimum.is_none()));
        let kind = if let Activity::Narrowing(..) = self.activity { self.kind } else { Enumeration::Models };
        let number = self.current.as_ref().map_or(1, |last| last.number + 1);
        self.current = Some(Standing { number, costs: self.conclusion.costs.clone(), is_optimal, kind });
    }

    fn end(&mut self, outcome: Outcome, engine: &Engine) {
        self.wanted = Some(0);
        self.current = None;
        self.conclusion.is_exhausted = outcome == Outcome::Unsatisfiable;
        if self.conclusion.is_exhausted && self.conclusion.models == 0 {
            self.core = engine.core().to_vec();
        }
    }

    /// The current model, if there is one.
    pub fn found<'a>(&'a self, program: &'a Program, engine: &'a Engine) -> Option<Found<'a>> {
        Some(Found::current(program, self.current.as_ref()?, self, engine))
    }

    /// What the search has come to so far.
    pub fn conclusion(&self) -> &Conclusion {
        &self.conclusion
    }

    /// Whether the current model is one on the way to an optimum.
    pub fn is_improving(&self) -> bool {
        matches!(self.activity, Activity::Improving(..) | Activity::Undercutting(_) | Activity::Descending(..))
    }

    pub fn core(&self) -> &[Lit] {
        &self.core
    }

    #[inline]
    pub(super) fn is_true(&self, atom: Atom, engine: &Engine) -> bool {
        let Activity::Narrowing(witnesses, atoms) = &self.activity else { return self.holder(engine).is_true(atom) };
        let is_brave = self.kind == Enumeration::Brave;
        witnesses.is_seen(engine.lit(atom.positive()).when(is_brave)) == is_brave && atoms.binary_search(&atom).is_ok()
    }

    pub(super) fn is_in_doubt(&self, atom: Atom, engine: &Engine) -> bool {
        let Activity::Narrowing(witnesses, atoms) = &self.activity else { return false };
        let lit = engine.lit(atom.positive()).when(self.kind == Enumeration::Brave);
        atoms.binary_search(&atom).is_ok() && !witnesses.is_seen(lit) && !engine.is_fixed(!lit)
    }

    /// For the rest of the search, one of `lits` must hold.
    pub fn add_clause(&mut self, lits: &[Lit], engine: &mut Engine) {
        let clause = [lits, &[!self.selector]].concat();
        engine.add_clause(&clause);
        if let Activity::Improving(_, Some(copy)) = &mut self.activity {
            copy.add_clause(&clause);
        }
        self.under_selector += clause.len();
    }

    /// The size of what stays in the engine after this search, to no purpose.
    pub fn left_behind(&self) -> usize {
        self.under_selector
    }

    /// Ends the search. A selector that it has used is false from then on.
    pub fn conclude(mut self, program: &Program, engine: &mut Engine, engines: &Engines) -> Conclusion {
        let is_at_last_model = matches!(&self.activity, Activity::Listing(enumerator) if enumerator.is_exhausted());
        self.leave_activity(engine);
        if self.under_selector > 0 && self.selector != Lit::TRUE {
            engine.add_clause(&[!self.selector]);
        }
        engines.add(self.spent);
        let mut statistics = engines.spent();
        let conclusion = self.conclusion;
        statistics += engine.statistics();
        let is_exhausted = conclusion.is_exhausted || is_at_last_model && self.current.is_some();
        Conclusion {
            is_exhausted,
            is_interrupted: !is_exhausted && engines.interrupt().is_raised(),
            has_optimum: conclusion.has_optimum || is_exhausted && !conclusion.costs.is_empty(),
            statistics,
            atoms: program.rules.atom_count(),
            rules: program.rules.len(),
            variables: engine.variables() - 1,
            ..conclusion
        }
    }
}
