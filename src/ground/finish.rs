//! What can be done only once all atoms are known: classical negation, externals, and the directives.

use super::store::{State, Store};
use crate::monitor::Stop;
use crate::program::{Heuristic, MODIFIERS, Origin, PredicateId, Role};
use crate::symbol::{Fault, Symbol, Value};
use crate::syntax::{Directive, Signature, Tree};
use rustc_hash::{FxHashMap, FxHashSet};
use sseq_solver::{Atom, Literal, Rule};

pub fn finish(tree: &Tree, store: &mut Store) -> Result<(), Stop> {
    store.forbid_complements();
    store.program.settle_externals(&store.externals);
    store.collect_weak()?;
    store.collect_heuristics();
    let edge = |(atom, args): (Atom, Vec<Symbol>)| match store.program.symbols.value(args[0]) {
        Value::Function { args: &[from, to], .. } => Some((from, to, atom, store.derivers[&atom])),
        _ => None,
    };
    let edges: Vec<_> = store.instances(Directive::Edge).into_iter().filter_map(edge).collect();
    store.program.shown_terms =
        store.instances(Directive::Show).into_iter().map(|(atom, args)| (args[0], atom)).collect();
    store.program.shown = store.user_atoms(tree.shown.as_deref());
    if !tree.projected.is_empty() || store.directives.contains_key(&Directive::Project) {
        let named = store.instances(Directive::Project).into_iter().filter_map(|(_, args)| store.atom_of(args[0]));
        store.program.projected = Some(named.chain(store.user_atoms(Some(&tree.projected))).collect());
    }
    store.program.forbid_cycles(&edges);
    store.states.resize(store.program.rules.atom_count(), State::Possible);
    Ok(())
}

impl Store<'_> {
    fn derived_atoms(&self, predicate: PredicateId) -> impl Iterator<Item = Atom> {
        let relation = &self.relations[predicate as usize];
        relation.derived.iter().map(|&row| relation.rows[row as usize].atom)
    }

    fn instances(&self, directive: Directive) -> Vec<(Atom, Vec<Symbol>)> {
        let atoms = self.directives.get(&directive).into_iter().flat_map(|&predicate| self.derived_atoms(predicate));
        atoms.map(|atom| (atom, self.program.atoms.args(atom).to_vec())).collect()
    }

    /// The derivable atoms of the user's with one of `signatures`, or with any.
    fn user_atoms(&self, signatures: Option<&[Signature]>) -> Vec<Atom> {
        let wanted: Option<FxHashSet<&Signature>> = signatures.map(|signatures| signatures.iter().collect());
        let predicates = (0..).zip(&self.program.atoms.predicates).filter(|(_, predicate)| {
            predicate.role == Role::User && wanted.as_ref().is_none_or(|wanted| wanted.contains(&predicate.signature))
        });
        predicates.flat_map(|(id, _)| self.derived_atoms(id)).collect()
    }

    /// The atom that is written like `term`, if the program has it.
    pub fn atom_of(&self, term: Symbol) -> Option<Atom> {
        let Value::Function { name, negated, args } = self.program.symbols.value(term) else { return None };
        Some(self.find(*self.predicates.get(&Signature { name, arity: args.len() as u32, negated })?, args)?.atom)
    }

    fn forbid_complements(&mut self) {
        for negative in 0..self.relations.len() as PredicateId {
            let signature = self.program.atoms.predicates[negative as usize].signature;
            let positive = signature.negated.then(|| self.predicates.get(&Signature { negated: false, ..signature }));
            let Some(&positive) = positive.flatten() else { continue };
            for atom in self.derived_atoms(negative).collect::<Vec<_>>() {
                let twin = self.find(positive, self.program.atoms.args(atom)).map(|row| row.atom);
                if let Some(twin) = twin.filter(|twin| self.states[twin.index()] != State::Underived) {
                    self.program
                        .push(Rule::basic(&[], &[twin.positive(), atom.positive()]), Origin::of(self.derivers[&atom]));
                }
            }
        }
    }

    fn collect_weak(&mut self) -> Result<(), Stop> {
        let mut weights = Vec::new();
        for (atom, args) in self.instances(Directive::Weak) {
            self.current.statement = self.derivers[&atom];
            match self.program.symbols.as_integer(args[0]).zip(self.program.symbols.as_integer(args[1])) {
                Some((weight, priority)) => weights.push((priority, atom.positive(), weight)),
                None => _ = self.fault::<()>(Fault::Undefined, &[])?,
            }
        }
        Ok(self.program.set_weak(weights, |program, literal| program.span(self.derivers[&literal.atom()]))?)
    }

    fn collect_heuristics(&mut self) {
        let instances: FxHashMap<Atom, Vec<Symbol>> = self.instances(Directive::Heuristic).into_iter().collect();
        if instances.is_empty() {
            return;
        }
        let symbols = &self.program.symbols;
        let heuristic = |rule: Rule| {
            let args = instances.get(&rule.heads().next()?)?;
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
        self.program.heuristics = self.program.rules.iter().filter_map(heuristic).collect();
    }
}
