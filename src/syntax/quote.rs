//! Reading a statement again, to show it.

use super::lexer::{Lexer, Token};

pub fn tokens(text: &str) -> impl Iterator<Item = Lexer<'_>> {
    let next = |lexer: &Lexer<'_>| lexer.token != Token::End;
    std::iter::successors(Some(Lexer::new(text)), |lexer| Some(lexer.peek())).take_while(next)
}

/// The text on one line. Comments go, since one would seem to hide all that follows it.
pub fn on_one_line(text: &str) -> String {
    let (mut line, mut end) = (String::new(), 0);
    for token in tokens(text) {
        let gap = &text[end..token.start];
        line += if gap.contains(['\n', '%']) { " " } else { gap };
        line += token.lexeme();
        end = token.end;
    }
    line
}

/// The names without arguments, for which a `#const` may stand.
pub fn bare_names(text: &str) -> impl Iterator<Item = &str> {
    let is_bare = |name: &Lexer| name.token == Token::Name && name.peek().token != Token::Mark(b'(');
    tokens(text).filter(is_bare).map(|name| name.lexeme())
}

pub fn has_anonymous_variable(text: &str) -> bool {
    tokens(text).any(|lexer| lexer.token == Token::Anonymous)
}
