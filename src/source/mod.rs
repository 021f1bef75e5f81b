//! The files of a program. They share one range of offsets, so a span alone says which file it lies in.

mod decode;
mod diagnostic;
mod for_tools;

pub use diagnostic::{Diagnostic, Layout, Topic, closest, render_all};

use rustc_hash::FxHashMap;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }

    pub fn shifted(self, by: i64) -> Span {
        Span { start: (i64::from(self.start) + by) as u32, end: (i64::from(self.end) + by) as u32 }
    }

    /// Its bytes, if it counts from the start of a text.
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Debug)]
pub struct File {
    /// As the user wrote it; `-` for standard input.
    pub name: String,
    /// Decoded, with `\n` as the only line end.
    pub text: String,
    pub base: u32,
    /// The canonical path, if it has one.
    pub identity: Option<PathBuf>,
    line_starts: OnceLock<Vec<u32>>,
    /// The bytes of a small file, if they are not those of `text`.
    raw: Option<Vec<u8>>,
    /// In order. There are some only if the text has been printed from syntax trees.
    citations: Vec<Citation>,
}

/// Where a statement was written before a host took it as a tree.
#[derive(Clone, Debug)]
pub struct Citation {
    /// Where its printed text begins, from the start of that of all.
    pub offset: usize,
    pub file: Arc<str>,
    pub position: Position,
}

/// Both count from 1, and the column counts bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// A span as tools count it.
#[derive(Clone, Copy, Debug)]
pub struct Extent<'a> {
    pub file: &'a str,
    pub begin: Position,
    pub end: Position,
}

/// Repairs are offered only in files up to this size.
pub const LARGEST_REPAIRED: usize = 1 << 20;

impl File {
    pub fn span(&self, start: usize, end: usize) -> Span {
        debug_assert!(start <= end);
        Span { start: self.base + start as u32, end: self.base + end as u32 }
    }

    /// Those of the lines that have ended.
    pub fn line_spans(&self) -> Vec<Span> {
        let mut start = 0;
        self.text.match_indices('\n').map(|(end, _)| self.span(std::mem::replace(&mut start, end + 1), end)).collect()
    }

    /// Whether sseq has written it, as it does for constants, assumptions and questions.
    pub fn is_made_up(&self) -> bool {
        ["<constant>", "<incmode>", "<assumptions>", "<backend>", "<question>"].contains(&&*self.name)
    }

    /// Whether its bytes are those of a text that the user has, so that an edit of them means something.
    pub fn is_as_written(&self) -> bool {
        !self.is_made_up() && self.citations.is_empty()
    }

    /// The name of the file in which the user has written what stands at `offset`, and the position there. Within a
    /// printed statement, columns are counted as if that had been written so.
    fn origin_of(&self, offset: u32) -> (&str, Position) {
        let position = |offset: u32| {
            let (line, start) = self.line_at(offset);
            Position { line, column: 1 + (offset - self.base) as usize - start }
        };
        let own = position(offset);
        let before = self.citations.partition_point(|citation| citation.offset <= (offset - self.base) as usize);
        let Some(citation) = self.citations[..before].last() else { return (&self.name, own) };
        let lines_down = own.line - position(self.base + citation.offset as u32).line;
        let indent = if lines_down == 0 { citation.position.column.saturating_sub(1) } else { 0 };
        (&citation.file, Position { line: citation.position.line + lines_down, column: own.column + indent })
    }

    /// The place of `offset` among the bytes of the file as it is stored.
    pub fn raw_offset(&self, offset: u32) -> usize {
        let offset = (offset - self.base) as usize;
        self.raw.as_ref().map_or(offset, |raw| decode::raw_offset(raw, &self.text, offset))
    }

    /// The number of the line that holds `offset`, from 1, and where in `text` it starts.
    fn line_at(&self, offset: u32) -> (usize, usize) {
        let after_breaks = || self.text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        let starts = self.line_starts.get_or_init(|| [0].into_iter().chain(after_breaks()).collect());
        let line = starts.partition_point(|&start| start <= offset - self.base);
        (line, starts[line - 1] as usize)
    }
}

/// Where a span starts, as people count.
#[derive(Clone, Copy, Debug)]
pub struct Place<'a> {
    pub file: &'a str,
    pub line: usize,
    pub column: usize,
}

impl std::fmt::Display for Place<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{}:{}", self.file, self.line)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<Arc<File>>,
    /// Places among `files`, by canonical path.
    by_identity: FxHashMap<PathBuf, usize>,
}

impl Sources {
    pub fn files(&self) -> &[Arc<File>] {
        &self.files
    }

    /// The bytes of all files.
    pub fn size(&self) -> usize {
        self.files.last().map_or(0, |last| last.base as usize + last.text.len())
    }

    /// Takes the files that `later`, which has grown from these sources, has beyond them.
    pub fn catch_up(&mut self, later: &Sources) {
        self.files.extend_from_slice(&later.files[self.files.len()..]);
    }

    pub fn add_text(&mut self, name: &str, bytes: Vec<u8>) -> Result<Arc<File>, Diagnostic> {
        self.add(name, bytes, None)
    }

    /// Adds statements that have been printed from trees, each from the start of a line.
    pub fn add_printed(&mut self, text: &str, mut citations: Vec<Citation>) -> Result<Arc<File>, Diagnostic> {
        drop(self.add("<builder>", text.into(), None)?);
        let added = self.files.last_mut().expect("it has just been added");
        let file = Arc::get_mut(added).expect("nobody else has it yet");
        citations.retain(|citation| citation.offset <= file.text.len());
        file.citations = citations;
        Ok(Arc::clone(added))
    }

