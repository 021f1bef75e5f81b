//! Mutex groups: at-most-ones that no rule states, such as the places of one crate at one step of a plan.
//!
//! The search would learn them anew for each pair and each step, and in far longer clauses. The caller guesses the
//! groups, and only those with a `proof` become sums. So a wrong guess costs a little time, and no model.

mod proof;

use super::Cdcl;
use crate::lists::Groups;
use crate::lit::Lit;
use crate::tuning::Tuning;
use proof::Prover;
use std::cmp::Reverse;

/// A literal that says something of a state.
#[derive(Clone, Copy, Debug)]
pub struct Fluent {
    pub lit: Lit,
    pub step: i64,
    /// A number below 64. The fluents of one kind are in a group together or not at all.
    pub kind: u8,
}

impl Cdcl {
    /// Each of `families` is sorted by step. For some of its kinds, at most one fluent of each step may be true.
    pub fn add_mutexes(&mut self, families: &[Vec<Fluent>]) {
        if families.is_empty() || !self.options.techniques.mutexes || !self.settle() {
            return;
        }
        let mut prover = Prover::new(self);
        let mut proven = Groups::default();
        // The guesses that fail may cost as much as one pass over the clauses.
        let mut patience = if self.amortizes() { self.pass_cost() } else { u64::MAX };
        for family in families {
            let mut covered: Vec<u64> = Vec::new();
            for kinds in choices_of_kinds(family, self.tuning()) {
                if patience == 0 || self.is_interrupted() || covered.iter().any(|larger| kinds & !larger == 0) {
                    continue;
                }
                let start = prover.ticks;
                match prove_by_steps(family, kinds, &mut prover) {
                    Some(groups) => {
                        proven.append(groups);
                        covered.push(kinds);
                    }
                    None => patience = patience.saturating_sub(prover.ticks - start),
                }
            }
        }
        for group in proven.iter() {
            let absences: Vec<(Lit, i64)> = group.iter().map(|&lit| (!lit, 1)).collect();
            self.add_sum(Lit::TRUE, &absences, group.len() as i64 - 1);
        }
    }
}

/// Sets of kinds as bits, the larger first.
fn choices_of_kinds(family: &[Fluent], tuning: &Tuning) -> Vec<u64> {
    let all = family.iter().fold(0u64, |all, fluent| all | 1 << fluent.kind);
    if u64::BITS - all.leading_zeros() > tuning.most_combined_kinds {
        return [all].into_iter().chain((0..u64::BITS).map(|kind| all & 1 << kind).filter(|&one| one != 0)).collect();
    }
    let mut subsets: Vec<u64> = (1..=all).filter(|subset| subset & !all == 0).collect();
    subsets.sort_by_key(|subset| Reverse(subset.count_ones()));
    subsets
}

/// The groups of all steps, if each has a proof. That mostly rests on the group of the step before.
fn prove_by_steps(family: &[Fluent], kinds: u64, prover: &mut Prover) -> Option<Groups<Lit>> {
    let mut groups = Groups::default();
    let mut members = Vec::new();
    for step in family.chunk_by(|a, b| a.step == b.step) {
        members.clear();
        members.extend(step.iter().filter(|fluent| kinds >> fluent.kind & 1 == 1).map(|fluent| fluent.lit));
        members.retain(|&lit| prover.is_free(lit));
        members.sort_unstable();
        members.dedup();
        if members.len() > 1 {
            if !prover.proves(&members) {
                return None;
            }
            groups.push(members.iter().copied());
        }
    }
    Some(groups)
}
