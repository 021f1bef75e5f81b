//! Ground theory atoms. Their terms are symbols, with the names that `syntax::theory` gives to sets, lists and operators.

use super::{Origin, Program};
use crate::source::Diagnostic;
use crate::symbol::{Name, Symbol, Symbols, Value};
use crate::syntax::theory_text;
use rustc_hash::FxHashSet;
use sseq_solver::{Atom, Literal, Rule};
use std::cmp::Ordering;

/// The names of `&diff` in a head and in a body, as clingo-dl has them in aspif.
pub const DEMANDED_DIFFERENCE: &str = "__diff_h";
pub const TESTED_DIFFERENCE: &str = "__diff_b";

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TheoryElement {
    pub terms: Vec<Symbol>,
    pub condition: Vec<Literal>,
}

impl TheoryElement {
    pub fn order(&self, other: &TheoryElement, symbols: &Symbols) -> Ordering {
        let mut pairs = self.terms.iter().zip(&other.terms).map(|(&own, &other)| symbols.compare(own, other));
        let by_terms = pairs.find(|order| order.is_ne()).unwrap_or(self.terms.len().cmp(&other.terms.len()));
        by_terms.then_with(|| self.condition.cmp(&other.condition))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TheoryAtom {
    /// None for a directive. One that no rule defines is free.
    pub atom: Option<Atom>,
    pub name: Symbol,
    pub elements: Vec<TheoryElement>,
    pub guard: Option<(Name, Symbol)>,
}

impl TheoryAtom {
    pub fn atoms(&self) -> impl Iterator<Item = Atom> {
        let conditions = self.elements.iter().flat_map(|element| &element.condition);
        self.atom.into_iter().chain(conditions.map(|literal| literal.atom()))
    }

    /// As it can be read again. `literal` gives the text of those in its conditions.
    pub fn text(&self, symbols: &Symbols, literal: &dyn Fn(Literal) -> String) -> String {
        let term = |&term: &Symbol| theory_term_text(term, symbols);
        let element = |element: &TheoryElement| {
            let terms = Vec::from_iter(element.terms.iter().map(term)).join(",");
            let condition = Vec::from_iter(element.condition.iter().copied().map(literal)).join(", ");
            if condition.is_empty() && !terms.is_empty() { terms } else { format!("{terms} : {condition}") }
        };
        let elements = Vec::from_iter(self.elements.iter().map(element)).join("; ");
        let guard = self.guard.map(|(operator, right)| format!(" {} {}", symbols.names.text(operator), term(&right)));
        let name = term(&self.name);
        let name = if [DEMANDED_DIFFERENCE, TESTED_DIFFERENCE].contains(&&*name) { "diff" } else { &name };
        format!("&{name} {{ {elements} }}{}", guard.unwrap_or_default())
    }
}

fn theory_term_text(term: Symbol, symbols: &Symbols) -> String {
    symbols.fold(term, |term, args: Vec<String>| match symbols.value(term) {
        Value::Function { name, .. } if let Some(text) = theory_text(symbols.names.text(name), &args) => text,
        Value::Function { name: Name::EMPTY, .. } if args.len() == 1 => format!("({},)", args[0]),
        Value::Function { name, .. } if !args.is_empty() => format!("{}({})", symbols.names.text(name), args.join(",")),
        _ => symbols.show(term),
    })
}

/// What becomes of theory atoms other than `&diff` when a step ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TheoryPolicy {
    /// They are an error, since a model that ignores them would be wrong.
    #[default]
    Refuse,
    /// As in clingo, they mean nothing unless a propagator says so.
    Leave,
    /// The program is only written, and all theory atoms stay as they are.
    Write,
}

#[derive(Debug, Default)]
pub struct Theory {
    pub policy: TheoryPolicy,
    pub atoms: Vec<(TheoryAtom, Origin)>,
    /// The first of `atoms` in the last step that has begun, and the first that has not been given its meaning.
    pub first_of_step: usize,
    interpreted: usize,
    /// The text of each `#theory`.
    pub definitions: Vec<String>,
}

impl Theory {
    pub fn begin_step(&mut self) {
        self.first_of_step = self.interpreted;
    }
}

impl Program {
    /// The atoms of the current step that some rule has in its head.
    pub fn new_heads(&self) -> FxHashSet<Atom> {
        self.rules.iter_from(self.seal.rules).flat_map(|rule| rule.heads()).collect()
    }

    /// Gives the theory atoms of the current step their meaning, before that ends. `is_text` says that the grounder has
    /// made them, so that a difference in a head is demanded by a constraint already.
    pub fn interpret_theory(&mut self, is_text: bool) -> Result<(), Diagnostic> {
        let first = std::mem::replace(&mut self.theory.interpreted, self.theory.atoms.len());
        if first == self.theory.atoms.len() || self.theory.policy == TheoryPolicy::Write {
            return Ok(());
        }
        let mut heads = self.new_heads();
        let refuses = self.theory.policy == TheoryPolicy::Refuse;
        for place in first..self.theory.atoms.len() {
            let (instance, origin) = self.theory.atoms[place].clone();
            let name = self.symbols.show(instance.name);
            let span = self.span(origin.statement);
            let is_new = |atom: &Atom| atom.index() >= self.seal.atoms && !self.externals.open.contains_key(atom);
            let free = instance.atom.filter(is_new).filter(|&atom| heads.insert(atom));
            free.iter().for_each(|atom| self.push(Rule::choice(&atom.positive(), &[]), origin));
            let is_tested = match &*name {
                DEMANDED_DIFFERENCE => false,
                TESTED_DIFFERENCE => true,
                "diff" if refuses => free.is_some(),
                _ if refuses => {
                    let error = Diagnostic::error(format!("sseq cannot solve the theory atom `&{name}`")).at(span, "");
                    return Err(
                        error.help("only `&diff` is built in; `sseq clingo` leaves other theory atoms without meaning")
                    );
                }
                _ => continue,
            };
            let added = self.add_difference(&instance, is_tested, is_text, origin);
            added.map_err(|cause| Diagnostic::error("this is no difference constraint").at(span, cause))?;
        }
        Ok(())
    }
}
