//! Finding, making and deriving atoms, and what is known of their truth.

use super::extension::{Extension, Row, State, Truth};
use super::index::NONE;
use super::rule::Pattern;
use super::store::Store;
use crate::monitor::Stop;
use crate::program::{PredicateId, Role, StatementId};
use crate::symbol::{Symbol, hash_row, same_row};
use crate::syntax::Signature;
use sseq_solver::{Atom, Literal};

impl Store {
    pub fn predicate(&mut self, signature: Signature) -> PredicateId {
        *self.known.predicates.entry(signature).or_insert_with(|| {
            self.known.user_predicates.push(self.known.extensions.len() as PredicateId);
            self.known.extensions.push(Extension::default());
            self.program.atoms.add_predicate(signature, Role::User)
        })
    }

    pub fn auxiliary_predicate(&mut self, arity: usize) -> PredicateId {
        self.known.extensions.push(Extension::default());
        self.program.atoms.add_predicate(Signature { arity: arity as u32, ..Signature::default() }, Role::Auxiliary)
    }

    /// For an auxiliary predicate that is made while a rule is being grounded, and gets all its atoms at once.
    pub fn begin_predicate(&mut self, predicate: PredicateId) {
        let extension = &mut self.known.extensions[predicate as usize];
        extension.group = self.current.group;
        extension.is_exact = true;
    }

    pub fn complete_predicate(&mut self, predicate: PredicateId) {
        let extension = &mut self.known.extensions[predicate as usize];
        extension.new = extension.derived.len() as u32;
        extension.old = extension.new;
        extension.is_complete = true;
        self.known.grown.retain(|&grown| grown != predicate);
    }

    #[inline(always)]
    pub fn find(&self, predicate: PredicateId, args: &[Symbol]) -> Option<Row> {
        let extension = &self.known.extensions[predicate as usize];
        let names = &self.program.atoms.predicates[predicate as usize];
        if args.is_empty() {
            return extension.only.map(|row| extension.rows[row as usize]);
        }
        let row = extension.table.find(hash_row(0, args), |&row| same_row(names.row(row), args))?;
        Some(extension.rows[*row as usize])
    }

    #[inline]
    pub fn intern(&mut self, predicate: PredicateId, args: &[Symbol]) -> Atom {
        match self.find(predicate, args) {
            Some(row) => row.atom,
            None => self.add_row(predicate, args),
        }
    }

    #[inline(never)]
    fn add_row(&mut self, predicate: PredicateId, args: &[Symbol]) -> Atom {
        let atom = self.program.new_atom(predicate, args);
        let extension = &mut self.known.extensions[predicate as usize];
        let names = &self.program.atoms.predicates[predicate as usize];
        if args.is_empty() {
            extension.only = Some(extension.rows.len() as u32);
        } else {
            extension
                .table
                .insert_unique(hash_row(0, args), extension.rows.len() as u32, |&row| hash_row(0, names.row(row)));
        }
        extension.rows.push(Row { atom, position: NONE });
        self.known.states.push(State::Underived);
        atom
    }

    /// Frees the name of an atom that is false for good. What derives that name later gets a new atom.
    pub fn retire(&mut self, atom: Atom) {
        let (predicate, row) = self.program.atoms.entry(atom);
        let extension = &mut self.known.extensions[predicate as usize];
        let hash = hash_row(0, self.program.atoms.args(atom));
        extension.only.take_if(|only| *only == row);
        if let Ok(entry) = extension.table.find_entry(hash, |&known| known == row) {
            entry.remove();
        }
    }

    /// Retires the atoms that the groundings so far have mentioned and not derived.
    pub fn retire_underived(&mut self) {
        for atom in std::mem::replace(&mut self.history.retired, self.known.states.len())..self.known.states.len() {
            if self.known.states[atom] == State::Underived {
                self.retire(Atom(atom as u32));
            }
        }
    }

    pub fn begin_grounding(&mut self) {
        self.retire_underived();
        self.collected.directives.clear();
        self.program.theory.begin_step();
        self.history.first_rule = self.program.rules.len();
        // What a host has added is known before the first round.
        for predicate in std::mem::take(&mut self.known.grown) {
            let extension = &mut self.known.extensions[predicate as usize];
            extension.new = extension.derived.len() as u32;
            extension.old = extension.new;
        }
    }

