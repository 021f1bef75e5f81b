//! Sums with a ladder of guards: if the guard of a rung is true, the weights of the true terms reach its bound.
//!
//! All bounds on the same terms share one sum, so a literal that turns false is counted once. Binary clauses outside
//! make each guard imply the one below. Reasons are built on demand from the chain of losses.

use crate::lists::Lists;
use crate::lit::{Lit, total_weight};
use crate::trail::{Reason, Trail};
use std::ops::Range;

const NONE: u32 = u32::MAX;
/// Marks an index of a rung in a watch, where there is otherwise that of a term.
const RUNG: u32 = 1 << 31;

#[derive(Clone, Copy, Debug)]
struct SumState {
    /// The weight of the terms that are not false.
    available: i64,
    /// Terms stand heaviest first. Those before `scanned` are all assigned.
    scanned: u32,
    /// Rungs stand lowest first. Those from `reachable` on are out of reach, and `demanded` is the highest true one.
    reachable: u32,
    demanded: u32,
    last_loss: u32,
}

#[derive(Clone, Debug)]
struct Sum {
    state: SumState,
    terms_end: u32,
    first_rung: u32,
    lowest_guard: Lit,
}

/// A change of a sum, with the state before it.
#[derive(Clone, Copy, Debug)]
struct Event {
    before: SumState,
    sum: u32,
    cause: u32,
    trail_index: u32,
}

#[derive(Clone, Copy, Debug)]
struct Implication {
    /// The number of events at the time, the last loss among them, and the guard that demands the bound.
    events: u32,
    loss: u32,
    guard: Lit,
    /// Losses of up to this weight can be left out of the reason.
    spare: i64,
}

