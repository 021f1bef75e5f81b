//! A conflict in words, cut to about one screen. The text and the page show the same sections.

use super::counts::{shortage, timeline};
use crate::explain::findings::argument::{ArgumentStep, StepRole};
use crate::explain::findings::constants::Setting;
use crate::explain::findings::derivations::{Failure, Underivable};
use crate::explain::report::Told;
use crate::output::{Instance, count_of};
use serde::Serialize;
use std::iter::once;

pub const MOST_STEPS: usize = 12;
const MOST_EXAMPLES: usize = 3;
const MOST_ATOMS: usize = 4;
const MOST_CONSTANTS: usize = 4;
const MOST_FAILURES: usize = 3;
pub(super) const MOST_MEMBERS: usize = 6;
pub(super) const MOST_DERIVED: usize = 30;
pub(super) const LONGEST_TEXT: usize = 200;
const LONGEST_FACTS: usize = 200;

#[derive(Default, Serialize)]
pub(super) struct Entry {
    pub lead: String,
    pub place: String,
    pub code: String,
    pub details: Vec<String>,
}

#[derive(Serialize)]
pub(super) struct Section {
    pub title: String,
    pub entries: Vec<Entry>,
    pub closing: Option<String>,
}

pub(super) fn shorten(text: &str, most: usize) -> String {
    text.char_indices().nth(most).map_or_else(|| text.to_owned(), |(end, _)| format!("{} ...", &text[..end]))
}

pub(super) fn entry(lead: &str, instance: &Instance, details: Vec<String>) -> Entry {
    Entry { lead: lead.to_owned(), place: instance.place(), code: shorten(&instance.rule, LONGEST_TEXT), details }
}

pub(super) fn and_more(all: usize, shown: usize) -> Option<String> {
    (all > shown).then(|| format!("and {} more", all - shown))
}

/// The word that leads a step in. Only the first constraint is the turn of the argument.
fn lead(before: Option<&ArgumentStep>, step: &ArgumentStep) -> &'static str {
    match (before.map(|before| &before.role), &step.role) {
        (_, StepRole::Fact) => "Given",
        (_, StepRole::Rule) => "By",
        (None, StepRole::Constraint) => "Unmet",
        (Some(StepRole::Constraint), StepRole::Constraint) => "And",
        (Some(_), StepRole::Constraint) => "But",
    }
}

/// As many facts as fit on a few lines, and at least one, under the lines that they stand in.
fn facts(lead: &str, step: &ArgumentStep) -> Entry {
    let fits = |&count: &usize| step.examples[..count].join(" ").chars().count() <= LONGEST_FACTS;
    let shown = 1 + (2..=step.examples.len()).take_while(fits).count();
    let atoms = step.examples.iter().take(shown).map(|atom| shorten(atom, LONGEST_TEXT));
    let code = atoms.chain(and_more(step.rules.len(), shown)).collect::<Vec<_>>().join(" ");
    let last_line = step.lines.iter().take(shown).max().filter(|&&line| line > step.instance.line);
    let place = step.instance.place() + &last_line.map(|line| format!("-{line}")).unwrap_or_default();
    Entry { lead: lead.to_owned(), place, code, details: Vec::new() }
}

pub(super) fn step_entry(lead: &str, step: &ArgumentStep, is_brief: bool) -> Entry {
    if step.is_whole_range {
        return entry(lead, &step.instance, Vec::new());
    } else if step.role == StepRole::Fact {
        return facts(lead, step);
    }
    let verb = if step.role == StepRole::Rule { "gives " } else { "" };
    let mut details: Vec<String> = step
        .examples
        .iter()
        .take(if is_brief { 1 } else { MOST_EXAMPLES })
        .map(|example| format!("{verb}{example}"))
        .collect();
    let more = and_more(step.rules.len(), details.len().max(1));
    match (details.last_mut(), more) {
        (Some(last), Some(more)) => *last += &format!(", {more}"),
        (None, Some(_)) => details.push(count_of(step.rules.len(), "instance")),
        _ => {}
    }
    details.extend(step.remark.clone());
    entry(lead, &step.instance, details)
}

