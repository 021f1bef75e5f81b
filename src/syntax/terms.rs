//! Terms, by operator precedence over an explicit stack.

use super::lexer::Token;
use super::parser::{Parsed, Parser, Pending, needs_host};
use super::tree::{Node, Term};
use crate::source::Diagnostic;
use crate::symbol::{BinaryOp, Name, Symbol, UnaryOp};

pub const DEEPEST_NESTING: usize = 10_000;
const UNARY_PRECEDENCE: u8 = 8;

fn infix(token: Token) -> Option<(Node, u8)> {
    let (op, precedence) = match token {
        Token::Dots => return Some((Node::Interval, 1)),
        Token::Mark(b'^') => (BinaryOp::Xor, 2),
        Token::Mark(b'?') => (BinaryOp::Or, 3),
        Token::Mark(b'&') => (BinaryOp::And, 4),
        Token::Mark(b'+') => (BinaryOp::Add, 5),
        Token::Mark(b'-') => (BinaryOp::Subtract, 5),
        Token::Mark(b'*') => (BinaryOp::Multiply, 6),
        Token::Mark(b'/') => (BinaryOp::Divide, 6),
        Token::Mark(b'\\') => (BinaryOp::Remainder, 6),
        Token::Power => (BinaryOp::Power, 7),
        _ => return None,
    };
    Some((Node::Binary(op), precedence))
}

fn bracket(name: Option<Name>) -> Pending {
    Pending::Bracket { name, args: 0, alternatives: 0, has_comma: false }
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
        let mut nodes = Vec::with_capacity(4);
        self.pending.clear();
        loop {
            let mut has_operand = self.operand(&mut nodes)?;
            loop {
                let is_query = may_be_query
                    && self.at(b'?')
                    && self.pending.iter().all(|p| matches!(p, Pending::Operator(..)))
                    && matches!(nodes.last(), Some(Node::Function(name, _)) if *name != Name::EMPTY);
                let operator = infix(self.token()).filter(|_| !is_query);
                // Only `**` groups to the right.
                let binds = operator
                    .map_or(0, |(node, precedence)| precedence + u8::from(node == Node::Binary(BinaryOp::Power)));
                while let Some(Pending::Operator(node, _)) =
                    self.pending.pop_if(|top| matches!(top, Pending::Operator(_, precedence) if *precedence >= binds))
                {
                    nodes.push(node);
                }
                if let Some((node, precedence)) = operator {
                    self.bump();
                    self.pending.push(Pending::Operator(node, precedence));
                    break;
                } else if self.pending.is_empty() {
                    return Ok(Term { nodes, span: self.since(first) });
                } else if !self.continue_bracket(&mut nodes, has_operand)? {
                    break;
                }
                has_operand = true;
            }
        }
    }

    /// Takes prefixes and then one simple term. Returns false if a bracket has no term at this place, as in `f()`.
    fn operand(&mut self, nodes: &mut Vec<Node>) -> Parsed<bool> {
        loop {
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
                        nodes.push(if is_inside {
                            Node::Value(self.symbols.constant(name))
                        } else {
                            Node::Function(name, 0)
                        });
                        return Ok(true);
                    }
                    bracket(Some(name))
                }
                Token::Mark(b'(') => bracket(Some(Name::EMPTY)),
                Token::Mark(b'|') => bracket(None),
                Token::Mark(b'-') if self.lexer.peek().token == Token::Number => {
                    self.bump();
                    nodes.push(self.number(-1)?);
                    return Ok(true);
                }
                Token::Mark(b'-') => Pending::Operator(Node::Unary(UnaryOp::Minus), UNARY_PRECEDENCE),
                Token::Mark(b'~') => Pending::Operator(Node::Unary(UnaryOp::Complement), UNARY_PRECEDENCE),
                Token::Mark(b'@') if self.lexer.peek().token != Token::Name => return Err(self.unexpected("a term")),
                Token::Mark(b'@') if self.has_host => Pending::Operator(Node::Call, UNARY_PRECEDENCE),
                Token::Mark(b'@') => return Err(needs_host("external functions (`@f(...)`) are", self.span())),
                Token::Mark(b')' | b';' | b',') if self.may_lack_operand() => return Ok(false),
                _ => {
                    nodes.push(self.simple_term()?);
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

    fn simple_term(&mut self) -> Parsed<Node> {
        let lexeme = self.lexer.lexeme();
        let node = match (self.token(), lexeme) {
            (Token::Number, _) => return self.number(1),
            (Token::Variable, _) => Node::Variable(self.symbols.names.intern(lexeme), self.span().start),
            (Token::Anonymous, _) => Node::Variable(Name::EMPTY, self.span().start),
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
    fn continue_bracket(&mut self, nodes: &mut Vec<Node>, has_operand: bool) -> Parsed<bool> {
        let Some(Pending::Bracket { name, args, alternatives, has_comma }) = self.pending.pop() else {
            return Ok(true);
        };
        let args = args + u32::from(has_operand);
        if name.is_some() && self.eat(b',') {
            self.pending.push(Pending::Bracket { name, args, alternatives, has_comma: true });
            return Ok(false);
        }
        let closes = self.eat(if name.is_some() { b')' } else { b'|' });
        if !closes && !self.eat(b';') {
            return Err(self.unexpected(if name.is_some() { "`,` or `)`" } else { "`|`" }));
        }
        match name {
            None => nodes.push(Node::Unary(UnaryOp::Absolute)),
            Some(Name::EMPTY) if args == 1 && !has_comma => {}
            Some(name) => nodes.push(Node::Function(name, args)),
        }
        if !closes {
            self.pending.push(Pending::Bracket { name, args: 0, alternatives: alternatives + 1, has_comma: false });
        } else if alternatives > 0 {
            nodes.push(Node::Pool(alternatives + 1));
        }
        Ok(closes)
    }
}

/// The contents of a string token. A backslash before anything but `n`, `"` or a backslash stands for itself.
pub(super) fn unquote(lexeme: &str) -> String {
    let mut text = String::with_capacity(lexeme.len());
    let mut characters = lexeme[1..lexeme.len() - 1].chars().peekable();
    while let Some(character) = characters.next() {
        let escaped = characters.next_if(|next| character == '\\' && "n\"\\".contains(*next));
        text.push(if escaped == Some('n') { '\n' } else { escaped.unwrap_or(character) });
    }
    text
}
