//! ASP text to a tree. Every error of a file is reported: after one, parsing goes on behind the next dot.

mod aggregates;
mod directives;
mod includes;
mod lexer;
mod parser;
mod plain;
mod quote;
mod rules;
mod terms;
mod tree;

pub use includes::{Dialect, Reader};
pub use lexer::{Lexer, Token};
pub use plain::{PlainRule, PlainRules};
pub use quote::{bare_names, has_anonymous_variable, on_one_line, tokens};
pub use tree::*;

use crate::source::{Diagnostic, File, Sources};
use crate::symbol::{Name, Symbols, UnaryOp};
use parser::Parser;

/// Parses `NAME=TERM`, as the flag `-c` takes it.
pub fn parse_definition(file: &File, symbols: &mut Symbols) -> Result<Definition, Diagnostic> {
    Parser::new(file, symbols, &mut Tree::default(), &mut Vec::new())
        .whole(|parser| parser.definition(Precedence::Flag))
}

pub fn parse_term(file: &File, symbols: &mut Symbols) -> Result<Term, Diagnostic> {
    Parser::new(file, symbols, &mut Tree::default(), &mut Vec::new()).whole(Parser::term)
}

/// The tree of one statement that has been parsed before, unless it is a plain rule.
pub fn parse_statement(text: &str, symbols: &mut Symbols) -> Option<Statement> {
    let (file, mut tree) = (Sources::default().add_text("", text.into()).ok()?, Tree::default());
    Parser::new(&file, symbols, &mut tree, &mut Vec::new()).statements();
    tree.blocks.pop()?.statements.pop()
}

/// The root of `text`, if all of it is one term without variables and operations.
fn ground_root(text: &str) -> Option<Node> {
    let file = Sources::default().add_text("", text.into()).ok()?;
    let term = parse_term(&file, &mut Symbols::default()).ok().filter(|term| term.span == file.span(0, text.len()))?;
    let is_ground = |node: &Node| matches!(node, Node::Value(_) | Node::Function(..) | Node::Unary(UnaryOp::Minus));
    let nodes = term.nodes.strip_suffix(&[Node::Unary(UnaryOp::Minus)]).unwrap_or(&term.nodes);
    nodes.last().copied().filter(|_| nodes.iter().all(is_ground))
}

pub fn is_ground_term(text: &str) -> bool {
    ground_root(text).is_some()
}

pub fn is_ground_atom(text: &str) -> bool {
    matches!(ground_root(text), Some(Node::Function(name, _)) if name != Name::EMPTY)
}
