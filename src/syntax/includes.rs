//! Files and all that they include, each once and in the order of the text.

use super::{Heading, Statement, StatementKind, parse};
use crate::source::{Diagnostic, File, Sources, Span};
use crate::symbol::Symbols;
use rustc_hash::FxHashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Where the reading of a text depends on who asks for it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dialect {
    /// Whether an included file is sought in the working directory first, as clingo does, or beside the including one.
    pub prefers_working_directory: bool,
    /// Whether a faulty mark is a comment like any other, as it is for clingo.
    pub forgives_marks: bool,
    pub has_host: bool,
    /// As under clingo's `--rewrite-minimize`.
    pub shows_costs: bool,
}

/// Statements in a row that stand under one heading. None is a `#program`, or includes a file.
pub struct Block {
    pub heading: Heading,
    pub statements: Vec<Statement>,
}

#[derive(Debug, Default)]
pub struct Reader {
    pub dialect: Dialect,
    /// Errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// The files so far, by their first offset.
    seen: FxHashSet<u32>,
}

/// A file, and its statements that are still to come.
type OpenFile = (Arc<File>, std::vec::IntoIter<Statement>);

impl Reader {
    pub fn new(dialect: Dialect) -> Self {
        Reader { dialect, ..Reader::default() }
    }

    /// The statements of `file`, as if it began with `heading`. An included file begins under the heading of its
    /// `#include`, and `base` follows it.
    pub fn read(
        &mut self,
        file: &Arc<File>,
        heading: Heading,
        sources: &mut Sources,
        symbols: &mut Symbols,
    ) -> Vec<Block> {
        let mut open = Vec::from_iter(self.open(Arc::clone(file), &heading, symbols));
        let mut blocks = Vec::new();
        let mut block = Block { heading, statements: Vec::new() };
        let mut begin = |block: &mut Block, heading| {
            blocks.push(std::mem::replace(block, Block { heading, statements: Vec::new() }));
        };
        while let Some((file, statements)) = open.last_mut() {
            match statements.next() {
                Some(Statement { kind: StatementKind::Program(heading), .. }) => begin(&mut block, heading),
                Some(Statement { kind: StatementKind::Include(name, span), .. }) => {
                    match sources.load(&self.locate(&name, span, file)) {
                        Ok(included) => open.extend(self.open(included, &block.heading, symbols)),
                        Err(error) => self.diagnostics.push(error.at(span, "included here")),
                    }
                }
                Some(statement) => block.statements.push(statement),
                None => {
                    open.pop();
                    begin(&mut block, Heading::default());
                }
            }
        }
        blocks.retain(|block| !block.statements.is_empty());
        blocks
    }

    /// None if the file has been read before.
    fn open(&mut self, file: Arc<File>, heading: &Heading, symbols: &mut Symbols) -> Option<OpenFile> {
        self.seen.insert(file.base).then(|| {
            let (tree, errors) = parse(&file, heading, self.dialect, symbols);
            self.diagnostics.extend(errors);
            (file, tree.statements.into_iter())
        })
    }

    pub fn locate(&mut self, name: &str, span: Span, including: &File) -> PathBuf {
        let beside = Path::new(&including.name).with_file_name(name);
        let here = PathBuf::from(name);
        let differ = |a: &Path, b: &Path| matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a != b);
        if !self.dialect.prefers_working_directory && beside != here && differ(&beside, &here) {
            let warning = Diagnostic::warning(format!("there are two files `{name}`"))
                .at(span, format!("this reads {}", beside.display()))
                .help("clingo and `sseq clingo` would read the one in the working directory");
            self.diagnostics.push(warning);
        }
        let near = if self.dialect.prefers_working_directory { [&here, &beside] } else { [&beside, &here] };
        let search_path = std::env::var_os("CLINGOPATH");
        let far = search_path.iter().flat_map(std::env::split_paths).map(|folder| folder.join(name));
        near.into_iter().cloned().chain(far).find(|path| path.exists()).unwrap_or_else(|| beside.clone())
    }
}
