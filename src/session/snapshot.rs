//! A session as an input, which can be grounded again in any mode.

use super::{Session, symbol_of};
use crate::formats::{Namer, write_rule};
use crate::input::{Action, Input};
use crate::program::{External, Program};
use crate::symbol::OwnedSymbol;
use sseq_solver::{Atom, Literal};
use std::ops::Range;

/// The name of the text in which each assumption is a constraint on a line of its own.
pub const ASSUMPTIONS: &str = "<assumptions>";

pub(super) enum PastEvent {
    Done(Action),
    Released(Atom),
    Stated(Stated),
}

/// What a backend has added.
#[derive(Default)]
pub(super) struct Stated {
    pub rules: Range<usize>,
    pub externals: Vec<Atom>,
    /// Each with its priority and its weight.
    pub weak: Vec<(i64, Literal, i64)>,
}

impl Stated {
    fn text(&self, number: usize, program: &Program, namer: &Namer) -> Vec<u8> {
        let mut text = Vec::new();
        for index in self.rules.clone() {
            write_rule(&program.rules.get(index), &|atom| namer.name(atom), &mut text)
                .expect("a vector takes any text");
        }
        for &atom in &self.externals {
            text.extend(format!("#external {}.\n", namer.name(atom)).bytes());
        }
        for (at, &(priority, literal, weight)) in self.weak.iter().enumerate() {
            text.extend(
                format!(":~ {}. [{weight}@{priority},_backend({number},{at})]\n", namer.literal(literal)).bytes(),
            );
        }
        text
    }
}

impl Session {
    /// The symbol that an atom has in a snapshot, where each needs one.
    pub fn snapshot_symbol(&self, atom: Atom, namer: &Namer) -> OwnedSymbol {
        let unnamed = || OwnedSymbol::function(&namer.auxiliary, [OwnedSymbol::number(atom.0.into())]);
        symbol_of(atom, self.program()).unwrap_or_else(unnamed)
    }

    /// All that is ground so far, with each external at its value, and with each atom of `assumptions` at its truth.
    pub fn snapshot(&self, assumptions: &[(OwnedSymbol, bool)]) -> Input {
        let (program, mut input) = (self.program(), self.input.clone());
        let namer = Namer::new(program);
        let log = |input: &mut Input, action| input.history.get_or_insert_default().push(action);
        input.history = Some(Vec::new());
        for (number, entry) in self.history.iter().enumerate() {
            match entry {
                PastEvent::Done(action) => log(&mut input, action.clone()),
                PastEvent::Released(atom) => {
                    log(&mut input, Action::Assign(self.snapshot_symbol(*atom, &namer), External::Released))
                }
                PastEvent::Stated(stated) => input.add_last("<backend>", stated.text(number, program, &namer)),
            }
        }
        for (&atom, &(value, _)) in &program.externals.open {
            log(&mut input, Action::Assign(self.snapshot_symbol(atom, &namer), value));
        }
        if !assumptions.is_empty() {
            let line =
                |(atom, truth): &(OwnedSymbol, bool)| format!(":- {}{atom}.\n", if *truth { "not " } else { "" });
            input.add_last(ASSUMPTIONS, assumptions.iter().map(line).collect::<String>().into());
        }
        input
    }
}
