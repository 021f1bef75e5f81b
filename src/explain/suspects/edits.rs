//! The small changes that would undo the usual slips.

use super::habits::{Habits, Name};
use super::outline::{Outline, Written};
use crate::symbol::Relation;
use crate::syntax::Token;
use std::ops::Range;

/// A statement gets at most so many edits that add a literal.
const MOST_LITERALS: usize = 60;
/// What is tried for a constant that was never set.
const TRIAL_VALUES: [u32; 5] = [1, 2, 5, 10, 30];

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

pub(super) fn edits(outline: &Outline, habits: &Habits) -> Vec<Edit> {
    let mut editor = Editor { outline, habits, edits: Vec::new() };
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
    habits: &'b Habits<'b>,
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

    fn respell_predicate(&mut self, atom: &Written) {
        let (name, arity) = self.outline.predicate(atom);
        let usage = &self.habits.predicates[&(name, arity)];
        let (is_loose, sign) = match atom.is_head {
            true => (usage.reads == 0 && !usage.is_shown, format!("no rule reads `{name}/{arity}`")),
            false => (usage.heads == 0, format!("no rule derives `{name}/{arity}`")),
        };
        let fits = |&(&(other, other_arity), usage): &(&Name, &super::habits::Usage)| {
            let completes = if atom.is_head { usage.heads == 0 } else { usage.reads == 0 && !usage.is_shown };
            other != name && other_arity == arity && (is_near(name, other) || is_loose && completes)
        };
        for (&(other, _), _) in self.habits.predicates.iter().filter(fits) {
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

    fn reorder(&mut self, atom: &Written) {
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

    fn negate(&mut self, atom: &Written) {
        let (text, start) = (self.outline.words(&atom.whole), atom.whole.start);
        // A `not` before what no rule derives would only switch the literal off.
        let is_derived = self.habits.predicates[&self.outline.predicate(atom)].heads > 0;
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
    fn shift(&mut self, atom: &Written) {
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

    fn change_sign(&mut self, at: usize, sign: u8) {
        let (written, other) = if sign == b'+' { ("+", "-") } else { ("-", "+") };
        if matches!(self.outline.token(at.wrapping_sub(1)), Token::Variable | Token::Name | Token::Number) {
            self.replace(at..at + 1, other, Slip::Offset, format!("a `{written}` may be a slip for `{other}`"));
        }
    }

    fn change_variable(&mut self, at: usize) {
        let (outline, name) = (self.outline, self.outline.word(at));
        for other in outline.variables(0..outline.tokens.len()).into_iter().filter(|&other| other != name) {
            let lone = [name, other].into_iter().find(|name| outline.occurrences(name) == 1);
            let sign = lone.map(|lone| format!("`{lone}` occurs only once, and ")).unwrap_or_default();
            self.replace(at..at + 1, other, Slip::Variable, format!("{sign}one `{name}` may be a slip for `{other}`"));
        }
    }

    fn change_number(&mut self, at: usize) {
        let outline = self.outline;
        let Ok(value) = outline.word(at).parse::<u32>().map(i64::from) else { return };
        let (before, after) = (outline.token(at.wrapping_sub(1)), outline.token(at + 1));
        let is_bound = outline.nesting[at] == (0, 0) && outline.has_braces();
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

    fn change_comparison(&mut self, at: usize, written: Relation) {
        use Relation::*;
        for other in [Less, AtMost, Equal, Unequal, AtLeast, Greater].into_iter().filter(|&other| other != written) {
            let why = format!("the comparison `{}` may be a slip for `{}`", self.outline.word(at), other.text());
            self.replace(at..at + 1, other.text(), Slip::Comparison, why);
        }
    }

    fn change_constant(&mut self, at: usize) {
        let (outline, name) = (self.outline, self.outline.word(at));
        let is_private = self.habits.words[name] == outline.occurrences(name);
        if outline.word(0) == "#const" && at == 1 && !is_private {
            return;
        }
        let is_constant = |word: &str| word.starts_with(|c: char| c.is_ascii_lowercase()) && word != "not";
        let mut others: Vec<&str> =
            self.habits.words.keys().copied().filter(|other| is_constant(other) && is_near(name, other)).collect();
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
            && !self.habits.constants.contains(name)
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

    fn lengthen_pool(&mut self) {
        let outline = self.outline;
        if self.is_list() && !self.habits.words.contains_key("another") {
            let why = format!("there may be too few of `{}`", outline.word(0));
            self.insert(outline.tokens[outline.dot() - 1].start, "; another", Slip::Size, why);
        }
    }

    /// Makes variables of all constants that only this statement has.
    fn capitalize(&mut self, name: &str) {
        let outline = self.outline;
        let mut text = outline.text.to_owned();
        for at in outline.places(Token::Name).filter(|&at| outline.atoms.iter().all(|atom| atom.name != at)) {
            if self.habits.words[outline.word(at)] == outline.occurrences(outline.word(at))
                && outline.token(at + 1) != Token::Mark(b'(')
            {
                text[outline.tokens[at].start..][..1].make_ascii_uppercase();
            }
        }
        let why = format!("`{name}` is a constant; a variable begins with a capital letter");
        self.replace(0..outline.tokens.len(), text, Slip::Idiom, why);
    }

    /// `h :- a, b; c.` becomes `h :- a, b. h :- a, c.`
    fn split_at_semicolon(&mut self, at: usize) {
        let outline = self.outline;
        let is_outside = |at: &usize| outline.nesting[*at] == (0, 0);
        let Some(neck) = outline.neck.filter(|&neck| neck < at && is_outside(&at)) else { return };
        if !outline.places(Token::Mark(b':')).any(|colon| is_outside(&colon) && neck < colon) {
            let shared = outline
                .places(Token::Mark(b','))
                .filter(|comma| is_outside(comma) && (neck..at).contains(comma))
                .last();
            let start = outline.words(&(0..shared.unwrap_or(neck) + 1));
            let why = "`;` in a body means \"and\"; for \"or\", write one rule for each case".to_owned();
            self.replace(at..at + 1, format!(". {start}"), Slip::Idiom, why);
        }
    }

    /// Adds a local variable to the tuple of an aggregate, before the colon `at`.
    fn extend_tuple(&mut self, at: usize) {
        let outline = self.outline;
        let is_edge = |place: &usize| {
            outline.nesting[*place].0 == 0 && matches!(outline.token(*place), Token::Mark(b'{' | b';' | b'}'))
        };
        let (Some(start), Some(end)) = ((0..at).rfind(is_edge), (at..outline.tokens.len()).find(is_edge)) else {
            return;
        };
        let brace = outline.places(Token::Mark(b'{')).take_while(|&brace| brace < at).last();
        if outline.nesting[at].1 == 0
            || brace.is_none_or(|brace| outline.token(brace.wrapping_sub(1)) != Token::Keyword)
        {
            return;
        }
        let is_global = |name: &str| {
            outline.places(Token::Variable).any(|other| outline.nesting[other].1 == 0 && outline.word(other) == name)
        };
        for name in outline
            .variables(at..end)
            .into_iter()
            .filter(|name| !outline.variables(start..at).contains(name) && !is_global(name))
        {
            let why =
                format!("the tuple lacks `{name}`, so equal tuples count only once; to count each, add `{name}` to it");
            self.insert(outline.tokens[at - 1].end, format!(",{name}"), Slip::Variable, why);
        }
    }

    fn make_choice(&mut self) {
        let outline = self.outline;
        let (head, Some(neck)) = (outline.atoms.first(), outline.neck.or(outline.is_fact().then(|| outline.dot())))
        else {
            return;
        };
        let Some(head) = head.filter(|head| head.whole == (0..neck)) else { return };
        let (text, name) = (outline.words(&head.whole), outline.word(head.name));
        let why = format!("this makes every such `{name}` true; if they are options to pick from, write a choice");
        if outline.neck.is_some()
            || outline.places(Token::Dots).chain(outline.places(Token::Mark(b';'))).next().is_some()
        {
            self.replace(
                0..neck,
                format!("{{ {text} }}"),
                if outline.is_fact() { Slip::ChoiceOfFacts } else { Slip::Choice },
                why.clone(),
            );
        }
        // One value of a variable for each value of the others.
        let is_domain =
            |atom: &&Written| !atom.is_head && !atom.is_negated && !atom.is_in_braces && !atom.args.is_empty();
        for domain in outline.atoms.iter().filter(is_domain) {
            let is_own = |name: &&str| outline.occurrences(name) == 2 && outline.variables(0..neck).contains(name);
            let separator = if domain.whole.start == neck + 1 { domain.whole.end } else { domain.whole.start - 1 };
            if outline.variables(domain.whole.clone()).iter().any(is_own)
                && outline.token(separator) == Token::Mark(b',')
            {
                let (before, after) = (
                    neck..domain.whole.start.min(separator),
                    domain.whole.end.max(separator + 1)..outline.tokens.len(),
                );
                let gap = if before.len() == 1 { " " } else { "" };
                let rule = format!(
                    "{{ {text} : {} }} = 1 {}{gap}{}",
                    outline.words(&domain.whole),
                    outline.words(&before),
                    outline.words(&after)
                );
                // The value that is picked usually stands last, after what it is picked for.
                let is_last = outline.variables(domain.whole.clone()).contains(&outline.word(neck.saturating_sub(2)));
                let slip = if is_last { Slip::ChoiceOfOne } else { Slip::Choice };
                self.replace(0..outline.tokens.len(), rule, slip, why.clone());
            }
        }
    }

    /// `{ h : c, d } 1.` has one bound for all. With `c` in the body there is one for each of its instances.
    fn move_into_body(&mut self) {
        let outline = self.outline;
        let in_head =
            |atom: &&Written| atom.is_in_braces && !atom.is_head && outline.neck.is_none_or(|neck| atom.name < neck);
        for atom in outline
            .atoms
            .iter()
            .filter(in_head)
            .filter(|atom| !atom.is_negated && outline.token(atom.whole.end) == Token::Mark(b','))
        {
            let (kept, moved) = (outline.words(&(atom.whole.end + 1..outline.dot())), outline.words(&atom.whole));
            let why = format!(
                "the bound counts over all `{moved}` together; for one bound for each, that belongs in the body"
            );
            let glue = if outline.neck.is_some() { "," } else { " :-" };
            self.replace(atom.whole.start..outline.dot(), format!("{kept}{glue} {moved}"), Slip::Scope, why);
        }
    }

    fn add_literals(&mut self) {
        let outline = self.outline;
        let Some(neck) = outline.neck.filter(|&neck| outline.token(neck) == Token::If) else { return };
        let is_outside = |at: &usize| outline.nesting[*at].1 == 0;
        let mut variables = outline.variables(0..outline.tokens.len());
        variables.retain(|name| outline.places(Token::Variable).filter(is_outside).any(|at| outline.word(at) == *name));
        let domains: Vec<_> = variables
            .iter()
            .map(|name| self.habits.domains(name, outline).into_iter().min_by_key(|values| values.len()))
            .collect();
        let has_condition = outline.places(Token::Mark(b':')).any(|colon| colon > neck && is_outside(&colon));
        let (end, glue) = (outline.tokens[outline.dot() - 1].end, if has_condition { "; " } else { ", " });
        let why = |literal: &str| format!("without a further literal such as `{literal}`, this may apply too often");
        for (at, a) in variables.iter().enumerate() {
            for (other, b) in variables.iter().enumerate().skip(at + 1) {
                if domains[at].zip(domains[other]).is_none_or(|(a, b)| !a.is_disjoint(b)) {
                    for literal in ["!=", "<", ">", "="].map(|relation| format!("{a} {relation} {b}")) {
                        self.insert(end, format!("{glue}{literal}"), Slip::MissingComparison, why(&literal));
                    }
                }
            }
        }
        let mut predicates: Vec<_> =
            self.habits.predicates.iter().filter(|(_, usage)| usage.heads > 0 && usage.columns.len() <= 4).collect();
        predicates.sort_by_key(|(name, usage)| (usage.reads, name.1));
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
        atoms
            .retain(|atom| outline.atoms.iter().all(|written| outline.words(&written.whole).replace(' ', "") != *atom));
        for literal in atoms.into_iter().flat_map(|atom| [format!("not {atom}"), atom]).take(MOST_LITERALS) {
            self.insert(end, format!("{glue}{literal}"), Slip::MissingAtom, why(&literal));
        }
    }
}
