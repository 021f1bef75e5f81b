//! Ground terms.

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyString, PyTuple};

/// A ground term or atom. Symbols cannot be changed, and compare as they do in a program.
#[pyclass(frozen, eq, ord, hash, from_py_object, module = "sseq.symbol")]
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub sseq::Symbol);

impl Symbol {
    fn lacks(&self, what: &str) -> PyErr {
        PyRuntimeError::new_err(format!("the symbol {} has no {what}", self.0))
    }

    /// The member of `SymbolType`.
    fn kind(&self) -> &'static str {
        match &self.0 {
            symbol if symbol.name().is_some() => "Function",
            symbol if symbol.as_number().is_some() => "Number",
            symbol if symbol.as_string().is_some() => "String",
            symbol if *symbol == sseq::Symbol::infimum() => "Infimum",
            _ => "Supremum",
        }
    }
}

#[pymethods]
impl Symbol {
    /// Which kind of term it is.
    #[getter]
    fn r#type<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        static KINDS: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        KINDS.import(py, "sseq.symbol", "SymbolType")?.getattr(self.kind())
    }

    /// The name of a function. That of a tuple is empty.
    #[getter]
    fn name(&self) -> PyResult<&str> {
        self.0.name().ok_or_else(|| self.lacks("name"))
    }

    /// The arguments of a function or a tuple.
    #[getter]
    fn arguments(&self) -> PyResult<Vec<Symbol>> {
        self.0.name().ok_or_else(|| self.lacks("arguments"))?;
        Ok(self.0.arguments().into_iter().map(Symbol).collect())
    }

    /// Whether a function stands under classical negation.
    #[getter]
    fn negative(&self) -> PyResult<bool> {
        self.0.name().map(|_| self.0.is_negated()).ok_or_else(|| self.lacks("sign"))
    }

    /// The opposite of `negative`.
    #[getter]
    fn positive(&self) -> PyResult<bool> {
        Ok(!self.negative()?)
    }

    /// The value of an integer.
    #[getter]
    fn number(&self) -> PyResult<i64> {
        self.0.as_number().ok_or_else(|| self.lacks("number"))
    }

    /// The text of a string.
    #[getter]
    fn string(&self) -> PyResult<&str> {
        self.0.as_string().ok_or_else(|| self.lacks("string"))
    }

    /// Whether it is a function with this name, arity and sign.
    #[pyo3(signature = (name, arity, positive = true))]
    fn r#match(&self, name: &str, arity: usize, #[pyo3(from_py_with = truth)] positive: bool) -> bool {
        self.0.name() == Some(name) && self.0.is_negated() != positive && self.0.arguments().len() == arity
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        enum Piece {
            Term(Symbol),
            Text(&'static str),
        }
        // Terms may nest deeper than the stack does.
        let mut text = String::new();
        let mut pending = vec![Piece::Term(self.clone())];
        while let Some(piece) = pending.pop() {
            match &piece {
                Piece::Text(piece) => text += piece,
                Piece::Term(term) if let Some(name) = term.0.name() => {
                    text += &format!("Function({}, [", PyString::new(py, name).repr()?);
                    pending.push(Piece::Text(if term.0.is_negated() { "], False)" } else { "], True)" }));
                    for (place, argument) in term.arguments()?.into_iter().enumerate().rev() {
                        pending.extend([Piece::Term(argument), Piece::Text(if place > 0 { ", " } else { "" })]);
                    }
                }
                Piece::Term(term) if let Some(string) = term.0.as_string() => {
                    text += &format!("String({})", PyString::new(py, string).repr()?);
                }
                Piece::Term(term) if let Some(number) = term.0.as_number() => text += &format!("Number({number})"),
                Piece::Term(term) => text += term.kind(),
            }
        }
        Ok(text)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, Bound<'py, PyTuple>)> {
        let (maker, arguments) = match self.kind() {
            "Function" => ("Function", (self.name()?, self.arguments()?, self.positive()?).into_pyobject(py)?),
            "Number" => ("Number", (self.number()?,).into_pyobject(py)?),
            "String" => ("String", (self.string()?,).into_pyobject(py)?),
            _ => ("parse_term", (self.__str__(),).into_pyobject(py)?),
        };
        Ok((py.import("sseq.symbol")?.getattr(maker)?, arguments))
    }
}

/// The symbols of any iterable.
pub fn symbols(iterable: &Bound<PyAny>) -> PyResult<Vec<sseq::Symbol>> {
    iterable.try_iter()?.map(|item| Ok(item?.cast::<Symbol>()?.get().0.clone())).collect()
}

fn truth(value: &Bound<PyAny>) -> PyResult<bool> {
    value.is_truthy()
}

/// An atom or a compound term. Without arguments it is a constant; `positive=False` puts `-` before it.
#[pyfunction(name = "Function", signature = (name, arguments = None, positive = true))]
pub fn function(
    name: &str,
    arguments: Option<&Bound<PyAny>>,
    #[pyo3(from_py_with = truth)] positive: bool,
) -> PyResult<Symbol> {
    let symbol = sseq::Symbol::function(name, arguments.map(symbols).transpose()?.unwrap_or_default());
    Ok(Symbol(if positive { symbol } else { symbol.negated().expect("a function has a negation") }))
}

/// A tuple, which is a function with the empty name.
#[pyfunction(name = "Tuple_")]
pub fn tuple(arguments: &Bound<PyAny>) -> PyResult<Symbol> {
    function("", Some(arguments), true)
}

/// An integer of up to 64 bits.
#[pyfunction(name = "Number")]
pub fn number(number: i64) -> Symbol {
    Symbol(sseq::Symbol::number(number))
}

/// A string.
#[pyfunction(name = "String")]
pub fn string(string: &str) -> Symbol {
    Symbol(sseq::Symbol::string(string))
}

#[pyfunction]
pub fn parse(text: &str) -> PyResult<Symbol> {
    text.parse().map(Symbol).map_err(|error| PyRuntimeError::new_err(format!("parsing failed\n{error}")))
}
