//! The propagator for lazy constraints. When a literal becomes true, each constraint that has it is joined from there.
//! An instance with one open literal makes that false, and one with none is a conflict.

use crate::program::Island;
use crate::program::lazy::{Code, Join, Judge, LazyConstraint};
use rustc_hash::{FxHashMap, FxHashSet};
use sseq_solver::{Assignment, Atom, Contradiction, Engine, Groups, Inference, Lit, Literal, Propagator};
use std::ops::{ControlFlow, Range};
use std::sync::{Arc, Mutex, PoisonError};

/// So many rows of a join cost one tick.
const ROWS_PER_TICK: u64 = 2;

/// The instances that have implied something or have been violated: each the place of its constraint in the program,
/// and its identity. Whatever an engine has proven follows from these.
#[derive(Clone, Default)]
pub struct UsedInstances(Arc<Mutex<Identities>>);

type Identities = FxHashSet<(usize, Vec<Code>)>;

impl UsedInstances {
    fn with<T>(&self, work: impl FnOnce(&mut Identities) -> T) -> T {
        work(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub fn count(&self) -> usize {
        self.with(|used| used.len())
    }

    pub fn take(&self) -> Identities {
        self.with(std::mem::take)
    }
}

/// A constraint in the literals of one engine.
struct Attached {
    /// In the program.
    place: usize,
    constraint: Arc<LazyConstraint>,
    /// By index and row. A fact has the literal that is always true.
    lits: Vec<Vec<Lit>>,
}

#[derive(Clone, Copy, Default)]
struct Trigger {
    constraint: u16,
    goal: u16,
    row: u32,
}

#[derive(Clone)]
struct Implication {
    /// Of the implied literal, on the trail.
    place: usize,
    /// Within `LazyPropagator::reasons`.
    reason: Range<usize>,
}

#[derive(Clone)]
struct LazyPropagator {
    constraints: Arc<Vec<Attached>>,
    lits: Arc<[Lit]>,
    /// By literal.
    triggers: Arc<Groups<Trigger>>,
    /// The trail has been read up to here. None until the instances that have only facts have been looked for.
    read: Option<usize>,
    trace: Trace,
    used: Option<UsedInstances>,
}

/// Why the literals that it has set are true.
#[derive(Clone, Default)]
struct Trace {
    implications: Vec<Implication>,
    reasons: Vec<Lit>,
}

/// Makes the inferences of one join.
struct Inferrer<'a, 'b> {
    attached: &'a Attached,
    inference: &'a mut Inference<'b>,
    trace: &'a mut Trace,
    used: Option<&'a UsedInstances>,
    contradiction: Option<Contradiction>,
}

impl Judge for Inferrer<'_, '_> {
    type Literal = Lit;

    #[inline]
    fn literal(&self, index: usize, row: usize, is_negated: bool) -> Lit {
        self.attached.lits[index][row].when(!is_negated)
    }

    #[inline]
    fn truth(&self, lit: Lit) -> Option<bool> {
        let assignment = self.inference.assignment();
        (!assignment.is_free(lit)).then(|| assignment.is_true(lit))
    }

    fn found(&mut self, codes: &[Code], held: &[Lit], open: Option<Lit>) -> ControlFlow<()> {
        if let Some(used) = self.used {
            used.with(|used| used.insert((self.attached.place, self.attached.constraint.identity(codes))));
        }
        let falsified = held.iter().filter(|&&lit| lit != Lit::TRUE).map(|&lit| !lit);
        let Some(open) = open else {
            self.contradiction = Some(self.inference.contradict(falsified));
            return ControlFlow::Break(());
        };
        let Trace { implications, reasons } = self.trace;
        let start = reasons.len();
        reasons.extend(falsified);
        implications
            .push(Implication { place: self.inference.assignment().trail().len(), reason: start..reasons.len() });
        self.inference.imply(!open, implications.len() as u32 - 1);
        ControlFlow::Continue(())
    }
}

impl LazyPropagator {
    /// Joins a constraint from a goal and a row whose literal is true, or else as a whole.
    fn join(
        &mut self,
        constraint: usize,
        start: Option<(Trigger, Lit)>,
        inference: &mut Inference,
    ) -> Result<(), Contradiction> {
        let attached = &self.constraints[constraint];
        let mut join = Join::new(&attached.constraint);
        let mut inferrer =
            Inferrer { attached, inference, trace: &mut self.trace, used: self.used.as_ref(), contradiction: None };
        _ = match start {
            Some((Trigger { goal, row, .. }, lit)) => join.run_from(goal.into(), row as usize, lit, &mut inferrer),
            None => join.run_whole(&mut inferrer),
        };
        *inferrer.inference.ticks += 1 + join.rows / ROWS_PER_TICK;
        inferrer.contradiction.map_or(Ok(()), Err)
    }
}

impl Propagator for LazyPropagator {
    fn lits(&self) -> Vec<Lit> {
        self.lits.to_vec()
    }

    fn propagate(&mut self, inference: &mut Inference) -> Result<(), Contradiction> {
        if self.read.is_none() {
            (0..self.constraints.len()).try_for_each(|constraint| self.join(constraint, None, inference))?;
        }
        let assigned = inference.assignment().trail().len();
        let triggers = Arc::clone(&self.triggers);
        let mut read = self.read.unwrap_or(0);
        // Clauses are far cheaper, so they get their turn as soon as anything has followed.
        while read < assigned && inference.assignment().trail().len() == assigned {
            self.read = Some(read);
            let lit = inference.assignment().trail()[read];
            for &trigger in if lit.index() < triggers.keys() { &triggers[lit.index()] } else { &[][..] } {
                self.join(trigger.constraint.into(), Some((trigger, lit)), inference)?;
            }
            read += 1;
        }
        self.read = Some(read);
        Ok(())
    }

    fn explain(&self, _: Lit, note: u32, _: Assignment, reason: &mut Vec<Lit>) {
        reason.extend_from_slice(&self.trace.reasons[self.trace.implications[note as usize].reason.clone()]);
    }

    fn backtrack(&mut self, _: u32, start: usize) {
        self.read = self.read.map(|read| read.min(start));
        while let Some(undone) = self.trace.implications.pop_if(|implication| implication.place >= start) {
            self.trace.reasons.truncate(undone.reason.start);
        }
    }

    fn assert_fixpoint(&self, assignment: Assignment) {
        for attached in self.constraints.iter() {
            let violation = Join::new(&attached.constraint).run_whole(&mut Onlooker { attached, assignment });
            assert!(violation.is_continue(), "an instance of a lazy constraint is violated");
        }
    }
}

/// Stops at an instance that is violated.
struct Onlooker<'a> {
    attached: &'a Attached,
    assignment: Assignment<'a>,
}

impl Judge for Onlooker<'_> {
    type Literal = Lit;

