//! The assignment, in the order in which it was made.
//!
//! A literal's level is never below the levels of its reason. It may be above them, and what a learnt clause asserts may
//! stand *late*, among the literals of higher levels: both let a conflict be repaired without undoing thousands of
//! unrelated decisions. A late literal is propagated again whenever the level that it stands in is undone.

use crate::lists::lengthen;
use crate::lit::{Lit, Var};

pub(crate) const TRUE: i8 = 1;
pub(crate) const FALSE: i8 = -1;

/// A clause of three or more literals, as the place of its header in the arena.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ClauseRef(pub u32);

impl ClauseRef {
    pub const FIRST: ClauseRef = ClauseRef(0);

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Why a literal is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    Decision,
    /// The other, false, literal of a binary clause.
    Binary(Lit),
    Clause(ClauseRef),
    /// An entry of `Sums::implications`.
    Sum(u32),
    /// The place of a propagator, and its note.
    Propagator(u8, u32),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cause {
    pub level: u32,
    /// Where the literal stands on the trail, which is always after its reason.
    pub place: u32,
    pub reason: Reason,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Trail {
    /// By literal, so that a look-up needs no sign test.
    pub values: Vec<i8>,
    pub causes: Vec<Cause>,
    pub lits: Vec<Lit>,
    /// Where each decision level starts in `lits`.
    pub starts: Vec<u32>,
    /// No literal from this place on is late.
    late_end: usize,
}

impl Trail {
    pub fn grow_to(&mut self, vars: usize) {
        lengthen(&mut self.values, 2 * vars, 0);
        lengthen(&mut self.causes, vars, Cause { level: 0, place: 0, reason: Reason::Decision });
    }

    pub fn vars(&self) -> usize {
        self.causes.len()
    }

    #[inline(always)]
    pub fn value(&self, lit: Lit) -> i8 {
        self.values[lit.index()]
    }

    #[inline(always)]
    pub fn is_true(&self, lit: Lit) -> bool {
        self.value(lit) == TRUE
    }

    #[inline(always)]
    pub fn is_false(&self, lit: Lit) -> bool {
        self.value(lit) == FALSE
    }

    #[inline(always)]
    pub fn is_free(&self, lit: Lit) -> bool {
        self.value(lit) == 0
    }

    /// Whether `lit` is true whatever is decided.
    pub fn is_fixed(&self, lit: Lit) -> bool {
        self.is_true(lit) && self.level_of(lit) == 0
    }

    #[inline(always)]
    pub fn level(&self) -> u32 {
        self.starts.len() as u32
    }

    #[inline(always)]
    pub fn level_of(&self, lit: Lit) -> u32 {
        self.causes[lit.var().index()].level
    }

    #[inline(always)]
    pub fn place_of(&self, lit: Lit) -> u32 {
        self.causes[lit.var().index()].place
    }

    #[inline(always)]
    pub fn reason(&self, var: Var) -> Reason {
        self.causes[var.index()].reason
    }

    #[inline(always)]
    pub fn assign(&mut self, lit: Lit, reason: Reason) {
        self.assign_at(lit, Cause { level: self.level(), place: self.lits.len() as u32, reason });
    }

    /// Makes `lit` true for good, whatever the current level.
    pub fn fix(&mut self, lit: Lit) {
        self.assign_late(lit, 0, Reason::Decision);
    }

    /// Makes `lit` true until `level` is undone. Only a clause lasts that long as a reason.
    pub fn assign_late(&mut self, lit: Lit, level: u32, reason: Reason) {
        debug_assert!(level <= self.level() && !matches!(reason, Reason::Sum(_) | Reason::Propagator(..)));
        self.assign_at(lit, Cause { level, place: self.lits.len() as u32, reason });
        if level < self.level() {
            self.late_end = self.lits.len();
        }
    }

    #[inline(always)]
    fn assign_at(&mut self, lit: Lit, cause: Cause) {
        debug_assert!(self.is_free(lit));
        self.values[lit.index()] = TRUE;
        self.values[(!lit).index()] = FALSE;
        self.causes[lit.var().index()] = cause;
        self.lits.push(lit);
    }

    pub fn open_level(&mut self) {
        self.starts.push(self.lits.len() as u32);
    }

    /// Undoes the levels above `level`, and returns the place from which the trail must be propagated again.
    #[inline]
    pub fn backtrack(&mut self, level: u32, mut freed: impl FnMut(Lit)) -> usize {
        let start = self.starts[level as usize] as usize;
        let mut kept = start;
        for at in start..self.lits.len() {
            let lit = self.lits[at];
            if at < self.late_end && self.level_of(lit) <= level {
                self.causes[lit.var().index()].place = kept as u32;
                self.lits[kept] = lit;
                kept += 1;
            } else {
                self.values[lit.index()] = 0;
                self.values[(!lit).index()] = 0;
                freed(lit);
            }
        }
        self.lits.truncate(kept);
        self.late_end = self.late_end.min(kept);
        self.starts.truncate(level as usize);
        start
    }
}
