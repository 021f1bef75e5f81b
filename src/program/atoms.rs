//! The names of atoms: for each a predicate, and a row of arguments in that predicate's array.

use crate::symbol::{Symbol, Symbols, Value};
use crate::syntax::Signature;
use sseq_solver::Atom;

pub type PredicateId = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Written by the user.
    User,
    /// From aspif or smodels. Its one argument is a string that holds the whole name.
    Named,
    /// From aspif or smodels, with no name. Its one argument is its number there.
    Numbered,
    /// Made by sseq. It is never believed and never printed.
    Auxiliary,
}

#[derive(Debug)]
pub struct Predicate {
    pub signature: Signature,
    pub role: Role,
    /// The place of its component in the order of grounding.
    pub rank: u32,
    pub args: Vec<Symbol>,
    rows: u32,
}

impl Predicate {
    #[inline]
    pub fn row(&self, row: u32) -> &[Symbol] {
        let arity = self.signature.arity as usize;
        &self.args[row as usize * arity..][..arity]
    }
}

#[derive(Debug)]
pub struct AtomTable {
    pub predicates: Vec<Predicate>,
    entries: Vec<(PredicateId, u32)>,
}

impl Default for AtomTable {
    fn default() -> Self {
        let mut table = AtomTable { predicates: Vec::new(), entries: Vec::new() };
        table.add_predicate(Signature::default(), Role::Auxiliary);
        table
    }
}

impl AtomTable {
    /// The predicate of auxiliary atoms without arguments.
    pub const AUXILIARY: PredicateId = 0;

    pub fn add_predicate(&mut self, signature: Signature, role: Role) -> PredicateId {
        self.predicates.push(Predicate { signature, role, rank: 0, args: Vec::new(), rows: 0 });
        self.predicates.len() as PredicateId - 1
    }

    #[inline]
    pub(super) fn push(&mut self, predicate: PredicateId, args: &[Symbol]) {
        self.entries.push((predicate, 0));
        self.rename(Atom(self.entries.len() as u32 - 1), predicate, args);
    }

    #[inline]
    pub fn rename(&mut self, atom: Atom, id: PredicateId, args: &[Symbol]) {
        let predicate = &mut self.predicates[id as usize];
        self.entries[atom.index()] = (id, predicate.rows);
        predicate.args.extend(args.iter().copied());
        predicate.rows += 1;
    }

    #[inline]
    pub fn predicate_id(&self, atom: Atom) -> PredicateId {
        let (predicate, _) = self.entry(atom);
        predicate
    }

    /// The predicate of an atom, and its row there.
    #[inline]
    pub fn entry(&self, atom: Atom) -> (PredicateId, u32) {
        self.entries[atom.index()]
    }

    pub fn predicate(&self, atom: Atom) -> &Predicate {
        &self.predicates[self.predicate_id(atom) as usize]
    }

    pub fn args(&self, atom: Atom) -> &[Symbol] {
        let (_, row) = self.entry(atom);
        self.predicate(atom).row(row)
    }

    pub fn is_auxiliary(&self, atom: Atom) -> bool {
        self.predicate(atom).role == Role::Auxiliary
    }

    pub fn has_name(&self, atom: Atom) -> bool {
        matches!(self.predicate(atom).role, Role::User | Role::Named)
    }

    pub(super) fn print(&self, atom: Atom, symbols: &Symbols, out: &mut String) {
        let (Predicate { signature, role, .. }, args) = (self.predicate(atom), self.args(atom));
        match (role, args.first().map(|&first| symbols.value(first))) {
            (Role::Named, Some(Value::Text(name))) => out.push_str(symbols.names.text(name)),
            (Role::Numbered, Some(Value::Integer(number))) => out.push_str(&format!("#atom({number})")),
            (Role::Auxiliary, _) => out.push_str(&format!("#aux({})", atom.0)),
            _ => symbols.print_value(Value::Function { name: signature.name, negated: signature.negated, args }, out),
        }
    }
}
