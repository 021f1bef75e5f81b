//! The counts and sums in constraints, kept so that a violation can show its value against its bound.

use super::Model;
use crate::symbol::Relation;
use sseq_solver::{Groups, Literal};

/// One aggregate in one instance of a constraint.
#[derive(Clone, Copy, Debug)]
pub struct Tally {
    /// The index of the constraint.
    pub constraint: u32,
    /// From where to where the literals that say its guards stand in the body of that.
    pub literals: (u32, u32),
    /// What `Tallies::add_terms` has returned.
    pub terms: u32,
    pub is_count: bool,
    /// Whether the constraint demands the guards, as the bounds of a choice do. Otherwise it forbids them.
    pub is_demanded: bool,
    pub guards: [Option<(Relation, i64)>; 2],
    /// False if a guard assigns a variable, or is no integer.
    pub has_all_guards: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Count,
    Sum,
    Difference,
}

/// A value that breaks a constraint, and the bounds of which any would have kept it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Breach {
    pub quantity: Quantity,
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

    /// The aggregates of a constraint.
    pub fn of(&self, constraint: u32) -> impl Iterator<Item = &Tally> {
        let first = self.tallies.partition_point(|tally| tally.constraint < constraint);
        self.tallies[first..].iter().take_while(move |tally| tally.constraint == constraint)
    }

    /// What the facts add to an aggregate, and its other terms.
    pub fn terms(&self, tally: &Tally) -> (i64, impl Iterator<Item = (Literal, i64)>) {
        let terms = tally.terms as usize;
        let weights = self.weights[terms].iter().copied().chain(std::iter::repeat(1));
        (self.bases[terms], self.literals[terms].iter().copied().zip(weights))
    }

    fn value(&self, tally: &Tally, model: &Model) -> i64 {
        let (base, terms) = self.terms(tally);
        base + terms.filter(|&(literal, _)| model.holds_there(literal)).map(|(_, weight)| weight).sum::<i64>()
    }

    /// The aggregates of a constraint that `model` violates.
    pub fn breaches(&self, constraint: u32, model: &Model) -> Vec<Breach> {
        self.of(constraint).filter_map(|tally| tally.breach(self.value(tally, model))).collect()
    }

    /// The aggregates that measure the miss of a constraint. There are none if one is assigned to a variable, since the
    /// instance then holds at the next value.
    pub fn measured(&self, constraint: u32) -> impl Iterator<Item = &Tally> {
        let is_measured = self.of(constraint).all(|tally| tally.has_all_guards);
        self.of(constraint).filter(move |_| is_measured)
    }

    /// The literals in the `body` of a constraint that stand for none of those aggregates.
    pub fn condition(&self, constraint: u32, body: &[Literal]) -> impl Iterator<Item = Literal> {
        let ranges: Vec<_> = self.measured(constraint).map(|tally| tally.literals.0..tally.literals.1).collect();
        let others = (0..).zip(body).filter(move |(place, _)| !ranges.iter().any(|range| range.contains(place)));
        others.map(|(_, &literal)| literal)
    }

    /// By how much `model` misses a constraint that it violates.
    pub fn miss(&self, constraint: u32, model: &Model) -> i64 {
        let distances = self.measured(constraint).flat_map(|tally| {
            let value = i128::from(self.value(tally, model));
            tally.allowed().into_iter().map(move |(least, most)| (least - value).max(value - most))
        });
        distances.min().map_or(1, |distance| distance.clamp(1, i64::MAX.into()) as i64)
    }
}

/// Further from 0 than any two sums are from each other.
const ENDLESS: i128 = 1 << 80;

/// The integers that stand in `relation` to `bound`, as intervals with both ends.
fn intervals((relation, bound): (Relation, i64)) -> Vec<(i128, i128)> {
    let bound = i128::from(bound);
    match relation {
        Relation::Less => vec![(-ENDLESS, bound - 1)],
        Relation::AtMost => vec![(-ENDLESS, bound)],
        Relation::Equal => vec![(bound, bound)],
        Relation::Unequal => vec![(-ENDLESS, bound - 1), (bound + 1, ENDLESS)],
        Relation::AtLeast => vec![(bound, ENDLESS)],
        Relation::Greater => vec![(bound + 1, ENDLESS)],
    }
}

impl Tally {
    /// The values at which the constraint holds, as intervals with both ends.
    pub fn allowed(&self) -> Vec<(i128, i128)> {
        let guards = self.guards.into_iter().flatten();
        if !self.is_demanded {
            return guards.flat_map(|(relation, bound)| intervals((relation.negated(), bound))).collect();
        }
        guards.map(intervals).fold(vec![(-ENDLESS, ENDLESS)], |all, next| {
            let common = all.iter().flat_map(|a| next.iter().map(|b| (a.0.max(b.0), a.1.min(b.1))));
            common.filter(|(least, most)| least <= most).collect()
        })
    }

    /// How the aggregate helps to break its constraint, if it has `value`.
    pub fn breach(&self, value: i64) -> Option<Breach> {
        let guards = self.guards.into_iter().flatten();
        let holds = |&(relation, bound): &(Relation, i64)| relation.holds(value.cmp(&bound));
        let allowed: Vec<(Relation, i64)> = if self.is_demanded {
            guards.filter(|guard| !holds(guard)).take(1).collect()
        } else if guards.clone().all(|guard| holds(&guard)) {
            guards.map(|(relation, bound)| (relation.negated(), bound)).collect()
        } else {
            Vec::new()
        };
        let quantity = if self.is_count { Quantity::Count } else { Quantity::Sum };
        (!allowed.is_empty()).then_some(Breach { quantity, value, allowed })
    }
}

impl Breach {
    /// What would keep the constraint, as in `at most 8 is allowed`.
    pub fn demand(&self) -> String {
        let in_words = |&(relation, bound): &(Relation, i64)| match relation {
            Relation::Less => format!("at most {}", i128::from(bound) - 1),
            Relation::AtMost => format!("at most {bound}"),
            Relation::Equal => format!("exactly {bound}"),
            Relation::Unequal => format!("anything but {bound}"),
            Relation::AtLeast => format!("at least {bound}"),
            Relation::Greater => format!("at least {}", i128::from(bound) + 1),
        };
        let is_ceiling = matches!(self.allowed[..], [(Relation::Less | Relation::AtMost | Relation::Unequal, _)]);
        let allowed: Vec<String> = self.allowed.iter().map(in_words).collect();
        format!("{} is {}", allowed.join(" or "), if is_ceiling { "allowed" } else { "needed" })
    }

    pub fn function(&self) -> &'static str {
        ["count", "sum", "difference"][self.quantity as usize]
    }
}

impl std::fmt::Display for Breach {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "the {} is {}; {}", self.function(), self.value, self.demand())
    }
}
