//! What the grounder knows so far: the atoms of each predicate, and the program that is being built.

use super::census::Census;
use super::history::History;
use super::index::{Index, NONE};
use super::rule::Pattern;
use super::{Host, Mode, Options};
use crate::monitor::{Monitor, Stop};
use crate::program::{External, Origin, Outlet, PredicateId, Program, Role, StatementId};
use crate::source::{Diagnostic, Span};
use crate::symbol::{Symbol, hash_row, same_row};
use crate::syntax::{Directive, Signature};
use hashbrown::HashTable;
use rustc_hash::{FxHashMap, FxHashSet};
use sseq_solver::{Atom, Literal, Rule};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Truth {
    False,
    Open,
    True,
}

impl Truth {
    pub fn when(self, wanted: bool) -> Truth {
        match self {
            Truth::False if !wanted => Truth::True,
            Truth::True if !wanted => Truth::False,
            same => same,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// Mentioned, but in no head so far.
    Underived,
    Possible,
    Fact,
}

#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub atom: Atom,
    /// Its place in `Extension::derived`, or `NONE`.
    pub position: u32,
}

/// The atoms of one predicate.
#[derive(Debug, Default)]
pub struct Extension {
    /// The rows by their arguments. Without arguments there is one current row at most, which is `only`.
    table: HashTable<u32>,
    only: Option<u32>,
    pub rows: Vec<Row>,
    /// The rows that some rule derives, in the order of derivation.
    pub derived: Vec<u32>,
    /// Where they are needed, the statements that derived them, each with the first position of its run.
    derivers: Vec<(u32, StatementId)>,
    /// Positions before `old` were known before this round, and joins see none from `new` on.
    pub old: u32,
    pub new: u32,
    pub facts: u32,
    pub indexes: Vec<Index>,
    /// The group of predicates that are derived together.
    pub group: u32,
    pub is_complete: bool,
    /// Whether knowing that an atom is a fact, or underivable, may be used to simplify.
    pub is_exact: bool,
    /// Where it first stands in a head, and in a body.
    pub in_head: Option<Span>,
    pub in_body: Option<Span>,
    pub is_warned_of: bool,
    /// The positions up to which its atoms have met their complements, `#show` and `#project`.
    pub complemented: u32,
    pub shown: u32,
    pub projected: u32,
}

impl Extension {
    pub fn is_all_facts(&self) -> bool {
        self.is_complete && self.facts as usize == self.derived.len()
    }
}

pub struct Store {
    pub program: Program,
    pub extensions: Vec<Extension>,
    pub predicates: FxHashMap<Signature, PredicateId>,
    pub user_predicates: Vec<PredicateId>,
    /// The predicates in the heads of parts that may yet be grounded.
    pub promised: FxHashSet<Signature>,
    pub in_steps: bool,
    pub history: History,
    /// The auxiliary predicates that collect the instances of directives in the current grounding.
    pub directives: FxHashMap<Directive, PredicateId>,
    pub states: Vec<State>,
    /// The predicates that have atoms from `new` on.
    pub grown: Vec<PredicateId>,
    pub externals: Vec<(Atom, External, Origin)>,
    pub options: Options,
    pub monitor: Monitor,
    pub host: Option<Arc<dyn Host>>,
    pub outlet: Option<Box<dyn Outlet>>,
    pub warnings: Vec<Diagnostic>,
    pub census: Census,
    pub current: Current,
    /// How many tuples have been weighed against a guard so far.
    pub weighed: u64,
    pub stack: Vec<Symbol>,
    args: Vec<Symbol>,
    unknown: Option<Literal>,
}

/// The rule that is being evaluated.
#[derive(Clone, Copy, Debug, Default)]
pub struct Current {
    pub statement: StatementId,
    pub group: u32,
    pub verbatim: bool,
    pub is_folded: bool,
    /// Whether atoms under `not` become derivable.
    pub believes: bool,
    /// Whether only the heads are wanted, because some aggregate may still grow.
    pub probing: bool,
    /// Whether the rule is run only to see where it fails, so that it must add nothing to the program.
    pub diagnosing: bool,
}

impl Store {
    pub fn new(options: Options, monitor: Monitor) -> Self {
        Store {
            program: Program::default(),
            user_predicates: Vec::new(),
            promised: FxHashSet::default(),
            history: History::default(),
            in_steps: false,
            host: None,
            outlet: None,
            extensions: vec![Extension::default()],
            predicates: FxHashMap::default(),
            directives: FxHashMap::default(),
            states: Vec::new(),
            grown: Vec::new(),
            externals: Vec::new(),
            options,
            monitor,
            warnings: Vec::new(),
            census: Census::default(),
            current: Current::default(),
            weighed: 0,
            stack: Vec::new(),
            args: Vec::new(),
            unknown: None,
        }
    }

