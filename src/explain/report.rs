//! An explanation as data. Its serialisation is the JSON output.

use super::findings::argument::ArgumentStep;
use super::findings::constants::Setting;
use super::findings::derivations::Underivable;
use super::findings::graph::Graph;
use super::findings::hints::Hint;
use super::findings::loops::Link;
use super::findings::shortage::Shortage;
use super::findings::why::{Costs, Derived};
use super::suspects::Suspect;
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
    #[serde(skip_serializing_if = "Option::is_none")]
    pub timeline: Option<super::findings::timeline::Timeline>,
    pub odd_loop: Vec<Link>,
    pub positive_loop: Vec<String>,
    pub minimal: bool,
    pub minimal_over_statements: bool,
    #[serde(skip)]
    pub steps: Vec<ArgumentStep>,
    #[serde(skip)]
    pub constants: Vec<Setting>,
    #[serde(skip)]
    pub graph: Graph,
}
