//! `--since`: of the changes to the data, a minimal set whose undoing gives an answer set again.
//!
//! Each set is tested on a grounding of its own. Facts steer the grounder, so with all of them open to choice the program
//! could be far larger than with either version.

use super::reading::holds_only_facts;
use super::search::Refutation;
use super::trial::engine_for;
use crate::ground::{Economy, Mode};
use crate::input::Input;
use crate::monitor::{Monitor, Stop};
use crate::output::Instance;
use crate::search::Engines;
use crate::session::ground_last_step;
use crate::source::{Diagnostic, File, Span};
use crate::symbol::Symbols;
use crate::syntax::{self, Heading, StatementKind, on_one_line};
use crate::tuning::Tuning;
use rustc_hash::FxHashSet;
use serde::Serialize;
use sseq_solver::{Budget, Outcome};
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

/// Facts with which the program had an answer set.
#[derive(Clone)]
pub enum Earlier {
    File(PathBuf),
    Text(String),
}

#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
pub struct Undone {
    /// An atom, or the `#const` statement of a constant.
    pub fact: String,
    /// `added` or `removed`.
    pub change: &'static str,
    /// Where it stands now, or stood before.
    pub file: String,
    pub line: usize,
}

pub struct Undo {
    pub earlier: String,
    pub undone: Vec<Undone>,
    /// How many facts have been added or removed in all.
    pub changes: usize,
    /// False if the search was stopped.
    pub is_minimal: bool,
}

#[derive(Clone)]
struct Fact {
    text: String,
    span: Span,
}

/// By atom, or by the name of a constant.
type Data = BTreeMap<String, Fact>;

/// A constant with a new value has both.
struct Change {
    added: Option<Fact>,
    removed: Option<Fact>,
}

fn definitions(file: &File, input: &Input) -> Data {
    let mut symbols = Symbols::default();
    let (tree, _) = syntax::parse(file, &Heading::default(), input.dialect, &mut symbols);
    let definition = |statement: &syntax::Statement| {
        let StatementKind::Const(definition) = &statement.kind else { return None };
        let text = on_one_line(input.sources.text(statement.span));
        Some((format!("#const {}", symbols.names.text(definition.name)), Fact { text, span: statement.span }))
    };
    tree.statements.iter().filter_map(definition).collect()
}

/// The constants of `files`, and their facts without pools and ranges. `constants` has those of the other files.
fn data(files: &[Arc<File>], constants: &Arc<File>, input: &Input, monitor: &Monitor) -> Result<Data, Stop> {
    let mut only = input.only(files.iter().chain([constants]).cloned().collect());
    let program = only.ground(Mode::Explain, monitor)?.into_program();
    let facts =
        program.rules.iter().zip(program.origins.iter()).filter(|(rule, _)| rule.is_fact()).map(|(rule, origin)| {
            let atom = program.show_atom(rule.head[0].atom());
            (atom.clone(), Fact { text: atom + ".", span: program.span(origin.statement) })
        });
    Ok(facts.chain(files.iter().flat_map(|file| definitions(file, input))).collect())
}

/// The program with some of the changes undone.
struct Versions<'a> {
    input: &'a Input,
    files: Vec<Arc<File>>,
    unchanged: String,
    changes: Vec<Change>,
    engines: &'a Engines,
    monitor: Monitor,
    expects_counts: bool,
    /// The sets of changes whose undoing is proven not to help.
    refuted: FxHashSet<Vec<usize>>,
}

