//! A program that grows in steps, as clingo's interface has it: set up by flags, and over numbers that count the atoms
//! from 1 and are negative under `not`.

#[cfg(not(target_family = "wasm"))]
mod application;
mod atoms;
mod backend;
mod observed;
mod sizes;
mod theory;

#[cfg(not(target_family = "wasm"))]
pub use application::{Application, MODEL_FENCE};
pub use atoms::Signature;
pub use backend::NumberedBackend;
pub use observed::Observation;
pub use theory::TheoryPiece;

use super::{
    Closest, Conclusion, Failure, Forgotten, Host, Interrupt, LentSearch, Optimization, Place, Problem, Settings,
};
use crate::clingo::{Job, Options};
use crate::formats::Namer;
use crate::ground::PartCall;
use crate::monitor::{Monitor, Stop};
use crate::search::Enumeration;
use crate::session::{ASSUMPTIONS, Session};
use crate::source::{Citation, Topic};
use crate::syntax::Heading;
use crate::{Semantics, Symbol};
use sseq_solver::{Guest, Lit, Visit};
use std::path::Path;
use std::sync::Arc;

/// Those of clingo's flags that a program in steps can have.
pub struct Flags(Options);

impl Flags {
    /// An error is its message.
    pub fn parse(arguments: &[String]) -> Result<Self, String> {
        let options = Options::parse(arguments)?;
        if let Some(word) = options.files.first() {
            return Err(format!("unknown option: '{word}'; `Control.load` reads a file"));
        } else if options.job != Job::Solve || options.time_limit.is_some() {
            return Err("a Control takes no options for output or time; see `SolveHandle.wait`".to_owned());
        }
        Ok(Flags(options))
    }

    /// In bytes.
    pub fn memory_limit(&self) -> Option<u64> {
        self.0.memory_limit
    }
}

pub struct Steps {
    session: Session,
    options: Options,
    observed: observed::Observed,
    theory: theory::TheoryExchange,
    counts: sizes::RuleCounts,
}

/// A copy of one model, so that it stays valid however long it is kept.
pub struct Assignment {
    /// By atom, from the one with the number 1.
    pub truths: Vec<bool>,
    /// The atoms of which it is still open whether they are consequences, in order.
    pub doubts: Vec<i64>,
    pub number: u64,
    pub costs: Vec<i64>,
    pub priorities: Vec<i64>,
    /// The variables of `&diff`.
    pub values: Vec<(Symbol, i64)>,
    pub is_optimal: bool,
    pub is_brave: bool,
    pub is_cautious: bool,
}

pub enum Assumption {
    Literal(i64),
    Atom(Symbol, bool),
}

impl Steps {
    pub fn open(Flags(options): Flags, host: Arc<dyn Host>, interrupt: Interrupt) -> Result<Self, Failure> {
        let mut input = options.input();
        input.set_host(Some(host));
        if options.job == Job::Ground {
            input.theory_policy = crate::program::TheoryPolicy::Write;
        }
        let opened = Session::open(&mut input, options.settings.clone(), Monitor::with_interrupt(interrupt));
        let mut steps = Steps::around(opened.map_err(|stop| Failure::new(stop, &input.sources))?, options);
        steps.attempt(Session::expect_steps).map(|()| steps)
    }

    /// From now on every instance is a rule, so that an observer hears of it.
    pub fn expect_observer(&mut self) {
        self.session.allow_lazy(false);
    }

    pub(super) fn around(mut session: Session, options: Options) -> Self {
        session.allow_lazy(options.job != Job::Ground);
        Steps { session, options, observed: <_>::default(), theory: <_>::default(), counts: <_>::default() }
    }

    fn attempt<T>(&mut self, act: impl FnOnce(&mut Session) -> Result<T, Stop>) -> Result<T, Failure> {
        act(&mut self.session).map_err(|stop| Failure::new(stop, self.session.sources()))
    }

