//! Keeps an eye on Ctrl-C and on the memory while the core works without the interpreter's lock.

use pyo3::exceptions::{PyMemoryError, PyRuntimeError};
use pyo3::prelude::*;
use sseq::embed::{Failure, Interrupt, available_memory};
use std::cell::Cell;
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// How often Python gets to run its signal handlers.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);
/// The share of the system's memory at which a run is stopped. The rest is for the tables that double until then.
const MEMORY_PERCENT: u64 = 50;

static MEMORY_LIMIT: LazyLock<u64> =
    LazyLock::new(|| available_memory().map_or(u64::MAX, |available| available / 100 * MEMORY_PERCENT));

thread_local! {
    /// Set only on threads that Python has called from, since the core's own must not wait for the interpreter.
    static NEXT_LOOK: Cell<Option<Instant>> = const { Cell::new(None) };
}

/// The bytes that the compiled part holds.
#[pyfunction]
pub fn used_memory() -> usize {
    sseq::cli::used_memory()
}

/// An exception that waits until the core has returned.
#[derive(Clone, Default)]
pub struct Pending(Arc<Mutex<Option<PyErr>>>);

impl Pending {
    fn slot(&self) -> MutexGuard<'_, Option<PyErr>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn put(&self, error: PyErr) {
        // The one before is dropped outside the lock, since that can run Python code.
        let _before = self.slot().replace(error);
    }

    pub fn take(&self) -> Option<PyErr> {
        self.slot().take()
    }
}

#[derive(Clone, Default)]
pub struct Supervisor {
    /// What has stopped the work from outside.
    pub stopper: Pending,
    /// What the last `@` function or script to fail has raised.
    pub failure: Pending,
}

impl Supervisor {
    /// `memory_limit` is in bytes, for the whole module.
    pub fn interrupt(&self, memory_limit: Option<u64>) -> Interrupt {
        let stopper = self.stopper.clone();
        let limit = memory_limit.unwrap_or(*MEMORY_LIMIT);
        let look = move || {
            if used_memory() as u64 > limit {
                return Err(PyMemoryError::new_err(format!("sseq needs more than {} MB", limit >> 20)));
            } else if NEXT_LOOK.get().is_none_or(|next| Instant::now() < next) {
                return Ok(());
            }
            NEXT_LOOK.set(Some(Instant::now() + SIGNAL_INTERVAL));
            Python::try_attach(|py| py.check_signals()).unwrap_or(Ok(()))
        };
        Interrupt::polling(move || look().map_err(|error| stopper.put(error)).is_err())
    }

    /// Runs `work` without the interpreter's lock.
    pub fn run<T: Send>(&self, py: Python, interrupt: &Interrupt, work: impl FnOnce() -> T + Send) -> PyResult<T> {
        self.failure.take();
        NEXT_LOOK.set(Some(Instant::now() + SIGNAL_INTERVAL));
        let result = py.detach(work);
        let Some(error) = self.stopper.take() else { return Ok(result) };
        interrupt.lower();
        Err(error)
    }

    /// The exception for a failure: that of the callback that has caused it, or else one that begins with `summary`,
    /// and has the messages for a logger with it.
    pub fn error(&self, summary: &str, failure: Failure) -> PyErr {
        self.failure.take().unwrap_or_else(|| match failure {
            Failure::Interrupted => PyRuntimeError::new_err("interrupted"),
            Failure::BadInput(errors) => {
                let error = PyRuntimeError::new_err(format!("{summary}\n{}", errors.messages.join("\n\n")));
                let noted = Python::attach(|py| error.value(py).setattr("_sseq_messages", errors.for_tools));
                noted.err().unwrap_or(error)
            }
        })
    }
}