fn note(title: String) -> Section {
    Section { title, entries: Vec::new(), closing: None }
}

/// The steps that fit. The constraints are the point, so it is rather the steps before them that are cut.
fn shown_steps(steps: &[ArgumentStep]) -> Vec<&ArgumentStep> {
    debug_assert!(steps.is_sorted_by_key(|step| step.role == StepRole::Constraint));
    if steps.len() <= MOST_STEPS {
        return steps.iter().collect();
    }
    let (before, constraints) = steps.split_at(steps.partition_point(|step| step.role != StepRole::Constraint));
    let constraints = &constraints[..constraints.len().min(MOST_STEPS / 2)];
    let (facts, rules) = before.split_at(before.partition_point(|step| step.role == StepRole::Fact));
    let rules = &rules[rules.len().saturating_sub(MOST_STEPS * 3 / 4 - constraints.len())..];
    facts.iter().take(MOST_STEPS * 2 / 3).chain(rules).chain(constraints).collect()
}

fn argument(conflict: &Told) -> Section {
    let shown = shown_steps(&conflict.steps).into_iter();
    let previous = once(None).chain(shown.clone().map(Some));
    let is_brief = conflict.steps.len() > MOST_STEPS / 2;
    let entries: Vec<Entry> =
        previous.zip(shown).map(|(before, step)| step_entry(lead(before, step), step, is_brief)).collect();
    let hidden = conflict.steps.len() - entries.len();
    let closing =
        (hidden > 0).then(|| format!("and {}; `--output json` lists all", count_of(hidden, "more statement")));
    Section { title: "These lines clash:".to_owned(), entries, closing }
}

fn atom_entries(atom: &Underivable) -> Vec<Entry> {
    let mut entries = vec![Entry { lead: atom.atom.clone(), ..Entry::default() }];
    let mut statements =
        atom.rules.chunk_by(|a, b| (a.instance.line, &a.instance.rule) == (b.instance.line, &b.instance.rule));
    for failures in statements.by_ref().take(MOST_FAILURES) {
        let mut literals: Vec<String> = failures.iter().filter_map(|failure| failure.literal.clone()).collect();
        literals.dedup();
        let listed: Vec<String> =
            literals.iter().take(MOST_FAILURES).cloned().chain(and_more(literals.len(), MOST_FAILURES)).collect();
        let verb = if failures.iter().all(|failure| failure.fails) { "fails at" } else { "needs" };
        let reason = match &failures[0] {
            _ if !listed.is_empty() => Some(format!("{verb} {}", listed.join(", "))),
            Failure { is_external: true, .. } => Some("makes it external, and it is set to false".to_owned()),
            Failure { part: Some(part), .. } => Some(format!("stands in the part `{part}`, which is not grounded")),
            Failure { is_unchosen, .. } => is_unchosen.then(|| "could choose it, and has not".to_owned()),
        };
        let blocker = failures.iter().find_map(|failure| Some((failure.literal.as_ref()?, failure.blocker.as_ref()?)));
        let blocker =
            blocker.map(|(literal, by)| format!("{} is given by {}", literal.trim_start_matches("not "), by.place()));
        let rivals = &failures[0].rivals;
        let rivals = (!rivals.is_empty())
            .then(|| format!("gives it only without {}", shorten(&rivals.join(", "), LONGEST_TEXT)));
        entries.push(entry("", &failures[0].instance, reason.into_iter().chain(blocker).chain(rivals).collect()));
    }
    match (atom.rules.is_empty(), statements.count()) {
        (true, _) if atom.is_input => entries[0].lead += ": there is no such fact",
        (true, _) => entries[0].lead += ": no rule has such a head",
        (_, 0) => {}
        (_, rest) => entries.push(Entry { code: format!("and {}", count_of(rest, "more rule")), ..Entry::default() }),
    }
    entries
}

