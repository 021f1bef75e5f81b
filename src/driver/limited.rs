//! A run for a library: it tells only of models that are better than all before, and may end early with the best.

use super::run;
use crate::input::Input;
use crate::monitor::{Monitor, Stop};
use crate::search::{Conclusion, Event, Listener, Provisional, Settings};
use sseq_solver::Interrupt;
use std::ops::ControlFlow;
use std::time::Duration;
use web_time::Instant;

/// The best model that is not final, and by tier what is proven of its misses.
#[derive(Clone)]
pub struct BestSoFar {
    pub provisional: Provisional,
    pub proven: Vec<i64>,
}

pub enum Limited {
    Concluded(Conclusion),
    /// By the time limit, or by `better`.
    Ended(Option<BestSoFar>),
}

pub fn run_limited(
    input: &mut Input,
    settings: &Settings,
    (monitor, time_limit): (&Monitor, Option<Duration>),
    listener: &mut dyn Listener,
    better: &mut dyn FnMut(&BestSoFar) -> ControlFlow<()>,
) -> Result<Limited, Stop> {
    let deadline = time_limit.and_then(|limit| Instant::now().checked_add(limit));
    let (outer, mut inner) = (monitor.interrupt.clone(), monitor.clone());
    inner.interrupt =
        Interrupt::polling(move || outer.is_raised() || deadline.is_some_and(|end| Instant::now() >= end));
    let mut best: Option<BestSoFar> = None;
    let mut proven = Vec::new();
    let settings = Settings { wants_parting_model: deadline.is_some(), ..settings.clone() };
    let ran = run(input, &settings, &inner, &mut |event: Event| {
        match &event {
            Event::Provisional(new) if best.as_ref().is_none_or(|best| new.is_better_than(&best.provisional)) => {
                let best = best.insert(BestSoFar { provisional: new.clone(), proven: proven.clone() });
                if better(best).is_break() {
                    inner.interrupt.raise();
                }
            }
            Event::MissesBounded(bounds) => proven = bounds.to_vec(),
            Event::Found(_) => {
                best = None;
                proven.clear();
            }
            _ => {}
        }
        listener.hear(event)
    });
    match ran {
        Err(Stop::Interrupted) if !monitor.interrupt.is_raised() => {
            Ok(Limited::Ended(best.map(|best| BestSoFar { proven, ..best })))
        }
        ran => ran.map(Limited::Concluded),
    }
}
