//! Terms, atoms and theory terms.

use super::{NodeKind, Shaper, TreeMaker};
use crate::Symbol;
use crate::source::Span;
use crate::symbol::{Name, UnaryOp};
use crate::syntax::{LIST, Node, SET, Term, UNGROUPED, fold, is_operator};

/// By node, the place of the one of which it is an operand.
fn parents(term: &Term) -> Vec<Option<usize>> {
    let mut parents = vec![None; term.nodes.len()];
    let mut waiting = Vec::new();
    for (place, node) in term.nodes.iter().enumerate() {
        waiting.drain(waiting.len() - node.arity()..).for_each(|operand: usize| parents[operand] = Some(place));
        waiting.push(place);
    }
    parents
}

impl<M: TreeMaker> Shaper<'_, M> {
    pub(super) fn name(&self, name: Name) -> M::Value {
        self.maker.text(self.symbols.names.text(name))
    }

    pub(super) fn constant(&self, symbol: Symbol, span: Span) -> M::Value {
        self.maker.node(NodeKind::SymbolicTerm, [self.at(span), self.maker.symbol(symbol)])
    }

    pub(super) fn unary(&self, operator: UnaryOp, operand: M::Value, span: Span) -> M::Value {
        self.maker.node(NodeKind::UnaryOperation, [self.at(span), self.number(operator as u8), operand])
    }

    /// A number that is written with a sign is an operation on its digits.
    fn leaf(&self, node: Node, span: Span) -> M::Value {
        match node {
            Node::Value(value) => {
                let digits = self.sources.text(span).strip_prefix('-').map(str::trim_start);
                let magnitude = self.symbols.as_integer(value).and_then(i64::checked_neg);
                let Some((digits, magnitude)) = digits.zip(magnitude) else {
                    return self.constant(self.symbols.export(value), span);
                };
                let unsigned = Span { start: span.end - digits.len() as u32, ..span };
                self.unary(UnaryOp::Minus, self.constant(Symbol::number(magnitude), unsigned), span)
            }
            Node::Variable(name) if name != Name::EMPTY => {
                self.maker.node(NodeKind::Variable, [self.at(span), self.name(name)])
            }
            _ => self.maker.node(NodeKind::Variable, [self.at(span), self.maker.text("_")]),
        }
    }

    fn function(&self, name: Name, arguments: Vec<M::Value>, is_external: bool, span: Span) -> M::Value {
        let attributes = [self.at(span), self.name(name), self.maker.list(arguments), self.number(is_external)];
        self.maker.node(NodeKind::Function, attributes)
    }

    pub(super) fn term(&self, term: &Term) -> M::Value {
        self.compound(term, false)
    }

    /// The name of an atom is a function even without arguments, and all that stands around it has one location.
    pub(super) fn atom_term(&self, term: &Term) -> M::Value {
        self.compound(term, true)
    }

    fn compound(&self, term: &Term, is_atom: bool) -> M::Value {
        let parents = parents(term);
        let mut places = 0..;
        let parent_if =
            |place: usize, is_wanted: fn(Node) -> bool| parents[place].filter(|&up| is_wanted(term.nodes[up]));
        // The alternatives of `f(1;2)` and of `|1;2|` begin where their pool does.
        let pool_of = |place: usize| {
            let pool = parent_if(place, |node| matches!(node, Node::Pool(_)));
            pool.filter(|&pool| term.spans[pool].start == term.spans[place].start)
        };
        let mut is_pool_of_absolutes = false;
        fold(&term.nodes, |node, mut operands: Vec<M::Value>| {
            let place = places.next().expect("the range has no end");
            let outermost = pool_of(place).unwrap_or(place);
            let call = parent_if(outermost, |node| node == Node::Call);
            let sign = parent_if(outermost, |node| node == Node::Unary(UnaryOp::Minus));
            let is_predicate = is_atom && parents[sign.unwrap_or(outermost)].is_none();
            let span = term.spans[call.or(sign.filter(|_| is_predicate)).unwrap_or(outermost)];
            let follows_absolute = std::mem::take(&mut is_pool_of_absolutes);
            match node {
                Node::Value(value) if let Some(name) = call.and(self.symbols.as_constant(value)) => {
                    self.function(name, Vec::new(), true, span)
                }
                Node::Value(_) | Node::Variable(_) | Node::Slot(_) => self.leaf(node, term.spans[place]),
                Node::Function(name, 0)
                    if !is_predicate && call.is_none() && self.sources.text(span) == self.symbols.names.text(name) =>
                {
                    self.constant(Symbol::function(self.symbols.names.text(name), []), span)
                }
                Node::Function(name, _) => {
                    let Span { start, end } = term.spans[place];
                    let span = if name == Name::EMPTY { Span { start: start + 1, end: end - 1 } } else { span };
                    self.function(name, operands, call.is_some(), span)
                }
                Node::Call => operands.remove(0),
                Node::Unary(UnaryOp::Absolute) if outermost != place => {
                    is_pool_of_absolutes = true;
                    operands.remove(0)
                }
                Node::Unary(operator) => self.unary(operator, operands.remove(0), term.spans[place]),
                Node::Binary(operator) => {
                    let (right, left) = (operands.remove(1), operands.remove(0));
                    let attributes = [self.at(term.spans[place]), self.number(operator as u8), left, right];
                    self.maker.node(NodeKind::BinaryOperation, attributes)
                }
                Node::Interval => {
                    let (right, left) = (operands.remove(1), operands.remove(0));
                    self.maker.node(NodeKind::Interval, [self.at(term.spans[place]), left, right])
                }
                Node::Pool(_) => {
                    let pool = self.maker.node(NodeKind::Pool, [self.at(span), self.maker.list(operands)]);
                    if follows_absolute { self.unary(UnaryOp::Absolute, pool, span) } else { pool }
                }
            }
        })
    }

    pub(super) fn theory_term(&self, term: &Term) -> M::Value {
        let mut spans = term.spans.iter().copied();
        // Each value comes with whether it is the name of an operator.
        let (root, _) = fold(&term.nodes, |node, operands: Vec<(M::Value, bool)>| {
            let span = spans.next().expect("each node has a span");
            let Node::Function(name, arity) = node else { return (self.leaf(node, span), false) };
            let text = self.symbols.names.text(name);
            if arity == 0 && is_operator(text) {
                return (self.name(name), true);
            } else if text == UNGROUPED {
                return (self.ungrouped(operands, span), false);
            }
            let terms = self.all(operands, |(term, _)| term);
            let node = match ["", SET, LIST].iter().position(|&brackets| brackets == text) {
                Some(kind) => {
                    self.maker.node(NodeKind::TheorySequence, [self.at(span), self.number(kind as u8), terms])
                }
                None => self.maker.node(NodeKind::TheoryFunction, [self.at(span), self.name(name), terms]),
            };
            (node, false)
        });
        root
    }

    fn ungrouped(&self, row: Vec<(M::Value, bool)>, span: Span) -> M::Value {
        let mut elements = Vec::new();
        let mut operators = Vec::new();
        for (value, is_operator) in row {
            if is_operator {
                operators.push(value);
            } else {
                let before = self.maker.list(std::mem::take(&mut operators));
                elements.push(self.maker.node(NodeKind::TheoryUnparsedTermElement, [before, value]));
            }
        }
        self.maker.node(NodeKind::TheoryUnparsedTerm, [self.at(span), self.maker.list(elements)])
    }
}
