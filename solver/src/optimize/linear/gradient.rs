//! Minimises a linear objective over rows and the unit box, by the primal-dual hybrid gradient method.
//!
//! The steps are reflected and pulled towards the last restart, as in Lu and Yang, "Restarted Halpern PDHG for linear
//! programming", 2024. A step is two passes over the rows, so the method can pause at any time. Nothing here is trusted.

use crate::count::Rows;
use crate::engine::Objective;
use crate::lists::Groups;
use crate::lit::Var;
use rustc_hash::FxHashMap;

/// Rounds of dividing each row and each column by the root of its largest entry.
const EQUILIBRATIONS: usize = 8;
/// A restart is due when the distance to a fixed point has fallen to the first share, or to the second and rises again,
/// or when the steps since the last are the third share of all. These are the published values.
const SUFFICIENT_DECAY: f64 = 0.2;
const NECESSARY_DECAY: f64 = 0.8;
const LONGEST_SHARE: f64 = 0.36;

#[derive(Clone, Default)]
struct Point {
    primal: Vec<f64>,
    dual: Vec<f64>,
}

/// What the current point says, in the units of the objective.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    pub value: f64,
    pub bound: f64,
    /// The most by which a scaled row is missed.
    pub violation: f64,
}

pub struct Gradient {
    /// By column.
    pub variables: Vec<Var>,
    /// The scaled matrix, both ways round. A scaled column ranges up to the inverse of its scale.
    by_row: Groups<(u32, f32)>,
    by_column: Groups<(u32, f32)>,
    row_scales: Vec<f64>,
    tops: Vec<f64>,
    bounds: Vec<f64>,
    costs: Vec<f64>,
    offset: f64,
    /// Where the last step has led, the point from which the next is taken, and that of the last restart.
    stepped: Point,
    current: Point,
    anchor: Point,
    reflected: Vec<f64>,
    /// The ratio of the dual step to the primal one is the square of this.
    balance: f64,
    pub steps: u64,
    steps_since_restart: u64,
    /// The distance to a fixed point just after the last restart, and at the last look.
    first_distance: f64,
    last_distance: f64,
}

fn dot(entries: &[(u32, f32)], vector: &[f64]) -> f64 {
    entries.iter().map(|&(place, entry)| f64::from(entry) * vector[place as usize]).sum()
}

fn squared_distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum()
}

impl Gradient {
    /// No literal of `objective` is fixed.
    pub fn new(rows: &Rows, objective: &Objective) -> Self {
        let mut columns = FxHashMap::default();
        let mut variables = Vec::new();
        let mut column = |var: Var| {
            *columns.entry(var).or_insert_with(|| {
                variables.push(var);
                variables.len() - 1
            })
        };
        let mut entries = Vec::with_capacity(rows.size());
        let mut bounds = Vec::new();
        for row in 0..rows.len() {
            let mut bound = rows.bound(row) as f64;
            for (lit, weight) in rows.terms(row) {
                bound -= if lit.is_positive() { 0.0 } else { weight as f64 };
                entries.push((row, column(lit.var()), if lit.is_positive() { weight as f64 } else { -weight as f64 }));
            }
            bounds.push(bound);
        }
        let terms: Vec<usize> = objective.iter().map(|(lit, _)| column(lit.var())).collect();
        let (row_scales, column_scales) = equilibrate(&mut entries, rows.len(), variables.len());
        let mut costs = vec![0.0; variables.len()];
        let mut offset = 0.0;
        for (&(lit, weight), column) in objective.iter().zip(terms) {
            offset += if lit.is_positive() { 0.0 } else { weight as f64 };
            costs[column] += column_scales[column] * if lit.is_positive() { weight as f64 } else { -weight as f64 };
        }
        bounds.iter_mut().zip(&row_scales).for_each(|(bound, scale)| *bound *= scale);
        let norm = |vector: &[f64]| vector.iter().map(|entry| entry * entry).sum::<f64>().sqrt().max(1e-3);
        let origin = Point { primal: vec![0.0; variables.len()], dual: vec![0.0; rows.len()] };
        Gradient {
            by_row: Groups::new(
                rows.len(),
                entries.iter().map(|&(row, column, entry)| (row, (column as u32, entry as f32))),
            ),
            by_column: Groups::new(
                variables.len(),
                entries.iter().map(|&(row, column, entry)| (column, (row as u32, entry as f32))),
            ),
            tops: column_scales.iter().map(|scale| 1.0 / scale).collect(),
            balance: norm(&costs) / norm(&bounds),
            reflected: origin.primal.clone(),
            stepped: origin.clone(),
            current: origin.clone(),
            anchor: origin,
            variables,
            row_scales,
            bounds,
            costs,
            offset,
            steps: 0,
            steps_since_restart: 0,
            first_distance: f64::INFINITY,
            last_distance: f64::INFINITY,
        }
    }

    /// The ticks of one step.
    pub fn step_ticks(&self) -> u64 {
        1 + (self.by_row.size() + 2 * (self.bounds.len() + self.costs.len())) as u64 / 8
    }

