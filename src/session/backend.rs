//! Ground rules that a host adds to a session directly, without text.

use super::Session;
use super::snapshot::{BACKEND, PastEvent, Stated};
use crate::formats::{TheoryAssembly, TheoryItem};
use crate::ground::Grounding;
use crate::input::{Grounded, not_alone};
use crate::monitor::Stop;
use crate::program::{External, Form, GroundStatement, Heuristic, Origin, PositiveSum};
use crate::source::Diagnostic;
use crate::symbol::OwnedSymbol;
use sseq_solver::{Atom, Literal, Rule};
use std::borrow::Cow;

pub struct Backend<'a> {
    grounding: &'a mut Grounding,
    stated: &'a mut Stated,
    origin: Origin,
}

impl Session {
    /// Lets `add` state rules. Calls that follow each other cost no more than one.
    pub fn backend<T>(&mut self, add: impl FnOnce(&mut Backend) -> Result<T, Diagnostic>) -> Result<T, Stop> {
        self.interrupt_search()?;
        let Grounded::Text(grounding) = &mut self.grounded else { return Err(not_alone(&self.input.files[0]).into()) };
        if !matches!(self.history.last(), Some(PastEvent::Stated(_))) {
            let file = self.input.sources.add_text(BACKEND, b"(a rule from the backend)".into())?;
            let program = grounding.program_mut();
            program.sources.catch_up(&self.input.sources);
            program.add_statement(file.span(0, file.text.len()), Form::Rule);
            let rules = program.rules.len()..program.rules.len();
            self.history.push(PastEvent::Stated(Stated { rules, ..Stated::default() }));
        }
        let Some(PastEvent::Stated(stated)) = self.history.last_mut() else { unreachable!("one has just been pushed") };
        let origin = Origin::of(grounding.program().last_statement());
        let added = add(&mut Backend { grounding, stated, origin });
        stated.rules.end = grounding.program().rules.len();
        self.forbid_redefinitions().inspect_err(|_| self.is_broken = true)?;
        Ok(added?)
    }
}

impl Backend<'_> {
    /// The atom of a symbol, or a new one without a name.
    pub fn atom(&mut self, symbol: Option<&OwnedSymbol>) -> Result<Atom, Diagnostic> {
        let Some(symbol) = symbol else { return Ok(self.grounding.new_auxiliary()) };
        self.grounding.introduce(symbol).ok_or_else(|| Diagnostic::error(format!("`{symbol}` cannot be an atom")))
    }

    fn add(&mut self, statement: GroundStatement) -> Result<(), Diagnostic> {
        self.grounding.program_mut().add(statement, self.origin)
    }

    /// Adds what is no rule, and keeps it for snapshots.
    fn declare(&mut self, directive: GroundStatement<'static>) -> Result<(), Diagnostic> {
        self.add(directive.clone())?;
        self.stated.directives.push(directive);
        Ok(())
    }

    pub fn rule(&mut self, head: &[Atom], body: &[Literal], is_choice: bool) -> Result<(), Diagnostic> {
        let mut head: Vec<Literal> = head.iter().map(|atom| atom.positive()).collect();
        head.sort_unstable();
        head.dedup();
        if is_choice {
            return head.iter().try_for_each(|head| self.ready_rule(Rule::choice(head, body)));
        }
        self.ready_rule(Rule::basic(&head, body))
    }

    pub(super) fn ready_rule(&mut self, rule: Rule) -> Result<(), Diagnostic> {
        if rule.is_fact() {
            self.grounding.note_fact(rule.head[0].atom());
        }
        self.add(GroundStatement::Rule(rule))
    }

    pub(super) fn show(&mut self, term: OwnedSymbol, condition: Atom) {
        let program = self.grounding.program_mut();
        program.shown_terms.push((program.symbols.import(&term), condition));
        self.stated.shown_terms.push((term, condition));
    }

    /// A literal that holds when the weights of the true `terms` reach `bound`.
    pub fn sum(&mut self, bound: i64, terms: &[(Literal, i64)]) -> Result<Literal, Diagnostic> {
        let sum = PositiveSum::new(bound, terms).map_err(Diagnostic::error)?;
        let reached = self.grounding.new_auxiliary().positive();
        self.add(sum.rule(&reached)).map(|()| reached)
    }

    pub fn minimize(&mut self, priority: i64, terms: &[(Literal, i64)]) -> Result<(), Diagnostic> {
        // A priority has its place among the costs even without a term.
        self.add(GroundStatement::Minimize { priority, terms: Cow::default() })?;
        terms
            .iter()
            .try_for_each(|&term| self.declare(GroundStatement::Minimize { priority, terms: vec![term].into() }))
    }

    pub fn external(&mut self, atom: Atom, value: External) -> Result<(), Diagnostic> {
        self.declare(GroundStatement::External(atom, value))
    }

    /// Holds in the next search alone.
    pub fn assume(&mut self, literal: Literal) -> Result<(), Diagnostic> {
        self.add(GroundStatement::Assume(literal))
    }

    pub fn project(&mut self, atoms: &[Atom]) -> Result<(), Diagnostic> {
        self.add(GroundStatement::Project(Cow::default()))?;
        atoms.iter().try_for_each(|&atom| self.declare(GroundStatement::Project(vec![atom].into())))
    }

    pub fn heuristic(&mut self, heuristic: Heuristic) -> Result<(), Diagnostic> {
        self.declare(GroundStatement::Heuristic(Cow::Owned(heuristic)))
    }

    /// Adds a term or an element to `assembly`, or the atom that is made of those to the program.
    pub fn theory_item(&mut self, item: TheoryItem, assembly: &mut TheoryAssembly) -> Result<(), Diagnostic> {
        let taken = assembly.take(item, &mut self.grounding.program_mut().symbols).map_err(Diagnostic::error)?;
        self.stated.has_theory_atoms |= taken.is_some();
        taken.into_iter().try_for_each(|atom| self.add(GroundStatement::Theory(Cow::Owned(atom))))
    }

    pub fn edge(&mut self, from: i64, to: i64, condition: &[Literal]) -> Result<(), Diagnostic> {
        let is_there = self.grounding.new_auxiliary();
        self.rule(&[is_there], condition, false)?;
        self.declare(GroundStatement::Edge { from, to, condition: is_there })
    }
}
