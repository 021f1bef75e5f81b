//! Components in which two heads of one rule lie on a common loop.
//!
//! Source pointers let such heads support each other's rule, so they miss some unfounded sets. Finding those is a
//! satisfiability problem of its own, which `minimality` solves. This file decides when to ask, and builds the nogood.

use super::minimality::Checker;
use super::unfounded::Term;
use crate::cdcl::{Statistics, Trail};
use crate::lists::Groups;
use crate::lit::Lit;
use crate::options::Options;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::sync::Arc;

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
    fn loop_nogood(&self, unfounded: &[bool], trail: &Trail, nogood: &mut Vec<Lit>) {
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
    fn is_derivable(&self, trail: &Trail) -> bool {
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

#[derive(Default)]
pub(crate) struct HeadCycles {
    components: Arc<Vec<Component>>,
    /// Built when first needed.
    checkers: Vec<Option<Checker>>,
    /// The next partial assignment on this level or above is checked. At first that is level 0.
    check_level: u32,
    /// Partial checks that found nothing, less some for each that did, and the chances still to pass up for that.
    misses: u32,
    pause: u32,
}

impl Clone for HeadCycles {
    fn clone(&self) -> Self {
        HeadCycles { components: Arc::clone(&self.components), ..HeadCycles::default() }
    }
}

impl HeadCycles {
    pub fn extend(&mut self, components: Vec<Component>) {
        Arc::make_mut(&mut self.components).extend(components);
    }

    pub fn lits(&self) -> impl Iterator<Item = Lit> {
        self.components.iter().flat_map(Component::lits)
    }

    #[inline]
    pub fn wants_partial_check(&self, trail: &Trail) -> bool {
        trail.level() >= self.check_level && !self.components.is_empty()
    }

    /// Looks for an unfounded set with a true member. If there is one, lists its nogood and returns false.
    pub fn check(
        &mut self,
        trail: &Trail,
        total: bool,
        options: &Options,
        nogood: &mut Vec<Lit>,
        statistics: &mut Statistics,
        ticks: &mut u64,
    ) -> bool {
        self.checkers.resize_with(self.components.len(), || None);
        for (component, checker) in self.components.iter().zip(&mut self.checkers) {
            *ticks += component.rules.len() as u64;
            if total && component.is_derivable(trail) || !component.members.iter().any(|&lit| trail.is_true(lit)) {
                continue;
            }
            statistics.minimality_checks += 1;
            let checker = checker.get_or_insert_with(|| Checker::new(component, trail, options));
            if let Some(unfounded) = checker.find_unfounded(component, trail, ticks) {
                component.loop_nogood(&unfounded, trail, nogood);
                let level = nogood.iter().map(|&lit| trail.level_of(lit)).max().unwrap_or(0);
                self.misses = self.misses.saturating_sub(if total { 0 } else { 2 });
                self.pause = self.pause.saturating_sub(1);
                self.check_level = if self.pause == 0 { level } else { u32::MAX };
                return false;
            }
        }
        if !total {
            self.misses += 1;
            self.pause = self.misses / 4;
        }
        self.check_level = u32::MAX;
        true
    }
}
