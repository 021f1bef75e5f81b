//! Instances of theory atoms. Within a step, equal ones are one atom.

use super::Mode;
use super::join::Join;
use super::rule::{Expr, TheoryUse};
use super::store::Store;
use crate::monitor::Stop;
use crate::program::{GroundStatement, Origin, StatementId, TheoryAtom, TheoryElement};
use crate::symbol::{Symbol, Symbols, Value};
use crate::syntax::Placement;
use rustc_hash::{FxHashMap, FxHashSet};
use sseq_solver::{Atom, Literal, Rule, Sign};

#[derive(Debug, Default)]
pub struct TheoryAtoms {
    /// The keys have no atom. A directive has none at all.
    known: FxHashMap<TheoryAtom, Option<Atom>>,
    /// Those that a join has come to, and that no rule is known to have.
    undeclared: FxHashMap<Atom, (TheoryAtom, StatementId)>,
}

/// The term with each sign as an operator, as it would be written in a theory atom.
fn with_written_signs(term: Symbol, symbols: &mut Symbols) -> Symbol {
    let minus = symbols.names.intern("-");
    let Ok(written) = symbols.try_fold(term, |symbols, term, args: Vec<Symbol>| {
        let unsigned = match symbols.value(term) {
            Value::Integer(number) if number < 0 && number > i64::MIN => symbols.integer(-number),
            Value::Function { name, negated: true, .. } => symbols.function(name, false, &args),
            Value::Function { name, .. } => {
                return Ok::<_, std::convert::Infallible>(symbols.function(name, false, &args));
            }
            _ => return Ok(term),
        };
        Ok(symbols.function(minus, false, &[unsigned]))
    });
    written
}

impl Store {
    /// Appends the literal of a theory atom. For a head that is its negation, and for a directive there is none.
    /// `guards` are the slots of its name, and of the term behind its operator.
    pub fn theory_atom(
        &mut self,
        (usage, sign): (TheoryUse, Sign),
        elements: &mut [(Expr, Join)],
        guards: impl Iterator<Item = u32>,
        slots: &mut [Symbol],
        literals: &mut Vec<Literal>,
    ) -> Result<(), Stop> {
        if self.current.probing || self.current.diagnosing {
            literals.extend(self.current.probing.then(|| self.unknown()));
            return Ok(());
        }
        let mut outer = guards.map(|slot| with_written_signs(slots[slot as usize], &mut self.program.symbols));
        let name = outer.next().expect("it has a name");
        let guard = usage.operator.zip(outer.next());
        let mut instance = TheoryAtom { atom: None, name, elements: Vec::new(), guard };
        for (tuple, join) in elements {
            while join.next(self, slots)? {
                let Some(tuple) = self.value(tuple, slots)? else { continue };
                let tuple = with_written_signs(tuple, &mut self.program.symbols);
                let Value::Function { args, .. } = self.program.symbols.value(tuple) else {
                    unreachable!("it is a tuple")
                };
                let mut condition = join.literals.clone();
                condition.retain(|&literal| !usage.is_built_in || self.truth_of_facts(literal) != Some(true));
                condition.sort_unstable();
                condition.dedup();
                instance.elements.push(TheoryElement { terms: args.to_vec(), condition });
            }
        }
        instance.elements.sort_by(|first, second| first.order(second, &self.program.symbols));
        instance.elements.dedup();
        let atom = match self.theory_atoms.known.get(&instance) {
            Some(&known) => known,
            None => self.new_theory_atom(instance, usage.placement)?,
        };
        literals.extend(atom.map(|atom| atom.with(if usage.placement == Placement::Body { sign } else { Sign::Not })));
        Ok(())
    }

    /// Where facts are kept in bodies, the condition of a difference must still be seen to hold.
    fn truth_of_facts(&self, literal: Literal) -> Option<bool> {
        (self.is_fact(literal.atom()) || !literal.wants() && self.is_underived(literal.atom()))
            .then(|| self.is_fact(literal.atom()) == literal.wants())
    }

    fn is_underived(&self, atom: Atom) -> bool {
        self.known.states[atom.index()] == super::extension::State::Underived
    }

    fn new_theory_atom(&mut self, instance: TheoryAtom, placement: Placement) -> Result<Option<Atom>, Stop> {
        let atom = (placement != Placement::Directive).then(|| self.auxiliary().atom());
        self.theory_atoms.known.insert(instance.clone(), atom);
        match atom {
            Some(key) => {
                _ = self.theory_atoms.undeclared.insert(key, (TheoryAtom { atom, ..instance }, self.current.statement))
            }
            None => self.try_declare(GroundStatement::Theory(std::borrow::Cow::Owned(instance)))?,
        }
        Ok(atom)
    }

    /// Adds an instance of a rule whose head is a theory atom, which `literals` have under `not`.
    ///
    /// Where there may be a gap, a difference is demanded by a constraint, which can be given up like any other.
    pub fn add_theory_head(&mut self, usage: TheoryUse, literals: &[Literal], head: Literal, slots: &[Symbol]) {
        let place = literals.iter().rposition(|&literal| literal == head).expect("its step has added it");
        let mut body = [&literals[..place], &literals[place + 1..]].concat();
        let head = head.atom().positive();
        if !usage.is_built_in || self.options.mode == Mode::Stable {
            self.census.note_firing(self.current.statement);
            return self.emit(Rule::basic(&[head], &body), Origin::of(self.current.statement));
        }
        self.add_instance(&[], false, &[&body[..], &[head.negated()]].concat(), slots);
        body.iter_mut().for_each(|literal| *literal = literal.negated().negated());
        self.define(Rule::choice(&head, &body));
    }

    /// Declares the theory atoms that the rules of this grounding have.
    pub fn collect_theory_atoms(&mut self) -> Result<(), Stop> {
        if self.theory_atoms.undeclared.is_empty() {
            return Ok(());
        }
        let rules = self.program.rules.iter_from(self.history.first_rule);
        let mentioned = rules.flat_map(|rule| rule.head.iter().chain(rule.body)).map(|literal| literal.atom());
        let used: FxHashSet<Atom> = mentioned.filter(|atom| self.theory_atoms.undeclared.contains_key(atom)).collect();
        let mut used: Vec<_> = used.iter().filter_map(|atom| self.theory_atoms.undeclared.remove(atom)).collect();
        used.sort_by_key(|(instance, _)| instance.atom);
        for (instance, statement) in used {
            self.current.statement = statement;
            self.try_declare(GroundStatement::Theory(std::borrow::Cow::Owned(instance)))?;
        }
        Ok(())
    }
}
