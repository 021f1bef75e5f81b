//! Which constraints are left to the search, and the grounding of those of their instances that a proof has used.

mod freeze;
#[cfg(test)]
mod tests;

use super::Mode;
use super::fold::{is_simple, most_instances};
use super::head::Instantiator;
use super::join::Plan;
use super::rule::{Goal, Rule};
use super::store::Store;
use crate::monitor::Stop;
use crate::program::lazy::{Instances, RuleKey, Wanted};
use std::sync::Arc;

/// A constraint is lazy only if it has so many instances for each of its atoms, and at most so many goals.
const LEAST_GAIN: f64 = 32.0;
const MOST_GOALS: usize = 32;
/// An engine has room for few propagators, and each step may bring one.
const MOST_CONSTRAINTS: usize = 200;
/// The grounder's own estimate may be too low by this factor, and the sample takes so many paths.
const ESTIMATE_MARGIN: f64 = 4.0;
const SAMPLE_PATHS: u32 = 24;

/// What the grounder may leave out of a program, because those who get it can do without.
#[derive(Clone, Debug, Default)]
pub struct Economy {
    /// The instances of large constraints.
    pub defers: bool,
    /// The values of a large sum that is only compared, and with those a hidden predicate that has them.
    pub bounds_sums: bool,
    pub drops_hidden: bool,
    /// Whether a constraint is lazy even where it could be folded.
    pub prefers_lazy: bool,
    /// Instances that are grounded in any case. Under `Mode::Explain`, their constraints have no others.
    pub wanted: Arc<Wanted>,
}

impl Economy {
    /// Only what keeps every atom.
    pub fn lazy() -> Self {
        Economy { defers: true, ..Economy::default() }
    }

    /// For those who only ask whether there is an answer set.
    pub fn utmost() -> Self {
        Economy { bounds_sums: true, drops_hidden: true, ..Economy::lazy() }
    }
}

/// Returns whether the rule has been dealt with. `folded` is the form in which it would be grounded otherwise.
pub fn defer(rule: &Rule, folded: Option<&Rule>, store: &mut Store) -> Result<bool, Stop> {
    if !store.economy.defers || !rule.head.is_constraint() || !is_simple(rule) || rule.body.len() > MOST_GOALS {
        return Ok(false);
    }
    let span = store.program.span(rule.statement);
    let count = store.history.constraints.entry(span).or_default();
    let key: RuleKey = (span, *count);
    *count += 1;
    let wanted = Arc::clone(&store.economy.wanted);
    let wanted = wanted.get(&key);
    let is_deferred = match store.options.mode {
        Mode::Explain => wanted.is_some(),
        Mode::AllSplit | Mode::AllBeliefs => false,
        Mode::Stable | Mode::Folded | Mode::OneModel | Mode::Closest => make_lazy(rule, key, folded, wanted, store)?,
    };
    if let Some(Instances { slots, values }) = wanted.filter(|_| is_deferred) {
        let mut instantiator = Instantiator::given(rule, None, slots, store);
        for values in values {
            let values: Vec<_> = values.iter().map(|value| store.program.symbols.import(value)).collect();
            instantiator.run_with(slots, &values, store)?;
        }
    }
    Ok(is_deferred)
}

fn make_lazy(
    rule: &Rule,
    key: RuleKey,
    folded: Option<&Rule>,
    wanted: Option<&Instances>,
    store: &mut Store,
) -> Result<bool, Stop> {
    if most_instances(rule, store) < store.options.thresholds.lazy {
        return Ok(false);
    }
    let large = store.options.thresholds.lazy as f64;
    let is_large =
        |goals: &[Goal], least: f64| Plan::estimate(goals, rule.slots, store).is_some_and(|size| size >= least);
    // Folding keeps the pairs in a form that clause learning and counting can use.
    let is_folded_well = folded.is_some_and(|folded| !store.economy.prefers_lazy && !is_large(&folded.body, large));
    let must_be_grounded = store.options.mode == Mode::Closest && store.program.is_soft_by_mark(rule.statement);
    if is_folded_well
        || must_be_grounded
        || store.program.lazy.len() >= MOST_CONSTRAINTS
        || !is_large(&rule.body, large / ESTIMATE_MARGIN)
    {
        return Ok(false);
    }
    let Some(constraint) = freeze::freeze(rule, key, wanted, store)? else { return Ok(false) };
    let atoms: usize = constraint.body.tables.iter().map(|table| table.atoms.len()).sum();
    let instances = constraint.estimate(SAMPLE_PATHS);
    if large > 0.0 && instances < large.max(LEAST_GAIN * atoms as f64) {
        return Ok(false);
    }
    store.census.note_firing(rule.statement);
    store.note_treatment(crate::profile::Treatment::Lazy(instances as u64));
    store.program.lazy.push(Arc::new(constraint));
    Ok(true)
}
