//! The atoms of a grounding, as a host looks them up and adds to them.

use super::extension::State;
use super::lower::Directive;
use super::store::Store;
use super::{Grounding, Mode, Options, Thresholds};
use crate::monitor::Monitor;
use crate::program::{External, PredicateId, Program};
use crate::symbol::{Name, OwnedSymbol, Value};
use crate::syntax::Signature;
use sseq_solver::Atom;

/// The atoms so far, between two groundings or in the middle of one.
pub struct KnownAtoms<'a>(pub(super) &'a mut Store);

/// A place to which a grounding can lend its atoms, for a host that cannot hold a reference.
pub struct LentAtoms(Store);

impl Default for LentAtoms {
    fn default() -> Self {
        let options = Options { mode: Mode::Stable, growth_limit: None, thresholds: Thresholds::USUAL };
        LentAtoms(Store::new(options, Monitor::default()))
    }
}

impl LentAtoms {
    pub fn atoms(&mut self) -> KnownAtoms<'_> {
        KnownAtoms(&mut self.0)
    }

    /// Takes the atoms, or gives them back.
    pub fn swap(&mut self, atoms: &mut KnownAtoms) {
        std::mem::swap(&mut self.0, atoms.0);
    }
}

impl KnownAtoms<'_> {
    pub(crate) fn program(&self) -> &Program {
        &self.0.program
    }

    /// The atom that is written like `symbol`, if it can be derived.
    pub(crate) fn lookup(&mut self, symbol: &OwnedSymbol) -> Option<Atom> {
        let term = self.0.program.symbols.import(symbol);
        self.0.atom_of(term).filter(|atom| self.0.known.states[atom.index()] != State::Underived)
    }

    pub(crate) fn is_certain(&self, atom: Atom) -> bool {
        self.0.is_fact(atom)
    }

    /// Whether its name still stands for it.
    pub(crate) fn is_current(&self, atom: Atom) -> bool {
        let atoms = &self.0.program.atoms;
        self.0.find(atoms.predicate_id(atom), atoms.args(atom)).is_some_and(|row| row.atom == atom)
    }

    /// The user's predicates.
    pub(crate) fn predicates(&self) -> &[PredicateId] {
        &self.0.known.user_predicates
    }

    /// The atoms of a predicate that have ever been derivable.
    pub(crate) fn derived(&self, predicate: PredicateId) -> impl Iterator<Item = Atom> {
        self.0.derived_atoms(predicate, 0)
    }
}

impl Grounding {
    pub fn atoms(&mut self) -> KnownAtoms<'_> {
        KnownAtoms(&mut self.store)
    }

    /// The atom that is written like `symbol`, which the grounder from now on takes to be derivable.
    pub fn introduce(&mut self, symbol: &OwnedSymbol) -> Option<Atom> {
        let term = self.store.program.symbols.import(symbol);
        let Value::Function { name, negated, args } = self.store.program.symbols.value(term) else { return None };
        let signature = Signature { name, arity: args.len() as u32, negated };
        let args = args.to_vec();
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

    /// Frees the name of an atom that is false for good. Returns whether it was a derivable one that still had it.
    pub fn retire(&mut self, atom: Atom) -> bool {
        let was_known = self.store.known.states[atom.index()] != State::Underived && self.atoms().is_current(atom);
        self.store.retire(atom);
        was_known
    }

    /// Returns whether this has released the atom. One that has got a rule meanwhile is external no more.
    pub fn assign(&mut self, atom: Atom, value: External) -> bool {
        let is_open = self.store.program.externals.open.contains_key(&atom);
        if is_open && value == External::Released {
            let (program, states) = (&mut self.store.program, &self.store.known.states);
            if program.has_new_rule(atom, |literal| State::is_false(literal, states)) {
                return false;
            }
            self.store.retire(atom);
        }
        self.store.program.externals.assign(atom, value);
        is_open && value == External::Released
    }

    /// Takes back all weak constraints so far.
    pub fn forget_weak(&mut self) {
        self.store.program.weak.clear();
        self.store.history.places.retain(|(directive, _), _| *directive != Directive::Weak);
    }
}
