//! What a run tells the outside while it works, and how the outside stops it.

use crate::profile::Profile;
use crate::source::{Diagnostic, Sources};
use sseq_solver::Interrupt;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Phase {
    #[default]
    Reading,
    Grounding,
    Solving,
    Shrinking,
    Explaining,
    Writing,
}

impl Phase {
    pub fn name(self) -> &'static str {
        match self {
            Phase::Reading => "reading",
            Phase::Grounding => "grounding",
            Phase::Solving => "solving",
            Phase::Shrinking => "searching for a minimal gap",
            Phase::Explaining => "searching for a conflict",
            Phase::Writing => "writing",
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Status {
    pub phase: Phase,
    /// The place and text of the rule with most instances, and a lower bound on their number.
    pub heaviest_rule: Option<(String, u64)>,
}

/// Takes a warning that cannot wait for the end of its phase.
type Alarm = Box<dyn Fn(&Diagnostic, &Sources) + Send + Sync>;

/// Its clones are the same monitor.
#[derive(Clone, Default)]
pub struct Monitor {
    pub interrupt: Interrupt,
    status: Arc<Mutex<Status>>,
    alarm: Arc<OnceLock<Alarm>>,
    profile: Arc<OnceLock<Mutex<Profile>>>,
}

impl std::fmt::Debug for Monitor {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.interrupt.fmt(out)
    }
}

impl Monitor {
    pub fn with_interrupt(interrupt: Interrupt) -> Self {
        Monitor { interrupt, ..Monitor::default() }
    }

    /// Nothing may be allocated while this is held, since the report of an exhausted memory reads it.
    pub fn status(&self) -> MutexGuard<'_, Status> {
        self.status.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn keep_profile(&self) {
        self.profile.get_or_init(Mutex::default);
    }

    pub fn has_profile(&self) -> bool {
        self.profile.get().is_some()
    }

    /// None unless one is kept.
    pub fn profile(&self) -> Option<MutexGuard<'_, Profile>> {
        Some(self.profile.get()?.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// For a thread that may have run out of memory while it was writing to the profile.
    pub fn profile_if_free(&self) -> Option<MutexGuard<'_, Profile>> {
        self.profile.get()?.try_lock().ok()
    }

    pub fn on_alarm(&self, alarm: impl Fn(&Diagnostic, &Sources) + Send + Sync + 'static) {
        self.alarm.get_or_init(|| Box::new(alarm));
    }

    /// Passes a warning on at once, or gives it back if nobody listens.
    pub fn sound(&self, warning: Diagnostic, sources: &Sources) -> Option<Diagnostic> {
        let Some(alarm) = self.alarm.get() else { return Some(warning) };
        alarm(&warning, sources);
        None
    }

    pub fn enter(&self, phase: Phase) {
        self.status().phase = phase;
    }

    pub fn check(&self) -> Result<(), Stop> {
        if self.interrupt.is_raised() { Err(Stop::Interrupted) } else { Ok(()) }
    }
}

/// Why a run ends without an answer.
#[derive(Clone, Debug)]
pub enum Stop {
    BadInput(Vec<Diagnostic>),
    Interrupted,
}

impl From<Diagnostic> for Stop {
    fn from(diagnostic: Diagnostic) -> Self {
        Stop::BadInput(vec![diagnostic])
    }
}
