//! What a caller of `solve` asks for, in the words of the command line's flags.

use super::{Closest, Failure, MinimizedVariable, Optimization, Place, Problem, Settings};
use crate::program::EarlierPlan;
use crate::search::{Enumeration, Projection};
use crate::{Semantics, clingo};
use serde::Deserialize;
use std::time::Duration;

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct Wishes {
    /// Each is `NAME=TERM`.
    pub constants: Vec<String>,
    pub semantics: Option<String>,
    pub models: Option<u64>,
    pub opt_mode: Option<String>,
    pub enum_mode: Option<String>,
    pub project: bool,
    pub show_all: bool,
    pub fewest: bool,
    pub minimize_variable: Option<String>,
    pub keep: Vec<String>,
    pub relax: Vec<String>,
    pub closest: bool,
    pub hard: Vec<String>,
    pub optional: Vec<String>,
    /// The atoms of an earlier plan.
    pub near: Option<Vec<String>>,
    pub near_priority: Option<i64>,
    pub seed: u64,
    /// In seconds.
    pub time_limit: Option<f64>,
}

/// Why wishes cannot be granted.
pub enum Refusal {
    Usage(String),
    Failure(Failure),
}

impl From<Failure> for Refusal {
    fn from(failure: Failure) -> Self {
        Refusal::Failure(failure)
    }
}

fn invalid(word: &str, flag: &str) -> Refusal {
    Refusal::Usage(format!("'{word}' is no valid value for {flag}"))
}

pub fn places(texts: &[String]) -> Vec<Place> {
    texts.iter().flat_map(|place| place.parse()).collect()
}

pub fn time_limit(seconds: Option<f64>) -> Result<Option<Duration>, Refusal> {
    let limit = seconds.map(Duration::try_from_secs_f64).transpose();
    limit.map_err(|_| Refusal::Usage("the time limit must be a number of seconds".to_owned()))
}

impl Wishes {
    fn closest(&self) -> Closest {
        match &self.semantics {
            _ if self.closest => Closest::Always,
            Some(_) => Closest::Never,
            None if !self.hard.is_empty() || !self.optional.is_empty() || self.near.is_some() => Closest::Always,
            None => Closest::IfMarked,
        }
    }

    fn settings(&self) -> Result<Settings, Refusal> {
        let semantics = match self.semantics.as_deref() {
            None => Semantics::default(),
            Some(word) => clingo::semantics(word).ok_or_else(|| invalid(word, "--semantics"))?,
        };
        let optimization = match self.opt_mode.as_deref() {
            None | Some("opt") => Optimization::Improve,
            Some("optN") => Optimization::AllOptima,
            Some("ignore") => Optimization::Ignore,
            Some(word) => return Err(invalid(word, "--opt-mode")),
        };
        let enumeration = match self.enum_mode.as_deref() {
            None => Enumeration::Models,
            Some("brave") => Enumeration::Brave,
            Some("cautious") => Enumeration::Cautious,
            Some(word) => return Err(invalid(word, "--enum-mode")),
        };
        let variable = |name: &str| {
            let unreadable = || Refusal::Usage(format!("only a variable of `&diff` can be minimised, not '{name}'"));
            MinimizedVariable::parse(name).ok_or_else(unreadable)
        };
        Ok(Settings {
            semantics,
            optimization,
            enumeration,
            closest: self.closest(),
            models: self.models.or(Some(u64::from(optimization != Optimization::AllOptima))),
            projection: self.project.then_some(Projection::Either),
            show_all: self.show_all,
            fewest: self.fewest,
            minimized: self.minimize_variable.as_deref().map(variable).transpose()?,
            keep: places(&self.keep),
            relax: places(&self.relax),
            hard: places(&self.hard),
            near: self.near.clone().map(|atoms| EarlierPlan { atoms, priority: self.near_priority }),
            seed: self.seed,
            ..Settings::default()
        })
    }

    /// The problem must have all its texts.
    pub fn apply(&self, problem: &mut Problem) -> Result<(), Refusal> {
        problem.settings = self.settings()?;
        problem.time_limit = time_limit(self.time_limit)?;
        self.constants.iter().for_each(|constant| problem.add_constant(constant));
        self.optional.iter().for_each(|atom| problem.input.add_optional(atom));
        let Settings { semantics, models, enumeration, .. } = problem.settings;
        let chooses = self.fewest || !self.keep.is_empty() || !self.relax.is_empty();
        let is_usual = semantics == Semantics::Split && enumeration == Enumeration::Models;
        if chooses && (!is_usual || models != Some(1) && !problem.seeks_closest()?) {
            return Err(Refusal::Usage("`fewest`, `keep` and `relax` choose one split model".to_owned()));
        }
        Ok(())
    }
}
