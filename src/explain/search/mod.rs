//! Finding one minimal conflict: a proof that there is no model, then the statements that it needs, then the instances.

mod conflict;
mod idle;
mod narrow;
mod pace;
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

pub use conflict::Conflict;
pub use pace::Pace;

use crate::program::{Components, Program, StatementId};
use rustc_hash::{FxHashMap, FxHashSet};
use shrink::{Granularity, Shrinker};
use sseq_solver::{Atom, Budget, Count, Lit, Options, Outcome};
use std::collections::BTreeSet;
use subprogram::{Premise, Subprogram};
use switched::{Switch, SwitchedEngine};

/// Tracing makes a proof slower. With no more statements than this, it is cheaper to test each of them.
const FEW_STATEMENTS: u64 = 8;
/// A trace is short within so many times the cost of loading. None is longer than so many ticks, for its memory.
const SHORT_TRACE: u64 = 16;
const LONGEST_TRACE: u64 = 1_000_000_000;
/// The second stage is not begun unless its budget is enough for so many proofs.
const FEWEST_PROOFS: u64 = 4;

/// The ticks for a count in words, where the proof was a count and where it was not.
const LONGEST_COUNT: u64 = 500_000_000;
const SHORT_COUNT: u64 = 300_000;

type Counted = (Count, FxHashMap<Lit, StatementId>, Vec<(Atom, Lit)>);

pub struct ConflictSearch<'a> {
    pub program: &'a Program,
    pub wanted: Option<Atom>,
    pub pace: Pace,
    pub options: Options,
}

impl<'a> ConflictSearch<'a> {
    /// The fastest way to tell, where there is likely to be one.
    pub fn has_model(&self) -> bool {
        self.prove(&mut Subprogram::whole(self.program, self.wanted)) == Outcome::Satisfiable
    }

    /// A conflict without the rules `left_out`. There is none if there is a model, or an interrupt before the proof.
    pub fn conflict(&self, left_out: &[u32]) -> Option<Conflict> {
        let mut subprogram = Subprogram::whole(self.program, self.wanted);
        left_out.iter().for_each(|&rule| subprogram.clear(rule as Premise));
        let subprogram = self.refuted(subprogram)?.narrowed(|_| true).without_unread();
        let budget = subprogram.allowance(self.pace.statements).min(self.pace.longest);
        let (mut subprogram, has_minimal_statements) =
            Shrinker::new(subprogram, Granularity::Statements, budget, self).run();
        let (budget, mut is_minimal) = (subprogram.allowance(self.pace.instances).min(self.pace.longest), false);
        if budget >= FEWEST_PROOFS * subprogram.yardstick() {
            (subprogram, is_minimal) = Shrinker::new(subprogram, Granularity::Instances, budget, self).run();
        }
        let (rules, atoms): (Vec<Premise>, Vec<Premise>) =
            subprogram.suspects().partition(|&premise| subprogram.atom_of(premise).is_none());
        let components = Components::of_rules(&subprogram.rules);
        let height = |&premise: &Premise| {
            subprogram.rules.get(premise).heads().next().map_or(0, |head| components.of[head.index()])
        };
        Some(Conflict {
            rules: rules.iter().map(|&premise| subprogram.numbers[premise]).collect(),
            heights: rules.iter().map(height).collect(),
            atoms: atoms.iter().map(|&premise| Atom(subprogram.numbers[premise])).collect(),
            wanted: self.wanted,
            has_minimal_statements: has_minimal_statements || is_minimal,
            is_minimal,
            was_counted: subprogram.was_counted,
        })
    }

    /// A proof of a conflict by counting alone. With it come the statement that each of its assumptions stands for, and the
    /// literal of each atom.
    pub fn count(&self, conflict: &Conflict) -> Option<Counted> {
        let whole = Subprogram::whole(self.program, self.wanted);
        if !conflict.was_counted && whole.cost() > SHORT_COUNT {
            return None;
        }
        let is_statement: FxHashSet<StatementId> =
            conflict.rules.iter().map(|&rule| self.program.origins.get(rule).statement).collect();
        // With all instances of its statements, the count is the plain one that the user would make.
        let keeps = |premise: Premise| {
            whole
                .statement(premise)
                .is_none_or(|of| !whole.rules.get(premise).is_constraint() || is_statement.contains(&of))
        };
        let subprogram = whole.narrowed(keeps);
        let constraint =
            |premise: Premise| subprogram.statement(premise).filter(|_| subprogram.rules.get(premise).is_constraint());
        let statements: Vec<StatementId> =
            BTreeSet::from_iter(subprogram.suspects().filter_map(constraint)).into_iter().collect();
        let setting = |premise: Premise| {
            constraint(premise).and_then(|of| statements.binary_search(&of).ok()).map_or(Switch::On, Switch::By)
        };
        let SwitchedEngine { mut engine, switches } =
            SwitchedEngine::new(&subprogram, statements.len(), setting, &self.options);
        let count = engine.count_under(&switches, if conflict.was_counted { LONGEST_COUNT } else { SHORT_COUNT })?;
        let atoms = subprogram
            .rules
            .atoms()
            .map(|atom| (Atom(subprogram.numbers[subprogram.premise_of(atom)]), engine.lit(atom.positive())));
        Some((count, switches.into_iter().zip(statements).collect(), atoms.collect()))
    }

    /// The subprogram, if it has no model. A large one is cut down to what the proof uses.
    fn refuted(&self, subprogram: Subprogram<'a>) -> Option<Subprogram<'a>> {
        let is_large = subprogram.statement_count() * subprogram.cost() > self.pace.small;
        if let Some(relaxed) =
            is_large.then(|| subprogram.relaxed(SHORT_TRACE * subprogram.cost(), &self.options)).flatten()
        {
            return Some(relaxed);
        }
        let mut subprogram = subprogram.without_unread();
        let ticks = if subprogram.statement_count() > FEW_STATEMENTS {
            self.pace.longest.min(LONGEST_TRACE)
        } else {
            SHORT_TRACE * subprogram.cost()
        };
        let mut outcome = if is_large { subprogram.trace(ticks, &self.options) } else { Outcome::Unknown };
        if outcome == Outcome::Unknown {
            outcome = self.prove(&mut subprogram);
        }
        (outcome == Outcome::Unsatisfiable).then_some(subprogram)
    }

    fn prove(&self, subprogram: &mut Subprogram) -> Outcome {
        let mut engine = SwitchedEngine::new(subprogram, 0, |_| Switch::On, &self.options).engine;
        engine.allow_elimination([]);
        let outcome = engine.solve(&[], Budget::UNLIMITED);
        (subprogram.proof, subprogram.was_counted) = (engine.ticks(), engine.count().is_some());
        outcome
    }
}
