//! The tables of a campaign, on the terminal and in `report.html`.

use super::campaign::Campaign;
use super::journal::{Record, RunStatus};
use super::{plots, verdict};
use html_escape::encode_text as escape;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use std::path::Path;

const COLUMNS: [&str; 7] = ["family", "solver", "solved", "time-outs", "memory-outs", "errors", "PAR2"];
const STYLE: &str = "body{font:16px/1.5 system-ui,sans-serif;max-width:56rem;margin:2rem auto;padding:0 1rem}\
table{border-collapse:collapse}td,th{padding:.15rem .8rem;text-align:right;border-bottom:1px solid #8884}\
td:nth-child(-n+2),th:nth-child(-n+2){text-align:left}svg{max-width:100%;height:auto}.wrong{color:#d33}";

/// PAR2 is the mean time, with a run that did not solve its instance counted as twice the limit.
fn row(family: &str, solver: &str, records: &[&Record], campaign: &Campaign) -> [String; 7] {
    let count = |status| records.iter().filter(|record| record.status == status).count().to_string();
    let charged = records.iter().map(|record| {
        if record.status == RunStatus::Solved { record.seconds } else { 2.0 * campaign.time_limit_seconds }
    });
    let solved = format!("{}/{}", count(RunStatus::Solved), records.len());
    let par2 = format!("{:.2}", charged.sum::<f64>() / records.len() as f64);
    [
        family.to_owned(),
        solver.to_owned(),
        solved,
        count(RunStatus::Timeout),
        count(RunStatus::Memout),
        count(RunStatus::Error),
        par2,
    ]
}

fn table(campaign: &Campaign, records: &[Record]) -> Vec<[String; 7]> {
    let families: BTreeSet<&str> = records.iter().map(|record| record.family.as_str()).collect();
    let mut rows = vec![COLUMNS.map(str::to_owned)];
    for family in families.into_iter().map(Some).chain([None]) {
        for solver in &campaign.solvers {
            let own: Vec<&Record> = records
                .iter()
                .filter(|r| r.solver == solver.name && family.is_none_or(|family| r.family == family))
                .collect();
            if !own.is_empty() {
                rows.push(row(family.unwrap_or("(all)"), &solver.name, &own, campaign));
            }
        }
    }
    rows
}

fn disagreements(records: &[Record]) -> Vec<String> {
    let mut answers: BTreeMap<(&str, &str), Vec<&Record>> = BTreeMap::new();
    for record in records.iter().filter(|record| record.status == RunStatus::Solved) {
        answers.entry((&record.family, &record.instance)).or_default().push(record);
    }
    answers.retain(|_, answers| {
        answers.iter().any(|a| answers.iter().any(|b| verdict::contradict(&a.verdict, &b.verdict)))
    });
    let says = |answers: &[&Record]| {
        answers.iter().map(|record| format!("{} says {}", record.solver, record.verdict)).collect::<Vec<_>>().join(", ")
    };
    answers
        .iter()
        .map(|((family, instance), answers)| format!("The solvers disagree on {family}/{instance}: {}", says(answers)))
        .collect()
}

pub(super) fn write(
    campaign: &Campaign,
    records: &[Record],
    planned: usize,
    folder: &Path,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (rows, mut notes) = (table(campaign, records), disagreements(records));
    if records.len() < planned {
        notes.push(format!("Only {} of {planned} runs are done.", records.len()));
    }
    let pictures = plots::draw_all(campaign, records)?;
    pictures.iter().try_for_each(|(name, svg)| std::fs::write(folder.join(name), svg))?;
    std::fs::write(folder.join("report.html"), page(campaign, &rows, &notes, &pictures))?;
    let widths: [usize; 7] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
    for row in &rows {
        let cell = |(column, (text, width)): (usize, (&String, usize))| {
            if column < 2 { format!("{text:width$}") } else { format!("{text:>width$}") }
        };
        writeln!(out, "{}", row.iter().zip(widths).enumerate().map(cell).collect::<Vec<_>>().join("  "))?;
    }
    notes.iter().try_for_each(|note| writeln!(out, "{note}"))?;
    writeln!(out, "The report is {}", folder.join("report.html").display())
}

fn page(campaign: &Campaign, rows: &[[String; 7]], notes: &[String], pictures: &[(&str, String)]) -> String {
    let mut page = format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<title>sseq bench</title>\n<style>{STYLE}</style>\n<h1>sseq bench</h1>\n"
    );
    let seconds = campaign.time_limit_seconds;
    let megabytes = campaign.memory_limit_bytes >> 20;
    page += &format!(
        "<p>{seconds} s and {megabytes} MB for each run. Reported by {} on {}.</p>\n<ul>\n",
        escape(&campaign.started_by),
        escape(&campaign.machine)
    );
    page.extend(campaign.solvers.iter().map(|solver| {
        format!("<li><b>{}</b>: <code>{}</code>\n", escape(&solver.name), escape(&solver.command.join(" ")))
    }));
    page += "</ul>\n";
    page.extend(notes.iter().map(|note| format!("<p class=\"wrong\">{}</p>\n", escape(note))));
    page += "<table>\n";
    for (number, row) in rows.iter().enumerate() {
        let tag = if number == 0 { "th" } else { "td" };
        page += &format!("<tr>{}\n", row.iter().map(|cell| format!("<{tag}>{}", escape(cell))).collect::<String>());
    }
    page += "</table>\n<p>PAR2 is the mean time in seconds, with each unsolved run counted as twice the limit.</p>\n";
    page.extend(pictures.iter().map(|(_, svg)| format!("<p>{svg}</p>\n")));
    page + "</html>\n"
}
