//! Running the propagators, and taking in the clauses that they add in the middle of a search.

use super::Cdcl;
use super::clauses::Conflict;
use crate::lit::{Lit, normalize};
use crate::propagator::{Contradiction, Inbox, Inference, Lifetime, Propagator};
use std::any::Any;
use std::cmp::Reverse;

#[derive(Clone, Default)]
pub(crate) struct Propagators {
    pub all: Vec<Box<dyn Propagator>>,
    pub(super) inbox: Inbox,
    /// Unit clauses that came while they were true above level 0. Each is fixed as soon as it is free.
    units: Vec<Lit>,
    /// Whether some clause came when it was too late to assert it. It may then miss an implication after a step back.
    pub has_late_clauses: bool,
}

impl Propagators {
    pub fn add(&mut self, propagator: Box<dyn Propagator>) {
        assert!(self.all.len() <= usize::from(u8::MAX), "a reason has one byte for its propagator");
        self.all.push(propagator);
    }

    /// The propagator of a type, which is added if there is none.
    pub fn get_or_add<P: Propagator + Default>(&mut self) -> &mut P {
        if self.get::<P>().is_none() {
            self.add(Box::new(P::default()));
        }
        let found = self.all.iter_mut().find_map(|propagator| (&mut **propagator as &mut dyn Any).downcast_mut());
        found.expect("it has just been added")
    }

    pub fn get<P: Propagator>(&self) -> Option<&P> {
        self.all.iter().find_map(|propagator| (&**propagator as &dyn Any).downcast_ref())
    }

    pub fn lits(&self) -> impl Iterator<Item = Lit> {
        self.all.iter().flat_map(|propagator| propagator.lits())
    }
}

impl Cdcl {
    /// Calls the propagators in their order, until one has put something on the trail.
    #[inline]
    pub(super) fn run_propagators(
        &mut self,
        call: impl Fn(&mut dyn Propagator, &mut Inference) -> Result<(), Contradiction>,
    ) -> Result<(), Conflict> {
        let assigned = self.trail.lits.len();
        for index in 0..self.propagators.all.len() {
            self.take_in_clauses()?;
            if self.trail.lits.len() > assigned {
                return Ok(());
            }
            let mut inference = Inference {
                trail: &mut self.trail,
                conflict: &mut self.conflict,
                inbox: &mut self.propagators.inbox,
                ticks: &mut self.clauses.ticks,
                propagator: index as u8,
            };
            call(&mut *self.propagators.all[index], &mut inference).map_err(|_| Conflict::Listed)?;
        }
        self.take_in_clauses()
    }

    /// After a conflict, the rest stays in the inbox.
    #[inline]
    fn take_in_clauses(&mut self) -> Result<(), Conflict> {
        if !self.propagators.units.is_empty() {
            let undone = self.propagators.units.extract_if(.., |&mut unit| !self.trail.is_true(unit));
            self.propagators.inbox.extend(undone.map(|unit| (vec![unit], Lifetime::ForGood)));
        }
        while let Some((lits, lifetime)) = self.propagators.inbox.pop_front() {
            self.take_in(lits, lifetime)?;
        }
        Ok(())
    }

    /// Watches the two literals that would be the last to become false, and asserts the first if it has to be true.
    #[cold]
    pub(super) fn take_in(&mut self, mut lits: Vec<Lit>, lifetime: Lifetime) -> Result<(), Conflict> {
        debug_assert!(lits.iter().all(|lit| !self.elimination.is_eliminated(lit.var())));
        let trail = &self.trail;
        if !normalize(&mut lits) || lits.iter().any(|&lit| trail.is_fixed(lit)) {
            return Ok(());
        }
        lits.retain(|&lit| !trail.is_fixed(!lit));
        lits.sort_by_key(|&lit| Reverse(if trail.is_false(lit) { trail.level_of(lit) } else { u32::MAX }));
        match lits[..] {
            [] => {}
            [unit] if self.trail.is_free(unit) => self.trail.fix(unit),
            [unit] => self.propagators.units.push(unit),
            [first, second, ..] => {
                let glue = match lifetime {
                    Lifetime::WhileUseful => (lits.len() as u32).min(self.tuning().middle_tier),
                    Lifetime::ForGood => 0,
                };
                let reason = self.clauses.add(&lits, Some(glue));
                if self.trail.is_free(first) && self.trail.is_false(second) {
                    self.trail.assign_late(first, self.trail.level_of(second), reason);
                } else {
                    self.propagators.has_late_clauses |= self.trail.is_false(second);
                }
            }
        }
        if lits.first().is_some_and(|&first| !self.trail.is_false(first)) {
            return Ok(());
        }
        self.conflict = lits;
        Err(Conflict::Listed)
    }
}
