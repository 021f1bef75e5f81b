//! Where the mistake may be, and what to write in its place.
//!
//! Almost any edit that weakens a program gives it an answer set, so that alone proves nothing. A suspect is *likely*
//! only with evidence beyond the conflict: a misreading, a predicate that nothing derives, or an edit that mends
//! something which was odd in itself. All others are guesses, and a guess has a repair only if it outweighs its rivals.
//!
//! `candidates` makes small `edits` and tries them, `score` weighs them, and `ranking` lets them vote for their statement.

mod candidates;
mod edits;
mod ranking;
mod score;

use super::findings::hints::Clue;
use super::misreadings::Misreading;
use super::reading::Reading;
use crate::input::Input;
use crate::output::Instance;
use crate::search::Engines;
use crate::source::Span;
use crate::tuning::Tuning;
use serde::Serialize;
use std::collections::BTreeSet;

#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
pub(super) struct Suspect {
    #[serde(flatten)]
    pub instance: Instance,
    pub why: String,
    #[serde(rename = "Likely")]
    pub is_likely: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub repair: Option<Repair>,
    /// Whether the reason is a misunderstanding of the language.
    #[serde(skip)]
    pub is_telling: bool,
}

/// A change with which the program has an answer set.
#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
pub(super) struct Repair {
    /// Bytes of the file as it is stored.
    pub start: usize,
    pub end: usize,
    pub text: String,
    /// The statement after the change.
    pub rule: String,
}

/// The question, as the search for suspects needs it.
pub(super) struct Inquiry<'a> {
    /// What must have an answer set after a repair.
    pub input: &'a Input,
    pub reading: &'a Reading<'a>,
    /// The statements of the conflict.
    pub rules: &'a BTreeSet<Span>,
    /// Those, and the ones that could have derived what it lacks.
    pub clashing: &'a BTreeSet<Span>,
    /// The places among the texts of those, and of all that they depend on.
    pub upstream: &'a [usize],
    pub clues: &'a [Clue],
    pub misreadings: &'a [Misreading],
    pub is_trusted: &'a dyn Fn(Span) -> bool,
    pub is_count: bool,
    /// Whether the program is small enough for edits to be tried.
    pub may_test: bool,
    pub tuning: &'a Tuning,
    pub engines: &'a Engines,
}

impl Inquiry<'_> {
    /// The likeliest first.
    pub fn suspects(&self) -> Vec<Suspect> {
        let mut candidates = self.candidates();
        if self.may_test {
            self.test(&mut candidates);
        }
        self.ranked(candidates)
    }
}
