//! Ground statements and theory atoms, each as the name of a method of an observer with its arguments.

use crate::symbol::Symbol;
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use sseq::embed::{Observation, TheoryPiece};

pub type Call<'py> = (&'static str, Bound<'py, PyTuple>);

pub fn statement_call(py: Python<'_>, observation: Observation) -> PyResult<Call<'_>> {
    Ok(match observation {
        Observation::Rule { is_choice, head, body } => ("rule", (is_choice, head, body).into_pyobject(py)?),
        Observation::Sum { head, bound, terms } => ("weight_rule", (false, [head], bound, terms).into_pyobject(py)?),
        Observation::Minimize { priority, terms } => ("minimize", (priority, terms).into_pyobject(py)?),
        Observation::Project(atoms) => ("project", (atoms,).into_pyobject(py)?),
        Observation::External { atom, value } => ("external", (atom, value).into_pyobject(py)?),
        Observation::Heuristic { atom, modifier, value, priority, condition } => {
            ("heuristic", (atom, modifier, value, priority, condition).into_pyobject(py)?)
        }
        Observation::Edge { from, to, condition } => ("acyc_edge", (from, to, [condition]).into_pyobject(py)?),
        Observation::Show(symbol, atom) => ("output_atom", (Symbol(symbol), atom).into_pyobject(py)?),
        Observation::ShowTerm(symbol, atom) => ("output_term", (Symbol(symbol), [atom]).into_pyobject(py)?),
    })
}

pub fn theory_call(py: Python<'_>, piece: TheoryPiece) -> PyResult<Call<'_>> {
    Ok(match piece {
        TheoryPiece::Number(term, value) => ("theory_term_number", (term, value).into_pyobject(py)?),
        TheoryPiece::Word(term, word) => ("theory_term_string", (term, word).into_pyobject(py)?),
        TheoryPiece::Compound(term, name, args) => ("theory_term_compound", (term, name, args).into_pyobject(py)?),
        TheoryPiece::Element(element, terms, condition) => {
            ("theory_element", (element, terms, condition).into_pyobject(py)?)
        }
        TheoryPiece::Atom(atom, name, elements, None) => ("theory_atom", (atom, name, elements).into_pyobject(py)?),
        TheoryPiece::Atom(atom, name, elements, Some([operator, term])) => {
            ("theory_atom_with_guard", (atom, name, elements, operator, term).into_pyobject(py)?)
        }
    })
}
