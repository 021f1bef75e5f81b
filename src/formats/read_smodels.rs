//! Reads the smodels format of lparse and gringo 3: rules, a symbol table, and a compute statement.

use super::builder::{Body, Builder};
use super::numeric::{Lines, Read};
use crate::program::External;
use crate::source::{File, Span};
use rustc_hash::FxHashSet;

enum SmodelsLine {
    Rule { is_choice: bool, head: Vec<i64>, body: Body },
    Minimize(Vec<(i64, i64)>),
    External(i64, External),
    Ignored,
}

fn atom(lines: &mut Lines) -> Read<i64> {
    lines.within(1.., "an atom")
}

/// The number of literals, and how many of them, from the first on, are negative.
fn sizes(lines: &mut Lines) -> Read<(i64, i64)> {
    let all = lines.within(0.., "a count")?;
    Ok((all, lines.within(0..=all, "the count of negative literals")?))
}

fn literals(lines: &mut Lines, (all, negative): (i64, i64)) -> Read<Vec<i64>> {
    let mut literals = lines.items(all, atom)?;
    literals[..negative as usize].iter_mut().for_each(|literal| *literal = -*literal);
    Ok(literals)
}

fn plain_body(lines: &mut Lines) -> Read<Vec<i64>> {
    let sizes = sizes(lines)?;
    literals(lines, sizes)
}

fn weighted_body(lines: &mut Lines) -> Read<Vec<(i64, i64)>> {
    plain_body(lines)?.into_iter().map(|literal| Ok((literal, lines.integer()?))).collect()
}

fn statement(kind: i64, lines: &mut Lines) -> Read<SmodelsLine> {
    let (head, body) = match kind {
        1 => (vec![atom(lines)?], Body::All(plain_body(lines)?)),
        2 => {
            let head = atom(lines)?;
            let sizes = sizes(lines)?;
            let bound = lines.integer()?;
            (vec![head], Body::Sum(bound, literals(lines, sizes)?.into_iter().map(|literal| (literal, 1)).collect()))
        }
        3 | 8 => (lines.counted(atom)?, Body::All(plain_body(lines)?)),
        5 => (vec![atom(lines)?], Body::Sum(lines.integer()?, weighted_body(lines)?)),
        6 => return lines.integer().and_then(|_| weighted_body(lines)).map(SmodelsLine::Minimize),
        90 => return lines.integer().map(|_| SmodelsLine::Ignored),
        91 => {
            let values = [External::False, External::True, External::Free];
            return Ok(SmodelsLine::External(atom(lines)?, values[lines.within(0..3, "the value")? as usize]));
        }
        92 => return Ok(SmodelsLine::External(atom(lines)?, External::Released)),
        _ => return Err(lines.error("there is no rule of this type")),
    };
    Ok(SmodelsLine::Rule { is_choice: kind == 3, head, body })
}

/// The lines up to one that starts with 0, each read by `item` after its first number.
fn section<'a, T>(lines: &mut Lines<'a>, mut item: impl FnMut(i64, &mut Lines<'a>) -> Read<T>) -> Read<Vec<(T, Span)>> {
    let mut items = Vec::new();
    loop {
        lines.advance()?;
        match lines.within(0.., "the first number")? {
            0 => return Ok(items),
            first => items.push((item(first, lines)?, lines.span)),
        }
    }
}

fn atoms_under(title: &str, lines: &mut Lines) -> Read<Vec<(i64, Span)>> {
    if lines.word() != title {
        return Err(lines.error(&format!("expected `{title}`")));
    }
    section(lines, |atom, _| Ok(atom))
}

pub(super) fn read(file: &File, builder: &mut Builder) -> Read<()> {
    let lines = &mut Lines::new(file, "smodels");
    let mut statements = section(lines, statement)?;
    let names = section(lines, |atom, lines| Ok((atom, std::mem::take(&mut lines.rest).trim())))?;
    let required = lines.advance().and_then(|()| atoms_under("B+", lines))?;
    let forbidden = lines.advance().and_then(|()| atoms_under("B-", lines))?;
    lines.advance()?;
    if lines.rest.trim() == "E" {
        statements.extend(
            atoms_under("E", lines)?
                .into_iter()
                .map(|(atom, span)| (SmodelsLine::External(atom, External::Free), span)),
        );
        lines.advance()?;
    }
    lines.within(0.., "the number of models")?;
    if lines.try_advance()? {
        return Err(lines.error("the program has already ended"));
    }
    let forbidden: FxHashSet<i64> = forbidden.into_iter().map(|atom| atom.0).collect();
    for (priority, (statement, span)) in (0..).zip(statements) {
        builder.statement(span);
        match statement {
            SmodelsLine::Rule { is_choice, mut head, body } => {
                head.retain(|atom| !forbidden.contains(atom));
                builder.rule(is_choice, &head, body)?;
            }
            SmodelsLine::Minimize(terms) => builder.minimize(priority, &terms)?,
            SmodelsLine::External(atom, External::True) if forbidden.contains(&atom) => {
                builder.rule(false, &[], Body::All(vec![]))?
            }
            SmodelsLine::External(atom, value) if !forbidden.contains(&atom) => builder.external(atom, value)?,
            _ => {}
        }
    }
    for ((atom, name), span) in names {
        builder.statement(span);
        builder.output(name, &[atom]);
    }
    for (atom, span) in required {
        builder.statement(span);
        builder.rule(false, &[], Body::All(vec![-atom]))?;
    }
    builder.finish_step()
}
