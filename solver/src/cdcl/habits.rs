//! A second set of activities, phases and mode, for a search that would lead the main one astray.

use super::Cdcl;
use super::order::Activities;
use super::phases::Phases;
use super::schedule::Schedule;

#[derive(Clone)]
pub(super) struct Habits {
    activities: Activities,
    phases: Phases,
    schedule: Schedule,
}

impl Cdcl {
    /// Puts the current habits aside, and takes up those that were there. The first time, they are a copy.
    pub fn swap_habits(&mut self) {
        self.backtrack(0);
        let mut other = self.other_habits.take().unwrap_or_else(|| {
            Box::new(Habits {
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
        self.other_habits = Some(other);
    }
}
