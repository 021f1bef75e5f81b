//! The syntax tree. Terms are flat, in postfix order, so that nothing has to recurse over them.

use super::PlainRules;
use crate::source::Span;
use crate::symbol::{BinaryOp, Name, Relation, Symbol, UnaryOp};
use sseq_solver::Sign;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Value(Symbol),
    /// A variable, with the offset at which it is written. `_` has the empty name.
    Variable(Name, u32),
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
    let (mut found, mut end, mut needed) = (Vec::new(), nodes.len() - 1, 1);
    for at in (0..end).rev() {
        needed = needed + nodes[at].arity() - 1;
        if needed == 0 {
            found.push(&nodes[at..end]);
            (end, needed) = (at, 1);
        }
    }
    found.reverse();
    found
}

#[derive(Clone, Debug)]
pub struct Term {
    pub nodes: Vec<Node>,
    pub span: Span,
}

impl Term {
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

#[derive(Clone, Debug)]
pub enum Claim {
    /// A term whose root is a name, maybe under `-` or in a pool.
    Atom(Term),
    Comparison(Term, Vec<(Relation, Term)>),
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

    pub fn terms_mut(&mut self) -> Vec<&mut Term> {
        match &mut self.claim {
            Claim::Atom(term) => vec![term],
            Claim::Comparison(first, rest) => {
                [first].into_iter().chain(rest.iter_mut().map(|(_, term)| term)).collect()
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
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Count,
    Sum,
    SumPlus,
    Min,
    Max,
}

#[derive(Clone, Debug)]
pub struct Element {
    /// None in braces without a function, where the literal is its own tuple.
    pub tuple: Option<Vec<Term>>,
    /// None in a body aggregate with a function.
    pub literal: Option<Literal>,
    pub condition: Vec<Literal>,
}

#[derive(Clone, Debug)]
pub struct Aggregate {
    pub function: Function,
    pub elements: Vec<Element>,
    /// Each with the aggregate on its left.
    pub guards: Vec<(Relation, Term)>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum BodyItem {
    Literal(Conditional),
    Aggregate(Sign, Aggregate),
}

/// Statements that have a body and terms in place of a head.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Directive {
    /// The term.
    Show,
    /// The weight, the priority and the tuple.
    Weak,
    /// The atom and its value.
    External,
    /// The atom.
    Project,
    /// The atom, the value, the priority and the modifier.
    Heuristic,
    /// The two ends, as a pair.
    Edge,
}

#[derive(Clone, Debug)]
pub enum Head {
    Disjunction(Vec<Conditional>),
    Aggregate(Aggregate),
    Directive(Directive, Vec<Term>),
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub head: Head,
    pub body: Vec<BodyItem>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Signature {
    pub name: Name,
    pub arity: u32,
    pub negated: bool,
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

/// The statements under one heading.
#[derive(Clone, Debug, Default)]
pub struct Block {
    pub heading: Heading,
    pub statements: Vec<Statement>,
    /// Empty if there are parameters.
    pub plain: PlainRules,
}

impl Block {
    pub fn new(heading: Heading) -> Self {
        Block { heading, ..Block::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.statements.is_empty() && self.plain.rules.is_empty()
    }

    /// The predicates in its heads.
    pub fn heads(&self) -> Vec<Signature> {
        let mut atoms: Vec<&Term> = Vec::new();
        for statement in &self.statements {
            let literals: Vec<&Literal> = match &statement.head {
                Head::Disjunction(heads) => heads.iter().map(|head| &head.literal).collect(),
                Head::Aggregate(choice) => choice.elements.iter().flat_map(|element| &element.literal).collect(),
                Head::Directive(Directive::External, terms) => {
                    atoms.push(&terms[0]);
                    continue;
                }
                Head::Directive(..) => continue,
            };
            atoms.extend(literals.into_iter().filter_map(Literal::atom));
        }
        let plain =
            self.plain.rules.iter().flat_map(|rule| &self.plain.literals[rule.start as usize..rule.body as usize]);
        atoms.into_iter().flat_map(Term::signatures).chain(plain.map(|literal| literal.signature)).collect()
    }
}

#[derive(Debug, Default)]
pub struct Tree {
    pub blocks: Vec<Block>,
    /// The code between each `#script (python)` and its `#end`.
    pub scripts: Vec<Span>,
    /// Where `#include <incmode>` stands.
    pub incremental: Option<Span>,
    pub definitions: Vec<Definition>,
    /// None if every atom is shown.
    pub shown: Option<Vec<Signature>>,
    pub projected: Vec<Signature>,
    pub defined: Vec<Signature>,
    /// The atom of a query `atom?`.
    pub query: Option<Literal>,
}
