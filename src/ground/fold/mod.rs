//! Folding: a rule that compares all pairs of values is grounded in linear size.
//!
//! In `:- before(A,B), at(A,S), at(B,T), T < S` it matters only whether *some* `at(B,T)` has `T < S`. A chain of
//! auxiliary atoms says so for each `B` and each bound, and one of them takes the place of all instances for `T`.
//! A rule is folded only if a trial shows that it is large and would shrink much, so most programs stay as written.

mod chains;
mod step;
#[cfg(test)]
mod tests;

pub use step::FoldStep;

use super::Mode;
use super::join::Plan;
use super::rule::{Fold, Goal, Head, Rule, slots_of};
use super::store::Store;
use crate::monitor::Stop;
use crate::symbol::{Relation, Symbol};
use crate::syntax::Node;
use sseq_solver::Sign;

/// A rule is folded if it has at least `plain` instances, and `folded` instances and auxiliary rules stand for as many.
#[derive(Clone, Copy, Debug)]
pub struct FoldThreshold {
    pub folded: u64,
    pub plain: u64,
}

impl FoldThreshold {
    /// Below this size or this gain, the search does better on the plain instances.
    pub const USUAL: FoldThreshold = FoldThreshold { folded: 1 << 14, plain: 1 << 17 };
}

/// The folded form of a rule, if it has one that pays.
pub fn folded(rule: &Rule, store: &mut Store) -> Result<Option<Rule>, Stop> {
    let is_allowed = matches!(store.options.mode, Mode::Stable | Mode::Folded);
    if !is_allowed || !is_simple(rule) || most_instances(rule, store) < store.options.thresholds.fold.plain {
        return Ok(None);
    }
    for (comparison, goal) in rule.body.iter().enumerate() {
        let Goal::Compare(left, relation, right) = goal else { continue };
        for (side, relation, bound) in [(left, *relation, right), (right, relation.mirrored(), left)] {
            if let [Node::Slot(slot)] = side[..]
                && let Some(candidate) = fold_at(rule, comparison, slot, relation, bound, store)
                && pays(&candidate, store)?
            {
                return Ok(Some(candidate));
            }
        }
    }
    Ok(None)
}

/// Whether a trial of the body adds no rule and calls no host.
pub fn is_simple(rule: &Rule) -> bool {
    let has_plain_head = !matches!(rule.head, Head::External(..)) && rule.head.disjuncts().is_empty();
    has_plain_head && !rule.verbatim && rule.body.iter().all(Goal::is_plain)
}

/// Whether the goal is a positive atom that may yet get further matches.
pub fn is_growing(goal: &Goal, store: &Store) -> bool {
    matches!(goal.atom(), Some((Sign::Positive, predicate)) if !store.known.extensions[predicate as usize].is_complete)
}

pub fn most_instances(rule: &Rule, store: &Store) -> u64 {
    let size = |goal: &Goal| match goal {
        Goal::Atom(Sign::Positive, pattern) => store.known.extensions[pattern.predicate as usize].derived.len() as u64,
        Goal::Range(..) => u64::MAX,
        _ => 1,
    };
    rule.body.iter().map(size).fold(1, u64::saturating_mul)
}

/// The rule with one `Fold` in the place of a comparison and of all other goals that have its `slot`.
fn fold_at(
    rule: &Rule,
    comparison: usize,
    slot: u32,
    relation: Relation,
    bound: &[Node],
    store: &Store,
) -> Option<Rule> {
    let others = rule.body.iter().enumerate().filter(|&(at, _)| at != comparison).map(|(_, goal)| goal.clone());
    let (inner, mut body): (Vec<Goal>, Vec<Goal>) = others.partition(|goal| goal.slots().contains(&slot));
    let outside: Vec<u32> = body.iter().flat_map(Goal::slots).chain(rule.head.slots()).chain(slots_of(bound)).collect();
    let mut keys: Vec<u32> = inner.iter().flat_map(Goal::slots).filter(|key| outside.contains(key)).collect();
    keys.sort_unstable();
    keys.dedup();
    // If the keys decide the bound, no two instances share a chain.
    let is_shared = slots_of(bound).any(|other| !keys.contains(&other));
    // A rule with `!=` mostly says that choices exclude each other, and counting needs those pairs as they are.
    let ends_constraint = rule.head.is_constraint();
    let is_foldable = relation != Relation::Equal && (ends_constraint || relation != Relation::Unequal);
    if !is_foldable || outside.contains(&slot) || !is_shared || inner.iter().any(|goal| is_growing(goal, store)) {
        return None;
    }
    let mut is_key = vec![false; rule.slots as usize];
    keys.iter().for_each(|&key| is_key[key as usize] = true);
    if inner.is_empty() || !Plan::is_safe(&inner, is_key, store) {
        return None;
    }
    body.push(Goal::Fold(Box::new(Fold {
        goals: inner,
        keys,
        slot,
        relation,
        bound: bound.to_vec(),
        ends_constraint,
    })));
    let is_bound_by_body = |slot: &u32| body.iter().any(|goal| goal.slots().contains(slot));
    let is_safe =
        rule.head.slots().iter().all(is_bound_by_body) && Plan::is_safe(&body, vec![false; rule.slots as usize], store);
    is_safe.then(|| Rule { body, ..rule.clone() })
}

/// Runs the body of a folded rule for a while, without adding anything to the program.
fn pays(rule: &Rule, store: &mut Store) -> Result<bool, Stop> {
    let threshold = store.options.thresholds.fold;
    let plan = Plan { relevant: Some((rule.head.slots(), rule.written)), ..Plan::default() };
    let mut join = plan.compile(&rule.body, &mut vec![false; rule.slots as usize], store);
    let mut slots = vec![Symbol::UNBOUND; rule.slots as usize];
    let mut instances = 0;
    let mut plain = 0;
    join.fold().is_trial = true;
    // A chain has an atom once. Where the members are far more than the atoms, the chains overlap and save little.
    let atoms = rule.body_atoms().map(|(_, predicate)| store.known.extensions[predicate as usize].derived.len() as u64);
    let most_members = threshold.folded.max(2 * atoms.max().unwrap_or(0));
    // Long chains are paid for at their first instance, and so take the more instances to pay off.
    let has_paid = |plain: u64, folded: u64| {
        plain >= threshold.plain
            && u128::from(plain) * u128::from(threshold.folded) >= u128::from(folded) * u128::from(threshold.plain)
    };
    while !has_paid(plain, instances + join.fold().members) {
        if instances > threshold.folded || join.fold().members > most_members || !join.next(store, &mut slots)? {
            return Ok(false);
        }
        instances += 1;
        plain += join.fold().covered;
    }
    Ok(true)
}
