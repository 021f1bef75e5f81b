//! Finding one minimal conflict: a proof that there is no model, then the statements that it needs, then the instances.

mod case;
mod idle;
mod narrow;
mod pace;
mod rotation;
mod shrink;
mod together;
mod trial;
mod units;
mod window;

pub use pace::Pace;

use super::conflict::Conflict;
use crate::program::{Components, Program, StatementId};
use case::{Case, Part};
use rustc_hash::{FxHashMap, FxHashSet};
use shrink::{Shrinker, Stage};
use sseq_solver::{Atom, Budget, Count, Lit, Options, Outcome};
use std::collections::BTreeSet;
use trial::{Switch, Trial};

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

pub struct Search<'a> {
    pub program: &'a Program,
    pub wanted: Option<Atom>,
    pub pace: Pace,
    pub options: Options,
}

impl<'a> Search<'a> {
    /// The fastest way to tell, where there is likely to be one.
    pub fn has_model(&self) -> bool {
        self.prove(&mut Case::whole(self.program, self.wanted)) == Outcome::Satisfiable
    }

    /// A conflict without the rules `left_out`. There is none if there is a model, or an interrupt before the proof.
    pub fn conflict(&self, left_out: &[u32]) -> Option<Conflict> {
        let mut case = Case::whole(self.program, self.wanted);
        left_out.iter().for_each(|&rule| case.clear(rule as Part));
        let case = self.refuted(case)?.narrowed(|_| true).without_unread();
        let budget = case.allowance(self.pace.statements).min(self.pace.longest);
        let (mut case, has_minimal_statements) = Shrinker::new(case, Stage::Statements, budget, self).run();
        let (budget, mut is_minimal) = (case.allowance(self.pace.instances).min(self.pace.longest), false);
        if budget >= FEWEST_PROOFS * case.yardstick() {
            (case, is_minimal) = Shrinker::new(case, Stage::Instances, budget, self).run();
        }
        let (rules, atoms): (Vec<Part>, Vec<Part>) = case.suspects().partition(|&part| case.atom_of(part).is_none());
        let components = Components::of_rules(&case.rules);
        let height = |&part: &Part| case.rules.get(part).heads().next().map_or(0, |head| components.of[head.index()]);
        Some(Conflict {
            rules: rules.iter().map(|&part| case.numbers[part]).collect(),
            heights: rules.iter().map(height).collect(),
            atoms: atoms.iter().map(|&part| Atom(case.numbers[part])).collect(),
            wanted: self.wanted,
            has_minimal_statements: has_minimal_statements || is_minimal,
            is_minimal,
            was_counted: case.was_counted,
        })
    }

    /// A proof of a conflict by counting alone. With it come the statement that each premise stands for, and the
    /// literal of each atom.
    pub fn count(&self, conflict: &Conflict) -> Option<Counted> {
        let whole = Case::whole(self.program, self.wanted);
        if !conflict.was_counted && whole.cost() > SHORT_COUNT {
            return None;
        }
        let is_statement: FxHashSet<StatementId> =
            conflict.rules.iter().map(|&rule| self.program.origins[rule as usize].statement).collect();
        // With all instances of its statements, the count is the plain one that the user would make.
        let keeps = |part: Part| {
            whole.statement(part).is_none_or(|of| !whole.rules.get(part).is_constraint() || is_statement.contains(&of))
        };
        let case = whole.narrowed(keeps);
        let constraint = |part: Part| case.statement(part).filter(|_| case.rules.get(part).is_constraint());
        let statements: Vec<StatementId> =
            BTreeSet::from_iter(case.suspects().filter_map(constraint)).into_iter().collect();
        let setting = |part: Part| {
            constraint(part).and_then(|of| statements.binary_search(&of).ok()).map_or(Switch::On, Switch::By)
        };
        let Trial { mut engine, switches } = Trial::new(&case, statements.len(), setting, &self.options);
        let count = engine.count_under(&switches, if conflict.was_counted { LONGEST_COUNT } else { SHORT_COUNT })?;
        let atoms =
            case.rules.atoms().map(|atom| (Atom(case.numbers[case.part_of(atom)]), engine.lit(atom.positive())));
        Some((count, switches.into_iter().zip(statements).collect(), atoms.collect()))
    }

    /// The case, if it has no model. A large one is cut down to what the proof uses.
    fn refuted(&self, case: Case<'a>) -> Option<Case<'a>> {
        let is_large = case.statement_count() * case.cost() > self.pace.small;
        if let Some(relaxed) = is_large.then(|| case.relaxed(SHORT_TRACE * case.cost(), &self.options)).flatten() {
            return Some(relaxed);
        }
        let mut case = case.without_unread();
        let ticks = if case.statement_count() > FEW_STATEMENTS {
            self.pace.longest.min(LONGEST_TRACE)
        } else {
            SHORT_TRACE * case.cost()
        };
        let mut outcome = if is_large { case.trace(ticks, &self.options) } else { Outcome::Unknown };
        if outcome == Outcome::Unknown {
            outcome = self.prove(&mut case);
        }
        (outcome == Outcome::Unsatisfiable).then_some(case)
    }

    fn prove(&self, case: &mut Case) -> Outcome {
        let mut engine = Trial::new(case, 0, |_| Switch::On, &self.options).engine;
        engine.allow_elimination([]);
        let outcome = engine.solve(&[], Budget::UNLIMITED);
        (case.proof, case.was_counted) = (engine.ticks(), engine.count().is_some());
        outcome
    }
}
