//! All clauses of three or more literals, in one array. A clause is known by the place of its header.

use crate::lit::Lit;

/// The header is the length, the flags with the glue above them, and where the last search for a watch stopped.
pub(crate) const HEADER: usize = 3;

pub(crate) const LEARNT: u32 = 1;
pub(crate) const DELETED: u32 = 2;
pub(crate) const VIVIFIED: u32 = 4;
const USED_SHIFT: u32 = 3;
const USED: u32 = 3 << USED_SHIFT;
const GLUE_SHIFT: u32 = 5;

#[derive(Clone, Debug, Default)]
pub(crate) struct Arena {
    /// Header words are stored as literals, which spares a cast in every clause access.
    pub words: Vec<Lit>,
}

impl Arena {
    /// A clause with a glue is learnt, and may be forgotten.
    pub fn push(&mut self, lits: &[Lit], glue: Option<u32>) -> u32 {
        let clause = self.end();
        let flags = glue.map_or(0, |glue| LEARNT | 1 << USED_SHIFT | glue.min(1 << 20) << GLUE_SHIFT);
        self.words.extend([Lit(lits.len() as u32), Lit(flags), Lit(2)]);
        self.words.extend_from_slice(lits);
        clause
    }

    pub fn end(&self) -> u32 {
        self.words.len() as u32
    }

    #[inline]
    pub fn len(&self, clause: u32) -> usize {
        self.words[clause as usize].index()
    }

    #[inline]
    pub fn lits(&self, clause: u32) -> &[Lit] {
        &self.words[clause as usize + HEADER..][..self.len(clause)]
    }

    pub fn next(&self, clause: u32) -> u32 {
        clause + (HEADER + self.len(clause)) as u32
    }

    /// The clauses from `first` on that are not deleted.
    pub fn from(&self, first: u32) -> impl Iterator<Item = u32> + Clone {
        let inside = |clause: u32| (clause < self.end()).then_some(clause);
        std::iter::successors(inside(first), move |&clause| inside(self.next(clause)))
            .filter(|&clause| !self.has(clause, DELETED))
    }

    fn flags(&self, clause: u32) -> u32 {
        self.words[clause as usize + 1].0
    }

    fn flags_mut(&mut self, clause: u32) -> &mut u32 {
        &mut self.words[clause as usize + 1].0
    }

    pub fn has(&self, clause: u32, flag: u32) -> bool {
        self.flags(clause) & flag != 0
    }

    pub fn mark(&mut self, clause: u32, flag: u32) {
        *self.flags_mut(clause) |= flag;
    }

    pub fn glue(&self, clause: u32) -> u32 {
        self.flags(clause) >> GLUE_SHIFT
    }

    pub fn set_glue(&mut self, clause: u32, glue: u32) {
        *self.flags_mut(clause) = self.flags(clause) & ((1 << GLUE_SHIFT) - 1) | glue << GLUE_SHIFT;
    }

    /// How many more reductions the clause outlives without being used again.
    pub fn grace(&self, clause: u32) -> u32 {
        (self.flags(clause) & USED) >> USED_SHIFT
    }

    pub fn set_grace(&mut self, clause: u32, grace: u32) {
        *self.flags_mut(clause) = self.flags(clause) & !USED | grace << USED_SHIFT;
    }

    /// Copies `clause` to the end of `other` with new literals and the same flags.
    pub fn copy_to(&self, clause: u32, lits: &[Lit], other: &mut Arena) {
        let copy = other.push(lits, None);
        *other.flags_mut(copy) = self.flags(clause);
    }
}
