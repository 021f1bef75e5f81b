//! The `#min` of an empty set is `#sup`, and its `#max` is `#inf`. People expect the rule not to apply.

use super::Misreading;
use crate::explain::reading::{Reading, Written};
use crate::ground::Grounding;
use crate::monitor::Stop;
use crate::source::Span;
use crate::symbol::Symbol;
use crate::syntax::{BodyItem, Node};
use rustc_hash::FxHashSet;
use sseq_solver::Atom;

/// So many instances are asked why their aggregate is empty.
const MOST_ASKED: usize = 50;

/// A rule that gives an atom with `#sup` or `#inf` in it.
pub struct EmptyExtreme {
    span: Span,
    atom: String,
    function: &'static str,
    value: &'static str,
    /// What would have given the aggregate an element, if that is known.
    lacking: Option<String>,
}

/// One for each statement. Without an answer set to look at, only aggregates that cannot have any element count.
pub fn empty_extremes(grounding: &mut Grounding, model: Option<&[bool]>) -> Result<Vec<EmptyExtreme>, Stop> {
    let program = grounding.program();
    let extreme = |atom: Atom| program.atoms.args(atom).iter().find_map(|&arg| program.symbols.as_empty_extreme(arg));
    let is_true = |atom: &Atom| !program.atoms.is_auxiliary(*atom) && model.is_none_or(|model| model[atom.index()]);
    let instances = program.rules.iter().zip(program.origins.iter()).filter_map(|(rule, origin)| {
        let atom = rule.heads().next().filter(is_true)?;
        Some((origin, atom, extreme(atom)?))
    });
    let mut found = Vec::new();
    let mut seen = FxHashSet::default();
    for (origin, atom, (function, value)) in instances.take(MOST_ASKED).collect::<Vec<_>>() {
        let lacking = grounding.lacking_elements(origin)?.into_iter().next().map(|attempt| attempt.literal);
        if (model.is_some() || lacking.is_some()) && seen.insert(origin.statement) {
            let span = grounding.program().span(origin.statement);
            let atom = grounding.program().show_atom(atom);
            found.push(EmptyExtreme { span, atom, function, value, lacking });
        }
    }
    Ok(found)
}

impl EmptyExtreme {
    /// None if the statement only passes the value on, or if the author knows of it.
    pub(super) fn misreading(&self, reading: &Reading) -> Option<Misreading> {
        let EmptyExtreme { span, atom, function, value, lacking } = self;
        let is_extreme = |node: Node| matches!(node, Node::Value(Symbol::INFIMUM | Symbol::SUPREMUM));
        let written: &Written = reading.texts.iter().find(|written| written.span == *span)?;
        let items = &written.kind.body()?.items;
        let variable = items.iter().find_map(|item| match item {
            BodyItem::Aggregate(_, aggregate) if aggregate.function?.keyword() == *function => {
                aggregate.guards().map(|guard| guard.term.span.range()).find(|bytes| written.is_variable(bytes))
            }
            _ => None,
        })?;
        if reading.texts.iter().any(|written| written.has_node(is_extreme)) {
            return None;
        }
        let cause = lacking.as_ref().map(|literal| format!(", for lack of `{literal}`")).unwrap_or_default();
        let why = format!(
            "the `{function}` of an empty set is `{value}`, so this gives `{atom}`{cause}; `{} != {value}` leaves that \
             case out",
            written.words(&variable)
        );
        Some(Misreading::new(written, why))
    }
}
