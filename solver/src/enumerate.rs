//! Listing models by flipping decisions, which needs no blocking clauses and so no memory for past models.

use crate::cdcl::{Budget, Outcome};
use crate::engine::Engine;
use crate::lit::Lit;

/// Walks the models of an engine under fixed assumptions, each once. Clauses may be added between calls.
#[derive(Clone, Debug)]
pub struct Enumerator {
    /// The caller's assumptions, then the decisions that lead to the last model.
    path: Vec<Lit>,
    /// For each step of the path, whether its complement has nothing left to offer.
    exhausted: Vec<bool>,
    started: bool,
}

impl Enumerator {
    pub fn new(assumptions: &[Lit]) -> Self {
        Enumerator { path: assumptions.to_vec(), exhausted: vec![true; assumptions.len()], started: false }
    }

    /// Leaves the next model in `engine`. `Outcome::Unsatisfiable` says that all have been listed.
    pub fn next(&mut self, engine: &mut Engine) -> Outcome {
        loop {
            if std::mem::replace(&mut self.started, true) && !self.flip() {
                return Outcome::Unsatisfiable;
            }
            match engine.solve(&self.path, Budget::UNLIMITED) {
                Outcome::Satisfiable => {
                    self.path.extend(engine.free_decisions());
                    self.exhausted.resize(self.path.len(), false);
                    return Outcome::Satisfiable;
                }
                Outcome::Unsatisfiable => self.retreat_to(engine.core()),
                Outcome::Unknown => return Outcome::Unknown,
            }
        }
    }

    /// Drops the steps after the last one in `core`: no choice among them can help.
    fn retreat_to(&mut self, core: &[Lit]) {
        let kept = self.path.iter().rposition(|lit| core.contains(lit)).map_or(0, |last| last + 1);
        self.path.truncate(kept);
        self.exhausted.truncate(kept);
    }

    fn flip(&mut self) -> bool {
        let Some(last) = self.exhausted.iter().rposition(|&exhausted| !exhausted) else { return false };
        self.path.truncate(last + 1);
        self.exhausted.truncate(last + 1);
        (self.path[last], self.exhausted[last]) = (!self.path[last], true);
        true
    }
}
