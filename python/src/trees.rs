//! Syntax trees as nested lists, around which `sseq.ast` puts its classes.
//!
//! A node is a list of its kind and then its attributes. So Python's own comparison of lists orders the nodes.

use crate::supervisor::Supervisor;
use crate::symbol::Symbol;
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyList, PyString};
use sseq::embed::{self, Extent, NodeKind, TreeMaker};
use std::cell::RefCell;
use std::path::PathBuf;

/// A file, a line and a column.
type Position = (Py<PyString>, usize, usize);

/// The location of a node. All are equal, since nodes compare by what they say.
#[pyclass(frozen, get_all, module = "sseq._core")]
pub struct Whereabouts {
    pub begin: Position,
    end: Position,
}

#[pymethods]
impl Whereabouts {
    #[new]
    fn new(begin: Position, end: Position) -> Self {
        Whereabouts { begin, end }
    }

    fn __eq__(&self, _other: &Bound<PyAny>) -> bool {
        true
    }
}

struct Lists<'py> {
    py: Python<'py>,
    /// The name of the last file, which all locations in it share.
    file: RefCell<Bound<'py, PyString>>,
}

fn made<T>(object: PyResult<Bound<T>>) -> Bound<PyAny> {
    object.expect("only a lack of memory can fail this").into_any()
}

impl<'py> TreeMaker for Lists<'py> {
    type Value = Bound<'py, PyAny>;

    fn number(&self, number: i64) -> Self::Value {
        PyInt::new(self.py, number).into_any()
    }

    fn text(&self, text: &str) -> Self::Value {
        PyString::new(self.py, text).into_any()
    }

    fn symbol(&self, symbol: sseq::Symbol) -> Self::Value {
        made(Bound::new(self.py, Symbol(symbol)))
    }

    fn location(&self, Extent { file: name, begin, end }: Extent) -> Self::Value {
        let mut file = self.file.borrow_mut();
        if *file != name {
            *file = PyString::new(self.py, name);
        }
        let [begin, end] = [begin, end].map(|position| (file.clone().unbind(), position.line, position.column));
        made(Bound::new(self.py, Whereabouts { begin, end }))
    }

    fn list(&self, items: Vec<Self::Value>) -> Self::Value {
        made(PyList::new(self.py, items))
    }

    fn node<const N: usize>(&self, kind: NodeKind, attributes: [Self::Value; N]) -> Self::Value {
        self.list([self.number(kind as i64)].into_iter().chain(attributes).collect())
    }
}

#[pyclass(module = "sseq._core")]
#[derive(Default)]
pub struct Trees(embed::Trees);

#[pymethods]
impl Trees {
    #[new]
    fn new() -> Self {
        Trees::default()
    }

    fn add_text(&mut self, name: &str, text: &str) {
        self.0.add_text(name, text);
    }

    /// Returns false for a ground program.
    fn add_file(&mut self, path: PathBuf) -> bool {
        self.0.add_file(&path)
    }

    /// Hands each statement to `take`. The errors are raised after those that have none.
    fn visit(&mut self, take: &Bound<PyAny>) -> PyResult<()> {
        let lists = Lists { py: take.py(), file: RefCell::new(PyString::new(take.py(), "")) };
        while let Some(statements) = self.0.next(&lists) {
            statements.into_iter().try_for_each(|statement| take.call1((statement,)).map(drop))?;
        }
        self.0.check().map_err(|failure| Supervisor::default().error("syntax error", failure))
    }
}
