//! The small changes that would undo the usual slips.

mod atoms;
mod rules;
mod terms;

use super::outline::Outline;
use super::usage::ProgramUsage;
use crate::syntax::Token;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slip {
    /// Of a name that nothing else in the program goes with.
    LooseName,
    Spelling,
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
    ChoiceOfFacts,
    Scope,
    MissingAtom,
    MissingComparison,
    /// A misunderstanding of the language, which has a look of its own.
    Idiom,
}

impl Slip {
    /// Whether the text alone gives reason to suspect it.
    pub fn shows_in_the_text(self) -> bool {
        matches!(self, Slip::LooseName | Slip::Variable | Slip::Idiom)
    }
}

pub(super) struct Edit {
    /// Within the statement.
    pub bytes: Range<usize>,
    pub text: String,
    pub slip: Slip,
    pub why: String,
}

impl Edit {
    pub fn apply(&self, statement: &str) -> String {
        [&statement[..self.bytes.start], &self.text, &statement[self.bytes.end..]].concat()
    }
}

pub(super) fn edits(outline: &Outline, program_usage: &ProgramUsage) -> Vec<Edit> {
    let mut editor = Editor { outline, usage: program_usage, edits: Vec::new() };
    for atom in &outline.atoms {
        editor.respell_predicate(atom);
        editor.reorder(atom);
        editor.negate(atom);
        editor.shift(atom);
    }
    for at in 0..outline.tokens.len() {
        match outline.token(at) {
            Token::Variable => editor.change_variable(at),
            Token::Number => editor.change_number(at),
            Token::Relation(relation) if outline.word(0) != "#const" => editor.change_comparison(at, relation),
            Token::Name if outline.atoms.iter().all(|atom| atom.name != at) => editor.change_constant(at),
            Token::Mark(sign @ (b'+' | b'-')) => editor.change_sign(at, sign),
            Token::Mark(b';') => editor.split_at_semicolon(at),
            Token::Mark(b':') => editor.extend_tuple(at),
            _ => {}
        }
    }
    editor.lengthen_pool();
    editor.make_choice();
    editor.move_into_body();
    editor.add_literals();
    if outline.word(0) == "#external" && outline.dot() + 1 == outline.tokens.len() {
        editor.insert(
            outline.text.len(),
            " [true]",
            Slip::Idiom,
            "an external atom is false unless it is set".to_owned(),
        );
    }
    editor.edits
}

struct Editor<'a, 'b> {
    outline: &'b Outline<'a>,
    usage: &'b ProgramUsage<'b>,
    edits: Vec<Edit>,
}

fn is_near(a: &str, b: &str) -> bool {
    a != b && a.len().abs_diff(b.len()) <= 2 && strsim::osa_distance(a, b) <= (a.len().max(b.len()) / 3).clamp(1, 2)
}

impl Editor<'_, '_> {
    fn replace(&mut self, tokens: Range<usize>, text: impl Into<String>, slip: Slip, why: String) {
        self.edits.push(Edit { bytes: self.outline.bytes(&tokens), text: text.into(), slip, why });
    }

    fn insert(&mut self, byte: usize, text: impl Into<String>, slip: Slip, why: String) {
        self.edits.push(Edit { bytes: byte..byte, text: text.into(), slip, why });
    }
}
