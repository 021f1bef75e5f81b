//! Clauses and their watches. A long clause is watched by its first two literals; binary clauses live only in lists.

use super::arena::{Arena, DELETED, HEADER};
use crate::lists::Lists;
use crate::lit::Lit;
use crate::trail::{ClauseRef, FALSE, Reason, TRUE, Trail};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Watch {
    /// Some literal of the clause. While it is true, the clause need not be read.
    blocker: Lit,
    pub clause: ClauseRef,
}

/// A nogood that the assignment violates.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Conflict {
    Binary(Lit, Lit),
    Clause(ClauseRef),
    /// A propagator has left the false literals in `Cdcl::conflict`.
    Listed,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Clauses {
    pub arena: Arena,
    /// For each literal, what must be true once it is false.
    pub binaries: Lists<Lit>,
    pub watches: Lists<Watch>,
    /// No clause before this place is learnt, so a reduction leaves that part alone.
    pub movable: ClauseRef,
    /// The trail is propagated up to here.
    pub head: usize,
    /// Roughly the cache lines touched so far: the unit of every budget.
    pub ticks: u64,
}

impl Clauses {
    /// Watches a whole clause set at once, so that each list gets exactly the room that it needs.
    pub fn attach(arena: Arena, movable: ClauseRef, pairs: Vec<[Lit; 2]>, vars: usize) -> Self {
        let mut sizes = vec![0; 2 * vars];
        pairs.iter().flatten().for_each(|lit| sizes[lit.index()] += 1);
        let mut clauses = Clauses { arena, movable, binaries: Lists::with_room(&sizes), ..Clauses::default() };
        pairs.into_iter().for_each(|[a, b]| clauses.add_binary(a, b));
        let last_seen_in = &mut sizes;
        last_seen_in.fill(u32::MAX);
        for key in 0..2 * vars as u32 {
            let is_new = |other: Lit| std::mem::replace(&mut last_seen_in[other.index()], key) != key;
            clauses.binaries.retain(key as usize, is_new);
        }
        sizes.fill(0);
        let arena = &clauses.arena;
        arena.iter().flat_map(|clause| &arena.lits(clause)[..2]).for_each(|lit| sizes[lit.index()] += 1);
        clauses.watches = Lists::with_room(&sizes);
        clauses.watch_from(ClauseRef::FIRST);
        clauses
    }

    /// Gives up all clauses, so that they need not be held while a new set is made of them.
    pub fn detach(&mut self) -> (Arena, Vec<[Lit; 2]>) {
        self.watches = Lists::default();
        let pairs = self.pairs().collect();
        self.binaries = Lists::default();
        (std::mem::take(&mut self.arena), pairs)
    }

    pub fn grow_to(&mut self, vars: usize) {
        self.binaries.grow_to(2 * vars);
        self.watches.grow_to(2 * vars);
    }

    pub fn add_binary(&mut self, a: Lit, b: Lit) {
        self.binaries.push(a.index(), b);
        self.binaries.push(b.index(), a);
    }

    /// Each binary clause once.
    pub fn pairs(&self) -> impl Iterator<Item = [Lit; 2]> {
        let lits = (0..self.binaries.extents.len() as u32).map(Lit);
        lits.flat_map(|a| self.binaries[a.index()].iter().filter(move |&&b| a < b).map(move |&b| [a, b]))
    }

    /// Adds a clause of two or more literals, and returns it as the reason for its first.
    pub fn add(&mut self, lits: &[Lit], glue: Option<u32>) -> Reason {
        if let [a, b] = *lits {
            self.add_binary(a, b);
            return Reason::Binary(b);
        }
        let clause = self.arena.push(lits, glue);
        self.watch_from(clause);
        Reason::Clause(clause)
    }

    fn watch_from(&mut self, first: ClauseRef) {
        for clause in self.arena.iter_from(first) {
            let lits = self.arena.lits(clause);
            self.watches.push(lits[0].index(), Watch { blocker: lits[1], clause });
            self.watches.push(lits[1].index(), Watch { blocker: lits[0], clause });
        }
    }

    /// Deletes a clause at once. To delete many, mark them and call `compact`.
    pub fn remove(&mut self, clause: ClauseRef) {
        self.arena.mark(clause, DELETED);
        for lit in &self.arena.lits(clause)[..2] {
            self.watches.retain(lit.index(), |watch| watch.clause != clause);
        }
    }

