//! An odd loop inside a conflict: atoms that derive each other through an odd number of negations.

use crate::explain::search::Conflict;
use crate::output::Instance;
use crate::program::Program;
use rustc_hash::FxHashMap;
use serde::Serialize;
use sseq_solver::{Atom, Groups};
use std::collections::VecDeque;

/// Each start costs a search of the conflict.
const MOST_STARTS: usize = 200;

/// A step of an odd loop: `atom` is derived from `needs` by the rule.
#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
pub struct Link {
    pub atom: String,
    pub needs: String,
    #[serde(flatten)]
    pub instance: Instance,
}

/// An atom, and whether an odd number of negations led to it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ParityAtom {
    atom: Atom,
    is_odd: bool,
}

fn even(atom: Atom) -> ParityAtom {
    ParityAtom { atom, is_odd: false }
}

fn odd(atom: Atom) -> ParityAtom {
    ParityAtom { atom, is_odd: true }
}

pub fn odd_loop(conflict: &Conflict, defining: &Groups<u32>, program: &Program) -> Vec<Link> {
    // In a conflict that is not minimal, a loop may have nothing to do with the cause.
    let has_constraint = conflict.rules.iter().any(|&rule| program.rules.get(rule as usize).is_constraint());
    if has_constraint && !conflict.is_minimal {
        return Vec::new();
    }
    let rules_of = |atom: Atom| {
        let counts = move |rule: &u32| {
            program.atoms.is_auxiliary(atom) || conflict.has_atom(atom) && conflict.rules.binary_search(rule).is_ok()
        };
        defining[atom.index()].iter().copied().filter(counts)
    };
    let shortest_from = |&start: &Atom| {
        let mut parents: FxHashMap<ParityAtom, (ParityAtom, u32)> = FxHashMap::default();
        let mut queue = VecDeque::from([even(start)]);
        while let Some(state) = queue.pop_front().filter(|_| !parents.contains_key(&odd(start))) {
            for rule in rules_of(state.atom) {
                for literal in program.rules.get(rule as usize).body {
                    let next = ParityAtom { atom: literal.atom(), is_odd: state.is_odd == literal.wants() };
                    parents.entry(next).or_insert_with(|| {
                        queue.push_back(next);
                        (state, rule)
                    });
                }
            }
        }
        parents.contains_key(&odd(start)).then(|| links(start, &parents, program))
    };
    conflict.atoms.iter().take(MOST_STARTS).filter_map(shortest_from).min_by_key(Vec::len).unwrap_or_default()
}

/// Walks back from the end of the loop, and passes over auxiliary atoms.
fn links(start: Atom, parents: &FxHashMap<ParityAtom, (ParityAtom, u32)>, program: &Program) -> Vec<Link> {
    let mut links = Vec::new();
    let mut needed = odd(start);
    let mut state = odd(start);
    while state != even(start) {
        let rule;
        (state, rule) = parents[&state];
        if !program.atoms.is_auxiliary(state.atom) {
            let needs = format!(
                "{}{}",
                if state.is_odd == needed.is_odd { "" } else { "not " },
                program.show_atom(needed.atom)
            );
            links.push(Link {
                atom: program.show_atom(state.atom),
                needs,
                instance: Instance::new(program, program.origins.get(rule)),
            });
            needed = state;
        }
    }
    links.reverse();
    links
}
