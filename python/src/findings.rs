//! Split models and explanations, which take a whole program and not a session.

use crate::host::PythonHost;
use crate::session::{Session, State};
use crate::supervisor::Supervisor;
use crate::symbol::Symbol;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use sseq::Semantics;
use sseq::embed::{
    self, ASSUMPTIONS, Atom, Diagnostic, Input, Instance, Model, Monitor, Namer, Observer, Optimization, Place,
    Printer, Program, Question, ReportFormat, Settings, Style,
};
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
    input: Input,
    settings: Settings,
    /// One for each line of the text `ASSUMPTIONS`.
    #[pyo3(get)]
    assumptions: Vec<(Symbol, bool)>,
    /// The predicate that stands for the atoms to which a backend has given no name.
    nameless: Option<String>,
    monitor: Monitor,
    supervisor: Supervisor,
}

struct Collector<'a> {
    nameless: Option<&'a str>,
    printer: Printer<Vec<u8>>,
    models: Vec<Witness>,
    warnings: Vec<String>,
}

impl Observer for Collector<'_> {
    fn grounded(&mut self, program: &Program, warnings: &[Diagnostic]) {
        self.warnings = embed::render_all(warnings, &program.sources, false);
    }

    fn found(&mut self, program: &Arc<Program>, model: Model) -> bool {
        let named = |atoms: &mut dyn Iterator<Item = Atom>| {
            let symbols = atoms.filter_map(|atom| embed::symbol_of(atom, program));
            symbols.filter(|symbol| self.nameless.is_none() || symbol.name() != self.nameless).map(Symbol).collect()
        };
        let violation = |&rule: &u32| {
            let origin = program.origins.get(rule);
            let Instance { file, line, column, rule, .. } = Instance::new(program, origin);
            let values = program.binding_values(origin);
            let bindings = values.map(|(name, value)| (name.to_owned(), Symbol(program.symbols.export(value))));
            (file, line, column, rule, bindings.collect())
        };
        let terms = program.shown_terms.iter().filter(|&&(_, atom)| model.is_true(atom));
        self.models.push(Witness {
            shown: named(&mut program.shown.iter().copied().filter(|&atom| model.is_true(atom))),
            terms: terms.map(|&(term, _)| Symbol(program.symbols.export(term))).collect(),
            atoms: named(&mut program.rules.atoms().filter(|&atom| model.is_true(atom))),
            believed: named(&mut model.beliefs(program)),
            violated: model.violated.iter().map(violation).collect(),
            costs: model.costs(program),
            priorities: program.weak.iter().map(|level| level.priority).collect(),
        });
        self.printer.found(program, &model).is_ok()
    }
}

impl Problem {
    pub fn of_session(state: &mut State, assumptions: &[Bound<PyAny>], owner: &Session) -> PyResult<Self> {
        let (session, namer) = (&state.session, Namer::new(state.session.program()));
        let assumed = |item: &Bound<PyAny>| match item.extract::<i64>() {
            Ok(number) => {
                let literal =
                    state.literal(number).ok_or_else(|| PyValueError::new_err(format!("{number} is no literal")))?;
                Ok((session.snapshot_symbol(literal.atom(), &namer), number > 0))
            }
            Err(_) => Ok((item.get_item(0)?.cast::<Symbol>()?.get().0.clone(), item.get_item(1)?.is_truthy()?)),
        };
        let assumptions: Vec<_> = assumptions.iter().map(assumed).collect::<PyResult<_>>()?;
        let (query, semantics) = (&session.query, state.options.semantics.unwrap_or_default());
        let models = query.models.unwrap_or(1);
        let mut settings = Settings {
            semantics,
            models,
            optimize: query.optimization != Optimization::Ignore,
            all_optima: query.optimization == Optimization::AllOptima,
            project: query.projection.is_some(),
            threads: query.threads.max(1),
            ..Settings::default()
        };
        // Only the search for one split model can rank constraints.
        if !assumptions.is_empty() && models == 1 && semantics == Semantics::Split {
            settings.relax.push(Place { file: ASSUMPTIONS.to_owned(), line: None });
        }
        let (monitor, supervisor) = (session.monitor.clone(), owner.supervisor.clone());
        Ok(Problem {
            input: session.snapshot(&assumptions),
            settings,
            assumptions: assumptions.into_iter().map(|(atom, truth)| (Symbol(atom), truth)).collect(),
            nameless: Some(namer.auxiliary),
            monitor,
            supervisor,
        })
    }

    fn run<T: Send>(&self, py: Python, work: impl FnOnce(&mut Input) -> Result<T, embed::Stop> + Send) -> PyResult<T> {
        let mut input = self.input.clone();
        let result = self.supervisor.run(py, &self.monitor.interrupt, || work(&mut input))?;
        result.map_err(|stop| self.supervisor.error("the program has errors", &stop, &input.sources))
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
        let (supervisor, mut input) = (Supervisor::default(), Input::default());
        input.set_host(Some(Arc::new(PythonHost::new(host, &supervisor))));
        for source in sources {
            match source {
                Source::Text(name, text) => input.add_text(&name, text.into()),
                Source::File(path) => input.add_file(&path),
            }
        }
        constants.iter().for_each(|constant| input.add_constant(constant));
        let mut options = embed::Options::default();
        options.set("semantics", &wishes.semantics).map_err(PyValueError::new_err)?;
        let (semantics, models, fewest) = (options.semantics.unwrap_or_default(), wishes.models, wishes.fewest);
        let [keep, relax] =
            [wishes.keep, wishes.relax].map(|places| Vec::from_iter(places.iter().flat_map(|place| place.parse())));
        if (fewest || !keep.is_empty() || !relax.is_empty()) && (models != 1 || semantics != Semantics::Split) {
            return Err(PyValueError::new_err("`fewest`, `keep` and `relax` choose one split model"));
        }
        let settings = Settings { semantics, models, fewest, keep, relax, all_optima: true, ..Settings::default() };
        Ok(Problem {
            input,
            settings,
            assumptions: Vec::new(),
            nameless: None,
            monitor: supervisor.monitor(None),
            supervisor,
        })
    }

    fn solve(&self, py: Python) -> PyResult<Solved> {
        self.run(py, |input| {
            let printer = Printer::new(Vec::new(), Style::default(), self.settings.clone());
            let mut collector =
                Collector { nameless: self.nameless.as_deref(), printer, models: Vec::new(), warnings: Vec::new() };
            let summary = embed::solve(input, &self.settings, &self.monitor, &mut collector)?;
            let Collector { mut printer, models, warnings, .. } = collector;
            let verdict = printer.finish(Some(summary)).expect("a vector takes any text").verdict_word();
            let text = String::from_utf8_lossy(&printer.out).into_owned();
            Ok(Solved { models, is_exhausted: summary.exhausted, verdict, text, warnings })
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
        self.run(py, |input| {
            let report =
                embed::explain(input, &Question { why, why_not, conflicts, ..Question::default() }, &self.monitor)?;
            Ok([ReportFormat::Json, ReportFormat::Text, ReportFormat::Html].map(|format| {
                let mut out = Vec::new();
                embed::write_report(&report, format, embed::USUAL_WIDTH, &mut out).expect("a vector takes any text");
                String::from_utf8_lossy(&out).into_owned()
            }))
        })
    }
}
