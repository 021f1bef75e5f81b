//! The scratch space of conflict analysis. Between conflicts no variable is marked.

use crate::lit::Lit;
use std::collections::BinaryHeap;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Mark {
    #[default]
    Unseen,
    /// In the clause, or implied by it.
    Seen,
    /// Known not to be implied by the clause.
    Needed,
}

/// A literal whose reason is being walked, and where that reason starts in `Analysis::pending`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub lit: Lit,
    pub start: usize,
}

/// A set of decision levels that is emptied in constant time.
#[derive(Clone, Debug, Default)]
pub(super) struct LevelSet {
    stamps: Vec<u64>,
    stamp: u64,
}

impl LevelSet {
    pub fn allow(&mut self, level: u32) {
        if self.stamps.len() <= level as usize {
            self.stamps.resize(level as usize + 1, 0);
        }
    }

    /// Makes the set hold just `levels`, and returns its size.
    #[inline]
    pub fn refill(&mut self, levels: impl Iterator<Item = u32>) -> u32 {
        self.stamp += 1;
        let is_new = |&level: &u32| std::mem::replace(&mut self.stamps[level as usize], self.stamp) != self.stamp;
        levels.filter(is_new).count() as u32
    }

    #[inline]
    pub fn contains(&self, level: u32) -> bool {
        self.stamps[level as usize] == self.stamp
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Analysis {
    marks: Vec<Mark>,
    pub marked: Vec<Lit>,
    pub learnt: Vec<Lit>,
    pub levels: LevelSet,
    /// The literals of all reasons that are being walked.
    pub pending: Vec<Lit>,
    pub frames: Vec<Frame>,
    /// The places on the trail that the search for a dominator has still to resolve.
    pub frontier: BinaryHeap<u32>,
}

impl Analysis {
    pub fn grow_to(&mut self, vars: usize) {
        self.marks.resize(vars, Mark::Unseen);
    }

    #[inline]
    pub fn mark(&mut self, lit: Lit, mark: Mark) {
        self.marks[lit.var().index()] = mark;
        self.marked.push(lit);
    }

    #[inline]
    pub fn mark_of(&self, lit: Lit) -> Mark {
        self.marks[lit.var().index()]
    }

    pub fn clear(&mut self) {
        self.marked.drain(..).for_each(|lit| self.marks[lit.var().index()] = Mark::Unseen);
    }
}
