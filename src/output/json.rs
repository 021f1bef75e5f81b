//! JSON, a superset of clingo's `--outf=2`. It is written piece by piece, so that models need not be kept.

use super::{Ending, SOLVER, Style, Verdict, Witness};
use serde_json::json;
use std::io::{self, Write};

fn opening(style: &Style, out: &mut dyn Write) -> io::Result<()> {
    write!(
        out,
        "{{\n  \"Solver\": {},\n  \"Input\": {},\n  \"Call\": [{{\"Witnesses\": [",
        json!(SOLVER),
        json!(style.inputs)
    )
}

pub(super) fn witness(witness: &Witness, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    let Witness { program, model, .. } = *witness;
    if witness.number == 1 {
        opening(style, out)?
    } else {
        out.write_all(b",")?
    }
    let mut values = Vec::new();
    model.for_each_shown(program, witness.settings.show_all, |atom| {
        // A vector takes any text.
        let _ = serde_json::to_writer(&mut values, atom);
        values.push(b',');
    });
    values.pop();
    out.write_all(b"\n    {\"Value\": [")?;
    out.write_all(&values)?;
    out.write_all(b"]")?;
    if witness.reports_gap() {
        let believed: Vec<String> = model.beliefs(program).map(|atom| program.show_atom(atom)).collect();
        let violated: Vec<_> = witness.violations().iter().map(|violation| violation.to_json(program)).collect();
        write!(out, ", \"Believed\": {}, \"Violated\": {}", json!(believed), serde_json::to_string(&violated)?)?;
    }
    let costs = witness.costs();
    if !costs.is_empty() {
        write!(out, ", \"Costs\": {}", json!(costs))?;
    }
    out.write_all(if witness.is_final { b"}" } else { b", \"Final\": false}" })
}

pub(super) fn ending(ending: &Ending, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    if ending.models == 0 || style.quiet {
        opening(style, out)?;
    }
    let mut models = json!({"Number": ending.models, "More": if ending.summary.exhausted { "no" } else { "yes" }});
    if !ending.costs.is_empty() {
        models["Optimum"] = json!(if ending.verdict == Verdict::Unknown { "no" } else { "yes" });
        models["Costs"] = json!(ending.costs);
    }
    write!(out, "\n  ]}}],\n  \"Result\": \"{}\",\n  \"Models\": {models},\n  \"Calls\": 1,\n", ending.verdict.word())?;
    if style.statistics {
        let statistics: serde_json::Map<_, _> =
            ending.statistics.iter().map(|(name, value)| (name.to_string(), value.clone())).collect();
        writeln!(out, "  \"Stats\": {},", json!(statistics))?;
    }
    writeln!(out, "  \"Time\": {{\"Total\": {:.3}}}\n}}", ending.seconds)
}
