//! What to compute, and in which order: one model, all models or consequences, under each semantics.
//!
//! Every semantics agrees with the answer sets where there are any. So the program is first solved as it is, and only
//! if that fails is it rewritten, or grounded again with less simplification.

mod answer_set;
mod baselines;
mod best_model;
mod check;
mod gap;
mod gap_by_gap;
mod listing;
mod ranks;
mod settings;
#[cfg(test)]
mod tests;
mod validity;

pub use ranks::Place;
pub use settings::{Algorithm, Consequences, Semantics, Settings};

use crate::ground::Mode;
use crate::input::Input;
use crate::monitor::{Monitor, Phase, Stop};
use crate::program::{Model, Part, Program};
use crate::rewrite::Openness;
use crate::session::{ground_last_step, steer};
use crate::source::Diagnostic;
use answer_set::AnswerSetOutcome;
use listing::News;
use sseq_solver::{Engine, Options, Outcome, Rules, Statistics};
use std::cell::Cell;
use std::sync::Arc;

/// Receives what a run finds, as it finds it.
pub trait Observer {
    fn grounded(&mut self, _program: &Program, _warnings: &[Diagnostic]) {}

    /// A model that is not final: its gap may not be minimal, or its costs not optimal.
    fn improved(&mut self, _program: &Arc<Program>, _model: Model) {}

    /// A search begins towards whose answer any model of `program` is a step, such as that of `chained_model`.
    fn seeks_any_gap(&mut self, _program: &Arc<Program>) {}

    /// Whether a run that was interrupted before it had any model should still make a rough one. That takes about as
    /// long as loading the ground program.
    fn wants_parting_model(&self) -> bool {
        false
    }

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
        self.engine_without(rules, &[])
    }

    /// An engine for the answer sets of a part, which follows `#heuristic` if the user wants that.
    fn steered_engine(&self, part: &Part) -> Engine {
        let mut engine = self.engine(&part.rules);
        part.suggest_mutexes(&mut engine);
        if let Some(heuristics) = self.settings.heuristics.filter(|_| part.is_whole()) {
            steer(&mut engine, part.program, heuristics, &mut Default::default());
        }
        engine
    }

    /// `left_out` are indices of rules, sorted.
    fn engine_without(&self, rules: &Rules, left_out: &[u32]) -> Engine {
        let Settings { threads, seed, techniques, .. } = *self.settings;
        let options = Options { threads, seed, techniques, interrupt: self.monitor.interrupt.clone() };
        let mut is_included = vec![true; if left_out.is_empty() { 0 } else { rules.len() }];
        left_out.iter().for_each(|&index| is_included[index as usize] = false);
        Engine::with_some(rules, |index| is_included.get(index) != Some(&false), &options)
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
    let (mut grounded, answer_set) = ground_last_step(input, settings.first_mode(), monitor)?;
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
    let mut run = Run { context, observer, count: 0, has_gap: false, failure: None };
    monitor.enter(Phase::Solving);
    let rest = match answer_set.filter(|_| settings.wants_one(&program) && !optimized) {
        Some(answer_set) => run.deliver_any(&program, Some(answer_set)),
        None => run.answer(program, input)?,
    };
    // Nothing better follows an optimum, and that is all that `--opt-mode opt` asks for.
    let exhausted = rest == Rest::NoMore || optimized && !settings.all_optima && !run.has_gap;
    run.failure.map_or(Ok(Summary { exhausted, optimized, statistics: context.statistics.get() }), |failure| {
        Err(failure.into())
    })
}

/// Some model that takes no search. Its gap may be far from minimal, and not every program has one.
pub fn chained_model(program: &Program) -> Option<Model> {
    gap::chain_forward(&Part::whole(program), |_| false)
}

/// Whether there may be models beyond those that were delivered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Rest {
    NoMore,
    PerhapsMore,
}

