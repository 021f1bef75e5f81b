//! ASP text to a tree. Every error of a file is reported: after one, parsing goes on behind the next dot.

mod aggregates;
mod directives;
mod lexer;
mod parser;
mod plain;
mod quote;
mod rules;
mod terms;
mod tree;

pub use plain::{PlainRule, PlainRules};
pub use quote::{bare_names, has_anonymous_variable, on_one_line};
pub use tree::*;

use crate::source::{Diagnostic, File, Sources};
use crate::symbol::{Name, Symbols, UnaryOp};
use parser::Parser;
use rustc_hash::FxHashSet;
use std::path::Path;
use std::sync::Arc;

/// Parses `files` and all that they include, each once.
pub fn parse(files: &[Arc<File>], sources: &mut Sources, symbols: &mut Symbols, errors: &mut Vec<Diagnostic>) -> Tree {
    let mut tree = Tree::default();
    let mut queue: Vec<Arc<File>> = files.iter().rev().cloned().collect();
    let mut seen = FxHashSet::default();
    while let Some(file) = queue.pop() {
        if !seen.insert(file.base) {
            continue;
        }
        for (name, span) in Parser::new(&file, symbols, &mut tree, errors).statements().into_iter().rev() {
            let beside = Path::new(&file.name).with_file_name(&name);
            let path = if !beside.exists() && Path::new(&name).exists() { Path::new(&name) } else { &beside };
            match sources.load(path) {
                Ok(included) => queue.push(included),
                Err(error) => errors.push(error.at(span, "included here")),
            }
        }
    }
    tree
}

/// Parses `NAME=TERM`, as the flag `-c` takes it.
pub fn parse_definition(file: &File, symbols: &mut Symbols) -> Result<Definition, Diagnostic> {
    Parser::new(file, symbols, &mut Tree::default(), &mut Vec::new()).whole(|parser| parser.definition(Rank::Flag))
}

pub fn parse_term(file: &File, symbols: &mut Symbols) -> Result<Term, Diagnostic> {
    Parser::new(file, symbols, &mut Tree::default(), &mut Vec::new()).whole(Parser::term)
}

/// The tree of one statement that has been parsed before, unless it is a plain rule.
pub fn parse_statement(text: &str, symbols: &mut Symbols) -> Option<Statement> {
    let (file, mut tree) = (Sources::default().add_text("", text.into()).ok()?, Tree::default());
    Parser::new(&file, symbols, &mut tree, &mut Vec::new()).statements();
    tree.statements.pop()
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
