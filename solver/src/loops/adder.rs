//! A bound on a weighted sum as clauses, by binary adders. Weights keep their 64 bits on every target.

use rustsat::instances::{BasicVarManager, Cnf, ManageVars};
use rustsat::types::{Clause, Lit};
use std::collections::VecDeque;

/// Adds: if `selector`, then the weights of the true `terms` add up to at most `most`. Their total must fit 64 bits.
pub(super) fn add_at_most(
    selector: Lit,
    terms: &[(Lit, u64)],
    most: u64,
    clauses: &mut Cnf,
    vars: &mut BasicVarManager,
) {
    let digits = digits_of_sum(terms, clauses, vars);
    let allows = |place: usize| place < 64 && most >> place & 1 == 1;
    // The sum is too large if it has a 1 where the bound has a 0, and a 1 wherever the bound has one further up.
    for (place, digit) in digits.iter().enumerate().filter(|&(place, _)| !allows(place)) {
        let higher = (place + 1..64).filter(|&above| allows(above)).map(|above| digits.get(above).copied().flatten());
        if let Some(ones) = higher.chain([*digit]).collect::<Option<Vec<Lit>>>() {
            clauses.add_clause(ones.into_iter().chain([selector]).map(|lit| !lit).collect());
        }
    }
}

/// The binary digits of the sum, lowest first; none for a digit that is always 0.
fn digits_of_sum(terms: &[(Lit, u64)], clauses: &mut Cnf, vars: &mut BasicVarManager) -> Vec<Option<Lit>> {
    let mut digits = Vec::new();
    let mut carries = VecDeque::new();
    for place in 0..64 {
        let mut column = std::mem::take(&mut carries);
        column.extend(terms.iter().filter(|(_, weight)| weight >> place & 1 == 1).map(|&(lit, _)| lit));
        while column.len() > 1 {
            let inputs: Vec<Lit> = column.drain(..column.len().min(3)).collect();
            let (sum, carry) = (vars.new_lit(), vars.new_lit());
            for values in 0..1u32 << inputs.len() {
                let with = |lit: Lit, value: bool| if value { lit } else { !lit };
                let others = (0..).zip(&inputs).map(|(at, &input)| with(input, values >> at & 1 == 0));
                for output in [with(sum, values.count_ones() % 2 == 1), with(carry, values.count_ones() > 1)] {
                    clauses.add_clause(others.clone().chain([output]).collect::<Clause>());
                }
            }
            column.push_back(sum);
            carries.push_back(carry);
        }
        digits.push(column.pop_front());
    }
    digits
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Options, SatSolver};
    use rustsat::solvers::{Solve, SolveIncremental, SolverResult};

    #[test]
    fn the_clauses_allow_exactly_the_sums_within_the_bound() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for _ in 0..60 {
            let mut clauses = Cnf::new();
            let mut vars = BasicVarManager::default();
            let scale = 1 << rng.u8(..58);
            let terms: Vec<(Lit, u64)> =
                (0..5).map(|_| (vars.new_lit(), rng.u64(..8) * scale + rng.u64(..2))).collect();
            let selector = vars.new_lit();
            let most = rng.u64(..20) * scale + rng.u64(..3);
            add_at_most(selector, &terms, most, &mut clauses, &mut vars);
            let mut solver = SatSolver::with_options(Options::default());
            solver.add_cnf(clauses).unwrap();
            for set in 0..32 {
                let has = |at: &usize| set >> at & 1 == 1;
                let values = (0..5).map(|at| if has(&at) { terms[at].0 } else { !terms[at].0 });
                let result = solver.solve_assumps(&values.chain([selector]).collect::<Vec<_>>()).unwrap();
                let sum: u64 = (0..5).filter(has).map(|at| terms[at].1).sum();
                assert_eq!(result == SolverResult::Sat, sum <= most, "{terms:?} {most} {set}");
            }
        }
    }
}
