//! Edits of the form of a rule: a split, a longer tuple, a choice, a bound less, or a further literal.

use super::{Editor, Slip};
use crate::explain::reading::{Bytes, WrittenAtom};
use crate::symbol::Relation;
use crate::syntax::{Aggregate, BodyItem, Conditional, Function, Guard, Head, Literal, StatementKind, Usage};

/// Where more rules than this have `;` in their body, their author knows what it means.
const MOST_SEMICOLON_BODIES: usize = 3;
/// A statement gets at most so many edits that add a literal.
const MOST_LITERALS: usize = 60;

fn is_conditional(item: &BodyItem) -> bool {
    matches!(item, BodyItem::Literal(Conditional { condition: Some(_), .. }))
}

/// For each element of a statement that has a tuple and a condition, the bytes of both, and whether the tuple is only a
/// weight of a sum.
fn tuples(kind: &StatementKind) -> Vec<(Bytes, Bytes, bool)> {
    let extent = |condition: &[Literal]| Some(condition.first()?.span.to(condition.last()?.span).range());
    if let StatementKind::Optimize(_, elements) = kind {
        return elements
            .iter()
            .filter_map(|(cost, condition)| Some((cost.span.range(), extent(condition)?, false)))
            .collect();
    }
    let head = if let StatementKind::Rule(Head::Aggregate(head), _) = kind { Some(&**head) } else { None };
    let items = kind.body().into_iter().flat_map(|body| &body.items);
    let in_body = items.filter_map(|item| if let BodyItem::Aggregate(_, one) = item { Some(&**one) } else { None });
    let elements = head
        .into_iter()
        .chain(in_body)
        .flat_map(|aggregate: &Aggregate| aggregate.elements.iter().map(|element| (aggregate.function, element)));
    let places = elements.filter_map(|(function, element)| {
        let is_weight =
            matches!(function, Some(Function::Sum | Function::SumPlus)) && element.tuple.as_ref()?.len() == 1;
        let tuple = element.span.to(element.tuple.as_ref()?.last()?.span).range();
        Some((tuple.clone(), tuple.end..element.span.range().end, is_weight))
    });
    places.collect()
}

impl Editor<'_, '_> {
    /// `h :- a, b; c.` becomes `h :- a, b. h :- a, c.`
    pub(super) fn split_at_semicolons(&mut self) {
        let written = self.written;
        let Some((_, body)) = written.rule().filter(|(_, body)| !body.items.iter().any(is_conditional)) else { return };
        for &(place, semicolon) in
            body.semicolons.iter().filter(|_| self.usage.semicolon_bodies <= MOST_SEMICOLON_BODIES)
        {
            let follows_semicolon = |place: &usize| body.semicolons.iter().any(|(other, _)| other == place);
            let first_case = (0..place).rfind(|place| !follows_semicolon(place)).unwrap_or(0);
            let shared = written.text[..body.items[first_case].span().range().start].trim_end();
            let why = "`;` in a body means \"and\"; for \"or\", write one rule for each case".to_owned();
            self.replace(semicolon.range(), format!(". {shared}"), Slip::Idiom, why);
        }
    }

    /// Adds a local variable to the tuple of an aggregate.
    pub(super) fn extend_tuples(&mut self) {
        let written = self.written;
        for (tuple, condition, is_weight) in tuples(&written.kind) {
            let is_lacking =
                |name: &&str| !written.variables_in(&tuple).contains(name) && !written.is_outside_braces(name);
            for name in written.variables_in(&condition).into_iter().filter(is_lacking) {
                let why = format!(
                    "the tuple lacks `{name}`, so equal tuples count only once; to count each, add `{name}` to it"
                );
                self.insert(tuple.end, format!(",{name}"), if is_weight { Slip::Idiom } else { Slip::Variable }, why);
            }
        }
    }

