//! Literals and aggregates, of which heads and bodies are made.

use super::{Term, TheoryAtom};
use crate::source::Span;
use crate::symbol::Relation;
use sseq_solver::Sign;

/// A term, and the relation between it and what it stands beside, as that is written.
#[derive(Clone, Debug)]
pub struct Guard {
    pub relation: Relation,
    /// None where `<=` is left out beside an aggregate.
    pub relation_span: Option<Span>,
    pub term: Term,
}

impl Guard {
    pub fn new(written: Option<(Relation, Span)>, term: Term) -> Self {
        let (relation, relation_span) = written.unzip();
        Guard { relation: relation.unwrap_or(Relation::AtMost), relation_span, term }
    }
}

#[derive(Clone, Debug)]
pub enum Claim {
    /// A term whose root is a name, maybe under `-` or in a pool.
    Atom(Term),
    Comparison(Term, Vec<Guard>),
    Constant(bool),
}

#[derive(Clone, Debug)]
pub struct Literal {
    pub sign: Sign,
    pub claim: Claim,
    pub span: Span,
}

impl Literal {
    pub fn atom(&self) -> Option<&Term> {
        if let Claim::Atom(term) = &self.claim { Some(term) } else { None }
    }

    pub fn is_positive_atom(&self) -> bool {
        self.sign == Sign::Positive && self.atom().is_some()
    }

    pub fn terms(&self) -> Vec<&Term> {
        match &self.claim {
            Claim::Atom(term) => vec![term],
            Claim::Comparison(first, rest) => [first].into_iter().chain(rest.iter().map(|next| &next.term)).collect(),
            Claim::Constant(_) => Vec::new(),
        }
    }

    pub fn terms_mut(&mut self) -> Vec<&mut Term> {
        match &mut self.claim {
            Claim::Atom(term) => vec![term],
            Claim::Comparison(first, rest) => {
                [first].into_iter().chain(rest.iter_mut().map(|next| &mut next.term)).collect()
            }
            Claim::Constant(_) => Vec::new(),
        }
    }
}

/// `literal : condition`, or a bare literal.
#[derive(Clone, Debug)]
pub struct Conditional {
    pub literal: Literal,
    pub condition: Option<Vec<Literal>>,
    pub span: Span,
}

impl From<Literal> for Conditional {
    fn from(literal: Literal) -> Self {
        Conditional { span: literal.span, literal, condition: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Count,
    Sum,
    SumPlus,
    Min,
    Max,
}

impl Function {
    pub const ALL: [Function; 5] = [Function::Count, Function::Sum, Function::SumPlus, Function::Min, Function::Max];

    pub fn keyword(self) -> &'static str {
        ["#count", "#sum", "#sum+", "#min", "#max"][self as usize]
    }
}

#[derive(Clone, Debug)]
pub struct Element {
    /// None in braces without a function, where the literal is its own tuple.
    pub tuple: Option<Vec<Term>>,
    /// None in a body aggregate with a function.
    pub literal: Option<Literal>,
    pub condition: Vec<Literal>,
    pub span: Span,
}

impl Element {
    pub fn literals(&self) -> impl Iterator<Item = &Literal> {
        self.literal.iter().chain(&self.condition)
    }
}

#[derive(Clone, Debug)]
pub struct Aggregate {
    /// None for bare braces, which count.
    pub function: Option<Function>,
    pub elements: Vec<Element>,
    pub left: Option<Guard>,
    pub right: Option<Guard>,
    /// With the guards, and in a body with the sign.
    pub span: Span,
}

impl Aggregate {
    pub fn guards(&self) -> impl Iterator<Item = &Guard> {
        self.left.iter().chain(&self.right)
    }

    /// The guards, each turned so that the aggregate is on its left.
    pub fn bounds(&self) -> impl Iterator<Item = (Relation, &Term)> {
        let left = self.left.iter().map(|guard| (guard.relation.mirrored(), &guard.term));
        left.chain(self.right.iter().map(|guard| (guard.relation, &guard.term)))
    }
}

#[derive(Clone, Debug)]
pub enum BodyItem {
    Literal(Conditional),
    Aggregate(Sign, Box<Aggregate>),
    Theory(Sign, Box<TheoryAtom>),
}

impl BodyItem {
    pub fn span(&self) -> Span {
        match self {
            BodyItem::Literal(literal) => literal.span,
            BodyItem::Aggregate(_, aggregate) => aggregate.span,
            BodyItem::Theory(_, atom) => atom.span,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Body {
    pub items: Vec<BodyItem>,
    /// The items before which `;` stands and not `,`, each by its place and with that of the `;`.
    pub semicolons: Vec<(usize, Span)>,
}

#[derive(Clone, Debug)]
pub enum Head {
    /// That of a constraint is empty.
    Disjunction(Vec<Conditional>),
    Aggregate(Box<Aggregate>),
    Theory(Box<TheoryAtom>),
}

impl Head {
    /// The atom that is all of the head.
    pub fn sole_atom(&self) -> Option<&Term> {
        match self {
            Head::Disjunction(heads) if let [Conditional { literal, condition: None, .. }] = &heads[..] => {
                literal.atom().filter(|_| literal.sign == Sign::Positive)
            }
            _ => None,
        }
    }
}