    pub fn keeps_facts(&self) -> bool {
        self.options.mode == Mode::Explain
    }

    pub fn predicate(&mut self, signature: Signature) -> PredicateId {
        *self.predicates.entry(signature).or_insert_with(|| {
            self.user_predicates.push(self.extensions.len() as PredicateId);
            self.extensions.push(Extension::default());
            self.program.atoms.add_predicate(signature, Role::User)
        })
    }

    pub fn auxiliary_predicate(&mut self, arity: usize) -> PredicateId {
        self.extensions.push(Extension::default());
        self.program.atoms.add_predicate(Signature { arity: arity as u32, ..Signature::default() }, Role::Auxiliary)
    }

    #[inline]
    pub fn find(&self, predicate: PredicateId, args: &[Symbol]) -> Option<Row> {
        let (extension, names) =
            (&self.extensions[predicate as usize], &self.program.atoms.predicates[predicate as usize]);
        if args.is_empty() {
            return extension.only.map(|row| extension.rows[row as usize]);
        }
        let row = extension.table.find(hash_row(0, args), |&row| same_row(names.row(row), args))?;
        Some(extension.rows[*row as usize])
    }

    #[inline]
    pub fn intern(&mut self, predicate: PredicateId, args: &[Symbol]) -> Atom {
        if let Some(row) = self.find(predicate, args) {
            return row.atom;
        }
        let atom = self.program.new_atom(predicate, args);
        let (extension, names) =
            (&mut self.extensions[predicate as usize], &self.program.atoms.predicates[predicate as usize]);
        if args.is_empty() {
            extension.only = Some(extension.rows.len() as u32);
        } else {
            extension
                .table
                .insert_unique(hash_row(0, args), extension.rows.len() as u32, |&row| hash_row(0, names.row(row)));
        }
        extension.rows.push(Row { atom, position: NONE });
        self.states.push(State::Underived);
        atom
    }

    /// Frees the name of an atom that is false for good. What derives that name later gets a new atom.
    pub fn retire(&mut self, atom: Atom) {
        let (predicate, row) = self.program.atoms.entry(atom);
        let (extension, hash) = (&mut self.extensions[predicate as usize], hash_row(0, self.program.atoms.args(atom)));
        extension.only.take_if(|only| *only == row);
        if let Ok(entry) = extension.table.find_entry(hash, |&known| known == row) {
            entry.remove();
        }
    }

    /// Retires the atoms that the groundings so far have mentioned and not derived.
    pub fn retire_underived(&mut self) {
        for atom in std::mem::replace(&mut self.history.retired, self.states.len())..self.states.len() {
            if self.states[atom] == State::Underived {
                self.retire(Atom(atom as u32));
            }
        }
    }

    pub fn begin_grounding(&mut self) {
        self.retire_underived();
        self.directives.clear();
        self.history.first_rule = self.program.rules.len();
        // What a host has added is known before the first round.
        for predicate in std::mem::take(&mut self.grown) {
            let extension = &mut self.extensions[predicate as usize];
            (extension.old, extension.new) = (extension.derived.len() as u32, extension.derived.len() as u32);
        }
    }

    /// The derivable atoms of a predicate, from a position on.
    pub fn derived_atoms(&self, predicate: PredicateId, from: u32) -> impl Iterator<Item = Atom> {
        let extension = &self.extensions[predicate as usize];
        extension.derived[from as usize..].iter().map(|&row| extension.rows[row as usize].atom)
    }

