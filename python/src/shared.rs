//! A program in steps, which the objects of one `Control` share under a lock.

use crate::supervisor::Supervisor;
use crate::symbol::Symbol;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use sseq::embed::{Failure, Interrupt, Steps};
use std::sync::{Arc, Mutex, PoisonError, TryLockError};
use std::thread::ThreadId;
use std::time::Duration;

/// How long a thread sleeps between its tries to get at a program that another is using.
const WAIT: Duration = Duration::from_millis(1);

pub struct State {
    pub steps: Steps,
    /// By the number of an atom, for those that Python has seen.
    symbols: Vec<Option<Py<Symbol>>>,
}

impl State {
    /// None if there is no such atom, or it has no name.
    pub fn symbol(&mut self, py: Python, number: i64) -> PyResult<Option<Py<Symbol>>> {
        if !self.steps.has_literal(number) {
            return Ok(None);
        }
        let index = number.unsigned_abs() as usize;
        if self.symbols.len() <= index {
            self.symbols.resize_with(index + 1, || None);
        }
        if self.symbols[index].is_none() {
            self.symbols[index] = self.steps.symbol(number).map(|symbol| Py::new(py, Symbol(symbol))).transpose()?;
        }
        Ok(self.symbols[index].as_ref().map(|symbol| symbol.clone_ref(py)))
    }
}

pub struct Shared {
    state: Mutex<State>,
    /// The thread that holds `state`.
    user: Mutex<Option<ThreadId>>,
    pub interrupt: Interrupt,
    pub supervisor: Supervisor,
}

impl Shared {
    pub fn new(steps: Steps, supervisor: Supervisor) -> Arc<Self> {
        let interrupt = steps.interrupt().clone();
        let state = Mutex::new(State { steps, symbols: Vec::new() });
        Arc::new(Shared { state, user: Mutex::new(None), interrupt, supervisor })
    }

    /// Waits for other threads. A callback that comes back to its own session gets an error, and no deadlock.
    pub fn with<T>(&self, py: Python, act: impl FnOnce(&mut State) -> PyResult<T>) -> PyResult<T> {
        let (user, this) = (|| self.user.lock().unwrap_or_else(PoisonError::into_inner), std::thread::current().id());
        loop {
            match self.state.try_lock() {
                Ok(mut state) => {
                    *user() = Some(this);
                    let result = act(&mut state);
                    *user() = None;
                    return result;
                }
                Err(TryLockError::Poisoned(_)) => {
                    return Err(PyRuntimeError::new_err("an earlier fault within sseq has made this Control unusable"));
                }
                Err(TryLockError::WouldBlock) if *user() == Some(this) => {
                    return Err(PyRuntimeError::new_err("a Control cannot be used from within its own grounding"));
                }
                Err(TryLockError::WouldBlock) => {
                    py.detach(|| std::thread::sleep(WAIT));
                    py.check_signals()?;
                }
            }
        }
    }

    /// Does work that may take long, without the interpreter's lock. `summary` heads its errors.
    pub fn work<T: Send>(
        &self,
        py: Python,
        summary: &str,
        act: impl FnOnce(&mut Steps) -> Result<T, Failure> + Send,
    ) -> PyResult<T> {
        self.with(py, |State { steps, .. }| {
            let result = self.supervisor.run(py, &self.interrupt, || act(steps))?;
            result.map_err(|failure| self.supervisor.error(summary, failure))
        })
    }
}
