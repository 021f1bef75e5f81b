//! A minimal gap on one level. Three searches take turns on one engine, under a budget that grows each round.
//!
//! - *Correction*: ask for a strict subset of the best gap. If there is none, that gap is minimal.
//! - *Single*: ask for a gap of one item, which needs no such proof.
//! - *Fewest*: minimise the count, by cores and by better models. It leaves a gap whose proof is hard for a shorter one.

use super::guards::Guards;
use super::relaxed::{Item, Relaxed};
use crate::monitor::Stop;
use crate::program::Model;
use sseq_solver::{Budget, Engine, Lit, Optimizer, Outcome, Strategy};

/// Correction gets this many turns for one of each other search, since it alone is sure to make headway.
const CORRECTION_TURNS: u64 = 3;
/// A person has to read the gap. So once one is minimal, a shorter one gets this share of the work so far...
const POLISH_DIVISOR: u64 = 8;
/// ...and these ticks, which are enough for small programs to get the shortest.
const LEAST_POLISH: u64 = 300_000;

/// How hard a level is searched, in ticks.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    pub first_turn: u64,
    /// What the proof that there is no answer set took. A core costs about as much, so shorter turns ask for none.
    pub proof: u64,
    /// Whether that proof was a count. It has then mostly waited for its turn, which the next count need not.
    pub counts: bool,
    pub limit: u64,
    /// Whether the gap must be minimal by count, and not only by inclusion.
    pub fewest: bool,
}

pub enum Ending {
    /// The engine is left with just this gap on the level.
    Minimal(Model),
    NoModel,
    /// With the best model, if there was any.
    OutOfBudget(Option<Model>),
}

/// Items with one literal come and go together.
#[derive(Clone, Copy, Debug)]
struct Group {
    first: Item,
    size: usize,
}

#[derive(Clone)]
struct Candidate {
    /// Places among the groups, in order.
    gap: Vec<usize>,
    size: usize,
    model: Model,
}

impl Candidate {
    fn new(model: Model, groups: &[Group]) -> Self {
        let gap: Vec<usize> = (0..groups.len()).filter(|&place| groups[place].first.is_in(&model)).collect();
        Candidate { size: gap.iter().map(|&place| groups[place].size).sum(), gap, model }
    }
}

/// What is known of the gaps of a level.
struct Findings<'r> {
    groups: Vec<Group>,
    /// The shortest gap so far, and the shortest that is known to be minimal.
    best: Option<Candidate>,
    minimal: Option<Candidate>,
    /// No gap has fewer items. It is more than all items if there is no model.
    least: usize,
    item_count: usize,
    improved: &'r mut dyn FnMut(Model),
}

impl Findings<'_> {
    /// Every gap that is still wanted is shorter than this.
    fn size(&self) -> usize {
        self.best.as_ref().map_or(self.item_count + 1, |best| best.size)
    }

    fn is_settled(&self) -> bool {
        self.least >= self.size()
    }

    fn offer(&mut self, model: Model) {
        let candidate = Candidate::new(model, &self.groups);
        let is_shorter_than =
            |other: &Option<Candidate>| other.as_ref().is_none_or(|other| candidate.size < other.size);
        if candidate.gap.len() == 1 && self.least > 0 && is_shorter_than(&self.minimal) {
            self.minimal = Some(candidate.clone());
        }
        if is_shorter_than(&self.best) {
            (self.improved)(candidate.model.clone());
            self.best = Some(candidate);
        }
    }

    /// The best gap, unless it is known to be minimal.
    fn unproven(&self) -> Option<&[usize]> {
        let best = self.best.as_ref()?;
        self.minimal.as_ref().is_none_or(|minimal| best.size < minimal.size).then_some(&best.gap)
    }
}

pub struct Level<'r, 'a> {
    relaxed: &'r mut Relaxed<'a>,
    findings: Findings<'r>,
    guards: Guards,
    optimizer: Optimizer,
    may_have_single: bool,
}

impl<'r, 'a> Level<'r, 'a> {
    /// `is_needed` says that every model has some item of the level. `known` is a model to start from.
    pub fn new(
        relaxed: &'r mut Relaxed<'a>,
        items: &[Item],
        is_needed: bool,
        known: Option<Model>,
        improved: &'r mut dyn FnMut(Model),
    ) -> Self {
        let mut sorted = items.to_vec();
        sorted.sort_by_key(|item| item.lit);
        let group = |alike: &[Item]| Group { first: alike[0], size: alike.len() };
        let groups: Vec<Group> = sorted.chunk_by(|a, b| a.lit == b.lit).map(group).collect();
        let objective = groups.iter().map(|group| (group.first.lit, group.size as i64)).collect();
        let best = known.map(|model| Candidate::new(model, &groups));
        Level {
            relaxed,
            guards: Guards::new(groups.iter().map(|group| group.first.lit).collect()),
            optimizer: Optimizer::new(vec![objective], Strategy::Models),
            may_have_single: true,
            findings: Findings {
                groups,
                best,
                minimal: None,
                least: is_needed.into(),
                item_count: items.len(),
                improved,
            },
        }
    }

