//! Rules that are ground as they stand. Instances and generated programs have millions, so they are stored flat.

use super::{Body, BodyItem, Claim, Head, Literal, Node, Signature, StatementKind, Term};
use crate::source::Span;
use crate::symbol::{Symbol, Symbols, UnaryOp};
use sseq_solver::Sign;

#[derive(Clone, Copy, Debug)]
pub struct PlainLiteral {
    pub signature: Signature,
    pub sign: Sign,
    first_arg: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct PlainRule {
    pub span: Span,
    pub is_choice: bool,
    /// Its literals are `start..end`, and those before `body` are the head.
    pub start: u32,
    pub body: u32,
    pub end: u32,
}

impl PlainRule {
    pub fn is_fact(&self) -> bool {
        !self.is_choice && self.body == self.start + 1 && self.end == self.body
    }
}

#[derive(Clone, Debug, Default)]
pub struct PlainRules {
    pub rules: Vec<PlainRule>,
    pub literals: Vec<PlainLiteral>,
    pub args: Vec<Symbol>,
}

impl PlainRules {
    pub fn args_of(&self, literal: &PlainLiteral) -> &[Symbol] {
        &self.args[literal.first_arg as usize..][..literal.signature.arity as usize]
    }

    pub fn are_all_facts(&self) -> bool {
        self.rules.iter().all(PlainRule::is_fact)
    }

    /// Takes the rule if it has only atoms without variables, operations and conditions.
    pub fn try_push(&mut self, head: &Head, body: &Body, span: Span, symbols: &mut Symbols) -> bool {
        let (literals_before, args_before) = (self.literals.len(), self.args.len());
        let rule = self.flatten(head, body, span, symbols);
        if rule.is_none() {
            self.literals.truncate(literals_before);
            self.args.truncate(args_before);
        }
        self.rules.extend(rule);
        rule.is_some()
    }

    fn flatten(
        &mut self,
        head: &Head,
        Body { items, .. }: &Body,
        span: Span,
        symbols: &mut Symbols,
    ) -> Option<PlainRule> {
        let start = self.literals.len() as u32;
        match head {
            Head::Disjunction(heads) => {
                for head in heads {
                    self.push(head.condition.is_none().then_some(&head.literal)?, symbols)?;
                }
            }
            Head::Theory(_) => return None,
            Head::Aggregate(choice) => match (&choice.elements[..], choice.guards().next()) {
                ([only], None) if only.tuple.is_none() && only.condition.is_empty() => {
                    self.push(only.literal.as_ref()?, symbols)?
                }
                _ => return None,
            },
        }
        let body = self.literals.len() as u32;
        if self.literals[start as usize..].iter().any(|head| head.sign != Sign::Positive) {
            return None;
        }
        for item in items {
            let BodyItem::Literal(item) = item else { return None };
            self.push(item.condition.is_none().then_some(&item.literal)?, symbols)?;
        }
        let is_choice = matches!(head, Head::Aggregate(_));
        Some(PlainRule { span, is_choice, start, body, end: self.literals.len() as u32 })
    }

    fn push(&mut self, literal: &Literal, symbols: &mut Symbols) -> Option<()> {
        let Claim::Atom(term) = &literal.claim else { return None };
        let unsigned = term.nodes.strip_suffix(&[Node::Unary(UnaryOp::Minus)]);
        let (&Node::Function(name, arity), nodes) = unsigned.unwrap_or(&term.nodes).split_last()? else { return None };
        let first_arg = self.args.len() as u32;
        for &node in nodes {
            let symbol = match node {
                Node::Value(symbol) => symbol,
                Node::Function(name, arity) => {
                    let start = self.args.len() - arity as usize;
                    let symbol = symbols.function(name, false, &self.args[start..]);
                    self.args.truncate(start);
                    symbol
                }
                _ => return None,
            };
            self.args.push(symbol);
        }
        let signature = Signature { name, arity, negated: unsigned.is_some() };
        self.literals.push(PlainLiteral { signature, sign: literal.sign, first_arg });
        Some(())
    }
}

impl StatementKind {
    /// Takes a plain rule apart, but for the head of a choice.
    pub(super) fn into_atoms(self, mut take: impl FnMut(Term)) {
        let StatementKind::Rule(head, body) = self else { return };
        let heads = if let Head::Disjunction(heads) = head { heads } else { Vec::new() };
        let items =
            body.items.into_iter().filter_map(|item| if let BodyItem::Literal(one) = item { Some(one) } else { None });
        for conditional in heads.into_iter().chain(items) {
            if let Claim::Atom(atom) = conditional.literal.claim {
                take(atom);
            }
        }
    }
}
