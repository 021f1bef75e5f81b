//! Marks: comments that begin with `%sseq`, and say how a constraint may be missed, and in which words.

use super::lexer::{Flaw, Token};
use super::parser::{Parsed, Parser};
use super::terms::unquote;
use super::{Statement, StatementKind, Term, Weight};
use crate::source::{Diagnostic, Span, Topic, closest};

use crate::symbol::Name;

const OPENING: &str = "%sseq";
const WORDS: [&str; 3] = ["soft", "hard", "optional"];
const FORMS: &str = "a mark is one of these, on one line; brackets and message may be left out:
%sseq soft [WEIGHT@PRIORITY] \"MESSAGE\"
%sseq hard \"MESSAGE\"
%sseq \"MESSAGE\"
%sseq optional ATOM [WEIGHT@PRIORITY] \"MESSAGE\"";

#[derive(Clone, Debug)]
pub struct Mark {
    pub kind: MarkKind,
    pub weight: Option<Weight>,
    pub message: Option<Vec<Phrase>>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum MarkKind {
    Soft,
    Hard,
    /// It has only a message.
    Words,
    /// It is about the facts that match this atom, and not about the next statement.
    Optional(Term),
}

/// A piece of a message.
#[derive(Clone, Debug)]
pub enum Phrase {
    Text(String),
    Term(Term),
    Miss,
}

impl Mark {
    pub fn is_about_next(&self) -> bool {
        !matches!(self.kind, MarkKind::Optional(_))
    }

    /// Whether it implies that a closest plan is wanted.
    pub fn asks_for_plan(&self) -> bool {
        !matches!(self.kind, MarkKind::Words)
    }

    pub fn terms_mut(&mut self) -> impl Iterator<Item = &mut Term> {
        let weights =
            self.weight.iter_mut().flat_map(|weight| [&mut weight.value].into_iter().chain(&mut weight.priority));
        let phrases = self.message.iter_mut().flatten();
        weights.chain(phrases.filter_map(|phrase| if let Phrase::Term(term) = phrase { Some(term) } else { None }))
    }
}

pub(super) fn is_mark(comment: &str) -> bool {
    let begins_word = |c: char| c.is_whitespace() || c == '"' || c == '[';
    comment.strip_prefix(OPENING).is_some_and(|rest| rest.is_empty() || rest.starts_with(begins_word))
}

pub fn mark_error(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(message).about(Topic::Mark)
}

impl Parser<'_> {
    /// Makes statements of the marks that have been passed. The statement before has just ended.
    #[cold]
    pub fn take_marks(&mut self) {
        for comment in std::mem::take(&mut self.marks) {
            let span = self.span_of(comment.start, comment.start + self.text[comment.clone()].trim_end().len());
            let rest = comment.start + OPENING.len()..comment.end;
            let parsed = self.within(rest).mark(span).and_then(|mark| self.place(mark, comment.start));
            match parsed {
                Ok(mark) if !self.is_unabridged => {
                    self.tree.statements.push(Statement { kind: StatementKind::Mark(Box::new(mark)), span })
                }
                _ => {
                    self.errors
                        .extend(parsed.err().filter(|_| !self.is_unabridged).map(|fault| fault.about(Topic::Mark)));
                    self.tree.comments.insert(self.tree.comments.partition_point(|&other| other < span), span);
                }
            }
        }
    }

    /// Checks where a mark stands, which is at the byte `start`.
    fn place(&mut self, mark: Mark, start: usize) -> Parsed<Mark> {
        let help = "put a mark on a line of its own, above its statement";
        if start < self.previous_end {
            return Err(mark_error("this mark stands inside a statement").at(mark.span, "").help(help));
        } else if mark.is_about_next() && self.awaits_marked_statement() {
            let error = mark_error("a statement can have only one mark").at(mark.span, "this is its second");
            return Err(error.help(FORMS));
        } else if mark.is_about_next() && self.token() == Token::End {
            return Err(mark_error("no statement follows this mark").at(mark.span, "").help(help));
        }
        let shares_line = self.previous_end > 0 && !self.text[self.previous_end..start].contains('\n');
        if shares_line && mark.is_about_next() {
            let warning = Diagnostic::warning("this mark is about the next statement, and not the one on its line");
            self.errors.push(warning.about(Topic::Mark).at(mark.span, "").help(help));
        }
        Ok(mark)
    }