impl Versions<'_> {
    /// `undone` are places among the changes, in order. Returns the ticks that an answer set has taken, if one is found.
    fn solve(&mut self, undone: &[usize], budget: Budget) -> Result<Option<u64>, Stop> {
        debug_assert!(undone.is_sorted() && undone.iter().all(|&place| place < self.changes.len()));
        if undone.is_empty() || self.refuted.contains(undone) {
            return Ok(None);
        }
        let mut text = self.unchanged.clone();
        for (place, Change { added, removed }) in self.changes.iter().enumerate() {
            let fact = if undone.binary_search(&place).is_ok() { removed } else { added };
            text.extend(fact.iter().flat_map(|fact| [&fact.text, "\n"]));
        }
        // From the last file to the first, since an edit moves all behind it.
        let mut input = self.input.clone();
        for (place, file) in self.files.iter().enumerate().rev() {
            input = input.edited(file.span(0, file.text.len()), if place == 0 { &text } else { "" });
        }
        let mut engine = match ground_last_step(&mut input, Mode::Stable, Economy::utmost(), &self.monitor) {
            Ok((grounded, _)) => engine_for(grounded.program(), self.engines),
            Err(Stop::BadInput(_)) => return Ok(None),
            Err(stop) => return Err(stop),
        };
        if self.expects_counts {
            engine.expect_counts();
        }
        match engine.solve(&[], budget) {
            Outcome::Satisfiable => return Ok(Some(engine.ticks())),
            Outcome::Unsatisfiable => _ = self.refuted.insert(undone.to_vec()),
            Outcome::Unknown => self.monitor.check()?,
        }
        Ok(None)
    }

    /// Tries to do without each run of changes in turn. Returns whether any could go.
    fn pass(&mut self, undone: &mut Vec<usize>, run: usize, budget: Budget) -> Result<bool, Stop> {
        let before = undone.len();
        let mut start = 0;
        while start < undone.len() {
            let end = undone.len().min(start + run);
            let fewer = [&undone[..start], &undone[end..]].concat();
            if self.solve(&fewer, budget)?.is_some() {
                *undone = fewer;
            } else {
                start = end;
            }
        }
        Ok(undone.len() < before)
    }

    /// A proof can take far longer than an answer set, so ever shorter runs first get only a glance. More facts need not
    /// mean fewer answer sets, so single changes are then tried again until none can go.
    fn shrink(&mut self, undone: &mut Vec<usize>, glance: Budget) -> Result<(), Stop> {
        let mut run = undone.len();
        while run > 1 {
            run = run.min(undone.len()).div_ceil(2);
            self.pass(undone, run, glance)?;
        }
        while self.pass(undone, 1, Budget::UNLIMITED)? {}
        Ok(())
    }
}

/// `refutation` is that of `input`, whose sources get the earlier facts.
pub fn undo(
    input: &mut Input,
    earlier: &Earlier,
    refutation: Refutation,
    tuning: &Tuning,
    engines: &Engines,
) -> Result<Undo, Stop> {
    let (files, rules): (Vec<Arc<File>>, Vec<Arc<File>>) = input
        .sources
        .files()
        .iter()
        .filter(|file| file.is_as_written())
        .cloned()
        .partition(|file| holds_only_facts(file) && input.reads_into_base(file));
    let earlier = match earlier {
        Earlier::File(path) => input.sources.load(path)?,
        Earlier::Text(text) => input.sources.add_text("<since>", text.clone().into())?,
    };
    if files.is_empty() {
        let error = Diagnostic::error("`--since` needs the data in a file of its own, and each file here has rules");
        return Err(error.help("move the facts that change into a file that has only facts and constants").into());
    }
    let constants: Vec<String> =
        rules.iter().flat_map(|file| definitions(file, input).into_values()).map(|one| one.text).collect();
    let constants = input.sources.add_text("<constant>", constants.join("\n").into())?;
    let monitor = Monitor::with_interrupt(engines.interrupt().clone());
    let mut old = data(std::slice::from_ref(&earlier), &constants, input, &monitor)?;
    if !holds_only_facts(&earlier) {
        return Err(
            Diagnostic::error(format!("`--since` takes facts and constants, and {} has more", earlier.name)).into()
        );
    }
    let mut unchanged = String::new();
    let mut changes = Vec::new();
    for (key, fact) in data(&files, &constants, input, &monitor)? {
        match old.remove(&key) {
            Some(same) if same.text == fact.text => unchanged.extend([&fact.text, "\n"]),
            removed => changes.push(Change { added: Some(fact), removed }),
        }
    }
    changes.extend(old.into_values().map(|fact| Change { added: None, removed: Some(fact) }));
    let expects_counts = refutation.was_counted;
    let refuted = FxHashSet::default();
    let mut versions = Versions { input, files, unchanged, changes, engines, monitor, expects_counts, refuted };
    let mut undone: Vec<usize> = (0..versions.changes.len()).collect();
    let Some(ticks) = versions.solve(&undone, Budget::UNLIMITED)? else {
        return Err(Diagnostic::error(format!("there is no answer set with the facts of {} either", earlier.name))
            .help("`--since` takes data with which these rules have one")
            .into());
    };
    let glance = Budget::ticks(tuning.glance_ticks + tuning.version_glances * ticks);
    let is_minimal = versions.shrink(&mut undone, glance).is_ok();
    let told = |(fact, change): (&Option<Fact>, &'static str)| {
        let Fact { text, span } = fact.as_ref()?;
        let Instance { file, line, .. } = Instance::at(&input.sources, *span);
        Some(Undone { fact: text.trim_end_matches('.').to_owned(), change, file, line })
    };
    let sides =
        |&place: &usize| [(&versions.changes[place].added, "added"), (&versions.changes[place].removed, "removed")];
    Ok(Undo {
        earlier: earlier.name.clone(),
        undone: undone.iter().flat_map(sides).filter_map(told).collect(),
        changes: versions.changes.len(),
        is_minimal,
    })
}
