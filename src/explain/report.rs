//! An explanation as data. Its serialisation is the JSON output.

use super::argument::Step;
use super::constants::Setting;
use super::graph::Graph;
use crate::output::Instance;
use crate::source::{Diagnostic, Sources};
use serde::Serialize;

#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
pub struct Report {
    pub(super) result: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) why_not: Option<String>,
    pub(super) conflicts: Vec<Told>,
    pub(super) hints: Vec<Hint>,
    #[serde(skip)]
    pub warnings: Vec<Diagnostic>,
    #[serde(skip)]
    pub(super) sources: Sources,
    /// The text output of `sseq solve`.
    #[serde(skip)]
    pub(super) model: Option<String>,
}

/// A conflict in the user's lines.
#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
pub(super) struct Told {
    pub rules: Vec<Instance>,
    pub underivable: Vec<Underivable>,
    /// What the underivable atoms lack in turn, down to the cause.
    pub missing: Vec<Underivable>,
    pub odd_loop: Vec<Link>,
    pub positive_loop: Vec<String>,
    pub minimal: bool,
    pub minimal_over_statements: bool,
    #[serde(skip)]
    pub steps: Vec<Step>,
    #[serde(skip)]
    pub constants: Vec<Setting>,
    #[serde(skip)]
    pub graph: Graph,
}

#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
pub(super) struct Underivable {
    pub atom: String,
    pub rules: Vec<Failure>,
}

/// A rule that could have derived an atom.
#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
pub(super) struct Failure {
    #[serde(flatten)]
    pub instance: Instance,
    /// The literal that fails, or on which it hangs; none if the body is empty.
    pub literal: Option<String>,
    /// Whether the literal fails outright, not only in some of the cases that the conflict rules out.
    pub fails: bool,
}

/// A step of an odd loop: `atom` is derived from `needs` by the rule.
#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
pub(super) struct Link {
    pub atom: String,
    pub needs: String,
    #[serde(flatten)]
    pub instance: Instance,
}

#[derive(PartialEq, Eq, Serialize)]
#[serde(rename_all = "PascalCase")]
pub(super) struct Hint {
    pub file: String,
    pub line: usize,
    pub message: String,
}
