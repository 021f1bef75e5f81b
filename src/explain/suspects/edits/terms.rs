//! Edits within terms: a sign, a variable, a number, a comparison or a constant.

use super::{Editor, Slip, is_near};
use crate::explain::reading::{Piece, PieceKind, Setting};
use crate::symbol::{BinaryOp, Relation};
use crate::syntax::{Node, Occurrence, Usage};
use std::cmp::Ordering;

/// What is tried for a constant that was never set.
const TRIAL_VALUES: [u32; 5] = [1, 2, 5, 10, 30];

impl Editor<'_, '_> {
    pub(super) fn change_sign(&mut self, piece: &Piece, operator: BinaryOp) {
        let other = match operator {
            BinaryOp::Add => "-",
            BinaryOp::Subtract => "+",
            _ => return,
        };
        let why = format!("a `{}` may be a slip for `{other}`", operator.text());
        self.replace(piece.bytes.clone(), other, Slip::Offset, why);
    }

    pub(super) fn change_variable(&mut self, piece: &Piece) {
        let written = self.written;
        let name = self.written.words(&piece.bytes);
        for other in written.variables().into_iter().filter(|&other| other != name) {
            let lone = [name, other].into_iter().find(|name| written.occurrences(name) == 1);
            let sign = lone.map(|lone| format!("`{lone}` occurs only once, and ")).unwrap_or_default();
            self.replace(
                piece.bytes.clone(),
                other,
                Slip::Variable,
                format!("{sign}one `{name}` may be a slip for `{other}`"),
            );
        }
    }

    pub(super) fn change_number(&mut self, piece: &Piece) {
        let written = self.written;
        let Ok(value) = written.words(&piece.bytes).parse::<u32>().map(i64::from) else { return };
        let (what, slip) = match piece.setting {
            Setting::RangeStart | Setting::RangeEnd => ("the range".to_owned(), Slip::Number),
            _ if let Some(name) = written.defined() => {
                (format!("the constant `{}`", written.words(&name)), Slip::Number)
            }
            Setting::Bound => ("the bound".to_owned(), Slip::Number),
            _ if written.is_fact() && written.has_range() => ("the range".to_owned(), Slip::Number),
            _ if written.is_fact() => (format!("the {value} in this fact"), Slip::Value),
            // A number that is only tested for equality names a thing, and its neighbour is no nearer than any other.
            Setting::Compared if self.is_equated(piece) => (format!("the number {value}"), Slip::Value),
            _ => (format!("the number {value}"), Slip::Number),
        };
        for other in [value + 1, value - 1].into_iter().filter(|&other| other >= 0) {
            self.replace(piece.bytes.clone(), other.to_string(), slip, format!("{what} may be off by one"));
        }
        if value > 2 && (matches!(piece.setting, Setting::RangeEnd | Setting::Bound) || written.defined().is_some()) {
            for other in [value + (value + 3) / 4, 2 * value].into_iter().filter(|&other| other > value + 1) {
                self.replace(piece.bytes.clone(), other.to_string(), Slip::Size, format!("{what} may be too small"));
            }
        }
    }

    fn is_equated(&self, piece: &Piece) -> bool {
        let is_equation =
            |other: &Piece| matches!(other.kind, PieceKind::Relation(Relation::Equal | Relation::Unequal));
        self.written.pieces.array_windows().any(|[before, this]| this.bytes == piece.bytes && is_equation(before))
    }

    pub(super) fn change_comparison(&mut self, piece: &Piece, relation: Relation) {
        use Relation::*;
        for other in [Less, AtMost, Equal, Unequal, AtLeast, Greater].into_iter().filter(|&other| other != relation) {
            let why =
                format!("the comparison `{}` may be a slip for `{}`", self.written.words(&piece.bytes), other.text());
            self.replace(piece.bytes.clone(), other.text(), Slip::Comparison, why);
            let is_opposite = [Ordering::Less, Ordering::Equal, Ordering::Greater]
                .into_iter()
                .all(|order| !(relation.holds(order) && other.holds(order)));
            // Without its lower bound, "exactly one" no longer generates anything.
            let frees_generator = self.written.has_bound() && self.written.derives() && relation == Equal;
            self.note_negation((is_opposite || frees_generator) && self.is_demand(piece));
        }
    }

