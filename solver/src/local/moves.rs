//! Moves. Each is a short chain: one change, and then repairs of what that has made worse, until the whole is good enough.
//!
//! No step breaks a group. A repair that has to take a member out of its group prefers the place that the step before
//! has left, so that two steps make a swap.

use super::network::{Membership, NONE, Network, Role};
use super::state::State;
use crate::lit::Lit;
use crate::tuning::Tuning;
use fastrand::Rng;

/// Makes `lit` true. If that empties a group, `instead` becomes its member.
#[derive(Clone, Copy)]
struct Step {
    lit: Lit,
    instead: Option<Lit>,
}

pub struct Mover<'a> {
    pub network: &'a Network,
    pub state: &'a mut State,
    pub random: &'a mut Rng,
    /// By cost, what a unit of it counts. Those beyond the last count nothing.
    pub factors: &'a [f64],
    pub tuning: &'a Tuning,
}

impl Mover<'_> {
    #[inline]
    fn energy(&self) -> f64 {
        self.factors.iter().zip(&self.state.costs).map(|(factor, &cost)| factor * cost as f64).sum()
    }

    /// Makes a move that raises the energy by at most `allowed`, or none. Returns whether it has.
    pub fn attempt(&mut self, allowed: f64) -> bool {
        self.state.flipped.clear();
        self.state.worsened.clear();
        let limit = self.energy() + allowed;
        let Some(first) = self.first_step() else { return false };
        let mut vacated = self.apply(first).unwrap_or(NONE);
        for _ in 0..self.random.u32(1..=self.tuning.longest_chain) {
            if self.energy() <= limit {
                return true;
            }
            let Some(repair) = self.worst_row().and_then(|row| self.best_repair(row, vacated)) else { break };
            vacated = self.apply(repair).unwrap_or(vacated);
        }
        let is_accepted = self.energy() <= limit;
        if !is_accepted {
            self.state.undo(0, self.network);
        }
        is_accepted
    }

    fn first_step(&mut self) -> Option<Step> {
        if self.random.f64() < self.tuning.aimed_moves {
            let place =
                if self.state.costs[0] > 0 && self.random.bool() { 0 } else { self.random.usize(..self.factors.len()) };
            // The rows of a largest miss are listed under their total.
            let place = place - usize::from(place > 0 && self.network.is_largest[place - 1]);
            if let Some(row) = self.state.any_missed(place, self.random) {
                return self.repair(row, NONE);
            }
        }
        let input = self.network.inputs[self.random.usize(..self.network.inputs.len())];
        self.step_to(input.lit(!self.state.values[input.index()]), NONE)
    }

    /// Of the rows that are worse than before the move, the one that this costs most.
    fn worst_row(&mut self) -> Option<u32> {
        let mut worst = None;
        let mut most = 0.0;
        self.state.visits += self.state.worsened.len() as u64;
        for &(index, before) in &self.state.worsened {
            let row = self.state.rows[index as usize];
            let factor = |place: u16| self.factors.get(usize::from(place)).copied().unwrap_or(0.0);
            let excess = if row.capped > 0 {
                row.deficit.saturating_sub(before.max(self.state.caps[usize::from(row.capped)])).max(0)
            } else {
                0
            };
            let loss = factor(row.cost) * f64::from(row.weight) * f64::from(row.deficit - before)
                + factor(row.capped) * f64::from(excess);
            if loss > 0.0 && loss >= most {
                worst = Some(index);
                most = loss;
            }
        }
        worst
    }

    /// The best of a few steps that help a row.
    fn best_repair(&mut self, row: u32, vacated: u32) -> Option<Step> {
        let samples = self.random.u32(1..=self.tuning.repair_samples);
        if samples == 1 {
            return self.repair(row, vacated);
        }
        let (flips, worsened) = (self.state.flipped.len(), self.state.worsened.len());
        let mut best = None;
        let mut least = f64::INFINITY;
        for _ in 0..samples {
            let Some(step) = self.repair(row, vacated) else { continue };
            self.apply(step);
            if self.energy() < least {
                best = Some(step);
                least = self.energy();
            }
            self.state.undo(flips, self.network);
            self.state.worsened.truncate(worsened);
        }
        best
    }

    /// A step towards meeting a row, found by going down through the gates.
    fn repair(&mut self, mut row: u32, vacated: u32) -> Option<Step> {
        let mut is_raised = true;
        loop {
            let wanted = self.helpful_term(row, is_raised)?;
            row = self.network.gates[wanted.var().index()];
            if row == NONE {
                return self.step_to(wanted, vacated);
            }
            is_raised = self.network.roles[row as usize] == Role::Gate(wanted);
        }
    }

    /// A false literal that would raise or lower the sum of a row, and that this move has not flipped.
    fn helpful_term(&mut self, row: u32, is_raised: bool) -> Option<Lit> {
        let terms = &self.network.terms[row as usize];
        let is_helpful = |state: &State, lit: Lit| !state.holds(lit) && !state.flipped.contains(&lit.var());
        // In a long row, the few steps that take nobody's place would hardly ever be drawn.
        let seeks_vacancy = terms.len() >= self.tuning.long_row && self.random.bool();
        let mut displacing = None;
        let mut at = self.random.usize(..terms.len().max(1));
        // A stride that is a large prime visits every term, and does not favour those behind a long gap.
        let stride = [1_000_003, 998_244_353, 999_999_937, 268_435_459][self.random.usize(..4)] % terms.len().max(1);
        for _ in 0..terms.len() {
            let wanted = terms[at].0.when(is_raised);
            self.state.visits += 1;
            if seeks_vacancy && self.displaces(wanted) {
                displacing = displacing.or_else(|| is_helpful(self.state, wanted).then_some(wanted));
            } else if is_helpful(self.state, wanted) {
                return Some(wanted);
            }
            at += stride;
            at -= if at >= terms.len() { terms.len() } else { 0 };
        }
        displacing
    }

    /// Whether `lit` is a member of a group that has one already.
    fn displaces(&self, lit: Lit) -> bool {
        let Membership { group, place } = self.network.memberships[lit.var().index()];
        group != NONE
            && self.state.chosen[group as usize] != NONE
            && self.network.groups[group as usize][place as usize] == lit
    }

    fn step_to(&mut self, lit: Lit, vacated: u32) -> Option<Step> {
        let membership = self.network.memberships[lit.var().index()];
        if membership.group == NONE {
            return Some(Step { lit, instead: None });
        }
        let members = &self.network.groups[membership.group as usize];
        let own = membership.place as usize;
        let may_stay_empty = !self.network.is_exact[membership.group as usize];
        if members[own] == lit || may_stay_empty && self.random.bool() {
            return Some(Step { lit, instead: None });
        }
        let place = match self.random.u8(..4) {
            0 | 1 if (vacated as usize) < members.len() && vacated as usize != own => vacated as usize,
            // Neighbours in a group are often neighbours in time.
            2 => (own + if self.random.bool() { 1 } else { members.len() - 1 }) % members.len(),
            _ => (own + self.random.usize(1..members.len())) % members.len(),
        };
        Some(Step { lit, instead: Some(members[place]) })
    }

    /// Returns the place in a group that has been left.
    fn apply(&mut self, Step { lit, instead }: Step) -> Option<u32> {
        let network = self.network;
        let membership = self.network.memberships[lit.var().index()];
        let left = self.state.chosen.get(membership.group as usize).copied().filter(|&place| place != NONE);
        if let Some(place) = left.filter(|&place| place != membership.place) {
            self.state.flip(network.groups[membership.group as usize][place as usize].var(), network);
        }
        self.state.flip(lit.var(), network);
        instead.inspect(|member| self.state.flip(member.var(), network));
        left
    }
}
