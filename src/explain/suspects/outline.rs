//! A statement as its tokens, with the places of its atoms. Edits work on this, so they keep the user's layout.

use crate::source::Span;
use crate::symbol::Relation;
use crate::syntax::{Lexer, Token, tokens};
use std::ops::Range;

/// An atom as it is written. Its numbers are those of tokens.
pub(super) struct Written {
    pub name: usize,
    /// With its `-`, and its arguments.
    pub whole: Range<usize>,
    /// Of a pool, those of the first alternative.
    pub args: Vec<Range<usize>>,
    pub is_negated: bool,
    pub is_head: bool,
    pub is_in_braces: bool,
}

/// How many brackets of each kind are open before a token.
#[derive(Clone, Copy, Default)]
pub(super) struct Nesting {
    pub parentheses: u32,
    pub braces: u32,
}

impl Nesting {
    pub fn is_outermost(self) -> bool {
        self.parentheses == 0 && self.braces == 0
    }
}

pub(super) struct Outline<'a> {
    pub span: Span,
    pub text: &'a str,
    pub tokens: Vec<Lexer<'a>>,
    /// By token.
    pub nesting: Vec<Nesting>,
    /// The token `:-` or `:~`.
    pub neck: Option<usize>,
    pub atoms: Vec<Written>,
}

impl<'a> Outline<'a> {
    /// `is_predicate` takes a name and an arity.
    pub fn new(span: Span, text: &'a str, is_predicate: impl Fn(&str, usize) -> bool) -> Self {
        let tokens: Vec<Lexer> = tokens(text).collect();
        let mut open = Nesting::default();
        let nest = |lexer: &Lexer| {
            let (before, Nesting { parentheses, braces }) = (open, &mut open);
            match lexer.token {
                Token::Mark(b'(') => *parentheses += 1,
                Token::Mark(b')') => *parentheses = parentheses.saturating_sub(1),
                Token::Mark(b'{') => *braces += 1,
                Token::Mark(b'}') => *braces = braces.saturating_sub(1),
                _ => {}
            }
            before
        };
        let nesting = tokens.iter().map(nest).collect();
        let neck = tokens.iter().position(|lexer| matches!(lexer.token, Token::If | Token::WeakIf));
        let mut outline = Outline { span, text, tokens, nesting, neck, atoms: Vec::new() };
        let (mut is_condition, is_directive) = (false, text.starts_with('#') && !text.starts_with("#external"));
        for at in (0..outline.tokens.len()).filter(|&at| outline.nesting[at].parentheses == 0).collect::<Vec<_>>() {
            match outline.token(at) {
                Token::Mark(b':') => is_condition = true,
                Token::Mark(b';' | b'}' | b'|') => is_condition = false,
                Token::Name => {
                    let is_head = !is_directive && !is_condition && neck.is_none_or(|neck| at < neck);
                    let atom = outline.atom_at(at, is_head);
                    let is_term = |token| {
                        matches!(token, Token::Relation(_) | Token::Dots | Token::Mark(b'+' | b'*' | b'/' | b'{'))
                    };
                    let is_operand = is_term(outline.token(atom.whole.end))
                        || matches!(outline.token(at.wrapping_sub(1)), Token::Relation(_));
                    if !is_operand && is_predicate(outline.tokens[at].lexeme(), atom.args.len()) {
                        outline.atoms.push(atom);
                    }
                }
                _ => {}
            }
        }
        outline
    }

    fn atom_at(&self, name: usize, is_head: bool) -> Written {
        let first = name - usize::from(self.token(name.wrapping_sub(1)) == Token::Mark(b'-'));
        let (mut args, mut end) = (Vec::new(), name + 1);
        if self.token(end) == Token::Mark(b'(') {
            let (mut start, mut is_pooled) = (name + 2, false);
            end = (start..self.tokens.len()).find(|&at| self.nesting[at].parentheses == 0).unwrap_or(self.tokens.len());
            for at in (start..end).filter(|&at| self.nesting[at].parentheses == 1) {
                if let Token::Mark(mark @ (b',' | b';' | b')')) = self.token(at) {
                    if !is_pooled && start < at {
                        args.push(start..at);
                    }
                    (start, is_pooled) = (at + 1, is_pooled || mark == b';');
                }
            }
        }
        let is_negated = self.token(first.wrapping_sub(1)) == Token::Not;
        Written { name, whole: first..end, args, is_negated, is_head, is_in_braces: self.nesting[name].braces > 0 }
    }

