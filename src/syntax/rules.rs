//! Rules: heads, bodies and literals.

use super::lexer::Token;
use super::parser::{Parsed, Parser, old_operator};
use super::*;
use crate::source::{Diagnostic, Span};
use crate::symbol::{Name, Relation, UnaryOp};
use sseq_solver::Sign;

/// A message quotes so many characters of a rule.
const LONGEST_QUOTE: usize = 60;

/// Whether a term can stand as an atom.
fn is_atom(nodes: &[Node]) -> bool {
    let is_named = |nodes: &[Node]| matches!(nodes.last(), Some(Node::Function(name, _)) if *name != Name::EMPTY);
    let nodes = nodes.strip_suffix(&[Node::Unary(UnaryOp::Minus)]).unwrap_or(nodes);
    is_named(nodes) || matches!(nodes.last(), Some(Node::Pool(_))) && operands(nodes).into_iter().all(is_named)
}

impl Parser<'_> {
    /// None if it has an error from which there is no need to recover.
    pub fn statement(&mut self) -> Parsed<Option<StatementKind>> {
        if self.token() == Token::WeakIf {
            return self.weak_constraint();
        } else if self.at_directive() {
            return self.directive().map(Some);
        }
        let start = self.lexer.start;
        let head = if self.token() == Token::If { Head::Disjunction(Vec::new()) } else { self.head()? };
        if let Head::Disjunction(heads) = &head
            && let [Conditional { literal, condition: None, .. }] = &heads[..]
            && literal.sign == Sign::Positive
            && self.eat(b'?')
        {
            return Ok(Some(StatementKind::Query(literal.clone())));
        }
        let has_body = self.eat_token(Token::If);
        let body = if has_body { self.body()? } else { Body::default() };
        if has_body && self.token() == Token::If {
            return Err(self.second_body(start));
        }
        self.end_statement(if has_body { "`,` or `.`" } else { "`:-` or `.`" })?;
        Ok(Some(StatementKind::Rule(head, body)))
    }

    /// At a `:-` within the body of the rule that begins at `start`.
    fn second_body(&self, start: usize) -> Diagnostic {
        let error = self.unexpected("`,` or `.`");
        match self.text[start..self.lexer.start].split_once('\n') {
            Some((opening, _)) => {
                let opening: String = opening.trim_end().chars().take(LONGEST_QUOTE).collect();
                error.help(format!("this still belongs to the rule `{opening}`, whose body or final dot is missing"))
            }
            None => error.help("a rule has only one `:-`"),
        }
    }

    fn head(&mut self) -> Parsed<Head> {
        let mut heads = match self.item(true)? {
            BodyItem::Aggregate(Sign::Positive, aggregate) => return Ok(Head::Aggregate(aggregate)),
            BodyItem::Aggregate(_, aggregate) => {
                return Err(Diagnostic::error("an aggregate in a head cannot be negated").at(aggregate.span, ""));
            }
            BodyItem::Theory(Sign::Positive, atom) => return Ok(Head::Theory(atom)),
            BodyItem::Theory(_, atom) => {
                return Err(Diagnostic::error("a theory atom in a head cannot be negated").at(atom.span, ""));
            }
            BodyItem::Literal(first) => vec![first],
        };
        while self.eat(b';') || self.eat(b'|') || self.eat(b',') || self.eat_dlv_or() {
            let literal = self.literal()?;
            heads.push(self.conditional(literal)?);
        }
        Ok(Head::Disjunction(heads))
    }

    /// DLV's `v` between two atoms. Nothing else can have a name at this place, unless a dot is missing.
    fn eat_dlv_or(&mut self) -> bool {
        let is_or = self.token() == Token::Name && self.lexer.lexeme() == "v";
        is_or && matches!(self.lexer.peek().token, Token::Name | Token::Mark(b'-')) && self.eat_token(Token::Name)
    }

    /// A body, up to its dot. It may be empty.
    pub fn body(&mut self) -> Parsed<Body> {
        let mut body = Body::default();
        while !(body.items.is_empty() && self.at(b'.')) {
            body.items.push(self.item(false)?);
            body.semicolons.extend(self.at(b';').then(|| (body.items.len(), self.span())));
            if !self.eat(b',') && !self.eat(b';') {
                break;
            }
        }
        Ok(body)
    }

    fn sign(&mut self) -> Sign {
        match (self.eat_token(Token::Not), self.eat_token(Token::Not)) {
            (true, true) => Sign::NotNot,
            (true, false) => Sign::Not,
            _ => Sign::Positive,
        }
    }

    /// An aggregate, or a literal with its condition.
    fn item(&mut self, in_head: bool) -> Parsed<BodyItem> {
        let first = self.span();
        let sign = self.sign();
        if self.at_aggregate() {
            return Ok(BodyItem::Aggregate(sign, self.aggregate(first, None, in_head)?));
        } else if self.at(b'&') {
            return Ok(BodyItem::Theory(sign, self.theory_atom(first)?));
        } else if !self.at_term() {
            let literal = self.constant_literal(first, sign)?;
            return Ok(BodyItem::Literal(self.conditional(literal)?));
        }
        let term = self.term_or_query(in_head)?;
        let relation = self.relation();
        if self.at_aggregate() {
            let guard = Guard::new(relation, term);
            return Ok(BodyItem::Aggregate(sign, self.aggregate(first, Some(guard), in_head)?));
        }
        let literal = self.finish_literal(first, sign, term, relation)?;
        Ok(BodyItem::Literal(self.conditional(literal)?))
    }

    pub fn relation(&mut self) -> Option<(Relation, Span)> {
        let Token::Relation(relation) = self.token() else { return None };
        let span = self.span();
        self.bump();
        Some((relation, span))
    }

    pub fn literal(&mut self) -> Parsed<Literal> {
        let first = self.span();
        let sign = self.sign();
        if !self.at_term() {
            return self.constant_literal(first, sign);
        }
        let term = self.term()?;
        let relation = self.relation();
        self.finish_literal(first, sign, term, relation)
    }

    fn constant_literal(&mut self, first: Span, sign: Sign) -> Parsed<Literal> {
        let value = match self.lexer.lexeme() {
            "#true" => true,
            "#false" => false,
            "&" => {
                return Err(self.unexpected("a literal").help("a theory atom is all of a head, or stands in a body"));
            }
            _ => return Err(self.unexpected("a literal")),
        };
        self.bump();
        Ok(Literal { sign, claim: Claim::Constant(value), span: self.since(first) })
    }

    fn finish_literal(
        &mut self,
        first: Span,
        sign: Sign,
        term: Term,
        mut relation: Option<(Relation, Span)>,
    ) -> Parsed<Literal> {
        let mut links = Vec::new();
        while relation.is_some() {
            links.push(Guard::new(relation, self.term()?));
            relation = self.relation();
        }
        let claim = if links.is_empty() { Claim::Atom(self.as_atom(term)?) } else { Claim::Comparison(term, links) };
        Ok(Literal { sign, claim, span: self.since(first) })
    }

    pub fn as_atom(&self, term: Term) -> Parsed<Term> {
        if is_atom(&term.nodes) {
            return Ok(term);
        }
        let error = Diagnostic::error("expected an atom or a comparison").at(term.span, "this is only a term");
        Err(match term.nodes[..] {
            _ if matches!(self.token(), Token::Bad(_)) || old_operator(self.lexer.lexeme()).is_some() => {
                self.unexpected("")
            }
            [Node::Variable(..)] => error.help("the name of a predicate starts with a small letter"),
            _ => error,
        })
    }

    fn conditional(&mut self, literal: Literal) -> Parsed<Conditional> {
        let condition = if self.at(b':') { Some(self.condition()?) } else { None };
        Ok(Conditional { span: self.since(literal.span), literal, condition })
    }

    /// `: literal, ...`, or nothing.
    pub fn condition(&mut self) -> Parsed<Vec<Literal>> {
        if !self.eat(b':') || matches!(self.token(), Token::If | Token::Mark(b';' | b'}' | b'.')) {
            return Ok(Vec::new());
        }
        self.separated(b',', Self::literal)
    }
}
