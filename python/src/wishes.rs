//! The arguments of `sseq.solve` that say what is asked.

use crate::supervisor::Supervisor;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use sseq::embed::{self, Problem, Refusal};
use std::path::PathBuf;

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
    pub fn apply(self, problem: &mut Problem) -> Result<(), Refusal> {
        let near = match self.near {
            Some(Plan::Atoms(atoms)) => Some(atoms),
            Some(Plan::File(path)) => Some(problem.read_plan(&path)?),
            None => None,
        };
        let wishes = embed::Wishes {
            semantics: self.semantics,
            models: Some(self.models),
            opt_mode: Some("optN".to_owned()),
            fewest: self.fewest,
            minimize_variable: self.minimize,
            keep: self.keep,
            relax: self.relax,
            closest: self.closest,
            hard: self.hard,
            optional: self.optional,
            near,
            near_priority: self.near_priority,
            time_limit: self.time_limit,
            ..embed::Wishes::default()
        };
        wishes.apply(problem)
    }
}

pub fn exception(refusal: Refusal, supervisor: &Supervisor) -> PyErr {
    match refusal {
        Refusal::Usage(message) => PyValueError::new_err(message),
        Refusal::Failure(failure) => supervisor.error("the program has errors", failure),
    }
}
