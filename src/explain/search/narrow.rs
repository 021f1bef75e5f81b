//! Cutting a case down to the parts that one proof uses.

use super::case::{Case, Part};
use super::trial::{Switch, Trial};
use rustc_hash::FxHashMap;
use sseq_solver::{Lit, Options, Outcome};

/// The light statements have at most this share of all rules.
const LIGHT_SHARE: usize = 6;
/// An atom with more rules than this costs much to keep founded.
const MANY_RULES: usize = 16;

impl<'a> Case<'a> {
    /// Looks for a model. If there is none, clears the suspects that the proof does not use, and ranks the others.
    pub fn trace(&mut self, ticks: u64, options: &Options) -> Outcome {
        let mut numbers = vec![0; self.standings.len()];
        let suspects: Vec<Part> = self.suspects().collect();
        suspects.iter().zip(0u32..).for_each(|(&part, number)| numbers[part] = number);
        let setting = |part: Part| Switch::By(numbers[part] as usize);
        let Trial { mut engine, switches } = Trial::new(self, suspects.len(), setting, options);
        let outcome = engine.solve_tracing(&switches, ticks);
        if outcome == Outcome::Unsatisfiable {
            let ranks: FxHashMap<Lit, u32> = engine.core().iter().copied().zip(0..).collect();
            for (&part, switch) in suspects.iter().zip(&switches) {
                match ranks.get(switch) {
                    Some(&rank) => self.ranks[part] = rank,
                    None => self.clear(part),
                }
            }
            self.proof = engine.ticks();
            self.was_counted |= engine.count().is_some();
        }
        outcome
    }

    /// A relaxation that is much cheaper to load, traced, if it has no model either.
    pub fn relaxed(&self, ticks: u64, options: &Options) -> Option<Case<'a>> {
        let refuted =
            |mut case: Case<'a>, ticks| (case.trace(ticks, options) == Outcome::Unsatisfiable).then_some(case);
        refuted(self.without_bulk(), self.cost() / 4).or_else(|| refuted(self.without_dense_supports()?, ticks))
    }

    /// Most of a ground program comes from a few statements. Clears those, and the atoms that they derive.
    fn without_bulk(&self) -> Case<'a> {
        let mut sizes = vec![0; self.program.statements.len()];
        (0..self.rules.len()).filter_map(|part| self.statement(part)).for_each(|of| sizes[of as usize] += 1);
        let (mut sorted, mut total) = (sizes.clone(), 0);
        sorted.sort_unstable();
        let is_past_share = |size: &usize| {
            total += size;
            total > self.rules.len() / LIGHT_SHARE
        };
        let least_bulk = sorted.into_iter().find(is_past_share).unwrap_or(usize::MAX);
        let mut is_bulk = vec![false; self.standings.len()];
        for (part, rule) in self.rules.iter().enumerate() {
            if self.statement(part).is_some_and(|of| sizes[of as usize] >= least_bulk) {
                is_bulk[part] = true;
                rule.heads().for_each(|atom| is_bulk[self.part_of(atom)] = true);
            }
        }
        self.narrowed(|part| !is_bulk[part])
    }

    /// Where atoms have very many rules, clears those atoms, so that their rules are mere clauses.
    fn without_dense_supports(&self) -> Option<Case<'a>> {
        let mut counts = vec![0; self.rules.atom_count()];
        self.rules.iter().flat_map(|rule| rule.heads()).for_each(|atom| counts[atom.index()] += 1);
        (counts.iter().sum::<usize>() > MANY_RULES * counts.len()).then(|| {
            let mut case = self.clone();
            let dense = self.rules.atoms().filter(|atom| counts[atom.index()] > MANY_RULES);
            dense.for_each(|atom| case.clear(self.part_of(atom)));
            case
        })
    }
}