pub(super) fn derivations(title: &str, atoms: &[&Underivable], shown: usize) -> Section {
    let entries = atoms.iter().take(shown).flat_map(|atom| atom_entries(atom)).collect();
    Section { title: title.to_owned(), entries, closing: and_more(atoms.len(), shown) }
}

fn constants(settings: &[Setting]) -> Section {
    let entry = |Setting { place, text }: &Setting| Entry {
        place: place.clone(),
        code: shorten(text, LONGEST_TEXT),
        ..Entry::default()
    };
    let entries = settings.iter().take(MOST_CONSTANTS).map(entry).collect();
    Section { title: "With the constants:".to_owned(), entries, closing: and_more(settings.len(), MOST_CONSTANTS) }
}

pub(super) fn sections(conflict: &Told) -> Vec<Section> {
    if let Some(told) = &conflict.timeline {
        let sections = [timeline(told), constants(&conflict.constants)];
        return sections.into_iter().filter(|section| !section.entries.is_empty()).collect();
    }
    // The instances of a count are many and alike, and say less than its numbers do.
    if let Some(count) = &conflict.count {
        return [shortage(count), constants(&conflict.constants)]
            .into_iter()
            .filter(|section| !section.entries.is_empty())
            .collect();
    }
    let is_in_odd_loop = |atom: &&Underivable| conflict.odd_loop.iter().any(|link| link.atom == atom.atom);
    let mut needy: Vec<&Underivable> = conflict.underivable.iter().filter(|atom| !is_in_odd_loop(atom)).collect();
    // Of many, the first is told, and the one that leads further down.
    let start = conflict.underivable.get(conflict.trail.start);
    let start = needy.iter().position(|&atom| start.is_some_and(|start| std::ptr::eq(atom, start)));
    if let Some(start) = start.filter(|&start| start > 1 && needy.len() > MOST_ATOMS) {
        needy[1..=start].rotate_right(1);
    }
    let missing: Vec<&Underivable> = conflict.trail.told.iter().map(|&place| &conflict.missing[place]).collect();
    let links = conflict
        .odd_loop
        .iter()
        .take(MOST_STEPS)
        .map(|link| entry("", &link.instance, vec![format!("{} follows from {}", link.atom, link.needs)]));
    let mut sections = vec![
        argument(conflict),
        derivations(
            "An atom is true only if a rule derives it:",
            &needy,
            if needy.len() > MOST_ATOMS { 2 } else { MOST_ATOMS },
        ),
        Section {
            closing: and_more(conflict.trail.skipped, 0).map(|more| format!("{more} on the way")),
            ..derivations("Further down:", &missing, missing.len())
        },
        Section {
            title: "An odd loop, in which an atom holds only if it does not:".to_owned(),
            entries: links.collect(),
            closing: and_more(conflict.odd_loop.len(), MOST_STEPS),
        },
        constants(&conflict.constants),
    ];
    sections.retain(|section| !section.entries.is_empty());
    if !conflict.positive_loop.is_empty() {
        let atoms = shorten(&conflict.positive_loop.join(", "), LONGEST_TEXT);
        sections.push(note(format!(
            "A positive loop with no way in: {atoms}. These wait for each other, and nothing starts them."
        )));
    }
    let has_disjunction = conflict.underivable.iter().flat_map(|atom| &atom.rules).any(|rule| !rule.rivals.is_empty());
    if has_disjunction
        && conflict.odd_loop.is_empty()
        && conflict.steps.iter().all(|step| step.role != StepRole::Constraint)
    {
        sections.push(note(
            "An answer set is minimal, so a disjunction gives an atom only if it cannot do without. Here the atom that it \
             must give brings another of its atoms with it, and is then not needed."
                .to_owned(),
        ));
    }
    if !conflict.minimal {
        let extent = if conflict.minimal_over_statements {
            "Each rule and constraint above is needed, but"
        } else {
            "The search was cut short, so"
        };
        sections.push(note(format!("{extent} this conflict may not be minimal. `--effort 10` works longer on it.")));
    }
    sections
}
