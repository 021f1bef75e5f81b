//! Writes aspif 1.

use super::numeric::{Writer, shown};
use super::{TheoryItem, TheoryNumbering};
use crate::program::{GroundStatement, Outlet, Program};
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
    fn take(&mut self, statement: &GroundStatement) -> bool {
        let &GroundStatement::Rule(rule) = statement else { return false };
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
    let mut text = String::new();
    let mut theory = TheoryNumbering::default();
    program
        .stream()
        .try_for_each(|statement| write_statement(statement, program, &mut text, &mut theory, &mut writer))?;
    writer.line([0])?;
    writer.flush()
}

fn write_theory_item(item: TheoryItem, writer: &mut Writer<impl Write>) -> io::Result<()> {
    let counted = |numbers: Vec<i64>| [numbers.len() as i64].into_iter().chain(numbers);
    match item {
        TheoryItem::Number(number, value) => writer.numbers([9, 0, number, value]),
        TheoryItem::Word(number, word) => {
            writer.numbers([9, 1, number, word.len() as i64]);
            writer.word(&word);
        }
        TheoryItem::Compound(number, name, args) => {
            writer.numbers([9, 2, number, name].into_iter().chain(counted(args)))
        }
        TheoryItem::Element(number, terms, condition) => {
            writer.numbers([9, 4, number].into_iter().chain(counted(terms)));
            writer.counted(&condition);
        }
        TheoryItem::Atom(atom, name, elements, guard) => {
            writer.numbers([
                9,
                5 + i64::from(guard.is_some()),
                atom.map_or(0, |atom| writer.literal(atom.positive())),
                name,
            ]);
            writer.numbers(counted(elements).chain(guard.into_iter().flatten()));
        }
    }
    writer.end_line()
}

/// `text` is room for a name.
fn write_statement(
    statement: GroundStatement,
    program: &Program,
    text: &mut String,
    theory: &mut TheoryNumbering,
    writer: &mut Writer<impl Write>,
) -> io::Result<()> {
    match statement {
        GroundStatement::Rule(rule) => return write_rule(rule, writer),
        GroundStatement::Theory(atom) => {
            return theory
                .items(&atom, &program.symbols)
                .into_iter()
                .try_for_each(|item| write_theory_item(item, writer));
        }
        GroundStatement::Minimize { priority, terms } => {
            writer.numbers([2, priority]);
            weighted(writer, terms.iter().copied());
        }
        GroundStatement::Project(atoms) => {
            writer.number(3);
            writer.counted(&atoms.iter().map(|atom| atom.positive()).collect::<Vec<_>>());
        }
        GroundStatement::Show(_) | GroundStatement::ShowTerm(..) => {
            let (name, atom) = shown(&statement, program, text).expect("it shows something");
            writer.numbers([4, name.len() as i64]);
            writer.word(name);
            writer.counted(&[atom.positive()]);
        }
        GroundStatement::External(atom, value) => writer.numbers([5, writer.literal(atom.positive()), value as i64]),
        GroundStatement::Assume(literal) => writer.numbers([6, 1, writer.literal(literal)]),
        GroundStatement::Heuristic(heuristic) => {
            let atom = writer.literal(heuristic.atom.positive());
            writer.numbers([7, heuristic.modifier as i64, atom, heuristic.value, heuristic.priority]);
            writer.counted(&heuristic.condition);
        }
        GroundStatement::Edge { from, to, condition } => {
            writer.numbers([8, from, to, 1, writer.literal(condition.positive())])
        }
    }
    writer.end_line()
}
