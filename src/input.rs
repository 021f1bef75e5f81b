//! The files and constants of a run, and what has been done with them. They can be grounded more than once, each time
//! keeping more or less.

use crate::formats::{Format, Numeric, listing};
use crate::ground::{self, Economy, Grounding, Host, Mode, PartCall, Thresholds};
use crate::monitor::{Monitor, Phase, Stop};
use crate::program::{Excerpt, External, Outlet, Program, TheoryPolicy};
use crate::source::{Diagnostic, File, Sources, Span};
use crate::symbol::OwnedSymbol;
use crate::syntax::{Dialect, Heading};
use std::path::Path;
use std::sync::Arc;

/// One thing that has been done to a program that grows.
#[derive(Clone)]
pub enum Action {
    Read(Arc<File>, Heading),
    Ground(Vec<PartCall>, Option<Arc<dyn Host>>),
    /// With the places at which its statements are cited.
    State(Arc<Excerpt>, Vec<Span>),
    Assign(OwnedSymbol, External),
    /// The name stands for a new atom from here on.
    Retire(OwnedSymbol),
    Forget(Forgotten),
    EndStep,
}

#[derive(Clone, Copy)]
pub enum Forgotten {
    WeakConstraints,
    Projection,
}

impl Forgotten {
    pub fn apply(self, grounding: &mut Grounding) {
        match self {
            Forgotten::WeakConstraints => grounding.forget_weak(),
            Forgotten::Projection => grounding.program_mut().projected = None,
        }
    }
}

#[derive(Clone)]
pub struct Input {
    /// Also holds the included files and the constants, so that every diagnostic can be rendered from it.
    pub sources: Sources,
    pub files: Vec<Arc<File>>,
    constants: Vec<Arc<File>>,
    optional: Vec<Arc<File>>,
    unreadable: Vec<Diagnostic>,
    pub growth_limit: Option<u64>,
    pub thresholds: Thresholds,
    pub dialect: Dialect,
    pub theory_policy: TheoryPolicy,
    /// Runs the scripts, each once, and their functions.
    host: Option<Arc<dyn Host>>,
    scripts_run: usize,
    /// What follows the reading of `files`. Without it, `base` is grounded.
    pub history: Option<Vec<Action>>,
}

impl Default for Input {
    fn default() -> Self {
        Input {
            sources: Sources::default(),
            files: Vec::new(),
            constants: Vec::new(),
            optional: Vec::new(),
            unreadable: Vec::new(),
            growth_limit: Some(ground::DEFAULT_GROWTH_LIMIT),
            thresholds: Thresholds::USUAL,
            dialect: Dialect::default(),
            theory_policy: TheoryPolicy::default(),
            host: None,
            scripts_run: 0,
            history: None,
        }
    }
}

impl std::fmt::Debug for Input {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_list().entries(self.files.iter().map(|file| &file.name)).finish()
    }
}

/// A ground program, with the grounder or the reader that makes it.
pub enum Grounded {
    Text(Box<Grounding>),
    Numeric(Box<Numeric>),
}

impl Grounded {
    pub fn program(&self) -> &Program {
        match self {
            Grounded::Text(grounding) => grounding.program(),
            Grounded::Numeric(numeric) => numeric.program(),
        }
    }

    pub fn program_mut(&mut self) -> &mut Program {
        match self {
            Grounded::Text(grounding) => grounding.program_mut(),
            Grounded::Numeric(numeric) => numeric.program_mut(),
        }
    }

    pub fn into_program(mut self) -> Program {
        std::mem::take(self.program_mut())
    }

    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        if let Grounded::Text(grounding) = self { grounding.take_warnings() } else { Vec::new() }
    }

    /// Whether the text asks for steps by `#include <incmode>`.
    pub fn is_incremental(&self) -> bool {
        matches!(self, Grounded::Text(grounding) if grounding.declared().includes_incmode)
    }

    /// Whether a mark in the text asks for a closest plan.
    pub fn has_marks(&self) -> bool {
        matches!(self, Grounded::Text(grounding) if grounding.declared().has_marks)
    }

    pub fn set_mode(&mut self, mode: Mode) {
        if let Grounded::Text(grounding) = self {
            grounding.set_mode(mode);
        }
    }

    pub fn economy(&mut self) -> Economy {
        if let Grounded::Text(grounding) = self { grounding.economy_mut().clone() } else { Economy::default() }
    }

    pub fn set_economy(&mut self, economy: Economy) {
        if let Grounded::Text(grounding) = self {
            *grounding.economy_mut() = economy;
        }
    }

    pub fn has_steps(&self) -> bool {
        self.is_incremental() || matches!(self, Grounded::Numeric(numeric) if numeric.has_steps())
    }

    /// Has the rules written while they are made. The text must be grounded in one step, and not be solved.
    pub fn drain_to(&mut self, outlet: Box<dyn Outlet>) {
        debug_assert!(!self.is_incremental());
        if let Grounded::Text(grounding) = self {
            grounding.outlet = Some(outlet);
        }
    }

    pub fn take_outlet(&mut self) -> Option<Box<dyn Outlet>> {
        if let Grounded::Text(grounding) = self { grounding.outlet.take() } else { None }
    }

    pub fn end_step(&mut self) -> Result<(), Stop> {
        match self {
            Grounded::Text(grounding) => grounding.end_step(),
            Grounded::Numeric(numeric) => Ok(numeric.end_step()?),
        }
    }

    /// For a program that will not grow.
    pub fn settle(&mut self) {
        match self {
            Grounded::Text(grounding) => grounding.settle(),
            Grounded::Numeric(numeric) => numeric.program_mut().settle(),
        }
    }
}

