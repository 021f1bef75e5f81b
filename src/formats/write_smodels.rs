//! Writes the smodels format. It has no projection, no heuristics and no negative weights.

use super::numeric::{Writer, shown};
use crate::program::{GroundStatement, Program};
use sseq_solver::{Kind, Literal};
use std::io::{self, Write};

/// The head of every constraint.
const FALSE: i64 = 1;

/// The counts, the negative atoms, the positive ones, and the weights if they are wanted.
fn body(
    writer: &mut Writer<impl Write>,
    terms: impl Iterator<Item = (Literal, i64)>,
    has_weights: bool,
) -> io::Result<()> {
    let mut terms: Vec<(i64, i64)> = terms.map(|(literal, weight)| (writer.literal(literal), weight)).collect();
    terms.sort_by_key(|&(literal, _)| literal > 0);
    writer.numbers([terms.len() as i64, terms.partition_point(|&(literal, _)| literal < 0) as i64]);
    writer.numbers(terms.iter().map(|(literal, _)| literal.abs()));
    writer.line(terms.iter().map(|&(_, weight)| weight).filter(|_| has_weights))
}

pub fn write_smodels(program: &Program, out: &mut dyn Write) -> io::Result<()> {
    if !program.theory.atoms.is_empty() {
        return Err(io::Error::other("the smodels format has no theory atoms"));
    }
    let mut writer = Writer::new(FALSE + 1, out);
    let negations = writer.number_negations(program);
    negations.into_iter().try_for_each(|(negation, atom)| writer.line([1, negation, 1, 1, atom]))?;
    let mut weak = Vec::new();
    let mut stream = program.stream().peekable();
    let is_no_name = |next: &GroundStatement| !matches!(next, GroundStatement::Show(_) | GroundStatement::ShowTerm(..));
    while let Some(statement) = stream.next_if(is_no_name) {
        let rule = match statement {
            GroundStatement::Rule(rule) => rule,
            GroundStatement::Minimize { terms, .. } => {
                weak.push(terms);
                continue;
            }
            _ => continue,
        };
        match (rule.kind, rule.head) {
            (_, []) => writer.numbers([1, FALSE]),
            (Kind::Basic, [head]) => writer.numbers([1, writer.literal(*head)]),
            (Kind::Sum, head) => writer.numbers([5, writer.literal(head[0]), rule.bound.max(0)]),
            (kind, head) => {
                writer.number(if kind == Kind::Choice { 3 } else { 8 });
                writer.counted(head);
            }
        }
        let weights = rule.weights.iter().copied().chain(std::iter::repeat(1));
        body(&mut writer, rule.body.iter().copied().zip(weights), rule.kind == Kind::Sum)?;
    }
    // A later statement has the higher priority. A negative weight moves to the complement, which shifts the cost.
    for terms in weak.iter().rev() {
        writer.numbers([6, 0]);
        let complement =
            |literal: Literal| if literal.wants() { literal.atom().negative() } else { literal.atom().positive() };
        let terms = terms
            .iter()
            .map(|&(literal, weight)| (if weight < 0 { complement(literal) } else { literal }, weight.abs()));
        body(&mut writer, terms, true)?;
    }
    writer.line([0])?;
    let mut text = String::new();
    for statement in stream {
        let (name, atom) = shown(&statement, program, &mut text).expect("names come last");
        writer.number(writer.literal(atom.positive()));
        writer.word(name);
        writer.end_line()?;
    }
    writer.word("0\nB+\n0\nB-\n1\n0\n1");
    writer.end_line()?;
    writer.flush()
}
