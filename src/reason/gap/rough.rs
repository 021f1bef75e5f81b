//! A model with a gap that need not be minimal, for a run that is stopped before it has a better one.

use super::level::Level;
use super::pace::Effort;
use super::relaxed::Relaxed;
use crate::monitor::Stop;
use crate::program::{Model, Part};
use crate::reason::Context;
use crate::reason::answer_set::{AnswerSetOutcome, AnswerSetSearch};
use crate::rewrite::{Openness, Recipe, Soft};
use sseq_solver::{Budget, Hint, Outcome};

/// Looks for an answer set. Should the run be stopped during a long search, a model with some gap has been reported.
pub(in crate::reason) fn answer_set_or_rough(
    part: &Part,
    context: &Context,
    improved: &mut dyn FnMut(Model),
) -> Result<AnswerSetOutcome, Stop> {
    let search = AnswerSetSearch::start(part, context, improved);
    if search.is_empty_handed() && context.settings.may_have_any_gap() {
        rough_models(part, &search.hints(), context, improved);
    }
    search.finish(improved)
}

/// Reports some model at once, and better ones for a short while. `hints` are those of a search on the part, or none.
pub fn rough_models(part: &Part, hints: &[Hint], context: &Context, improved: &mut dyn FnMut(Model)) {
    let (openness, constraints) = (Openness::by_components(part, true), part.constraints().collect::<Vec<_>>());
    let recipe = Recipe { openness: &openness, soft: Soft::AtLeast(&constraints), closes_there: true };
    let mut relaxed = Relaxed::new(part, recipe, context);
    relaxed.engine.follow(hints);
    let effort = Effort::rough(part);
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
