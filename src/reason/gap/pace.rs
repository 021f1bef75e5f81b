//! All budgets of the search for a gap, in ticks. Their yardsticks are the proof that there is no answer set, and the
//! building of an engine.

use crate::program::Part;
use crate::reason::answer_set::Refutation;
use sseq_solver::Techniques;

/// In each round, the search that is likeliest to get further gets this many times as much as the other.
pub const MAIN_FACTOR: u64 = 10;

/// A gap of fewer items than this has the more time for its proof the shorter it is.
const SHORT_GAP: usize = 8;

pub fn next_round(ticks: u64) -> u64 {
    ticks.saturating_add(1 + ticks / 2)
}

/// How long a search that has `spent` so much without a model goes on before it pauses for a rough one again.
pub fn next_rough_model(spent: u64) -> u64 {
    spent.saturating_mul(7)
}

/// Roughly the ticks that it takes to build an engine with `soft` constraints.
fn build_cost(part: &Part, soft: usize) -> u64 {
    2 * (part.rules.size() + 8 * soft) as u64
}

/// How hard a level is searched.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    pub first_round: u64,
    /// What the proof that there is no answer set took.
    pub proof: u64,
    /// Whether that proof was a count. It has then mostly waited for its budget, which the next count need not.
    pub counts: bool,
    pub limit: u64,
    /// Whether the limit counts anew from each round that shortens the gap.
    pub is_renewed: bool,
    /// Whether the gap must be minimal by count, and not only by inclusion.
    pub fewest: bool,
}

impl Effort {
    /// For a search that goes on until it has its answer. A first round has room for a model and a few conflicts.
    pub(super) fn unlimited(part: &Part, refutation: &Refutation, fewest: bool, techniques: Techniques) -> Self {
        let first_round = techniques.unless_hurried(50_000 + refutation.ticks / 20 + build_cost(part, 0) / 2, 1);
        Effort {
            first_round,
            proof: refutation.ticks,
            counts: refutation.has_counted,
            limit: u64::MAX,
            is_renewed: true,
            fewest,
        }
    }

    /// The same where nothing is known of a proof.
    pub fn without_proof(part: &Part) -> Self {
        let first_round = 50_000 + build_cost(part, 0) / 2;
        Effort { first_round, proof: 0, counts: false, limit: u64::MAX, is_renewed: true, fewest: false }
    }

    /// For a stage that is left for one of `next_size` constraints if it is slow. It gets two proofs, about a second,
    /// and so much that building the next engine is a small part of the whole.
    pub(super) fn before_stage(self, part: &Part, next_size: usize, techniques: Techniques) -> Self {
        let limit = 2 * self.proof + 40_000_000 + 16 * build_cost(part, next_size);
        Effort { limit: techniques.unless_hurried(limit, 20 * next_size as u64), fewest: false, ..self }
    }

    /// For a model that is only there in case the run is stopped. It may take about as long as its engine did, and a
    /// small part of what has been `spent` without any model.
    pub(super) fn rough(part: &Part, spent: u64) -> Self {
        let limit = 100_000 + build_cost(part, 0) + spent / 32;
        Effort { first_round: limit / 4, proof: limit, counts: false, limit, is_renewed: false, fewest: false }
    }

    /// The limit from the round on that has shortened the gap to `items`. The next stage has little to offer for a short
    /// gap, and would only begin its proof again.
    pub(super) fn renewal(&self, items: usize) -> u64 {
        self.limit.saturating_mul((SHORT_GAP / items.max(1)).max(1) as u64)
    }

    /// A person has to read the gap. So once one is minimal, a shorter one gets a small part of the work so far, and
    /// enough for small programs to get the shortest.
    pub(super) fn polish(&self, spent: u64) -> u64 {
        (self.proof + spent) / 30 + 300_000
    }
}
