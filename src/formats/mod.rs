//! Ground programs in and out: aspif, smodels, facts about rules, and ground text.

mod builder;
mod numeric;
mod plans;
mod read_aspif;
mod read_smodels;
#[cfg(test)]
mod tests;
mod text;
mod theory;
mod write_aspif;
mod write_reified;
mod write_smodels;

pub use plans::printed_plan;
pub use text::{Namer, listing, write_rule, write_text};
pub use write_aspif::{AspifOutlet, write_aspif};
pub use write_reified::{Reification, write_reified};
pub use write_smodels::write_smodels;

pub use theory::{TheoryAssembly, TheoryItem, TheoryNumbering};

use crate::program::Program;
use crate::source::{Diagnostic, File};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Aspif,
    Smodels,
}

impl Format {
    /// No ASP statement starts with `asp` and a number, or with two numbers.
    pub fn of(text: &str) -> Format {
        let is_number = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
        let mut words = text.split_ascii_whitespace();
        match (words.next(), words.next()) {
            (Some("asp"), Some(version)) if is_number(version) => Format::Aspif,
            (Some(first), Some(second)) if is_number(first) && is_number(second) => Format::Smodels,
            _ => Format::Text,
        }
    }
}

/// A program in aspif or smodels, which is read step by step.
pub struct Numeric {
    file: Arc<File>,
    builder: builder::Builder,
    /// Where the next step begins, if there is one.
    next: Option<usize>,
}

impl Numeric {
    /// `program` has only its sources so far.
    pub fn new(file: Arc<File>, program: Program) -> Self {
        Numeric { file, builder: builder::Builder::new(program), next: Some(0) }
    }

    pub fn has_steps(&self) -> bool {
        read_aspif::is_incremental(&self.file.text)
    }

    pub fn has_more(&self) -> bool {
        self.next.is_some()
    }

    /// Does nothing after the last step.
    pub fn read_step(&mut self) -> Result<(), Diagnostic> {
        match self.next.take() {
            Some(offset) if Format::of(&self.file.text) == Format::Aspif => {
                self.next = read_aspif::read_step(&self.file, offset, &mut self.builder)?;
            }
            Some(_) => read_smodels::read(&self.file, &mut self.builder)?,
            None => {}
        }
        Ok(())
    }

    pub fn end_step(&mut self) -> Result<(), Diagnostic> {
        let interpreted = self.builder.program.interpret_theory(false);
        self.builder.program.end_step(|_| false);
        interpreted
    }

    pub fn program(&self) -> &Program {
        &self.builder.program
    }

    pub fn program_mut(&mut self) -> &mut Program {
        &mut self.builder.program
    }
}
