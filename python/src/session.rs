//! A program that grows in steps, and its search.

use crate::atoms::Atoms;
use crate::backend::Backend;
use crate::findings::Problem;
use crate::guest::Seat;
use crate::host::PythonHost;
use crate::model::{Assignment, Outcome};
use crate::observed::{Call, statement_call, theory_call};
use crate::shared::Shared;
use crate::supervisor::Supervisor;
use crate::symbol::{Symbol, symbols};
use crate::trees::Whereabouts;
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use sseq::embed::{Assumption, Citation, Flags, Forgotten, Position, Steps};
use std::path::PathBuf;
use std::sync::Arc;

#[pyclass(frozen, module = "sseq._core")]
pub struct Session(pub Arc<Shared>);

impl Session {
    pub fn open(flags: Flags, host: Py<PyAny>) -> PyResult<Self> {
        let supervisor = Supervisor::default();
        let interrupt = supervisor.interrupt(flags.memory_limit());
        let opened = Steps::open(flags, Arc::new(PythonHost::new(host, &supervisor)), interrupt);
        let steps = opened.map_err(|failure| supervisor.error("parsing failed", failure))?;
        Ok(Session(Shared::new(steps, supervisor)))
    }

    pub fn with<T>(&self, py: Python, act: impl FnOnce(&mut Steps) -> T) -> PyResult<T> {
        self.0.with(py, |steps| Ok(act(steps)))
    }
}

