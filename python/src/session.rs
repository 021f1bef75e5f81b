//! A program that grows in steps, and its search.

use crate::atoms::Atoms;
use crate::backend::Backend;
use crate::findings::Problem;
use crate::host::PythonHost;
use crate::model::{Assignment, Outcome};
use crate::shared::Shared;
use crate::supervisor::Supervisor;
use crate::symbol::{Symbol, symbols};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use sseq::embed::{Assumption, Flags, Steps};
use std::path::PathBuf;
use std::sync::Arc;

#[pyclass(frozen, module = "sseq._core")]
pub struct Session(pub Arc<Shared>);

impl Session {
    fn with<T>(&self, py: Python, act: impl FnOnce(&mut Steps) -> T) -> PyResult<T> {
        self.0.with(py, |state| Ok(act(&mut state.steps)))
    }
}

#[pymethods]
impl Session {
    #[new]
    fn new(arguments: Vec<String>, host: Py<PyAny>) -> PyResult<Self> {
        let (flags, supervisor) = (Flags::parse(&arguments).map_err(PyRuntimeError::new_err)?, Supervisor::default());
        let interrupt = supervisor.interrupt(flags.memory_limit());
        let opened = Steps::open(flags, Arc::new(PythonHost::new(host, &supervisor)), interrupt);
        let steps = opened.map_err(|failure| supervisor.error("parsing failed", failure))?;
        Ok(Session(Shared::new(steps, supervisor)))
    }

    /// The value that a flag was last given.
    fn setting(&self, py: Python, flag: &str) -> PyResult<Option<String>> {
        self.with(py, |steps| steps.flag(flag))
    }

    fn configure(&self, py: Python, flag: &str, value: &str) -> PyResult<()> {
        self.with(py, |steps| steps.set_flag(flag, value))?.map_err(PyRuntimeError::new_err)
    }

    fn allows_gap(&self, py: Python) -> PyResult<bool> {
        self.with(py, |steps| steps.allows_gap())
    }

    fn add(&self, py: Python, file: &str, part: String, parameters: Vec<String>, text: &str) -> PyResult<()> {
        self.0.work(py, "parsing failed", |steps| steps.add(file, part, parameters, text))
    }

    fn load(&self, py: Python, path: PathBuf) -> PyResult<()> {
        self.0.work(py, "parsing failed", |steps| steps.load(&path))
    }

    fn ground(&self, py: Python, parts: Vec<(String, Bound<PyAny>)>, host: Py<PyAny>) -> PyResult<()> {
        let parts =
            parts.into_iter().map(|(name, arguments)| Ok((name, symbols(&arguments)?))).collect::<PyResult<_>>()?;
        let host = Arc::new(PythonHost::new(host, &self.0.supervisor));
        self.0.work(py, "grounding stopped because of errors", |steps| steps.ground(parts, host))
    }

    /// Each with the name of its `MessageCode`.
    fn take_warnings(&self, py: Python) -> PyResult<Vec<(&'static str, String)>> {
        self.with(py, Steps::take_warnings)
    }

    fn constant(&self, py: Python, name: &str) -> PyResult<Option<Symbol>> {
        self.with(py, |steps| steps.constant(name).map(Symbol))
    }

    fn is_conflicting(&self, py: Python) -> PyResult<bool> {
        self.with(py, |steps| steps.is_conflicting())
    }

    /// The literal of an atom that is not there may be 0, which is false.
    fn start(&self, py: Python, assumptions: Vec<i64>) -> PyResult<()> {
        self.0.work(py, "solving failed", |steps| steps.start(&assumptions))
    }

    fn next_model(&self, py: Python) -> PyResult<Option<Assignment>> {
        let found = self.0.work(py, "solving failed", |steps| Ok(steps.next_model()))?;
        Ok(found.map(|model| Assignment { shared: Arc::clone(&self.0), model }))
    }

    fn take_lower_bounds(&self, py: Python) -> PyResult<Vec<Vec<i64>>> {
        self.with(py, Steps::take_lower_bounds)
    }

    fn add_clause(&self, py: Python, literals: Vec<i64>) -> PyResult<()> {
        self.with(py, |steps| steps.add_clause(&literals))
    }

    fn conclude(&self, py: Python) -> PyResult<Outcome> {
        self.with(py, |steps| steps.conclude().into())
    }

    /// Stops the search, from any thread, until `resume`.
    fn interrupt(&self) {
        self.0.interrupt.raise();
    }

    fn resume(&self) {
        self.0.interrupt.lower();
    }

    /// All that is ground so far, under assumptions.
    fn snapshot(&self, py: Python, assumptions: Vec<Bound<PyAny>>) -> PyResult<Problem> {
        let assumed = |item: &Bound<PyAny>| match item.extract::<i64>() {
            Ok(number) => Ok(Assumption::Literal(number)),
            Err(_) => Ok(Assumption::Atom(
                item.get_item(0)?.cast::<Symbol>()?.get().0.clone(),
                item.get_item(1)?.is_truthy()?,
            )),
        };
        let assumptions = assumptions.iter().map(assumed).collect::<PyResult<_>>()?;
        let snapshot = self.with(py, |steps| steps.snapshot(assumptions))?;
        let (problem, assumptions) =
            snapshot.map_err(|number| PyValueError::new_err(format!("{number} is no literal")))?;
        let assumptions = assumptions.into_iter().map(|(atom, truth)| (Symbol(atom), truth)).collect();
        Ok(Problem { problem, assumptions, supervisor: self.0.supervisor.clone() })
    }

    #[getter]
    fn atoms(&self) -> Atoms {
        Atoms(Arc::clone(&self.0))
    }

    #[getter]
    fn backend(&self) -> Backend {
        Backend(Arc::clone(&self.0))
    }
}
