//! The searches of a session, each under the values of the externals and some assumptions.

use super::Session;
use crate::monitor::{Phase, Stop};
use crate::program::External;
use crate::search::{Advance, Conclusion, Engines, Event, Found, Listener, ModelSearch};
use crate::symbol::OwnedSymbol;
use rustc_hash::FxHashSet;
use sseq_solver::{Blueprint, Engine, Expectation, Lit, Literal, Rules};

pub(super) struct SolveCall {
    search: ModelSearch,
    /// The caller's, and those of the externals and of the backend.
    assumptions: Vec<Lit>,
    standing_assumptions: Vec<Literal>,
    risen_bounds: Vec<Vec<i64>>,
    /// The clauses that are to outlast the search.
    lasting: Vec<Vec<Literal>>,
    first_tick: u64,
    /// A copy of the rules, if an optimiser needs them away from the session.
    rules: Option<Rules>,
}

impl SolveCall {
    /// Returns whether there is another model.
    fn advance(&mut self, engine: &mut Engine, rules: Option<&Rules>) -> bool {
        loop {
            match self.search.advance(engine, rules.or(self.rules.as_ref()).map(Blueprint::whole), u64::MAX) {
                Advance::Model => return true,
                Advance::Bounded => self.risen_bounds.push(self.search.conclusion().lower_bounds.clone()),
                Advance::Paused | Advance::Ended => return false,
            }
        }
    }
}

/// A search away from its session, which meanwhile can be read and cannot be changed.
pub struct LentSearch {
    call: SolveCall,
    engine: Box<Engine>,
}

impl LentSearch {
    /// Returns whether there is another model.
    pub fn advance(&mut self) -> bool {
        self.call.advance(&mut self.engine, None)
    }
}

impl Session {
    /// Ends the step, and hands it to the engine unless the program is only to be written.
    pub(super) fn prepare(&mut self) -> Result<(), Stop> {
        self.interrupt_search()?;
        self.end_step()?;
        if self.writer.is_none() {
            self.grounded.program_mut().number_edges();
            self.monitor.enter(Phase::Solving);
            self.solver.load(self.grounded.program(), Engines::new(&self.settings, &self.monitor.interrupt))?;
        }
        Ok(())
    }

    /// Begins a search. An assumption that is none is false.
    pub fn start(&mut self, assumptions: &[Option<Literal>]) -> Result<(), Stop> {
        self.prepare()?;
        if self.writer.is_some() {
            return Ok(());
        }
        self.listener.iter_mut().for_each(|listener| _ = listener.hear(Event::Started));
        let program = self.grounded.program();
        let solver = &mut self.solver;
        let engine = &mut *solver.engine;
        let assigned = program.externals.open.iter().filter(|(_, (value, _))| *value != External::Free);
        let assigned =
            assigned.map(|(atom, (value, _))| if *value == External::True { atom.positive() } else { atom.negative() });
        let standing: Vec<Literal> = assigned.chain(program.assumptions.iter().map(|&(literal, _)| literal)).collect();
        let own: Vec<Lit> =
            assumptions.iter().map(|assumed| assumed.map_or(Lit::FALSE, |literal| engine.lit(literal))).collect();
        let all = standing.iter().map(|&literal| engine.lit(literal)).chain(own.iter().copied());
        let all: Vec<Lit> = [solver.selector].into_iter().chain(all).collect();
        engine.greet_guests(solver.selector, &all);
        let first_tick = engine.ticks();
        self.call = Some(SolveCall {
            search: ModelSearch::under(program, &self.settings, solver.selector, all, engine),
            assumptions: own,
            standing_assumptions: standing,
            risen_bounds: Vec::new(),
            lasting: Vec::new(),
            first_tick,
            rules: None,
        });
        self.grounded.program_mut().assumptions.clear();
        Ok(())
    }

