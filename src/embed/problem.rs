//! A whole program, which can be solved and explained any number of times.

use super::{ExplanationView, Failure, Format, Host, Interrupt, Messages, ModelView, Place, Settings};
use crate::driver::{BestSoFar, Limited};
use crate::explain::{self, Question, Report};
use crate::ground::{Economy, Mode};
use crate::input::Input;
use crate::monitor::{Monitor, Stop};
use crate::output::{Changes, Instance, Measures, Misses, Printer, Style, Verdict, written};
use crate::program::{self, Model, Program, TheoryPolicy};
use crate::search::{Event, Listener};
use crate::session::{ground_last_step, symbol_of};
use crate::{Symbol, driver, formats};
use sseq_solver::Atom;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use web_time::Instant;

/// Its clones are stopped by the same interrupt.
#[derive(Clone)]
pub struct Problem {
    pub settings: Settings,
    /// `solve` then ends with the best model so far.
    pub time_limit: Option<Duration>,
    pub(super) input: Input,
    pub(super) monitor: Monitor,
    /// The predicate that stands for the atoms to which a backend has given no name.
    pub(super) nameless: Option<String>,
}

/// What `Problem::solve` tells while it works.
pub enum Update<'a> {
    Warnings(Messages),
    /// It is better than all since the last that was found.
    Better(&'a BestSoFar),
    Found(Answer<'a>),
}

pub struct Solved {
    /// Only the final ones count.
    pub models: u64,
    pub is_exhausted: bool,
    pub has_gap: bool,
    /// The word with which the output ends.
    pub verdict: &'static str,
    /// What `sseq solve` would print, if a format was given.
    pub text: String,
}

/// A model, which is read in the form that is needed.
pub struct Answer<'a> {
    problem: &'a Problem,
    program: &'a Program,
    model: &'a Model,
    /// None if it is final.
    proven: Option<&'a [i64]>,
}

#[derive(Clone)]
pub struct Witness {
    pub shown: Vec<Symbol>,
    pub terms: Vec<Symbol>,
    pub atoms: Vec<Symbol>,
    pub assignment: Vec<(Symbol, i64)>,
    pub believed: Vec<Symbol>,
    pub violated: Vec<Violation>,
    pub costs: Vec<i64>,
    pub priorities: Vec<i64>,
    pub misses: Vec<Misses>,
    pub changes: Option<Changes>,
    pub is_final: bool,
}

#[derive(Clone)]
pub struct Violation {
    pub file: String,
    pub line: usize,
    pub column: usize,
    pub rule: String,
    pub bindings: Vec<(String, Symbol)>,
    pub message: Option<String>,
    pub measures: Measures,
}

pub struct Explained(Report);

impl Problem {
    pub fn new(interrupt: Interrupt, host: Option<Arc<dyn Host>>) -> Self {
        let mut input = Input::default();
        input.set_host(host);
        Problem {
            settings: Settings::default(),
            time_limit: None,
            input,
            monitor: Monitor::with_interrupt(interrupt),
            nameless: None,
        }
    }

    pub fn add_text(&mut self, name: &str, text: Vec<u8>) {
        self.input.add_text(name, text);
    }

    pub fn add_file(&mut self, path: &Path) {
        self.input.add_file(path);
    }

    /// Takes `NAME=TERM`.
    pub fn add_constant(&mut self, definition: &str) {
        self.input.add_constant(definition);
    }

    /// The atoms of a file for `--near`.
    pub fn read_plan(&self, path: &Path) -> Result<Vec<String>, Failure> {
        self.run(|input| driver::read_plan(path, &mut input.sources, &self.monitor))
    }

    /// Whether `solve` would look for a closest plan. It reads the program.
    pub fn seeks_closest(&self) -> Result<bool, Failure> {
        self.run(|input| {
            Ok(driver::seeks_closest(&input.open(self.settings.first_mode(), &self.monitor)?, &self.settings)?)
        })
    }

