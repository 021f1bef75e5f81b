//! Printing models as they come, in one of three formats.

mod competition;
mod gap;
mod json;
mod plan;
mod text;
#[cfg(feature = "embed")]
pub mod view;

pub use gap::{Bindings, Bound, Instance, Measures, count_of, listed};
pub use plan::{Changes, Misses};

use crate::program::{Model, Program};
use crate::search::{Conclusion, Enumeration, Event, Listener, Optimization, Provisional, Semantics, Settings};
use std::io::{self, Write};
use std::ops::ControlFlow;
use web_time::Instant;

pub const SOLVER: &str = concat!("sseq ", env!("CARGO_PKG_VERSION"));

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    /// For people; close to clingo's
    #[default]
    Text,
    /// A superset of clingo's --outf=2
    Json,
    /// The ASP Competition's, with clasp's exit codes
    Competition,
}

/// Seconds, rounded to three places.
pub fn milliseconds(seconds: f64) -> f64 {
    (seconds * 1e3).round() / 1e3
}

/// What `write` writes.
pub fn written(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> String {
    let mut out = Vec::new();
    write(&mut out).expect("a vector takes any text");
    String::from_utf8_lossy(&out).into_owned()
}

/// How a run came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// There is an answer set.
    Satisfiable,
    /// There is an answer set, and the last one is optimal for the weak constraints.
    OptimumFound,
    /// There is no answer set, but a model with a gap.
    Paracoherent,
    /// There is no model of the kind that was asked for.
    Unsatisfiable,
    /// The run was stopped.
    Unknown,
}

impl Verdict {
    pub(crate) fn word(self) -> &'static str {
        match self {
            Verdict::Satisfiable => "SATISFIABLE",
            Verdict::OptimumFound => "OPTIMUM FOUND",
            Verdict::Paracoherent => "PARACOHERENT",
            Verdict::Unsatisfiable => "UNSATISFIABLE",
            Verdict::Unknown => "UNKNOWN",
        }
    }

    /// `conclusion` is none if the run was stopped.
    pub(crate) fn of(conclusion: Option<&Conclusion>) -> Verdict {
        match conclusion {
            None => Verdict::Unknown,
            Some(Conclusion { models: 0, .. }) => Verdict::Unsatisfiable,
            Some(Conclusion { has_gap: true, .. }) => Verdict::Paracoherent,
            Some(Conclusion { has_optimum: true, .. }) => Verdict::OptimumFound,
            Some(_) => Verdict::Satisfiable,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Style {
    pub format: Format,
    pub quiet: bool,
    /// Whether models stand without their numbers.
    pub is_terse: bool,
    pub statistics: bool,
    pub colour: bool,
    /// The inputs as the user named them.
    pub inputs: Vec<String>,
}

/// One model, with all that a format needs to print it.
struct Witness<'a> {
    program: &'a Program,
    model: &'a Model,
    settings: &'a Settings,
    /// From 1.
    number: u64,
    is_final: bool,
    /// What is proven of the costs, for an answer set that is not final.
    lower_bounds: &'a [i64],
    /// The same of the total of each tier, for a plan that is not final.
    proven_misses: Option<&'a [i64]>,
    seconds: f64,
}

impl Witness<'_> {
    fn costs(&self) -> Vec<i64> {
        let has_costs = self.settings.optimization != Optimization::Ignore && self.consequences().is_none();
        if has_costs { self.settings.costs(self.program, self.model) } else { Vec::new() }
    }

    fn consequences(&self) -> Option<Enumeration> {
        Some(self.settings.enumeration_of(self.program)).filter(|kind| kind.is_consequences())
    }

    fn reports_gap(&self) -> bool {
        self.settings.semantics != Semantics::Stable
    }
}

