//! Statements as they are written. The tree of a file has all that its text says, in order and with its places.

use super::{Body, Head, Literal, Mark, PlainRules, Signature, Term, TheoryDefinition};
use crate::source::Span;
use crate::symbol::Name;

#[derive(Debug, Default)]
pub struct Tree {
    pub statements: Vec<Statement>,
    pub comments: Vec<Span>,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    Rule(Head, Body),
    /// Rules in a row that are ground as they stand, where the parser has been allowed to flatten them.
    Plain(PlainRules),
    /// `atom?`
    Query(Literal),
    Weak(Body, Cost),
    /// Each element has a condition.
    Optimize(Direction, Vec<(Cost, Vec<Literal>)>),
    /// None for `#show.`
    ShowSignature(Option<Signature>),
    ShowTerm(Term, Body),
    Const(Definition),
    /// With the place of the name.
    Include(String, Span),
    IncludeIncmode,
    Program(Heading),
    External {
        atom: Term,
        body: Body,
        value: Option<Term>,
    },
    ProjectSignature(Signature),
    ProjectAtom(Term, Body),
    Heuristic {
        atom: Term,
        body: Body,
        weight: Weight,
        modifier: Term,
    },
    /// A pair, or a pool of pairs.
    Edge(Term, Body),
    Defined(Signature),
    Theory(Box<TheoryDefinition>),
    Script(Script),
    /// It is a comment to other solvers, and is not among `Tree::comments`.
    Mark(Box<Mark>),
}

/// `value@priority`
#[derive(Clone, Debug)]
pub struct Weight {
    pub value: Term,
    pub priority: Option<Term>,
}

/// `value@priority, term, ...`
#[derive(Clone, Debug)]
pub struct Cost {
    pub weight: Weight,
    pub terms: Vec<Term>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Minimize,
    Maximize,
}

/// Which definition of a constant wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Default,
    Override,
    Flag,
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Name,
    pub name_span: Span,
    pub term: Term,
    pub rank: Precedence,
}

/// What `#program name(parameters).` says. The default is `base`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Heading {
    pub name: String,
    pub parameters: Vec<String>,
}

impl Default for Heading {
    fn default() -> Self {
        Heading { name: "base".to_owned(), parameters: Vec::new() }
    }
}

impl StatementKind {
    pub fn body(&self) -> Option<&Body> {
        use StatementKind::*;
        match self {
            Rule(_, body) | Weak(body, _) | ShowTerm(_, body) | ProjectAtom(_, body) | Edge(_, body) => Some(body),
            External { body, .. } | Heuristic { body, .. } => Some(body),
            _ => None,
        }
    }
}

/// `#script (language) code #end.`
#[derive(Clone, Copy, Debug)]
pub struct Script {
    pub language: Span,
    pub code: Span,
}
