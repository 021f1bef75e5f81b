//! Theory atoms, and the `#theory` that defines them.
//!
//! A theory term is a `Term` whose functions may have names that no program can write: `SET`, `LIST`, an operator, or
//! `UNGROUPED` for operators and operands in a row. Those are grouped only in lowering, since their priorities may be
//! defined anywhere.

use super::lexer::Token;
use super::parser::{Parsed, Parser};
use super::{Element, Node, Term};
use crate::source::{Diagnostic, Span};
use crate::symbol::Name;

pub const SET: &str = "{}";
pub const LIST: &str = "[]";
pub const UNGROUPED: &str = "(...)";
const OPERATOR_CHARACTERS: &str = "/!<=>+-*\\?&@|:;~^.";
const DEEPEST_THEORY_TERM: usize = 200;

pub fn is_operator(name: &str) -> bool {
    name == "not" || name.starts_with(|first| OPERATOR_CHARACTERS.contains(first))
}

#[derive(Clone, Debug)]
pub struct TheoryAtom {
    pub name: Term,
    /// Each has a tuple and no literal.
    pub elements: Vec<Element>,
    pub guard: Option<(Name, Term)>,
    /// In a body with the sign.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    Unary,
    Left,
    Right,
}

#[derive(Clone, Debug)]
pub struct OperatorDefinition {
    pub name: String,
    pub priority: u32,
    pub fixity: Fixity,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct TermDefinition {
    pub name: String,
    pub operators: Vec<OperatorDefinition>,
    pub span: Span,
}

/// Where a theory atom may stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Placement {
    Head,
    Body,
    Any,
    Directive,
}

impl Placement {
    const ALL: [Placement; 4] = [Placement::Head, Placement::Body, Placement::Any, Placement::Directive];

    pub fn word(self) -> &'static str {
        ["head", "body", "any", "directive"][self as usize]
    }
}

#[derive(Clone, Debug)]
pub struct AtomDefinition {
    pub name: String,
    pub arity: u32,
    /// The name of the definition for the terms of its elements.
    pub elements: String,
    /// The operators, and the same for the term behind one.
    pub guard: Option<(Vec<String>, String)>,
    pub placement: Placement,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub struct TheoryDefinition {
    pub name: String,
    pub terms: Vec<TermDefinition>,
    pub atoms: Vec<AtomDefinition>,
}

impl<'a> Parser<'a> {
    /// Takes as many characters as can belong to one operator.
    fn theory_operator(&mut self) -> Option<&'a str> {
        let rest = &self.text[self.lexer.start..];
        let run = &rest[..rest.len() - rest.trim_start_matches(|next| OPERATOR_CHARACTERS.contains(next)).len()];
        if self.token() != Token::Not {
            if ["", ".", ":", ";", ":-"].contains(&run) {
                return None;
            }
            self.lexer.end = self.lexer.start + run.len();
        }
        Some(self.bump().lexeme())
    }

    pub fn theory_atom(&mut self, first: Span) -> Parsed<Box<TheoryAtom>> {
        self.expect(b'&')?;
        if self.token() != Token::Name {
            return Err(self.unexpected("the name of a theory atom"));
        }
        let name = self.atom()?;
        let mut elements = Vec::new();
        let mut guard = None;
        if self.at(b'{') {
            elements = self.braced(Self::theory_element)?;
            if let Some(operator) = self.theory_operator() {
                guard = Some((self.symbols.names.intern(operator), self.theory_term(0)?));
            }
        }
        Ok(Box::new(TheoryAtom { name, elements, guard, span: self.since(first) }))
    }

    fn theory_element(&mut self) -> Parsed<Element> {
        let first = self.span();
        let tuple = if self.at(b':') { Vec::new() } else { self.separated(b',', |parser| parser.theory_term(0))? };
        Ok(Element { tuple: Some(tuple), literal: None, condition: self.condition()?, span: self.since(first) })
    }

    fn compound(&mut self, name: &str, operands: Vec<Term>, first: Span) -> Term {
        let root = Node::Function(self.symbols.names.intern(name), operands.len() as u32);
        Term::made_of(root, operands, self.since(first))
    }

    fn theory_term(&mut self, depth: usize) -> Parsed<Term> {
        if depth > DEEPEST_THEORY_TERM {
            let message = format!("this theory term is nested more than {DEEPEST_THEORY_TERM} deep");
            return Err(Diagnostic::error(message).at(self.span(), ""));
        }
        let first = self.span();
        let mut row = Vec::new();
        loop {
            let operands = row.len();
            while let (place, Some(operator)) = (self.span(), self.theory_operator()) {
                row.push(self.compound(operator, Vec::new(), place));
            }
            if operands > 0 && row.len() == operands {
                return Ok(if operands == 1 { row.remove(0) } else { self.compound(UNGROUPED, row, first) });
            }
            row.push(self.theory_operand(depth + 1)?);
        }
    }

    /// The terms up to `closing`, and whether a comma follows the last.
    fn theory_terms(&mut self, closing: u8, depth: usize) -> Parsed<(Vec<Term>, bool)> {
        let mut terms = Vec::new();
        let mut has_comma = true;
        while has_comma && !self.at(closing) {
            terms.push(self.theory_term(depth)?);
            has_comma = self.eat(b',');
        }
        self.expect(closing).map(|()| (terms, has_comma))
    }

