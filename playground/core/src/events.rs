//! What the core tells while it works.
//!
//! The page stops a worker by ending it, so all that it may want to show then must have been told before.

use js_sys::Function;
use serde::Serialize;
use sseq::embed::{Answer, BestSoFar, ExplanationView, Failure, Interrupt, Messages, ModelView, Problem, Refusal};
use std::cell::RefCell;
use std::time::Duration;
use wasm_bindgen::JsValue;
use web_time::Instant;

const INTERVAL: Duration = Duration::from_millis(100);
/// The search gets at least so many times the time that telling its progress has taken.
const WORK_PER_TELLING: u32 = 10;
/// The clock is read at every so many looks at the interrupt.
const LOOKS: u32 = 16;
/// Models beyond these are only counted.
const MOST_MODELS: u64 = 1000;

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Event {
    Progress {
        phase: &'static str,
        heaviest: Option<(String, u64)>,
        count: u64,
    },
    /// For each place that is to be kept, whether it still has a constraint.
    Kept {
        holds: Vec<bool>,
    },
    Warnings(Messages),
    /// The best so far.
    Better(ModelView),
    Model(ModelView),
    /// The models that follow replace those before.
    Listing,
    Explaining,
    Explanation(ExplanationView),
    // Each of the rest ends a job.
    Done {
        verdict: &'static str,
        count: u64,
        exhausted: bool,
    },
    Derivation(ExplanationView),
    Output {
        text: String,
    },
    Usage {
        message: String,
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
    /// The final models of the current search.
    count: u64,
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
}

impl From<Refusal> for Event {
    fn from(refusal: Refusal) -> Event {
        match refusal {
            Refusal::Usage(message) => Event::Usage { message },
            Refusal::Failure(Failure::BadInput(errors)) => Event::Errors(errors),
            Refusal::Failure(Failure::Interrupted) => unreachable!("nothing raises the interrupt"),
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
        Event::Progress { phase, heaviest, count: self.count }.tell();
        if let Some(best) = self.best.as_ref().filter(|_| !self.is_best_told) {
            Event::Better(problem.answer(best).view(self.count + 1)).tell();
            self.is_best_told = true;
        }
        self.next = Some(Instant::now() + INTERVAL.max(start.elapsed() * WORK_PER_TELLING));
    }
}

pub fn tell_to(listener: Function) {
    LISTENER.set(Some(listener));
    std::panic::set_hook(Box::new(|panic| Event::Fault { message: panic.to_string() }.tell()));
}

/// It is never raised. The work looks at it often, which is the only chance to tell of progress.
pub fn ticking_interrupt() -> Interrupt {
    Interrupt::polling(|| {
        BACKLOG.with_borrow_mut(|backlog| {
            backlog.looks = (backlog.looks + 1) % LOOKS;
            if backlog.looks == 0 {
                backlog.tell_if_due();
            }
        });
        false
    })
}

pub fn watch(problem: &Problem) {
    problem.on_alarm(|warnings| Event::Warnings(warnings).tell());
    BACKLOG.set(Backlog { problem: Some(problem.clone()), ..Backlog::default() });
}

pub fn restart_count() {
    BACKLOG.with_borrow_mut(|backlog| backlog.count = 0);
}

pub fn note_better(best: &BestSoFar) {
    BACKLOG.with_borrow_mut(|backlog| {
        backlog.best = Some(best.clone());
        backlog.is_best_told = false;
        backlog.tell_if_due();
    });
}

pub fn note_found(answer: &Answer) {
    BACKLOG.with_borrow_mut(|backlog| {
        backlog.best = None;
        backlog.count += 1;
        if backlog.count <= MOST_MODELS {
            Event::Model(answer.view(backlog.count)).tell();
        }
    });
}
