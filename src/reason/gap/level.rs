//! The search for a minimal gap on one level. No single way wins, so they take turns under growing budgets.
//!
//! Each stage allows more than the one before, and the last allows the whole level. A gap that is minimal within a
//! stage is minimal on the level, since all of its subsets lie in that stage too.

use super::arena::Arena;
use crate::monitor::Stop;
use crate::program::Model;
use crate::reason::Context;
use sseq_solver::{Outcome, knob};

/// The ways that take turns, as bits, so that tests can run each alone. Finding a first model is always among them.
#[derive(Clone, Copy, Debug)]
pub struct Ways(pub u8);

impl Ways {
    pub const ALL: Ways = Ways(u8::MAX);
    /// Ask for a gap of one, which needs no proof that it is minimal.
    pub const SINGLE: u8 = 1;
    /// Ask for any strict subset of the best gap.
    pub const SUBSET: u8 = 2;
    /// Drop the items of the best gap one at a time.
    pub const IN_ORDER: u8 = 4;
    /// Minimise the count, by cores and by better models.
    pub const FEWEST: u8 = 8;

    pub fn has(self, way: u8) -> bool {
        self.0 & way != 0
    }
}

pub struct Stage<'a, 'b> {
    pub arena: Option<Arena<'a>>,
    pub build: Box<dyn Fn() -> Arena<'a> + 'b>,
    /// Roughly the ticks that building takes. The stage waits until a turn is worth that much.
    pub cost: u64,
    /// No gap of the stage has fewer items; `usize::MAX` if it has no model.
    pub least: usize,
}

pub struct Best {
    pub stage: usize,
    pub gap: Vec<usize>,
    pub model: Model,
}

pub struct LevelSearch<'a, 'b> {
    pub stages: Vec<Stage<'a, 'b>>,
    pub context: &'a Context<'a>,
    pub improved: &'b mut dyn FnMut(Model),
    /// The smallest gap so far.
    pub best: Option<Best>,
    /// The smallest gap that is known to be minimal.
    pub minimal: Option<Best>,
    /// The ticks of one turn, and of all so far.
    pub turn: u64,
    pub spent: u64,
}