    pub fn interrupt(&self) -> &Interrupt {
        &self.session.monitor.interrupt
    }

    /// The value that a flag was last given.
    pub fn flag(&self, name: &str) -> Option<String> {
        self.options.given.get(name).cloned()
    }

    pub fn set_flag(&mut self, name: &str, value: &str) -> Result<(), String> {
        self.options.set(name, value)?;
        self.session.settings = self.options.settings.clone();
        Ok(())
    }

    pub fn allows_gap(&self) -> bool {
        self.options.semantics.is_some_and(|semantics| semantics != Semantics::Stable)
    }

    /// Adds text that begins in the part `name`. `file` stands for it in messages.
    pub fn add(&mut self, file: &str, name: String, parameters: Vec<String>, text: &str) -> Result<(), Failure> {
        self.attempt(|session| session.add(file, Heading { name, parameters }, text.into()))
    }

    /// Adds statements that have been printed from their trees.
    pub fn add_printed(&mut self, text: &str, citations: Vec<Citation>) -> Result<(), Failure> {
        self.attempt(|session| session.add_printed(text, citations))
    }

    pub fn is_incremental(&self) -> bool {
        self.session.is_incremental()
    }

    /// Ends the step, and returns the guest's seat.
    pub fn add_guest(&mut self, guest: Arc<dyn Guest>) -> Result<usize, Failure> {
        self.attempt(|session| session.add_guest(guest))
    }

    /// Ends the step, and lends the search to a guest until `end_visit`.
    pub fn begin_visit(&mut self, seat: usize) -> Result<Box<Visit>, Failure> {
        self.attempt(|session| session.begin_visit(seat))
    }

    pub fn end_visit(&mut self, visit: Box<Visit>) {
        self.session.end_visit(visit);
    }

    /// The literal of the search for one of the program, during a visit.
    pub fn lit(&self, number: i64) -> Option<Lit> {
        self.session.lit(self.literal(number)?)
    }

    pub fn load(&mut self, path: &Path) -> Result<(), Failure> {
        self.attempt(|session| session.load(path))
    }

    pub fn ground(&mut self, parts: Vec<(String, Vec<Symbol>)>, host: Arc<dyn Host>) -> Result<(), Failure> {
        let calls = parts.into_iter().map(|(name, arguments)| PartCall { name, arguments }).collect();
        self.attempt(|session| session.ground(calls, Some(host)))
    }

    /// Each with the name of its kind among clingo's message codes, and as a logger gets it.
    pub fn take_warnings(&mut self) -> Vec<(&'static str, String)> {
        let code = |topic| match topic {
            Topic::AtomUndefined => "AtomUndefined",
            Topic::OperationUndefined => "OperationUndefined",
            _ => "Other",
        };
        let wanted =
            self.session.take_warnings().into_iter().filter(|warning| self.options.muted.lets_through(warning));
        wanted.map(|warning| (code(warning.topic), warning.render_for_tools(self.session.sources()))).collect()
    }

    pub fn forget(&mut self, forgotten: Forgotten) -> Result<(), Failure> {
        self.attempt(|session| session.forget(forgotten))
    }

    pub fn clean_up(&mut self) {
        self.session.clean_up();
    }

    /// Says whether each grounding begins with `clean_up`.
    pub fn set_cleans_up(&mut self, cleans_up: bool) {
        self.session.cleans_up = cleans_up;
    }

    /// Where the command line asks only for the ground program, writes that.
    pub fn write(&mut self) -> Result<(), Failure> {
        self.attempt(Session::write)
    }

    pub fn is_conflicting(&self) -> bool {
        self.session.is_conflicting()
    }

    /// An assumption that is no literal, such as 0, is false.
    pub fn start(&mut self, assumptions: &[i64]) -> Result<(), Failure> {
        let literals = Vec::from_iter(assumptions.iter().map(|&number| self.literal(number)));
        self.attempt(|session| session.start(&literals))
    }

