//! Builds a program from numbered atoms. Each line is a statement, and atoms get dense numbers as they appear.

use super::numeric::Read;
use crate::program::{External, Origin, PredicateId, Program, Role, StatementId};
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
    origin: Origin,
    outputs: Vec<(String, Vec<Literal>, Origin)>,
    /// All edges so far, and how many of them the earlier steps had.
    edges: Vec<(i64, i64, Atom, StatementId)>,
    earlier_edges: usize,
}

const ONE_ARGUMENT: Signature = Signature { name: crate::symbol::Name::EMPTY, arity: 1, negated: false };

impl Builder {
    pub fn new(mut program: Program) -> Self {
        Builder {
            numbered: program.atoms.add_predicate(ONE_ARGUMENT, Role::Numbered),
            program,
            atoms: FxHashMap::default(),
            origin: Origin::of(StatementId::at(0)),
            outputs: Vec::new(),
            edges: Vec::new(),
            earlier_edges: 0,
        }
    }

    /// Starts the statement that the next additions come from.
    pub fn statement(&mut self, span: Span) {
        self.origin = Origin::of(self.program.add_statement(span, []));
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

    fn conjunction(&mut self, body: &[Literal]) -> Atom {
        let whole = self.program.new_auxiliary();
        self.program.push(Rule::basic(&[whole.positive()], body), self.origin);
        whole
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
            self.program.push(Rule::basic(&head, &body), self.origin);
            return Ok(());
        }
        if head.len() > 1 && body.len() > 1 {
            body = vec![self.conjunction(&body).positive()];
        }
        head.iter().for_each(|head| self.program.push(Rule::choice(head, &body), self.origin));
        Ok(())
    }

    fn sum(&mut self, head: Literal, mut bound: i64, terms: &[(i64, i64)]) -> Read<()> {
        if terms.iter().try_fold(0i64, |total, (_, weight)| total.checked_add(weight.abs())).is_none() {
            return Err(Diagnostic::error("the weights of a sum add up to more than 64 bits").at(self.span(), ""));
        }
        let (mut body, mut weights) = (Vec::new(), Vec::new());
        for &(literal, weight) in terms {
            body.push(if weight < 0 { self.literal(literal).negated() } else { self.literal(literal) });
            weights.push(weight.abs());
            bound = bound
                .checked_sub(weight.min(0))
                .ok_or_else(|| Diagnostic::error("a bound does not fit 64 bits").at(self.span(), ""))?;
        }
        self.program.push(Rule::sum(&head, &body, &weights, bound.max(0)), self.origin);
        Ok(())
    }

    pub fn minimize(&mut self, priority: i64, terms: &[(i64, i64)]) -> Read<()> {
        for &(literal, weight) in terms {
            let literal = self.literal(literal);
            self.program.add_weak(priority, literal, weight, self.span())?;
        }
        Ok(())
    }

    pub fn assume(&mut self, literal: i64) {
        let literal = self.literal(literal);
        self.program.assumptions.push((literal, self.origin));
    }

    pub fn edge(&mut self, from: i64, to: i64, condition: &[i64]) {
        let condition = self.literals(condition);
        let is_there = self.conjunction(&condition);
        self.edges.push((from, to, is_there, self.origin.statement));
    }

    pub fn output(&mut self, name: &str, condition: &[i64]) {
        let condition = self.literals(condition);
        self.outputs.push((name.to_owned(), condition, self.origin));
    }

    pub fn external(&mut self, atom: i64, value: External) {
        let atom = self.literal(atom).atom();
        self.program.declare_external(atom, value, self.origin);
    }

    pub fn finish_step(&mut self) {
        if std::mem::replace(&mut self.earlier_edges, self.edges.len()) < self.edges.len() {
            self.program.forbid_cycles(&self.edges);
        }
        self.name_atoms();
        self.outputs.clear();
    }

    /// A name that stands for one atom alone becomes that atom's. Any other gets an atom of its own.
    fn name_atoms(&mut self) {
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
                    program.shown.push(only.atom());
                }
                _ => {
                    let is_new = made.is_none();
                    let atom = *made.get_or_insert_with(|| program.new_atom(named, &name));
                    if is_new {
                        program.shown.push(atom);
                    }
                    program.push(Rule::basic(&[atom.positive()], condition), *origin);
                }
            }
        }
    }
}
