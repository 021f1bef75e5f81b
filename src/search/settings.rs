//! The question that a run is to answer. Every front end fills in this one type.

use super::{Defaults, Place};
use crate::ground::{Economy, Mode};
use crate::program::{EarlierPlan, Program};
use crate::source::Diagnostic;
use crate::symbol::OwnedSymbol;
use crate::tuning::Tuning;
use sseq_solver::{Chance, Techniques, TuningError};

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

/// When the answer is a closest plan, and not a split model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closest {
    Never,
    /// If a mark asks for one, and no setting stands against that.
    IfMarked,
    Always,
}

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
    /// What holds in some model.
    Brave,
    /// What holds in every model.
    Cautious,
    /// Each model must follow the domain heuristic on some atom on which each earlier one did not.
    Preferred,
}

impl Enumeration {
    pub fn is_consequences(self) -> bool {
        matches!(self, Enumeration::Brave | Enumeration::Cautious)
    }
}

/// A variable of `&diff` whose least value is sought.
#[derive(Clone, Debug)]
pub struct MinimizedVariable {
    pub name: OwnedSymbol,
    /// No answer set may give it more.
    pub most: Option<i64>,
}

impl MinimizedVariable {
    /// Reads `NAME` or `NAME,MOST`.
    pub fn parse(text: &str) -> Option<Self> {
        let bounded = text.rsplit_once(',').and_then(|(name, most)| Some((name, Some(most.trim().parse().ok()?))));
        let (name, most) = bounded.unwrap_or((text, None));
        Some(MinimizedVariable { name: name.parse().ok()?, most })
    }

    /// Its number, unless the program does not go with it.
    pub fn number(&self, program: &Program) -> Result<u32, Diagnostic> {
        if !program.weak.is_empty() {
            return Err(Diagnostic::error("`--minimize-variable` cannot be used beside weak constraints"));
        }
        let unknown =
            || Diagnostic::error(format!("no `&diff` has the variable `{}`, which is to be minimised", self.name));
        program.number_named(&self.name).ok_or_else(unknown)
    }
}

/// The atoms on which models must differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Projection {
    Shown,
    Declared,
    /// Those of `#project` if the program has it, and the shown ones otherwise.
    Either,
}

/// What is told as `Event::Found`, and so counts as one of the models that are asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reports {
    /// Only what is final, and only of the last step.
    Answers,
    /// As in clingo: also each model on the way to an optimum, each estimate of the consequences, and each step. These
    /// are answer sets under every semantics.
    Everything,
}

#[derive(Clone, Debug)]
pub struct Settings {
    pub semantics: Semantics,
    pub hard_constraints: bool,
    pub algorithm: Option<Algorithm>,
    pub fewest: bool,
    pub keep: Vec<Place>,
    pub relax: Vec<Place>,
    pub closest: Closest,
    /// These two are only for closest plans.
    pub hard: Vec<Place>,
    pub near: Option<EarlierPlan>,
    pub shortcut: bool,

    pub reports: Reports,
    /// 0 is all. By default it is one, and all that lead to an optimum or to the consequences.
    pub models: Option<u64>,
    pub optimization: Optimization,
    /// No answer set may cost more, and one that costs at most `enough` ends the search. Highest priority first.
    pub bound: Vec<i64>,
    pub enough: Vec<i64>,
    pub minimized: Option<MinimizedVariable>,
    pub enumeration: Enumeration,
    pub projection: Option<Projection>,
    /// Whether a shown atom whose name begins with `_` tells models apart. In clingo it does not.
    pub projects_private: bool,
    pub show_all: bool,
    /// Whether the listener asks for atoms that are not shown.
    pub reads_hidden: bool,

    /// Whether each model is tested against its definition.
    pub check: bool,
    /// Whether a run that is stopped before it has any model still makes a rough one. That takes about as long as
    /// loading the ground program.
    pub wants_parting_model: bool,
    pub follows_heuristics: bool,
    pub defaults: Defaults,
    pub conflict_limit: Option<u64>,
    pub threads: usize,
    pub seed: u64,
    pub chance: Chance,
    /// The truth that each atom is decided to, if the user has said.
    pub sign: Option<bool>,
    pub techniques: Techniques,
    /// In force unless the techniques are `hurried`.
    pub tuning: &'static Tuning,
}

impl Default for Settings {
    /// Those of `sseq solve`.
    fn default() -> Self {
        Settings {
            semantics: Semantics::Split,
            hard_constraints: false,
            algorithm: None,
            fewest: false,
            keep: Vec::new(),
            relax: Vec::new(),
            closest: Closest::IfMarked,
            hard: Vec::new(),
            near: None,
            shortcut: true,
            reports: Reports::Answers,
            models: None,
            optimization: Optimization::Improve,
            bound: Vec::new(),
            enough: Vec::new(),
            minimized: None,
            enumeration: Enumeration::Models,
            projection: None,
            projects_private: true,
            show_all: false,
            reads_hidden: false,
            check: false,
            wants_parting_model: false,
            follows_heuristics: false,
            defaults: Defaults::default(),
            conflict_limit: None,
            threads: 1,
            seed: 0,
            chance: Chance::default(),
            sign: None,
            techniques: Techniques::default(),
            tuning: &Tuning::USUAL,
        }
    }
}

