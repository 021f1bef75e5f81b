//! Aggregates and choices.

use super::lexer::Token;
use super::parser::{Parsed, Parser};
use super::{Aggregate, Element, Function, Guard};
use crate::source::Span;

impl Parser<'_> {
    fn function(&self) -> Option<Function> {
        Function::ALL.into_iter().find(|function| function.keyword() == self.lexer.lexeme())
    }

    pub fn at_aggregate(&self) -> bool {
        self.at(b'{') || self.token() == Token::Keyword && self.function().is_some()
    }

    pub fn aggregate(&mut self, first: Span, left: Option<Guard>, in_head: bool) -> Parsed<Box<Aggregate>> {
        let function = self.function();
        self.eat_token(Token::Keyword);
        let elements = self.braced(|parser| parser.element(function.is_some(), in_head))?;
        // A name on a new line is more likely the next statement after a missing dot, but clingo reads it as a bound.
        let relation = self.relation();
        if self.at_aggregate() {
            return Err(self.unexpected("a term").help(
                "an aggregate can only be compared with a term; write one `#sum` in which the weights of one side \
                 are negative, or give one a variable, as in `N = #count { ... }`",
            ));
        }
        let has_bound = relation.is_some() || self.at_term() && !self.at(b'|');
        let right = if has_bound { Some(Guard::new(relation, self.term()?)) } else { None };
        Ok(Box::new(Aggregate { function, elements, left, right, span: self.since(first) }))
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
        let first = self.span();
        let mut tuple = None;
        if has_tuple {
            tuple = Some(if self.at(b':') { Vec::new() } else { self.separated(b',', Self::term)? });
            if in_head {
                self.expect(b':')?;
            }
        }
        let literal = if in_head || !has_tuple { Some(self.literal()?) } else { None };
        Ok(Element { tuple, literal, condition: self.condition()?, span: self.since(first) })
    }
}
