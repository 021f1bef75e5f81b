//! The statements of a program as they are written, for all that judges or edits its text.

mod usage;
mod written;

pub use usage::{NameAndArity, Oddities, PredicateUsage, ProgramUsage};
pub use written::{Bytes, Piece, PieceKind, Setting, Written, WrittenAtom};

use crate::ground::Grounding;
use crate::program::{Form, Program};
use crate::source::{File, Span};
use crate::symbol::Symbols;
use crate::syntax::{self, Dialect, Heading, Statement, StatementKind};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// Of a large program so many statements are read, of at most so many bytes. The others are generated, not written.
const MOST_STATEMENTS: usize = 1000;
const LONGEST_STATEMENT: usize = 2000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Everything,
    /// The rules, the constants, and the facts that give a range or the only value of their predicate.
    Rules,
}

pub struct Reading<'a> {
    /// In the order of the text.
    pub texts: Vec<Written<'a>>,
    pub usage: ProgramUsage<'a>,
    /// Those of the trees in `texts`.
    pub symbols: Symbols,
    pub program: &'a Program,
}

fn rules_and_sizes(grounding: &Grounding) -> BTreeSet<Span> {
    let program = grounding.program();
    let statements = program.statements.iter().filter(|one| one.span.range().len() <= LONGEST_STATEMENT);
    let (facts, rules): (Vec<_>, Vec<_>) = statements.partition(|one| one.form == Form::Fact);
    let ranges = facts.iter().filter(|one| program.sources.text(one.span).contains(".."));
    let is_single = |predicate: u32| grounding.rows(predicate).nth(1).is_none();
    let single = program.rules.iter().zip(program.origins.iter()).filter(|(rule, _)| {
        let head = rule.heads().next().filter(|_| rule.is_fact());
        head.is_some_and(|atom| program.atoms.args(atom).len() == 1 && is_single(program.atoms.predicate_id(atom)))
    });
    let single = single.map(|(_, origin)| program.span(origin.statement));
    let written = rules.iter().take(MOST_STATEMENTS).chain(ranges.take(MOST_STATEMENTS));
    written.map(|one| one.span).chain(single.take(MOST_STATEMENTS)).collect()
}

impl<'a> Reading<'a> {
    pub fn new(grounding: &'a Grounding, extent: Extent) -> Self {
        let program = grounding.program();
        let mut spans = match extent {
            Extent::Everything => program.statements.iter().map(|statement| statement.span).collect(),
            Extent::Rules => rules_and_sizes(grounding),
        };
        spans.extend(program.constants.iter().map(|constant| constant.statement));
        let mut symbols = Symbols::default();
        let is_users = |span: &Span| !program.sources.file_of(*span).is_made_up();
        let written = |span: Span| Written::new(span, program.sources.text(span), &mut symbols);
        let texts: Vec<Written> = spans.into_iter().filter(is_users).filter_map(written).collect();
        let usage = ProgramUsage::new(ProgramUsage::predicates(grounding), &texts, program);
        Reading { texts, usage, symbols, program }
    }

    /// The places among `texts` of `clashing`, and of the statements that derive what those read. Nearest first.
    pub fn upstream(&self, clashing: &BTreeSet<Span>) -> Vec<usize> {
        let mut by_head: FxHashMap<NameAndArity, Vec<usize>> = FxHashMap::default();
        for (place, written) in self.texts.iter().enumerate() {
            for atom in written.atoms.iter().filter(|atom| atom.is_head) {
                by_head.entry(written.predicate(atom)).or_default().push(place);
            }
        }
        let mut places: Vec<usize> =
            (0..self.texts.len()).filter(|&place| clashing.contains(&self.texts[place].span)).collect();
        let mut seen: FxHashSet<usize> = places.iter().copied().collect();
        let mut next = 0;
        while let Some(written) = places.get(next).map(|&place| &self.texts[place]) {
            let deriving = written.atoms.iter().filter_map(|atom| by_head.remove(&written.predicate(atom))).flatten();
            places.extend(deriving.filter(|&place| seen.insert(place)));
            next += 1;
        }
        places.truncate(MOST_STATEMENTS);
        places
    }
}

/// Whether a file is data: it has facts or constants, and nothing that could be a rule.
pub fn holds_only_facts(file: &File) -> bool {
    let (tree, errors) = syntax::parse(file, &Heading::default(), Dialect::default(), &mut Symbols::default());
    let is_data = |statement: &Statement| match &statement.kind {
        StatementKind::Plain(rules) => rules.are_all_facts(),
        StatementKind::Rule(head, body) => head.sole_atom().is_some() && body.items.is_empty(),
        StatementKind::Program(heading) => *heading == Heading::default(),
        kind => matches!(kind, StatementKind::Const(_) | StatementKind::ShowSignature(_) | StatementKind::Defined(_)),
    };
    errors.iter().all(|error| !error.is_error) && tree.statements.iter().all(is_data)
}
