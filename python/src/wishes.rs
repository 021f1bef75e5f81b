//! The arguments of `sseq.solve` that say what is asked.

use crate::supervisor::Supervisor;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use sseq::Semantics;
use sseq::embed::{Closest, Optimization, Problem, Settings};
use std::path::PathBuf;
use std::time::Duration;

#[derive(FromPyObject)]
enum Plan {
    Atoms(Vec<String>),
    File(PathBuf),
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Wishes {
    semantics: Option<String>,
    models: u64,
    fewest: bool,
    minimize: Option<String>,
    keep: Vec<String>,
    relax: Vec<String>,
    closest: bool,
    hard: Vec<String>,
    optional: Vec<String>,
    near: Option<Plan>,
    near_priority: Option<i64>,
    time_limit: Option<f64>,
}

impl Wishes {
    pub fn apply(self, problem: &mut Problem, supervisor: &Supervisor) -> PyResult<()> {
        let failed = |failure| supervisor.error("the program has errors", failure);
        let named = |word: &String| {
            Problem::semantics_named(word)
                .ok_or_else(|| PyValueError::new_err(format!("'{word}' is no valid value for --semantics")))
        };
        let closest = match &self.semantics {
            _ if self.closest => Closest::Always,
            Some(_) => Closest::Never,
            None if !self.hard.is_empty() || !self.optional.is_empty() || self.near.is_some() => Closest::Always,
            None => Closest::IfMarked,
        };
        let semantics = self.semantics.as_ref().map(named).transpose()?.unwrap_or_default();
        let [keep, relax, hard] = [self.keep, self.relax, self.hard]
            .map(|places| Vec::from_iter(places.iter().flat_map(|place| place.parse())));
        let (fewest, models, optimization) = (self.fewest, Some(self.models), Optimization::AllOptima);
        let chooses = fewest || !keep.is_empty() || !relax.is_empty();
        problem.settings =
            Settings { semantics, closest, models, fewest, keep, relax, hard, optimization, ..Settings::default() };
        let unreadable = || PyValueError::new_err("`minimize` must be a variable of `&diff`");
        problem.settings.minimized = self
            .minimize
            .map(|name| sseq::embed::MinimizedVariable::parse(&name).ok_or_else(unreadable))
            .transpose()?;
        if chooses && (semantics != Semantics::Split || self.models != 1 && !problem.seeks_closest().map_err(failed)?) {
            return Err(PyValueError::new_err("`fewest`, `keep` and `relax` choose one split model"));
        }
        self.optional.iter().for_each(|atom| problem.add_optional(atom));
        match self.near {
            Some(Plan::Atoms(atoms)) => problem.stay_near(atoms, self.near_priority),
            Some(Plan::File(path)) => problem.stay_near(problem.read_plan(&path).map_err(failed)?, self.near_priority),
            None => {}
        }
        problem.time_limit = time_limit(self.time_limit)?;
        Ok(())
    }
}

pub fn time_limit(seconds: Option<f64>) -> PyResult<Option<Duration>> {
    let limit = seconds.map(Duration::try_from_secs_f64).transpose();
    limit.map_err(|_| PyValueError::new_err("`time_limit` must be a number of seconds"))
}
