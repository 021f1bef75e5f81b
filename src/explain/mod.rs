//! Why there is no answer set.
//!
//! A *conflict* is a set of ground rules and a set of atoms such that no interpretation satisfies those rules while
//! each of those atoms is false or founded, and from which nothing can be left out.
//!
//! `search` finds one, `findings` read it in the user's terms, and `suspects` tries repairs. All of that goes into a
//! `report`, which `print` writes.

mod findings;
mod print;
mod question;
mod report;
mod search;
mod suspects;

#[cfg(feature = "embed")]
pub use print::view;
pub use print::{Format, USUAL_WIDTH, write};
pub use question::Question;
pub use report::Report;
use search::ConflictSearch;

use crate::driver;
use crate::ground::Mode;
use crate::input::{Grounded, Input};
use crate::monitor::{Monitor, Phase, Stop};
use crate::output::{Instance, Printer, Style, Verdict};
use crate::search::{Engines, Settings};
use crate::session::ground_last_step;
use crate::source::Span;
use findings::derivations::{self, Wanted};
use findings::forced::Forced;
use findings::{argument, constants, graph, hints, loops, shortage, timeline, why};
use search::Conflict;
use sseq_solver::{Groups, Interrupt};
use std::collections::BTreeSet;
use std::sync::atomic::{AtomicU64, Ordering};

/// A page waits for its split model for about so many conflicts, and then shows the best so far.
const MODEL_PATIENCE: u64 = 300_000;

pub fn explain(input: &mut Input, question: &Question, monitor: &Monitor) -> Result<Report, Stop> {
    let (mut grounded, _) = ground_last_step(input, Mode::Explain, monitor)?;
    let warnings = grounded.take_warnings();
    let asked = question.resolve(&mut grounded, input)?;
    monitor.enter(Phase::Explaining);
    let engines = Engines::new(&question.settings, &monitor.interrupt);
    let tuning = question.settings.tuning.with_effort(question.effort);
    let search = |wanted| ConflictSearch { program: grounded.program(), wanted, tuning, engines: engines.clone() };
    let asked = asked.filter(|_| search(None).has_model());
    let search = search(asked.as_ref().map(|asked| asked.atom));
    let conflicts = search.conflicts(question.conflicts);
    // A conflict that was cut short is still one, and is quickly told.
    let is_stopped = monitor.interrupt.is_raised();
    if is_stopped && conflicts.is_empty() {
        return Err(Stop::Interrupted);
    }
    let verdict = if conflicts.is_empty() || asked.is_some() { Verdict::Satisfiable } else { Verdict::Paracoherent };
    let mut report =
        Report::new(verdict, asked.as_ref().map(|asked| asked.text.clone()), warnings, input.sources.clone());
    let (program, defining) = (grounded.program(), grounded.program().defining_rules());
    if let Some(asked) =
        asked.as_ref().filter(|_| conflicts.is_empty() && (question.why.is_some() || !program.weak.is_empty()))
        && let Some((model, costs)) = why::answer_set(program, asked.atom, &engines)?
    {
        (report.costs, report.why) =
            (costs, question.why.is_some().then(|| why::derivation(program, &model, asked.atom)));
    }
    let counts: Vec<_> = conflicts.iter().map(|conflict| shortage::find(&search, conflict, &defining)).collect();
    let is_stopped = monitor.interrupt.lower();
    let (missing, mut clashing) = (asked.as_ref().map_or(&[][..], |asked| &asked.missing), BTreeSet::new());
    for (conflict, count) in conflicts.iter().zip(counts) {
        let (told, statements) = tell(conflict, missing, &defining, &mut grounded, &mut report.hints)?;
        report.conflicts.push(report::Told { count, ..told });
        clashing.extend(statements);
    }
    if let Grounded::Text(grounding) = &grounded
        && !conflicts.is_empty()
        && report.conflicts.iter().all(|conflict| conflict.timeline.is_none())
        && !is_stopped
    {
        let mut input = input.clone();
        asked.iter().for_each(|asked| input.add_last(question::SOURCE, asked.constraints.clone().into()));
        let program = grounding.program();
        let rules = conflicts.iter().flat_map(|conflict| &conflict.rules);
        let rules = rules.map(|&rule| program.span(program.origins.get(rule).statement)).collect();
        let is_count = report.conflicts.iter().any(|conflict| conflict.count.is_some());
        let findings = suspects::Inquiry {
            input: &input,
            grounding,
            rules: &rules,
            clashing: &clashing,
            is_count,
            tuning: &tuning,
            engines: &engines,
        }
        .findings();
        hints::reconcile(&mut report.hints, &findings, &input.sources);
        report.suspects = findings.suspects;
    }
    drop(grounded);
    let wants_model = question.with_model && !is_stopped && !monitor.interrupt.is_raised();
    report.model = wants_model.then(|| split_model(input, &monitor.interrupt)).transpose()?;
    Ok(report)
}

