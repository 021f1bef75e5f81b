//! One search of a session: its answer sets, one at a time, with the caller in control between them.

use super::heuristic::preferred;
use super::{Enumeration, Optimization, Projection, Session};
use crate::monitor::{Phase, Stop};
use crate::program::{External, Program};
use sseq_solver::{
    Atom, Budget, Engine, Enumerator, Expectation, Lit, Literal, Objective, Optimizer, Outcome, Progress, Strategy,
    Witnesses,
};

/// What is known of the current model beyond its atoms, which `Session::is_true` tells.
#[derive(Clone, Debug, Default)]
pub struct Found {
    /// From 1. It starts again with the optimal models.
    pub number: u64,
    /// Highest priority first.
    pub costs: Vec<i64>,
    pub is_optimal: bool,
    /// Whether it is an estimate of the brave or the cautious consequences, and no model.
    pub kind: Enumeration,
}

#[derive(Clone, Debug, Default)]
pub struct Conclusion {
    pub models: u64,
    pub optimal_models: u64,
    /// Whether there is nothing more to find.
    pub is_exhausted: bool,
    pub is_interrupted: bool,
    /// The costs of the last model, whether they are optimal, and else the lower bounds that are proven.
    pub costs: Vec<i64>,
    pub has_optimum: bool,
    pub lower_bounds: Vec<i64>,
    /// If there is no model: the places of assumptions that cannot hold together.
    pub core: Vec<usize>,
}

impl Conclusion {
    /// None if the search has ended too early to say.
    pub fn is_satisfiable(&self) -> Option<bool> {
        (self.models > 0 || self.is_exhausted).then_some(self.models > 0)
    }
}

enum Stage {
    /// On a copy of the engine, since the optimiser rules out all other models for good.
    Improving(Box<Optimizer>, Box<Engine>),
    Listing(Enumerator),
    /// With the atoms that are asked about, in order.
    Narrowing(Witnesses, Vec<Atom>),
    /// With the literals that the heuristic prefers.
    Recording(Vec<Lit>),
    Ended,
}

pub(super) struct SolveCall {
    stage: Stage,
    /// The caller's assumptions come last, from `first_own` on.
    assumptions: Vec<Lit>,
    first_own: usize,
    guard: Lit,
    has_used_guard: bool,
    objectives: Vec<Objective>,
    /// For each level, what its negative weights add up to.
    offsets: Vec<i64>,
    /// How many more models are wanted; none for all.
    wanted: Option<u64>,
    current: Option<Found>,
    risen_bounds: Vec<Vec<i64>>,
    conclusion: Conclusion,
}

/// Whether the name begins with `_`, which keeps an atom out of a projection on the shown ones.
fn is_private(atom: Atom, program: &Program) -> bool {
    program.show_atom(atom).starts_with('_')
}

fn shown(program: &Program) -> impl Iterator<Item = Atom> {
    program.shown.iter().copied().chain(program.shown_terms.iter().map(|&(_, atom)| atom))
}