#[pymethods]
impl Session {
    #[new]
    fn new(arguments: Vec<String>, host: Py<PyAny>) -> PyResult<Self> {
        Session::open(Flags::parse(&arguments).map_err(PyRuntimeError::new_err)?, host)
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

    /// Adds statements that have been printed from their trees, each with where it was written.
    fn add_printed(&self, py: Python, statements: Vec<(String, Bound<Whereabouts>)>) -> PyResult<()> {
        let mut text = String::new();
        let mut citations = Vec::<Citation>::new();
        for (statement, whereabouts) in statements {
            let &(ref name, line, column) = &whereabouts.get().begin;
            let name = name.to_str(py)?;
            let known = citations.last().map(|last| &last.file).filter(|&last| **last == *name);
            let file = known.cloned().unwrap_or_else(|| name.into());
            citations.push(Citation { offset: text.len(), file, position: Position { line, column } });
            text.extend([&statement, "\n"]);
        }
        self.0.work(py, "parsing failed", |steps| steps.add_printed(&text, citations))
    }

    fn is_incremental(&self, py: Python) -> PyResult<bool> {
        self.with(py, |steps| steps.is_incremental())
    }

    fn expect_observer(&self, py: Python) -> PyResult<()> {
        self.with(py, Steps::expect_observer)
    }

    /// The statements since the last call, but for theory atoms and what is shown.
    fn observe_statements<'py>(&self, py: Python<'py>) -> PyResult<Vec<Call<'py>>> {
        self.with(py, Steps::observe_statements)?.into_iter().map(|one| statement_call(py, one)).collect()
    }

    fn complete_atoms(&self, py: Python) -> PyResult<()> {
        self.0.work(py, "grounding stopped because of errors", Steps::complete_atoms)
    }

    fn observe_shown<'py>(&self, py: Python<'py>) -> PyResult<Vec<Call<'py>>> {
        self.with(py, Steps::observe_shown)?.into_iter().map(|one| statement_call(py, one)).collect()
    }

    fn take_theory<'py>(&self, py: Python<'py>) -> PyResult<Vec<Call<'py>>> {
        self.with(py, Steps::take_theory)?.into_iter().map(|one| theory_call(py, one)).collect()
    }

    fn forget_theory_terms(&self, py: Python) -> PyResult<()> {
        self.with(py, Steps::forget_theory_terms)
    }

    /// All that is ground so far. `reified` has whether components and steps are written.
    fn export(&self, py: Python, is_smodels: bool, reified: Option<(bool, bool)>) -> PyResult<Vec<u8>> {
        self.0.work(py, "grounding stopped because of errors", |steps| steps.export(is_smodels, reified))
    }

    fn add_guest(&self, py: Python, caller: Py<PyAny>) -> PyResult<Seat> {
        Seat::new(py, &self.0, caller)
    }

    fn sizes(&self, py: Python) -> PyResult<[(&'static str, usize); 8]> {
        self.with(py, Steps::sizes)
    }

    fn constraint_counts(&self, py: Python) -> PyResult<[usize; 3]> {
        self.with(py, |steps| steps.constraint_counts())
    }

    fn load(&self, py: Python, path: PathBuf) -> PyResult<()> {
        self.0.work(py, "parsing failed", |steps| steps.load(&path))
    }

    fn ground(&self, py: Python, parts: Vec<(String, Bound<PyAny>)>, host: Py<PyAny>) -> PyResult<()> {
        let parts =
            parts.into_iter().map(|(name, arguments)| Ok((name, symbols(&arguments)?))).collect::<PyResult<_>>()?;
        let mut host = PythonHost::new(host, &self.0.supervisor);
        host.loan = Some(Arc::clone(&self.0.loan));
        self.0.work(py, "grounding stopped because of errors", |steps| steps.ground(parts, Arc::new(host)))
    }

    fn clean_up(&self, py: Python) -> PyResult<()> {
        self.with(py, Steps::clean_up)
    }

    fn set_cleans_up(&self, py: Python, cleans_up: bool) -> PyResult<()> {
        self.with(py, |steps| steps.set_cleans_up(cleans_up))
    }

    fn forget_weak(&self, py: Python) -> PyResult<()> {
        self.0.work(py, "the backend has failed", |steps| steps.forget(Forgotten::WeakConstraints))
    }

    fn forget_projection(&self, py: Python) -> PyResult<()> {
        self.0.work(py, "the backend has failed", |steps| steps.forget(Forgotten::Projection))
    }

    /// Where the command line asks only for the ground program, writes that.
    fn write(&self, py: Python) -> PyResult<()> {
        self.0.work(py, "grounding stopped because of errors", Steps::write)
    }

    /// Each with the name of its `MessageCode`.
    fn take_warnings(&self, py: Python) -> PyResult<Vec<(&'static str, String)>> {
        self.with(py, Steps::take_warnings)
    }

    fn constant(&self, py: Python, name: &str) -> PyResult<Option<Symbol>> {
        self.0.read(py, |atoms| atoms.constant(name).map(Symbol))
    }

    fn is_conflicting(&self, py: Python) -> PyResult<bool> {
        self.with(py, |steps| steps.is_conflicting())
    }

    /// The literal of an atom that is not there may be 0, which is false.
    fn start(&self, py: Python, assumptions: Vec<i64>) -> PyResult<()> {
        self.0.work(py, "solving failed", |steps| steps.start(&assumptions))
    }

    /// Meanwhile the session can be read, from any thread.
    fn next_model(&self, py: Python) -> PyResult<Option<Assignment>> {
        let Some(mut search) = self.with(py, Steps::lend_search)? else { return Ok(None) };
        let has_model = self.0.supervisor.run(py, &self.0.interrupt, || search.advance());
        self.0.with(py, |steps| {
            steps.take_back(search);
            let found = has_model?.then(|| steps.current_model()).flatten();
            Ok(found.map(|model| Assignment { shared: Arc::clone(&self.0), model }))
        })
    }

    /// Has the command line print the current model, with further terms.
    fn announce(&self, py: Python, extension: &Bound<PyAny>) -> PyResult<()> {
        let extension = symbols(extension)?;
        self.with(py, |steps| steps.announce(&extension))
    }

    fn take_lower_bounds(&self, py: Python) -> PyResult<Vec<Vec<i64>>> {
        self.with(py, Steps::take_lower_bounds)
    }

    fn add_clause(&self, py: Python, literals: Vec<i64>, lasts: bool) -> PyResult<()> {
        self.with(py, |steps| steps.add_clause(&literals, lasts))
    }

    fn conclude(&self, py: Python) -> PyResult<Outcome> {
        // Propagators hear of its end, and may raise.
        self.0.work(py, "solving failed", |steps| Ok(steps.conclude().into()))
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
