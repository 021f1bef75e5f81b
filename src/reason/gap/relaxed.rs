//! An engine in which some constraints may be violated, and perhaps some atoms believed.

use crate::monitor::{Phase, Stop};
use crate::program::{Island, Model};
use crate::reason::Context;
use crate::rewrite::{Belief, Recipe, Soft, Worlds};
use crate::search::{Costs, ModelSearch};
use rustc_hash::{FxHashMap, FxHashSet};
use sseq_solver::{Atom, Blueprint, Choices, Engine, Hold, Lit, Literal, Rules};

/// Something that may be in the gap.
#[derive(Clone, Copy, Debug)]
pub struct Item {
    pub kind: ItemKind,
    /// True if the item is in the gap. For a violation it may also be true without need.
    pub lit: Lit,
    /// Whether an earlier item has the same literal, and differs from it only in `_`.
    pub is_repeat: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum ItemKind {
    Belief(Atom),
    /// With the index of the constraint.
    Violation(u32),
}

impl Item {
    pub fn is_in(&self, model: &Model) -> bool {
        match self.kind {
            ItemKind::Belief(atom) => model.believed.binary_search(&atom).is_ok(),
            ItemKind::Violation(constraint) => model.violated.binary_search(&constraint).is_ok(),
        }
    }
}

pub struct Relaxed<'a> {
    pub engine: Engine,
    pub reader: ModelReader<'a>,
    /// By level, lowest component first.
    pub beliefs: Vec<Vec<Item>>,
    context: &'a Context<'a>,
}

/// Turns the models of a relaxed engine into those of the program.
pub struct ModelReader<'a> {
    island: &'a Island<'a>,
    worlds: Worlds,
    pub violations: Vec<Item>,
    /// The indices of the constraints that may be violated, and their literals. None if the rules were rewritten.
    soft: Option<(Vec<u32>, Vec<Lit>)>,
}

impl ModelReader<'_> {
    pub fn blueprint(&self) -> Option<Blueprint<'_>> {
        self.soft.as_ref().map(|(left_out, violations)| Blueprint { rules: &self.island.rules, left_out, violations })
    }
    pub fn model(&self, engine: &Engine) -> Model {
        let violated = self.violations.iter().filter_map(|item| match item.kind {
            ItemKind::Violation(index) if engine.holds(item.lit) => Some(index),
            _ => None,
        });
        let violated = violated.filter(|&index| self.worlds.is_violated(self.island, index, engine)).collect();
        Model { violated, ..self.worlds.read(self.island, engine) }
    }
}

impl Drop for Relaxed<'_> {
    fn drop(&mut self) {
        self.context.engines.count(&self.engine);
    }
}

impl<'a> Relaxed<'a> {
    pub fn new(island: &'a Island, recipe: Recipe, context: &'a Context) -> Self {
        let (Soft::Exactly(soft) | Soft::AtLeast(soft)) = recipe.soft;
        let (mut engine, worlds, lits): (Engine, Worlds, Vec<Lit>);
        if recipe.openness.is_closed() {
            // Without beliefs the rules need no rewriting, and so no copy.
            engine = context.engines.for_island(island, soft);
            worlds = Worlds::default();
            lits = add_soft_constraints(island, soft, &mut engine);
        } else {
            let rules;
            (rules, worlds) = recipe.apply(island);
            engine = context.engines.for_rewriting(&rules, island, |atom| worlds.there(atom.positive()));
            lits = worlds.violations.iter().map(|violation| engine.lit(violation.allowed_by)).collect();
        }
        let program = island.program;
        let mut seen = FxHashSet::default();
        let violation = |(&index, lit): (&u32, Lit)| {
            let origin = island.origin(index as usize);
            let may_repeat =
                program.statements[origin.statement.index()].has_anonymous_variable && origin.is_recorded();
            let is_repeat = may_repeat && !seen.insert((origin.statement, program.slots(origin), lit));
            Item { kind: ItemKind::Violation(index), lit, is_repeat }
        };
        let violations: Vec<Item> = soft.iter().zip(lits.iter().copied()).map(violation).collect();
        let soft = recipe.openness.is_closed().then(|| (soft.to_vec(), lits));
        let belief = |&Belief { atom, gap_atom }: &Belief| Item {
            kind: ItemKind::Belief(atom),
            lit: engine.lit(gap_atom.positive()),
            is_repeat: false,
        };
        let beliefs: Vec<Vec<Item>> = worlds.beliefs.iter().map(|level| level.iter().map(belief).collect()).collect();
        let lits: Vec<Lit> = beliefs.iter().flatten().chain(&violations).map(|item| item.lit).collect();
        let costs = Costs::new(island, context.settings, |literal| engine.lit(worlds.there(literal)));
        engine.allow_elimination(lits.iter().copied().chain(costs.lits()));
        engine.set_costly(&lits);
        Relaxed { engine, reader: ModelReader { island, worlds, violations, soft }, beliefs, context }
    }

