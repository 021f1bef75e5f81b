//! The command line, with Python to run its scripts.

use crate::host::PythonHost;
use crate::session::Session;
use crate::shared::Shared;
use crate::supervisor::Supervisor;
use pyo3::prelude::*;
use sseq::embed::{self, MainHost, Steps};
use std::ffi::OsString;

impl MainHost for PythonHost {
    fn has_main(&self) -> bool {
        self.call_python(|host| host.call_method0("has_main")?.extract()).unwrap_or(false)
    }

    fn main(&self, steps: Steps) -> Result<(), String> {
        let session = Session(Shared::new(steps, self.supervisor.clone()));
        self.call_python(|host| host.call_method1("main", (session,)).map(drop))
    }
}

/// Runs a command line, and ends the process.
#[pyfunction]
pub fn run_command(py: Python, words: Vec<OsString>, host: Option<Py<PyAny>>) {
    let host = host.map(|host| PythonHost::new(host, &Supervisor::default()));
    py.detach(|| embed::run_command(words, host))
}
