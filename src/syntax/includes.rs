//! Files and all that they include, each once and in the order of the text.

use super::parser::{Include, Parser};
use super::tree::{Block, Heading, Tree};
use crate::source::{Diagnostic, File, Sources};
use crate::symbol::Symbols;
use rustc_hash::FxHashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Where the reading of a text depends on who asks for it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dialect {
    /// Whether an included file is sought in the working directory first, as clingo does, or beside the including one.
    pub prefers_working_directory: bool,
    pub has_host: bool,
}

#[derive(Debug, Default)]
pub struct Reader {
    pub dialect: Dialect,
    pub tree: Tree,
    /// Errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// The files so far, by their first offset.
    seen: FxHashSet<u32>,
}

/// How much a tree had at some time.
pub struct Checkpoint {
    scripts: usize,
    definitions: usize,
    shown: Option<usize>,
    projected: usize,
}

impl Reader {
    pub fn new(dialect: Dialect) -> Self {
        Reader { dialect, ..Reader::default() }
    }

    pub fn checkpoint(&self) -> Checkpoint {
        let Tree { scripts, definitions, shown, projected, .. } = &self.tree;
        let shown = shown.as_ref().map(Vec::len);
        Checkpoint { scripts: scripts.len(), definitions: definitions.len(), shown, projected: projected.len() }
    }

    /// Drops the blocks of the tree, and the directives that came after `checkpoint`.
    pub fn roll_back(&mut self, checkpoint: Checkpoint) {
        let tree = &mut self.tree;
        (tree.blocks, tree.query) = (Vec::new(), None);
        tree.scripts.truncate(checkpoint.scripts);
        tree.definitions.truncate(checkpoint.definitions);
        tree.projected.truncate(checkpoint.projected);
        tree.shown = tree.shown.take().zip(checkpoint.shown).map(|(shown, kept)| shown[..kept].to_vec());
    }

    /// Adds `file` to the tree, as if it began with `heading`.
    pub fn read(&mut self, file: &Arc<File>, heading: Heading, sources: &mut Sources, symbols: &mut Symbols) {
        let mut paused = Vec::from_iter(self.seen.insert(file.base).then(|| (Arc::clone(file), 0, heading)));
        while let Some((file, offset, heading)) = paused.pop() {
            let mut parser = Parser::new(&file, symbols, &mut self.tree, &mut self.diagnostics);
            (parser.block, parser.has_host) = (Block::new(heading), self.dialect.has_host);
            if offset > 0 {
                parser.previous_end = offset;
                parser.lexer.jump(offset);
            }
            let Some(include) = parser.statements() else { continue };
            let loaded = sources.load(&self.locate(&include, &file));
            let loaded = loaded.map_err(|error| self.diagnostics.push(error.at(include.span, "included here")));
            match loaded.ok().filter(|included| self.seen.insert(included.base)) {
                Some(included) => {
                    paused.extend([(file, include.rest, Heading::default()), (included, 0, include.heading)])
                }
                None => paused.push((file, include.rest, include.heading)),
            }
        }
    }

    fn locate(&mut self, include: &Include, including: &File) -> PathBuf {
        let (beside, here) = (Path::new(&including.name).with_file_name(&include.name), PathBuf::from(&include.name));
        let differ = |a: &Path, b: &Path| matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a != b);
        if !self.dialect.prefers_working_directory && beside != here && differ(&beside, &here) {
            let warning = Diagnostic::warning(format!("there are two files `{}`", include.name))
                .at(include.span, format!("this reads {}", beside.display()))
                .help("clingo and `sseq clingo` would read the one in the working directory");
            self.diagnostics.push(warning);
        }
        let near = if self.dialect.prefers_working_directory { [&here, &beside] } else { [&beside, &here] };
        let search_path = std::env::var_os("CLINGOPATH");
        let far = search_path.iter().flat_map(std::env::split_paths).map(|folder| folder.join(&include.name));
        near.into_iter().cloned().chain(far).find(|path| path.exists()).unwrap_or_else(|| beside.clone())
    }
}
