//! What the core tells the page while it works.
//!
//! The page stops a worker by ending it, so all that it may want to show then must have been told before.

use js_sys::Function;
use serde::Serialize;
use sseq::embed::{
    Diagnostic, ExplanationView, Interrupt, Mark, Model, ModelView, Monitor, Observer, Program, Settings, Sources,
    Stop, render_all,
};
use std::cell::RefCell;
use std::sync::Arc;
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
    Warnings {
        messages: Vec<String>,
        marks: Vec<Mark>,
    },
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
    Errors {
        messages: Vec<String>,
        marks: Vec<Mark>,
    },
    Fault {
        message: String,
    },
}

/// What waits for its turn to be told.
#[derive(Default)]
struct Backlog {
    monitor: Monitor,
    best: Option<(Arc<Program>, Model)>,
    is_best_told: bool,
    looks: u32,
    next: Option<Instant>,
}

// A worker has one thread, and runs one job.
thread_local! {
    static LISTENER: RefCell<Option<Function>> = RefCell::default();
    static BACKLOG: RefCell<Backlog> = RefCell::default();
}

pub fn messages(stop: &Stop, sources: &Sources) -> Vec<String> {
    if let Stop::BadInput(errors) = stop { render_all(errors, sources, false) } else { Vec::new() }
}

fn marks(diagnostics: &[Diagnostic], sources: &Sources) -> Vec<Mark> {
    diagnostics.iter().filter_map(|diagnostic| Mark::of(diagnostic, sources)).collect()
}

impl Event {
    pub fn tell(self) {
        let json = JsValue::from(serde_json::to_string(&self).expect("an event is plain data"));
        LISTENER.with_borrow(|listener| listener.iter().for_each(|listener| _ = listener.call1(&JsValue::NULL, &json)));
    }

    pub fn ending(exhausted: Result<bool, Stop>, sources: &Sources) -> Event {
        match exhausted {
            Ok(exhausted) => Event::Done { exhausted },
            Err(Stop::Interrupted) => Event::Done { exhausted: false },
            Err(Stop::BadInput(errors)) => {
                Event::Errors { messages: render_all(&errors, sources, false), marks: marks(&errors, sources) }
            }
        }
    }

    fn warn(warnings: &[Diagnostic], sources: &Sources) {
        Event::Warnings { messages: render_all(warnings, sources, false), marks: marks(warnings, sources) }.tell();
    }
}

impl Backlog {
    fn tell_if_due(&mut self) {
        let start = Instant::now();
        if self.next.is_some_and(|next| start < next) {
            return;
        }
        let status = self.monitor.status().clone();
        Event::Progress { phase: status.phase.name(), heaviest: status.heaviest_rule }.tell();
        if let Some((program, model)) = self.best.as_ref().filter(|_| !self.is_best_told) {
            Event::Better(ModelView::new(program, model, &Settings::default())).tell();
            self.is_best_told = true;
        }
        self.next = Some(Instant::now() + INTERVAL.max(start.elapsed() * WORK_PER_TELLING));
    }
}

pub struct Reporter {
    pub has_gap: bool,
    is_listing: bool,
}

impl Reporter {
    pub fn new(listener: Function) -> Self {
        LISTENER.set(Some(listener));
        std::panic::set_hook(Box::new(|panic| Event::Fault { message: panic.to_string() }.tell()));
        let monitor = Monitor::with_interrupt(Interrupt::polling(|| {
            BACKLOG.with_borrow_mut(|backlog| {
                backlog.looks = (backlog.looks + 1) % LOOKS;
                if backlog.looks == 0 {
                    backlog.tell_if_due();
                }
            });
            false
        }));
        monitor.on_alarm(|warning, sources| Event::warn(std::slice::from_ref(warning), sources));
        BACKLOG.set(Backlog { monitor, ..Backlog::default() });
        Reporter { has_gap: false, is_listing: false }
    }

    pub fn monitor(&self) -> Monitor {
        BACKLOG.with_borrow(|backlog| backlog.monitor.clone())
    }

    pub fn begin_listing(&mut self) {
        self.is_listing = true;
        Event::Listing.tell();
    }
}

impl Observer for Reporter {
    fn grounded(&mut self, program: &Program, warnings: &[Diagnostic]) {
        Event::warn(warnings, &program.sources);
    }

    fn improved(&mut self, program: &Arc<Program>, model: Model) {
        let rank = |model: &Model| (model.gap_size(program), model.costs(program));
        BACKLOG.with_borrow_mut(|backlog| {
            let is_better =
                backlog.best.as_ref().is_none_or(|(of, best)| !Arc::ptr_eq(of, program) || rank(&model) < rank(best));
            if is_better && !self.is_listing {
                (backlog.best, backlog.is_best_told) = (Some((Arc::clone(program), model)), false);
                backlog.tell_if_due();
            }
        });
    }

    fn found(&mut self, program: &Arc<Program>, model: Model) -> bool {
        BACKLOG.with_borrow_mut(|backlog| backlog.best = None);
        self.has_gap = model.gap_size(program) > 0;
        Event::Model(ModelView::new(program, &model, &Settings::default())).tell();
        true
    }
}
