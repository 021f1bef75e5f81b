//! One answer set, or an optimal one; and the user's weak constraints for a gap that is already fixed.

use super::{Context, is_satisfiable};
use crate::monitor::{Monitor, Phase, Stop};
use crate::program::{Model, Part};
use crate::rewrite::{Belief, Recipe, Soft, SoftConstraint, Worlds};
use sseq_solver::{Engine, Hint, Lit, Objective, Optimizer, Outcome, Progress, Strategy};

/// A search is taken to be long after this many ticks, plus this many for each atom occurrence.
const PATIENCE: u64 = 30_000_000;
const PATIENCE_BY_SIZE: u64 = 100;

pub(super) enum Attempt {
    Found(Model),
    Refuted(Refutation),
}

/// What the proof that there is no answer set leaves for the search for a gap.
pub(super) struct Refutation {
    pub ticks: u64,
    pub has_counted: bool,
    /// By atom, for `Engine::follow`.
    pub hints: Vec<Hint>,
}

/// Reports models with some gap, from the hints of a search that is long in ending.
pub(super) type Fallback = fn(&Part, &[Hint], &Context, &mut dyn FnMut(Model));

/// The user's weak constraints over *there*. A negative weight moves to the complement, which keeps the order of models.
pub(super) fn objectives(part: &Part, worlds: &Worlds, engine: &Engine, context: &Context) -> Vec<Objective> {
    let term = |&(literal, weight): &(_, i64)| (engine.lit(worlds.there(literal)).when(weight >= 0), weight.abs());
    let levels = part.weak.iter().filter(|level| context.settings.optimize && !level.is_empty());
    levels.map(|level| level.iter().map(term).collect()).collect()
}

/// The search for the model of an engine that is best for the user's weak constraints.
struct BestModel<'a> {
    part: &'a Part<'a>,
    worlds: Worlds,
    engine: Engine,
    optimizer: Optimizer,
    is_optimizing: bool,
    best: Option<Model>,
    /// Set where the bounds are those of the answer sets of the whole program.
    monitor: Option<&'a Monitor>,
}

impl<'a> BestModel<'a> {
    fn new(part: &'a Part, worlds: Worlds, mut engine: Engine, context: &Context) -> Self {
        let objectives = objectives(part, &worlds, &engine, context);
        engine.allow_elimination(objectives.iter().flatten().map(|&(lit, _)| lit));
        let is_optimizing = !objectives.is_empty();
        let mut optimizer = Optimizer::new(objectives, Strategy::Both);
        if is_optimizing {
            let choices = part.program.choices(&part.rules, |atom| (part.global(atom), engine.lit(atom.positive())));
            optimizer = optimizer.with_choices(choices, &engine);
        }
        BestModel { part, worlds, engine, optimizer, is_optimizing, best: None, monitor: None }
    }

    fn run(&mut self, ticks: u64, improved: &mut dyn FnMut(Model)) -> Outcome {
        let last_tick = self.engine.ticks().saturating_add(ticks);
        loop {
            match self.optimizer.step(&mut self.engine, last_tick) {
                Progress::Improved => {
                    let model = self.best.insert(self.worlds.read(self.part, &self.engine));
                    if self.is_optimizing {
                        improved(model.clone());
                    }
                }
                Progress::Bounded => {}
                Progress::Optimal => return Outcome::Satisfiable,
                Progress::NoModel => return Outcome::Unsatisfiable,
                Progress::Paused => return Outcome::Unknown,
            }
            self.publish_lower_bounds();
        }
    }

    fn publish_lower_bounds(&self) {
        let Some(monitor) = self.monitor.filter(|_| self.is_optimizing) else { return };
        let (mut proven, mut bounds) = (self.optimizer.lower_bounds().into_iter(), Vec::new());
        for level in &self.part.weak {
            let Some(bound) = (if level.is_empty() { Some(0) } else { proven.next() }) else { break };
            bounds.push(bound + level.iter().map(|&(_, weight)| weight.min(0)).sum::<i64>());
        }
        monitor.status().lower_bounds = bounds;
    }
}

pub(super) fn find(
    part: &Part,
    context: &Context,
    improved: &mut dyn FnMut(Model),
    fallback: Fallback,
) -> Result<Attempt, Stop> {
    let mut search = BestModel::new(part, Worlds::default(), context.steered_engine(part), context);
    search.monitor = Some(context.monitor).filter(|_| part.is_whole());
    let may_have_gap = context.settings.may_have_any_gap();
    let mut outcome = search.run(PATIENCE + PATIENCE_BY_SIZE * part.rules.size() as u64, improved);
    if outcome == Outcome::Unknown {
        // Should the run be stopped during a long proof, a model with some gap is better than none.
        if may_have_gap && search.best.is_none() && !search.engine.is_interrupted() {
            fallback(part, &search.engine.hints(), context, improved);
        }
        outcome = search.run(u64::MAX, improved);
    }
    let BestModel { engine, best, .. } = search;
    context.count(&engine);
    is_satisfiable(outcome)?;
    Ok(match best {
        Some(model) => Attempt::Found(model),
        None => Attempt::Refuted(Refutation {
            ticks: engine.ticks(),
            has_counted: engine.count().is_some(),
            hints: if may_have_gap { engine.hints() } else { Vec::new() },
        }),
    })
}

/// The best model with the gap of `model`, for the user's weak constraints.
pub(super) fn best_with_gap(
    part: &Part,
    model: Model,
    recipe: Recipe,
    context: &Context,
    improved: &mut dyn FnMut(Model),
) -> Result<Model, Stop> {
    if !context.settings.optimize || part.weak.iter().all(Vec::is_empty) {
        return Ok(model);
    }
    context.monitor.enter(Phase::Solving);
    let (rules, worlds) = Recipe { soft: Soft::Exactly(&model.violated), ..recipe }.apply(part);
    let mut engine = context.engine(&rules);
    drop(rules);
    for &Belief { atom, gap_atom } in worlds.beliefs.iter().flatten() {
        engine.add_clause(&[engine.lit(gap_atom.positive()).when(model.believed.binary_search(&atom).is_ok())]);
    }
    // The gap is minimal, so every model has all of it. Saying so spares the engine that proof.
    for &SoftConstraint { allowed_by, .. } in &worlds.violations {
        engine.add_clause(&[engine.lit(allowed_by)]);
    }
    let known: Vec<Lit> =
        part.rules.atoms().map(|atom| engine.lit(atom.positive()).when(model.is_true(atom))).collect();
    engine.start_at(&known);
    let mut search = BestModel::new(part, worlds, engine, context);
    let outcome = search.run(u64::MAX, improved);
    context.count(&search.engine);
    is_satisfiable(outcome)?;
    Ok(search.best.unwrap_or(model))
}
