//! Braces that are meant to run over a variable which the rest of the rule has fixed.

use super::Misreading;
use crate::explain::reading::{Bytes, PieceKind, Reading, Written};
use crate::output::listed;
use crate::symbol::{Name, Relation};
use crate::syntax::{Aggregate, Body, BodyItem, Element, Function, Head, Literal, Node, Term};

fn has_values(node: &Node) -> bool {
    matches!(node, Node::Interval | Node::Pool(_) | Node::Call | Node::Variable(Name::EMPTY))
}

/// The variables of some terms, if there are any, and each instance of the rule leaves the terms one value.
fn fixed_variables<'a>(terms: &[&Term], written: &Written<'a>) -> Option<Vec<&'a str>> {
    let names = written.variables_in(&terms.first()?.span.to(terms.last()?.span).range());
    let is_fixed = !terms.iter().flat_map(|term| &term.nodes).any(has_values)
        && names.iter().all(|name| written.is_outside_braces(name));
    (is_fixed && !names.is_empty()).then_some(names)
}

fn are_global(names: &[&str]) -> String {
    let names_listed = listed(names.iter().map(|name| format!("`{name}`")).collect());
    let (verb, subject) = if names.len() == 1 { ("is", "it stands") } else { ("are", "they stand") };
    format!("{names_listed} {verb} global, since {subject} outside the braces too")
}

/// `1 { pick(W,R) } 1 :- best(W,R).` has a bound for each single atom.
pub(super) fn choice_of_one_atom(written: &Written, _: &Reading) -> Option<Misreading> {
    let (Head::Aggregate(choice), body) = written.rule()? else { return None };
    let [element] = &choice.elements[..] else { return None };
    let names = fixed_variables(&[element.literal.as_ref()?.atom()?], written)?;
    let is_zero = |term: &Term| written.words(&term.span.range()) == "0";
    let demands = choice.bounds().any(|(relation, term)| match relation {
        Relation::Equal | Relation::AtLeast => !is_zero(term),
        relation => relation == Relation::Greater,
    });
    // `0 { p(X) } 1` and `{ p(X) } 1` are old ways to write a free choice.
    let is_free_choice = choice.left.is_some() || names.len() == 1 && element.condition.is_empty();
    let limits = choice.right.is_some() && !is_free_choice;
    // A condition with variables of its own may be a test that the author wants.
    let has_locals = written.variables_in(&element.span.range()).iter().any(|name| !written.is_outside_braces(name));
    if !(demands || limits && !has_locals) {
        return None;
    }
    let why = format!(
        "{}, so each bound is about one single atom; to choose among the values of a variable, move what binds it \
         into the braces",
        are_global(&names)
    );
    // The value that is picked usually stands last.
    let cures = names.iter().rev().filter_map(|name| localised(name, written, choice, element, body));
    Some(Misreading::of_demand(written, why).cured_by(cures))
}

/// `{ p } = k.` cannot count beyond one.
pub(super) fn bound_on_one_atom(written: &Written, reading: &Reading) -> Option<Misreading> {
    let (Head::Aggregate(choice), _) = written.rule()? else { return None };
    let [Element { tuple: None, literal: Some(literal), condition, .. }] = &choice.elements[..] else { return None };
    let atom = literal.atom().filter(|atom| {
        condition.is_empty() && atom.variables().next().is_none() && !atom.nodes.iter().any(has_values)
    })?;
    let value = |term: &Term| {
        let text = written.words(&term.span.range());
        text.parse().ok().or_else(|| reading.program.constant(text)?.as_number())
    };
    let mut lower = choice.bounds().filter(|(relation, _)| matches!(relation, Relation::Equal | Relation::AtLeast));
    let least: i64 = lower.find_map(|(_, term)| value(term)).filter(|&least| least > 1)?;
    let why = format!(
        "the braces hold only the one atom `{}`, so they cannot count to {least}; to choose among several, give it a \
         variable and a condition, as in `{{ p(X) : d(X) }}`",
        written.words(&atom.span.range())
    );
    Some(Misreading::of_demand(written, why))
}

/// The rule with the atoms that bind `name` as conditions of its element.
fn localised(
    name: &str,
    written: &Written,
    choice: &Aggregate,
    element: &Element,
    body: &Body,
) -> Option<(Bytes, String)> {
    let is_in = |bytes: &Bytes| written.variables_in(bytes).contains(&name);
    let is_positive_atom = |item: &BodyItem| {
        matches!(item, BodyItem::Literal(one)
            if one.condition.is_none() && one.literal.is_positive_atom())
    };
    let (binding, others): (Vec<&BodyItem>, Vec<&BodyItem>) =
        body.items.iter().partition(|item| is_in(&item.span().range()));
    if !binding.iter().all(|item| is_positive_atom(item))
        || choice.guards().any(|guard| is_in(&guard.term.span.range()))
    {
        return None;
    }
    let text = |literal: &Literal| written.words(&literal.span.range());
    let mut conditions: Vec<&str> = element.condition.iter().map(text).collect();
    let moved: Vec<&str> = binding
        .iter()
        .map(|item| written.words(&item.span().range()))
        .filter(|atom| !conditions.contains(atom))
        .collect();
    // The braces have a range for it already, so the letter stands for two things, and one needs an argument of its own.
    if !moved.is_empty() && element.condition.iter().any(|literal| is_in(&literal.span.range())) {
        return None;
    }
    conditions.extend(moved);
    let atom = element.literal.as_ref()?.span.range();
    let in_others =
        |variable: &str| others.iter().any(|item| written.variables_in(&item.span().range()).contains(&variable));
    let stays_global = |variable: &str| {
        let in_guard = choice.guards().any(|guard| written.variables_in(&guard.term.span.range()).contains(&variable));
        variable != name && (in_guard || written.variables_in(&atom).contains(&variable)) && !in_others(variable)
    };
    let projection = |item: &&BodyItem| {
        let bytes = item.span().range();
        let mut text = written.words(&bytes).to_owned();
        let is_own = |piece: &Bytes| bytes.contains(&piece.start) && written.words(piece) == name;
        for piece in
            written.pieces.iter().rev().filter(|piece| piece.kind == PieceKind::Variable && is_own(&piece.bytes))
        {
            text.replace_range(piece.bytes.start - bytes.start..piece.bytes.end - bytes.start, "_");
        }
        written.variables_in(&bytes).into_iter().any(stays_global).then_some(text)
    };
    let kept = others.iter().map(|item| written.words(&item.span().range()).to_owned());
    let items: Vec<String> = binding.iter().filter_map(projection).chain(kept).collect();
    let closing = &written.text[element.span.range().end..choice.span.range().end];
    let body = if items.is_empty() { String::new() } else { format!(" :- {}", items.join(", ")) };
    Some((atom.end..written.text.len(), format!(" : {}{closing}{body}.", conditions.join(", "))))
}

/// `:- d(X), #count { X : p(X) } > 1.` counts only the one `X` of its instance.
pub(super) fn count_of_one_tuple(written: &Written, _: &Reading) -> Option<Misreading> {
    written.kind.body()?.items.iter().find_map(|item| {
        let BodyItem::Aggregate(_, aggregate) = item else { return None };
        let [Element { tuple: Some(tuple), .. }] = &aggregate.elements[..] else { return None };
        let names =
            fixed_variables(&Vec::from_iter(tuple), written).filter(|_| aggregate.function == Some(Function::Count))?;
        let why =
            format!("{}, so this counts to 1 at most; give what is counted a variable of its own", are_global(&names));
        Some(Misreading::new(written, why))
    })
}
