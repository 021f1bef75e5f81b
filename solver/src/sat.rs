//! The search as a plain SAT solver behind rustsat's traits.

use crate::cdcl::{Budget, Cdcl, Outcome, Terrain};
use crate::lit::Lit;
use crate::options::Options;
use crate::trail::TRUE;
use rustsat::solvers::{Solve, SolveIncremental, SolverResult};
use rustsat::types::{Cl, Clause, Lit as SatLit, TernaryVal};

/// Variable `n` of the caller is variable `n + 1` of the search, whose variable 0 is constant.
pub struct SatSolver {
    cdcl: Box<Cdcl>,
    lits: Vec<Lit>,
}

fn inner(lit: SatLit) -> Lit {
    Lit(Lit::from_rustsat(lit).0 + 2)
}

impl SatSolver {
    pub fn with_options(options: Options) -> Self {
        let mut cdcl = Box::new(Cdcl::new(options));
        cdcl.walks.terrain = Terrain::Clauses;
        SatSolver { cdcl, lits: Vec::new() }
    }

    pub fn ticks(&self) -> u64 {
        self.cdcl.ticks()
    }

    fn take_in(&mut self, lits: impl Iterator<Item = SatLit>) {
        self.lits.clear();
        self.lits.extend(lits.map(inner));
        self.cdcl.grow_to(self.lits.iter().max().map_or(0, |lit| lit.var().index() + 1));
    }

    fn add(&mut self, clause: &Cl) {
        self.take_in(clause.iter().copied());
        self.cdcl.add_clause(&self.lits);
    }
}

impl Extend<Clause> for SatSolver {
    fn extend<T: IntoIterator<Item = Clause>>(&mut self, clauses: T) {
        for clause in clauses {
            self.add(&clause);
        }
    }
}

impl<'a> Extend<&'a Clause> for SatSolver {
    fn extend<T: IntoIterator<Item = &'a Clause>>(&mut self, clauses: T) {
        for clause in clauses {
            self.add(clause);
        }
    }
}

impl Solve for SatSolver {
    fn signature(&self) -> &'static str {
        concat!("sseq-solver ", env!("CARGO_PKG_VERSION"))
    }

    fn solve(&mut self) -> anyhow::Result<SolverResult> {
        self.solve_assumps(&[])
    }

    fn lit_val(&self, lit: SatLit) -> anyhow::Result<TernaryVal> {
        Ok(self.cdcl.model.get(inner(lit).index()).map_or(TernaryVal::DontCare, |&value| (value == TRUE).into()))
    }

    fn add_clause_ref<C: AsRef<Cl> + ?Sized>(&mut self, clause: &C) -> anyhow::Result<()> {
        self.add(clause.as_ref());
        Ok(())
    }
}

impl SolveIncremental for SatSolver {
    fn solve_assumps(&mut self, assumptions: &[SatLit]) -> anyhow::Result<SolverResult> {
        self.take_in(assumptions.iter().copied());
        Ok(match self.cdcl.solve(&self.lits, &[], Budget::UNLIMITED) {
            Outcome::Satisfiable => SolverResult::Sat,
            Outcome::Unsatisfiable => SolverResult::Unsat,
            Outcome::Unknown => SolverResult::Interrupted,
        })
    }

    /// As rustsat has it, a core is the clause of the complements of the failed assumptions.
    fn core(&mut self) -> anyhow::Result<Vec<SatLit>> {
        Ok(self.cdcl.core.iter().map(|&lit| Lit((!lit).0 - 2).to_rustsat()).collect())
    }
}
