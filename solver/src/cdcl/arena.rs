//! All clauses of three or more literals, in one array.

use crate::lit::Lit;
use crate::trail::ClauseRef;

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
    pub fn push(&mut self, lits: &[Lit], glue: Option<u32>) -> ClauseRef {
        let clause = self.end();
        let flags = glue.map_or(0, |glue| LEARNT | 1 << USED_SHIFT | glue.min(1 << 20) << GLUE_SHIFT);
        self.words.extend(header(lits, flags));
        self.words.extend_from_slice(lits);
        clause
    }

    pub fn end(&self) -> ClauseRef {
        ClauseRef(self.words.len() as u32)
    }

    #[inline]
    pub fn len(&self, clause: ClauseRef) -> usize {
        self.words[clause.index()].index()
    }

    #[inline]
    pub fn lits(&self, clause: ClauseRef) -> &[Lit] {
        &self.words[clause.index() + HEADER..][..self.len(clause)]
    }

    pub fn next(&self, clause: ClauseRef) -> ClauseRef {
        ClauseRef(clause.0 + (HEADER + self.len(clause)) as u32)
    }

    /// The clauses that are not deleted.
    pub fn iter(&self) -> impl Iterator<Item = ClauseRef> + Clone {
        self.iter_from(ClauseRef::FIRST)
    }

    pub fn iter_from(&self, first: ClauseRef) -> impl Iterator<Item = ClauseRef> + Clone {
        let inside = |clause: ClauseRef| (clause < self.end()).then_some(clause);
        std::iter::successors(inside(first), move |&clause| inside(self.next(clause)))
            .filter(|&clause| !self.has(clause, DELETED))
    }

    fn flags(&self, clause: ClauseRef) -> u32 {
        self.words[clause.index() + 1].0
    }

    fn flags_mut(&mut self, clause: ClauseRef) -> &mut u32 {
        &mut self.words[clause.index() + 1].0
    }

    pub fn has(&self, clause: ClauseRef, flag: u32) -> bool {
        self.flags(clause) & flag != 0
    }

    pub fn mark(&mut self, clause: ClauseRef, flag: u32) {
        *self.flags_mut(clause) |= flag;
    }

    pub fn restore(&mut self, clause: ClauseRef) {
        *self.flags_mut(clause) &= !DELETED;
    }

    pub fn glue(&self, clause: ClauseRef) -> u32 {
        self.flags(clause) >> GLUE_SHIFT
    }

    pub fn set_glue(&mut self, clause: ClauseRef, glue: u32) {
        *self.flags_mut(clause) = self.flags(clause) & ((1 << GLUE_SHIFT) - 1) | glue << GLUE_SHIFT;
    }

    /// Notes that an original clause lists the supports of `atom`. That takes the place of a glue, if it fits there.
    pub fn set_supported(&mut self, clause: ClauseRef, atom: Lit) {
        if atom.0.leading_zeros() >= GLUE_SHIFT {
            self.set_glue(clause, atom.0);
        }
    }

    pub fn supported(&self, clause: ClauseRef) -> Option<Lit> {
        Some(Lit(self.glue(clause))).filter(|&atom| atom != Lit::TRUE && !self.has(clause, LEARNT))
    }

    /// How many more reductions the clause outlives without being used again.
    pub fn grace(&self, clause: ClauseRef) -> u32 {
        (self.flags(clause) & USED) >> USED_SHIFT
    }

    pub fn set_grace(&mut self, clause: ClauseRef, grace: u32) {
        *self.flags_mut(clause) = self.flags(clause) & !USED | grace << USED_SHIFT;
    }

    /// Drops the deleted clauses and those that `edit` refuses, in place. It may also take literals away.
    pub fn retain(&mut self, mut edit: impl FnMut(&mut Vec<Lit>) -> bool) {
        let mut from = ClauseRef::FIRST;
        let mut to = ClauseRef::FIRST;
        let mut lits = Vec::new();
        while from < self.end() {
            let next = self.next(from);
            lits.clear();
            lits.extend_from_slice(self.lits(from));
            if !self.has(from, DELETED) && edit(&mut lits) {
                debug_assert!(lits.len() <= self.len(from), "a longer clause would overwrite the next");
                let header = header(&lits, self.flags(from));
                self.words[to.index()..][..HEADER].copy_from_slice(&header);
                self.words[to.index() + HEADER..][..lits.len()].copy_from_slice(&lits);
                to = self.next(to);
            }
            from = next;
        }
        self.words.truncate(to.index());
        self.words.shrink_to_fit();
    }

    /// Moves the learnt clauses to an arena of their own. They leave holes.
    pub fn take_learnt(&mut self) -> Arena {
        let mut learnt = Arena::default();
        let mut clause = ClauseRef::FIRST;
        while clause < self.end() {
            if self.has(clause, LEARNT) && !self.has(clause, DELETED) {
                learnt.words.extend_from_slice(&self.words[clause.index()..self.next(clause).index()]);
                self.mark(clause, DELETED);
            }
            clause = self.next(clause);
        }
        learnt
    }
}

fn header(lits: &[Lit], flags: u32) -> [Lit; HEADER] {
    [Lit(lits.len() as u32), Lit(flags), Lit(2)]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn contents(arena: &Arena) -> Vec<(Vec<u32>, u32)> {
        arena.iter().map(|clause| (arena.lits(clause).iter().map(|lit| lit.0).collect(), arena.glue(clause))).collect()
    }

    #[test]
    fn clauses_keep_their_order_and_glue_when_the_holes_are_closed() {
        let mut arena = Arena::default();
        arena.push(&[2, 4, 6, 8].map(Lit), None);
        arena.push(&[2, 5, 7].map(Lit), Some(3));
        let forgotten = arena.push(&[3, 5, 7].map(Lit), Some(9));
        arena.push(&[3, 4, 6].map(Lit), None);
        arena.push(&[4, 9, 11, 13].map(Lit), None);
        arena.mark(forgotten, DELETED);

        let mut learnt = arena.take_learnt();
        learnt.retain(|_| true);
        arena.retain(|lits| {
            lits.retain(|&lit| lit != Lit(4));
            lits.len() > 2
        });
        assert_eq!(contents(&learnt), [(vec![2, 5, 7], 3)]);
        assert_eq!(contents(&arena), [(vec![2, 6, 8], 0), (vec![9, 11, 13], 0)]);
        assert_eq!(arena.words.len(), 2 * (HEADER + 3));
    }
}
