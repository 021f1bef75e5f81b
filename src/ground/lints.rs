//! Warnings and hints about predicates that are used and never derived, or the other way round.

use super::Grounding;
use super::parts::{Declarations, Dormant, Parts};
use super::rule::Rule;
use super::schedule::Schedule;
use super::store::Store;
use crate::program::StatementId;
use crate::source::{Diagnostic, Span, Topic, closest};
use crate::symbol::{Name, Symbols};
use crate::syntax::{Node, Occurrence, Printer, Signature, parse_statements};
use std::collections::BTreeSet;

/// Generated programs can have thousands of warnings, and each search for a near name reads all predicates.
const MOST_SUGGESTIONS: usize = 20;

/// What can be said of a predicate that no rule has in its head.
pub struct Underived {
    pub message: String,
    /// Whether the message says what was likely meant.
    pub has_suggestion: bool,
    /// By `#defined`, which says that it may be absent.
    pub is_declared: bool,
}

pub fn warn_of_underived(declared: &Declarations, parts: &Parts, schedule: &Schedule, store: &mut Store) {
    let is_excused =
        |signature: &Signature| declared.defined.contains(signature) || store.history.promised.contains(signature);
    let mut used = Vec::new();
    for &predicate in schedule.predicates.iter().flatten() {
        let signature = store.program.atoms.predicates[predicate as usize].signature;
        let relation = &mut store.known.extensions[predicate as usize];
        if relation.in_head.is_none() && relation.in_body.is_some() && !relation.is_warned_of && !is_excused(&signature)
        {
            relation.is_warned_of = true;
            used.push((signature, relation.in_body));
        }
    }
    used.sort_by_key(|&(_, span)| span);
    let is_unknown = |signature: &&Signature| !store.known.predicates.contains_key(signature) && !is_excused(signature);
    let shown = declared.shown.iter().flatten().filter(is_unknown).filter(|_| schedule.first_group == 0);
    let all = used.into_iter().chain(shown.map(|&signature| (signature, None)));
    let warning = |(number, (signature, span)): (usize, (Signature, Option<_>))| {
        let name = store.describe(signature);
        let warning = match span {
            Some(span) => {
                let span = store.atom_within(span, signature).unwrap_or(span);
                Diagnostic::warning(format!("no rule derives `{name}`")).at(span, "so such an atom is never true")
            }
            None => Diagnostic::warning(format!("`#show {name}` names a predicate that the program does not have")),
        };
        let suggestion = if number < MOST_SUGGESTIONS { store.suggestion(signature, parts) } else { None };
        let help = suggestion.unwrap_or_else(|| format!("if that is intended, say `#defined {name}.`"));
        warning.about(Topic::AtomUndefined).help(help)
    };
    let warnings: Vec<Diagnostic> = all.enumerate().map(warning).collect();
    store.census.warnings.extend(warnings);
}

impl Store {
    /// Where an atom of a predicate stands, if `span` is a whole statement. A flattened rule keeps no other place.
    fn atom_within(&self, span: Span, signature: Signature) -> Option<Span> {
        let text = self.program.sources.text(span);
        let mut symbols = Symbols::default();
        let name = symbols.names.intern(self.program.symbols.names.text(signature.name));
        let statements = parse_statements(text, &mut symbols)?;
        let is_wanted = |one: &Occurrence| one.term.signatures() == [Signature { name, ..signature }];
        Some(statements.first()?.kind.occurrences().into_iter().find(is_wanted)?.term.span.shifted(span.start.into()))
    }

    /// Warns of a name that stands where only a number makes sense.
    pub fn warn_if_unset(&mut self, operand: &[Node], span: Span) {
        let [Node::Value(value)] = *operand else { return };
        let Some(name) = self.program.symbols.as_constant(value).filter(|&name| name != Name::EMPTY) else { return };
        if self.census.warned.insert(span) {
            let name = self.program.symbols.names.text(name);
            let warning = Diagnostic::warning(format!("`{name}` stands for a number, but has no value"))
                .at(span, "")
                .help(format!("set it with `#const {name} = 10.` in the program; `-c {name}=10` does the same"));
            self.census.warnings.push(warning.about(Topic::OperationUndefined));
        }
    }

    fn describe(&self, signature: Signature) -> String {
        Printer { symbols: &self.program.symbols }.signature(signature)
    }

