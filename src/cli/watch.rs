//! The threads that watch the clock and the signals.
//!
//! One shows progress, and on a stop prints the best result and ends the process, whatever the work is doing. Since it
//! writes, it can be blocked. So a second, which never writes, ends the process if the first gets nowhere.

use super::MONITOR;
use crate::monitor::Phase;
use indicatif::{ProgressBar, ProgressDrawTarget};
use std::cell::Cell;
use std::io::IsTerminal;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

const TICK: Duration = Duration::from_millis(50);
/// How long a stopped run may take without getting any output written.
const LAST_CHANCE: Duration = Duration::from_millis(950);
const QUIET_START: Duration = Duration::from_secs(1);

static PROGRESS: LazyLock<ProgressBar> = LazyLock::new(|| {
    ProgressBar::with_draw_target(None, ProgressDrawTarget::hidden())
        .with_style(indicatif::ProgressStyle::default_spinner())
});

/// Runs `write` with the progress line out of the way.
pub(super) fn without_progress<T>(write: impl FnOnce() -> T) -> T {
    if std::io::stderr().is_terminal() { PROGRESS.suspend(write) } else { write() }
}

static WRITES: AtomicU64 = AtomicU64::new(0);

pub(super) fn note_write() {
    WRITES.fetch_add(1, Ordering::Relaxed);
}

/// Says where a stopped run was, and in grounding also which rule it was most busy with.
pub(super) fn report_stop() {
    // The rule is taken and not copied, since nothing may be allocated under the lock.
    let (phase, heaviest_rule) = {
        let mut status = MONITOR.status();
        (status.phase, status.heaviest_rule.take())
    };
    super::say(&format!("stopped while {}", phase.name()));
    if let Some((rule, instances)) = heaviest_rule.filter(|_| phase == Phase::Grounding) {
        super::say(&format!("note: the rule with most instances, at least {instances}, is\n  {rule}"));
    }
}

pub(super) fn end_progress() {
    PROGRESS.finish_and_clear();
}

/// A flag that the signals which ask a process to stop will raise.
pub(super) fn stop_flag() -> Arc<AtomicBool> {
    let flag = Arc::new(AtomicBool::new(false));
    crate::os::raise_on_stop(Arc::clone(&flag));
    flag
}

static IS_WATCHING: AtomicBool = AtomicBool::new(false);
static IS_OUT_OF_MEMORY: AtomicBool = AtomicBool::new(false);

thread_local! {
    static IS_WATCHER: Cell<bool> = const { Cell::new(false) };
}

/// Whether this thread prints the best result when a run is stopped.
pub(super) fn is_watcher() -> bool {
    IS_WATCHER.get()
}

/// Has the run stopped, if anybody watches it, and then never returns.
pub(super) fn stop_for_memory() {
    IS_OUT_OF_MEMORY.store(true, Ordering::Relaxed);
    while IS_WATCHING.load(Ordering::Relaxed) {
        std::thread::sleep(TICK);
    }
}

fn status_or_out_of_memory(status: i32) -> i32 {
    if IS_OUT_OF_MEMORY.load(Ordering::Relaxed) { super::status::OUT_OF_MEMORY } else { status }
}

pub(super) fn exit(status: i32) -> ! {
    super::profile::print();
    std::process::exit(status_or_out_of_memory(status))
}

/// Calls `tick` now and then for a note on the best result so far. On a stop, exits with the status that `stop` returns.
pub(super) fn start(
    limit: Option<Duration>,
    tick: impl Fn() -> Option<String> + Send + 'static,
    stop: impl FnOnce() -> i32 + Send + 'static,
) {
    let start = Instant::now();
    let signalled = stop_flag();
    let is_stopped = move || signalled.load(Ordering::Relaxed) || IS_OUT_OF_MEMORY.load(Ordering::Relaxed);
    let goes_on = move || !is_stopped() && limit.is_none_or(|limit| start.elapsed() < limit);
    let is_running = goes_on.clone();
    let enforce = move || {
        while is_running() {
            std::thread::sleep(TICK);
        }
        let mut seen = None;
        while seen.replace(WRITES.load(Ordering::Relaxed)) != Some(WRITES.load(Ordering::Relaxed)) {
            std::thread::sleep(LAST_CHANCE);
        }
        crate::os::exit_now(status_or_out_of_memory(super::status::STOPPED))
    };
    let watch = move || {
        IS_WATCHER.set(true);
        let mut is_showing = false;
        while goes_on() {
            std::thread::sleep(TICK);
            let best = tick().map(|best| format!(", {best} so far")).unwrap_or_default();
            if start.elapsed() >= QUIET_START && std::io::stderr().is_terminal() && !PROGRESS.is_finished() {
                if !std::mem::replace(&mut is_showing, true) {
                    PROGRESS.set_draw_target(ProgressDrawTarget::stderr());
                }
                let phase = MONITOR.status().phase;
                PROGRESS.set_message(format!("{}, {} s{best}", phase.name(), start.elapsed().as_secs()));
                PROGRESS.tick();
            }
        }
        exit(stop());
    };
    let thread = || std::thread::Builder::new().stack_size(256 << 10);
    if thread().spawn(watch).is_err() || thread().spawn::<_, ()>(enforce).is_err() {
        super::say("error: out of memory: no thread can be started");
        std::process::exit(super::status::OUT_OF_MEMORY);
    }
    IS_WATCHING.store(true, Ordering::Relaxed);
}
