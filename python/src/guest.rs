//! A propagator in Python as a guest of the engine. Its literals are the variables counted from 1, with signs.

use crate::shared::{Shared, lock};
use crate::supervisor::Pending;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use sseq::embed::{Guest, Interrupt, Lifetime, Lit, Occasion, Permanence, Visit};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

/// Where the search is while Python has it.
type Lodging = Arc<Mutex<Option<Box<Visit>>>>;

fn number_of(lit: Lit) -> i64 {
    (lit.variable() as i64 + 1) * if lit.is_positive() { 1 } else { -1 }
}

fn numbers_of(lits: &[Lit]) -> Vec<i64> {
    lits.iter().copied().map(number_of).collect()
}

fn lit_of(number: i64, visit: &Visit) -> PyResult<Lit> {
    let variable = usize::try_from(number.unsigned_abs()).ok().and_then(|count| count.checked_sub(1));
    let lit = variable.and_then(|variable| visit.lit(variable)).map(|lit| lit.when(number > 0));
    lit.ok_or_else(|| PyRuntimeError::new_err(format!("{number} is no literal of the solver; see `solver_literal`")))
}

struct PythonGuest {
    /// It has the methods of `sseq._guests.Caller`.
    caller: Py<PyAny>,
    lodging: Lodging,
    /// After an exception the search only winds down.
    has_failed: Arc<AtomicBool>,
    stopper: Pending,
    interrupt: Interrupt,
}

impl Guest for PythonGuest {
    fn receive(&self, occasion: Occasion, visit: Box<Visit>) -> Box<Visit> {
        if self.has_failed.load(Ordering::Relaxed) && !matches!(occasion, Occasion::Undo(_)) {
            return visit;
        }
        *lock(&self.lodging) = Some(visit);
        Python::attach(|py| {
            let called = match occasion {
                Occasion::Changes(lits) => self.caller.call_method1(py, "propagate", (numbers_of(lits),)),
                Occasion::Undo(lits) => self.caller.call_method1(py, "undo", (numbers_of(lits),)),
                Occasion::Check => self.caller.call_method0(py, "check"),
                Occasion::Decision(fallback) => self.caller.call_method1(py, "decide", (number_of(fallback),)),
            };
            if let Err(error) = called
                && !self.has_failed.swap(true, Ordering::Relaxed)
            {
                self.stopper.put(error);
                self.interrupt.raise();
            }
        });
        lock(&self.lodging).take().expect("only the engine takes its search back")
    }
}

/// The engine as one propagator sees it. Most methods work only while that is being called.
#[pyclass(frozen, module = "sseq._core")]
pub struct Seat {
    shared: Arc<Shared>,
    number: usize,
    lodging: Lodging,
    has_failed: Arc<AtomicBool>,
}

impl Seat {
    pub fn new(py: Python, shared: &Arc<Shared>, caller: Py<PyAny>) -> PyResult<Self> {
        let lodging = Lodging::default();
        let has_failed = Arc::default();
        let guest = PythonGuest {
            caller,
            lodging: Arc::clone(&lodging),
            has_failed: Arc::clone(&has_failed),
            stopper: shared.supervisor.stopper.clone(),
            interrupt: shared.interrupt.clone(),
        };
        let number = shared.work(py, "solving failed", |steps| steps.add_guest(Arc::new(guest)))?;
        Ok(Seat { shared: Arc::clone(shared), number, lodging, has_failed })
    }

    fn with<T>(&self, act: impl FnOnce(&mut Visit) -> PyResult<T>) -> PyResult<T> {
        let outside = || PyRuntimeError::new_err("this can be used only within the call that has been given it");
        act(lock(&self.lodging).as_mut().ok_or_else(outside)?)
    }

    fn with_lit<T>(&self, number: i64, act: impl FnOnce(&mut Visit, Lit) -> T) -> PyResult<T> {
        self.with(|visit| lit_of(number, visit).map(|lit| act(visit, lit)))
    }
}

#[pymethods]
impl Seat {
    /// Calls `act` with the engine at its first level.
    fn visit(&self, act: &Bound<PyAny>) -> PyResult<()> {
        let py = act.py();
        self.has_failed.store(false, Ordering::Relaxed);
        let visit = self.shared.work(py, "solving failed", |steps| steps.begin_visit(self.number))?;
        *lock(&self.lodging) = Some(visit);
        let acted = act.call0();
        let visit = lock(&self.lodging).take().expect("nobody else takes it");
        self.shared.with(py, |steps| {
            steps.end_visit(visit);
            acted.map(drop)
        })
    }

