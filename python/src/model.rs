//! What a search gives: its models, and how it has ended.

use crate::shared::Shared;
use crate::symbol::Symbol;
use pyo3::prelude::*;
use sseq::embed::{self, Conclusion};
use std::sync::Arc;

#[pyclass(frozen, module = "sseq._core")]
pub struct Assignment {
    pub shared: Arc<Shared>,
    pub model: embed::Assignment,
}

impl Assignment {
    /// None for an atom that has come later.
    fn truth(&self, number: i64) -> Option<bool> {
        self.model.truths.get(usize::try_from(number.unsigned_abs()).ok()?.checked_sub(1)?).copied()
    }
}

#[pymethods]
impl Assignment {
    #[getter]
    fn number(&self) -> u64 {
        self.model.number
    }

    #[getter]
    fn costs(&self) -> &[i64] {
        &self.model.costs
    }

    #[getter]
    fn priorities(&self) -> &[i64] {
        &self.model.priorities
    }

    #[getter]
    fn values(&self) -> Vec<(Symbol, i64)> {
        self.model.values.iter().map(|(name, value)| (Symbol(name.clone()), *value)).collect()
    }

    #[getter]
    fn is_optimal(&self) -> bool {
        self.model.is_optimal
    }

    /// The value of `ModelType`.
    #[getter]
    fn kind(&self) -> u8 {
        u8::from(self.model.is_brave) + 2 * u8::from(self.model.is_cautious)
    }

    fn is_true(&self, literal: i64) -> bool {
        self.truth(literal).unwrap_or(false) != (literal < 0)
    }

    fn is_in_doubt(&self, literal: i64) -> bool {
        self.model.doubts.binary_search(&literal.saturating_abs()).is_ok()
    }

    /// The true symbols, or the false ones: all atoms or the shown ones, and perhaps the shown terms.
    fn symbols(&self, py: Python, all: bool, shown: bool, terms: bool, truth: bool) -> PyResult<Vec<Py<Symbol>>> {
        self.shared.read(py, |known| {
            let counts = |number: i64| self.truth(number) == Some(truth);
            let atoms: Vec<i64> = match (all, shown) {
                (true, _) if truth => known.all_numbers().filter(|&atom| counts(atom)).collect(),
                (true, _) => known.numbers(None).into_iter().filter(|&atom| counts(atom)).collect(),
                (false, true) => known.shown_atoms().filter(|&atom| counts(atom)).collect(),
                (false, false) => Vec::new(),
            };
            let terms = known.shown_terms(|atom| (terms || shown) && counts(atom));
            let terms = terms.into_iter().map(|term| Py::new(py, Symbol(term)));
            let mut seen = self.shared.symbols();
            atoms.into_iter().filter_map(|atom| seen.get(py, atom, known).transpose()).chain(terms).collect()
        })?
    }
}

#[pyclass(frozen, get_all, module = "sseq._core")]
pub struct Outcome {
    models: u64,
    optimal_models: u64,
    is_exhausted: bool,
    is_interrupted: bool,
    has_optimum: bool,
    costs: Vec<i64>,
    lower_bounds: Vec<i64>,
    /// Places among the assumptions.
    core: Vec<usize>,
    /// The literals of externals and of the backend's assumptions that belong to it.
    standing_core: Vec<i64>,
    /// These are of the whole session.
    atoms: usize,
    rules: usize,
    variables: usize,
    choices: u64,
    conflicts: u64,
    restarts: u64,
}

impl From<(Conclusion, Vec<i64>)> for Outcome {
    fn from((conclusion, standing_core): (Conclusion, Vec<i64>)) -> Self {
        let statistics = conclusion.statistics;
        Outcome {
            models: conclusion.models,
            optimal_models: conclusion.optimal_models,
            is_exhausted: conclusion.is_exhausted,
            is_interrupted: conclusion.is_interrupted,
            has_optimum: conclusion.has_optimum,
            costs: conclusion.costs,
            lower_bounds: conclusion.lower_bounds,
            core: conclusion.core,
            standing_core,
            atoms: conclusion.atoms,
            rules: conclusion.rules,
            variables: conclusion.variables,
            choices: statistics.decisions,
            conflicts: statistics.conflicts,
            restarts: statistics.restarts,
        }
    }
}