    /// For each place, whether `--keep` would find a constraint there. It grounds the program.
    pub fn has_constraints_at(&self, places: &[Place]) -> Result<Vec<bool>, Failure> {
        self.run(|input| {
            let (grounded, _) =
                ground_last_step(input, Mode::OneModel, self.settings.economy(Mode::OneModel), &self.monitor)?;
            Ok(places.iter().map(|place| place.constraints("--keep", grounded.program()).is_ok()).collect())
        })
    }

    /// The first text, however its bytes were saved.
    pub fn first_text(&self) -> Result<String, Failure> {
        self.run(|input| match input.files.first() {
            Some(file) => Ok(file.text.clone()),
            // That tells why it could not be read.
            None => input.ground(Mode::Stable, &self.monitor).map(|_| String::new()),
        })
    }

    /// What `sseq ground` would print.
    pub fn ground_text(&self) -> Result<String, Failure> {
        self.run(|input| {
            input.theory_policy = TheoryPolicy::Write;
            let (grounded, _) = ground_last_step(input, Mode::Stable, Economy::default(), &self.monitor)?;
            Ok(written(|out| formats::write_text(grounded.program(), out)))
        })
    }

    pub fn interrupt(&self) -> &Interrupt {
        &self.monitor.interrupt
    }

    /// The phase of the work, and the rule with most instances with a lower bound on their number.
    pub fn progress(&self) -> (&'static str, Option<(String, u64)>) {
        let status = self.monitor.status().clone();
        (status.phase.name(), status.heaviest_rule)
    }

    /// `warn` gets the warnings that cannot wait for the end of their phase.
    pub fn on_alarm(&self, warn: impl Fn(Messages) + Send + Sync + 'static) {
        self.monitor.on_alarm(move |warning, sources| warn(Messages::new(std::slice::from_ref(warning), sources)));
    }

    fn run<T>(&self, work: impl FnOnce(&mut Input) -> Result<T, Stop>) -> Result<T, Failure> {
        let mut input = self.input.clone();
        work(&mut input).map_err(|stop| Failure::new(stop, &input.sources))
    }

    /// If `tell` breaks at a better model, the run ends as at the time limit.
    pub fn solve(
        &self,
        format: Option<Format>,
        tell: impl FnMut(Update) -> ControlFlow<()>,
    ) -> Result<Solved, Failure> {
        let inputs = self.input.files.iter().map(|file| file.name.clone());
        let style = format.map(|format| Style { format, inputs: inputs.collect(), ..Style::default() });
        let mut printer = style.map(|style| Printer::new(Vec::new(), style, self.settings.clone()));
        let tell = std::cell::RefCell::new(tell);
        let tell = |update: Update| tell.borrow_mut()(update);
        let mut listener = |event: Event| {
            match event {
                Event::Grounded(program, warnings) => {
                    _ = tell(Update::Warnings(Messages::new(warnings, &program.sources)))
                }
                Event::Found(found) => {
                    _ = tell(Update::Found(Answer {
                        problem: self,
                        program: found.program,
                        model: &found.model(),
                        proven: None,
                    }))
                }
                _ => {}
            }
            printer.as_mut().map_or(ControlFlow::Continue(()), |printer| printer.hear(event))
        };
        let limits = (&self.monitor, self.time_limit);
        let better = &mut |best: &BestSoFar| tell(Update::Better(best));
        let conclusion = match self.run(|input| {
            driver::run_limited(
                input,
                &Settings { reads_hidden: true, ..self.settings.clone() },
                limits,
                &mut listener,
                better,
            )
        })? {
            Limited::Concluded(conclusion) => Some(conclusion),
            Limited::Ended(best) => {
                _ = best.map(|best| tell(Update::Found(self.answer(&best))));
                None
            }
        };
        Ok(Solved {
            models: conclusion.as_ref().map_or(0, |conclusion| conclusion.models),
            is_exhausted: conclusion.as_ref().is_some_and(|conclusion| conclusion.is_exhausted),
            has_gap: conclusion.as_ref().is_some_and(|conclusion| conclusion.has_gap),
            verdict: Verdict::of(conclusion.as_ref()).word(),
            text: printer.map(|printer| printer.into_text(conclusion.as_ref())).unwrap_or_default(),
        })
    }

