//! Some model without any search, by forward chaining. It takes far less time than building an engine.
//!
//! *There* grows component by component: a rule fires if its body holds so far, and nothing is ever taken back. *Here*
//! is then the least model of the reduct. What fired on a `not a` that was later refuted is thus only believed, and
//! constraints are violated as they fall.

use crate::program::{Components, Island, Model};
use bitvec::vec::BitVec;
use sseq_solver::{Atom, Groups, Kind, Literal, Rule, Rules};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Within a component, rules fire in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Risk {
    /// No rule that fires later can take its reason away.
    Certain,
    WantedGuess,
    OtherGuess,
}

#[derive(Clone, Copy, Default)]
struct BodyOccurrence {
    rule: u32,
    /// In the body.
    place: u32,
}

/// Why an atom is in *there*.
struct Firing {
    atom: Atom,
    rule: u32,
}

struct Chaining<'a> {
    rules: &'a Rules,
    /// By atom, in the rules that are not constraints.
    occurrences: Groups<BodyOccurrence>,
}

/// Where there is a choice, the atoms that `is_wanted` accepts are made true. There is no model if the outcome breaks
/// a constraint that cannot be given up, or if a disjunction or an auxiliary atom would need a search.
pub fn chain_forward(island: &Island, is_wanted: impl Fn(Atom) -> bool) -> Option<Model> {
    if !island.rules.differences().is_empty() {
        return None;
    }
    let chaining = Chaining::new(&island.rules);
    let (there, firings) = chaining.there(is_wanted);
    let here = chaining.here(&there);
    let believed = island.rules.atoms().filter(|atom| there[atom.index()] && !here[atom.index()]).collect();
    let model = Model { here, believed, ..Model::default() };
    let holds_there = |literal: Literal| model.holds_there(literal);
    let holds_here = |literal: Literal| model.holds_here(literal);

    // An auxiliary atom is never believed on its own: its definition must hold in *there*.
    let is_justified = |&Firing { atom, rule }: &Firing| {
        let rule = island.rules.get(rule as usize);
        let is_definition = rule.kind != Kind::Choice && rule.head.len() == 1;
        model.is_true(atom) || !island.is_auxiliary(atom) || is_definition && rule.body_holds(holds_there)
    };
    let is_unmet_disjunction =
        |rule: Rule| rule.head.len() > 1 && rule.body_holds(holds_here) && !rule.head.iter().copied().any(holds_here);
    if !firings.iter().all(is_justified) || island.rules.iter().any(is_unmet_disjunction) {
        return None;
    }

    // The tables of a lazy constraint have the atoms of the whole program.
    let is_violated = |&place: &usize| island.program.lazy[place].is_violated(|atom| holds_there(atom.positive()));
    if !island.lazy.is_empty() && (!island.is_whole() || island.lazy.iter().any(is_violated)) {
        return None;
    }

    let mut violated = Vec::new();
    for (rule, index) in island.rules.iter().zip(0..).filter(|(rule, _)| rule.is_constraint()) {
        if !rule.body_holds(holds_there) {
            continue;
        }
        let origin = island.origin(index as usize);
        if origin.is_folded() || origin.is_structural() && rule.body_holds(holds_here) {
            return None;
        }
        if !origin.is_structural() {
            violated.push(index);
        }
    }
    Some(Model { violated, ..model })
}

fn weight(rule: &Rule, place: usize) -> i64 {
    if rule.kind == Kind::Sum { rule.weights[place] } else { 1 }
}

impl<'a> Chaining<'a> {
    fn new(rules: &'a Rules) -> Self {
        let occurrences = rules.iter().zip(0..).filter(|(rule, _)| !rule.is_constraint()).flat_map(|(rule, index)| {
            let in_body = rule.body.iter().zip(0..);
            in_body.map(move |(literal, place)| (literal.atom().index(), BodyOccurrence { rule: index, place }))
        });
        Chaining { rules, occurrences: Groups::new(rules.atom_count(), occurrences) }
    }

    /// By rule, the weight that its body lacks if the literals that `holds` accepts are true.
    fn lacking(&self, holds: impl Fn(Literal) -> bool) -> Vec<i64> {
        let of_rule = |rule: Rule| {
            let bound = if rule.kind == Kind::Sum { rule.bound.max(0) } else { rule.body.len() as i64 };
            let held = (0..rule.body.len()).filter(|&place| holds(rule.body[place]));
            bound - held.map(|place| weight(&rule, place)).sum::<i64>()
        };
        self.rules.iter().map(of_rule).collect()
    }

    /// The rules with a head whose bodies lack nothing.
    fn applicable(&self, lacking: &[i64]) -> impl Iterator<Item = u32> {
        let is_applicable = |&index: &usize| lacking[index] <= 0 && !self.rules.get(index).is_constraint();
        (0..self.rules.len()).filter(is_applicable).map(|index| index as u32)
    }

