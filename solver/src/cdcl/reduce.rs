//! Keeping the clause set small: forgetting learnt clauses, and removing what level 0 has decided.

use super::arena::{DELETED, LEARNT};
use super::{Cdcl, Loader};
use crate::lit::Lit;

/// Clauses up to this glue are kept for good.
const CORE_TIER: u32 = 2;
/// Clauses up to this glue are kept while they are used now and then.
pub(super) const MIDDLE_TIER: u32 = 6;

/// How far the search had come at the last inprocessing.
#[derive(Clone, Debug, Default)]
pub(super) struct Progress {
    fixed: usize,
    next_probe: Lit,
    simplified_at: u64,
    inprocessed_at: u64,
}

impl Cdcl {
    pub(super) fn reduce(&mut self) {
        let mut candidates = Vec::new();
        let arena = &self.clauses.arena;
        let learnt: Vec<u32> = arena.from(self.clauses.movable).filter(|&clause| arena.has(clause, LEARNT)).collect();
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

    /// The work of one pass over all clauses, in ticks.
    pub(super) fn pass_cost(&self) -> u64 {
        (self.clauses.arena.words.len() / 2 + self.clauses.binaries.pool.len() + 4 * self.trail.vars()) as u64
    }

    /// Simplifies on level 0. Each step waits until the search has done several times its cost.
    pub(super) fn inprocess(&mut self) {
        let techniques = self.options.techniques;
        let cost = if techniques.hurried { 0 } else { self.pass_cost() };
        let searched = self.ticks() - self.progress.inprocessed_at;
        if searched < cost || !self.settle() {
            return;
        }
        if techniques.probing {
            self.progress.next_probe = self.probe(self.progress.next_probe, searched / 10);
        }
        if self.inconsistent {
            return;
        }
        if techniques.elimination && self.elimination.allowed && self.ticks() >= 8 * cost {
            self.eliminate();
        } else if self.trail.lits.len() > self.progress.fixed && self.ticks() - self.progress.simplified_at >= 10 * cost
        {
            self.simplify();
        }
        if techniques.vivification && !self.inconsistent {
            self.vivify(searched / 10);
        }
        self.progress.inprocessed_at = self.ticks();
    }

    /// Drops satisfied clauses and false literals.
    pub(super) fn simplify(&mut self) {
        let mut loader = Loader::default();
        let is_open = |pair: &[_; 2]| pair.iter().all(|&lit| self.trail.is_free(lit));
        loader.pairs.extend(self.clauses.pairs().filter(is_open));
        self.copy_open_clauses(false, &mut loader);
        self.replace_clauses(loader);
    }

    /// Makes `loader` the original clauses, and keeps the learnt ones that are still of use.
    pub(super) fn replace_clauses(&mut self, mut loader: Loader) {
        let movable = loader.arena.end();
        self.copy_open_clauses(true, &mut loader);
        self.trail.lits.iter().for_each(|lit| self.trail.causes[lit.var().index()].reason = super::Reason::Decision);
        loader.install(self, movable);
        self.sums.drop_retired(&self.trail);
        self.progress.fixed = self.trail.lits.len();
        self.progress.simplified_at = self.ticks();
    }

    fn copy_open_clauses(&mut self, learnt: bool, loader: &mut Loader) {
        let arena = &self.clauses.arena;
        let mut open = Vec::new();
        for clause in arena.from(0).filter(|&clause| arena.has(clause, LEARNT) == learnt) {
            let lits = arena.lits(clause);
            if lits.iter().any(|&lit| self.trail.is_true(lit) || self.elimination.is_eliminated(lit.var())) {
                continue;
            }
            open.clear();
            open.extend(lits.iter().filter(|&&lit| self.trail.is_free(lit)));
            match open[..] {
                [] => self.inconsistent = true,
                [unit] => self.trail.fix(unit),
                [a, b] => loader.pairs.push([a, b]),
                _ => arena.copy_to(clause, &open, &mut loader.arena),
            }
        }
    }
}
