//! Whether the rows have a solution between 0 and 1, by minimising the squares of their violations.
//!
//! Where the minimum is above zero, the violations that remain are multipliers of a proof (Farkas' lemma), and they are
//! zero outside the over-full part. The method is accelerated projected gradient descent with restarts (FISTA). Unlike a
//! simplex it needs only linear memory and time for a step, and can pause after any step.

use super::check::refutes;
use super::rows::Rows;
use crate::lists::Groups;
use rustc_hash::FxHashMap;

/// Rows whose violations add up to less than this, in units of their heaviest terms, are taken to be satisfied.
const TOLERANCE: f64 = 1e-3;
/// A count is likely if twice the steps leave this share of the violation, and the multiplied rows demand this share of
/// what their terms can give.
const STAGNANT: f64 = 0.6;
const NEARLY_ENOUGH: f64 = 0.93;
/// A step handles this many terms in the time of one tick.
const TERMS_PER_TICK: usize = 16;
/// Multipliers below one of these shares of the largest are tried as zero, so that a proof has few rows.
const NEGLIGIBLE: [f64; 5] = [0.3, 0.03, 3e-3, 3e-4, 0.0];
/// The largest multiplied weight is 2 to this power, which leaves room in 128 bits to add up any number of them.
const PRECISION: i32 = 90;

pub(crate) enum Descent {
    /// The rows with their multipliers, accepted by the check.
    Refuted(Vec<(usize, i128)>),
    /// The rows have a fractional solution, so there is no count.
    Feasible,
    Undecided,
}

#[derive(Clone, Copy, Debug)]
struct Scale {
    /// The row is divided by its heaviest weight.
    divisor: f64,
    bound: f64,
    /// How much its violation counts: one over the sum of its divided weights.
    importance: f64,
}

/// Variables are numbered anew as columns. Place `2 * column` is the positive literal, and the next its complement.
#[derive(Clone, Debug)]
pub(crate) struct Relaxation {
    terms: Groups<(u32, f32)>,
    scales: Vec<Scale>,
    /// By column: the longest step that is sure to descend, and the value so far.
    step_sizes: Vec<f64>,
    values: Vec<f64>,
    /// By place: the values with momentum added, and how hard the violated rows pull them up.
    ahead: Vec<f64>,
    pulls: Vec<f64>,
    multipliers: Vec<f64>,
    steps_since_restart: f64,
    pub steps: u64,
    /// The violation when the steps last doubled.
    earlier_violation: f64,
    /// Whether the violation has all but stopped falling, and the multipliers all but prove that it must.
    pub is_promising: bool,
}

impl Relaxation {
    pub fn new(rows: &Rows) -> Self {
        let mut columns = FxHashMap::default();
        let (mut terms, mut scales, mut loads) = (Groups::default(), Vec::new(), Vec::<f64>::new());
        for row in 0..rows.len() {
            let weights = rows.terms(row).iter().map(|&(_, weight)| weight as f64);
            let divisor = weights.clone().fold(1.0, f64::max);
            let total = weights.sum::<f64>() / divisor;
            scales.push(Scale { divisor, bound: rows.bound(row) as f64 / divisor, importance: 1.0 / total.max(1.0) });
            terms.push(rows.terms(row).iter().map(|&(lit, weight)| {
                let column: usize = *columns.entry(lit.var()).or_insert(loads.len());
                loads.resize(columns.len(), 0.0);
                loads[column] += weight as f64 / divisor;
                (2 * column as u32 + u32::from(!lit.is_positive()), (weight as f64 / divisor) as f32)
            }));
        }
        Relaxation {
            terms,
            step_sizes: loads.iter().map(|load| 1.0 / load).collect(),
            values: vec![0.5; loads.len()],
            ahead: vec![0.5; 2 * loads.len()],
            pulls: vec![0.0; 2 * loads.len()],
            multipliers: vec![0.0; scales.len()],
            scales,
            steps_since_restart: 0.0,
            steps: 0,
            earlier_violation: f64::INFINITY,
            is_promising: false,
        }
    }

    pub fn step(&mut self, rows: &Rows, ticks: &mut u64) -> Descent {
        self.steps += 1;
        *ticks += 1 + ((self.terms.size() + 2 * self.scales.len() + self.pulls.len()) / TERMS_PER_TICK) as u64;
        let (mut violation, mut demanded) = (0.0, 0.0);
        self.pulls.fill(0.0);
        for ((terms, scale), multiplier) in self.terms.iter().zip(&self.scales).zip(&mut self.multipliers) {
            let reached: f64 =
                terms.iter().map(|&(place, weight)| f64::from(weight) * self.ahead[place as usize]).sum();
            let lacking = (scale.bound - reached).max(0.0);
            *multiplier = lacking * scale.importance;
            if lacking > 0.0 {
                violation += lacking;
                demanded += *multiplier * scale.bound;
                for &(place, weight) in terms {
                    self.pulls[place as usize] += *multiplier * f64::from(weight);
                }
            }
        }
        let available: f64 = self.pulls.chunks_exact(2).map(|pulls| pulls[0].max(pulls[1])).sum();
        if demanded > available {
            *ticks += self.terms.size() as u64;
            if let Some(multipliers) = self.exact_multipliers(rows) {
                return Descent::Refuted(multipliers);
            }
        }
        if self.steps.is_power_of_two() {
            self.is_promising = violation > STAGNANT * self.earlier_violation && demanded > NEARLY_ENOUGH * available;
            self.earlier_violation = violation;
        }
        if violation < TOLERANCE {
            return Descent::Feasible;
        }
        self.descend();
        Descent::Undecided
    }

    fn descend(&mut self) {
        let momentum = self.steps_since_restart / (self.steps_since_restart + 3.0);
        let mut uphill = 0.0;
        for (column, value) in self.values.iter_mut().enumerate() {
            let (ahead, pull) = (self.ahead[2 * column], self.pulls[2 * column] - self.pulls[2 * column + 1]);
            let next = (ahead + self.step_sizes[column] * pull).clamp(0.0, 1.0);
            uphill += (ahead - next) * (next - *value) / self.step_sizes[column];
            self.ahead[2 * column] = next + momentum * (next - *value);
            self.ahead[2 * column + 1] = 1.0 - self.ahead[2 * column];
            *value = next;
        }
        // Momentum that has carried past the minimum is dropped.
        self.steps_since_restart = if uphill > 0.0 { 0.0 } else { self.steps_since_restart + 1.0 };
    }

    fn exact_multipliers(&self, rows: &Rows) -> Option<Vec<(usize, i128)>> {
        let largest = self.multipliers.iter().copied().fold(0.0, f64::max);
        let rounded = |share: f64| -> Vec<(usize, i128)> {
            let kept = (0..rows.len()).filter(|&row| self.multipliers[row] > share * largest);
            let scaled = |row: usize| self.multipliers[row] / largest / self.scales[row].divisor * 2f64.powi(PRECISION);
            kept.map(|row| (row, scaled(row) as i128)).collect()
        };
        NEGLIGIBLE.into_iter().map(rounded).find(|multipliers| refutes(rows, multipliers))
    }
}
