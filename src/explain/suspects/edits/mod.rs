//! The small changes that would undo the usual slips.

mod atoms;
mod rules;
mod terms;

use crate::explain::reading::{PieceKind, ProgramUsage, Written};
use crate::syntax::StatementKind;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slip {
    /// Of a name that nothing else in the program goes with.
    LooseName,
    Spelling,
    /// An argument too few or too many, for a predicate that nothing else goes with.
    Arity,
    Variable,
    Order,
    OrderInFact,
    SpareNot,
    MissingNot,
    Comparison,
    /// A `+` for a `-`, or a step forward or back that is left out.
    Offset,
    /// In a rule, a range or a constant.
    Number,
    /// A bound or a range, by more than one.
    Size,
    /// In a fact.
    Value,
    Choice,
    ChoiceOfOne,
    /// "Exactly" for "at most".
    LowerBound,
    Scope,
    MissingAtom,
    MissingComparison,
    /// Two atoms that are meant to be different ones can be the same.
    SelfPair,
    /// A misunderstanding of the language, which has a look of its own.
    Idiom,
    /// One that is named even where there is an answer set.
    Misreading,
}

impl Slip {
    /// Whether the text alone gives reason to suspect it.
    pub fn shows_in_the_text(self) -> bool {
        matches!(self, Slip::LooseName | Slip::Arity | Slip::Variable | Slip::Idiom)
    }

    pub fn is_misunderstanding(self) -> bool {
        matches!(self, Slip::Idiom | Slip::Choice | Slip::ChoiceOfOne | Slip::Scope)
    }
}

pub(super) struct Edit {
    /// Within the statement.
    pub bytes: Range<usize>,
    pub text: String,
    pub slip: Slip,
    pub why: String,
    /// Whether the statement would demand the opposite of what it does.
    pub negates_goal: bool,
}

impl Edit {
    pub fn new(bytes: Range<usize>, text: String, slip: Slip, why: String) -> Self {
        Edit { bytes, text, slip, why, negates_goal: false }
    }

    pub fn apply(&self, statement: &str) -> String {
        [&statement[..self.bytes.start], &self.text, &statement[self.bytes.end..]].concat()
    }
}

pub(super) fn edits(written: &Written, program_usage: &ProgramUsage) -> Vec<Edit> {
    let mut editor = Editor { written, usage: program_usage, edits: Vec::new() };
    for atom in &written.atoms {
        editor.respell_predicate(atom);
        editor.change_arity(atom);
        editor.reorder(atom);
        editor.negate(atom);
        editor.shift(atom);
    }
    for piece in &written.pieces {
        match piece.kind {
            PieceKind::Variable => editor.change_variable(piece),
            PieceKind::Number => editor.change_number(piece),
            PieceKind::Constant | PieceKind::Function => editor.change_constant(piece),
            PieceKind::Relation(relation) => editor.change_comparison(piece, relation),
            PieceKind::Operator(operator) => editor.change_sign(piece, operator),
        }
    }
    editor.split_at_semicolons();
    editor.extend_tuples();
    editor.lengthen_pool();
    editor.make_choice();
    editor.move_into_body();
    editor.drop_lower_bound();
    editor.add_literals();
    if matches!(written.kind, StatementKind::External { value: None, .. }) {
        editor.insert(
            written.text.len(),
            " [true]",
            Slip::Idiom,
            "an external atom is false unless it is set".to_owned(),
        );
    }
    editor.edits
}

struct Editor<'a, 'b> {
    written: &'b Written<'a>,
    usage: &'b ProgramUsage<'b>,
    edits: Vec<Edit>,
}

/// Names with digits are numbered, and near each other by design.
fn is_near(a: &str, b: &str) -> bool {
    let is_numbered = |name: &str| name.contains(|c: char| c.is_ascii_digit());
    a != b
        && !(is_numbered(a) && is_numbered(b))
        && a.len().abs_diff(b.len()) <= 2
        && strsim::osa_distance(a, b) <= (a.len().max(b.len()) / 3).clamp(1, 2)
}

impl Editor<'_, '_> {
    fn replace(&mut self, bytes: Range<usize>, text: impl Into<String>, slip: Slip, why: String) {
        self.edits.push(Edit::new(bytes, text.into(), slip, why));
    }

    /// Says of the last edit whether it negates a goal.
    fn note_negation(&mut self, negates_goal: bool) {
        self.edits.last_mut().expect("there has been an edit").negates_goal = negates_goal;
    }

    fn insert(&mut self, byte: usize, text: impl Into<String>, slip: Slip, why: String) {
        self.replace(byte..byte, text, slip, why);
    }
}
