//! The atoms of a session, by their numbers.

use crate::session::{Session, State, number_of};
use crate::symbol::Symbol;
use pyo3::prelude::*;
use sseq::embed::{Atom, External};

/// A name, an arity, and whether it is free of classical negation.
type Signature = (String, u32, bool);

#[pyclass(frozen, module = "sseq._core")]
pub struct Atoms(pub Py<Session>);

/// The user's predicates, each with its number.
fn predicates(state: &State) -> impl Iterator<Item = (u32, Signature)> {
    let program = state.session.program();
    state.session.grounding().into_iter().flat_map(|grounding| grounding.predicates()).map(|&predicate| {
        let signature = program.atoms.predicates[predicate as usize].signature;
        (predicate, (program.symbols.names.text(signature.name).to_owned(), signature.arity, !signature.negated))
    })
}

/// In the order of `TruthValue`.
pub fn external(value: usize) -> External {
    [External::Free, External::True, External::False].get(value).copied().unwrap_or(External::Released)
}

impl Atoms {
    fn about<T: Default>(&self, py: Python, number: i64, ask: impl FnOnce(&mut State, Atom) -> T) -> PyResult<T> {
        self.0.get().with(py, |state| Ok(state.literal(number).map(|one| ask(state, one.atom())).unwrap_or_default()))
    }
}

#[pymethods]
impl Atoms {
    /// 0 if the program cannot derive the atom.
    fn find(&self, py: Python, symbol: &Symbol) -> PyResult<i64> {
        self.0.get().with(py, |state| Ok(state.session.lookup(&symbol.0).map_or(0, number_of)))
    }

    /// As `find`, for atoms with their truths or for numbers. What is sure to be true has none.
    fn literals(&self, py: Python, items: Vec<Bound<PyAny>>) -> PyResult<Vec<Option<i64>>> {
        let literal = |item: &Bound<PyAny>| {
            let number = match item.extract::<i64>() {
                Ok(number) => number,
                Err(_) => {
                    let (atom, truth) =
                        (self.find(py, item.get_item(0)?.cast()?.get())?, item.get_item(1)?.is_truthy()?);
                    return Ok(if truth { Some(atom) } else { Some(-atom).filter(|_| atom != 0) });
                }
            };
            self.0.get().with(py, |state| Ok(Some(number).filter(|_| number >= 0 || state.literal(number).is_some())))
        };
        items.iter().map(literal).collect()
    }

    fn signatures(&self, py: Python) -> PyResult<Vec<Signature>> {
        self.0.get().with(py, |state| Ok(predicates(state).map(|(_, signature)| signature).collect()))
    }

    /// Those of one predicate, or of all.
    fn numbers(&self, py: Python, only: Option<Signature>) -> PyResult<Vec<i64>> {
        self.0.get().with(py, |state| {
            let Some(grounding) = state.session.grounding() else {
                return Ok(state.session.program().shown.iter().copied().map(number_of).collect());
            };
            let wanted = predicates(state).filter(|(_, signature)| only.as_ref().is_none_or(|only| only == signature));
            Ok(wanted.flat_map(|(predicate, _)| grounding.atoms_of(predicate)).map(number_of).collect())
        })
    }

    fn symbol(&self, py: Python, number: i64) -> PyResult<Option<Py<Symbol>>> {
        self.about(py, number, |state, atom| Some(state.symbol(py, atom)))?.unwrap_or(Ok(None))
    }

    fn is_fact(&self, py: Python, number: i64) -> PyResult<bool> {
        self.about(py, number, |state, atom| state.session.grounding().is_some_and(|grounding| grounding.is_fact(atom)))
    }

    fn is_external(&self, py: Python, number: i64) -> PyResult<bool> {
        self.about(py, number, |state, atom| state.session.program().externals.open.contains_key(&atom))
    }

    fn assign(&self, py: Python, number: i64, value: usize) -> PyResult<()> {
        self.about(py, number, |state, atom| state.session.assign(atom, external(value)))
    }
}
