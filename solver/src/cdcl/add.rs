//! Adding clauses and sums. All of it happens on level 0.

use super::Cdcl;
use super::arena::Arena;
use super::clauses::Clauses;
use crate::lit::{Lit, Var, normalize, total_weight};
use crate::trail::{ClauseRef, Trail};

/// Drops the false and repeated literals of a clause. Returns false if the clause is already satisfied.
fn tidy(lits: &mut Vec<Lit>, trail: &Trail) -> bool {
    !lits.iter().any(|&lit| trail.is_true(lit)) && {
        lits.retain(|&lit| trail.is_free(lit));
        normalize(lits)
    }
}

/// Collects a whole clause set before anything is watched.
#[derive(Default)]
pub(crate) struct Loader {
    pub(super) arena: Arena,
    pub(super) pairs: Vec<[Lit; 2]>,
    scratch: Vec<Lit>,
    /// Whether the search has clauses already, so that each new one is watched at once.
    is_beside_others: bool,
}

impl Loader {
    pub fn beside_others() -> Self {
        Loader { is_beside_others: true, ..Loader::default() }
    }

    #[inline]
    pub fn add(&mut self, cdcl: &mut Cdcl, lits: impl IntoIterator<Item = Lit>) {
        self.scratch.clear();
        self.scratch.extend(lits);
        if self.is_beside_others {
            cdcl.add_clause(&self.scratch);
        } else if let [a, b] = self.scratch[..]
            && a.var() != b.var()
            && cdcl.trail.is_free(a)
            && cdcl.trail.is_free(b)
        {
            self.pairs.push([a, b]);
        } else if tidy(&mut self.scratch, &cdcl.trail) {
            match self.scratch[..] {
                [] => cdcl.inconsistent = true,
                [unit] => cdcl.trail.fix(unit),
                [a, b] => self.pairs.push([a, b]),
                _ => drop(self.arena.push(&self.scratch, None)),
            }
        }
    }

    /// Adds: if `atom`, then one of its `supports`.
    pub fn add_supports(&mut self, cdcl: &mut Cdcl, atom: Lit, supports: &[Lit]) {
        let clause = self.arena.end();
        self.add(cdcl, supports.iter().copied().chain([!atom]));
        if clause < self.arena.end() {
            self.arena.set_supported(clause, atom);
        }
    }

    /// Makes the collected clauses the clause set of `cdcl`.
    pub fn finish(self, cdcl: &mut Cdcl) {
        if !self.is_beside_others {
            let movable = self.arena.end();
            self.install(cdcl, movable);
        }
    }

    pub(super) fn install(self, cdcl: &mut Cdcl, movable: ClauseRef) {
        let ticks = cdcl.clauses.ticks + (self.pairs.len() + self.arena.words.len() / 4) as u64;
        // The old lists go first, so that there are never two sets.
        cdcl.clauses = Clauses::default();
        cdcl.clauses = Clauses::attach(self.arena, movable, self.pairs, cdcl.trail.vars());
        cdcl.clauses.ticks = ticks;
        cdcl.settle();
    }
}

impl Cdcl {
    /// Goes to level 0 and propagates it. Returns false if there is no model at all.
    pub fn settle(&mut self) -> bool {
        self.backtrack(0);
        self.inconsistent = self.inconsistent || self.propagate_locally().is_err();
        !self.inconsistent
    }

    pub fn add_clause(&mut self, lits: &[Lit]) {
        self.add_with_glue(lits, None);
    }

    pub(super) fn add_with_glue(&mut self, lits: &[Lit], glue: Option<u32>) {
        debug_assert!(lits.iter().all(|lit| !self.elimination.is_eliminated(lit.var())));
        if !self.settle() {
            return;
        }
        let mut clause = std::mem::take(&mut self.conflict);
        clause.clear();
        clause.extend_from_slice(lits);
        if tidy(&mut clause, &self.trail) {
            match clause[..] {
                [] => self.inconsistent = true,
                [unit] => self.trail.fix(unit),
                _ => drop(self.clauses.add(&clause, glue)),
            }
        }
        self.conflict = clause;
    }