    pub(super) fn make_choice(&mut self) {
        let written = self.written;
        let Some((_, body)) = written.rule().filter(|(head, _)| head.sole_atom().is_some()) else { return };
        let head = &written.atoms[0];
        let (text, name) = (written.words(&head.whole), written.words(&head.name));
        let why = format!("this makes every such `{name}` true; if they are options to pick from, write a choice");
        if !body.items.is_empty() {
            self.replace(head.whole.clone(), format!("{{ {text} }}"), Slip::Choice, why.clone());
        }
        // One value of a variable for each value of the others.
        let spans: Vec<Bytes> = body.items.iter().map(|item| item.span().range()).collect();
        let chosen = written.variables_in(&head.whole);
        for (place, item) in body.items.iter().enumerate().filter(|_| spans.len() > 1) {
            let is_domain =
                matches!(item, BodyItem::Literal(one) if one.condition.is_none() && one.literal.is_positive_atom());
            let variables = written.variables_in(&spans[place]);
            if !is_domain || !variables.iter().any(|name| written.occurrences(name) == 2 && chosen.contains(name)) {
                continue;
            }
            let dropped =
                if place == 0 { spans[0].start..spans[1].start } else { spans[place - 1].end..spans[place].end };
            let before = &written.text[head.whole.end..dropped.start];
            let after = &written.text[dropped.end..];
            let rule = format!("{{ {text} : {} }} = 1 {}{after}", written.words(&spans[place]), before.trim_start());
            // The value that is picked usually stands last, after what it is picked for.
            let is_last = head.args.last().is_some_and(|last| variables.contains(&written.words(last)));
            self.replace(
                0..written.text.len(),
                rule,
                if is_last { Slip::ChoiceOfOne } else { Slip::Choice },
                why.clone(),
            );
        }
    }

    /// `{ h : c, d } 1.` has one bound for all. With `c` in the body there is one for each of its instances.
    pub(super) fn move_into_body(&mut self) {
        let written = self.written;
        let Some((Head::Aggregate(head), body)) = written.rule() else { return };
        let end = body.items.last().map_or(head.span, BodyItem::span).range().end;
        let pairs = head.elements.iter().flat_map(|element| element.condition.array_windows());
        for [literal, next] in pairs.filter(|[literal, _]| literal.is_positive_atom()) {
            let moved = written.words(&literal.span.range());
            let kept = &written.text[next.span.range().start..end];
            let why = format!(
                "the bound counts over all `{moved}` together; for one bound for each, that belongs in the body"
            );
            let glue = if body.items.is_empty() { " :-" } else { "," };
            self.replace(literal.span.range().start..end, format!("{kept}{glue} {moved}"), Slip::Scope, why);
        }
    }

    /// `k { h } k` and `{ h } = k` become `{ h } k`. Exactly one is nearly always meant, and so is left alone.
    pub(super) fn drop_lower_bound(&mut self) {
        let written = self.written;
        let Some((Head::Aggregate(head), _)) = written.rule() else { return };
        let text = |guard: &Guard| written.words(&guard.term.span.range());
        let (bound, bytes, replacement) = match (&head.left, &head.right) {
            (Some(left), Some(right)) if text(left) == text(right) && left.relation == Relation::AtMost => {
                let end = left.relation_span.unwrap_or(left.term.span).range().end;
                let spaces = written.text[end..].len() - written.text[end..].trim_start().len();
                (text(left), head.span.range().start..end + spaces, "")
            }
            (None, Some(right @ Guard { relation: Relation::Equal, relation_span: Some(span), .. })) => {
                (text(right), span.range(), "<=")
            }
            _ => return,
        };
        if bound != "1" && written.derives() {
            let why =
                format!("this asks for exactly `{bound}`; if at most `{bound}` is meant, it needs no lower bound");
            self.replace(bytes, replacement, Slip::LowerBound, why);
        }
    }

