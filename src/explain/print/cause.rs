//! The first two sentences of an explanation: the verdict, and the cause.

use super::counts::timeline_cause;
use super::sections::{LONGEST_TEXT, shorten};
use crate::explain::findings::argument::{ArgumentStep, StepRole};
use crate::explain::findings::derivations::Underivable;
use crate::explain::findings::why::Costs;
use crate::explain::report::{Report, Told};
use crate::output::{Verdict, count_of, listed};

const MOST_PLACES: usize = 3;

/// As in `a.lp:4 and a.lp:6`.
fn places(steps: &[&ArgumentStep]) -> String {
    let mut places: Vec<String> = steps.iter().map(|step| step.instance.place()).collect();
    places.dedup();
    if places.len() > MOST_PLACES {
        let rest = places.split_off(MOST_PLACES - 1).len();
        places.push(count_of(rest, "more line"));
    }
    listed(places)
}

pub(super) fn cause(conflict: &Told) -> String {
    let strict: Vec<&ArgumentStep> = conflict.steps.iter().filter(|step| step.role == StepRole::Constraint).collect();
    let lacking = conflict.underivable.first().map(|atom| shorten(&atom.atom, LONGEST_TEXT));
    let is_hopeless = |atom: &Underivable| atom.rules.iter().all(|rule| rule.fails);
    match (&strict[..], &conflict.count) {
        _ if let Some(timeline) = &conflict.timeline => timeline_cause(timeline),
        (_, Some(count)) if count.is_weighted => "More is asked than there is room for.".to_owned(),
        (_, Some(count)) => format!("More is asked than there is room for: {} against {}.", count.needed, count.room),
        ([], _) if let Some(link) = conflict.odd_loop.first() => {
            format!("The atom {} would hold only if it did not.", shorten(&link.atom, LONGEST_TEXT))
        }
        ([], _) if let Some(atom) = lacking => format!("It takes {atom}, which has no derivation."),
        ([], _) => "The rules below give the opposite.".to_owned(),
        ([only], _) => {
            let opening = format!("Nothing can satisfy {}", only.instance.place());
            match (only.message.as_ref().or(only.remark.as_ref()), lacking) {
                (Some(words), _) => format!("{opening}: {}.", shorten(words, LONGEST_TEXT)),
                (None, Some(atom)) if conflict.underivable.iter().all(is_hopeless) => {
                    format!("{opening}, since no rule can derive {atom}.")
                }
                (None, None) if let Some(rule) = conflict.steps.iter().rfind(|step| step.role == StepRole::Rule) => {
                    format!("What {} derives, {} forbids.", rule.instance.place(), only.instance.place())
                }
                _ => format!("{opening}."),
            }
        }
        (several, _) => format!("What {} demand cannot be had together.", places(several)),
    }
}

pub(super) fn headline(report: &Report) -> String {
    match (&report.why_not, report.conflicts.is_empty()) {
        (Some(atom), true) if let Some(Costs { optimal, asked }) = &report.costs => {
            let [optimal, asked] =
                [optimal, asked].map(|costs| costs.iter().map(i64::to_string).collect::<Vec<_>>().join(" "));
            format!(
                "Only answer sets that are not optimal have {atom}. The best of them costs {asked}, and the optimum is {optimal}."
            )
        }
        (Some(atom), true) if report.why.is_some() => format!("An answer set has {atom}."),
        (Some(atom), true) => format!("There is an answer set with {atom}. `--why` says how it is derived."),
        (Some(atom), false) => format!("No answer set has {atom}."),
        (None, _) if report.result == Verdict::Satisfiable.word() => {
            "There is an answer set, so there is no conflict. `--why ATOM` and `--why-not ATOM` ask about an atom."
                .to_owned()
        }
        (None, _) => "There is no answer set.".to_owned(),
    }
}