impl Session {
    /// Begins a search. An assumption that is none is false. After one that `is_last`, the session is of no more use.
    pub fn start(&mut self, assumptions: &[Option<Literal>], is_last: bool) -> Result<(), Stop> {
        self.interrupt_search()?;
        self.monitor.enter(Phase::Solving);
        self.tell(|listener, _| listener.started());
        self.load_step();
        self.engine.set_threads(self.query.threads);
        self.engine.limit_conflicts(self.query.conflict_limit.unwrap_or(u64::MAX));
        let guard = *self.guard.get_or_insert_with(|| if is_last { Lit::TRUE } else { self.engine.new_lit() });
        let (program, engine) = (self.grounded.program(), &mut self.engine);
        let assigned = program.externals.open.iter().filter(|(_, (value, _))| *value != External::Free);
        let assigned = assigned.map(|(atom, (value, _))| engine.lit(atom.positive()).when(*value == External::True));
        let stated = program.assumptions.iter().map(|&(literal, _)| engine.lit(literal));
        let mut lits: Vec<Lit> = [guard].into_iter().chain(assigned).chain(stated).collect();
        if is_last {
            lits.drain(..).for_each(|lit| engine.add_clause(&[lit]));
        }
        let first_own = lits.len();
        lits.extend(assumptions.iter().map(|assumed| assumed.map_or(Lit::FALSE, |literal| engine.lit(literal))));
        let levels = program.weak.iter().filter(|_| self.query.optimization != Optimization::Ignore);
        let term = |&(literal, weight): &(Literal, i64)| (engine.lit(literal).when(weight >= 0), weight.abs());
        let mut search = SolveCall {
            stage: Stage::Ended,
            assumptions: lits,
            first_own,
            guard,
            has_used_guard: false,
            objectives: levels.clone().map(|level| level.terms.iter().map(term).collect()).collect(),
            offsets: levels.map(|level| level.terms.iter().map(|&(_, weight)| weight.min(0)).sum()).collect(),
            wanted: None,
            current: None,
            risen_bounds: Vec::new(),
            conclusion: Conclusion::default(),
        };
        search.bound(&self.query.bound, engine);
        self.grounded.program_mut().assumptions.clear();
        let improves = !search.objectives.is_empty() && self.query.optimization != Optimization::Enumerate;
        let narrows = matches!(self.enumeration(), Enumeration::Brave | Enumeration::Cautious);
        search.wanted = Some(self.query.models.unwrap_or(u64::from(!improves && !narrows))).filter(|&count| count > 0);
        search.stage = if improves { self.improving(&mut search, is_last) } else { self.listing(&search) };
        let is_plain = matches!(search.stage, Stage::Listing(_)) && self.query.projection.is_none();
        if is_last && is_plain && search.wanted == Some(1) {
            self.engine.allow_elimination(search.assumptions.iter().copied());
        }
        self.search = Some(search);
        Ok(())
    }

    fn enumeration(&self) -> Enumeration {
        let is_query = self.query.enumeration == Enumeration::Models && self.program().has_query;
        if is_query { Enumeration::Cautious } else { self.query.enumeration }
    }

    /// Whether the optimal models are gone through, once their costs are known.
    fn lists_optima(&self) -> bool {
        self.query.optimization == Optimization::AllOptima
            || matches!(self.enumeration(), Enumeration::Brave | Enumeration::Cautious)
    }

    fn improving(&mut self, search: &mut SolveCall, is_last: bool) -> Stage {
        // The session's own engine gives the core, and keeps what it learns, where there is no model.
        let outcome =
            if is_last { Outcome::Satisfiable } else { self.engine.solve(&search.assumptions, Budget::UNLIMITED) };
        if outcome != Outcome::Satisfiable {
            search.end(outcome, &self.engine);
            return Stage::Ended;
        }
        let mut copy = if is_last && !self.lists_optima() {
            let empty = Engine::new(&Default::default(), self.engine.options());
            std::mem::replace(&mut self.engine, empty)
        } else {
            self.engine.branch()
        };
        search.assumptions.iter().for_each(|&lit| copy.add_clause(&[lit]));
        if is_last {
            copy.allow_elimination(search.objectives.iter().flatten().map(|&(lit, _)| lit));
        }
        let choices = self.program().choices(&self.program().rules, |atom| (atom, copy.lit(atom.positive())));
        let optimizer = Optimizer::new(search.objectives.clone(), Strategy::Both).with_choices(choices, &copy);
        Stage::Improving(Box::new(optimizer), Box::new(copy))
    }

    fn listing(&self, search: &SolveCall) -> Stage {
        let (program, engine) = (self.program(), &self.engine);
        let lit = |atom: Atom| engine.lit(atom.positive());
        let declared = program.projected.as_ref().filter(|_| self.query.projection != Some(Projection::Shown));
        match (self.enumeration(), self.query.heuristics()) {
            (kind @ (Enumeration::Brave | Enumeration::Cautious), _) => {
                let mut atoms = declared.cloned().unwrap_or_else(|| shown(program).collect());
                atoms.sort_unstable();
                Stage::Narrowing(
                    Witnesses::new(atoms.iter().map(|&atom| lit(atom).when(kind == Enumeration::Brave))),
                    atoms,
                )
            }
            (Enumeration::Preferred, Some(heuristics))
                if let lits = preferred(engine, program, heuristics)
                    && !lits.is_empty() =>
            {
                Stage::Recording(lits)
            }
            _ => Stage::Listing(match (self.query.projection, declared) {
                (None, _) => Enumerator::new(&search.assumptions),
                (Some(Projection::Shown | Projection::Either), None) => {
                    let public = shown(program).filter(|&atom| !is_private(atom, program));
                    Enumerator::projected(&search.assumptions, public.map(lit).collect())
                }
                (Some(_), atoms) => {
                    Enumerator::projected(&search.assumptions, atoms.into_iter().flatten().copied().map(lit).collect())
                }
            }),
        }
    }