/// What is known when a run ends.
#[derive(Clone, Debug)]
pub struct Ending {
    pub verdict: Verdict,
    pub models: u64,
    pub is_exhausted: bool,
    /// Whether the last model is a closest plan, and the most by which it misses a bound.
    pub is_plan: bool,
    pub largest_miss: i64,
    /// Those of the last model.
    costs: Vec<i64>,
    /// Their kind and their number, if it was consequences that were printed.
    consequences: Option<(Enumeration, usize)>,
    /// In seconds from the start: the end of grounding, the first model, the last, and the end.
    grounded_at: f64,
    found_at: Option<(f64, f64)>,
    seconds: f64,
    /// Names and values; empty unless they were asked for.
    statistics: Vec<(&'static str, serde_json::Value)>,
}

/// The best model that is not final.
struct Best {
    provisional: Provisional,
    is_printed: bool,
}

pub struct Printer<W> {
    out: W,
    lower_bounds: Vec<i64>,
    proven_misses: Vec<i64>,
    is_plan: bool,
    largest_miss: i64,
    style: Style,
    settings: Settings,
    start: Instant,
    count: u64,
    costs: Vec<i64>,
    best: Option<Best>,
    /// The atoms and rules of the ground program, and the seconds until it was there.
    ground: Option<(usize, usize, f64)>,
    found_at: Option<(f64, f64)>,
    consequences: Option<(Enumeration, usize)>,
}

impl<W: Write> Printer<W> {
    pub fn new(out: W, style: Style, settings: Settings) -> Self {
        Printer {
            out,
            lower_bounds: Vec::new(),
            proven_misses: Vec::new(),
            is_plan: false,
            largest_miss: 0,
            style,
            settings,
            start: Instant::now(),
            count: 0,
            costs: vec![],
            best: None,
            ground: None,
            found_at: None,
            consequences: None,
        }
    }

    pub fn take(&mut self, event: Event) -> io::Result<()> {
        match event {
            Event::Grounded(Program { rules, .. }, _) => {
                self.ground = Some((rules.atom_count(), rules.len(), self.start.elapsed().as_secs_f64()))
            }
            Event::Provisional(provisional) => self.improved(provisional)?,
            Event::Bounded(bounds) => bounds.clone_into(&mut self.lower_bounds),
            Event::MissesBounded(bounds) => bounds.clone_into(&mut self.proven_misses),
            Event::Found(found) => self.found(found.program, &found.model())?,
            Event::Started | Event::SeeksAnyGap(_) | Event::Concluded(_) => {}
        }
        Ok(())
    }

    /// Keeps a model for the case that the run is stopped. The competition wants to see each at once.
    fn improved(&mut self, provisional: Provisional) -> io::Result<()> {
        if self.best.as_ref().is_some_and(|best| !provisional.is_better_than(&best.provisional)) {
            return Ok(());
        }
        let lists_optima = self.settings.optimization == Optimization::AllOptima && self.settings.models != Some(1);
        let is_printed = self.style.format == Format::Competition && !lists_optima;
        if is_printed {
            self.print(&provisional.program, &provisional.model, false)?;
            self.out.flush()?;
        }
        self.best = Some(Best { provisional, is_printed });
        Ok(())
    }

    pub fn has_model(&self) -> bool {
        self.count > 0 || self.best.is_some()
    }

    /// The misses, the size of the gap or the costs of the best model so far, in words.
    pub fn progress(&self) -> Option<String> {
        let Provisional { program, model } = &self.best.as_ref()?.provisional;
        let misses = Misses::of(program, &program.violations(model), Some(&self.proven_misses));
        Some(if !misses.is_empty() {
            let told = |one: &Misses| format!("{}: {}, at least {}", one.title().to_lowercase(), one.total, one.lower);
            misses.iter().map(told).collect::<Vec<_>>().join("; ")
        } else if model.gap_size(program) > 0 {
            format!("gap {}", model.gap_size(program))
        } else if self.lower_bounds.is_empty() {
            format!("cost {}", text::joined(&model.costs(program)))
        } else {
            format!("cost {}, at least {}", text::joined(&model.costs(program)), text::joined(&self.lower_bounds))
        })
    }

