//! How likely an edit is to be what the user meant, as a sum of weighed signs. The unit is the natural logarithm.
//!
//! The weights of the one-token slips are those of a logistic fit to programs with one generated mistake, rounded. The
//! others are set by hand.

use super::edits::Slip;
use crate::explain::reading::Oddities;
use crate::explain::trial::GroundShape;

/// An edit that scores this is worth naming even if no test has settled it, and then loses so much.
pub(super) const TELLING: f64 = 3.5;
pub(super) const DOUBT: f64 = 3.0;
/// What an edit loses that negates a goal, empties a generator, or acts as deleting its statement.
pub(super) const UNSOUND: f64 = 1.5;
/// A statement that is so far behind the likeliest is not named.
pub(super) const FAR_FETCHED: f64 = 6.0;
/// The score of the rules being right, or wrong in a way that no edit mends.
pub(super) const NO_SLIP: f64 = 0.0;
/// A guess is shown only if it has this share of all odds.
pub(super) const CONFIDENT: f64 = 0.5;

/// What is known of an edit without trying it.
pub(super) struct Looks {
    pub slip: Slip,
    /// Whether the body has only one atom, so that a `not` more or less turns the whole statement round.
    pub has_one_literal: bool,
    /// Whether a number would become 0, or a range would no longer start at 1.
    pub makes_odd_number: bool,
    /// Whether a name would give way to one that is rarer, or as rare and shorter.
    pub spreads_typo: bool,
    /// Whether the statement has a bound, and no other statement of the conflict demands anything.
    pub fails_alone: bool,
    /// Whether the program has no choice and no disjunction at all.
    pub lacks_generator: bool,
    /// Whether it stands in a file of facts.
    pub is_in_data: bool,
    /// Whether the conflict is a count.
    pub is_count: bool,
    pub before: Oddities,
    pub after: Oddities,
}

impl Looks {
    /// Whether the edit mends something that would be odd with any data.
    pub fn is_evident(&self) -> bool {
        let Looks { before, after, .. } = self;
        let is_no_worse = after.repeats <= before.repeats && after.mismatches <= before.mismatches;
        match self.slip {
            Slip::Misreading | Slip::Idiom | Slip::Arity | Slip::SelfPair => true,
            Slip::LooseName => is_no_worse,
            // One variable that occurs once is common in correct programs.
            Slip::Variable | Slip::Order | Slip::Offset => {
                let is_better = after.repeats < before.repeats || after.mismatches < before.mismatches;
                is_no_worse && (is_better || after.lone_variables + 1 < before.lone_variables) && !self.is_in_data
            }
            _ => false,
        }
    }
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
        Slip::Misreading => 5.0,
        Slip::Idiom => 4.0,
        Slip::LooseName | Slip::Arity | Slip::SelfPair => 3.5,
        Slip::Number | Slip::Scope => 2.2,
        Slip::Spelling | Slip::Order => 1.6,
        Slip::SpareNot => 1.1,
        Slip::Comparison | Slip::MissingNot => 0.8,
        Slip::Value => 0.6,
        Slip::OrderInFact | Slip::Variable => 0.0,
        Slip::Size | Slip::Offset => -0.4,
        Slip::ChoiceOfOne => 0.0,
        Slip::Choice | Slip::LowerBound => -1.1,
        Slip::MissingAtom | Slip::MissingComparison => -1.2,
    }
}

pub(super) fn of_looks(looks: &Looks) -> f64 {
    let Looks { before, after, .. } = looks;
    let turns_round = looks.has_one_literal && matches!(looks.slip, Slip::SpareNot | Slip::MissingNot);
    of_slip(looks.slip)
        + when(looks.spreads_typo, -2.9)
        + when(turns_round, -1.6)
        + when(looks.fails_alone && looks.slip == Slip::LowerBound, 5.0)
        + when(looks.lacks_generator && matches!(looks.slip, Slip::Choice | Slip::ChoiceOfOne), 3.0)
        + when(looks.is_in_data, -2.0)
        + when(looks.is_count, of_count(looks.slip))
        + when(looks.makes_odd_number, -1.4)
        + change(before.lone_variables, after.lone_variables, 2.0, 1.1)
        + change(before.repeats, after.repeats, 2.8, 1.9)
        + change(before.mismatches, after.mismatches, 0.9, 0.5)
        + change(before.novelties, after.novelties, 2.0, 1.9)
}

/// Where the conflict is a count, the rules are likelier to be right, and the sizes wrong.
fn of_count(slip: Slip) -> f64 {
    match slip {
        Slip::Size => 2.0,
        Slip::MissingNot => -3.0,
        _ => 0.0,
    }
}

/// Of a constraint or a bound in the conflict. A goal or a clue has fewer instances than an invariant, and is more often
/// wrong than that or than a generator.
pub(super) fn of_strict_rule(is_generator: bool, instances: usize, fewest: usize) -> f64 {
    when(is_generator, -2.0) - (instances as f64 / fewest as f64).ln().max(0.0)
}

/// Of a misreading or a clue, which has no edit.
pub(super) fn of_reason(is_likely: bool, is_in_conflict: bool) -> f64 {
    when(is_likely, 4.0) + when(is_in_conflict, 1.0)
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
