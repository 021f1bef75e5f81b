//! Terms, by operator precedence over an explicit stack.

use super::lexer::Token;
use super::parser::{Parsed, Parser, Pending, needs_host};
use super::{Node, Term};
use crate::source::{Diagnostic, Span};
use crate::symbol::{BinaryOp, Name, Symbol, UnaryOp};

pub const DEEPEST_NESTING: usize = 10_000;
pub(super) const UNARY_PRECEDENCE: u8 = 8;

fn infix(token: Token) -> Option<Node> {
    Some(Node::Binary(match token {
        Token::Dots => return Some(Node::Interval),
        Token::Mark(b'^') => BinaryOp::Xor,
        Token::Mark(b'?') => BinaryOp::Or,
        Token::Mark(b'&') => BinaryOp::And,
        Token::Mark(b'+') => BinaryOp::Add,
        Token::Mark(b'-') => BinaryOp::Subtract,
        Token::Mark(b'*') => BinaryOp::Multiply,
        Token::Mark(b'/') => BinaryOp::Divide,
        Token::Mark(b'\\') => BinaryOp::Remainder,
        Token::Power => BinaryOp::Power,
        _ => return None,
    }))
}

/// How tightly a node binds, if it is an infix operator.
pub(super) fn precedence(node: Node) -> Option<u8> {
    Some(match node {
        Node::Interval => 1,
        Node::Binary(BinaryOp::Xor) => 2,
        Node::Binary(BinaryOp::Or) => 3,
        Node::Binary(BinaryOp::And) => 4,
        Node::Binary(BinaryOp::Add | BinaryOp::Subtract) => 5,
        Node::Binary(BinaryOp::Multiply | BinaryOp::Divide | BinaryOp::Remainder) => 6,
        Node::Binary(BinaryOp::Power) => 7,
        _ => return None,
    })
}

fn bracket(name: Option<Name>, start: u32) -> Pending {
    Pending::Bracket { name, args: 0, alternatives: 0, has_comma: false, start }
}

