//! The proof that at most one literal of a group is true.
//!
//! A true atom has a true support, so each pair of a member and a support is a *case*. Two cases clash if the few
//! things that they plainly imply contradict each other, or are different members of a group that is known already.
//! The group is proven if all cases of different members clash.

use crate::cdcl::Cdcl;
use crate::cdcl::sums::Ladder;
use crate::lists::{Groups, SparseLists};
use crate::lit::Lit;
use crate::trail::ClauseRef;
use std::ops::Range;

const NONE: u32 = u32::MAX;

pub(super) struct Prover<'a> {
    cdcl: &'a Cdcl,
    /// By literal: the clause of its supports, and what all of those imply by a binary clause.
    support_clauses: Vec<Option<ClauseRef>>,
    shared: SparseLists<Lit>,
    /// By literal, the known groups that it is a member of.
    groups_of: SparseLists<u32>,
    group_count: u32,
    /// For each literal and for each known group, the cases that imply it, or a member of it.
    by_lit: CaseSets,
    by_group: CaseSets,
    pub ticks: u64,
}

/// A set of cases for each key, as a row of bits. Few keys have any.
#[derive(Default)]
struct CaseSets {
    rows: Vec<u32>,
    keys: Vec<u32>,
    words: Vec<u64>,
    width: usize,
}

impl CaseSets {
    fn reset(&mut self, keys: usize, cases: usize) {
        self.keys.drain(..).for_each(|key| self.rows[key as usize] = NONE);
        self.rows.resize(keys, NONE);
        self.words.clear();
        self.width = cases.div_ceil(64);
    }

    /// Returns whether the case is new to the set.
    #[inline]
    fn insert(&mut self, key: usize, case: usize) -> bool {
        if self.rows[key] == NONE {
            self.rows[key] = self.keys.len() as u32;
            self.keys.push(key as u32);
            self.words.resize(self.words.len() + self.width, 0);
        }
        let word = &mut self.words[self.rows[key] as usize * self.width + case / 64];
        let bit = 1 << (case % 64);
        std::mem::replace(word, *word | bit) & bit == 0
    }

    /// An empty set has no words at all.
    #[inline]
    fn get(&self, key: usize) -> &[u64] {
        match self.rows[key] {
            NONE => &[],
            row => &self.words[row as usize * self.width..][..self.width],
        }
    }
}

impl<'a> Prover<'a> {
    /// `cdcl` must be on a propagated level 0.
    pub fn new(cdcl: &'a Cdcl) -> Self {
        let mut prover = Prover {
            cdcl,
            support_clauses: vec![None; cdcl.trail.values.len()],
            shared: SparseLists::default(),
            groups_of: SparseLists::default(),
            group_count: 0,
            by_lit: CaseSets::default(),
            by_group: CaseSets::default(),
            ticks: 0,
        };
        let arena = &cdcl.clauses.arena;
        for (atom, clause) in arena.iter().filter_map(|clause| Some((arena.supported(clause)?, clause))) {
            if prover.is_free(atom) && !arena.lits(clause).iter().any(|&lit| cdcl.trail.is_true(lit)) {
                prover.support_clauses[atom.index()] = Some(clause);
                prover.note_shared(atom);
            }
        }
        cdcl.sums.ladders().for_each(|ladder| prover.note_sum(ladder));
        prover
    }

    pub fn is_free(&self, lit: Lit) -> bool {
        self.cdcl.trail.is_free(lit) && !self.cdcl.elimination.is_eliminated(lit.var())
    }

