//! When the search counts, and what it gets from that.
//!
//! An *attempt* belongs to one list of assumptions, and runs on their level. It collects the `stated` rows, recovers
//! cliques, and steps through the relaxation. It pauses whenever it has used its share of the ticks. Its
//! rows stay true meanwhile, since the search only adds what follows. A count reaches the search as an ordinary
//! conflict.

mod stated;

use super::clauses::Conflict;
use super::{Cdcl, Reason};
use crate::count::{Count, CountedRow, Cover, Descent, Exclusions, Relaxation, Rows, Source};
use crate::lit::Lit;
use crate::tuning::Tuning;
use stated::Extent;

#[derive(Clone, Debug)]
pub(crate) struct Counting {
    tuning: &'static Tuning,
    attempt: Option<Box<CountAttempt>>,
    scope: Extent,
    most_steps: u64,
    wait: f64,
    /// The conflicts when the assumptions last changed.
    aimed_at: u64,
    /// The ticks when counting last paused, and how many counting may still spend. That may be a debt.
    paused_at: u64,
    credit: f64,
    /// Literals that are true at a price. A clause of three with one of them is an exclusion with an excuse.
    pub costly: Vec<Lit>,
    /// The last count that was found.
    pub found: Option<Count>,
}

#[derive(Clone, Debug)]
struct CountAttempt {
    rows: Rows,
    cover: Cover,
    /// None until the cover is complete.
    relaxation: Option<Relaxation>,
}

/// The rows that hold in every model. Their cliques are recovered bit by bit.
pub(crate) struct RowCollector {
    pub rows: Rows,
    cover: Cover,
}

impl Counting {
    pub fn new(tuning: &'static Tuning) -> Self {
        Counting {
            tuning,
            attempt: None,
            scope: Extent::NearConflicts,
            most_steps: tuning.first_count_steps,
            wait: tuning.first_count_wait,
            aimed_at: 0,
            paused_at: 0,
            credit: 0.0,
            costly: Vec::new(),
            found: None,
        }
    }

    /// Gives counting most of the effort, until that has failed a few times.
    pub fn expect_counts(&mut self) {
        self.wait = self.tuning.least_count_wait;
        self.credit = self.credit.max(0.0);
    }

    pub(super) fn on_new_assumptions(&mut self, conflicts: u64) {
        // The search has been quicker. Where no count is expected, that is as good as a failure.
        if self.attempt.take().is_some() && self.wait >= self.tuning.first_count_wait {
            self.wait = (2.0 * self.wait).min(self.tuning.longest_count_wait);
        }
        self.aimed_at = conflicts;
    }

    fn give_up(&mut self, conflicts: u64) {
        self.aimed_at = conflicts;
        match self.scope {
            Extent::NearConflicts => self.scope = Extent::Everything,
            Extent::Everything => {
                self.scope = Extent::NearConflicts;
                self.wait = (2.0 * self.wait).min(self.tuning.longest_count_wait);
            }
        }
    }
}

impl Cdcl {
    /// Whether counting has earned enough ticks to go on. It is asked at restarts.
    pub(super) fn counting_is_due(&mut self) -> bool {
        let (tuning, amortizes) = (self.tuning(), self.amortizes());
        let ticks = self.ticks();
        let conflicts = self.statistics.conflicts;
        // Starting costs a few passes over the clauses, which cannot be paused.
        let price = if self.counting.attempt.is_some() { 0 } else { self.pass_cost() };
        let counting = &mut self.counting;
        let relaxation = counting.attempt.as_ref().and_then(|attempt| attempt.relaxation.as_ref());
        let haste = if relaxation.is_some_and(|relaxation| relaxation.is_promising) { tuning.count_haste } else { 1.0 };
        counting.credit += haste * (ticks - counting.paused_at) as f64 / counting.wait;
        counting.paused_at = ticks;
        // A helper counts its conflicts from 0 again.
        let is_stuck = conflicts.saturating_sub(counting.aimed_at) as f64 >= tuning.count_patience * counting.wait;
        self.options.techniques.counting && (!amortizes || is_stuck && counting.credit >= price as f64)
    }

    /// Counts for the ticks that it has earned. Runs on the propagated level of the last assumption, and returns a
    /// count as a conflict there.
    pub(super) fn count(&mut self) -> Result<(), Conflict> {
        let start = self.ticks();
        let allowed = if self.amortizes() { self.counting.credit as u64 } else { self.tuning().unearned_count_ticks };
        let mut attempt = self.counting.attempt.take().unwrap_or_else(|| Box::new(self.start_attempt()));
        let mut progress = Descent::Undecided;
        while matches!(progress, Descent::Undecided) && self.ticks() - start <= allowed && !self.is_interrupted() {
            progress = self.advance(&mut attempt);
        }
        let result = match progress {
            Descent::Refuted(multipliers) => {
                self.list_count(*attempt, &multipliers);
                Err(Conflict::Listed)
            }
            Descent::Feasible => {
                self.counting.give_up(self.statistics.conflicts);
                Ok(())
            }
            Descent::Undecided => {
                self.counting.attempt = Some(attempt);
                Ok(())
            }
        };
        self.counting.credit -= (self.ticks() - start) as f64;
        self.counting.paused_at = self.ticks();
        if result.is_err() {
            self.statistics.counts += 1;
            self.counting.expect_counts();
        }
        result
    }

