//! When to restart, and when the periodic steps are due. Everything counts conflicts or ticks, so that runs repeat.

use crate::tuning::Tuning;

/// No one policy for restarts and phases wins across families, so these alternate. Each has its own order
/// of the variables and its own phases: they share learnt clauses, and otherwise do not disturb each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SearchMode {
    /// Restarts by the Luby sequence, and stays near the best assignment so far. Good at finding models.
    Stable,
    /// Restarts alike, but decides as the translation advised. Good at plans and paths, where old phases mislead.
    Fresh,
    /// Restarts whenever recent clauses are poor, with saved phases. Good at proofs.
    Focused,
}

/// What a caller knows of its next calls.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Expectation {
    #[default]
    Nothing,
    Proof,
    /// A model that takes thousands of decisions to fit together, so that starting afresh loses much.
    DeepModel,
}

impl Expectation {
    fn cycle(self) -> [SearchMode; 4] {
        match self {
            Expectation::Nothing => [SearchMode::Stable, SearchMode::Fresh, SearchMode::Stable, SearchMode::Focused],
            Expectation::Proof => [SearchMode::Focused, SearchMode::Focused, SearchMode::Stable, SearchMode::Focused],
            Expectation::DeepModel => [SearchMode::Stable, SearchMode::Stable, SearchMode::Stable, SearchMode::Focused],
        }
    }
}

/// Knuth's reluctant doubling, whose lengths are the Luby sequence.
#[derive(Clone, Copy, Debug)]
struct Luby {
    round: u64,
    length: u64,
}

impl Luby {
    const START: Luby = Luby { round: 1, length: 1 };

    fn next(self) -> Luby {
        let Luby { round, length } = self;
        let lowest_bit = round & round.wrapping_neg();
        if length == lowest_bit { Luby { round: round + 1, length: 1 } } else { Luby { round, length: 2 * length } }
    }
}

/// A step that comes due after ever longer intervals.
#[derive(Clone, Debug)]
pub(crate) struct Period {
    due: u64,
    interval: f64,
    /// The n-th interval is the first times n to this power.
    growth: f64,
    count: u32,
}

impl Period {
    fn new(interval: f64, growth: f64) -> Self {
        Period { due: interval as u64, interval, growth, count: 1 }
    }

    pub fn cancel(&mut self) {
        self.due = u64::MAX;
    }

    #[inline]
    pub fn elapsed(&mut self, now: u64) -> bool {
        now >= self.due && {
            self.count += 1;
            self.due = now + 1 + (self.interval * f64::from(self.count).powf(self.growth)) as u64;
            true
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Schedule {
    pub mode: SearchMode,
    pub expectation: Expectation,
    switches: usize,
    pub reduce: Period,
    pub rephase: Period,
    pub inprocess: Period,
    /// In ticks, since a conflict costs several times more in one mode than in another.
    switch: Period,
    is_mode_over: bool,
    first_tick: u64,
    recent_glue: f64,
    usual_glue: f64,
    conflicts: u64,
    since_restart: u64,
    luby: Luby,
    tuning: &'static Tuning,
}

impl Schedule {
    pub fn new(tuning: &'static Tuning) -> Self {
        Schedule {
            mode: SearchMode::Stable,
            expectation: Expectation::Nothing,
            switches: 0,
            reduce: Period::new(tuning.reduce_interval, tuning.reduce_growth),
            rephase: Period::new(tuning.rephase_interval, 1.0),
            inprocess: Period::new(tuning.inprocess_interval, tuning.inprocess_growth),
            switch: Period::new(f64::INFINITY, 0.0),
            is_mode_over: false,
            first_tick: 0,
            recent_glue: 0.0,
            usual_glue: 0.0,
            conflicts: 0,
            since_restart: 0,
            luby: Luby::START,
            tuning,
        }
    }

    pub fn on_conflict(&mut self, glue: u32, ticks: u64) {
        self.conflicts += 1;
        self.since_restart += 1;
        let average = |mean: &mut f64, window: u64| *mean += (f64::from(glue) - *mean) / window as f64;
        average(&mut self.recent_glue, self.conflicts.min(self.tuning.recent_glue_window));
        average(&mut self.usual_glue, self.conflicts.min(self.tuning.usual_glue_window));
        if self.conflicts == 1 {
            self.first_tick = ticks;
        } else if self.conflicts == self.tuning.first_mode {
            self.switch = Period::new((ticks - self.first_tick) as f64, self.tuning.mode_growth);
        }
        self.is_mode_over |= self.switch.elapsed(ticks);
    }

    #[inline]
    pub fn restart_is_due(&self) -> bool {
        let is_poor = || self.recent_glue > self.tuning.restart_margin * self.usual_glue;
        self.is_mode_over
            || match self.mode {
                SearchMode::Focused => {
                    self.since_restart
                        >= if is_poor() { self.tuning.shortest_restart } else { self.tuning.longest_restart }
                }
                _ => self.since_restart >= self.luby.length * self.tuning.luby_unit,
            }
    }

    /// Returns whether it is time for the next mode.
    pub fn on_restart(&mut self) -> bool {
        self.since_restart = 0;
        if self.mode != SearchMode::Focused {
            self.luby = self.luby.next();
        }
        std::mem::take(&mut self.is_mode_over)
    }

    pub fn expect(&mut self, expectation: Expectation) {
        self.expectation = expectation;
        self.is_mode_over |= expectation == Expectation::DeepModel && self.mode == SearchMode::Fresh;
    }

    pub fn next_mode(&mut self) {
        self.switches += 1;
        let cycle = self.expectation.cycle();
        self.mode = cycle[self.switches % cycle.len()];
        self.luby = Luby::START;
    }

    /// Exchanges all but the periods that concern the clauses, of which there is one set.
    pub fn swap_mode(&mut self, other: &mut Schedule) {
        std::mem::swap(self, other);
        std::mem::swap(&mut self.reduce, &mut other.reduce);
        std::mem::swap(&mut self.inprocess, &mut other.inprocess);
    }

    /// Bumping reasons shortens proofs, but can lead away from a model that the defaults alone finds at once. So every
    /// other turn of the fresh mode does without, beginning with the first.
    pub fn bumps_reasons(&self) -> bool {
        let cycles = self.switches / self.expectation.cycle().len();
        self.mode != SearchMode::Fresh || !cycles.is_multiple_of(2)
    }

    pub fn rephasings_per_reset(&self) -> u32 {
        match self.expectation {
            Expectation::DeepModel => self.tuning.deep_rephasings_per_reset,
            _ => self.tuning.rephasings_per_reset,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn restarts_follow_the_luby_sequence() {
        let lengths = std::iter::successors(Some(Luby::START), |luby| Some(luby.next())).map(|luby| luby.length);
        assert_eq!(lengths.take(15).collect::<Vec<_>>(), [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]);
    }
}
