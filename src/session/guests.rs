//! The propagators of a host. They know the literals of one engine, so from the first on that engine has to stay.

use super::Session;
use crate::monitor::Stop;
use sseq_solver::{Guest, Lit, Literal, Visit};
use std::sync::Arc;

impl Session {
    /// Ends the step, and returns the guest's seat.
    pub fn add_guest(&mut self, guest: Arc<dyn Guest>) -> Result<usize, Stop> {
        self.prepare()?;
        Ok(self.solver.engine.add_guest(guest))
    }

    /// Ends the step, and lends the search to a guest. Until `end_visit` the program can be read, and not changed.
    pub fn begin_visit(&mut self, seat: usize) -> Result<Box<Visit>, Stop> {
        self.prepare()?;
        self.is_lent = true;
        Ok(self.solver.engine.begin_visit(seat))
    }

    pub fn end_visit(&mut self, visit: Box<Visit>) {
        self.solver.engine.end_visit(visit);
        self.is_lent = false;
    }

    /// None if the engine does not have the atom, or is away.
    pub fn lit(&self, literal: Literal) -> Option<Lit> {
        let engine = &self.solver.engine;
        (literal.atom().index() < engine.atom_count()).then(|| engine.lit(literal))
    }
}
