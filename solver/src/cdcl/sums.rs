//! Guarded sums: if the guard is true, the weights of the true literals reach a bound.
//!
//! The complement of the guard is one more term, heavy enough to meet the bound alone. The slack is the weight that may
//! still be lost. Reasons are built on demand from the chain of losses.

use super::trail::{Reason, Trail};
use crate::lists::Lists;
use crate::lit::Lit;

const NONE: u32 = u32::MAX;

#[derive(Clone, Debug)]
struct Sum {
    /// Terms stand heaviest first. Those before `scanned` are all assigned.
    scanned: u32,
    end: u32,
    slack: i128,
    last_loss: u32,
    guard: Lit,
}

#[derive(Clone, Copy, Debug)]
struct Loss {
    sum: u32,
    term: u32,
    scanned: u32,
    previous: u32,
    trail_index: u32,
}

#[derive(Clone, Copy, Debug)]
struct Implication {
    loss: u32,
    /// Losses of up to this weight can be left out of the reason.
    spare: i64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Sums {
    sums: Vec<Sum>,
    terms: Vec<(Lit, i64)>,
    /// For each literal, the sums and terms that lose when it is false.
    watches: Lists<(u32, u32)>,
    losses: Vec<Loss>,
    implications: Vec<Implication>,
    head: usize,
}

impl Sums {
    pub fn lits(&self) -> impl Iterator<Item = Lit> {
        self.terms.iter().map(|term| term.0)
    }

    /// Adds a sum on a fully propagated level 0. `terms` are free, over distinct variables, with positive weights.
    /// `reach` is the weight of the guard: at least every bound that the sum will ever have.
    pub fn add(&mut self, guard: Lit, terms: &[(Lit, i64)], bound: i64, reach: i64, trail: &Trail) -> usize {
        if self.sums.is_empty() {
            self.head = trail.lits.len();
        }
        let start = self.terms.len();
        self.terms.extend(trail.is_free(guard).then_some((!guard, reach)));
        self.terms.extend_from_slice(terms);
        self.terms[start..].sort_by_key(|term| -term.1);
        self.watches.grow_to(trail.values.len());
        let mut slack = -i128::from(bound);
        for (term, &(lit, weight)) in self.terms.iter().enumerate().skip(start) {
            self.watches.push(lit.index(), (self.sums.len() as u32, term as u32));
            slack += i128::from(weight);
        }
        self.sums.push(Sum { scanned: start as u32, end: self.terms.len() as u32, slack, last_loss: NONE, guard });
        self.sums.len() - 1
    }

    /// Raises the bound of a sum on level 0, and propagates it. Returns false if it can no longer be met.
    pub fn raise(&mut self, sum: usize, by: i64, trail: &mut Trail) -> bool {
        self.sums[sum].slack -= i128::from(by);
        self.sums[sum].slack >= 0 && {
            self.imply(sum, trail);
            true
        }
    }

    /// Stops watching the sums whose guard is false for good.
    pub fn drop_retired(&mut self, trail: &Trail) {
        for key in 0..self.watches.extents.len() {
            self.watches.retain(key, |(sum, _)| !trail.is_fixed(!self.sums[sum as usize].guard));
        }
    }

    /// Propagates until something is implied. On a conflict, leaves the false literals in `conflict` and returns false.
    #[inline]
    pub fn propagate(&mut self, trail: &mut Trail, conflict: &mut Vec<Lit>, ticks: &mut u64) -> bool {
        let end = trail.lits.len();
        while self.head < end && trail.lits.len() == end && !self.sums.is_empty() {
            let falsified = !trail.lits[self.head];
            let trail_index = self.head as u32;
            self.head += 1;
            let Some(&extent) = self.watches.extents.get(falsified.index()) else { continue };
            *ticks += u64::from(extent.len);
            for at in extent.start..extent.start + extent.len {
                let (index, term) = self.watches.pool[at as usize];
                let sum = &mut self.sums[index as usize];
                // The guard was false before this loss and stays so until the loss is undone.
                if trail.is_false(sum.guard) {
                    continue;
                }
                self.losses.push(Loss { sum: index, term, scanned: sum.scanned, previous: sum.last_loss, trail_index });
                sum.last_loss = self.losses.len() as u32 - 1;
                sum.slack -= i128::from(self.terms[term as usize].1);
                if sum.slack < 0 {
                    let excess = Implication { loss: sum.last_loss, spare: (-1 - sum.slack) as i64 };
                    conflict.clear();
                    self.collect(excess, conflict);
                    return false;
                }
                self.imply(index as usize, trail);
            }
        }
        true
    }

    #[inline]
    fn imply(&mut self, index: usize, trail: &mut Trail) {
        let sum = &mut self.sums[index];
        while sum.scanned < sum.end && i128::from(self.terms[sum.scanned as usize].1) > sum.slack {
            let (lit, weight) = self.terms[sum.scanned as usize];
            sum.scanned += 1;
            if trail.is_free(lit) {
                trail.assign(lit, Reason::Sum(self.implications.len() as u32));
                if trail.level() > 0 {
                    self.implications.push(Implication { loss: sum.last_loss, spare: weight - sum.slack as i64 - 1 });
                }
            }
        }
    }

    /// Appends the false literals that forced an implication.
    pub fn explain(&self, implication: u32, out: &mut Vec<Lit>) {
        self.collect(self.implications[implication as usize], out);
    }

    fn collect(&self, Implication { mut loss, mut spare }: Implication, out: &mut Vec<Lit>) {
        while loss != NONE {
            let Loss { term, previous, .. } = self.losses[loss as usize];
            match self.terms[term as usize] {
                (_, weight) if weight <= spare => spare -= weight,
                (lit, _) => out.push(lit),
            }
            loss = previous;
        }
    }

    /// Undoes the losses from `start` of the trail on.
    pub fn backtrack(&mut self, start: usize) {
        self.head = self.head.min(start);
        while let Some(loss) = self.losses.pop_if(|loss| loss.trail_index as usize >= start) {
            let sum = &mut self.sums[loss.sum as usize];
            sum.slack += i128::from(self.terms[loss.term as usize].1);
            (sum.scanned, sum.last_loss) = (loss.scanned, loss.previous);
        }
        while self.implications.pop_if(|implication| implication.loss as usize >= self.losses.len()).is_some() {}
    }
}