    /// Takes some steps, and restarts if that is due.
    pub fn advance(&mut self, steps: u64) {
        let mut distance = 0.0;
        for _ in 0..steps {
            distance = self.step();
            if self.steps_since_restart == 1 {
                self.first_distance = distance;
            }
        }
        let is_stalled = distance <= NECESSARY_DECAY * self.first_distance && distance > self.last_distance;
        let is_long = self.steps_since_restart as f64 >= LONGEST_SHARE * self.steps as f64;
        self.last_distance = distance;
        if distance <= SUFFICIENT_DECAY * self.first_distance || is_stalled || is_long {
            let primal = squared_distance(&self.stepped.primal, &self.anchor.primal).sqrt();
            let dual = squared_distance(&self.stepped.dual, &self.anchor.dual).sqrt();
            if primal > 1e-9 && dual > 1e-9 {
                self.balance = (self.balance * dual / primal).sqrt();
            }
            self.restart();
        }
    }

    fn restart(&mut self) {
        self.current.clone_from(&self.stepped);
        self.anchor.clone_from(&self.stepped);
        self.steps_since_restart = 0;
        self.last_distance = f64::INFINITY;
    }

    /// Returns how far the point is from a fixed one.
    fn step(&mut self) -> f64 {
        // After the scaling, the norm of the matrix is at most 1.
        let (primal_step, dual_step) = (0.99 / self.balance, 0.99 * self.balance);
        let pull = 1.0 / (self.steps_since_restart + 2) as f64;
        let (mut primal_distance, mut dual_distance) = (0.0, 0.0);
        for (column, entries) in self.by_column.iter().enumerate() {
            let old = self.current.primal[column];
            let new = (old - primal_step * (self.costs[column] - dot(entries, &self.current.dual)))
                .max(0.0)
                .min(self.tops[column]);
            self.stepped.primal[column] = new;
            self.reflected[column] = 2.0 * new - old;
            self.current.primal[column] = (1.0 - pull) * (2.0 * new - old) + pull * self.anchor.primal[column];
            primal_distance += (new - old) * (new - old);
        }
        for (row, entries) in self.by_row.iter().enumerate() {
            let old = self.current.dual[row];
            let new = (old + dual_step * (self.bounds[row] - dot(entries, &self.reflected))).max(0.0);
            self.stepped.dual[row] = new;
            self.current.dual[row] = (1.0 - pull) * (2.0 * new - old) + pull * self.anchor.dual[row];
            dual_distance += (new - old) * (new - old);
        }
        (self.steps, self.steps_since_restart) = (self.steps + 1, self.steps_since_restart + 1);
        (self.balance * primal_distance + dual_distance / self.balance).sqrt()
    }

    pub fn estimate(&self) -> Estimate {
        let Point { primal, dual } = &self.stepped;
        let product = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let reduced = self.by_column.iter().zip(&self.costs).map(|(entries, cost)| cost - dot(entries, dual));
        let savings: f64 = reduced.zip(&self.tops).map(|(reduced, top)| reduced.min(0.0) * top).sum();
        let missed = self.by_row.iter().zip(&self.bounds).map(|(entries, bound)| bound - dot(entries, primal));
        Estimate {
            value: self.offset + product(&self.costs, primal),
            bound: self.offset + product(&self.bounds, dual) + savings,
            violation: missed.fold(0.0, f64::max),
        }
    }

    /// By row, how often it is taken.
    pub fn multipliers(&self) -> impl Iterator<Item = f64> {
        self.stepped.dual.iter().zip(&self.row_scales).map(|(dual, scale)| dual * scale)
    }

    /// Each variable with its value from 0 to 1.
    pub fn solution(&self) -> impl Iterator<Item = (Var, f64)> {
        self.variables.iter().copied().zip(self.stepped.primal.iter().zip(&self.tops).map(|(value, top)| value / top))
    }

    /// Adds `shift` to the cost of each variable, given its value. The estimates then no longer speak of the objective.
    pub fn shift_costs(&mut self, mut shift: impl FnMut(f64) -> f64) {
        for ((cost, value), top) in self.costs.iter_mut().zip(&self.stepped.primal).zip(&self.tops) {
            *cost += shift(value / top) / top;
        }
        self.steps = 0;
        self.restart();
    }
}

/// Scales the `(row, column, entry)` of a matrix so that its norm is at most 1. Returns the factors of its rows and columns.
fn equilibrate(entries: &mut [(usize, usize, f64)], rows: usize, columns: usize) -> (Vec<f64>, Vec<f64>) {
    let mut row_scales = vec![1.0; rows];
    let mut column_scales = vec![1.0; columns];
    for round in 0..=EQUILIBRATIONS {
        let combine: fn(f64, f64) -> f64 = if round < EQUILIBRATIONS { f64::max } else { |a, b| a + b };
        let mut of_rows = vec![0.0; rows];
        let mut of_columns = vec![0.0; columns];
        for &(row, column, entry) in entries.iter() {
            of_rows[row] = combine(of_rows[row], entry.abs());
            of_columns[column] = combine(of_columns[column], entry.abs());
        }
        for (sizes, scales) in [(&mut of_rows, &mut row_scales), (&mut of_columns, &mut column_scales)] {
            for (size, scale) in sizes.iter_mut().zip(scales) {
                *size = if *size > 0.0 { 1.0 / size.sqrt() } else { 1.0 };
                *scale *= *size;
            }
        }
        entries.iter_mut().for_each(|(row, column, entry)| *entry *= of_rows[*row] * of_columns[*column]);
    }
    (row_scales, column_scales)
}
