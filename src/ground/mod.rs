//! From a syntax tree to a ground program.
//!
//! Statements are lowered to rules over numbered slots, ordered by the components of their predicates, compiled to
//! joins, and evaluated semi-naively.

mod aggregate;
mod evaluate;
mod expr;
mod finish;
mod head;
mod index;
mod join;
mod limits;
mod lints;
mod lower;
mod plain;
mod rule;
mod schedule;
mod store;
mod why;

use crate::monitor::{Monitor, Stop};
use crate::program::Program;
use crate::source::Diagnostic;
use crate::syntax::Tree;
use store::Store;

/// How much of the program as written the ground program has to keep.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Only the answer sets.
    Stable,
    /// Also each instance of a constraint, with the values of its variables. Enough for one model with a gap.
    OneModel,
    /// Also every dependency outside the stratified bottom of the program, which all split models need.
    AllSplit,
    /// Also every atom under `not`, as derivable: it can be believed.
    AllBeliefs,
    /// Every literal of every instance, facts too, with the values of all variables.
    Explain,
}

/// A recursion that invents values is taken to be endless once it has this many atoms...
pub const DEFAULT_GROWTH_LIMIT: u64 = 5_000_000;
/// ...and has run this many rounds.
pub const GROWTH_ROUNDS: u64 = 1_000;
pub const DEEPEST_TERM: u32 = 100_000;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub mode: Mode,
    /// None lifts the bounds on growth and on depth.
    pub growth_limit: Option<u64>,
}

/// A finished grounding, which can still be asked why an atom was not derived.
pub struct Grounding<'a> {
    store: Store<'a>,
    rules: Vec<rule::Rule>,
}

impl<'a> Grounding<'a> {
    /// `program` brings the sources and symbols of `tree`. `errors` are those of the parser, to be reported with ours.
    pub fn new(
        mut tree: Tree,
        program: Program,
        mut errors: Vec<Diagnostic>,
        options: Options,
        monitor: &'a Monitor,
    ) -> Result<Self, Stop> {
        let mut store = Store::new(program, options, monitor);
        let mut rules = lower::lower(&mut tree, &mut store, &mut errors);
        if !errors.is_empty() {
            errors.sort_by_key(|error| error.span);
            errors.dedup();
            return Err(Stop::BadInput(errors));
        }
        let mut plain = plain::PlainProgram::new(std::mem::take(&mut tree.plain), &mut store);
        lints::warn_of_underived(&tree, &mut store);
        let schedule = schedule::Schedule::new(&mut rules, &plain, &mut store);
        evaluate::evaluate(&rules, &mut plain, &schedule, &mut store)?;
        finish::finish(&tree, &mut store)?;
        Ok(Grounding { store, rules })
    }

    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.store.warnings)
    }

    pub fn program(&self) -> &Program {
        &self.store.program
    }

    pub fn into_program(self) -> Program {
        self.store.program
    }
}