    /// An atom that is not there is false.
    fn solver_literal(&self, py: Python, number: i64) -> PyResult<i64> {
        self.with(|_| Ok(()))?;
        self.shared.with(py, |steps| Ok(number_of(steps.lit(number).unwrap_or(Lit::FALSE.when(number > 0)))))
    }

    fn set_interests(
        &self,
        checks_total: bool,
        checks_fixpoints: bool,
        undoes_checks: bool,
        decides: bool,
    ) -> PyResult<()> {
        self.with(|visit| {
            *visit.interests() = sseq::embed::Interests { checks_total, checks_fixpoints, undoes_checks, decides };
            Ok(())
        })
    }

    fn variables(&self) -> PyResult<usize> {
        self.with(|visit| Ok(visit.variables()))
    }

    fn value(&self, number: i64) -> PyResult<Option<bool>> {
        self.with_lit(number, |visit, lit| visit.level_of(lit).map(|_| visit.assignment().is_true(lit)))
    }

    fn level_of(&self, number: i64) -> PyResult<Option<u32>> {
        self.with_lit(number, |visit, lit| visit.level_of(lit))
    }

    fn level(&self) -> PyResult<u32> {
        self.with(|visit| Ok(visit.assignment().level()))
    }

    fn root_level(&self) -> PyResult<u32> {
        self.with(|visit| Ok(visit.root_level()))
    }

    fn has_conflict(&self) -> PyResult<bool> {
        self.with(|visit| Ok(visit.has_conflict()))
    }

    fn trail_length(&self) -> PyResult<usize> {
        self.with(|visit| Ok(visit.assignment().trail().len()))
    }

    fn trail_at(&self, place: usize) -> PyResult<Option<i64>> {
        self.with(|visit| Ok(visit.assignment().trail().get(place).copied().map(number_of)))
    }

    /// Where a level begins on the trail. One that is not open begins at its end.
    fn level_start(&self, level: usize) -> PyResult<usize> {
        self.with(|visit| {
            let start = level.checked_sub(1).map_or(Some(&0), |above_first| visit.level_starts().get(above_first));
            Ok(start.map_or(visit.assignment().trail().len(), |&start| start as usize))
        })
    }

    fn watches(&self, number: i64) -> PyResult<bool> {
        self.with_lit(number, Visit::watches)
    }

    fn watch(&self, number: i64) -> PyResult<()> {
        self.with_lit(number, Visit::watch)
    }

    fn unwatch(&self, number: i64) -> PyResult<()> {
        self.with_lit(number, Visit::unwatch)
    }

    fn new_literal(&self) -> PyResult<i64> {
        self.with(|visit| Ok(number_of(visit.new_lit())))
    }

    fn add_clause(&self, numbers: Vec<i64>, is_passing: bool, is_locked: bool) -> PyResult<bool> {
        self.with(|visit| {
            let lits = numbers.into_iter().map(|number| lit_of(number, visit)).collect::<PyResult<_>>()?;
            let lifetime = if is_locked { Lifetime::ForGood } else { Lifetime::WhileUseful };
            Ok(visit.add_clause(lits, Permanence { is_passing, lifetime }))
        })
    }

    /// If `selector`, then the weights of the true `terms` reach `bound`.
    fn add_sum(&self, selector: i64, terms: Vec<(i64, i32)>, bound: i64) -> PyResult<bool> {
        self.with(|visit| {
            let negative: i64 = terms.iter().map(|&(_, weight)| i64::from(weight.min(0))).sum();
            let term = |&(number, weight): &(i64, i32)| {
                lit_of(number, visit).map(|lit| (lit.when(weight >= 0), i64::from(weight).abs()))
            };
            let terms: Vec<_> = terms.iter().map(term).collect::<PyResult<_>>()?;
            Ok(visit.add_sum(lit_of(selector, visit)?, &terms, bound.saturating_sub(negative)))
        })
    }

    fn propagate(&self) -> PyResult<bool> {
        self.with(|visit| Ok(visit.propagate()))
    }

    /// Returns false if the literal has a value.
    fn prefer(&self, number: i64) -> PyResult<bool> {
        self.with_lit(number, Visit::prefer)
    }
}
