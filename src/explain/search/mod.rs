//! Finding one minimal conflict: a proof that there is no model, then the statements that it needs, then the instances.

mod assumed;
mod conflict;
mod idle;
mod narrow;
mod overload;
mod rotation;
mod several;
mod shrink;
mod subprogram;
mod switched;
#[cfg(test)]
mod tests;
mod together;
mod units;
mod window;

pub use assumed::has_assumptions;
pub use conflict::Conflict;

use crate::program::{Components, Program, StatementId};
use crate::search::Engines;
use crate::tuning::Tuning;
use rustc_hash::{FxHashMap, FxHashSet};
use shrink::{Granularity, Shrinker};
use sseq_solver::{Atom, Budget, Count, Lit, Outcome};
use std::collections::BTreeSet;
use subprogram::{Premise, Subprogram};
use switched::{Switch, SwitchedEngine};

/// A proof by counting alone.
pub struct Counted {
    pub count: Count,
    /// What each of its assumptions stands for.
    pub statements: FxHashMap<Lit, StatementId>,
    pub atoms: Vec<(Atom, Lit)>,
}

/// The constraints of a conflict that a count may use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CountScope {
    Statements,
    Instances,
}

/// What it has taken to show that the whole program has no answer set.
#[derive(Clone, Copy)]
pub struct Refutation {
    pub ticks: u64,
    pub was_counted: bool,
}

pub struct ConflictSearch<'a> {
    pub program: &'a Program,
    pub wanted: Option<Atom>,
    pub tuning: Tuning,
    pub engines: Engines,
    /// If there is one, it need not be repeated.
    pub refutation: Option<Refutation>,
}

impl<'a> ConflictSearch<'a> {
    /// A conflict without the rules `left_out`. There is none if there is a model, or an interrupt before the proof.
    pub fn conflict(&self, left_out: &[u32]) -> Option<Conflict> {
        let mut subprogram = Subprogram::whole(self.program, self.wanted);
        left_out.iter().for_each(|&rule| subprogram.clear(rule as Premise));
        if let Some(conflict) = self.overload_conflict(&subprogram) {
            return Some(conflict);
        }
        let subprogram = self
            .refuted(subprogram, self.refutation.filter(|_| left_out.is_empty()))?
            .narrowed(|_| true)
            .without_unread(&self.tuning);
        let budget = subprogram
            .allowance(self.tuning.statements_ticks, self.tuning.statements_proofs)
            .min(self.tuning.longest_pass);
        let (mut subprogram, has_minimal_statements) =
            Shrinker::new(subprogram, Granularity::Statements, budget, self).run();
        let budget = subprogram
            .allowance(self.tuning.instances_ticks, self.tuning.instances_proofs)
            .min(self.tuning.longest_pass);
        let mut is_minimal = false;
        if budget >= self.tuning.fewest_proofs * subprogram.yardstick() {
            (subprogram, is_minimal) = Shrinker::new(subprogram, Granularity::Instances, budget, self).run();
        }
        let has_minimal_statements = has_minimal_statements || is_minimal;
        Some(Conflict { has_minimal_statements, is_minimal, ..self.conflict_of(&subprogram) })
    }

    /// All suspects of a subprogram without a model, of which nothing more is known.
    fn conflict_of(&self, subprogram: &Subprogram) -> Conflict {
        let (rules, atoms): (Vec<Premise>, Vec<Premise>) =
            subprogram.suspects().partition(|&premise| subprogram.atom_of(premise).is_none());
        let components = Components::of_rules(&subprogram.rules);
        let height = |&premise: &Premise| {
            subprogram.rules.get(premise).heads().next().map_or(0, |head| components.of[head.index()])
        };
        let conflict = Conflict {
            rules: rules.iter().map(|&premise| subprogram.numbers[premise]).collect(),
            heights: rules.iter().map(height).collect(),
            atoms: atoms.iter().map(|&premise| Atom(subprogram.numbers[premise])).collect(),
            wanted: self.wanted,
            has_minimal_statements: false,
            is_minimal: false,
            was_counted: subprogram.was_counted,
            overload: None,
        };
        debug_assert!(conflict.rules.is_sorted() && conflict.atoms.is_sorted());
        conflict
    }

