//! All terms of a statement, each with what it is there for.

use super::{
    Aggregate, BodyItem, Claim, Conditional, Cost, Guard, Head, Literal, StatementKind, Term, TheoryAtom, Weight,
};
use crate::source::Span;
use sseq_solver::Sign;

#[derive(Clone, Copy, Debug)]
pub enum Usage<'a> {
    /// With its sign, and the place of its literal.
    Atom(Sign, Span),
    /// A side of a comparison. All but the first are the terms of guards.
    Compared(Option<&'a Guard>),
    /// Of an aggregate.
    Bound(&'a Guard),
    /// In a tuple, a weight or a directive.
    Value,
}

/// Where in its statement a term stands.
#[derive(Clone, Copy, Debug, Default)]
pub struct Position {
    /// In a head, and not in a condition there.
    pub is_head: bool,
    pub is_in_braces: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Occurrence<'a> {
    pub term: &'a Term,
    pub usage: Usage<'a>,
    pub position: Position,
}

const HEAD: Position = Position { is_head: true, is_in_braces: false };
const OUTSIDE: Position = Position { is_head: false, is_in_braces: false };
const IN_BRACES: Position = Position { is_head: false, is_in_braces: true };

#[derive(Default)]
struct Collector<'a>(Vec<Occurrence<'a>>);

impl<'a> Collector<'a> {
    fn add(&mut self, term: &'a Term, usage: Usage<'a>, position: Position) {
        self.0.push(Occurrence { term, usage, position });
    }

    fn values(&mut self, terms: impl IntoIterator<Item = &'a Term>, position: Position) {
        terms.into_iter().for_each(|term| self.add(term, Usage::Value, position));
    }

    fn atom(&mut self, atom: &'a Term, position: Position) {
        self.add(atom, Usage::Atom(Sign::Positive, atom.span), position);
    }

    fn literals(&mut self, literals: impl IntoIterator<Item = &'a Literal>, position: Position) {
        for literal in literals {
            match &literal.claim {
                Claim::Atom(term) => self.add(term, Usage::Atom(literal.sign, literal.span), position),
                Claim::Comparison(first, rest) => {
                    self.add(first, Usage::Compared(None), position);
                    rest.iter().for_each(|guard| self.add(&guard.term, Usage::Compared(Some(guard)), position));
                }
                Claim::Constant(_) => {}
            }
        }
    }

    fn conditional(&mut self, conditional: &'a Conditional, position: Position) {
        self.literals([&conditional.literal], position);
        self.literals(conditional.condition.iter().flatten(), OUTSIDE);
    }

    fn aggregate(&mut self, aggregate: &'a Aggregate, is_head: bool) {
        aggregate.guards().for_each(|guard| self.add(&guard.term, Usage::Bound(guard), OUTSIDE));
        for element in &aggregate.elements {
            self.values(element.tuple.iter().flatten(), IN_BRACES);
            self.literals(&element.literal, Position { is_head, ..IN_BRACES });
            self.literals(&element.condition, IN_BRACES);
        }
    }

    fn theory_atom(&mut self, atom: &'a TheoryAtom) {
        self.values(atom.guard.iter().map(|(_, term)| term), OUTSIDE);
        for element in &atom.elements {
            self.values(element.tuple.iter().flatten(), IN_BRACES);
            self.literals(&element.condition, IN_BRACES);
        }
    }

    fn weight(&mut self, weight: &'a Weight, position: Position) {
        self.values([&weight.value].into_iter().chain(&weight.priority), position);
    }

    fn cost(&mut self, cost: &'a Cost, position: Position) {
        self.weight(&cost.weight, position);
        self.values(&cost.terms, position);
    }
}

impl StatementKind {
    /// In the order of the text. Flattened rules have no terms.
    pub fn occurrences(&self) -> Vec<Occurrence<'_>> {
        use StatementKind::*;
        let mut found = Collector::default();
        match self {
            Rule(Head::Disjunction(heads), _) => heads.iter().for_each(|head| found.conditional(head, HEAD)),
            Rule(Head::Aggregate(aggregate), _) => found.aggregate(aggregate, true),
            Rule(Head::Theory(atom), _) => found.theory_atom(atom),
            Query(literal) => found.literals([literal], OUTSIDE),
            Weak(_, cost) => found.cost(cost, OUTSIDE),
            Optimize(_, elements) => {
                for (cost, condition) in elements {
                    found.cost(cost, IN_BRACES);
                    found.literals(condition, IN_BRACES);
                }
            }
            ShowTerm(term, _) | Edge(term, _) => found.values([term], OUTSIDE),
            Const(definition) => found.values([&definition.term], OUTSIDE),
            External { atom, value, .. } => {
                found.atom(atom, HEAD);
                found.values(value, OUTSIDE);
            }
            ProjectAtom(atom, _) => found.atom(atom, OUTSIDE),
            Heuristic { atom, weight, modifier, .. } => {
                found.atom(atom, OUTSIDE);
                found.weight(weight, OUTSIDE);
                found.values([modifier], OUTSIDE);
            }
            Plain(_) | ShowSignature(_) | ProjectSignature(_) | Defined(_) | Theory(_) => {}
            Include(..) | IncludeIncmode | Program(_) | Script(_) | Mark(_) => {}
        }
        for item in self.body().iter().flat_map(|body| &body.items) {
            match item {
                BodyItem::Literal(literal) => found.conditional(literal, OUTSIDE),
                BodyItem::Aggregate(_, aggregate) => found.aggregate(aggregate, false),
                BodyItem::Theory(_, atom) => found.theory_atom(atom),
            }
        }
        found.0.sort_by_key(|occurrence| occurrence.term.span);
        found.0
    }
}
