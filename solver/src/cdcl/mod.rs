//! Conflict-driven clause learning.
//!
//! Clauses propagate first, then sums, and then each `Propagator`, each only when those before it have nothing left.
//! Guests follow those, and the minimality check for head cycles comes last.

mod add;
mod analyze;
mod arena;
mod clauses;
mod counting;
mod domain;
mod eliminate;
mod guests;
mod heuristic_state;
mod inprocess;
mod invariants;
mod local_search;
mod marks;
mod minimize;
mod mutexes;
mod order;
mod phases;
mod probe;
mod propagate;
mod propagators;
mod reduce;
mod schedule;
mod search;
mod share;
mod sums;
mod trace;
mod vivify;

pub(crate) use add::Loader;
pub(crate) use counting::RowCollector;
pub use domain::{DomainRule, Modifier};
pub use guests::{Guest, Interests, Occasion, Permanence, Visit};
pub(crate) use local_search::Terrain;
pub use mutexes::Fluent;
pub use schedule::Expectation;
pub use search::{Budget, Outcome};
pub(crate) use share::Exchange;

use crate::lit::{Lit, Var};
use crate::loops::HeadCycles;
use crate::options::Options;
use crate::propagator::Assignment;
use crate::statistics::Statistics;
use crate::trail::{Reason, Trail};
use crate::tuning::Tuning;
use clauses::Conflict;

#[derive(Clone)]
pub(crate) struct Cdcl {
    pub trail: Trail,
    clauses: clauses::Clauses,
    sums: sums::Sums,
    /// The places of the sums whose bounds callers may raise.
    rising: Vec<usize>,
    pub propagators: propagators::Propagators,
    pub guests: guests::Guests,
    pub head_cycles: HeadCycles,
    pub order: order::Order,
    pub phases: phases::Phases,
    domain: domain::Domain,
    pub schedule: schedule::Schedule,
    other_heuristic_state: Option<Box<heuristic_state::HeuristicState>>,
    analysis: marks::Analysis,
    pub elimination: eliminate::Elimination,
    pub counting: counting::Counting,
    demands: search::Demands,
    inprocessing: inprocess::Inprocessing,
    pub walks: local_search::Walks,
    pub link: Option<share::Membership>,
    trace: Option<Box<trace::Trace>>,
    /// The false literals of a `Conflict::Listed`.
    conflict: Vec<Lit>,
    /// The glues of all clauses that have been learnt, added up.
    pub total_glue: u64,
    pub inconsistent: bool,
    /// The last model, by literal.
    pub model: Vec<i8>,
    /// After `Outcome::Unsatisfiable`, assumptions that cannot hold together.
    pub core: Vec<Lit>,
    /// From this many conflicts on, every call ends as if it were interrupted.
    pub conflict_limit: u64,
    pub options: Options,
    pub statistics: Statistics,
}

impl Cdcl {
    pub fn new(options: Options) -> Self {
        let tuning = options.techniques.tuning();
        let mut cdcl = Cdcl {
            trail: Trail::default(),
            clauses: clauses::Clauses::default(),
            sums: sums::Sums::default(),
            rising: Vec::new(),
            propagators: propagators::Propagators::default(),
            guests: guests::Guests::default(),
            head_cycles: HeadCycles::default(),
            order: order::Order::default(),
            phases: phases::Phases::default(),
            domain: domain::Domain::default(),
            schedule: schedule::Schedule::new(tuning),
            other_heuristic_state: None,
            analysis: marks::Analysis::default(),
            elimination: eliminate::Elimination::default(),
            counting: counting::Counting::new(tuning),
            demands: search::Demands::default(),
            inprocessing: inprocess::Inprocessing::default(),
            walks: local_search::Walks::new(tuning),
            link: None,
            trace: None,
            conflict: Vec::new(),
            total_glue: 0,
            inconsistent: false,
            model: Vec::new(),
            core: Vec::new(),
            conflict_limit: u64::MAX,
            options,
            statistics: Statistics::default(),
        };
        cdcl.grow_to(1);
        cdcl.trail.fix(Lit::TRUE);
        cdcl
    }

    pub fn grow_to(&mut self, vars: usize) {
        if vars > self.trail.vars() {
            self.trail.grow_to(vars);
            self.clauses.grow_to(vars);
            self.order.grow_to(vars);
            self.phases.grow_to(vars);
            self.analysis.grow_to(vars);
            self.elimination.grow_to(vars);
        }
    }

