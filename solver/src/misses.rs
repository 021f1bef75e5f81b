//! Sums with slack. The *miss* of a constraint is a number in the engine, and is at least its distance from holding.
//!
//! The number is written in *digits*, which are literals with weights. The first few count in ones, since cores do well
//! on those, and the rest are powers of two. So a miss of thousands takes a dozen variables. The search may leave more
//! slack than a model needs, and each model is then tightened.

use crate::engine::{Engine, Hold};
use crate::lit::{Lit, total_weight};
use crate::trail::{FALSE, TRUE};
use std::sync::Arc;

/// No sum and no miss is larger, which leaves room for all that is added to them.
const LARGEST: i128 = 1 << 60;

/// The weights of the true `terms` add up to a value from `least` to `most`. Any of them may be negative.
#[derive(Clone, Debug)]
pub struct Way {
    pub terms: Vec<(Lit, i64)>,
    pub least: i128,
    pub most: i128,
}

/// If all of `condition` is true, one of the `ways` must hold. It is missed by the distance to the nearest, and by 1 if
/// there is none.
#[derive(Clone, Debug)]
pub struct Demand {
    pub condition: Vec<Lit>,
    pub ways: Vec<Way>,
}

/// A number that is the sum of the weights of its true digits.
#[derive(Clone, Debug)]
pub struct Miss {
    digits: Vec<(Lit, i64)>,
}

impl Miss {
    pub fn digits(&self) -> &[(Lit, i64)] {
        &self.digits
    }

    pub fn is_positive(&self) -> Lit {
        self.digits[0].0
    }
}

/// The weights of the true terms reach the bound. All are positive.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Floor {
    pub terms: Vec<(Lit, i64)>,
    pub bound: i64,
}

/// A demand whose ways each have one floor or two, of which at most one is ever missed.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct PlainDemand {
    pub condition: Vec<Lit>,
    pub ways: Vec<Vec<Floor>>,
}

#[derive(Clone, Debug)]
pub(crate) enum Measured {
    /// The most by which one of these is missed.
    Demands(Vec<PlainDemand>),
    Largest(Vec<Miss>),
}

/// A miss whose digits are variables of its own.
#[derive(Clone, Debug)]
pub(crate) struct Measure {
    pub miss: Miss,
    pub of: Measured,
}

/// None if the numbers are too large.
fn floors(way: &Way) -> Option<Vec<Floor>> {
    let size: i128 = way.terms.iter().map(|&(_, weight)| i128::from(weight).abs()).sum();
    let mut floors = Vec::new();
    for (sign, bound) in [(1, way.least), (-1, -way.most)] {
        let signed =
            way.terms.iter().map(|&(lit, weight)| (lit, sign * i128::from(weight))).filter(|&(_, weight)| weight != 0);
        let bound = bound - signed.clone().map(|(_, weight)| weight.min(0)).sum::<i128>();
        if size.max(bound) > LARGEST {
            return None;
        } else if bound > 0 {
            let terms = signed.map(|(lit, weight)| (lit.when(weight > 0), weight.abs() as i64)).collect();
            floors.push(Floor { terms, bound: bound as i64 });
        }
    }
    Some(floors)
}

fn value(terms: &[(Lit, i64)], holds: impl Fn(Lit) -> bool) -> i64 {
    terms.iter().filter(|&&(lit, _)| holds(lit)).map(|&(_, weight)| weight).sum()
}

impl PlainDemand {
    fn miss(&self, holds: impl Fn(Lit) -> bool + Copy) -> i64 {
        if self.condition.iter().all(|&lit| holds(lit)) { self.distance(holds) } else { 0 }
    }

    fn distance(&self, holds: impl Fn(Lit) -> bool + Copy) -> i64 {
        let distance =
            |floors: &Vec<Floor>| floors.iter().map(|floor| floor.bound - value(&floor.terms, holds)).fold(0, i64::max);
        self.ways.iter().map(distance).min().unwrap_or(1)
    }
}

