//! An "or" where the author reads "and", or the other way round.

use super::Misreading;
use crate::explain::reading::{Reading, Written};
use crate::symbol::Relation;
use crate::syntax::{BodyItem, Claim, Conditional, Head, Literal, Node, Printer, Term, operands};
use sseq_solver::Sign;

fn plain_literals<'a>(written: &'a Written) -> impl Iterator<Item = &'a Literal> {
    written.kind.body().into_iter().flat_map(|body| &body.items).filter_map(|item| match item {
        BodyItem::Literal(Conditional { literal, condition: None, .. }) => Some(literal),
        _ => None,
    })
}

/// The term once for each alternative of its first pool.
fn alternatives(term: &Term, reading: &Reading) -> Option<Vec<String>> {
    let pool = term.nodes.iter().position(|node| matches!(node, Node::Pool(_)))?;
    let members = operands(&term.nodes[..=pool]);
    let start = pool - members.iter().map(|member| member.len()).sum::<usize>();
    let text = |member: &[Node]| {
        let nodes = [&term.nodes[..start], member, &term.nodes[pool + 1..]].concat();
        Printer { symbols: &reading.symbols }.nodes(&nodes)
    };
    Some(members.into_iter().map(text).collect())
}

/// `D != (sat;sun)` and `not p(a;b)` hold as soon as one alternative does.
pub(super) fn pool_under_negation(written: &Written, reading: &Reading) -> Option<Misreading> {
    plain_literals(written).find_map(|literal| {
        let text = |term: &Term| written.words(&term.span.range());
        let all_of = match (&literal.claim, literal.sign) {
            // In a constraint, `not p(a;b)` is the usual way to ask for both.
            (Claim::Atom(atom), Sign::Not) if !written.is_constraint() => {
                Vec::from_iter(alternatives(atom, reading)?.iter().map(|atom| format!("not {atom}"))).join(", ")
            }
            (Claim::Comparison(left, guards), sign) if let [guard] = &guards[..] => {
                let relation = if sign == Sign::Not { guard.relation.negated() } else { guard.relation };
                let is_several = |term: &Term| matches!(term.nodes.last(), Some(Node::Pool(_) | Node::Interval));
                let (one, several) = if is_several(left) { (&guard.term, left) } else { (left, &guard.term) };
                if relation != Relation::Unequal || !is_several(several) {
                    return None;
                } else if let ([low, high], Some(Node::Interval)) = (&several.operand_terms()[..], several.nodes.last())
                {
                    format!("not {} <= {} <= {}", text(low), text(one), text(high))
                } else {
                    let values = alternatives(several, reading)?;
                    Vec::from_iter(values.iter().map(|value| format!("{} != {value}", text(one)))).join(", ")
                }
            }
            _ => return None,
        };
        let why = format!(
            "the rule is copied for each value in `{}`, so it is enough that one alternative is not met; for none of \
             them, write `{all_of}`",
            written.words(&literal.span.range())
        );
        Some(Misreading::new(written, why).cured_by([(literal.span.range(), all_of)]))
    })
}

/// `a, b :- c.` is a disjunction.
pub(super) fn comma_in_head(written: &Written, _: &Reading) -> Option<Misreading> {
    let (Head::Disjunction(heads), _) = written.rule()? else { return None };
    let is_comma = |[first, second]: &[Conditional; 2]| {
        written.words(&(first.span.range().end..second.span.range().start)).trim() == ","
    };
    if heads.len() < 2 || !heads.array_windows().all(is_comma) {
        return None;
    }
    let rest = &written.text[heads[heads.len() - 1].span.range().end..];
    let rules: Vec<String> = heads.iter().map(|head| format!("{}{rest}", written.words(&head.span.range()))).collect();
    let why = "`,` in a head is a disjunction, and means \"or\"; for \"and\", write one rule for each".to_owned();
    Some(Misreading::new(written, why).cured_by([(0..written.text.len(), rules.join(" "))]))
}

/// `:- not p(X) : d(X).` asks only for one. For atoms that are chosen, or beside other literals, that is mostly meant.
pub(super) fn none_for_all(written: &Written, reading: &Reading) -> Option<Misreading> {
    let (_, body) = written.rule().filter(|_| written.is_constraint())?;
    let [BodyItem::Literal(Conditional { literal, condition: Some(condition), .. })] = &body.items[..] else {
        return None;
    };
    let atom = written.atoms.first()?;
    let range = condition.first()?.span.to(condition.last()?.span).range();
    if literal.sign != Sign::Not
        || literal.atom().is_none()
        || reading.usage.predicates[&written.predicate(atom)].is_chosen
    {
        return None;
    }
    let (wanted, range) = (written.words(&atom.whole), written.words(&range));
    let why = format!(
        "this is content with one `{wanted}`, since it forbids only that all are missing; to ask for each, write \
         `:- {range}, not {wanted}.`"
    );
    Some(Misreading::harmless(written.span, why))
}
