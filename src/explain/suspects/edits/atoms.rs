//! Edits of one atom: its name, the order of its arguments, its `not`, and a step in time.

use super::{Editor, Slip, is_near};
use crate::explain::suspects::outline::Written;
use crate::explain::suspects::usage::{NameAndArity, PredicateUsage};
use crate::symbol::Relation;
use crate::syntax::Token;

impl Editor<'_, '_> {
    pub(super) fn respell_predicate(&mut self, atom: &Written) {
        let (name, arity) = self.outline.predicate(atom);
        let usage = &self.usage.predicates[&(name, arity)];
        let (is_loose, sign) = if atom.is_head {
            (usage.reads == 0 && !usage.is_shown, format!("no rule reads `{name}/{arity}`"))
        } else {
            (usage.heads == 0, format!("no rule derives `{name}/{arity}`"))
        };
        let fits = |&(&(other, other_arity), usage): &(&NameAndArity, &PredicateUsage)| {
            let completes = if atom.is_head { usage.heads == 0 } else { usage.reads == 0 && !usage.is_shown };
            other != name && other_arity == arity && (is_near(name, other) || is_loose && completes)
        };
        for (&(other, _), _) in self.usage.predicates.iter().filter(fits) {
            let why = if is_loose {
                format!("{sign}; did you mean `{other}/{arity}`?")
            } else {
                format!("`{name}` may be a slip for `{other}`")
            };
            self.replace(
                atom.name..atom.name + 1,
                other,
                if is_loose && is_near(name, other) { Slip::LooseName } else { Slip::Spelling },
                why,
            );
        }
    }

    pub(super) fn reorder(&mut self, atom: &Written) {
        let outline = self.outline;
        for (at, first) in atom.args.iter().enumerate() {
            for second in atom.args[at + 1..].iter().filter(|second| outline.words(second) != outline.words(first)) {
                let between = &outline.text[outline.bytes(first).end..outline.bytes(second).start];
                let why = format!("the arguments of `{}` may be in the wrong order", outline.words(&atom.whole));
                self.replace(
                    first.start..second.end,
                    [outline.words(second), between, outline.words(first)].concat(),
                    if outline.is_fact() { Slip::OrderInFact } else { Slip::Order },
                    why,
                );
            }
        }
    }

    pub(super) fn negate(&mut self, atom: &Written) {
        let (text, start) = (self.outline.words(&atom.whole), atom.whole.start);
        // A `not` before what no rule derives would only switch the literal off.
        let is_derived = self.usage.predicates[&self.outline.predicate(atom)].heads > 0;
        if atom.is_negated {
            self.replace(
                start - 1..atom.whole.end,
                text,
                Slip::SpareNot,
                format!("the `not` before `{text}` may be one too many"),
            );
        } else if !atom.is_head && is_derived && !self.is_one_of_a_pair(atom) {
            let verb = if self.outline.is_constraint() { "a constraint says what must not be, so " } else { "" };
            self.insert(
                self.outline.tokens[start].start,
                "not ",
                Slip::MissingNot,
                format!("{verb}`{text}` may lack a `not`"),
            );
        }
    }

    /// Whether the statement has the form `:- p(X), p(Y), X < Y.`, which says "at most one" and is right as it is.
    fn is_one_of_a_pair(&self, atom: &Written) -> bool {
        let outline = self.outline;
        let is_twin = |other: &&Written| !other.is_negated && outline.predicate(other) == outline.predicate(atom);
        let is_apart = |relation| outline.places(Token::Relation(relation)).next().is_some();
        outline.is_constraint()
            && outline.atoms.iter().filter(is_twin).count() == 2
            && [Relation::Less, Relation::Unequal].into_iter().any(is_apart)
    }

    /// Where a predicate stands twice in a rule, one of the two is often meant to be a step away.
    pub(super) fn shift(&mut self, atom: &Written) {
        let outline = self.outline;
        let twins = outline.atoms.iter().filter(|other| outline.predicate(other) == outline.predicate(atom));
        for (place, argument) in atom.args.iter().enumerate() {
            let name = outline.words(argument);
            let is_shared = twins.clone().filter(|twin| outline.words(&twin.args[place]) == name).count() > 1;
            if is_shared && argument.len() == 1 && outline.token(argument.start) == Token::Variable {
                for shifted in [format!("{name}-1"), format!("{name}+1")] {
                    let why = format!("one `{name}` may be a slip for `{shifted}`");
                    self.replace(argument.clone(), shifted, Slip::Offset, why);
                }
            }
        }
    }
}
