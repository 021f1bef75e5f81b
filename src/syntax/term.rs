//! Terms. They are flat, in postfix order, so that nothing has to recurse over them.

use crate::source::Span;
use crate::symbol::{BinaryOp, Name, Symbol, Symbols, UnaryOp};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Signature {
    pub name: Name,
    pub arity: u32,
    pub negated: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Value(Symbol),
    /// `_` has the empty name.
    Variable(Name),
    /// A variable after the grounder has numbered it.
    Slot(u32),
    Function(Name, u32),
    Unary(UnaryOp),
    Binary(BinaryOp),
    Interval,
    /// `@` before a function: the host's values for that.
    Call,
    Pool(u32),
}

impl Node {
    /// How many terms before it are its operands.
    pub fn arity(self) -> usize {
        match self {
            Node::Value(_) | Node::Variable(..) | Node::Slot(_) => 0,
            Node::Unary(_) | Node::Call => 1,
            Node::Binary(_) | Node::Interval => 2,
            Node::Function(_, arity) | Node::Pool(arity) => arity as usize,
        }
    }
}

/// Computes a value for a term from the values of its operands.
pub fn fold<T>(nodes: &[Node], mut combine: impl FnMut(Node, Vec<T>) -> T) -> T {
    let mut stack = Vec::new();
    for &node in nodes {
        let operands = stack.split_off(stack.len() - node.arity());
        stack.push(combine(node, operands));
    }
    stack.pop().expect("a term has a root")
}

/// The operands of the root of a term, in order.
pub fn operands(nodes: &[Node]) -> Vec<&[Node]> {
    let mut found = Vec::new();
    let mut end = nodes.len() - 1;
    let mut needed = 1;
    for at in (0..end).rev() {
        needed = needed + nodes[at].arity() - 1;
        if needed == 0 {
            found.push(&nodes[at..end]);
            end = at;
            needed = 1;
        }
    }
    found.reverse();
    found
}

#[derive(Clone, Debug, Default)]
pub struct Term {
    pub nodes: Vec<Node>,
    /// By node, the subterm of which it is the root, without the parentheses around that. Each alternative of a pool
    /// begins at the name that they share.
    pub spans: Vec<Span>,
    pub span: Span,
}

impl Term {
    /// A term that nobody has written, in the place of `span`.
    pub fn made_of(root: Node, operands: Vec<Term>, span: Span) -> Term {
        debug_assert_eq!(root.arity(), operands.len());
        let nodes = operands.iter().flat_map(|term| term.nodes.iter().copied()).chain([root]).collect();
        Term { nodes, spans: operands.into_iter().flat_map(|term| term.spans).chain([span]).collect(), span }
    }

    /// The operands of its root, in order.
    pub fn operand_terms(&self) -> Vec<Term> {
        let mut end = 0;
        let operand = |nodes: &[Node]| {
            end += nodes.len();
            Term {
                nodes: nodes.to_vec(),
                spans: self.spans[end - nodes.len()..end].to_vec(),
                span: self.spans[end - 1],
            }
        };
        operands(&self.nodes).into_iter().map(operand).collect()
    }

    /// By node, the places of the roots of its operands.
    pub fn operand_places(&self) -> Vec<Vec<usize>> {
        let mut places = Vec::with_capacity(self.nodes.len());
        fold(&self.nodes, |_, operands| {
            places.push(operands);
            places.len() - 1
        });
        places
    }

    /// The named variables, each as often as it is written.
    pub fn variables(&self) -> impl Iterator<Item = Name> {
        self.nodes.iter().filter_map(|node| match *node {
            Node::Variable(name) if name != Name::EMPTY => Some(name),
            _ => None,
        })
    }

    /// The names without arguments, for which a `#const` may stand unless the term is an atom of that name.
    pub fn constants<'a>(&'a self, symbols: &'a Symbols) -> impl Iterator<Item = Name> + 'a {
        self.nodes.iter().filter_map(|node| match *node {
            Node::Value(symbol) => symbols.as_constant(symbol),
            Node::Function(name, 0) => Some(name),
            _ => None,
        })
    }

    /// The predicates of a term that is an atom: one, or several if it is a pool.
    pub fn signatures(&self) -> Vec<Signature> {
        let unsigned = self.nodes.strip_suffix(&[Node::Unary(UnaryOp::Minus)]);
        let nodes = unsigned.unwrap_or(&self.nodes);
        let atoms = if let Some(Node::Pool(_)) = nodes.last() { operands(nodes) } else { vec![nodes] };
        let signature = |atom: &[Node]| match *atom.last()? {
            Node::Function(name, arity) => Some(Signature { name, arity, negated: unsigned.is_some() }),
            _ => None,
        };
        atoms.into_iter().filter_map(signature).collect()
    }
}