    /// Whether a relation says what the statement demands, and not when it applies.
    fn is_demand(&self, relation: &Piece) -> bool {
        let states = |one: &Occurrence| {
            match one.usage {
                Usage::Bound(guard) => Some(guard),
                Usage::Compared(guard) if one.position.is_head => guard,
                _ => None,
            }
            .and_then(|guard| guard.relation_span)
        };
        let is_sole_test = !self.written.derives()
            && self.written.pieces.iter().filter(|piece| matches!(piece.kind, PieceKind::Relation(_))).count() == 1;
        is_sole_test
            || self.written.kind.occurrences().iter().filter_map(states).any(|span| span.range() == relation.bytes)
    }

    pub(super) fn change_constant(&mut self, piece: &Piece) {
        let written = self.written;
        let name = self.written.words(&piece.bytes);
        let is_private = self.usage.words[name] == written.occurrences(name);
        if written.defined().as_ref() == Some(&piece.bytes) && !is_private {
            return;
        }
        let is_constant = |word: &str| word.starts_with(|c: char| c.is_ascii_lowercase());
        let mut others: Vec<&str> =
            self.usage.words.keys().copied().filter(|other| is_constant(other) && is_near(name, other)).collect();
        // A list of values would only come to have one twice.
        others.retain(|other| !self.is_list() || written.occurrences(other) == 0);
        others.sort_unstable();
        for other in others {
            let (slip, sign) = if is_private && name.len() > 2 {
                (Slip::LooseName, "stands nowhere else, and ")
            } else {
                (Slip::Value, "")
            };
            self.replace(piece.bytes.clone(), other, slip, format!("`{name}` {sign}may be a slip for `{other}`"));
        }
        let is_first = written
            .pieces
            .iter()
            .find(|other| written.words(&other.bytes) == name)
            .is_some_and(|first| first.bytes == piece.bytes);
        let has_body = written.kind.body().is_some_and(|body| !body.items.is_empty());
        if is_private && is_first && has_body && written.occurrences(name) > 1 {
            self.capitalize(name);
        }
        let is_set = self.usage.constants.iter().any(|&other| other == name || is_near(name, other));
        if is_first && !is_set && piece.setting != Setting::Other {
            for value in TRIAL_VALUES {
                let why = format!("`{name}` has no value; set it in the program; `-c {name}={value}` does the same");
                self.insert(0, format!("#const {name} = {value}. "), Slip::Idiom, why);
            }
        }
    }

    /// Whether the statement is a fact like `colour(red; green)`.
    fn is_list(&self) -> bool {
        let written = self.written;
        let is_plain = |node: Node| matches!(node, Node::Value(_) | Node::Function(_, 1) | Node::Pool(_));
        let has_names =
            written.pieces.len() > 1 && written.pieces.iter().all(|piece| piece.kind == PieceKind::Constant);
        written.is_fact() && written.atoms.len() == 1 && has_names && !written.has_node(|node| !is_plain(node))
    }

    pub(super) fn lengthen_pool(&mut self) {
        let written = self.written;
        if self.is_list() && !self.usage.words.contains_key("another") {
            let why = format!("there may be too few of `{}`", written.words(&written.atoms[0].name));
            self.insert(written.atoms[0].whole.end - 1, "; another", Slip::Size, why);
        }
    }

    /// Makes variables of all constants that only this statement has.
    fn capitalize(&mut self, name: &str) {
        let written = self.written;
        let mut text = written.text.to_owned();
        for piece in written.pieces_of(PieceKind::Constant) {
            let word = written.words(&piece.bytes);
            if self.usage.words[word] == written.occurrences(word) {
                text[piece.bytes.start..][..1].make_ascii_uppercase();
            }
        }
        let why = format!("`{name}` is a constant; a variable begins with a capital letter");
        self.replace(0..written.text.len(), text, Slip::Idiom, why);
    }
}