impl Settings {
    /// The same, but for all in which clingo differs.
    pub fn as_in_clingo(&self) -> Self {
        Settings { semantics: Semantics::Stable, reports: Reports::Everything, projects_private: false, ..self.clone() }
    }

    /// Sets tuned numbers of the engine and of the searches, each given as `NAME=VALUE`. The tables last as long as the
    /// process.
    pub fn tune(&mut self, assignments: &[String]) -> Result<(), String> {
        let (mut engine, mut searches) = (*self.techniques.tuning, *self.tuning);
        for assignment in assignments {
            let (name, value) = assignment.split_once('=').ok_or("expected NAME=VALUE")?;
            let set = match engine.set(name, value) {
                Err(TuningError::UnknownName) => searches.set(name, value),
                set => set,
            };
            set.map_err(|error| match error {
                TuningError::BadValue(expected) => format!("`{name}` cannot be {value}; {expected}"),
                TuningError::UnknownName => {
                    let names = [sseq_solver::Tuning::NAMES, Tuning::NAMES].concat().join(", ");
                    format!("no tuned number is called `{name}`; they are {names}")
                }
            })?;
        }
        if !assignments.is_empty() {
            self.techniques.tuning = Box::leak(Box::new(engine));
            self.tuning = Box::leak(Box::new(searches));
        }
        Ok(())
    }

    pub(crate) fn tuning(&self) -> &'static Tuning {
        if self.techniques.hurried { &Tuning::HURRIED } else { self.tuning }
    }

    /// How the program is grounded at first. Folding suits only the search that is free to choose what it gives up.
    pub(crate) fn first_mode(&self) -> Mode {
        let is_free = self.algorithm.is_none() && !self.fewest && self.keep.is_empty() && self.relax.is_empty();
        match self.semantics {
            Semantics::Stable => Mode::Stable,
            Semantics::Split | Semantics::Seq if is_free && self.shortcut && !self.hard_constraints => Mode::Folded,
            _ => Mode::OneModel,
        }
    }

    /// What the first grounding may leave out. The other searches need each instance from the start.
    pub(crate) fn economy(&self, mode: Mode) -> Economy {
        let is_by_stages =
            matches!(self.semantics, Semantics::Split | Semantics::Seq) && self.shortcut && !self.hard_constraints;
        let is_allowed = self.algorithm.is_none() && (is_by_stages || self.semantics == Semantics::Stable);
        Economy {
            defers: is_allowed,
            // A comparison is missed by 1, and a bound by its distance.
            bounds_sums: is_allowed && mode != Mode::Closest,
            drops_hidden: !self.show_all && !self.reads_hidden,
            ..Economy::default()
        }
    }

    /// Whether a model with any beliefs and violations is a step towards one that counts.
    pub(crate) fn may_have_any_gap(&self) -> bool {
        self.semantics != Semantics::Stable && !self.hard_constraints
    }

    /// The domain heuristic, if it is on.
    pub(crate) fn heuristics(&self) -> Option<Defaults> {
        self.follows_heuristics.then_some(self.defaults)
    }

    /// A query asks for the cautious consequences, unless the settings say otherwise.
    pub(crate) fn enumeration_of(&self, program: &Program) -> Enumeration {
        let is_query = self.enumeration == Enumeration::Models && program.has_query;
        if is_query { Enumeration::Cautious } else { self.enumeration }
    }

    /// Those of the weak constraints, or the value of the minimised variable in an answer set.
    pub(crate) fn costs(&self, program: &Program, model: &crate::program::Model) -> Vec<i64> {
        match self.minimized.as_ref().and_then(|variable| variable.number(program).ok()) {
            Some(number) => Vec::from_iter(program.least_value(number, model).filter(|_| model.gap_size(program) == 0)),
            None => model.costs(program),
        }
    }

    pub(crate) fn optimizes(&self, program: &Program) -> bool {
        matches!(self.optimization, Optimization::Improve | Optimization::AllOptima) && !program.weak.is_empty()
    }

    /// Whether the answer is one model. `Optimization::Improve` ends with one optimum, however many are asked for.
    pub(crate) fn wants_one(&self, program: &Program) -> bool {
        let ends_at_optimum = self.optimizes(program) && self.optimization == Optimization::Improve;
        self.enumeration_of(program) == Enumeration::Models && (self.models.unwrap_or(1) == 1 || ends_at_optimum)
    }
}
