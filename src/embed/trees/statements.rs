//! Statements and comments.

use super::{NodeKind, Shaper, TreeMaker};
use crate::Symbol;
use crate::source::Span;
use crate::symbol::UnaryOp;
use crate::syntax::{
    AtomDefinition, Body, Cost, Definition, Direction, Heading, Node, OperatorDefinition, Precedence, Signature,
    Statement, StatementKind, Term, TermDefinition, TheoryDefinition, Weight,
};

impl<M: TreeMaker> Shaper<'_, M> {
    pub(super) fn comment(&self, span: Span) -> M::Value {
        let text = self.sources.text(span);
        self.maker.node(NodeKind::Comment, [self.at(span), self.maker.text(text), self.number(text.starts_with("%*"))])
    }

    pub(super) fn heading(&self, Heading { name, parameters }: &Heading, span: Span) -> M::Value {
        let text = self.sources.text(span);
        let mut end = text.find('(').unwrap_or(text.len());
        let parameters = self.all(parameters, |parameter| {
            let start = end + text[end..].find(parameter).expect("it has been read from this text");
            end = start + parameter.len();
            let place = Span { start: span.start + start as u32, end: span.start + end as u32 };
            self.maker.node(NodeKind::Id, [self.at(place), self.maker.text(parameter)])
        });
        self.maker.node(NodeKind::Program, [self.at(span), self.maker.text(name), parameters])
    }

    fn signature(&self, kind: NodeKind, Signature { name, arity, negated }: Signature, span: Span) -> M::Value {
        self.maker.node(kind, [self.at(span), self.name(name), self.number(arity), self.number(!negated)])
    }

    /// One that is left out is 0, at `unwritten`.
    fn priority(&self, weight: &Weight, unwritten: Span) -> M::Value {
        weight.priority.as_ref().map_or_else(|| self.constant(Symbol::number(0), unwritten), |term| self.term(term))
    }

    fn weak(&self, Cost { weight, terms, .. }: &Cost, direction: Direction, body: M::Value, span: Span) -> M::Value {
        let mut value = self.term(&weight.value);
        let whole = weight.value.span.to(weight.priority.as_ref().unwrap_or(&weight.value).span);
        if direction == Direction::Maximize {
            value = self.unary(UnaryOp::Minus, value, whole);
        }
        let terms = self.all(terms, |term| self.term(term));
        self.maker.node(NodeKind::Minimize, [self.at(span), value, self.priority(weight, whole), terms, body])
    }

    fn edges(&self, ends: &Term, body: &Body, span: Span) -> Vec<M::Value> {
        let is_pool = matches!(ends.nodes.last(), Some(Node::Pool(_)));
        let pairs = if is_pool { ends.operand_terms() } else { vec![ends.clone()] };
        let edge = |pair: &Term| {
            let ends = pair.operand_terms();
            self.maker.node(NodeKind::Edge, [self.at(span), self.term(&ends[0]), self.term(&ends[1]), self.body(body)])
        };
        pairs.iter().map(edge).collect()
    }

    fn theory(&self, TheoryDefinition { name, terms, atoms }: &TheoryDefinition, span: Span) -> M::Value {
        let maker = self.maker;
        let operator = |OperatorDefinition { name, priority, fixity, span }: &_| {
            let attributes = [self.at(*span), maker.text(name), self.number(*priority), self.number(*fixity as u8)];
            maker.node(NodeKind::TheoryOperatorDefinition, attributes)
        };
        let terms = self.all(terms, |TermDefinition { name, operators, span }| {
            maker
                .node(NodeKind::TheoryTermDefinition, [self.at(*span), maker.text(name), self.all(operators, operator)])
        });
        let atoms = self.all(atoms, |AtomDefinition { name, arity, elements, guard, placement, span }| {
            let guard = guard.as_ref().map(|(operators, term)| {
                maker.node(
                    NodeKind::TheoryGuardDefinition,
                    [self.all(operators, |one| maker.text(one)), maker.text(term)],
                )
            });
            let (placement, arity) = (self.number(*placement as u8), self.number(*arity));
            let attributes =
                [self.at(*span), placement, maker.text(name), arity, maker.text(elements), self.maybe(guard)];
            maker.node(NodeKind::TheoryAtomDefinition, attributes)
        });
        maker.node(NodeKind::TheoryDefinition, [self.at(span), maker.text(name), terms, atoms])
    }

    pub(super) fn statement(&self, &Statement { ref kind, span }: &Statement) -> Vec<M::Value> {
        use StatementKind::*;
        let maker = self.maker;
        vec![match kind {
            Rule(head, body) => maker.node(NodeKind::Rule, [self.at(span), self.head(head, span), self.body(body)]),
            Weak(body, cost) => self.weak(cost, Direction::Minimize, self.body(body), span),
            Optimize(direction, elements) => {
                let weak = |(cost, condition): &(Cost, Vec<_>)| {
                    let end = condition.last().map_or(cost.span, |last: &crate::syntax::Literal| last.span);
                    self.weak(cost, *direction, self.literals(condition), elements[0].0.span.to(end))
                };
                return elements.iter().map(weak).collect();
            }
            ShowSignature(signature) => self.signature(NodeKind::ShowSignature, signature.unwrap_or_default(), span),
            ProjectSignature(signature) => self.signature(NodeKind::ProjectSignature, *signature, span),
            Defined(signature) => self.signature(NodeKind::Defined, *signature, span),
            ShowTerm(term, body) => maker.node(NodeKind::ShowTerm, [self.at(span), self.term(term), self.body(body)]),
            Const(Definition { name, term, rank, .. }) => {
                let is_default = self.number(*rank == Precedence::Default);
                maker.node(NodeKind::Definition, [self.at(span), self.name(*name), self.term(term), is_default])
            }
            Program(heading) => self.heading(heading, span),
            External { atom, body, value } => {
                let unwritten = || self.constant(Symbol::function("false", []), span);
                let value = value.as_ref().map_or_else(unwritten, |value| self.term(value));
                maker.node(NodeKind::External, [self.at(span), self.atom(atom), self.body(body), value])
            }
            ProjectAtom(atom, body) => {
                maker.node(NodeKind::ProjectAtom, [self.at(span), self.atom(atom), self.body(body)])
            }
            Heuristic { atom, body, weight, modifier } => {
                let bias = self.term(&weight.value);
                let priority = self.priority(weight, span);
                let attributes = [self.at(span), self.atom(atom), self.body(body), bias, priority, self.term(modifier)];
                maker.node(NodeKind::Heuristic, attributes)
            }
            Edge(ends, body) => return self.edges(ends, body, span),
            Theory(theory) => self.theory(theory, span),
            Script(script) => {
                let language = self.sources.text(script.language);
                let code = self.sources.text(script.code);
                maker.node(NodeKind::Script, [self.at(span), maker.text(language), maker.text(code.trim_matches(' '))])
            }
            IncludeIncmode => return Vec::new(),
            Include(..) | Query(_) => unreachable!("the caller deals with these"),
            Plain(_) | Mark(_) => unreachable!("an unabridged tree has none"),
        }]
    }
}
