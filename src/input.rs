//! The files and constants of a run. They can be grounded more than once, each time keeping more or less.

use crate::formats::{self, Format};
use crate::ground::{self, Grounding, Mode};
use crate::monitor::{Monitor, Phase, Stop};
use crate::program::Program;
use crate::source::{Diagnostic, File, Sources};
use crate::syntax;
use std::path::Path;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Input {
    /// Also holds the included files and the constants, so that every diagnostic can be rendered from it.
    pub sources: Sources,
    pub files: Vec<Arc<File>>,
    constants: Vec<Arc<File>>,
    unreadable: Vec<Diagnostic>,
    pub growth_limit: Option<u64>,
}

impl Default for Input {
    fn default() -> Self {
        let growth_limit = Some(ground::DEFAULT_GROWTH_LIMIT);
        Input { sources: Sources::default(), files: vec![], constants: vec![], unreadable: vec![], growth_limit }
    }
}

/// A ground program, with the grounder that made it if it came from text.
pub enum Grounded<'a> {
    Text(Box<Grounding<'a>>),
    Numeric(Box<Program>),
}

impl Grounded<'_> {
    pub fn program(&self) -> &Program {
        match self {
            Grounded::Text(grounding) => grounding.program(),
            Grounded::Numeric(program) => program,
        }
    }

    pub fn into_program(self) -> Program {
        match self {
            Grounded::Text(grounding) => grounding.into_program(),
            Grounded::Numeric(program) => *program,
        }
    }

    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        if let Grounded::Text(grounding) = self { grounding.take_warnings() } else { Vec::new() }
    }
}

impl Input {
    fn keep(&mut self, file: Result<Arc<File>, Diagnostic>) -> Option<Arc<File>> {
        file.map_err(|error| self.unreadable.push(error)).ok()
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

    pub fn ground<'a>(&mut self, mode: Mode, monitor: &'a Monitor) -> Result<Grounded<'a>, Stop> {
        monitor.enter(Phase::Reading);
        let (mut program, mut errors) = (Program::default(), self.unreadable.clone());
        if let Some(file) = self.files.iter().find(|file| Format::of(&file.text) != Format::Text) {
            if self.files.len() > 1 {
                let error = Diagnostic::error(format!(
                    "{} is a ground program in aspif or smodels, so it must be the only input",
                    file.name
                ));
                errors.push(error.help("ground all files together, and pass the result"));
            }
            program.sources = self.sources.clone();
            return if errors.is_empty() {
                Ok(Grounded::Numeric(Box::new(formats::read(file, program)?)))
            } else {
                Err(Stop::BadInput(errors))
            };
        }
        let mut tree = syntax::parse(&self.files, &mut self.sources, &mut program.symbols, &mut errors);
        for constant in &self.constants {
            match syntax::parse_definition(constant, &mut program.symbols) {
                Ok(definition) => tree.definitions.push(definition),
                Err(error) => errors.push(error),
            }
        }
        program.sources = self.sources.clone();
        monitor.enter(Phase::Grounding);
        let options = ground::Options { mode, growth_limit: self.growth_limit };
        Ok(Grounded::Text(Box::new(Grounding::new(tree, program, errors, options, monitor)?)))
    }
}