    /// Moves to the next model of the search, if there is one.
    pub fn next_model(&mut self) -> Option<Found> {
        let mut search = self.search.take()?;
        let found = self.advance(&mut search);
        if found.is_some() {
            search.current.clone_from(&found);
        }
        self.search = Some(search);
        found.inspect(|found| self.tell(|listener, session| listener.found(session, found)))
    }

    fn advance(&mut self, search: &mut SolveCall) -> Option<Found> {
        let is_enough =
            |last: &Found| !self.query.enough.is_empty() && !last.costs.is_empty() && last.costs <= self.query.enough;
        if search.wanted == Some(0) || search.current.as_ref().is_some_and(is_enough) {
            return None;
        }
        let mut number = search.current.as_ref().map_or(1, |last| last.number + 1);
        if let Stage::Improving(optimizer, copy) = &mut search.stage {
            let progress = loop {
                let progress = optimizer.step(copy, u64::MAX);
                let lower = optimizer.lower_bounds().into_iter().zip(&search.offsets);
                search.conclusion.lower_bounds = lower.map(|(bound, offset)| bound + offset).collect();
                if progress != Progress::Bounded {
                    break progress;
                }
                search.risen_bounds.push(search.conclusion.lower_bounds.clone());
            };
            match progress {
                Progress::Improved => {
                    return Some(search.record(number, Enumeration::Models, !self.lists_optima(), &self.engine));
                }
                Progress::Bounded | Progress::Paused => return None,
                Progress::NoModel | Progress::Optimal => self.spent += copy.statistics(),
            }
            search.conclusion.has_optimum = progress == Progress::Optimal;
            if progress == Progress::NoModel || !self.lists_optima() {
                search.conclusion.optimal_models = u64::from(progress == Progress::Optimal);
                (search.stage, search.conclusion.is_exhausted) = (Stage::Ended, true);
                return None;
            }
            search.bound(&search.conclusion.costs.clone(), &mut self.engine);
            (search.stage, number) = (self.listing(search), 1);
        }
        let (engine, mut kind) = (&mut self.engine, Enumeration::Models);
        let outcome = match &mut search.stage {
            Stage::Listing(enumerator) => enumerator.next(engine),
            Stage::Narrowing(witnesses, _) => {
                let outcome = witnesses.next(engine, &search.assumptions);
                if outcome == Outcome::Satisfiable {
                    witnesses.record(engine);
                }
                kind = self.enumeration();
                outcome
            }
            Stage::Recording(preferred) => {
                let outcome = engine.solve(&search.assumptions, Budget::UNLIMITED);
                if outcome == Outcome::Satisfiable {
                    let missed = preferred.iter().copied().filter(|&lit| !engine.holds(lit));
                    engine.add_clause(&missed.chain([!search.guard]).collect::<Vec<_>>());
                    search.has_used_guard = true;
                }
                outcome
            }
            Stage::Improving(..) | Stage::Ended => return None,
        };
        if outcome == Outcome::Satisfiable {
            return Some(search.record(number, kind, true, &self.engine));
        }
        search.end(outcome, &self.engine);
        None
    }

    /// The lower bounds of the costs, each time that they have risen since the last call.
    #[cfg(feature = "embed")]
    pub fn take_lower_bounds(&mut self) -> Vec<Vec<i64>> {
        self.search.as_mut().map(|search| std::mem::take(&mut search.risen_bounds)).unwrap_or_default()
    }

    /// Whether the current model has the atom. After the last estimate of the consequences, that one still counts.
    pub fn is_true(&self, atom: Atom) -> bool {
        match self.search.as_ref().map(|search| &search.stage) {
            Some(Stage::Improving(_, copy)) => copy.is_true(atom),
            Some(Stage::Narrowing(witnesses, atoms)) => {
                let is_brave = self.enumeration() == Enumeration::Brave;
                let is_seen = witnesses.is_seen(self.engine.lit(atom.positive()).when(is_brave));
                is_seen == is_brave && atoms.binary_search(&atom).is_ok()
            }
            _ => self.engine.is_true(atom),
        }
    }

