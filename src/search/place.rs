//! How a user names statements: `FILE`, `FILE:LINE` or `FILE:LINE:COLUMN`.

use crate::source::{Sources, Span};
use std::path::Path;

/// A file, one line of it, or the one statement that begins in a column of that line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub file: String,
    pub line: Option<usize>,
    /// It counts characters, as in messages.
    pub column: Option<usize>,
}

impl Place {
    pub fn new(file: &str, line: Option<usize>) -> Self {
        Place { file: file.to_owned(), line, column: None }
    }

    /// For a statement, 0 if it stands here, and otherwise how many lines away it is; none if it is in another file.
    pub fn distances(&self, sources: &Sources) -> impl Fn(Span) -> Option<usize> {
        let identity = Path::new(&self.file).canonicalize().ok();
        move |span| {
            let is_named = Path::new(sources.extent(span).file).ends_with(&self.file)
                || identity.is_some() && sources.file_of(span).identity == identity;
            let Some(line) = self.line.filter(|_| is_named) else { return is_named.then_some(0) };
            let first = sources.first_line(span);
            Some(match self.column {
                Some(column) if line == first => usize::from(column != sources.place(span).column),
                Some(_) => line.abs_diff(first),
                None => line.abs_diff(line.clamp(first, sources.last_line(span).max(first))),
            })
        }
    }
}

fn without_number(text: &str) -> Option<(&str, usize)> {
    let (rest, number) = text.rsplit_once(':')?;
    Some((rest, number.parse().ok()?))
}

impl std::str::FromStr for Place {
    type Err = std::convert::Infallible;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let Some((rest, last)) = without_number(text) else { return Ok(Place::new(text, None)) };
        // The name of a file may end in a number too.
        Ok(match without_number(rest).filter(|_| !Path::new(rest).is_file()) {
            Some((file, line)) => Place { column: Some(last), ..Place::new(file, Some(line)) },
            None => Place::new(rest, Some(last)),
        })
    }
}

impl std::fmt::Display for Place {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&self.file)?;
        [self.line, self.column].into_iter().flatten().try_for_each(|number| write!(out, ":{number}"))
    }
}
