//! Python as the host of scripts and `@` functions.

use crate::session::Session;
use crate::supervisor::Supervisor;
use crate::symbol::{Symbol, symbols};
use pyo3::exceptions::PyException;
use pyo3::prelude::*;
use sseq::embed::{self, Host, Options, SourcePlace};
use std::ffi::OsString;
use std::sync::Arc;

/// Wraps an object with the methods of `sseq._host.Host`.
pub struct PythonHost {
    object: Py<PyAny>,
    supervisor: Supervisor,
}

impl PythonHost {
    pub fn new(object: Py<PyAny>, supervisor: &Supervisor) -> Self {
        PythonHost { object, supervisor: supervisor.clone() }
    }

    /// Keeps an exception for the caller in Python, and gives the core its text.
    fn call_python<T>(&self, call: impl FnOnce(&Bound<PyAny>) -> PyResult<T>) -> Result<T, String> {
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
    fn run(&self, code: &str, place: SourcePlace) -> Result<(), String> {
        self.call_python(|host| host.call_method1("run", (code, place.file, place.line)).map(drop))
    }

    fn call(&self, name: &str, arguments: &[sseq::Symbol]) -> Result<Option<Vec<sseq::Symbol>>, String> {
        self.call_python(|host| {
            let values = host.call_method1("call", (name, Vec::from_iter(arguments.iter().cloned().map(Symbol))))?;
            if values.is_none() { Ok(None) } else { symbols(&values).map(Some) }
        })
    }
}

impl sseq::cli::Scripting for PythonHost {
    fn has_main(&self) -> bool {
        self.call_python(|host| host.call_method0("has_main")?.extract()).unwrap_or(false)
    }

    fn main(&self, session: embed::Session, options: &Options) -> Result<(), String> {
        let session = Session::around(session, options.clone(), self.supervisor.clone());
        self.call_python(|host| host.call_method1("main", (session,)).map(drop))
    }
}

/// Runs a command line, and ends the process.
#[pyfunction]
pub fn run_command(py: Python, words: Vec<OsString>, host: Option<Py<PyAny>>) {
    let host = host.map(|host| Arc::new(PythonHost::new(host, &Supervisor::default())) as _);
    py.detach(|| sseq::cli::run(words, host))
}
