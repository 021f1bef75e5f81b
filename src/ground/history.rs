//! What the groundings so far leave for the next.

use super::lower::Directive;
use crate::symbol::Symbol;
use crate::syntax::Signature;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Debug, Default)]
pub struct History {
    pub first_rule: usize,
    /// So many atoms have been retired if they are underived, so many predicates scheduled, and so many groups and
    /// ranks made.
    pub retired: usize,
    pub predicates: usize,
    pub groups: u32,
    pub ranks: u32,
    /// The places of weak tuples in their levels, and of shown terms. A later step may give one a further condition.
    pub places: FxHashMap<(Directive, Vec<Symbol>), usize>,
    /// The numbers of the nodes of `#edge` that are no integers.
    pub nodes: FxHashMap<Symbol, i64>,
    /// The predicates in the heads of parts that may yet be grounded.
    pub promised: FxHashSet<Signature>,
    /// How many rules of each constraint have been considered for laziness.
    pub constraints: FxHashMap<crate::source::Span, u32>,
    pub in_steps: bool,
    /// Whether the last step has ended without any `#show`.
    pub has_shown_all: bool,
}
