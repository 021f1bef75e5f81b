//! The memory limit: an allocator that counts, and stops the run with a message where it would fail.

use super::{MONITOR, status, watch};
use crate::monitor::Phase;
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

static USED: AtomicUsize = AtomicUsize::new(0);
static LIMIT: AtomicUsize = AtomicUsize::new(usize::MAX);
static IS_REPORTED: AtomicBool = AtomicBool::new(false);

thread_local! {
    static IS_REPORTING: Cell<bool> = const { Cell::new(false) };
}

/// The default limit, as a share of what the system allows.
const PERCENT: u64 = 80;

pub(super) fn set_limit(bytes: Option<u64>) {
    let default = || crate::os::available_memory().map(|available| available / 100 * PERCENT);
    LIMIT.store(bytes.or_else(default).and_then(|bytes| usize::try_from(bytes).ok()).unwrap_or(usize::MAX), Relaxed);
}

/// The bytes that `Allocator` has handed out.
pub fn used_memory() -> usize {
    USED.load(Relaxed)
}

/// The allocator of the `sseq` binary.
pub struct Allocator;

#[inline]
fn counted(more: usize, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    if USED.fetch_add(more, Relaxed).saturating_add(more) > LIMIT.load(Relaxed) && !watch::is_watcher() {
        exhausted();
    }
    let block = allocate();
    if block.is_null() {
        exhausted();
    }
    crate::os::advise_large(block, more);
    block
}

/// Returns only to a caller that is writing the report. A search is stopped as by a time limit, with its best model.
#[cold]
fn exhausted() {
    if IS_REPORTING.replace(true) {
        return;
    } else if !IS_REPORTED.swap(true, Relaxed) {
        report();
    }
    let may_have_model = !matches!(MONITOR.status().phase, Phase::Reading | Phase::Grounding | Phase::Writing);
    if may_have_model && !watch::is_watcher() {
        watch::stop_for_memory();
    }
    super::profile::print();
    crate::os::exit_now(status::OUT_OF_MEMORY);
}

fn report() {
    use std::io::Write;
    let state = MONITOR.status();
    let mut out = std::io::stderr();
    let limit = LIMIT.load(Relaxed);
    let phase = state.phase.name();
    let (size, unit) = if limit < 1 << 20 { (limit >> 10, "KB") } else { (limit >> 20, "MB") };
    let _ = match USED.load(Relaxed) {
        used if used > limit => writeln!(out, "error: out of memory while {phase} (the limit is {size} {unit})"),
        used => writeln!(out, "error: out of memory while {phase} (the system has refused {} MB)", used >> 20),
    };
    if let Some((rule, instances)) = &state.heaviest_rule {
        let _ = writeln!(out, "note: the rule with most instances, at least {instances}, is\n  {rule}");
    }
    let _ = writeln!(out, "help: `--memory-limit SIZE` sets the limit");
}

// These are never inlined, since a copy at each of thousands of calls would make the binary far larger.
// SAFETY: every call goes to the system's allocator with its arguments unchanged.
unsafe impl GlobalAlloc for Allocator {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        counted(layout.size(), || unsafe { System.alloc(layout) })
    }

    #[inline(never)]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        counted(layout.size(), || unsafe { System.alloc_zeroed(layout) })
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        USED.fetch_sub(layout.size(), Relaxed);
        unsafe { System.dealloc(block, layout) }
    }

    #[inline(never)]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        USED.fetch_sub(layout.size(), Relaxed);
        counted(size, || unsafe { System.realloc(block, layout, size) })
    }
}
