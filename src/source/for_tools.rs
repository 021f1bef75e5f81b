//! Messages that begin as clingo's do, since editors and libraries look for those words.

use super::{Diagnostic, Extent, Sources, Topic};

impl std::fmt::Display for Extent<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let Extent { file, begin, end } = self;
        let width = usize::from(self.begin == self.end);
        let last_line = if begin.line == end.line { String::new() } else { format!("{}:", end.line) };
        write!(out, "{file}:{}:{}-{last_line}{}", begin.line, begin.column, end.column + width)
    }
}

/// What clingo calls a token.
fn token_name(token: &str) -> &str {
    match token.trim_start_matches(['_', '\'']).chars().next() {
        _ if token == "not" => token,
        Some('a'..='z') => "<IDENTIFIER>",
        Some('A'..='Z') => "<VARIABLE>",
        Some('0'..='9') => "<NUMBER>",
        Some('"') => "<STRING>",
        _ => token,
    }
}

impl Diagnostic {
    /// The usual message follows, indented.
    pub fn render_for_tools(&self, sources: &Sources) -> String {
        let mut place = self.span.map_or_else(|| "<cmd>".to_owned(), |span| sources.extent(span).to_string());
        let subject = self.span.map(|span| sources.text(span).lines().next().unwrap_or_default());
        let level = if self.is_error { "error" } else { "warning" };
        let message = &self.message;
        let opening = match (self.topic, subject) {
            (Topic::UnexpectedToken, Some(token)) => {
                format!("error: syntax error, unexpected {}\n  {message}", token_name(token))
            }
            (Topic::UnexpectedEnd, _) if let Some(span) = self.span => {
                // For clingo, the end stands on a line of its own.
                let file = sources.file_of(span);
                let end = sources.extent(file.span(0, file.text.strip_suffix('\n').unwrap_or(&file.text).len()));
                place = format!("{}:{}:1-2", end.file, end.end.line + 1);
                format!("error: syntax error, unexpected EOF\n  {message}")
            }
            (Topic::Syntax, _) => format!("error: syntax error, {message}"),
            (Topic::Safety, Some(subject)) => format!("error: unsafe variables in:\n  {subject}\n  {message}"),
            (Topic::AtomUndefined, Some(subject)) => {
                let atom = subject.trim_start_matches("not ");
                format!("info: atom does not occur in any rule head:\n  {atom}\n  {message}")
            }
            (Topic::OperationUndefined, Some(subject)) => {
                format!("info: operation undefined:\n  {subject}\n  {message}")
            }
            _ => format!("{level}: {message}"),
        };
        let rendered = self.render(sources, false);
        let details =
            rendered.lines().skip(message.lines().count()).filter(|line| !line.trim_start().starts_with("-->"));
        details.fold(format!("{place}: {opening}"), |text, line| text + "\n  " + line)
    }
}
