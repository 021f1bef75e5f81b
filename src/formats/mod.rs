//! Ground programs in and out: aspif, smodels, and ground text.

mod builder;
mod numeric;
mod read_aspif;
mod read_smodels;
mod text;
mod write_aspif;
mod write_smodels;

pub use text::{Namer, write_rule, write_text};
pub use write_aspif::write_aspif;
pub use write_smodels::write_smodels;

use crate::program::Program;
use crate::source::{Diagnostic, File};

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

/// Reads a file that is in aspif or smodels into a program that has only its sources so far.
pub fn read(file: &File, program: Program) -> Result<Program, Diagnostic> {
    if Format::of(&file.text) == Format::Aspif {
        read_aspif::read(file, program)
    } else {
        read_smodels::read(file, program)
    }
}