impl Parser<'_> {
    pub fn at_term(&self) -> bool {
        match self.token() {
            Token::Name | Token::Variable | Token::Anonymous | Token::Number | Token::Text => true,
            Token::Keyword => ["#inf", "#infimum", "#sup", "#supremum"].contains(&self.lexer.lexeme()),
            token => matches!(token, Token::Mark(b'(' | b'-' | b'~' | b'|' | b'@')),
        }
    }

    pub fn term(&mut self) -> Parsed<Term> {
        self.term_or_query(false)
    }

    /// With `may_be_query`, a `?` after a complete atom ends the term, and is no operator.
    pub fn term_or_query(&mut self, may_be_query: bool) -> Parsed<Term> {
        let first = self.span();
        let mut term = self.spare_terms.pop().unwrap_or_default();
        term.nodes.clear();
        term.spans.clear();
        self.pending.clear();
        self.starts.clear();
        loop {
            let mut has_operand = self.operand(&mut term)?;
            loop {
                let is_query = may_be_query
                    && self.at(b'?')
                    && self.pending.iter().all(|p| matches!(p, Pending::Operator(..)))
                    && matches!(term.nodes.last(), Some(Node::Function(name, _)) if *name != Name::EMPTY);
                let operator =
                    infix(self.token()).filter(|_| !is_query).and_then(|node| Some((node, precedence(node)?)));
                // Only `**` groups to the right.
                let binds = operator
                    .map_or(0, |(node, precedence)| precedence + u8::from(node == Node::Binary(BinaryOp::Power)));
                while let Some(Pending::Operator(node, _, start)) = self
                    .pending
                    .pop_if(|top| matches!(top, Pending::Operator(_, precedence, _) if *precedence >= binds))
                {
                    self.finish_node(&mut term, node, start);
                }
                if let Some((node, precedence)) = operator {
                    self.bump();
                    self.pending.push(Pending::Operator(node, precedence, self.starts[self.starts.len() - 1]));
                    break;
                } else if self.pending.is_empty() {
                    return Ok(Term { span: self.since(first), ..term });
                } else if !self.continue_bracket(&mut term, has_operand)? {
                    break;
                }
                has_operand = true;
            }
        }
    }

    /// Adds the root of a subterm that reaches from `start` to the last token taken.
    #[inline]
    fn finish_node(&mut self, term: &mut Term, node: Node, start: u32) {
        self.starts.truncate(self.starts.len() - node.arity());
        self.starts.push(start);
        term.nodes.push(node);
        term.spans.push(self.since(Span { start, end: start }));
    }

    /// Takes prefixes and then one simple term. Returns false if a bracket has no term at this place, as in `f()`.
    fn operand(&mut self, term: &mut Term) -> Parsed<bool> {
        loop {
            let start = self.span().start;
            if self.pending.len() > DEEPEST_NESTING {
                let message = format!("this term is nested more than {DEEPEST_NESTING} deep");
                return Err(Diagnostic::error(message)
                    .at(self.span(), "")
                    .help("give its parts names, and state them as facts"));
            }
            let opened = match self.token() {
                Token::Name => {
                    let name = self.name()?;
                    if !self.at(b'(') {
                        // Outside brackets it may yet turn out to be an atom.
                        let is_inside = self
                            .pending
                            .iter()
                            .rev()
                            .any(|p| matches!(p, Pending::Bracket { name, .. } if name.is_some()));
                        let node =
                            if is_inside { Node::Value(self.symbols.constant(name)) } else { Node::Function(name, 0) };
                        self.finish_node(term, node, start);
                        return Ok(true);
                    }
                    bracket(Some(name), start)
                }
                Token::Mark(b'(') => bracket(Some(Name::EMPTY), start),
                Token::Mark(b'|') => bracket(None, start),
                Token::Mark(b'-') if self.lexer.peek().token == Token::Number => {
                    self.bump();
                    let number = self.number(-1)?;
                    self.finish_node(term, number, start);
                    return Ok(true);
                }
                Token::Mark(b'-') => Pending::Operator(Node::Unary(UnaryOp::Minus), UNARY_PRECEDENCE, start),
                Token::Mark(b'~') => Pending::Operator(Node::Unary(UnaryOp::Complement), UNARY_PRECEDENCE, start),
                Token::Mark(b'@') if self.lexer.peek().token != Token::Name => return Err(self.unexpected("a term")),
                Token::Mark(b'@') if self.has_host => Pending::Operator(Node::Call, UNARY_PRECEDENCE, start),
                Token::Mark(b'@') => return Err(needs_host("external functions (`@f(...)`) are", self.span())),
                Token::Mark(b')' | b';' | b',') if self.may_lack_operand() => return Ok(false),
                _ => {
                    let leaf = self.simple_term()?;
                    self.finish_node(term, leaf, start);
                    return Ok(true);
                }
            };
            self.bump();
            self.pending.push(opened);
        }
    }

    fn may_lack_operand(&self) -> bool {
        match self.pending.last() {
            Some(&Pending::Bracket { name: Some(Name::EMPTY), has_comma, .. }) => !(has_comma && self.at(b',')),
            Some(&Pending::Bracket { name: Some(_), args, .. }) => args == 0 && !self.at(b','),
            _ => false,
        }
    }

    pub fn simple_term(&mut self) -> Parsed<Node> {
        let lexeme = self.lexer.lexeme();
        let node = match (self.token(), lexeme) {
            (Token::Number, _) => return self.number(1),
            (Token::Variable, _) => Node::Variable(self.symbols.names.intern(lexeme)),
            (Token::Anonymous, _) => Node::Variable(Name::EMPTY),
            (Token::Text, _) => Node::Value(self.symbols.text(&unquote(lexeme))),
            (Token::Keyword, "#inf" | "#infimum") => Node::Value(Symbol::INFIMUM),
            (Token::Keyword, "#sup" | "#supremum") => Node::Value(Symbol::SUPREMUM),
            _ => return Err(self.unexpected("a term")),
        };
        self.bump();
        Ok(node)
    }

    fn number(&mut self, sign: i128) -> Parsed<Node> {
        let lexeme = self.lexer.lexeme();
        let radix = [("0x", 16), ("0o", 8), ("0b", 2)].into_iter().find(|(prefix, _)| lexeme.starts_with(prefix));
        let magnitude = radix.map_or_else(|| lexeme.parse(), |(_, radix)| u64::from_str_radix(&lexeme[2..], radix));
        let Some(value) = magnitude.ok().and_then(|magnitude| i64::try_from(sign * i128::from(magnitude)).ok()) else {
            return Err(Diagnostic::error("this is not an integer that fits 64 bits").at(self.span(), ""));
        };
        self.bump();
        Ok(Node::Value(self.symbols.integer(value)))
    }

    /// Takes the separator or the end of the innermost bracket. Returns true if that closed it.
    fn continue_bracket(&mut self, term: &mut Term, has_operand: bool) -> Parsed<bool> {
        let Some(Pending::Bracket { name, args, alternatives, has_comma, start }) = self.pending.pop() else {
            return Ok(true);
        };
        let args = args + u32::from(has_operand);
        if name.is_some() && self.eat(b',') {
            self.pending.push(Pending::Bracket { name, args, alternatives, has_comma: true, start });
            return Ok(false);
        }
        let closes = self.eat(if name.is_some() { b')' } else { b'|' });
        if !closes && !self.eat(b';') {
            return Err(self.unexpected(if name.is_some() { "`,` or `)`" } else { "`|`" }));
        }
        match name {
            None => self.finish_node(term, Node::Unary(UnaryOp::Absolute), start),
            Some(Name::EMPTY) if args == 1 && !has_comma => {
                let last = self.starts.len() - 1;
                self.starts[last] = start;
            }
            Some(name) => self.finish_node(term, Node::Function(name, args), start),
        }
        if !closes {
            self.pending.push(Pending::Bracket {
                name,
                args: 0,
                alternatives: alternatives + 1,
                has_comma: false,
                start,
            });
        } else if alternatives > 0 {
            self.finish_node(term, Node::Pool(alternatives + 1), start);
        }
        Ok(closes)
    }
}

/// The contents of a string token. A backslash before anything but `n`, `"` or a backslash stands for itself.
pub fn unquote(lexeme: &str) -> String {
    let mut text = String::with_capacity(lexeme.len());
    let mut characters = lexeme[1..lexeme.len() - 1].chars().peekable();
    while let Some(character) = characters.next() {
        let escaped = characters.next_if(|next| character == '\\' && "n\"\\".contains(*next));
        text.push(if escaped == Some('n') { '\n' } else { escaped.unwrap_or(character) });
    }
    text
}