    pub fn new_lit(&mut self) -> Lit {
        let var = Var(self.trail.vars() as u32);
        self.grow_to(var.index() + 1);
        self.elimination.freeze(var);
        var.lit(true)
    }

    #[inline]
    pub fn tuning(&self) -> &'static Tuning {
        self.options.techniques.tuning()
    }

    /// Whether inprocessing, local search and counting wait until the search has done several times their cost.
    fn amortizes(&self) -> bool {
        !self.options.techniques.hurried
    }

    pub fn clause_counts(&self) -> [usize; 3] {
        let arena = &self.clauses.arena;
        let given = arena.iter().filter(|&clause| !arena.has(clause, arena::LEARNT));
        let ternary = given.clone().filter(|&clause| arena.len(clause) == 3).count();
        [self.clauses.pairs().count(), ternary, given.count() - ternary]
    }

    pub fn ticks(&self) -> u64 {
        self.clauses.ticks
    }

    /// Propagates clauses and sums.
    #[inline]
    fn propagate_locally(&mut self) -> Result<(), Conflict> {
        loop {
            self.clauses.propagate(&mut self.trail)?;
            if !self.sums.propagate(&mut self.trail, &mut self.conflict, &mut self.clauses.ticks) {
                return Err(Conflict::Listed);
            }
            if self.clauses.head == self.trail.lits.len() {
                return Ok(());
            }
        }
    }

    fn propagate(&mut self) -> Result<(), Conflict> {
        loop {
            self.propagate_locally()?;
            self.run_propagators(|propagator, inference| propagator.propagate(inference))?;
            let assigned = self.trail.lits.len();
            if !self.guests.is_empty() && self.clauses.head == assigned {
                self.inform_guests()?;
            }
            // A guest may have propagated the clauses itself.
            if self.clauses.head == assigned && self.trail.lits.len() == assigned {
                if cfg!(debug_assertions) && self.options.techniques.hurried {
                    self.assert_fixpoint();
                }
                return Ok(());
            }
        }
    }

    fn backtrack(&mut self, level: u32) {
        self.retreat(level, self.phase_mode() == schedule::SearchMode::Focused);
    }

    /// Backtracks. Probes pass `save_phases = false`, since their decisions say nothing about where models lie.
    #[inline]
    fn retreat(&mut self, level: u32, save_phases: bool) {
        if !self.guests.is_empty() && level < self.trail.level() {
            self.undo_reports(level, save_phases);
        }
        self.unwind(level, save_phases);
    }

    #[inline]
    fn unwind(&mut self, level: u32, save_phases: bool) {
        if level >= self.trail.level() {
            return;
        }
        let start = self.trail.backtrack(level, |lit| {
            if save_phases {
                self.phases.saved[lit.var().index()] = lit.is_positive();
            }
            self.order.insert(lit.var());
        });
        self.clauses.head = self.clauses.head.min(start);
        self.phases.backtrack(start);
        self.sums.backtrack(start);
        self.propagators.all.iter_mut().for_each(|propagator| propagator.backtrack(level, start));
        self.demands.backtrack(level);
        self.domain.backtrack(start, &mut self.order);
    }

    /// Appends the false literals that made `lit` true.
    #[inline]
    fn explain(&self, lit: Lit, out: &mut Vec<Lit>) {
        match self.trail.reason(lit.var()) {
            Reason::Decision => {}
            Reason::Binary(other) => out.push(other),
            Reason::Clause(clause) => match self.clauses.arena.lits(clause) {
                // A clause that is not watched keeps its order, so it may imply its last literal.
                &[a, b, last] if last == lit => out.extend([a, b]),
                lits => {
                    out.push(Lit(lits[0].0 ^ lits[1].0 ^ lit.0));
                    out.extend(lits[2..].iter().copied());
                }
            },
            Reason::Sum(implication) => self.sums.explain(implication, out),
            Reason::Propagator(index, note) => {
                self.propagators.all[usize::from(index)].explain(lit, note, Assignment(&self.trail), out)
            }
        }
    }

    fn list_conflict(&mut self, conflict: Conflict) {
        match conflict {
            Conflict::Binary(a, b) => {
                self.conflict.clear();
                self.conflict.extend([a, b]);
            }
            Conflict::Clause(clause) => {
                self.conflict.clear();
                self.conflict.extend_from_slice(self.clauses.arena.lits(clause));
            }
            Conflict::Listed => {}
        }
    }
}
