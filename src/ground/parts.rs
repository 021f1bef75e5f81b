//! The statements that have been read: declarations, which hold for the whole program, and the parts that `#program`
//! names, which wait to be grounded.

use super::lower::{CoreStatement, desugar, marks};
use crate::source::{Diagnostic, Span};
use crate::symbol::{OwnedSymbol, Symbols};
use crate::syntax::{
    Block, Definition, Heading, Mark, PlainRules, Signature, Statement, StatementKind, TheoryDefinition,
};
use rustc_hash::{FxHashMap, FxHashSet};

/// A part of a program, with values for its parameters.
#[derive(Clone, Debug)]
pub struct PartCall {
    pub name: String,
    pub arguments: Vec<OwnedSymbol>,
}

impl PartCall {
    pub fn new(name: &str, arguments: impl IntoIterator<Item = OwnedSymbol>) -> Self {
        PartCall { name: name.to_owned(), arguments: arguments.into_iter().collect() }
    }
}

#[derive(Debug, Default)]
pub struct Declarations {
    pub scripts: Vec<crate::syntax::Script>,
    pub includes_incmode: bool,
    /// Each with its statement.
    pub definitions: Vec<(Definition, Span)>,
    /// None if every atom is shown.
    pub shown: Option<Vec<Signature>>,
    /// Whether each instance of a weak constraint is shown as `_criteria(PRIORITY,WEIGHT,TUPLE)`, and costs nothing.
    pub shows_costs: bool,
    pub defined: Vec<Signature>,
    /// Those that the grounding has not taken yet, each with its statement.
    pub theories: Vec<(Box<TheoryDefinition>, Span)>,
    pub has_query: bool,
    /// Whether some mark asks for a closest plan.
    pub has_marks: bool,
    /// The marks of optional facts that no grounding has taken yet.
    pub optional: Vec<Mark>,
}

impl Declarations {
    /// Takes the constants of `blocks`, and tells what is wrong with them as a whole.
    pub fn define(&mut self, blocks: &[Block], errors: &mut Vec<Diagnostic>) {
        let mut has_query = self.has_query;
        for Statement { kind, span } in blocks.iter().flat_map(|block| &block.statements) {
            match kind {
                StatementKind::Const(definition) => self.definitions.push((definition.clone(), *span)),
                StatementKind::Query(_) if std::mem::replace(&mut has_query, true) => {
                    errors.push(Diagnostic::error("a program can have only one query").at(*span, ""))
                }
                _ => {}
            }
        }
    }

    /// Takes the other declarations of `blocks`, and returns the rest. A query belongs to `base`, and is all that is
    /// shown.
    pub fn declare(&mut self, blocks: Vec<Block>, symbols: &mut Symbols, errors: &mut Vec<Diagnostic>) -> Vec<Section> {
        let mut sections = Vec::new();
        let mut queries = Section::default();
        for Block { heading, statements } in blocks {
            let mut section = Section { heading, ..Section::default() };
            let mut waiting: Option<Box<Mark>> = None;
            for Statement { kind, span } in statements {
                if let StatementKind::Mark(mark) = kind {
                    self.has_marks |= mark.asks_for_plan();
                    if mark.is_about_next() {
                        waiting = Some(mark)
                    } else {
                        self.optional.push(*mark)
                    }
                    continue;
                }
                let first = section.statements.len();
                match kind {
                    StatementKind::Plain(rules) => section.plain.push(rules),
                    StatementKind::ShowSignature(signature) => self.shown.get_or_insert_default().extend(signature),
                    StatementKind::Defined(signature) => self.defined.push(signature),
                    StatementKind::Theory(theory) => self.theories.push((theory, span)),
                    StatementKind::IncludeIncmode => self.includes_incmode = true,
                    StatementKind::Script(script) => self.scripts.push(script),
                    StatementKind::Query(_) => {
                        self.has_query = true;
                        queries.statements = desugar(kind, span, symbols);
                    }
                    _ => section.statements.append(&mut desugar(kind, span, symbols)),
                }
                if self.shows_costs {
                    section.statements[first..].iter_mut().for_each(|statement| statement.show_costs(symbols));
                }
                match (waiting.take(), &mut section.statements[first..]) {
                    (mark, [statement]) if statement.can_be_violated() => statement.mark = mark,
                    (mark, _) => errors.extend(mark.as_deref().map(marks::misplaced)),
                }
            }
            errors.extend(waiting.as_deref().map(marks::misplaced));
            sections.push(section);
        }
        if self.has_query {
            self.shown = Some(Vec::new());
        }
        sections.push(queries);
        sections.retain(|section| !section.statements.is_empty() || !section.plain.is_empty());
        sections
    }
}

