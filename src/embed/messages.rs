//! Errors and warnings, laid out with their source lines.

use crate::monitor::Stop;
use crate::output::view::Mark;
use crate::source::{Diagnostic, Layout, Sources, render_all};
use serde::Serialize;

#[derive(Serialize)]
pub struct Messages {
    /// The first few, and a count of the rest.
    pub messages: Vec<String>,
    /// The same, as a logger gets them.
    #[serde(skip)]
    pub for_tools: Vec<String>,
    /// For an editor that shows the first file.
    marks: Vec<Mark>,
}

impl Messages {
    pub(super) fn new(diagnostics: &[Diagnostic], sources: &Sources) -> Self {
        let marks = diagnostics.iter().filter_map(|diagnostic| Mark::of(diagnostic, sources)).collect();
        let for_tools = render_all(diagnostics, sources, Layout::ForTools);
        Messages { messages: render_all(diagnostics, sources, Layout::Plain), for_tools, marks }
    }
}

/// Why there is no answer.
pub enum Failure {
    Interrupted,
    BadInput(Messages),
}

impl Failure {
    pub(super) fn new(stop: Stop, sources: &Sources) -> Self {
        match stop {
            Stop::Interrupted => Failure::Interrupted,
            Stop::BadInput(errors) => Failure::BadInput(Messages::new(&errors, sources)),
        }
    }
}
