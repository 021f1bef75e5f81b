//! Where the failing derivations end: at facts that stand in the way, at atoms that nothing gives, or in a loop.

use super::derivations::{Derivations, Failure, Underivable};
use crate::program::strong_components;
use crate::symbol::Symbol;
use std::collections::BTreeSet;
use std::iter::successors;

/// So many ends are told, and of the way to the first so many steps at either end.
const MOST_ENDS: usize = 5;
const MOST_STEPS: usize = 2;

/// The atoms further down that say most, by their places among `Derivations::missing`.
#[derive(Default)]
pub struct Trail {
    /// The place among `Derivations::underivable` at which the way to the first end begins.
    pub start: usize,
    pub told: Vec<usize>,
    /// How many steps of the way to the first end are left out.
    pub skipped: usize,
}

impl Derivations {
    fn told_nodes(&self) -> impl Iterator<Item = (usize, &Underivable)> {
        self.underivable.iter().chain(&self.missing).enumerate()
    }

    /// The first root from which a node was reached.
    fn root_of(&self, node: usize) -> usize {
        successors(Some(node), |&node| self.nodes[node].parent).last().unwrap_or(node)
    }

    pub fn trail(&self) -> Trail {
        let roots = self.underivable.len();
        let is_dead_end = |failure: &Failure| failure.fails && failure.lacks.is_none();
        let is_blocked = |atom: &Underivable| atom.rules.iter().any(|failure| failure.blocker.is_some());
        let is_end = |&(_, atom): &(usize, &Underivable)| is_blocked(atom) || atom.rules.iter().all(is_dead_end);
        let mut ends: Vec<(usize, &Underivable)> = self.told_nodes().skip(roots).filter(is_end).collect();
        // A fact in the way is a surer cause than one of the many that are not there, and either can be changed.
        ends.sort_by_key(|&(node, atom)| (!is_blocked(atom), !atom.is_input, self.root_of(node), node));
        let last = self.told_nodes().skip(roots).last();
        let Some(&(first, _)) = ends.first().or(last.as_ref()) else { return Trail::default() };
        let mut way: Vec<usize> =
            successors(Some(first), |&node| self.nodes[node].parent).filter(|&node| node >= roots).collect();
        way.reverse();
        let skipped = way.len().saturating_sub(2 * MOST_STEPS);
        if skipped > 0 {
            way.drain(MOST_STEPS..MOST_STEPS + skipped);
        }
        // Those that differ from the first only in numbers stand beside it, and of the others one of each shape.
        let shape = |node: usize| self.nodes[node].text.replace(|c: char| c.is_ascii_digit(), "");
        let others = ends.iter().map(|&(node, _)| node).filter(|node| !way.contains(node));
        let is_sibling =
            |node: &usize| shape(*node) == shape(first) && self.told(*node).is_some_and(|atom| atom.is_input);
        let (siblings, mut others): (Vec<usize>, Vec<usize>) = others.partition(is_sibling);
        let mut shapes = BTreeSet::from([shape(first)]);
        others.retain(|&node| shapes.insert(shape(node)));
        let told = way.iter().copied().chain(siblings.into_iter().chain(others).take(MOST_ENDS - 1));
        Trail { start: self.root_of(first), told: told.map(|node| node - roots).collect(), skipped }
    }

    /// Whether each derivation fails only for want of the nodes that `is_cause` accepts.
    pub fn all_end_in(&self, is_cause: impl Fn(usize) -> bool) -> bool {
        self.told_nodes().all(|(node, atom)| match &atom.rules[..] {
            [] => is_cause(node),
            rules => rules.iter().all(|failure| failure.lacks.is_some()),
        })
    }

    /// Atoms that wait only for each other. Where a rule from outside could start them, it is that which fails.
    pub fn positive_loop(&self) -> Vec<String> {
        let components =
            strong_components(self.nodes.len(), self.edges.iter().map(|edge| (edge.from as u32, edge.to as u32)));
        let is_closed = |&node: &u32| {
            let (node, Some(atom)) = (node as usize, self.told(node as usize)) else { return false };
            let is_inner = |failure: &Failure| failure.lacks.is_some_and(|to| components.of[to] == components.of[node]);
            let lacks_a_fact = |failure: &Failure| {
                failure.lacks.and_then(|to| self.told(to)).is_some_and(|lacking| lacking.rules.is_empty())
            };
            // A pattern that leads to itself may stand for other atoms each time.
            let is_ground = !self.nodes[node].wanted.1.contains(&Symbol::UNBOUND);
            atom.rules.iter().any(is_inner)
                && atom.rules.iter().all(|failure| is_inner(failure) || is_ground && lacks_a_fact(failure))
        };
        let mut members =
            components.members.iter().find(|members| members.iter().all(is_closed)).unwrap_or_default().to_vec();
        members.sort_unstable();
        members.into_iter().map(|node| self.nodes[node as usize].text.clone()).collect()
    }
}
