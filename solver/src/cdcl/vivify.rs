//! Shortening good learnt clauses: assume their literals false one by one, and see which were needed.

use super::Cdcl;
use super::arena::{LEARNT, VIVIFIED};
use crate::lit::Lit;
use crate::trail::{ClauseRef, Reason};
use std::cmp::Reverse;

impl Cdcl {
    /// Starts and ends on a propagated level 0.
    pub(super) fn vivify(&mut self, ticks: u64) {
        let last_tick = self.ticks() + ticks;
        let mut shortened = Vec::new();
        for (lits, clause) in self.vivification_queue() {
            if self.ticks() > last_tick {
                break;
            }
            self.clauses.arena.mark(clause, VIVIFIED);
            if let Some(shorter) = self.probe_clause(&lits).filter(|shorter| shorter.len() < lits.len()) {
                shortened.push((clause, shorter));
            }
        }
        self.retreat(0, false);
        for (clause, shorter) in shortened {
            let glue = self.clauses.arena.glue(clause).min(shorter.len() as u32);
            self.clauses.remove(clause);
            let copy = self.clauses.arena.end();
            self.add_with_glue(&shorter, Some(glue));
            self.export(&shorter, glue);
            if copy < self.clauses.arena.end() {
                self.clauses.arena.mark(copy, VIVIFIED);
            }
        }
        self.settle();
    }

    /// The clauses to try, with frequent literals first and sorted, so that neighbours share their first decisions.
    fn vivification_queue(&self) -> Vec<(Vec<Lit>, ClauseRef)> {
        let arena = &self.clauses.arena;
        let is_promising = |&clause: &ClauseRef| {
            arena.has(clause, LEARNT)
                && !arena.has(clause, VIVIFIED)
                && arena.glue(clause) <= self.tuning().vivified_glue
        };
        let clauses = arena.iter_from(self.clauses.movable).filter(is_promising);
        let mut queue: Vec<_> = clauses.map(|clause| (arena.lits(clause).to_vec(), clause)).collect();
        let mut counts = vec![0u32; self.trail.values.len()];
        queue.iter().flat_map(|(lits, _)| lits).for_each(|lit| counts[lit.index()] += 1);
        let rank = |lit: &Lit| (Reverse(counts[lit.index()]), *lit);
        queue.iter_mut().for_each(|(lits, _)| lits.sort_unstable_by_key(rank));
        queue.sort_by(|(a, _), (b, _)| a.iter().map(rank).cmp(b.iter().map(rank)));
        queue
    }

    /// A subset of `lits` that is implied as a clause, if propagation shows one.
    fn probe_clause(&mut self, lits: &[Lit]) -> Option<Vec<Lit>> {
        let mut level = 0;
        let mut decisions = Vec::new();
        for &lit in lits {
            if level < self.trail.level() {
                if self.trail.lits[self.trail.starts[level as usize] as usize] == !lit {
                    level += 1;
                    continue;
                }
                if self.trail.is_false(lit) && self.trail.level_of(lit) <= level {
                    continue;
                }
                self.retreat(level, false);
            }
            if self.trail.is_true(lit) {
                self.decisions_behind(&[!lit], &mut decisions);
                return Some(decisions.into_iter().map(|decision| !decision).chain([lit]).collect());
            }
            if self.trail.is_free(lit) {
                level += 1;
                self.trail.open_level();
                self.trail.assign(!lit, Reason::Decision);
                if let Err(conflict) = self.propagate_locally() {
                    self.list_conflict(conflict);
                    self.decisions_behind(&self.conflict.clone(), &mut decisions);
                    self.retreat(level - 1, false);
                    return Some(decisions.into_iter().map(|decision| !decision).collect());
                }
            }
        }
        None
    }
}
