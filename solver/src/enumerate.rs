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
    projection: Option<Vec<Lit>>,
    /// The length of the path before the decisions of the last model.
    asked: usize,
    /// Whether variables have been eliminated, so that the decisions need not determine a model.
    is_partial: bool,
}

impl Enumerator {
    pub fn new(assumptions: &[Lit]) -> Self {
        Enumerator {
            path: assumptions.to_vec(),
            exhausted: vec![true; assumptions.len()],
            started: false,
            projection: None,
            asked: 0,
            is_partial: false,
        }
    }

    /// Lists only one of the models that agree on `projection`.
    pub fn projected(assumptions: &[Lit], projection: Vec<Lit>) -> Self {
        Enumerator { projection: Some(projection), ..Enumerator::new(assumptions) }
    }

    /// Takes the last model back, which a new clause has ruled out. Another may stand for its projection.
    pub fn reject(&mut self) {
        self.path.truncate(self.asked);
        self.exhausted.truncate(self.asked);
        self.started = false;
    }

    /// Whether it is plain, without more search, that the last model was the last of all.
    pub fn is_exhausted(&self) -> bool {
        self.started && !self.is_partial && self.exhausted.iter().all(|&exhausted| exhausted)
    }

    /// Leaves the next model in `engine`. `Outcome::Unsatisfiable` says that all have been listed.
    pub fn next(&mut self, engine: &mut Engine) -> Outcome {
        loop {
            if std::mem::replace(&mut self.started, true) && !self.flip() {
                return Outcome::Unsatisfiable;
            }
            match engine.solve(&self.path, Budget::UNLIMITED) {
                Outcome::Satisfiable => {
                    self.asked = self.path.len();
                    self.is_partial = engine.team.winner().elimination.count() > 0;
                    match &self.projection {
                        Some(projection) => self.path.extend(engine.decisions_on(projection)),
                        None => self.path.extend(engine.free_decisions()),
                    }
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
        self.path[last] = !self.path[last];
        self.exhausted[last] = true;
        true
    }
}
