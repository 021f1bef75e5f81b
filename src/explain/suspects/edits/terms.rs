//! Edits within terms: a sign, a variable, a number, a comparison or a constant.

use super::{Editor, Slip, is_near};
use crate::symbol::Relation;
use crate::syntax::Token;

/// What is tried for a constant that was never set.
const TRIAL_VALUES: [u32; 5] = [1, 2, 5, 10, 30];

impl Editor<'_, '_> {
    pub(super) fn change_sign(&mut self, at: usize, sign: u8) {
        let (written, other) = if sign == b'+' { ("+", "-") } else { ("-", "+") };
        if matches!(self.outline.token(at.wrapping_sub(1)), Token::Variable | Token::Name | Token::Number) {
            self.replace(at..at + 1, other, Slip::Offset, format!("a `{written}` may be a slip for `{other}`"));
        }
    }

    pub(super) fn change_variable(&mut self, at: usize) {
        let (outline, name) = (self.outline, self.outline.word(at));
        for other in outline.variables(0..outline.tokens.len()).into_iter().filter(|&other| other != name) {
            let lone = [name, other].into_iter().find(|name| outline.occurrences(name) == 1);
            let sign = lone.map(|lone| format!("`{lone}` occurs only once, and ")).unwrap_or_default();
            self.replace(at..at + 1, other, Slip::Variable, format!("{sign}one `{name}` may be a slip for `{other}`"));
        }
    }

    pub(super) fn change_number(&mut self, at: usize) {
        let outline = self.outline;
        let Ok(value) = outline.word(at).parse::<u32>().map(i64::from) else { return };
        let (before, after) = (outline.token(at.wrapping_sub(1)), outline.token(at + 1));
        let is_bound = outline.nesting[at].is_outermost() && outline.has_braces();
        let (what, slip) = match (before, after) {
            (Token::Dots, _) | (_, Token::Dots) => ("the range".to_owned(), Slip::Number),
            _ if outline.word(0) == "#const" => (format!("the constant `{}`", outline.word(1)), Slip::Number),
            _ if is_bound => ("the bound".to_owned(), Slip::Number),
            _ if outline.is_fact() && outline.places(Token::Dots).next().is_some() => {
                ("the range".to_owned(), Slip::Number)
            }
            _ if outline.is_fact() => (format!("the {value} in this fact"), Slip::Value),
            _ => (format!("the number {value}"), Slip::Number),
        };
        for other in [value + 1, value - 1].into_iter().filter(|&other| other >= 0) {
            self.replace(at..at + 1, other.to_string(), slip, format!("{what} may be off by one"));
        }
        if value > 2 && (before == Token::Dots || is_bound || outline.word(0) == "#const") {
            for other in [value + (value + 3) / 4, 2 * value].into_iter().filter(|&other| other > value + 1) {
                self.replace(at..at + 1, other.to_string(), Slip::Size, format!("{what} may be too small"));
            }
        }
    }

    pub(super) fn change_comparison(&mut self, at: usize, written: Relation) {
        use Relation::*;
        for other in [Less, AtMost, Equal, Unequal, AtLeast, Greater].into_iter().filter(|&other| other != written) {
            let why = format!("the comparison `{}` may be a slip for `{}`", self.outline.word(at), other.text());
            self.replace(at..at + 1, other.text(), Slip::Comparison, why);
        }
    }

    pub(super) fn change_constant(&mut self, at: usize) {
        let (outline, name) = (self.outline, self.outline.word(at));
        let is_private = self.usage.words[name] == outline.occurrences(name);
        if outline.word(0) == "#const" && at == 1 && !is_private {
            return;
        }
        let is_constant = |word: &str| word.starts_with(|c: char| c.is_ascii_lowercase()) && word != "not";
        let mut others: Vec<&str> =
            self.usage.words.keys().copied().filter(|other| is_constant(other) && is_near(name, other)).collect();
        // A list of values would only come to have one twice.
        others.retain(|other| !self.is_list() || outline.occurrences(other) == 0);
        others.sort_unstable();
        for other in others {
            let (slip, sign) = if is_private && name.len() > 2 {
                (Slip::LooseName, "stands nowhere else, and ")
            } else {
                (Slip::Value, "")
            };
            self.replace(at..at + 1, other, slip, format!("`{name}` {sign}may be a slip for `{other}`"));
        }
        let is_first = outline.places(Token::Name).find(|&other| outline.word(other) == name) == Some(at);
        if is_private && is_first && outline.neck.is_some() && outline.occurrences(name) > 1 {
            self.capitalize(name);
        }
        let is_numeric = |token| {
            matches!(token, Token::Dots | Token::Relation(_) | Token::Mark(b'+' | b'-' | b'*' | b'/' | b'{' | b'}'))
        };
        if is_first
            && !self.usage.constants.contains(name)
            && (is_numeric(outline.token(at.wrapping_sub(1))) || is_numeric(outline.token(at + 1)))
        {
            for value in TRIAL_VALUES {
                let why = format!("`{name}` has no value; set it with `-c {name}={value}`, or in the program");
                self.insert(0, format!("#const {name} = {value}. "), Slip::Idiom, why);
            }
        }
    }

    /// Whether the statement is a fact like `colour(red; green)`.
    fn is_list(&self) -> bool {
        let outline = self.outline;
        let is_plain =
            |at: usize| outline.token(at) == if at.is_multiple_of(2) { Token::Name } else { Token::Mark(b';') };
        outline.is_fact() && outline.dot() > 4 && (2..outline.dot() - 1).all(is_plain)
    }

    pub(super) fn lengthen_pool(&mut self) {
        let outline = self.outline;
        if self.is_list() && !self.usage.words.contains_key("another") {
            let why = format!("there may be too few of `{}`", outline.word(0));
            self.insert(outline.tokens[outline.dot() - 1].start, "; another", Slip::Size, why);
        }
    }

    /// Makes variables of all constants that only this statement has.
    fn capitalize(&mut self, name: &str) {
        let outline = self.outline;
        let mut text = outline.text.to_owned();
        for at in outline.places(Token::Name).filter(|&at| outline.atoms.iter().all(|atom| atom.name != at)) {
            if self.usage.words[outline.word(at)] == outline.occurrences(outline.word(at))
                && outline.token(at + 1) != Token::Mark(b'(')
            {
                text[outline.tokens[at].start..][..1].make_ascii_uppercase();
            }
        }
        let why = format!("`{name}` is a constant; a variable begins with a capital letter");
        self.replace(0..outline.tokens.len(), text, Slip::Idiom, why);
    }
}