    pub fn answer<'a>(&'a self, best: &'a BestSoFar) -> Answer<'a> {
        Answer {
            problem: self,
            program: &best.provisional.program,
            model: &best.provisional.model,
            proven: Some(&best.proven),
        }
    }

    /// After `time_limit` it tells what it has. That is nothing if it cannot yet say whether there is an answer set.
    pub fn explain(&self, question: &Question, time_limit: Option<Duration>) -> Result<Option<Explained>, Failure> {
        let deadline = time_limit.and_then(|limit| Instant::now().checked_add(limit));
        let outer = self.monitor.interrupt.clone();
        let has_struck = AtomicBool::new(false);
        let mut inner = self.monitor.clone();
        // The deadline strikes once, as a signal does, so that the conflict can still be put into words.
        let strikes =
            move || deadline.is_some_and(|end| Instant::now() >= end) && !has_struck.swap(true, Ordering::Relaxed);
        inner.interrupt = Interrupt::polling(move || outer.is_raised() || strikes());
        self.run(|input| match explain::explain(input, question, &inner) {
            Err(Stop::Interrupted) if !self.monitor.interrupt.is_raised() => Ok(None),
            report => Ok(Some(Explained(report?))),
        })
    }

    /// Says how `atom` is derived in the model whose view has this `state`.
    pub fn derive(&self, atom: &str, state: &str) -> Result<Explained, Failure> {
        self.run(|input| explain::view::derive(input, atom, state, &self.monitor)).map(Explained)
    }
}

impl Answer<'_> {
    /// `number` counts from 1.
    pub fn view(&self, number: u64) -> ModelView {
        ModelView::new(self.program, self.model, &self.problem.settings, number, self.proven)
    }

    pub fn witness(&self) -> Witness {
        let Answer { problem, program, model, proven } = *self;
        let violations = program.violations(model);
        let named = |atoms: &mut dyn Iterator<Item = Atom>| {
            let symbols = atoms.filter_map(|atom| symbol_of(atom, program));
            symbols
                .filter(|symbol| problem.nameless.is_none() || symbol.name() != problem.nameless.as_deref())
                .collect()
        };
        let violation = |violation: &program::Violation| {
            let Instance { file, line, column, rule, message, .. } = Instance::violated(program, violation);
            let bindings = program
                .binding_values(violation.origin)
                .map(|(name, value)| (name.to_owned(), program.symbols.export(value)));
            Violation {
                file,
                line,
                column,
                rule,
                bindings: bindings.collect(),
                message,
                measures: Measures::of(program, violation),
            }
        };
        let terms = program.shown_terms.iter().filter(|&&(_, atom)| model.is_true(atom));
        Witness {
            shown: named(&mut program.shown.iter().copied().filter(|&atom| model.is_true(atom))),
            terms: terms.map(|&(term, _)| program.symbols.export(term)).collect(),
            atoms: named(&mut program.rules.atoms().filter(|&atom| model.is_true(atom))),
            assignment: (program.assignment(model).into_iter())
                .map(|(name, value)| (program.symbols.export(name), value))
                .collect(),
            believed: named(&mut model.beliefs(program)),
            violated: violations.iter().map(violation).collect(),
            misses: Misses::of(program, &violations, proven),
            changes: Changes::of(program, model),
            is_final: proven.is_none(),
            costs: model.costs(program),
            priorities: program.weak.iter().map(|weak| weak.priority).collect(),
        }
    }
}

impl Explained {
    pub fn view(&self) -> ExplanationView {
        ExplanationView::new(&self.0)
    }

    fn in_format(&self, format: explain::Format) -> String {
        written(|out| explain::write(&self.0, format, explain::USUAL_WIDTH, out))
    }

    pub fn json(&self) -> String {
        self.in_format(explain::Format::Json)
    }

    /// As JSON, as text and as a page.
    pub fn texts(&self) -> [String; 3] {
        [explain::Format::Json, explain::Format::Text, explain::Format::Html].map(|format| self.in_format(format))
    }
}