    /// The literal that `clause` is the reason for, if any.
    pub fn implied_by(&self, clause: ClauseRef, trail: &Trail) -> Option<Lit> {
        let watched = self.arena.lits(clause)[..2].iter();
        watched.copied().find(|&lit| trail.is_true(lit) && trail.reason(lit.var()) == Reason::Clause(clause))
    }

    /// Closes the holes that deleted clauses left after `movable`.
    pub fn compact(&mut self, trail: &mut Trail) {
        let movable = self.movable;
        let mut watched = Vec::new();
        let mut from = movable;
        let mut to = movable;
        while from < self.arena.end() {
            let next = self.arena.next(from);
            watched.extend_from_slice(&self.arena.lits(from)[..2]);
            if !self.arena.has(from, DELETED) {
                if let Some(lit) = self.implied_by(from, trail) {
                    trail.causes[lit.var().index()].reason = Reason::Clause(to);
                }
                self.arena.words.copy_within(from.index()..next.index(), to.index());
                to = self.arena.next(to);
            }
            from = next;
        }
        self.arena.words.truncate(to.index());
        watched.sort_unstable();
        watched.dedup();
        for lit in watched {
            self.watches.retain(lit.index(), |watch| watch.clause < movable);
        }
        self.watch_from(movable);
        self.watches.defragment();
    }

    /// Unit propagation to a fixpoint. Binary clauses go first, since they give the shortest reasons.
    pub fn propagate(&mut self, trail: &mut Trail) -> Result<(), Conflict> {
        let mut binary_head = self.head;
        while self.head < trail.lits.len() {
            while let Some(&lit) = trail.lits.get(binary_head) {
                binary_head += 1;
                let implied = &self.binaries[(!lit).index()];
                self.ticks += 1 + (implied.len() as u64 >> 3);
                for &other in implied {
                    match trail.value(other) {
                        TRUE => {}
                        FALSE => return Err(Conflict::Binary(!lit, other)),
                        _ => trail.assign(other, Reason::Binary(!lit)),
                    }
                }
            }
            self.head += 1;
            self.visit(!trail.lits[self.head - 1], trail)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn visit(&mut self, falsified: Lit, trail: &mut Trail) -> Result<(), Conflict> {
        let extent = self.watches.extents[falsified.index()];
        let (start, end) = (extent.start as usize, extent.start as usize + extent.len as usize);
        let mut read = start;
        let mut write = start;
        let mut result = Ok(());
        let mut ticks = u64::from(extent.len >> 3);
        // SAFETY: an extent lies inside its pool, which never shrinks. A watch names a live clause of the arena, whose
        // search position is within its length, and every literal of a clause has a value. Profiles put over half
        // of the run time in this loop.
        unsafe {
            let value = |trail: &Trail, lit: Lit| *trail.values.get_unchecked(lit.index());
            while read < end {
                let watch = *self.watches.pool.get_unchecked(read);
                read += 1;
                *self.watches.pool.get_unchecked_mut(write) = watch;
                write += 1;
                if value(trail, watch.blocker) == TRUE {
                    continue;
                }
                ticks += 1;
                let header = self.arena.words.as_mut_ptr().add(watch.clause.index());
                let lits = header.add(HEADER);
                let other = Lit((*lits).0 ^ (*lits.add(1)).0 ^ falsified.0);
                if value(trail, other) == TRUE {
                    self.watches.pool.get_unchecked_mut(write - 1).blocker = other;
                    continue;
                }
                let (len, resume) = ((*header).index(), (*header.add(2)).index());
                let usable = |at: &usize| value(trail, *lits.add(*at)) != FALSE;
                if let Some(at) = (resume..len).find(usable).or_else(|| (2..resume).find(usable)) {
                    let replacement = *lits.add(at);
                    *header.add(2) = Lit(at as u32);
                    if value(trail, replacement) == TRUE {
                        self.watches.pool.get_unchecked_mut(write - 1).blocker = replacement;
                        continue;
                    }
                    *lits = other;
                    *lits.add(1) = replacement;
                    *lits.add(at) = falsified;
                    write -= 1;
                    self.watches.push(replacement.index(), Watch { blocker: other, clause: watch.clause });
                } else if value(trail, other) == FALSE {
                    result = Err(Conflict::Clause(watch.clause));
                    self.watches.pool.copy_within(read..end, write);
                    write += end - read;
                    break;
                } else {
                    trail.assign(other, Reason::Clause(watch.clause));
                }
            }
        }
        self.watches.extents[falsified.index()].len = (write - start) as u32;
        self.ticks += ticks;
        result
    }
}