    /// Adds: if `selector`, then the weights of the true `terms` reach `bound`.
    pub fn add_sum(&mut self, selector: Lit, terms: &[(Lit, i64)], bound: i64) {
        if !self.settle() || self.trail.is_false(selector) {
            return;
        }
        let (mut terms, given) = self.open_terms(selector, terms);
        if bound <= given {
            return;
        }
        let bound = bound - given;
        terms.iter_mut().for_each(|(_, weight)| *weight = bound.min(*weight));
        let total = total_weight(&terms);
        if total < bound {
            self.add_clause(&[!selector]);
        } else if terms.iter().all(|&(_, weight)| weight == bound) {
            self.add_clause(&terms.iter().map(|&(lit, _)| lit).chain([!selector]).collect::<Vec<_>>());
        } else if terms.iter().all(|&(_, weight)| total - weight < bound) {
            terms.iter().for_each(|&(lit, _)| self.add_clause(&[!selector, lit]));
        } else {
            let sum = self.sums.add(&terms, &[(selector, bound)], &self.trail);
            self.raise_sum(sum, 0);
        }
    }

    /// Like `add_sum` for each `(selector, bound)` of `rungs`, whose bounds rise and whose selectors must each imply the one
    /// before. Returns the place of the sum.
    pub fn add_ladder(&mut self, terms: &[(Lit, i64)], rungs: &[(Lit, i64)]) -> usize {
        self.settle();
        let (terms, given) = self.open_terms(Lit::TRUE, terms);
        let rungs: Vec<(Lit, i64)> = rungs.iter().map(|&(selector, bound)| (selector, bound - given)).collect();
        let sum = self.sums.add(&terms, &rungs, &self.trail);
        self.raise_sum(sum, 0);
        sum
    }

    /// Adds a sum whose bound can be raised, and returns its number among those. Unlike the place of a sum, that is the
    /// same for all members of a team, each of which leaves out the sums that it knows to be idle.
    pub fn add_rising(&mut self, selector: Lit, terms: &[(Lit, i64)], bound: i64) -> usize {
        let sum = self.add_ladder(terms, &[(selector, bound)]);
        self.rising.push(sum);
        self.rising.len() - 1
    }

    pub fn raise_rising(&mut self, number: usize, by: i64) {
        self.raise_sum(self.rising[number], by);
        if by > 0 {
            self.counting.on_new_assumptions(self.statistics.conflicts);
        }
    }

    pub fn ignore_rising(&mut self, number: usize) {
        self.settle();
        self.sums.ignore(self.rising[number]);
    }

    fn raise_sum(&mut self, sum: usize, by: i64) {
        self.inconsistent = !(self.settle() && self.sums.raise(sum, by, &mut self.trail));
    }

    /// The terms that are still free given `selector`, one for each variable, and the weight that is certain.
    fn open_terms(&self, selector: Lit, terms: &[(Lit, i64)]) -> (Vec<(Lit, i64)>, i64) {
        let mut sorted = terms.to_vec();
        let mut given = 0;
        sorted.sort_unstable();
        let mut open: Vec<(Lit, i64)> = Vec::with_capacity(sorted.len());
        for (lit, weight) in sorted {
            if lit == selector || self.trail.is_true(lit) {
                given += weight;
            } else if lit != !selector && self.trail.is_free(lit) {
                match open.last_mut() {
                    Some((last, last_weight)) if *last == lit => *last_weight += weight,
                    // One of the two holds in any case, so only the difference is open.
                    Some((last, last_weight)) if *last == !lit => {
                        given += weight.min(*last_weight);
                        if weight > *last_weight {
                            *last = lit;
                        }
                        *last_weight = (weight - *last_weight).abs();
                    }
                    _ => open.push((lit, weight)),
                }
            }
        }
        open.retain(|&(_, weight)| weight > 0);
        (open, given)
    }

    /// Of the variables from `first` on, which have met no conflict, prefers those that propagate most under both
    /// values.
    pub fn rank_by_occurrences(&mut self, first: Var) {
        let count = |lit: Lit| self.clauses.binaries[lit.index()].len() as f32;
        let score = |var: Var| (count(var.lit(true)) + 1.0) * (count(var.lit(false)) + 1.0);
        let vars = (first.0..self.trail.vars() as u32).map(Var).filter(|var| self.trail.is_free(var.lit(true)));
        let highest = vars.clone().map(score).fold(1.0, f32::max);
        vars.for_each(|var| self.order.bump(var, score(var) / highest));
    }
}
