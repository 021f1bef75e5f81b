//! A program that grows in steps, and its search.

use crate::findings::Problem;
use crate::host::PythonHost;
use crate::model::{Assignment, Outcome};
use crate::supervisor::Supervisor;
use crate::symbol::{Symbol, symbols};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use sseq::Semantics;
use sseq::embed::{self, Atom, Heading, Interrupt, Job, Literal, Options, PartCall, Stop, Topic};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError, TryLockError};
use std::thread::ThreadId;
use std::time::Duration;

/// How long a thread sleeps between its tries to get at a session that another is using.
const WAIT: Duration = Duration::from_millis(1);

pub struct State {
    pub session: embed::Session,
    pub options: Options,
    /// By atom, for those that Python has seen.
    symbols: Vec<Option<Py<Symbol>>>,
}

impl State {
    /// None if the atom has no name.
    pub fn symbol(&mut self, py: Python, atom: Atom) -> PyResult<Option<Py<Symbol>>> {
        if self.symbols.len() <= atom.index() {
            self.symbols.resize_with(atom.index() + 1, || None);
        }
        if self.symbols[atom.index()].is_none() {
            let symbol = embed::symbol_of(atom, self.session.program());
            self.symbols[atom.index()] = symbol.map(|symbol| Py::new(py, Symbol(symbol))).transpose()?;
        }
        Ok(self.symbols[atom.index()].as_ref().map(|symbol| symbol.clone_ref(py)))
    }

    /// The literal of a number, which counts atoms from 1. None if there is no such atom.
    pub fn literal(&self, number: i64) -> Option<Literal> {
        let index = number.unsigned_abs().checked_sub(1)?;
        let atom = (index < self.session.program().rules.atom_count() as u64).then_some(Atom(index as u32))?;
        Some(if number > 0 { atom.positive() } else { atom.negative() })
    }
}

pub fn number_of(atom: Atom) -> i64 {
    i64::from(atom.0) + 1
}

#[pyclass(frozen, module = "sseq._core")]
pub struct Session {
    state: Mutex<State>,
    /// The thread that holds `state`.
    user: Mutex<Option<ThreadId>>,
    interrupt: Interrupt,
    pub supervisor: Supervisor,
}

impl Session {
    pub fn around(session: embed::Session, options: Options, supervisor: Supervisor) -> Self {
        let interrupt = session.monitor.interrupt.clone();
        let state = Mutex::new(State { session, options, symbols: Vec::new() });
        Session { state, user: Mutex::new(None), interrupt, supervisor }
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
    fn work<T: Send>(
        &self,
        py: Python,
        summary: &str,
        act: impl FnOnce(&mut embed::Session) -> Result<T, Stop> + Send,
    ) -> PyResult<T> {
        self.with(py, |State { session, .. }| {
            let result = self.supervisor.run(py, &self.interrupt, || act(session))?;
            result.map_err(|stop| self.supervisor.error(summary, &stop, session.sources()))
        })
    }
}

#[pymethods]
impl Session {
    #[new]
    fn new(arguments: Vec<String>, host: Py<PyAny>) -> PyResult<Self> {
        let options = Options::parse(&arguments).map_err(PyRuntimeError::new_err)?;
        if let Some(word) = options.files.first() {
            return Err(PyRuntimeError::new_err(format!("unknown option: '{word}'; `Control.load` reads a file")));
        } else if options.job != Job::Solve || options.time_limit.is_some() {
            return Err(PyRuntimeError::new_err(
                "a Control takes no options for output or time; see `SolveHandle.wait`",
            ));
        }
        let (supervisor, mut input) = (Supervisor::default(), options.input());
        input.set_host(Some(Arc::new(PythonHost::new(host, &supervisor))));
        let opened = embed::Session::open(&mut input, options.query.clone(), supervisor.monitor(options.memory_limit))
            .and_then(|mut session| session.expect_steps().map(|()| session));
        let session = opened.map_err(|stop| supervisor.error("parsing failed", &stop, &input.sources))?;
        Ok(Session::around(session, options, supervisor))
    }

    /// The value that a flag was last given.
    fn setting(&self, py: Python, flag: &str) -> PyResult<Option<String>> {
        self.with(py, |state| Ok(state.options.given.get(flag).cloned()))
    }

    fn configure(&self, py: Python, flag: &str, value: &str) -> PyResult<()> {
        self.with(py, |state| {
            state.options.set(flag, value).map_err(PyRuntimeError::new_err)?;
            state.session.query = state.options.query.clone();
            Ok(())
        })
    }

