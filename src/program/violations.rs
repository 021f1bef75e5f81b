//! Violated constraints as the user counts them. An *instance* is a statement with values for its named variables, and
//! may have several ground rules.

use super::{Breach, Model, Origin, Program};
use rustc_hash::FxHashMap;
use sseq_solver::Groups;

pub struct Violation {
    /// The violated ground rules of the instance, the one that is missed most first.
    pub constraints: Vec<u32>,
    pub origin: Origin,
    pub miss: i64,
    /// Those of the first rule.
    pub breaches: Vec<Breach>,
}

impl Program {
    /// Groups ground constraints by their instances. Outside closest plans, the values of a pool or an interval count
    /// one by one.
    pub fn instances(&self, constraints: &[u32]) -> Groups<u32> {
        let mut known = FxHashMap::default();
        let mut count = 0;
        let number = |&constraint: &u32| {
            let origin = self.origins.get(constraint);
            let has_anonymous = self.statements[origin.statement.index()].has_anonymous_variable;
            let instance = match origin.is_recorded() && (has_anonymous || self.order.is_some()) {
                true => *known.entry((origin.statement, self.slots(origin))).or_insert(count),
                false => count,
            };
            count += usize::from(instance == count);
            (instance, constraint)
        };
        let numbered: Vec<(usize, u32)> = constraints.iter().map(number).collect();
        Groups::new(count, numbered.iter().copied())
    }

    /// In the order of the source.
    pub fn violations(&self, model: &Model) -> Vec<Violation> {
        let values = if self.numbers.is_used() && !model.violated.is_empty() { self.values(model) } else { Vec::new() };
        let measured = |constraint: u32| match self.excess(constraint, &values) {
            Some((breach, excess)) => (excess, vec![breach]),
            None => (self.tallies.miss(constraint, model), self.tallies.breaches(constraint, model)),
        };
        let violation = |constraints: &[u32]| {
            let mut constraints = constraints.to_vec();
            constraints.sort_by_cached_key(|&constraint| -measured(constraint).0);
            let worst = constraints[0];
            let (miss, breaches) = measured(worst);
            debug_assert!(miss >= 1, "an instance that is violated is missed");
            Violation { constraints, origin: self.origins.get(worst), miss, breaches }
        };
        let mut violations: Vec<Violation> = self.instances(&model.violated).iter().map(violation).collect();
        violations.sort_by_key(|violation| self.span(violation.origin.statement));
        violations
    }
}
