//! A session as an input, which can be grounded again in any mode.

use super::{Session, symbol_of};
use crate::formats::Namer;
use crate::input::{Action, Input};
use crate::program::{Excerpt, External, GroundStatement};
use crate::symbol::OwnedSymbol;
use rustc_hash::{FxHashMap, FxHashSet};
use sseq_solver::{Atom, Rule, Rules};
use std::ops::Range;

/// The name under which assumptions are cited, each as a constraint on a line of its own.
pub const ASSUMPTIONS: &str = "<assumptions>";
pub(super) const BACKEND: &str = "<backend>";

pub(super) enum PastEvent {
    Done(Action),
    Released(Atom),
    /// Atoms that were found to be false for good.
    Retired(Vec<Atom>),
    Stated(Stated),
}

/// What a backend has added.
#[derive(Default)]
pub(super) struct Stated {
    /// Places among the rules of the program.
    pub rules: Range<usize>,
    pub directives: Vec<GroundStatement<'static>>,
    pub shown_terms: Vec<(OwnedSymbol, Atom)>,
    pub has_theory_atoms: bool,
}

/// A constraint for each assumption.
fn demands(assumptions: &[(OwnedSymbol, bool)]) -> Excerpt {
    let mut excerpt = Excerpt::default();
    for (symbol, truth) in assumptions {
        let atom = excerpt.rules.new_atom();
        excerpt.rules.push(Rule::basic(&[], &[if *truth { atom.negative() } else { atom.positive() }]));
        excerpt.names.insert(atom, symbol.clone());
    }
    excerpt
}

impl Session {
    /// The symbol that an atom has in a snapshot, where each needs one.
    pub fn snapshot_symbol(&self, atom: Atom, namer: &Namer) -> OwnedSymbol {
        let unnamed = || OwnedSymbol::function(&namer.auxiliary, [OwnedSymbol::number(atom.0.into())]);
        symbol_of(atom, self.program()).unwrap_or_else(unnamed)
    }

    fn excerpt(&self, stated: &Stated, namer: &Namer) -> Excerpt {
        let mut rules = Rules::with_atoms(self.program().rules.atom_count());
        stated.rules.clone().for_each(|index| rules.push(self.program().rules.get(index)));
        let (directives, shown_terms) = (stated.directives.clone(), stated.shown_terms.clone());
        let mut excerpt = Excerpt { rules, directives, shown_terms, ..Excerpt::default() };
        let atoms = excerpt.stream().flat_map(|statement| statement.atoms());
        let atoms = atoms.chain(stated.shown_terms.iter().map(|&(_, condition)| condition));
        excerpt.names = atoms.map(|atom| (atom, self.snapshot_symbol(atom, namer))).collect();
        excerpt
    }

    /// The atoms whose names a later step has defined anew.
    fn replaced_atoms(&self) -> FxHashSet<Atom> {
        let atoms = &self.program().atoms;
        let name = |atom: Atom| (atoms.predicate_id(atom), atoms.args(atom));
        let retired =
            self.history.iter().flat_map(|event| if let PastEvent::Retired(some) = event { &some[..] } else { &[] });
        let mut last: FxHashMap<_, Atom> = retired.clone().map(|&atom| (name(atom), atom)).collect();
        let heads = self.program().rules.iter().flat_map(|rule| rule.heads());
        for atom in heads.chain(self.program().externals.open.keys().copied()) {
            last.entry(name(atom)).and_modify(|last| *last = atom.max(*last));
        }
        retired.copied().filter(|&atom| last[&name(atom)] != atom).collect()
    }

    /// All that is ground so far, with each external at its value, and with each atom of `assumptions` at its truth.
    pub fn snapshot(&self, assumptions: &[(OwnedSymbol, bool)]) -> Input {
        let namer = Namer::new(self.program());
        let mut input = self.input.clone();
        let assignment = |atom: Atom, value| Action::Assign(self.snapshot_symbol(atom, &namer), value);
        let replaced = self.replaced_atoms();
        input.history = Some(Vec::new());
        for event in &self.history {
            match event {
                PastEvent::Done(action) => input.log(action.clone()),
                PastEvent::Released(atom) => input.log(assignment(*atom, External::Released)),
                // The others keep their names, so that an explanation can say why they are false.
                PastEvent::Retired(atoms) => (atoms.iter().filter(|atom| replaced.contains(atom)))
                    .for_each(|&atom| input.log(Action::Retire(self.snapshot_symbol(atom, &namer)))),
                PastEvent::Stated(stated) if stated.has_theory_atoms => {
                    input.reject("theory atoms that have come without text can have no gap and no explanation")
                }
                PastEvent::Stated(stated) => input.add_excerpt(BACKEND, self.excerpt(stated, &namer)),
            }
        }
        for (&atom, &(value, _)) in &self.program().externals.open {
            input.log(assignment(atom, value));
        }
        if !assumptions.is_empty() {
            input.add_excerpt(ASSUMPTIONS, demands(assumptions));
        }
        input
    }
}
