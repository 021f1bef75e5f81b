//! An assignment of the inputs, with all that follows from it kept up to date.

use super::network::{NONE, Network, Role};
use crate::lit::{Lit, Var};

/// What a hard row costs for each of its typical terms that is lacking, before it has been found hard to meet.
pub const HARD_UNIT: i64 = 16;

#[derive(Clone, Copy, Debug)]
pub struct RowState {
    /// The bound less the weights of the true terms.
    pub deficit: i32,
    /// What each unit of a deficit adds to the cost in the place `cost`. It is 0 for a gate.
    pub weight: u32,
    pub cost: u16,
    /// The place of the cost to which its deficit adds beyond the cap there, or 0.
    pub capped: u16,
    is_listed: bool,
}

#[derive(Clone, Debug)]
pub struct State {
    /// By variable.
    pub values: Vec<bool>,
    pub rows: Vec<RowState>,
    /// First that of the hard rows, and then one for each objective. For a largest miss it is what exceeds its cap.
    pub costs: Vec<i64>,
    pub caps: Vec<i32>,
    /// By group, the place of its true member.
    pub chosen: Vec<u32>,
    /// By cost, the rows that are missed, and perhaps some that no longer are.
    missed: Vec<Vec<u32>>,
    /// The inputs that have been flipped, and the rows that have got worse with their misses before that.
    pub flipped: Vec<Var>,
    pub worsened: Vec<(u32, i32)>,
    pending: Vec<Lit>,
    pub visits: u64,
}

impl State {
    /// All variables are false, as far as the gates allow.
    pub fn new(network: &Network) -> Self {
        let row = |terms: &[(Lit, i32)], bound: i64, role: &Role| {
            let given: i32 = terms.iter().filter(|(lit, _)| !lit.is_positive()).map(|&(_, weight)| weight).sum();
            let typical = terms.iter().map(|&(_, weight)| i64::from(weight)).sum::<i64>() / terms.len().max(1) as i64;
            let (weight, cost, capped) = match *role {
                Role::Gate(_) => (0, 0, 0),
                Role::Hard => ((HARD_UNIT / typical.max(1)).max(1) as u32, 0, 0),
                Role::Soft { weight, total, largest } => (weight, total + 1, largest.map_or(0, |place| place + 1)),
            };
            RowState { deficit: bound as i32 - given, weight, cost, capped, is_listed: false }
        };
        let places = network.is_largest.len() + 1;
        let mut state = State {
            values: vec![false; network.gates.len()],
            rows: (network.terms.iter().zip(&network.bounds).zip(&network.roles))
                .map(|((terms, &bound), role)| row(terms, bound, role))
                .collect(),
            costs: vec![0; places],
            caps: vec![i32::MAX; places],
            chosen: vec![NONE; network.groups.keys()],
            missed: vec![Vec::new(); places],
            flipped: Vec::new(),
            worsened: Vec::new(),
            pending: Vec::new(),
            visits: 0,
        };
        for (group, members) in network.groups.iter().enumerate() {
            // A member may be negative, and so true already.
            state.chosen[group] = members.iter().position(|lit| !lit.is_positive()).map_or(NONE, |place| place as u32);
        }
        state.pending.extend(
            network.roles.iter().filter_map(|role| if let Role::Gate(head) = role { Some(*head) } else { None }),
        );
        state.settle(network);
        state.recount();
        state
    }

    #[inline]
    pub fn holds(&self, lit: Lit) -> bool {
        self.values[lit.var().index()] == lit.is_positive()
    }

    /// Works the costs out anew, as is due after a change of the caps.
    pub fn recount(&mut self) {
        self.costs.fill(0);
        self.visits += self.rows.len() as u64;
        for (index, row) in (0..).zip(&mut self.rows).filter(|(_, row)| row.weight > 0 && row.deficit > 0) {
            self.costs[usize::from(row.cost)] += i64::from(row.weight) * i64::from(row.deficit);
            self.costs[usize::from(row.capped)] += i64::from((row.deficit - self.caps[usize::from(row.capped)]).max(0));
            if !std::mem::replace(&mut row.is_listed, true) {
                self.missed[usize::from(row.cost)].push(index);
            }
        }
    }

    /// The rows that are missed and add to the cost in a `place`.
    pub fn missed(&mut self, place: usize) -> &[u32] {
        self.visits += self.missed[place].len() as u64;
        self.missed[place].retain(|&row| {
            let row = &mut self.rows[row as usize];
            row.is_listed = row.deficit > 0;
            row.is_listed
        });
        &self.missed[place]
    }