    /// Moves to the next model of the search, if there is one. The `listener` does not hear of it before `announce`.
    pub fn next_model(&mut self) -> Option<Found<'_>> {
        let has_model = self.call.as_mut()?.advance(&mut self.solver.engine, Some(&self.grounded.program().rules));
        self.current_model().filter(|_| has_model)
    }

    pub fn current_model(&self) -> Option<Found<'_>> {
        self.call.as_ref()?.search.found(self.grounded.program(), &self.solver.engine)
    }

    /// Tells the `listener` of the current model, with further terms to show.
    pub fn announce(&mut self, extension: &[OwnedSymbol]) {
        let Some(mut listener) = self.listener.take() else { return };
        if let Some(found) = self.current_model() {
            _ = listener.hear(Event::Found(&found.extended(extension)));
        }
        self.listener = Some(listener);
    }

    /// None if no search is open.
    pub fn lend_search(&mut self) -> Option<LentSearch> {
        let mut call = self.call.take()?;
        if call.rules.is_none() && call.search.is_improving() {
            call.rules = Some(self.program().rules.clone());
        }
        let stand_in =
            self.stand_in.take().unwrap_or_else(|| Box::new(self.solver.engines.for_rules(&Rules::default())));
        self.is_lent = true;
        Some(LentSearch { call, engine: std::mem::replace(&mut self.solver.engine, stand_in) })
    }

    pub fn take_back(&mut self, LentSearch { call, engine }: LentSearch) {
        self.stand_in = Some(std::mem::replace(&mut self.solver.engine, engine));
        self.call = Some(call);
        self.is_lent = false;
    }

    /// The lower bounds of the costs, each time that they have risen since the last call.
    pub fn take_lower_bounds(&mut self) -> Vec<Vec<i64>> {
        self.call.as_mut().map(|call| std::mem::take(&mut call.risen_bounds)).unwrap_or_default()
    }

    /// For the rest of the search, or if it `lasts` for good, one of `literals` must hold.
    pub fn add_clause(&mut self, literals: &[Literal], lasts: bool) {
        if let Some(call) = &mut self.call {
            let lits: Vec<Lit> = literals.iter().map(|&literal| self.solver.engine.lit(literal)).collect();
            call.search.add_clause(&lits, &mut self.solver.engine);
            call.lasting.extend(lasts.then(|| literals.iter().map(|literal| literal.negated()).collect()));
        }
    }

    /// Ends the search. Without one, the conclusion says nothing.
    pub fn conclude(&mut self) -> Conclusion {
        let Some(SolveCall { search, assumptions, mut standing_assumptions, lasting, first_tick, .. }) =
            self.call.take()
        else {
            return Conclusion::default();
        };
        let program = self.grounded.program();
        let solver = &mut self.solver;
        let failed: FxHashSet<&Lit> = search.core().iter().collect();
        let core = (0..assumptions.len()).filter(|&place| failed.contains(&assumptions[place])).collect();
        standing_assumptions.retain(|&literal| failed.contains(&solver.engine.lit(literal)));
        let left_behind = search.left_behind();
        let concluded = search.conclude(program, &mut solver.engine, &solver.engines);
        let conclusion = Conclusion { core, standing_core: standing_assumptions, ..concluded };
        solver.engine.dismiss_guests(solver.selector);
        solver.bury(left_behind, solver.engine.ticks() - first_tick, program);
        // Of the steps towards a plan, all but the last have no model.
        let was_refuted = conclusion.is_satisfiable() == Some(false);
        solver.engine.expect(if was_refuted { Expectation::Proof } else { Expectation::Nothing });
        self.listener.iter_mut().for_each(|listener| _ = listener.hear(Event::Concluded(&conclusion)));
        for body in lasting {
            self.is_broken |= self.backend(|backend| backend.rule(&[], &body, false)).is_err();
        }
        conclusion
    }

    /// One whole search without assumptions, of which `listener` hears.
    pub fn solve(&mut self, listener: &mut dyn Listener) -> Result<Conclusion, Stop> {
        let warnings = self.take_warnings();
        _ = listener.hear(Event::Grounded(self.program(), &warnings));
        _ = listener.hear(Event::Started);
        self.start(&[])?;
        while self.next_model().is_some_and(|found| listener.hear(Event::Found(&found)).is_continue()) {}
        let conclusion = self.conclude();
        _ = listener.hear(Event::Concluded(&conclusion));
        Ok(conclusion)
    }
}
