//! Ground statements from elsewhere, as a section to ground. They then get their ranks, and are simplified as far as
//! the mode allows, like those that are written.

use super::lower::{CoreHead, CoreStatement, Directive};
use super::parts::Section;
use crate::program::{Excerpt, GroundStatement, MODIFIERS};
use crate::source::{Diagnostic, Span};
use crate::symbol::{Name, Relation, Symbols, UnaryOp};
use crate::syntax::{self, Aggregate, Body, BodyItem, Claim, Element, Function, Guard, Head, Node, PlainRules, Term};
use sseq_solver::{Atom, Kind, Literal, Rule, Sign};

/// `spans` has the place at which each statement is cited.
pub fn section(excerpt: &Excerpt, spans: &[Span], symbols: &mut Symbols) -> Result<Section, Diagnostic> {
    let mut plain = PlainRules::default();
    let mut statements = Vec::new();
    for (statement, &span) in excerpt.stream().zip(spans) {
        let mut names = statement.atoms().into_iter().map(|atom| &excerpt.names[&atom]);
        if let Some(term) = names.find(|symbol| symbol.name().is_none_or(str::is_empty)) {
            return Err(Diagnostic::error(format!("`{term}` cannot be an atom")).at(span, ""));
        }
        let (head, items) = Maker { excerpt, span, symbols }.statement(&statement);
        let body = Body { items, ..Body::default() };
        if !matches!(&head, CoreHead::Rule(head) if plain.try_push(head, &body, span, symbols)) {
            statements.push(CoreStatement { head, body: body.items, mark: None, span });
        }
    }
    for ((term, condition), &span) in excerpt.shown_terms.iter().zip(spans.iter().cycle()) {
        let term = Term::made_of(Node::Value(symbols.import(term)), Vec::new(), span);
        let body = Maker { excerpt, span, symbols }.items(&[condition.positive()]);
        statements.push(CoreStatement {
            head: CoreHead::Directive(Directive::Show, vec![term]),
            body,
            mark: None,
            span,
        });
    }
    Ok(Section { statements, plain: vec![plain], is_ground: true, ..Section::default() })
}

/// Makes the nodes of one statement.
struct Maker<'a> {
    excerpt: &'a Excerpt,
    span: Span,
    symbols: &'a mut Symbols,
}

impl Maker<'_> {
    fn statement(&mut self, statement: &GroundStatement) -> (CoreHead, Vec<BodyItem>) {
        let (directive, terms, body) = match statement {
            GroundStatement::Rule(rule) => return (CoreHead::Rule(self.head(rule)), self.body(rule)),
            GroundStatement::Minimize { priority, terms } if let [(literal, weight)] = terms[..] => {
                // No other term has this place, and no program can write this name.
                let place = self.number(self.span.start.into());
                let tuple = self.function("#backend", vec![place]);
                (Directive::Weak, vec![self.number(weight), self.number(*priority), tuple], vec![literal])
            }
            GroundStatement::External(atom, _) => {
                (Directive::External, vec![self.atom(*atom), self.function("false", Vec::new())], Vec::new())
            }
            GroundStatement::Project(atoms) if let [atom] = atoms[..] => {
                (Directive::Project, vec![self.atom(atom)], Vec::new())
            }
            GroundStatement::Heuristic(heuristic) => {
                let modifier = self.function(MODIFIERS[heuristic.modifier], Vec::new());
                let terms = vec![
                    self.atom(heuristic.atom),
                    self.number(heuristic.value),
                    self.number(heuristic.priority),
                    modifier,
                ];
                (Directive::Heuristic, terms, heuristic.condition.clone())
            }
            GroundStatement::Edge { from, to, condition } => {
                let ends = vec![self.number(*from), self.number(*to)];
                (
                    Directive::Edge,
                    vec![Term::made_of(Node::Function(Name::EMPTY, 2), ends, self.span)],
                    vec![condition.positive()],
                )
            }
            other => unreachable!("an excerpt has no {other:?}"),
        };
        (CoreHead::Directive(directive, terms), self.items(&body))
    }

    fn head(&mut self, rule: &Rule) -> Head {
        if rule.kind != Kind::Choice {
            return Head::Disjunction(rule.head.iter().map(|&head| self.literal(head).into()).collect());
        }
        let literal = Some(self.literal(rule.head[0]));
        let elements = vec![Element { tuple: None, literal, condition: Vec::new(), span: self.span }];
        Head::Aggregate(Box::new(Aggregate { function: None, elements, left: None, right: None, span: self.span }))
    }

    fn body(&mut self, rule: &Rule) -> Vec<BodyItem> {
        if rule.kind != Kind::Sum {
            return self.items(rule.body);
        }
        let element = |((&literal, &weight), place): ((&Literal, &i64), i64)| Element {
            tuple: Some(vec![self.number(weight), self.number(place)]),
            literal: None,
            condition: vec![self.literal(literal)],
            span: self.span,
        };
        let elements = rule.body.iter().zip(rule.weights).zip(0..).map(element).collect();
        let right = Some(Guard::new(Some((Relation::AtLeast, self.span)), self.number(rule.bound)));
        let sum = Aggregate { function: Some(Function::Sum), elements, left: None, right, span: self.span };
        vec![BodyItem::Aggregate(Sign::Positive, Box::new(sum))]
    }

    fn items(&mut self, literals: &[Literal]) -> Vec<BodyItem> {
        literals.iter().map(|&literal| BodyItem::Literal(self.literal(literal).into())).collect()
    }

    fn literal(&mut self, literal: Literal) -> syntax::Literal {
        syntax::Literal { sign: literal.sign(), claim: Claim::Atom(self.atom(literal.atom())), span: self.span }
    }

    fn atom(&mut self, atom: Atom) -> Term {
        let symbol = &self.excerpt.names[&atom];
        let value = |argument| Term::made_of(Node::Value(self.symbols.import(&argument)), Vec::new(), self.span);
        let arguments = symbol.arguments().into_iter().map(value).collect();
        let unsigned = self.function(symbol.name().expect("the names have been checked"), arguments);
        if symbol.is_negated() {
            Term::made_of(Node::Unary(UnaryOp::Minus), vec![unsigned], self.span)
        } else {
            unsigned
        }
    }

    fn function(&mut self, name: &str, arguments: Vec<Term>) -> Term {
        Term::made_of(Node::Function(self.symbols.names.intern(name), arguments.len() as u32), arguments, self.span)
    }

    fn number(&mut self, value: i64) -> Term {
        Term::made_of(Node::Value(self.symbols.integer(value)), Vec::new(), self.span)
    }
}