    fn literal(&self, index: usize, row: usize, is_negated: bool) -> Lit {
        self.attached.lits[index][row].when(!is_negated)
    }

    fn truth(&self, lit: Lit) -> Option<bool> {
        Some(self.assignment.is_true(lit))
    }

    fn found(&mut self, _: &[Code], _: &[Lit], _: Option<Lit>) -> ControlFlow<()> {
        ControlFlow::Break(())
    }
}

/// Makes an engine keep the lazy constraints at `places` of the program. `literal` gives its literal for an atom of the island.
pub fn attach(
    engine: &mut Engine,
    island: &Island,
    places: &[usize],
    literal: impl Fn(Atom) -> Literal,
    used: Option<UsedInstances>,
) {
    if places.is_empty() {
        return;
    }
    let local: Option<FxHashMap<Atom, Atom>> =
        (!island.is_whole()).then(|| island.rules.atoms().map(|atom| (island.global(atom), atom)).collect());
    // An atom that no rule of the island has is false.
    let lit = |atom: Option<Atom>| match atom
        .map(|atom| local.as_ref().map_or(Some(atom), |local| local.get(&atom).copied()))
    {
        None => Lit::TRUE,
        Some(atom) => atom.map_or(Lit::FALSE, |atom| engine.lit(literal(atom))),
    };
    let attached = |&place: &usize| {
        let constraint = Arc::clone(&island.program.lazy[place]);
        let lits =
            constraint.indexes.iter().map(|index| index.rows.atoms.iter().map(|&atom| lit(atom)).collect()).collect();
        Attached { place, constraint, lits }
    };
    let constraints: Vec<Attached> = places.iter().map(attached).collect();
    let goals = (0..).zip(&constraints).flat_map(|(constraint, attached)| {
        let body = &attached.constraint.body;
        let goals = attached.constraint.triggers().into_iter().map(|number| (number as u16, &body.goals[number]));
        goals.map(move |(number, goal)| (constraint, number, &body.tables[goal.table], goal.is_negated))
    });
    let triggers = goals.flat_map(|(constraint, goal, table, is_negated)| {
        let lits = (0..).zip(&table.atoms).map(move |(row, &atom)| (lit(atom).when(!is_negated), row));
        lits.filter(|&(lit, _)| lit.variable() != Lit::TRUE.variable())
            .map(move |(lit, row)| (lit.index(), Trigger { constraint, goal, row }))
    });
    let triggers = Arc::new(Groups::new(2 * engine.variables(), triggers));
    let lits =
        constraints.iter().flat_map(|attached| attached.constraint.atoms()).map(|atom| lit(Some(atom))).collect();
    engine.add_propagator(LazyPropagator {
        constraints: Arc::new(constraints),
        lits,
        triggers,
        read: None,
        trace: Trace::default(),
        used,
    });
}
