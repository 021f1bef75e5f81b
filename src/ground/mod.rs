//! From a syntax tree to a ground program.
//!
//! Statements are lowered to rules over numbered slots, ordered by the components of their predicates, compiled to
//! joins, and evaluated semi-naively.

mod aggregate;
mod atoms;
mod census;
mod decompose;
mod derive;
mod emit;
mod evaluate;
mod excerpts;
mod expr;
mod extension;
mod finish;
mod fold;
mod head;
mod history;
mod host;
mod index;
mod join;
mod lazy;
mod limits;
mod lints;
mod lower;
mod memo;
mod optional;
mod parts;
mod plain;
mod profiling;
mod rule;
mod schedule;
mod small_variables;
mod store;
mod sums;
#[cfg(test)]
mod tests;
mod theory;
mod why;

pub use atoms::{KnownAtoms, LentAtoms};
pub use fold::FoldThreshold;
pub use host::Host;
pub use lazy::Economy;
pub use lints::Underived;
pub use lower::evaluate_term;
pub use parts::PartCall;
pub use why::{AskedLiteral, Attempt, Obstacle};

use crate::monitor::{Monitor, Stop};
use crate::program::{Excerpt, Outlet, Program};
use crate::source::{Diagnostic, File, Sources, Span, Topic};
use crate::symbol::OwnedSymbol;
use crate::syntax::{self, Block, Dialect, Heading, Reader};
use lower::Directive;
use parts::{Declarations, Parts, Section};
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
    /// The same, with the optional facts as choices.
    Closest,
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
    pub thresholds: Thresholds,
}

/// From how many instances on a rule is not grounded as it is written.
#[derive(Clone, Copy, Debug)]
pub struct Thresholds {
    pub fold: FoldThreshold,
    /// For cutting a body, and for making a bound of a sum.
    pub reformed: u64,
    /// Below this, clauses propagate faster than joins, and counting can read them.
    pub lazy: u64,
}

impl Thresholds {
    pub const USUAL: Thresholds = Thresholds { fold: FoldThreshold::USUAL, reformed: 1 << 17, lazy: 1 << 21 };
}