pub fn not_alone(file: &File) -> Diagnostic {
    Diagnostic::error(format!("{} is a ground program in aspif or smodels, so it must be the only input", file.name))
        .help("ground all files together, and pass the result")
}

impl Input {
    fn keep(&mut self, file: Result<Arc<File>, Diagnostic>) -> Option<Arc<File>> {
        file.map_err(|error| self.unreadable.push(error)).ok()
    }

    /// Makes every grounding fail.
    pub fn reject(&mut self, message: &str) {
        self.unreadable.push(Diagnostic::error(message));
    }

    pub fn add_file(&mut self, path: &Path) {
        let file = self.sources.load(path);
        let file = self.keep(file);
        self.files.extend(file);
    }

    pub fn add_text(&mut self, name: &str, text: Vec<u8>) {
        let file = self.sources.add_text(name, text);
        let file = self.keep(file);
        self.files.extend(file);
    }

    /// Takes `NAME=TERM`.
    pub fn add_constant(&mut self, definition: &str) {
        let file = self.sources.add_text("<constant>", definition.into());
        let file = self.keep(file);
        self.constants.extend(file);
    }

    /// Takes what may follow `%sseq optional`.
    pub fn add_optional(&mut self, atom: &str) {
        let file = self.sources.add_text("<optional>", atom.into());
        let file = self.keep(file);
        self.optional.extend(file);
    }

    pub fn set_host(&mut self, host: Option<Arc<dyn Host>>) {
        self.dialect.has_host = host.is_some();
        self.host = host;
    }

    /// A quick test, which spares most programs a second reading.
    pub fn may_have_scripts(&self) -> bool {
        self.files.iter().any(|file| crate::syntax::may_have_scripts(&file.text))
    }

    pub fn host(&self) -> Option<Arc<dyn Host>> {
        self.host.clone()
    }

    /// Adds statements that are grounded after all others, as a part whose name no program can have.
    pub fn add_last(&mut self, name: &str, text: Vec<u8>) {
        let base = || vec![Action::Ground(vec![PartCall::new("base", [])], self.host.clone())];
        let history = self.history.get_or_insert_with(base);
        let part = format!("{name} {}", history.len());
        match self.sources.add_text(name, text) {
            Ok(file) => history.extend([
                Action::Read(file, Heading { name: part.clone(), parameters: Vec::new() }),
                Action::Ground(vec![PartCall::new(&part, [])], None),
            ]),
            Err(error) => self.unreadable.push(error),
        }
    }

    /// Adds to the history, which must have been begun.
    pub fn log(&mut self, action: Action) {
        self.history.as_mut().expect("there is a history").push(action);
    }

    /// Adds ground statements to the history. Messages cite them as the lines of a file `name`.
    pub fn add_excerpt(&mut self, name: &str, excerpt: Excerpt) {
        let file = self.sources.add_text(name, listing(&excerpt));
        if let Some(file) = self.keep(file) {
            self.log(Action::State(Arc::new(excerpt), file.line_spans()));
        }
    }

    /// False if a host has read the file into another part.
    pub fn reads_into_base(&self, file: &File) -> bool {
        let is_elsewhere = |action: &Action| matches!(action, Action::Read(read, heading) if read.base == file.base && *heading != Heading::default());
        !self.history.iter().flatten().any(is_elsewhere)
    }

    /// An input with the same constants, of some files among its sources.
    pub fn only(&self, files: Vec<Arc<File>>) -> Input {
        Input { files, optional: Vec::new(), history: None, ..self.clone() }
    }

