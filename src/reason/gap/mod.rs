//! One split model of a program that has no answer set.
//!
//! 1. Islands that share no atom are solved one by one, here.
//! 2. Any model without beliefs whose violations are a minimal correction set is a split model, so constraints are
//!    relaxed first, in `stages` from the user's wishes to the invariants, and beliefs only if that leaves no model.
//! 3. Each stage is one `relaxed` engine, which starts from the phases and activities of the proof.
//! 4. On each `level`, the best gap is shrunk until no strict `subset` has a model, while cores and better models look
//!    for a shorter one.
//! 5. The user's weak constraints are optimised last, on the same engine, with the gap fixed.

mod chaining;
mod correction;
mod effort;
mod findings;
mod hitting;
mod level;
mod relaxed;
mod rough;
mod search;
mod shares;
mod stages;
mod subset;

pub(super) use chaining::chain_forward;
pub(super) use effort::Effort;
pub(super) use level::{Level, LevelOutcome};
pub(super) use relaxed::{Item, Relaxed};
pub(super) use rough::{answer_set_or_rough, rough_models};

use super::Context;
use super::answer_set::{AnswerSetOutcome, Refutation};
use super::ranks::Ranks;
use crate::monitor::{Phase, Stop};
use crate::program::{Island, Model, Program};
use search::GapSearch;

/// Returns none only if the grounder has left instances out, and there is no model that keeps them all without a belief.
pub(super) fn find(
    program: &Program,
    refutation: Refutation,
    ranks: &Ranks,
    context: &Context,
    improved: &mut dyn FnMut(Model),
) -> Result<Option<Model>, Stop> {
    context.monitor.enter(Phase::Shrinking);
    debug_assert_eq!(refutation.hints.len(), program.rules.atom_count());
    let islands = Island::split(program, context.settings.tuning().smallest_island, false);
    let hints_for = |island: &Island| {
        island.rules.atoms().map(|atom| refutation.hints[island.global(atom).index()]).collect::<Vec<_>>()
    };
    // Until it is solved, an island has a rough model, so that there is a whole one to show if the run is stopped.
    let mut models: Vec<Option<Model>> = vec![None; islands.len()];
    if islands.len() > 2 {
        for (island, rough) in islands.iter().zip(&mut models).skip(1) {
            rough_models(island, &hints_for(island), 0, context, &mut |model| *rough = Some(model));
        }
    }
    for (at, island) in islands.iter().enumerate() {
        let is_culprit = at + 1 == islands.len()
            && models[..at].iter().flatten().all(|model| model.believed.is_empty() && model.violated.is_empty());
        // Joining costs as much as the whole program, so the small islands of a large one pass nothing on.
        let is_reported = island.rules.size() * 100 >= program.rules.size();
        let mut report = |model: Model| {
            models[at] = Some(model);
            if is_reported && models.iter().all(Option::is_some) {
                improved(Island::combine(program, islands.iter().zip(models.iter().flatten())));
            }
        };
        let outcome = if is_culprit {
            AnswerSetOutcome::Refuted(Refutation { hints: hints_for(island), ..refutation })
        } else {
            answer_set_or_rough(island, context, &mut report)?
        };
        let model = match outcome {
            AnswerSetOutcome::Found(answer_set) => Some(answer_set),
            AnswerSetOutcome::Refuted(refutation) => {
                GapSearch { island, ranks, context, refutation }.run(&mut report)?
            }
        };
        if model.is_none() {
            return Ok(None);
        }
        models[at] = model;
    }
    Ok(Some(Island::combine(program, islands.iter().zip(models.iter().flatten()))))
}
