//! Rules that were ground in the source. They need no join: each waits for one missing body atom at a time.

use super::Mode;
use super::extension::{State, Truth};
use super::head::tidy;
use super::store::Store;
use crate::program::{Form, PredicateId, StatementId};
use crate::syntax::{PlainRule, PlainRules};
use rustc_hash::FxHashMap;
use sseq_solver::{Atom, Literal, Sign};

#[derive(Default)]
pub struct PlainProgram {
    pub rules: Vec<PlainRule>,
    literals: Vec<Literal>,
    /// The statements of the rules follow each other.
    first_statement: StatementId,
    /// The rules that wait for an atom, each with the place in its body.
    waiting: FxHashMap<Atom, Vec<(u32, u32)>>,
    head: Vec<Literal>,
    body: Vec<Literal>,
}

impl PlainProgram {
    pub fn add(&mut self, mut plain: PlainRules, store: &mut Store) {
        self.first_statement = StatementId::at(store.program.statements.len() - self.rules.len());
        let offset = self.literals.len() as u32;
        self.literals.reserve(plain.literals.len());
        for rule in &plain.rules {
            let statement =
                store.program.add_statement(rule.span, if rule.is_fact() { Form::Fact } else { Form::Rule });
            if rule.start == rule.body {
                store.program.constraints.push(statement);
            }
            for at in rule.start..rule.end {
                let literal = &plain.literals[at as usize];
                let predicate = store.predicate(literal.signature);
                let relation = &mut store.known.extensions[predicate as usize];
                if at < rule.body { &mut relation.in_head } else { &mut relation.in_body }.get_or_insert(rule.span);
                if rule.is_choice || literal.sign == Sign::NotNot {
                    store.program.first_extension.get_or_insert(rule.span);
                }
                self.literals.push(store.intern(predicate, plain.args_of(literal)).with(literal.sign));
            }
        }
        for rule in &mut plain.rules {
            rule.start += offset;
            rule.body += offset;
            rule.end += offset;
        }
        if self.rules.is_empty() {
            self.rules = plain.rules;
        } else {
            self.rules.append(&mut plain.rules);
        }
    }

    pub fn head_of(&self, rule: &PlainRule) -> &[Literal] {
        &self.literals[rule.start as usize..rule.body as usize]
    }

    pub fn body_of(&self, rule: &PlainRule) -> &[Literal] {
        &self.literals[rule.body as usize..rule.end as usize]
    }

    /// Adds the rule if its positive body, from `from` on, has been derived. Otherwise it waits or is dropped.
    pub fn attempt(&mut self, index: u32, from: u32, store: &mut Store) {
        let rule = self.rules[index as usize];
        let predicate = |literal: &Literal| store.program.atoms.predicate_id(literal.atom());
        let verbatim = is_verbatim(self.head_of(&rule).iter().map(predicate), store);
        let is_missing =
            |literal: &Literal| literal.is_positive() && store.known.states[literal.atom().index()] == State::Underived;
        let body = &self.literals[rule.body as usize..rule.end as usize];
        if let Some(skipped) = body[from as usize..].iter().position(is_missing).filter(|_| !verbatim) {
            let at = from + skipped as u32;
            if !store.known.extensions[predicate(&body[at as usize]) as usize].is_complete {
                self.waiting.entry(body[at as usize].atom()).or_default().push((index, at));
            }
            return;
        }
        store.current.statement = StatementId::at(self.first_statement.index() + index as usize);
        store.current.verbatim = verbatim;
        store.current.believes = store.options.mode == Mode::AllBeliefs;
        if store.truth_of_all(body) != Truth::False {
            self.body.clear();
            self.body.extend(body.iter().filter(|&&literal| store.truth(literal) != Truth::True));
            self.head.clear();
            self.head.extend_from_slice(&self.literals[rule.start as usize..rule.body as usize]);
            tidy(&mut self.head);
            store.add_instance(&self.head, rule.is_choice, &self.body, &[]);
        }
    }

    /// Tries again the rules that wait for the new atoms of `predicate`.
    pub fn wake(&mut self, predicate: PredicateId, store: &mut Store) {
        let relation = &store.known.extensions[predicate as usize];
        for position in (relation.old..relation.new).filter(|_| !self.waiting.is_empty()).collect::<Vec<_>>() {
            let relation = &store.known.extensions[predicate as usize];
            let atom = relation.rows[relation.derived[position as usize] as usize].atom;
            for (rule, at) in self.waiting.remove(&atom).unwrap_or_default() {
                self.attempt(rule, at, store);
            }
        }
    }
}

/// Whether a rule without variables, with these predicates in its head, must keep the meaning that it has as written.
pub fn is_verbatim(mut heads: impl Iterator<Item = PredicateId>, store: &Store) -> bool {
    match store.options.mode {
        Mode::Stable | Mode::Folded | Mode::OneModel | Mode::Closest => false,
        Mode::AllSplit => heads.next().is_none_or(|head| !store.known.extensions[head as usize].is_exact),
        Mode::AllBeliefs | Mode::Explain => true,
    }
}
