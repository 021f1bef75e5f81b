//! Errors and warnings as values, and their rendering with the source line.

use super::{Sources, Span};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

/// A span over more lines than this is shown by its start.
const MOST_LINES: usize = 6;
/// Generated programs have very long lines, of which only so many bytes around a span are laid out.
const MOST_CONTEXT: usize = 400;
/// So many errors, and so many warnings, are shown in one run.
const MOST_SHOWN: usize = 20;

/// What a message is about, so that a tool can tell it and a warning can be switched off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Topic {
    #[default]
    Other,
    AtomUndefined,
    OperationUndefined,
    /// It is switched off with `Other`.
    Mark,
    UnexpectedToken,
    UnexpectedEnd,
    /// Any other error of the parser.
    Syntax,
    Safety,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Plain,
    Coloured,
    ForTools,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub is_error: bool,
    pub topic: Topic,
    pub message: String,
    pub span: Option<Span>,
    pub label: String,
    pub help: Option<String>,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        Diagnostic {
            is_error: true,
            topic: Topic::Other,
            message: message.into(),
            span: None,
            label: String::new(),
            help: None,
        }
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Diagnostic { is_error: false, ..Diagnostic::error(message) }
    }

    pub fn at(self, span: Span, label: impl Into<String>) -> Self {
        Diagnostic { span: Some(span), label: label.into(), ..self }
    }

    pub fn about(self, topic: Topic) -> Self {
        Diagnostic { topic, ..self }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Diagnostic { help: Some(help.into()), ..self }
    }

    pub fn render(&self, sources: &Sources, colour: bool) -> String {
        let level = if self.is_error { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(&self.message));
        if let Some(span) = self.span {
            let file = sources.file_of(span);
            let (_, from) = file.line_at(span.start);
            let super::Place { file: name, line, .. } = sources.place(span);
            let line_end = |at: usize| file.text[at..].find('\n').map_or(file.text.len(), |length| at + length);
            let start = (span.start - file.base) as usize;
            let mut end = (span.end - file.base) as usize;
            if sources.last_line(span) >= line + MOST_LINES {
                end = line_end(start);
            }
            end = file.text.floor_char_boundary(end.min(start + MOST_LINES * MOST_CONTEXT));
            let to = file.text.floor_char_boundary(line_end(end).min(end + MOST_CONTEXT));
            let mark = AnnotationKind::Primary
                .span(start - from..end - from)
                .label(Some(&self.label).filter(|l| !l.is_empty()));
            let snippet = Snippet::source(&file.text[from..to]).line_start(line).path(name);
            group = group.element(snippet.fold(false).annotation(mark));
        }
        if let Some(help) = &self.help {
            group = group.element(Level::HELP.message(help));
        }
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group])
    }
}

/// The first few of `diagnostics`, which are all errors or all warnings, and then a count of the rest.
pub fn render_all(diagnostics: &[Diagnostic], sources: &Sources, layout: Layout) -> Vec<String> {
    let render = |one: &Diagnostic| match layout {
        Layout::ForTools => one.render_for_tools(sources),
        _ => one.render(sources, layout == Layout::Coloured),
    };
    let mut texts: Vec<String> = diagnostics.iter().take(MOST_SHOWN).map(render).collect();
    if let Some(next) = diagnostics.get(MOST_SHOWN) {
        let rest = diagnostics.len() - MOST_SHOWN;
        let kind = if next.is_error { "error" } else { "warning" };
        texts.push(format!("and {rest} more {kind}{}", if rest == 1 { "" } else { "s" }));
    }
    texts
}

/// The candidate that `wanted` is most likely a slip for. Of equally near ones it is the first.
pub fn closest<'a>(wanted: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let allowed = (wanted.chars().count() / 3).min(3);
    let near =
        candidates.filter(|&name| name != wanted && name.len().abs_diff(wanted.len()) <= allowed && name.len() < 100);
    let distances = near.map(|name| (strsim::osa_distance(&wanted.to_lowercase(), &name.to_lowercase()), name));
    distances.filter(|&(distance, _)| distance <= allowed).min_by_key(|&(distance, _)| distance).map(|(_, name)| name)
}
