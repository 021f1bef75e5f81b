//! The searches of a session, each under the values of the externals and some assumptions.

use super::Session;
use crate::monitor::{Phase, Stop};
use crate::program::External;
use crate::search::{Advance, Conclusion, Engines, Event, Found, Listener, ModelSearch};
use rustc_hash::FxHashSet;
use sseq_solver::{Blueprint, Expectation, Lit, Literal};

pub(super) struct SolveCall {
    search: ModelSearch,
    /// The caller's.
    assumptions: Vec<Lit>,
    risen_bounds: Vec<Vec<i64>>,
}

impl Session {
    /// Begins a search. An assumption that is none is false.
    pub fn start(&mut self, assumptions: &[Option<Literal>]) -> Result<(), Stop> {
        self.interrupt_search()?;
        self.monitor.enter(Phase::Solving);
        self.listener.iter_mut().for_each(|listener| _ = listener.hear(Event::Started));
        let spent = self.engines.spent();
        self.engines = Engines::new(&self.settings, &self.monitor.interrupt);
        self.engines.add(spent);
        self.load_step();
        if self.engine.is_fixed(!self.selector) {
            self.selector = self.engine.new_lit();
        }
        let (program, engine) = (self.grounded.program(), &mut self.engine);
        let assigned = program.externals.open.iter().filter(|(_, (value, _))| *value != External::Free);
        let assigned = assigned.map(|(atom, (value, _))| engine.lit(atom.positive()).when(*value == External::True));
        let stated = program.assumptions.iter().map(|&(literal, _)| engine.lit(literal));
        let own: Vec<Lit> =
            assumptions.iter().map(|assumed| assumed.map_or(Lit::FALSE, |literal| engine.lit(literal))).collect();
        let all = [self.selector].into_iter().chain(assigned).chain(stated).chain(own.iter().copied()).collect();
        let search = ModelSearch::under(program, &self.settings, self.selector, all, engine);
        self.call = Some(SolveCall { search, assumptions: own, risen_bounds: Vec::new() });
        self.grounded.program_mut().assumptions.clear();
        Ok(())
    }

    /// Moves to the next model of the search, if there is one.
    pub fn next_model(&mut self) -> Option<Found<'_>> {
        let SolveCall { search, risen_bounds, .. } = self.call.as_mut()?;
        loop {
            match search.advance(&mut self.engine, Some(Blueprint::whole(&self.grounded.program().rules)), u64::MAX) {
                Advance::Model => break,
                Advance::Bounded => risen_bounds.push(search.conclusion().lower_bounds.clone()),
                Advance::Paused | Advance::Ended => return None,
            }
        }
        let found = search.found(self.grounded.program(), &self.engine)?;
        self.listener.iter_mut().for_each(|listener| _ = listener.hear(Event::Found(&found)));
        Some(found)
    }

    /// The lower bounds of the costs, each time that they have risen since the last call.
    pub fn take_lower_bounds(&mut self) -> Vec<Vec<i64>> {
        self.call.as_mut().map(|call| std::mem::take(&mut call.risen_bounds)).unwrap_or_default()
    }

    /// For the rest of the search, one of `literals` must hold.
    pub fn add_clause(&mut self, literals: &[Literal]) {
        let lits: Vec<Lit> = literals.iter().map(|&literal| self.engine.lit(literal)).collect();
        if let Some(call) = &mut self.call {
            call.search.add_clause(&lits, &mut self.engine);
        }
    }

    /// Ends the search. Without one, the conclusion says nothing.
    pub fn conclude(&mut self) -> Conclusion {
        let Some(SolveCall { search, assumptions, .. }) = self.call.take() else { return Conclusion::default() };
        let failed: FxHashSet<&Lit> = search.core().iter().collect();
        let core = (0..assumptions.len()).filter(|&place| failed.contains(&assumptions[place])).collect();
        let conclusion =
            Conclusion { core, ..search.conclude(self.grounded.program(), &mut self.engine, &self.engines) };
        // Of the steps towards a plan, all but the last have no model.
        let was_refuted = conclusion.is_satisfiable() == Some(false);
        self.engine.expect(if was_refuted { Expectation::Proof } else { Expectation::Nothing });
        self.listener.iter_mut().for_each(|listener| _ = listener.hear(Event::Concluded(&conclusion)));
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
