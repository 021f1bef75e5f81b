//! Text for people. `Answer: N`, the line of atoms and the verdict stand as in clingo.

use super::gap::{self, Instance, count_of};
use super::{Changes, Ending, Style, Witness, plan};
use crate::program::{Origin, Program, StatementId, Violation};
use crate::search::Enumeration;
use anstyle::AnsiColor;
use std::io::{self, Write};

const MOST_STATEMENTS: usize = 10;
const MOST_INSTANCES: usize = 5;

fn paint(text: &str, style: &Style, colour: AnsiColor) -> String {
    let paint = if style.colour { colour.on_default().bold() } else { anstyle::Style::new() };
    format!("{paint}{text}{paint:#}")
}

pub(super) fn joined(numbers: &[i64]) -> String {
    numbers.iter().map(i64::to_string).collect::<Vec<_>>().join(" ")
}

pub(super) fn witness(witness: &Witness, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    let Witness { program, model, .. } = *witness;
    let mut line = if style.is_terse { String::new() } else { format!("Answer: {}\n", witness.number) };
    model.for_each_shown(program, witness.settings.show_all, |atom| line.extend([atom, " "]));
    writeln!(out, "{}", line.strip_suffix(' ').unwrap_or(&line))?;
    if program.numbers.is_used() && witness.consequences().is_none() {
        writeln!(out, "Assignment:\n{}", program.assignment_line(model))?;
    }
    let scope = match witness.consequences() {
        Some(Enumeration::Brave) => " in some model",
        Some(_) => " in every model",
        None => "",
    };
    if !scope.is_empty() {
        writeln!(out, "Consequences: the atoms above are true{scope}")?;
    }
    let beliefs = gap::beliefs(program, model);
    if !beliefs.is_empty() {
        let scope = if scope == " in every model" { ", true or believed in every model" } else { scope };
        writeln!(out, "{} {}{scope}", paint("Believed:", style, AnsiColor::Yellow), count_of(beliefs.len(), "atom"))?;
        grouped(program, &beliefs, |&(origin, _)| origin, |&(_, atom)| Some(program.show_atom(atom)), out)?;
    }
    let violations = witness.violations();
    if let Some(order) = &program.order {
        let red = |heading: &str| paint(heading, style, AnsiColor::Red);
        plan::write_misses((program, order), violations, witness.proven_misses, red, out)?;
    } else if !violations.is_empty() {
        writeln!(
            out,
            "{} {}{scope}",
            paint("Violated:", style, AnsiColor::Red),
            count_of(violations.len(), "constraint")
        )?;
        let statement = |violation: &Violation| Some(violation.origin.statement);
        grouped(program, &violations, statement, |violation| gap::in_words(program, violation), out)?;
    }
    if let Some(changes) = Changes::of(program, model) {
        plan::write_changes(&changes, &paint("Changes:", style, AnsiColor::Yellow), out)?;
    }
    let costs = witness.costs();
    if !costs.is_empty() {
        writeln!(out, "Optimization: {}", joined(&costs))?;
    }
    if !witness.lower_bounds.is_empty() {
        writeln!(out, "Lower bound: {}", joined(witness.lower_bounds))?;
    }
    if !witness.is_final {
        writeln!(
            out,
            "{} the search was stopped, so a better model may exist",
            paint("Not final:", style, AnsiColor::Yellow)
        )?;
    }
    Ok(())
}

/// Lists items under their statements, and cuts both lists short.
fn grouped<T>(
    program: &Program,
    items: &[T],
    statement: impl Fn(&T) -> Option<StatementId>,
    describe: impl Fn(&T) -> Option<String>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut groups = items.chunk_by(|a, b| statement(a) == statement(b));
    for group in groups.by_ref().take(MOST_STATEMENTS) {
        let mut indent = 2;
        if let Some(statement) = statement(&group[0]) {
            let instance = Instance::new(program, Origin::of(statement));
            writeln!(out, "  {}  {}", instance.place(), instance.short_rule())?;
            indent = instance.place().chars().count().min(40) + 4;
        }
        let (lines, rest) = alike_once(group.iter().map(&describe));
        for (line, count) in &lines {
            let times = if *count > 1 { format!(" ({count} instances)") } else { String::new() };
            writeln!(out, "{:indent$}{line}{times}", "")?;
        }
        match rest {
            1.. if !lines.is_empty() => writeln!(out, "{:indent$}and {rest} more", "")?,
            2.. => writeln!(out, "{:indent$}{rest} instances", "")?,
            _ => {}
        }
    }
    match groups.map(<[T]>::len).sum() {
        0usize => Ok(()),
        rest => writeln!(out, "  and {rest} more, from other statements; `--output json` lists all"),
    }
}

/// The first few different lines, each with how often it comes, and how many others there are.
fn alike_once(lines: impl Iterator<Item = Option<String>>) -> (Vec<(String, usize)>, usize) {
    let mut shown = Vec::<(String, usize)>::new();
    let mut rest = 0;
    for line in lines {
        let has_room = shown.len() < MOST_INSTANCES;
        match (shown.iter_mut().find(|(known, _)| Some(known) == line.as_ref()), line) {
            (Some((_, count)), _) => *count += 1,
            (None, Some(line)) if has_room => shown.push((line, 1)),
            _ => rest += 1,
        }
    }
    (shown, rest)
}

pub(super) fn ending(ending: &Ending, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}", ending.verdict.word())?;
    if style.quiet || style.statistics {
        writeln!(out, "\nModels       : {}{}", ending.models, if ending.is_exhausted { "" } else { "+" })?;
        if !ending.costs.is_empty() {
            writeln!(out, "Optimization : {}", joined(&ending.costs))?;
        }
    }
    if style.statistics {
        writeln!(out, "Time         : {:.3}s", ending.seconds)?;
    }
    ending
        .statistics
        .iter()
        .try_for_each(|(name, value)| writeln!(out, "{name:13}: {value}{}", if value.is_f64() { "s" } else { "" }))
}
