//! A program that grows in steps, with the grounder and the engine that both live as long as it does.
//!
//! `#include <incmode>`, aspif in steps, and the `Control` of the library and of the Python module run on this.
//! It finds answer sets. For a split model or an explanation it gives a `snapshot`, which is an input like any other.

mod backend;
mod cleanup;
mod ground_input;
mod guests;
mod run;
mod search;
mod snapshot;
mod solver;

pub use backend::Backend;
pub use run::{finish_last_step, ground_last_step};
pub use search::LentSearch;
pub use snapshot::ASSUMPTIONS;

use crate::formats::Format;
use crate::ground::{Grounding, Host, KnownAtoms, Mode, PartCall, evaluate_term};
use crate::input::{Action, Forgotten, Grounded, Input, not_alone};
use crate::monitor::{Monitor, Phase, Stop};
use crate::program::{External, Program, Role};
use crate::search::{Engines, Listener, Settings};
use crate::source::{Citation, Diagnostic, File, Sources};
use crate::symbol::{OwnedSymbol, Value};
use crate::syntax::Heading;
use snapshot::PastEvent;
use solver::Solver;
use sseq_solver::{Atom, Engine};
use std::path::Path;
use std::sync::Arc;

/// Takes the whole ground program.
pub type Writer = Box<dyn FnOnce(&mut Program) + Send>;

pub struct Session {
    input: Input,
    grounded: Grounded,
    history: Vec<PastEvent>,
    pub monitor: Monitor,
    pub settings: Settings,
    /// Hears of every search, whoever starts it.
    pub listener: Option<Box<dyn Listener + Send>>,
    /// If there is one, a search only ends its step, and `write` hands it the program.
    pub writer: Option<Writer>,
    /// Whether each grounding begins with `clean_up`.
    pub cleans_up: bool,
    solver: Solver,
    call: Option<search::SolveCall>,
    /// Whether the search is away, and the empty engine that takes its place then.
    is_lent: bool,
    stand_in: Option<Box<Engine>>,
    /// Whether a grounding has ended half-way, which leaves a program that nobody has written.
    is_broken: bool,
}

impl Session {
    /// Reads the files of `input`, from whose sources an error can be rendered.
    pub fn open(input: &mut Input, settings: Settings, monitor: Monitor) -> Result<Self, Stop> {
        let opened = input.open(Mode::Stable, &monitor)?;
        Ok(Session::around(opened, input, settings, monitor))
    }

    /// `opened` is what `input` has opened for answer sets.
    pub fn around(opened: Grounded, input: &Input, settings: Settings, monitor: Monitor) -> Self {
        let engines = Engines::new(&settings, &monitor.interrupt);
        Session {
            input: input.clone(),
            grounded: opened,
            history: Vec::new(),
            monitor,
            settings,
            listener: None,
            writer: None,
            cleans_up: true,
            solver: Solver::new(engines),
            call: None,
            is_lent: false,
            stand_in: None,
            is_broken: false,
        }
    }

    /// Says that the caller will ground more than once, and fails on the errors of the text so far.
    pub fn expect_steps(&mut self) -> Result<(), Stop> {
        let Grounded::Text(grounding) = &mut self.grounded else { return Ok(()) };
        grounding.expect_steps();
        grounding.check()
    }

    /// Says whether large constraints may be left to the search from now on. Who reads the rules must not allow that.
    pub fn allow_lazy(&mut self, is_allowed: bool) {
        self.grounded.set_economy(crate::ground::Economy { defers: is_allowed, ..Default::default() });
    }

    pub fn program(&self) -> &Program {
        self.grounded.program()
    }

    pub fn sources(&self) -> &Sources {
        &self.input.sources
    }

    fn grounding(&mut self) -> Option<&mut Grounding> {
        if let Grounded::Text(grounding) = &mut self.grounded { Some(grounding) } else { None }
    }

