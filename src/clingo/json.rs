//! `--outf=2`. It is written piece by piece, so that models need not be kept.

use super::options::Options;
use super::results::{Answer, Estimate, Totals};
use crate::output::milliseconds;
use crate::search::{Enumeration, Optimization};
use serde_json::{Value, json};
use std::io::{self, Write};

/// `value` over several lines, for a place `depth` levels in.
fn nested(value: &Value, depth: usize) -> String {
    format!("{value:#}").replace('\n', &format!("\n{}", "  ".repeat(depth)))
}

pub(super) fn opening(options: &Options, out: &mut dyn Write) -> io::Result<()> {
    let inputs = if options.files.is_empty() { json!(["stdin"]) } else { json!(options.files) };
    let solver = json!(options.banner);
    write!(out, "{{\n  \"Solver\": {solver},\n  \"Input\": {},\n  \"Call\": [", nested(&inputs, 1))
}

pub(super) fn call(number: u64, seconds: f64, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{}\n    {{\n      \"Start\": {seconds:.3}", if number > 1 { "," } else { "" })
}

pub(super) fn witness(answer: &Answer, is_first: bool, out: &mut dyn Write) -> io::Result<()> {
    let mut text = String::from(if is_first { ",\n      \"Witnesses\": [" } else { "," });
    text += &format!("\n        {{\n          \"Time\": {:.3}", answer.seconds);
    if answer.atoms.is_some() {
        let values =
            answer.assignment.iter().flatten().map(|(name, value)| json!(format!("dl({name},{value})")).to_string());
        let atoms: Vec<String> = answer.atoms().map(|atom| json!(atom).to_string()).chain(values).collect();
        text += &format!(",\n          \"Value\": [\n            {}\n          ]", atoms.join(", "));
    }
    if let Some(Estimate { sure, open }) = answer.estimate {
        text += &format!(",\n          \"Consequences\": {}", nested(&json!({"True": sure, "Open": open}), 5));
    }
    if !answer.costs.is_empty() {
        text += &format!(",\n          \"Costs\": {}", nested(&json!(answer.costs), 5));
    }
    write!(out, "{text}\n        }}")
}

pub(super) fn end_call(has_witnesses: bool, seconds: f64, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{},\n      \"Stop\": {seconds:.3}\n    }}", if has_witnesses { "\n      ]" } else { "" })
}

pub(super) fn summary(options: &Options, totals: &Totals, out: &mut dyn Write) -> io::Result<()> {
    let last = &totals.last;
    let is_known = |is_known: bool| json!(if is_known { "yes" } else { "unknown" });
    let mut models = json!({"Number": totals.models, "More": if last.is_exhausted { "no" } else { "yes" }});
    if totals.kind != Enumeration::Models && last.models > 0 {
        let Estimate { sure, open } = totals.estimate;
        models[if totals.kind == Enumeration::Brave { "Brave" } else { "Cautious" }] = is_known(last.is_exhausted);
        models["Consequences"] = json!({"True": sure, "Open": open});
    }
    if !last.costs.is_empty() && options.settings.optimization != Optimization::Enumerate {
        models["Optimum"] = is_known(last.has_optimum);
        models["Optimal"] = json!(totals.optimal_models);
        models["Costs"] = json!(last.costs);
    }
    let mut fields = vec![("Result", json!(totals.verdict()))];
    if last.is_interrupted {
        fields.push((if totals.is_timed_out { "TIME LIMIT" } else { "INTERRUPTED" }, json!(1)));
    }
    let time = json!({
        "Total": milliseconds(totals.total),
        "Solve": milliseconds(totals.solving),
        "Model": milliseconds(totals.first_model),
        "Unsat": milliseconds(totals.after_last_model),
        "CPU": milliseconds(crate::os::cpu_seconds()),
    });
    fields.extend([("Models", models), ("Calls", json!(totals.calls)), ("Time", time)]);
    if options.has_statistics {
        let counts = totals.statistics;
        let core = json!({"Choices": counts.decisions, "Conflicts": counts.conflicts, "Restarts": counts.restarts});
        let program = json!({"Rules": {"Original": totals.rules, "Final": totals.rules}, "Atoms": totals.atoms});
        fields.push(("Stats", json!({"Core": core, "LP": program, "Problem": {"Variables": totals.variables}})));
    }
    out.write_all(b"\n  ]")?;
    fields.iter().try_for_each(|(name, value)| write!(out, ",\n  \"{name}\": {}", nested(value, 1)))?;
    out.write_all(b"\n}\n")
}