    /// Counts on all rows for at most `ticks`, without any search.
    pub fn count_under(&mut self, assumptions: &[Lit], ticks: u64) -> Option<Count> {
        self.aim_at(&[], &[]);
        for &assumption in assumptions {
            self.propagate().ok()?;
            if self.trail.is_free(assumption) {
                self.trail.open_level();
                self.trail.assign(assumption, Reason::Decision);
            }
        }
        self.propagate().ok()?;
        self.counting.scope = Extent::Everything;
        self.counting.most_steps = u64::MAX;
        let last_tick = self.ticks().saturating_add(ticks);
        let mut attempt = self.start_attempt();
        let multipliers = loop {
            match self.advance(&mut attempt) {
                Descent::Refuted(multipliers) => break multipliers,
                Descent::Undecided if self.ticks() < last_tick && !self.is_interrupted() => {}
                _ => return None,
            }
        };
        self.list_count(attempt, &multipliers);
        let mut count = self.counting.found.take()?;
        for &premise in count.rows.iter().flat_map(|row| &row.premises) {
            count.causes.entry(premise).or_insert_with(|| {
                let mut behind = Vec::new();
                self.decisions_behind(&[!premise], &mut behind);
                behind
            });
        }
        Some(count)
    }

    /// Begins to collect the rows over the first `variables`.
    pub fn begin_rows(&mut self, variables: usize) -> RowCollector {
        self.settle();
        let (mut window, _) = self.window(Extent::Everything);
        window[variables..].fill(false);
        let (rows, groups) = self.stated_rows(&window);
        self.clauses.ticks += self.pass_cost() / 2;
        RowCollector { rows, cover: Cover::new(Exclusions::new(window, groups)) }
    }

    /// Returns false once the rows are complete.
    pub fn collect_rows(&mut self, RowCollector { rows, cover }: &mut RowCollector) -> bool {
        let has_more = cover.advance(&self.clauses.binaries, rows, self.tuning());
        self.clauses.ticks += std::mem::take(&mut cover.exclusions.ticks);
        has_more
    }

    /// Counts work that was done elsewhere. It earns counting nothing.
    pub fn add_ticks(&mut self, ticks: u64) {
        self.clauses.ticks += ticks;
        self.counting.paused_at += ticks;
    }

    fn start_attempt(&mut self) -> CountAttempt {
        let (window, scope) = self.window(self.counting.scope);
        self.counting.scope = scope;
        let (rows, groups) = self.stated_rows(&window);
        self.clauses.ticks += self.pass_cost() / 2;
        CountAttempt { rows, cover: Cover::new(Exclusions::new(window, groups)), relaxation: None }
    }

    fn advance(&mut self, CountAttempt { rows, cover, relaxation }: &mut CountAttempt) -> Descent {
        match relaxation {
            None => {
                if !cover.advance(&self.clauses.binaries, rows, self.tuning()) {
                    self.clauses.ticks += rows.size() as u64 / 2;
                    *relaxation = Some(Relaxation::new(rows));
                }
                self.clauses.ticks += std::mem::take(&mut cover.exclusions.ticks);
                Descent::Undecided
            }
            Some(relaxation) if relaxation.steps >= self.counting.most_steps => {
                self.counting.most_steps *= 2;
                Descent::Feasible
            }
            Some(relaxation) => relaxation.step(rows, self.tuning(), &mut self.clauses.ticks),
        }
    }

    /// Keeps a count, and leaves the false literals that it rests on in `conflict`.
    fn list_count(&mut self, CountAttempt { rows, mut cover, .. }: CountAttempt, multipliers: &[(usize, i128)]) {
        let mut count = Count::default();
        let mut is_traced = true;
        for &(row, multiplier) in multipliers {
            let premises = match rows.source(row) {
                Source::Stated { premises } => Some(premises.to_vec()),
                Source::Clique => cover.premises(&rows, row, &self.clauses.binaries),
            };
            is_traced &= premises.as_ref().is_some_and(|premises| premises.iter().all(|&lit| self.trail.is_true(lit)));
            let (terms, bound) = (rows.terms(row).collect(), rows.bound(row));
            count.rows.push(CountedRow { terms, bound, multiplier, premises: premises.unwrap_or_default() });
        }
        self.conflict.clear();
        if is_traced {
            self.conflict.extend(count.rows.iter().flat_map(|row| &row.premises).map(|&premise| !premise));
        } else {
            // Some clause has gone since the rows were collected. They still follow from all assumptions together.
            let is_assumed =
                |lit: &&Lit| self.trail.level_of(**lit) > 0 && self.trail.reason(lit.var()) == Reason::Decision;
            self.conflict.extend(self.trail.lits.iter().filter(is_assumed).map(|&lit| !lit));
        }
        self.conflict.sort_unstable();
        self.conflict.dedup();
        self.counting.found = Some(count);
    }
}
