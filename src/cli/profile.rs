//! `--profile`. It goes to standard error when the process ends, however that comes about.

use super::MONITOR;
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Layout {
    Text,
    Json,
}

static IS_JSON: AtomicBool = AtomicBool::new(false);
static IS_PRINTED: AtomicBool = AtomicBool::new(false);

pub(super) fn keep(layout: Layout) {
    IS_JSON.store(layout == Layout::Json, Ordering::Relaxed);
    MONITOR.keep_profile();
}

pub(super) fn print() {
    // The grounder holds the profile only for a moment, unless it is the one that has run out of memory.
    let pause = || std::thread::sleep(std::time::Duration::from_millis(1));
    let attempt = |_| {
        MONITOR.profile_if_free().or_else(|| {
            pause();
            None
        })
    };
    let Some(profile) = MONITOR.has_profile().then(|| (0..100).find_map(attempt)).flatten() else { return };
    if !IS_PRINTED.swap(true, Ordering::Relaxed) {
        let text = if IS_JSON.load(Ordering::Relaxed) { profile.json() } else { profile.text() };
        _ = writeln!(std::io::stderr(), "{text}");
    }
}