    /// A set of atoms that satisfies all rules but the constraints.
    fn there(&self, is_wanted: impl Fn(Atom) -> bool) -> (BitVec, Vec<Firing>) {
        let components = Components::of_rules(self.rules).of;
        let turn_of = |index: u32| {
            let rule = self.rules.get(index as usize);
            let component = components[rule.head[0].atom().index()];
            let is_at_risk = |literal: &Literal| !literal.wants() && components[literal.atom().index()] == component;
            let risk = if rule.head.len() == 1 && !rule.body.iter().any(is_at_risk) {
                Risk::Certain
            } else if rule.heads().any(&is_wanted) {
                Risk::WantedGuess
            } else {
                Risk::OtherGuess
            };
            Reverse((component, risk, index))
        };
        let mut there = BitVec::repeat(false, self.rules.atom_count());
        let mut firings = Vec::new();
        let mut lacking = self.lacking(|literal| !literal.wants());
        let mut agenda: BinaryHeap<_> = self.applicable(&lacking).map(turn_of).collect();
        while let Some(Reverse((_, _, index))) = agenda.pop() {
            let rule = self.rules.get(index as usize);
            let wanted = rule.heads().find(|&atom| is_wanted(atom));
            let is_met = rule.heads().any(|atom| there[atom.index()]) || rule.kind == Kind::Choice && wanted.is_none();
            if is_met || lacking[index as usize] > 0 {
                continue;
            }
            let atom = wanted.unwrap_or(rule.head[0].atom());
            there.set(atom.index(), true);
            firings.push(Firing { atom, rule: index });
            for &BodyOccurrence { rule: index, place } in &self.occurrences[atom.index()] {
                let rule = self.rules.get(index as usize);
                let lacks = &mut lacking[index as usize];
                let weight = weight(&rule, place as usize);
                let was_lacking = *lacks > 0;
                *lacks += if rule.body[place as usize].wants() { -weight } else { weight };
                if was_lacking && *lacks <= 0 && !rule.heads().any(|head| there[head.index()]) {
                    agenda.push(turn_of(index));
                }
            }
        }
        (there, firings)
    }

    /// What each model of the reduct has if it lies within `there`. A disjunction with several heads there adds none.
    fn here(&self, there: &BitVec) -> BitVec {
        let mut here = BitVec::repeat(false, self.rules.atom_count());
        let mut lacking =
            self.lacking(|literal| !literal.is_positive() && there[literal.atom().index()] == literal.wants());
        let mut agenda: Vec<u32> = self.applicable(&lacking).collect();
        while let Some(index) = agenda.pop() {
            let mut heads = self.rules.get(index as usize).heads().filter(|atom| there[atom.index()]);
            let Some(atom) = heads.next() else { continue };
            if heads.any(|other| other != atom) || here.replace(atom.index(), true) {
                continue;
            }
            for &BodyOccurrence { rule: index, place } in &self.occurrences[atom.index()] {
                let rule = self.rules.get(index as usize);
                let lacks = &mut lacking[index as usize];
                if *lacks > 0 && rule.body[place as usize].is_positive() {
                    *lacks -= weight(&rule, place as usize);
                    if *lacks <= 0 {
                        agenda.push(index);
                    }
                }
            }
        }
        here
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ground::Mode;
    use crate::monitor::Monitor;
    use crate::program::Program;
    use crate::reason::check::check;
    use crate::testing::definitions::{random_rules, text};
    use crate::testing::{input, seeds};
    use fastrand::Rng;

    fn ground(text: &str) -> Program {
        input(text).ground(Mode::OneModel, &Monitor::default()).unwrap().into_program()
    }

    #[test]
    fn what_is_chained_is_a_model() {
        let mut models = 0;
        for seed in seeds(4000) {
            let rng = &mut Rng::with_seed(seed);
            let text = text(&random_rules(rng, false));
            let wanted = rng.u64(..);
            let program = ground(&text);
            if let Some(model) = chain_forward(&Island::whole(&program), |atom| wanted >> (atom.0 % 64) & 1 == 1) {
                assert_eq!(check(&program, &model, true), Ok(()), "for\n{text}");
                models += 1;
            }
        }
        assert!(2 * models > seeds(4000).end, "only {models} programs have got a model");
    }

    #[test]
    fn a_guess_through_negation_needs_no_belief() {
        let program = ground(
            "row(1..9). other(X) :- row(X), push(Y), X != Y. push(X) :- row(X), not other(X). :- push(X), X > 0.",
        );
        let model = chain_forward(&Island::whole(&program), |_| false).unwrap();
        assert_eq!((model.believed.len(), model.violated.len()), (0, 1));
    }
}
