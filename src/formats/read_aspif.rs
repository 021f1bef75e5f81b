//! Reads aspif 1, the format that gringo 5 writes.

use super::builder::{Body, Builder};
use super::numeric::{Lines, Read};
use crate::program::{External, GroundStatement, Heuristic, MODIFIERS};
use crate::source::{Diagnostic, File};
use std::borrow::Cow;

fn atom(lines: &mut Lines) -> Read<i64> {
    lines.within(1.., "an atom")
}

fn literal(lines: &mut Lines) -> Read<i64> {
    Some(lines.integer()?).filter(|&literal| literal != 0).ok_or_else(|| lines.error("0 is no literal"))
}

fn weighted(lines: &mut Lines) -> Read<Vec<(i64, i64)>> {
    lines.counted(|lines| Ok((literal(lines)?, lines.integer()?)))
}

pub(super) fn is_incremental(text: &str) -> bool {
    text.trim_start().lines().next().unwrap_or_default().split_ascii_whitespace().any(|tag| tag == "incremental")
}

/// Reads the step that begins at the byte `offset`. Returns where the next begins, if there is one.
pub(super) fn read_step(file: &File, offset: usize, builder: &mut Builder) -> Read<Option<usize>> {
    let lines = &mut Lines::new(file, "aspif");
    lines.next = offset;
    if offset == 0 {
        lines.advance()?;
        lines.word();
        lines.within(1..=1, "the version")?;
        lines.integer()?;
        lines.integer()?;
        if let Some(tag) = lines.rest.split_ascii_whitespace().find(|&tag| tag != "incremental") {
            return Err(lines.error(&format!("the only tag of a header is `incremental`, and here is `{tag}`")));
        }
        lines.rest = "";
    }
    builder.program.assumptions.clear();
    loop {
        lines.advance()?;
        builder.statement(lines.span);
        match lines.integer()? {
            0 => break,
            1 => rule(lines, builder)?,
            2 => builder.minimize(lines.integer()?, &weighted(lines)?)?,
            3 => {
                let atoms = builder.literals(&lines.counted(atom)?);
                builder.add(GroundStatement::Project(atoms.iter().map(|literal| literal.atom()).collect()))?;
            }
            4 => builder.output(name(lines)?, &lines.counted(literal)?),
            5 => {
                let values = [External::Free, External::True, External::False, External::Released];
                builder.external(atom(lines)?, values[lines.within(0..4, "the value")? as usize])?;
            }
            6 => lines.counted(literal)?.into_iter().try_for_each(|assumed| builder.assume(assumed))?,
            7 => {
                let modifier = lines.within(0..MODIFIERS.len() as i64, "the modifier")? as usize;
                let atom = builder.literal(atom(lines)?).atom();
                let value = lines.integer()?;
                let priority = lines.integer()?;
                let condition = builder.literals(&lines.counted(literal)?);
                builder.add(GroundStatement::Heuristic(Cow::Owned(Heuristic {
                    atom,
                    modifier,
                    value,
                    priority,
                    condition,
                })))?;
            }
            8 => builder.edge(lines.integer()?, lines.integer()?, &lines.counted(literal)?)?,
            9 => {
                let item = theory_item(lines, builder)?;
                let taken =
                    builder.theory.take(item, &mut builder.program.symbols).map_err(|cause| lines.error(cause))?;
                taken.into_iter().try_for_each(|atom| builder.add(GroundStatement::Theory(Cow::Owned(atom))))?;
            }
            10 => lines.rest = "",
            _ => return Err(lines.error("there is no statement of this type")),
        }
    }
    builder.finish_step()?;
    let next = lines.next;
    if !lines.try_advance()? {
        return Ok(None);
    }
    if !is_incremental(&file.text) {
        let error = Diagnostic::error("this aspif has more than one step").at(lines.span, "the first step has ended");
        return Err(error.help("its first line must then be `asp 1 0 0 incremental`"));
    }
    Ok(Some(next))
}

fn rule(lines: &mut Lines, builder: &mut Builder) -> Read<()> {
    let is_choice = lines.within(0..2, "the type of the head")? == 1;
    let head = lines.counted(atom)?;
    let body = match lines.within(0..2, "the type of the body")? {
        0 => Body::All(lines.counted(literal)?),
        _ => Body::Sum(lines.integer()?, weighted(lines)?),
    };
    builder.rule(is_choice, &head, body)
}

fn theory_item(lines: &mut Lines, builder: &mut Builder) -> Read<super::TheoryItem> {
    use super::TheoryItem::*;
    let kind = lines.integer()?;
    let number = lines.within(0.., "the number")?;
    Ok(match kind {
        0 => Number(number, lines.integer()?),
        1 => Word(number, name(lines)?.to_owned()),
        2 => Compound(number, lines.integer()?, lines.counted(Lines::integer)?),
        4 => Element(number, lines.counted(Lines::integer)?, builder.literals(&lines.counted(literal)?)),
        5 | 6 => {
            let atom = (number > 0).then(|| builder.literal(number).atom());
            let name = lines.integer()?;
            let elements = lines.counted(Lines::integer)?;
            Atom(atom, name, elements, if kind == 6 { Some([lines.integer()?, lines.integer()?]) } else { None })
        }
        _ => return Err(lines.error("there is no part of a theory atom of this type")),
    })
}

/// A length in bytes, one space, and that much text.
fn name<'a>(lines: &mut Lines<'a>) -> Read<&'a str> {
    let length = lines.within(0.., "the length")? as usize;
    let split = lines.rest.get(1..).and_then(|rest| rest.split_at_checked(length));
    let (name, rest) = split.ok_or_else(|| lines.error("it is cut off: the name is shorter than its length says"))?;
    lines.rest = rest;
    Ok(name)
}
