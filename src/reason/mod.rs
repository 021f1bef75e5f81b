//! What to compute, and in which order: one model, all models or consequences, under each semantics.
//!
//! Every semantics agrees with the answer sets where there are any. So the program is first solved as it is, and only
//! if that fails is it rewritten, or grounded again with less simplification.

mod answer_set;
mod baselines;
mod check;
mod gap;
mod listing;
mod ranks;
mod settings;
mod validity;
mod walk;

pub use gap::Ways;
pub use ranks::Place;
pub use settings::{Algorithm, Consequences, Semantics, Settings};

use crate::ground::Mode;
use crate::input::Input;
use crate::monitor::{Monitor, Phase, Stop};
use crate::program::{Model, Program};
use crate::rewrite::Openness;
use crate::source::Diagnostic;
use sseq_solver::{Engine, Options, Outcome, Rules, Statistics};
use std::cell::Cell;
use std::sync::Arc;

/// Receives what a run finds, as it finds it.
pub trait Observer {
    fn grounded(&mut self, _program: &Program, _warnings: &[Diagnostic]) {}

    /// A model that is not final: its gap may not be minimal, or its costs not optimal.
    fn improved(&mut self, _program: &Arc<Program>, _model: Model) {}

    /// A final model. Returning false stops the run.
    fn found(&mut self, program: &Arc<Program>, model: Model) -> bool;
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Summary {
    /// Whether it is known that there are no further models.
    pub exhausted: bool,
    /// Whether the models are optimal for the user's weak constraints.
    pub optimized: bool,
    pub statistics: Statistics,
}

/// What all searches of a run share.
struct Context<'a> {
    settings: &'a Settings,
    monitor: &'a Monitor,
    statistics: Cell<Statistics>,
}

impl Context<'_> {
    fn engine(&self, rules: &Rules) -> Engine {
        let Settings { threads, seed, techniques, .. } = *self.settings;
        Engine::new(rules, &Options { threads, seed, techniques, interrupt: self.monitor.interrupt.clone() })
    }

    /// Adds the figures of an engine that is done.
    fn count(&self, engine: &Engine) {
        let mut statistics = self.statistics.get();
        statistics += engine.statistics();
        self.statistics.set(statistics);
    }
}

/// Whether a search without a budget found a model.
fn is_satisfiable(outcome: Outcome) -> Result<bool, Stop> {
    if outcome == Outcome::Unknown { Err(Stop::Interrupted) } else { Ok(outcome == Outcome::Satisfiable) }
}

pub fn solve(
    input: &mut Input,
    settings: &Settings,
    monitor: &Monitor,
    observer: &mut dyn Observer,
) -> Result<Summary, Stop> {
    let mut grounded =
        input.ground(if settings.semantics == Semantics::Stable { Mode::Stable } else { Mode::OneModel }, monitor)?;
    let warnings = grounded.take_warnings();
    let program = Arc::new(grounded.into_program());
    observer.grounded(&program, &warnings);
    if let Some(span) = program.first_extension.filter(|_| settings.semantics == Semantics::SemiStable) {
        let error = Diagnostic::error("semi-stable models are not defined for choices, aggregates and double negation");
        return Err(error.at(span, "").help("`--semantics seq` and `--semantics split` cover them").into());
    }
    let consequences = settings.consequences.or(program.has_query.then_some(Consequences::Cautious));
    let settings = &Settings { consequences, ..settings.clone() };
    let optimized = settings.optimize && !program.weak.is_empty();
    let context = &Context { settings, monitor, statistics: Cell::default() };
    let mut run = Run { context, observer, count: 0, failure: None };
    monitor.enter(Phase::Solving);
    let exhausted = run.all_stages(program, input)?;
    run.failure.map_or(Ok(Summary { exhausted, optimized, statistics: context.statistics.get() }), |failure| {
        Err(failure.into())
    })
}

struct Run<'a> {
    context: &'a Context<'a>,
    observer: &'a mut dyn Observer,
    count: u64,
    /// Set if `--check` has rejected a model.
    failure: Option<Diagnostic>,
}

impl Run<'_> {
    /// Passes a final model on. Returns whether more are wanted.
    fn deliver(&mut self, program: &Arc<Program>, model: Model) -> bool {
        let settings = self.context.settings;
        if settings.check
            && settings.consequences.is_none()
            && let Err(flaw) = check::check(program, &model, settings.semantics != Semantics::SemiStable)
        {
            let error = Diagnostic::error(format!("the model that sseq found fails its check: {flaw}"));
            self.failure = Some(error.help("this is a fault in sseq; please report it with the input"));
            return false;
        }
        self.count += 1;
        self.observer.found(program, model) && self.count != settings.models
    }

    /// Returns whether there are no further models.
    fn all_stages(&mut self, program: Arc<Program>, input: &mut Input) -> Result<bool, Stop> {
        let (context, settings) = (self.context, self.context.settings);
        let ranks = ranks::Ranks::new(&program, settings)?;
        let wants_one = settings.wants_one(&program);
        let is_hard_split = settings.semantics == Semantics::Split && settings.hard_constraints;
        if wants_one {
            let mut improved = |model: Model| self.observer.improved(&program, model);
            let found = match settings.algorithm {
                Some(_) => baselines::find(&program, Openness::heads, context, &mut improved)?,
                None => match answer_set::find(&program, context, &mut improved)? {
                    Ok(model) => Some(model),
                    Err(_) if settings.semantics == Semantics::Stable || is_hard_split => None,
                    Err(_) if settings.semantics == Semantics::SemiStable || settings.hard_constraints => {
                        baselines::find(&program, Openness::heads, context, &mut improved)?
                    }
                    // A split model that is optimal level by level is also a semi-equilibrium model.
                    Err(refutation) => Some(gap::find(&program, refutation, &ranks, context, &mut improved)?),
                },
            };
            if let Some(model) = found {
                self.deliver(&program, model);
                return Ok(false);
            }
        } else {
            let exhausted =
                listing::list(&program, Semantics::Stable, context, &mut |model| self.deliver(&program, model))?;
            if self.count > 0 || self.failure.is_some() {
                return Ok(exhausted);
            }
        }
        if settings.semantics == Semantics::Stable {
            return Ok(true);
        }
        drop(program);
        let mode = if settings.semantics == Semantics::Split { Mode::AllSplit } else { Mode::AllBeliefs };
        let program = Arc::new(input.ground(mode, context.monitor)?.into_program());
        context.monitor.enter(Phase::Shrinking);
        if wants_one && !is_hard_split {
            let found = baselines::find(&program, Openness::everything, context, &mut |model| {
                self.observer.improved(&program, model)
            })?;
            return Ok(found.map(|model| self.deliver(&program, model)).is_none());
        }
        listing::list(&program, settings.semantics, context, &mut |model| self.deliver(&program, model) && !wants_one)
    }
}