    /// One of those.
    pub fn any_missed(&mut self, place: usize, random: &mut fastrand::Rng) -> Option<u32> {
        let listed = &mut self.missed[place];
        while !listed.is_empty() {
            let at = random.usize(..listed.len());
            if self.rows[listed[at] as usize].deficit > 0 {
                return Some(listed[at]);
            }
            self.rows[listed.swap_remove(at) as usize].is_listed = false;
        }
        None
    }

    /// Makes the hard rows that are missed cost more from now on.
    pub fn stress_missed(&mut self, most: u32) {
        for at in 0..self.missed(0).len() {
            let row = &mut self.rows[self.missed[0][at] as usize];
            let more = if row.weight < most { row.weight.div_ceil(HARD_UNIT as u32) } else { 0 };
            row.weight += more;
            self.costs[0] += i64::from(more) * i64::from(row.deficit);
        }
    }

    #[inline]
    pub fn flip(&mut self, input: Var, network: &Network) {
        self.flipped.push(input);
        self.toggle(input, network);
    }

    /// Takes back the flips after the first `kept`.
    #[inline]
    pub fn undo(&mut self, kept: usize, network: &Network) {
        let worsened = self.worsened.len();
        while self.flipped.len() > kept {
            let input = self.flipped.pop().expect("there are more");
            self.toggle(input, network);
        }
        self.worsened.truncate(worsened);
    }

    #[inline]
    fn toggle(&mut self, input: Var, network: &Network) {
        self.change(input, network);
        let membership = network.memberships[input.index()];
        if membership.group != NONE {
            let chosen = &mut self.chosen[membership.group as usize];
            let member = network.groups[membership.group as usize][membership.place as usize];
            if self.values[input.index()] == member.is_positive() {
                *chosen = membership.place;
            } else if *chosen == membership.place {
                *chosen = NONE;
            }
        }
        self.settle(network);
    }

    #[inline]
    fn settle(&mut self, network: &Network) {
        while let Some(head) = self.pending.pop() {
            if self.holds(head) != (self.rows[network.gates[head.var().index()] as usize].deficit <= 0) {
                self.change(head.var(), network);
            }
        }
    }

    #[inline]
    fn change(&mut self, var: Var, network: &Network) {
        let value = &mut self.values[var.index()];
        *value = !*value;
        let sign = if *value { 1 } else { -1 };
        let occurrences = &network.occurrences[var.index()];
        self.visits += 4 + occurrences.len() as u64;
        for occurrence in occurrences {
            let row = &mut self.rows[occurrence.row as usize];
            let before = row.deficit.max(0);
            row.deficit -= sign * occurrence.gain;
            let after = row.deficit.max(0);
            if before == after {
                continue;
            } else if row.weight == 0 {
                if let Role::Gate(head) = network.roles[occurrence.row as usize]
                    && (before == 0 || after == 0)
                {
                    self.pending.push(head);
                }
                continue;
            }
            self.costs[usize::from(row.cost)] += i64::from(row.weight) * i64::from(after - before);
            if row.capped > 0 {
                let cap = self.caps[usize::from(row.capped)];
                self.costs[usize::from(row.capped)] += i64::from((after - cap).max(0) - (before - cap).max(0));
            }
            if after > before {
                self.worsened.push((occurrence.row, before));
                if !std::mem::replace(&mut row.is_listed, true) {
                    self.missed[usize::from(row.cost)].push(occurrence.row);
                }
            }
        }
    }

    /// Gives the inputs the values that `wanted` says, and each group that needs a member one.
    pub fn move_to(&mut self, wanted: impl Fn(Var) -> bool, network: &Network, random: &mut fastrand::Rng) {
        for &input in &network.inputs {
            if self.values[input.index()] != wanted(input) {
                self.toggle(input, network);
                self.worsened.clear();
            }
        }
        for (group, members) in network.groups.iter().enumerate() {
            let first = members.iter().position(|&member| self.holds(member));
            let kept = first.or_else(|| network.is_exact[group].then(|| random.usize(..members.len())));
            for (place, &member) in members.iter().enumerate() {
                if self.holds(member) != (kept == Some(place)) {
                    self.toggle(member.var(), network);
                }
            }
            self.chosen[group] = kept.map_or(NONE, |place| place as u32);
        }
        self.worsened.clear();
    }
}
