//! Sums as propagators. All bounds on the same terms form one ladder, in each direction.

use super::Translation;
use super::nodes::Nodes;
use crate::cdcl::Cdcl;
use crate::lit::{Lit, total_weight};
use crate::rules::{Kind, Literal, Rule};
use rustc_hash::FxHashMap;

/// The sums over the terms of `rule`, each as the literal of its body and its bound.
struct SameTerms<'a> {
    rule: Rule<'a>,
    rungs: Vec<(Lit, i64)>,
}

impl Translation<'_> {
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
        for SameTerms { rule, rungs } in ladders {
            let lits = rule.body.iter().map(|&literal| self.nodes.lit(Nodes::of(literal)));
            define_rungs(lits.zip(rule.weights.iter().copied()).collect(), rungs, cdcl);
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
    for &[(lower, _), (higher, _)] in rungs.array_windows() {
        cdcl.add_clause(&[!higher, lower]);
    }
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
