//! Finding the instances of a lazy constraint in which all literals are true, or all but one that is open.

use super::plan::Step;
use super::test::evaluate;
use super::{Code, LazyConstraint};
use std::ops::ControlFlow;

/// Knows the truths of the literals, and is told of the instances.
pub trait Judge {
    type Literal: Copy + PartialEq;

    fn literal(&self, index: usize, row: usize, is_negated: bool) -> Self::Literal;

    /// None if it is open.
    fn truth(&self, literal: Self::Literal) -> Option<bool>;

    /// `held` are the true literals of the instance. Unless it breaks, it must make `open` false.
    fn found(&mut self, codes: &[Code], held: &[Self::Literal], open: Option<Self::Literal>) -> ControlFlow<()>;
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Flow {
    Go,
    /// The open literal has been made false, so no further instance with it matters.
    Settled,
    Stop,
}

pub struct Join<'a, L> {
    constraint: &'a LazyConstraint,
    codes: Vec<Code>,
    scratch: Vec<Code>,
    held: Vec<L>,
    /// How many rows have been looked at.
    pub rows: u64,
}

impl<'a, L: Copy + PartialEq> Join<'a, L> {
    pub fn new(constraint: &'a LazyConstraint) -> Self {
        Join { constraint, codes: vec![0; constraint.body.slots], scratch: Vec::new(), held: Vec::new(), rows: 0 }
    }

    /// Finds the instances in which nothing is open.
    pub fn run_whole(&mut self, judge: &mut impl Judge<Literal = L>) -> ControlFlow<()> {
        self.held.clear();
        let flow = self.descend::<false>(&self.constraint.whole, None, judge);
        if flow == Flow::Stop { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// Finds the instances that have a row of a goal, whose `literal` has become true.
    pub fn run_from(
        &mut self,
        goal: usize,
        row: usize,
        literal: L,
        judge: &mut impl Judge<Literal = L>,
    ) -> ControlFlow<()> {
        let constraint = self.constraint;
        let plan = constraint.by_goal[goal].as_ref().expect("the goal is open");
        let goal = &constraint.body.goals[goal];
        for (&slot, &code) in goal.slots.iter().zip(constraint.body.tables[goal.table].row(row)) {
            self.codes[slot as usize] = code;
        }
        self.held.clear();
        self.held.push(literal);
        if self.descend::<true>(plan, None, judge) == Flow::Stop {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    /// Makes the tests and assignments that a plan begins with. Returns the rest, unless a test fails.
    #[inline]
    fn compute<'p>(&mut self, mut plan: &'p [Step]) -> Option<&'p [Step]> {
        loop {
            match plan.first() {
                Some(Step::Test(test)) if !test.holds(&self.codes, &mut self.scratch) => return None,
                Some(Step::Test(_)) => {}
                Some(Step::Assign(slot, term)) => {
                    self.codes[*slot as usize] = evaluate(term, &self.codes, &mut self.scratch)
                }
                _ => return Some(plan),
            }
            plan = &plan[1..];
        }
    }

    /// It recurses once for each goal, of which a lazy constraint has few.
    fn descend<const MAY_OPEN: bool>(
        &mut self,
        plan: &[Step],
        open: Option<L>,
        judge: &mut impl Judge<Literal = L>,
    ) -> Flow {
        let Some(plan) = self.compute(plan) else { return Flow::Go };
        let (index, key, binds, is_negated) = match plan.first() {
            Some(Step::Scan { index, key, binds }) => (*index, key, &binds[..], false),
            Some(Step::Absent { index, key }) => (*index, key, &[][..], true),
            _ => return self.report(open, judge),
        };
        let table = &self.constraint.indexes[index];
        let rows = table.matching(key, &self.codes, &mut self.scratch);
        self.rows += 1 + rows.len() as u64;
        if is_negated && rows.is_empty() {
            return self.descend::<MAY_OPEN>(&plan[1..], open, judge);
        }
        for row in rows {
            let literal = judge.literal(index, row, is_negated);
            let is_held = match judge.truth(literal) {
                Some(true) => true,
                None if MAY_OPEN && open.is_none_or(|open| open == literal) => false,
                _ => continue,
            };
            let codes = table.rows.row(row);
            binds.iter().for_each(|&(column, slot)| self.codes[slot as usize] = codes[column]);
            let Some(rest) = self.compute(&plan[1..]) else { continue };
            let flow = if is_held {
                self.held.push(literal);
                let flow = self.descend::<MAY_OPEN>(rest, open, judge);
                self.held.pop();
                flow
            } else {
                self.descend::<MAY_OPEN>(rest, Some(literal), judge)
            };
            if flow == Flow::Stop || flow == Flow::Settled && open.is_some() {
                return flow;
            }
        }
        Flow::Go
    }

    fn report(&mut self, open: Option<L>, judge: &mut impl Judge<Literal = L>) -> Flow {
        let grounded = &self.constraint.grounded;
        if !grounded.is_empty() && grounded.contains(&self.constraint.identity(&self.codes)) {
            return Flow::Go;
        }
        match judge.found(&self.codes, &self.held, open) {
            ControlFlow::Break(()) => Flow::Stop,
            ControlFlow::Continue(()) => Flow::Settled,
        }
    }
}

impl LazyConstraint {
    /// The number of instances, by Knuth's estimate: the mean over random paths of the product of their branchings.
    pub fn estimate(&self, paths: u32) -> f64 {
        let mut join = Join::<()>::new(self);
        let mut random = fastrand::Rng::with_seed(0);
        let mut path = || {
            let mut plan = join.compute(&self.whole)?;
            let mut product = 1.0;
            while let Some((step, rest)) = plan.split_first() {
                if let Step::Scan { index, key, binds } = step {
                    let table = &self.indexes[*index];
                    let passes = |join: &mut Join<()>, row: usize| {
                        binds
                            .iter()
                            .for_each(|&(column, slot)| join.codes[slot as usize] = table.rows.row(row)[column]);
                        join.compute(rest).is_some()
                    };
                    let rows = table.matching(key, &join.codes, &mut join.scratch);
                    let rows: Vec<usize> = rows.filter(|&row| passes(&mut join, row)).collect();
                    product *= rows.len() as f64;
                    passes(&mut join, *random.choice(&rows)?);
                }
                plan = join.compute(rest)?;
            }
            Some(product)
        };
        (0..paths).filter_map(|_| path()).sum::<f64>() / f64::from(paths)
    }
}
