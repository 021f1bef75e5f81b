//! A report in each of its formats.

mod advice;
mod cause;
mod counts;
mod dot;
mod html;
mod sections;
mod svg;
mod text;
#[cfg(feature = "embed")]
pub mod view;

pub use sections::MOST_STEPS;

use super::report::Report;
use std::io::{self, Write};

/// The width of the text, unless a terminal has another.
pub const USUAL_WIDTH: usize = 100;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Text,
    Json,
    /// A graph for Graphviz
    Dot,
    /// One page that needs nothing else
    Html,
}

pub fn write(report: &Report, format: Format, width: usize, out: &mut dyn Write) -> io::Result<()> {
    match format {
        Format::Text => text::write(report, width, out),
        Format::Json => {
            serde_json::to_writer_pretty(&mut *out, report).map_err(io::Error::from).and_then(|()| writeln!(out))
        }
        Format::Dot => dot::write(report, out),
        Format::Html => html::write(report, out),
    }
}
