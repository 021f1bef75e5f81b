//! Syntax trees in the shape that clingo's interface gives them.

mod literals;
mod statements;
mod terms;

use super::Failure;
use crate::Symbol;
use crate::formats::Format;
use crate::source::{Diagnostic, Extent, File, Sources, Span};
use crate::symbol::Symbols;
use crate::syntax::{Dialect, Reader, Statement, StatementKind, parse_unabridged};
use rustc_hash::FxHashSet;
use std::iter::Peekable;
use std::path::Path;
use std::sync::Arc;
use std::vec::IntoIter;

/// In the order of their numbers in clingo's interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeKind {
    Id,
    Variable,
    SymbolicTerm,
    UnaryOperation,
    BinaryOperation,
    Interval,
    Function,
    Pool,
    BooleanConstant,
    SymbolicAtom,
    Comparison,
    Guard,
    ConditionalLiteral,
    Aggregate,
    BodyAggregateElement,
    BodyAggregate,
    HeadAggregateElement,
    HeadAggregate,
    Disjunction,
    TheorySequence,
    TheoryFunction,
    TheoryUnparsedTermElement,
    TheoryUnparsedTerm,
    TheoryGuard,
    TheoryAtomElement,
    TheoryAtom,
    Literal,
    TheoryOperatorDefinition,
    TheoryTermDefinition,
    TheoryGuardDefinition,
    TheoryAtomDefinition,
    Rule,
    Definition,
    ShowSignature,
    ShowTerm,
    Minimize,
    Script,
    Program,
    External,
    Edge,
    Heuristic,
    ProjectAtom,
    ProjectSignature,
    Defined,
    TheoryDefinition,
    Comment,
}

/// Makes the host's values, from the leaves up.
pub trait TreeMaker {
    type Value;

    fn number(&self, number: i64) -> Self::Value;
    fn text(&self, text: &str) -> Self::Value;
    fn symbol(&self, symbol: Symbol) -> Self::Value;
    fn location(&self, extent: Extent) -> Self::Value;
    /// An empty one also stands for a node that is left out.
    fn list(&self, items: Vec<Self::Value>) -> Self::Value;
    fn node<const N: usize>(&self, kind: NodeKind, attributes: [Self::Value; N]) -> Self::Value;
}

struct Shaper<'a, M> {
    maker: &'a M,
    sources: &'a Sources,
    symbols: &'a Symbols,
}

impl<M: TreeMaker> Shaper<'_, M> {
    fn at(&self, span: Span) -> M::Value {
        self.maker.location(self.sources.extent(span))
    }

    fn number(&self, number: impl Into<i64>) -> M::Value {
        self.maker.number(number.into())
    }

    fn all<T>(&self, items: impl IntoIterator<Item = T>, shape: impl FnMut(T) -> M::Value) -> M::Value {
        self.maker.list(items.into_iter().map(shape).collect())
    }

    fn maybe(&self, node: Option<M::Value>) -> M::Value {
        node.unwrap_or_else(|| self.maker.list(Vec::new()))
    }
}

struct OpenFile {
    file: Arc<File>,
    statements: Peekable<IntoIter<Statement>>,
    comments: Peekable<IntoIter<Span>>,
    /// Whether `#program base.` is to come next, as it does at the start and after an included file.
    returns_to_base: bool,
}

/// Goes through the statements and comments of some files, and of all that they include.
pub struct Trees {
    sources: Sources,
    symbols: Symbols,
    reader: Reader,
    seen: FxHashSet<u32>,
    open: Vec<OpenFile>,
}

impl Default for Trees {
    fn default() -> Self {
        let reader = Reader::new(Dialect { prefers_working_directory: true, ..Dialect::default() });
        Trees { sources: Sources::default(), symbols: Symbols::default(), reader, seen: <_>::default(), open: vec![] }
    }
}

impl Trees {
    /// What is added last is read first.
    pub fn add_text(&mut self, name: &str, text: &str) {
        let file = self.sources.add_text(name, text.into());
        self.begin(file, true);
    }

    /// Returns false for a ground program in aspif or smodels, which has no tree.
    pub fn add_file(&mut self, path: &Path) -> bool {
        let file = self.sources.load(path);
        let is_text = !file.as_ref().is_ok_and(|file| Format::of(&file.text) != Format::Text);
        if is_text {
            self.begin(file, true);
        }
        is_text
    }

    /// Returns whether the file is new.
    fn begin(&mut self, file: Result<Arc<File>, Diagnostic>, returns_to_base: bool) -> bool {
        let file = file.map_err(|error| self.reader.diagnostics.push(error));
        let Some(file) = file.ok().filter(|file| self.seen.insert(file.base)) else { return false };
        let (tree, errors) = parse_unabridged(&file, &mut self.symbols);
        self.reader.diagnostics.extend(errors);
        let statements = tree.statements.into_iter().peekable();
        self.open.push(OpenFile { file, statements, comments: tree.comments.into_iter().peekable(), returns_to_base });
        true
    }

    /// The nodes for the next statement or comment, which may be several or none. None at the end.
    pub fn next<M: TreeMaker>(&mut self, maker: &M) -> Option<Vec<M::Value>> {
        let shaper = Shaper { maker, sources: &self.sources, symbols: &self.symbols };
        let open = self.open.last_mut()?;
        if std::mem::take(&mut open.returns_to_base) {
            return Some(vec![shaper.heading(&Default::default(), open.file.span(0, 0))]);
        }
        let end = open.statements.peek().map_or(u32::MAX, |next| next.span.end);
        if let Some(comment) = open.comments.next_if(|comment| comment.start < end) {
            return Some(vec![shaper.comment(comment)]);
        }
        match open.statements.next() {
            None => drop(self.open.pop()),
            Some(Statement { kind: StatementKind::Include(name, span), .. }) => {
                let file = self.sources.load(&self.reader.locate(&name, span, &open.file));
                let including = self.open.len() - 1;
                self.open[including].returns_to_base =
                    self.begin(file.map_err(|error| error.at(span, "included here")), false);
            }
            Some(Statement { kind: StatementKind::Query(_), span }) => {
                self.reader.diagnostics.push(Diagnostic::error("a query has no syntax tree").at(span, ""))
            }
            Some(statement) => return Some(shaper.statement(&statement)),
        }
        Some(Vec::new())
    }

    /// Fails with the errors so far.
    pub fn check(&mut self) -> Result<(), Failure> {
        let errors: Vec<Diagnostic> = self.reader.diagnostics.drain(..).filter(|one| one.is_error).collect();
        if errors.is_empty() {
            Ok(())
        } else {
            Err(Failure::new(crate::monitor::Stop::BadInput(errors), &self.sources))
        }
    }
}
