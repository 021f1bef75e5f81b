//! The output format of the ASP Competition. All that it does not define stands behind `% `.

use super::{Ending, Verdict, Witness};
use std::io::{self, Write};

pub(super) fn witness(witness: &Witness, out: &mut dyn Write) -> io::Result<()> {
    let Witness { program, model, .. } = *witness;
    let mut facts = String::new();
    model.for_each_shown(program, witness.settings.show_all, |atom| facts.extend([atom, ". "]));
    if witness.consequences().is_none() {
        facts.extend(program.assignment_atoms(model).map(|atom| atom + ". "));
    }
    facts.extend(model.beliefs(program).map(|atom| format!("#gap({}). ", program.show_atom(atom))));
    for (number, violation) in (1..).zip(witness.violations()) {
        let line = program.sources.first_line(program.span(violation.origin.statement));
        facts += &format!("#gap(_violated({line},{number})). ");
    }
    writeln!(out, "ANSWER\n{}", facts.trim_end())?;
    let costs: Vec<String> =
        witness.costs().iter().zip(&program.weak).map(|(cost, level)| format!("{cost}@{}", level.priority)).collect();
    if costs.is_empty() { Ok(()) } else { writeln!(out, "COST {}", costs.join(" ")) }
}

pub(super) fn ending(ending: &Ending, out: &mut dyn Write) -> io::Result<()> {
    match ending.verdict {
        Verdict::OptimumFound | Verdict::Paracoherent => writeln!(out, "OPTIMUM")?,
        Verdict::Unsatisfiable => writeln!(out, "INCONSISTENT")?,
        Verdict::Unknown if ending.models == 0 => writeln!(out, "UNKNOWN")?,
        _ => {}
    }
    ending.statistics.iter().try_for_each(|(name, value)| writeln!(out, "% {name}: {value}"))
}
