//! A here-and-there model of a ground program.

use super::Program;
use bitvec::vec::BitVec;
use sseq_solver::{Atom, Literal};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Model {
    /// By atom: whether it is true.
    pub here: BitVec,
    /// The atoms that are in *there* alone, in order. Auxiliary ones are among them, and are no part of the gap.
    pub believed: Vec<Atom>,
    /// The indices of the violated constraints, in order.
    pub violated: Vec<u32>,
    /// Those of them that demand a difference, where the search has said by how much each may be missed.
    pub excesses: Vec<(u32, i64)>,
}

impl Model {
    /// What each search promises of the models that it hands over. It is checked only with debug assertions.
    pub fn assert_well_formed(&self, program: &Program) {
        debug_assert_eq!(self.here.len(), program.rules.atom_count());
        debug_assert!(self.believed.is_sorted_by(|a, b| a < b) && self.violated.is_sorted_by(|a, b| a < b));
        debug_assert!(self.believed.iter().all(|&atom| !self.is_true(atom)), "a true atom is not believed");
        let is_violated = |&index: &u32| {
            let rule = program.rules.get(index as usize);
            rule.is_constraint() && rule.body_holds(|literal| self.holds_there(literal))
        };
        debug_assert!(self.violated.iter().all(is_violated), "only a constraint whose body holds is violated");
        debug_assert!(self.violated.iter().all(|&index| !program.origins.get(index).is_structural()));
    }

    pub fn is_true(&self, atom: Atom) -> bool {
        self.here[atom.index()]
    }

    pub fn holds_there(&self, literal: Literal) -> bool {
        (self.is_true(literal.atom()) || self.believed.binary_search(&literal.atom()).is_ok()) == literal.wants()
    }

    /// Whether a literal holds in the reduct: positive ones read *here*, the others *there*.
    pub fn holds_here(&self, literal: Literal) -> bool {
        if literal.is_positive() { self.is_true(literal.atom()) } else { self.holds_there(literal) }
    }

    pub fn beliefs(&self, program: &Program) -> impl Iterator<Item = Atom> {
        self.believed.iter().copied().filter(|&atom| !program.atoms.is_auxiliary(atom))
    }

    pub fn gap_size(&self, program: &Program) -> usize {
        self.beliefs(program).count() + program.instances(&self.violated).keys()
    }

    /// The costs of the user's weak constraints, highest priority first.
    pub fn costs(&self, program: &Program) -> Vec<i64> {
        let cost = |terms: &[(Literal, i64)]| {
            terms.iter().filter(|&&(literal, _)| self.holds_there(literal)).map(|(_, weight)| weight).sum()
        };
        program.weak.iter().map(|level| cost(&level.terms)).collect()
    }

    /// Calls `visit` with the text of each true atom and term that is shown.
    pub fn for_each_shown(&self, program: &Program, show_all: bool, mut visit: impl FnMut(&str)) {
        let mut text = String::new();
        let mut show = |atom: Atom| {
            text.clear();
            program.print_atom(atom, &mut text);
            visit(&text);
        };
        if show_all {
            return self
                .here
                .iter_ones()
                .map(|atom| Atom(atom as u32))
                .filter(|&atom| program.atoms.has_name(atom))
                .for_each(show);
        }
        program.shown.iter().copied().filter(|&atom| self.is_true(atom)).for_each(&mut show);
        program
            .shown_terms
            .iter()
            .filter(|&&(_, atom)| self.is_true(atom))
            .for_each(|&(term, _)| visit(&program.symbols.show(term)));
    }
}
