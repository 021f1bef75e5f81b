//! When to restart, and when the periodic steps are due. Everything counts conflicts or ticks, so that runs repeat.

/// No one way of restarting and of choosing values wins across families, so these take turns. Each has its own order
/// of the variables and its own phases: they share learnt clauses, and otherwise do not disturb each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// Restarts by the Luby sequence, and stays near the best assignment so far. Good at finding models.
    Stable,
    /// Restarts alike, but decides as the translation advised. Good at plans and paths, where old phases mislead.
    Fresh,
    /// Restarts whenever recent clauses are poor, with saved phases. Good at proofs.
    Focused,
}

const CYCLE: [Mode; 4] = [Mode::Stable, Mode::Fresh, Mode::Stable, Mode::Focused];
const CYCLE_FOR_PROOFS: [Mode; 4] = [Mode::Focused, Mode::Focused, Mode::Stable, Mode::Focused];
/// The first turn lasts this many conflicts. The ticks that it took are the unit for the others.
const FIRST_TURN: u64 = 1000;
const LUBY_UNIT: u64 = 128;
/// In focused mode: the bounds on the conflicts between restarts, and how much worse than usual recent glue may be.
const RESTART_INTERVAL: std::ops::RangeInclusive<u64> = 8..=1000;
const RESTART_MARGIN: f64 = 1.1;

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
    pub mode: Mode,
    pub expects_proof: bool,
    turn: usize,
    pub reduce: Period,
    pub rephase: Period,
    pub inprocess: Period,
    /// In ticks, since a conflict costs several times more in one mode than in another.
    switch: Period,
    is_turn_over: bool,
    first_tick: u64,
    recent_glue: f64,
    usual_glue: f64,
    conflicts: u64,
    since_restart: u64,
    /// Knuth's reluctant doubling, which yields the Luby sequence.
    luby: (u64, u64),
    hurried: bool,
}

impl Schedule {
    pub fn new(hurried: bool) -> Self {
        let period = |interval: f64, growth| Period::new(if hurried { interval / 1000.0 } else { interval }, growth);
        Schedule {
            mode: CYCLE[0],
            expects_proof: false,
            turn: 0,
            reduce: period(250.0, 0.5),
            rephase: period(1000.0, 1.0),
            inprocess: period(500.0, 0.7),
            switch: Period::new(f64::INFINITY, 0.0),
            is_turn_over: false,
            first_tick: 0,
            recent_glue: 0.0,
            usual_glue: 0.0,
            conflicts: 0,
            since_restart: 0,
            luby: (1, 1),
            hurried,
        }
    }

    pub fn on_conflict(&mut self, glue: u32, ticks: u64) {
        self.conflicts += 1;
        self.since_restart += 1;
        let average = |mean: &mut f64, window: u64| *mean += (f64::from(glue) - *mean) / window as f64;
        average(&mut self.recent_glue, self.conflicts.min(32));
        average(&mut self.usual_glue, self.conflicts.min(8192));
        if self.conflicts == 1 {
            self.first_tick = ticks;
        } else if self.conflicts == if self.hurried { 2 } else { FIRST_TURN } {
            self.switch = Period::new((ticks - self.first_tick) as f64, 1.5);
        }
        self.is_turn_over |= self.switch.elapsed(ticks);
    }

    #[inline]
    pub fn restart_is_due(&self) -> bool {
        let is_poor = || self.recent_glue > RESTART_MARGIN * self.usual_glue;
        self.is_turn_over
            || match self.mode {
                Mode::Focused => {
                    self.since_restart >= *if is_poor() { RESTART_INTERVAL.start() } else { RESTART_INTERVAL.end() }
                }
                _ => self.since_restart >= self.luby.1 * if self.hurried { 1 } else { LUBY_UNIT },
            }
    }

    /// Returns whether the turn of the mode is over.
    pub fn on_restart(&mut self) -> bool {
        self.since_restart = 0;
        let (round, length) = self.luby;
        if self.mode != Mode::Focused {
            self.luby = if round & round.wrapping_neg() == length { (round + 1, 1) } else { (round, 2 * length) };
        }
        std::mem::take(&mut self.is_turn_over)
    }

    pub fn next_turn(&mut self) {
        self.turn += 1;
        let cycle = if self.expects_proof { CYCLE_FOR_PROOFS } else { CYCLE };
        (self.mode, self.luby) = (cycle[self.turn % cycle.len()], (1, 1));
    }

    /// Exchanges all but the periods that concern the clauses, of which there is one set.
    pub fn swap_mode(&mut self, other: &mut Schedule) {
        std::mem::swap(self, other);
        std::mem::swap(&mut self.reduce, &mut other.reduce);
        std::mem::swap(&mut self.inprocess, &mut other.inprocess);
    }

    pub fn decay(&self) -> f32 {
        if self.mode == Mode::Focused { 0.94 } else { 0.95 }
    }
}
