//! With several threads, the search from above runs on an engine and a thread of its own, while cores raise the lower
//! bound. The two optimisers tell each other their best model and their bound, and nothing else.

use super::rounds::Rounds;
use super::{Optimizer, Progress, Strategy};
use crate::engine::Engine;
use crate::options::Interrupt;
use crate::statistics::Statistics;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;

/// The priorities before `priority` are solved, and on it no model costs less than `cost`. A later bound is greater.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct LowerBound {
    priority: usize,
    cost: i64,
}

/// The best that either optimiser knows.
#[derive(Debug)]
struct Bulletin {
    costs: Vec<i64>,
    /// A model with those costs, over the variables that both engines have. It is empty for the costs at the start,
    /// which both know.
    model: Vec<i8>,
    lower: LowerBound,
}

#[derive(Clone, Debug)]
pub(super) struct Board {
    news: Arc<Mutex<Bulletin>>,
    /// Each engine has variables of its own from here on.
    variables: usize,
}

impl Board {
    fn new(costs: Vec<i64>, variables: usize) -> Self {
        let news = Bulletin { costs, model: Vec::new(), lower: LowerBound::default() };
        Board { news: Arc::new(Mutex::new(news)), variables }
    }

    /// Posts the model of `engine`, if its `costs` are the best.
    pub fn post(&self, costs: &[i64], engine: &Engine) {
        let mut news = self.news();
        if *costs < *news.costs {
            news.costs = costs.to_vec();
            news.model = engine.model[..2 * self.variables].to_vec();
        }
    }

    fn news(&self) -> MutexGuard<'_, Bulletin> {
        self.news.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Holds the partner up while nobody waits for its models.
#[derive(Default)]
struct Gate {
    is_shut: Mutex<bool>,
    changed: Condvar,
}

impl Gate {
    fn set(&self, is_shut: bool) {
        *self.is_shut.lock().unwrap_or_else(PoisonError::into_inner) = is_shut;
        self.changed.notify_all();
    }

    fn pass(&self) {
        let is_shut = self.is_shut.lock().unwrap_or_else(PoisonError::into_inner);
        drop(self.changed.wait_while(is_shut, |is_shut| *is_shut));
    }
}

/// The thread of the search from above. It ends when this is dropped.
pub(super) struct Partner {
    stop: Interrupt,
    gate: Arc<Gate>,
    thread: Option<JoinHandle<Statistics>>,
    /// How many threads the first engine had before it gave up half of them.
    threads: usize,
}

impl Partner {
    /// Runs `search` on a copy of `engine`. Returns none if the system refuses a thread.
    fn start(engine: &mut Engine, search: impl FnOnce(&mut Engine) + Send + 'static) -> Option<Self> {
        let threads = engine.options().threads;
        let gate = Arc::<Gate>::default();
        let mut copy = engine.branch();
        let passed = Arc::clone(&gate);
        let stop = Interrupt::polling(move || {
            passed.pass();
            false
        });
        copy.set_threads(threads / 2);
        copy.team.leader_mut().options.interrupt = stop.clone();
        let thread = std::thread::Builder::new().spawn(move || {
            search(&mut copy);
            copy.statistics()
        });
        let thread = Some(thread.ok()?);
        engine.set_threads(threads.div_ceil(2));
        Some(Partner { stop, gate, thread, threads })
    }

    pub fn hold(&self, is_held: bool) {
        self.gate.set(is_held);
    }

    /// Gives `engine` its threads back, and credits it with the work of the partner.
    pub fn dismiss(mut self, engine: &mut Engine) {
        engine.set_threads(self.threads);
        engine.team.leader_mut().statistics += self.join();
    }

    fn join(&mut self) -> Statistics {
        self.stop.raise();
        self.hold(false);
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

impl Optimizer {
    /// Hands the search from above to a second optimiser, if there are threads for it and the search is long enough.
    pub(super) fn recruit_partner(&mut self, engine: &mut Engine) {
        let is_long =
            engine.statistics().conflicts >= engine.tuning().solo || engine.ticks() >= engine.tuning().hybrid_delay;
        // A caller who brings models of its own searches the engine too, and wants its threads.
        let is_free = self.strategy == Strategy::Both && self.hardens && self.partner.is_none();
        // Only this side has the blueprint.
        let is_ready = is_long && self.has_enlisted;
        let Some(costs) = self.best.as_ref().filter(|_| is_free && is_ready && engine.options().threads > 1) else {
            return;
        };
        let board = self.board.get_or_insert_with(|| Board::new(costs.clone(), engine.variables())).clone();
        let mut second = Optimizer::new(self.objectives.clone(), Strategy::Models);
        second.best = self.best.clone();
        second.priority = self.priority;
        second.is_aside = self.is_aside;
        second.neighbourhoods = self.neighbourhoods.clone();
        second.board = Some(board);
        second.local = self.local.clone();
        second.has_enlisted = true;
        second.start = self.start;
        second.rounds = Rounds::new(engine.variables(), self.outlook, engine.tuning());
        second.rounds.on_first_model();
        self.partner = Partner::start(engine, move |engine| _ = second.run(engine, None, u64::MAX, &mut |_| {}));
        match self.partner {
            Some(_) => self.rounds.scheduler.end_round(),
            None => engine.set_threads(1),
        }
    }

    /// Takes what the other optimiser has found, and tells it the lower bound. Models are told by `offer`.
    pub(super) fn exchange_news(&mut self, engine: &mut Engine) -> Option<Progress> {
        let board = self.board.clone()?;
        let mut news = board.news();
        if self.best.as_ref().is_some_and(|best| news.costs < *best) {
            engine.model.clone_from(&news.model);
            drop(news);
            let is_better = self.offer(engine);
            debug_assert!(is_better, "the costs on the board are those of its model");
            return Some(Progress::Improved);
        }
        news.lower = news.lower.max(LowerBound { priority: self.priority, cost: self.lower });
        let proven = if news.lower.priority > self.priority { self.upper() } else { news.lower.cost };
        let has_risen = proven > self.lower;
        self.lower = proven;
        has_risen.then_some(Progress::Bounded)
    }
}