    /// Reads a file, or standard input for `-`. A file that is already here is not read again.
    pub fn load(&mut self, path: &Path) -> Result<Arc<File>, Diagnostic> {
        let name = path.to_string_lossy();
        let identity = path.canonicalize().ok().filter(|_| name != "-");
        let known = match &identity {
            Some(identity) => self.by_identity.get(identity).map(|&place| &self.files[place]),
            None => self.files.iter().find(|file| name == "-" && file.name == "-"),
        };
        if let Some(known) = known {
            return Ok(Arc::clone(known));
        }
        let mut piped = Vec::new();
        let bytes =
            if name == "-" { std::io::stdin().read_to_end(&mut piped).map(|_| piped) } else { std::fs::read(path) };
        self.add(&name, bytes.map_err(|error| unreadable(path, &error))?, identity)
    }

    fn add(&mut self, name: &str, bytes: Vec<u8>, identity: Option<PathBuf>) -> Result<Arc<File>, Diagnostic> {
        let raw = (bytes.len() <= LARGEST_REPAIRED).then(|| bytes.clone());
        let text = decode::decode(bytes).map_err(|cause| Diagnostic::error(format!("cannot read {name}: {cause}")))?;
        let base = self.files.last().map_or(0, |last| last.base + last.text.len() as u32 + 1);
        if base as usize + text.len() >= u32::MAX as usize - 1 {
            return Err(Diagnostic::error(format!("cannot read {name}: the input is larger than 4 GB")));
        }
        self.by_identity.extend(identity.clone().map(|identity| (identity, self.files.len())));
        let raw = raw.filter(|raw| raw != text.as_bytes());
        let line_starts = OnceLock::new();
        let citations = Vec::new();
        let file = Arc::new(File { name: name.to_owned(), text, base, identity, line_starts, raw, citations });
        self.files.push(Arc::clone(&file));
        Ok(file)
    }

    /// The same files, with `text` in the place of `span`.
    pub fn edited(&self, span: Span, text: &str) -> Sources {
        let (mut edited, first) = (self.clone(), self.index_of(span));
        for (at, file) in self.files.iter().enumerate().skip(first) {
            let mut content = file.text.clone();
            let mut base = file.base;
            if at == first {
                content.replace_range((span.start - base) as usize..(span.end - base) as usize, text);
            } else {
                base = base + text.len() as u32 - (span.end - span.start);
            }
            let (name, identity) = (file.name.clone(), file.identity.clone());
            let mut citations = file.citations.clone();
            for citation in citations.iter_mut().filter(|one| at == first && base + one.offset as u32 > span.start) {
                citation.offset = (citation.offset + text.len()).saturating_sub(span.range().len());
            }
            let line_starts = OnceLock::new();
            edited.files[at] =
                Arc::new(File { name, text: content, base, identity, line_starts, raw: None, citations });
        }
        edited
    }

    /// The place among `files` of the one that holds `span`.
    pub fn index_of(&self, span: Span) -> usize {
        self.files.partition_point(|file| file.base <= span.start) - 1
    }

    pub fn file_of(&self, span: Span) -> &File {
        &self.files[self.index_of(span)]
    }

    pub fn text(&self, span: Span) -> &str {
        debug_assert!(span.start <= span.end);
        let file = self.file_of(span);
        &file.text[(span.start - file.base) as usize..(span.end - file.base) as usize]
    }

    pub fn place(&self, span: Span) -> Place<'_> {
        let file = self.file_of(span);
        let (_, start) = file.line_at(span.start);
        let (name, position) = file.origin_of(span.start);
        let before = &file.text[start..(span.start - file.base) as usize];
        Place { file: name, line: position.line, column: position.column - before.len() + before.chars().count() }
    }

    pub fn extent(&self, span: Span) -> Extent<'_> {
        let file = self.file_of(span);
        let ((name, begin), (_, end)) = (file.origin_of(span.start), file.origin_of(span.end));
        Extent { file: name, begin, end }
    }

    pub fn first_line(&self, span: Span) -> usize {
        self.file_of(span).origin_of(span.start).1.line
    }

    pub fn last_line(&self, span: Span) -> usize {
        self.file_of(span).origin_of(span.end.saturating_sub(1).max(span.start)).1.line
    }
}

fn unreadable(path: &Path, error: &std::io::Error) -> Diagnostic {
    let cause = match error.kind() {
        std::io::ErrorKind::NotFound => "there is no such file".to_owned(),
        _ if path.is_dir() => "it is a folder".to_owned(),
        kind => kind.to_string(),
    };
    let diagnostic = Diagnostic::error(format!("cannot read {}: {cause}", path.display()));
    let folder = path.parent().filter(|folder| folder != &Path::new("")).unwrap_or(Path::new("."));
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let neighbours: Vec<String> = entries.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
    let wanted = path.file_name().unwrap_or_default().to_string_lossy();
    let with_ending =
        neighbours.iter().map(String::as_str).find(|name| Path::new(name).file_stem() == path.file_name());
    match with_ending.or_else(|| closest(&wanted, neighbours.iter().map(String::as_str))) {
        Some(near) if !path.exists() => {
            let written = path.to_string_lossy();
            diagnostic.help(format!("did you mean {}{near}?", written.strip_suffix(&*wanted).unwrap_or_default()))
        }
        _ => diagnostic,
    }
}
