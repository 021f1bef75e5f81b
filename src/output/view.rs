//! A model as data for an editor. Places are bytes of the first file.

use super::Witness;
use super::gap::{self, Instance};
use crate::program::{Model, Program, StatementId, Violation};
use crate::search::Settings;
use crate::source::{Diagnostic, Sources, Span};
use serde::Serialize;

/// A remark on a stretch of the text.
#[derive(Serialize)]
pub struct Mark {
    from: u32,
    to: u32,
    kind: &'static str,
    message: String,
}

impl Mark {
    /// None if `span` is in another file.
    pub fn new(span: Span, sources: &Sources, kind: &'static str, message: String) -> Option<Self> {
        (sources.index_of(span) == 0).then_some(Mark { from: span.start, to: span.end, kind, message })
    }

    pub fn of(diagnostic: &Diagnostic, sources: &Sources) -> Option<Self> {
        let lines = [&diagnostic.message, &diagnostic.label].into_iter().chain(&diagnostic.help);
        let message = lines.filter(|line| !line.is_empty()).cloned().collect::<Vec<_>>().join("\n");
        Mark::new(diagnostic.span?, sources, if diagnostic.is_error { "error" } else { "warning" }, message)
    }
}

/// The part of a gap that belongs to one statement.
#[derive(Serialize)]
struct GapPiece {
    from: u32,
    to: u32,
    line: usize,
    rule: String,
    /// For each believed atom its name, and for each violated instance what tells it from the others.
    items: Vec<String>,
}

#[derive(Serialize)]
pub struct ModelView {
    /// What is shown.
    atoms: Vec<String>,
    terms: Vec<String>,
    /// All atoms that are true or believed, one on each line, for `derive`.
    state: String,
    believed: Vec<GapPiece>,
    violated: Vec<GapPiece>,
    costs: Vec<i64>,
}

/// `items` are in the order of the source.
fn groups(program: &Program, items: &[(Option<StatementId>, String)]) -> Vec<GapPiece> {
    let span = |(statement, _): &(Option<StatementId>, String)| statement.map(|statement| program.span(statement));
    let group = |run: &[(Option<StatementId>, String)]| {
        let items = run.iter().map(|(_, text)| text.clone()).collect();
        match span(&run[0]).map(|span| Instance::at(&program.sources, span)) {
            Some(Instance { span, line, rule, .. }) => GapPiece { from: span.start, to: span.end, line, rule, items },
            None => GapPiece { from: 0, to: 0, line: 0, rule: String::new(), items },
        }
    };
    items.chunk_by(|one, other| span(one) == span(other)).map(group).collect()
}

impl ModelView {
    pub fn new(program: &Program, model: &Model, settings: &Settings) -> Self {
        let witness = Witness {
            program,
            model,
            settings,
            number: 1,
            is_final: true,
            lower_bounds: &[],
            proven_misses: None,
            seconds: 0.0,
        };
        let beliefs = gap::beliefs(program, model).into_iter().map(|(cause, atom)| (cause, program.show_atom(atom)));
        let violation = |one: Violation| (Some(one.origin.statement), gap::in_words(program, &one).unwrap_or_default());
        let mut state = String::new();
        model.for_each_shown(program, true, |atom| state.extend([atom, "\n"]));
        model.beliefs(program).for_each(|atom| state.extend([&program.show_atom(atom), "\n"]));
        let atoms = program.shown.iter().filter(|&&atom| model.is_true(atom));
        let terms = program.shown_terms.iter().filter(|&&(_, atom)| model.is_true(atom));
        ModelView {
            atoms: atoms.map(|&atom| program.show_atom(atom)).collect(),
            terms: terms.map(|&(term, _)| program.symbols.show(term)).collect(),
            state,
            believed: groups(program, &beliefs.collect::<Vec<_>>()),
            violated: groups(program, &witness.violations().into_iter().map(violation).collect::<Vec<_>>()),
            costs: witness.costs(),
        }
    }
}
