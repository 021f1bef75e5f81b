//! Lines of numbers, as both aspif and smodels have them.

use crate::program::{GroundStatement, Program};
use crate::source::{Diagnostic, File, Span};
use sseq_solver::{Atom, Literal, Sign};
use std::io::{self, Write};

pub(super) type Read<T> = Result<T, Diagnostic>;

pub(super) struct Lines<'a> {
    file: &'a File,
    format: &'static str,
    /// The offset of the next line.
    pub next: usize,
    /// What is left of the current line.
    pub rest: &'a str,
    pub span: Span,
}

impl<'a> Lines<'a> {
    pub fn new(file: &'a File, format: &'static str) -> Self {
        Lines { file, format, next: 0, rest: "", span: file.span(0, 0) }
    }

    /// Moves to the next line that is not blank. Returns false at the end of the file.
    pub fn try_advance(&mut self) -> Read<bool> {
        if !self.rest.trim().is_empty() {
            return Err(self.error("it has more than its counts announce"));
        }
        for line in self.file.text[self.next..].split_inclusive('\n') {
            let start = self.next;
            self.next += line.len();
            if !line.trim().is_empty() {
                self.rest = line.trim_end_matches('\n');
                self.span = self.file.span(start, start + self.rest.len());
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub fn advance(&mut self) -> Read<()> {
        if self.try_advance()? {
            return Ok(());
        }
        let error = Diagnostic::error(format!("the {} input is cut off", self.format))
            .at(self.span, "nothing follows this line");
        Err(error.help("the program that wrote it may have failed, or the disk may have been full"))
    }

    pub fn error(&self, cause: &str) -> Diagnostic {
        Diagnostic::error(format!("this line is not valid {}", self.format)).at(self.span, cause)
    }

    pub fn word(&mut self) -> &'a str {
        let rest = self.rest.trim_start();
        let (word, rest) =
            rest.split_at(rest.bytes().position(|byte| byte.is_ascii_whitespace()).unwrap_or(rest.len()));
        self.rest = rest;
        word
    }

    pub fn integer(&mut self) -> Read<i64> {
        match self.word() {
            "" => Err(self.error("it is cut off: a number is missing")),
            word => word
                .parse()
                .ok()
                .filter(|&number| number != i64::MIN)
                .ok_or_else(|| self.error("expected an integer of 64 bits")),
        }
    }

    /// An integer in `range`, which is `what` in the format.
    pub fn within(&mut self, range: impl std::ops::RangeBounds<i64>, what: &str) -> Read<i64> {
        Some(self.integer()?)
            .filter(|number| range.contains(number))
            .ok_or_else(|| self.error(&format!("{what} is out of range")))
    }

    /// `count` items. Room grows with what is read, never with what a count claims.
    pub fn items<T>(&mut self, count: i64, mut item: impl FnMut(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        (0..count).map(|_| item(self)).collect()
    }

    /// A count, and then that many items.
    pub fn counted<T>(&mut self, item: impl FnMut(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        let count = self.within(0.., "a count")?;
        self.items(count, item)
    }
}

/// The three digits of each number below 1,000, the first in the lowest byte.
static TRIPLES: [u32; 1000] = {
    let mut triples = [0; 1000];
    let mut number = 0;
    while number < 1000 {
        triples[number as usize] = (number / 100) | (number / 10 % 10) << 8 | (number % 10) << 16;
        number += 1;
    }
    triples
};

/// Writes lines of numbers through a buffer of its own.
pub(super) struct Writer<W> {
    out: W,
    buffer: Vec<u8>,
    /// The number of atom 0.
    first: i64,
    /// For each atom that occurs under `not not`, the number of a new atom that is its negation.
    negations: rustc_hash::FxHashMap<Atom, i64>,
}

impl<W: Write> Writer<W> {
    pub fn new(first: i64, out: W) -> Self {
        Writer { out, buffer: Vec::new(), first, negations: Default::default() }
    }

    /// Returns the `(new atom, atom)` pairs for which the caller must write `new :- not atom`.
    pub fn number_negations(&mut self, program: &Program) -> Vec<(i64, i64)> {
        let mut pairs = Vec::new();
        let conditions = program.heuristics.iter().flat_map(|heuristic| &heuristic.condition);
        for literal in
            program.rules.iter().flat_map(|rule| rule.body).chain(conditions).filter(|l| l.sign() == Sign::NotNot)
        {
            self.negations.entry(literal.atom()).or_insert_with(|| {
                let negation = self.first + (program.rules.atom_count() + pairs.len()) as i64;
                pairs.push((negation, self.first + i64::from(literal.atom().0)));
                negation
            });
        }
        pairs
    }

    /// The number of a literal, negative under `not`.
    #[inline]
    pub fn literal(&self, literal: Literal) -> i64 {
        let atom = self.first + i64::from(literal.atom().0);
        match literal.sign() {
            Sign::Positive => atom,
            Sign::Not => -atom,
            Sign::NotNot => self.negations.get(&literal.atom()).map_or(atom, |negation| -negation),
        }
    }

    #[inline(always)]
    pub fn number(&mut self, number: i64) {
        match number {
            // Most numbers are kinds and counts of one digit.
            0..10 => self.buffer.extend_from_slice(&[b'0' + number as u8, b' ']),
            -999_999..=999_999 => self.short_number(number as i32),
            _ => self.word(itoa::Buffer::new().format(number)),
        }
    }

    /// Six digits, a sign and a space fit one word. Copying that whole spares a call of `memcpy` for each number.
    #[inline(always)]
    fn short_number(&mut self, number: i32) {
        let size = number.unsigned_abs() as usize;
        let digits = u64::from(TRIPLES[size / 1000]) | u64::from(TRIPLES[size % 1000]) << 24;
        let zeros = digits.trailing_zeros() / 8;
        let unsigned = (digits | u64::from_le_bytes(*b"000000 \0")) >> (8 * zeros);
        let text = if number < 0 { unsigned << 8 | u64::from(b'-') } else { unsigned };
        let end = self.buffer.len() + 7 - zeros as usize + usize::from(number < 0);
        self.buffer.extend_from_slice(&text.to_le_bytes());
        self.buffer.truncate(end);
    }

    #[inline(always)]
    pub fn numbers(&mut self, numbers: impl IntoIterator<Item = i64>) {
        for number in numbers {
            self.number(number);
        }
    }

    /// The number of literals, and the literals.
    #[inline(always)]
    pub fn counted(&mut self, literals: &[Literal]) {
        self.number(literals.len() as i64);
        for &literal in literals {
            self.number(self.literal(literal));
        }
    }

    #[inline]
    pub fn word(&mut self, word: &str) {
        self.buffer.extend_from_slice(word.as_bytes());
        self.buffer.push(b' ');
    }

    #[inline]
    pub fn close_line(&mut self) {
        self.buffer.pop();
        self.buffer.push(b'\n');
    }

    #[inline]
    pub fn end_line(&mut self) -> io::Result<()> {
        self.close_line();
        if self.buffer.len() >= 1 << 16 { self.flush() } else { Ok(()) }
    }

    pub fn line(&mut self, numbers: impl IntoIterator<Item = i64>) -> io::Result<()> {
        self.numbers(numbers);
        self.end_line()
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.out.write_all(&self.buffer)?;
        self.buffer.clear();
        self.out.flush()
    }
}

/// What a statement shows, as text, with the atom that shows it.
pub(super) fn shown<'a>(
    statement: &GroundStatement,
    program: &Program,
    text: &'a mut String,
) -> Option<(&'a str, Atom)> {
    text.clear();
    let atom = match *statement {
        GroundStatement::Show(atom) => {
            program.print_atom(atom, text);
            atom
        }
        GroundStatement::ShowTerm(term, atom) => {
            program.symbols.print(term, text);
            atom
        }
        _ => return None,
    };
    Some((text, atom))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_of_each_length_are_written_in_decimal() {
        let near_powers = (0..19).flat_map(|power| [-1, 0, 1, 7].map(|offset| 10i64.pow(power) + offset));
        let numbers: Vec<i64> = near_powers.chain([123_456, 900_090]).flat_map(|number| [number, -number]).collect();
        let mut writer = Writer::new(1, Vec::new());
        writer.line(numbers.iter().copied()).unwrap();
        writer.flush().unwrap();
        let expected: Vec<String> = numbers.iter().map(i64::to_string).collect();
        assert_eq!(String::from_utf8(writer.out).unwrap(), expected.join(" ") + "\n");
    }
}
