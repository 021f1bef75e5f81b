//! Split models and explanations, which take a whole program and not a session.

use crate::host::PythonHost;
use crate::supervisor::Supervisor;
use crate::symbol::Symbol;
use crate::wishes::{self, Wishes};
use pyo3::prelude::*;
use sseq::embed::{self, Earlier, Format, Question, Update};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;

/// The function, the value, and the allowed relations with their numbers.
type Bound = (&'static str, i64, Vec<(&'static str, i64)>);
/// The file, line, column, text, bindings and message of an instance, and then its miss, weight, priority and bounds.
type Violation =
    (String, usize, usize, String, Vec<(String, Symbol)>, Option<String>, i64, i64, Option<i64>, Vec<Bound>);
/// The priority, the total, the largest miss, the lower bound, and whether they are those of kept constraints.
type Misses = (Option<i64>, i64, i64, i64, bool);

#[pyclass(frozen, get_all, module = "sseq._core")]
#[derive(Clone)]
pub struct Witness {
    shown: Vec<Symbol>,
    terms: Vec<Symbol>,
    atoms: Vec<Symbol>,
    assignment: Vec<(Symbol, i64)>,
    believed: Vec<Symbol>,
    violated: Vec<Violation>,
    costs: Vec<i64>,
    priorities: Vec<i64>,
    misses: Vec<Misses>,
    changes: Option<(Vec<String>, Vec<String>)>,
    is_final: bool,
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
        let violation = |embed::Violation { file, line, column, rule, bindings, message, measures }| {
            let bindings = bindings.into_iter().map(|(name, value)| (name, Symbol(value))).collect();
            let bounds =
                measures.bounds.into_iter().map(|bound| (bound.function, bound.value, bound.allowed)).collect();
            (file, line, column, rule, bindings, message, measures.miss, measures.weight, measures.priority, bounds)
        };
        Witness {
            shown: symbols(witness.shown),
            terms: symbols(witness.terms),
            atoms: symbols(witness.atoms),
            assignment: witness.assignment.into_iter().map(|(name, value)| (Symbol(name), value)).collect(),
            believed: symbols(witness.believed),
            violated: witness.violated.into_iter().map(violation).collect(),
            costs: witness.costs,
            priorities: witness.priorities,
            misses: witness
                .misses
                .iter()
                .map(|one| (one.priority, one.total, one.largest, one.lower, one.kept))
                .collect(),
            changes: witness.changes.map(|changes| (changes.added, changes.removed)),
            is_final: witness.is_final,
        }
    }
}

impl Problem {
    /// What the callback raises is raised again when the search has ended.
    fn show(&self, callback: &Py<PyAny>, witness: Witness) -> ControlFlow<()> {
        let goes_on = Python::attach(|py| callback.call1(py, (witness,))?.is_truthy(py));
        match goes_on.map_err(|error| self.supervisor.stopper.put(error)) {
            Ok(true) => ControlFlow::Continue(()),
            Ok(false) | Err(()) => ControlFlow::Break(()),
        }
    }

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

/// The arguments of `explain`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Asked {
    why: Option<String>,
    why_not: Vec<String>,
    conflicts: usize,
    trust: Vec<String>,
    since: Option<Source>,
    time_limit: Option<f64>,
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
        wishes.apply(&mut problem).map_err(|refusal| wishes::exception(refusal, &supervisor))?;
        Ok(Problem { problem, assumptions: Vec::new(), supervisor })
    }

    /// `on_better` gets each better model on the way, and ends the search by returning false.
    #[pyo3(signature = (on_better=None))]
    fn solve(&self, py: Python, on_better: Option<Py<PyAny>>) -> PyResult<Solved> {
        self.run(py, |problem| {
            let mut models = Vec::new();
            let mut warnings = Vec::new();
            let solved = problem.solve(Some(Format::Text), |update| {
                match (update, &on_better) {
                    (Update::Warnings(told), _) => warnings = told.messages,
                    (Update::Found(answer), _) => models.push(answer.witness().into()),
                    (Update::Better(best), Some(callback)) => {
                        return self.show(callback, problem.answer(best).witness().into());
                    }
                    (Update::Better(_), None) => {}
                }
                ControlFlow::Continue(())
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

    /// As JSON, as text and as a page. None if the time has run out before there was anything to tell.
    fn explain(&self, py: Python, asked: Asked) -> PyResult<Option<[String; 3]>> {
        let Asked { why, why_not, conflicts, trust, since, time_limit } = asked;
        let time_limit =
            embed::time_limit(time_limit).map_err(|refusal| wishes::exception(refusal, &self.supervisor))?;
        let since = since.map(|source| match source {
            Source::Text(_, text) => Earlier::Text(text),
            Source::File(path) => Earlier::File(path),
        });
        let trusted = embed::places(&trust);
        let question = Question { why, why_not, conflicts, trusted, since, ..Question::default() };
        self.run(py, move |problem| Ok(problem.explain(&question, time_limit)?.map(|explained| explained.texts())))
    }
}
