//! Under assumptions: one conflict for each minimal set of them that has no answer set.

use super::subprogram::{Premise, Subprogram};
use super::switched::{Switch, SwitchedEngine};
use super::{Conflict, ConflictSearch};
use crate::program::Program;
use crate::session::ASSUMPTIONS;
use sseq_solver::{Budget, Engine, Lit, Outcome, Rules};

pub fn has_assumptions(program: &Program) -> bool {
    program.sources.files().iter().any(|file| file.name == ASSUMPTIONS)
}

impl ConflictSearch<'_> {
    /// None if there are no assumptions, or if the rules clash without any.
    pub(super) fn conflicts_of_assumptions(&self, count: usize) -> Option<Vec<Conflict>> {
        let program = self.program;
        let file = program.sources.files().iter().rfind(|file| file.name == ASSUMPTIONS)?;
        let is_assumed = |&rule: &u32| {
            std::ptr::eq(program.sources.file_of(program.span(program.origins.get(rule).statement)), &**file)
        };
        let is_constraint = |&rule: &u32| program.rules.get(rule as usize).is_constraint();
        let assumed: Vec<u32> = (0..program.rules.len() as u32).filter(is_constraint).filter(is_assumed).collect();
        let setting = |premise: Premise| assumed.binary_search(&(premise as u32)).map_or(Switch::On, Switch::By);
        let whole = Subprogram::whole(program, self.wanted);
        let mut tests = SwitchedEngine::new(&whole, assumed.len(), setting, &self.engines);
        let mut unexplored = Unexplored::new(self.engines.for_rules(&Rules::default()), assumed.len());
        let mut conflicts = Vec::new();
        while count == 0 || conflicts.len() < count {
            let Some(set) = unexplored.largest() else { break };
            match tests.solve(&set) {
                Outcome::Unknown => break,
                Outcome::Satisfiable => unexplored.leave_subsets_of(&set),
                Outcome::Unsatisfiable => {
                    let minimal = tests.minimal_within(set);
                    if minimal.is_empty() {
                        return None;
                    }
                    let others = (0..assumed.len()).filter(|place| !minimal.contains(place));
                    conflicts.extend(self.conflict(&others.map(|place| assumed[place]).collect::<Vec<_>>()));
                    unexplored.leave_supersets_of(&minimal);
                }
            }
        }
        Some(conflicts)
    }
}

impl SwitchedEngine {
    /// With the switches of these numbers on.
    fn solve(&mut self, set: &[usize]) -> Outcome {
        let on: Vec<Lit> = set.iter().map(|&place| self.switches[place]).collect();
        self.engine.solve(&on, Budget::UNLIMITED)
    }

    /// `set` must have just been refuted.
    fn minimal_within(&mut self, mut set: Vec<usize>) -> Vec<usize> {
        let mut needed = 0;
        set.retain(|&place| self.engine.core().contains(&self.switches[place]));
        while needed < set.len() {
            let tested = set.remove(needed);
            if self.solve(&set) == Outcome::Unsatisfiable {
                set.retain(|&place| self.engine.core().contains(&self.switches[place]));
            } else {
                set.insert(needed, tested);
                needed += 1;
            }
        }
        set
    }
}

/// The sets of assumptions of which nothing is known yet, as the models of clauses.
struct Unexplored {
    engine: Engine,
    members: Vec<Lit>,
}

impl Unexplored {
    fn new(mut engine: Engine, assumptions: usize) -> Self {
        Unexplored { members: (0..assumptions).map(|_| engine.new_lit()).collect(), engine }
    }

    fn largest(&mut self) -> Option<Vec<usize>> {
        let outcome = self.engine.solve_preferring(&[], &self.members, Budget::UNLIMITED);
        let is_member = |&place: &usize| self.engine.holds(self.members[place]);
        (outcome == Outcome::Satisfiable).then(|| (0..self.members.len()).filter(is_member).collect())
    }

    fn leave_subsets_of(&mut self, set: &[usize]) {
        let others = (0..self.members.len()).filter(|place| !set.contains(place));
        self.engine.add_clause(&others.map(|place| self.members[place]).collect::<Vec<_>>());
    }

    fn leave_supersets_of(&mut self, set: &[usize]) {
        self.engine.add_clause(&set.iter().map(|&place| !self.members[place]).collect::<Vec<_>>());
    }
}