    /// Has every item decided to be outside the gap, so that only a conflict puts it there.
    pub fn prefer_small_gaps(&mut self) {
        for item in self.items() {
            self.engine.set_phase(!item.lit, Hold::Always);
        }
    }

    /// Has the next search begin with the values of `model`.
    pub fn start_at(&mut self, model: &Model) {
        let as_in_model = |atom: Atom| self.engine.lit(atom.positive()).when(model.is_true(atom));
        let mut known: Vec<Lit> = self.reader.island.rules.atoms().map(as_in_model).collect();
        known.extend(self.beliefs.iter().flatten().map(|belief| belief.lit.when(belief.is_in(model))));
        self.engine.start_at(&known);
    }

    pub fn choices(&self) -> Choices {
        let island = self.reader.island;
        island.program.choices(&island.rules, |atom| (island.global(atom), self.engine.lit(atom.positive())))
    }

    pub fn empty_engine(&self) -> Engine {
        self.context.engines.for_rules(&Rules::default())
    }

    /// Adds the work of a copy of the engine to the statistics.
    pub fn count(&self, copy: &Engine) {
        self.context.engines.count(copy);
    }

    pub fn items(&self) -> Vec<Item> {
        self.beliefs.iter().flatten().chain(&self.reader.violations).copied().collect()
    }

    pub fn model(&self) -> Model {
        self.reader.model(&self.engine)
    }

    /// The best model for the user's weak constraints among those with the gap of `model`, which must be minimal.
    pub fn best_with_gap(mut self, model: Model, improved: &mut dyn FnMut(Model)) -> Result<Model, Stop> {
        let island = self.reader.island;
        let costs =
            Costs::new(island, self.context.settings, |literal| self.engine.lit(self.reader.worlds.there(literal)));
        if costs.is_empty() {
            return Ok(model);
        }
        self.context.monitor.enter(Phase::Solving);
        // Every model within a minimal gap has all of it. Saying so spares the engine that proof.
        for item in self.items() {
            self.engine.add_clause(&[item.lit.when(item.is_in(&model))]);
        }
        self.start_at(&model);
        let mut best = model;
        let optimum = ModelSearch::optimize(island, costs, &mut self.engine, self.reader.blueprint(), &mut |engine| {
            best = self.reader.model(engine);
            improved(best.clone());
        })?;
        debug_assert!(optimum.is_some(), "the engine still has the model that it was given");
        Ok(best)
    }
}

/// For each constraint, a literal that is true whenever it is violated. Equal constraints share theirs.
fn add_soft_constraints(island: &Island, soft: &[u32], engine: &mut Engine) -> Vec<Lit> {
    debug_assert!(soft.iter().all(|&index| island.rules.get(index as usize).is_constraint()));
    let mut known: FxHashMap<&[Literal], Lit> = FxHashMap::default();
    let add = |&index: &u32| match island.rules.get(index as usize).body {
        [] => Lit::TRUE,
        &[only] => engine.lit(only),
        body => *known.entry(body).or_insert_with(|| {
            let violated = engine.new_lit();
            let clause: Vec<Lit> = body.iter().map(|&literal| !engine.lit(literal)).chain([violated]).collect();
            engine.add_clause(&clause);
            violated
        }),
    };
    soft.iter().map(add).collect()
}
