//! Ground rules over numbered atoms.

use crate::shared::Shared;
use crate::symbol::Symbol;
use pyo3::prelude::*;
use sseq::embed::{Failure, Steps, TheoryPiece};
use std::sync::Arc;

#[pyclass(frozen, module = "sseq._core")]
pub struct Backend(pub Arc<Shared>);

impl Backend {
    fn add<T>(&self, py: Python, add: impl FnOnce(&mut Steps) -> Result<T, Failure>) -> PyResult<T> {
        let error = |failure| self.0.supervisor.error("the backend has failed", failure);
        self.0.with(py, |steps| add(steps).map_err(error))
    }
}

#[pymethods]
impl Backend {
    fn atom(&self, py: Python, symbol: Option<&Symbol>) -> PyResult<i64> {
        self.add(py, |steps| steps.backend(|to| to.add_atom(symbol.map(|symbol| &symbol.0))))
    }

    fn rule(&self, py: Python, head: Vec<i64>, body: Vec<i64>, is_choice: bool) -> PyResult<()> {
        self.add(py, |steps| steps.backend(|to| to.rule(&head, &body, is_choice)))
    }

    fn weight_rule(
        &self,
        py: Python,
        head: Vec<i64>,
        bound: i64,
        body: Vec<[i64; 2]>,
        is_choice: bool,
    ) -> PyResult<()> {
        self.add(py, |steps| steps.backend(|to| to.weight_rule(&head, bound, &body, is_choice)))
    }

    fn minimize(&self, py: Python, priority: i64, terms: Vec<[i64; 2]>) -> PyResult<()> {
        self.add(py, |steps| steps.backend(|to| to.minimize(priority, &terms)))
    }

    fn external(&self, py: Python, atom: i64, value: usize) -> PyResult<()> {
        self.add(py, |steps| steps.backend(|to| to.external(atom, value)))
    }

    fn assume(&self, py: Python, literals: Vec<i64>) -> PyResult<()> {
        self.add(py, |steps| steps.backend(|to| to.assume(&literals)))
    }

    fn project(&self, py: Python, atoms: Vec<i64>) -> PyResult<()> {
        self.add(py, |steps| steps.backend(|to| to.project(&atoms)))
    }

    fn heuristic(&self, py: Python, atom: i64, how: (usize, i64, i64), condition: Vec<i64>) -> PyResult<()> {
        self.add(py, |steps| steps.backend(|to| to.heuristic(atom, how, &condition)))
    }

    fn theory_number(&self, py: Python, term: i64, value: i64) -> PyResult<()> {
        self.add(py, |steps| steps.add_theory(TheoryPiece::Number(term, value)))
    }

    fn theory_word(&self, py: Python, term: i64, word: String) -> PyResult<()> {
        self.add(py, |steps| steps.add_theory(TheoryPiece::Word(term, word)))
    }

    fn theory_compound(&self, py: Python, term: i64, name: i64, arguments: Vec<i64>) -> PyResult<()> {
        self.add(py, |steps| steps.add_theory(TheoryPiece::Compound(term, name, arguments)))
    }

    fn theory_element(&self, py: Python, element: i64, terms: Vec<i64>, condition: Vec<i64>) -> PyResult<()> {
        self.add(py, |steps| steps.add_theory(TheoryPiece::Element(element, terms, condition)))
    }

    fn theory_atom(
        &self,
        py: Python,
        atom: i64,
        name: i64,
        elements: Vec<i64>,
        guard: Option<[i64; 2]>,
    ) -> PyResult<()> {
        self.add(py, |steps| steps.add_theory(TheoryPiece::Atom(atom, name, elements, guard)))
    }

    fn edge(&self, py: Python, source: i64, target: i64, condition: Vec<i64>) -> PyResult<()> {
        self.add(py, |steps| steps.backend(|to| to.edge(source, target, &condition)))
    }
}
