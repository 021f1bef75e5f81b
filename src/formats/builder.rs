//! Builds a program from numbered atoms. Each line is a statement, and atoms get dense numbers as they appear.

use super::numeric::Read;
use crate::program::{External, Form, GroundStatement, Origin, PositiveSum, PredicateId, Program, Role, StatementId};
use crate::source::{Diagnostic, Span};
use crate::syntax::Signature;
use rustc_hash::FxHashMap;
use sseq_solver::{Atom, Literal, Rule};

/// A body with signed atom numbers as its literals.
pub(super) enum Body {
    All(Vec<i64>),
    Sum(i64, Vec<(i64, i64)>),
}

pub(super) struct Builder {
    pub program: Program,
    atoms: FxHashMap<i64, Atom>,
    numbered: PredicateId,
    pub theory: super::TheoryAssembly,
    origin: Origin,
    outputs: Vec<(String, Vec<Literal>, Origin)>,
}

const ONE_ARGUMENT: Signature = Signature { name: crate::symbol::Name::EMPTY, arity: 1, negated: false };

impl Builder {
    pub fn new(mut program: Program) -> Self {
        Builder {
            theory: Default::default(),
            numbered: program.atoms.add_predicate(ONE_ARGUMENT, Role::Numbered),
            program,
            atoms: FxHashMap::default(),
            origin: Origin::of(StatementId::at(0)),
            outputs: Vec::new(),
        }
    }

    /// Starts the statement that the next additions come from.
    pub fn statement(&mut self, span: Span) {
        self.origin = Origin::of(self.program.add_statement(span, Form::Rule));
    }

    pub fn add(&mut self, statement: GroundStatement) -> Read<()> {
        self.program.add(statement, self.origin)
    }

    fn span(&self) -> Span {
        self.program.span(self.origin.statement)
    }

    pub fn literal(&mut self, number: i64) -> Literal {
        let atom = *self.atoms.entry(number.abs()).or_insert_with(|| {
            let name = self.program.symbols.integer(number.abs());
            self.program.new_atom(self.numbered, &[name])
        });
        if number < 0 { atom.negative() } else { atom.positive() }
    }

    pub fn literals(&mut self, numbers: &[i64]) -> Vec<Literal> {
        numbers.iter().map(|&number| self.literal(number)).collect()
    }

    fn conjunction(&mut self, body: &[Literal]) -> Read<Atom> {
        let whole = self.program.new_auxiliary();
        self.add(GroundStatement::Rule(Rule::basic(&[whole.positive()], body))).map(|()| whole)
    }

    pub fn rule(&mut self, is_choice: bool, head: &[i64], body: Body) -> Read<()> {
        let mut head = self.literals(head);
        head.sort_unstable();
        head.dedup();
        if is_choice || matches!(body, Body::Sum(..)) {
            self.program.first_extension = self.program.first_extension.or(Some(self.span()));
        }
        let mut body = match body {
            Body::All(body) => self.literals(&body),
            Body::Sum(bound, terms) if head.len() == 1 && !is_choice => return self.sum(head[0], bound, &terms),
            Body::Sum(bound, terms) => {
                let reached = self.program.new_auxiliary().positive();
                self.sum(reached, bound, &terms)?;
                vec![reached]
            }
        };
        if !is_choice {
            return self.add(GroundStatement::Rule(Rule::basic(&head, &body)));
        }
        if head.len() > 1 && body.len() > 1 {
            body = vec![self.conjunction(&body)?.positive()];
        }
        head.iter().try_for_each(|head| self.add(GroundStatement::Rule(Rule::choice(head, &body))))
    }

    fn terms(&mut self, terms: &[(i64, i64)]) -> Vec<(Literal, i64)> {
        terms.iter().map(|&(literal, weight)| (self.literal(literal), weight)).collect()
    }

    fn sum(&mut self, head: Literal, bound: i64, terms: &[(i64, i64)]) -> Read<()> {
        let sum = PositiveSum::new(bound, &self.terms(terms));
        self.add(sum.map_err(|cause| Diagnostic::error(cause).at(self.span(), ""))?.rule(&head))
    }

    pub fn minimize(&mut self, priority: i64, terms: &[(i64, i64)]) -> Read<()> {
        let terms = self.terms(terms);
        self.add(GroundStatement::Minimize { priority, terms: terms.into() })
    }

    pub fn assume(&mut self, literal: i64) -> Read<()> {
        let literal = self.literal(literal);
        self.add(GroundStatement::Assume(literal))
    }

    pub fn edge(&mut self, from: i64, to: i64, condition: &[i64]) -> Read<()> {
        let condition = self.literals(condition);
        let condition = self.conjunction(&condition)?;
        self.add(GroundStatement::Edge { from, to, condition })
    }

    pub fn output(&mut self, name: &str, condition: &[i64]) {
        let condition = self.literals(condition);
        self.outputs.push((name.to_owned(), condition, self.origin));
    }

    pub fn external(&mut self, atom: i64, value: External) -> Read<()> {
        let atom = self.literal(atom).atom();
        self.add(GroundStatement::External(atom, value))
    }

    pub fn finish_step(&mut self) -> Read<()> {
        self.name_atoms()?;
        self.outputs.clear();
        Ok(())
    }

    /// A name that stands for one atom alone becomes that atom's. Any other gets an atom of its own.
    fn name_atoms(&mut self) -> Read<()> {
        let program = &mut self.program;
        let named = program.atoms.add_predicate(ONE_ARGUMENT, Role::Named);
        let mut uses: FxHashMap<&str, (u32, Option<Atom>)> = FxHashMap::default();
        for (name, ..) in &self.outputs {
            let (count, _) = uses.entry(name).or_default();
            *count += 1;
        }
        for (name, condition, origin) in &self.outputs {
            let (count, made) = uses.entry(name).or_default();
            let name = [program.symbols.text(name)];
            match condition[..] {
                [only] if *count == 1 && only.is_positive() && !program.atoms.has_name(only.atom()) => {
                    program.atoms.rename(only.atom(), named, &name);
                    program.add(GroundStatement::Show(only.atom()), *origin)?;
                }
                _ => {
                    let is_new = made.is_none();
                    let atom = *made.get_or_insert_with(|| program.new_atom(named, &name));
                    if is_new {
                        program.add(GroundStatement::Show(atom), *origin)?;
                    }
                    program.add(GroundStatement::Rule(Rule::basic(&[atom.positive()], condition)), *origin)?;
                }
            }
        }
        Ok(())
    }
}
