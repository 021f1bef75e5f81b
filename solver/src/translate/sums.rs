//! Sums as propagators. All bounds on the same terms form one ladder, in each direction.

use super::Translation;
use super::nodes::Nodes;
use crate::cdcl::Cdcl;
use crate::lit::{Lit, total_weight};
use crate::rules::{Kind, Literal, Rule};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;

/// The sums over the terms of `rule`, each as the literal of its body and its bound.
struct SameTerms<'a> {
    rule: Rule<'a>,
    rungs: Vec<(Lit, i64)>,
}

/// It depends neither on the order of the terms nor on their signs.
fn fingerprint(terms: impl Iterator<Item = (Lit, i64)>) -> u64 {
    let hash = |(lit, weight): (Lit, i64)| FxBuildHasher.hash_one((lit.var().index(), weight));
    terms.map(|term| FxBuildHasher.hash_one(hash(term))).fold(0, u64::wrapping_add)
}

impl Translation<'_> {
    fn terms<'r>(&'r self, rule: Rule<'r>) -> impl Iterator<Item = (Lit, i64)> + 'r {
        rule.body.iter().map(|&literal| self.nodes.lit(Nodes::of(literal))).zip(rule.weights.iter().copied())
    }

    /// True if the rules have the same terms in the search, and false if they have their complements.
    fn likeness(&self, first: Rule, second: Rule) -> Option<bool> {
        let sorted = |rule, sign| {
            let mut terms: Vec<_> = self.terms(rule).map(|(lit, weight)| (lit.when(sign), weight)).collect();
            terms.sort_unstable();
            terms
        };
        let own = sorted(first, true);
        [true, false].into_iter().find(|&sign| sorted(second, sign) == own)
    }

    /// Joins the sums that differ only in how they are written. Clause learning takes exponential time to find that
    /// two of those agree.
    fn join_alike(&self, ladders: &mut [SameTerms]) {
        let mut places: FxHashMap<u64, usize> = FxHashMap::default();
        for place in 0..ladders.len() {
            let rule = ladders[place].rule;
            let first = *places.entry(fingerprint(self.terms(rule))).or_insert(place);
            if first != place
                && let Some(is_same) = self.likeness(ladders[first].rule, rule)
            {
                let total = rule.weights.iter().sum::<i64>();
                let rungs = std::mem::take(&mut ladders[place].rungs);
                let mirrored = |(lit, bound): (Lit, i64)| (!lit, (total - bound.max(0)).saturating_add(1));
                ladders[first].rungs.extend(rungs.into_iter().map(|rung| if is_same { rung } else { mirrored(rung) }));
            }
        }
    }

    pub(super) fn add_sums(&self, cdcl: &mut Cdcl) {
        let mut places: FxHashMap<(&[Literal], &[i64]), usize> = FxHashMap::default();
        let mut ladders: Vec<SameTerms> = Vec::new();
        for (rule, &body) in self.defining_rules().zip(&self.bodies).filter(|(rule, _)| rule.kind == Kind::Sum) {
            let place = *places.entry((rule.body, rule.weights)).or_insert_with(|| {
                ladders.push(SameTerms { rule, rungs: Vec::new() });
                ladders.len() - 1
            });
            ladders[place].rungs.push((self.nodes.lit(body), rule.bound));
        }
        self.join_alike(&mut ladders);
        for SameTerms { rule, rungs } in ladders.into_iter().filter(|ladder| !ladder.rungs.is_empty()) {
            define_rungs(self.terms(rule).collect(), rungs, cdcl);
        }
    }
}

/// Makes the literal of each `(literal, bound)` true exactly when the weights of the true `terms` reach its bound.
fn define_rungs(terms: Vec<(Lit, i64)>, mut rungs: Vec<(Lit, i64)>, cdcl: &mut Cdcl) {
    let total = total_weight(&terms);
    for (decided, bound) in rungs.extract_if(.., |(_, bound)| !(1..=total).contains(bound)) {
        cdcl.add_clause(&[decided.when(bound <= 0)]);
    }
    rungs.sort_by_key(|&(_, bound)| bound);
    for &[(lower, least), (higher, most)] in rungs.array_windows() {
        cdcl.add_clause(&[!higher, lower]);
        if least == most {
            cdcl.add_clause(&[higher, !lower]);
        }
    }
    rungs.dedup_by_key(|&mut (_, bound)| bound);
    demand_rungs(&terms, &rungs, cdcl);
    // A bound is missed exactly when the false terms weigh more than the rest.
    let complements: Vec<(Lit, i64)> = terms.iter().map(|&(lit, weight)| (!lit, weight)).collect();
    let misses: Vec<(Lit, i64)> = rungs.iter().rev().map(|&(lit, bound)| (!lit, total - bound + 1)).collect();
    demand_rungs(&complements, &misses, cdcl);
}

fn demand_rungs(terms: &[(Lit, i64)], rungs: &[(Lit, i64)], cdcl: &mut Cdcl) {
    if rungs.len() < cdcl.tuning().shortest_ladder {
        rungs.iter().for_each(|&(selector, bound)| cdcl.add_sum(selector, terms, bound));
    } else {
        cdcl.add_ladder(terms, rungs);
    }
}
