//! Reads aspif 1, the format that gringo 5 writes.

use super::builder::{Body, Builder};
use super::numeric::{Lines, Read};
use crate::program::{External, Heuristic, MODIFIERS, Program};
use crate::source::{Diagnostic, File};

fn atom(lines: &mut Lines) -> Read<i64> {
    lines.within(1.., "an atom")
}

fn literal(lines: &mut Lines) -> Read<i64> {
    Some(lines.integer()?).filter(|&literal| literal != 0).ok_or_else(|| lines.error("0 is no literal"))
}

fn weighted(lines: &mut Lines) -> Read<Vec<(i64, i64)>> {
    lines.counted(|lines| Ok((literal(lines)?, lines.integer()?)))
}

pub(super) fn read(file: &File, program: Program) -> Read<Program> {
    let (mut reader, mut builder, mut edges) = (Lines::new(file, "aspif"), Builder::new(program), Vec::new());
    let lines = &mut reader;
    lines.advance()?;
    lines.word();
    lines.within(1..=1, "the version")?;
    lines.rest = "";
    loop {
        lines.advance()?;
        let statement = builder.statement(lines.span);
        match lines.integer()? {
            0 => break,
            1 => rule(lines, &mut builder)?,
            2 => builder.minimize(lines.integer()?, &weighted(lines)?),
            3 => {
                let atoms = builder.literals(&lines.counted(atom)?);
                builder.program.projected.get_or_insert_default().extend(atoms.iter().map(|literal| literal.atom()));
            }
            4 => builder.output(name(lines)?, &lines.counted(literal)?),
            5 => {
                let values = [External::Free, External::True, External::False, External::False];
                builder.external(atom(lines)?, values[lines.within(0..4, "the value")? as usize]);
            }
            6 => lines
                .counted(literal)?
                .into_iter()
                .try_for_each(|assumed| builder.rule(false, &[], Body::All(vec![-assumed])))?,
            7 => {
                let (modifier, atom) = (
                    lines.within(0..MODIFIERS.len() as i64, "the modifier")? as usize,
                    builder.literal(atom(lines)?).atom(),
                );
                let (value, priority, condition) =
                    (lines.integer()?, lines.integer()?, builder.literals(&lines.counted(literal)?));
                builder.program.heuristics.push(Heuristic { atom, modifier, value, priority, condition });
            }
            8 => {
                let (from, to, condition) =
                    (lines.integer()?, lines.integer()?, builder.literals(&lines.counted(literal)?));
                edges.push((from, to, builder.conjunction(&condition), statement));
            }
            9 => {
                let error = Diagnostic::error("theory atoms are not supported").at(lines.span, "");
                return Err(
                    error.help("they mean something only to the solver of their theory, such as clingo-dl or clingcon")
                );
            }
            10 => lines.rest = "",
            _ => return Err(lines.error("there is no statement of this type")),
        }
    }
    if lines.try_advance()? {
        return Err(Diagnostic::error("aspif with more than one step is not supported")
            .at(lines.span, "the first step has ended"));
    }
    builder.program.forbid_cycles(&edges);
    builder.finish()
}

fn rule(lines: &mut Lines, builder: &mut Builder) -> Read<()> {
    let (is_choice, head) = (lines.within(0..2, "the type of the head")? == 1, lines.counted(atom)?);
    let body = match lines.within(0..2, "the type of the body")? {
        0 => Body::All(lines.counted(literal)?),
        _ => Body::Sum(lines.integer()?, weighted(lines)?),
    };
    builder.rule(is_choice, &head, body)
}

/// A length in bytes, one space, and that much text.
fn name<'a>(lines: &mut Lines<'a>) -> Read<&'a str> {
    let length = lines.within(0.., "the length")? as usize;
    let split = lines.rest.get(1..).and_then(|rest| rest.split_at_checked(length));
    let (name, rest) = split.ok_or_else(|| lines.error("it is cut off: the name is shorter than its length says"))?;
    lines.rest = rest;
    Ok(name)
}