    /// The open search, which can then run while this is read.
    pub fn lend_search(&mut self) -> Option<LentSearch> {
        self.session.lend_search()
    }

    pub fn take_back(&mut self, search: LentSearch) {
        self.session.take_back(search);
    }

    /// Has the command line print the current model, with further terms.
    pub fn announce(&mut self, extension: &[Symbol]) {
        self.session.announce(extension);
    }

    pub fn current_model(&self) -> Option<Assignment> {
        let found = self.session.current_model()?;
        let (program, standing) = (found.program, found.standing);
        let asked = program.rules.atoms().take_while(|_| standing.kind.is_consequences());
        let values = if program.numbers.is_used() { program.assignment(&found.model()) } else { Vec::new() };
        Some(Assignment {
            values: values.into_iter().map(|(name, value)| (program.symbols.export(name), value)).collect(),
            truths: program.rules.atoms().map(|atom| found.is_true(atom)).collect(),
            doubts: asked.filter(|&atom| found.is_in_doubt(atom)).map(atoms::number_of).collect(),
            number: standing.number,
            costs: standing.costs.clone(),
            priorities: program.weak.iter().map(|weak| weak.priority).take(standing.costs.len()).collect(),
            is_optimal: standing.is_optimal,
            is_brave: standing.kind == Enumeration::Brave,
            is_cautious: standing.kind == Enumeration::Cautious,
        })
    }

    /// The lower bounds of the costs, each time that they have risen since the last call.
    pub fn take_lower_bounds(&mut self) -> Vec<Vec<i64>> {
        self.session.take_lower_bounds()
    }

    /// It holds for the rest of the search, or if it `lasts` for good. An atom that is not there is false.
    pub fn add_clause(&mut self, literals: &[i64], lasts: bool) {
        if literals.iter().all(|&number| number >= 0 || self.literal(number).is_some()) {
            let clause = Vec::from_iter(literals.iter().filter_map(|&number| self.literal(number)));
            self.session.add_clause(&clause, lasts);
        }
    }

    /// With the numbers of its `standing_core`.
    pub fn conclude(&mut self) -> (Conclusion, Vec<i64>) {
        let conclusion = self.session.conclude();
        let numbers = conclusion.standing_core.iter().copied().map(atoms::signed_number).collect();
        (conclusion, numbers)
    }

    /// All that is ground so far, under assumptions. Those come back by their atoms, each for one line of the text
    /// `<assumptions>`. An error is a number that is no literal.
    pub fn snapshot(&self, assumptions: Vec<Assumption>) -> Result<(Problem, Vec<(Symbol, bool)>), i64> {
        let session = &self.session;
        let namer = Namer::new(self.session.program());
        let by_atom = |assumption| match assumption {
            Assumption::Atom(symbol, truth) => Ok((symbol, truth)),
            Assumption::Literal(number) => {
                self.literal(number).map(|one| (session.snapshot_symbol(one.atom(), &namer), number > 0)).ok_or(number)
            }
        };
        let assumptions: Vec<_> = assumptions.into_iter().map(by_atom).collect::<Result<_, _>>()?;
        let Settings { models, optimization, projection, threads, .. } = session.settings;
        let mut settings = Settings {
            closest: Closest::Never,
            semantics: self.options.semantics.unwrap_or_default(),
            models,
            optimization: if optimization == Optimization::Enumerate { Optimization::Improve } else { optimization },
            projection,
            threads,
            ..Settings::default()
        };
        // Only the search for one split model can rank constraints.
        if !assumptions.is_empty() && models.unwrap_or(1) == 1 && settings.semantics == Semantics::Split {
            settings.relax.push(Place::new(ASSUMPTIONS, None));
        }
        let input = session.snapshot(&assumptions);
        let monitor = session.monitor.clone();
        Ok((Problem { settings, time_limit: None, input, monitor, nameless: Some(namer.auxiliary) }, assumptions))
    }
}
