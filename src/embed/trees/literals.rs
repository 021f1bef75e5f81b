//! Heads and bodies.

use super::{NodeKind, Shaper, TreeMaker};
use crate::source::Span;
use crate::symbol::Relation;
use crate::syntax::{Aggregate, Body, BodyItem, Claim, Conditional, Element, Head, Literal, Term, TheoryAtom};
use sseq_solver::Sign;

impl<M: TreeMaker> Shaper<'_, M> {
    pub(super) fn atom(&self, term: &Term) -> M::Value {
        self.maker.node(NodeKind::SymbolicAtom, [self.atom_term(term)])
    }

    fn guard(&self, relation: Relation, term: &Term) -> M::Value {
        let operator: u8 = match relation {
            Relation::Greater => 0,
            Relation::Less => 1,
            Relation::AtMost => 2,
            Relation::AtLeast => 3,
            Relation::Unequal => 4,
            Relation::Equal => 5,
        };
        self.maker.node(NodeKind::Guard, [self.number(operator), self.term(term)])
    }

    fn signed(&self, sign: Sign, atom: M::Value, span: Span) -> M::Value {
        self.maker.node(NodeKind::Literal, [self.at(span), self.number(sign as u8), atom])
    }

    fn truth(&self, value: bool, span: Span) -> M::Value {
        self.signed(Sign::Positive, self.maker.node(NodeKind::BooleanConstant, [self.number(value)]), span)
    }

    fn literal(&self, Literal { sign, claim, span }: &Literal) -> M::Value {
        let atom = match claim {
            Claim::Constant(value) => return self.truth(*value != (*sign == Sign::Not), *span),
            Claim::Atom(term) => self.atom(term),
            Claim::Comparison(first, rest) => {
                let guards = self.all(rest, |next| self.guard(next.relation, &next.term));
                self.maker.node(NodeKind::Comparison, [self.term(first), guards])
            }
        };
        self.signed(*sign, atom, *span)
    }

    pub(super) fn literals(&self, literals: &[Literal]) -> M::Value {
        self.all(literals, |literal| self.literal(literal))
    }

    fn conditional(&self, literal: &Literal, condition: &[Literal], span: Span) -> M::Value {
        self.maker.node(NodeKind::ConditionalLiteral, [self.at(span), self.literal(literal), self.literals(condition)])
    }

    fn element(&self, Element { tuple, literal, condition, .. }: &Element) -> M::Value {
        let conditional = literal.as_ref().map(|literal| self.conditional(literal, condition, literal.span));
        let Some(tuple) = tuple else { return self.maybe(conditional) };
        let terms = self.all(tuple, |term| self.term(term));
        match conditional {
            Some(conditional) => self.maker.node(NodeKind::HeadAggregateElement, [terms, conditional]),
            None => self.maker.node(NodeKind::BodyAggregateElement, [terms, self.literals(condition)]),
        }
    }

    /// A guard that stands alone is always on the left. `kind` is for an aggregate with a function.
    fn aggregate(&self, Aggregate { function, elements, left, right, span }: &Aggregate, kind: NodeKind) -> M::Value {
        let mut guards = [left, right].map(|side| side.as_ref().map(|guard| (guard.relation, &guard.term)));
        if let [None, Some((relation, term))] = guards {
            guards = [Some((relation.mirrored(), term)), None];
        }
        let [left, right] = guards.map(|side| self.maybe(side.map(|(relation, term)| self.guard(relation, term))));
        let elements = self.all(elements, |element| self.element(element));
        match *function {
            Some(function) => {
                self.maker.node(kind, [self.at(*span), left, self.number(function as u8), elements, right])
            }
            None => self.maker.node(NodeKind::Aggregate, [self.at(*span), left, elements, right]),
        }
    }

    fn theory_atom(&self, TheoryAtom { name, elements, guard, .. }: &TheoryAtom) -> M::Value {
        let elements = self.all(elements, |element| {
            let terms = self.all(element.tuple.iter().flatten(), |term| self.theory_term(term));
            self.maker.node(NodeKind::TheoryAtomElement, [terms, self.literals(&element.condition)])
        });
        let guard = guard.as_ref().map(|(operator, term)| {
            self.maker.node(NodeKind::TheoryGuard, [self.name(*operator), self.theory_term(term)])
        });
        self.maker.node(NodeKind::TheoryAtom, [self.at(name.span), self.atom_term(name), elements, self.maybe(guard)])
    }

    /// `rule` is the place of the whole rule.
    pub(super) fn head(&self, head: &Head, rule: Span) -> M::Value {
        match head {
            Head::Aggregate(aggregate) => self.aggregate(aggregate, NodeKind::HeadAggregate),
            Head::Theory(atom) => self.theory_atom(atom),
            Head::Disjunction(heads) => match &heads[..] {
                [] => self.truth(false, rule),
                [Conditional { literal, condition: None, .. }] => self.literal(literal),
                [first, .., last] | [first @ last] => {
                    let elements = self.all(heads, |Conditional { literal, condition, .. }| {
                        self.conditional(literal, condition.as_deref().unwrap_or_default(), literal.span)
                    });
                    self.maker.node(NodeKind::Disjunction, [self.at(first.span.to(last.span)), elements])
                }
            },
        }
    }

    pub(super) fn body(&self, body: &Body) -> M::Value {
        self.all(&body.items, |item| match item {
            BodyItem::Literal(Conditional { literal, condition: None, .. }) => self.literal(literal),
            BodyItem::Literal(Conditional { literal, condition: Some(condition), span }) => {
                self.conditional(literal, condition, *span)
            }
            BodyItem::Aggregate(sign, aggregate) => {
                self.signed(*sign, self.aggregate(aggregate, NodeKind::BodyAggregate), aggregate.span)
            }
            BodyItem::Theory(sign, atom) => self.signed(*sign, self.theory_atom(atom), atom.span),
        })
    }
}
