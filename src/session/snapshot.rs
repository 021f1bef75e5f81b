//! A session as an input, which can be grounded again in any mode.

use super::{Session, symbol_of};
use crate::formats::{Namer, write_rule};
use crate::ground::PartCall;
use crate::input::{Action, Input};
use crate::program::{External, Program};
use crate::symbol::OwnedSymbol;
use crate::syntax::Heading;
use sseq_solver::{Atom, Literal};
use std::ops::Range;

/// The name of the text in which each assumption is a constraint on a line of its own.
pub const ASSUMPTIONS: &str = "<assumptions>";

pub(super) enum Entry {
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

/// Reads and grounds a text as a part of its own, whose name no program can have.
fn add_part(name: &str, text: Vec<u8>, input: &mut Input, history: &mut Vec<Action>) {
    let part = format!("{name} {}", history.len());
    if let Ok(file) = input.sources.add_text(name, text) {
        history.push(Action::Read(file, Heading { name: part.clone(), parameters: Vec::new() }));
        history.push(Action::Ground(vec![PartCall::new(&part, [])], None));
    }
}

impl Session {
    /// The symbol that an atom has in a snapshot, where each needs one.
    pub fn snapshot_symbol(&self, atom: Atom) -> OwnedSymbol {
        let unnamed = || OwnedSymbol::function(&self.auxiliary_name(), [OwnedSymbol::number(atom.0.into())]);
        symbol_of(atom, self.program()).unwrap_or_else(unnamed)
    }

    /// The predicate of the atoms of a snapshot that have no name in the session.
    pub fn auxiliary_name(&self) -> String {
        Namer::new(self.program()).fresh("aux")
    }

    /// All that is ground so far, with each external at its value, and with each atom of `assumptions` at its truth.
    pub fn snapshot(&self, assumptions: &[(OwnedSymbol, bool)]) -> Input {
        let (program, mut input, mut history) = (self.program(), self.input.clone(), Vec::new());
        let namer = Namer::new(program);
        for (number, entry) in self.history.iter().enumerate() {
            match entry {
                Entry::Done(action) => history.push(action.clone()),
                Entry::Released(atom) => history.push(Action::Assign(self.snapshot_symbol(*atom), External::Released)),
                Entry::Stated(stated) => {
                    add_part("<backend>", stated.text(number, program, &namer), &mut input, &mut history)
                }
            }
        }
        let externals = program.externals.open.iter();
        history.extend(externals.map(|(&atom, &(value, _))| Action::Assign(self.snapshot_symbol(atom), value)));
        if !assumptions.is_empty() {
            let line =
                |(atom, truth): &(OwnedSymbol, bool)| format!(":- {}{atom}.\n", if *truth { "not " } else { "" });
            add_part(ASSUMPTIONS, assumptions.iter().map(line).collect::<String>().into(), &mut input, &mut history);
        }
        input.history = Some(history);
        input
    }
}
