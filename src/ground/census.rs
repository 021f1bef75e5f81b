//! How much each statement has produced so far, and which have been warned of.

use crate::program::StatementId;
use crate::source::{Diagnostic, Span};
use rustc_hash::FxHashSet;

#[derive(Debug, Default)]
pub struct Census {
    pub warnings: Vec<Diagnostic>,
    /// How many tuples have been weighed against a guard so far.
    pub weighed: u64,
    pub warned: FxHashSet<Span>,
    /// The instances of each statement so far.
    pub(super) instances: Vec<u64>,
    pub(super) most_instances: u64,
    /// By statement, whether its body has had an instance.
    has_fired: Vec<bool>,
    pub(super) alarmed: FxHashSet<Span>,
}

impl Census {
    #[inline]
    pub fn note_firing(&mut self, statement: StatementId) {
        if statement.index() >= self.has_fired.len() {
            self.has_fired.resize(statement.index() + 1, false);
        }
        self.has_fired[statement.index()] = true;
    }

    pub fn has_fired(&self, statement: StatementId) -> bool {
        self.has_fired.get(statement.index()) == Some(&true)
    }

    /// A measure of the work of all joins.
    pub fn work(&self) -> u64 {
        self.instances.iter().sum()
    }
}
