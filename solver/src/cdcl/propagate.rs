//! Unit propagation on clauses, which takes about half of a search. It mostly waits for memory or mispredicts a branch.

use super::arena::HEADER;
use super::clauses::{Clauses, Conflict, Ternary, Watch};
use crate::lists::prefetch;
use crate::lit::Lit;
use crate::trail::{ClauseRef, FALSE, Reason, TRUE, Trail};
use std::hint::select_unpredictable;

/// So many watches are sifted by their blockers before any of their clauses is read.
const BATCH: usize = 32;

/// What becomes of a watch whose literal is false.
enum Watching {
    Moved,
    /// With a true literal as its blocker.
    Stays(Lit),
    Violated,
}

impl Clauses {
    /// Goes on to a fixpoint. Binary clauses go first, since they give the shortest reasons.
    pub fn propagate(&mut self, trail: &mut Trail) -> Result<(), Conflict> {
        let mut binary_head = self.head;
        let mut batch = [Watch::default(); BATCH];
        while self.head < trail.lits.len() {
            while let Some(&lit) = trail.lits.get(binary_head) {
                binary_head += 1;
                self.watches.prefetch((!lit).index());
                prefetch(&self.ternaries[(!lit).index()], 0);
                let implied = &self.binaries[(!lit).index()];
                self.ticks += 1 + (implied.len() as u64 >> 3);
                for &other in implied {
                    match trail.value(other) {
                        TRUE => {}
                        FALSE => return Err(Conflict::Binary(!lit, other)),
                        _ => self.imply(other, Reason::Binary(!lit), trail),
                    }
                }
            }
            self.head += 1;
            self.visit_ternaries(!trail.lits[self.head - 1], trail)?;
            self.visit(!trail.lits[self.head - 1], &mut batch, trail)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn imply(&self, lit: Lit, reason: Reason, trail: &mut Trail) {
        trail.assign(lit, reason);
        prefetch(&self.binaries.extents, (!lit).index());
        prefetch(&self.watches.extents, (!lit).index());
    }

    #[inline(always)]
    fn visit_ternaries(&mut self, falsified: Lit, trail: &mut Trail) -> Result<(), Conflict> {
        let ternaries = &self.ternaries[falsified.index()];
        let mut ticks = ternaries.len() as u64 >> 2;
        for &Ternary { others: [a, b], clause } in ternaries {
            let (first, second) = (trail.value(a), trail.value(b));
            // One is false, and the other is not true.
            if first + second < 0 {
                if first == second {
                    return Err(Conflict::Clause(clause));
                }
                ticks += 1;
                self.imply(select_unpredictable(first == FALSE, b, a), Reason::Clause(clause), trail);
            }
        }
        self.ticks += ticks;
        Ok(())
    }

    /// Whether a blocker holds is hard to predict. So the watches are sifted without a branch, and meanwhile the
    /// clauses of those that are left come into the cache.
    #[inline(always)]
    fn visit(&mut self, falsified: Lit, batch: &mut [Watch; BATCH], trail: &mut Trail) -> Result<(), Conflict> {
        let extent = self.watches.extents[falsified.index()];
        let (start, end) = (extent.start as usize, extent.start as usize + extent.len as usize);
        let mut read = start;
        let mut write = start;
        let mut result = Ok(());
        self.ticks += u64::from(extent.len >> 3);
        while read < end && result.is_ok() {
            let mut count = 0;
            for _ in 0..BATCH.min(end - read) {
                // SAFETY: an extent lies inside its pool, which never shrinks, and every literal has a value. `write`
                // does not pass `read`, nor `count` the round of this loop.
                unsafe {
                    let watch = *self.watches.pool.get_unchecked(read);
                    let is_blocked = *trail.values.get_unchecked(watch.blocker.index()) == TRUE;
                    *self.watches.pool.get_unchecked_mut(write) = watch;
                    *batch.get_unchecked_mut(count) = watch;
                    prefetch(&self.arena.words, select_unpredictable(is_blocked, 0, watch.clause.index()));
                    read += 1;
                    write += usize::from(is_blocked);
                    count += usize::from(!is_blocked);
                }
            }
            self.ticks += count as u64;
            for &Watch { blocker, clause } in &batch[..count] {
                let blocker = match result {
                    Err(_) => blocker,
                    Ok(()) => match self.rewatch(clause, falsified, trail) {
                        Watching::Moved => continue,
                        Watching::Stays(blocker) => blocker,
                        Watching::Violated => {
                            result = Err(Conflict::Clause(clause));
                            blocker
                        }
                    },
                };
                self.watches.pool[write] = Watch { blocker, clause };
                write += 1;
            }
        }
        if read < end {
            self.watches.pool.copy_within(read..end, write);
        }
        self.watches.extents[falsified.index()].len = (write + end - read - start) as u32;
        result
    }

    /// Finds another watch for a clause, or else implies its last literal.
    #[inline(always)]
    fn rewatch(&mut self, clause: ClauseRef, falsified: Lit, trail: &mut Trail) -> Watching {
        // SAFETY: a watch names a live clause of the arena, whose search position is within its length, and every
        // literal of a clause has a value.
        unsafe {
            let value = |lit: Lit| *trail.values.get_unchecked(lit.index());
            let header = self.arena.words.as_mut_ptr().add(clause.index());
            let lits = header.add(HEADER);
            let other = Lit((*lits).0 ^ (*lits.add(1)).0 ^ falsified.0);
            if value(other) == TRUE {
                return Watching::Stays(other);
            }
            let (len, resume) = ((*header).index(), (*header.add(2)).index());
            let usable = |at: &usize| value(*lits.add(*at)) != FALSE;
            let Some(at) = (resume..len).find(usable).or_else(|| (2..resume).find(usable)) else {
                if value(other) == FALSE {
                    return Watching::Violated;
                }
                self.imply(other, Reason::Clause(clause), trail);
                return Watching::Stays(other);
            };
            let replacement = *lits.add(at);
            *header.add(2) = Lit(at as u32);
            if value(replacement) == TRUE {
                return Watching::Stays(replacement);
            }
            *lits = other;
            *lits.add(1) = replacement;
            *lits.add(at) = falsified;
            self.watches.push(replacement.index(), Watch { blocker: other, clause });
            Watching::Moved
        }
    }
}
