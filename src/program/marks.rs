//! The marks of statements, and what their terms come to in one instance.

use super::{Origin, Program, StatementId};
use crate::source::Diagnostic;
use crate::symbol::{Symbol, Symbols, Value};
use crate::syntax::{Mark, MarkKind, Node, Phrase, Term, evaluate, mark_error};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Their variables are slots, and their constants values.
pub type Marks = FxHashMap<StatementId, Arc<Mark>>;

impl Program {
    /// None for a constraint that a statement only implies, such as that between an atom and its classical negation.
    pub fn mark(&self, origin: Origin) -> Option<&Mark> {
        self.marks.get(&origin.statement).filter(|_| origin.is_recorded()).map(Arc::as_ref)
    }

    /// Whether the statement stands for a fact that may be dropped.
    pub fn is_optional(&self, statement: StatementId) -> bool {
        self.marks.get(&statement).is_some_and(|mark| !mark.is_about_next())
    }

    pub fn is_soft_by_mark(&self, statement: StatementId) -> bool {
        self.marks.get(&statement).is_some_and(|mark| matches!(mark.kind, MarkKind::Soft))
    }

    /// Hands the value of a term to `read`. It is made apart, so that the program stays as it is.
    fn with_value<T>(&self, term: &Term, origin: Origin, read: impl Fn(&Symbols, Symbol) -> T) -> Option<T> {
        let value = |node: Node| match node {
            Node::Slot(slot) => {
                self.slots(origin).get(slot as usize).copied().filter(|&bound| bound != Symbol::UNBOUND)
            }
            Node::Value(value) => Some(value),
            _ => None,
        };
        if let Some(value) = term.nodes.last().copied().and_then(value) {
            return Some(read(&self.symbols, value));
        }
        let scratch = &mut Symbols::default();
        let carried = |&node: &Node| match node {
            Node::Slot(_) | Node::Value(_) => Some(Node::Value(scratch.import(&self.symbols.export(value(node)?)))),
            Node::Function(name, arity) => {
                Some(Node::Function(scratch.names.intern(self.symbols.names.text(name)), arity))
            }
            _ => Some(node),
        };
        let nodes: Vec<Node> = term.nodes.iter().map(carried).collect::<Option<_>>()?;
        evaluate(&nodes, &[], scratch, &mut Vec::new()).ok().map(|value| read(scratch, value))
    }

    /// The weight and the priority of an instance.
    pub fn weight_and_priority(&self, origin: Origin) -> Result<(i64, i64), Diagnostic> {
        let Some(weight) = self.mark(origin).and_then(|mark| mark.weight.as_ref()) else { return Ok((1, 0)) };
        let integer = |term: &Term, least: i64, fault: &str| {
            let value = self.with_value(term, origin, Symbols::as_integer).flatten();
            value.filter(|&value| value >= least).ok_or_else(|| {
                let shown = self.with_value(term, origin, Symbols::show).unwrap_or_else(|| "undefined".to_owned());
                let values = self.bindings(origin).into_iter().map(|(name, value)| format!(", {name}={value}"));
                mark_error(fault)
                    .at(term.span, format!("this is {shown}{}", values.collect::<String>().replacen(',', " with", 1)))
            })
        };
        let priority = weight.priority.as_ref().map(|term| integer(term, i64::MIN, "a priority must be an integer"));
        Ok((integer(&weight.value, 0, "a weight must be an integer, and not negative")?, priority.unwrap_or(Ok(0))?))
    }

    /// The user's words for an instance. A term whose value is not known stands as it is written.
    pub fn message(&self, origin: Origin, miss: Option<i64>) -> Option<String> {
        let unquoted = |symbols: &Symbols, value: Symbol| match symbols.value(value) {
            Value::Text(text) => symbols.names.text(text).to_owned(),
            _ => symbols.show(value),
        };
        let said = |phrase: &Phrase| match phrase {
            Phrase::Text(text) => text.clone(),
            Phrase::Term(term) => {
                self.with_value(term, origin, unquoted).unwrap_or_else(|| self.sources.text(term.span).to_owned())
            }
            Phrase::Miss => miss.map_or("...".to_owned(), |miss| miss.to_string()),
        };
        Some(self.mark(origin)?.message.as_ref()?.iter().map(said).collect())
    }
}
