//! An explanation as data. Its serialisation is the JSON output.

use super::argument::Step;
use super::constants::Setting;
use super::graph::Graph;
use super::shortage::Shortage;
use super::suspects::Suspect;
use super::why::{Costs, Derived};
use crate::output::{Instance, Verdict};
use crate::source::{Diagnostic, Sources};
use serde::Serialize;

#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
pub struct Report {
    pub(super) result: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) why_not: Option<String>,
    /// Where the answer sets that were asked for exist, and none of them is optimal.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) costs: Option<Costs>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) why: Option<Vec<Derived>>,
    pub(super) suspects: Vec<Suspect>,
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

impl Report {
    pub(super) fn new(verdict: Verdict, why_not: Option<String>, warnings: Vec<Diagnostic>, sources: Sources) -> Self {
        let (suspects, conflicts, hints) = Default::default();
        Report {
            result: verdict.word(),
            why_not,
            costs: None,
            why: None,
            suspects,
            conflicts,
            hints,
            warnings,
            sources,
            model: None,
        }
    }
}

/// A conflict in the user's lines.
#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
pub(super) struct Told {
    pub rules: Vec<Instance>,
    pub underivable: Vec<Underivable>,
    /// What the underivable atoms lack in turn, down to the cause.
    pub missing: Vec<Underivable>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub count: Option<Shortage>,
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
    /// Whether the statement only makes the atom external, and that is false.
    #[serde(rename = "External", skip_serializing_if = "std::ops::Not::not")]
    pub is_external: bool,
    /// The other atoms of a disjunction, all of which must be false for it to give this one.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub rivals: Vec<String>,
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