    /// The derivable atoms of a predicate, from a position on.
    pub fn derived_atoms(&self, predicate: PredicateId, from: u32) -> impl Iterator<Item = Atom> {
        let extension = &self.known.extensions[predicate as usize];
        extension.derived[from as usize..].iter().map(|&row| extension.rows[row as usize].atom)
    }

    /// The atom that `pattern` stands for; none if an argument is undefined.
    #[inline]
    pub fn instantiate(&mut self, pattern: &Pattern, slots: &[Symbol]) -> Result<Option<Atom>, Stop> {
        let mut args = std::mem::take(&mut self.scratch.args);
        let atom = self.values(&pattern.args, slots, &mut args)?.then(|| self.intern(pattern.predicate, &args));
        self.scratch.args = args;
        Ok(atom)
    }

    /// Makes an atom derivable, or even a fact.
    #[inline]
    pub fn derive(&mut self, atom: Atom, is_certain: bool) {
        let before = self.known.states[atom.index()];
        if before == State::Fact || before == State::Possible && !is_certain {
            return;
        }
        let (predicate, row) = self.program.atoms.entry(atom);
        let extension = &mut self.known.extensions[predicate as usize];
        let is_fact = is_certain && extension.is_exact;
        self.known.states[atom.index()] = if is_fact { State::Fact } else { State::Possible };
        extension.facts += u32::from(is_fact);
        if before == State::Underived {
            if extension.derived.len() == extension.new as usize {
                self.known.grown.push(predicate);
            }
            extension.rows[row as usize].position = extension.derived.len() as u32;
            let names = &self.program.atoms.predicates[predicate as usize];
            let statement = self.current.statement;
            let needs_deriver = names.signature.negated || names.role == Role::Auxiliary;
            if needs_deriver && extension.derivers.last().is_none_or(|&(_, last)| last != statement) {
                extension.derivers.push((extension.derived.len() as u32, statement));
            }
            extension.derived.push(row);
        }
    }

    /// The statement that first derived an atom of a classically negated predicate or of a directive.
    pub fn deriver(&self, atom: Atom) -> StatementId {
        let (predicate, row) = self.program.atoms.entry(atom);
        let Extension { rows, derivers, .. } = &self.known.extensions[predicate as usize];
        let (_, statement) = derivers[derivers.partition_point(|&(first, _)| first <= rows[row as usize].position) - 1];
        statement
    }

    #[inline]
    pub fn is_fact(&self, atom: Atom) -> bool {
        self.known.states[atom.index()] == State::Fact
    }

    /// What is known of an atom of `predicate` that is in `state`.
    #[inline]
    pub fn truth_in(&self, predicate: PredicateId, state: State) -> Truth {
        let extension = &self.known.extensions[predicate as usize];
        match state {
            _ if self.current.verbatim => Truth::Open,
            State::Fact => Truth::True,
            State::Underived if extension.is_complete && extension.is_exact => Truth::False,
            _ => Truth::Open,
        }
    }

    pub fn truth(&self, literal: Literal) -> Truth {
        self.truth_in(self.program.atoms.predicate_id(literal.atom()), self.known.states[literal.atom().index()])
            .when(literal.wants())
    }

    pub fn truth_of_all(&self, literals: &[Literal]) -> Truth {
        literals.iter().map(|&literal| self.truth(literal)).min().unwrap_or(Truth::True)
    }

    /// Whether the literal is positive and may depend on the head of the current rule.
    pub fn is_recursive(&self, literal: Literal) -> bool {
        let predicate = self.program.atoms.predicate_id(literal.atom());
        let is_open = || self.program.externals.open.contains_key(&literal.atom());
        (literal.is_positive()
            && predicate != 0
            && self.known.extensions[predicate as usize].group == self.current.group)
            && (literal.atom().index() >= self.program.seal.atoms || is_open())
    }

    /// Where atoms under `not` can be believed, makes those of `literals` derivable.
    #[inline]
    pub fn believe(&mut self, literals: &[Literal]) {
        if self.current.believes {
            literals
                .iter()
                .filter(|literal| !literal.is_positive())
                .for_each(|literal| self.derive(literal.atom(), false));
        }
    }
}
