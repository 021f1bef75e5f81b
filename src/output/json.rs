//! JSON, a superset of clingo's `--outf=2`. It is written piece by piece, so that models need not be kept.

use super::{Changes, Ending, Misses, SOLVER, Style, Verdict, Witness, gap};
use crate::search::Enumeration;
use serde_json::json;
use std::io::{self, Write};

fn opening(style: &Style, out: &mut dyn Write) -> io::Result<()> {
    write!(
        out,
        "{{\n  \"Solver\": {},\n  \"Input\": {},\n  \"Call\": [{{\"Start\": 0.0, \"Witnesses\": [",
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
    let mut count = 0;
    let mut add = |atom: &str| {
        // A vector takes any text.
        let _ = serde_json::to_writer(&mut values, atom);
        values.push(b',');
        count += 1;
    };
    model.for_each_shown(program, witness.settings.show_all, &mut add);
    if witness.consequences().is_none() {
        program.assignment_atoms(model).for_each(|atom| add(&atom));
    }
    values.pop();
    out.write_all(b"\n    {\"Value\": [")?;
    out.write_all(&values)?;
    out.write_all(b"]")?;
    if witness.reports_gap() {
        let believed: Vec<String> = model.beliefs(program).map(|atom| program.show_atom(atom)).collect();
        let violations = witness.violations();
        let violated: Vec<_> = violations.iter().map(|violation| gap::to_json(program, violation)).collect();
        write!(out, ", \"Believed\": {}, \"Violated\": {}", json!(believed), serde_json::to_string(&violated)?)?;
        if program.order.is_some() {
            write!(out, ", \"Misses\": {}", json!(Misses::of(program, &violations, witness.proven_misses)))?;
        }
        if let Some(changes) = Changes::of(program, model) {
            write!(out, ", \"Changes\": {}", json!(changes))?;
        }
    }
    let costs = witness.costs();
    if !costs.is_empty() {
        write!(out, ", \"Costs\": {}", json!(costs))?;
    }
    if !witness.lower_bounds.is_empty() {
        write!(out, ", \"Lower\": {}", json!(witness.lower_bounds))?;
    }
    if witness.consequences().is_some() {
        write!(out, ", \"Consequences\": {}", json!({"True": count, "Open": 0}))?;
    }
    write!(out, ", \"Time\": {:.3}", witness.seconds)?;
    out.write_all(if witness.is_final { b"}" } else { b", \"Final\": false}" })
}

pub(super) fn ending(ending: &Ending, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    if ending.models == 0 || style.quiet {
        opening(style, out)?;
    }
    let mut models = json!({"Number": ending.models, "More": if ending.is_exhausted { "no" } else { "yes" }});
    if !ending.costs.is_empty() {
        models["Optimum"] = json!(if ending.verdict == Verdict::Unknown { "no" } else { "yes" });
        models["Optimal"] = json!(if ending.verdict == Verdict::Unknown { 0 } else { ending.models });
        models["Costs"] = json!(ending.costs);
    }
    if let Some((kind, count)) = ending.consequences {
        models[if kind == Enumeration::Brave { "Brave" } else { "Cautious" }] = json!("yes");
        models["Consequences"] = json!({"True": count, "Open": 0});
    }
    write!(out, "\n  ], \"Stop\": {:.3}}}],\n", ending.seconds)?;
    write!(out, "  \"Result\": \"{}\",\n  \"Models\": {models},\n  \"Calls\": 1,\n", ending.verdict.word())?;
    if style.statistics {
        let statistics: serde_json::Map<_, _> =
            ending.statistics.iter().map(|(name, value)| (name.to_string(), value.clone())).collect();
        writeln!(out, "  \"Stats\": {},", json!(statistics))?;
    }
    let (first, last) = ending.found_at.unwrap_or((ending.grounded_at, ending.grounded_at));
    let total = ending.seconds;
    let solve = ending.seconds - ending.grounded_at;
    let model = first - ending.grounded_at;
    let unsat = if ending.is_exhausted { total - last } else { 0.0 };
    let cpu = crate::os::cpu_seconds();
    write!(out, "  \"Time\": {{\"Total\": {total:.3}, \"Solve\": {solve:.3}, \"Model\": {model:.3}, ")?;
    writeln!(out, "\"Unsat\": {unsat:.3}, \"CPU\": {cpu:.3}}}\n}}")
}
