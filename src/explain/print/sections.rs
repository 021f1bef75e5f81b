//! An explanation in words, cut to about one screen. The text and the page show the same sections.

use crate::explain::findings::argument::{ArgumentStep, StepRole};
use crate::explain::findings::constants::Setting;
use crate::explain::findings::derivations::Underivable;
use crate::explain::findings::hints::Hint;
use crate::explain::findings::shortage::{Share, Shortage};
use crate::explain::findings::timeline::{Stretch, Timeline};
use crate::explain::findings::why::{Costs, Derived};
use crate::explain::report::{Report, Told};
use crate::explain::suspects::Suspect;
use crate::output::{Instance, Verdict, count_of};
use serde::Serialize;
use std::iter::once;

pub const MOST_STEPS: usize = 12;
const MOST_EXAMPLES: usize = 3;
const MOST_ATOMS: usize = 4;
const MOST_CONSTANTS: usize = 4;
const MOST_FAILURES: usize = 3;
const MOST_MEMBERS: usize = 6;
const MOST_DERIVED: usize = 30;
const LONGEST_TEXT: usize = 200;
const LONGEST_FACTS: usize = 70;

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

fn entry(lead: &str, instance: &Instance, details: Vec<String>) -> Entry {
    Entry { lead: lead.to_owned(), place: instance.place(), code: shorten(&instance.rule, LONGEST_TEXT), details }
}

