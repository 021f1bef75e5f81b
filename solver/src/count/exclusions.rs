//! Which literals exclude each other, also by way of derived atoms.
//!
//! The closure is walked anew for each question and never stored, since it can be quadratic in the program.

use crate::lists::{Groups, Lists};
use crate::lit::Lit;

/// Literals of which at most one is true, as the search collects them. Binary clauses are read in place instead.
#[derive(Clone, Debug, Default)]
pub(crate) struct AtMostOnes {
    members: Groups<Lit>,
    premises: Groups<Lit>,
    /// Pairs that are not both true, unless the third literal is.
    excused: Vec<[Lit; 3]>,
}

impl AtMostOnes {
    pub fn push(&mut self, members: impl IntoIterator<Item = Lit>, premises: impl IntoIterator<Item = Lit>) {
        self.members.push(members);
        self.premises.push(premises);
    }

    pub fn push_excused(&mut self, [a, b]: [Lit; 2], excuse: Lit) {
        self.excused.push([a, b, excuse]);
    }
}

/// How a walk has reached a literal: from which other, and through which group if not through a binary clause.
#[derive(Clone, Copy, Debug, Default)]
struct Reached {
    walk: u32,
    from: Lit,
    group: u32,
}

const NO_GROUP: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub(crate) struct Exclusions {
    /// By variable: whether it is free and inside the window. No other is ever reached.
    is_open: Vec<bool>,
    members: Groups<Lit>,
    premises: Groups<Lit>,
    /// For each literal: its groups, and the others that it excludes but for an excuse, with that excuse.
    groups_of: Groups<u32>,
    excused: Groups<(Lit, Lit)>,
    /// By literal. Those with the current `walk` are in `implied`.
    links: Vec<Reached>,
    implied: Vec<Lit>,
    walk: u32,
    pub ticks: u64,
}

impl Exclusions {
    pub fn new(is_open: Vec<bool>, AtMostOnes { members, premises, excused }: AtMostOnes) -> Self {
        let lits = 2 * is_open.len();
        let memberships =
            members.iter().zip(0..).flat_map(|(lits, group)| lits.iter().map(move |lit| (lit.index(), group)));
        let both_ways = excused.iter().flat_map(|&[a, b, excuse]| [(a.index(), (b, excuse)), (b.index(), (a, excuse))]);
        Exclusions {
            groups_of: Groups::new(lits, memberships),
            excused: Groups::new(if excused.is_empty() { 0 } else { lits }, both_ways),
            links: vec![Reached::default(); lits],
            implied: Vec::new(),
            walk: 0,
            ticks: 0,
            is_open,
            members,
            premises,
        }
    }

    pub fn lit_count(&self) -> usize {
        self.links.len()
    }

    pub fn is_open(&self, lit: Lit) -> bool {
        self.is_open.get(lit.var().index()) == Some(&true)
    }

    pub fn excused(&self, lit: Lit) -> &[(Lit, Lit)] {
        &self.excused[lit.index()]
    }

    /// The literals that `lit` excludes by a clause of two, or with an excuse. Larger groups are rows already.
    pub fn partners(&self, lit: Lit, binaries: &Lists<Lit>) -> impl Iterator<Item = Lit> {
        let groups = self.groups_of[lit.index()].iter().map(|&group| &self.members[group as usize]);
        let paired = groups.filter(|members| members.len() == 2).flatten().copied();
        let excused = self.excused(lit).iter().map(|&(other, _)| other);
        let all = binaries[(!lit).index()].iter().map(|&implied| !implied).chain(paired).chain(excused);
        all.filter(move |&other| other != lit && self.is_open(other))
    }

    /// Finds all that `start` implies. `binaries` has for each literal what must be true once it is false.
    pub fn walk_from(&mut self, start: Lit, binaries: &Lists<Lit>) {
        self.walk += 1;
        self.implied.clear();
        let walk = self.walk;
        let links = &mut self.links;
        let is_open = &self.is_open;
        let mut reach = |lit: Lit, from: Lit, group: u32, implied: &mut Vec<Lit>| {
            if is_open.get(lit.var().index()) == Some(&true) && links[lit.index()].walk != walk {
                links[lit.index()] = Reached { walk, from, group };
                implied.push(lit);
            }
        };
        reach(start, start, NO_GROUP, &mut self.implied);
        let mut next = 0;
        let mut edges = 0;
        while let Some(&from) = self.implied.get(next) {
            next += 1;
            edges += 2 + binaries[(!from).index()].len();
            for &lit in &binaries[(!from).index()] {
                reach(lit, from, NO_GROUP, &mut self.implied);
            }
            for &group in &self.groups_of[from.index()] {
                edges += self.members[group as usize].len();
                for &other in self.members[group as usize].iter().filter(|&&other| other != from) {
                    reach(!other, from, group, &mut self.implied);
                }
            }
        }
        self.ticks += 1 + (self.implied.len() + edges / 4) as u64;
    }

    /// Whether the start of the last walk excludes `lit`.
    pub fn excludes(&self, lit: Lit) -> bool {
        self.links[(!lit).index()].walk == self.walk
    }

    /// All that the start of the last walk excludes.
    pub fn excluded(&self) -> impl Iterator<Item = Lit> {
        self.implied[1..].iter().map(|&lit| !lit)
    }

    /// Appends the premises under which the start of the last walk excludes `lit`.
    pub fn add_premises(&self, lit: Lit, premises: &mut Vec<Lit>) {
        debug_assert!(self.excludes(lit));
        let mut reached = !lit;
        while reached != self.implied[0] {
            let link = self.links[reached.index()];
            if link.group != NO_GROUP {
                premises.extend_from_slice(&self.premises[link.group as usize]);
            }
            reached = link.from;
        }
    }
}