/// Makes the digits of all `measures` say just what the other literals need. `model` is by literal.
pub(crate) fn tighten(measures: &[Measure], model: &mut [i8]) {
    for Measure { miss, of } in measures {
        let holds = |lit: Lit| model[lit.index()] == TRUE;
        let needed = match of {
            Measured::Demands(demands) => demands.iter().map(|demand| demand.miss(holds)).max(),
            Measured::Largest(misses) => misses.iter().map(|miss| value(&miss.digits, holds)).max(),
        };
        let ones = miss.digits.iter().rposition(|&(_, weight)| weight == 1).map_or(0, |last| last + 1);
        // The last digit of weight 1 is the lowest binary one, if higher ones follow.
        let needed = needed.unwrap_or(0);
        let unary = ones - usize::from(ones < miss.digits.len());
        for (place, &(lit, weight)) in miss.digits.iter().enumerate() {
            let is_true =
                if place < unary { needed > place as i64 } else { (needed - unary as i64).max(0) & weight != 0 };
            (model[lit.index()], model[(!lit).index()]) = if is_true { (TRUE, FALSE) } else { (FALSE, TRUE) };
        }
    }
}

impl Engine {
    /// The most by which one of `demands` is missed. None if that does not fit 60 bits.
    pub fn add_miss(&mut self, demands: &[Demand]) -> Option<Miss> {
        let plain = |Demand { condition, ways }: &Demand| {
            Some(PlainDemand { condition: condition.clone(), ways: ways.iter().map(floors).collect::<Option<_>>()? })
        };
        let mut demands: Vec<PlainDemand> = demands.iter().map(plain).collect::<Option<_>>()?;
        demands.sort_unstable();
        demands.dedup();
        if let [PlainDemand { condition, ways }] = &demands[..]
            && ways.is_empty()
            && condition.len() <= 1
        {
            return Some(Miss { digits: vec![(self.conjunction(condition), 1)] });
        }
        let miss = self.new_number(demands.iter().map(|demand| demand.distance(|_| false)).fold(1, i64::max));
        for PlainDemand { condition, ways } in &demands {
            let selectors: Vec<Lit> = match ways.len() {
                0 => vec![miss.is_positive()],
                1 => vec![self.conjunction(condition)],
                count => (0..count).map(|_| self.new_lit()).collect(),
            };
            if ways.len() != 1 {
                self.add_clause(
                    &condition.iter().map(|&lit| !lit).chain(selectors.iter().copied()).collect::<Vec<_>>(),
                );
            }
            for (floors, &selector) in ways.iter().zip(&selectors) {
                floors.iter().for_each(|floor| {
                    self.add_at_least(selector, &[&floor.terms[..], &miss.digits].concat(), floor.bound)
                });
            }
        }
        Arc::make_mut(&mut self.measures).push(Measure { miss: miss.clone(), of: Measured::Demands(demands) });
        Some(miss)
    }

    pub fn add_largest<'m>(&mut self, misses: impl Iterator<Item = &'m Miss>) -> Miss {
        let misses: Vec<Miss> = misses.cloned().collect();
        let largest = self.new_number(misses.iter().map(|miss| total_weight(&miss.digits)).fold(1, i64::max));
        let unary = self.tuning().unary_digits;
        for Miss { digits } in &misses {
            let ones = digits.iter().zip(&largest.digits).take(unary);
            ones.for_each(|(&(own, _), &(above, _))| self.add_clause(&[!own, above]));
            if digits.len() > unary {
                let spared = digits.iter().map(|&(lit, weight)| (!lit, weight));
                self.add_at_least(
                    Lit::TRUE,
                    &spared.chain(largest.digits.iter().copied()).collect::<Vec<_>>(),
                    total_weight(digits),
                );
            }
        }
        Arc::make_mut(&mut self.measures).push(Measure { miss: largest.clone(), of: Measured::Largest(misses) });
        largest
    }

    /// Digits for the numbers up to `most`. Each implies the last unary one before it.
    fn new_number(&mut self, most: i64) -> Miss {
        let unary = self.tuning().unary_digits;
        let mut digits = Vec::<(Lit, i64)>::new();
        let mut reached = 0;
        while reached < most {
            let lit = self.new_lit();
            let weight = 1 << digits.len().saturating_sub(unary);
            self.set_phase(!lit, Hold::ByDefault);
            if let Some(&(below, _)) = digits[..digits.len().min(unary)].last() {
                self.add_clause(&[!lit, below]);
            }
            digits.push((lit, weight));
            reached += weight;
        }
        Miss { digits }
    }
}
