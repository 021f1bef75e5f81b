//! An explanation in words, cut to about one screen. The page shows the same sections.

use super::argument::{Role, Step};
use super::constants::Setting;
use super::report::{Report, Told, Underivable};
use crate::output::{Instance, Verdict, count_of};
use std::io::{self, Write};
use std::iter::once;

const MOST_STEPS: usize = 12;
const MOST_EXAMPLES: usize = 3;
const MOST_ATOMS: usize = 4;
const MOST_CONSTANTS: usize = 4;
const MOST_FAILURES: usize = 3;
const LONGEST_TEXT: usize = 110;
/// Details stand under their code, unless a long path would push them off the screen.
const WIDEST_INDENT: usize = 40;

#[derive(Default)]
pub(super) struct Entry {
    pub lead: String,
    pub place: String,
    pub code: String,
    pub details: Vec<String>,
}

pub(super) struct Section {
    pub title: String,
    pub entries: Vec<Entry>,
    pub closing: Option<String>,
}

pub(super) fn shorten(text: &str, most: usize) -> String {
    text.char_indices().nth(most).map_or_else(|| text.to_owned(), |(end, _)| format!("{} ...", &text[..end]))
}

fn entry(lead: &str, instance: &Instance, details: Vec<String>) -> Entry {
    Entry { lead: lead.to_owned(), place: instance.place(), code: shorten(&instance.rule, LONGEST_TEXT), details }
}

fn and_more(all: usize, shown: usize) -> Option<String> {
    (all > shown).then(|| format!("and {} more", all - shown))
}

pub(super) fn headline(report: &Report) -> String {
    match (&report.why_not, report.conflicts.is_empty()) {
        (Some(atom), true) => format!("There is an answer set with {atom}, so there is nothing to explain."),
        (Some(atom), false) => format!("No answer set has {atom}."),
        (None, _) if report.result == Verdict::Satisfiable.word() => {
            "There is an answer set, so there is nothing to explain. `--why-not ATOM` asks about one atom.".to_owned()
        }
        (None, _) => "There is no answer set.".to_owned(),
    }
}

/// The word that leads a step in. Only the first constraint is the turn of the argument.
fn lead(before: Option<&Step>, step: &Step) -> &'static str {
    match (before.map(|before| &before.role), &step.role) {
        (_, Role::Fact) => "Given",
        (_, Role::Rule) => "By",
        (None, Role::Constraint) => "Unmet",
        (Some(Role::Constraint), Role::Constraint) => "And",
        (Some(_), Role::Constraint) => "But",
    }
}

/// As many facts as fit on a line, and at least one.
fn facts(step: &Step) -> String {
    let fits = |&count: &usize| step.examples[..count].join(" ").chars().count() <= LONGEST_TEXT;
    let shown = 1 + (2..=step.examples.len()).take_while(fits).count();
    let atoms = step.examples.iter().take(shown).map(|atom| shorten(atom, LONGEST_TEXT));
    atoms.chain(and_more(step.rules.len(), shown)).collect::<Vec<_>>().join(" ")
}

fn step_entry(lead: &str, step: &Step, is_brief: bool) -> Entry {
    if step.role == Role::Fact {
        return Entry { code: facts(step), ..entry(lead, &step.instance, Vec::new()) };
    }
    let verb = if step.role == Role::Rule { "gives " } else { "" };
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
    entry(lead, &step.instance, details)
}

/// The steps that fit. The constraints are the point, so it is rather the steps before them that are cut.
fn shown_steps(steps: &[Step]) -> Vec<&Step> {
    if steps.len() <= MOST_STEPS {
        return steps.iter().collect();
    }
    let (before, constraints) = steps.split_at(steps.partition_point(|step| step.role != Role::Constraint));
    let constraints = &constraints[..constraints.len().min(MOST_STEPS / 2)];
    let (facts, rules) = before.split_at(before.partition_point(|step| step.role == Role::Fact));
    let rules = &rules[rules.len().saturating_sub(MOST_STEPS * 3 / 4 - constraints.len())..];
    facts.iter().take(MOST_STEPS * 2 / 3).chain(rules).chain(constraints).collect()
}