    pub fn awaits_marked_statement(&self) -> bool {
        let marks = self.tree.statements.iter().rev().map_while(|statement| match &statement.kind {
            StatementKind::Mark(mark) => Some(mark),
            _ => None,
        });
        marks.into_iter().any(|mark| mark.is_about_next())
    }

    /// What follows `%sseq`.
    fn mark(mut self, span: Span) -> Parsed<Mark> {
        let kind = match (self.token(), self.lexer.lexeme()) {
            (Token::Name, "optional") => {
                self.bump();
                return self.optional(span);
            }
            (Token::Name, word @ ("soft" | "hard")) => {
                self.bump();
                if word == "soft" { MarkKind::Soft } else { MarkKind::Hard }
            }
            (Token::Text | Token::Bad(Flaw::OpenText | Flaw::CurlyQuotes), _) => MarkKind::Words,
            (Token::Mark(b'['), _) => return Err(self.unexpected("`soft`").help(FORMS)),
            (_, word) => {
                let help = closest(word, WORDS.into_iter()).map(|near| format!("did you mean `{near}`?"));
                let warning = Diagnostic::warning("this comment begins like a mark, but is none, and is ignored");
                return Err(warning.at(span, "").help(help.unwrap_or_else(|| FORMS.to_owned())));
            }
        };
        self.finish_mark(kind, span)
    }

    /// What follows `%sseq optional`.
    pub fn optional(mut self, span: Span) -> Parsed<Mark> {
        let atom = self.term().map_err(|error| error.help(FORMS))?;
        if !matches!(atom.signatures()[..], [only] if only.name != Name::EMPTY) {
            return Err(mark_error("expected one atom, as in `leave(N,D)`").at(atom.span, "").help(FORMS));
        }
        self.finish_mark(MarkKind::Optional(atom), span)
    }

    fn finish_mark(self, kind: MarkKind, span: Span) -> Parsed<Mark> {
        let parsed = self.whole(|parser| {
            let mut mark = Mark { kind, weight: None, message: None, span };
            if matches!(mark.kind, MarkKind::Soft | MarkKind::Optional(_)) && parser.eat(b'[') {
                mark.weight = Some(parser.weight()?);
                parser.expect(b']')?;
            }
            if parser.token() == Token::Text {
                mark.message = Some(parser.message()?);
            }
            Ok(mark)
        });
        parsed.map_err(|error| if error.help.is_some() { error } else { error.help(FORMS) })
    }

    /// A string with terms in braces. A brace that is written twice stands for itself.
    fn message(&mut self) -> Parsed<Vec<Phrase>> {
        let string = self.bump();
        let mut at = string.start + 1;
        let end = string.end - 1;
        let mut phrases = Vec::new();
        loop {
            let brace = self.text[at..end].find('{').map_or(end, |length| at + length);
            phrases.push(Phrase::Text(unquote(&format!("\"{}\"", &self.text[at..brace])).replace("}}", "}")));
            if brace == end {
                return Ok(phrases);
            } else if self.text[brace..end].starts_with("{{") {
                phrases.push(Phrase::Text("{".to_owned()));
                at = brace + 2;
                continue;
            }
            let Some(close) = self.text[brace..end].find('}').map(|length| brace + length) else {
                let error = mark_error("this brace is never closed").at(self.span_of(brace, brace + 1), "");
                return Err(error.help("write a term in braces, as in `{X}`, or `{{` for the brace itself"));
            };
            phrases.push(match self.text[brace + 1..close].trim() {
                "miss" => Phrase::Miss,
                _ => Phrase::Term(self.within(brace + 1..close).whole(Parser::term)?),
            });
            at = close + 1;
        }
    }
}
