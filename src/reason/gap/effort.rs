//! The budgets of the search for a gap, in ticks.

use crate::program::Island;
use crate::reason::answer_set::Refutation;
use crate::search::Settings;
use crate::tuning::Tuning;

/// Roughly the ticks that it takes to build an engine with `soft` constraints.
fn build_cost(island: &Island, soft: usize) -> u64 {
    2 * (island.rules.size() + 8 * soft) as u64
}

fn ticks_before_copy(island: &Island, tuning: &Tuning) -> u64 {
    if island.rules.size() > tuning.largest_copied {
        u64::MAX
    } else {
        tuning.builds_before_copy * build_cost(island, 0)
    }
}

/// How hard a level is searched.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    pub first_round: u64,
    /// What the proof that there is no answer set took.
    pub proof: u64,
    /// Whether that proof was a count. It has then mostly waited for its budget, which the next count need not.
    pub counts: bool,
    /// After so much work, the search for a subset moves to a copy of the engine.
    pub ticks_before_copy: u64,
    pub limit: u64,
    /// Whether the limit counts anew from each round that shortens the gap.
    pub is_renewed: bool,
    /// Whether the gap must be minimal by count, and not only by inclusion.
    pub fewest: bool,
    pub tuning: &'static Tuning,
}

impl Effort {
    /// For a search that goes on until it has its answer. A first round has room for a model and a few conflicts.
    pub(super) fn unlimited(island: &Island, refutation: &Refutation, settings: &Settings) -> Self {
        let tuning = settings.tuning();
        let first_round =
            tuning.first_gap_round + refutation.ticks / tuning.first_round_divisor + build_cost(island, 0) / 2;
        Effort {
            first_round: if settings.techniques.hurried { 1 } else { first_round },
            proof: refutation.ticks,
            counts: refutation.has_counted,
            ticks_before_copy: ticks_before_copy(island, tuning),
            limit: u64::MAX,
            is_renewed: true,
            fewest: settings.fewest,
            tuning,
        }
    }

    /// The same where nothing is known of a proof.
    pub fn without_proof(island: &Island, settings: &Settings) -> Self {
        let tuning = settings.tuning();
        let first_round = tuning.first_gap_round + build_cost(island, 0) / 2;
        Effort {
            first_round,
            proof: 0,
            counts: false,
            ticks_before_copy: ticks_before_copy(island, tuning),
            limit: u64::MAX,
            is_renewed: true,
            fewest: false,
            tuning,
        }
    }

    /// For a stage that is left for one of `next_size` constraints if it is slow.
    pub(super) fn before_stage(self, island: &Island, next_size: usize, settings: &Settings) -> Self {
        let Tuning { stage_proofs, stage_ticks, stage_builds, .. } = *self.tuning;
        let limit = stage_proofs * self.proof + stage_ticks + stage_builds * build_cost(island, next_size);
        Effort { limit: if settings.techniques.hurried { 20 * next_size as u64 } else { limit }, ..self }
    }

    /// For a model that is only there in case the run is stopped, after so much has been `spent` without any.
    pub(super) fn rough(island: &Island, spent: u64, tuning: &'static Tuning) -> Self {
        let limit = tuning.rough_ticks + build_cost(island, 0) + spent / tuning.rough_divisor;
        Effort {
            first_round: limit / 4,
            proof: limit,
            counts: false,
            ticks_before_copy: u64::MAX,
            limit,
            is_renewed: false,
            fewest: false,
            tuning,
        }
    }

    /// The limit from the round on that has shortened the gap to `items`. The next stage has little to offer for a short
    /// gap, and would only begin its proof again.
    pub(super) fn renewal(&self, items: usize) -> u64 {
        self.limit.saturating_mul((self.tuning.short_gap / items.max(1)).max(1) as u64)
    }

    /// What a shorter gap gets once one is minimal.
    pub(super) fn polish(&self, spent: u64) -> u64 {
        (self.proof + spent) / self.tuning.polish_divisor + self.tuning.polish_ticks
    }
}
