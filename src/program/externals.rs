//! Atoms whose truth is set from outside, for as long as no rule defines them.

use super::{Origin, Program};
use sseq_solver::{Atom, Literal, Rule};
use std::collections::{BTreeMap, BTreeSet};

/// In the order of their numbers in aspif.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum External {
    Free,
    True,
    False,
    /// False for good, and no longer external.
    Released,
}

impl External {
    pub fn word(self) -> &'static str {
        ["free", "true", "false", "release"][self as usize]
    }
}

#[derive(Debug, Default)]
pub struct Externals {
    /// Never `External::Released`.
    pub open: BTreeMap<Atom, (External, Origin)>,
    /// Those that have been defined or released, in that order.
    pub closed: Vec<Atom>,
    /// Those of them that have been released, in that order and as a set.
    pub released: Vec<Atom>,
    is_released: BTreeSet<Atom>,
    /// Those that have a rule in the current step, as far as the first `rules_seen` rules of the program show.
    defined: BTreeSet<Atom>,
    rules_seen: usize,
}

impl Externals {
    /// Has no effect on an atom that is not external.
    pub fn assign(&mut self, atom: Atom, value: External) {
        if value == External::Released && self.open.remove(&atom).is_some() {
            self.closed.push(atom);
            self.released.push(atom);
            self.is_released.insert(atom);
        } else if let Some((known, _)) = self.open.get_mut(&atom) {
            *known = value;
        }
    }
}

/// How large a program was when it was last solved. What lies before that cannot change.
#[derive(Clone, Copy, Debug, Default)]
pub struct Seal {
    pub atoms: usize,
    pub rules: usize,
}

impl Program {
    /// Has no effect on an atom that an earlier step has defined, or that has been released.
    pub(super) fn declare_external(&mut self, atom: Atom, value: External, origin: Origin) {
        if atom.index() >= self.seal.atoms && !self.externals.is_released.contains(&atom) {
            self.externals.rules_seen = self.seal.rules;
            self.externals.open.entry(atom).or_insert((External::False, origin));
        }
        self.externals.assign(atom, value);
    }

    fn find_defined_externals(&mut self, is_false: impl Fn(Literal) -> bool) {
        let Externals { open, defined, rules_seen, .. } = &mut self.externals;
        let rules = self.rules.iter_from(std::mem::replace(rules_seen, self.rules.len()));
        if !open.is_empty() {
            let can_fire = |rule: &Rule| rule.body_holds(|literal| !is_false(literal)) && !rule.is_tautology();
            let is_open = |atom: &Atom| open.contains_key(atom);
            let rules = rules.filter(|rule| rule.heads().any(|atom| is_open(&atom))).filter(can_fire);
            defined.extend(rules.flat_map(|rule| rule.heads()).filter(is_open));
        }
    }

    /// Whether a rule of the current step can derive an open external.
    pub fn has_new_rule(&mut self, external: Atom, is_false: impl Fn(Literal) -> bool) -> bool {
        self.find_defined_externals(is_false);
        self.externals.defined.contains(&external)
    }

    /// Ends a step. An external that one of its rules can derive is none from now on.
    pub fn end_step(&mut self, is_false: impl Fn(Literal) -> bool) {
        self.find_defined_externals(is_false);
        let Externals { open, closed, defined, .. } = &mut self.externals;
        closed.extend(std::mem::take(defined).into_iter().filter(|atom| open.remove(atom).is_some()));
        self.seal = Seal { atoms: self.rules.atom_count(), rules: self.rules.len() };
    }

    /// For a program that will not grow: states the values of the externals, the assumptions and the edges as rules.
    pub fn settle(&mut self) {
        self.forbid_cycles();
        for (atom, (value, origin)) in std::mem::take(&mut self.externals.open) {
            match value {
                External::True => self.push(Rule::basic(&[atom.positive()], &[]), origin),
                External::Free => self.push(Rule::choice(&atom.positive(), &[]), origin),
                External::False | External::Released => {}
            }
        }
        for (literal, origin) in std::mem::take(&mut self.assumptions) {
            let atom = literal.atom();
            self.push(Rule::basic(&[], &[if literal.wants() { atom.negative() } else { atom.positive() }]), origin);
        }
    }
}
