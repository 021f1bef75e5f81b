//! From the flags of `sseq solve` to its settings.

use super::MONITOR;
use super::args::{Constraints, OptMode, Solve};
use crate::driver::{read_plan, seeks_closest};
use crate::input::Input;
use crate::monitor::Stop;
use crate::program::EarlierPlan;
use crate::search::{Closest, Optimization, Projection, Semantics, Settings};
use crate::source::Sources;

const RANGES_OVER_ALL: &str = "so it cannot go with `-n`, `--opt-mode optN` or `--enum-mode`, which range over all";

/// A flag that picks one of the split models.
fn chooser(flags: &Solve) -> Option<&'static str> {
    let ranks = !flags.keep.is_empty() || !flags.relax.is_empty();
    flags.fewest.then_some("`--fewest`").or(ranks.then_some("`--keep` or `--relax`"))
}

fn has_plan_flags(flags: &Solve) -> bool {
    !flags.hard.is_empty() || !flags.optional.is_empty() || flags.near.is_some()
}

fn closest(flags: &Solve) -> Closest {
    match flags.semantics {
        _ if flags.closest => Closest::Always,
        Some(_) => Closest::Never,
        None if has_plan_flags(flags) => Closest::Always,
        None => Closest::IfMarked,
    }
}

/// Says why the flags make no sense together, if they do not.
fn contradiction(flags: &Solve, settings: &Settings) -> Option<String> {
    let is_baseline = matches!(settings.semantics, Semantics::Seq | Semantics::SemiStable);
    let chooser = chooser(flags);
    let is_plan = settings.closest == Closest::Always;
    if let Some(flag) = chooser.or(is_plan.then_some("`--closest`")) {
        let obstacles = [
            (settings.semantics != Semantics::Split, "so it needs `--semantics split`"),
            (flags.enum_mode.is_some(), RANGES_OVER_ALL),
            (settings.models != Some(1) && settings.closest == Closest::Never, RANGES_OVER_ALL),
            (settings.hard_constraints, "by giving constraints up, which `--constraints hard` forbids"),
        ];
        if let Some((_, obstacle)) = obstacles.into_iter().find(|&(is_given, _)| is_given) {
            return Some(format!(
                "{flag} chooses one {}, {obstacle}",
                if chooser.is_some() { "split model" } else { "plan" }
            ));
        }
    }
    let rules = [
        (
            flags.hard.iter().any(|place| flags.relax.contains(place) || flags.keep.contains(place)),
            "one place cannot be under both `--hard` and `--keep` or `--relax`",
        ),
        (
            flags.algorithm.is_some() && !is_baseline,
            "`--algorithm` needs `--semantics seq` or `--semantics semi-stable`",
        ),
        (
            settings.semantics == Semantics::Stable && flags.constraints == Some(Constraints::Soft),
            "answer sets violate nothing, so `--semantics stable` cannot have soft constraints",
        ),
        (
            flags.no_shortcut && settings.semantics != Semantics::Split,
            "only `--semantics split` has a shortcut for `--no-shortcut` to switch off",
        ),
        (
            flags.enum_mode.is_some() && flags.models.is_some_and(|models| models > 1),
            "`--enum-mode` gives one result for all models, so `-n` cannot ask for more",
        ),
        (flags.enum_mode.is_some() && flags.check, "`--check` tests models, and `--enum-mode` prints none"),
        (
            flags.keep.iter().any(|place| flags.relax.contains(place)),
            "one place cannot be under both `--keep` and `--relax`",
        ),
    ];
    rules.into_iter().find(|&(is_broken, _)| is_broken).map(|(_, message)| message.to_owned())
}

pub fn settings(flags: &mut Solve) -> Result<Settings, String> {
    let as_number = |file: &std::path::PathBuf| file.to_str()?.parse::<u64>().ok();
    let mut counts: Vec<u64> = flags.common.files.iter().filter_map(as_number).chain(flags.models).collect();
    flags.common.files.retain(|file| as_number(file).is_none());
    flags.models = counts.pop();
    if !counts.is_empty() {
        return Err("the number of models is given twice; write a file whose name is a number as ./NAME".to_owned());
    }
    let mut settings = Settings {
        semantics: flags.semantics.unwrap_or_default(),
        closest: closest(flags),
        hard: flags.hard.clone(),
        hard_constraints: flags.constraints == Some(Constraints::Hard),
        algorithm: flags.algorithm,
        fewest: flags.fewest,
        minimized: flags.minimize_variable.clone(),
        keep: flags.keep.clone(),
        relax: flags.relax.clone(),
        shortcut: !flags.no_shortcut,
        models: flags.models.or(Some(u64::from(flags.opt_mode != OptMode::OptN))),
        optimization: match flags.opt_mode {
            OptMode::Opt => Optimization::Improve,
            OptMode::OptN => Optimization::AllOptima,
            OptMode::Ignore => Optimization::Ignore,
        },
        enumeration: flags.enum_mode.unwrap_or_default(),
        projection: flags.project.then_some(Projection::Either),
        wants_parting_model: true,
        show_all: flags.show_all,
        check: flags.check,
        follows_heuristics: flags.heuristic == Some(true),
        defaults: flags.dom_mod.unwrap_or_default(),
        threads: flags.threads.into(),
        seed: flags.seed,
        ..Settings::default()
    };
    settings.tune(&flags.tune)?;
    contradiction(flags, &settings).map_or(Ok(settings), Err)
}

/// Does what has to read files. An error is the exit status.
pub fn complete(flags: &Solve, settings: &mut Settings, input: &mut Input) -> Result<(), i32> {
    if settings.closest == Closest::Never {
        if has_plan_flags(flags) {
            super::say("warning: with `--semantics`, `--hard`, `--optional` and `--near` count only under `--closest`");
        }
        return Ok(());
    }
    flags.optional.iter().for_each(|atom| input.add_optional(atom));
    if let Some((path, priority)) = &flags.near {
        let mut sources = Sources::default();
        let atoms = read_plan(path, &mut sources, &MONITOR).map_err(|stop| super::stopped(&stop, &sources))?;
        settings.near = Some(EarlierPlan { atoms, priority: *priority });
    }
    // Only a plan has options, and only the text can tell whether one is sought.
    if let Some(flag) = chooser(flags).filter(|_| settings.models != Some(1) && settings.closest == Closest::IfMarked) {
        let opened = input.open(settings.first_mode(), &MONITOR);
        if !opened.and_then(|opened| seeks_closest(&opened, settings).map_err(Stop::from)).unwrap_or(false) {
            let advice = "for several ways out, add `--closest`";
            return Err(super::usage_error(&format!("{flag} chooses one split model, {RANGES_OVER_ALL}; {advice}")));
        }
    }
    Ok(())
}
