//! Writes aspif 1.

use super::numeric::{Writer, for_each_shown};
use crate::program::{Outlet, Program};
use sseq_solver::{Kind, Literal, Rule, Sign};
use std::io::{self, Write};

pub fn write_aspif(program: &Program, out: &mut dyn Write) -> io::Result<()> {
    write_rest(program, begin(out))
}

/// Writes each rule as soon as the grounder has it.
pub struct AspifOutlet<W> {
    writer: Writer<W>,
    written: io::Result<()>,
}

impl<W: Write> AspifOutlet<W> {
    pub fn new(out: W) -> Self {
        AspifOutlet { writer: begin(out), written: Ok(()) }
    }
}

impl<W: Write + Send + Sync> Outlet for AspifOutlet<W> {
    fn take(&mut self, rule: Rule) -> bool {
        // The atom that stands in for a double negation is numbered after all others.
        let has_to_wait = rule.body.iter().any(|literal| literal.sign() == Sign::NotNot);
        if !has_to_wait && self.written.is_ok() {
            self.written = write_rule(rule, &mut self.writer);
        }
        !has_to_wait
    }

    fn finish(self: Box<Self>, program: &Program) -> io::Result<()> {
        self.written?;
        write_rest(program, self.writer)
    }
}

/// The header stays in the buffer, so a bad input leaves no output.
fn begin<W: Write>(out: W) -> Writer<W> {
    let mut writer = Writer::new(1, out);
    writer.word("asp 1 0 0");
    writer.close_line();
    writer
}

fn weighted(writer: &mut Writer<impl Write>, terms: impl ExactSizeIterator<Item = (Literal, i64)>) {
    writer.number(terms.len() as i64);
    terms.for_each(|(literal, weight)| writer.numbers([writer.literal(literal), weight]));
}

#[inline]
fn write_rule(rule: Rule, writer: &mut Writer<impl Write>) -> io::Result<()> {
    writer.numbers([1, i64::from(rule.kind == Kind::Choice)]);
    writer.counted(rule.head);
    if rule.kind == Kind::Sum {
        writer.numbers([1, rule.bound]);
        weighted(writer, rule.body.iter().copied().zip(rule.weights.iter().copied()));
    } else {
        writer.number(0);
        writer.counted(rule.body);
    }
    writer.end_line()
}

fn write_rest(program: &Program, mut writer: Writer<impl Write>) -> io::Result<()> {
    let negations = writer.number_negations(program);
    negations.into_iter().try_for_each(|(negation, atom)| writer.line([1, 0, 1, negation, 0, 1, -atom]))?;
    program.rules.iter().try_for_each(|rule| write_rule(rule, &mut writer))?;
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
