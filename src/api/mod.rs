//! The public library: load a program, solve it, and walk its models.

mod control;
mod model;
mod plans;

pub use control::{AnswerSet, AnswerSets, Control};

pub use model::{Model, Violation};

use crate::driver::{self, BestSoFar, Limited};
use crate::input::Input;
use crate::monitor::{Monitor, Stop};
use crate::output::Verdict;
use crate::search::{Closest, Event, Optimization, Semantics, Settings};
use crate::source::{Diagnostic, Sources};
use std::fmt;
use std::ops::ControlFlow;
use std::path::Path;
use std::time::Duration;

/// Each is laid out with its source line, which takes time on the long lines of generated programs.
const MOST_ERRORS: usize = 100;

/// A program, and the question to ask of it.
///
/// The methods that build it never fail. A file that cannot be read is an [`Error::Input`] of [`solve`](Self::solve).
#[derive(Debug, Default)]
pub struct Solver {
    input: Input,
    settings: Settings,
    monitor: Monitor,
    time_limit: Option<Duration>,
}

impl Solver {
    /// An empty program, of which one split model is wanted.
    pub fn new() -> Self {
        Solver::default()
    }

    /// Adds ASP text, aspif or smodels. `name` stands for it in messages and in [`Violation::file`].
    pub fn text(mut self, name: &str, text: impl Into<Vec<u8>>) -> Self {
        self.input.add_text(name, text.into());
        self
    }

    /// Adds a file, in any encoding and format that the command reads.
    pub fn file(mut self, path: impl AsRef<Path>) -> Self {
        self.input.add_file(path.as_ref());
        self
    }

    /// Sets a constant, like `-c name=term`.
    pub fn constant(mut self, name: &str, term: &str) -> Self {
        self.input.add_constant(&format!("{name}={term}"));
        self
    }

    /// Chooses which models count. Marks then no longer ask for a [`closest`](Self::closest) plan.
    pub fn semantics(mut self, semantics: Semantics) -> Self {
        if self.settings.closest == Closest::IfMarked {
            self.settings.closest = Closest::Never;
        }
        self.settings.semantics = semantics;
        self
    }

    /// Asks for this many models; 0 is all. With weak constraints, only optimal models count.
    pub fn models(mut self, count: u64) -> Self {
        self.settings.models = Some(count);
        self.settings.optimization = Optimization::AllOptima;
        self
    }

    /// Ends the run after this long, with [`Verdict::Unknown`]. The last model is then the best so far, if there is one.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.time_limit = Some(limit);
        self
    }

    /// A handle with which another thread can stop the search.
    ///
    /// ```
    /// let solver = sseq::Solver::new().text("many.lp", "{ p(1..100) }.").models(0);
    /// let cancel = solver.cancel_handle();
    /// std::thread::spawn(move || cancel.cancel());
    /// let result = solver.for_each_model(|_| std::ops::ControlFlow::Continue(()));
    /// assert!(matches!(result, Err(sseq::Error::Cancelled)));
    /// ```
    pub fn cancel_handle(&self) -> CancelHandle {
        CancelHandle(self.monitor.interrupt.clone())
    }

    /// Solves, and collects the models.
    pub fn solve(self) -> Result<Solution, Error> {
        self.collect(&mut |_| ControlFlow::Continue(()))
    }

    /// Like [`solve`](Self::solve), and shows `better` each model on the way that is better than all before it. If that
    /// breaks, the run ends as at the [`time_limit`](Self::time_limit).
    pub fn solve_watching(self, mut better: impl FnMut(Model) -> ControlFlow<()>) -> Result<Solution, Error> {
        self.collect(&mut |best| better(Model::so_far(best)))
    }

    /// Solves, and hands each model to `visit` as it is found, until that breaks.
    pub fn for_each_model(self, mut visit: impl FnMut(Model) -> ControlFlow<()>) -> Result<Verdict, Error> {
        self.run(&mut visit, &mut |_| ControlFlow::Continue(()))
    }

    fn collect(self, better: &mut dyn FnMut(&BestSoFar) -> ControlFlow<()>) -> Result<Solution, Error> {
        let mut models = Vec::new();
        let keep = &mut |model| {
            models.push(model);
            ControlFlow::Continue(())
        };
        let verdict = self.run(keep, better)?;
        Ok(Solution { verdict, models })
    }

    fn run(
        mut self,
        visit: &mut dyn FnMut(Model) -> ControlFlow<()>,
        better: &mut dyn FnMut(&BestSoFar) -> ControlFlow<()>,
    ) -> Result<Verdict, Error> {
        let mut listener = |event: Event| match event {
            Event::Found(found) => visit(Model::new(found.program, &found.model(), None)),
            _ => ControlFlow::Continue(()),
        };
        let limits = (&self.monitor, self.time_limit);
        match driver::run_limited(&mut self.input, &self.settings, limits, &mut listener, better) {
            Ok(Limited::Concluded(conclusion)) => Ok(Verdict::of(Some(&conclusion))),
            Ok(Limited::Ended(best)) => {
                _ = best.map(|best| visit(Model::so_far(&best)));
                Ok(Verdict::Unknown)
            }
            Err(stop) => Err(Error::new(stop, &self.input.sources)),
        }
    }
}

/// Stops a [`Solver`] or a [`Control`] from any thread.
#[derive(Clone, Debug)]
pub struct CancelHandle(sseq_solver::Interrupt);

impl CancelHandle {
    /// Makes the solver return [`Error::Cancelled`] soon.
    pub fn cancel(&self) {
        self.0.raise();
    }
}

/// What [`Solver::solve`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// How the run came out.
    pub verdict: Verdict,
    /// The models, in the order in which they were found.
    pub models: Vec<Model>,
}

/// Why there is no answer.
///
/// ```
/// let Err(sseq::Error::Input(errors)) = sseq::Solver::new().text("a.lp", "p(X) :- not q(X).").solve() else { panic!() };
/// assert_eq!(errors[0].message(), "the variable `X` is unsafe");
/// assert_eq!(errors[0].place(), Some(("a.lp", 1, 3)));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The input is unreadable, wrong, or past a limit.
    Input(Vec<InputError>),
    /// A [`CancelHandle`] stopped the run.
    Cancelled,
}

impl Error {
    pub(crate) fn new(stop: Stop, sources: &Sources) -> Self {
        match stop {
            Stop::Interrupted => Error::Cancelled,
            Stop::BadInput(errors) => {
                Error::Input(errors.iter().take(MOST_ERRORS).map(|error| InputError::new(error, sources)).collect())
            }
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::Input(errors) => {
                out.write_str(&errors.iter().map(InputError::to_string).collect::<Vec<_>>().join("\n\n"))
            }
            Error::Cancelled => out.write_str("the search was cancelled"),
        }
    }
}

impl std::error::Error for Error {}

/// One fault in the input. It displays as the command prints it, with the source line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputError {
    message: String,
    place: Option<(String, usize, usize)>,
    rendered: String,
}

impl InputError {
    fn new(error: &Diagnostic, sources: &Sources) -> Self {
        let place =
            error.span.map(|span| sources.place(span)).map(|place| (place.file.to_owned(), place.line, place.column));
        InputError { message: error.message.clone(), place, rendered: error.render(sources, false) }
    }

    /// The cause, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The file, the line and the column, if the fault has a place.
    pub fn place(&self) -> Option<(&str, usize, usize)> {
        self.place.as_ref().map(|(file, line, column)| (file.as_str(), *line, *column))
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.rendered)
    }
}