    /// The part that would derive `wanted`, or the derived predicate that it is likely a slip for.
    fn suggestion(&self, wanted: Signature, parts: &Parts) -> Option<String> {
        if let Some(Dormant { part, span, .. }) = parts.dormant().iter().find(|one| one.heads.contains(&wanted)) {
            let place = self.program.sources.place(*span);
            return Some(format!("{place} would, but its part `{part}` is not grounded"));
        }
        let predicates = self.known.extensions.iter().zip(&self.program.atoms.predicates);
        let mut derived: Vec<_> = predicates
            .filter_map(|(relation, predicate)| Some((predicate.signature, relation.in_head?, relation.in_body)))
            .collect();
        // A predicate that nothing reads is the likelier one to have been meant.
        derived.sort_by_key(|(.., in_body)| in_body.is_some());
        let namesake = derived.iter().find(|(other, ..)| other.name == wanted.name && other.arity != wanted.arity);
        if let Some(&(other, head, _)) = namesake {
            let other = self.describe(other);
            let place = self.program.sources.place(head);
            return Some(format!("there is `{other}` in {place}, with another number of arguments"));
        }
        let text = |signature: Signature| self.program.symbols.names.text(signature.name);
        let alike = derived.iter().map(|&(signature, ..)| signature).filter(|other| other.arity == wanted.arity);
        let near = closest(text(wanted), alike.clone().map(text))?;
        alike
            .into_iter()
            .find(|&other| text(other) == near)
            .map(|other| format!("did you mean `{}`?", self.describe(other)))
    }
}

impl Grounding {
    pub fn has_fired(&self, statement: StatementId) -> bool {
        self.store.census.has_fired(statement)
    }

    pub fn work(&self) -> u64 {
        self.store.census.work()
    }

    pub fn warning_count(&self) -> usize {
        self.store.census.warnings.len()
    }

    /// How many predicates are neither read nor shown by name.
    pub fn unread_predicates(&self) -> usize {
        let is_shown = |id: u32| {
            let signature = self.store.program.atoms.predicates[id as usize].signature;
            self.declared().shown.iter().flatten().any(|&shown| shown == signature)
        };
        self.store
            .known
            .user_predicates
            .iter()
            .filter(|&&id| self.store.known.extensions[id as usize].in_body.is_none() && !is_shown(id))
            .count()
    }

    /// The first statement of each part that has not been grounded, with the name of that.
    pub fn dormant_parts(&self) -> Vec<(Span, &str)> {
        let mut seen = BTreeSet::new();
        self.parts.dormant().into_iter().filter(|one| seen.insert(one.part)).map(|one| (one.span, one.part)).collect()
    }

    /// Whether some rule has the predicate in its head.
    pub fn is_derived(&self, signature: Signature) -> bool {
        let known = &self.store.known;
        known.predicates.get(&signature).is_some_and(|&id| known.extensions[id as usize].in_head.is_some())
    }

    pub fn underived(&self, signature: Signature) -> Option<Underived> {
        let store = &self.store;
        if self.is_derived(signature) {
            return None;
        }
        let suggestion = store.suggestion(signature, &self.parts);
        let advice = suggestion.as_ref().map(|suggestion| format!("; {suggestion}")).unwrap_or_default();
        Some(Underived {
            message: format!("no rule derives `{}`{advice}", store.describe(signature)),
            has_suggestion: suggestion.is_some(),
            is_declared: self.declared.defined.contains(&signature),
        })
    }

    /// The predicates without any rule that `statements` read, also by way of predicates that have no atoms for that
    /// reason. Each comes with a statement that reads it.
    pub fn underived_behind(&self, statements: &BTreeSet<StatementId>) -> Vec<(StatementId, Underived)> {
        let store = &self.store;
        let mut seen = BTreeSet::new();
        let mut found = Vec::new();
        let mut rules: Vec<&Rule> = self.rules.iter().filter(|rule| statements.contains(&rule.statement)).collect();
        while let Some(rule) = rules.pop() {
            for (_, id) in rule.body_atoms() {
                let relation = &store.known.extensions[id as usize];
                if !relation.derived.is_empty() || !seen.insert(id) {
                    continue;
                }
                let signature = store.program.atoms.predicates[id as usize].signature;
                found.extend(
                    relation.in_body.and(self.underived(signature)).map(|underived| (rule.statement, underived)),
                );
                rules.extend(self.rules.iter().filter(|rule| rule.head.patterns().any(|head| head.predicate == id)));
            }
        }
        found
    }

    /// A head that nothing reads and that is likely a slip for `wanted`, with the words that say so.
    pub fn misspelt_head(&self, wanted: Signature) -> Option<(Span, String)> {
        let store = &self.store;
        let text = |signature: Signature| store.program.symbols.names.text(signature.name);
        let predicates = store.known.extensions.iter().zip(&store.program.atoms.predicates);
        let mut unread = predicates
            .filter(|(relation, predicate)| relation.in_body.is_none() && predicate.signature.arity == wanted.arity)
            .filter_map(|(relation, predicate)| Some((relation.in_head?, predicate.signature)));
        let near = closest(text(wanted), unread.clone().map(|(_, head)| text(head)))?;
        let (span, signature) = unread.find(|&(_, head)| text(head) == near)?;
        Some((
            span,
            format!("no rule reads `{}`; did you mean `{}`?", store.describe(signature), store.describe(wanted)),
        ))
    }
}