    /// The same input, with `text` in the place of `span`.
    pub fn edited(&self, span: Span, text: &str) -> Input {
        let mut input = Input { sources: self.sources.edited(span, text), ..self.clone() };
        let read = input.history.iter_mut().flatten().filter_map(|action| match action {
            Action::Read(file, _) => Some(file),
            Action::State(_, cited) => {
                let behind = cited.iter_mut().filter(|cited| cited.start >= span.end);
                behind.for_each(|cited| *cited = cited.shifted(text.len() as i64 - i64::from(span.end - span.start)));
                None
            }
            _ => None,
        });
        for file in input.files.iter_mut().chain(&mut input.constants).chain(&mut input.optional).chain(read) {
            *file = Arc::clone(&input.sources.files()[self.sources.index_of(file.span(0, 0))]);
        }
        input
    }

    /// Parses the files and runs their scripts. Nothing is grounded yet.
    pub fn open(&mut self, mode: Mode, monitor: &Monitor) -> Result<Grounded, Stop> {
        monitor.enter(Phase::Reading);
        if let Some(file) = self.files.iter().find(|file| Format::of(&file.text) != Format::Text) {
            let mut errors = self.unreadable.clone();
            if self.files.len() > 1 {
                errors.push(not_alone(file));
            }
            errors.extend(
                self.optional
                    .first()
                    .map(|_| Diagnostic::error("the facts of a ground program cannot be made optional")),
            );
            let mut program = Program::default();
            program.sources.catch_up(&self.sources);
            program.theory.policy = self.theory_policy;
            let numeric = Grounded::Numeric(Box::new(Numeric::new(Arc::clone(file), program)));
            return if errors.is_empty() { Ok(numeric) } else { Err(Stop::BadInput(errors)) };
        }
        let options = ground::Options { mode, growth_limit: self.growth_limit, thresholds: self.thresholds };
        let mut grounding = Box::new(Grounding::new(options, self.dialect, monitor));
        grounding.program_mut().theory.policy = self.theory_policy;
        grounding.reject(&self.unreadable);
        self.files.iter().for_each(|file| grounding.read(file, Heading::default(), &mut self.sources));
        self.constants.iter().for_each(|constant| grounding.define(constant, &self.sources));
        self.optional.iter().for_each(|atom| grounding.make_optional(atom, &self.sources));
        self.run_scripts(&mut grounding)?;
        Ok(Grounded::Text(grounding))
    }

    pub fn run_scripts(&mut self, grounding: &mut Grounding) -> Result<(), Stop> {
        while let Some((&crate::syntax::Script { language, code }, host)) =
            grounding.declared().scripts.get(self.scripts_run).zip(self.host())
        {
            grounding.check()?;
            self.scripts_run += 1;
            let failed = |message| Diagnostic::error(format!("the script has failed: {message}")).at(code, "");
            host.run(self.sources.text(language), self.sources.text(code), self.sources.place(code)).map_err(failed)?;
        }
        Ok(())
    }

    /// Grounds what `open` has given, for good.
    pub fn finish(&mut self, mut opened: Grounded, monitor: &Monitor) -> Result<Grounded, Stop> {
        match (&mut opened, &self.history) {
            (Grounded::Numeric(numeric), _) => {
                while numeric.has_more() {
                    numeric.read_step()?;
                    numeric.end_step()?;
                }
            }
            (Grounded::Text(grounding), None) => {
                monitor.enter(Phase::Grounding);
                grounding.ground(&[PartCall::new("base", [])], self.host())?;
            }
            (Grounded::Text(grounding), Some(history)) => {
                monitor.enter(Phase::Grounding);
                grounding.expect_steps();
                history.iter().try_for_each(|action| replay(action, grounding, &mut self.sources))?;
            }
        }
        opened.end_step()?;
        opened.settle();
        Ok(opened)
    }

    pub fn ground(&mut self, mode: Mode, monitor: &Monitor) -> Result<Grounded, Stop> {
        self.ground_sparing(mode, Economy::default(), monitor)
    }

    pub fn ground_sparing(&mut self, mode: Mode, economy: Economy, monitor: &Monitor) -> Result<Grounded, Stop> {
        let mut opened = self.open(mode, monitor)?;
        opened.set_economy(economy);
        self.finish(opened, monitor)
    }
}

fn replay(action: &Action, grounding: &mut Grounding, sources: &mut Sources) -> Result<(), Stop> {
    match action {
        Action::Read(file, heading) => grounding.read(file, heading.clone(), sources),
        Action::Ground(parts, host) => grounding.ground(parts, host.clone())?,
        Action::State(excerpt, spans) => grounding.ground_excerpt(excerpt, spans, sources)?,
        Action::Assign(symbol, value) => {
            if let Some(atom) = grounding.atoms().lookup(symbol) {
                grounding.assign(atom, *value);
            }
        }
        Action::Retire(symbol) => {
            if let Some(atom) = grounding.atoms().lookup(symbol) {
                grounding.retire(atom);
            }
        }
        Action::Forget(forgotten) => forgotten.apply(grounding),
        Action::EndStep => grounding.end_step()?,
    }
    Ok(())
}
