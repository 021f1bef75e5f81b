//! The results of a run, as each layout receives them.

use crate::search::{Conclusion, Enumeration};
use sseq_solver::Statistics;

/// How many consequences are sure so far, and how many are still open.
#[derive(Clone, Copy, Default)]
pub(super) struct Estimate {
    pub sure: usize,
    pub open: usize,
}

/// A model as it is printed.
#[derive(Clone, Default)]
pub(super) struct Answer {
    pub number: u64,
    pub seconds: f64,
    /// The atoms back to back, and where each ends. None if only the costs are printed.
    pub atoms: Option<(String, Vec<usize>)>,
    /// The values of the variables of `&diff`, if the program has any.
    pub assignment: Option<Vec<(String, i64)>>,
    pub costs: Vec<i64>,
    pub estimate: Option<Estimate>,
}

impl Answer {
    pub fn atoms(&self) -> impl Iterator<Item = &str> {
        self.atoms
            .iter()
            .flat_map(|(text, ends)| [0].iter().chain(ends).zip(ends).map(|(&start, &end)| &text[start..end]))
    }
}

/// What all calls together have come to.
#[derive(Default)]
pub(super) struct Totals {
    pub calls: u64,
    pub models: u64,
    pub optimal_models: u64,
    /// Of the last call, as far as it has got.
    pub last: Conclusion,
    pub kind: Enumeration,
    pub estimate: Estimate,
    pub is_timed_out: bool,
    /// In seconds: in all, in searches, up to the first model of the last one, and after its last model.
    pub total: f64,
    pub solving: f64,
    pub first_model: f64,
    pub after_last_model: f64,
    pub statistics: Statistics,
    pub atoms: usize,
    pub rules: usize,
    pub variables: usize,
}

impl Totals {
    pub fn verdict(&self) -> &'static str {
        match self.last.is_satisfiable() {
            Some(true) if self.last.has_optimum => "OPTIMUM FOUND",
            Some(true) => "SATISFIABLE",
            Some(false) => "UNSATISFIABLE",
            None => "UNKNOWN",
        }
    }
}