    /// `Token::End` outside the statement.
    pub fn token(&self, at: usize) -> Token {
        self.tokens.get(at).map_or(Token::End, |lexer| lexer.token)
    }

    pub fn word(&self, at: usize) -> &'a str {
        self.tokens[at].lexeme()
    }

    pub fn bytes(&self, tokens: &Range<usize>) -> Range<usize> {
        self.tokens[tokens.start].start..self.tokens[tokens.end - 1].end
    }

    pub fn words(&self, tokens: &Range<usize>) -> &'a str {
        &self.text[self.bytes(tokens)]
    }

    pub fn places(&self, token: Token) -> impl Iterator<Item = usize> + Clone {
        (0..self.tokens.len()).filter(move |&at| self.token(at) == token)
    }

    /// The names of the variables within some tokens, each once.
    pub fn variables(&self, tokens: Range<usize>) -> Vec<&'a str> {
        let mut names: Vec<&str> =
            tokens.filter(|&at| self.token(at) == Token::Variable).map(|at| self.word(at)).collect();
        let mut seen = rustc_hash::FxHashSet::default();
        names.retain(|name| seen.insert(*name));
        names
    }

    /// How many variables neither an equation binds, nor an argument of a positive atom by itself. sseq can solve
    /// `p(X+Y)` for `X` where clingo cannot, and a repair should work with both.
    pub fn loose_variables(&self) -> usize {
        let is_equals = |at: usize| self.token(at) == Token::Relation(Relation::Equal);
        let is_arithmetic = |at: usize| matches!(self.token(at), Token::Mark(b'+' | b'-' | b'*' | b'/' | b'\\'));
        let positive = self.atoms.iter().filter(|atom| !atom.is_head && !atom.is_negated);
        let plain = positive
            .flat_map(|atom| &atom.args)
            .filter(|&argument| self.variables(argument.clone()).len() == 1 || !argument.clone().any(is_arithmetic));
        let equated = self.places(Token::Variable).filter(|&at| is_equals(at.wrapping_sub(1)) || is_equals(at + 1));
        let bound: Vec<&str> = plain.cloned().flatten().chain(equated).map(|at| self.word(at)).collect();
        self.variables(0..self.tokens.len()).into_iter().filter(|name| !bound.contains(name)).count()
    }

    /// The text without its layout.
    pub fn compact(&self) -> String {
        self.tokens.iter().map(Lexer::lexeme).collect()
    }

    pub fn occurrences(&self, word: &str) -> usize {
        self.tokens.iter().filter(|lexer| lexer.lexeme() == word).count()
    }

    pub fn predicate(&self, atom: &Written) -> (&'a str, usize) {
        (self.word(atom.name), atom.args.len())
    }

    pub fn is_fact(&self) -> bool {
        self.neck.is_none() && self.token(0) != Token::Keyword && !self.has_braces()
    }

    pub fn is_constraint(&self) -> bool {
        self.token(0) == Token::If
    }

    pub fn has_braces(&self) -> bool {
        self.places(Token::Mark(b'{')).next().is_some()
    }

    /// Whether it has a choice or an aggregate in the head, with something beside the braces.
    pub fn has_bound(&self) -> bool {
        let head = self.neck.unwrap_or(self.dot());
        self.token(0) != Token::Keyword
            && self.places(Token::Mark(b'{')).any(|brace| brace < head)
            && (self.token(0) != Token::Mark(b'{') || self.token(head - 1) != Token::Mark(b'}'))
    }

    /// The token of the final dot.
    pub fn dot(&self) -> usize {
        self.places(Token::Mark(b'.')).last().unwrap_or(self.tokens.len() - 1)
    }
}
