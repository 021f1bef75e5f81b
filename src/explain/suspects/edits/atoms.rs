//! Edits of one atom: its name, the number and the order of its arguments, its `not`, and a step in time.

use super::{Editor, Slip, is_near};
use crate::explain::reading::{NameAndArity, PieceKind, PredicateUsage, WrittenAtom};
use crate::output::count_of;
use crate::symbol::Relation;

impl Editor<'_, '_> {
    pub(super) fn respell_predicate(&mut self, atom: &WrittenAtom) {
        let (name, arity) = self.written.predicate(atom);
        let usage = &self.usage.predicates[&(name, arity)];
        let (is_loose, sign) = if atom.is_head {
            (usage.reads == 0 && !usage.is_shown, format!("no rule reads `{name}/{arity}`"))
        } else {
            (!usage.is_derived, format!("no rule derives `{name}/{arity}`"))
        };
        let fits = |&(&(other, other_arity), usage): &(&NameAndArity, &PredicateUsage)| {
            let completes = if atom.is_head { !usage.is_derived } else { usage.reads == 0 && !usage.is_shown };
            other != name && other_arity == arity && (is_near(name, other) || is_loose && completes)
        };
        for (&(other, _), _) in self.usage.predicates.iter().filter(fits) {
            let why = if is_loose {
                format!("{sign}; did you mean `{other}/{arity}`?")
            } else {
                format!("`{name}` may be a slip for `{other}`")
            };
            self.replace(
                atom.name.clone(),
                other,
                if is_loose && is_near(name, other) { Slip::LooseName } else { Slip::Spelling },
                why,
            );
        }
    }

    /// Makes an atom that nothing derives, or a head that nothing reads, fit its namesake.
    pub(super) fn change_arity(&mut self, atom: &WrittenAtom) {
        let written = self.written;
        let (name, arity) = self.written.predicate(atom);
        let usage = &self.usage.predicates[&(name, arity)];
        let is_loose = if atom.is_head { usage.reads == 0 && !usage.is_shown } else { !usage.is_derived };
        let fits = |arity: &usize| {
            let other = self.usage.predicates.get(&(name, *arity));
            is_loose && other.is_some_and(|other| if atom.is_head { !other.is_derived } else { other.is_derived })
        };
        let arguments: Vec<&str> = atom.args.iter().map(|argument| written.words(argument)).collect();
        let mut lists: Vec<Vec<&str>> = Vec::new();
        if fits(&(arity + 1)) {
            let unused = written.variables().into_iter().filter(|variable| !arguments.contains(variable));
            // The argument that is forgotten is mostly the last.
            for extra in unused.chain((!atom.is_head).then_some("_")) {
                lists.extend(
                    (0..=arity).rev().map(|place| [&arguments[..place], &[extra], &arguments[place..]].concat()),
                );
            }
        }
        // A head that lost an argument would lose what it says.
        if !atom.is_head && arity.checked_sub(1).filter(fits).is_some() {
            lists.extend((0..arity).rev().map(|place| [&arguments[..place], &arguments[place + 1..]].concat()));
        }
        for list in lists {
            let verb = if atom.is_head { "reads" } else { "derives" };
            let why = format!("no rule {verb} `{name}/{arity}`; elsewhere it has {}", count_of(list.len(), "argument"));
            let text = if list.is_empty() { String::new() } else { format!("({})", list.join(",")) };
            self.replace(atom.name.end..atom.whole.end, text, Slip::Arity, why);
        }
    }

    pub(super) fn reorder(&mut self, atom: &WrittenAtom) {
        let written = self.written;
        let usage = &self.usage.predicates[&written.predicate(atom)];
        for (at, first) in atom.args.iter().enumerate() {
            for (other, second) in atom.args.iter().enumerate().skip(at + 1) {
                // A name where all other facts have a number would only slip through the comparisons.
                let breaks_pattern = written.is_fact() && usage.differ_in_kind(at, other);
                if breaks_pattern || written.words(second) == written.words(first) {
                    continue;
                }
                let between = &written.text[first.end..second.start];
                let why = format!("the arguments of `{}` may be in the wrong order", written.words(&atom.whole));
                self.replace(
                    first.start..second.end,
                    [written.words(second), between, written.words(first)].concat(),
                    if written.is_fact() { Slip::OrderInFact } else { Slip::Order },
                    why,
                );
            }
        }
    }

    pub(super) fn negate(&mut self, atom: &WrittenAtom) {
        let text = self.written.words(&atom.whole);
        let start = atom.whole.start;
        // A `not` before what no rule derives would only switch the literal off.
        let is_derived = self.usage.predicates[&self.written.predicate(atom)].is_derived;
        if atom.is_negated {
            self.replace(
                atom.literal.clone(),
                text,
                Slip::SpareNot,
                format!("the `not` before `{text}` may be one too many"),
            );
            self.note_negation(!self.written.derives());
        } else if !atom.is_head && is_derived && !self.is_one_of_a_pair(atom) {
            let verb = if self.written.is_constraint() { "a constraint says what must not be, so " } else { "" };
            self.insert(start, "not ", Slip::MissingNot, format!("{verb}`{text}` may lack a `not`"));
            self.note_negation(!self.written.derives());
        }
    }

    /// Whether the statement has the form `:- p(X), p(Y), X < Y.`, which says "at most one" and is right as it is.
    fn is_one_of_a_pair(&self, atom: &WrittenAtom) -> bool {
        let written = self.written;
        let is_twin = |other: &&WrittenAtom| !other.is_negated && written.predicate(other) == written.predicate(atom);
        let is_apart = |relation| written.pieces_of(PieceKind::Relation(relation)).next().is_some();
        written.is_constraint()
            && written.atoms.iter().filter(is_twin).count() == 2
            && [Relation::Less, Relation::Unequal].into_iter().any(is_apart)
    }

    /// Where a predicate stands twice in a rule, one of the two is often meant to be a step away.
    pub(super) fn shift(&mut self, atom: &WrittenAtom) {
        let written = self.written;
        let twins = written.atoms.iter().filter(|other| written.predicate(other) == written.predicate(atom));
        for (place, argument) in atom.args.iter().enumerate() {
            let name = written.words(argument);
            let is_shared = twins.clone().filter(|twin| written.words(&twin.args[place]) == name).count() > 1;
            if is_shared && written.is_variable(argument) {
                for shifted in [format!("{name}-1"), format!("{name}+1")] {
                    let why = format!("one `{name}` may be a slip for `{shifted}`");
                    self.replace(argument.clone(), shifted, Slip::Offset, why);
                }
            }
        }
    }
}
