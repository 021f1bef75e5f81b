//! Propagators: constraints that are neither clauses nor sums, and tell the search what follows from them.
//!
//! A propagator runs only when clauses, sums and the propagators before it have nothing left to derive. It reads the
//! trail from a cursor of its own, which `backtrack` sets back. Each thread has a clone.

use crate::lit::Lit;
use crate::trail::{Reason, Trail};
use std::any::Any;
use std::collections::VecDeque;

pub trait Propagator: Any + Send + CloneBoxed {
    /// All literals that it reads or sets. Their variables are never eliminated.
    fn lits(&self) -> Vec<Lit>;

    /// Derives something, if anything follows. It is called again until it derives nothing.
    fn propagate(&mut self, inference: &mut Inference) -> Result<(), Contradiction>;

    /// Judges a total assignment, which is a model unless this fails or adds a clause that it falsifies.
    fn check(&mut self, _inference: &mut Inference) -> Result<(), Contradiction> {
        Ok(())
    }

    /// Appends false literals from which `lit` follows, all of which were false before it was implied with `note`. This
    /// is asked only where a conflict rests on `lit`.
    fn explain(&self, lit: Lit, note: u32, assignment: Assignment, reason: &mut Vec<Lit>);

    /// The levels above `level` are undone, and the trail has to be read again from the place `start` on.
    fn backtrack(&mut self, level: u32, start: usize);

    /// The naive twin of `propagate`, for the property tests: panics if anything is left to derive.
    fn assert_fixpoint(&self, assignment: Assignment);
}

/// Every propagator that is `Clone` has this.
pub trait CloneBoxed {
    fn clone_boxed(&self) -> Box<dyn Propagator>;
}

impl<P: Propagator + Clone> CloneBoxed for P {
    fn clone_boxed(&self) -> Box<dyn Propagator> {
        Box::new(self.clone())
    }
}

impl Clone for Box<dyn Propagator> {
    fn clone(&self) -> Self {
        (**self).clone_boxed()
    }
}

/// The assignment, as a propagator may read it.
#[derive(Clone, Copy)]
pub struct Assignment<'a>(pub(crate) &'a Trail);

impl<'a> Assignment<'a> {
    pub fn is_true(self, lit: Lit) -> bool {
        self.0.is_true(lit)
    }

    pub fn is_false(self, lit: Lit) -> bool {
        self.0.is_false(lit)
    }

    pub fn is_free(self, lit: Lit) -> bool {
        self.0.is_free(lit)
    }

    /// The true literals, in the order in which they were set.
    pub fn trail(self) -> &'a [Lit] {
        &self.0.lits
    }

    /// Where a literal that has a value stands on the trail.
    pub fn place_of(self, lit: Lit) -> usize {
        debug_assert!(!self.0.is_free(lit));
        self.0.place_of(lit) as usize
    }

    pub fn level(self) -> u32 {
        self.0.level()
    }
}

/// Proof that a conflict has been stated. Only `Inference::contradict` makes one.
#[derive(Debug)]
pub struct Contradiction(());

/// For how long the search has to keep a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lifetime {
    /// The propagator would state it again.
    WhileUseful,
    ForGood,
}

/// The clauses that propagators have added, and that are not watched yet.
pub(crate) type Inbox = VecDeque<(Vec<Lit>, Lifetime)>;

/// One call of a propagator: what it may read and derive.
pub struct Inference<'a> {
    pub(crate) trail: &'a mut Trail,
    pub(crate) conflict: &'a mut Vec<Lit>,
    pub(crate) inbox: &'a mut Inbox,
    /// The work so far. A propagator adds its own, at about one for each cache line that it touches.
    pub ticks: &'a mut u64,
    pub(crate) propagator: u8,
}

impl Inference<'_> {
    pub fn assignment(&self) -> Assignment<'_> {
        Assignment(self.trail)
    }

    /// Makes a free literal true. `note` is given back to `Propagator::explain`.
    #[inline]
    pub fn imply(&mut self, lit: Lit, note: u32) {
        self.trail.assign(lit, Reason::Propagator(self.propagator, note));
    }

    /// States that some of `falsified`, which are all false, would have to be true.
    pub fn contradict(&mut self, falsified: impl IntoIterator<Item = Lit>) -> Contradiction {
        self.conflict.clear();
        self.conflict.extend(falsified);
        debug_assert!(self.conflict.iter().all(|&lit| self.trail.is_false(lit)));
        Contradiction(())
    }

    /// Adds a clause over `Propagator::lits`, whatever their values are. It takes effect when the call has ended.
    pub fn add_clause(&mut self, lits: Vec<Lit>, lifetime: Lifetime) {
        self.inbox.push_back((lits, lifetime));
    }
}
