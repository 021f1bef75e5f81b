//! What can be done only once all atoms are known: classical negation, externals, and the directives.

use super::extension::State;
use super::lower::Directive;
use super::parts::Declarations;
use super::store::{Current, Store};
use crate::monitor::Stop;
use crate::program::{External, GroundStatement, Heuristic, MODIFIERS, Origin, PredicateId};
use crate::symbol::{Fault, Symbol, Value};
use crate::syntax::Signature;
use rustc_hash::FxHashSet;
use sseq_solver::{Atom, Literal, Rule};
use std::borrow::Cow;

pub fn collect_directives(store: &mut Store) -> Result<(), Stop> {
    store.current = Current::default();
    store.collect_theory_atoms()?;
    store.collect_externals();
    store.collect_weak()?;
    store.collect_heuristics();
    store.collect_shown_terms();
    if store.collected.directives.contains_key(&Directive::Project) {
        let instances = store.instances(Directive::Project);
        let named: Vec<Atom> = instances.into_iter().filter_map(|atom| store.atom_of(store.args(atom)[0])).collect();
        if !named.is_empty() {
            store.declare(GroundStatement::Project(named.into()));
        }
    }
    store.collect_edges();
    Ok(())
}

/// Does for the new atoms what classical negation and `#show` ask for.
pub fn complete_atoms(declared: &Declarations, store: &mut Store) {
    let shown: Option<FxHashSet<&Signature>> = declared.shown.as_ref().map(|signatures| signatures.iter().collect());
    if shown.is_some() && std::mem::replace(&mut store.history.has_shown_all, false) {
        store.program.shown.clear();
        store.known.extensions.iter_mut().for_each(|extension| extension.shown = 0);
    }
    store.history.has_shown_all = shown.is_none();
    for at in 0..store.known.user_predicates.len() {
        let predicate = store.known.user_predicates[at];
        let signature = store.program.atoms.predicates[predicate as usize].signature;
        if signature.negated {
            store.forbid_complements(predicate);
        }
        if shown.as_ref().is_none_or(|shown| shown.contains(&signature)) {
            let atoms = store.take_unshown(predicate);
            atoms.into_iter().for_each(|atom| store.declare(GroundStatement::Show(atom)));
        }
    }
}

pub fn end_step(declared: &Declarations, store: &mut Store) -> Result<(), Stop> {
    complete_atoms(declared, store);
    store.theory_atoms = Default::default();
    let interpreted = store.program.interpret_theory(true);
    store.count_new_atoms();
    let states = &store.known.states;
    store.program.end_step(|literal| State::is_false(literal, states));
    Ok(interpreted?)
}

impl Store {
    /// Takes note of the auxiliary atoms that the program has made for itself.
    pub fn count_new_atoms(&mut self) {
        self.known.states.resize(self.program.rules.atom_count(), State::Possible);
    }

    fn take_unshown(&mut self, predicate: PredicateId) -> Vec<Atom> {
        let extension = &mut self.known.extensions[predicate as usize];
        let end = extension.derived.len() as u32;
        let from = std::mem::replace(&mut extension.shown, end);
        self.derived_atoms(predicate, from).collect()
    }

    fn instances(&self, directive: Directive) -> Vec<Atom> {
        self.collected
            .directives
            .get(&directive)
            .into_iter()
            .flat_map(|&predicate| self.derived_atoms(predicate, 0))
            .collect()
    }

    fn args(&self, atom: Atom) -> &[Symbol] {
        self.program.atoms.args(atom)
    }

    /// The atom that is written like `term`, if the program has it.
    pub fn atom_of(&self, term: Symbol) -> Option<Atom> {
        let Value::Function { name, negated, args } = self.program.symbols.value(term) else { return None };
        Some(self.find(*self.known.predicates.get(&Signature { name, arity: args.len() as u32, negated })?, args)?.atom)
    }

    /// Forbids each new atom of a negated predicate or of its complement together with its twin.
    fn forbid_complements(&mut self, negative: PredicateId) {
        let signature = self.program.atoms.predicates[negative as usize].signature;
        let Some(&positive) = self.known.predicates.get(&Signature { negated: false, ..signature }) else { return };
        for (ours, theirs) in [(negative, positive), (positive, negative)] {
            let [from, known] = [ours, theirs].map(|side| self.known.extensions[side as usize].complemented);
            // New pairs are found from the negative side. That leaves new positive atoms with old twins.
            let end =
                if ours == negative { self.known.extensions[theirs as usize].derived.len() as u32 } else { known };
            for atom in self.derived_atoms(ours, from).collect::<Vec<_>>() {
                let twin = self.find(theirs, self.program.atoms.args(atom)).filter(|row| row.position < end);
                if let Some(twin) = twin.map(|row| row.atom) {
                    let (plain, negated) = if ours == negative { (twin, atom) } else { (atom, twin) };
                    let origin = Origin::of(self.deriver(negated));
                    self.emit(Rule::basic(&[], &[plain.positive(), negated.positive()]), origin);
                }
            }
        }
        for side in [negative, positive].map(|side| side as usize) {
            self.known.extensions[side].complemented = self.known.extensions[side].derived.len() as u32;
        }
    }