/// What one block adds to a part.
#[derive(Clone, Debug, Default)]
pub struct Section {
    pub heading: Heading,
    pub statements: Vec<CoreStatement>,
    /// Empty if there are parameters.
    pub plain: Vec<PlainRules>,
    /// Whether its terms are values already, so that no constant stands for anything.
    pub is_ground: bool,
}

impl Section {
    /// The predicates in its heads.
    pub fn heads(&self) -> impl Iterator<Item = Signature> {
        let plain = self
            .plain
            .iter()
            .flat_map(|run| run.rules.iter().flat_map(|rule| &run.literals[rule.start as usize..rule.body as usize]));
        self.statements.iter().flat_map(CoreStatement::heads).chain(plain.map(|literal| literal.signature))
    }

    /// Each statement, with the predicates that it can derive.
    fn definitions(&self) -> impl Iterator<Item = (Span, Vec<Signature>)> {
        let plain = self.plain.iter().flat_map(|run| {
            run.rules.iter().map(|rule| {
                let heads = &run.literals[rule.start as usize..rule.body as usize];
                (rule.span, heads.iter().map(|literal| literal.signature).collect())
            })
        });
        self.statements.iter().map(|statement| (statement.span, statement.heads())).chain(plain)
    }

    /// Facts need no second grounding, so they are not kept for one.
    fn take(&mut self, is_kept: bool) -> Section {
        let statements = if is_kept { self.statements.clone() } else { std::mem::take(&mut self.statements) };
        let plain = std::mem::take(&mut self.plain);
        self.plain = plain.iter().filter(|run| is_kept && !run.are_all_facts()).cloned().collect();
        Section { heading: self.heading.clone(), statements, plain, is_ground: self.is_ground }
    }
}

/// The name of a part, and the number of its parameters.
type PartName = (String, usize);

#[derive(Default)]
pub struct Parts {
    sections: FxHashMap<PartName, Vec<Section>>,
    /// The sections whose safety has not been checked, each by its place in its part.
    unchecked: Vec<(PartName, usize)>,
    grounded: FxHashSet<PartName>,
}

/// A statement of a part that has not been grounded.
pub struct Dormant<'a> {
    pub part: &'a str,
    pub span: Span,
    pub heads: Vec<Signature>,
}

impl Parts {
    pub fn add(&mut self, section: Section) {
        let name = (section.heading.name.clone(), section.heading.parameters.len());
        let sections = self.sections.entry(name.clone()).or_default();
        self.unchecked.push((name, sections.len()));
        sections.push(section);
    }

    pub fn all(&self) -> impl Iterator<Item = &Section> {
        self.sections.values().flatten()
    }

    /// The sections of a part, for a grounding. If they are `kept`, another may follow.
    pub fn take(&mut self, call: &PartCall, are_kept: bool) -> Vec<Section> {
        let name = (call.name.clone(), call.arguments.len());
        self.unchecked.retain(|(other, _)| *other != name);
        self.grounded.insert(name.clone());
        self.sections.get_mut(&name).into_iter().flatten().map(|section| section.take(are_kept)).collect()
    }

    /// In the order of the text.
    pub fn dormant(&self) -> Vec<Dormant<'_>> {
        let parts = self.sections.iter().filter(|(name, _)| !self.grounded.contains(name));
        let statements = parts.flat_map(|((part, _), sections)| {
            sections.iter().flat_map(Section::definitions).map(move |(span, heads)| Dormant { part, span, heads })
        });
        let mut dormant: Vec<Dormant> = statements.collect();
        dormant.sort_by_key(|statement| statement.span);
        dormant
    }

    /// The sections that no grounding has taken, each once, and without their plain rules.
    pub fn take_unchecked(&mut self) -> Vec<Section> {
        let section = |(name, place): (PartName, usize)| {
            let Section { heading, statements, .. } = &self.sections[&name][place];
            Section { heading: heading.clone(), statements: statements.clone(), ..Section::default() }
        };
        self.unchecked.drain(..).map(section).collect()
    }
}
