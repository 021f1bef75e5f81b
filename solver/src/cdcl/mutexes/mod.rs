//! Mutex groups: at-most-ones that no rule states, such as the places of one crate at one step of a plan.
//!
//! The search would learn them anew for each pair and each step, and in far longer clauses. The caller guesses the
//! groups, and only those with a `proof` become sums. So a wrong guess costs a little time, and no model.

mod proof;

use super::Cdcl;
use crate::lists::Groups;
use crate::lit::Lit;
use proof::Prover;
use std::cmp::Reverse;

/// Of so many parts, each subset is tried. Of more, only the whole and the single ones.
const MOST_COMBINED_PARTS: u32 = 4;

/// A literal that says something of a state.
#[derive(Clone, Copy, Debug)]
pub struct Fluent {
    pub lit: Lit,
    pub step: i64,
    /// A number below 64. The fluents of one part are in a group together or not at all.
    pub part: u8,
}

impl Cdcl {
    /// Each of `families` is sorted by step. For some of its parts, at most one fluent of each step may be true.
    pub fn add_mutexes(&mut self, families: &[Vec<Fluent>]) {
        if families.is_empty() || !self.options.techniques.mutexes || !self.settle() {
            return;
        }
        let (mut prover, mut proven) = (Prover::new(self), Groups::default());
        // The guesses that fail may cost as much as one pass over the clauses.
        let mut patience = if self.pace().amortizes { self.pass_cost() } else { u64::MAX };
        for family in families {
            let mut covered: Vec<u64> = Vec::new();
            for parts in choices_of_parts(family) {
                if patience == 0 || self.is_interrupted() || covered.iter().any(|larger| parts & !larger == 0) {
                    continue;
                }
                let start = prover.ticks;
                match prove_by_steps(family, parts, &mut prover) {
                    Some(groups) => {
                        proven.append(groups);
                        covered.push(parts);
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

/// Sets of parts as bits, the larger first.
fn choices_of_parts(family: &[Fluent]) -> Vec<u64> {
    let all = family.iter().fold(0u64, |all, fluent| all | 1 << fluent.part);
    if all >> MOST_COMBINED_PARTS != 0 {
        return [all].into_iter().chain((0..u64::BITS).map(|part| all & 1 << part).filter(|&one| one != 0)).collect();
    }
    let mut subsets: Vec<u64> = (1..=all).filter(|subset| subset & !all == 0).collect();
    subsets.sort_by_key(|subset| Reverse(subset.count_ones()));
    subsets
}

/// The groups of all steps, if each has a proof. That mostly rests on the group of the step before.
fn prove_by_steps(family: &[Fluent], parts: u64, prover: &mut Prover) -> Option<Groups<Lit>> {
    let (mut groups, mut members) = (Groups::default(), Vec::new());
    for step in family.chunk_by(|a, b| a.step == b.step) {
        members.clear();
        members.extend(step.iter().filter(|fluent| parts >> fluent.part & 1 == 1).map(|fluent| fluent.lit));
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