    fn found(&mut self, program: &Program, model: &Model) -> io::Result<()> {
        let is_printed = self.best.take().is_some_and(|best| best.is_printed && best.provisional.model == *model);
        self.proven_misses.clear();
        if is_printed { Ok(()) } else { self.print(program, model, true) }
    }

    fn print(&mut self, program: &Program, model: &Model, is_final: bool) -> io::Result<()> {
        self.count += 1;
        let seconds = self.start.elapsed().as_secs_f64();
        let lower_bounds = if is_final { &[][..] } else { &self.lower_bounds };
        let proven_misses = (!is_final).then_some(&self.proven_misses[..]);
        let witness = Witness {
            program,
            model,
            settings: &self.settings,
            number: self.count,
            is_final,
            lower_bounds,
            proven_misses,
            seconds,
        };
        self.is_plan = program.order.is_some();
        self.largest_miss = witness.violations().iter().map(|violation| violation.miss).max().unwrap_or(0);
        self.found_at = Some((self.found_at.map_or(seconds, |(first, _)| first), seconds));
        self.consequences = witness.consequences().map(|kind| {
            let mut count = 0;
            model.for_each_shown(program, self.settings.show_all, |_| count += 1);
            (kind, count)
        });
        self.costs = witness.costs();
        match self.style.format {
            _ if self.style.quiet => Ok(()),
            Format::Text => text::witness(&witness, &self.style, &mut self.out),
            Format::Json => json::witness(&witness, &self.style, &mut self.out),
            Format::Competition => competition::witness(&witness, &mut self.out),
        }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    /// Ends the output. `conclusion` is none if the run was stopped.
    pub fn finish(&mut self, conclusion: Option<&Conclusion>) -> io::Result<Ending> {
        if let Some(Best { provisional, is_printed: false }) = self.best.take().filter(|_| conclusion.is_none()) {
            self.print(&provisional.program, &provisional.model, false)?;
        }
        let counts = conclusion.map(|conclusion| conclusion.statistics);
        let seconds = self.start.elapsed().as_secs_f64();
        let (atoms, rules, grounding) = self.ground.unwrap_or((0, 0, seconds));
        let of_grounding =
            [("Grounding", milliseconds(grounding).into()), ("Atoms", atoms.into()), ("Rules", rules.into())];
        // The search hands in its counts at its end, so a stopped run has none.
        let of_search = counts.into_iter().flat_map(|counts| {
            [
                ("Choices", counts.decisions.into()),
                ("Conflicts", counts.conflicts.into()),
                ("Restarts", counts.restarts.into()),
                ("Checks", counts.minimality_checks.into()),
                ("Counts", counts.counts.into()),
            ]
        });
        let statistics = of_grounding.into_iter().chain(of_search).filter(|_| self.style.statistics).collect();
        let ending = Ending {
            verdict: Verdict::of(conclusion),
            models: self.count,
            is_exhausted: conclusion.is_some_and(|conclusion| conclusion.is_exhausted),
            is_plan: self.is_plan,
            largest_miss: self.largest_miss,
            costs: self.costs.clone(),
            consequences: self.consequences,
            grounded_at: grounding,
            found_at: self.found_at,
            seconds,
            statistics,
        };
        match self.style.format {
            Format::Text => text::ending(&ending, &self.style, &mut self.out)?,
            Format::Json => json::ending(&ending, &self.style, &mut self.out)?,
            Format::Competition => competition::ending(&ending, &mut self.out)?,
        }
        self.out.flush().map(|()| ending)
    }
}

impl Printer<Vec<u8>> {
    pub fn into_text(mut self, conclusion: Option<&Conclusion>) -> String {
        self.finish(conclusion).expect("a vector takes any text");
        String::from_utf8_lossy(&self.out).into_owned()
    }
}

/// A failure to write ends the search, and shows again in `finish`.
impl<W: Write> Listener for Printer<W> {
    fn hear(&mut self, event: Event) -> ControlFlow<()> {
        if self.take(event).is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }
}
