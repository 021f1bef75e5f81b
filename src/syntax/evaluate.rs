//! The values of terms.

use super::Node;
use crate::symbol::{Fault, Symbol, Symbols};

/// The value of a term whose slots are all bound. `stack` is left as it was.
#[inline]
pub fn evaluate(
    expr: &[Node],
    slots: &[Symbol],
    symbols: &mut Symbols,
    stack: &mut Vec<Symbol>,
) -> Result<Symbol, Fault> {
    match *expr {
        [Node::Slot(slot)] => Ok(slots[slot as usize]),
        [Node::Value(value)] => Ok(value),
        // The commonest compound term is a neighbour, such as `T-1`.
        [Node::Slot(slot), Node::Value(value), Node::Binary(op)] => symbols.binary(op, slots[slot as usize], value),
        _ => {
            let base = stack.len();
            let result = run(expr, slots, symbols, stack);
            stack.truncate(base);
            result
        }
    }
}

fn run(expr: &[Node], slots: &[Symbol], symbols: &mut Symbols, stack: &mut Vec<Symbol>) -> Result<Symbol, Fault> {
    let mut value = Symbol::UNBOUND;
    for &node in expr {
        let start = stack.len() - node.arity();
        value = match node {
            Node::Value(value) => value,
            Node::Slot(slot) => slots[slot as usize],
            Node::Function(name, _) => symbols.function(name, false, &stack[start..]),
            Node::Unary(op) => symbols.unary(op, stack[start])?,
            Node::Binary(op) => symbols.binary(op, stack[start], stack[start + 1])?,
            Node::Variable(..) | Node::Interval | Node::Call | Node::Pool(_) => return Err(Fault::Undefined),
        };
        stack.truncate(start);
        stack.push(value);
    }
    Ok(value)
}