    /// Of several statements on one atom, the first in the text counts.
    fn collect_externals(&mut self) {
        let mut externals: Vec<(Atom, External, Origin)> = std::mem::take(&mut self.collected.externals);
        externals.sort_by_key(|&(.., origin)| self.program.span(origin.statement));
        let mut seen = FxHashSet::default();
        for (atom, value, origin) in externals.into_iter().filter(|&(atom, ..)| seen.insert(atom)) {
            self.current.statement = origin.statement;
            self.declare(GroundStatement::External(atom, value));
        }
    }

    /// Where an earlier step has put this instance of a directive. If none has, it is noted to go to `next`.
    fn earlier_place(&mut self, directive: Directive, instance: Atom, next: usize) -> Option<usize> {
        if !self.history.in_steps {
            return None;
        }
        let place = *self.history.places.entry((directive, self.args(instance).to_vec())).or_insert(next);
        Some(place).filter(|&place| place != next)
    }

    fn either(&mut self, literals: [Literal; 2]) -> Literal {
        let either = self.auxiliary();
        for literal in literals {
            self.define(Rule::basic(&[either], &[literal]));
        }
        either
    }

    fn collect_weak(&mut self) -> Result<(), Stop> {
        for atom in self.instances(Directive::Weak) {
            self.current.statement = self.deriver(atom);
            let symbols = &self.program.symbols;
            let args = self.args(atom);
            let Some((weight, priority)) = symbols.as_integer(args[0]).zip(symbols.as_integer(args[1])) else {
                self.fault::<()>(Fault::Undefined, &[])?;
                continue;
            };
            let next = self.program.weak_priority(priority).terms.len();
            if let Some(place) = self.earlier_place(Directive::Weak, atom, next) {
                let (earlier, _) = self.program.weak_priority(priority).terms[place];
                self.program.weak_priority(priority).terms[place] = (self.either([earlier, atom.positive()]), weight);
            } else {
                self.try_declare(GroundStatement::Minimize {
                    priority,
                    terms: Cow::from(&[(atom.positive(), weight)]),
                })?;
            }
        }
        Ok(())
    }

    fn collect_shown_terms(&mut self) {
        for atom in self.instances(Directive::Show) {
            self.current.statement = self.deriver(atom);
            let term = self.args(atom)[0];
            if let Some(place) = self.earlier_place(Directive::Show, atom, self.program.shown_terms.len()) {
                let (_, earlier) = self.program.shown_terms[place];
                self.program.shown_terms[place] = (term, self.either([earlier.positive(), atom.positive()]).atom());
            } else {
                self.declare(GroundStatement::ShowTerm(term, atom));
            }
        }
    }

    fn collect_edges(&mut self) {
        for atom in self.instances(Directive::Edge) {
            if let Value::Function { args: &[from, to], .. } = self.program.symbols.value(self.args(atom)[0]) {
                let [from, to] = [from, to].map(|node| self.node_number(node));
                self.current.statement = self.deriver(atom);
                self.declare(GroundStatement::Edge { from, to, condition: atom });
            }
        }
    }

    /// An integer stands for itself, as it does in a backend. Other terms are numbered from the least integer on.
    fn node_number(&mut self, node: Symbol) -> i64 {
        let next = i64::MIN + self.history.nodes.len() as i64;
        self.program.symbols.as_integer(node).unwrap_or_else(|| *self.history.nodes.entry(node).or_insert(next))
    }

    fn collect_heuristics(&mut self) {
        let instances: FxHashSet<Atom> = self.instances(Directive::Heuristic).into_iter().collect();
        if instances.is_empty() {
            return;
        }
        let symbols = &self.program.symbols;
        let heuristic = |rule: Rule| {
            let args = self.args(*instances.get(&rule.heads().next()?)?);
            let atom = self.atom_of(args[0])?;
            let modifier = symbols.names.text(symbols.as_constant(args[3])?);
            let condition: Vec<Literal> =
                rule.body.iter().copied().filter(|&literal| literal != atom.positive()).collect();
            let value = symbols.as_integer(args[1])?;
            let priority = symbols.as_integer(args[2]).filter(|&p| p >= 0)?;
            Some(Heuristic {
                atom,
                modifier: MODIFIERS.iter().position(|&name| name == modifier)?,
                value,
                priority,
                condition,
            })
        };
        let found: Vec<Heuristic> =
            self.program.rules.iter_from(self.history.first_rule).filter_map(heuristic).collect();
        found.into_iter().for_each(|heuristic| self.declare(GroundStatement::Heuristic(Cow::Owned(heuristic))));
    }
}
