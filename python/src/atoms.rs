//! The atoms of a session, by their numbers.

use crate::shared::Shared;
use crate::symbol::Symbol;
use pyo3::prelude::*;
use sseq::embed::Signature;
use std::sync::Arc;

#[pyclass(frozen, module = "sseq._core")]
pub struct Atoms(pub Arc<Shared>);

#[pymethods]
impl Atoms {
    /// 0 if the program cannot derive the atom.
    fn find(&self, py: Python, symbol: &Symbol) -> PyResult<i64> {
        self.0.read(py, |atoms| atoms.find(&symbol.0))
    }

    /// As `find`, for atoms with their truths or for numbers. What is sure to be true has none.
    fn literals(&self, py: Python, items: Vec<Bound<PyAny>>) -> PyResult<Vec<Option<i64>>> {
        let literal = |item: &Bound<PyAny>| {
            if let Ok(number) = item.extract::<i64>() {
                return self.0.read(py, |atoms| (number >= 0 || atoms.has_literal(number)).then_some(number));
            }
            let atom = self.find(py, item.get_item(0)?.cast()?.get())?;
            Ok(if item.get_item(1)?.is_truthy()? { Some(atom) } else { Some(-atom).filter(|_| atom != 0) })
        };
        items.iter().map(literal).collect()
    }

    fn signatures(&self, py: Python) -> PyResult<Vec<Signature>> {
        self.0.read(py, |atoms| atoms.signatures())
    }

    /// Those of one predicate, or of all.
    fn numbers(&self, py: Python, only: Option<Signature>) -> PyResult<Vec<i64>> {
        self.0.read(py, |atoms| atoms.numbers(only.as_ref()))
    }

    /// Those of which consequences are asked.
    fn visible(&self, py: Python) -> PyResult<Vec<i64>> {
        self.0.with(py, |steps| Ok(steps.visible_atoms()))
    }

    fn symbol(&self, py: Python, number: i64) -> PyResult<Option<Py<Symbol>>> {
        self.0.read(py, |atoms| self.0.symbols().get(py, number, atoms))?
    }

    fn is_fact(&self, py: Python, number: i64) -> PyResult<bool> {
        self.0.read(py, |atoms| atoms.is_fact(number))
    }

    fn is_external(&self, py: Python, number: i64) -> PyResult<bool> {
        self.0.read(py, |atoms| atoms.is_external(number))
    }

    fn assign(&self, py: Python, number: i64, value: usize) -> PyResult<()> {
        self.0.with(py, |steps| {
            steps.assign(number, value);
            Ok(())
        })
    }
}
