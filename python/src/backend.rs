//! Ground rules over numbered atoms.

use crate::atoms::external;
use crate::session::{Session, number_of};
use crate::symbol::Symbol;
use pyo3::prelude::*;
use sseq::embed::{self, Atom, Diagnostic, Heuristic, Literal, MODIFIERS};

/// A number that `add_atom` has not given out yet makes new atoms up to it, but no more than this at once.
const MOST_SKIPPED: u64 = 1 << 24;

#[pyclass(frozen, module = "sseq._core")]
pub struct Backend(pub Py<Session>);

struct Numbered<'a, 'b> {
    backend: &'a mut embed::Backend<'b>,
    atom_count: u64,
}

impl Numbered<'_, '_> {
    fn literal(&mut self, number: i64) -> Result<Literal, Diagnostic> {
        if number == 0 || number.unsigned_abs() > self.atom_count + MOST_SKIPPED {
            return Err(Diagnostic::error(format!("{number} is no literal; `add_atom` gives the number of an atom")));
        }
        while self.atom_count < number.unsigned_abs() {
            self.atom_count = number_of(self.backend.atom(None)?) as u64;
        }
        let atom = Atom(number.unsigned_abs() as u32 - 1);
        Ok(if number > 0 { atom.positive() } else { atom.negative() })
    }

    fn atom(&mut self, number: i64) -> Result<Atom, Diagnostic> {
        if number < 0 {
            return Err(Diagnostic::error(format!("{number} is a negative literal, where an atom is needed")));
        }
        Ok(self.literal(number)?.atom())
    }

    fn literals(&mut self, numbers: &[i64]) -> Result<Vec<Literal>, Diagnostic> {
        numbers.iter().map(|&number| self.literal(number)).collect()
    }

    fn atoms(&mut self, numbers: &[i64]) -> Result<Vec<Atom>, Diagnostic> {
        numbers.iter().map(|&number| self.atom(number)).collect()
    }

    fn terms(&mut self, terms: &[[i64; 2]]) -> Result<Vec<(Literal, i64)>, Diagnostic> {
        terms.iter().map(|&[number, weight]| Ok((self.literal(number)?, weight))).collect()
    }
}

impl Backend {
    fn state<T>(&self, py: Python, add: impl FnOnce(&mut Numbered) -> Result<T, Diagnostic>) -> PyResult<T> {
        let owner = self.0.get();
        owner.with(py, |state| {
            let atom_count = state.session.program().rules.atom_count() as u64;
            let added = state.session.backend(|backend| add(&mut Numbered { backend, atom_count }));
            added.map_err(|stop| owner.supervisor.error("the backend has failed", &stop, state.session.sources()))
        })
    }
}

#[pymethods]
impl Backend {
    fn atom(&self, py: Python, symbol: Option<&Symbol>) -> PyResult<i64> {
        self.state(py, |to| to.backend.atom(symbol.map(|symbol| &symbol.0)).map(number_of))
    }

    fn rule(&self, py: Python, head: Vec<i64>, body: Vec<i64>, is_choice: bool) -> PyResult<()> {
        self.state(py, |to| {
            let (head, body) = (to.atoms(&head)?, to.literals(&body)?);
            to.backend.rule(&head, &body, is_choice);
            Ok(())
        })
    }

    fn weight_rule(
        &self,
        py: Python,
        head: Vec<i64>,
        bound: i64,
        body: Vec<[i64; 2]>,
        is_choice: bool,
    ) -> PyResult<()> {
        self.state(py, |to| {
            let (head, terms) = (to.atoms(&head)?, to.terms(&body)?);
            let reached = to.backend.sum(bound, &terms)?;
            to.backend.rule(&head, &[reached], is_choice);
            Ok(())
        })
    }

    fn minimize(&self, py: Python, priority: i64, terms: Vec<[i64; 2]>) -> PyResult<()> {
        self.state(py, |to| to.terms(&terms).and_then(|terms| to.backend.minimize(priority, &terms)))
    }

    fn external(&self, py: Python, atom: i64, value: usize) -> PyResult<()> {
        self.state(py, |to| to.atom(atom).map(|atom| to.backend.external(atom, external(value))))
    }

    fn assume(&self, py: Python, literals: Vec<i64>) -> PyResult<()> {
        self.state(py, |to| to.literals(&literals).map(|all| all.into_iter().for_each(|one| to.backend.assume(one))))
    }

    fn project(&self, py: Python, atoms: Vec<i64>) -> PyResult<()> {
        self.state(py, |to| to.atoms(&atoms).map(|atoms| to.backend.project(&atoms)))
    }

    fn heuristic(&self, py: Python, atom: i64, how: (usize, i64, i64), condition: Vec<i64>) -> PyResult<()> {
        let (modifier, value, priority) = how;
        self.state(py, |to| {
            MODIFIERS.get(modifier).ok_or_else(|| Diagnostic::error("there is no such heuristic modifier"))?;
            let (atom, condition) = (to.atom(atom)?, to.literals(&condition)?);
            to.backend.heuristic(Heuristic { atom, modifier, value, priority, condition });
            Ok(())
        })
    }

    fn edge(&self, py: Python, source: i64, target: i64, condition: Vec<i64>) -> PyResult<()> {
        self.state(py, |to| to.literals(&condition).map(|condition| to.backend.edge(source, target, &condition)))
    }
}