struct Run<'a> {
    context: &'a Context<'a>,
    observer: &'a mut dyn Observer,
    count: u64,
    has_gap: bool,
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
        (self.count, self.has_gap) = (self.count + 1, model.gap_size(program) > 0);
        self.observer.found(program, model) && self.count != settings.models
    }

    fn answer(&mut self, program: Arc<Program>, input: &mut Input) -> Result<Rest, Stop> {
        let settings = self.context.settings;
        let wants_one = settings.wants_one(&program);
        let rest = if wants_one { self.one_model(&program)? } else { self.list(&program, Semantics::Stable, false)? };
        if self.count > 0 || self.failure.is_some() || settings.semantics == Semantics::Stable {
            return Ok(rest);
        }
        // What is left to do needs rules that the first grounding has simplified away.
        let has_to_unfold = wants_one && program.has_folded_constraints && settings.may_have_any_gap();
        drop(program);
        if has_to_unfold {
            let program = Arc::new(input.ground(Mode::OneModel, self.context.monitor)?.into_program());
            self.context.monitor.enter(Phase::Solving);
            return self.one_model(&program);
        }
        let is_split = settings.semantics == Semantics::Split;
        let mode = if is_split { Mode::AllSplit } else { Mode::AllBeliefs };
        let program = Arc::new(input.ground(mode, self.context.monitor)?.into_program());
        self.context.monitor.enter(Phase::Shrinking);
        if !wants_one || is_split {
            return self.list(&program, settings.semantics, wants_one);
        }
        let mut improved = |model: Model| self.observer.improved(&program, model);
        let found = baselines::find(&program, Openness::everything, self.context, &mut improved)?;
        Ok(self.deliver_any(&program, found))
    }

    fn deliver_any(&mut self, program: &Arc<Program>, found: Option<Model>) -> Rest {
        let Some(model) = found else { return Rest::NoMore };
        self.deliver(program, model);
        Rest::PerhapsMore
    }

    fn list(&mut self, program: &Arc<Program>, semantics: Semantics, wants_one: bool) -> Result<Rest, Stop> {
        listing::list(program, semantics, self.context, &mut |news| match news {
            News::Final(model) => self.deliver(program, model) && !wants_one,
            News::Improved(model) => {
                self.observer.improved(program, model);
                true
            }
        })
    }

    /// Delivers one model, if the program as it is first grounded can show one.
    fn one_model(&mut self, program: &Arc<Program>) -> Result<Rest, Stop> {
        let (context, mut has_model) = (self.context, false);
        if context.settings.may_have_any_gap() {
            self.observer.seeks_any_gap(program);
        }
        let found = find_one(program, context, &mut |model| {
            has_model = true;
            self.observer.improved(program, model);
        });
        let is_empty_handed = matches!(found, Err(Stop::Interrupted)) && !has_model;
        if is_empty_handed && context.settings.may_have_any_gap() && self.observer.wants_parting_model() {
            let undisturbed = Context { monitor: &Monitor::default(), statistics: Cell::default(), ..*context };
            let mut improved = |model: Model| self.observer.improved(program, model);
            gap::rough_models(&Part::whole(program), &[], 0, &undisturbed, &mut improved);
        }
        Ok(self.deliver_any(program, found?))
    }
}

fn find_one(program: &Program, context: &Context, improved: &mut dyn FnMut(Model)) -> Result<Option<Model>, Stop> {
    let settings = context.settings;
    let ranks = ranks::Ranks::new(program, settings)?;
    if settings.algorithm.is_some() {
        return baselines::find(program, Openness::heads, context, improved);
    }
    let refutation = match gap::answer_set_or_rough(&Part::whole(program), context, improved)? {
        AnswerSetOutcome::Found(answer_set) => return Ok(Some(answer_set)),
        AnswerSetOutcome::Refuted(refutation) => refutation,
    };
    match (settings.semantics, settings.hard_constraints) {
        (Semantics::Stable, _) | (Semantics::Split, true) => Ok(None),
        (Semantics::SemiStable, _) | (Semantics::Seq, true) => {
            baselines::find(program, Openness::heads, context, improved)
        }
        // A split model that is optimal level by level is also a semi-equilibrium model.
        (Semantics::Split | Semantics::Seq, false) => gap::find(program, refutation, &ranks, context, improved),
    }
}
