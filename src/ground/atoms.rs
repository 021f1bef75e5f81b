//! The atoms of a grounding, as a host looks them up and adds to them between steps.

use super::Grounding;
use super::extension::State;
use crate::program::{External, PredicateId};
use crate::symbol::{Name, OwnedSymbol, Value};
use crate::syntax::Signature;
use sseq_solver::Atom;

impl Grounding {
    /// The atom that is written like `symbol`, if it can be derived.
    pub fn lookup(&mut self, symbol: &OwnedSymbol) -> Option<Atom> {
        let term = self.store.program.symbols.import(symbol);
        self.store.atom_of(term).filter(|atom| self.store.known.states[atom.index()] != State::Underived)
    }

    /// The atom that is written like `symbol`, which the grounder from now on takes to be derivable.
    pub fn introduce(&mut self, symbol: &OwnedSymbol) -> Option<Atom> {
        let term = self.store.program.symbols.import(symbol);
        let Value::Function { name, negated, args } = self.store.program.symbols.value(term) else { return None };
        let (signature, args) = (Signature { name, arity: args.len() as u32, negated }, args.to_vec());
        if name == Name::EMPTY {
            return None;
        }
        self.store.retire_underived();
        self.store.history.promised.insert(signature);
        let predicate = self.store.predicate(signature);
        let atom = self.store.intern(predicate, &args);
        self.store.derive(atom, false);
        Some(atom)
    }

    pub fn new_auxiliary(&mut self) -> Atom {
        self.store.auxiliary().atom()
    }

    /// Lets later groundings know that the atom is true.
    pub fn note_fact(&mut self, atom: Atom) {
        let predicate = self.store.program.atoms.predicate_id(atom);
        if self.store.program.atoms.has_name(atom) {
            self.store.known.extensions[predicate as usize].is_exact = true;
            self.store.derive(atom, true);
        }
    }

    pub fn is_fact(&self, atom: Atom) -> bool {
        self.store.is_fact(atom)
    }

    pub fn assign(&mut self, atom: Atom, value: External) {
        let externals = &mut self.store.program.externals;
        let is_released = value == External::Released && externals.open.contains_key(&atom);
        externals.assign(atom, value);
        if is_released {
            self.store.retire(atom);
        }
    }

    /// The user's predicates.
    pub fn predicates(&self) -> &[PredicateId] {
        &self.store.known.user_predicates
    }

    /// The derivable atoms of a predicate.
    pub fn atoms_of(&self, predicate: PredicateId) -> impl Iterator<Item = Atom> {
        let is_current = move |&atom: &Atom| self.find(predicate, self.store.program.atoms.args(atom)) == Some(atom);
        self.store.derived_atoms(predicate, 0).filter(is_current)
    }
}
