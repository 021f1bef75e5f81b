//! Edits of the form of a rule: a split, a longer tuple, a choice, or a further literal.

use super::{Editor, Slip};
use crate::explain::suspects::outline::Written;
use crate::syntax::Token;

/// A statement gets at most so many edits that add a literal.
const MOST_LITERALS: usize = 60;

impl Editor<'_, '_> {
    /// `h :- a, b; c.` becomes `h :- a, b. h :- a, c.`
    pub(super) fn split_at_semicolon(&mut self, at: usize) {
        let outline = self.outline;
        let is_outside = |at: &usize| outline.nesting[*at].is_outermost();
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
    pub(super) fn extend_tuple(&mut self, at: usize) {
        let outline = self.outline;
        let is_edge = |place: &usize| {
            outline.nesting[*place].parentheses == 0 && matches!(outline.token(*place), Token::Mark(b'{' | b';' | b'}'))
        };
        let (Some(start), Some(end)) = ((0..at).rfind(is_edge), (at..outline.tokens.len()).find(is_edge)) else {
            return;
        };
        let brace = outline.places(Token::Mark(b'{')).take_while(|&brace| brace < at).last();
        if outline.nesting[at].braces == 0
            || brace.is_none_or(|brace| outline.token(brace.wrapping_sub(1)) != Token::Keyword)
        {
            return;
        }
        let is_global = |name: &str| {
            outline
                .places(Token::Variable)
                .any(|other| outline.nesting[other].braces == 0 && outline.word(other) == name)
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

    pub(super) fn make_choice(&mut self) {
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
    pub(super) fn move_into_body(&mut self) {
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

    pub(super) fn add_literals(&mut self) {
        let outline = self.outline;
        let Some(neck) = outline.neck.filter(|&neck| outline.token(neck) == Token::If) else { return };
        let is_outside = |at: &usize| outline.nesting[*at].braces == 0;
        let mut variables = outline.variables(0..outline.tokens.len());
        variables.retain(|name| outline.places(Token::Variable).filter(is_outside).any(|at| outline.word(at) == *name));
        let domains: Vec<_> = variables
            .iter()
            .map(|name| self.usage.domains(name, outline).into_iter().min_by_key(|values| values.len()))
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
            self.usage.predicates.iter().filter(|(_, usage)| usage.heads > 0 && usage.columns.len() <= 4).collect();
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
        atoms
            .retain(|atom| outline.atoms.iter().all(|written| outline.words(&written.whole).replace(' ', "") != *atom));
        for literal in atoms.into_iter().flat_map(|atom| [format!("not {atom}"), atom]).take(MOST_LITERALS) {
            self.insert(end, format!("{glue}{literal}"), Slip::MissingAtom, why(&literal));
        }
    }
}