    /// The atom that `pattern` stands for; none if an argument is undefined.
    #[inline]
    pub fn instantiate(&mut self, pattern: &Pattern, slots: &[Symbol]) -> Result<Option<Atom>, Stop> {
        let mut args = std::mem::take(&mut self.args);
        let atom = self.values(&pattern.args, slots, &mut args)?.then(|| self.intern(pattern.predicate, &args));
        self.args = args;
        Ok(atom)
    }

    /// Makes an atom derivable, or even a fact.
    #[inline]
    pub fn derive(&mut self, atom: Atom, is_certain: bool) {
        let before = self.states[atom.index()];
        if before == State::Fact || before == State::Possible && !is_certain {
            return;
        }
        let (predicate, row) = self.program.atoms.entry(atom);
        let extension = &mut self.extensions[predicate as usize];
        let is_fact = is_certain && extension.is_exact;
        self.states[atom.index()] = if is_fact { State::Fact } else { State::Possible };
        extension.facts += u32::from(is_fact);
        if before == State::Underived {
            if extension.derived.len() == extension.new as usize {
                self.grown.push(predicate);
            }
            extension.rows[row as usize].position = extension.derived.len() as u32;
            let (names, statement) = (&self.program.atoms.predicates[predicate as usize], self.current.statement);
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
        let Extension { rows, derivers, .. } = &self.extensions[predicate as usize];
        let (_, statement) = derivers[derivers.partition_point(|&(first, _)| first <= rows[row as usize].position) - 1];
        statement
    }

    #[inline]
    pub fn is_fact(&self, atom: Atom) -> bool {
        self.states[atom.index()] == State::Fact
    }

    /// What is known of an atom of `predicate` that is in `state`.
    #[inline]
    pub fn truth_in(&self, predicate: PredicateId, state: State) -> Truth {
        let extension = &self.extensions[predicate as usize];
        match state {
            _ if self.current.verbatim => Truth::Open,
            State::Fact => Truth::True,
            State::Underived if extension.is_complete && extension.is_exact => Truth::False,
            _ => Truth::Open,
        }
    }

    pub fn truth(&self, literal: Literal) -> Truth {
        self.truth_in(self.program.atoms.predicate_id(literal.atom()), self.states[literal.atom().index()])
            .when(literal.wants())
    }

    pub fn truth_of_all(&self, literals: &[Literal]) -> Truth {
        literals.iter().map(|&literal| self.truth(literal)).min().unwrap_or(Truth::True)
    }

    /// Whether the literal is positive and may depend on the head of the current rule.
    pub fn is_recursive(&self, literal: Literal) -> bool {
        let predicate = self.program.atoms.predicate_id(literal.atom());
        literal.is_positive() && predicate != 0 && self.extensions[predicate as usize].group == self.current.group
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

    pub fn auxiliary(&mut self) -> Literal {
        self.states.push(State::Possible);
        self.program.new_auxiliary().positive()
    }

    /// A literal that stands for a body which is not worked out yet. It never reaches a rule.
    pub fn unknown(&mut self) -> Literal {
        let unknown = self.unknown.unwrap_or_else(|| self.auxiliary());
        *self.unknown.insert(unknown)
    }

    /// Passes a rule to the outlet, or else keeps it in the program.
    #[inline]
    pub fn emit(&mut self, rule: Rule, origin: Origin) {
        if !self.outlet.as_mut().is_some_and(|outlet| outlet.take(rule)) {
            self.program.push(rule, origin);
        }
    }

    /// Adds a rule that only defines auxiliary atoms for the current statement.
    pub fn define(&mut self, rule: Rule) {
        self.emit(rule, Origin::of(self.current.statement));
    }

    /// One literal that holds exactly when all of `literals` do.
    pub fn conjoin(&mut self, literals: &[Literal]) -> Literal {
        if let [only] = literals {
            return *only;
        }
        let whole = self.auxiliary();
        self.define(Rule::basic(&[whole], literals));
        whole
    }
}
