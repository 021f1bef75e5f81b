//! A program that grows in steps, with the grounder and the engine that both live as long as it does.
//!
//! `#include <incmode>`, aspif in steps, and the `Control` of the library and of the Python module run on this.
//! It finds answer sets. For a split model or an explanation it gives a `snapshot`, which is an input like any other.

mod backend;
mod run;
mod search;
mod snapshot;

pub use backend::Backend;
pub use run::{finish_last_step, ground_last_step};
pub use snapshot::ASSUMPTIONS;

use crate::formats::Format;
use crate::ground::{Grounding, Host, Mode, PartCall, evaluate_term};
use crate::input::{Action, Grounded, Input, not_alone};
use crate::monitor::{Monitor, Phase, Stop};
use crate::program::{External, Program, Role};
use crate::search::{Cursor, Engines, Listener, Settings};
use crate::source::{Diagnostic, File, Sources};
use crate::symbol::{OwnedSymbol, Value};
use crate::syntax::Heading;
use snapshot::PastEvent;
use sseq_solver::{Atom, Engine, Lit, Rules, Step};
use std::path::Path;
use std::sync::Arc;

/// How much of the program the engine has.
#[derive(Default)]
struct Loaded {
    rules: usize,
    closed_externals: usize,
    steering: Cursor,
}

