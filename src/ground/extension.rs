//! What the grounder knows of an atom, and of all atoms of a predicate.

use super::index::Index;
use crate::program::{PredicateId, StatementId};
use crate::source::Span;
use crate::syntax::Signature;
use hashbrown::HashTable;
use rustc_hash::FxHashMap;
use sseq_solver::{Atom, Literal};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Truth {
    False,
    Open,
    True,
}

impl Truth {
    pub fn when(self, wanted: bool) -> Truth {
        match self {
            Truth::False if !wanted => Truth::True,
            Truth::True if !wanted => Truth::False,
            same => same,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// Mentioned, but in no head so far.
    Underived,
    Possible,
    Fact,
}

impl State {
    /// Once a grounding has ended. `states` is by atom.
    pub fn is_false(literal: Literal, states: &[State]) -> bool {
        states.get(literal.atom().index()) == Some(if literal.wants() { &State::Underived } else { &State::Fact })
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub atom: Atom,
    /// Its place in `Extension::derived`, or `NONE`.
    pub position: u32,
}

/// The atoms of one predicate.
#[derive(Debug, Default)]
pub struct Extension {
    /// The rows by their arguments. Without arguments there is one current row at most, which is `only`.
    pub table: HashTable<u32>,
    pub only: Option<u32>,
    pub rows: Vec<Row>,
    /// The rows that some rule derives, in the order of derivation.
    pub derived: Vec<u32>,
    /// Where they are needed, the statements that derived them, each with the first position of its run.
    pub derivers: Vec<(u32, StatementId)>,
    /// Positions before `old` were known before this round, and joins see none from `new` on.
    pub old: u32,
    pub new: u32,
    pub facts: u32,
    pub indexes: Vec<Index>,
    /// The group of predicates that are derived together.
    pub group: u32,
    pub is_complete: bool,
    /// Whether knowing that an atom is a fact, or underivable, may be used to simplify.
    pub is_exact: bool,
    /// Where it first stands in a head, and in a body.
    pub in_head: Option<Span>,
    pub in_body: Option<Span>,
    pub is_warned_of: bool,
    /// The positions up to which its atoms have met their complements, and `#show`.
    pub complemented: u32,
    pub shown: u32,
}

impl Extension {
    pub fn is_all_facts(&self) -> bool {
        self.is_complete && self.facts as usize == self.derived.len()
    }
}

/// The atoms so far. Their names are those of the program.
#[derive(Debug)]
pub struct Known {
    /// By predicate.
    pub extensions: Vec<Extension>,
    pub predicates: FxHashMap<Signature, PredicateId>,
    pub user_predicates: Vec<PredicateId>,
    /// By atom.
    pub states: Vec<State>,
    /// The predicates that have atoms from `new` on.
    pub grown: Vec<PredicateId>,
}

impl Default for Known {
    /// The first predicate is that of the auxiliary atoms without arguments.
    fn default() -> Self {
        let extensions = vec![Extension::default()];
        Known { extensions, predicates: FxHashMap::default(), user_predicates: vec![], states: vec![], grown: vec![] }
    }
}