    fn implied_by(&self, lit: Lit) -> &'a [Lit] {
        let implied = &self.cdcl.clauses.binaries[(!lit).index()];
        &implied[..implied.len().min(self.cdcl.tuning().most_mutex_consequences)]
    }

    /// One of these is true if `atom` is. Without a clause of supports, it is its own.
    fn supports(&self, atom: Lit) -> impl Iterator<Item = Lit> + use<'a> {
        let cdcl = self.cdcl;
        let clause = self.support_clauses[atom.index()];
        let lits = clause.map_or(&[][..], |clause| cdcl.clauses.arena.lits(clause)).iter().copied();
        lits.filter(move |&lit| lit != !atom && cdcl.trail.is_free(lit)).chain(clause.is_none().then_some(atom))
    }

    fn note_shared(&mut self, atom: Lit) {
        let mut supports = self.supports(atom);
        let mut shared = supports.next().map_or(Vec::new(), |first| self.implied_by(first).to_vec());
        shared.retain(|&lit| lit != atom);
        while let Some(support) = supports.next().filter(|_| !shared.is_empty()) {
            shared.retain(|lit| self.implied_by(support).contains(lit));
        }
        shared.into_iter().for_each(|lit| self.shared.push(atom.index(), lit));
    }

    /// A sum that cannot lose any two of its terms is a group.
    fn note_sum(&mut self, Ladder { terms, rungs }: Ladder) {
        let trail = &self.cdcl.trail;
        let Some(&(_, bound)) = rungs.iter().rfind(|&&(selector, _)| trail.is_true(selector)) else { return };
        let [.., (_, next_lightest), (_, lightest)] = *terms else { return };
        if crate::lit::total_weight(terms) - lightest - next_lightest < bound {
            self.note_group(terms.iter().map(|&(lit, _)| !lit));
        }
    }

    fn note_group(&mut self, members: impl Iterator<Item = Lit>) {
        members.for_each(|member| self.groups_of.push(member.index(), self.group_count));
        self.group_count += 1;
    }

    /// `members` are free and distinct. If they are proven to be a group, later proofs can use that.
    pub fn proves(&mut self, members: &[Lit]) -> bool {
        let cases: usize = members.iter().map(|&member| self.supports(member).count()).sum();
        self.ticks += cases as u64;
        if cases > self.cdcl.tuning().most_mutex_cases {
            return false;
        }
        self.by_lit.reset(self.support_clauses.len(), cases);
        self.by_group.reset(self.group_count as usize, cases);
        let mut consequences = Groups::default();
        let mut cases_by_member = Vec::new();
        let mut reached = Vec::new();
        let mut impossible = vec![0u64; self.by_lit.width];
        for &member in members {
            let first = consequences.keys();
            for support in self.supports(member) {
                let case = consequences.keys();
                self.follow(case, [support, member], &mut reached);
                impossible[case / 64] |= u64::from(!self.note_groups(case, &reached)) << (case % 64);
                consequences.push(reached.iter().copied());
            }
            cases_by_member.push(first..consequences.keys());
        }
        self.ticks += (consequences.size() * (1 + self.by_lit.width / 8)) as u64;
        let mut clashing = impossible.clone();
        let is_proven = cases_by_member.into_iter().all(|own| {
            own.clone().all(|case| {
                clashing.copy_from_slice(&impossible);
                self.add_clashes(&consequences[case], &mut clashing);
                has_all(&clashing, case..case + 1) || has_all(&clashing, own.end..cases)
            })
        });
        if is_proven {
            self.note_group(members.iter().copied());
        }
        is_proven
    }

    /// Leaves in `reached` some of what `premises` imply, the nearest first, and notes the case for each.
    fn follow(&mut self, case: usize, premises: [Lit; 2], reached: &mut Vec<Lit>) {
        reached.clear();
        reached.extend(premises.into_iter().filter(|lit| self.by_lit.insert(lit.index(), case)));
        let mut next = 0;
        for _ in 0..self.cdcl.tuning().mutex_depth {
            let end = reached.len();
            while next < end && reached.len() < self.cdcl.tuning().most_mutex_consequences {
                let from = reached[next];
                next += 1;
                for &lit in self.implied_by(from).iter().chain(self.shared.get(from.index())) {
                    if self.cdcl.trail.is_free(lit) && self.by_lit.insert(lit.index(), case) {
                        reached.push(lit);
                    }
                }
            }
        }
    }

    /// Notes the case for the groups of its consequences. Returns false if it has two members of one.
    fn note_groups(&mut self, case: usize, consequences: &[Lit]) -> bool {
        let mut is_possible = true;
        for &group in consequences.iter().flat_map(|lit| self.groups_of.get(lit.index())) {
            is_possible &= self.by_group.insert(group as usize, case);
        }
        is_possible
    }

    /// Adds the cases that contradict `consequences`. A case that is among its own cannot be.
    fn add_clashes(&self, consequences: &[Lit], clashing: &mut [u64]) {
        for &lit in consequences {
            clashing.iter_mut().zip(self.by_lit.get((!lit).index())).for_each(|(word, opposed)| *word |= opposed);
            for &group in self.groups_of.get(lit.index()) {
                let any_member = self.by_group.get(group as usize);
                let this_member = self.by_lit.get(lit.index());
                for (word, (any, this)) in clashing.iter_mut().zip(any_member.iter().zip(this_member)) {
                    *word |= any & !this;
                }
            }
        }
    }
}

fn has_all(words: &[u64], cases: Range<usize>) -> bool {
    let below =
        |end: usize, word: usize| 1u64.checked_shl(end.saturating_sub(64 * word) as u32).unwrap_or(0).wrapping_sub(1);
    words.iter().enumerate().all(|(at, word)| below(cases.end, at) & !below(cases.start, at) & !word == 0)
}
