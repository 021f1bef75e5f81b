//! ASP text to a tree, and back. Every error of a file is reported: after one, parsing goes on behind the next dot.
//!
//! Nothing outside this module takes source text apart.

mod aggregates;
mod directives;
mod evaluate;
mod includes;
mod lexer;
mod literal;
mod marks;
mod parser;
mod plain;
mod print;
mod rules;
mod statement;
mod term;
mod terms;
#[cfg(test)]
mod tests;
mod theory;
mod visit;

pub use evaluate::evaluate;
pub use includes::{Block, Dialect, Reader};
pub use lexer::{on_one_line, words};
pub use literal::*;
pub use marks::{Mark, MarkKind, Phrase, mark_error};
pub use plain::{PlainRule, PlainRules};
pub use print::Printer;
pub use statement::*;
pub use term::*;
pub use terms::unquote;
pub use theory::*;
pub use visit::{Occurrence, Usage};

use crate::source::{Diagnostic, File};
use crate::symbol::{Name, Symbols, UnaryOp};
use parser::Parser;

/// The tree of a file, as far as it has no errors. Its plain rules are flattened if `heading`, the one that it begins
/// under, has no parameters.
pub fn parse(file: &File, heading: &Heading, dialect: Dialect, symbols: &mut Symbols) -> (Tree, Vec<Diagnostic>) {
    let mut parser = Parser::new(&file.text, file.base, symbols);
    parser.has_host = dialect.has_host;
    parser.flattens = heading.parameters.is_empty();
    parser.tree()
}

/// Like `parse`, for a host: no rule is flattened, and marks are comments.
#[cfg(feature = "embed")]
pub fn parse_unabridged(file: &File, symbols: &mut Symbols) -> (Tree, Vec<Diagnostic>) {
    unabridged(Parser::new(&file.text, file.base, symbols))
}

fn unabridged(mut parser: Parser) -> (Tree, Vec<Diagnostic>) {
    parser.has_host = true;
    parser.is_unabridged = true;
    parser.tree()
}

/// The whole trees of some statements, without marks. Their spans count from the start of `text`. None if it has errors.
pub fn parse_statements(text: &str, symbols: &mut Symbols) -> Option<Vec<Statement>> {
    let (tree, errors) = unabridged(Parser::new(text, 0, symbols));
    errors.iter().all(|error| !error.is_error).then_some(tree.statements)
}

/// Parses what the flag `--optional` takes, which is what may follow `%sseq optional`.
pub fn parse_optional(file: &File, symbols: &mut Symbols) -> Result<Mark, Diagnostic> {
    Parser::new(&file.text, file.base, symbols).optional(file.span(0, file.text.len()))
}

/// Parses `NAME=TERM`, as the flag `-c` takes it.
pub fn parse_definition(file: &File, symbols: &mut Symbols) -> Result<Definition, Diagnostic> {
    Parser::new(&file.text, file.base, symbols).whole(|parser| parser.definition(Precedence::Flag))
}

pub fn parse_term(file: &File, symbols: &mut Symbols) -> Result<Term, Diagnostic> {
    Parser::new(&file.text, file.base, symbols).whole(Parser::term)
}

/// The root of `text`, if all of it is one term without variables and operations.
fn ground_root(text: &str) -> Option<Node> {
    let term = Parser::new(text, 0, &mut Symbols::default()).whole(Parser::term).ok()?;
    let is_whole = (term.span.start, term.span.end as usize) == (0, text.len());
    let is_ground = |node: &Node| matches!(node, Node::Value(_) | Node::Function(..) | Node::Unary(UnaryOp::Minus));
    let nodes = term.nodes.strip_suffix(&[Node::Unary(UnaryOp::Minus)]).unwrap_or(&term.nodes);
    nodes.last().copied().filter(|_| is_whole && nodes.iter().all(is_ground))
}

/// False only if neither the text nor a file that it includes has a script.
pub fn may_have_scripts(text: &str) -> bool {
    text.contains("#script") || text.contains("#include")
}

pub fn is_ground_term(text: &str) -> bool {
    ground_root(text).is_some()
}

pub fn is_ground_atom(text: &str) -> bool {
    matches!(ground_root(text), Some(Node::Function(name, _)) if name != Name::EMPTY)
}
