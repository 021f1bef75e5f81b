//! What the steps of a grounding work on, by subject. `derive` has the operations on atoms, `emit` those that add to
//! the program, and `limits` those on values.

use super::census::Census;
use super::extension::Known;
use super::history::History;
use super::lower::Directive;
use super::optional::OptionalFacts;
use super::theory::TheoryAtoms;
use super::{Economy, Host, Mode, Options};
use crate::monitor::Monitor;
use crate::program::{External, Origin, Outlet, PredicateId, Program, StatementId};
use crate::symbol::Symbol;
use crate::syntax::TheoryDefinition;
use rustc_hash::FxHashMap;
use sseq_solver::{Atom, Literal};
use std::sync::Arc;

pub struct Store {
    pub options: Options,
    pub economy: Economy,
    pub monitor: Monitor,
    pub host: Option<Arc<dyn Host>>,
    pub program: Program,
    pub outlet: Option<Box<dyn Outlet>>,
    pub known: Known,
    pub collected: Collected,
    pub optional: OptionalFacts,
    pub theories: Vec<Arc<TheoryDefinition>>,
    pub theory_atoms: TheoryAtoms,
    pub history: History,
    pub census: Census,
    pub current: Current,
    pub scratch: Scratch,
}

/// The instances of directives in the current grounding, which become statements when it ends.
#[derive(Default)]
pub struct Collected {
    /// The auxiliary predicate of each kind.
    pub directives: FxHashMap<Directive, PredicateId>,
    pub externals: Vec<(Atom, External, Origin)>,
    pub has_theory_atoms: bool,
}

#[derive(Default)]
pub struct Scratch {
    pub stack: Vec<Symbol>,
    pub args: Vec<Symbol>,
    pub unknown: Option<Literal>,
    /// The negation of the theory atom in the head of the current instance.
    pub theory_head: Option<Literal>,
}

/// The rule that is being evaluated.
#[derive(Clone, Copy, Debug, Default)]
pub struct Current {
    pub statement: StatementId,
    pub group: u32,
    pub verbatim: bool,
    pub is_folded: bool,
    /// Whether atoms under `not` become derivable.
    pub believes: bool,
    /// Whether only the heads are wanted, because some aggregate may still grow.
    pub probing: bool,
    /// Whether the rule is run only to see where it fails, so that it must add nothing to the program.
    pub diagnosing: bool,
}

impl Store {
    pub fn new(options: Options, monitor: Monitor) -> Self {
        Store {
            options,
            economy: Economy::default(),
            monitor,
            host: None,
            program: Program::default(),
            outlet: None,
            known: Known::default(),
            collected: Collected::default(),
            optional: OptionalFacts::default(),
            theories: Vec::new(),
            theory_atoms: TheoryAtoms::default(),
            history: History::default(),
            census: Census::default(),
            current: Current::default(),
            scratch: Scratch::default(),
        }
    }

    pub fn keeps_facts(&self) -> bool {
        self.options.mode == Mode::Explain
    }
}
