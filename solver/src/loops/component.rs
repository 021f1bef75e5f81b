//! The rules of one component with a head cycle, and the nogood that rules out an unfounded set among its members.

use super::supports::Term;
use crate::lists::Groups;
use crate::lit::Lit;
use crate::trail::Trail;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;

/// A rule as one component sees it.
#[derive(Clone, Debug)]
pub(crate) struct CycleRule {
    /// The members of the component in the head.
    pub heads: Vec<u32>,
    /// The body, and the complements of the heads outside the component. `Term::node` numbers members.
    pub body: Vec<Term>,
    /// None if all of the body must hold.
    pub bound: Option<i64>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Component {
    pub members: Vec<Lit>,
    pub rules: Vec<CycleRule>,
}

impl Component {
    pub fn lits(&self) -> impl Iterator<Item = Lit> {
        self.members.iter().copied().chain(self.rules.iter().flat_map(|rule| &rule.body).map(|term| term.lit))
    }

    /// Lists false literals that say: a member of `unfounded` is true, and no rule supports the set from outside.
    pub(super) fn loop_nogood(&self, unfounded: &[bool], trail: &Trail, nogood: &mut Vec<Lit>) {
        let is_inside = |member: &u32| unfounded[*member as usize];
        let level = |lit: &Lit| trail.level_of(*lit);
        let held = self.members.iter().zip(unfounded).filter(|&(&lit, &inside)| inside && trail.is_true(lit));
        nogood.clear();
        nogood.extend(held.map(|(&lit, _)| !lit).min_by_key(level));
        let mut excuses = Groups::default();
        for rule in self.rules.iter().filter(|rule| rule.heads.iter().any(is_inside)) {
            let falsified = rule.body.iter().map(|term| term.lit).filter(|&lit| trail.is_false(lit));
            if rule.bound.is_some() {
                nogood.extend(falsified);
            } else if !rule.body.iter().any(|term| term.node.as_ref().is_some_and(is_inside)) {
                let others =
                    rule.heads.iter().filter(|head| !is_inside(head)).map(|&head| !self.members[head as usize]);
                let all = falsified.chain(others.filter(|&lit| trail.is_false(lit)));
                if all.clone().all(|lit| level(&lit) > 0) {
                    excuses.push(all);
                }
            }
        }
        hit_all(&excuses, trail, nogood);
    }

    /// The cheap test: if rules with a single true head derive all true members, then none of them is unfounded.
    pub(super) fn is_derivable(&self, trail: &Trail) -> bool {
        let is_true = |member: u32| trail.is_true(self.members[member as usize]);
        let mut derived: Vec<bool> = self.members.iter().map(|&lit| !trail.is_true(lit)).collect();
        let fires = |rule: &&CycleRule| rule.bound.is_none() && rule.body.iter().all(|term| trail.is_true(term.lit));
        let mut open: Vec<(u32, &CycleRule)> = Vec::new();
        for rule in self.rules.iter().filter(fires) {
            let mut heads = rule.heads.iter().filter(|&&head| is_true(head));
            if let (Some(&head), None) = (heads.next(), heads.next()) {
                open.push((head, rule));
            }
        }
        // A few passes find the easy cases, and keep the test linear.
        for _ in 0..4 {
            for &(head, rule) in &open {
                derived[head as usize] |= rule.body.iter().filter_map(|term| term.node).all(|n| derived[n as usize]);
            }
        }
        derived.iter().all(|&is_derived| is_derived)
    }
}

/// Adds to `chosen` one literal of each set, and as few as it easily can: sets with little choice go first.
fn hit_all(sets: &Groups<Lit>, trail: &Trail, chosen: &mut Vec<Lit>) {
    // For each literal, the number of sets that have it and are not hit yet.
    let mut gains: FxHashMap<Lit, u32> = FxHashMap::default();
    sets.iter().flatten().for_each(|&lit| *gains.entry(lit).or_default() += 1);
    let mut order: Vec<&[Lit]> = sets.iter().collect();
    order.sort_by_key(|set| set.len());
    let mut taken: FxHashSet<Lit> = chosen.iter().copied().collect();
    for set in order {
        if !set.iter().any(|lit| taken.contains(lit)) {
            let best = set.iter().copied().min_by_key(|lit| (Reverse(gains[lit]), trail.level_of(*lit)));
            debug_assert!(best.is_some());
            taken.extend(best);
            chosen.extend(best);
        }
        set.iter().for_each(|lit| _ = gains.entry(*lit).and_modify(|gain| *gain -= 1));
    }
}
