//! The question that a run is to answer.

use super::Place;
use crate::ground::Mode;
use crate::program::Program;
use crate::session::Heuristics;
use sseq_solver::Techniques;

/// Which models count. Where a program has answer sets, all four give exactly those.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Semantics {
    /// Split semi-equilibrium models: the gap is minimal component by component
    #[default]
    Split,
    /// Semi-equilibrium models: the gap is minimal as a whole
    Seq,
    /// As seq, but beliefs need not obey the rules
    SemiStable,
    /// Answer sets only
    Stable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Algorithm {
    /// Ask for a strict subset of the gap until there is none
    Minimize,
    /// Try to drop one atom of the gap at a time
    Split,
    /// One weak constraint on each gap atom
    Weak,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Consequences {
    /// What holds in some model
    Brave,
    /// What holds in every model
    Cautious,
}

#[derive(Clone, Debug)]
pub struct Settings {
    pub semantics: Semantics,
    pub hard_constraints: bool,
    pub algorithm: Option<Algorithm>,
    pub fewest: bool,
    pub keep: Vec<Place>,
    pub relax: Vec<Place>,
    pub shortcut: bool,
    /// 0 is all.
    pub models: u64,
    /// Whether the user's weak constraints count, and whether all of their optima are wanted.
    pub optimize: bool,
    pub all_optima: bool,
    pub consequences: Option<Consequences>,
    pub project: bool,
    pub show_all: bool,
    pub check: bool,
    pub heuristics: Option<Heuristics>,
    pub threads: usize,
    pub seed: u64,
    pub techniques: Techniques,
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            semantics: Semantics::Split,
            hard_constraints: false,
            algorithm: None,
            fewest: false,
            keep: Vec::new(),
            relax: Vec::new(),
            shortcut: true,
            models: 1,
            optimize: true,
            all_optima: false,
            consequences: None,
            project: false,
            show_all: false,
            check: false,
            heuristics: None,
            threads: 1,
            seed: 0,
            techniques: Techniques::default(),
        }
    }
}

impl Settings {
    /// How the program is grounded at first. Folding suits only the search that is free to choose what it gives up.
    pub(super) fn first_mode(&self) -> Mode {
        let is_free = self.algorithm.is_none() && !self.fewest && self.keep.is_empty() && self.relax.is_empty();
        match self.semantics {
            Semantics::Stable => Mode::Stable,
            Semantics::Split | Semantics::Seq if is_free && self.shortcut && !self.hard_constraints => Mode::Folded,
            _ => Mode::OneModel,
        }
    }

    /// Whether a model with any beliefs and violations is a step towards one that counts.
    pub(super) fn may_have_any_gap(&self) -> bool {
        self.semantics != Semantics::Stable && !self.hard_constraints
    }

    /// As in clingo, `--opt-mode opt` ends with one optimum, however many models are asked for.
    pub(super) fn wants_one(&self, program: &Program) -> bool {
        self.consequences.is_none()
            && (self.models == 1 || self.optimize && !self.all_optima && !program.weak.is_empty())
    }
}
