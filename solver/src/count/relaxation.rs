//! Whether the rows have a solution between 0 and 1, by minimising the squares of their violations.
//!
//! Where the minimum is above zero, the violations that remain are multipliers of a proof (Farkas' lemma), and they are
//! zero outside the over-full part. The method is accelerated projected gradient descent with restarts (FISTA). Unlike a
//! simplex it needs only linear memory and time for a step, and can pause after any step.

use super::check::refutes;
use super::rows::Rows;
use crate::lists::Groups;
use crate::tuning::Tuning;
use rustc_hash::FxHashMap;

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
    /// The row is divided by its heaviest weight, and so is this.
    bound: f64,
    /// How much its violation counts: one over the sum of its divided weights.
    importance: f32,
    is_weighted: bool,
}

/// Variables are numbered anew as columns. Place `2 * column` is the positive literal, and the next its complement.
#[derive(Clone, Debug)]
pub(crate) struct Relaxation {
    /// By row, the places of its terms. The divided weights follow each other, for the rows where not all are 1.
    places: Groups<u32>,
    weights: Vec<f32>,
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
        let mut places = Groups::default();
        let mut weights = Vec::new();
        let mut loads = Vec::<f64>::new();
        let mut scales = Vec::with_capacity(rows.len());
        for row in 0..rows.len() {
            let divisor = heaviest_weight(rows, row);
            let divided = rows.terms(row).map(|(lit, weight)| (lit, weight as f64 / divisor));
            let total: f64 = divided.clone().map(|(_, weight)| weight).sum();
            scales.push(Scale {
                bound: rows.bound(row) as f64 / divisor,
                importance: 1.0 / total.max(1.0) as f32,
                is_weighted: !rows.weights(row).is_empty(),
            });
            weights.extend(rows.weights(row).iter().map(|&weight| (weight as f64 / divisor) as f32));
            places.push(divided.map(|(lit, weight)| {
                let column = *columns.entry(lit.var()).or_insert(loads.len() as u32);
                loads.resize(columns.len(), 0.0);
                loads[column as usize] += weight;
                2 * column + u32::from(!lit.is_positive())
            }));
        }
        Relaxation {
            places,
            weights,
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

    pub fn step(&mut self, rows: &Rows, tuning: &Tuning, ticks: &mut u64) -> Descent {
        self.steps += 1;
        *ticks += 1 + ((self.places.size() + 2 * self.scales.len() + self.pulls.len()) / tuning.terms_per_tick) as u64;
        let (violation, demanded) = self.pull();
        let available: f64 = self.pulls.chunks_exact(2).map(|pulls| pulls[0].max(pulls[1])).sum();
        if demanded > available {
            *ticks += self.places.size() as u64;
            if let Some(multipliers) = self.exact_multipliers(rows) {
                return Descent::Refuted(multipliers);
            }
        }
        if self.steps.is_power_of_two() {
            self.is_promising = violation > tuning.stagnant_violation * self.earlier_violation
                && demanded > tuning.nearly_enough * available;
            self.earlier_violation = violation;
        }
        if violation < tuning.count_tolerance {
            return Descent::Feasible;
        }
        self.descend();
        Descent::Undecided
    }

    /// Sets the multipliers and the pulls. Returns the whole violation, and what the multiplied rows demand.
    fn pull(&mut self) -> (f64, f64) {
        let (mut violation, mut demanded) = (0.0, 0.0);
        self.pulls.fill(0.0);
        let mut later_weights = &self.weights[..];
        for ((places, scale), multiplier) in self.places.iter().zip(&self.scales).zip(&mut self.multipliers) {
            let weights;
            (weights, later_weights) = later_weights.split_at(if scale.is_weighted { places.len() } else { 0 });
            let weighted = places.iter().zip(weights).map(|(&place, &weight)| (place as usize, f64::from(weight)));
            let reached: f64 = if scale.is_weighted {
                weighted.clone().map(|(place, weight)| weight * self.ahead[place]).sum()
            } else {
                places.iter().map(|&place| self.ahead[place as usize]).sum()
            };
            let lacking = (scale.bound - reached).max(0.0);
            *multiplier = lacking * f64::from(scale.importance);
            if lacking > 0.0 {
                violation += lacking;
                demanded += *multiplier * scale.bound;
                if scale.is_weighted {
                    weighted.for_each(|(place, weight)| self.pulls[place] += *multiplier * weight);
                } else {
                    places.iter().for_each(|&place| self.pulls[place as usize] += *multiplier);
                }
            }
        }
        (violation, demanded)
    }

    fn descend(&mut self) {
        let momentum = self.steps_since_restart / (self.steps_since_restart + 3.0);
        let mut uphill = 0.0;
        for (column, value) in self.values.iter_mut().enumerate() {
            let ahead = self.ahead[2 * column];
            let pull = self.pulls[2 * column] - self.pulls[2 * column + 1];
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
            let scaled =
                |row: usize| self.multipliers[row] / largest / heaviest_weight(rows, row) * 2f64.powi(PRECISION);
            kept.map(|row| (row, scaled(row) as i128)).collect()
        };
        NEGLIGIBLE.into_iter().map(rounded).find(|multipliers| refutes(rows, multipliers))
    }
}

fn heaviest_weight(rows: &Rows, row: usize) -> f64 {
    rows.weights(row).iter().max().map_or(1.0, |&weight| weight as f64)
}
