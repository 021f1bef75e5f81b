//! Sums as propagators. All bounds on the same terms form one ladder, in each direction.

use super::Translation;
use super::nodes::Nodes;
use crate::cdcl::Cdcl;
use crate::lit::Lit;
use crate::rules::{Kind, Literal, Rule};
use rustc_hash::FxHashMap;

const SHORTEST_LADDER: usize = 3;

impl Translation<'_> {
    pub(super) fn add_sums(&self, cdcl: &mut Cdcl) {
        let mut places: FxHashMap<(&[Literal], &[i64]), usize> = FxHashMap::default();
        let mut ladders: Vec<(Rule, Vec<(Lit, i64)>)> = Vec::new();
        for (rule, &body) in self.defining_rules().zip(&self.bodies).filter(|(rule, _)| rule.kind == Kind::Sum) {
            let place = *places.entry((rule.body, rule.weights)).or_insert(ladders.len());
            ladders.extend((place == ladders.len()).then_some((rule, Vec::new())));
            ladders[place].1.push((self.nodes.lit(body), rule.bound));
        }
        for (rule, rungs) in ladders {
            let lits = rule.body.iter().map(|&literal| self.nodes.lit(Nodes::of(literal)));
            define_rungs(lits.zip(rule.weights.iter().copied()).collect(), rungs, cdcl);
        }
    }
}

/// Makes the literal of each `(literal, bound)` true exactly when the weights of the true `terms` reach its bound.
fn define_rungs(mut terms: Vec<(Lit, i64)>, mut rungs: Vec<(Lit, i64)>, cdcl: &mut Cdcl) {
    let total: i64 = terms.iter().map(|term| term.1).sum();
    rungs
        .extract_if(.., |rung| !(1..=total).contains(&rung.1))
        .for_each(|(lit, bound)| cdcl.add_clause(&[lit.when(bound <= 0)]));
    rungs.sort_by_key(|rung| rung.1);
    rungs.windows(2).for_each(|pair| cdcl.add_clause(&[!pair[1].0, pair[0].0]));
    for _direction in 0..2 {
        // A few bounds do better alone, where their weights are trimmed and many turn out to be clauses.
        if rungs.len() < if cdcl.options.techniques.hurried { 2 } else { SHORTEST_LADDER } {
            rungs.iter().for_each(|&(guard, bound)| cdcl.add_sum(guard, &terms, bound));
        } else {
            cdcl.add_ladder(&terms, &rungs);
        }
        terms.iter_mut().for_each(|term| term.0 = !term.0);
        rungs = rungs.iter().rev().map(|&(lit, bound)| (!lit, total - bound + 1)).collect();
    }
}
