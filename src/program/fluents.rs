//! The atoms that describe the states of a plan, in families of which perhaps only one holds at a time.
//!
//! A predicate is a *fluent* if it has a frame axiom: a rule that derives an atom from the same one a step earlier,
//! unless something stops it. A family has the fluents that agree in all terms but the step and up to two neighbours,
//! such as `at(crate,_,T)` and `in(crate,_,T)`. These are guesses that the engine has to prove, so hashes can stand for
//! terms.

use super::{PredicateId, Program};
use crate::symbol::{Symbol, Value, hash_row};
use rustc_hash::{FxBuildHasher, FxHashMap};
use sseq_solver::{Atom, Engine, Fluent, Kind, Lit, Rules};
use std::hash::BuildHasher;

/// A fluent with more terms is left out.
const MOST_TERMS: usize = 8;
/// So many terms in a row may differ within a family, as the coordinates of a place do.
const MOST_OPEN_TERMS: usize = 2;
const MOST_KINDS: usize = 64;

#[derive(Default)]
struct Family {
    /// A kind is a predicate with the functions inside it, and the places that are open.
    kinds: Vec<u64>,
    fluents: Vec<Fluent>,
}

impl Family {
    fn add(&mut self, kind: u64, lit: Lit, step: i64) {
        let known = self.kinds.iter().position(|&known| known == kind).unwrap_or(self.kinds.len());
        if known < MOST_KINDS {
            self.kinds.extend((known == self.kinds.len()).then_some(kind));
            self.fluents.push(Fluent { lit, step, kind: known as u8 });
        }
    }
}

impl Program {
    /// The families of the `rules` that `engine` has. `global` gives an atom of those as one of the program.
    pub fn fluents(&self, rules: &Rules, global: impl Fn(Atom) -> Atom, engine: &Engine) -> Vec<Vec<Fluent>> {
        let open_lit = |atom: Atom| Some(engine.lit(atom.positive())).filter(|&lit| !engine.is_fixed(!lit));
        let clocks = self.clocks(rules, &global);
        let mut families = FxHashMap::<u64, Family>::default();
        let mut terms = Vec::new();
        for atom in rules.atoms().take_while(|_| !clocks.is_empty()) {
            let Some(&clock) = clocks.get(&self.atoms.predicate_id(global(atom))) else { continue };
            let step = self.symbols.as_integer(self.atoms.args(global(atom))[clock]);
            let Some((lit, step)) = open_lit(atom).zip(step) else { continue };
            let Some(shape) = self.flatten(global(atom), clock, &mut terms) else { continue };
            let spans = (1..=MOST_OPEN_TERMS).flat_map(|width| (width..=terms.len()).map(move |end| end - width..end));
            for open in spans.chain(std::iter::once(0..0)) {
                let kept: Vec<Symbol> = [&terms[..open.start], &terms[open.end..]].concat();
                let kind = shape.wrapping_add((open.start * (MOST_TERMS + 1) + open.end) as u64);
                families.entry(hash_row(kept.len() as u32, &kept)).or_default().add(kind, lit, step);
            }
        }
        let mut families: Vec<Vec<Fluent>> = families.into_values().map(|family| family.fluents).collect();
        families.iter_mut().for_each(|family| family.sort_by_key(|fluent| fluent.step));
        families.retain(|family| family.array_windows().any(|[a, b]| a.step == b.step));
        // The guesses that fail have one budget, and the large ones are the least likely.
        families.sort_by_key(|family| (family.len(), family[0].lit));
        families
    }

    /// For each fluent, the place of the step among its arguments.
    fn clocks(&self, rules: &Rules, global: impl Fn(Atom) -> Atom) -> FxHashMap<PredicateId, usize> {
        let mut clocks = FxHashMap::default();
        for rule in rules.iter().filter(|rule| rule.kind == Kind::Basic && rule.head.len() == 1) {
            if rule.body.iter().all(|literal| literal.is_positive()) {
                continue;
            }
            let head = global(rule.head[0].atom());
            let predicate = self.atoms.predicate_id(head);
            let alike = rule.positive_body().map(&global).filter(|&atom| self.atoms.predicate_id(atom) == predicate);
            for clock in alike.filter_map(|earlier| self.clock_between(earlier, head)) {
                clocks.entry(predicate).and_modify(|known: &mut usize| *known = clock.max(*known)).or_insert(clock);
            }
        }
        clocks
    }

    /// The only argument in which two atoms differ, if it is greater by one in the second.
    fn clock_between(&self, earlier: Atom, later: Atom) -> Option<usize> {
        let (before, after) = (self.atoms.args(earlier), self.atoms.args(later));
        let mut differing = (0..before.len()).filter(|&place| before[place] != after[place]);
        let clock = differing.next().filter(|_| differing.next().is_none())?;
        let next = self.symbols.as_integer(before[clock])?.checked_add(1)?;
        (self.symbols.as_integer(after[clock])? == next).then_some(clock)
    }

    /// Leaves the constants, numbers and strings of an atom in `terms`, but for its step. Returns a hash of the rest.
    fn flatten(&self, atom: Atom, clock: usize, terms: &mut Vec<Symbol>) -> Option<u64> {
        let mut pending = self.atoms.args(atom).to_vec();
        pending.remove(clock);
        let mut shape = FxBuildHasher.hash_one(self.atoms.predicate_id(atom));
        terms.clear();
        for _ in 0..2 * MOST_TERMS {
            let Some(symbol) = pending.pop() else { return Some(shape).filter(|_| terms.len() <= MOST_TERMS) };
            match self.symbols.value(symbol) {
                Value::Function { name, args, .. } if !args.is_empty() => {
                    shape = FxBuildHasher.hash_one((shape, name, terms.len()));
                    pending.extend(args);
                }
                _ => terms.push(symbol),
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use crate::ground::Mode;
    use crate::program::Island;
    use crate::search::Engines;
    use crate::testing::input;
    use sseq_solver::{Budget, Outcome};

    const LIFT: &str = "step(1..9). floor(1..5). holds(at(box,1),0).
        { lift(F,T); drop(F,T) } :- step(T), floor(F).
        :- step(T), 2 { lift(F,T); drop(F,T) }.
        :- lift(F,T), not holds(at(box,F),T-1).
        :- drop(F,T), not holds(held(box),T-1).
        holds(held(box),T) :- lift(F,T). ends(at(box,F),T) :- lift(F,T).
        holds(at(box,F),T) :- drop(F,T). ends(held(box),T) :- drop(F,T).
        holds(X,T) :- holds(X,T-1), not ends(X,T), step(T).";

    #[test]
    fn fluents_of_different_shapes_make_one_group() {
        let program = input(LIFT).ground(Mode::Stable, &Default::default()).unwrap().into_program();
        let mut engine = Engines::default().for_island(&Island::whole(&program), &[]);
        let named = |name: &str| program.rules.atoms().find(|&atom| program.show_atom(atom) == name).unwrap();
        let both = ["holds(at(box,3),9)", "holds(held(box),9)"].map(|name| engine.lit(named(name).positive()));
        assert_eq!(engine.solve(&both, Budget::UNLIMITED), Outcome::Unsatisfiable);
        assert_eq!(engine.statistics().conflicts, 0);
        assert_eq!(engine.solve(&both[..1], Budget::UNLIMITED), Outcome::Satisfiable);
    }
}
