//! Printing models as they come, in one of three formats.

mod competition;
mod gap;
mod json;
mod text;
#[cfg(feature = "embed")]
pub mod view;

pub use gap::{Bindings, Instance, count_of};

use crate::program::{Model, Program};
use crate::reason::{Consequences, Semantics, Settings, Summary};
use std::io::{self, Write};
use std::sync::Arc;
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

    /// `summary` is none if the run was stopped.
    pub(crate) fn of(summary: Option<Summary>, has_model: bool, has_gap: bool) -> Verdict {
        match summary {
            None => Verdict::Unknown,
            Some(_) if !has_model => Verdict::Unsatisfiable,
            Some(_) if has_gap => Verdict::Paracoherent,
            Some(summary) if summary.optimized => Verdict::OptimumFound,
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
    seconds: f64,
}

impl Witness<'_> {
    fn costs(&self) -> Vec<i64> {
        let has_costs = self.settings.optimize && self.settings.consequences.is_none() && !self.program.has_query;
        if has_costs { self.model.costs(self.program) } else { Vec::new() }
    }

    fn consequences(&self) -> Option<Consequences> {
        self.settings.consequences.or(self.program.has_query.then_some(Consequences::Cautious))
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
    pub summary: Summary,
    /// Those of the last model.
    costs: Vec<i64>,
    /// Their kind and their number, if it was consequences that were printed.
    consequences: Option<(Consequences, usize)>,
    /// In seconds from the start: the end of grounding, the first model, the last, and the end.
    grounded_at: f64,
    found_at: Option<(f64, f64)>,
    seconds: f64,
    /// Names and values; empty unless they were asked for.
    statistics: Vec<(&'static str, serde_json::Value)>,
}

impl Ending {
    pub fn verdict_word(&self) -> &'static str {
        self.verdict.word()
    }
}

/// The best model that is not final.
struct Provisional {
    program: Arc<Program>,
    model: Model,
    is_printed: bool,
}

pub struct Printer<W> {
    pub out: W,
    pub lower_bounds: Vec<i64>,
    style: Style,
    settings: Settings,
    start: Instant,
    count: u64,
    has_gap: bool,
    costs: Vec<i64>,
    best: Option<Provisional>,
    /// The atoms and rules of the ground program, and the seconds until it was there.
    ground: Option<(usize, usize, f64)>,
    found_at: Option<(f64, f64)>,
    consequences: Option<(Consequences, usize)>,
}

impl<W: Write> Printer<W> {
    pub fn new(out: W, style: Style, settings: Settings) -> Self {
        Printer {
            out,
            lower_bounds: Vec::new(),
            style,
            settings,
            start: Instant::now(),
            count: 0,
            has_gap: false,
            costs: vec![],
            best: None,
            ground: None,
            found_at: None,
            consequences: None,
        }
    }

    pub fn grounded(&mut self, program: &Program) {
        self.ground = Some((program.rules.atom_count(), program.rules.len(), self.start.elapsed().as_secs_f64()));
    }

    /// Keeps a model for the case that the run is stopped. The competition wants to see each at once.
    pub fn improved(&mut self, program: &Arc<Program>, model: Model) -> io::Result<()> {
        let rank = |model: &Model| (model.gap_size(program), model.costs(program));
        if self
            .best
            .as_ref()
            .is_some_and(|best| Arc::ptr_eq(&best.program, program) && rank(&best.model) <= rank(&model))
        {
            return Ok(());
        }
        let is_printed =
            self.style.format == Format::Competition && (!self.settings.all_optima || self.settings.models == 1);
        if is_printed {
            self.print(program, &model, false)?;
            self.out.flush()?;
        }
        self.best = Some(Provisional { program: Arc::clone(program), model, is_printed });
        Ok(())
    }

    pub fn has_model(&self) -> bool {
        self.count > 0 || self.best.is_some()
    }

    /// The size of the best gap or the best costs so far, in words.
    pub fn progress(&self) -> Option<String> {
        let Provisional { program, model, .. } = self.best.as_ref()?;
        Some(if model.gap_size(program) > 0 {
            format!("gap {}", model.gap_size(program))
        } else if self.lower_bounds.is_empty() {
            format!("cost {}", text::joined(&model.costs(program)))
        } else {
            format!("cost {}, at least {}", text::joined(&model.costs(program)), text::joined(&self.lower_bounds))
        })
    }

    pub fn found(&mut self, program: &Program, model: &Model) -> io::Result<()> {
        let is_printed = self.best.take().is_some_and(|best| best.is_printed && best.model == *model);
        if is_printed { Ok(()) } else { self.print(program, model, true) }
    }

    fn print(&mut self, program: &Program, model: &Model, is_final: bool) -> io::Result<()> {
        self.count += 1;
        let seconds = self.start.elapsed().as_secs_f64();
        let lower_bounds = if is_final { &[][..] } else { &self.lower_bounds };
        let witness =
            Witness { program, model, settings: &self.settings, number: self.count, is_final, lower_bounds, seconds };
        self.found_at = Some((self.found_at.map_or(seconds, |(first, _)| first), seconds));
        self.consequences = witness.consequences().map(|kind| {
            let mut count = 0;
            model.for_each_shown(program, self.settings.show_all, |_| count += 1);
            (kind, count)
        });
        (self.has_gap, self.costs) = (model.gap_size(program) > 0, witness.costs());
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

    /// Ends the output. `summary` is none if the run was stopped.
    pub fn finish(&mut self, summary: Option<Summary>) -> io::Result<Ending> {
        if let Some(Provisional { program, model, is_printed: false }) = self.best.take().filter(|_| summary.is_none())
        {
            self.print(&program, &model, false)?;
        }
        let counts = summary.map(|summary| summary.statistics);
        let (verdict, summary) = (Verdict::of(summary, self.count > 0, self.has_gap), summary.unwrap_or_default());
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
            verdict,
            models: self.count,
            summary,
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
