//! Bounded variable elimination: replace the clauses of a variable by their resolvents, where those are no more.

use crate::cdcl::arena::{Arena, DELETED};
use crate::lists::{Groups, Lists};
use crate::lit::{Lit, Var};
use crate::trail::ClauseRef;
use crate::tuning::Tuning;

/// The original clauses, binary ones included, with all their occurrences.
pub(super) struct OccurringClauses {
    pub tuning: &'static Tuning,
    pub arena: Arena,
    pub occurrences: Lists<ClauseRef>,
    /// By literal. None is marked between two steps.
    pub marks: Vec<bool>,
    resolvents: Vec<Lit>,
    resolvent_ends: Vec<usize>,
    pub steps: u64,
}

impl OccurringClauses {
    pub fn new(arena: Arena, lits: usize, tuning: &'static Tuning) -> Self {
        let mut sizes = vec![0; lits];
        arena.iter().flat_map(|clause| arena.lits(clause)).for_each(|lit| sizes[lit.index()] += 1);
        // Resolvents mostly take the places of the clauses that they replace, so a little spare room is enough.
        sizes.iter_mut().for_each(|size| *size += *size / 8);
        let mut occurrences = Lists::with_room(&sizes);
        for clause in arena.iter() {
            arena.lits(clause).iter().for_each(|lit| occurrences.push(lit.index(), clause));
        }
        OccurringClauses {
            tuning,
            arena,
            occurrences,
            marks: vec![false; lits],
            resolvents: vec![],
            resolvent_ends: vec![],
            steps: 0,
        }
    }

    pub fn into_arena(self) -> Arena {
        self.arena
    }

    pub fn pairs(&self, var: Var) -> usize {
        self.occurrences[var.lit(true).index()].len() * self.occurrences[var.lit(false).index()].len()
    }

    /// Deleted clauses stay among the occurrences of a variable until this is called for it.
    pub fn forget_deleted(&mut self, var: Var) {
        for lit in [var.lit(true), var.lit(false)] {
            self.steps += self.occurrences[lit.index()].len() as u64;
            self.occurrences.retain(lit.index(), |clause| !self.arena.has(clause, DELETED));
        }
    }

    /// Notes a clause among the `removed`, with the literal first that repairs it.
    pub fn note_removal(&self, clause: ClauseRef, repair: Lit, removed: &mut Groups<Lit>) {
        let others = self.arena.lits(clause).iter().copied().filter(|&lit| lit != repair);
        removed.push([repair].into_iter().chain(others));
    }

    /// Collects the resolvents on `var`. Returns false if they would be too many or too long.
    pub fn resolve(&mut self, var: Var) -> bool {
        let (positive, negative) = (var.lit(true), var.lit(false));
        self.forget_deleted(var);
        if self.pairs(var) > self.tuning.most_pairs {
            return false;
        }
        let firsts = &self.occurrences[positive.index()];
        let seconds = &self.occurrences[negative.index()];
        if firsts.iter().chain(seconds).any(|&clause| self.arena.len(clause) > self.tuning.longest_resolved) {
            return false;
        }
        let allowed = firsts.len() + seconds.len();
        let size: usize = firsts.iter().chain(seconds).map(|&clause| self.arena.len(clause)).sum();
        self.resolvents.clear();
        self.resolvent_ends.clear();
        firsts.iter().all(|&first| {
            let first = self.arena.lits(first).iter().filter(|&&lit| lit != positive);
            first.clone().for_each(|lit| self.marks[lit.index()] = true);
            let fits = seconds.iter().all(|&second| {
                let second = self.arena.lits(second).iter().filter(|&&lit| lit != negative);
                self.steps += 1;
                if second.clone().any(|&lit| self.marks[(!lit).index()]) {
                    return true;
                }
                let start = self.resolvents.len();
                self.resolvents.extend(first.clone().chain(second.filter(|lit| !self.marks[lit.index()])));
                self.resolvent_ends.push(self.resolvents.len());
                self.resolvents.len() - start <= self.tuning.longest_resolvent
                    && self.resolvent_ends.len() <= allowed
                    && self.resolvents.len() <= 2 * size
            });
            first.for_each(|lit| self.marks[lit.index()] = false);
            fits
        })
    }

    /// Puts the collected resolvents in place of the clauses of `var`.
    pub fn replace(&mut self, var: Var, removed: &mut Groups<Lit>) {
        let fewer =
            var.lit(self.occurrences[var.lit(true).index()].len() < self.occurrences[var.lit(false).index()].len());
        for &clause in &self.occurrences[fewer.index()] {
            self.note_removal(clause, fewer, removed);
        }
        removed.push([!fewer]);
        for lit in [fewer, !fewer] {
            self.occurrences[lit.index()].iter().for_each(|&clause| self.arena.mark(clause, DELETED));
        }
        let mut start = 0;
        for &end in &self.resolvent_ends {
            let lits = &self.resolvents[std::mem::replace(&mut start, end)..end];
            let clause = self.arena.push(lits, None);
            for lit in lits {
                self.occurrences.push_thinning(lit.index(), clause, |other| !self.arena.has(other, DELETED));
            }
        }
    }
}
