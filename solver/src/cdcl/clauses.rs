//! Clauses and their watches. Binary clauses live only in lists. The clauses of three literals that never move are
//! *listed* under each of them, and every other clause is watched by its first two.

use super::arena::{Arena, DELETED};
use crate::lists::{Groups, Lists};
use crate::lit::Lit;
use crate::trail::{ClauseRef, Reason, Trail};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Watch {
    /// Some literal of the clause. While it is true, the clause need not be read.
    pub blocker: Lit,
    pub clause: ClauseRef,
}

/// A listed clause, as one of its literals sees it. It propagates without being read, and has no watch to move.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Ternary {
    pub others: [Lit; 2],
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
    pub ternaries: Groups<Ternary>,
    pub watches: Lists<Watch>,
    /// No clause before this place is learnt, so a reduction leaves that part alone.
    pub movable: ClauseRef,
    /// The trail is propagated up to here.
    pub head: usize,
    /// Roughly the cache lines touched so far: the unit of every budget.
    pub ticks: u64,
}

fn is_listed(clause: ClauseRef, arena: &Arena, movable: ClauseRef) -> bool {
    clause < movable && arena.len(clause) == 3
}

fn watch(clause: ClauseRef, arena: &Arena, watches: &mut Lists<Watch>) {
    let lits = arena.lits(clause);
    watches.push(lits[0].index(), Watch { blocker: lits[1], clause });
    watches.push(lits[1].index(), Watch { blocker: lits[0], clause });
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
        let listed = arena.iter().filter(|&clause| is_listed(clause, arena, movable));
        let watched = arena.iter().filter(|&clause| !is_listed(clause, arena, movable));
        let views = |clause| {
            let &[a, b, c] = arena.lits(clause) else { unreachable!("a listed clause has three literals") };
            [(a, [b, c]), (b, [a, c]), (c, [a, b])].map(|(lit, others)| (lit.index(), Ternary { others, clause }))
        };
        clauses.ternaries = Groups::new(2 * vars, listed.flat_map(views));
        watched.clone().flat_map(|clause| &arena.lits(clause)[..2]).for_each(|lit| sizes[lit.index()] += 1);
        clauses.watches = Lists::with_room(&sizes);
        watched.for_each(|clause| watch(clause, arena, &mut clauses.watches));
        clauses
    }

    pub fn is_listed(&self, clause: ClauseRef) -> bool {
        is_listed(clause, &self.arena, self.movable)
    }

    /// Gives up all clauses, so that they need not be held while a new set is made of them.
    pub fn detach(&mut self) -> (Arena, Vec<[Lit; 2]>) {
        self.watches = Lists::default();
        self.ternaries = Groups::default();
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
        self.arena.iter_from(first).for_each(|clause| watch(clause, &self.arena, &mut self.watches));
    }

    /// Deletes a clause at once. To delete many, mark them and call `compact`.
    pub fn remove(&mut self, clause: ClauseRef) {
        debug_assert!(!self.is_listed(clause));
        self.arena.mark(clause, DELETED);
        for lit in &self.arena.lits(clause)[..2] {
            self.watches.retain(lit.index(), |watch| watch.clause != clause);
        }
    }

    /// The literal that a watched `clause` is the reason for, if any.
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
}
