//! The parser's state, its token helpers, and its recovery from errors.

use super::lexer::{Flaw, Lexer, Token};
use super::marks::is_mark;
use super::{Node, PlainRules, Statement, StatementKind, Term, Tree};
use crate::source::{Diagnostic, Span, Topic};
use crate::symbol::{Name, Symbols};
use std::ops::Range;

pub(super) type Parsed<T> = Result<T, Diagnostic>;

/// A file with more errors than this is most likely no program at all.
const MOST_ERRORS: usize = 10_000;

/// A part of a term that waits for operands.
#[derive(Clone, Copy)]
pub(super) enum Pending {
    /// With its precedence, and where it begins.
    Operator(Node, u8, u32),
    /// `name(`, a bare `(` with the empty name, or `|` with none.
    Bracket { name: Option<Name>, args: u32, alternatives: u32, has_comma: bool, start: u32 },
}

pub(super) struct Parser<'a> {
    pub text: &'a str,
    /// The offset of the text among all sources.
    base: u32,
    pub lexer: Lexer<'a>,
    /// Where the token before the current one ends.
    pub previous_end: usize,
    pub symbols: &'a mut Symbols,
    pub tree: Tree,
    /// The comments that are marks, and are yet to be parsed.
    pub marks: Vec<Range<usize>>,
    /// With the warnings.
    pub errors: Vec<Diagnostic>,
    /// Whether plain rules are stored flat. Parameters would make them differ from one grounding to the next.
    pub flattens: bool,
    /// Whether someone is there to run scripts and `@` functions.
    pub has_host: bool,
    /// Whether no rule is ever flattened, and a mark is a comment like any other.
    pub is_unabridged: bool,
    pub pending: Vec<Pending>,
    /// Where each finished operand of the current term begins.
    pub starts: Vec<u32>,
    /// The terms of flattened rules, whose room is used again.
    pub spare_terms: Vec<Term>,
}

pub(super) fn unsupported(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("{what} not supported"))
        .at(span, "")
        .help("ground with clingo and pipe the result in: `clingo --mode=gringo FILE | sseq solve`")
}

pub(super) fn needs_host(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("{what} not supported by the `sseq` binary"))
        .at(span, "")
        .help("`python -m sseq` takes the same arguments, and runs Python scripts with their `@` functions")
}