impl<'a> LevelSearch<'a, '_> {
    /// Leaves the result in `minimal`, or nothing if no stage has a model.
    pub fn run(&mut self) -> Result<(), Stop> {
        let mut last_tick = u64::MAX;
        while !self.is_settled() && self.spent < last_tick {
            self.context.monitor.check()?;
            self.round(last_tick);
            self.turn += 1 + (self.turn as f64 * knob!("GROW", 1)) as u64;
            // A person has to read the gap, so a bounded share of the effort goes to a shorter one.
            if self.minimal.is_some() && last_tick == u64::MAX && !self.context.settings.fewest {
                last_tick = self.spent + (self.spent as f64 * knob!("POL", 0.5)) as u64 + if self.context.settings.techniques.hurried { 20 } else { 500_000 };
            }
        }
        Ok(())
    }

    /// Whether no stage can have a shorter gap than the minimal one.
    fn is_settled(&self) -> bool {
        let size = self.minimal.as_ref().map_or(usize::MAX, |minimal| minimal.gap.len());
        self.stages.last().is_none_or(|whole| whole.least >= size)
    }

    fn size(&self) -> usize {
        self.best.iter().chain(&self.minimal).map(|best| best.gap.len()).min().unwrap_or(usize::MAX)
    }

    fn round(&mut self, last_tick: u64) {
        let ways = self.context.settings.ways;
        for stage in 0..self.stages.len() {
            let is_only_hope = self.stages[..stage].iter().all(|earlier| earlier.least == usize::MAX);
            let is_affordable = self.stages[stage].arena.is_some() || self.stages[stage].cost <= self.turn.min(last_tick - self.spent.min(last_tick));
            if !is_only_hope && !is_affordable {
                break;
            }
            let is_open = |search: &Self| !search.is_settled() && search.stages[stage].least < search.size() && search.spent < last_tick;
            if is_open(self) && ways.has(Ways::SINGLE) && self.stages[stage].least <= 1 && self.size() > 1 {
                match self.attempt(stage, "single", 1.0, Arena::find_single) {
                    Outcome::Unsatisfiable => self.raise_least(stage, 2),
                    _ => self.check_floor(),
                }
            }
            if is_open(self) && self.size() == usize::MAX && self.attempt(stage, "any", knob!("WA", 1), Arena::find_any) == Outcome::Unsatisfiable {
                self.raise_least(stage, usize::MAX);
            }
            if is_open(self) && (ways.has(Ways::FEWEST) || self.context.settings.fewest) && self.size() != usize::MAX {
                self.count_down(stage);
            }
            if self.best.as_ref().is_some_and(|best| best.stage == stage) && self.spent < last_tick {
                self.shrink();
            }
        }
    }

    fn raise_least(&mut self, stage: usize, least: usize) {
        for stage in &mut self.stages[..=stage] {
            stage.least = stage.least.max(least);
        }
        if least == usize::MAX {
            self.stages[..=stage].iter_mut().for_each(|stage| stage.arena = None);
        }
        self.check_floor();
    }

    /// The best gap is minimal if its stage has no smaller one.
    fn check_floor(&mut self) {
        if self.best.as_ref().is_some_and(|best| best.gap.len() <= self.stages[best.stage].least) {
            self.minimal = self.best.take();
        }
    }

    fn arena(&mut self, stage: usize) -> &mut Arena<'a> {
        let Stage { arena, build, cost, .. } = &mut self.stages[stage];
        self.spent += if arena.is_none() { *cost } else { 0 };
        arena.get_or_insert_with(build)
    }

    /// Gives a way one turn, and takes its model if that is the best.
    fn attempt(&mut self, stage: usize, name: &str, share: f64, way: impl FnOnce(&mut Arena<'a>, u64) -> Outcome) -> Outcome {
        let (turn, size) = (self.turn, self.size());
        let arena = self.arena(stage);
        let before = arena.engine.ticks();
        let outcome = way(arena, (turn as f64 * share) as u64);
        let gap = (outcome == Outcome::Satisfiable).then(|| arena.gap()).filter(|gap| gap.len() < size);
        let (best, ticks) = (gap.map(|gap| Best { stage, gap, model: arena.model() }), arena.engine.ticks() - before);
        if knob!("V", 0) > 0.0 { eprintln!("stage {stage} items {} {name} {outcome:?} ticks {ticks} gap {:?}", arena.items.len(), best.as_ref().map(|b| b.gap.len())); }
        self.spent += ticks;
        if let Some(best) = best {
            (self.improved)(best.model.clone());
            self.best = Some(best);
        }
        outcome
    }

    fn count_down(&mut self, stage: usize) {
        let share = if self.context.settings.fewest { 1.0 } else { knob!("WF", 0.5) };
        if share == 0.0 { return; }
        let (turn, mut size, mut best) = ((self.turn as f64 * share) as u64, self.size(), None);
        let arena = self.arena(stage);
        let before = arena.engine.ticks();
        let outcome = arena.find_fewest(turn, &mut |gap, model| {
            if gap.len() < size {
                size = gap.len();
                best = Some(Best { stage, gap, model: model() });
            }
        });
        let (ticks, least) = (arena.engine.ticks() - before, arena.least_count());
        if knob!("V", 0) > 0.0 { eprintln!("stage {stage} fewest {outcome:?} ticks {ticks} gap {size} least {least}"); }
        self.spent += ticks;
        if let Some(best) = best {
            (self.improved)(best.model.clone());
            self.best = Some(best);
        }
        self.raise_least(stage, if outcome == Outcome::Unsatisfiable { usize::MAX } else { least });
    }

    /// Works on the subsets of the best gap.
    fn shrink(&mut self) {
        let ways = self.context.settings.ways;
        for (way, in_order, share) in [(Ways::SUBSET, false, knob!("WS", 1)), (Ways::IN_ORDER, true, knob!("WO", 0.5))] {
            let last_tick = self.spent + 1 + (self.turn as f64 * share) as u64;
            while ways.has(way) && self.spent < last_tick && share > 0.0 {
                self.check_floor();
                let Some((stage, gap)) = self.best.as_ref().map(|best| (best.stage, best.gap.clone())) else { return };
                let left = last_tick - self.spent;
                match self.attempt(stage, if in_order { "order" } else { "subset" }, share, |arena, _| arena.find_subset(&gap, in_order, left)) {
                    Outcome::Unknown => break,
                    Outcome::Satisfiable if !in_order => {}
                    _ => self.minimal = self.best.take(),
                }
            }
        }
        self.check_floor();
    }
}
