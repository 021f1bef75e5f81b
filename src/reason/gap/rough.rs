//! A model with a gap that need not be minimal, for a run that is stopped before it has a better one.

use super::chaining::chain_forward;
use super::effort::Effort;
use super::level::Level;
use super::relaxed::Relaxed;
use crate::monitor::Stop;
use crate::program::{Island, Model};
use crate::reason::Context;
use crate::reason::answer_set::{AnswerSetOutcome, AnswerSetSearch};
use crate::rewrite::{Openness, Recipe, Soft};
use sseq_solver::{Budget, Hint, Outcome};

/// Looks for an answer set. A long search pauses ever more rarely for rough models, which get ever more work.
pub(in crate::reason) fn answer_set_or_rough(
    island: &Island,
    context: &Context,
    improved: &mut dyn FnMut(Model),
) -> Result<AnswerSetOutcome, Stop> {
    let mut search = AnswerSetSearch::start(island, context, improved);
    // Where a failing search stands is as often a bad start as a good one, so the first attempt ignores it.
    let mut is_first = true;
    while search.is_empty_handed() && context.settings.may_have_any_gap() {
        let hints = if is_first { Vec::new() } else { search.hints() };
        rough_models(island, &hints, search.ticks(), context, improved);
        search.run(search.ticks().saturating_mul(context.settings.tuning().rough_interval), improved);
        is_first = false;
    }
    search.finish(improved)
}

/// Reports some model at once, and better ones for a short while. `hints` are those of a search on the island that has
/// taken `spent` ticks, or none.
pub fn rough_models(island: &Island, hints: &[Hint], spent: u64, context: &Context, improved: &mut dyn FnMut(Model)) {
    let chained = chain_forward(island, |atom| hints.get(atom.index()).is_some_and(Hint::is_true));
    if let Some(model) = &chained {
        improved(model.clone());
    }
    if context.monitor.interrupt.is_raised() {
        return;
    }
    let openness = Openness::by_components(island, true);
    let constraints = island.constraints().collect::<Vec<_>>();
    let recipe = Recipe { openness: &openness, soft: Soft::AtLeast(&constraints), closes_there: true };
    let mut relaxed = Relaxed::new(island, recipe, context);
    relaxed.engine.take_hints(hints);
    // The hints say nothing of beliefs, and a search that starts without would believe nearly everything.
    if let Some(model) = chained.filter(|_| !openness.is_closed()) {
        relaxed.start_at(&model);
    }
    let effort = Effort::rough(island, spent, context.settings.tuning());
    // Nothing is asked of the gap yet, so that no hard constraint can hold the first model up.
    if relaxed.engine.solve(&[], Budget::ticks(4 * effort.limit)) != Outcome::Satisfiable {
        return;
    }
    let (first, items) = (relaxed.model(), relaxed.items());
    improved(first.clone());
    relaxed.prefer_small_gaps();
    // Whatever it ends with has been reported, and an interrupt is seen by the caller too.
    let _ = Level::new(&mut relaxed, &items, false, Some(first), improved).minimize(effort);
}
