//! The counts and sums in constraints, kept so that a violation can show its value against its bound.

use super::Model;
use crate::symbol::Relation;
use sseq_solver::{Groups, Literal};

/// One aggregate in one instance of a constraint.
#[derive(Clone, Copy, Debug)]
pub struct Tally {
    /// The index of the constraint.
    pub constraint: u32,
    /// What `Tallies::add_terms` has returned.
    pub terms: u32,
    pub is_count: bool,
    /// Whether the constraint demands the guards, as the bounds of a choice do. Otherwise it forbids them.
    pub is_demanded: bool,
    pub guards: [Option<(Relation, i64)>; 2],
}

/// A value that breaks a constraint, and the bounds of which any would have kept it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Breach {
    pub is_count: bool,
    pub value: i64,
    pub allowed: Vec<(Relation, i64)>,
}

#[derive(Debug, Default)]
pub struct Tallies {
    /// In the order of their constraints.
    tallies: Vec<Tally>,
    literals: Groups<Literal>,
    /// Empty where all are 1.
    weights: Groups<i64>,
    /// What the facts add.
    bases: Vec<i64>,
}

impl Tallies {
    pub fn add_terms(&mut self, base: i64, terms: &[(Literal, i64)]) -> u32 {
        let is_weighted = terms.iter().any(|&(_, weight)| weight != 1);
        self.weights.push(terms.iter().filter(|_| is_weighted).map(|&(_, weight)| weight));
        self.bases.push(base);
        self.literals.push(terms.iter().map(|&(literal, _)| literal)) as u32
    }

    pub fn push(&mut self, tally: Tally) {
        debug_assert!(self.tallies.last().is_none_or(|last| last.constraint <= tally.constraint));
        self.tallies.push(tally);
    }

    /// The aggregates of a constraint that `model` violates.
    pub fn breaches(&self, constraint: u32, model: &Model) -> Vec<Breach> {
        let first = self.tallies.partition_point(|tally| tally.constraint < constraint);
        let own = self.tallies[first..].iter().take_while(|tally| tally.constraint == constraint);
        let breach = |tally: &Tally| {
            let value = self.value(tally.terms as usize, model);
            let guards = tally.guards.into_iter().flatten();
            let allowed = match tally.is_demanded {
                true => guards.filter(|&(relation, bound)| !relation.holds(value.cmp(&bound))).take(1).collect(),
                false => guards.map(|(relation, bound)| (relation.negated(), bound)).collect(),
            };
            Breach { is_count: tally.is_count, value, allowed }
        };
        own.map(breach).filter(|breach| !breach.allowed.is_empty()).collect()
    }

    fn value(&self, terms: usize, model: &Model) -> i64 {
        let weight = |at: usize| self.weights[terms].get(at).copied().unwrap_or(1);
        let held = self.literals[terms].iter().enumerate().filter(|&(_, &literal)| model.holds_there(literal));
        self.bases[terms] + held.map(|(at, _)| weight(at)).sum::<i64>()
    }
}

impl std::fmt::Display for Breach {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let in_words = |&(relation, bound): &(Relation, i64)| match relation {
            Relation::Less => format!("at most {}", i128::from(bound) - 1),
            Relation::AtMost => format!("at most {bound}"),
            Relation::Equal => format!("exactly {bound}"),
            Relation::Unequal => format!("anything but {bound}"),
            Relation::AtLeast => format!("at least {bound}"),
            Relation::Greater => format!("at least {}", i128::from(bound) + 1),
        };
        let is_ceiling = matches!(self.allowed[..], [(Relation::Less | Relation::AtMost | Relation::Unequal, _)]);
        write!(
            out,
            "the {} is {}; {} is {}",
            if self.is_count { "count" } else { "sum" },
            self.value,
            self.allowed.iter().map(in_words).collect::<Vec<_>>().join(" or "),
            if is_ceiling { "allowed" } else { "needed" }
        )
    }
}
