//! Bounded variable elimination: replace the clauses of a variable by their resolvents, where those are no more.
//!
//! It keeps satisfiability but not the number of models, and an eliminated variable must never be named again.
//! So it runs only where a caller allows it, once, and spares every frozen variable.

use super::arena::{Arena, DELETED, LEARNT};
use super::{Cdcl, Loader};
use crate::lists::{Groups, Lists};
use crate::lit::{Lit, Var};
use crate::trail::{ClauseRef, FALSE, TRUE};

/// Variables with more pairs of clauses than this are not tried.
const MOST_PAIRS: usize = 2000;
const LONGEST_RESOLVENT: usize = 100;
/// Trying each variable of a longer clause would take time quadratic in its length.
const LONGEST_CLAUSE: usize = 1000;
const ROUNDS: usize = 2;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum VarStatus {
    #[default]
    Active,
    Frozen,
    Eliminated,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Elimination {
    pub allowed: bool,
    status: Vec<VarStatus>,
    count: usize,
    /// Removed clauses, each with the literal first that repairs it, in the order of removal.
    removed: Groups<Lit>,
}

impl Elimination {
    pub fn grow_to(&mut self, vars: usize) {
        self.status.resize(vars, VarStatus::Active);
    }

    pub fn freeze(&mut self, var: Var) {
        debug_assert!(!self.is_eliminated(var));
        self.status[var.index()] = VarStatus::Frozen;
    }

    #[inline]
    pub fn is_eliminated(&self, var: Var) -> bool {
        self.status[var.index()] == VarStatus::Eliminated
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// Gives the eliminated variables values that satisfy their clauses.
    pub fn extend(&self, model: &mut [i8]) {
        for clause in self.removed.iter().rev() {
            if !clause.iter().any(|lit| model[lit.index()] == TRUE) {
                model[clause[0].index()] = TRUE;
                model[(!clause[0]).index()] = FALSE;
            }
        }
    }
}

/// The original clauses, binary ones included, with all their occurrences.
struct OccurringClauses {
    arena: Arena,
    occurrences: Lists<ClauseRef>,
    marks: Vec<bool>,
    resolvents: Vec<Lit>,
    resolvent_ends: Vec<usize>,
    steps: u64,
}

impl OccurringClauses {
    fn new(arena: Arena, lits: usize) -> Self {
        let mut sizes = vec![0; lits];
        arena.iter().flat_map(|clause| arena.lits(clause)).for_each(|lit| sizes[lit.index()] += 1);
        let mut occurrences = Lists::with_room(&sizes);
        for clause in arena.iter() {
            arena.lits(clause).iter().for_each(|lit| occurrences.push(lit.index(), clause));
        }
        OccurringClauses {
            arena,
            occurrences,
            marks: vec![false; lits],
            resolvents: vec![],
            resolvent_ends: vec![],
            steps: 0,
        }
    }

    fn pairs(&self, var: Var) -> usize {
        self.occurrences[var.lit(true).index()].len() * self.occurrences[var.lit(false).index()].len()
    }

    /// Collects the resolvents on `var`. Returns false if they would be too many or too long.
    fn resolve(&mut self, var: Var) -> bool {
        let (positive, negative) = (var.lit(true), var.lit(false));
        for lit in [positive, negative] {
            self.steps += self.occurrences[lit.index()].len() as u64;
            self.occurrences.retain(lit.index(), |clause| !self.arena.has(clause, DELETED));
        }
        if self.pairs(var) > MOST_PAIRS {
            return false;
        }
        let (firsts, seconds) = (&self.occurrences[positive.index()], &self.occurrences[negative.index()]);
        if firsts.iter().chain(seconds).any(|&clause| self.arena.len(clause) > LONGEST_CLAUSE) {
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
                self.resolvents.len() - start <= LONGEST_RESOLVENT
                    && self.resolvent_ends.len() <= allowed
                    && self.resolvents.len() <= 2 * size
            });
            first.for_each(|lit| self.marks[lit.index()] = false);
            fits
        })
    }

    /// Puts the collected resolvents in place of the clauses of `var`.
    fn replace(&mut self, var: Var, removed: &mut Groups<Lit>) {
        let fewer =
            var.lit(self.occurrences[var.lit(true).index()].len() < self.occurrences[var.lit(false).index()].len());
        for &clause in &self.occurrences[fewer.index()] {
            removed
                .push([fewer].into_iter().chain(self.arena.lits(clause).iter().copied().filter(|&lit| lit != fewer)));
        }
        removed.push([!fewer]);
        for lit in [fewer, !fewer] {
            self.occurrences[lit.index()].iter().for_each(|&clause| self.arena.mark(clause, DELETED));
        }
        let mut start = 0;
        for &end in &self.resolvent_ends {
            let lits = &self.resolvents[std::mem::replace(&mut start, end)..end];
            let clause = self.arena.push(lits, None);
            lits.iter().for_each(|lit| self.occurrences.push(lit.index(), clause));
        }
    }
}

impl Cdcl {
    /// Runs on a propagated level 0.
    pub(super) fn eliminate(&mut self) {
        self.elimination.allowed = false;
        for lit in self.sums.lits().chain(self.unfounded.lits()).chain(self.head_cycles.lits()) {
            self.elimination.freeze(lit.var());
        }
        let mut formula = OccurringClauses::new(self.open_originals(), self.trail.values.len());
        let most_steps = 10 * self.pass_cost();
        let vars = (0..self.trail.vars() as u32).map(Var);
        let mut candidates: Vec<Var> = vars.filter(|var| self.trail.is_free(var.lit(true))).collect();
        for _ in 0..ROUNDS {
            candidates.retain(|var| self.elimination.status[var.index()] == VarStatus::Active);
            candidates.sort_by_cached_key(|&var| formula.pairs(var));
            for &var in &candidates {
                if formula.steps < most_steps && formula.resolve(var) {
                    formula.replace(var, &mut self.elimination.removed);
                    self.elimination.status[var.index()] = VarStatus::Eliminated;
                    self.elimination.count += 1;
                }
            }
        }
        let mut loader = Loader::default();
        for clause in formula.arena.iter() {
            loader.add(self, formula.arena.lits(clause).iter().copied());
        }
        self.clauses.ticks += formula.steps;
        drop(formula);
        self.replace_clauses(loader);
    }

    fn open_originals(&self) -> Arena {
        let mut originals = Arena::default();
        for pair in self.clauses.pairs().filter(|pair| pair.iter().all(|&lit| self.trail.is_free(lit))) {
            originals.push(&pair, None);
        }
        let arena = &self.clauses.arena;
        let mut open = Vec::new();
        for lits in arena.iter().filter(|&clause| !arena.has(clause, LEARNT)).map(|clause| arena.lits(clause)) {
            if !lits.iter().any(|&lit| self.trail.is_true(lit)) {
                open.clear();
                open.extend(lits.iter().filter(|&&lit| self.trail.is_free(lit)));
                originals.push(&open, None);
            }
        }
        originals
    }
}
