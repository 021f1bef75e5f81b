//! The search for an unfounded set in a component with head cycles, on any incremental solver of rustsat's traits.
//! By default that is a second search of our own, which has no loops, so the nesting ends there.
//!
//! Each member is *kept* or not. The kept ones must satisfy the reduct, and some true member must be left out. The
//! clauses are built once; the assignment under test comes in as assumptions. An unassigned literal counts as true in a
//! body, and as false in a head, so a set found on a partial assignment is unfounded in all of its completions.

use super::adder::add_at_most;
use super::component::{Component, CycleRule};
use crate::lit::Lit;
use crate::options::Options;
use crate::trail::Trail;
use rustc_hash::FxHashMap;
use rustsat::instances::{BasicVarManager, Cnf, ManageVars};
use rustsat::solvers::{Solve, SolveIncremental, SolverResult};
use rustsat::types::{Clause, Lit as SatLit, TernaryVal};

#[cfg(not(feature = "cadical"))]
mod backend {
    pub type Backend = crate::SatSolver;

    pub fn new(options: &super::Options) -> Backend {
        Backend::with_options(options.clone())
    }

    pub fn ticks(backend: &Backend) -> u64 {
        backend.ticks()
    }
}

#[cfg(feature = "cadical")]
mod backend {
    use rustsat::solvers::{ControlSignal, GetInternalStats, Terminate};

    pub struct Backend(rustsat_cadical::CaDiCaL<'static, 'static>);

    // SAFETY: the solver has no tie to its thread, and its only callback holds an `Interrupt`, which is `Send`.
    unsafe impl Send for Backend {}

    impl std::ops::Deref for Backend {
        type Target = rustsat_cadical::CaDiCaL<'static, 'static>;

        fn deref(&self) -> &Self::Target {
            &self.0
        }
    }

    impl std::ops::DerefMut for Backend {
        fn deref_mut(&mut self) -> &mut Self::Target {
            &mut self.0
        }
    }

    pub fn new(options: &super::Options) -> Backend {
        let mut solver = rustsat_cadical::CaDiCaL::default();
        let interrupt = options.interrupt.clone();
        let signal = move || if interrupt.is_raised() { ControlSignal::Terminate } else { ControlSignal::Continue };
        solver.attach_terminator(signal);
        Backend(solver)
    }

    pub fn ticks(backend: &Backend) -> u64 {
        4 * backend.propagations() as u64
    }
}

/// The clauses of the check, while they are built.
#[derive(Default)]
struct Encoding {
    /// The members and body literals that are true, or false, for good.
    fixed: FxHashMap<Lit, bool>,
    clauses: Cnf,
    vars: BasicVarManager,
    kept: Vec<SatLit>,
    /// Inputs, each assumed true unless its literal of the search is false.
    inputs: Vec<(Lit, SatLit)>,
    input_of: FxHashMap<Lit, SatLit>,
}

impl Encoding {
    fn possible(&mut self, lit: Lit) -> SatLit {
        *self.input_of.entry(lit).or_insert_with(|| {
            let input = self.vars.new_lit();
            match self.fixed.get(&lit) {
                Some(&value) => self.clauses.add_unit(if value { input } else { !input }),
                None => self.inputs.push((lit, input)),
            }
            input
        })
    }

    /// A literal that can be true only if `member` is true and its being kept is `kept`.
    fn certain(&mut self, component: &Component, member: u32, kept: bool) -> SatLit {
        let lit = self.vars.new_lit();
        let is_kept = self.kept[member as usize];
        let may_be_false = self.possible(!component.members[member as usize]);
        self.clauses.add_binary(!lit, !may_be_false);
        self.clauses.add_binary(!lit, if kept { is_kept } else { !is_kept });
        lit
    }

