//! Sums with a ladder of selectors: if the selector of a rung is true, the weights of the true terms reach its bound.
//!
//! All bounds on the same terms share one sum, so a literal that turns false is counted once. Binary clauses outside
//! make each selector imply the one below. Reasons are built on demand from the chain of losses.

use crate::lists::SparseLists;
use crate::lit::{Lit, total_weight};
use crate::trail::{Reason, Trail};
use std::ops::Range;

const NONE: u32 = u32::MAX;
/// A watch holds the weight of its term, which spares a cache miss. These mark the index of a rung in its place, and that
/// of a term which is too heavy.
const RUNG: u32 = 1 << 31;
const HEAVY: u32 = 1 << 30;

/// How far a sum has been propagated. Most losses leave it as it is.
#[derive(Clone, Copy, Debug)]
struct Front {
    /// Nothing new follows as long as this much is available.
    threshold: i64,
    /// Terms stand heaviest first. Those before `scanned` are all assigned.
    scanned: u32,
    /// Rungs stand lowest first. Those from `reachable` on are out of reach, and `demanded` is the highest true one.
    reachable: u32,
    demanded: u32,
}

#[derive(Clone, Debug)]
struct Sum {
    /// The weight of the terms that are not false.
    available: i64,
    front: Front,
    last_loss: u32,
    lowest_selector: Lit,
    terms_end: u32,
    first_rung: u32,
}

/// A term that has become false above level 0.
#[derive(Clone, Copy, Debug)]
struct Loss {
    lit: Lit,
    weight: i64,
    sum: u32,
    /// The loss before it in the same sum.
    previous: u32,
    trail_index: u32,
}

/// The front of a sum before it moved.
#[derive(Clone, Copy, Debug)]
struct Advance {
    before: Front,
    sum: u32,
    trail_index: u32,
}

#[derive(Clone, Copy, Debug)]
struct Implication {
    /// The length of the trail at the time, the last loss of the sum, and the selector that demands the bound.
    trail_index: u32,
    loss: u32,
    selector: Lit,
    /// Losses of up to this weight can be left out of the reason.
    spare: i64,
}

/// A view of one sum: its `(literal, weight)` and its `(selector, bound)`, lowest first.
pub(crate) struct Ladder<'a> {
    pub terms: &'a [(Lit, i64)],
    pub rungs: &'a [(Lit, i64)],
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Sums {
    sums: Vec<Sum>,
    terms: Vec<(Lit, i64)>,
    rungs: Vec<(Lit, i64)>,
    /// For each literal, the sums in which its being false loses a term or demands a rung.
    watches: SparseLists<(u32, u32)>,
    losses: Vec<Loss>,
    advances: Vec<Advance>,
    implications: Vec<Implication>,
    head: usize,
}

impl Sums {
    pub fn is_empty(&self) -> bool {
        self.sums.is_empty()
    }

    pub fn lits(&self) -> impl Iterator<Item = Lit> {
        self.terms.iter().chain(&self.rungs).map(|&(lit, _)| lit)
    }

    fn first_term(&self, sum: usize) -> u32 {
        sum.checked_sub(1).map_or(0, |before| self.sums[before].terms_end)
    }

