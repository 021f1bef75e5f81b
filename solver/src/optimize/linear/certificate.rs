//! The only judge of a linear bound, in exact integers.
//!
//! For any multipliers that are not negative, the cost of a model is a constant, plus the *reduced cost* of some of its
//! literals, plus each row's surplus times its multiplier. None of those terms is negative. So the constant is a lower
//! bound, and a model that costs little more can afford no large term.

use crate::count::Rows;
use crate::engine::{Engine, Objective};
use crate::lit::{Lit, Var};
use rustc_hash::FxHashMap;

/// All numbers are in units of one in so many.
const SCALE: i128 = 1 << 24;

pub struct Certificate {
    constant: i128,
    reduced_costs: Vec<(Lit, i128)>,
    multipliers: Vec<(usize, i128)>,
}

impl Certificate {
    /// None on an overflow.
    pub fn new(rows: &Rows, objective: &Objective, multipliers: impl Iterator<Item = f64>) -> Option<Self> {
        let rounded = multipliers.map(|multiplier| (multiplier * SCALE as f64).round() as i128);
        let multipliers: Vec<(usize, i128)> = rounded.enumerate().filter(|&(_, multiplier)| multiplier > 0).collect();
        // What each variable costs if it is false, and if it is true.
        let mut costs: FxHashMap<Var, [i128; 2]> = FxHashMap::default();
        let mut constant: i128 = 0;
        let mut charge = |lit: Lit, amount: i128| {
            let cost = &mut costs.entry(lit.var()).or_default()[usize::from(lit.is_positive())];
            cost.checked_add(amount).map(|sum| *cost = sum)
        };
        objective.iter().try_for_each(|&(lit, weight)| charge(lit, i128::from(weight) * SCALE))?;
        for &(row, multiplier) in &multipliers {
            constant = constant.checked_add(multiplier.checked_mul(rows.bound(row).into())?)?;
            rows.terms(row).try_for_each(|(lit, weight)| charge(lit, multiplier.checked_mul((-weight).into())?))?;
        }
        let mut reduced_costs = Vec::new();
        for (var, [if_false, if_true]) in costs {
            constant = constant.checked_add(if_false.min(if_true))?;
            reduced_costs.push((var.lit(if_true > if_false), if_true.checked_sub(if_false)?.checked_abs()?));
        }
        reduced_costs.sort_unstable();
        Some(Certificate { constant, reduced_costs, multipliers })
    }

    /// No model costs less.
    pub fn bound(&self) -> i64 {
        self.constant.saturating_add(SCALE - 1).div_euclid(SCALE).clamp(0, i64::MAX.into()) as i64
    }

    /// Under `selector`, tells `engine` what holds in every model that costs at most `most`.
    pub fn impose(&self, most: i64, selector: Lit, rows: &Rows, engine: &mut Engine) {
        let Some(room) = (i128::from(most) * SCALE).checked_sub(self.constant).filter(|&room| room >= 0) else {
            return engine.add_clause(&[!selector]);
        };
        for &(lit, _) in self.reduced_costs.iter().filter(|&&(_, cost)| cost > room) {
            if !engine.is_fixed(!lit) {
                engine.add_clause(&[!selector, !lit]);
            }
        }
        for &(row, _) in self.multipliers.iter().filter(|&&(_, multiplier)| multiplier > room) {
            engine.add_at_most(selector, &rows.terms(row).collect::<Vec<_>>(), rows.bound(row));
        }
    }
}
