//! How likely an edit is to be what the user meant, as a sum of weighed signs. The unit is the natural logarithm.
//!
//! The weights are those of a logistic fit to programs with one generated mistake, rounded. Those of `of_count` are
//! set by hand.

use super::edits::Slip;
use super::trial::GroundShape;
use super::usage::Oddities;

/// An edit that scores this is worth naming even if no test has settled it, and then loses so much.
pub(super) const TELLING: f64 = 3.5;
pub(super) const DOUBT: f64 = 3.0;
/// A statement that is so far behind the likeliest is not named.
pub(super) const FAR_FETCHED: f64 = 6.0;

/// What is known of an edit without trying it.
pub(super) struct Looks {
    pub slip: Slip,
    /// Whether the body has only one atom, so that a `not` more or less turns the whole statement round.
    pub has_one_literal: bool,
    /// Whether a number would become 0, or a range would no longer start at 1.
    pub makes_odd_number: bool,
    /// Whether a name would give way to one that is rarer, or as rare and shorter.
    pub spreads_typo: bool,
    pub before: Oddities,
    pub after: Oddities,
}

/// What it is worth that a count of faults has fallen, or costs that it has risen. More than two say no more than two.
fn change(before: usize, after: usize, fall: f64, rise: f64) -> f64 {
    fall * before.saturating_sub(after).min(2) as f64 - rise * after.saturating_sub(before).min(2) as f64
}

/// The logarithm of the factor by which a number of rules has shrunk, up to 2.
fn shrinkage(before: usize, after: usize) -> f64 {
    ((before + 1) as f64 / (after + 1) as f64).ln().clamp(0.0, 2.0)
}

fn when(condition: bool, weight: f64) -> f64 {
    if condition { weight } else { 0.0 }
}

fn of_slip(slip: Slip) -> f64 {
    match slip {
        Slip::Idiom => 4.0,
        Slip::LooseName => 3.5,
        Slip::Number | Slip::Scope => 2.2,
        Slip::Spelling | Slip::Order => 1.6,
        Slip::SpareNot => 1.1,
        Slip::Comparison | Slip::MissingNot => 0.8,
        Slip::Value => 0.6,
        Slip::OrderInFact | Slip::Variable => 0.0,
        Slip::Size | Slip::Offset => -0.4,
        Slip::ChoiceOfOne => 0.0,
        Slip::Choice => -1.1,
        Slip::MissingAtom | Slip::MissingComparison => -1.2,
        Slip::ChoiceOfFacts => -3.5,
    }
}

pub(super) fn of_looks(looks: &Looks) -> f64 {
    let Looks { before, after, .. } = looks;
    let turns_round = looks.has_one_literal && matches!(looks.slip, Slip::SpareNot | Slip::MissingNot);
    of_slip(looks.slip)
        + when(looks.spreads_typo, -2.9)
        + when(turns_round, -1.6)
        + when(looks.makes_odd_number, -1.4)
        + change(before.lone_variables, after.lone_variables, 2.0, 1.1)
        + change(before.repeats, after.repeats, 2.8, 1.9)
        + change(before.mismatches, after.mismatches, 0.9, 0.5)
        + change(before.novelties, after.novelties, 2.0, 1.9)
}

/// Where the conflict is a count, the rules are likelier to be right, and the sizes wrong.
pub(super) fn of_count(slip: Slip) -> f64 {
    match slip {
        Slip::Size => 2.0,
        Slip::MissingNot => -3.0,
        _ => 0.0,
    }
}

/// An edit that only switches rules off gives an answer set too, but leaves less of a program.
pub(super) fn of_effects(before: &GroundShape, after: &GroundShape) -> f64 {
    change(before.warnings, after.warnings, 1.6, 1.5)
        + change(before.unread_predicates, after.unread_predicates, 1.9, 1.7)
        + change(before.idle_statements, after.idle_statements, 1.5, 2.1)
        - 0.6 * shrinkage(before.rules, after.rules)
        - 0.5 * shrinkage(before.own_rules, after.own_rules)
        + when(!after.has_fired, -0.8)
        + when(after.shows_nothing, -1.1)
}

/// How soon to try the edit that is number `rank` of its statement. An edit within the conflict works more often, and
/// no one statement should use up the budget.
pub(super) fn urgency(score: f64, rank: u32, is_clashing: bool) -> f64 {
    score + when(is_clashing, 2.0) - f64::from(rank + 1).ln()
}
