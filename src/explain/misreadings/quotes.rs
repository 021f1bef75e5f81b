//! A string where the rest of the program has a number or a constant of the same spelling, or the other way round.

use super::Misreading;
use crate::explain::reading::{Bytes, Reading, Written};
use crate::symbol::{Symbol, Symbols, Value};
use crate::syntax::{self, Usage};
use rustc_hash::FxHashSet;

fn is_string(value: Symbol, symbols: &Symbols) -> bool {
    matches!(symbols.value(value), Value::Text(_))
}

/// The value among `values` that differs from `text` only by quotes and capitals, unless `text` is there itself.
fn twin(text: &str, values: &FxHashSet<Symbol>, symbols: &Symbols) -> Option<String> {
    let is_quoted = text.starts_with('"');
    let others = values.iter().filter(|&&value| is_string(value, symbols) != is_quoted);
    let is_alike = |other: &String| other.trim_matches('"').eq_ignore_ascii_case(text.trim_matches('"'));
    let twin = others.map(|&value| symbols.show(value)).filter(is_alike).min()?;
    values.iter().all(|&value| symbols.show(value) != text).then_some(twin)
}

fn kind_of(text: &str) -> &'static str {
    match text.chars().next() {
        Some('"') => "the string",
        Some('0'..='9' | '-') => "the number",
        _ => "the constant",
    }
}

/// `A = "30"` and `age(P,"30")`, where the ages are numbers.
pub(super) fn quoted_value(written: &Written, reading: &Reading) -> Option<Misreading> {
    let mut values: Vec<(Bytes, &FxHashSet<Symbol>)> = Vec::new();
    for atom in written.atoms.iter().filter(|atom| !atom.is_head) {
        values.extend(atom.args.iter().cloned().zip(&reading.usage.predicates[&written.predicate(atom)].columns));
    }
    for [left, right] in written.kind.occurrences().array_windows() {
        let sides = [left.term.span.range(), right.term.span.range()];
        for (variable, value) in
            [(0, 1), (1, 0)].into_iter().filter(|_| matches!(right.usage, Usage::Compared(Some(_))))
        {
            if written.is_variable(&sides[variable]) {
                let domain = reading.usage.domains(written.words(&sides[variable]), written).into_iter().next();
                values.extend(domain.map(|domain| (sides[value].clone(), domain)));
            }
        }
    }
    values.retain(|(bytes, _)| syntax::is_ground_term(written.words(bytes)));
    values.sort_by_key(|(bytes, _)| bytes.start);
    let with_twin =
        |(bytes, domain): (Bytes, _)| Some((twin(written.words(&bytes), domain, &reading.program.symbols)?, bytes));
    let twins: Vec<(String, Bytes)> = values.into_iter().filter_map(with_twin).collect();
    let (meant, bytes) = twins.first()?;
    let why = format!(
        "{} `{}` is not {} `{meant}`, which the rest of the program has; quotes make another value",
        kind_of(written.words(bytes)),
        written.words(bytes),
        kind_of(meant)
    );
    let mut cured = written.text.to_owned();
    twins.iter().rev().for_each(|(meant, bytes)| cured.replace_range(bytes.clone(), meant));
    Some(Misreading::new(written, why).cured_by([(0..written.text.len(), cured)]))
}

/// One variable for two arguments, of which one has only strings and the other has their twins.
pub(super) fn quoted_join(written: &Written, reading: &Reading) -> Option<Misreading> {
    let symbols = &reading.program.symbols;
    written.variables().into_iter().find_map(|name| {
        let is_quoted = |domain: &&FxHashSet<Symbol>| domain.iter().all(|&value| is_string(value, symbols));
        let (quoted, bare): (Vec<_>, Vec<_>) = reading.usage.domains(name, written).into_iter().partition(is_quoted);
        let (quoted, bare) = (quoted.first()?, bare.first()?);
        let string = quoted.iter().map(|&value| symbols.show(value)).min().filter(|_| quoted.is_disjoint(bare))?;
        let other = twin(&string, bare, symbols)?;
        let why = format!(
            "`{name}` has to be both the string `{string}` and {} `{other}`; quotes make another value",
            kind_of(&other)
        );
        Some(Misreading::new(written, why))
    })
}
