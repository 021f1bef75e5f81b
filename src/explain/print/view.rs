//! An explanation as data for an editor. Places are bytes of the first file.

use super::sections::{self, Section};
use super::{advice, cause};
use crate::explain::findings::argument::StepRole;
use crate::explain::report::{Report, Told};
use crate::explain::{Question, add_derivation};
use crate::ground::{Economy, Mode};
use crate::input::Input;
use crate::monitor::{Monitor, Stop};
use crate::output::view::Mark;
use crate::output::{Instance, Verdict};
use crate::program::Program;
use crate::search::Engines;
use crate::session::ground_last_step;
use rustc_hash::FxHashSet;
use serde::Serialize;
use sseq_solver::{Atom, Budget, Outcome, Rule, Rules};

#[derive(Serialize)]
struct SuspectView {
    line: usize,
    why: String,
    likely: bool,
    rule: String,
    repair: Option<RepairView>,
}

#[derive(Serialize)]
struct RepairView {
    from: usize,
    to: usize,
    insert: String,
    rule: String,
}

#[derive(Serialize)]
pub struct ExplanationView {
    cause: Option<String>,
    suspects: Vec<SuspectView>,
    hints: Vec<(usize, String)>,
    sections: Vec<Section>,
    marks: Vec<Mark>,
}

fn marks(conflict: &Told, report: &Report) -> Vec<Mark> {
    let mark = |instance: &Instance, kind, message| Mark::new(instance.span, &report.sources, kind, message);
    let clashing = conflict.steps.iter().filter_map(|step| {
        let lead = match step.role {
            StepRole::Fact => "Part of the conflict: it gives",
            StepRole::Rule => "Part of the conflict: it derives",
            StepRole::Constraint => "Part of the conflict",
        };
        let more = (step.rules.len() > step.examples.len().max(1)).then(|| format!("{} in all", step.rules.len()));
        let lines = [lead.to_owned()].into_iter().chain(step.examples.iter().cloned()).chain(more);
        mark(&step.instance, "conflict", lines.collect::<Vec<_>>().join("\n"))
    });
    let needed = conflict.underivable.iter().take(sections::MOST_STEPS).flat_map(|atom| {
        atom.rules.iter().filter_map(|rule| mark(&rule.instance, "needed", format!("Could have derived {}", atom.atom)))
    });
    clashing.chain(needed).collect()
}

impl ExplanationView {
    pub fn new(report: &Report) -> Self {
        let likely = report.suspects.iter().filter(|suspect| suspect.is_likely);
        let guesses = report.suspects.iter().filter(|suspect| !suspect.is_likely && suspect.repair.is_some());
        let suspects = likely.chain(guesses).map(|suspect| SuspectView {
            likely: suspect.is_likely,
            line: suspect.instance.line,
            why: suspect.why.clone(),
            rule: suspect.instance.rule.clone(),
            repair: suspect.repair.as_ref().map(|repair| RepairView {
                from: repair.start,
                to: repair.end,
                insert: repair.text.clone(),
                rule: repair.rule.clone(),
            }),
        });
        let conflicts = report.conflicts.iter().flat_map(sections::sections);
        ExplanationView {
            cause: report.conflicts.first().map(cause::cause),
            suspects: suspects.collect(),
            hints: advice::further_hints(report).map(|hint| (hint.line, hint.message.clone())).collect(),
            sections: advice::why(report)
                .into_iter()
                .chain(conflicts)
                .chain(advice::nearest(&report.nearest))
                .collect(),
            marks: report.conflicts.iter().flat_map(|conflict| marks(conflict, report)).collect(),
        }
    }
}

/// For each atom its truth, if the named ones are true where `is_true` says so. The others follow from those.
fn completed(program: &Program, is_true: impl Fn(Atom) -> bool) -> Option<Vec<bool>> {
    let is_named = |atom: &Atom| program.atoms.has_name(*atom);
    let mut rules = Rules::with_atoms(program.rules.atom_count());
    let defines_unnamed = |rule: &Rule| !rule.is_constraint() && !rule.heads().any(|atom| is_named(&atom));
    program.rules.iter().filter(defines_unnamed).for_each(|rule| rules.push(rule));
    let facts = program.rules.atoms().filter(is_named).filter(|&atom| is_true(atom));
    facts.for_each(|atom| rules.push(Rule::basic(&[atom.positive()], &[])));
    let mut engine = Engines::default().for_rules(&rules);
    let has_model = engine.solve(&[], Budget::UNLIMITED) == Outcome::Satisfiable;
    has_model.then(|| rules.atoms().map(|atom| engine.is_true(atom)).collect())
}

/// How `atom` is derived in the model whose `ModelView` has this `state`.
pub fn derive(input: &mut Input, atom: &str, state: &str, monitor: &Monitor) -> Result<Report, Stop> {
    let (mut grounded, _) = ground_last_step(input, Mode::Explain, Economy::default(), monitor)?;
    let asked = Question { why: Some(atom.to_owned()), ..Question::default() }.resolve(&mut grounded, input)?;
    let program = grounded.program();
    let names = state.lines().collect::<FxHashSet<_>>();
    let truths = completed(program, |atom| names.contains(&*program.show_atom(atom)));
    let mut report = Report::new(Verdict::Satisfiable, None, Vec::new(), input.sources.clone());
    if let Some((asked, truths)) = asked.zip(truths) {
        add_derivation(asked.atom, &truths, &program.defining_rules(), &mut grounded, &mut report)?;
    }
    Ok(report)
}
