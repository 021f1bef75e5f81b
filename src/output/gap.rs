//! A gap in the user's own lines.

use super::Witness;
use crate::program::{Breach, Model, Origin, Program, StatementId, Violation};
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
    #[serde(skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
}

const LONGEST_RULE: usize = 200;

impl Instance {
    pub fn new(program: &Program, origin: Origin) -> Self {
        Instance {
            bindings: Bindings::of(program, origin),
            message: program.message(origin, None),
            ..Instance::at(&program.sources, program.span(origin.statement))
        }
    }

    /// A fact that is dropped stands by itself, though its statement may have others.
    pub fn violated(program: &Program, violation: &Violation) -> Self {
        let mut instance = Instance::new(program, violation.origin);
        instance.message = program.message(violation.origin, Some(violation.miss));
        if program.is_optional(violation.origin.statement) {
            instance.rule =
                program.show_atom(program.rules.get(violation.constraints[0] as usize).body[0].atom()) + ".";
        }
        instance
    }

    pub fn short_rule(&self) -> String {
        let cut = self.rule.char_indices().nth(LONGEST_RULE);
        cut.map_or_else(|| self.rule.clone(), |(end, _)| format!("{} ...", &self.rule[..end]))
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
            message: None,
        }
    }

    pub fn place(&self) -> String {
        format!("{}:{}", self.file, self.line)
    }
}

pub fn count_of(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

/// As in `a, b and c`.
pub fn listed(mut items: Vec<String>) -> String {
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

/// The value of a count or a sum in a violated constraint, and the bounds of which any would have kept that.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bound {
    /// `count` or `sum`.
    pub function: &'static str,
    /// What it comes to in the model.
    pub value: i64,
    /// Each is a relation, such as `<=`, and a number.
    pub allowed: Vec<(&'static str, i64)>,
}

/// All that is reported of a violation beyond its `Instance`. Only a closest plan has weights and priorities.
#[derive(Clone)]
pub struct Measures {
    pub miss: i64,
    pub weight: i64,
    pub priority: Option<i64>,
    pub bounds: Vec<Bound>,
}

impl Measures {
    pub fn of(program: &Program, violation: &Violation) -> Self {
        let priced = program.order.as_ref().map(|order| (order, order.price(program, violation.origin)));
        let (weight, priority) =
            priced.map_or((1, None), |(order, price)| (price.weight, order.tiers[price.tier].priority()));
        let bound = |breach: &Breach| Bound {
            function: breach.function(),
            value: breach.value,
            allowed: breach.allowed.iter().map(|&(relation, bound)| (relation.text(), bound)).collect(),
        };
        Measures { miss: violation.miss, weight, priority, bounds: violation.breaches.iter().map(bound).collect() }
    }
}

/// The message of a violation, or else what tells it from other instances of its statement, if anything does.
pub(super) fn in_words(program: &Program, violation: &Violation) -> Option<String> {
    let bindings = Bindings::of(program, violation.origin);
    let values = if bindings.0.is_empty() { anonymous_atoms(program, violation) } else { bindings.to_string() };
    let breaches = violation.breaches.iter().map(Breach::to_string).collect::<Vec<_>>().join(", and ");
    program.message(violation.origin, Some(violation.miss)).or(match (values.is_empty(), breaches.is_empty()) {
        (true, true) => None,
        (true, false) => Some(breaches),
        (false, true) => Some(format!("with {values}")),
        (false, false) => Some(format!("with {values}: {breaches}")),
    })
}

/// Where a constraint has only `_` for variables, the atoms of its first ground rules say why it is violated.
fn anonymous_atoms(program: &Program, violation: &Violation) -> String {
    const MOST_RULES: usize = 5;
    if !program.statements[violation.origin.statement.index()].has_anonymous_variable {
        return String::new();
    }
    let atoms_of = |&constraint: &u32| {
        let atoms = program.rules.get(constraint as usize).positive_body();
        let named = atoms.filter(|&atom| program.atoms.has_name(atom) && !program.atoms.args(atom).is_empty());
        named.map(|atom| program.show_atom(atom)).collect::<Vec<_>>().join(", ")
    };
    let mut lists: Vec<String> = violation.constraints.iter().map(atoms_of).filter(|list| !list.is_empty()).collect();
    lists.dedup();
    if lists.len() > MOST_RULES {
        let more = format!("and {} more", lists.len() - MOST_RULES);
        lists.splice(MOST_RULES.., [more]);
    }
    lists.join("; ")
}

pub(super) fn to_json(program: &Program, violation: &Violation) -> serde_json::Value {
    let instance = Instance::violated(program, violation);
    let measures = Measures::of(program, violation);
    let mut object = json!(instance);
    let bound = |bound: &Bound| {
        let allowed = bound.allowed.iter().map(|(relation, bound)| json!({"Relation": relation, "Bound": bound}));
        json!({"Function": bound.function, "Value": bound.value, "Allowed": allowed.collect::<Vec<_>>()})
    };
    if !measures.bounds.is_empty() {
        object["Bounds"] = measures.bounds.iter().map(bound).collect();
    }
    if program.order.is_some() {
        object["Miss"] = json!(measures.miss);
        object["Weight"] = json!(measures.weight);
        object["Priority"] = json!(measures.priority);
        object["Message"] = json!(instance.message);
    }
    object
}

impl Witness<'_> {
    /// The violated instances, in the order of the source.
    pub(super) fn violations(&self) -> Vec<Violation> {
        let mut violations = self.program.violations(self.model);
        // Consequences are no one model, so their sums have no value.
        for violation in violations.iter_mut().filter(|_| self.consequences().is_some()) {
            violation.miss = 1;
            violation.breaches = Vec::new();
        }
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
                *known = strength;
                *cause = Some(origin.statement);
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
