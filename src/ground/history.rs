//! What the groundings so far leave for the next.

use crate::program::StatementId;
use crate::symbol::Symbol;
use crate::syntax::Directive;
use rustc_hash::FxHashMap;
use sseq_solver::Atom;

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
    /// All edges so far, and how many of them the earlier steps had.
    pub edges: Vec<(Symbol, Symbol, Atom, StatementId)>,
    pub earlier_edges: usize,
}
