//! Why there is no answer set.
//!
//! A *conflict* is a set of ground rules and a set of atoms such that no interpretation satisfies those rules while
//! each of those atoms is false or founded, and from which nothing can be left out.
//!
//! `search` finds one, and `findings` read it in the user's terms. `advice` says what to change. All of that goes into a
//! `report`, which `print` writes.

mod advice;
mod economy;
mod findings;
mod misreadings;
mod nearest;
mod print;
mod question;
mod reading;
mod report;
mod search;
mod since;
mod suspects;
mod trial;

#[cfg(feature = "embed")]
pub use print::view;
pub use print::{Format, USUAL_WIDTH, write};
pub use question::Question;
pub use report::Report;
pub use since::Earlier;

use crate::driver;
use crate::ground::{Economy, Mode};
use crate::input::{Grounded, Input};
use crate::monitor::{Monitor, Phase, Stop};
use crate::output::{Instance, Printer, Style, Verdict};
use crate::search::{Engines, Settings};
use crate::session::ground_last_step;
use advice::{Adviser, Involved};
use findings::derivations::{Derivations, Wanted};
use findings::forced::Forced;
use findings::{argument, constants, graph, hints, loops, shortage, timeline, why};
use question::Asked;
use search::{Conflict, ConflictSearch, Refutation};
use sseq_solver::{Atom, Groups, Interrupt};
use std::sync::atomic::{AtomicU64, Ordering};
use trial::Decision;

/// A page waits for its split model for about so many conflicts, and then shows the best so far.
const MODEL_PATIENCE: u64 = 300_000;
/// `--why` goes down under so many `not`.
const MOST_ABSENT: usize = 50;

pub fn explain(input: &mut Input, question: &Question, monitor: &Monitor) -> Result<Report, Stop> {
    let engines = Engines::new(&question.settings, &monitor.interrupt);
    let adviser = Adviser::new(question, input, &engines);
    // An explanation needs a far larger grounding than a search does, so it is made only if there is something to explain.
    let (mut grounded, _) = ground_last_step(input, Mode::Stable, Economy::utmost(), monitor)?;
    drop(question.trust(grounded.program())?);
    monitor.enter(Phase::Explaining);
    let (mut report, is_stopped) = match trial::decide(grounded.program(), &engines).ok_or(Stop::Interrupted)? {
        Decision::AnswerSet(model) if question.is_plain() => {
            let mut report = Report::new(Verdict::Satisfiable, None, grounded.take_warnings(), input.sources.clone());
            adviser.remark(&mut grounded, Some(&model), &mut report)?;
            (report, false)
        }
        decision => {
            let refutation = if let Decision::Refuted(refutation) = decision { Some(refutation) } else { None };
            // Further conflicts and minimal sets of assumptions may need any instance.
            let economy =
                if refutation.is_some() && question.conflicts == 1 && !search::has_assumptions(grounded.program()) {
                    economy::for_one_conflict(grounded.into_program(), input, &adviser, monitor)?
                } else {
                    drop(grounded);
                    Economy::default()
                };
            answer(input, question, refutation, economy, &adviser, monitor)?
        }
    };
    let wants_model = question.with_model && !is_stopped && !monitor.interrupt.is_raised();
    report.model = wants_model.then(|| split_model(input, &monitor.interrupt)).transpose()?;
    Ok(report)
}

/// For a program without an answer set, or a question about atoms. Also says whether the search was stopped.
fn answer(
    input: &mut Input,
    question: &Question,
    refutation: Option<Refutation>,
    economy: Economy,
    adviser: &Adviser,
    monitor: &Monitor,
) -> Result<(Report, bool), Stop> {
    let Adviser { engines, tuning, .. } = *adviser;
    let undo = question.since.as_ref().zip(refutation);
    let undo =
        undo.map(|(earlier, refutation)| since::undo(input, earlier, refutation, &tuning, engines)).transpose()?;
    let mut grounded = input.ground_sparing(Mode::Explain, economy, monitor)?;
    let warnings = grounded.take_warnings();
    let asked = question.resolve(&mut grounded, input)?.filter(|_| refutation.is_none());
    monitor.enter(Phase::Explaining);
    let program = grounded.program();
    let wanted = asked.as_ref().map(|asked| asked.atom);
    let search = ConflictSearch { program, wanted, tuning, engines: engines.clone(), refutation };
    let conflicts = search.conflicts(question.conflicts);
    // A conflict that was cut short is still one, and is quickly told.
    if monitor.interrupt.is_raised() && conflicts.is_empty() && undo.is_none() {
        return Err(Stop::Interrupted);
    }
    let verdict = if refutation.is_some() { Verdict::Paracoherent } else { Verdict::Satisfiable };
    let mut report =
        Report::new(verdict, asked.as_ref().map(|asked| asked.text.clone()), warnings, input.sources.clone());
    report.undo = undo;
    let defining = program.defining_rules();
    let counts: Vec<_> = conflicts.iter().map(|conflict| shortage::find(&search, conflict, &defining)).collect();
    if let Some(Asked { atom, .. }) = asked.as_ref().filter(|_| conflicts.is_empty()) {
        let model = derive(*atom, question, &defining, &mut grounded, engines, &mut report)?;
        if model.is_some() {
            adviser.remark(&mut grounded, model.as_deref(), &mut report)?;
        }
    }
    let is_stopped = monitor.interrupt.lower();
    let missing = asked.as_ref().map_or(&[][..], |asked| &asked.missing);
    let mut involved = Involved::default();
    for (conflict, count) in conflicts.iter().zip(counts) {
        let told = tell(conflict, missing, &defining, &mut grounded, &mut involved)?;
        report.conflicts.push(report::Told { count, ..told });
    }
    if !conflicts.is_empty() && !is_stopped {
        let mut input = input.clone();
        asked.iter().for_each(|asked| input.add_last(question::SOURCE, asked.constraints.clone().into()));
        let proof_ticks = refutation.map_or(0, |refutation| refutation.ticks);
        adviser.advise(&input, &mut grounded, &involved, proof_ticks, &mut report)?;
    }
    Ok((report, is_stopped))
}

