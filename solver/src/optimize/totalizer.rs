//! Counting the true literals of a core, by rustsat's incremental totalizer.

use crate::engine::Engine;
use crate::lit::Lit;
use rustsat::encodings::card::{BoundUpper, BoundUpperIncremental, Totalizer};
use rustsat::instances::{BasicVarManager, Cnf, ManageVars};

pub(super) struct Counter {
    lits: Vec<Lit>,
    totalizer: Totalizer,
}

impl Counter {
    pub fn new(lits: Vec<Lit>) -> Self {
        Counter { totalizer: lits.iter().map(|lit| lit.to_rustsat()).collect(), lits }
    }

    /// A literal that is true whenever more than `count` of the literals are; none if that cannot be.
    pub fn exceeds(&mut self, engine: &mut Engine, count: usize) -> Option<Lit> {
        if count >= self.lits.len() {
            return None;
        }
        if self.lits.len() > engine.tuning().longest_totalizer {
            let within = engine.new_lit();
            engine.add_at_most(within, &self.lits.iter().map(|&lit| (lit, 1)).collect::<Vec<_>>(), count as i64);
            return Some(!within);
        }
        let mut vars = BasicVarManager::from_next_free(rustsat::types::Var::new(engine.variables() as u32));
        let mut clauses = Cnf::new();
        self.totalizer.encode_ub_change(count..=count, &mut clauses, &mut vars).expect("a vector takes any clause");
        while engine.variables() < vars.n_used() as usize {
            engine.new_lit();
        }
        for clause in clauses {
            engine.add_clause(&clause.into_iter().map(Lit::from_rustsat).collect::<Vec<_>>());
        }
        let assumptions = self.totalizer.enforce_ub(count).expect("the bound was just encoded");
        assumptions.first().map(|&within| !Lit::from_rustsat(within))
    }
}