/// A conflict in the user's lines, and the statements that it touches.
fn tell(
    conflict: &Conflict,
    missing: &[(Wanted, String)],
    defining: &Groups<u32>,
    grounded: &mut Grounded,
    hints: &mut Vec<hints::Hint>,
) -> Result<(report::Told, BTreeSet<Span>), Stop> {
    let forced = Forced::new(conflict, grounded.program(), defining);
    let derivations = derivations::Derivations::find(conflict, missing, &forced, defining, grounded)?;
    for hint in hints::hints(conflict, &derivations, defining, grounded) {
        if !hints.contains(&hint) {
            hints.push(hint);
        }
    }
    let program = grounded.program();
    let ordered = argument::in_order(conflict, program);
    let mut steps = argument::steps(&ordered, program);
    for step in steps.iter_mut().rev().take(print::MOST_STEPS) {
        let lacking = derivations.empty.iter().find(|(rule, _)| step.rules.contains(rule));
        let lacking = lacking.map(|(_, literal)| format!("the braces have no element, for lack of {literal}"));
        let remarks = lacking.into_iter().chain(forced.missed_bound(step.rules[0], conflict, program, defining));
        step.remark = remarks.reduce(|first, second| format!("{first}, so {second}"));
    }
    let deriving = conflict.atoms.iter().flat_map(|atom| &defining[atom.index()]);
    let touched = conflict.rules.iter().chain(deriving).map(|&rule| program.origins.get(rule).statement);
    let touched = touched.chain(derivations.failed.iter().copied()).map(|statement| program.span(statement)).collect();
    let failures = derivations.underivable.iter().chain(&derivations.missing).flat_map(|atom| &atom.rules);
    let statements = steps.iter().map(|step| &step.instance).chain(failures.map(|failure| &failure.instance));
    let told = report::Told {
        constants: constants::used_by(statements, program),
        rules: ordered.iter().map(|&rule| Instance::new(program, program.origins.get(rule))).collect(),
        count: None,
        timeline: match &conflict.overload {
            Some(overload) => Some(timeline::overload(overload, conflict, program)),
            None => timeline::chain(conflict, program),
        },
        odd_loop: loops::odd_loop(conflict, defining, program),
        positive_loop: derivations.positive_loop(),
        graph: graph::Graph::new(&steps, &derivations, defining, program),
        underivable: derivations.underivable,
        missing: derivations.missing,
        minimal: conflict.is_minimal,
        minimal_over_statements: conflict.has_minimal_statements,
        steps,
    };
    Ok((told, touched))
}

/// What `sseq solve` prints for the input.
fn split_model(input: &mut Input, outer: &Interrupt) -> Result<String, Stop> {
    let (looks, outer) = (AtomicU64::new(0), outer.clone());
    let poll = move || looks.fetch_add(1, Ordering::Relaxed) > MODEL_PATIENCE || outer.is_raised();
    let (monitor, settings) = (Monitor::with_interrupt(Interrupt::polling(poll)), Settings::default());
    let mut printer = Printer::new(Vec::new(), Style::default(), settings.clone());
    let conclusion = match driver::run(input, &settings, &monitor, &mut printer) {
        Err(Stop::Interrupted) => None,
        result => Some(result?),
    };
    Ok(printer.into_text(conclusion.as_ref()))
}
