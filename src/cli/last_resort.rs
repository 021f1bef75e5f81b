//! A model for a run that ends without any. It is made on a thread of its own, since the search of a large program may
//! be building an engine, and does not see a stop meanwhile.

use crate::program::{Model, Program};
use crate::reason::chained_model;
use std::sync::{Arc, Weak};
use std::time::Duration;

/// A stopped run waits this long for a model, and a little longer.
const TIME_AFTER_STOP: Duration = Duration::from_millis(500);

pub(super) struct LastResort {
    /// Weak, so that a program can be freed before it is grounded again.
    program: Weak<Program>,
    /// How long before the time limit the work has to begin.
    lead: Duration,
}

impl LastResort {
    /// Forward chaining is taken to need at most twice the time of `grounding`.
    pub fn new(program: &Arc<Program>, grounding: Duration) -> Self {
        LastResort { program: Arc::downgrade(program), lead: (2 * grounding).saturating_sub(TIME_AFTER_STOP) }
    }

    pub fn is_due(&self, time_left: Duration) -> bool {
        time_left < self.lead
    }

    pub fn start(self, found: impl FnOnce(&Arc<Program>, Model) + Send + 'static) {
        let chain = move || {
            if let Some(program) = self.program.upgrade()
                && let Some(model) = chained_model(&program)
            {
                found(&program, model);
            }
        };
        // Without a thread the run merely ends without a model.
        let _ = std::thread::Builder::new().spawn(chain);
    }
}
