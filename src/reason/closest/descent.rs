//! The search for the closest plan among those that miss only some constraints. It can pause.

use super::Planner;
use super::engine::MissEngine;
use crate::monitor::Stop;
use crate::program::{EarlierPlan, Model, Price, Tier};
use crate::search::{Costs, Event};
use crate::source::Diagnostic;
use rustc_hash::{FxHashMap, FxHashSet};
use sseq_solver::{Lit, Objective, Optimizer, Outcome, Progress};

pub struct Descent<'a> {
    pub engine: MissEngine<'a>,
    pub best: Option<Model>,
    planner: &'a Planner<'a>,
    optimizer: Optimizer,
    /// By tier, the place of its total among the objectives. None if it has no instance here.
    totals: Vec<Option<usize>>,
    lower_bounds: Vec<i64>,
}

impl<'a> Descent<'a> {
    pub fn new(planner: &'a Planner<'a>, soft: &'a [u32]) -> Result<Self, Diagnostic> {
        let Planner { island, order, context, .. } = planner;
        let mut engine = MissEngine::new(island, soft, &planner.openness, context)?;
        for (level, &fewest) in engine.beliefs().iter().zip(&planner.fewest_beliefs) {
            engine.engine.add_at_most(Lit::TRUE, level, fewest);
        }
        let mut tiers = vec![Vec::new(); order.tiers.len()];
        for (instance, constraints) in engine.instances.iter().enumerate() {
            let Price { tier, weight } = order.price(island.program, island.origin(constraints[0] as usize));
            tiers[tier].push((instance, weight));
        }
        let mut objectives = Vec::new();
        let mut totals = Vec::new();
        for weighted in &tiers {
            totals.push((!weighted.is_empty()).then_some(objectives.len()));
            if !weighted.is_empty() {
                objectives.extend(engine.total_and_largest(weighted)?);
            }
            if let Some(earlier) = order.earlier.as_ref().filter(|_| totals.len() == order.tiers_above_changes()) {
                objectives.push(changes(earlier, &mut engine));
            }
        }
        objectives.extend(Costs::new(island, context.settings, |literal| engine.lit(literal)).objectives);
        let optimizer = engine.optimizer(objectives);
        Ok(Descent { engine, best: None, planner, optimizer, totals, lower_bounds: Vec::new() })
    }

    /// Takes it as proven that every plan misses something that has no mark.
    pub fn expect_unmarked_miss(&mut self) {
        let tiers = self.planner.order.tiers.iter().zip(&self.totals);
        let unmarked = tiers.filter(|(tier, total)| total.is_some() && **tier <= Tier::Unmarked);
        if unmarked.count() == 1 {
            self.optimizer.know_first_bound(1);
        }
    }

    /// Has the search take up a plan that was found elsewhere.
    pub fn start_at(&mut self, plan: &Model) {
        self.engine.start_at(plan);
    }

    pub fn run(&mut self, ticks: u64) -> Result<Outcome, Stop> {
        let last_tick = self.engine.engine.ticks().saturating_add(ticks);
        loop {
            match self.engine.step(&mut self.optimizer, last_tick) {
                Progress::Improved => self.planner.improved(self.best.insert(self.engine.model())),
                Progress::Bounded => {}
                Progress::Optimal => return Ok(Outcome::Satisfiable),
                Progress::NoModel => return Ok(Outcome::Unsatisfiable),
                Progress::Paused => return self.planner.context.monitor.check().map(|()| Outcome::Unknown),
            }
            self.tell_bounds();
        }
    }

    pub fn finish(mut self) -> Result<Option<Model>, Stop> {
        self.run(u64::MAX).map(|_| self.best)
    }

    fn tell_bounds(&mut self) {
        let proven = self.optimizer.lower_bounds();
        let of_total = |total: &Option<usize>| total.and_then(|place| proven.get(place).copied()).unwrap_or(0);
        let bounds: Vec<i64> = self.totals.iter().map(of_total).collect();
        // Where an unmarked constraint has to be missed, missing a lazy one might do better than these bounds.
        let is_unmarked = |(tier, &bound): (&Tier, &i64)| tier.priority().is_none() && bound > 0;
        let is_proven =
            self.planner.program.lazy.is_empty() || !self.planner.order.tiers.iter().zip(&bounds).any(is_unmarked);
        if bounds != self.lower_bounds && is_proven {
            self.planner.context.tell(Event::MissesBounded(&bounds));
            self.lower_bounds = bounds;
        }
    }
}

/// Each shown atom or term costs 1 where it differs from `earlier`.
fn changes(earlier: &EarlierPlan, engine: &mut MissEngine) -> Objective {
    let program = engine.island.program;
    let atoms = program.shown.iter().map(|&atom| (program.show_atom(atom), atom));
    let terms = program.shown_terms.iter().map(|&(term, atom)| (program.symbols.show(term), atom));
    // An atom and a term, or two terms, may be printed alike.
    let mut hidden: FxHashMap<String, Vec<Lit>> = FxHashMap::default();
    for (text, atom) in atoms.chain(terms) {
        hidden.entry(text).or_default().push(engine.engine.lit(atom.negative()));
    }
    let before: FxHashSet<&String> = earlier.atoms.iter().collect();
    let change = |(text, lits): (&String, &Vec<Lit>)| (engine.engine.conjunction(lits).when(before.contains(text)), 1);
    let mut changes: Objective = hidden.iter().map(change).collect();
    changes.retain(|&(lit, _)| lit.when(lit.is_positive()) != Lit::TRUE);
    changes.sort_unstable();
    changes
}
