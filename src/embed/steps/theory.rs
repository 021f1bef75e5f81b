//! Theory atoms as numbered terms and elements, in both directions.

use super::Steps;
use super::atoms::{number_of, signed_number};
use crate::embed::Failure;
use crate::formats::{TheoryAssembly, TheoryItem, TheoryNumbering};

/// Each of the first four begins with its own number, and comes before its first use.
pub enum TheoryPiece {
    Number(i64, i64),
    Word(i64, String),
    /// Its name is the number of a term, or -1, -2 and -3 for a tuple, a set and a list.
    Compound(i64, i64, Vec<i64>),
    Element(i64, Vec<i64>, Vec<i64>),
    /// The atom or 0, the name, the elements, and the operator with its term.
    Atom(i64, i64, Vec<i64>, Option<[i64; 2]>),
}

#[derive(Default)]
pub(super) struct TheoryExchange {
    /// So many atoms have been handed out.
    taken: usize,
    numbering: TheoryNumbering,
    /// The host numbers what it adds by itself.
    assembly: TheoryAssembly,
}

impl Steps {
    /// The theory atoms since the last call. They may use the terms and elements of earlier calls.
    pub fn take_theory(&mut self) -> Vec<TheoryPiece> {
        let program = self.session.program();
        let exchange = &mut self.theory;
        let first = std::mem::replace(&mut exchange.taken, program.theory.atoms.len());
        let items =
            program.theory.atoms[first..].iter().flat_map(|(atom, _)| exchange.numbering.items(atom, &program.symbols));
        let piece = |item| match item {
            TheoryItem::Number(number, value) => TheoryPiece::Number(number, value),
            TheoryItem::Word(number, word) => TheoryPiece::Word(number, word),
            TheoryItem::Compound(number, name, args) => TheoryPiece::Compound(number, name, args),
            TheoryItem::Element(number, terms, condition) => {
                TheoryPiece::Element(number, terms, condition.into_iter().map(signed_number).collect())
            }
            TheoryItem::Atom(atom, name, elements, guard) => {
                TheoryPiece::Atom(atom.map_or(0, number_of), name, elements, guard)
            }
        };
        items.map(piece).collect()
    }

    /// From now on, `take_theory` numbers terms and elements from 0 again.
    pub fn forget_theory_terms(&mut self) {
        self.theory.numbering = TheoryNumbering::default();
    }

    pub fn add_theory(&mut self, piece: TheoryPiece) -> Result<(), Failure> {
        let mut assembly = std::mem::take(&mut self.theory.assembly);
        let added = self.backend(|to| {
            let item = match piece {
                TheoryPiece::Number(number, value) => TheoryItem::Number(number, value),
                TheoryPiece::Word(number, word) => TheoryItem::Word(number, word),
                TheoryPiece::Compound(number, name, args) => TheoryItem::Compound(number, name, args),
                TheoryPiece::Element(number, terms, condition) => {
                    TheoryItem::Element(number, terms, to.literals(&condition)?)
                }
                TheoryPiece::Atom(atom, name, elements, guard) => {
                    TheoryItem::Atom((atom != 0).then(|| to.atom(atom)).transpose()?, name, elements, guard)
                }
            };
            to.backend.theory_item(item, &mut assembly)
        });
        self.theory.assembly = assembly;
        added
    }
}