    fn theory_operand(&mut self, depth: usize) -> Parsed<Term> {
        let first = self.span();
        let (name, closing) = match self.token() {
            Token::Name if self.lexer.peek().token == Token::Mark(b'(') => (self.bump().lexeme(), b')'),
            Token::Name => {
                let name = self.name()?;
                return Ok(Term::made_of(Node::Value(self.symbols.constant(name)), Vec::new(), first));
            }
            Token::Mark(b'(') => ("", b')'),
            Token::Mark(b'{') => (SET, b'}'),
            Token::Mark(b'[') => (LIST, b']'),
            Token::Anonymous => return Err(self.unexpected("a term with a name")),
            _ => return Ok(Term::made_of(self.simple_term()?, Vec::new(), first)),
        };
        self.bump();
        match self.theory_terms(closing, depth)? {
            (mut terms, false) if name.is_empty() && terms.len() == 1 => Ok(terms.remove(0)),
            (terms, _) => Ok(self.compound(name, terms, first)),
        }
    }

    fn word(&mut self) -> Parsed<String> {
        self.name().map(|name| self.symbols.names.text(name).to_owned())
    }

    fn one_of<T: Copy>(&mut self, choices: &[(&str, T)]) -> Parsed<T> {
        let Some(&(_, choice)) = choices.iter().find(|(word, _)| *word == self.lexer.lexeme()) else {
            let words: Vec<String> = choices.iter().map(|(word, _)| format!("`{word}`")).collect();
            return Err(self.unexpected(&words.join(" or ")));
        };
        self.bump();
        Ok(choice)
    }

    fn small_number(&mut self) -> Parsed<u32> {
        let number = self.lexer.lexeme().parse().map_err(|_| self.unexpected("a number"))?;
        self.bump();
        Ok(number)
    }

    fn defined_operator(&mut self) -> Parsed<String> {
        self.theory_operator().map(str::to_owned).ok_or_else(|| self.unexpected("an operator"))
    }

    fn operator_definition(&mut self) -> Parsed<OperatorDefinition> {
        let (first, name) = (self.span(), self.defined_operator()?);
        self.expect(b':')?;
        let priority = self.small_number()?;
        self.expect(b',')?;
        let mut fixity = Fixity::Unary;
        if self.one_of(&[("unary", false), ("binary", true)])? {
            self.expect(b',')?;
            fixity = self.one_of(&[("left", Fixity::Left), ("right", Fixity::Right)])?;
        }
        Ok(OperatorDefinition { name, priority, fixity, span: self.since(first) })
    }

    fn atom_definition(&mut self, first: Span) -> Parsed<AtomDefinition> {
        let name = self.word()?;
        self.expect(b'/')?;
        let arity = self.small_number()?;
        self.expect(b':')?;
        let elements = self.word()?;
        let mut guard = None;
        self.expect(b',')?;
        if self.eat(b'{') {
            let operators = if self.at(b'}') { Vec::new() } else { self.separated(b',', Self::defined_operator)? };
            self.expect(b'}')?;
            self.expect(b',')?;
            guard = Some((operators, self.word()?));
            self.expect(b',')?;
        }
        let placement = self.one_of(&Placement::ALL.map(|placement| (placement.word(), placement)))?;
        Ok(AtomDefinition { name, arity, elements, guard, placement, span: self.since(first) })
    }

    /// What follows `#theory`.
    pub fn theory_definition(&mut self) -> Parsed<TheoryDefinition> {
        let mut theory = TheoryDefinition { name: self.word()?, ..TheoryDefinition::default() };
        self.braced(|parser| {
            let first = parser.span();
            if parser.eat(b'&') {
                theory.atoms.push(parser.atom_definition(first)?);
            } else {
                let name = parser.word()?;
                let operators = parser.braced(Self::operator_definition)?;
                theory.terms.push(TermDefinition { name, operators, span: parser.since(first) });
            }
            Ok(())
        })?;
        self.end_statement("`.`").map(|()| theory)
    }
}

impl std::fmt::Display for TheoryDefinition {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let operator = |OperatorDefinition { name, priority, fixity, .. }: &_| {
            format!("{name} : {priority}, {}", ["unary", "binary, left", "binary, right"][*fixity as usize])
        };
        let term = |TermDefinition { name, operators, .. }: &_| {
            format!("{name} {{ {} }}", Vec::from_iter(operators.iter().map(operator)).join("; "))
        };
        let atom = |AtomDefinition { name, arity, elements, guard, placement, .. }: &_| {
            let guard = guard.as_ref().map(|(operators, term)| format!("{{ {} }}, {term}, ", operators.join(", ")));
            format!("&{name}/{arity} : {elements}, {}{}", guard.unwrap_or_default(), placement.word())
        };
        let members: Vec<String> = self.terms.iter().map(term).chain(self.atoms.iter().map(atom)).collect();
        write!(out, "#theory {} {{ {} }}.", self.name, members.join("; "))
    }
}

/// A compound theory term as text, from the texts of its operands. None for an ordinary function or tuple.
pub fn theory_text(name: &str, operands: &[String]) -> Option<String> {
    Some(match (name, operands) {
        (SET, _) => format!("{{{}}}", operands.join(",")),
        (LIST, _) => format!("[{}]", operands.join(",")),
        (UNGROUPED, _) => format!("({})", operands.join(" ")),
        (_, [operand]) if is_operator(name) => format!("({name} {operand})"),
        (_, [left, right]) if is_operator(name) => format!("({left} {name} {right})"),
        _ => return None,
    })
}
