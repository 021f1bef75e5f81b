//! The sections of an explanation, laid out for a terminal.

use super::advice::{closing, further_hints, opening};
use super::cause::{cause, headline};
use super::sections::{Entry, Section, sections};
use crate::explain::report::Report;
use std::io::{self, Write};

/// Writes `text` behind `start`, and what does not fit the width under `indent` spaces.
fn wrap(start: &str, text: &str, indent: usize, width: usize, out: &mut dyn Write) -> io::Result<()> {
    let indent = " ".repeat(indent);
    let options = textwrap::Options::new(width).initial_indent(start).subsequent_indent(&indent);
    textwrap::wrap(text, options.word_splitter(textwrap::WordSplitter::NoHyphenation))
        .iter()
        .try_for_each(|line| writeln!(out, "{}", line.trim_end()))
}

fn write_section(section: &Section, width: usize, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out)?;
    wrap("", &section.title, 2, width, out)?;
    let placed = section.entries.iter().filter(|entry| !entry.code.is_empty());
    let lead_width = placed.clone().map(|entry| entry.lead.len() + 1).max().unwrap_or(0).max(2);
    let place_width = placed.map(|entry| entry.place.chars().count()).max().unwrap_or(0);
    for Entry { lead, place, code, details } in &section.entries {
        let place = if place.is_empty() { String::new() } else { format!("{place:place_width$}  ") };
        let mut start = format!("  {lead:lead_width$}{place}");
        if code.is_empty() {
            wrap("  ", lead, 4, width, out)?;
            continue;
        } else if start.chars().count() > width / 2 {
            // A long path has a line of its own.
            writeln!(out, "{}", start.trim_end())?;
            start = " ".repeat(lead_width + 4);
        }
        let indent = start.chars().count();
        wrap(&start, code, indent + 4, width, out)?;
        details.iter().try_for_each(|detail| wrap(&" ".repeat(indent), detail, indent + 2, width, out))?;
    }
    section.closing.iter().try_for_each(|closing| wrap("  ", closing, 4, width, out))
}

pub(super) fn write(report: &Report, width: usize, out: &mut dyn Write) -> io::Result<()> {
    wrap("", &headline(report), 0, width, out)?;
    report.conflicts.first().iter().try_for_each(|conflict| wrap("", &cause(conflict), 0, width, out))?;
    opening(report).iter().try_for_each(|section| write_section(section, width, out))?;
    for (number, conflict) in (1..).zip(&report.conflicts) {
        if report.conflicts.len() > 1 {
            writeln!(out, "\nConflict: {number}")?;
        }
        sections(conflict).iter().try_for_each(|section| write_section(section, width, out))?;
    }
    closing(report).iter().try_for_each(|section| write_section(section, width, out))?;
    if further_hints(report).next().is_some() {
        writeln!(out)?;
    }
    further_hints(report)
        .try_for_each(|hint| wrap("", &format!("Hint: {}:{}: {}", hint.file, hint.line, hint.message), 2, width, out))
}