    /// None for a ground input.
    pub fn atoms(&mut self) -> Option<KnownAtoms<'_>> {
        self.grounding().map(Grounding::atoms)
    }

    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        self.grounded.take_warnings()
    }

    /// Whether the program is known to have no answer set, whatever is assumed.
    pub fn is_conflicting(&self) -> bool {
        self.solver.is_conflicting()
    }

    /// Ends the search, if one is open, and fails if the program cannot be used.
    fn interrupt_search(&mut self) -> Result<(), Stop> {
        self.conclude();
        self.check_usable()
    }

    fn check_usable(&self) -> Result<(), Stop> {
        if self.is_lent {
            return Err(Diagnostic::error("a program cannot be changed or solved while it is being solved").into());
        } else if self.is_broken {
            return Err(Diagnostic::error("an earlier grounding has failed, so the program is not complete").into());
        }
        Ok(())
    }

    pub fn add(&mut self, name: &str, heading: Heading, text: Vec<u8>) -> Result<(), Stop> {
        let file = self.input.sources.add_text(name, text)?;
        self.read(file, heading)
    }

    /// Adds statements that a host has printed from their trees.
    pub fn add_printed(&mut self, text: &str, citations: Vec<Citation>) -> Result<(), Stop> {
        let file = self.input.sources.add_printed(text, citations)?;
        self.read(file, Heading::default())
    }

    pub fn load(&mut self, path: &Path) -> Result<(), Stop> {
        let file = self.input.sources.load(path)?;
        self.read(file, Heading::default())
    }

    /// Text leaves an open search as it is, since it counts only once it is grounded.
    fn read(&mut self, file: Arc<File>, heading: Heading) -> Result<(), Stop> {
        self.check_usable()?;
        if Format::of(&file.text) != Format::Text {
            return self.read_ground(file);
        }
        let Grounded::Text(grounding) = &mut self.grounded else { return Err(not_alone(&self.input.files[0]).into()) };
        grounding.try_read(&file, heading.clone(), &mut self.input.sources)?;
        self.history.push(PastEvent::Done(Action::Read(file, heading)));
        self.input.run_scripts(grounding)
    }

    /// Returns whether another step follows.
    fn read_numeric_step(&mut self) -> Result<bool, Stop> {
        let Grounded::Numeric(numeric) = &mut self.grounded else { return Ok(false) };
        self.is_broken = true;
        numeric.read_step()?;
        let has_more = numeric.has_more();
        self.forbid_redefinitions()?;
        self.is_broken = false;
        Ok(has_more)
    }

    /// `@` functions go to `host`, or without one to that of the scripts.
    pub fn ground(&mut self, parts: Vec<PartCall>, host: Option<Arc<dyn Host>>) -> Result<(), Stop> {
        self.interrupt_search()?;
        if self.cleans_up {
            self.clean_up();
        }
        let Grounded::Text(grounding) = &mut self.grounded else { return Ok(()) };
        let host = host.or_else(|| self.input.host());
        self.monitor.enter(Phase::Grounding);
        self.is_broken = true;
        grounding.ground(&parts, host.clone())?;
        self.history.push(PastEvent::Done(Action::Ground(parts, host)));
        self.forbid_redefinitions()?;
        self.is_broken = false;
        Ok(())
    }

    fn forbid_redefinitions(&mut self) -> Result<(), Diagnostic> {
        self.solver.forbid_redefinitions(self.grounded.program())
    }

    /// The atom that is written like `symbol`, if the program can derive it.
    pub fn lookup(&mut self, symbol: &OwnedSymbol) -> Option<Atom> {
        self.atoms()?.lookup(symbol)
    }

    /// Counts from the next search on. Has no effect on an atom that is not external.
    pub fn assign(&mut self, atom: Atom, value: External) {
        if self.grounding().is_some_and(|grounding| grounding.assign(atom, value)) {
            self.history.push(PastEvent::Released(atom));
        }
    }

    /// Takes back all weak constraints, or all that `#project` has named.
    pub fn forget(&mut self, forgotten: Forgotten) -> Result<(), Stop> {
        self.interrupt_search()?;
        self.grounding().into_iter().for_each(|grounding| forgotten.apply(grounding));
        self.history.push(PastEvent::Done(Action::Forget(forgotten)));
        Ok(())
    }

    /// Whether the text asks for steps by `#include <incmode>`.
    pub fn is_incremental(&self) -> bool {
        self.grounded.is_incremental()
    }

    pub fn constraint_counts(&self) -> [usize; 3] {
        self.solver.engine.constraint_counts()
    }

    /// An atom that the program never uses.
    pub fn reserve_atom(&mut self) -> Atom {
        self.grounding().expect("a program in steps begins as text").new_auxiliary()
    }

    /// Does for the atoms so far what classical negation and `#show` ask for, ahead of the end of the step.
    pub fn complete_atoms(&mut self) -> Result<(), Stop> {
        self.interrupt_search()?;
        self.grounding().into_iter().for_each(Grounding::complete_atoms);
        Ok(())
    }

    fn end_step(&mut self) -> Result<(), Stop> {
        if !matches!(self.history.last(), Some(PastEvent::Done(Action::EndStep))) {
            self.history.push(PastEvent::Done(Action::EndStep));
        }
        self.grounded.end_step().inspect_err(|_| self.is_broken = true)
    }

    /// Hands the program to the `writer`, if there is one.
    pub fn write(&mut self) -> Result<(), Stop> {
        if let Some(writer) = self.writer.take() {
            self.end_step()?;
            self.grounded.program_mut().forbid_cycles();
            writer(self.grounded.program_mut());
        }
        Ok(())
    }
}

/// An atom as a symbol; none if it has no name.
pub fn symbol_of(atom: Atom, program: &Program) -> Option<OwnedSymbol> {
    let predicate = program.atoms.predicate(atom);
    match predicate.role {
        Role::User => {
            let name = predicate.signature.name;
            let negated = predicate.signature.negated;
            let args = program.atoms.args(atom);
            Some(program.symbols.export_value(Value::Function { name, negated, args }))
        }
        Role::Named => {
            let text = program.show_atom(atom);
            let file = Sources::default().add_text("", text.clone().into()).ok();
            Some(file.and_then(|file| evaluate_term(&file).ok()).unwrap_or_else(|| OwnedSymbol::string(&text)))
        }
        Role::Numbered | Role::Auxiliary => None,
    }
}
