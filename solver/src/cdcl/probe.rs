//! Failed literals: one that leads to a conflict all by itself is false for good.
//!
//! In a plan these are the states that cannot be reached in time, which the search would learn one conflict at a time.

use super::Cdcl;
use super::clauses::Conflict;
use crate::lit::Lit;
use crate::trail::Reason;

impl Cdcl {
    /// Whether clauses and sums derive `consequence` from `cause`, on level 0.
    pub fn implies_locally(&mut self, cause: Lit, consequence: Lit) -> bool {
        if self.inconsistent || !self.trail.is_free(cause) {
            return self.trail.is_false(cause) || self.trail.is_true(consequence);
        }
        self.trail.open_level();
        self.trail.assign(cause, Reason::Decision);
        let follows = self.propagate_locally().is_err() || self.trail.is_true(consequence);
        self.retreat(0, false);
        follows
    }
    /// Tries the literals in a circle from `next` on, and returns where to go on.
    /// Starts and ends on a propagated level 0.
    pub(super) fn probe(&mut self, mut next: Lit, ticks: u64) -> Lit {
        let last_tick = self.ticks() + ticks;
        let count = self.trail.values.len();
        // What a literal implies without a conflict cannot fail either.
        let mut has_passed = vec![false; count];
        for _ in 0..count {
            if self.ticks() > last_tick || self.inconsistent {
                break;
            }
            let lit = next;
            next = Lit((lit.0 + 1) % count as u32);
            if !self.trail.is_free(lit) || has_passed[lit.index()] || self.clauses.binaries[(!lit).index()].is_empty() {
                continue;
            }
            let start = self.trail.lits.len();
            self.trail.open_level();
            self.trail.assign(lit, Reason::Decision);
            match self.propagate_locally() {
                Ok(()) => {
                    self.trail.lits[start..].iter().for_each(|implied| has_passed[implied.index()] = true);
                    self.retreat(0, false);
                }
                Err(conflict) => self.fix_failure(conflict),
            }
        }
        next
    }

    /// Learns the unit that is nearest to a conflict on level 1, which says the most.
    fn fix_failure(&mut self, conflict: Conflict) {
        self.list_conflict(conflict);
        let mut falsified = self.conflict.clone();
        falsified.retain(|&lit| self.trail.level_of(lit) == 1);
        let mut analysis = std::mem::take(&mut self.analysis);
        let unit = self.dominator_of(&falsified, &mut analysis).expect("the decision dominates all of level 1");
        self.analysis = analysis;
        self.retreat(0, false);
        self.trail.fix(unit);
        self.export(&[unit], 0);
        self.settle();
    }
}