    pub fn count(&self, conflict: &Conflict, scope: CountScope) -> Option<Counted> {
        let whole = Subprogram::whole(self.program, self.wanted);
        if conflict.overload.is_some() || !conflict.was_counted && whole.cost() > self.tuning.short_count {
            return None;
        }
        let is_statement: FxHashSet<StatementId> =
            conflict.rules.iter().map(|&rule| self.program.origins.get(rule).statement).collect();
        let keeps = |premise: Premise| match whole.statement(premise) {
            Some(_) if !whole.rules.get(premise).is_constraint() => true,
            Some(_) if scope == CountScope::Instances => conflict.rules.binary_search(&(premise as u32)).is_ok(),
            statement => statement.is_none_or(|statement| is_statement.contains(&statement)),
        };
        let subprogram = whole.narrowed(keeps);
        let constraint =
            |premise: Premise| subprogram.statement(premise).filter(|_| subprogram.rules.get(premise).is_constraint());
        let statements: Vec<StatementId> =
            BTreeSet::from_iter(subprogram.suspects().filter_map(constraint)).into_iter().collect();
        let setting = |premise: Premise| {
            constraint(premise).and_then(|of| statements.binary_search(&of).ok()).map_or(Switch::On, Switch::By)
        };
        let SwitchedEngine { engine, switches } =
            SwitchedEngine::new(&subprogram, statements.len(), setting, &self.engines);
        let located = |atom: Atom| (Atom(subprogram.numbers[subprogram.premise_of(atom)]), engine.lit(atom.positive()));
        let atoms = subprogram.rules.atoms().map(located).collect();
        let ticks = if conflict.was_counted { self.tuning.longest_count } else { self.tuning.short_count };
        let count = engine.count_under(&switches, ticks)?;
        Some(Counted { count, statements: switches.into_iter().zip(statements).collect(), atoms })
    }

    /// The subprogram, if it has no model. A large one is cut down to what the proof uses.
    fn refuted(&self, subprogram: Subprogram<'a>, known: Option<Refutation>) -> Option<Subprogram<'a>> {
        let is_large = subprogram.statement_count() * subprogram.cost() > self.tuning.small_subprogram;
        if let Some(relaxed) = is_large
            .then(|| subprogram.relaxed(self.tuning.short_trace * subprogram.cost(), &self.tuning, &self.engines))
            .flatten()
        {
            return Some(relaxed);
        }
        let mut subprogram = subprogram.without_unread(&self.tuning);
        let ticks = if subprogram.statement_count() > self.tuning.few_statements {
            self.tuning.longest_pass.min(self.tuning.longest_trace)
        } else {
            self.tuning.short_trace * subprogram.cost()
        };
        let mut outcome = if is_large { subprogram.trace(ticks, &self.engines) } else { Outcome::Unknown };
        if outcome == Outcome::Unknown {
            if let Some(Refutation { ticks, was_counted }) = known {
                return Some(Subprogram { proof: ticks, was_counted, ..subprogram });
            }
            outcome = self.prove(&mut subprogram);
        }
        (outcome == Outcome::Unsatisfiable).then_some(subprogram)
    }

    fn prove(&self, subprogram: &mut Subprogram) -> Outcome {
        let mut engine = SwitchedEngine::new(subprogram, 0, |_| Switch::On, &self.engines).engine;
        engine.allow_elimination([]);
        let outcome = engine.solve(&[], Budget::UNLIMITED);
        subprogram.proof = engine.ticks();
        subprogram.was_counted = engine.count().is_some();
        outcome
    }
}
