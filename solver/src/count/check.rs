//! The only judge of a count. It trusts nothing that floating point has found.

use super::rows::Rows;
use crate::lit::Var;
use rustc_hash::FxHashMap;

/// Whether no assignment satisfies all of the chosen rows. `multipliers` are `(row, how often it is taken)`.
pub(super) fn refutes(rows: &Rows, multipliers: &[(usize, i128)]) -> bool {
    shortfall(rows, multipliers).is_some_and(|shortfall| shortfall > 0)
}

/// What the sum of the rows demands beyond the most that its terms can give; none on an overflow.
fn shortfall(rows: &Rows, multipliers: &[(usize, i128)]) -> Option<i128> {
    let mut demanded: i128 = 0;
    // What each variable gives if it is false, and if it is true.
    let mut gives: FxHashMap<Var, [i128; 2]> = FxHashMap::default();
    for &(row, multiplier) in multipliers {
        assert!(multiplier >= 0, "a negative multiplier would turn its row round");
        demanded = demanded.checked_add(multiplier.checked_mul(rows.bound(row).into())?)?;
        for (lit, weight) in rows.terms(row) {
            let given = &mut gives.entry(lit.var()).or_default()[usize::from(lit.is_positive())];
            *given = given.checked_add(multiplier.checked_mul(weight.into())?)?;
        }
    }
    gives.values().try_fold(demanded, |left, &[if_false, if_true]| left.checked_sub(if_false.max(if_true)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shortfall_of_one_among_huge_weights_is_told_from_none() {
        let heavy = i64::MAX / 4;
        let terms = [1, 2, 3].map(|var| (Var(var).lit(true), heavy - i64::from(var)));
        let total = 3 * heavy - 6;
        let half = heavy / 2 * 3;
        for (more, is_refuted) in [(0, false), (1, true)] {
            let mut rows = Rows::default();
            rows.push(&mut terms.clone(), half + more, []);
            rows.push(&mut terms.map(|(lit, weight)| (!lit, weight)), total - half, []);
            assert_eq!(refutes(&rows, &[(0, 1), (1, 1)]), is_refuted);
            assert!(!refutes(&rows, &[(0, i128::MAX), (1, i128::MAX)]), "an overflow proves nothing");
        }
    }
}
