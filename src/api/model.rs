//! Models as plain data.

use crate::driver::BestSoFar;
use crate::output::{Bound, Changes, Instance, Measures, Misses};
use crate::program::{self, Program};

/// One model. It is an answer set if nothing is believed or violated.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Model {
    /// The true atoms and terms that `#show` lets through.
    pub atoms: Vec<String>,
    /// The variables of `&diff`, each with the least value that it can have.
    pub assignment: Vec<(String, i64)>,
    /// The atoms that must be believed, though nothing derives them.
    pub believed: Vec<String>,
    /// The instances of constraints that are given up.
    pub violated: Vec<Violation>,
    /// The costs of the weak constraints, highest priority first.
    pub costs: Vec<i64>,
    /// For a closest plan, each priority that it misses, the most important first.
    pub misses: Vec<Misses>,
    /// How it differs from the plan that was given to [`Solver::near`](super::Solver::near).
    pub changes: Option<Changes>,
}

impl Model {
    /// `proven` is none if the model is final.
    pub(super) fn new(program: &Program, model: &program::Model, proven: Option<&[i64]>) -> Self {
        let violations = program.violations(model);
        let mut atoms = Vec::new();
        model.for_each_shown(program, false, |atom| atoms.push(atom.to_owned()));
        let violation = |violation: &program::Violation| {
            let Instance { file, line, column, rule, bindings, message, .. } = Instance::violated(program, violation);
            let Measures { miss, weight, priority, bounds } = Measures::of(program, violation);
            Violation { file, line, column, rule, bindings: bindings.0, message, miss, weight, priority, bounds }
        };
        Model {
            atoms,
            assignment: (program.assignment(model).into_iter())
                .map(|(name, value)| (program.symbols.show(name), value))
                .collect(),
            believed: model.beliefs(program).map(|atom| program.show_atom(atom)).collect(),
            violated: violations.iter().map(violation).collect(),
            costs: model.costs(program),
            misses: Misses::of(program, &violations, proven),
            changes: Changes::of(program, model),
        }
    }

    pub(super) fn so_far(best: &BestSoFar) -> Self {
        Model::new(&best.provisional.program, &best.provisional.model, Some(&best.proven))
    }
}

/// A violated instance of a constraint.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// The name of the file or text that has the constraint.
    pub file: String,
    /// The line on which it starts, from 1.
    pub line: usize,
    /// The column at which it starts, from 1.
    pub column: usize,
    /// The constraint as it is written.
    pub rule: String,
    /// Its variables with their values.
    pub bindings: Vec<(String, String)>,
    /// The words of its mark.
    pub message: Option<String>,
    /// How far its nearest count or sum is from being allowed, or 1 if it has none.
    pub miss: i64,
    /// In a closest plan that of its mark, and otherwise 1.
    pub weight: i64,
    /// None unless it is soft in a closest plan.
    pub priority: Option<i64>,
    /// Its counts and sums.
    pub bounds: Vec<Bound>,
}
