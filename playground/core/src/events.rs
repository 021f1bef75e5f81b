//! What the core tells the page while it works.
//!
//! The page stops a worker by ending it, so all that it may want to show then must have been told before.

use js_sys::Function;
use serde::Serialize;
use sseq::embed::{BestSoFar, ExplanationView, Failure, Interrupt, Messages, ModelView, Problem, Update};
use std::cell::RefCell;
use std::ops::ControlFlow;
use std::time::Duration;
use wasm_bindgen::JsValue;
use web_time::Instant;

const INTERVAL: Duration = Duration::from_millis(100);
/// The search gets at least so many times the time that telling its progress has taken.
const WORK_PER_TELLING: u32 = 10;
/// The clock is read at every so many looks at the interrupt.
const LOOKS: u32 = 16;

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Event {
    Progress {
        phase: &'static str,
        heaviest: Option<(String, u64)>,
    },
    Warnings(Messages),
    /// The best so far.
    Better(ModelView),
    Model(ModelView),
    /// The models that follow replace the first.
    Listing,
    Explaining,
    Explanation(ExplanationView),
    Done {
        exhausted: bool,
    },
    Errors(Messages),
    Fault {
        message: String,
    },
}

/// What waits for its turn to be told.
#[derive(Default)]
struct Backlog {
    problem: Option<Problem>,
    best: Option<BestSoFar>,
    is_best_told: bool,
    looks: u32,
    next: Option<Instant>,
}

// A worker has one thread, and runs one job.
thread_local! {
    static LISTENER: RefCell<Option<Function>> = RefCell::default();
    static BACKLOG: RefCell<Backlog> = RefCell::default();
}

impl Event {
    pub fn tell(self) {
        let json = JsValue::from(serde_json::to_string(&self).expect("an event is plain data"));
        LISTENER.with_borrow(|listener| listener.iter().for_each(|listener| _ = listener.call1(&JsValue::NULL, &json)));
    }

    pub fn ending(exhausted: Result<bool, Failure>) -> Event {
        match exhausted {
            Ok(exhausted) => Event::Done { exhausted },
            Err(Failure::Interrupted) => Event::Done { exhausted: false },
            Err(Failure::BadInput(errors)) => Event::Errors(errors),
        }
    }
}

impl Backlog {
    fn tell_if_due(&mut self) {
        let start = Instant::now();
        let Some(problem) = self.problem.as_ref().filter(|_| self.next.is_none_or(|next| start >= next)) else {
            return;
        };
        let (phase, heaviest) = problem.progress();
        Event::Progress { phase, heaviest }.tell();
        if let Some(best) = self.best.as_ref().filter(|_| !self.is_best_told) {
            Event::Better(problem.answer(best).view()).tell();
            self.is_best_told = true;
        }
        self.next = Some(Instant::now() + INTERVAL.max(start.elapsed() * WORK_PER_TELLING));
    }
}

/// An empty problem, of whose progress `listener` hears.
pub fn watched_problem(listener: Function) -> Problem {
    LISTENER.set(Some(listener));
    std::panic::set_hook(Box::new(|panic| Event::Fault { message: panic.to_string() }.tell()));
    let interrupt = Interrupt::polling(|| {
        BACKLOG.with_borrow_mut(|backlog| {
            backlog.looks = (backlog.looks + 1) % LOOKS;
            if backlog.looks == 0 {
                backlog.tell_if_due();
            }
        });
        false
    });
    let problem = Problem::new(interrupt, None);
    problem.on_alarm(|warnings| Event::Warnings(warnings).tell());
    BACKLOG.set(Backlog { problem: Some(problem.clone()), ..Backlog::default() });
    problem
}

/// While the models are listed, those that are not final are of no interest.
pub fn pass_on(update: Update, is_listing: bool) -> ControlFlow<()> {
    match update {
        Update::Warnings(warnings) => Event::Warnings(warnings).tell(),
        Update::Better(better) => BACKLOG.with_borrow_mut(|backlog| {
            if !is_listing {
                backlog.best = Some(better.clone());
                backlog.is_best_told = false;
                backlog.tell_if_due();
            }
        }),
        Update::Found(answer) => {
            BACKLOG.with_borrow_mut(|backlog| backlog.best = None);
            Event::Model(answer.view()).tell();
        }
    }
    ControlFlow::Continue(())
}