    fn add_rule(&mut self, component: &Component, rule: &CycleRule, satisfies: &[SatLit]) {
        let mut body = Vec::new();
        for term in &rule.body {
            let lit = if let Some(member) = term.node { self.kept[member as usize] } else { self.possible(term.lit) };
            body.push((lit, term.weight as u64));
        }
        let excuses: Vec<SatLit> = match rule.bound {
            None => body.iter().map(|&(lit, _)| !lit).collect(),
            Some(bound) => vec![self.falls_short(&body, bound)],
        };
        if let [head] = rule.heads[..] {
            // A head that is false is outside the set, so its rule does not matter.
            let possible = self.possible(component.members[head as usize]);
            self.clauses.add_clause(excuses.into_iter().chain([!possible, self.kept[head as usize]]).collect());
        } else {
            // Either no head is in the set, or a true head is outside it.
            let untouched = self.vars.new_lit();
            for &head in &rule.heads {
                let possible = self.possible(component.members[head as usize]);
                self.clauses.add_ternary(!untouched, !possible, self.kept[head as usize]);
            }
            let heads = rule.heads.iter().map(|&head| satisfies[head as usize]);
            self.clauses.add_clause(excuses.into_iter().chain(heads).chain([untouched]).collect());
        }
    }

    /// A literal that can be true only if the weights of the true `terms` stay below `bound`.
    fn falls_short(&mut self, terms: &[(SatLit, u64)], bound: i64) -> SatLit {
        let short = self.vars.new_lit();
        match u64::try_from(bound.saturating_sub(1)) {
            Ok(most) => add_at_most(short, terms, most, &mut self.clauses, &mut self.vars),
            Err(_) => self.clauses.add_unit(!short),
        }
        short
    }
}

pub(super) struct Checker {
    solver: backend::Backend,
    kept: Vec<SatLit>,
    inputs: Vec<(Lit, SatLit)>,
}

impl Checker {
    pub fn new(component: &Component, trail: &Trail, options: &Options) -> Self {
        let fixed = component.lits().flat_map(|lit| [lit, !lit]).filter(|&lit| trail.is_fixed(lit));
        let mut encoding =
            Encoding { fixed: fixed.flat_map(|lit| [(lit, true), (!lit, false)]).collect(), ..Encoding::default() };
        for &member in &component.members {
            let (kept, possible) = (encoding.vars.new_lit(), encoding.possible(member));
            encoding.clauses.add_binary(!kept, possible);
            encoding.kept.push(kept);
        }
        let members = 0..component.members.len() as u32;
        let dropped: Clause = members.clone().map(|member| encoding.certain(component, member, false)).collect();
        encoding.clauses.add_clause(dropped);
        let satisfies: Vec<SatLit> = members.map(|member| encoding.certain(component, member, true)).collect();
        component.rules.iter().for_each(|rule| encoding.add_rule(component, rule, &satisfies));
        let mut solver = backend::new(options);
        solver.add_cnf(encoding.clauses).expect("a new solver takes any clause");
        Checker { solver, kept: encoding.kept, inputs: encoding.inputs }
    }

    /// Which members form an unfounded set, if some do.
    pub fn find_unfounded(&mut self, component: &Component, trail: &Trail, ticks: &mut u64) -> Option<Vec<bool>> {
        let assume = |&(lit, input): &(Lit, SatLit)| if trail.is_false(lit) { !input } else { input };
        let assumptions: Vec<SatLit> = self.inputs.iter().map(assume).collect();
        let before = backend::ticks(&self.solver);
        let result = self.solver.solve_assumps(&assumptions).expect("the solver is in a state to solve");
        *ticks += backend::ticks(&self.solver) - before;
        let is_dropped = |(&member, &kept): (&Lit, &SatLit)| {
            !trail.is_false(member) && !matches!(self.solver.lit_val(kept), Ok(TernaryVal::True))
        };
        (result == SolverResult::Sat).then(|| component.members.iter().zip(&self.kept).map(is_dropped).collect())
    }
}
