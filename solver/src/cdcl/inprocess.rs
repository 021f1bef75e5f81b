//! Simplifying between restarts: when each technique runs, and removing what level 0 has decided.

use super::arena::Arena;
use super::{Cdcl, Loader};
use crate::lit::Lit;
use crate::trail::Reason;

/// How far the search had come at the last inprocessing.
#[derive(Clone, Debug, Default)]
pub(super) struct Inprocessing {
    fixed: usize,
    next_probe: Lit,
    simplified_at: u64,
    inprocessed_at: u64,
}

impl Cdcl {
    /// The work of one pass over all clauses, in ticks.
    pub(super) fn pass_cost(&self) -> u64 {
        (self.clauses.arena.words.len() / 2 + self.clauses.binaries.pool.len() + 4 * self.trail.vars()) as u64
    }

    pub(super) fn can_afford_inprocessing(&self) -> bool {
        !self.amortizes() || self.ticks() - self.inprocessing.inprocessed_at >= self.pass_cost()
    }

    /// Simplifies on level 0. Each step waits until the search has done several times its cost.
    pub(super) fn inprocess(&mut self) {
        let techniques = self.options.techniques;
        let cost = if self.amortizes() { self.pass_cost() } else { 0 };
        let searched = self.ticks() - self.inprocessing.inprocessed_at;
        if !self.settle() {
            return;
        }
        if techniques.probing {
            self.inprocessing.next_probe =
                self.probe(self.inprocessing.next_probe, searched / self.tuning().probing_divisor);
        }
        if self.inconsistent {
            return;
        }
        let is_cleaning_due =
            self.ticks() - self.inprocessing.simplified_at >= self.tuning().passes_between_cleanings * cost;
        if techniques.elimination
            && self.elimination.allowed
            && self.ticks() >= self.tuning().passes_before_elimination * cost
        {
            self.eliminate();
        } else if self.trail.lits.len() > self.inprocessing.fixed && is_cleaning_due {
            self.simplify();
        }
        if techniques.vivification && !self.inconsistent {
            self.vivify(searched / self.tuning().vivification_divisor);
        }
        self.inprocessing.inprocessed_at = self.ticks();
    }

    /// Drops satisfied clauses and false literals.
    pub(super) fn simplify(&mut self) {
        let (originals, learnt) = self.take_clauses();
        self.replace_clauses(originals, learnt);
    }

    /// The original clauses, without the binary ones that level 0 satisfies; and the learnt ones. The search is left
    /// without any.
    pub(super) fn take_clauses(&mut self) -> (Loader, Arena) {
        let mut originals = Loader::default();
        (originals.arena, originals.pairs) = self.clauses.detach();
        originals.pairs.retain(|pair| pair.iter().all(|&lit| self.trail.is_free(lit)));
        let learnt = originals.arena.take_learnt();
        (originals, learnt)
    }

    /// Installs what is still open of both sets.
    pub(super) fn replace_clauses(&mut self, mut originals: Loader, mut learnt: Arena) {
        self.keep_open_clauses(&mut originals.arena, &mut originals.pairs);
        self.keep_open_clauses(&mut learnt, &mut originals.pairs);
        let movable = originals.arena.end();
        originals.arena.words.extend(learnt.words);
        self.trail.lits.iter().for_each(|lit| self.trail.causes[lit.var().index()].reason = Reason::Decision);
        originals.install(self, movable);
        self.sums.drop_retired(&self.trail);
        self.inprocessing.fixed = self.trail.lits.len();
        self.inprocessing.simplified_at = self.ticks();
    }

    /// Leaves the clauses with three or more free literals in `arena`, and moves those with two to `pairs`.
    fn keep_open_clauses(&mut self, arena: &mut Arena, pairs: &mut Vec<[Lit; 2]>) {
        arena.retain(|lits| {
            if lits.iter().any(|&lit| self.trail.is_true(lit) || self.elimination.is_eliminated(lit.var())) {
                return false;
            }
            lits.retain(|&lit| self.trail.is_free(lit));
            match lits[..] {
                [] => self.inconsistent = true,
                [unit] => self.trail.fix(unit),
                [a, b] => pairs.push([a, b]),
                _ => return true,
            }
            false
        });
    }
}
