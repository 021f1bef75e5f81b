//! Which literals are true in some model. Each model must show a new one, so there are no more steps than literals.

use crate::cdcl::{Budget, Outcome};
use crate::engine::{Engine, Hold};
use crate::lit::Lit;

pub struct Witnesses {
    /// In order.
    unseen: Vec<Lit>,
    /// So many of the first are false in every model under the current assumptions.
    refuted: usize,
    has_model: bool,
}

impl Witnesses {
    pub fn new(lits: impl IntoIterator<Item = Lit>) -> Self {
        let mut unseen: Vec<Lit> = lits.into_iter().collect();
        unseen.sort_unstable();
        unseen.dedup();
        Witnesses { unseen, refuted: 0, has_model: false }
    }

    /// The literals that no recorded model has, in order.
    pub fn unseen(&self) -> &[Lit] {
        &self.unseen
    }

    pub fn is_seen(&self, lit: Lit) -> bool {
        self.unseen.binary_search(&lit).is_err()
    }

    pub fn has_model(&self) -> bool {
        self.has_model
    }

    /// Crosses off what the last model of `engine` has.
    pub fn record(&mut self, engine: &Engine) {
        self.has_model = true;
        self.unseen.retain(|&lit| !engine.holds(lit));
    }

    /// Leaves a model in `engine` that is the first or has an unseen literal. After `Outcome::Unsatisfiable` the
    /// assumptions may change.
    pub fn next(&mut self, engine: &mut Engine, assumptions: &[Lit]) -> Outcome {
        if !self.has_model {
            return engine.solve(assumptions, Budget::UNLIMITED);
        }
        while self.refuted < self.unseen.len() {
            let chunk = &self.unseen[self.refuted..self.unseen.len().min(self.refuted + engine.tuning().witness_chunk)];
            let selector = engine.new_lit();
            engine.add_clause(&[chunk, &[!selector]].concat());
            self.unseen[self.refuted..].iter().for_each(|&lit| engine.set_phase(lit, Hold::ByDefault));
            let outcome = engine.solve(&[assumptions, &[selector]].concat(), Budget::UNLIMITED);
            engine.add_clause(&[!selector]);
            if outcome != Outcome::Unsatisfiable {
                return outcome;
            }
            self.refuted += chunk.len();
        }
        self.refuted = 0;
        Outcome::Unsatisfiable
    }
}
