//! The atoms of a program in steps. Of a number that is no atom, nothing is true.

use super::Steps;
use crate::Symbol;
use crate::ground::KnownAtoms;
use crate::program::{External, PredicateId, Program};
use crate::search::visible_atoms;
use crate::session::symbol_of;
use sseq_solver::{Atom, Literal};

/// A name, an arity, and whether it is free of classical negation.
pub type Signature = (String, u32, bool);

pub(super) fn number_of(atom: Atom) -> i64 {
    i64::from(atom.0) + 1
}

pub(super) fn signed_number(literal: Literal) -> i64 {
    number_of(literal.atom()) * if literal.wants() { 1 } else { -1 }
}

pub(super) fn literal_of(number: i64, program: &Program) -> Option<Literal> {
    let index = number.unsigned_abs().checked_sub(1)?;
    let atom = (index < program.rules.atom_count() as u64).then_some(Atom(index as u32))?;
    Some(if number > 0 { atom.positive() } else { atom.negative() })
}

/// By its number in aspif.
pub(super) fn external(value: usize) -> External {
    [External::Free, External::True, External::False].get(value).copied().unwrap_or(External::Released)
}

impl KnownAtoms<'_> {
    fn atom(&self, number: i64) -> Option<Atom> {
        literal_of(number, self.program()).map(Literal::atom)
    }

    pub fn has_literal(&self, number: i64) -> bool {
        self.atom(number).is_some()
    }

    /// 0 if the program cannot derive the atom.
    pub fn find(&mut self, symbol: &Symbol) -> i64 {
        self.lookup(symbol).map_or(0, number_of)
    }

    /// None if the atom has no name.
    pub fn symbol(&self, number: i64) -> Option<Symbol> {
        symbol_of(self.atom(number)?, self.program())
    }

    fn signature(&self, predicate: PredicateId) -> Signature {
        let signature = self.program().atoms.predicates[predicate as usize].signature;
        (self.program().symbols.names.text(signature.name).to_owned(), signature.arity, !signature.negated)
    }

    pub fn signatures(&self) -> Vec<Signature> {
        self.predicates().iter().map(|&predicate| self.signature(predicate)).collect()
    }

    /// The derivable atoms of one predicate, or of all.
    pub fn numbers(&self, only: Option<&Signature>) -> Vec<i64> {
        let wanted = self.predicates().iter().filter(|&&id| only.is_none_or(|only| *only == self.signature(id)));
        wanted.flat_map(|&id| self.derived(id)).filter(|&atom| self.is_current(atom)).map(number_of).collect()
    }

    /// Also those that have since become false for good.
    pub fn all_numbers(&self) -> impl Iterator<Item = i64> {
        self.predicates().iter().flat_map(|&predicate| self.derived(predicate)).map(number_of)
    }

    pub fn shown_atoms(&self) -> impl Iterator<Item = i64> {
        self.program().shown.iter().copied().map(number_of)
    }

    /// The terms whose atoms `is_wanted` accepts.
    pub fn shown_terms(&self, is_wanted: impl Fn(i64) -> bool) -> Vec<Symbol> {
        let wanted = self.program().shown_terms.iter().filter(|&&(_, atom)| is_wanted(number_of(atom)));
        wanted.map(|&(term, _)| self.program().symbols.export(term)).collect()
    }

    pub fn is_fact(&self, number: i64) -> bool {
        self.atom(number).is_some_and(|atom| self.is_certain(atom))
    }

    pub fn is_external(&self, number: i64) -> bool {
        self.atom(number).is_some_and(|atom| self.program().externals.open.contains_key(&atom))
    }

    pub fn constant(&self, name: &str) -> Option<Symbol> {
        self.program().constant(name)
    }
}

impl Steps {
    pub fn atoms(&mut self) -> KnownAtoms<'_> {
        self.session.atoms().expect("a program in steps begins as text")
    }

    pub(super) fn literal(&self, number: i64) -> Option<Literal> {
        literal_of(number, self.session.program())
    }

    /// Those of which consequences are asked.
    pub fn visible_atoms(&self) -> Vec<i64> {
        let mut settings = self.session.settings.clone();
        settings.enumeration = crate::search::Enumeration::Cautious;
        visible_atoms(self.session.program(), &settings).into_iter().map(number_of).collect()
    }

    /// `value` is that of aspif.
    pub fn assign(&mut self, number: i64, value: usize) {
        if let Some(literal) = self.literal(number) {
            self.session.assign(literal.atom(), external(value));
        }
    }
}
