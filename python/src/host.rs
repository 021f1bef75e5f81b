//! Python as the host of scripts and `@` functions.

use crate::shared::Loan;
use crate::supervisor::Supervisor;
use crate::symbol::{Symbol, symbols};
use pyo3::exceptions::PyException;
use pyo3::prelude::*;
use sseq::embed::{Host, KnownAtoms, SourcePlace};
use std::sync::Arc;

/// Wraps an object with the methods of `sseq._host.Host`.
pub struct PythonHost {
    object: Py<PyAny>,
    pub supervisor: Supervisor,
    /// Where its functions can read the atoms so far.
    pub loan: Option<Arc<Loan>>,
}

impl PythonHost {
    pub fn new(object: Py<PyAny>, supervisor: &Supervisor) -> Self {
        PythonHost { object, supervisor: supervisor.clone(), loan: None }
    }

    /// Keeps an exception for the caller in Python, and gives the core its text.
    pub fn call_python<T>(&self, call: impl FnOnce(&Bound<PyAny>) -> PyResult<T>) -> Result<T, String> {
        Python::attach(|py| {
            call(self.object.bind(py)).map_err(|error| {
                let trace = error.traceback(py).and_then(|trace| trace.format().ok()).unwrap_or_default();
                let message = format!("{error}\n{trace}").trim_end().to_owned();
                let Supervisor { stopper, failure } = &self.supervisor;
                if error.is_instance_of::<PyException>(py) { failure } else { stopper }.put(error);
                message
            })
        })
    }
}

impl Host for PythonHost {
    fn run(&self, language: &str, code: &str, place: SourcePlace) -> Result<(), String> {
        self.call_python(|host| host.call_method1("run", (language, code, place.file, place.line)).map(drop))
    }

    fn call(
        &self,
        name: &str,
        arguments: &[sseq::Symbol],
        atoms: KnownAtoms,
    ) -> Result<Option<Vec<sseq::Symbol>>, String> {
        let call = || {
            self.call_python(|host| {
                let values =
                    host.call_method1("call", (name, Vec::from_iter(arguments.iter().cloned().map(Symbol))))?;
                if values.is_none() { Ok(None) } else { symbols(&values).map(Some) }
            })
        };
        match &self.loan {
            Some(loan) => loan.during(atoms, call),
            None => call(),
        }
    }
}
