//! The thread that watches the clock and the signals, and shows progress.
//!
//! It ends the process itself, so a stop takes effect at once whatever the work is doing.

use super::MONITOR;
use indicatif::{ProgressBar, ProgressDrawTarget};
use std::io::IsTerminal;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

const TICK: Duration = Duration::from_millis(50);
const QUIET_START: Duration = Duration::from_secs(1);

static PROGRESS: LazyLock<ProgressBar> = LazyLock::new(|| {
    ProgressBar::with_draw_target(None, ProgressDrawTarget::hidden())
        .with_style(indicatif::ProgressStyle::default_spinner())
});

/// Runs `write` with the progress line out of the way.
pub(super) fn without_progress<T>(write: impl FnOnce() -> T) -> T {
    PROGRESS.suspend(write)
}

pub(super) fn end_progress() {
    PROGRESS.finish_and_clear();
}

/// A flag that the signals which ask a process to stop will raise.
pub(super) fn stop_flag() -> Arc<AtomicBool> {
    let flag = Arc::new(AtomicBool::new(false));
    for signal in crate::os::STOP_SIGNALS {
        // Without a handler the signal still ends the process, only less gracefully.
        let _ = signal_hook::flag::register(signal, Arc::clone(&flag));
    }
    flag
}

/// Calls `tick` now and then for a note on the best result so far. On a stop, exits with the status that `stop` returns.
pub(super) fn start(
    limit: Option<Duration>,
    tick: impl Fn() -> Option<String> + Send + 'static,
    stop: impl FnOnce() -> i32 + Send + 'static,
) {
    let (start, signalled) = (Instant::now(), stop_flag());
    let watch = move || {
        let mut is_showing = false;
        while !signalled.load(Ordering::Relaxed) && limit.is_none_or(|limit| start.elapsed() < limit) {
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
        std::process::exit(stop());
    };
    if std::thread::Builder::new().stack_size(256 << 10).spawn(watch).is_err() {
        super::say("error: out of memory: no thread can be started");
        std::process::exit(super::status::OUT_OF_MEMORY);
    }
}
