//! When to restart, and when the periodic steps are due. Everything counts conflicts or ticks, so that runs repeat.

use crate::knob;

/// No one way of restarting and of choosing values wins across families, so these take turns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// Restarts by the Luby sequence, and saved phases.
    Steady,
    /// Restarts whenever recent clauses are poor. Good at proofs.
    Focused,
    /// Steady, but stays near the best assignment so far. Good at finding models.
    Stable,
    /// Steady, but always decides as the translation advised. Good at plans and paths, where old phases mislead.
    Fresh,
}

fn cycle(turn: u32) -> Mode {
    let digits = (knob!("CYC", 1324) as u64).to_string();
    [Mode::Steady, Mode::Focused, Mode::Stable, Mode::Fresh][(digits.as_bytes()[turn as usize % digits.len()] - b'1') as usize]
}

/// A step that comes due after ever longer intervals of conflicts.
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

    #[inline]
    pub fn elapsed(&mut self, conflicts: u64) -> bool {
        conflicts >= self.due && {
            self.count += 1;
            self.due = conflicts + 1 + (self.interval * f64::from(self.count).powf(self.growth)) as u64;
            true
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Schedule {
    pub mode: Mode,
    turn: u32,
    pub reduce: Period,
    pub rephase: Period,
    pub inprocess: Period,
    switch: Period,
    recent_glue: f64,
    usual_glue: f64,
    conflicts: u64,
    since_restart: u64,
    /// Knuth's reluctant doubling, which yields the Luby sequence.
    luby: (u64, u64),
    luby_unit: u64,
}

impl Schedule {
    pub fn new(hurried: bool) -> Self {
        let period = |interval: f64, growth| Period::new(if hurried { interval / 1000.0 } else { interval }, growth);
        Schedule {
            mode: cycle(0),
            turn: 0,
            reduce: period(knob!("RED", 250), knob!("REDG", 0.5)),
            rephase: period(knob!("REPH", 1000), 1.0),
            inprocess: period(knob!("INP", 2000), knob!("INPG", 0.7)),
            switch: period(knob!("SW", 500), knob!("SWG", 1)),
            recent_glue: 0.0,
            usual_glue: 0.0,
            conflicts: 0,
            since_restart: 0,
            luby: (1, 1),
            luby_unit: if hurried { 1 } else { knob!("LUBY", 128) as u64 },
        }
    }

    pub fn on_conflict(&mut self, glue: u32) {
        self.conflicts += 1;
        self.since_restart += 1;
        let average = |mean: &mut f64, window: u64| *mean += (f64::from(glue) - *mean) / window as f64;
        average(&mut self.recent_glue, self.conflicts.min(32));
        average(&mut self.usual_glue, self.conflicts.min(8192));
    }

    #[inline]
    pub fn restart_is_due(&self) -> bool {
        match self.mode {
            Mode::Focused => self.since_restart >= knob!("RMIN", 8) as u64 && self.recent_glue > knob!("RM", 1.1) * self.usual_glue || self.since_restart > 1000,
            _ => self.since_restart >= self.luby.1 * self.luby_unit,
        }
    }

    pub fn on_restart(&mut self) {
        self.since_restart = 0;
        if self.mode != Mode::Focused {
            let (round, length) = self.luby;
            self.luby = if round & round.wrapping_neg() == length { (round + 1, 1) } else { (round, 2 * length) };
        }
        if self.switch.elapsed(self.conflicts) {
            self.skip(1);
        }
    }

    /// Moves on by some modes.
    pub fn skip(&mut self, turns: u32) {
        self.turn += turns;
        (self.mode, self.luby) = (cycle(self.turn), (1, 1));
    }

    pub fn decay(&self) -> f32 {
        match self.mode {
            Mode::Focused => knob!("DF", 0.94) as f32,
            _ => knob!("DS", 0.95) as f32,
        }
    }
}
