//! Lazy constraints: those with too many instances to ground. Each keeps its atoms as tables, and is joined against the
//! ones that are true while the search runs.
//!
//! It needs nothing of the grounder, so that threads can share it. Values are *codes*, which compare as the terms do.

mod index;
mod join;
mod plan;
mod test;

pub use join::{Join, Judge};
pub use test::{Operation, Test};

use super::{Program, StatementId};
use crate::source::Span;
use crate::symbol::{OwnedSymbol, Symbol};
use index::Index;
use plan::Plan;
use rustc_hash::{FxHashMap, FxHashSet};
use sseq_solver::Atom;
use std::collections::BTreeSet;
use std::ops::ControlFlow;

/// An integer is its own code. The other terms follow in their order, from `FIRST_NAME` on.
pub type Code = i64;
pub const FIRST_NAME: Code = 1 << 62;

/// The derivable atoms that fit a pattern, by the values of its variables.
#[derive(Debug, PartialEq, Eq)]
pub struct Table {
    pub width: usize,
    pub codes: Vec<Code>,
    /// By row. None for a fact.
    pub atoms: Vec<Option<Atom>>,
}

impl Table {
    pub fn row(&self, row: usize) -> &[Code] {
        &self.codes[row * self.width..][..self.width]
    }

    fn is_open(&self) -> bool {
        self.atoms.iter().any(Option::is_some)
    }
}

#[derive(Clone, Debug)]
pub struct LazyGoal {
    pub table: usize,
    /// By column.
    pub slots: Vec<u32>,
    pub is_negated: bool,
}

#[derive(Debug, Default)]
pub struct LazyBody {
    pub tables: Vec<Table>,
    pub goals: Vec<LazyGoal>,
    pub tests: Vec<Test>,
    pub slots: usize,
}

/// Names a rule in every grounding of a program: its statement, and how many rules of that have come before it.
pub type RuleKey = (Span, u32);

/// Some instances of one lazy constraint.
#[derive(Clone, Debug, Default)]
pub struct Instances {
    pub slots: Vec<u32>,
    /// Each has a value for each of those.
    pub values: BTreeSet<Vec<OwnedSymbol>>,
}

/// Instances that a proof has used. A later grounding makes ordinary ones of them.
pub type Wanted = FxHashMap<RuleKey, Instances>;

#[derive(Debug)]
pub struct LazyConstraint {
    pub key: RuleKey,
    pub statement: StatementId,
    pub body: LazyBody,
    /// The terms from `FIRST_NAME` on.
    pub names: Vec<Symbol>,
    /// The slots that tell instances apart.
    pub own_slots: Vec<u32>,
    /// By the codes of those: the instances that are ordinary constraints, and so none of its business.
    pub grounded: FxHashSet<Vec<Code>>,
    pub indexes: Vec<Index>,
    /// Finds all instances.
    whole: Plan,
    /// By goal that can become true: finds those that have a given row of it.
    by_goal: Vec<Option<Plan>>,
}

impl LazyConstraint {
    /// None if some variable can only be found by solving an equation.
    pub fn new(
        key: RuleKey,
        statement: StatementId,
        body: LazyBody,
        names: Vec<Symbol>,
        own_slots: Vec<u32>,
    ) -> Option<Self> {
        let mut planner = plan::Planner::new(&body);
        let whole = planner.plan(None)?;
        let is_trigger = |goal: usize| body.tables[body.goals[goal].table].is_open();
        let by_goal =
            (0..body.goals.len()).map(|goal| is_trigger(goal).then(|| planner.plan(Some(goal))).flatten()).collect();
        let indexes = planner.into_indexes();
        Some(LazyConstraint {
            key,
            statement,
            body,
            names,
            own_slots,
            grounded: FxHashSet::default(),
            indexes,
            whole,
            by_goal,
        })
    }

    /// The goals from which it has to be joined. Of those that a symmetry maps to each other, one finds all literals that
    /// follow, unless some of the instances are not its own.
    pub fn triggers(&self) -> Vec<usize> {
        let shape = |goal: usize| {
            let LazyGoal { table, slots, is_negated } = &self.body.goals[goal];
            Some((table, is_negated, plan::shape(self.by_goal[goal].as_ref()?, slots)))
        };
        let shapes: Vec<_> = (0..self.body.goals.len()).map(shape).collect();
        let is_new = |goal: usize| !self.grounded.is_empty() || !shapes[..goal].contains(&shapes[goal]);
        (0..shapes.len()).filter(|&goal| shapes[goal].is_some() && is_new(goal)).collect()
    }

    /// Those that are no facts, with repeats.
    pub fn atoms(&self) -> impl Iterator<Item = Atom> {
        self.body.tables.iter().flat_map(|table| table.atoms.iter().flatten().copied())
    }

    pub fn identity(&self, codes: &[Code]) -> Vec<Code> {
        self.own_slots.iter().map(|&slot| codes[slot as usize]).collect()
    }

    pub fn is_violated(&self, is_true: impl Fn(Atom) -> bool) -> bool {
        Join::new(self).run_whole(&mut Truths { constraint: self, is_true }).is_break()
    }
}

/// Judges by a model, and stops at the first instance that it violates.
struct Truths<'a, F> {
    constraint: &'a LazyConstraint,
    is_true: F,
}

impl<F: Fn(Atom) -> bool> Judge for Truths<'_, F> {
    type Literal = bool;

    fn literal(&self, index: usize, row: usize, is_negated: bool) -> bool {
        self.constraint.indexes[index].rows.atoms[row].is_none_or(&self.is_true) != is_negated
    }

    fn truth(&self, literal: bool) -> Option<bool> {
        Some(literal)
    }

    fn found(&mut self, _: &[Code], _: &[bool], _: Option<bool>) -> ControlFlow<()> {
        ControlFlow::Break(())
    }
}

impl Program {
    /// `found` has places among the lazy constraints, each with the identity of an instance. Returns whether any is new.
    pub fn want(&self, found: impl IntoIterator<Item = (usize, Vec<Code>)>, wanted: &mut Wanted) -> bool {
        let mut has_grown = false;
        for (place, identity) in found {
            let constraint = &self.lazy[place];
            let value = |code: Code| match code {
                FIRST_NAME.. => self.symbols.export(constraint.names[(code - FIRST_NAME) as usize]),
                number => OwnedSymbol::number(number),
            };
            let instances = wanted.entry(constraint.key).or_default();
            instances.slots.clone_from(&constraint.own_slots);
            has_grown |= instances.values.insert(identity.into_iter().map(value).collect());
        }
        has_grown
    }
}
