//! From a syntax tree to a ground program.
//!
//! Statements are lowered to rules over numbered slots, ordered by the components of their predicates, compiled to
//! joins, and evaluated semi-naively.

mod aggregate;
mod atoms;
mod census;
mod evaluate;
mod expr;
mod finish;
mod fold;
mod head;
mod history;
mod host;
mod index;
mod join;
mod limits;
mod lints;
mod lower;
mod memo;
mod plain;
mod rule;
mod schedule;
mod store;
#[cfg(test)]
mod tests;
mod why;

pub use fold::FoldThreshold;
pub use host::Host;
pub use lower::evaluate_term;
pub use why::{AskedLiteral, Attempt};

use crate::monitor::{Monitor, Stop};
use crate::program::{Outlet, Program};
use crate::source::{Diagnostic, File, Sources};
use crate::symbol::OwnedSymbol;
use crate::syntax::{self, Block, Dialect, Directive, Heading, Reader, Tree};
use rustc_hash::FxHashMap;
use std::sync::Arc;
use store::Store;

/// How much of the program as written the ground program has to keep.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Only the answer sets.
    Stable,
    /// Also each instance of a constraint, with the values of its variables, unless the constraint is folded. Enough
    /// for one model with a gap, unless that has to violate a folded constraint or has to believe.
    Folded,
    /// The same, with nothing folded. Enough for one model with a gap.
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
    pub fold_threshold: FoldThreshold,
}

/// A part of a program, with values for its parameters.
#[derive(Clone, Debug)]
pub struct PartCall {
    pub name: String,
    pub arguments: Vec<OwnedSymbol>,
}

impl PartCall {
    pub fn new(name: &str, arguments: impl IntoIterator<Item = OwnedSymbol>) -> Self {
        PartCall { name: name.to_owned(), arguments: arguments.into_iter().collect() }
    }
}

/// The text of a program, and what has been grounded of it so far. It can be asked why an atom was not derived.
pub struct Grounding {
    reader: Reader,
    /// By name and number of parameters.
    parts: FxHashMap<(String, usize), Vec<Block>>,
    constants: lower::Constants,
    store: Store,
    /// The rules of all steps, if the mode is `Mode::Explain`.
    rules: Vec<rule::Rule>,
    /// If set, the program lacks the rules that this has taken, and so must not be solved.
    pub outlet: Option<Box<dyn Outlet>>,
}

impl Grounding {
    pub fn new(options: Options, dialect: Dialect, monitor: &Monitor) -> Self {
        Grounding {
            reader: Reader::new(dialect),
            parts: FxHashMap::default(),
            constants: lower::Constants::default(),
            store: Store::new(options, monitor.clone()),
            rules: Vec::new(),
            outlet: None,
        }
    }

    /// Says that more than one call of `ground` may come, so that the text has to be kept.
    pub fn expect_steps(&mut self) {
        self.store.in_steps = true;
        self.store.promised.extend(self.parts.values().flatten().flat_map(Block::heads));
    }

    /// Parses a file of `sources`, and those that it includes. Its errors are reported by `ground` or `check`.
    pub fn read(&mut self, file: &Arc<File>, heading: Heading, sources: &mut Sources) {
        self.reader.read(file, heading, sources, &mut self.store.program.symbols);
        self.store.program.sources.catch_up(sources);
        self.file_blocks();
    }

    /// Like `read`, but a file with errors is reported at once, and nothing of it is kept.
    pub fn try_read(&mut self, file: &Arc<File>, heading: Heading, sources: &mut Sources) -> Result<(), Stop> {
        let before = self.reader.checkpoint();
        self.reader.read(file, heading, sources, &mut self.store.program.symbols);
        self.store.program.sources.catch_up(sources);
        self.check().inspect_err(|_| self.reader.roll_back(before))?;
        self.file_blocks();
        Ok(())
    }

    fn file_blocks(&mut self) {
        self.reader.tree.blocks.extend(lower::query_block(&mut self.reader.tree.query, &mut self.store.program));
        if self.store.program.has_query {
            self.reader.tree.shown = Some(Vec::new());
        }
        for block in std::mem::take(&mut self.reader.tree.blocks) {
            if self.store.in_steps {
                self.store.promised.extend(block.heads());
            }
            self.parts.entry((block.heading.name.clone(), block.heading.parameters.len())).or_default().push(block);
        }
    }

