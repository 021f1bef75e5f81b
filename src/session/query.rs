//! What a search of a session is to find.

use super::heuristic::{Defaults, Heuristics};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Optimization {
    /// Ever better models, up to an optimal one.
    #[default]
    Improve,
    /// The same, and then all optimal models.
    AllOptima,
    /// All models within the bound, with their costs.
    Enumerate,
    Ignore,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Enumeration {
    #[default]
    Models,
    Brave,
    Cautious,
    /// Each model must follow the domain heuristic on some atom on which each earlier one did not.
    Preferred,
}

/// The atoms on which models must differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Projection {
    Shown,
    Declared,
    /// Those of `#project` if the program has it, and the shown ones otherwise.
    Either,
}

#[derive(Clone, Debug, Default)]
pub struct Query {
    /// 0 is all. By default it is one model, or all that lead to an optimum or to the consequences.
    pub models: Option<u64>,
    pub optimization: Optimization,
    /// No model may cost more, and one that costs at most `enough` ends the search. Highest priority first.
    pub bound: Vec<i64>,
    pub enough: Vec<i64>,
    pub enumeration: Enumeration,
    pub projection: Option<Projection>,
    pub follows_heuristics: bool,
    pub defaults: Defaults,
    pub conflict_limit: Option<u64>,
    pub threads: usize,
    pub seed: u64,
}

impl Query {
    pub fn heuristics(&self) -> Option<Heuristics> {
        self.follows_heuristics.then_some(Heuristics { defaults: self.defaults })
    }
}
