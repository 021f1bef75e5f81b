//! How many statements of each kind a program in steps has.

use super::Steps;
use sseq_solver::Kind;

#[derive(Clone, Copy, Default)]
pub(super) struct RuleCounts {
    all: usize,
    choices: usize,
    sums: usize,
    disjunctions: usize,
}

impl Steps {
    /// Under the keys of clingo's statistics for a program.
    pub fn sizes(&mut self) -> [(&'static str, usize); 8] {
        let program = self.session.program();
        let counts = &mut self.counts;
        for rule in program.rules.iter_from(std::mem::replace(&mut counts.all, program.rules.len())) {
            counts.choices += usize::from(rule.kind == Kind::Choice);
            counts.sums += usize::from(rule.kind == Kind::Sum);
            counts.disjunctions += usize::from(rule.head.len() > 1);
        }
        [
            ("atoms", program.rules.atom_count()),
            ("rules", counts.all),
            ("rules_normal", counts.all - counts.choices),
            ("rules_choice", counts.choices),
            ("rules_minimize", program.weak.len()),
            ("rules_heuristic", program.heuristics.len()),
            ("sum_bodies", counts.sums),
            ("disjunctions", counts.disjunctions),
        ]
    }

    /// The engine's binary clauses, its ternary ones, and its longer ones. Counting them takes a pass.
    pub fn constraint_counts(&self) -> [usize; 3] {
        self.session.constraint_counts()
    }
}
