//! A program in steps, which the objects of one `Control` share under a lock.

use crate::supervisor::Supervisor;
use crate::symbol::Symbol;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use sseq::embed::{Failure, Interrupt, KnownAtoms, LentAtoms, Steps};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, TryLockError};
use std::thread::ThreadId;
use std::time::Duration;

/// How long a thread sleeps between its tries to get at a program that another is using.
const WAIT: Duration = Duration::from_millis(1);

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// By the number of an atom, the symbols that Python has seen.
#[derive(Default)]
pub struct SeenSymbols(Vec<Option<Py<Symbol>>>);

impl SeenSymbols {
    /// None if there is no such atom, or it has no name.
    pub fn get(&mut self, py: Python, number: i64, atoms: &KnownAtoms) -> PyResult<Option<Py<Symbol>>> {
        if !atoms.has_literal(number) {
            return Ok(None);
        }
        let index = number.unsigned_abs() as usize;
        if self.0.len() <= index {
            self.0.resize_with(index + 1, || None);
        }
        if self.0[index].is_none() {
            self.0[index] = atoms.symbol(number).map(|symbol| Py::new(py, Symbol(symbol))).transpose()?;
        }
        Ok(self.0[index].as_ref().map(|symbol| symbol.clone_ref(py)))
    }
}

/// The atoms of a grounding, while one of its `@` functions runs.
#[derive(Default)]
pub struct Loan(Mutex<(LentAtoms, bool)>);

impl Loan {
    pub fn during<T>(&self, mut atoms: KnownAtoms, call: impl FnOnce() -> T) -> T {
        let mut swap = || {
            let (place, is_lent) = &mut *lock(&self.0);
            place.swap(&mut atoms);
            *is_lent = !*is_lent;
        };
        swap();
        let result = call();
        swap();
        result
    }
}

pub struct Shared {
    steps: Mutex<Steps>,
    /// The thread that holds `steps`.
    user: Mutex<Option<ThreadId>>,
    symbols: Mutex<SeenSymbols>,
    pub loan: Arc<Loan>,
    pub interrupt: Interrupt,
    pub supervisor: Supervisor,
}

impl Shared {
    pub fn new(steps: Steps, supervisor: Supervisor) -> Arc<Self> {
        Arc::new(Shared {
            interrupt: steps.interrupt().clone(),
            steps: Mutex::new(steps),
            user: Mutex::default(),
            symbols: Mutex::default(),
            loan: Arc::default(),
            supervisor,
        })
    }

    pub fn symbols(&self) -> MutexGuard<'_, SeenSymbols> {
        lock(&self.symbols)
    }

    fn is_used_by_this_thread(&self) -> bool {
        *lock(&self.user) == Some(std::thread::current().id())
    }

    /// Waits for other threads. A callback that comes back to its own session gets an error, and no deadlock.
    pub fn with<T>(&self, py: Python, act: impl FnOnce(&mut Steps) -> PyResult<T>) -> PyResult<T> {
        loop {
            match self.steps.try_lock() {
                Ok(mut steps) => {
                    *lock(&self.user) = Some(std::thread::current().id());
                    let result = act(&mut steps);
                    *lock(&self.user) = None;
                    return result;
                }
                Err(TryLockError::Poisoned(_)) => {
                    return Err(PyRuntimeError::new_err("an earlier fault within sseq has made this Control unusable"));
                }
                Err(TryLockError::WouldBlock) if self.is_used_by_this_thread() => {
                    return Err(PyRuntimeError::new_err("from within its own grounding, a Control can only be read"));
                }
                Err(TryLockError::WouldBlock) => {
                    py.detach(|| std::thread::sleep(WAIT));
                    py.check_signals()?;
                }
            }
        }
    }

    /// Like `with`, and also from within an `@` function.
    pub fn read<T>(&self, py: Python, read: impl FnOnce(&mut KnownAtoms) -> T) -> PyResult<T> {
        if self.is_used_by_this_thread()
            && let (lent, true) = &mut *lock(&self.loan.0)
        {
            return Ok(read(&mut lent.atoms()));
        }
        self.with(py, |steps| Ok(read(&mut steps.atoms())))
    }

    /// Does work that may take long, without the interpreter's lock. `summary` heads its errors.
    pub fn work<T: Send>(
        &self,
        py: Python,
        summary: &str,
        act: impl FnOnce(&mut Steps) -> Result<T, Failure> + Send,
    ) -> PyResult<T> {
        self.with(py, |steps| {
            let result = self.supervisor.run(py, &self.interrupt, || act(steps))?;
            result.map_err(|failure| self.supervisor.error(summary, failure))
        })
    }
}
