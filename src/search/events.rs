//! The one stream of events in which a run tells what it finds.

use super::{Enumeration, ModelSearch};
use crate::program::{Model, Program};
use crate::source::Diagnostic;
use crate::symbol::OwnedSymbol;
use sseq_solver::{Atom, Engine, Literal, Statistics};
use std::borrow::Cow;
use std::ops::ControlFlow;
use std::sync::Arc;

pub enum Event<'a> {
    /// With the warnings.
    Grounded(&'a Program, &'a [Diagnostic]),
    /// A search begins. A program in steps may have several.
    Started,
    /// Any model of this program is a step towards the answer, such as that of `chained_model`.
    SeeksAnyGap(&'a Arc<Program>),
    Provisional(Provisional),
    /// No answer set costs less. The bounds reach down to the priority that is being minimised.
    Bounded(&'a [i64]),
    /// By tier of a `PlanOrder`: no plan that is as good on the tiers before has a smaller total.
    MissesBounded(&'a [i64]),
    Found(&'a Found<'a>),
    Concluded(&'a Conclusion),
}

pub trait Listener {
    /// A break at `Event::Found` ends the search. Elsewhere it has no effect.
    fn hear(&mut self, event: Event) -> ControlFlow<()>;
}

impl<F: FnMut(Event) -> ControlFlow<()>> Listener for F {
    fn hear(&mut self, event: Event) -> ControlFlow<()> {
        self(event)
    }
}

/// A model that is not final: its gap may not be minimal, or its costs not optimal.
#[derive(Clone)]
pub struct Provisional {
    pub(crate) program: Arc<Program>,
    pub(crate) model: Model,
}

impl Provisional {
    pub(crate) fn new(program: &Arc<Program>, model: Model) -> Self {
        model.assert_well_formed(program);
        Provisional { program: Arc::clone(program), model }
    }

    /// A model of a later grounding is always better.
    pub fn is_better_than(&self, earlier: &Provisional) -> bool {
        let program = &self.program;
        let rank = |model: &Model| match &program.order {
            Some(order) => order.rank(program, model),
            None => [vec![model.gap_size(program) as i64], model.costs(program)].concat(),
        };
        // Answer sets that cost nothing follow each other only while a variable is minimised.
        let has_descended = program.numbers.is_used() && program.weak.is_empty() && self.model.gap_size(program) == 0;
        !Arc::ptr_eq(&self.program, &earlier.program) || has_descended || rank(&self.model) < rank(&earlier.model)
    }
}

/// What is known of a model beyond its atoms.
#[derive(Clone, Debug, Default)]
pub struct Standing {
    /// From 1. It starts again with the optimal models.
    pub number: u64,
    /// Highest priority first.
    pub costs: Vec<i64>,
    pub is_optimal: bool,
    /// Whether it is the brave or the cautious consequences, or an estimate of them, and no model.
    pub kind: Enumeration,
}

enum Truths<'a> {
    Whole(&'a Model),
    /// Read only when they are asked for, since a run may go through millions of models that nobody looks at.
    Current(&'a ModelSearch, &'a Engine),
}

pub struct Found<'a> {
    pub program: &'a Program,
    pub standing: &'a Standing,
    /// Further terms to show, which a host has attached.
    pub extension: &'a [OwnedSymbol],
    truths: Truths<'a>,
}

impl<'a> Found<'a> {
    pub fn whole(program: &'a Program, standing: &'a Standing, model: &'a Model) -> Self {
        Found { program, standing, extension: &[], truths: Truths::Whole(model) }
    }

    pub(super) fn current(
        program: &'a Program,
        standing: &'a Standing,
        search: &'a ModelSearch,
        engine: &'a Engine,
    ) -> Self {
        Found { program, standing, extension: &[], truths: Truths::Current(search, engine) }
    }

    pub fn extended(self, extension: &'a [OwnedSymbol]) -> Self {
        Found { extension, ..self }
    }

    #[inline]
    pub fn is_true(&self, atom: Atom) -> bool {
        match self.truths {
            Truths::Whole(model) => model.is_true(atom),
            Truths::Current(search, engine) => search.is_true(atom, engine),
        }
    }

    /// In an estimate of the consequences: whether it is still open if the atom is one.
    pub fn is_in_doubt(&self, atom: Atom) -> bool {
        matches!(self.truths, Truths::Current(search, engine) if search.is_in_doubt(atom, engine))
    }

    pub fn model(&self) -> Cow<'a, Model> {
        match self.truths {
            Truths::Whole(model) => Cow::Borrowed(model),
            Truths::Current(..) => {
                let here = self.program.rules.atoms().map(|atom| self.is_true(atom)).collect();
                Cow::Owned(Model { here, ..Model::default() })
            }
        }
    }
}

/// What a search has come to.
#[derive(Clone, Debug, Default)]
pub struct Conclusion {
    pub models: u64,
    pub optimal_models: u64,
    /// Whether there is nothing more to find.
    pub is_exhausted: bool,
    pub is_interrupted: bool,
    /// Whether the last model has a gap.
    pub has_gap: bool,
    /// The costs of the last model, whether they are optimal, and else the lower bounds that are proven.
    pub costs: Vec<i64>,
    pub has_optimum: bool,
    pub lower_bounds: Vec<i64>,
    /// If there is no model: the places of assumptions that cannot hold together.
    pub core: Vec<usize>,
    /// With those, the values of externals and the assumptions of the backend that take part.
    pub standing_core: Vec<Literal>,

    /// These are of all searches so far, and of the whole program.
    pub statistics: Statistics,
    pub atoms: usize,
    pub rules: usize,
    pub variables: usize,
}

impl Conclusion {
    /// None if the search has ended too early to say.
    pub fn is_satisfiable(&self) -> Option<bool> {
        (self.models > 0 || self.is_exhausted).then_some(self.models > 0)
    }
}