    /// Whether two positive atoms of the body would be the same if `a` were `b`, and nothing compares the two.
    fn may_pair_with_itself(&self, a: &str, b: &str) -> bool {
        let written = self.written;
        let positive = || written.atoms.iter().filter(|atom| !atom.is_head && !atom.is_negated && !atom.is_in_braces);
        let differ_by_them = |first: &WrittenAtom, second: &WrittenAtom| {
            let pairs = first.args.iter().zip(&second.args).map(|(x, y)| (written.words(x), written.words(y)));
            let mut differing = pairs.filter(|(x, y)| x != y).peekable();
            written.predicate(first) == written.predicate(second)
                && differing.peek().is_some()
                && differing.all(|pair| pair == (a, b) || pair == (b, a))
        };
        let is_compared = |name: &str| {
            let compared = written.kind.occurrences().into_iter().filter(|one| matches!(one.usage, Usage::Compared(_)));
            compared.map(|one| one.term.span.range()).any(|bytes| written.variables_in(&bytes).contains(&name))
        };
        !(is_compared(a) && is_compared(b))
            && positive().any(|first| positive().any(|second| differ_by_them(first, second)))
    }

    pub(super) fn add_literals(&mut self) {
        let written = self.written;
        let Some((items, last)) = written.rule().and_then(|(_, body)| Some((&body.items, body.items.last()?))) else {
            return;
        };
        let mut variables = written.variables();
        variables.retain(|name| written.is_outside_braces(name));
        let domains: Vec<_> = variables
            .iter()
            .map(|name| self.usage.domains(name, written).into_iter().min_by_key(|values| values.len()))
            .collect();
        let end = last.span().range().end;
        let glue = if items.iter().any(is_conditional) { "; " } else { ", " };
        let why = |literal: &str| format!("without a further literal such as `{literal}`, this may apply too often");
        for (at, a) in variables.iter().enumerate() {
            for (other, b) in variables.iter().enumerate().skip(at + 1) {
                if self.may_pair_with_itself(a, b) {
                    let why = format!("`{a}` and `{b}` may have the same value, so this also pairs each with itself");
                    self.insert(end, format!("{glue}{a} != {b}"), Slip::SelfPair, why);
                }
                if domains[at].zip(domains[other]).is_none_or(|(a, b)| !a.is_disjoint(b)) {
                    for literal in ["!=", "<", ">", "="].map(|relation| format!("{a} {relation} {b}")) {
                        self.insert(end, format!("{glue}{literal}"), Slip::MissingComparison, why(&literal));
                    }
                }
            }
        }
        let mut predicates: Vec<_> =
            self.usage.predicates.iter().filter(|(_, usage)| usage.is_derived && usage.columns.len() <= 4).collect();
        predicates.sort_by_key(|((_, arity), usage)| (usage.reads, *arity));
        let mut atoms = Vec::new();
        for (&(name, _), usage) in predicates {
            let mut lists: Vec<Vec<&str>> = vec![Vec::new()];
            for column in &usage.columns {
                let fitting = variables
                    .iter()
                    .zip(&domains)
                    .filter(|(_, domain)| domain.is_none_or(|domain| !domain.is_disjoint(column)));
                let pairs = lists.iter().flat_map(|list| fitting.clone().map(move |(&name, _)| (list, name)));
                let longer =
                    pairs.filter(|(list, name)| !list.contains(name)).map(|(list, name)| [&list[..], &[name]].concat());
                lists = longer.take(MOST_LITERALS / 5).collect();
            }
            atoms.extend(
                lists
                    .into_iter()
                    .map(|list| if list.is_empty() { name.to_owned() } else { format!("{name}({})", list.join(",")) }),
            );
        }
        atoms.retain(|atom| {
            written.atoms.iter().all(|atom_there| written.words(&atom_there.whole).replace(' ', "") != *atom)
        });
        for literal in atoms.into_iter().flat_map(|atom| [format!("not {atom}"), atom]).take(MOST_LITERALS) {
            self.insert(end, format!("{glue}{literal}"), Slip::MissingAtom, why(&literal));
        }
    }
}
