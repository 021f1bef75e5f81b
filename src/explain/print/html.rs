//! An explanation as one page, with no script and no outside request.

use super::advice::{closing, further_hints, opening};
use super::cause::{cause, headline};
use super::sections::{Section, sections, shorten};
use crate::explain::report::{Report, Told};
use crate::source::File;
use html_escape::encode_text as escape;
use std::collections::BTreeMap;
use std::io::{self, Write};

/// A longer file is shown only around its marked lines.
const WHOLE_FILE: usize = 150;
const CONTEXT: usize = 2;
const MOST_LINES: usize = 400;
const LONGEST_LINE: usize = 400;
const LONGEST_MODEL_LINE: usize = 20_000;

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width\">"
    )?;
    writeln!(
        out,
        "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">"
    )?;
    writeln!(
        out,
        "<title>sseq explain</title>\n<style>\n{}</style>\n<h1>{}</h1>",
        include_str!("page.css"),
        escape(&headline(report))
    )?;
    report.conflicts.first().iter().try_for_each(|conflict| writeln!(out, "<p>{}</p>", escape(&cause(conflict))))?;
    opening(report).iter().try_for_each(|section| write_section(section, out))?;
    for hint in further_hints(report) {
        writeln!(
            out,
            "<p class=\"panel hint\"><b>Hint</b> <code class=\"place\">{}:{}</code> {}</p>",
            escape(&hint.file),
            hint.line,
            escape(&hint.message)
        )?;
    }
    for (number, conflict) in (1..).zip(&report.conflicts) {
        writeln!(
            out,
            "<h2>The argument{}</h2>",
            if report.conflicts.len() > 1 { format!(" of conflict {number}") } else { String::new() }
        )?;
        sections(conflict).iter().try_for_each(|section| write_section(section, out))?;
        if number == 1 {
            closing(report).iter().try_for_each(|section| write_section(section, out))?;
        }
        writeln!(out, "<h2>What depends on what</h2>\n<div class=\"panel\">")?;
        super::svg::write(&conflict.graph, out)?;
        writeln!(
            out,
            "</div>\n<p class=\"detail\">An arrow leads to the line that reads an atom; a dashed one is read under <code>not</code>.</p>"
        )?;
        writeln!(
            out,
            "<h2>The source</h2>\n<p class=\"detail\">Red lines clash. Yellow lines could have derived an atom that is needed.</p>"
        )?;
        report.sources.files().iter().try_for_each(|file| write_source(file, conflict, out))?;
    }
    if let Some(model) = &report.model {
        let lines: Vec<String> = model.lines().map(|line| shorten(line, LONGEST_MODEL_LINE)).collect();
        writeln!(out, "<h2>The split model</h2>\n<pre class=\"model\">{}</pre>", escape(&lines.join("\n")))?;
    }
    writeln!(out, "</html>")
}

fn write_section(section: &Section, out: &mut dyn Write) -> io::Result<()> {
    if section.entries.is_empty() {
        return writeln!(out, "<p>{}</p>", escape(&section.title));
    }
    writeln!(out, "<h3>{}</h3>\n<div class=\"panel\"><table>", escape(&section.title))?;
    for entry in &section.entries {
        let lead = escape(&entry.lead);
        let place = escape(&entry.place);
        let code = escape(&entry.code);
        if code.is_empty() {
            writeln!(out, "<tr><th colspan=\"3\"><code><b>{lead}</b></code>")?;
            continue;
        }
        let class = match &*entry.lead {
            "-" => " class=\"old\"",
            "+" => " class=\"new\"",
            _ => "",
        };
        writeln!(out, "<tr{class}><td>{lead}<td><code class=\"place\">{place}</code><td><code>{code}</code>")?;
        entry.details.iter().try_for_each(|detail| writeln!(out, "<div class=\"detail\">{}</div>", escape(detail)))?;
    }
    writeln!(out, "</table>{}</div>", escape(section.closing.as_deref().unwrap_or_default()))
}

fn write_source(file: &File, conflict: &Told, out: &mut dyn Write) -> io::Result<()> {
    let needed = conflict
        .underivable
        .iter()
        .chain(&conflict.missing)
        .flat_map(|atom| &atom.rules)
        .map(|rule| (&rule.instance, "needed"));
    let instances = needed
        .chain(conflict.rules.iter().map(|instance| (instance, "clash")))
        .filter(|(instance, _)| instance.file == file.name);
    let marks: BTreeMap<usize, &str> = instances
        .flat_map(|(instance, class)| (instance.line..=instance.last_line).map(move |line| (line, class)))
        .collect();
    if marks.is_empty() {
        return Ok(());
    }
    write!(out, "<h3>{}</h3>\n<pre>", escape(&file.name))?;
    let is_short = file.text.lines().count() <= WHOLE_FILE;
    let mut last = 0;
    let is_shown = |(number, _): &(usize, &str)| {
        is_short || marks.range(number.saturating_sub(CONTEXT)..=number + CONTEXT).next().is_some()
    };
    for (number, line) in (1..).zip(file.text.lines()).filter(is_shown).take(MOST_LINES) {
        if std::mem::replace(&mut last, number) + 1 != number {
            writeln!(out, "<span class=\"number\">...</span>")?;
        }
        let line = format!("<span class=\"number\">{number}</span>{}", escape(&shorten(line, LONGEST_LINE)));
        match marks.get(&number) {
            Some(class) => writeln!(out, "<mark class=\"{class}\">{line}</mark>")?,
            None => writeln!(out, "{line}")?,
        }
    }
    writeln!(out, "</pre>")
}
