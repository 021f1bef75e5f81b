//! Recovers at-most-one groups that were written pair by pair, or through derived atoms.
//!
//! Each exclusion of two literals is grown greedily to a clique, whose one row takes the place of all its pairs.

use super::exclusions::Exclusions;
use super::rows::Rows;
use crate::lists::{Lists, SparseLists};
use crate::lit::Lit;
use crate::tuning::Tuning;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;

/// Every exclusion of a literal before `next_seed` lies in some clique, unless that literal has run out of ticks.
#[derive(Clone, Debug)]
pub(crate) struct Cover {
    pub exclusions: Exclusions,
    next_seed: Lit,
    /// For each literal that is yet to be a seed, the rows of its cliques; and for all, the last seed with which they
    /// were known to share one.
    cliques_of: SparseLists<u32>,
    covered_with: Vec<Lit>,
}

impl Cover {
    pub fn new(exclusions: Exclusions) -> Self {
        let covered_with = vec![Lit::TRUE; exclusions.lit_count()];
        Cover { next_seed: Lit::TRUE, cliques_of: SparseLists::default(), covered_with, exclusions }
    }

    /// Covers the exclusions of the next literal. Returns false if there is none left.
    pub fn advance(&mut self, binaries: &Lists<Lit>, rows: &mut Rows, tuning: &Tuning) -> bool {
        let mut seeds = (self.next_seed.0..self.exclusions.lit_count() as u32).map(Lit);
        let Some(seed) = seeds.find(|&lit| self.exclusions.is_open(lit)) else {
            (self.cliques_of, self.covered_with) = Default::default();
            return false;
        };
        self.next_seed = Lit(seed.0 + 1);
        for &row in self.cliques_of.get(seed.index()) {
            self.exclusions.ticks += rows.members(row as usize).len() as u64 / 8;
            rows.members(row as usize).for_each(|member| self.covered_with[member.index()] = seed);
        }
        let is_uncovered = |partner: &Lit| self.covered_with[partner.index()] != seed;
        let partners: Vec<Lit> = self.exclusions.partners(seed, binaries).filter(is_uncovered).collect();
        self.exclusions.ticks += 1 + binaries[(!seed).index()].len() as u64 / 8;
        if partners.is_empty() {
            return true;
        }
        let (candidates, excuses) = self.candidates_of(seed, binaries);
        let last_tick = self.exclusions.ticks + tuning.most_ticks_for_seed;
        for partner in partners {
            if self.covered_with[partner.index()] != seed && self.exclusions.ticks < last_tick {
                let (members, excuses) =
                    self.grow([seed, partner], candidates.clone(), excuses.clone(), binaries, last_tick);
                for member in &members {
                    self.covered_with[member.index()] = seed;
                    if *member > seed {
                        self.cliques_of.push(member.index(), rows.len() as u32);
                    }
                }
                rows.push_clique(&members, &excuses);
            }
        }
        true
    }

    /// All that `seed` excludes, the most promising last; and those of them that have an excuse, with it.
    fn candidates_of(&mut self, seed: Lit, binaries: &Lists<Lit>) -> (Vec<Lit>, Vec<(Lit, Lit)>) {
        let exclusions = &mut self.exclusions;
        exclusions.walk_from(seed, binaries);
        let mut excuses = exclusions.excused(seed).to_vec();
        excuses.retain(|&(other, _)| !exclusions.excludes(other));
        excuses.sort_unstable();
        excuses.dedup_by_key(|&mut (other, _)| other);
        let mut candidates: Vec<Lit> = exclusions.excluded().chain(excuses.iter().map(|&(other, _)| other)).collect();
        candidates.retain(|&lit| lit != seed);
        // A literal with many exclusions leaves the most room for further members.
        candidates
            .sort_by_cached_key(|&lit| (binaries[(!lit).index()].len() + exclusions.excused(lit).len(), Reverse(lit)));
        exclusions.ticks += candidates.len() as u64;
        (candidates, excuses)
    }

    /// A clique with `pair`, maximal unless `last_tick` comes first, and the excuses of its pairs.
    /// The first of `pair` excludes all `candidates`.
    fn grow(
        &mut self,
        pair: [Lit; 2],
        mut candidates: Vec<Lit>,
        mut excuses: Vec<(Lit, Lit)>,
        binaries: &Lists<Lit>,
        last_tick: u64,
    ) -> (Vec<Lit>, Vec<Lit>) {
        let exclusions = &mut self.exclusions;
        let mut members = pair.to_vec();
        candidates.retain(|&lit| lit != pair[1]);
        while !candidates.is_empty() && exclusions.ticks < last_tick {
            let newest = members[members.len() - 1];
            exclusions.walk_from(newest, binaries);
            let excuse_of: FxHashMap<Lit, Lit> = exclusions.excused(newest).iter().copied().collect();
            exclusions.ticks += (candidates.len() / 8 + excuse_of.len() / 2) as u64;
            candidates.retain(|&lit| {
                if exclusions.excludes(lit) {
                    return true;
                }
                let Some(&excuse) = excuse_of.get(&lit) else { return false };
                excuses.push((lit, excuse));
                true
            });
            members.extend(candidates.pop());
        }
        if !excuses.is_empty() {
            let is_member: FxHashSet<Lit> = members.iter().copied().collect();
            excuses.retain(|(other, _)| is_member.contains(other));
        }
        (members, excuses.into_iter().map(|(_, excuse)| excuse).collect())
    }

    /// The premises of a clique, found by walking from its members again. None if a binary clause that it was grown
    /// with has gone since.
    pub fn premises(&mut self, rows: &Rows, row: usize, binaries: &Lists<Lit>) -> Option<Vec<Lit>> {
        let members = Vec::from_iter(rows.members(row));
        let exclusions = &mut self.exclusions;
        let mut premises = Vec::new();
        let mut excuses = Vec::new();
        for (place, &member) in members.iter().enumerate() {
            exclusions.walk_from(member, binaries);
            let excuse_of: FxHashMap<Lit, Lit> = exclusions.excused(member).iter().copied().collect();
            for later in &members[place + 1..] {
                if exclusions.excludes(*later) {
                    exclusions.add_premises(*later, &mut premises);
                } else {
                    excuses.push(*excuse_of.get(later)?);
                }
            }
        }
        let mut in_row = rows.lits(row)[members.len()..].to_vec();
        in_row.sort_unstable();
        excuses.sort_unstable();
        premises.sort_unstable();
        premises.dedup();
        (excuses == in_row).then_some(premises)
    }
}
