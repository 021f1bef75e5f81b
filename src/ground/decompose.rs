//! Cutting a long body. In `far(A,D) :- link(A,B), link(B,C), link(C,D).` nothing else needs `B`, so the first two atoms
//! become one auxiliary atom over `A` and `C`. Variables are eliminated one by one, while that lowers the estimate.
//!
//! The auxiliary atoms are mere definitions, so origins and gaps stay those of the rule as it is written.

use super::Mode;
use super::fold::{is_growing, is_simple};
use super::head::Instantiator;
use super::join::Plan;
use super::rule::{Goal, Head, Pattern, Rule};
use super::store::Store;
use crate::monitor::Stop;
use crate::syntax::Node;
use sseq_solver::Sign;

/// A cut must promise to save this factor, since estimates are rough and auxiliary atoms cost the search something.
const LEAST_GAIN: f64 = 4.0;

struct Cut {
    inner: Vec<Goal>,
    outer: Vec<Goal>,
    /// The slots of `inner` that the rest of the rule needs.
    keys: Vec<u32>,
    /// The instances of both rules.
    estimate: f64,
}

/// The cut that takes out all goals with `slot`, and those that have no other slots than they do.
fn cut_at(slot: u32, rule: &Rule, whole: f64, store: &Store) -> Option<Cut> {
    let around: Vec<u32> = rule.body.iter().map(Goal::slots).filter(|slots| slots.contains(&slot)).flatten().collect();
    let is_inner = |goal: &Goal| goal.slots().iter().all(|slot| around.contains(slot)) && !goal.slots().is_empty();
    let (inner, outer): (Vec<Goal>, Vec<Goal>) = rule.body.iter().cloned().partition(is_inner);
    let needed: Vec<u32> = outer.iter().flat_map(Goal::slots).chain(rule.head.slots()).collect();
    // Without the outer goals, an operation could meet values that they keep from it.
    let computes = |goal: &Goal| match goal {
        Goal::Compare(left, _, right) => {
            left.iter().chain(right).any(|node| matches!(node, Node::Unary(_) | Node::Binary(_)))
        }
        Goal::Atom(_, pattern) => {
            pattern.args.iter().flatten().any(|node| matches!(node, Node::Unary(_) | Node::Binary(_)))
        }
        _ => true,
    };
    if inner.is_empty()
        || outer.is_empty()
        || needed.contains(&slot)
        || inner.iter().any(|goal| is_growing(goal, store) || computes(goal))
    {
        return None;
    }
    debug_assert!(outer.iter().all(|goal| !goal.slots().contains(&slot)), "the cut takes all uses of its slot");
    let mut keys: Vec<u32> = around.into_iter().filter(|slot| needed.contains(slot)).collect();
    keys.sort_unstable();
    keys.dedup();
    let instances = Plan::estimate(&inner, rule.slots, store)?.max(1.0);
    let atoms = instances.min(Plan::most_values(&keys, &inner, store));
    Some(Cut { inner, outer, keys, estimate: instances + whole * atoms / instances })
}

/// Grounds the auxiliary rules, and returns what is left of a rule, if cutting it pays.
pub fn decomposed(rule: &Rule, store: &mut Store) -> Result<Option<Rule>, Stop> {
    let is_allowed = matches!(store.options.mode, Mode::Stable | Mode::Folded) && !store.current.probing;
    if !is_allowed || rule.head.is_constraint() || rule.body.len() < 2 || !is_simple(rule) {
        return Ok(None);
    }
    // Over facts alone, the join itself skips the instances that give nothing new.
    let is_open = |goal: &Goal| {
        goal.atom().is_some_and(|(_, predicate)| !store.known.extensions[predicate as usize].is_all_facts())
    };
    let large = store.options.thresholds.reformed as f64;
    if !rule.body.iter().any(is_open) || super::fold::most_instances(rule, store) < store.options.thresholds.reformed {
        return Ok(None);
    }
    let mut rest: Option<Rule> = None;
    loop {
        let current = rest.as_ref().unwrap_or(rule);
        let Some(whole) = Plan::estimate(&current.body, current.slots, store).filter(|&whole| whole >= large) else {
            break;
        };
        let cuts = (0..current.slots).filter_map(|slot| cut_at(slot, current, whole, store));
        let best = cuts.min_by(|a, b| a.estimate.total_cmp(&b.estimate));
        let Some(Cut { inner, mut outer, keys, .. }) =
            best.filter(|cut| large == 0.0 || LEAST_GAIN * cut.estimate <= whole)
        else {
            break;
        };
        let predicate = store.auxiliary_predicate(keys.len());
        let pattern = Pattern { predicate, args: keys.into_iter().map(|slot| vec![Node::Slot(slot)]).collect() };
        let definition = Rule { head: Head::atom(pattern.clone()), body: inner, ..rule.clone() };
        store.begin_predicate(predicate);
        Instantiator::new(&definition, None, store).run(store)?;
        store.complete_predicate(predicate);
        outer.push(Goal::Atom(Sign::Positive, pattern));
        rest = Some(Rule { body: outer, ..rule.clone() });
    }
    Ok(rest)
}