    /// Takes `NAME=TERM` from a file of `sources`.
    pub fn define(&mut self, file: &File, sources: &Sources) {
        self.store.program.sources.catch_up(sources);
        match syntax::parse_definition(file, &mut self.store.program.symbols) {
            Ok(definition) => self.reader.tree.definitions.push(definition),
            Err(error) => self.reader.diagnostics.push(error),
        }
    }

    pub fn reject(&mut self, errors: &[Diagnostic]) {
        self.reader.diagnostics.extend_from_slice(errors);
    }

    pub fn tree(&self) -> &Tree {
        &self.reader.tree
    }

    fn update_constants(&mut self) {
        let (definitions, program) = (&self.reader.tree.definitions, &mut self.store.program);
        if self.constants.definitions != definitions.len() {
            self.constants = lower::Constants::new(definitions, &mut program.symbols, &mut self.reader.diagnostics);
            program.constants.clone_from(&self.constants.in_order);
        }
    }

    /// Fails with the errors that have not been reported yet.
    pub fn check(&mut self) -> Result<(), Stop> {
        self.update_constants();
        let (mut errors, warnings): (Vec<_>, Vec<_>) = self.reader.diagnostics.drain(..).partition(|one| one.is_error);
        self.store.warnings.extend(warnings);
        errors.sort_by_key(|error| error.span);
        errors.dedup();
        if errors.is_empty() { Ok(()) } else { Err(Stop::BadInput(errors)) }
    }

    /// Adds the instances of some parts, over the atoms so far and their own.
    pub fn ground(&mut self, calls: &[PartCall], host: Option<Arc<dyn Host>>) -> Result<(), Stop> {
        self.update_constants();
        self.store.begin_grounding();
        let (mut rules, mut all_plain) = (Vec::new(), Vec::new());
        for call in calls {
            for kept in self.parts.get_mut(&(call.name.clone(), call.arguments.len())).into_iter().flatten() {
                let block = take_or_copy(kept, self.store.in_steps);
                let errors = &mut self.reader.diagnostics;
                all_plain.push(lower::lower(
                    block,
                    &call.arguments,
                    &self.constants,
                    &mut self.store,
                    &mut rules,
                    errors,
                ));
            }
        }
        self.check()?;
        let (tree, store) = (&self.reader.tree, &mut self.store);
        let mut plain = plain::PlainProgram::default();
        for rules in all_plain {
            plain.add(rules, store);
        }
        let schedule = schedule::Schedule::new(&mut rules, &plain, store);
        lints::warn_of_underived(tree, &schedule, store);
        store.host = host;
        // Externals and heuristics are read off the rules afterwards.
        let has_externals = rules.iter().any(|rule| matches!(rule.head, rule::Head::External(..)));
        if !has_externals && !store.directives.contains_key(&Directive::Heuristic) {
            store.outlet = self.outlet.take();
        }
        let evaluated = evaluate::evaluate(&rules, &mut plain, &schedule, store);
        store.host = None;
        self.outlet = self.outlet.take().or(store.outlet.take());
        evaluated?;
        finish::collect_directives(store)?;
        if !store.in_steps {
            lints::warn_of_small_variables(store);
        }
        if store.options.mode == Mode::Explain {
            self.rules.append(&mut rules);
        }
        Ok(())
    }

    /// Ends a step, so that the program can be solved.
    pub fn end_step(&mut self) {
        finish::end_step(&self.reader.tree, &mut self.store);
    }

    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.store.warnings)
    }

    pub fn program(&self) -> &Program {
        &self.store.program
    }

    pub fn program_mut(&mut self) -> &mut Program {
        &mut self.store.program
    }
}

/// Facts need no second grounding, so they are not kept for one.
fn take_or_copy(block: &mut Block, is_kept: bool) -> Block {
    let statements = if is_kept { block.statements.clone() } else { std::mem::take(&mut block.statements) };
    let keeps_plain = is_kept && !block.plain.are_all_facts();
    let plain = if keeps_plain { block.plain.clone() } else { std::mem::take(&mut block.plain) };
    Block { heading: block.heading.clone(), statements, plain }
}