/// The text of a program, and what has been grounded of it so far. It can be asked why an atom was not derived.
pub struct Grounding {
    reader: Reader,
    declared: Declarations,
    parts: Parts,
    small_names: small_variables::SmallNames,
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
            declared: Declarations { shows_costs: dialect.shows_costs, ..Declarations::default() },
            parts: Parts::default(),
            small_names: Default::default(),
            constants: lower::Constants::default(),
            store: Store::new(options, monitor.clone()),
            rules: Vec::new(),
            outlet: None,
        }
    }

    /// Says that more than one call of `ground` may come, so that the text has to be kept.
    pub fn expect_steps(&mut self) {
        self.store.history.in_steps = true;
        self.store.history.promised.extend(self.parts.all().flat_map(Section::heads));
    }

    /// Parses a file of `sources`, and those that it includes. Its errors are reported by `ground` or `check`.
    pub fn read(&mut self, file: &Arc<File>, heading: Heading, sources: &mut Sources) {
        let blocks = self.parse(file, heading, sources);
        self.file_blocks(blocks);
    }

    /// Like `read`, but a file with errors is reported at once, and nothing of it is kept.
    pub fn try_read(&mut self, file: &Arc<File>, heading: Heading, sources: &mut Sources) -> Result<(), Stop> {
        let definitions = self.declared.definitions.len();
        let blocks = self.parse(file, heading, sources);
        self.check().inspect_err(|_| self.declared.definitions.truncate(definitions))?;
        self.file_blocks(blocks);
        Ok(())
    }

    fn parse(&mut self, file: &Arc<File>, heading: Heading, sources: &mut Sources) -> Vec<Block> {
        let blocks = self.reader.read(file, heading, sources, &mut self.store.program.symbols);
        self.store.program.sources.catch_up(sources);
        self.declared.define(&blocks, &mut self.reader.diagnostics);
        blocks
    }

    fn file_blocks(&mut self, blocks: Vec<Block>) {
        let program = &mut self.store.program;
        self.small_names.read(&blocks, program.sources.size(), &program.symbols);
        let sections = self.declared.declare(blocks, &mut program.symbols, &mut self.reader.diagnostics);
        program.has_query = self.declared.has_query;
        for (theory, span) in self.declared.theories.drain(..) {
            self.reader.diagnostics.extend(lower::theory_errors(&theory, span, &self.store.theories));
            program.theory.definitions.push(theory.to_string());
            self.store.theories.push(theory.into());
        }
        for section in sections {
            if self.store.history.in_steps {
                self.store.history.promised.extend(section.heads());
            }
            self.parts.add(section);
        }
    }

    /// Takes `NAME=TERM` from a file of `sources`.
    pub fn define(&mut self, file: &File, sources: &Sources) {
        self.store.program.sources.catch_up(sources);
        match syntax::parse_definition(file, &mut self.store.program.symbols) {
            Ok(definition) => self.declared.definitions.push((definition, file.span(0, file.text.len()))),
            Err(error) => self.reader.diagnostics.push(error),
        }
    }

    /// Takes what `--optional` does from a file of `sources`.
    pub fn make_optional(&mut self, file: &File, sources: &Sources) {
        self.store.program.sources.catch_up(sources);
        match syntax::parse_optional(file, &mut self.store.program.symbols) {
            Ok(mark) => self.declared.optional.push(mark),
            Err(error) => self.reader.diagnostics.push(error),
        }
    }

    /// Nothing may have been grounded yet.
    pub fn set_mode(&mut self, mode: Mode) {
        debug_assert!(self.store.program.rules.is_empty());
        self.store.options.mode = mode;
    }

    /// It holds for what is grounded from now on.
    pub fn economy_mut(&mut self) -> &mut Economy {
        &mut self.store.economy
    }

    pub fn reject(&mut self, errors: &[Diagnostic]) {
        self.reader.diagnostics.extend_from_slice(errors);
    }

    pub fn declared(&self) -> &Declarations {
        &self.declared
    }

    /// Those that call a function have no value until a grounding gives its `host`.
    fn update_constants(&mut self, host: Option<Option<&dyn Host>>) {
        let definitions = &self.declared.definitions;
        if self.constants.definitions != definitions.len() || self.constants.is_waiting && host.is_some() {
            self.constants.update(definitions, host, &mut self.store, &mut self.reader.diagnostics);
            self.store.program.constants.clone_from(&self.constants.in_order);
        }
    }

    /// Fails with the errors that have not been reported yet.
    pub fn check(&mut self) -> Result<(), Stop> {
        self.update_constants(None);
        self.reader.diagnostics.retain(|one| one.topic != Topic::Mark || !self.reader.dialect.forgives_marks);
        let (mut errors, warnings): (Vec<_>, Vec<_>) = self.reader.diagnostics.drain(..).partition(|one| one.is_error);
        self.store.census.warnings.extend(warnings);
        errors.sort_by_key(|error| error.span);
        errors.dedup();
        if errors.is_empty() { Ok(()) } else { Err(Stop::BadInput(errors)) }
    }

    /// Adds the instances of some parts, over the atoms so far and their own.
    pub fn ground(&mut self, calls: &[PartCall], host: Option<Arc<dyn Host>>) -> Result<(), Stop> {
        let in_steps = self.store.history.in_steps;
        let taken = calls
            .iter()
            .flat_map(|call| self.parts.take(call, in_steps).into_iter().map(|one| (one, &*call.arguments)));
        let sections = taken.collect();
        self.instantiate(sections, host)
    }

    /// Adds ground statements, which are cited at `spans` of `sources`.
    pub fn ground_excerpt(&mut self, excerpt: &Excerpt, spans: &[Span], sources: &Sources) -> Result<(), Stop> {
        self.store.program.sources.catch_up(sources);
        let section = excerpts::section(excerpt, spans, &mut self.store.program.symbols)?;
        self.store.history.promised.extend(section.heads());
        self.instantiate(vec![(section, &[])], None)
    }

    /// Lowers the parts that are not being grounded, only for their errors. Any number stands for a parameter.
    fn check_other_parts(&mut self) {
        let sections = self.parts.take_unchecked();
        if sections.is_empty() {
            return;
        }
        let mut scratch = Store::new(self.store.options, self.store.monitor.clone());
        scratch.theories.clone_from(&self.store.theories);
        scratch.program.theory.policy = self.store.program.theory.policy;
        std::mem::swap(&mut scratch.program.symbols, &mut self.store.program.symbols);
        for section in sections {
            let arguments = vec![OwnedSymbol::number(1); section.heading.parameters.len()];
            lower::lower(
                section,
                &arguments,
                &self.constants,
                &mut scratch,
                &mut Vec::new(),
                &mut self.reader.diagnostics,
            );
        }
        self.store.program.symbols = scratch.program.symbols;
    }

    /// Each section comes with the values of its parameters.
    fn instantiate(
        &mut self,
        sections: Vec<(Section, &[OwnedSymbol])>,
        host: Option<Arc<dyn Host>>,
    ) -> Result<(), Stop> {
        self.update_constants(Some(host.as_deref()));
        self.store.begin_grounding();
        let mut rules = Vec::new();
        let mut all_plain = Vec::new();
        for (section, arguments) in sections {
            let errors = &mut self.reader.diagnostics;
            all_plain.extend(lower::lower(section, arguments, &self.constants, &mut self.store, &mut rules, errors));
        }
        for mark in std::mem::take(&mut self.declared.optional) {
            self.reader.diagnostics.extend(self.store.add_optional(mark, &self.constants).err());
        }
        self.check_other_parts();
        self.check()?;
        let store = &mut self.store;
        let mut plain = plain::PlainProgram::default();
        for rules in all_plain {
            plain.add(rules, store);
        }
        let schedule = schedule::Schedule::new(&mut rules, &plain, store);
        lints::warn_of_underived(&self.declared, &self.parts, &schedule, store);
        store.host = host;
        // Externals, theory atoms and heuristics are read off the rules afterwards.
        let has_externals = rules.iter().any(|rule| matches!(rule.head, rule::Head::External(..)));
        if !has_externals
            && !store.collected.has_theory_atoms
            && !store.collected.directives.contains_key(&Directive::Heuristic)
        {
            store.outlet = self.outlet.take();
        }
        let evaluated = evaluate::evaluate(&mut rules, &mut plain, &schedule, &self.declared, store)
            .and_then(|()| finish::collect_directives(store));
        store.host = None;
        self.outlet = self.outlet.take().or(store.outlet.take());
        evaluated?;
        if !store.history.in_steps {
            self.small_names.warn(store);
            store.census.warnings.extend(store.optional.warnings());
        }
        if store.options.mode == Mode::Explain {
            self.rules.append(&mut rules);
        }
        Ok(())
    }

    /// The part of `end_step` after which more may come in the same step.
    pub fn complete_atoms(&mut self) {
        finish::complete_atoms(&self.declared, &mut self.store);
    }

    /// Ends a step, so that the program can be solved.
    pub fn end_step(&mut self) -> Result<(), Stop> {
        self.store.outlet = self.outlet.take();
        let ended = finish::end_step(&self.declared, &mut self.store);
        self.outlet = self.store.outlet.take();
        ended
    }

    /// For a program that will not grow.
    pub fn settle(&mut self) {
        self.store.program.settle();
        self.store.count_new_atoms();
    }

    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.store.census.warnings)
    }

    pub fn program(&self) -> &Program {
        &self.store.program
    }

    pub fn program_mut(&mut self) -> &mut Program {
        &mut self.store.program
    }
}
