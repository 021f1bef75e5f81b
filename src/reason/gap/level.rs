//! The search for a minimal gap on one level. No single way wins, so they take turns under growing budgets.
//!
//! Each stage allows more than the one before, and the last allows the whole level. A gap that is minimal within a
//! stage is minimal on the level, since all of its subsets lie in that stage too.

use super::arena::Arena;
use crate::monitor::Stop;
use crate::program::Model;
use crate::reason::Context;
use sseq_solver::{Outcome, Strategy, knob};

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

/// The ticks that may always go to a shorter gap, which is enough for small programs to get the shortest.
const LEAST_POLISH: u64 = 300_000;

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
    pub last_tick: u64,
}

impl<'a> LevelSearch<'a, '_> {
    /// Leaves the result in `minimal`, or nothing if no stage has a model.
    pub fn run(&mut self) -> Result<(), Stop> {
        while !self.is_over() {
            self.context.monitor.check()?;
            self.round();
            if self.turn > self.last_tick {
                break;
            }
            self.turn = self.turn.saturating_add(1 + (self.turn as f64 * knob!("GROW", 0.7)) as u64);
        }
        Ok(())
    }

    fn is_over(&self) -> bool {
        self.is_settled() || self.spent >= self.last_tick
    }

    fn budget(&self, share: f64) -> u64 {
        (1 + (self.turn as f64 * share) as u64).min(self.last_tick.saturating_sub(self.spent))
    }

    /// Takes the best gap as minimal. A person has to read it, so a bounded share of the effort goes to a shorter one.
    fn accept(&mut self) {
        self.minimal = self.best.take();
        let settings = self.context.settings;
        if !settings.fewest {
            let least = if settings.techniques.hurried { 20 } else { LEAST_POLISH };
            self.last_tick = self.last_tick.min(self.spent + (self.spent as f64 * knob!("POL", 0.15)) as u64 + least);
        }
    }

    /// Whether no stage can have a shorter gap than the minimal one.
    fn is_settled(&self) -> bool {
        let size = self.minimal.as_ref().map_or(usize::MAX, |minimal| minimal.gap.len());
        self.stages.last().is_none_or(|whole| whole.least >= size)
    }

    fn size(&self) -> usize {
        self.best.iter().chain(&self.minimal).map(|best| best.gap.len()).min().unwrap_or(usize::MAX)
    }

    fn round(&mut self) {
        let is_ready = |stage: &Stage| stage.arena.is_some() || stage.cost <= self.budget(knob!("AFF", 1));
        let hopeful = (0..self.stages.len()).filter(|&stage| self.stages[stage].least < self.size());
        // The narrowest stage gives the gaps that users like best, and the widest has the most gaps to find.
        let (narrowest, widest) = (hopeful.clone().next(), hopeful.rev().find(|&stage| is_ready(&self.stages[stage])));
        let narrowest = narrowest.filter(|&stage| self.size() == usize::MAX || is_ready(&self.stages[stage]));
        if let Some(stage) = narrowest {
            self.visit(stage, if widest > narrowest { knob!("WN", 0.5) } else { 1.0 });
        }
        if let Some(stage) = widest.filter(|_| widest > narrowest) {
            self.visit(stage, 1.0);
        }
        self.shrink();
    }

    fn visit(&mut self, stage: usize, share: f64) {
        let (ways, fewest) = (self.context.settings.ways, self.context.settings.fewest);
        let is_open = |search: &Self| !search.is_over() && search.stages[stage].least < search.size();
        // Where even the best gap so far is long, a gap of one is unlikely, and so is finding the fewest.
        let longest = self.size().min(self.arena(stage).items.len());
        let promise = if self.size() == usize::MAX { 1.0 } else { (knob!("PR", 3) / longest as f64).clamp(0.1, 1.0) };
        if is_open(self) && ways.has(Ways::SINGLE) && self.stages[stage].least <= 1 && self.size() > 1 {
            match self.attempt(stage, "single", share * promise * if longest == 1 { knob!("W11", 3) } else { knob!("W1", 1) }, Arena::find_single) {
                Outcome::Unsatisfiable => self.raise_least(stage, 2),
                _ => self.check_floor(),
            }
        }
        if is_open(self) && self.size() == usize::MAX && self.attempt(stage, "any", share * knob!("WA", 1), Arena::find_any) == Outcome::Unsatisfiable {
            self.raise_least(stage, usize::MAX);
        }
        if is_open(self) && ways.has(Ways::IN_ORDER) && knob!("WD", 0.25) > 0.0 {
            let before = self.size();
            match self.attempt(stage, "first", share * if self.size() == usize::MAX { knob!("WD0", 0.25) } else { promise * knob!("WD", 0.25) }, Arena::find_in_order) {
                Outcome::Satisfiable if self.size() < before => self.accept(),
                Outcome::Satisfiable if self.minimal.is_none() && knob!("TAKE", 1) > 0.0 => {
                    let (arena, best) = (self.arena(stage), None);
                    let best = best.or(Some(Best { stage, gap: arena.gap(), model: arena.model() }));
                    let shorter = std::mem::replace(&mut self.best, best);
                    self.accept();
                    self.best = shorter;
                }
                Outcome::Unsatisfiable => self.raise_least(stage, usize::MAX),
                _ => {}
            }
        }
        if is_open(self) && (ways.has(Ways::FEWEST) || fewest) && self.size() != usize::MAX {
            self.count_down(stage, share * if fewest { knob!("WFF", 3) } else { promise * knob!("WF", 0.25) });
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
            self.accept();
        }
    }

    fn arena(&mut self, stage: usize) -> &mut Arena<'a> {
        let Stage { arena, build, cost, .. } = &mut self.stages[stage];
        self.spent += if arena.is_none() { *cost } else { 0 };
        arena.get_or_insert_with(build)
    }

    /// Gives a way one turn, and takes its model if that is the best.
    fn attempt(&mut self, stage: usize, name: &str, share: f64, way: impl FnOnce(&mut Arena<'a>, u64) -> Outcome) -> Outcome {
        let (turn, size) = (self.budget(share), self.size());
        let arena = self.arena(stage);
        let before = arena.engine.ticks();
        let outcome = way(arena, turn);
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

    fn count_down(&mut self, stage: usize, share: f64) {
        if share == 0.0 { return; }
        let (turn, mut size, mut best) = (self.budget(share), self.size(), None);
        let arena = self.arena(stage);
        let before = arena.engine.ticks();
        let outcome = arena.find_fewest([Strategy::Both, Strategy::Cores, Strategy::Models][knob!("FC", 1) as usize], turn, &mut |gap, model| {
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
        for (way, in_order, share) in [(Ways::SUBSET, false, knob!("WS", 2)), (Ways::IN_ORDER, true, knob!("WO", 0.5))] {
            let last_tick = self.spent + self.budget(share);
            while ways.has(way) && self.spent < last_tick && share > 0.0 {
                self.check_floor();
                let Some((stage, gap)) = self.best.as_ref().map(|best| (best.stage, best.gap.clone())) else { return };
                let left = last_tick - self.spent;
                match self.attempt(stage, if in_order { "order" } else { "subset" }, share, |arena, _| arena.find_subset(&gap, in_order, left)) {
                    Outcome::Unknown => break,
                    Outcome::Satisfiable if !in_order => {}
                    _ => self.accept(),
                }
            }
        }
        self.check_floor();
    }
}
