//! The search for a minimal gap on one level. No single way wins, so they take turns under growing budgets.
//!
//! Each stage allows more than the one before, and the last allows the whole level. A gap that is minimal within a
//! stage is minimal on the level, since all of its subsets lie in that stage too.

use super::arena::{Arena, Step};
use crate::monitor::Stop;
use crate::program::Model;
use crate::reason::Context;
use sseq_solver::{Outcome, Strategy};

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
/// The share of the work so far that may go to a shorter gap.
const POLISH: f64 = 0.15;
const TURN_GROWTH: f64 = 0.7;
/// While the best gap is no longer than this, a gap of one is well worth a try.
const SHORT_GAP: f64 = 3.0;

/// The ticks that each way gets, in turns. Subsets get most, since they alone are sure to make headway.
mod share {
    pub const SUBSET: f64 = 4.0;
    pub const SUBSET_IN_ORDER: f64 = 0.3;
    pub const SINGLE: f64 = 0.6;
    /// For a stage of one item, where any model ends the search.
    pub const SOLE_ITEM: f64 = 3.0;
    pub const ANY: f64 = 1.0;
    pub const FIRST_IN_ORDER: f64 = 0.25;
    pub const LATER_IN_ORDER: f64 = 0.1;
    pub const FEWEST: f64 = 0.4;
    pub const FEWEST_IF_ASKED: f64 = 6.0;
    /// The factor for the narrowest stage, where a wider one is searched too.
    pub const NARROW: f64 = 0.5;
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
            self.turn = self.turn.saturating_add(1 + (self.turn as f64 * TURN_GROWTH) as u64);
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
            self.last_tick = self.last_tick.min(self.spent + (self.spent as f64 * POLISH) as u64 + least);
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
        let is_ready = |stage: &Stage| stage.arena.is_some() || stage.cost <= self.budget(1.0);
        let hopeful = (0..self.stages.len()).filter(|&stage| self.stages[stage].least < self.size());
        // The narrowest stage gives the gaps that users like best, and the widest has the most gaps to find.
        let (narrowest, widest) = (hopeful.clone().next(), hopeful.rev().find(|&stage| is_ready(&self.stages[stage])));
        let narrowest = narrowest.filter(|&stage| !self.has_model() || is_ready(&self.stages[stage]));
        if let Some(stage) = narrowest {
            self.visit(stage, if widest > narrowest { share::NARROW } else { 1.0 });
        }
        if let Some(stage) = widest.filter(|_| widest > narrowest) {
            self.visit(stage, 1.0);
        }
        self.shrink();
    }

    /// Gives a turn to each way that does not start from the best gap.
    fn visit(&mut self, stage: usize, factor: f64) {
        let (ways, fewest) = (self.context.settings.ways, self.context.settings.fewest);
        let is_open = |search: &Self| !search.is_over() && search.stages[stage].least < search.size();
        if !is_open(self) {
            return;
        }
        // Where even the best gap so far is long, a gap of one is unlikely.
        let longest = self.size().min(self.arena(stage).items.len());
        let hopeful = factor * if self.has_model() { (SHORT_GAP / longest as f64).clamp(0.1, 1.0) } else { 1.0 };
        let is_raced = self.context.settings.threads > 1
            && ways.has(Ways::SUBSET)
            && self.best.as_ref().is_some_and(|best| best.stage == stage);
        if is_open(self) && self.wants_single(stage) && !is_raced {
            match self.attempt(
                stage,
                hopeful * if longest == 1 { share::SOLE_ITEM } else { share::SINGLE },
                Arena::find_single,
            ) {
                Outcome::Unsatisfiable => self.raise_least(stage, 2),
                _ => self.check_floor(),
            }
        }
        if is_open(self)
            && !self.has_model()
            && self.attempt(stage, factor * share::ANY, Arena::find_any) == Outcome::Unsatisfiable
        {
            self.raise_least(stage, usize::MAX);
        }
        if is_open(self) && ways.has(Ways::IN_ORDER) {
            self.decide_in_order(
                stage,
                if self.has_model() { hopeful * share::LATER_IN_ORDER } else { factor * share::FIRST_IN_ORDER },
            );
        }
        if is_open(self) && (ways.has(Ways::FEWEST) || fewest) && self.has_model() {
            self.count_down(stage, factor * if fewest { share::FEWEST_IF_ASKED } else { share::FEWEST });
        }
    }

    fn has_model(&self) -> bool {
        self.size() != usize::MAX
    }

    fn wants_single(&self, stage: usize) -> bool {
        self.context.settings.ways.has(Ways::SINGLE) && self.stages[stage].least <= 1 && self.size() > 1
    }

    fn decide_in_order(&mut self, stage: usize, share: f64) {
        let before = self.size();
        match self.attempt(stage, share, Arena::find_in_order) {
            Outcome::Satisfiable if self.size() < before => self.accept(),
            // The new gap is no shorter than the best, but it is known to be minimal.
            Outcome::Satisfiable if self.minimal.is_none() => {
                let arena = self.arena(stage);
                let minimal = Best { stage, gap: arena.gap(), model: arena.model() };
                let shorter = self.best.replace(minimal);
                self.accept();
                self.best = shorter;
            }
            Outcome::Unsatisfiable => self.raise_least(stage, usize::MAX),
            _ => {}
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
    fn attempt(&mut self, stage: usize, share: f64, way: impl FnOnce(&mut Arena<'a>, u64) -> Outcome) -> Outcome {
        let (turn, size) = (self.budget(share), self.size());
        let arena = self.arena(stage);
        let before = arena.engine.ticks();
        let outcome = way(arena, turn);
        let gap = (outcome == Outcome::Satisfiable).then(|| arena.gap()).filter(|gap| gap.len() < size);
        let (best, ticks) = (gap.map(|gap| Best { stage, gap, model: arena.model() }), arena.engine.ticks() - before);
        self.end_turn(ticks, best);
        outcome
    }

    fn end_turn(&mut self, ticks: u64, best: Option<Best>) {
        self.spent += ticks;
        if let Some(best) = best {
            (self.improved)(best.model.clone());
            self.best = Some(best);
        }
    }

    fn count_down(&mut self, stage: usize, share: f64) {
        let (turn, mut size, mut best) = (self.budget(share), self.size(), None);
        let arena = self.arena(stage);
        let before = arena.engine.ticks();
        let outcome = arena.find_fewest(Strategy::Cores, turn, |gap, model| {
            if gap.len() < size {
                size = gap.len();
                best = Some(Best { stage, gap, model: model() });
            }
        });
        let (ticks, least) = (arena.engine.ticks() - before, arena.least_count());
        self.end_turn(ticks, best);
        self.raise_least(stage, if outcome == Outcome::Unsatisfiable { usize::MAX } else { least });
    }

    /// Works down from the best gap. Further threads take other steps from it at the same time.
    fn shrink(&mut self) {
        let ways = self.context.settings.ways;
        for (way, first, share) in
            [(Ways::SUBSET, Step::Subset, share::SUBSET), (Ways::IN_ORDER, Step::InOrder, share::SUBSET_IN_ORDER)]
        {
            let last_tick = self.spent + self.budget(share);
            while ways.has(way) && self.spent < last_tick {
                self.check_floor();
                let Some((stage, gap)) = self.best.as_ref().map(|best| (best.stage, best.gap.clone())) else { return };
                let (steps, left, mut step) = (self.steps(first, stage), last_tick - self.spent, first);
                let outcome = self.attempt(stage, share, |arena, _| {
                    let ended = arena.find_below(&gap, &steps, left);
                    step = ended.0;
                    ended.1
                });
                match (step, outcome) {
                    (_, Outcome::Unknown) => break,
                    (Step::Single, Outcome::Unsatisfiable) => self.raise_least(stage, 2),
                    (Step::Single | Step::Subset, Outcome::Satisfiable) => {}
                    _ => self.accept(),
                }
            }
        }
        self.check_floor();
    }

    /// The steps for the threads, from `first` on.
    fn steps(&self, first: Step, stage: usize) -> Vec<Step> {
        let mut steps = vec![first];
        if first == Step::Subset {
            steps.extend(self.wants_single(stage).then_some(Step::Single));
            steps.extend(self.context.settings.ways.has(Ways::IN_ORDER).then_some(Step::InOrder));
        }
        steps.truncate(self.context.settings.threads.max(1));
        steps
    }
}
