//! A gap in the user's own lines.

use super::Witness;
use crate::program::{Breach, Model, Origin, Program, StatementId};
use crate::source::{Sources, Span};
use crate::syntax::on_one_line;
use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::json;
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
    #[serde(skip)]
    pub span: Span,
    pub rule: String,
    pub bindings: Bindings,
}

impl Instance {
    pub fn new(program: &Program, origin: Origin) -> Self {
        Instance {
            bindings: Bindings::of(program, origin),
            ..Instance::at(&program.sources, program.span(origin.statement))
        }
    }

    pub fn at(sources: &Sources, span: Span) -> Self {
        let place = sources.place(span);
        Instance {
            file: place.file.to_owned(),
            line: place.line,
            column: place.column,
            last_line: sources.last_line(span),
            span,
            rule: on_one_line(sources.text(span)),
            bindings: Bindings::default(),
        }
    }

    pub fn place(&self) -> String {
        format!("{}:{}", self.file, self.line)
    }
}

pub fn count_of(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

/// A violated instance of a constraint.
pub(super) struct Violation {
    pub constraint: u32,
    pub origin: Origin,
    pub breaches: Vec<Breach>,
}

impl Violation {
    /// What tells it from other instances of its statement, if anything does.
    pub fn in_words(&self, program: &Program) -> Option<String> {
        let bindings = Bindings::of(program, self.origin);
        let values = if bindings.0.is_empty() { self.anonymous_atoms(program) } else { bindings.to_string() };
        let breaches = self.breaches.iter().map(Breach::to_string).collect::<Vec<_>>().join(", and ");
        match (values.is_empty(), breaches.is_empty()) {
            (true, true) => None,
            (true, false) => Some(breaches),
            (false, true) => Some(format!("with {values}")),
            (false, false) => Some(format!("with {values}: {breaches}")),
        }
    }

    /// Where a constraint has only `_` for variables, its atoms say which instance it is.
    fn anonymous_atoms(&self, program: &Program) -> String {
        if !program.statements[self.origin.statement.index()].has_anonymous_variable {
            return String::new();
        }
        let atoms = program.rules.get(self.constraint as usize).positive_body();
        let named = atoms.filter(|&atom| program.atoms.has_name(atom) && !program.atoms.args(atom).is_empty());
        named.map(|atom| program.show_atom(atom)).collect::<Vec<_>>().join(", ")
    }

    pub fn to_json(&self, program: &Program) -> serde_json::Value {
        let mut object = json!(Instance::new(program, self.origin));
        let bound = |breach: &Breach| {
            let allowed =
                breach.allowed.iter().map(|(relation, bound)| json!({"Relation": relation.text(), "Bound": bound}));
            json!({"Function": breach.function(), "Value": breach.value, "Allowed": allowed.collect::<Vec<_>>()})
        };
        if !self.breaches.is_empty() {
            object["Bounds"] = self.breaches.iter().map(bound).collect();
        }
        object
    }
}

impl Witness<'_> {
    /// The violated constraints, in the order of the source.
    pub(super) fn violations(&self) -> Vec<Violation> {
        let Witness { program, model, .. } = *self;
        // Consequences are no one model, so their sums have no value.
        let has_values = self.consequences().is_none();
        let violation = |&constraint: &u32| Violation {
            constraint,
            origin: program.origins.get(constraint),
            breaches: if has_values { program.tallies.breaches(constraint, model) } else { Vec::new() },
        };
        let mut violations: Vec<Violation> = model.violated.iter().map(violation).collect();
        violations.sort_by_key(|violation| program.span(violation.origin.statement));
        violations
    }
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
    for (rule, origin) in program.rules.iter().zip(program.origins.iter()).filter(|(rule, _)| rule.kind != Kind::Choice)
    {
        let mut blame = |atom: Atom, strength: u8| {
            if let Some((known, cause)) = causes.get_mut(&atom)
                && strength > *known
            {
                (*known, *cause) = (strength, Some(origin.statement));
            }
        };
        if rule.body_holds(|literal| model.holds_there(literal)) {
            rule.heads().for_each(|atom| blame(atom, 3));
        }
        let fires_without_beliefs = rule.body_holds(|literal| model.is_true(literal.atom()) == literal.wants());
        let strength = if fires_without_beliefs && !rule.heads().any(|atom| model.is_true(atom)) { 2 } else { 1 };
        rule.body.iter().filter(|literal| !literal.is_positive()).for_each(|literal| blame(literal.atom(), strength));
    }
    let mut beliefs: Vec<_> = causes.into_iter().map(|(atom, (_, origin))| (origin, atom)).collect();
    beliefs.sort_by_key(|&(cause, atom)| (cause.map(|statement| program.span(statement)), atom));
    beliefs
}