fn and_more(all: usize, shown: usize) -> Option<String> {
    (all > shown).then(|| format!("and {} more", all - shown))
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

/// As many facts as fit on a line, and at least one.
fn facts(step: &ArgumentStep) -> String {
    let fits = |&count: &usize| step.examples[..count].join(" ").chars().count() <= LONGEST_FACTS;
    let shown = 1 + (2..=step.examples.len()).take_while(fits).count();
    let atoms = step.examples.iter().take(shown).map(|atom| shorten(atom, LONGEST_TEXT));
    atoms.chain(and_more(step.rules.len(), shown)).collect::<Vec<_>>().join(" ")
}

fn step_entry(lead: &str, step: &ArgumentStep, is_brief: bool) -> Entry {
    if step.role == StepRole::Fact {
        return Entry { code: facts(step), ..entry(lead, &step.instance, Vec::new()) };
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

fn suspects(suspects: &[Suspect]) -> Vec<Section> {
    let section = |(number, suspect): (usize, &Suspect)| {
        let place = suspect.instance.place();
        let line = |lead: &str, code: &str| Entry {
            lead: lead.to_owned(),
            code: shorten(code, LONGEST_TEXT),
            ..Entry::default()
        };
        let (title, old) = (if number == 0 { "Most likely" } else { "Or" }, &suspect.instance.rule);
        let entries = match &suspect.repair {
            Some(repair) => vec![line("-", old), line("+", &repair.rule)],
            None => vec![line("", old)],
        };
        Section { title: format!("{title} {place}: {}", suspect.why), entries, closing: None }
    };
    let mut sections: Vec<Section> = suspects.iter().enumerate().map(section).collect();
    if suspects.iter().any(|suspect| suspect.repair.is_some()) {
        let subject = if suspects.iter().filter(|suspect| suspect.repair.is_some()).count() > 1 {
            "Each change"
        } else {
            "This change"
        };
        sections.push(note(format!(
            "{subject} was tested, and gives an answer set. It is still a guess at what you meant."
        )));
    }
    sections
}

pub(super) fn derivation(steps: &[Derived]) -> Section {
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

/// What comes before the conflicts.
pub(super) fn opening(report: &Report) -> Vec<Section> {
    suspects(&report.suspects)
        .into_iter()
        .chain(report.why.as_deref().filter(|steps| !steps.is_empty()).map(derivation))
        .collect()
}

/// The hints that no suspect has given as its reason already.
pub(super) fn further_hints(report: &Report) -> impl Iterator<Item = &Hint> {
    report.hints.iter().filter(|hint| report.suspects.iter().all(|suspect| suspect.why != hint.message))
}

fn note(title: String) -> Section {
    Section { title, entries: Vec::new(), closing: None }
}

fn shortage(shortage: &Shortage) -> Section {
    let share = |lead: &str, verb: &str, share: &Share| {
        let (count, (_, first)) = (share.members.len(), &share.members[0]);
        let is_even = share.members.iter().all(|(_, amount)| amount == first);
        let each = if is_even && count > 1 { format!(", {first} for each of {count}") } else { String::new() };
        let member = |(pattern, amount): &(String, i128)| {
            if is_even { pattern.clone() } else { format!("{amount} for {pattern}") }
        };
        let members: Vec<String> =
            share.members.iter().take(MOST_MEMBERS).map(member).chain(and_more(count, MOST_MEMBERS)).collect();
        entry(lead, &share.instance, vec![format!("{verb} {}{each}: {}", share.total, members.join(", "))])
    };
    let demands = shortage.demands.iter().map(|demand| share("Asks", "needs", demand));
    let entries = demands.chain(shortage.limits.iter().map(|limit| share("Allows", "has room for", limit))).collect();
    let rest = shortage.room - shortage.limits.iter().map(|limit| limit.total).sum::<i128>();
    let closing = (rest > 0).then(|| format!("The other {rest} is what single atoms can give."));
    Section {
        title: format!("More is asked than there is room for: {} against {}.", shortage.needed, shortage.room),
        entries,
        closing,
    }
}

/// The steps that fit. The constraints are the point, so it is rather the steps before them that are cut.
fn shown_steps(steps: &[ArgumentStep]) -> Vec<&ArgumentStep> {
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
        let reason = if listed.is_empty() {
            failures[0].is_external.then(|| "makes it external, and it is set to false".to_owned())
        } else {
            Some(format!("{verb} {}", listed.join(", ")))
        };
        let rivals = &failures[0].rivals;
        let rivals = (!rivals.is_empty())
            .then(|| format!("gives it only without {}", shorten(&rivals.join(", "), LONGEST_TEXT)));
        entries.push(entry("", &failures[0].instance, reason.into_iter().chain(rivals).collect()));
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

fn timeline(timeline: &Timeline) -> Section {
    let Timeline { is_overload, steps, shared, needed, available, limits } = timeline;
    let shared = if shared.is_empty() { String::new() } else { format!(", all with {},", shared.join(", ")) };
    let taking = steps.iter().filter(|step| step.length > 0);
    let count = count_of(taking.clone().count(), "step");
    let title = match (is_overload, limits.is_empty()) {
        (true, _) => format!(
            "Too much work: {count}{shared} exclude each other and take {needed}, and there is time for {available}."
        ),
        (false, false) => format!("Too little time: {count} in turn take {needed}, and there is time for {available}."),
        (false, true) => format!("A circle in time: each of {count} must wait for the one before it."),
    };
    let alike = |first: &&Stretch, second: &&Stretch| first.instance.span == second.instance.span;
    let run = |run: &[&Stretch]| {
        let lengths = run.iter().take(MOST_DERIVED).map(|step| format!("{} takes {}", step.name, step.length));
        let lengths: Vec<String> = lengths.chain(and_more(run.len(), MOST_DERIVED)).collect();
        entry("", &run[0].instance, vec![lengths.join(", ")])
    };
    let limit = |limit: &Instance| {
        entry("within", limit, Vec::from_iter(Some(limit.bindings.to_string()).filter(|text| !text.is_empty())))
    };
    let entries =
        Vec::from_iter(taking).chunk_by(alike).map(run).chain(limits.iter().take(MOST_MEMBERS).map(limit)).collect();
    Section { title, entries, closing: Some(format!("That is {} too much.", needed - available)) }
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
