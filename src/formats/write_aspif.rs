//! Writes aspif 1.

use super::numeric::{Writer, for_each_shown};
use crate::program::Program;
use sseq_solver::{Kind, Literal};
use std::io::{self, Write};

fn weighted(writer: &mut Writer, terms: impl ExactSizeIterator<Item = (Literal, i64)>) {
    writer.number(terms.len() as i64);
    terms.for_each(|(literal, weight)| writer.numbers([writer.literal(literal), weight]));
}

pub fn write_aspif(program: &Program, out: &mut dyn Write) -> io::Result<()> {
    let (mut writer, negations) = Writer::new(program, 1, out);
    writer.word("asp");
    writer.line([1, 0, 0])?;
    negations.into_iter().try_for_each(|(negation, atom)| writer.line([1, 0, 1, negation, 0, 1, -atom]))?;
    for rule in program.rules.iter() {
        writer.word(if rule.kind == Kind::Choice { "1 1" } else { "1 0" });
        writer.counted(rule.head);
        if rule.kind == Kind::Sum {
            writer.numbers([1, rule.bound]);
            weighted(&mut writer, rule.body.iter().copied().zip(rule.weights.iter().copied()));
        } else {
            writer.word("0");
            writer.counted(rule.body);
        }
        writer.end_line()?;
    }
    for level in &program.weak {
        writer.numbers([2, level.priority]);
        weighted(&mut writer, level.terms.iter().copied());
        writer.end_line()?;
    }
    for (atom, (value, _)) in &program.externals.open {
        writer.line([5, writer.literal(atom.positive()), *value as i64])?;
    }
    if let Some(projected) = &program.projected {
        writer.number(3);
        writer.counted(&projected.iter().map(|atom| atom.positive()).collect::<Vec<_>>());
        writer.end_line()?;
    }
    for heuristic in &program.heuristics {
        writer.numbers([
            7,
            heuristic.modifier as i64,
            writer.literal(heuristic.atom.positive()),
            heuristic.value,
            heuristic.priority,
        ]);
        writer.counted(&heuristic.condition);
        writer.end_line()?;
    }
    for_each_shown(program, |name, atom| {
        writer.numbers([4, name.len() as i64]);
        writer.word(name);
        writer.line([1, writer.literal(atom.positive())])
    })?;
    writer.line([0])?;
    writer.flush()
}
