//! The atoms of a program in steps. Of a number that is no atom, nothing is true.

use super::Steps;
use crate::Symbol;
use crate::program::{External, PredicateId};
use crate::session::symbol_of;
use sseq_solver::{Atom, Literal};

/// A name, an arity, and whether it is free of classical negation.
pub type Signature = (String, u32, bool);

pub(super) fn number_of(atom: Atom) -> i64 {
    i64::from(atom.0) + 1
}

/// By its number in aspif.
pub(super) fn external(value: usize) -> External {
    [External::Free, External::True, External::False].get(value).copied().unwrap_or(External::Released)
}

impl Steps {
    pub(super) fn literal(&self, number: i64) -> Option<Literal> {
        let index = number.unsigned_abs().checked_sub(1)?;
        let atom = (index < self.session.program().rules.atom_count() as u64).then_some(Atom(index as u32))?;
        Some(if number > 0 { atom.positive() } else { atom.negative() })
    }

    fn atom(&self, number: i64) -> Option<Atom> {
        self.literal(number).map(Literal::atom)
    }

    pub fn has_literal(&self, number: i64) -> bool {
        self.literal(number).is_some()
    }

    /// 0 if the program cannot derive the atom.
    pub fn find(&mut self, symbol: &Symbol) -> i64 {
        self.session.lookup(symbol).map_or(0, number_of)
    }

    /// None if the atom has no name.
    pub fn symbol(&self, number: i64) -> Option<Symbol> {
        symbol_of(self.atom(number)?, self.session.program())
    }

    fn predicates(&self) -> impl Iterator<Item = (PredicateId, Signature)> {
        let program = self.session.program();
        self.session.grounding().into_iter().flat_map(|grounding| grounding.predicates()).map(|&predicate| {
            let signature = program.atoms.predicates[predicate as usize].signature;
            (predicate, (program.symbols.names.text(signature.name).to_owned(), signature.arity, !signature.negated))
        })
    }

    pub fn signatures(&self) -> Vec<Signature> {
        self.predicates().map(|(_, signature)| signature).collect()
    }

    /// The derivable atoms of one predicate, or of all. A ground input knows only its shown ones.
    pub fn atoms(&self, only: Option<&Signature>) -> Vec<i64> {
        let Some(grounding) = self.session.grounding() else { return self.shown_atoms().collect() };
        let predicates: Vec<PredicateId> = match only {
            Some(only) => self.predicates().filter(|(_, signature)| signature == only).map(|(id, _)| id).collect(),
            None => grounding.predicates().to_vec(),
        };
        predicates.into_iter().flat_map(|predicate| grounding.atoms_of(predicate)).map(number_of).collect()
    }

    pub fn shown_atoms(&self) -> impl Iterator<Item = i64> {
        self.session.program().shown.iter().copied().map(number_of)
    }

    /// The terms whose atoms `is_wanted` accepts.
    pub fn shown_terms(&self, is_wanted: impl Fn(i64) -> bool) -> Vec<Symbol> {
        let program = self.session.program();
        let wanted = program.shown_terms.iter().filter(|&&(_, atom)| is_wanted(number_of(atom)));
        wanted.map(|&(term, _)| program.symbols.export(term)).collect()
    }

    pub fn is_fact(&self, number: i64) -> bool {
        self.session.grounding().zip(self.atom(number)).is_some_and(|(grounding, atom)| grounding.is_fact(atom))
    }

    pub fn is_external(&self, number: i64) -> bool {
        self.atom(number).is_some_and(|atom| self.session.program().externals.open.contains_key(&atom))
    }

    /// `value` is that of aspif.
    pub fn assign(&mut self, number: i64, value: usize) {
        if let Some(atom) = self.atom(number) {
            self.session.assign(atom, external(value));
        }
    }
}
