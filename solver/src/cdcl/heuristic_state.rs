//! A second set of activities, phases and mode, for a search that would lead the main one astray.

use super::Cdcl;
use super::order::Activities;
use super::phases::Phases;
use super::schedule::Schedule;

#[derive(Clone)]
pub(super) struct HeuristicState {
    activities: Activities,
    phases: Phases,
    schedule: Schedule,
}

impl Cdcl {
    /// Puts the current state aside, and takes up the one that was there. The first time, that is a copy.
    pub fn swap_heuristic_state(&mut self) {
        self.backtrack(0);
        let mut other = self.other_heuristic_state.take().unwrap_or_else(|| {
            Box::new(HeuristicState {
                activities: self.order.activities(),
                phases: self.phases.clone(),
                schedule: self.schedule.clone(),
            })
        });
        other.phases.grow_to(self.trail.vars());
        other.phases.backtrack(0);
        std::mem::swap(&mut self.phases, &mut other.phases);
        self.order.swap(&mut other.activities);
        self.schedule.swap_mode(&mut other.schedule);
        self.other_heuristic_state = Some(other);
    }
}
