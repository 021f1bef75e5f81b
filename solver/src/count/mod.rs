//! Proofs by counting: that more is asked than there is room for. Clause learning needs exponential time for those.
//!
//! Clauses, sums and recovered `cliques` are written as linear `rows`. The `relaxation` looks in floating
//! point for multipliers under which they add up to a contradiction, and `check` accepts those in exact integers or not
//! at all. The rows follow from the completion, so a count also holds with positive loops and disjunction.
//!
//! This module knows no search. `cdcl::counting` collects the rows and decides when to count.

mod check;
mod cliques;
mod exclusions;
mod relaxation;
mod rows;

pub(crate) use cliques::Cover;
pub(crate) use exclusions::{AtMostOnes, Exclusions};
pub(crate) use relaxation::{Descent, Relaxation};
pub(crate) use rows::{Rows, Source};

use crate::lit::Lit;
use rustc_hash::FxHashMap;

/// Inequalities that cannot all hold: their sum, each taken `multiplier` times, demands more than its terms can give.
#[derive(Clone, Debug, Default)]
pub struct Count {
    pub rows: Vec<CountedRow>,
    /// After `count_under`: for each premise of a row, the assumptions from which it follows.
    pub causes: FxHashMap<Lit, Vec<Lit>>,
}

/// The weights of the true `terms` reach `bound`, as long as all `premises` are true.
#[derive(Clone, Debug)]
pub struct CountedRow {
    pub terms: Vec<(Lit, i64)>,
    pub bound: i64,
    pub multiplier: i128,
    pub premises: Vec<Lit>,
}
