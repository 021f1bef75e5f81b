//! Ground rules that a host adds to a session directly, without text.

use super::Session;
use super::snapshot::{PastEvent, Stated};
use crate::ground::Grounding;
use crate::input::{Grounded, not_alone};
use crate::monitor::Stop;
use crate::program::{External, Heuristic, Origin};
use crate::source::Diagnostic;
use crate::symbol::OwnedSymbol;
use sseq_solver::{Atom, Literal, Rule};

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
            let file = self.input.sources.add_text("<backend>", b"(a rule from the backend)".into())?;
            let program = grounding.program_mut();
            program.sources.catch_up(&self.input.sources);
            program.add_statement(file.span(0, file.text.len()), []);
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

    fn push(&mut self, rule: Rule) {
        self.grounding.program_mut().push(rule, self.origin);
    }

    pub fn rule(&mut self, head: &[Atom], body: &[Literal], is_choice: bool) {
        let mut head: Vec<Literal> = head.iter().map(|atom| atom.positive()).collect();
        head.sort_unstable();
        head.dedup();
        if is_choice {
            return head.iter().for_each(|head| self.push(Rule::choice(head, body)));
        } else if let ([fact], []) = (&head[..], body) {
            self.grounding.note_fact(fact.atom());
        }
        self.push(Rule::basic(&head, body));
    }

    /// A literal that holds when the weights of the true `terms` reach `bound`.
    pub fn sum(&mut self, bound: i64, terms: &[(Literal, i64)]) -> Result<Literal, Diagnostic> {
        let too_large = || Diagnostic::error("the weights of a sum add up to more than 64 bits");
        let add = |total: i64, &(_, weight): &(Literal, i64)| total.checked_add(weight.checked_abs()?);
        terms.iter().try_fold(0, add).ok_or_else(too_large)?;
        let bound = bound.checked_sub(terms.iter().map(|&(_, weight)| weight.min(0)).sum()).ok_or_else(too_large)?;
        let positive =
            |&(literal, weight): &(Literal, i64)| (if weight < 0 { literal.negated() } else { literal }, weight.abs());
        let (body, weights): (Vec<Literal>, Vec<i64>) = terms.iter().map(positive).unzip();
        let reached = self.grounding.new_auxiliary().positive();
        self.push(Rule::sum(&reached, &body, &weights, bound.max(0)));
        Ok(reached)
    }

    pub fn minimize(&mut self, priority: i64, terms: &[(Literal, i64)]) -> Result<(), Diagnostic> {
        let program = self.grounding.program_mut();
        program.weak_level(priority);
        for &(literal, weight) in terms {
            program.add_weak(priority, literal, weight, program.span(self.origin.statement))?;
            self.stated.weak.push((priority, literal, weight));
        }
        Ok(())
    }

    pub fn external(&mut self, atom: Atom, value: External) {
        self.grounding.program_mut().declare_external(atom, value, self.origin);
        self.stated.externals.push(atom);
    }

    /// Holds in the next search alone.
    pub fn assume(&mut self, literal: Literal) {
        self.grounding.program_mut().assumptions.push((literal, self.origin));
    }

    pub fn project(&mut self, atoms: &[Atom]) {
        self.grounding.program_mut().projected.get_or_insert_default().extend(atoms);
    }

    pub fn heuristic(&mut self, heuristic: Heuristic) {
        self.grounding.program_mut().heuristics.push(heuristic);
    }

    pub fn edge(&mut self, from: i64, to: i64, condition: &[Literal]) {
        let is_there = self.grounding.new_auxiliary();
        self.push(Rule::basic(&[is_there.positive()], condition));
        self.grounding.add_edge(from, to, is_there, self.origin.statement);
    }
}