/// For an atom that some answer set has: its derivation, and what it costs. Returns the answer set, if one was needed.
fn derive(
    atom: Atom,
    question: &Question,
    defining: &Groups<u32>,
    grounded: &mut Grounded,
    engines: &Engines,
    report: &mut Report,
) -> Result<Option<Vec<bool>>, Stop> {
    if question.why.is_none() && grounded.program().weak.is_empty() {
        return Ok(None);
    }
    let Some((model, costs)) = why::answer_set(grounded.program(), atom, engines)? else { return Ok(None) };
    report.costs = costs;
    if question.why.is_some() {
        add_derivation(atom, &model, defining, grounded, report)?;
    }
    Ok(Some(model))
}

fn add_derivation(
    atom: Atom,
    model: &[bool],
    defining: &Groups<u32>,
    grounded: &mut Grounded,
    report: &mut Report,
) -> Result<(), Stop> {
    let steps = why::derivation(grounded.program(), model, atom);
    let mut seen = rustc_hash::FxHashSet::default();
    let absent = steps.iter().flat_map(|step| step.absent.iter().copied()).filter(|&atom| seen.insert(atom));
    let derivations = Derivations::of_absent(&Vec::from_iter(absent.take(MOST_ABSENT)), model, defining, grounded)?;
    let trail = derivations.trail();
    let below = derivations.missing.into_iter().enumerate().filter(|(place, _)| trail.told.contains(place));
    report.absent = derivations.underivable.into_iter().chain(below.map(|(_, atom)| atom)).collect();
    report.why = Some(steps);
    Ok(())
}

/// A conflict in the user's lines.
fn tell(
    conflict: &Conflict,
    missing: &[(Wanted, String)],
    defining: &Groups<u32>,
    grounded: &mut Grounded,
    involved: &mut Involved,
) -> Result<report::Told, Stop> {
    let forced = Forced::new(conflict, grounded.program(), defining);
    let derivations = Derivations::find(conflict, missing, &forced, defining, grounded)?;
    for clue in hints::clues(conflict, &derivations, defining, grounded) {
        if !involved.clues.contains(&clue) {
            involved.clues.push(clue);
        }
    }
    let program = grounded.program();
    let ordered = argument::in_order(conflict, program);
    let mut steps = argument::steps(&ordered, program);
    for step in steps.iter_mut().rev().take(print::MOST_STEPS) {
        let lacking = derivations.empty.iter().find(|(rule, _)| step.rules.contains(rule));
        let lacking = lacking.map(|(_, literal)| format!("the braces have no element, for lack of {literal}"));
        let remarks = lacking.into_iter().chain(forced.missed_bound(step.rules[0], conflict, program, defining));
        step.remark = remarks
            .reduce(|first, second| format!("{first}, so {second}"))
            .or_else(|| argument::opposites(step.rules[0], program));
    }
    let span = |&rule: &u32| program.span(program.origins.get(rule).statement);
    involved.rules.extend(conflict.rules.iter().map(span));
    let deriving = conflict.atoms.iter().flat_map(|atom| &defining[atom.index()]);
    involved.clashing.extend(conflict.rules.iter().chain(deriving).map(span));
    let failures = derivations.underivable.iter().chain(&derivations.missing).flat_map(|atom| &atom.rules);
    involved.clashing.extend(failures.clone().map(|failure| failure.instance.span));
    let statements = steps.iter().map(|step| &step.instance).chain(failures.map(|failure| &failure.instance));
    Ok(report::Told {
        constants: constants::used_by(statements, program),
        rules: ordered.iter().map(|&rule| Instance::new(program, program.origins.get(rule))).collect(),
        count: None,
        timeline: match &conflict.overload {
            Some(overload) => Some(timeline::overload(overload, conflict, program)),
            None => timeline::chain(conflict, program),
        },
        odd_loop: loops::odd_loop(conflict, defining, program),
        positive_loop: derivations.positive_loop(),
        trail: derivations.trail(),
        graph: graph::Graph::new(&steps, &derivations, defining, program),
        underivable: derivations.underivable,
        missing: derivations.missing,
        minimal: conflict.is_minimal,
        minimal_over_statements: conflict.has_minimal_statements,
        steps,
    })
}

/// What `sseq solve` prints for the input.
fn split_model(input: &mut Input, outer: &Interrupt) -> Result<String, Stop> {
    let looks = AtomicU64::new(0);
    let outer = outer.clone();
    let poll = move || looks.fetch_add(1, Ordering::Relaxed) > MODEL_PATIENCE || outer.is_raised();
    let monitor = Monitor::with_interrupt(Interrupt::polling(poll));
    let settings = Settings::default();
    let mut printer = Printer::new(Vec::new(), Style::default(), settings.clone());
    let conclusion = match driver::run(input, &settings, &monitor, &mut printer) {
        Err(Stop::Interrupted) => None,
        result => Some(result?),
    };
    Ok(printer.into_text(conclusion.as_ref()))
}
