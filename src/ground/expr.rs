//! Solving equations for a variable, and matching terms against values.

use super::rule::{Expr, is_bound};
use crate::symbol::{BinaryOp, Name, Symbol, Symbols, UnaryOp, Value};
use crate::syntax::{Node, operands};

/// An equation turned round, so that matching `pattern` against `value` binds its free slots.
pub struct SolvedEquation<'a> {
    pub pattern: &'a [Node],
    pub value: Expr,
    /// Whether `value` undoes arithmetic, so that a failure is no fault of the user's.
    pub is_inverse: bool,
    /// Whether it divides, so that the equation must be tested afterwards.
    pub divides: bool,
}

/// Solves an equation of which exactly one side is bound.
pub fn solve<'a>(left: &'a [Node], right: &'a [Node], bound: &[bool], symbols: &Symbols) -> Option<SolvedEquation<'a>> {
    let (pattern, known) = if is_bound(left, bound) { (right, left) } else { (left, right) };
    if !is_bound(known, bound) || is_bound(pattern, bound) {
        return None;
    }
    let mut solution = SolvedEquation { pattern, value: known.to_vec(), is_inverse: false, divides: false };
    while let Some(&root @ (Node::Unary(_) | Node::Binary(_))) = solution.pattern.last() {
        let mut parts = operands(solution.pattern);
        let free_first = !is_bound(parts[0], bound);
        solution.pattern = parts.remove(usize::from(!free_first));
        solution.is_inverse = true;
        let other = parts.pop().unwrap_or_default();
        let is_factor = matches!(other, [Node::Value(factor)] if symbols.as_integer(*factor).is_some_and(|n| n != 0));
        let undo: &[Node] = match root {
            _ if !is_bound(other, bound) => return None,
            Node::Unary(UnaryOp::Minus) => &[Node::Unary(UnaryOp::Minus)],
            Node::Binary(BinaryOp::Add) => &[Node::Binary(BinaryOp::Subtract)],
            Node::Binary(BinaryOp::Subtract) if free_first => &[Node::Binary(BinaryOp::Add)],
            Node::Binary(BinaryOp::Subtract) => &[Node::Binary(BinaryOp::Subtract), Node::Unary(UnaryOp::Minus)],
            Node::Binary(BinaryOp::Multiply) if is_factor => &[Node::Binary(BinaryOp::Divide)],
            _ => return None,
        };
        solution.divides |= root == Node::Binary(BinaryOp::Multiply);
        solution.value.extend(other.iter().chain(undo));
    }
    Some(solution)
}

/// What to do with the next subterm of a row, in prefix order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Probe {
    /// It is known beforehand, as the next of the keys.
    Key,
    Bind(u32),
    /// It must equal a slot that this same match has bound.
    Same(u32),
    Enter(Name, u32),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Matcher {
    pub probes: Vec<Probe>,
    nested: bool,
}

impl Matcher {
    /// A matcher for terms without arithmetic on free slots, and the subterms that are its keys. Binds the slots.
    pub fn new<'a>(terms: impl DoubleEndedIterator<Item = &'a [Node]>, bound: &mut [bool]) -> (Matcher, Vec<Expr>) {
        let mut matcher = Matcher::default();
        let mut keys = Vec::new();
        let mut fresh = Vec::new();
        let mut pending: Vec<&[Node]> = terms.rev().collect();
        while let Some(term) = pending.pop() {
            matcher.probes.push(match term[term.len() - 1] {
                Node::Slot(slot) if fresh.contains(&slot) => Probe::Same(slot),
                Node::Slot(slot) if !bound[slot as usize] => {
                    fresh.push(slot);
                    Probe::Bind(slot)
                }
                Node::Function(name, arity) if !is_bound(term, bound) => {
                    pending.extend(operands(term).into_iter().rev());
                    matcher.nested = true;
                    Probe::Enter(name, arity)
                }
                _ => {
                    keys.push(term.to_vec());
                    Probe::Key
                }
            });
        }
        for slot in fresh {
            bound[slot as usize] = true;
        }
        (matcher, keys)
    }

    /// The matcher without its slots: matchers of one shape can share an index.
    pub fn shape(&self) -> Matcher {
        let erase = |&probe: &Probe| if let Probe::Bind(_) | Probe::Same(_) = probe { Probe::Bind(0) } else { probe };
        Matcher { probes: self.probes.iter().map(erase).collect(), nested: self.nested }
    }

    /// The column and the slot of each binding, if a row with the right keys needs no further test.
    pub fn plain_bindings(&self) -> Option<Vec<(u32, u32)>> {
        let is_plain = self.probes.iter().all(|probe| matches!(probe, Probe::Key | Probe::Bind(_)));
        let binding = |(column, &probe)| if let Probe::Bind(slot) = probe { Some((column, slot)) } else { None };
        is_plain.then(|| (0..).zip(&self.probes).filter_map(binding).collect())
    }

    /// Calls `visit` for each leaf of the pattern. Returns false if it does, or if the row has another shape.
    #[inline(always)]
    pub fn walk(
        &self,
        row: &[Symbol],
        symbols: &Symbols,
        stack: &mut Vec<Symbol>,
        mut visit: impl FnMut(Probe, Symbol) -> bool,
    ) -> bool {
        if !self.nested {
            return self.probes.iter().zip(row).all(|(&probe, &symbol)| visit(probe, symbol));
        }
        self.walk_nested(row, symbols, stack, visit)
    }

    #[inline(never)]
    fn walk_nested(
        &self,
        row: &[Symbol],
        symbols: &Symbols,
        stack: &mut Vec<Symbol>,
        mut visit: impl FnMut(Probe, Symbol) -> bool,
    ) -> bool {
        let base = stack.len();
        stack.extend(row.iter().rev());
        let fits = self.probes.iter().all(|&probe| match (probe, stack.pop().unwrap_or_default()) {
            (Probe::Enter(wanted, arity), symbol) => match symbols.value(symbol) {
                Value::Function { name, negated: false, args } if name == wanted && args.len() == arity as usize => {
                    stack.extend(args.iter().rev());
                    true
                }
                _ => false,
            },
            (probe, symbol) => visit(probe, symbol),
        });
        stack.truncate(base);
        fits
    }

    /// Matches a row whose keys must be `keys`, and binds the slots.
    #[inline]
    pub fn matches(
        &self,
        row: &[Symbol],
        keys: &[Symbol],
        slots: &mut [Symbol],
        symbols: &Symbols,
        stack: &mut Vec<Symbol>,
    ) -> bool {
        let mut keys = keys.iter();
        self.walk(row, symbols, stack, |probe, symbol| match probe {
            Probe::Bind(slot) => {
                slots[slot as usize] = symbol;
                true
            }
            Probe::Same(slot) => slots[slot as usize] == symbol,
            _ => keys.next() == Some(&symbol),
        })
    }
}
