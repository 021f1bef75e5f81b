//! The flags and the output of `clingo_main`.

use crate::session::Session;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use sseq::embed;

#[pyclass(frozen, module = "sseq._core")]
pub struct Run(embed::Application);

#[pymethods]
impl Run {
    #[classattr]
    const MODEL_FENCE: &str = embed::MODEL_FENCE;

    #[new]
    fn new(arguments: Vec<String>, banner: String) -> PyResult<Self> {
        embed::Application::new(&arguments, banner).map(Run).map_err(PyRuntimeError::new_err)
    }

    #[getter]
    fn files(&self) -> &[String] {
        self.0.files()
    }

    #[getter]
    fn seconds_allowed(&self) -> Option<f64> {
        self.0.seconds_allowed()
    }

    #[getter]
    fn help(&self) -> Option<&str> {
        self.0.help()
    }

    #[getter]
    fn wants_version(&self) -> bool {
        self.0.wants_version()
    }

    fn open(&self, py: Python, host: Py<PyAny>) -> PyResult<Session> {
        let session = Session::open(self.0.flags(), host)?;
        session.with(py, |steps| self.0.attend(steps)).map(|()| session)
    }

    fn take_text(&self) -> String {
        self.0.take_text()
    }

    fn finish(&self, is_stopped: bool) -> i32 {
        self.0.finish(is_stopped)
    }

    fn fail(&self) {
        self.0.fail();
    }
}
