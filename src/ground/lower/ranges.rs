//! Variables that only comparisons bound, as in `0 < X < Y < 10`, range over the integers between those bounds.

use crate::ground::rule::Goal;
use crate::symbol::{BinaryOp, Relation, Symbols, UnaryOp};
use crate::syntax::{Node, fold};
use std::collections::BTreeMap;

/// Bounds can creep for ever in a cycle such as `X < Y, Y < X`.
const MOST_ROUNDS: usize = 100;

/// A constant plus a factor for each slot.
#[derive(Clone, Default)]
struct Linear {
    factors: BTreeMap<u32, i64>,
    constant: i64,
}

impl Linear {
    fn plus(mut self, scale: i64, other: &Linear) -> Option<Linear> {
        self.constant = self.constant.checked_add(other.constant.checked_mul(scale)?)?;
        for (&slot, factor) in &other.factors {
            let sum = self.factors.entry(slot).or_default();
            *sum = sum.checked_add(factor.checked_mul(scale)?)?;
        }
        self.factors.retain(|_, factor| *factor != 0);
        Some(self)
    }

    fn of(expr: &[Node], symbols: &Symbols) -> Option<Linear> {
        fold(expr, |node, parts: Vec<Option<Linear>>| {
            match (node, &parts.into_iter().collect::<Option<Vec<_>>>()?[..]) {
                (Node::Value(value), _) => Some(Linear { constant: symbols.as_integer(value)?, ..Linear::default() }),
                (Node::Slot(slot), _) => Some(Linear { factors: [(slot, 1)].into(), constant: 0 }),
                (Node::Unary(UnaryOp::Minus), [only]) => Linear::default().plus(-1, only),
                (Node::Binary(BinaryOp::Add), [a, b]) => a.clone().plus(1, b),
                (Node::Binary(BinaryOp::Subtract), [a, b]) => a.clone().plus(-1, b),
                (Node::Binary(BinaryOp::Multiply), [a, b]) if a.factors.is_empty() => {
                    Linear::default().plus(a.constant, b)
                }
                (Node::Binary(BinaryOp::Multiply), [a, b]) if b.factors.is_empty() => {
                    Linear::default().plus(b.constant, a)
                }
                _ => None,
            }
        })
    }
}

/// The forms that `goals` require to be at least 0.
fn inequalities(goals: &[Goal], symbols: &Symbols) -> Vec<Linear> {
    let excess = |high: &[Node], low: &[Node], margin: i64| {
        let margin = Linear { constant: margin, ..Linear::default() };
        Linear::of(high, symbols)?.plus(-1, &Linear::of(low, symbols)?)?.plus(-1, &margin)
    };
    let forms = goals.iter().flat_map(|goal| match goal {
        Goal::Compare(a, Relation::Less, b) | Goal::Compare(b, Relation::Greater, a) => [excess(b, a, 1), None],
        Goal::Compare(a, Relation::AtMost, b) | Goal::Compare(b, Relation::AtLeast, a) => [excess(b, a, 0), None],
        Goal::Compare(a, Relation::Equal, b) => [excess(b, a, 0), excess(a, b, 0)],
        Goal::Range(slot, low, high) => [excess(&[Node::Slot(*slot)], low, 0), excess(high, &[Node::Slot(*slot)], 0)],
        _ => [None, None],
    });
    forms.flatten().collect()
}

/// For each slot, an upper limit of its negation and one of itself.
fn limits(goals: &[Goal], slots: usize, symbols: &Symbols) -> Vec<[Option<i64>; 2]> {
    let mut limits: Vec<[Option<i64>; 2]> = vec![[None; 2]; slots];
    let forms = inequalities(goals, symbols);
    for _ in 0..MOST_ROUNDS {
        let before = limits.clone();
        for (form, (&slot, &factor)) in forms.iter().flat_map(|form| form.factors.iter().map(move |term| (form, term)))
        {
            let most = |sum: i64, (&other, &factor): (&u32, &i64)| {
                sum.checked_add(limits[other as usize][usize::from(factor > 0)]?.checked_mul(factor.checked_abs()?)?)
            };
            let rest = form.factors.iter().filter(|&(&other, _)| other != slot).try_fold(form.constant, most);
            if let Some((rest, size)) = rest.zip(factor.checked_abs()) {
                let known = &mut limits[slot as usize][usize::from(factor < 0)];
                *known = Some(rest.div_euclid(size).min(known.unwrap_or(i64::MAX)));
            }
        }
        if limits == before {
            break;
        }
    }
    limits
}

pub(super) fn implied_ranges(goals: &[Goal], bound: &[bool], symbols: &mut Symbols) -> Vec<Goal> {
    let limits = limits(goals, bound.len(), symbols);
    let range = |(slot, [low, high]): (usize, [Option<i64>; 2])| {
        let [low, high] = [low?.checked_neg()?, high?].map(|limit| vec![Node::Value(symbols.integer(limit))]);
        (!bound[slot]).then_some(Goal::Range(slot as u32, low, high))
    };
    limits.into_iter().enumerate().filter_map(range).collect()
}

/// Cuts the intervals between numbers down to what the comparisons beside them allow.
///
/// Only slots that are sure to be integers take part: `X < Y` says nothing of `X` if `Y` can be a name.
pub(super) fn narrow_ranges(goals: &mut [Goal], slots: usize, symbols: &mut Symbols) {
    let is_inequality = |goal: &Goal| matches!(goal, Goal::Compare(_, relation, _) if *relation != Relation::Unequal);
    if !goals.iter().any(|goal| matches!(goal, Goal::Range(..))) || !goals.iter().any(is_inequality) {
        return;
    }
    let mut is_integer = vec![false; slots];
    for goal in goals.iter() {
        if let Goal::Range(slot, ..) = goal {
            is_integer[*slot as usize] = true;
        }
    }
    for goal in goals.iter() {
        if let Goal::Compare(left, Relation::Equal, right) = goal
            && let ([Node::Slot(a)], [Node::Slot(b)]) = (&left[..], &right[..])
        {
            let either = is_integer[*a as usize] || is_integer[*b as usize];
            (is_integer[*a as usize], is_integer[*b as usize]) = (either, either);
        }
    }
    let is_numeric = |goal: &&Goal| goal.slots().into_iter().all(|slot| is_integer[slot as usize]);
    let limits = limits(&goals.iter().filter(is_numeric).cloned().collect::<Vec<_>>(), slots, symbols);
    for goal in goals {
        let Goal::Range(slot, low, high) = goal else { continue };
        let [least, most] = limits[*slot as usize];
        for (end, limit) in [(low, least.and_then(i64::checked_neg)), (high, most)] {
            if let ([Node::Value(value)], Some(limit)) = (&mut end[..], limit)
                && symbols.as_integer(*value).is_some()
            {
                *value = symbols.integer(limit);
            }
        }
    }
}