    pub fn minimize(mut self, effort: Effort) -> Result<Ending, Stop> {
        let start = self.ticks();
        let (mut turn, mut last_tick) = (effort.first_turn, start.saturating_add(effort.limit));
        let mut is_polishing = false;
        while !self.findings.is_settled() && self.ticks() < last_tick {
            if self.relaxed.engine.is_interrupted() {
                return Err(Stop::Interrupted);
            }
            let turn_within_limit = turn.min(last_tick - self.ticks());
            self.find_first(turn_within_limit);
            self.find_single(turn_within_limit);
            if !effort.fewest {
                self.correct(turn_within_limit.saturating_mul(CORRECTION_TURNS), effort.counts);
            }
            if self.findings.minimal.is_some() && !effort.fewest && !is_polishing {
                is_polishing = true;
                let polish = (effort.proof + self.ticks() - start) / POLISH_DIVISOR + LEAST_POLISH;
                last_tick = last_tick.min(self.ticks() + polish);
            }
            let turns = if effort.fewest { CORRECTION_TURNS } else { 1 };
            let ticks = turn.saturating_mul(turns).min(last_tick.saturating_sub(self.ticks()));
            self.find_fewer(ticks, effort.counts || turn >= effort.proof);
            turn = turn.saturating_add(1 + turn / 2);
        }
        Ok(self.end(effort.fewest))
    }

    fn ticks(&self) -> u64 {
        self.relaxed.engine.ticks()
    }

    fn solve(&mut self, assumptions: &[Lit], ticks: u64) -> Outcome {
        let outcome = self.relaxed.engine.solve(assumptions, Budget::ticks(ticks));
        if outcome == Outcome::Satisfiable {
            self.findings.offer(self.relaxed.model());
        }
        outcome
    }

    fn find_first(&mut self, ticks: u64) {
        if self.findings.best.is_none() && !self.findings.is_settled() {
            self.findings.groups.iter().for_each(|group| self.relaxed.engine.promote(group.first.lit));
            if self.solve(&[], ticks) == Outcome::Unsatisfiable {
                self.findings.least = self.findings.size();
            }
        }
    }

    fn find_single(&mut self, ticks: u64) {
        let has_single = self.findings.best.as_ref().is_some_and(|best| best.gap.len() <= 1);
        if self.may_have_single && !has_single && !self.findings.is_settled() {
            let guard = self.guards.at_most_one(&mut self.relaxed.engine);
            let outcome = self.solve(&[guard], ticks);
            self.may_have_single = outcome == Outcome::Unknown;
            if outcome == Outcome::Unsatisfiable {
                self.findings.least = self.findings.least.max(2);
            }
        }
    }

    /// With `one_by_one`, each question names the item to give back. Counting needs that, since it sees an at-most-one
    /// group only while its constraint is sure to hold.
    fn correct(&mut self, ticks: u64, one_by_one: bool) {
        let last_tick = self.ticks().saturating_add(ticks);
        while let Some(gap) = self.findings.unproven().filter(|_| !self.findings.is_settled()) {
            let guard = self.guards.strict_subset(gap, &mut self.relaxed.engine);
            let named = if one_by_one { self.guards.doubtful(gap) } else { None };
            let assumptions: Vec<Lit> = [guard].into_iter().chain(named.map(|lit| !lit)).collect();
            match (self.solve(&assumptions, last_tick.saturating_sub(self.ticks())), named) {
                (Outcome::Unknown, _) => return,
                (Outcome::Satisfiable, _) => {}
                (Outcome::Unsatisfiable, Some(lit)) => self.guards.confirm(lit, &mut self.relaxed.engine),
                (Outcome::Unsatisfiable, None) => self.findings.minimal = self.findings.best.clone(),
            }
            if self.ticks() >= last_tick {
                return;
            }
        }
    }

    fn find_fewer(&mut self, ticks: u64, affords_cores: bool) {
        // Below a gap of two, better models are what the search for a single item asks for.
        let wants_models = self.findings.best.is_some() && (self.findings.size() > 2 || !self.may_have_single);
        self.optimizer.strategy = match (affords_cores, wants_models) {
            _ if ticks == 0 || self.findings.is_settled() => return,
            (true, true) => Strategy::Both,
            (true, false) => Strategy::Cores,
            (false, true) => Strategy::Models,
            (false, false) => return,
        };
        self.optimizer.know(&[self.findings.size() as i64]);
        let Relaxed { engine, reader, .. } = &mut *self.relaxed;
        self.optimizer.run(engine, ticks, &mut |engine: &Engine| self.findings.offer(reader.model(engine)));
        self.findings.least = self.findings.least.max(self.optimizer.lower_bounds()[0] as usize);
    }

    fn end(self, fewest: bool) -> Ending {
        let is_settled = self.findings.is_settled();
        let Findings { best, minimal, .. } = self.findings;
        let chosen = match (best, minimal) {
            (None, _) if is_settled => return Ending::NoModel,
            (Some(best), _) if is_settled => best,
            (_, Some(minimal)) if !fewest => minimal,
            (best, _) => return Ending::OutOfBudget(best.map(|best| best.model)),
        };
        self.guards.commit(&chosen.gap, &mut self.relaxed.engine);
        Ending::Minimal(chosen.model)
    }
}