pub struct Session {
    input: Input,
    grounded: Grounded,
    history: Vec<PastEvent>,
    pub monitor: Monitor,
    pub settings: Settings,
    /// Hears of every search, whoever starts it.
    pub listener: Option<Box<dyn Listener + Send>>,
    engines: Engines,
    engine: Engine,
    loaded: Loaded,
    /// The rules before this are known to define no atom anew.
    checked_rules: usize,
    /// Assumed in each search, for the clauses that are to last only as long as it does.
    selector: Lit,
    call: Option<search::SolveCall>,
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
            engine: engines.for_rules(&Rules::default()),
            engines,
            loaded: Loaded::default(),
            checked_rules: 0,
            selector: Lit::FALSE,
            call: None,
            is_broken: false,
        }
    }

    /// Says that the caller will ground more than once, and fails on the errors of the text so far.
    pub fn expect_steps(&mut self) -> Result<(), Stop> {
        let Grounded::Text(grounding) = &mut self.grounded else { return Ok(()) };
        grounding.expect_steps();
        grounding.check()
    }

    pub fn program(&self) -> &Program {
        self.grounded.program()
    }

    pub fn sources(&self) -> &Sources {
        &self.input.sources
    }

    pub fn grounding(&self) -> Option<&Grounding> {
        if let Grounded::Text(grounding) = &self.grounded { Some(grounding) } else { None }
    }

    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        self.grounded.take_warnings()
    }

    /// Whether the program is known to have no answer set, whatever is assumed.
    pub fn is_conflicting(&self) -> bool {
        self.engine.is_refuted()
    }

    /// Ends the search, if one is open, and fails if the program cannot be used.
    fn interrupt_search(&mut self) -> Result<(), Stop> {
        self.conclude();
        if self.is_broken {
            return Err(Diagnostic::error("an earlier grounding has failed, so the program is not complete").into());
        }
        Ok(())
    }

    pub fn add(&mut self, name: &str, heading: Heading, text: Vec<u8>) -> Result<(), Stop> {
        let file = self.input.sources.add_text(name, text)?;
        self.read(file, heading)
    }

    pub fn load(&mut self, path: &Path) -> Result<(), Stop> {
        let file = self.input.sources.load(path)?;
        self.read(file, Heading::default())
    }

    fn read(&mut self, file: Arc<File>, heading: Heading) -> Result<(), Stop> {
        self.interrupt_search()?;
        let is_text = Format::of(&file.text) == Format::Text;
        match &mut self.grounded {
            Grounded::Text(grounding) if is_text => {
                grounding.try_read(&file, heading.clone(), &mut self.input.sources)?;
                self.history.push(PastEvent::Done(Action::Read(file, heading)));
                self.input.run_scripts(grounding)
            }
            Grounded::Text(_) if self.history.is_empty() && self.input.files.is_empty() => {
                self.input.files.push(file);
                self.grounded = self.input.open(Mode::Stable, &self.monitor)?;
                while self.read_numeric_step()? {}
                Ok(())
            }
            Grounded::Text(_) => Err(not_alone(&file).into()),
            Grounded::Numeric(_) => Err(not_alone(&self.input.files[0]).into()),
        }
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
        let program = self.grounded.program();
        let first = std::mem::replace(&mut self.checked_rules, program.rules.len());
        // A further rule cannot change an atom that is true already.
        let is_closed = |atom: &Atom| {
            atom.index() < self.engine.atom_count()
                && !program.externals.open.contains_key(atom)
                && !self.engine.is_fixed(self.engine.lit(atom.positive()))
        };
        let heads = |(rule, index): (sseq_solver::Rule, usize)| rule.heads().find(is_closed).map(|atom| (atom, index));
        let mut rules = program.rules.iter_from(first).zip(first..).take_while(|_| self.engine.atom_count() > 0);
        let Some((atom, index)) = rules.find_map(heads) else { return Ok(()) };
        Err(Diagnostic::error(format!("redefinition of the atom `{}`", program.show_atom(atom)))
            .at(
                program.span(program.origins.get(index as u32).statement),
                "an earlier step has defined it, and has been solved",
            )
            .help("give the atom the step as an argument, or declare it `#external` until its rules come"))
    }

    /// The atom that is written like `symbol`, if the program can derive it.
    pub fn lookup(&mut self, symbol: &OwnedSymbol) -> Option<Atom> {
        if let Grounded::Text(grounding) = &mut self.grounded {
            return grounding.lookup(symbol);
        }
        let (program, name) = (self.program(), symbol.to_string());
        program.shown.iter().copied().find(|&atom| program.show_atom(atom) == name)
    }

    /// Has no effect on an atom that is not external.
    pub fn assign(&mut self, atom: Atom, value: External) {
        self.conclude();
        if value == External::Released && self.program().externals.open.contains_key(&atom) {
            self.history.push(PastEvent::Released(atom));
        }
        match &mut self.grounded {
            Grounded::Text(grounding) => grounding.assign(atom, value),
            Grounded::Numeric(numeric) => numeric.program_mut().externals.assign(atom, value),
        }
    }

    pub fn constant(&self, name: &str) -> Option<OwnedSymbol> {
        let program = self.program();
        let constant = program.constants.iter().find(|constant| program.symbols.names.text(constant.name) == name)?;
        Some(program.symbols.export(constant.value))
    }

    /// Ends the step, and gives the engine what it adds.
    fn load_step(&mut self) {
        self.grounded.end_step();
        if !matches!(self.history.last(), Some(PastEvent::Done(Action::EndStep))) {
            self.history.push(PastEvent::Done(Action::EndStep));
        }
        let (program, known) = (self.grounded.program(), Atom(self.engine.atom_count() as u32));
        let externals: Vec<Atom> = program.externals.open.range(known..).map(|(&atom, _)| atom).collect();
        let closed = &program.externals.closed[self.loaded.closed_externals..];
        let closed: Vec<Atom> = closed.iter().copied().filter(|&atom| atom < known).collect();
        if (self.loaded.rules, known.index()) != (program.rules.len(), program.rules.atom_count()) || !closed.is_empty()
        {
            let step =
                Step { rules: &program.rules, first_rule: self.loaded.rules, externals: &externals, closed: &closed };
            self.engines.extend(&mut self.engine, program, step);
        }
        self.loaded.rules = program.rules.len();
        self.loaded.closed_externals = program.externals.closed.len();
        self.engines.steer(&mut self.engine, program, &mut self.loaded.steering);
    }
}

/// An atom as a symbol; none if it has no name.
pub fn symbol_of(atom: Atom, program: &Program) -> Option<OwnedSymbol> {
    let predicate = program.atoms.predicate(atom);
    match predicate.role {
        Role::User => {
            let (name, negated, args) =
                (predicate.signature.name, predicate.signature.negated, program.atoms.args(atom));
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
