//! Ground statements over numbered atoms.

use super::Steps;
use super::atoms::{external, number_of};
use crate::Symbol;
use crate::embed::Failure;
use crate::program::{Heuristic, MODIFIERS};
use crate::session::Backend;
use crate::source::Diagnostic;
use sseq_solver::{Atom, Literal};

/// A number that has not been given out yet makes new atoms up to it, but no more than this at once.
const MOST_SKIPPED: u64 = 1 << 24;

type Added<T = ()> = Result<T, Diagnostic>;

pub struct NumberedBackend<'a, 'b> {
    pub(super) backend: &'a mut Backend<'b>,
    atom_count: u64,
}

impl Steps {
    /// Lets `add` make one call of the backend, whose result it returns.
    pub fn backend<T>(&mut self, add: impl FnOnce(&mut NumberedBackend) -> Added<T>) -> Result<T, Failure> {
        let atom_count = self.session.program().rules.atom_count() as u64;
        self.attempt(|session| session.backend(|backend| add(&mut NumberedBackend { backend, atom_count })))
    }
}

impl NumberedBackend<'_, '_> {
    fn literal(&mut self, number: i64) -> Added<Literal> {
        if number == 0 || number.unsigned_abs() > self.atom_count + MOST_SKIPPED {
            return Err(Diagnostic::error(format!("{number} is no literal; `add_atom` gives the number of an atom")));
        }
        while self.atom_count < number.unsigned_abs() {
            self.atom_count = self.add_atom(None)? as u64;
        }
        let atom = Atom(number.unsigned_abs() as u32 - 1);
        Ok(if number > 0 { atom.positive() } else { atom.negative() })
    }

    pub(super) fn atom(&mut self, number: i64) -> Added<Atom> {
        if number < 0 {
            return Err(Diagnostic::error(format!("{number} is a negative literal, where an atom is needed")));
        }
        Ok(self.literal(number)?.atom())
    }

    pub(super) fn literals(&mut self, numbers: &[i64]) -> Added<Vec<Literal>> {
        numbers.iter().map(|&number| self.literal(number)).collect()
    }

    fn atoms(&mut self, numbers: &[i64]) -> Added<Vec<Atom>> {
        numbers.iter().map(|&number| self.atom(number)).collect()
    }

    fn terms(&mut self, terms: &[[i64; 2]]) -> Added<Vec<(Literal, i64)>> {
        terms.iter().map(|&[number, weight]| Ok((self.literal(number)?, weight))).collect()
    }

    /// The atom of a symbol, or a new one without a name.
    pub fn add_atom(&mut self, symbol: Option<&Symbol>) -> Added<i64> {
        self.backend.atom(symbol).map(number_of)
    }

    pub fn rule(&mut self, head: &[i64], body: &[i64], is_choice: bool) -> Added {
        let (head, body) = (self.atoms(head)?, self.literals(body)?);
        self.backend.rule(&head, &body, is_choice)
    }

    pub fn weight_rule(&mut self, head: &[i64], bound: i64, body: &[[i64; 2]], is_choice: bool) -> Added {
        let (head, terms) = (self.atoms(head)?, self.terms(body)?);
        let reached = self.backend.sum(bound, &terms)?;
        self.backend.rule(&head, &[reached], is_choice)
    }

    pub fn minimize(&mut self, priority: i64, terms: &[[i64; 2]]) -> Added {
        self.terms(terms).and_then(|terms| self.backend.minimize(priority, &terms))
    }

    /// `value` is that of aspif.
    pub fn external(&mut self, atom: i64, value: usize) -> Added {
        self.atom(atom).and_then(|atom| self.backend.external(atom, external(value)))
    }

    pub fn assume(&mut self, literals: &[i64]) -> Added {
        self.literals(literals)?.into_iter().try_for_each(|literal| self.backend.assume(literal))
    }

    pub fn project(&mut self, atoms: &[i64]) -> Added {
        self.atoms(atoms).and_then(|atoms| self.backend.project(&atoms))
    }

    /// `modifier` is that of aspif.
    pub fn heuristic(&mut self, atom: i64, (modifier, value, priority): (usize, i64, i64), condition: &[i64]) -> Added {
        MODIFIERS.get(modifier).ok_or_else(|| Diagnostic::error("there is no such heuristic modifier"))?;
        let (atom, condition) = (self.atom(atom)?, self.literals(condition)?);
        self.backend.heuristic(Heuristic { atom, modifier, value, priority, condition })
    }

    pub fn edge(&mut self, from: i64, to: i64, condition: &[i64]) -> Added {
        self.literals(condition).and_then(|condition| self.backend.edge(from, to, &condition))
    }
}
