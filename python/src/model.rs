//! What a search gives: its models, and how it has ended.

use crate::session::Session;
use crate::symbol::Symbol;
use pyo3::prelude::*;
use sseq::embed::{self, Atom, Conclusion, Enumeration, Found};

/// A copy of one model, so that it stays valid however long Python keeps it.
#[pyclass(frozen, module = "sseq._core")]
pub struct Assignment {
    session: Py<Session>,
    /// By atom.
    truths: Vec<bool>,
    /// The atoms of which it is still open whether they are consequences, in order.
    doubts: Vec<Atom>,
    #[pyo3(get)]
    number: u64,
    #[pyo3(get)]
    costs: Vec<i64>,
    #[pyo3(get)]
    priorities: Vec<i64>,
    #[pyo3(get)]
    is_optimal: bool,
    /// The value of `ModelType`.
    #[pyo3(get)]
    kind: u8,
}

impl Assignment {
    pub fn new(owner: Py<Session>, found: Found, session: &embed::Session) -> Self {
        let program = session.program();
        let kind = match found.kind {
            Enumeration::Brave => 1,
            Enumeration::Cautious => 2,
            Enumeration::Models | Enumeration::Preferred => 0,
        };
        let doubtful = program.rules.atoms().take_while(|_| kind > 0).filter(|&atom| session.is_in_doubt(atom));
        Assignment {
            session: owner,
            truths: program.rules.atoms().map(|atom| session.is_true(atom)).collect(),
            doubts: doubtful.collect(),
            number: found.number,
            priorities: program.weak.iter().map(|level| level.priority).take(found.costs.len()).collect(),
            costs: found.costs,
            is_optimal: found.is_optimal,
            kind,
        }
    }
}

#[pymethods]
impl Assignment {
    fn is_true(&self, literal: i64) -> bool {
        let index = usize::try_from(literal.unsigned_abs()).ok().and_then(|number| number.checked_sub(1));
        index.and_then(|index| self.truths.get(index)).is_some_and(|&truth| truth) != (literal < 0)
    }

    fn is_in_doubt(&self, literal: i64) -> bool {
        let index = u32::try_from(literal.unsigned_abs()).ok().and_then(|number| number.checked_sub(1));
        index.is_some_and(|index| self.doubts.binary_search(&Atom(index)).is_ok())
    }

    /// The true symbols, or the false ones: all atoms or the shown ones, and perhaps the shown terms.
    fn symbols(&self, py: Python, all: bool, shown: bool, terms: bool, truth: bool) -> PyResult<Vec<Py<Symbol>>> {
        self.session.get().with(py, |state| {
            let program = state.session.program();
            let counts = |atom: &Atom| self.truths.get(atom.index()) == Some(&truth);
            let atoms: Vec<Atom> = match state.session.grounding() {
                Some(grounding) if all => {
                    grounding.predicates().iter().flat_map(|&one| grounding.atoms_of(one)).filter(counts).collect()
                }
                _ if all || shown => program.shown.iter().copied().filter(counts).collect(),
                _ => Vec::new(),
            };
            let terms = program.shown_terms.iter().filter(|(_, atom)| (terms || shown) && counts(atom));
            let terms: Vec<_> = terms.map(|&(term, _)| Py::new(py, Symbol(program.symbols.export(term)))).collect();
            atoms.into_iter().filter_map(|atom| state.symbol(py, atom).transpose()).chain(terms).collect()
        })
    }
}

#[pyclass(frozen, get_all, module = "sseq._core")]
pub struct Outcome {
    models: u64,
    optimal_models: u64,
    is_exhausted: bool,
    is_interrupted: bool,
    has_optimum: bool,
    costs: Vec<i64>,
    lower_bounds: Vec<i64>,
    /// Places among the assumptions.
    core: Vec<usize>,
    /// These are of the whole session.
    atoms: usize,
    rules: usize,
    variables: usize,
    choices: u64,
    conflicts: u64,
    restarts: u64,
}

impl Outcome {
    pub fn new(conclusion: Conclusion, session: &embed::Session) -> Self {
        let Conclusion { models, optimal_models, is_exhausted, is_interrupted, costs, has_optimum, lower_bounds, core } =
            conclusion;
        let (rules, statistics) = (&session.program().rules, session.statistics());
        Outcome {
            models,
            optimal_models,
            is_exhausted,
            is_interrupted,
            has_optimum,
            costs,
            lower_bounds,
            core,
            atoms: rules.atom_count(),
            rules: rules.len(),
            variables: session.variables(),
            choices: statistics.decisions,
            conflicts: statistics.conflicts,
            restarts: statistics.restarts,
        }
    }
}
