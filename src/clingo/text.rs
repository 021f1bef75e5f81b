//! `--outf=0`, and `--outf=1`, in which all that the ASP Competition does not define is a comment.

use super::options::{Layout, Options};
use super::results::{Answer, Estimate, Totals};
use crate::search::{Enumeration, Optimization};
use std::io::{self, Write};

fn joined(numbers: &[i64], separator: &str) -> String {
    numbers.iter().map(i64::to_string).collect::<Vec<_>>().join(separator)
}

/// A line that `-V0` leaves out.
pub(super) fn comment(options: &Options, line: &str, out: &mut dyn Write) -> io::Result<()> {
    match options.layout {
        _ if options.verbosity == Some(0) => Ok(()),
        Layout::Text => writeln!(out, "{line}"),
        Layout::Competition => writeln!(out, "% {line}"),
        Layout::Json | Layout::Nothing => Ok(()),
    }
}

pub(super) fn opening(options: &Options, out: &mut dyn Write) -> io::Result<()> {
    let first = options.files.first().filter(|&file| file != "-").map_or("stdin", String::as_str);
    comment(options, &options.banner, out)?;
    comment(options, &format!("Reading from {first}{}", if options.files.len() > 1 { " ..." } else { "" }), out)
}

pub(super) fn answer(options: &Options, answer: &Answer, out: &mut dyn Write) -> io::Result<()> {
    let is_competition = options.layout == Layout::Competition;
    let separator = options.separator.as_deref().unwrap_or(" ");
    comment(options, &format!("Answer: {} (Time: {:.3}s)", answer.number, answer.seconds), out)?;
    if answer.atoms.is_some() {
        let usual = ("", if is_competition { "." } else { "" });
        let (before, after) = options.atom_format.as_ref().map_or(usual, |(before, after)| (before, after));
        let mut line = String::from(if is_competition { "ANSWER\n" } else { "" });
        for (at, atom) in answer.atoms().enumerate() {
            line.extend([if at == 0 { "" } else { separator }, before, atom, after]);
        }
        write!(out, "{0}{line}\n{0}", options.model_fence)?;
    }
    if let Some(assignment) = &answer.assignment {
        let values: Vec<String> = assignment.iter().map(|(name, value)| format!("{name}={value}")).collect();
        let start = if is_competition { "% " } else { "" };
        writeln!(out, "{start}Assignment:\n{start}{}", values.join(" "))?;
    }
    if let Some(Estimate { sure, open }) = answer.estimate {
        writeln!(out, "{}Consequences: [{sure};{}]", if is_competition { "% " } else { "" }, sure + open)?;
    }
    if answer.costs.is_empty() {
        return Ok(());
    }
    writeln!(out, "{} {}", if is_competition { "COST" } else { "Optimization:" }, joined(&answer.costs, separator))
}

pub(super) fn summary(options: &Options, totals: &Totals, out: &mut dyn Write) -> io::Result<()> {
    match (options.layout, totals.verdict()) {
        (Layout::Text, verdict) | (Layout::Competition, verdict @ "UNKNOWN") => writeln!(out, "{verdict}")?,
        (Layout::Competition, "OPTIMUM FOUND") => writeln!(out, "OPTIMUM")?,
        (Layout::Competition, "UNSATISFIABLE") => writeln!(out, "INCONSISTENT")?,
        _ => {}
    }
    // The statistics are asked for, so they are printed even under `-V0`.
    let options = &Options { verbosity: options.verbosity.filter(|_| !options.has_statistics), ..options.clone() };
    let width = if options.layout == Layout::Competition { 15 } else { 13 };
    let mut lines = vec![String::new()];
    lines.extend(figures(options, totals).into_iter().map(|(name, value)| format!("{name:width$}: {value}")));
    if options.has_statistics {
        lines.push(String::new());
        lines.extend(statistics(totals).into_iter().map(|(name, value)| format!("{name:width$}: {value}")));
    }
    lines.iter().try_for_each(|line| comment(options, line, out))
}

fn figures(options: &Options, totals: &Totals) -> Vec<(&'static str, String)> {
    let last = &totals.last;
    let mut lines = Vec::new();
    let is_known = |is_known: bool| if is_known { "yes" } else { "unknown" }.to_owned();
    if last.is_interrupted {
        lines.push((if totals.is_timed_out { "TIME LIMIT" } else { "INTERRUPTED" }, "1".to_owned()));
    }
    lines.push(("Models", format!("{}{}", totals.models, if last.is_exhausted { "" } else { "+" })));
    if totals.kind != Enumeration::Models && last.models > 0 {
        lines.push((
            if totals.kind == Enumeration::Brave { "  Brave" } else { "  Cautious" },
            is_known(last.is_exhausted),
        ));
        let Estimate { sure, open } = totals.estimate;
        lines.push(("Consequences", format!("{sure}{}", if open > 0 { "+" } else { "" })));
    }
    if !last.costs.is_empty() {
        lines.push(("  Optimum", is_known(last.has_optimum)));
        if totals.optimal_models > 1 {
            lines.push(("  Optimal", totals.optimal_models.to_string()));
        }
        if options.settings.optimization != Optimization::Enumerate {
            lines.push(("Optimization", joined(&last.costs, " ")));
        }
        if !last.has_optimum && last.is_interrupted && !last.lower_bounds.is_empty() {
            let bounds = last.lower_bounds.iter().zip(&last.costs).map(|(lower, upper)| format!("[{lower};{upper}]"));
            lines.push(("Bounds", bounds.collect::<Vec<_>>().join(" ")));
        }
    }
    let Totals { total, solving, first_model, after_last_model, .. } = totals;
    lines.push(("Calls", totals.calls.to_string()));
    lines.push((
        "Time",
        format!("{total:.3}s (Solving: {solving:.2}s 1st Model: {first_model:.2}s Unsat: {after_last_model:.2}s)"),
    ));
    lines.push(("CPU Time", format!("{:.3}s", crate::os::cpu_seconds())));
    lines
}

fn statistics(totals: &Totals) -> [(&'static str, u64); 6] {
    [
        ("Choices", totals.statistics.decisions),
        ("Conflicts", totals.statistics.conflicts),
        ("Restarts", totals.statistics.restarts),
        ("Rules", totals.rules as u64),
        ("Atoms", totals.atoms as u64),
        ("Variables", totals.variables as u64),
    ]
}
