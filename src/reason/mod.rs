//! Models with gaps: one, all of them or their consequences, under each semantics.

mod answer_set;
mod baselines;
mod check;
mod closest;
mod gap;
mod gap_by_gap;
mod listing;
mod ranks;
#[cfg(test)]
mod tests;
mod validity;

pub use check::check;
pub use closest::Planner;
pub use listing::{News, Rest, list};

use crate::monitor::{Monitor, Stop};
use crate::program::{Island, Model, Program};
use crate::rewrite::Openness;
use crate::search::{Engines, Event, Found, Listener, Provisional, Semantics, Settings, UsedInstances};
use answer_set::AnswerSetOutcome;
use sseq_solver::{Budget, Outcome};
use std::cell::RefCell;
use std::ops::ControlFlow;
use std::sync::Arc;

/// What all searches of a run share.
pub struct Context<'a> {
    pub settings: &'a Settings,
    pub monitor: &'a Monitor,
    pub engines: Engines,
    /// Instances of lazy constraints, some of which a search for a gap has found that it must be free to give up.
    pub blocking: UsedInstances,
    hear: Box<dyn Fn(Event) -> ControlFlow<()> + 'a>,
}

impl<'a> Context<'a> {
    pub fn new(settings: &'a Settings, monitor: &'a Monitor, listener: &'a mut dyn Listener) -> Self {
        let listener = RefCell::new(listener);
        let hear = Box::new(move |event: Event| listener.borrow_mut().hear(event));
        Context {
            settings,
            monitor,
            engines: Engines::new(settings, &monitor.interrupt),
            blocking: UsedInstances::default(),
            hear,
        }
    }

    pub fn tell(&self, event: Event) {
        _ = (self.hear)(event);
    }

    /// Breaks if the listener wants no more.
    pub fn offer(&self, found: &Found) -> ControlFlow<()> {
        (self.hear)(Event::Found(found))
    }

    pub fn improved(&self, program: &Arc<Program>, model: Model) {
        self.tell(Event::Provisional(Provisional::new(program, model)));
    }
}

/// Whether a search without a budget found a model.
fn is_satisfiable(outcome: Outcome) -> Result<bool, Stop> {
    if outcome == Outcome::Unknown { Err(Stop::Interrupted) } else { Ok(outcome == Outcome::Satisfiable) }
}

/// Finds the instances of lazy constraints that leave no model even when the constraints `given_up` are.
fn note_blocking_instances(island: &Island, given_up: &[u32], context: &Context) -> Result<(), Stop> {
    if !island.lazy.is_empty() {
        let mut engine = context.engines.noting_instances(island, given_up, Some(context.blocking.clone()));
        is_satisfiable(engine.solve(&[], Budget::UNLIMITED))?;
    }
    Ok(())
}

/// Some model that takes no search. Its gap may be far from minimal, and not every program has one.
pub fn chained_model(program: &Program) -> Option<Model> {
    gap::chain_forward(&Island::whole(program), |_| false)
}

/// Rough models for a run that has been stopped. They do not give way to that stop.
pub fn parting_models(program: &Program, settings: &Settings, improved: &mut dyn FnMut(Model)) {
    let undisturbed = Monitor::default();
    let mut nobody = |_: Event| ControlFlow::Continue(());
    gap::rough_models(&Island::whole(program), &[], 0, &Context::new(settings, &undisturbed, &mut nobody), improved);
}

/// One model, if a program that is simplified as far as `Settings::first_mode` allows can show one.
pub fn one_model(program: &Program, context: &Context, improved: &mut dyn FnMut(Model)) -> Result<Option<Model>, Stop> {
    let settings = context.settings;
    let ranks = ranks::Ranks::new(program, settings)?;
    if settings.algorithm.is_some() {
        return baselines::find(program, Openness::heads, context, improved);
    }
    let refutation = match gap::answer_set_or_rough(&Island::whole(program), context, improved)? {
        AnswerSetOutcome::Found(answer_set) => return Ok(Some(answer_set)),
        AnswerSetOutcome::Refuted(refutation) => refutation,
    };
    match (settings.semantics, settings.hard_constraints) {
        (Semantics::Stable, _) | (Semantics::Split, true) => Ok(None),
        (Semantics::SemiStable, _) | (Semantics::Seq, true) => {
            baselines::find(program, Openness::heads, context, improved)
        }
        // A split model that is optimal level by level is also a semi-equilibrium model.
        (Semantics::Split | Semantics::Seq, false) => {
            let proof = refutation.ticks;
            let found = gap::find(program, refutation, &ranks, context, improved)?;
            if let Some(model) = found.as_ref().filter(|model| !ranks.may_keep_lazy(program, model, settings.fewest)) {
                note_blocking_instances(&Island::whole(program), &ranks.rivals_of_lazy(program, model), context)?;
                return Ok(None);
            }
            Ok(found.map(|model| closest::lessen_misses(program, model, proof, context)))
        }
    }
}

/// One semi-equilibrium or semi-stable model of a program that is grounded so that every atom can be believed.
pub fn one_of_all_beliefs(
    program: &Program,
    context: &Context,
    improved: &mut dyn FnMut(Model),
) -> Result<Option<Model>, Stop> {
    baselines::find(program, Openness::everything, context, improved)
}