pub(super) fn old_operator(keyword: &str) -> Option<&'static str> {
    let operators = [("#mod", "`A \\ B`"), ("#div", "`A / B`"), ("#pow", "`A ** B`"), ("#abs", "`|A|`")];
    operators.into_iter().find(|&(old, _)| old == keyword).map(|(_, new)| new)
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, base: u32, symbols: &'a mut Symbols) -> Self {
        let mut parser = Parser {
            text,
            base,
            lexer: Lexer::new(text),
            previous_end: 0,
            symbols,
            tree: Tree::default(),
            marks: Vec::new(),
            errors: Vec::new(),
            flattens: false,
            has_host: false,
            is_unabridged: false,
            pending: Vec::new(),
            starts: Vec::new(),
            spare_terms: Vec::new(),
        };
        parser.keep_comments();
        parser
    }

    /// A parser for some bytes of the text.
    pub fn within(&mut self, range: Range<usize>) -> Parser<'_> {
        Parser::new(&self.text[range.clone()], self.base + range.start as u32, self.symbols)
    }

    pub fn tree(mut self) -> (Tree, Vec<Diagnostic>) {
        self.take_marks();
        while self.token() != Token::End && self.errors.len() < MOST_ERRORS {
            let first = self.span();
            match self.statement() {
                Ok(Some(kind)) => self.add(kind, self.since(first)),
                Ok(None) => {}
                Err(error) => {
                    self.errors.push(error);
                    self.recover();
                }
            }
            if !self.marks.is_empty() {
                self.take_marks();
            }
        }
        for error in self.errors.iter_mut().filter(|error| error.is_error && error.topic == Topic::Other) {
            error.topic = Topic::Syntax;
        }
        (self.tree, self.errors)
    }

    /// Parses one item that must be all of the file.
    pub fn whole<T>(mut self, item: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let parsed = item(&mut self)?;
        if self.token() == Token::End { Ok(parsed) } else { Err(self.unexpected("nothing more")) }
    }

    fn recover(&mut self) {
        while !matches!(self.bump().token, Token::Mark(b'.') | Token::End | Token::Bad(Flaw::OpenText)) {}
        if self.at(b'[') {
            while !matches!(self.bump().token, Token::Mark(b']' | b'.') | Token::End) {}
        }
    }

    fn add(&mut self, kind: StatementKind, span: Span) {
        if self.flattens && self.flatten(&kind, span) {
            kind.into_atoms(|atom| self.spare_terms.push(atom));
        } else {
            self.tree.statements.push(Statement { kind, span });
        }
    }

    /// Adds a rule to the run of plain ones before it, or begins a run. Returns false if it is not plain.
    fn flatten(&mut self, kind: &StatementKind, span: Span) -> bool {
        let StatementKind::Rule(head, body) = kind else { return false };
        if let Some(Statement { kind: StatementKind::Plain(run), span: whole }) = self.tree.statements.last_mut() {
            let is_plain = run.try_push(head, body, span, self.symbols);
            whole.end = if is_plain { span.end } else { whole.end };
            return is_plain;
        }
        let mut run = PlainRules::default();
        let is_plain = !self.awaits_marked_statement() && run.try_push(head, body, span, self.symbols);
        self.tree.statements.extend(is_plain.then_some(Statement { kind: StatementKind::Plain(run), span }));
        is_plain
    }

    #[cold]
    fn keep_comments(&mut self) {
        for comment in self.lexer.comments(self.previous_end) {
            if is_mark(&self.text[comment.clone()]) {
                self.marks.push(comment);
            } else {
                self.tree.comments.push(self.span_of(comment.start, comment.end));
            }
        }
    }

    #[inline]
    pub fn token(&self) -> Token {
        self.lexer.token
    }

    /// Moves on, and returns the lexer as it stood.
    #[inline]
    pub fn bump(&mut self) -> Lexer<'a> {
        let current = self.lexer;
        self.previous_end = current.end;
        self.lexer.advance();
        if self.lexer.follows_comment {
            self.keep_comments();
        }
        current
    }

    #[inline]
    pub fn at(&self, mark: u8) -> bool {
        self.token() == Token::Mark(mark)
    }

    #[inline]
    pub fn eat_token(&mut self, token: Token) -> bool {
        self.token() == token && {
            self.bump();
            true
        }
    }

    #[inline]
    pub fn eat(&mut self, mark: u8) -> bool {
        self.eat_token(Token::Mark(mark))
    }

    pub fn expect(&mut self, mark: u8) -> Parsed<()> {
        if self.eat(mark) { Ok(()) } else { Err(self.unexpected(&format!("`{}`", mark as char))) }
    }

    pub fn name(&mut self) -> Parsed<Name> {
        if self.token() != Token::Name {
            return Err(self.unexpected("a name that starts with a small letter"));
        }
        let text = self.bump().lexeme();
        Ok(self.symbols.names.intern(text))
    }

    /// Items between `separator`s, at least one.
    pub fn separated<T>(&mut self, separator: u8, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// The operator of another language within which the current token begins, and ours for it.
    fn foreign_operator(&self) -> Option<(&'static str, &'static str)> {
        let operators =
            [("=:=", "="), ("=\\=", "!="), ("=<", "<="), ("=>", ">="), ("\\=", "!="), ("\\+", "not"), ("&&", ",")];
        let is_here = |foreign: &str| {
            let starts = (0..foreign.len()).filter_map(|back| self.lexer.start.checked_sub(back));
            starts.filter_map(|start| self.text.get(start..)).any(|rest| rest.starts_with(foreign))
        };
        operators.into_iter().find(|(foreign, _)| is_here(foreign))
    }

    /// Expects the dot that ends a statement. If a new line seems to start the next one, reports it and goes on there.
    pub fn end_statement(&mut self, expected: &str) -> Parsed<()> {
        if self.eat(b'.') {
            return Ok(());
        }
        let on_new_line = self.text[self.previous_end..self.lexer.start].contains('\n');
        let starts_statement = matches!(
            self.token(),
            Token::Name | Token::Number | Token::Keyword | Token::If | Token::WeakIf | Token::Mark(b'{')
        );
        if !(self.token() == Token::End || on_new_line && starts_statement) {
            return Err(self.unexpected(expected));
        }
        let place = self.span_of(self.previous_end, self.previous_end);
        let topic = if self.token() == Token::End { Topic::UnexpectedEnd } else { Topic::Syntax };
        let error = Diagnostic::error("a statement lacks its final dot").about(topic).at(place, "expected `.` here");
        self.errors.push(error.help("end the statement with `.`, or with `,` if its body goes on"));
        Ok(())
    }

    #[inline]
    pub fn span_of(&self, start: usize, end: usize) -> Span {
        Span { start: self.base + start as u32, end: self.base + end as u32 }
    }

    pub fn span(&self) -> Span {
        self.span_of(self.lexer.start, self.lexer.end)
    }

    /// From `first` to the last token taken.
    pub fn since(&self, first: Span) -> Span {
        first.to(self.span_of(self.previous_end, self.previous_end))
    }

    pub fn unexpected(&self, expected: &str) -> Diagnostic {
        let found: String = self.lexer.lexeme().chars().take(40).collect();
        let span = self.span();
        let start = self.lexer.start;
        match self.token() {
            Token::End => Diagnostic::error(format!("the input ends where {expected} should follow"))
                .about(Topic::UnexpectedEnd)
                .at(self.span_of(self.previous_end, self.previous_end), ""),
            Token::Bad(Flaw::OpenText) => Diagnostic::error("this string is never closed")
                .at(span, "")
                .help("end it with `\"` on the same line; write a line break as `\\n`"),
            Token::Bad(Flaw::OpenComment) => Diagnostic::error("this comment is never closed")
                .at(self.span_of(start, start + 2), "")
                .help("end it with `*%`; block comments nest"),
            Token::Bad(Flaw::CurlyQuotes) => Diagnostic::error("curly quotes, as word processors write them")
                .at(span, "")
                .help("a string needs straight double quotes: \"...\""),
            Token::Bad(Flaw::Fraction) => {
                Diagnostic::error(format!("`{found}` is no integer, and there are no other numbers"))
                    .at(span, "")
                    .help("count in a smaller unit throughout, such as tenths or cents, so that every value is whole")
            }
            Token::Keyword if let Some(operator) = old_operator(&found) => {
                Diagnostic::error(format!("`{found}` is an operator of gringo 3"))
                    .at(span, "")
                    .help(format!("it is now written {operator}"))
            }
            _ if let Some((foreign, own)) = self.foreign_operator() => {
                Diagnostic::error(format!("there is no operator `{foreign}`"))
                    .about(Topic::UnexpectedToken)
                    .at(span, "")
                    .help(format!("it is written `{own}`"))
            }
            Token::Bad(Flaw::Character) => {
                let help = match found.chars().next() {
                    Some('\'') => "a string needs double quotes: \"...\"",
                    Some('−' | '–' | '—') => "write the plain hyphen `-`",
                    Some('!') => "negation is `not`, and inequality is `!=`",
                    Some('$') => "constraint terms of clingcon and of gringo 4 are not supported",
                    _ => "names are made of ASCII letters, digits, `_` and `'`; put other text in double quotes",
                };
                Diagnostic::error(format!("unexpected character `{}`", found.replace(char::is_control, "\u{fffd}")))
                    .at(span, "")
                    .help(help)
            }
            _ => Diagnostic::error(format!("expected {expected}, found `{found}`"))
                .about(Topic::UnexpectedToken)
                .at(span, ""),
        }
    }
}
