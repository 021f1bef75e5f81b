//! An odd loop inside a conflict: atoms that derive each other through an odd number of negations.

use super::conflict::Conflict;
use super::report::Link;
use crate::output::Instance;
use crate::program::Program;
use rustc_hash::FxHashMap;
use sseq_solver::{Atom, Groups};
use std::collections::VecDeque;

/// Each start costs a search of the conflict.
const MOST_STARTS: usize = 200;

/// An atom, and whether an odd number of negations led to it.
type State = (Atom, bool);

pub(super) fn odd_loop(conflict: &Conflict, defining: &Groups<u32>, program: &Program) -> Vec<Link> {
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
        let mut parents: FxHashMap<State, (State, u32)> = FxHashMap::default();
        let mut queue = VecDeque::from([(start, false)]);
        while let Some(state) = queue.pop_front().filter(|_| !parents.contains_key(&(start, true))) {
            for rule in rules_of(state.0) {
                for next in program
                    .rules
                    .get(rule as usize)
                    .body
                    .iter()
                    .map(|literal| (literal.atom(), state.1 == literal.wants()))
                {
                    parents.entry(next).or_insert_with(|| {
                        queue.push_back(next);
                        (state, rule)
                    });
                }
            }
        }
        parents.contains_key(&(start, true)).then(|| links(start, &parents, program))
    };
    conflict.atoms.iter().take(MOST_STARTS).filter_map(shortest_from).min_by_key(Vec::len).unwrap_or_default()
}

/// Walks back from the end of the loop, and passes over auxiliary atoms.
fn links(start: Atom, parents: &FxHashMap<State, (State, u32)>, program: &Program) -> Vec<Link> {
    let (mut links, mut needed, mut state) = (Vec::new(), (start, true), (start, true));
    while state != (start, false) {
        let rule;
        (state, rule) = parents[&state];
        if !program.atoms.is_auxiliary(state.0) {
            let needs = format!("{}{}", if state.1 == needed.1 { "" } else { "not " }, program.show_atom(needed.0));
            links.push(Link {
                atom: program.show_atom(state.0),
                needs,
                instance: Instance::new(program, program.origins[rule as usize]),
            });
            needed = state;
        }
    }
    links.reverse();
    links
}