    /// While consequences are sought: whether it is still open if the atom is one.
    pub fn is_in_doubt(&self, atom: Atom) -> bool {
        let Some(Stage::Narrowing(witnesses, atoms)) = self.search.as_ref().map(|search| &search.stage) else {
            return false;
        };
        let lit = self.engine.lit(atom.positive()).when(self.enumeration() == Enumeration::Brave);
        atoms.binary_search(&atom).is_ok() && !witnesses.is_seen(lit) && !self.engine.is_fixed(!lit)
    }

    /// For the rest of the search, one of `literals` must hold.
    pub fn add_clause(&mut self, literals: &[Literal]) {
        let Some(search) = &mut self.search else { return };
        let lits = literals.iter().map(|&literal| self.engine.lit(literal));
        let clause: Vec<Lit> = lits.chain([!search.guard]).collect();
        self.engine.add_clause(&clause);
        if let Stage::Improving(_, copy) = &mut search.stage {
            copy.add_clause(&clause);
        }
        search.has_used_guard = true;
    }

    /// Ends the search. Without one, the conclusion says nothing.
    pub fn conclude(&mut self) -> Conclusion {
        let Some(mut search) = self.search.take() else { return Conclusion::default() };
        match &search.stage {
            Stage::Improving(_, copy) => self.spent += copy.statistics(),
            Stage::Listing(enumerator) if search.current.is_some() && enumerator.is_exhausted() => {
                search.conclusion.is_exhausted = true
            }
            _ => {}
        }
        if search.has_used_guard
            && search.guard != Lit::TRUE
            && let Some(guard) = self.guard.take()
        {
            self.engine.add_clause(&[!guard]);
        }
        let mut conclusion = search.conclusion;
        conclusion.is_interrupted = !conclusion.is_exhausted && self.monitor.interrupt.is_raised();
        // Of the steps towards a plan, all but the last have no model.
        let was_refuted = conclusion.is_satisfiable() == Some(false);
        self.engine.expect(if was_refuted { Expectation::Proof } else { Expectation::Nothing });
        conclusion.has_optimum |= conclusion.is_exhausted && !conclusion.costs.is_empty();
        self.tell(|listener, session| listener.concluded(session, &conclusion));
        conclusion
    }

    fn tell(&mut self, news: impl FnOnce(&mut dyn super::Listener, &Session)) {
        if let Some(mut listener) = self.listener.take() {
            news(&mut *listener, self);
            self.listener = Some(listener);
        }
    }
}

impl SolveCall {
    /// Rules out the models that cost more.
    fn bound(&mut self, costs: &[i64], engine: &mut Engine) {
        let shifted = costs.iter().zip(&self.offsets).map(|(cost, offset)| cost.saturating_sub(*offset));
        let bounds: Vec<i64> = shifted.collect();
        self.has_used_guard |= !bounds.is_empty();
        engine.add_bound(self.guard, &self.objectives, &bounds);
    }

    /// `counts` says whether the model is one of those that the caller has asked a number of.
    fn record(&mut self, number: u64, kind: Enumeration, counts: bool, engine: &Engine) -> Found {
        let engine = if let Stage::Improving(_, copy) = &self.stage { copy } else { engine };
        let cost = |(level, offset): (&Objective, &i64)| {
            offset + level.iter().filter(|&&(lit, _)| engine.holds(lit)).map(|&(_, weight)| weight).sum::<i64>()
        };
        self.conclusion.costs = self.objectives.iter().zip(&self.offsets).map(cost).collect();
        self.conclusion.models += 1;
        self.conclusion.optimal_models += u64::from(self.conclusion.has_optimum);
        self.wanted = self.wanted.map(|wanted| wanted - u64::from(counts));
        Found { number, costs: self.conclusion.costs.clone(), is_optimal: self.conclusion.has_optimum, kind }
    }

    fn end(&mut self, outcome: Outcome, engine: &Engine) {
        (self.wanted, self.current) = (Some(0), None);
        self.conclusion.is_exhausted = outcome == Outcome::Unsatisfiable;
        if self.conclusion.is_exhausted && self.conclusion.models == 0 {
            let core: rustc_hash::FxHashSet<&Lit> = engine.core().iter().collect();
            let own = self.assumptions[self.first_own..].iter().enumerate();
            self.conclusion.core = own.filter(|(_, lit)| core.contains(lit)).map(|(place, _)| place).collect();
        }
    }
}