    fn allows_gap(&self, py: Python) -> PyResult<bool> {
        self.with(py, |state| Ok(state.options.semantics.is_some_and(|semantics| semantics != Semantics::Stable)))
    }

    fn add(&self, py: Python, file: &str, part: String, parameters: Vec<String>, text: &str) -> PyResult<()> {
        self.work(py, "parsing failed", |session| session.add(file, Heading { name: part, parameters }, text.into()))
    }

    fn load(&self, py: Python, path: PathBuf) -> PyResult<()> {
        self.work(py, "parsing failed", |session| session.load(&path))
    }

    fn ground(&self, py: Python, parts: Vec<(String, Bound<PyAny>)>, host: Py<PyAny>) -> PyResult<()> {
        let call = |(name, arguments): &(String, Bound<PyAny>)| Ok(PartCall::new(name, symbols(arguments)?));
        let calls = parts.iter().map(call).collect::<PyResult<_>>()?;
        let host = Arc::new(PythonHost::new(host, &self.supervisor));
        self.work(py, "grounding stopped because of errors", |session| session.ground(calls, Some(host)))
    }

    /// Each with the name of its `MessageCode`.
    fn take_warnings(&self, py: Python) -> PyResult<Vec<(&'static str, String)>> {
        self.with(py, |State { session, options, .. }| {
            let warnings = session.take_warnings();
            let code = |topic| match topic {
                Topic::AtomUndefined => "AtomUndefined",
                Topic::OperationUndefined => "OperationUndefined",
                Topic::Other => "Other",
            };
            let wanted = warnings.iter().filter(|warning| options.muted.lets_through(warning));
            Ok(wanted.map(|warning| (code(warning.topic), warning.render(session.sources(), false))).collect())
        })
    }

    fn constant(&self, py: Python, name: &str) -> PyResult<Option<Symbol>> {
        self.with(py, |state| Ok(state.session.constant(name).map(Symbol)))
    }

    fn is_conflicting(&self, py: Python) -> PyResult<bool> {
        self.with(py, |state| Ok(state.session.is_conflicting()))
    }

    /// The literal of an atom that is not there may be 0, which is false.
    fn start(&self, py: Python, assumptions: Vec<i64>) -> PyResult<()> {
        let literals = self.with(py, |state| Ok(Vec::from_iter(assumptions.iter().map(|&one| state.literal(one)))))?;
        self.work(py, "solving failed", |session| session.start(&literals, false))
    }

    fn next_model(this: Bound<Self>) -> PyResult<Option<Assignment>> {
        let (py, session) = (this.py(), this.get());
        let found = session.work(py, "solving failed", |session| Ok(session.next_model()))?;
        let keep = |found| session.with(py, |state| Ok(Assignment::new(this.clone().unbind(), found, &state.session)));
        found.map(keep).transpose()
    }

    fn take_lower_bounds(&self, py: Python) -> PyResult<Vec<Vec<i64>>> {
        self.with(py, |state| Ok(state.session.take_lower_bounds()))
    }

    fn add_clause(&self, py: Python, literals: Vec<i64>) -> PyResult<()> {
        self.with(py, |state| {
            // An atom that is not there is false.
            if literals.iter().all(|&one| one >= 0 || state.literal(one).is_some()) {
                let clause = Vec::from_iter(literals.iter().filter_map(|&one| state.literal(one)));
                state.session.add_clause(&clause);
            }
            Ok(())
        })
    }

    fn conclude(&self, py: Python) -> PyResult<Outcome> {
        self.with(py, |state| Ok(Outcome::new(state.session.conclude(), &state.session)))
    }

    /// Stops the search, from any thread, until `resume`.
    fn interrupt(&self) {
        self.interrupt.raise();
    }

    fn resume(&self) {
        self.interrupt.lower();
    }

    /// All that is ground so far, under assumptions.
    fn snapshot(&self, py: Python, assumptions: Vec<Bound<PyAny>>) -> PyResult<Problem> {
        self.with(py, |state| Problem::of_session(state, &assumptions, self))
    }

    #[getter]
    fn atoms(this: Py<Self>) -> crate::atoms::Atoms {
        crate::atoms::Atoms(this)
    }

    #[getter]
    fn backend(this: Py<Self>) -> crate::backend::Backend {
        crate::backend::Backend(this)
    }
}
