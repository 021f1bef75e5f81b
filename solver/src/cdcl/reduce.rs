//! Forgetting learnt clauses, by their glue and by how lately they were used.

use super::Cdcl;
use super::arena::{DELETED, LEARNT};
use crate::trail::ClauseRef;

/// Clauses up to this glue are kept for good.
const CORE_TIER: u32 = 2;
/// Clauses up to this glue are kept while they are used now and then.
pub(super) const MIDDLE_TIER: u32 = 6;

impl Cdcl {
    pub(super) fn reduce(&mut self) {
        let mut candidates = Vec::new();
        let arena = &self.clauses.arena;
        let learnt: Vec<ClauseRef> =
            arena.iter_from(self.clauses.movable).filter(|&clause| arena.has(clause, LEARNT)).collect();
        for clause in learnt {
            let arena = &mut self.clauses.arena;
            let (grace, glue, len) = (arena.grace(clause), arena.glue(clause), arena.len(clause));
            arena.set_grace(clause, grace.saturating_sub(1));
            if grace == 0 && glue > CORE_TIER && self.clauses.implied_by(clause, &self.trail).is_none() {
                candidates.push((glue, len, clause));
            }
        }
        candidates.sort_unstable();
        for &(.., clause) in &candidates[candidates.len() / 4..] {
            self.clauses.arena.mark(clause, DELETED);
        }
        self.clauses.compact(&mut self.trail);
    }
}
