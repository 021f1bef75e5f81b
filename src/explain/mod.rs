//! Why there is no answer set.
//!
//! A *conflict* is a set of ground rules and a set of atoms such that no interpretation satisfies those rules while
//! each of those atoms is false or founded, and from which nothing can be left out.

mod argument;
mod conflict;
mod constants;
mod derivations;
mod graph;
mod hints;
mod html;
mod loops;
mod report;
mod search;
mod text;

pub use report::Report;
pub use search::{Pace, Search};

use crate::ground::Mode;
use crate::input::{Grounded, Input};
use crate::monitor::{Monitor, Phase, Stop};
use crate::output::{Instance, Printer, Style, Verdict};
use crate::program::{Model, Program};
use crate::reason::{self, Observer, Settings};
use crate::session::ground_last_step;
use crate::source::Diagnostic;
use conflict::Conflict;
use sseq_solver::{Atom, Groups, Options};
use std::io::{self, Write};
use std::sync::{Arc, mpsc};
use std::time::Duration;

/// How long a page waits for its split model, before it shows the best so far.
const MODEL_PATIENCE: Duration = Duration::from_secs(20);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
    /// A graph for Graphviz
    Dot,
    /// One page that needs nothing else
    Html,
}

pub struct Question {
    pub why_not: Option<String>,
    /// 0 is all.
    pub conflicts: usize,
    /// The factor for the budgets of minimising.
    pub effort: u16,
    pub with_model: bool,
}

pub fn explain(input: &mut Input, question: &Question, monitor: &Monitor) -> Result<Report, Stop> {
    let (mut grounded, _) = ground_last_step(input, Mode::Explain, monitor)?;
    let warnings = grounded.take_warnings();
    let wanted = question.why_not.as_ref().map(|text| wanted_atom(text, &mut grounded, input)).transpose()?;
    monitor.enter(Phase::Explaining);
    let search = |wanted| Search {
        program: grounded.program(),
        wanted,
        pace: Pace::with_effort(question.effort),
        options: Options { interrupt: monitor.interrupt.clone(), ..Options::default() },
    };
    let wanted = wanted.filter(|_| search(None).has_model());
    let conflicts = conflict::conflicts(&search(wanted), question.conflicts);
    // A conflict that was cut short is still one, and is quickly told.
    let is_stopped = monitor.interrupt.lower();
    if is_stopped && conflicts.is_empty() {
        return Err(Stop::Interrupted);
    }
    let verdict = if conflicts.is_empty() || wanted.is_some() { Verdict::Satisfiable } else { Verdict::Paracoherent };
    let why_not = wanted.map(|atom| grounded.program().show_atom(atom));
    let (sources, model) = (input.sources.clone(), None);
    let mut report =
        Report { result: verdict.word(), why_not, conflicts: Vec::new(), hints: Vec::new(), warnings, sources, model };
    let defining = grounded.program().defining_rules();
    for conflict in &conflicts {
        tell(conflict, &defining, &mut grounded, &mut report)?;
    }
    drop(grounded);
    report.model = (question.with_model && !is_stopped).then(|| split_model(input)).transpose()?;
    Ok(report)
}

fn wanted_atom(text: &str, grounded: &mut Grounded, input: &mut Input) -> Result<Atom, Diagnostic> {
    let text = text.trim().trim_end_matches('.');
    match grounded {
        Grounded::Text(grounding) => grounding.parse_atom(&*input.sources.add_text("<--why-not>", text.into())?),
        Grounded::Numeric(numeric) => {
            let program = numeric.program();
            let named = program.shown.iter().copied().find(|&atom| program.show_atom(atom) == text);
            named.ok_or_else(|| Diagnostic::error(format!("the ground program has no atom named `{text}`")))
        }
    }
}

fn tell(conflict: &Conflict, defining: &Groups<u32>, grounded: &mut Grounded, report: &mut Report) -> Result<(), Stop> {
    let derivations = derivations::Derivations::find(conflict, defining, grounded)?;
    for hint in hints::hints(conflict, &derivations, defining, grounded) {
        if !report.hints.contains(&hint) {
            report.hints.push(hint);
        }
    }
    let program = grounded.program();
    let ordered = argument::in_order(conflict, program);
    let steps = argument::steps(&ordered, program);
    let failures = derivations.underivable.iter().chain(&derivations.missing).flat_map(|atom| &atom.rules);
    let statements = steps.iter().map(|step| &step.instance).chain(failures.map(|failure| &failure.instance));
    report.conflicts.push(report::Told {
        constants: constants::used_by(statements, program),
        rules: ordered.iter().map(|&rule| Instance::new(program, program.origins[rule as usize])).collect(),
        odd_loop: loops::odd_loop(conflict, defining, program),
        positive_loop: derivations.positive_loop(),
        graph: graph::Graph::new(&steps, &derivations, defining, program),
        underivable: derivations.underivable,
        missing: derivations.missing,
        minimal: conflict.is_minimal,
        minimal_over_statements: conflict.has_minimal_statements,
        steps,
    });
    Ok(())
}

/// What `sseq solve` prints for the input.
fn split_model(input: &mut Input) -> Result<String, Stop> {
    struct Printing(Printer<Vec<u8>>);

    impl Observer for Printing {
        fn improved(&mut self, program: &Arc<Program>, model: Model) {
            _ = self.0.improved(program, model);
        }

        fn found(&mut self, program: &Arc<Program>, model: Model) -> bool {
            self.0.found(program, &model).is_ok()
        }
    }

    let (monitor, settings, (done, waiting)) = (Monitor::default(), Settings::default(), mpsc::channel::<()>());
    let interrupt = monitor.interrupt.clone();
    _ = std::thread::Builder::new().spawn(move || {
        _ = waiting.recv_timeout(MODEL_PATIENCE);
        interrupt.raise();
    });
    let mut printing = Printing(Printer::new(Vec::new(), Style::default(), settings.clone()));
    let summary = match reason::solve(input, &settings, &monitor, &mut printing) {
        Err(Stop::Interrupted) => None,
        result => Some(result?),
    };
    drop(done);
    _ = printing.0.finish(summary);
    Ok(String::from_utf8_lossy(&printing.0.out).into_owned())
}

pub fn write(report: &Report, format: Format, out: &mut dyn Write) -> io::Result<()> {
    match format {
        Format::Text => text::write(report, out),
        Format::Json => {
            serde_json::to_writer_pretty(&mut *out, report).map_err(io::Error::from).and_then(|()| writeln!(out))
        }
        Format::Dot => graph::write_dot(report, out),
        Format::Html => html::write(report, out),
    }
}
