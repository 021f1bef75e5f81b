//! Cutting a subprogram down to the premises that one proof uses.

use super::subprogram::{Premise, Subprogram};
use super::switched::{Switch, SwitchedEngine};
use crate::search::Engines;
use crate::tuning::Tuning;
use rustc_hash::FxHashMap;
use sseq_solver::{Lit, Outcome};

impl<'a> Subprogram<'a> {
    /// Looks for a model. If there is none, clears the suspects that the proof does not use, and ranks the others.
    pub fn trace(&mut self, ticks: u64, engines: &Engines) -> Outcome {
        let mut numbers = vec![0; self.standings.len()];
        let suspects: Vec<Premise> = self.suspects().collect();
        suspects.iter().zip(0u32..).for_each(|(&premise, number)| numbers[premise] = number);
        let setting = |premise: Premise| Switch::By(numbers[premise] as usize);
        let SwitchedEngine { engine, switches } = SwitchedEngine::new(self, suspects.len(), setting, engines);
        let proof = engine.solve_tracing(&switches, ticks);
        if proof.outcome == Outcome::Unsatisfiable {
            let ranks: FxHashMap<Lit, u32> = proof.core.into_iter().zip(0..).collect();
            for (&premise, switch) in suspects.iter().zip(&switches) {
                match ranks.get(switch) {
                    Some(&rank) => self.ranks[premise] = rank,
                    None => self.clear(premise),
                }
            }
            self.proof = proof.ticks;
            self.was_counted |= proof.counts > 0;
        }
        proof.outcome
    }

    /// A relaxation that is much cheaper to load, traced, if it has no model either.
    pub fn relaxed(&self, ticks: u64, tuning: &Tuning, engines: &Engines) -> Option<Subprogram<'a>> {
        let refuted = |mut subprogram: Subprogram<'a>, ticks| {
            (subprogram.trace(ticks, engines) == Outcome::Unsatisfiable).then_some(subprogram)
        };
        refuted(self.without_bulk(tuning), self.cost() / 4)
            .or_else(|| refuted(self.without_dense_supports(tuning)?, ticks))
    }

    /// Most of a ground program comes from a few statements. Clears those, and the atoms that they derive.
    fn without_bulk(&self, tuning: &Tuning) -> Subprogram<'a> {
        let mut sizes = vec![0; self.program.statements.len()];
        (0..self.rules.len()).filter_map(|premise| self.statement(premise)).for_each(|of| sizes[of.index()] += 1);
        let mut sorted = sizes.clone();
        let mut total = 0;
        sorted.sort_unstable();
        let is_past_share = |size: &usize| {
            total += size;
            total > self.rules.len() / tuning.light_divisor
        };
        let least_bulk = sorted.into_iter().find(is_past_share);
        let mut is_bulk = vec![false; self.standings.len()];
        for (premise, rule) in self.rules.iter().enumerate() {
            if self.statement(premise).zip(least_bulk).is_some_and(|(of, least)| sizes[of.index()] >= least) {
                is_bulk[premise] = true;
                rule.heads().for_each(|atom| is_bulk[self.premise_of(atom)] = true);
            }
        }
        self.narrowed(|premise| !is_bulk[premise])
    }

    /// Where atoms have very many rules, clears those atoms, so that their rules are mere clauses.
    fn without_dense_supports(&self, tuning: &Tuning) -> Option<Subprogram<'a>> {
        let mut counts = vec![0; self.rules.atom_count()];
        self.rules.iter().flat_map(|rule| rule.heads()).for_each(|atom| counts[atom.index()] += 1);
        (counts.iter().sum::<usize>() > tuning.many_rules * counts.len()).then(|| {
            let mut subprogram = self.clone();
            let dense = self.rules.atoms().filter(|atom| counts[atom.index()] > tuning.many_rules);
            dense.for_each(|atom| subprogram.clear(self.premise_of(atom)));
            subprogram
        })
    }
}