/// A view of one sum: its `(literal, weight)` and its `(guard, bound)`, lowest first.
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
    watches: Lists<(u32, u32)>,
    events: Vec<Event>,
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
    /// positive weights. `rungs` are `(guard, bound)`, in rising order and at least one.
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
        let (index, own_terms, own_rungs) =
            (self.sums.len() as u32, append(&mut self.terms, terms), append(&mut self.rungs, rungs));
        self.terms[own_terms.start as usize..].sort_by_key(|&(_, weight)| -weight);
        self.watches.grow_to(trail.values.len());
        for term in own_terms.clone() {
            let (lit, _) = self.terms[term as usize];
            self.watches.push(lit.index(), (index, term));
        }
        let mut demanded = NONE;
        for (rung, &(guard, _)) in own_rungs.clone().zip(rungs) {
            self.watches.push((!guard).index(), (index, RUNG | rung));
            if trail.is_true(guard) {
                demanded = rung;
            }
        }
        let (lowest_guard, _) = rungs[0];
        let available = total_weight(terms);
        let state =
            SumState { available, scanned: own_terms.start, reachable: own_rungs.end, demanded, last_loss: NONE };
        self.sums.push(Sum { state, terms_end: own_terms.end, first_rung: own_rungs.start, lowest_guard });
        index as usize
    }

    /// Raises the lowest bound of a sum on level 0, and propagates it. Returns false if it can no longer be met.
    pub fn raise(&mut self, sum: usize, by: i64, trail: &mut Trail) -> bool {
        let (_, bound) = &mut self.rungs[self.sums[sum].first_rung as usize];
        *bound += by;
        self.imply(sum, trail, &mut Vec::new())
    }

    /// Stops watching a sum with one rung, on level 0. It is left with a guard that is false.
    pub fn ignore(&mut self, index: usize) {
        let first_term = self.first_term(index);
        let Sum { terms_end, first_rung, lowest_guard, state } = &mut self.sums[index];
        let terms = self.terms[first_term as usize..*terms_end as usize].iter().map(|&(lit, _)| lit);
        for lit in terms.chain([!*lowest_guard]) {
            self.watches.retain(lit.index(), |(sum, _)| sum as usize != index);
        }
        (*lowest_guard, state.demanded) = (Lit::FALSE, NONE);
        self.rungs[*first_rung as usize] = (Lit::FALSE, 0);
    }

    /// Stops watching the sums whose guards are false for good.
    pub fn drop_retired(&mut self, trail: &Trail) {
        for key in 0..self.watches.extents.len() {
            self.watches.retain(key, |(sum, _)| !trail.is_fixed(!self.sums[sum as usize].lowest_guard));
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
                let (index, cause) = self.watches.pool[at as usize];
                let Sum { state, lowest_guard, .. } = &mut self.sums[index as usize];
                // A guard that is false now stays so until this event would be undone.
                let is_idle = if cause < RUNG {
                    trail.is_false(*lowest_guard)
                } else {
                    state.demanded != NONE && state.demanded >= cause - RUNG
                };
                if is_idle {
                    continue;
                }
                self.events.push(Event { before: *state, sum: index, cause, trail_index });
                if cause < RUNG {
                    let (_, weight) = self.terms[cause as usize];
                    state.available -= weight;
                    state.last_loss = self.events.len() as u32 - 1;
                } else {
                    state.demanded = cause - RUNG;
                }
                if !self.imply(index as usize, trail, conflict) {
                    return false;
                }
            }
        }
        true
    }

    #[inline]
    fn imply(&mut self, index: usize, trail: &mut Trail, conflict: &mut Vec<Lit>) -> bool {
        let Sum { state, terms_end, first_rung, .. } = &mut self.sums[index];
        let (events, loss) = (self.events.len() as u32, state.last_loss);
        let (guard, bound) = self.rungs.get(state.demanded as usize).copied().unwrap_or((Lit::TRUE, 0));
        let slack = state.available - bound;
        if slack < 0 {
            conflict.clear();
            self.collect(Implication { events, loss, guard, spare: -1 - slack }, conflict);
            return false;
        }
        let mut stored = None;
        let mut force = |lit: Lit, guard: Lit, spare: i64| {
            if trail.is_free(lit) {
                // Terms of one weight share their reason, and nobody asks for one on level 0.
                if trail.level() > 0 && stored.replace((guard, spare)) != Some((guard, spare)) {
                    self.implications.push(Implication { events, loss, guard, spare });
                }
                trail.assign(lit, Reason::Sum(self.implications.len().saturating_sub(1) as u32));
            }
        };
        let before = state.reachable;
        while let Some(&(_, highest)) = self.rungs[*first_rung as usize..state.reachable as usize].last()
            && highest > state.available
        {
            state.reachable -= 1;
        }
        if state.reachable < before {
            let (lowest_lost, its_bound) = self.rungs[state.reachable as usize];
            force(!lowest_lost, Lit::TRUE, its_bound - state.available - 1);
        }
        while bound > 0
            && let Some(&(lit, weight)) = self.terms[..*terms_end as usize].get(state.scanned as usize)
            && weight > slack
        {
            state.scanned += 1;
            force(lit, guard, weight - slack - 1);
        }
        true
    }

    /// Appends the false literals that forced an implication.
    pub fn explain(&self, implication: u32, out: &mut Vec<Lit>) {
        self.collect(self.implications[implication as usize], out);
    }

    fn collect(&self, Implication { mut loss, mut spare, guard, .. }: Implication, out: &mut Vec<Lit>) {
        out.push(!guard);
        while loss != NONE {
            let event = &self.events[loss as usize];
            match self.terms[event.cause as usize] {
                (_, weight) if weight <= spare => spare -= weight,
                (lit, _) => out.push(lit),
            }
            loss = event.before.last_loss;
        }
    }

    /// Undoes the events from `start` of the trail on.
    pub fn backtrack(&mut self, start: usize) {
        self.head = self.head.min(start);
        while let Some(event) = self.events.pop_if(|event| event.trail_index as usize >= start) {
            self.sums[event.sum as usize].state = event.before;
        }
        while self.implications.pop_if(|implication| implication.events as usize > self.events.len()).is_some() {}
    }
}
