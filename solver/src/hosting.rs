//! An engine as the host of guests.

use crate::cdcl::{Guest, Visit};
use crate::engine::Engine;
use crate::lit::Lit;
use std::sync::Arc;

impl Engine {
    /// Returns its seat. From now on the engine has one thread.
    pub fn add_guest(&mut self, guest: Arc<dyn Guest>) -> usize {
        self.set_threads(1);
        let cdcl = self.team.alone();
        assert!(!cdcl.elimination.allowed, "a guest may use any literal");
        cdcl.guests.add(guest)
    }

    pub fn has_guests(&self) -> bool {
        !self.team.leader().guests.is_empty()
    }

    /// Hands the search to a guest between two calls. Until `end_visit`, only `lit` may be used.
    pub fn begin_visit(&mut self, seat: usize) -> Box<Visit> {
        let cdcl = self.team.alone();
        cdcl.settle();
        cdcl.lend(seat, false)
    }

    pub fn end_visit(&mut self, visit: Box<Visit>) {
        let outcome = self.team.alone().take_back(visit);
        debug_assert!(outcome.is_ok(), "at level 0 a conflict is a refutation");
    }

    /// Says that all calls until `dismiss_guests` begin with these assumptions, of which `selector` is one.
    pub fn greet_guests(&mut self, selector: Lit, assumptions: &[Lit]) {
        debug_assert!(assumptions.contains(&selector));
        self.team.leader_mut().guests.begin_search(selector, assumptions.len());
    }

    /// Takes back all that the guests have heard, and the clauses and variables that were only for this search.
    pub fn dismiss_guests(&mut self, selector: Lit) {
        if self.has_guests() {
            self.add_clause(&[!selector]);
            self.team.alone().dismiss_guests();
        }
    }
}
