//! What a run needs before it can look for closest plans: whether it does, in which order, and near what.

use crate::formats::printed_plan;
use crate::ground::Mode;
use crate::input::{Grounded, Input};
use crate::monitor::{Monitor, Stop};
use crate::program::{Firmness, PlanOrder, Program};
use crate::search::{Closest, Enumeration, Reports, Semantics, Settings};
use crate::source::{Diagnostic, Sources};
use rustc_hash::FxHashMap;
use std::path::Path;

pub fn seeks_closest(opened: &Grounded, settings: &Settings) -> Result<bool, Diagnostic> {
    let is_usual = settings.semantics == Semantics::Split
        && settings.reports == Reports::Answers
        && !settings.hard_constraints
        && settings.enumeration_of(opened.program()) == Enumeration::Models;
    match settings.closest {
        Closest::Never => Ok(false),
        Closest::IfMarked => Ok(is_usual && opened.has_marks()),
        Closest::Always if is_usual => Ok(true),
        Closest::Always => {
            Err(Diagnostic::error("a closest plan cannot be had with a query, or under another semantics"))
        }
    }
}

/// A place with a line overrides a mark, and a mark overrides a whole file.
pub fn order(program: &Program, settings: &Settings) -> Result<PlanOrder, Diagnostic> {
    let flags = [
        ("--relax", &settings.relax, Firmness::Soft),
        ("--keep", &settings.keep, Firmness::Kept),
        ("--hard", &settings.hard, Firmness::Hard),
    ];
    let mut flagged = FxHashMap::default();
    for (has_line, has_column) in [(false, false), (true, false), (true, true)] {
        for (flag, places, firmness) in flags {
            for place in
                places.iter().filter(|place| (place.line.is_some(), place.column.is_some()) == (has_line, has_column))
            {
                let named = place.constraints(flag, program)?.into_iter();
                let is_marked = |statement: &_| program.marks.get(statement).is_some_and(|mark| mark.asks_for_plan());
                flagged.extend(named.filter(|statement| has_line || !is_marked(statement)).map(|one| (one, firmness)));
            }
        }
    }
    PlanOrder::new(program, flagged, settings.near.clone())
}

/// The atoms of a plan in a file, which has facts or what a solver has printed. `sources` gets that file, for messages.
pub fn read_plan(path: &Path, sources: &mut Sources, monitor: &Monitor) -> Result<Vec<String>, Stop> {
    let mut input = Input::default();
    input.add_file(path);
    let no_plan = |cause: &str| Diagnostic::error(format!("{} has no plan to stay near: {cause}", path.display()));
    if let Some(printed) = input.files.first().and_then(|file| printed_plan(&file.text)) {
        return Ok(printed.map_err(no_plan)?);
    }
    let grounded = input.ground(Mode::Stable, monitor);
    *sources = input.sources;
    let program = grounded?.into_program();
    if let Some((_, origin)) = program.rules.iter().zip(program.origins.iter()).find(|(rule, _)| !rule.is_fact()) {
        let error = no_plan("it has more than facts").at(program.span(origin.statement), "");
        return Err(error.help("give the facts of a plan, or what `sseq solve` has printed as text or JSON").into());
    }
    let facts = program.rules.iter().map(|fact| fact.head[0].atom()).filter(|&atom| program.atoms.has_name(atom));
    Ok(facts.map(|atom| program.show_atom(atom)).collect())
}
