//! Text to tokens. What is no token becomes `Token::Bad`, so that the parser can report it and go on.

use crate::symbol::Relation;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Name,
    Variable,
    Anonymous,
    Number,
    Text,
    /// A word that starts with `#`.
    Keyword,
    Not,
    Relation(Relation),
    If,
    WeakIf,
    Dots,
    Power,
    /// Any other single character of the language.
    Mark(u8),
    Bad(Flaw),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    OpenText,
    OpenComment,
    CurlyQuotes,
    Fraction,
    Character,
}

#[derive(Clone, Copy)]
pub struct Lexer<'a> {
    text: &'a str,
    pub token: Token,
    pub start: usize,
    pub end: usize,
    /// Whether a comment stands between the token before and this one.
    pub follows_comment: bool,
}

const CURLY_QUOTES: [char; 8] = ['“', '”', '„', '‘', '’', '‚', '«', '»'];

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'\''
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        let shebang = if text.starts_with("#!") { text.find('\n').unwrap_or(text.len()) } else { 0 };
        let mut lexer = Lexer { text, token: Token::End, start: 0, end: shebang, follows_comment: false };
        lexer.advance();
        lexer
    }

    /// Goes on from the byte `offset`.
    pub fn jump(&mut self, offset: usize) {
        self.end = offset;
        self.advance();
    }

    pub fn lexeme(&self) -> &'a str {
        &self.text[self.start..self.end]
    }

    /// The lexer one token further on.
    pub fn peek(mut self) -> Self {
        self.advance();
        self
    }

    fn byte(&self, at: usize) -> u8 {
        self.text.as_bytes().get(at).copied().unwrap_or(0)
    }

    fn take_while(&mut self, accepts: impl Fn(u8) -> bool) {
        self.end += self.text.as_bytes()[self.end..].iter().take_while(|&&byte| accepts(byte)).count();
    }

    /// The comments from the byte `offset` up to the current token.
    pub fn comments(self, offset: usize) -> Vec<Range<usize>> {
        let mut reader = Lexer { end: offset, ..self };
        let mut comments = Vec::new();
        loop {
            reader.take_while(|byte| byte.is_ascii_whitespace());
            reader.start = reader.end;
            if reader.start >= self.start {
                return comments;
            }
            reader.scan();
            comments.extend(reader.lexeme().starts_with('%').then_some(reader.start..reader.end));
        }
    }

    pub fn advance(&mut self) {
        self.follows_comment = false;
        self.token = loop {
            self.take_while(|byte| byte.is_ascii_whitespace());
            self.start = self.end;
            if self.end == self.text.len() {
                break Token::End;
            }
            if let Some(token) = self.scan() {
                break token;
            }
            self.follows_comment |= self.byte(self.start) == b'%';
        };
    }

    /// The token at `start`, or none for a comment or a space.
    fn scan(&mut self) -> Option<Token> {
        let (first, second) = (self.byte(self.start), self.byte(self.start + 1));
        let pair = match (first, second) {
            (b':', b'-') => Token::If,
            (b':', b'~') => Token::WeakIf,
            (b'.', b'.') => Token::Dots,
            (b'*', b'*') => Token::Power,
            (b'<', b'=') => Token::Relation(Relation::AtMost),
            (b'>', b'=') => Token::Relation(Relation::AtLeast),
            (b'=', b'=') => Token::Relation(Relation::Equal),
            (b'!', b'=') | (b'<', b'>') => Token::Relation(Relation::Unequal),
            (b'%', b'*') => return self.block_comment(),
            _ => {
                self.end += 1;
                return self.single(first);
            }
        };
        self.end += 2;
        Some(pair)
    }

    fn single(&mut self, first: u8) -> Option<Token> {
        Some(match first {
            b'%' => {
                self.take_while(|byte| byte != b'\n');
                return None;
            }
            b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'\'' => self.word(),
            b'0'..=b'9' => {
                let has_radix = first == b'0'
                    && b"xob".contains(&self.byte(self.end))
                    && self.byte(self.end + 1).is_ascii_hexdigit();
                self.end += usize::from(has_radix);
                self.take_while(|byte| byte.is_ascii_digit() || has_radix && byte.is_ascii_hexdigit());
                let has_fraction =
                    !has_radix && self.byte(self.end) == b'.' && self.byte(self.end + 1).is_ascii_digit();
                if has_fraction && !self.begins_statement(self.end + 1) {
                    self.end += 1;
                    self.take_while(|byte| byte.is_ascii_digit());
                    return Some(Token::Bad(Flaw::Fraction));
                }
                Token::Number
            }
            b'#' => {
                self.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
                self.end += usize::from(self.lexeme() == "#sum" && self.byte(self.end) == b'+');
                Token::Keyword
            }
            b'"' => self.text(),
            b'<' => Token::Relation(Relation::Less),
            b'>' => Token::Relation(Relation::Greater),
            b'=' => Token::Relation(Relation::Equal),
            _ if b".,;:(){}[]|+-*/\\^?&~@".contains(&first) => Token::Mark(first),
            _ => return self.foreign(),
        })
    }

    /// Whether the digits at `start` may be the start of a statement, as in `:- X > 1.2 { a; b }.`
    fn begins_statement(&self, start: usize) -> bool {
        let rest =
            self.text[start..].trim_start_matches(|c: char| c.is_ascii_digit()).trim_start_matches([' ', '\t', '\n']);
        let guarded = rest.trim_start_matches(['<', '>', '=', '!', ' ']);
        guarded.starts_with(['{', '#'])
    }

    fn word(&mut self) -> Token {
        self.take_while(is_word);
        match self.lexeme().bytes().find(|byte| !b"_'".contains(byte)) {
            Some(b'a'..=b'z') if self.lexeme() == "not" => Token::Not,
            Some(b'a'..=b'z') => Token::Name,
            Some(b'A'..=b'Z') => Token::Variable,
            _ if self.lexeme() == "_" => Token::Anonymous,
            _ => Token::Bad(Flaw::Character),
        }
    }

    fn text(&mut self) -> Token {
        loop {
            self.take_while(|byte| !b"\"\\\n".contains(&byte));
            match (self.byte(self.end), self.byte(self.end + 1)) {
                (b'"', _) => {
                    self.end += 1;
                    return Token::Text;
                }
                (b'\\', escaped) => self.end += 1 + usize::from(escaped == b'"' || escaped == b'\\'),
                _ => return Token::Bad(Flaw::OpenText),
            }
        }
    }

    fn block_comment(&mut self) -> Option<Token> {
        let mut depth = 0;
        while self.end < self.text.len() {
            match (self.byte(self.end), self.byte(self.end + 1)) {
                (b'%', b'*') => (depth, self.end) = (depth + 1, self.end + 2),
                (b'*', b'%') => (depth, self.end) = (depth - 1, self.end + 2),
                // As in clingo, a line comment hides the marks on the rest of its line.
                (b'%', _) => self.take_while(|byte| byte != b'\n'),
                _ => self.end += 1,
            }
            if depth == 0 {
                return None;
            }
        }
        Some(Token::Bad(Flaw::OpenComment))
    }

    fn foreign(&mut self) -> Option<Token> {
        let rest = &self.text[self.start..];
        let character = rest.chars().next()?;
        self.end = self.start + character.len_utf8();
        // Zero-width spaces come with pasted text, marks with joined files, and Ctrl-Z ends files from DOS.
        if character.is_whitespace() || ['\u{feff}', '\u{200b}', '\u{1a}'].contains(&character) {
            return None;
        }
        if !CURLY_QUOTES.contains(&character) {
            return Some(Token::Bad(Flaw::Character));
        }
        let line = self.text[self.end..].char_indices().take_while(|&(_, next)| next != '\n').take(200);
        let closing = line.into_iter().find(|(_, next)| CURLY_QUOTES.contains(next) || *next == '"');
        self.end += closing.map_or(0, |(at, quote)| at + quote.len_utf8());
        Some(Token::Bad(Flaw::CurlyQuotes))
    }
}

/// A statement on one line, to show it. Comments go, since one would seem to hide all that follows it.
pub fn on_one_line(text: &str) -> String {
    let mut lexer = Lexer::new(text);
    let mut line = String::new();
    let mut end = 0;
    while lexer.token != Token::End {
        let gap = &text[end..lexer.start];
        line += if gap.contains(['\n', '%']) { " " } else { gap };
        line += lexer.lexeme();
        end = lexer.end;
        lexer.advance();
    }
    line
}

/// What stands between the spaces of a line, those in strings aside.
pub fn words(line: &str) -> impl Iterator<Item = &str> {
    let mut lexer = Lexer::new(line);
    std::iter::from_fn(move || {
        let (start, mut end) = (lexer.start, lexer.start);
        while lexer.token != Token::End && lexer.start == end {
            end = lexer.end;
            lexer.advance();
        }
        (end > start).then(|| &line[start..end])
    })
}
