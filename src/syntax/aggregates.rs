//! Aggregates and choices.

use super::lexer::Token;
use super::parser::{Parsed, Parser};
use super::tree::{Aggregate, Element, Function, Term};
use crate::source::Span;
use crate::symbol::Relation;

impl Parser<'_> {
    fn function(&self) -> Option<Function> {
        match self.lexer.lexeme() {
            "#count" => Some(Function::Count),
            "#sum" => Some(Function::Sum),
            "#sum+" => Some(Function::SumPlus),
            "#min" => Some(Function::Min),
            "#max" => Some(Function::Max),
            _ => None,
        }
    }

    pub fn at_aggregate(&self) -> bool {
        self.at(b'{') || self.token() == Token::Keyword && self.function().is_some()
    }

    pub fn aggregate(&mut self, first: Span, left: Option<(Relation, Term)>, in_head: bool) -> Parsed<Aggregate> {
        let function = self.function();
        self.eat_token(Token::Keyword);
        let elements = self.braced(|parser| parser.element(function.is_some(), in_head))?;
        let mut guards: Vec<_> = left.into_iter().collect();
        // A name on a new line is more likely the next statement after a missing dot, but clingo reads it as a bound.
        let relation = self.relation().or_else(|| (self.at_term() && !self.at(b'|')).then_some(Relation::AtMost));
        if let Some(relation) = relation {
            guards.push((relation, self.term()?));
        }
        Ok(Aggregate { function: function.unwrap_or(Function::Count), elements, guards, span: self.since(first) })
    }

    /// `{ item; ... }`, which may be empty.
    pub fn braced<T>(&mut self, item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.expect(b'{')?;
        let items = if self.at(b'}') { Vec::new() } else { self.separated(b';', item)? };
        if self.eat(b'}') {
            return Ok(items);
        }
        let error = self.unexpected("`;` or `}`");
        Err(if self.at(b',') { error.help("the elements in braces are separated by `;`") } else { error })
    }

    fn element(&mut self, has_tuple: bool, in_head: bool) -> Parsed<Element> {
        let mut tuple = None;
        if has_tuple {
            tuple = Some(if self.at(b':') { Vec::new() } else { self.separated(b',', Self::term)? });
            if in_head {
                self.expect(b':')?;
            }
        }
        let literal = if in_head || !has_tuple { Some(self.literal()?) } else { None };
        Ok(Element { tuple, literal, condition: self.condition()? })
    }
}
