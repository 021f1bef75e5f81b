//! A conflict, and the listing of several.

use super::search::Search;
use rustc_hash::FxHashSet;
use sseq_solver::Atom;
use std::collections::VecDeque;

/// The search for a further conflict gives up after this many tries in a row that find none.
const MOST_FAILED_TRIES: usize = 100;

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
}

impl Conflict {
    pub fn has_atom(&self, atom: Atom) -> bool {
        self.atoms.binary_search(&atom).is_ok()
    }
}

/// Up to `count` conflicts, or all for 0. Each further one does without some rule of each earlier one.
pub(super) fn conflicts(search: &Search, count: usize) -> Vec<Conflict> {
    let (mut found, mut failures): (Vec<Conflict>, _) = (Vec::new(), 0);
    let (mut queue, mut tried) = (VecDeque::from([Vec::new()]), FxHashSet::default());
    while let Some(left_out) = queue.pop_front() {
        if count > 0 && found.len() >= count || failures >= MOST_FAILED_TRIES || search.options.interrupt.is_raised() {
            break;
        }
        let known = found.iter().find(|conflict| conflict.rules.iter().all(|rule| !left_out.contains(rule))).cloned();
        let is_new = known.is_none();
        failures += 1;
        let Some(conflict) = known.or_else(|| search.conflict(&left_out)) else { continue };
        let mut rules = conflict.rules.clone();
        rules.sort_by_key(|&rule| !search.program.rules.get(rule as usize).is_constraint());
        for rule in rules.into_iter().take(MOST_FAILED_TRIES) {
            let mut more = [&left_out[..], &[rule]].concat();
            more.sort_unstable();
            queue.extend(tried.insert(more.clone()).then_some(more));
        }
        if is_new {
            found.push(conflict);
            failures = 0;
        }
    }
    found
}
