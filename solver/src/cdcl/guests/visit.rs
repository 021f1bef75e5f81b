//! What a guest may read and do while it has the search.

use super::{Interests, Seat};
use crate::cdcl::Cdcl;
use crate::cdcl::clauses::Conflict;
use crate::lists::lengthen;
use crate::lit::{Lit, Var};
use crate::propagator::{Assignment, Lifetime};

/// For how long a guest's clause holds.
#[derive(Clone, Copy, Debug)]
pub struct Permanence {
    /// Whether it ends with the current search.
    pub is_passing: bool,
    pub lifetime: Lifetime,
}

#[derive(Clone)]
pub struct Visit {
    cdcl: Cdcl,
    seat: usize,
    /// False between two searches, when all is at level 0.
    is_searching: bool,
    conflict: Option<Conflict>,
    preferred: Option<Lit>,
}

impl Visit {
    pub(super) fn around(cdcl: Cdcl) -> Self {
        Visit { cdcl, seat: 0, is_searching: false, conflict: None, preferred: None }
    }

    pub(super) fn begin(&mut self, cdcl: &mut Cdcl, seat: usize, is_searching: bool) {
        debug_assert!(is_searching || cdcl.trail.level() == 0);
        std::mem::swap(&mut self.cdcl, cdcl);
        self.seat = seat;
        self.is_searching = is_searching;
    }

    pub(super) fn end(&mut self, cdcl: &mut Cdcl) -> Result<Option<Lit>, Conflict> {
        std::mem::swap(&mut self.cdcl, cdcl);
        let preferred = self.preferred.take();
        self.conflict.take().map_or(Ok(preferred), Err)
    }

    fn seat(&mut self) -> &mut Seat {
        &mut self.cdcl.guests.seats[self.seat]
    }

    pub fn assignment(&self) -> Assignment<'_> {
        Assignment(&self.cdcl.trail)
    }

    pub fn variables(&self) -> usize {
        self.cdcl.trail.vars()
    }

    /// The positive literal of a variable, if there is one with this number.
    pub fn lit(&self, variable: usize) -> Option<Lit> {
        (variable < self.variables()).then(|| Var(variable as u32).lit(true))
    }

    pub fn level_of(&self, lit: Lit) -> Option<u32> {
        (!self.cdcl.trail.is_free(lit)).then(|| self.cdcl.trail.level_of(lit))
    }

    /// Where each level above 0 begins on the trail. That of an assumption that held already is empty.
    pub fn level_starts(&self) -> &[u32] {
        &self.cdcl.trail.starts
    }

    pub fn root_level(&self) -> u32 {
        self.cdcl.guests.root_level.min(self.cdcl.trail.level())
    }

    pub fn has_conflict(&self) -> bool {
        self.conflict.is_some() || self.cdcl.inconsistent
    }

    pub fn interests(&mut self) -> &mut Interests {
        &mut self.seat().interests
    }

    pub fn watches(&mut self, lit: Lit) -> bool {
        self.seat().watches(lit)
    }

    /// Between searches, a literal that is true already counts as a change.
    pub fn watch(&mut self, lit: Lit) {
        let trail = &self.cdcl.trail;
        let place = (!self.is_searching && trail.is_true(lit)).then(|| trail.place_of(lit) as usize);
        let seat = self.seat();
        if seat.is_watched.len() <= lit.index() {
            lengthen(&mut seat.is_watched, lit.index() + 1, false);
        }
        let is_new = !std::mem::replace(&mut seat.is_watched[lit.index()], true);
        if is_new && place.is_some_and(|place| place < seat.read) {
            seat.overdue.push(lit);
        }
    }

    pub fn unwatch(&mut self, lit: Lit) {
        self.seat().unwatch(lit);
    }

    /// One that comes during a search ends with it, and so do its clauses.
    pub fn new_lit(&mut self) -> Lit {
        let lit = self.cdcl.new_lit();
        self.cdcl.guests.passing.extend(self.is_searching.then_some(lit));
        lit
    }

    /// Returns false if there is a conflict, after which the guest should end its call.
    pub fn add_clause(&mut self, mut lits: Vec<Lit>, Permanence { is_passing, lifetime }: Permanence) -> bool {
        if !self.is_searching {
            self.cdcl.add_clause(&lits);
            return !self.has_conflict();
        }
        let guests = &self.cdcl.guests;
        if is_passing || lits.iter().any(|lit| guests.passing.binary_search(&lit.var().lit(true)).is_ok()) {
            lits.push(!guests.selector);
        }
        if self.conflict.is_some() {
            self.cdcl.propagators.inbox.push_back((lits, lifetime));
        } else {
            self.conflict = self.cdcl.take_in(lits, lifetime).err();
        }
        !self.has_conflict()
    }

    /// Between searches: if `selector`, then the weights of the true `terms` reach `bound`. None may be negative.
    pub fn add_sum(&mut self, selector: Lit, terms: &[(Lit, i64)], bound: i64) -> bool {
        assert!(!self.is_searching, "a sum is added at level 0");
        self.cdcl.add_sum(selector, terms, bound);
        self.propagate()
    }

    /// Derives what follows from the clauses and sums. Returns false if there is a conflict.
    pub fn propagate(&mut self) -> bool {
        if !self.is_searching {
            return self.cdcl.settle();
        } else if self.conflict.is_none() {
            self.conflict = self.cdcl.propagate_locally().err();
        }
        !self.has_conflict()
    }

    /// For `Occasion::Decision`. Returns false if the literal has a value.
    pub fn prefer(&mut self, lit: Lit) -> bool {
        self.preferred = Some(lit).filter(|&lit| self.cdcl.trail.is_free(lit));
        self.preferred.is_some()
    }
}