fn argument(conflict: &Told) -> Section {
    let shown = shown_steps(&conflict.steps).into_iter();
    let (previous, is_brief) = (once(None).chain(shown.clone().map(Some)), conflict.steps.len() > MOST_STEPS / 2);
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
        entries.push(entry(
            "",
            &failures[0].instance,
            Vec::from_iter((!listed.is_empty()).then(|| format!("{verb} {}", listed.join(", ")))),
        ));
    }
    match (atom.rules.is_empty(), statements.count()) {
        (true, _) => entries[0].lead += ": no rule has such a head",
        (_, 0) => {}
        (_, rest) => entries.push(Entry { code: format!("and {}", count_of(rest, "more rule")), ..Entry::default() }),
    }
    entries
}

fn derivations(title: &str, atoms: &[&Underivable]) -> Section {
    let shown = if atoms.len() > MOST_ATOMS { 2 } else { MOST_ATOMS };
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
    let is_in_odd_loop = |atom: &&Underivable| conflict.odd_loop.iter().any(|link| link.atom == atom.atom);
    let needy: Vec<&Underivable> = conflict.underivable.iter().filter(|atom| !is_in_odd_loop(atom)).collect();
    // Where many atoms lack a derivation, no one chain is the cause. Of a long chain, the start and the end say most.
    let mut missing: Vec<&Underivable> = conflict.missing.iter().filter(|_| needy.len() <= 2 * MOST_ATOMS).collect();
    let hidden = missing.drain(missing.len().min(2)..missing.len().saturating_sub(2).max(missing.len().min(2))).count();
    let links = conflict
        .odd_loop
        .iter()
        .take(MOST_STEPS)
        .map(|link| entry("", &link.instance, vec![format!("{} follows from {}", link.atom, link.needs)]));
    let mut sections = vec![
        argument(conflict),
        derivations("An atom is true only if a rule derives it:", &needy),
        Section {
            closing: and_more(hidden, 0).map(|more| format!("{more} between these")),
            ..derivations("Further down:", &missing)
        },
        Section {
            title: "An odd loop, in which an atom holds only if it does not:".to_owned(),
            entries: links.collect(),
            closing: and_more(conflict.odd_loop.len(), MOST_STEPS),
        },
        constants(&conflict.constants),
    ];
    sections.retain(|section| !section.entries.is_empty());
    let note = |title: String| Section { title, entries: Vec::new(), closing: None };
    if !conflict.positive_loop.is_empty() {
        let atoms = shorten(&conflict.positive_loop.join(", "), LONGEST_TEXT);
        sections.push(note(format!(
            "A positive loop with no way in: {atoms}. These wait for each other, and nothing starts them."
        )));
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

fn write_section(section: &Section, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\n{}", section.title)?;
    let placed = section.entries.iter().filter(|entry| !entry.code.is_empty());
    let lead_width = placed.clone().map(|entry| entry.lead.len() + 1).max().unwrap_or(0).max(2);
    let place_width = placed.map(|entry| entry.place.chars().count()).max().unwrap_or(0);
    for Entry { lead, place, code, details } in &section.entries {
        let place = if place.is_empty() { String::new() } else { format!("{place:place_width$}  ") };
        writeln!(out, "{}", format!("  {lead:lead_width$}{place}{code}").trim_end())?;
        let indent = " ".repeat(lead_width + place_width.min(WIDEST_INDENT) + 4);
        details.iter().try_for_each(|detail| writeln!(out, "{indent}{detail}"))?;
    }
    section.closing.iter().try_for_each(|closing| writeln!(out, "  {closing}"))
}

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}", headline(report))?;
    for (number, conflict) in (1..).zip(&report.conflicts) {
        if report.conflicts.len() > 1 {
            writeln!(out, "\nConflict: {number}")?;
        }
        sections(conflict).iter().try_for_each(|section| write_section(section, out))?;
    }
    if !report.hints.is_empty() {
        writeln!(out)?;
    }
    report.hints.iter().try_for_each(|hint| writeln!(out, "Hint: {}:{}: {}", hint.file, hint.line, hint.message))
}
