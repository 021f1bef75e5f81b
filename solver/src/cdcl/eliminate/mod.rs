//! Removing variables and clauses that a model can be completed without.
//!
//! It keeps satisfiability but not the number of models, and an eliminated variable must never be named again.
//! So it runs only where a caller allows it, once, and spares every frozen variable. All clauses that are left follow
//! from the original ones, so learnt clauses stay valid, also those of other threads.

mod blocked;
mod resolve;

use super::arena::Arena;
use super::{Cdcl, Loader};
use crate::lists::Groups;
use crate::lit::{Lit, Var};
use crate::trail::{FALSE, TRUE};
use resolve::OccurringClauses;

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

    /// Makes a model of the clauses that are left one of all: it sets the eliminated variables, and may flip others
    /// that are not frozen.
    pub fn extend(&self, model: &mut [i8]) {
        for clause in self.removed.iter().rev() {
            if !clause.iter().any(|lit| model[lit.index()] == TRUE) {
                model[clause[0].index()] = TRUE;
                model[(!clause[0]).index()] = FALSE;
            }
        }
    }
}

impl Cdcl {
    /// Runs on a propagated level 0.
    pub(super) fn eliminate(&mut self) {
        self.elimination.allowed = false;
        let may_repair = self.harmless_lits();
        for lit in self.sums.lits().chain(self.propagators.lits()).chain(self.head_cycles.lits()) {
            self.elimination.freeze(lit.var());
        }
        let steps_by_round = self.tuning().passes_by_round * self.pass_cost();
        let (originals, learnt) = self.take_open_clauses();
        let mut formula = OccurringClauses::new(originals, self.trail.values.len(), self.tuning());
        let vars = (0..self.trail.vars() as u32).map(Var);
        let mut candidates: Vec<Var> = vars.filter(|var| self.trail.is_free(var.lit(true))).collect();
        let mut blocked = Vec::new();
        for _ in 0..self.tuning().elimination_rounds {
            if self.options.techniques.blocked_clauses {
                blocked.extend(formula.remove_blocked(&may_repair, &mut self.elimination.removed));
            }
            let most_steps = formula.steps + steps_by_round;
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
        self.clauses.ticks += formula.steps;
        let mut originals = Loader::default();
        originals.arena = formula.into_arena();
        // A blocked clause still propagates. Only those stay out that have made way for an elimination.
        blocked.into_iter().for_each(|clause| originals.arena.restore(clause));
        self.replace_clauses(originals, learnt);
    }

    /// By literal: whether making it true in a model can break nothing but clauses.
    fn harmless_lits(&self) -> Vec<bool> {
        let is_active = |&status: &VarStatus| [status == VarStatus::Active; 2];
        let mut is_harmless: Vec<bool> = self.elimination.status.iter().flat_map(is_active).collect();
        for lit in self.propagators.lits().chain(self.head_cycles.lits()) {
            is_harmless[lit.index()] = false;
            is_harmless[(!lit).index()] = false;
        }
        for ladder in self.sums.ladders() {
            let mut open_selectors =
                ladder.rungs.iter().filter(|&&(selector, _)| !self.trail.is_false(selector)).peekable();
            if open_selectors.peek().is_some() {
                ladder.terms.iter().for_each(|&(lit, _)| is_harmless[(!lit).index()] = false);
            }
            open_selectors.for_each(|(selector, _)| is_harmless[selector.index()] = false);
        }
        is_harmless
    }

    /// The original clauses as level 0 leaves them, and the learnt ones. The search is left without any.
    fn take_open_clauses(&mut self) -> (Arena, Arena) {
        let (Loader { mut arena, pairs, .. }, learnt) = self.take_clauses();
        arena.retain(|lits| {
            lits.retain(|&lit| !self.trail.is_false(lit));
            !lits.iter().any(|&lit| self.trail.is_true(lit))
        });
        for pair in pairs {
            arena.push(&pair, None);
        }
        (arena, learnt)
    }
}
