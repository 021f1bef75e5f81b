//! What stands before and behind the conflicts. Only that for which there is evidence comes first.

use super::sections::{
    Entry, LONGEST_TEXT, MOST_DERIVED, MOST_MEMBERS, Section, and_more, derivations, entry, shorten,
};
use crate::explain::findings::hints::Hint;
use crate::explain::findings::why::Derived;
use crate::explain::nearest::Nearest;
use crate::explain::report::Report;
use crate::explain::since::Undo;
use crate::explain::suspects::Suspect;
use crate::output::count_of;

/// So many atoms that an answer set lacks are told.
const MOST_ABSENT: usize = 8;

fn suspect(opening: &str, suspect: &Suspect) -> Section {
    let line =
        |lead: &str, code: &str| Entry { lead: lead.to_owned(), code: shorten(code, LONGEST_TEXT), ..Entry::default() };
    let old = &suspect.instance.rule;
    let entries = match &suspect.repair {
        Some(repair) => vec![line("-", old), line("+", &repair.rule)],
        None => vec![line("", old)],
    };
    let closing = suspect.repair.as_ref().map(|_| "With this change there is an answer set.".to_owned());
    Section { title: format!("{opening} {}: {}", suspect.instance.place(), suspect.why), entries, closing }
}

fn undo(undo: &Undo) -> Section {
    let entries = undo.undone.iter().take(MOST_DERIVED).map(|undone| Entry {
        lead: if undone.change == "added" { "Added" } else { "Removed" }.to_owned(),
        place: format!("{}:{}", undone.file, undone.line),
        code: shorten(&undone.fact, LONGEST_TEXT),
        details: Vec::new(),
    });
    let changes = count_of(undo.changes, "change");
    let title = format!("Of the {changes} since {}, undoing this gives an answer set again:", undo.earlier);
    let doubt = (!undo.is_minimal).then(|| "The search was cut short, so less may do.".to_owned());
    Section { title, entries: entries.collect(), closing: and_more(undo.undone.len(), MOST_DERIVED).or(doubt) }
}

pub(super) fn nearest(values: &[Nearest]) -> Option<Section> {
    let told = |Nearest { instance, name, was, value, changed, is_tight }: &Nearest| {
        let next = if value > was { value - 1 } else { value + 1 };
        let proof = match (next == *was, is_tight) {
            (true, _) => String::new(),
            (false, true) => format!("; {next} is not enough"),
            (false, false) => "; a nearer value may do".to_owned(),
        };
        let code = shorten(changed, LONGEST_TEXT);
        Entry { code, ..entry("", instance, vec![format!("`{name}` with {value} in place of {was}{proof}")]) }
    };
    let subject = if values.len() == 1 { "this value" } else { "any one of these values" };
    let title = format!("If the rules are right, there is an answer set with {subject}:");
    (!values.is_empty()).then(|| Section { title, entries: values.iter().map(told).collect(), closing: None })
}

fn derivation(steps: &[Derived]) -> Section {
    let is_told = |step: &&Derived| step.kind != "fact" || steps.len() == 1;
    let told = steps.iter().filter(is_told).take(MOST_DERIVED);
    let entries = told.flat_map(|step| {
        let verb = match (step.kind, step.from.is_empty()) {
            ("fact", _) => "is a fact",
            ("choice", true) => "is chosen",
            ("choice", false) => "is chosen, given ",
            (_, true) => "follows",
            (_, false) => "follows from ",
        };
        let claim = format!("{} {verb}{}", step.atom, shorten(&step.from.join(", "), LONGEST_TEXT));
        [Entry { lead: claim, ..Entry::default() }, entry("", &step.instance, Vec::new())]
    });
    let facts =
        steps.iter().filter(|step| !is_told(step)).map(|step| format!("{} ({})", step.atom, step.instance.place()));
    let facts: Vec<String> = facts.clone().take(MOST_MEMBERS).chain(and_more(facts.count(), MOST_MEMBERS)).collect();
    let hidden = and_more(steps.iter().filter(is_told).count(), MOST_DERIVED)
        .map(|more| format!("{more}; `--output json` lists all. "));
    let closing = format!(
        "{}{}{}",
        hidden.unwrap_or_default(),
        if facts.is_empty() { "" } else { "The facts: " },
        facts.join(", ")
    );
    Section {
        title: "One derivation:".to_owned(),
        entries: entries.collect(),
        closing: Some(closing).filter(|text| !text.is_empty()),
    }
}

/// The answer to `--why`.
pub(super) fn why(report: &Report) -> Vec<Section> {
    let absent = derivations("What it has under `not` is false:", &Vec::from_iter(&report.absent), MOST_ABSENT);
    let steps = report.why.as_deref().filter(|steps| !steps.is_empty()).map(derivation);
    steps.into_iter().chain(Some(absent).filter(|section| !section.entries.is_empty())).collect()
}

/// What comes before the conflicts.
pub(super) fn opening(report: &Report) -> Vec<Section> {
    let likely = report.suspects.iter().filter(|suspect| suspect.is_likely).enumerate();
    let likely = likely.map(|(number, one)| suspect(if number == 0 { "Most likely" } else { "Also likely" }, one));
    report.undo.iter().map(undo).chain(likely).chain(why(report)).collect()
}

/// The suspects without evidence that are worth reading: those with a repair, unless a nearest value says the same.
pub(super) fn guesses(report: &Report) -> impl Iterator<Item = &Suspect> {
    let is_new = |suspect: &&Suspect| report.nearest.iter().all(|value| value.instance.span != suspect.instance.span);
    report.suspects.iter().filter(|suspect| !suspect.is_likely && suspect.repair.is_some()).filter(is_new)
}

/// What comes behind the conflicts.
pub(super) fn closing(report: &Report) -> Vec<Section> {
    nearest(&report.nearest).into_iter().chain(guesses(report).map(|one| suspect("A guess at", one))).collect()
}

/// The hints that no suspect in the text has given as its reason, or has mended.
pub(super) fn further_hints(report: &Report) -> impl Iterator<Item = &Hint> {
    let is_told = |hint: &Hint| {
        let mut told = report.suspects.iter().filter(|suspect| suspect.is_likely).chain(guesses(report));
        let is_here = |suspect: &Suspect| (&suspect.instance.file, suspect.instance.line) == (&hint.file, hint.line);
        told.any(|suspect| {
            is_here(suspect) && (suspect.why == hint.message || suspect.is_likely && suspect.repair.is_some())
        })
    };
    report.hints.iter().filter(move |hint| !is_told(hint))
}
