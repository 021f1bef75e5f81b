//! The rows that the clauses and sums state outright, within a window of variables.
//!
//! A free literal outside the window counts as true. That only weakens a row, so every window is sound.

use crate::cdcl::Cdcl;
use crate::cdcl::arena::LEARNT;
use crate::cdcl::sums::Ladder;
use crate::count::{AtMostOnes, Rows};
use crate::lit::{Lit, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Extent {
    /// The variables of the learnt clauses and their neighbours. A search that is stuck on a count learns about little
    /// else, so this finds a small over-full corner of a large program.
    NearConflicts,
    Everything,
}

impl Cdcl {
    /// By variable, whether it is open to counting; and the scope, which is widened if it would leave out little.
    pub(super) fn window(&self, scope: Extent) -> (Vec<bool>, Extent) {
        let is_open = |var: Var| self.trail.is_free(var.lit(true)) && !self.elimination.is_eliminated(var);
        let everything: Vec<bool> = (0..self.trail.vars() as u32).map(Var).map(is_open).collect();
        if scope == Extent::NearConflicts {
            let near = self.near_conflicts();
            let size = |window: &[bool]| window.iter().filter(|&&is_inside| is_inside).count();
            if 2 * size(&near) < size(&everything) {
                return (near, scope);
            }
        }
        (everything, Extent::Everything)
    }

    fn near_conflicts(&self) -> Vec<bool> {
        let arena = &self.clauses.arena;
        let mut is_involved = vec![false; self.trail.vars()];
        for clause in arena.iter_from(self.clauses.movable).filter(|&clause| arena.has(clause, LEARNT)) {
            for &lit in arena.lits(clause) {
                is_involved[lit.var().index()] = self.trail.is_free(lit);
            }
        }
        let mut near = is_involved.clone();
        let mut spread_over = |lits: &[Lit]| {
            if lits.iter().any(|lit| is_involved[lit.var().index()]) {
                lits.iter().for_each(|&lit| near[lit.var().index()] = self.trail.is_free(lit));
            }
        };
        self.clauses.pairs().for_each(|pair| spread_over(&pair));
        arena.iter().filter(|&clause| !arena.has(clause, LEARNT)).for_each(|clause| spread_over(arena.lits(clause)));
        for Ladder { terms, rungs } in self.sums.ladders() {
            spread_over(&terms.iter().chain(rungs).map(|&(lit, _)| lit).collect::<Vec<_>>());
        }
        near
    }

    /// The sums and the clauses of three or more free literals. Shorter and excused clauses are left to the cliques.
    pub(super) fn stated_rows(&self, window: &[bool]) -> (Rows, AtMostOnes) {
        let mut rows = Rows::default();
        let mut groups = AtMostOnes::default();
        let mut terms = Vec::new();
        let is_excuse = self.excuses();
        let arena = &self.clauses.arena;
        for lits in arena.iter().filter(|&clause| !arena.has(clause, LEARNT)).map(|clause| arena.lits(clause)) {
            if lits.iter().any(|&lit| self.may_count_as_true(lit, window)) {
                continue;
            }
            terms.clear();
            terms.extend(lits.iter().filter(|&&lit| self.trail.is_free(lit)).map(|&lit| (lit, 1)));
            let mut premises = self.premises_among(lits.iter().copied()).peekable();
            let excuse = terms.iter().position(|&(lit, _)| is_excuse[lit.index()]);
            match (&terms[..], excuse) {
                (&[(a, _), (b, _)], _) => groups.push([!a, !b], premises),
                ([_, _, _], Some(place)) if premises.peek().is_none() => {
                    let (excuse, _) = terms.swap_remove(place);
                    groups.push_excused([!terms[0].0, !terms[1].0], excuse);
                }
                _ => rows.push(&mut terms, 1, premises),
            }
        }
        for ladder in self.sums.ladders() {
            self.add_ladder_row(ladder, window, &mut rows, &mut groups);
        }
        (rows, groups)
    }

    /// Each selector implies the one below, so a ladder is one row: every false selector takes its step off the top bound.
    fn add_ladder_row(&self, ladder: Ladder, window: &[bool], rows: &mut Rows, groups: &mut AtMostOnes) {
        let mut terms = ladder.terms.to_vec();
        let mut top = 0;
        for &(selector, bound) in ladder.rungs {
            if bound > top {
                terms.push((!selector, bound - top));
                top = bound;
            }
        }
        let given = terms.iter().filter(|&&(lit, _)| self.may_count_as_true(lit, window));
        let bound = given.fold(top, |left, &(_, weight)| left.saturating_sub(weight));
        if bound <= 0 {
            return;
        }
        let premises: Vec<Lit> = self.premises_among(terms.iter().map(|&(lit, _)| lit)).collect();
        terms.retain(|&(lit, _)| window[lit.var().index()]);
        terms.sort_by_key(|&(_, weight)| std::cmp::Reverse(weight));
        // No two of the heaviest terms can be lost together. Among weights that is more than the row itself says.
        let slack = terms.iter().map(|&(_, weight)| i128::from(weight)).sum::<i128>() - i128::from(bound);
        let is_too_much = |[(_, a), (_, b)]: &&[(Lit, i64); 2]| i128::from(*a) + i128::from(*b) > slack;
        let heavy = 1 + terms.array_windows().take_while(is_too_much).count();
        if heavy > 1 {
            groups.push(terms[..heavy].iter().map(|&(lit, _)| !lit), premises.iter().copied());
        }
        if heavy > 2 && matches!(terms[..], [(_, heaviest), .., (_, lightest)] if heaviest != lightest) {
            let mut units: Vec<(Lit, i64)> = terms[..heavy].iter().map(|&(lit, _)| (lit, 1)).collect();
            rows.push(&mut units, heavy as i64 - 1, premises.iter().copied());
        }
        rows.push(&mut terms, bound, premises);
    }

    fn may_count_as_true(&self, lit: Lit, window: &[bool]) -> bool {
        !window[lit.var().index()] && !self.trail.is_false(lit)
    }

    /// The complements of those of `lits` that the assumptions have made false.
    fn premises_among(&self, lits: impl Iterator<Item = Lit>) -> impl Iterator<Item = Lit> {
        lits.filter(|&lit| self.trail.is_false(lit) && self.trail.level_of(lit) > 0).map(|lit| !lit)
    }

    /// By literal: whether it is costly, or directly implies one that is.
    fn excuses(&self) -> Vec<bool> {
        let mut is_excuse = vec![false; self.trail.values.len()];
        for &costly in self.counting.costly.iter().filter(|&&lit| self.trail.is_free(lit)) {
            is_excuse[costly.index()] = true;
            for &other in &self.clauses.binaries[costly.index()] {
                is_excuse[(!other).index()] = true;
            }
        }
        is_excuse
    }
}
