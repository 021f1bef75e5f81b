//! Blocked clauses. A clause is blocked by one of its literals if all its resolvents on that literal are tautologies:
//! where the clause is false, making the literal true breaks no other.
//!
//! A completion defines each atom in both directions, and often only one is needed. Without the other, far more
//! variables can be eliminated.

use super::resolve::OccurringClauses;
use crate::cdcl::arena::DELETED;
use crate::lists::Groups;
use crate::lit::Lit;
use crate::trail::ClauseRef;

impl OccurringClauses {
    /// Deletes the clauses that are blocked by a literal that `may_repair`, and returns them.
    pub fn remove_blocked(&mut self, may_repair: &[bool], removed: &mut Groups<Lit>) -> Vec<ClauseRef> {
        let mut blocked = Vec::new();
        let mut is_queued = may_repair.to_vec();
        let mut queue: Vec<Lit> = (0..may_repair.len() as u32).map(Lit).filter(|lit| may_repair[lit.index()]).collect();
        let most_steps = self.steps + self.tuning.blocking_passes * self.arena.words.len() as u64;
        while let Some(repair) = queue.pop().filter(|_| self.steps < most_steps) {
            is_queued[repair.index()] = false;
            self.forget_deleted(repair.var());
            for at in 0..self.occurrences[repair.index()].len() {
                let clause = self.occurrences[repair.index()][at];
                if self.steps >= most_steps || !self.is_blocked(clause, repair) {
                    continue;
                }
                self.note_removal(clause, repair, removed);
                self.arena.mark(clause, DELETED);
                blocked.push(clause);
                // The clauses with the complement of one of its literals have lost a partner.
                for freed in self.arena.lits(clause).iter().map(|&lit| !lit) {
                    if may_repair[freed.index()] && !std::mem::replace(&mut is_queued[freed.index()], true) {
                        queue.push(freed);
                    }
                }
            }
        }
        blocked
    }

    fn is_blocked(&mut self, clause: ClauseRef, repair: Lit) -> bool {
        let lits = self.arena.lits(clause);
        let partners = &self.occurrences[(!repair).index()];
        if !(self.tuning.shortest_blocked..=self.tuning.longest_resolved).contains(&lits.len())
            || partners.len() > self.tuning.partners_by_literal * lits.len()
        {
            return false;
        }
        lits.iter().for_each(|&lit| self.marks[lit.index()] = lit != repair);
        let is_blocked = partners.iter().all(|&partner| {
            self.steps += 1;
            // A long clause is the partner of one for each of its literals, so reading it would be quadratic.
            let partner = self.arena.lits(partner);
            partner.len() <= self.tuning.longest_resolved && partner.iter().any(|&lit| self.marks[(!lit).index()])
        });
        lits.iter().for_each(|&lit| self.marks[lit.index()] = false);
        is_blocked
    }
}
