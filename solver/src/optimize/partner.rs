//! With several threads, the search from above runs on an engine and a thread of its own, while cores raise the lower
//! bound. The two optimisers tell each other their best model and their bound, and nothing else.

use crate::engine::Engine;
use crate::options::Interrupt;
use crate::statistics::Statistics;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;

/// The levels before `level` are solved, and on it no model costs less than `cost`. A later bound is greater.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct LowerBound {
    pub level: usize,
    pub cost: i64,
}

/// The best that either optimiser knows.
#[derive(Debug)]
pub(super) struct News {
    pub costs: Vec<i64>,
    /// A model with those costs, over the variables that both engines have. It is empty for the costs at the start,
    /// which both know.
    pub model: Vec<i8>,
    pub lower: LowerBound,
}

#[derive(Clone, Debug)]
pub(super) struct Board {
    news: Arc<Mutex<News>>,
    /// Each engine has variables of its own from here on.
    pub variables: usize,
}

impl Board {
    pub fn new(costs: Vec<i64>, variables: usize) -> Self {
        let news = News { costs, model: Vec::new(), lower: LowerBound::default() };
        Board { news: Arc::new(Mutex::new(news)), variables }
    }

    pub fn news(&self) -> MutexGuard<'_, News> {
        self.news.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The thread of the search from above. It ends when this is dropped.
pub(super) struct Partner {
    stop: Interrupt,
    thread: Option<JoinHandle<Statistics>>,
    /// How many threads the first engine had before it gave up half of them.
    threads: usize,
}

impl Partner {
    /// Runs `search` on a copy of `engine`. Returns none if the system refuses a thread.
    pub fn start(engine: &mut Engine, search: impl FnOnce(&mut Engine) + Send + 'static) -> Option<Self> {
        let (threads, stop, mut copy) = (engine.options().threads, Interrupt::default(), engine.branch());
        copy.set_threads(threads / 2);
        copy.team.leader_mut().options.interrupt = stop.clone();
        let thread = std::thread::Builder::new().spawn(move || {
            search(&mut copy);
            copy.statistics()
        });
        let thread = Some(thread.ok()?);
        engine.set_threads(threads.div_ceil(2));
        Some(Partner { stop, thread, threads })
    }

    /// Gives `engine` its threads back, and credits it with the work of the partner.
    pub fn dismiss(mut self, engine: &mut Engine) {
        engine.set_threads(self.threads);
        engine.team.leader_mut().statistics += self.join();
    }

    fn join(&mut self) -> Statistics {
        self.stop.raise();
        match self.thread.take().map(JoinHandle::join) {
            Some(Ok(statistics)) => statistics,
            Some(Err(panic)) if !std::thread::panicking() => std::panic::resume_unwind(panic),
            _ => Statistics::default(),
        }
    }
}

impl Drop for Partner {
    fn drop(&mut self) {
        self.join();
    }
}
