//! Comparisons over codes. The grounder has made sure that their arithmetic is defined and stays below `FIRST_NAME`.

use super::Code;
use crate::symbol::{BinaryOp, Relation};
use std::cmp::Ordering;

/// A term is a list of these, in postfix order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Slot(u32),
    Value(Code),
    Negate,
    Absolute,
    /// One of the four basic operations, or the remainder. A divisor is never 0.
    Binary(BinaryOp),
}

/// Compares two tuples of one length.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Test {
    pub left: Vec<Vec<Operation>>,
    pub relation: Relation,
    pub right: Vec<Vec<Operation>>,
}

pub(super) fn slots_of(term: &[Operation]) -> impl Iterator<Item = u32> {
    term.iter().filter_map(|operation| if let Operation::Slot(slot) = operation { Some(*slot) } else { None })
}

/// It wraps, since a slot may for a while hold the code of a name, which a later atom then rejects.
#[inline]
pub(super) fn evaluate(term: &[Operation], codes: &[Code], stack: &mut Vec<Code>) -> Code {
    if let [Operation::Slot(slot)] = term {
        return codes[*slot as usize];
    }
    let pop = |stack: &mut Vec<Code>| stack.pop().expect("an operation has its operands");
    for &operation in term {
        let value = match operation {
            Operation::Slot(slot) => codes[slot as usize],
            Operation::Value(value) => value,
            Operation::Negate => pop(stack).wrapping_neg(),
            Operation::Absolute => pop(stack).wrapping_abs(),
            Operation::Binary(operator) => {
                let right = pop(stack);
                let left = pop(stack);
                match operator {
                    BinaryOp::Add => left.wrapping_add(right),
                    BinaryOp::Subtract => left.wrapping_sub(right),
                    BinaryOp::Multiply => left.wrapping_mul(right),
                    BinaryOp::Divide => left.wrapping_div(right),
                    BinaryOp::Remainder => left.wrapping_rem(right),
                    _ => unreachable!("a constraint with other operators is grounded"),
                }
            }
        };
        stack.push(value);
    }
    pop(stack)
}

impl Test {
    pub(super) fn slots(&self) -> impl Iterator<Item = u32> {
        self.left.iter().chain(&self.right).flat_map(|term| slots_of(term))
    }

    /// Each slot that it equates with a term, and that term.
    pub fn assignments(&self) -> Vec<(u32, &[Operation])> {
        let ([left], Relation::Equal, [right]) = (&self.left[..], self.relation, &self.right[..]) else {
            return Vec::new();
        };
        let assignment = |(one, other): (&Vec<Operation>, _)| {
            if let [Operation::Slot(slot)] = one[..] { Some((slot, other)) } else { None }
        };
        [(left, &right[..]), (right, &left[..])].into_iter().filter_map(assignment).collect()
    }

    #[inline]
    pub(super) fn holds(&self, codes: &[Code], stack: &mut Vec<Code>) -> bool {
        let mut orders = self
            .left
            .iter()
            .zip(&self.right)
            .map(|(left, right)| evaluate(left, codes, stack).cmp(&evaluate(right, codes, stack)));
        self.relation.holds(orders.find(|&order| order != Ordering::Equal).unwrap_or(Ordering::Equal))
    }
}