    pub fn ladders(&self) -> impl Iterator<Item = Ladder<'_>> {
        self.sums.iter().enumerate().map(|(index, sum)| {
            let first_term = self.first_term(index);
            let rungs_end = self.sums.get(index + 1).map_or(self.rungs.len(), |next| next.first_rung as usize);
            Ladder {
                terms: &self.terms[first_term as usize..sum.terms_end as usize],
                rungs: &self.rungs[sum.first_rung as usize..rungs_end],
            }
        })
    }

    /// Adds a sum on a fully propagated level 0; `raise` must follow. `terms` are free, over distinct variables, with
    /// positive weights. `rungs` are `(selector, bound)`, in rising order and at least one.
    pub fn add(&mut self, terms: &[(Lit, i64)], rungs: &[(Lit, i64)], trail: &Trail) -> usize {
        debug_assert!(trail.level() == 0 && terms.iter().all(|&(lit, weight)| trail.is_free(lit) && weight > 0));
        debug_assert!(rungs.is_sorted_by_key(|&(_, bound)| bound));
        if self.sums.is_empty() {
            self.head = trail.lits.len();
        }
        let append = |all: &mut Vec<(Lit, i64)>, more: &[(Lit, i64)]| -> Range<u32> {
            all.extend_from_slice(more);
            (all.len() - more.len()) as u32..all.len() as u32
        };
        let index = self.sums.len() as u32;
        let own_terms = append(&mut self.terms, terms);
        let own_rungs = append(&mut self.rungs, rungs);
        debug_assert!(own_terms.end <= HEAVY);
        self.terms[own_terms.start as usize..].sort_by_key(|&(_, weight)| -weight);
        for term in own_terms.clone() {
            let (lit, weight) = self.terms[term as usize];
            let cause = if weight < i64::from(HEAVY) { weight as u32 } else { HEAVY | term };
            self.watches.push(lit.index(), (index, cause));
        }
        let mut demanded = NONE;
        for (rung, &(selector, _)) in own_rungs.clone().zip(rungs) {
            self.watches.push((!selector).index(), (index, RUNG | rung));
            if trail.is_true(selector) {
                demanded = rung;
            }
        }
        let (lowest_selector, _) = rungs[0];
        self.sums.push(Sum {
            available: total_weight(terms),
            front: Front { threshold: i64::MAX, scanned: own_terms.start, reachable: own_rungs.end, demanded },
            last_loss: NONE,
            lowest_selector,
            terms_end: own_terms.end,
            first_rung: own_rungs.start,
        });
        index as usize
    }

    /// Raises the lowest bound of a sum on level 0, and propagates it. Returns false if it can no longer be met.
    pub fn raise(&mut self, sum: usize, by: i64, trail: &mut Trail) -> bool {
        let (_, bound) = &mut self.rungs[self.sums[sum].first_rung as usize];
        *bound += by;
        self.imply(sum, trail, &mut Vec::new())
    }

    /// Stops watching a sum with one rung, on level 0. It is left with a selector that is false.
    pub fn ignore(&mut self, index: usize) {
        let first_term = self.first_term(index);
        let Sum { terms_end, first_rung, lowest_selector, front, .. } = &mut self.sums[index];
        let terms = self.terms[first_term as usize..*terms_end as usize].iter().map(|&(lit, _)| lit);
        for lit in terms.chain([!*lowest_selector]) {
            self.watches.retain(lit.index(), |(sum, _)| sum as usize != index);
        }
        *lowest_selector = Lit::FALSE;
        front.demanded = NONE;
        self.rungs[*first_rung as usize] = (Lit::FALSE, 0);
    }

    /// Stops watching the sums whose selectors are false for good.
    pub fn drop_retired(&mut self, trail: &Trail) {
        self.watches.retain_all(|(sum, _)| !trail.is_fixed(!self.sums[sum as usize].lowest_selector));
    }

    /// Propagates until something is implied. On a conflict, leaves the false literals in `conflict` and returns false.
    #[inline]
    pub fn propagate(&mut self, trail: &mut Trail, conflict: &mut Vec<Lit>, ticks: &mut u64) -> bool {
        if self.sums.is_empty() {
            return true;
        }
        // What happens on level 0 is never undone, and is no part of any reason.
        let end = trail.lits.len();
        let is_lasting = trail.level() == 0;
        while self.head < end && trail.lits.len() == end {
            let falsified = !trail.lits[self.head];
            let trail_index = self.head as u32;
            self.head += 1;
            let places = self.watches.places(falsified.index());
            *ticks += places.len() as u64;
            for at in places {
                let (index, cause) = self.watches.lists.pool[at];
                let sum = &mut self.sums[index as usize];
                let before = sum.front;
                if cause >= RUNG {
                    if before.demanded != NONE && before.demanded >= cause - RUNG {
                        continue;
                    }
                    sum.front.demanded = cause - RUNG;
                } else if trail.is_false(sum.lowest_selector) {
                    // The selector stays false until this loss would be undone.
                    continue;
                } else {
                    let weight = if cause < HEAVY { cause.into() } else { self.terms[(cause - HEAVY) as usize].1 };
                    sum.available -= weight;
                    if !is_lasting {
                        let previous = std::mem::replace(&mut sum.last_loss, self.losses.len() as u32);
                        self.losses.push(Loss { lit: falsified, weight, sum: index, previous, trail_index });
                    }
                    if sum.available >= before.threshold {
                        continue;
                    }
                }
                if !is_lasting {
                    self.advances.push(Advance { before, sum: index, trail_index });
                }
                if !self.imply(index as usize, trail, conflict) {
                    return false;
                }
            }
        }
        true
    }

    fn imply(&mut self, index: usize, trail: &mut Trail, conflict: &mut Vec<Lit>) -> bool {
        let Sum { available, ref mut front, last_loss: loss, terms_end, first_rung, .. } = self.sums[index];
        let trail_index = trail.lits.len() as u32;
        let (selector, bound) = self.rungs.get(front.demanded as usize).copied().unwrap_or((Lit::TRUE, 0));
        let slack = available - bound;
        if slack < 0 {
            conflict.clear();
            self.collect(Implication { trail_index, loss, selector, spare: -1 - slack }, conflict);
            return false;
        }
        let mut stored = None;
        let mut force = |lit: Lit, selector: Lit, spare: i64, trail: &mut Trail| {
            // Terms of one weight share their reason, and nobody asks for one on level 0.
            if trail.level() > 0 && stored.replace((selector, spare)) != Some((selector, spare)) {
                self.implications.push(Implication { trail_index, loss, selector, spare });
            }
            trail.assign(lit, Reason::Sum(self.implications.len().saturating_sub(1) as u32));
        };

        let rungs = &self.rungs[first_rung as usize..front.reachable as usize];
        let reachable = rungs.len() - rungs.iter().rev().take_while(|&&(_, bound)| bound > available).count();
        if let Some(&(lowest_lost, its_bound)) = rungs.get(reachable).filter(|&&(selector, _)| trail.is_free(selector))
        {
            force(!lowest_lost, Lit::TRUE, its_bound - available - 1, trail);
        }
        front.reachable = first_rung + reachable as u32;
        front.threshold = rungs[..reachable].last().map_or(0, |&(_, highest)| highest);
        if bound <= 0 {
            return true;
        }

        // In an at-most-one, a single loss forces all other terms, and is the whole reason.
        let sole_loss = self.losses.get(loss as usize).filter(|last| last.previous == NONE && trail.is_fixed(selector));
        for &(lit, weight) in &self.terms[front.scanned as usize..terms_end as usize] {
            if weight <= slack {
                front.threshold = front.threshold.max(bound + weight);
                break;
            }
            front.scanned += 1;
            match sole_loss {
                _ if !trail.is_free(lit) => {}
                Some(loss) => trail.assign(lit, Reason::Binary(loss.lit)),
                None => force(lit, selector, weight - slack - 1, trail),
            }
        }
        true
    }

    /// Appends the false literals that forced an implication.
    pub fn explain(&self, implication: u32, out: &mut Vec<Lit>) {
        self.collect(self.implications[implication as usize], out);
    }

    fn collect(&self, Implication { mut loss, mut spare, selector, .. }: Implication, out: &mut Vec<Lit>) {
        out.push(!selector);
        while let Some(&Loss { lit, weight, previous, .. }) = self.losses.get(loss as usize) {
            if weight <= spare {
                spare -= weight;
            } else {
                out.push(lit);
            }
            loss = previous;
        }
    }

    /// Undoes all that has followed from `start` of the trail on.
    pub fn backtrack(&mut self, start: usize) {
        self.head = self.head.min(start);
        while let Some(loss) = self.losses.pop_if(|loss| loss.trail_index as usize >= start) {
            let sum = &mut self.sums[loss.sum as usize];
            sum.available += loss.weight;
            sum.last_loss = loss.previous;
        }
        while let Some(advance) = self.advances.pop_if(|advance| advance.trail_index as usize >= start) {
            self.sums[advance.sum as usize].front = advance.before;
        }
        while self.implications.pop_if(|implication| implication.trail_index as usize >= start).is_some() {}
    }
}
