//! Forgetting learnt clauses, by their glue and by how lately they were used.

use super::Cdcl;
use super::arena::{DELETED, LEARNT};
use crate::trail::ClauseRef;

impl Cdcl {
    pub(super) fn reduce(&mut self) {
        let mut candidates = Vec::new();
        let arena = &self.clauses.arena;
        let learnt: Vec<ClauseRef> =
            arena.iter_from(self.clauses.movable).filter(|&clause| arena.has(clause, LEARNT)).collect();
        for clause in learnt {
            let arena = &mut self.clauses.arena;
            let grace = arena.grace(clause);
            let glue = arena.glue(clause);
            let len = arena.len(clause);
            arena.set_grace(clause, grace.saturating_sub(1));
            if grace == 0 && glue > self.tuning().core_tier && self.clauses.implied_by(clause, &self.trail).is_none() {
                candidates.push((glue, len, clause));
            }
        }
        candidates.sort_unstable();
        for &(.., clause) in &candidates[candidates.len() / self.tuning().reduce_divisor..] {
            self.clauses.arena.mark(clause, DELETED);
        }
        self.clauses.compact(&mut self.trail);
    }
}
