//! Split models and explanations, which take a whole program and not a session.

use crate::host::PythonHost;
use crate::supervisor::Supervisor;
use crate::symbol::Symbol;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use sseq::Semantics;
use sseq::embed::{self, Format, Optimization, Settings, Update};
use std::path::PathBuf;
use std::sync::Arc;

/// The file, line, column, text and bindings of an instance.
type Violation = (String, usize, usize, String, Vec<(String, Symbol)>);

#[pyclass(frozen, get_all, module = "sseq._core")]
#[derive(Clone)]
pub struct Witness {
    shown: Vec<Symbol>,
    terms: Vec<Symbol>,
    atoms: Vec<Symbol>,
    believed: Vec<Symbol>,
    violated: Vec<Violation>,
    costs: Vec<i64>,
    priorities: Vec<i64>,
}

#[pyclass(frozen, get_all, module = "sseq._core")]
pub struct Solved {
    models: Vec<Witness>,
    is_exhausted: bool,
    verdict: &'static str,
    text: String,
    warnings: Vec<String>,
}

#[pyclass(frozen, module = "sseq._core")]
pub struct Problem {
    pub problem: embed::Problem,
    /// One for each line of the text `ASSUMPTIONS`.
    #[pyo3(get)]
    pub assumptions: Vec<(Symbol, bool)>,
    pub supervisor: Supervisor,
}

impl From<embed::Witness> for Witness {
    fn from(witness: embed::Witness) -> Self {
        let symbols = |all: Vec<sseq::Symbol>| all.into_iter().map(Symbol).collect();
        let violation = |embed::Violation { file, line, column, rule, bindings }| {
            (file, line, column, rule, bindings.into_iter().map(|(name, value)| (name, Symbol(value))).collect())
        };
        Witness {
            shown: symbols(witness.shown),
            terms: symbols(witness.terms),
            atoms: symbols(witness.atoms),
            believed: symbols(witness.believed),
            violated: witness.violated.into_iter().map(violation).collect(),
            costs: witness.costs,
            priorities: witness.priorities,
        }
    }
}

impl Problem {
    fn run<T: Send>(
        &self,
        py: Python,
        work: impl FnOnce(&embed::Problem) -> Result<T, embed::Failure> + Send,
    ) -> PyResult<T> {
        let result = self.supervisor.run(py, self.problem.interrupt(), || work(&self.problem))?;
        result.map_err(|failure| self.supervisor.error("the program has errors", failure))
    }
}

#[derive(FromPyObject)]
enum Source {
    /// With its name.
    Text(String, String),
    File(PathBuf),
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Wishes {
    semantics: String,
    models: u64,
    fewest: bool,
    keep: Vec<String>,
    relax: Vec<String>,
}

#[pymethods]
impl Problem {
    #[new]
    fn new(sources: Vec<Source>, constants: Vec<String>, wishes: Wishes, host: Py<PyAny>) -> PyResult<Self> {
        let supervisor = Supervisor::default();
        let mut problem =
            embed::Problem::new(supervisor.interrupt(None), Some(Arc::new(PythonHost::new(host, &supervisor))));
        for source in sources {
            match source {
                Source::Text(name, text) => problem.add_text(&name, text.into()),
                Source::File(path) => problem.add_file(&path),
            }
        }
        constants.iter().for_each(|constant| problem.add_constant(constant));
        let unknown = || PyValueError::new_err(format!("'{}' is no valid value for --semantics", wishes.semantics));
        let semantics = embed::Problem::semantics_named(&wishes.semantics).ok_or_else(unknown)?;
        let Wishes { models, fewest, .. } = wishes;
        let [keep, relax] =
            [wishes.keep, wishes.relax].map(|places| Vec::from_iter(places.iter().flat_map(|place| place.parse())));
        if (fewest || !keep.is_empty() || !relax.is_empty()) && (models != 1 || semantics != Semantics::Split) {
            return Err(PyValueError::new_err("`fewest`, `keep` and `relax` choose one split model"));
        }
        let optimization = Optimization::AllOptima;
        problem.settings =
            Settings { semantics, models: Some(models), fewest, keep, relax, optimization, ..Settings::default() };
        Ok(Problem { problem, assumptions: Vec::new(), supervisor })
    }

    fn solve(&self, py: Python) -> PyResult<Solved> {
        self.run(py, |problem| {
            let (mut models, mut warnings) = (Vec::new(), Vec::new());
            let solved = problem.solve(Some(Format::Text), |update| match update {
                Update::Warnings(told) => warnings = told.messages,
                Update::Found(answer) => models.push(answer.witness().into()),
                Update::Better(_) => {}
            })?;
            Ok(Solved {
                models,
                is_exhausted: solved.is_exhausted,
                verdict: solved.verdict,
                text: solved.text,
                warnings,
            })
        })
    }

    /// As JSON, as text and as a page.
    fn explain(
        &self,
        py: Python,
        why: Option<String>,
        why_not: Vec<String>,
        conflicts: usize,
    ) -> PyResult<[String; 3]> {
        self.run(py, |problem| Ok(problem.explain(why, why_not, conflicts)?.texts()))
    }
}
