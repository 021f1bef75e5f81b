//! What the search leaves: rules and atoms of the program that have no model together.

use sseq_solver::Atom;

#[derive(Clone, Debug)]
pub struct Conflict {
    /// By index, in order.
    pub rules: Vec<u32>,
    /// For each of `rules`, a number that is no lower than those of the rules that it depends on.
    pub heights: Vec<u32>,
    /// The atoms that must be false or founded, in order.
    pub atoms: Vec<Atom>,
    /// The atom of `--why-not`, which is taken to be true.
    pub wanted: Option<Atom>,
    pub has_minimal_statements: bool,
    pub is_minimal: bool,
    /// Whether the proof that there is no model has used counting.
    pub was_counted: bool,
    pub overload: Option<sseq_solver::Overload>,
}

impl Conflict {
    pub fn has_atom(&self, atom: Atom) -> bool {
        self.atoms.binary_search(&atom).is_ok()
    }
}
