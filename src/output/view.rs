//! A model as data for an editor. Places are bytes of the first file.

use super::gap::{self, Instance};
use super::{Misses, Style, Witness, text, written};
use crate::program::{Model, Program, StatementId, Violation};
use crate::search::{Optimization, Settings};
use crate::source::{Diagnostic, Sources, Span};
use serde::Serialize;
use sseq_solver::Atom;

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
#[derive(Default, Serialize)]
struct GapPiece {
    from: u32,
    to: u32,
    line: usize,
    rule: String,
    /// For each believed atom its name, and for each violated instance what tells it from the others.
    items: Vec<String>,
    /// In a plan, the place in `misses` of what they count towards.
    tier: usize,
    /// Where the statement's mark begins.
    mark: Option<u32>,
    /// Whether the items are facts that are dropped.
    optional: bool,
}

/// A variable of `&diff`.
#[derive(Serialize)]
struct Time {
    name: String,
    value: i64,
    /// How soon after it the next may come, which for the start of a task is its length.
    length: i64,
}

#[derive(Serialize)]
pub struct ModelView {
    /// What is shown.
    atoms: Vec<String>,
    terms: Vec<String>,
    times: Vec<Time>,
    /// All atoms that are true or believed, one on each line, for `derive`.
    state: String,
    believed: Vec<GapPiece>,
    violated: Vec<GapPiece>,
    /// Only a plan has them.
    misses: Option<Vec<Misses>>,
    costs: Vec<i64>,
    /// Whether it is the brave or the cautious consequences, and no model.
    consequences: bool,
    /// As `sseq solve` prints it.
    text: String,
}

fn piece(program: &Program, statement: Option<StatementId>, items: Vec<String>) -> GapPiece {
    let Some(statement) = statement else { return GapPiece { items, ..GapPiece::default() } };
    let Instance { span, line, rule, .. } = Instance::at(&program.sources, program.span(statement));
    let mark = program.marks.get(&statement).map(|mark| mark.span.start);
    GapPiece {
        from: span.start,
        to: span.end,
        line,
        rule,
        items,
        tier: 0,
        mark,
        optional: program.is_optional(statement),
    }
}

fn believed(program: &Program, model: &Model) -> Vec<GapPiece> {
    let beliefs = gap::beliefs(program, model);
    let span = |&(cause, _): &(Option<StatementId>, Atom)| cause.map(|statement| program.span(statement));
    let runs = beliefs.chunk_by(|one, other| span(one) == span(other));
    runs.map(|run| piece(program, run[0].0, run.iter().map(|&(_, atom)| program.show_atom(atom)).collect())).collect()
}

fn violated(program: &Program, mut violations: Vec<Violation>) -> Vec<GapPiece> {
    let tier = |one: &Violation| program.order.as_ref().map_or(0, |order| order.price(program, one.origin).tier);
    let key = |one: &Violation| (tier(one), program.span(one.origin.statement));
    violations.sort_by_cached_key(key);
    let words = |one: &Violation| match Instance::violated(program, one) {
        Instance { message: None, rule, .. } if program.is_optional(one.origin.statement) => {
            format!("{rule} is dropped")
        }
        _ => gap::in_words(program, one).unwrap_or_default(),
    };
    let mut pieces = Vec::new();
    for (place, of_tier) in violations.chunk_by(|one, other| tier(one) == tier(other)).enumerate() {
        for run in of_tier.chunk_by(|one, other| key(one) == key(other)) {
            let items = run.iter().map(words).collect();
            pieces.push(GapPiece { tier: place, ..piece(program, Some(run[0].origin.statement), items) });
        }
    }
    pieces
}

fn times(program: &Program, model: &Model) -> Vec<Time> {
    let lags = program.least_lags(model);
    let time =
        |(name, value)| Time { name: program.symbols.show(name), value, length: lags.get(&name).copied().unwrap_or(0) };
    program.assignment(model).into_iter().map(time).collect()
}

impl ModelView {
    /// `proven` is none if the model is final.
    pub fn new(program: &Program, model: &Model, settings: &Settings, number: u64, proven: Option<&[i64]>) -> Self {
        // An answer set that is listed whatever it costs still has its costs.
        let settings = &Settings { optimization: Optimization::Improve, ..settings.clone() };
        let witness = Witness {
            program,
            model,
            settings,
            number,
            is_final: proven.is_none(),
            lower_bounds: &[],
            proven_misses: proven,
            seconds: 0.0,
        };
        let mut state = String::new();
        model.for_each_shown(program, true, |atom| state.extend([atom, "\n"]));
        model.beliefs(program).for_each(|atom| state.extend([&program.show_atom(atom), "\n"]));
        let atoms = program.shown.iter().filter(|&&atom| model.is_true(atom));
        let terms = program.shown_terms.iter().filter(|&&(_, atom)| model.is_true(atom));
        let violations = witness.violations();
        let consequences = witness.consequences().is_some();
        ModelView {
            atoms: atoms.map(|&atom| program.show_atom(atom)).collect(),
            terms: terms.map(|&(term, _)| program.symbols.show(term)).collect(),
            times: if consequences { Vec::new() } else { times(program, model) },
            state,
            believed: believed(program, model),
            misses: program.order.is_some().then(|| Misses::of(program, &violations, proven)),
            violated: violated(program, violations),
            costs: witness.costs(),
            consequences,
            text: written(|out| text::witness(&witness, &Style::default(), out)),
        }
    }
}
