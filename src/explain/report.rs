//! An explanation as data. Its serialisation is the JSON output.

use super::findings::argument::ArgumentStep;
use super::findings::constants::Setting;
use super::findings::derivations::Underivable;
use super::findings::graph::Graph;
use super::findings::hints::Hint;
use super::findings::loops::Link;
use super::findings::roots::Trail;
use super::findings::shortage::Shortage;
use super::findings::why::{Costs, Derived};
use super::nearest::Nearest;
use super::since::Undo;
use super::suspects::Suspect;
use crate::output::{Instance, Verdict};
use crate::source::{Diagnostic, Sources};
use serde::{Serialize, Serializer};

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
    /// Why the answer set lacks the atoms that the derivation has under `not`, and those that they need.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) absent: Vec<Underivable>,
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "undone")]
    pub(super) undo: Option<Undo>,
    pub(super) suspects: Vec<Suspect>,
    pub(super) nearest: Vec<Nearest>,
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

fn undone<S: Serializer>(undo: &Option<Undo>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(undo.iter().flat_map(|undo| &undo.undone))
}

impl Report {
    pub(super) fn new(verdict: Verdict, why_not: Option<String>, warnings: Vec<Diagnostic>, sources: Sources) -> Self {
        Report {
            result: verdict.word(),
            why_not,
            costs: None,
            why: None,
            absent: Vec::new(),
            undo: None,
            suspects: Vec::new(),
            nearest: Vec::new(),
            conflicts: Vec::new(),
            hints: Vec::new(),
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
    pub trail: Trail,
    #[serde(skip)]
    pub steps: Vec<ArgumentStep>,
    #[serde(skip)]
    pub constants: Vec<Setting>,
    #[serde(skip)]
    pub graph: Graph,
}
