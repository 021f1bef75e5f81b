//! The atoms that a program guesses, for large-neighbourhood search.

use super::Program;
use crate::symbol::{Symbol, Value};
use rustc_hash::FxHashMap;
use sseq_solver::{Atom, Choices, Kind, Lit, Rules};

/// So many terms within an atom are its features.
const MOST_FEATURES: usize = 8;

/// The heads of choices and disjunctions. A program without those guesses by rules with negation.
fn guessed(rules: &Rules) -> Vec<Atom> {
    let chosen = rules.iter().filter(|rule| rule.kind == Kind::Choice || rule.head.len() > 1);
    let mut atoms: Vec<Atom> = chosen.flat_map(|rule| rule.heads()).collect();
    if atoms.is_empty() {
        let has_negation = rules.iter().filter(|rule| rule.body.iter().any(|literal| !literal.is_positive()));
        atoms.extend(has_negation.flat_map(|rule| rule.heads()));
    }
    atoms.sort_unstable();
    atoms.dedup();
    atoms
}

impl Program {
    /// The first constants, numbers and strings within an atom.
    fn leaves(&self, atom: Atom) -> Vec<Symbol> {
        let mut pending = Vec::from_iter(self.atoms.args(atom).iter().rev().copied());
        let mut leaves = Vec::new();
        while let Some(symbol) = pending.pop().filter(|_| leaves.len() < MOST_FEATURES) {
            match self.symbols.value(symbol) {
                Value::Function { args, .. } if !args.is_empty() => pending.extend(args.iter().rev()),
                _ => leaves.push(symbol),
            }
        }
        leaves
    }

    /// The choices of some `rules`. `locate` gives an atom of those as one of the program, and its literal in the engine.
    pub fn choices(&self, rules: &Rules, locate: impl Fn(Atom) -> (Atom, Lit)) -> Choices {
        let mut choices = Choices::default();
        let mut numbers = FxHashMap::default();
        for (atom, lit) in guessed(rules).into_iter().map(locate).filter(|&(atom, _)| !self.atoms.is_auxiliary(atom)) {
            let number = |leaf| {
                let next = numbers.len() as u32;
                *numbers.entry(leaf).or_insert(next)
            };
            choices.push(lit, self.leaves(atom).into_iter().map(number));
        }
        choices
    }
}
