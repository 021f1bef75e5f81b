//! What can be done only once all atoms are known: classical negation, externals, and the directives.

use super::store::{Current, State, Store};
use crate::monitor::Stop;
use crate::program::{External, Heuristic, MODIFIERS, Origin, PredicateId};
use crate::symbol::{Fault, Symbol, Value};
use crate::syntax::{Directive, Signature, Tree};
use rustc_hash::FxHashSet;
use sseq_solver::{Atom, Literal, Rule};

pub fn collect_directives(store: &mut Store) -> Result<(), Stop> {
    store.current = Current::default();
    store.collect_externals();
    store.collect_weak()?;
    store.collect_heuristics();
    store.collect_shown_terms();
    if store.directives.contains_key(&Directive::Project) {
        let instances = store.instances(Directive::Project);
        let named: Vec<Atom> = instances.into_iter().filter_map(|atom| store.atom_of(store.args(atom)[0])).collect();
        store.program.projected.get_or_insert_default().extend(named);
    }
    store.collect_edges();
    Ok(())
}

pub fn end_step(tree: &Tree, store: &mut Store) {
    let shown: Option<FxHashSet<&Signature>> = tree.shown.as_ref().map(|signatures| signatures.iter().collect());
    if !tree.projected.is_empty() {
        store.program.projected.get_or_insert_default();
    }
    for at in 0..store.user_predicates.len() {
        let predicate = store.user_predicates[at];
        let signature = store.program.atoms.predicates[predicate as usize].signature;
        if signature.negated {
            store.forbid_complements(predicate);
        }
        let relation = &mut store.extensions[predicate as usize];
        let news = |from: &mut u32| {
            let rows = &relation.derived[std::mem::replace(from, relation.derived.len() as u32) as usize..];
            rows.iter().map(|&row| relation.rows[row as usize].atom)
        };
        if shown.as_ref().is_none_or(|shown| shown.contains(&signature)) {
            store.program.shown.extend(news(&mut relation.shown));
        }
        if tree.projected.contains(&signature) {
            store.program.projected.get_or_insert_default().extend(news(&mut relation.projected));
        }
    }
    store.forbid_cycles();
    let states = &store.states;
    store.program.end_step(|literal: Literal| {
        states[literal.atom().index()] == if literal.wants() { State::Underived } else { State::Fact }
    });
}

impl Store {
    fn instances(&self, directive: Directive) -> Vec<Atom> {
        self.directives.get(&directive).into_iter().flat_map(|&predicate| self.derived_atoms(predicate, 0)).collect()
    }

    fn args(&self, atom: Atom) -> &[Symbol] {
        self.program.atoms.args(atom)
    }

    /// The atom that is written like `term`, if the program has it.
    pub fn atom_of(&self, term: Symbol) -> Option<Atom> {
        let Value::Function { name, negated, args } = self.program.symbols.value(term) else { return None };
        Some(self.find(*self.predicates.get(&Signature { name, arity: args.len() as u32, negated })?, args)?.atom)
    }

    /// Forbids each new atom of a negated predicate or of its complement together with its twin.
    fn forbid_complements(&mut self, negative: PredicateId) {
        let signature = self.program.atoms.predicates[negative as usize].signature;
        let Some(&positive) = self.predicates.get(&Signature { negated: false, ..signature }) else { return };
        for (ours, theirs) in [(negative, positive), (positive, negative)] {
            let [from, known] = [ours, theirs].map(|side| self.extensions[side as usize].complemented);
            // New pairs are found from the negative side. That leaves new positive atoms with old twins.
            let end = if ours == negative { self.extensions[theirs as usize].derived.len() as u32 } else { known };
            for atom in self.derived_atoms(ours, from).collect::<Vec<_>>() {
                let twin = self.find(theirs, self.program.atoms.args(atom)).filter(|row| row.position < end);
                if let Some(twin) = twin.map(|row| row.atom) {
                    let (plain, negated) = if ours == negative { (twin, atom) } else { (atom, twin) };
                    let origin = Origin::of(self.deriver(negated));
                    self.program.push(Rule::basic(&[], &[plain.positive(), negated.positive()]), origin);
                }
            }
        }
        for side in [negative, positive].map(|side| side as usize) {
            self.extensions[side].complemented = self.extensions[side].derived.len() as u32;
        }
    }

    /// Of several statements on one atom, the first in the text counts.
    fn collect_externals(&mut self) {
        let mut externals: Vec<(Atom, External, Origin)> = std::mem::take(&mut self.externals);
        externals.sort_by_key(|&(.., origin)| self.program.span(origin.statement));
        let mut seen = FxHashSet::default();
        for (atom, value, origin) in externals.into_iter().filter(|&(atom, ..)| seen.insert(atom)) {
            self.program.declare_external(atom, value, origin);
        }
    }

    /// Where an earlier step has put this instance of a directive. If none has, it is noted to go to `next`.
    fn earlier_place(&mut self, directive: Directive, instance: Atom, next: usize) -> Option<usize> {
        if !self.in_steps {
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
            let (symbols, args) = (&self.program.symbols, self.args(atom));
            let Some((weight, priority)) = symbols.as_integer(args[0]).zip(symbols.as_integer(args[1])) else {
                self.fault::<()>(Fault::Undefined, &[])?;
                continue;
            };
            let next = self.program.weak_level(priority).terms.len();
            if let Some(place) = self.earlier_place(Directive::Weak, atom, next) {
                let (earlier, _) = self.program.weak_level(priority).terms[place];
                self.program.weak_level(priority).terms[place] = (self.either([earlier, atom.positive()]), weight);
            } else {
                self.program.add_weak(priority, atom.positive(), weight, self.program.span(self.current.statement))?;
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
                self.program.shown_terms.push((term, atom));
            }
        }
    }

    fn collect_edges(&mut self) {
        for atom in self.instances(Directive::Edge) {
            if let Value::Function { args: &[from, to], .. } = self.program.symbols.value(self.args(atom)[0]) {
                self.history.edges.push((from, to, atom, self.deriver(atom)));
            }
        }
    }

    /// A cycle may run through the edges of several steps, so new ones are checked together with all before.
    fn forbid_cycles(&mut self) {
        if std::mem::replace(&mut self.history.earlier_edges, self.history.edges.len()) < self.history.edges.len() {
            self.program.forbid_cycles(&self.history.edges);
            self.states.resize(self.program.rules.atom_count(), State::Possible);
        }
    }

    fn collect_heuristics(&mut self) {
        let instances: FxHashSet<Atom> = self.instances(Directive::Heuristic).into_iter().collect();
        if instances.is_empty() {
            return;
        }
        let symbols = &self.program.symbols;
        let heuristic = |rule: Rule| {
            let args = self.args(*instances.get(&rule.heads().next()?)?);
            let (atom, modifier) = (self.atom_of(args[0])?, symbols.names.text(symbols.as_constant(args[3])?));
            let condition: Vec<Literal> =
                rule.body.iter().copied().filter(|&literal| literal != atom.positive()).collect();
            let (value, priority) = (symbols.as_integer(args[1])?, symbols.as_integer(args[2]).filter(|&p| p >= 0)?);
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
        self.program.heuristics.extend(found);
    }
}
