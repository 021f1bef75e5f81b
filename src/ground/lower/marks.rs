//! Marks are checked against their statements, and their variables become the slots of those.

use super::{Constants, CoreHead, CoreStatement};
use crate::source::{Diagnostic, Span, closest};
use crate::symbol::{Name, Symbols};
use crate::syntax::{Head, Mark, Node, mark_error};
use sseq_solver::Sign;

pub fn misplaced(mark: &Mark) -> Diagnostic {
    mark_error("the statement after this mark cannot be violated").at(mark.span, "").help(
        "a mark stands before a constraint, or before a rule with bounds; for facts there is `%sseq optional ATOM`",
    )
}

impl CoreStatement {
    pub fn can_be_violated(&self) -> bool {
        match &self.head {
            CoreHead::Rule(Head::Disjunction(heads)) => heads.iter().all(|head| {
                head.condition.is_some() || head.literal.sign != Sign::Positive || head.literal.atom().is_none()
            }),
            CoreHead::Rule(Head::Aggregate(aggregate)) => aggregate.left.is_some() || aggregate.right.is_some(),
            CoreHead::Rule(Head::Theory(_)) => true,
            CoreHead::Directive(..) => false,
        }
    }
}

/// `variables` are the names of the first slots.
pub fn resolve(
    mut mark: Mark,
    variables: &[Name],
    constants: &Constants,
    symbols: &Symbols,
) -> Result<Mark, Diagnostic> {
    for term in mark.terms_mut() {
        constants.substitute(&mut term.nodes, false);
        for (node, &span) in term.nodes.iter_mut().zip(&term.spans) {
            match *node {
                Node::Variable(name) => {
                    let slot = variables.iter().position(|&known| known == name);
                    *node = Node::Slot(slot.ok_or_else(|| not_global(name, span, variables, symbols))? as u32);
                }
                Node::Interval | Node::Pool(_) | Node::Call => {
                    return Err(mark_error("a term in a mark must have one value").at(span, ""));
                }
                _ => {}
            }
        }
    }
    Ok(mark)
}

fn not_global(name: Name, span: Span, variables: &[Name], symbols: &Symbols) -> Diagnostic {
    let name = if name == Name::EMPTY { "_" } else { symbols.names.text(name) };
    let known: Vec<&str> = variables.iter().map(|&known| symbols.names.text(known)).collect();
    let help = match closest(name, known.iter().copied().chain(["miss"])) {
        Some(near) => format!("did you mean `{near}`?"),
        None if known.is_empty() => "what is marked has no variable outside braces and conditions".to_owned(),
        None => format!("a mark can use the variables outside braces and conditions: {}", known.join(", ")),
    };
    mark_error(format!("the variable `{name}` has no value in this mark")).at(span, "").help(help)
}
