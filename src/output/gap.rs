//! A gap in the user's own lines.

use crate::program::{Model, Origin, Program, StatementId};
use crate::syntax::on_one_line;
use rustc_hash::FxHashMap;
use serde::Serialize;
use sseq_solver::{Atom, Kind};

/// The variables of an instance with their values, in the order in which the statement has them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bindings(pub Vec<(String, String)>);

impl Bindings {
    pub fn of(program: &Program, origin: Origin) -> Self {
        Bindings(program.bindings(origin).into_iter().map(|(name, value)| (name.to_owned(), value)).collect())
    }
}

impl Serialize for Bindings {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

impl std::fmt::Display for Bindings {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&self.0.iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join(", "))
    }
}

/// A ground rule as the user knows it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "PascalCase")]
pub struct Instance {
    pub file: String,
    pub line: usize,
    pub column: usize,
    #[serde(skip)]
    pub last_line: usize,
    pub rule: String,
    pub bindings: Bindings,
}

impl Instance {
    pub fn new(program: &Program, origin: Origin) -> Self {
        let span = program.span(origin.statement);
        let place = program.sources.place(span);
        Instance {
            file: place.file.to_owned(),
            line: place.line,
            column: place.column,
            last_line: program.sources.lines(span).1,
            rule: on_one_line(program.sources.text(span)),
            bindings: Bindings::of(program, origin),
        }
    }

    pub fn place(&self) -> String {
        format!("{}:{}", self.file, self.line)
    }
}

pub fn count_of(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

/// The violated constraints, in the order of the source.
pub(super) fn violations(program: &Program, model: &Model) -> Vec<Origin> {
    let mut origins: Vec<Origin> = model.violated.iter().map(|&index| program.origins[index as usize]).collect();
    origins.sort_by_key(|origin| program.span(origin.statement));
    origins
}

/// Each believed atom with the statement that forces the belief, in the order of the source.
///
/// That is a rule that would derive the atom if beliefs were facts, or else one that the belief switches off.
pub(super) fn beliefs(program: &Program, model: &Model) -> Vec<(Option<StatementId>, Atom)> {
    let mut causes: FxHashMap<Atom, (u8, Option<StatementId>)> =
        model.beliefs(program).map(|atom| (atom, (0, None))).collect();
    if causes.is_empty() {
        return Vec::new();
    }
    for (rule, origin) in program.rules.iter().zip(&program.origins).filter(|(rule, _)| rule.kind != Kind::Choice) {
        let mut blame = |atom: Atom, strength: u8| {
            causes.entry(atom).and_modify(|cause| {
                *cause = if strength > cause.0 { (strength, Some(origin.statement)) } else { *cause }
            });
        };
        if rule.body_holds(|literal| model.holds_there(literal)) {
            rule.heads().for_each(|atom| blame(atom, 3));
        }
        let fires_without_beliefs = rule.body_holds(|literal| model.is_true(literal.atom()) == literal.wants());
        let strength = if fires_without_beliefs && !rule.heads().any(|atom| model.is_true(atom)) { 2 } else { 1 };
        rule.body.iter().filter(|literal| !literal.is_positive()).for_each(|literal| blame(literal.atom(), strength));
    }
    let mut beliefs: Vec<_> = causes.into_iter().map(|(atom, cause)| (cause.1, atom)).collect();
    beliefs.sort_by_key(|&(cause, atom)| (cause.map(|statement| program.span(statement)), atom));
    beliefs
}
