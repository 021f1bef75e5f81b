//! Components in which two heads of one rule lie on a common loop.
//!
//! Source pointers let such heads support each other's rule, so they miss some unfounded sets. Finding those is a
//! satisfiability problem of its own, which `minimality` solves. This file decides when to ask, and builds the nogood.

use super::minimality::Checker;
use super::unfounded::Term;
use crate::cdcl::{Statistics, Trail};
use crate::knob;
use crate::lit::Lit;
use crate::options::Options;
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
    /// Lists false literals that say: a member of `unfounded` is true, and no rule supports the set from outside.
    fn loop_nogood(&self, unfounded: &[bool], trail: &Trail, nogood: &mut Vec<Lit>) {
        let is_inside = |member: &u32| unfounded[*member as usize];
        let level = |lit: &Lit| trail.level_of(*lit);
        let held = self.members.iter().zip(unfounded).filter(|&(&lit, &inside)| inside && trail.is_true(lit));
        nogood.clear();
        nogood.extend(held.map(|(&lit, _)| !lit).min_by_key(level));
        for rule in self.rules.iter().filter(|rule| rule.heads.iter().any(is_inside)) {
            let falsified = rule.body.iter().map(|term| term.lit).filter(|&lit| trail.is_false(lit));
            if rule.bound.is_some() {
                nogood.extend(falsified);
            } else if !rule.body.iter().any(|term| term.node.as_ref().is_some_and(is_inside)) {
                let others = rule.heads.iter().filter(|head| !is_inside(head)).map(|&head| !self.members[head as usize]);
                let excuse = falsified.chain(others.filter(|&lit| trail.is_false(lit))).min_by_key(level);
                debug_assert!(excuse.is_some());
                nogood.extend(excuse);
            }
        }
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

#[derive(Default)]
pub(crate) struct HeadCycles {
    components: Arc<Vec<Component>>,
    /// Built when first needed.
    checkers: Vec<Option<Checker>>,
    /// A partial assignment is checked once its trail is this long; 0 until a total one has failed.
    check_at: usize,
    last_partial_conflicts: u64,
    armed: bool,
}

impl Clone for HeadCycles {
    fn clone(&self) -> Self {
        HeadCycles { components: Arc::clone(&self.components), ..HeadCycles::default() }
    }
}

impl HeadCycles {
    pub fn new(components: Vec<Component>) -> Self {
        HeadCycles { components: Arc::new(components), ..HeadCycles::default() }
    }

    pub fn lits(&self) -> impl Iterator<Item = Lit> {
        self.components.iter().flat_map(|component| {
            let bodies = component.rules.iter().flat_map(|rule| &rule.body).map(|term| term.lit);
            component.members.iter().copied().chain(bodies)
        })
    }

    #[inline]
    pub fn wants_partial_check(&self, trail: &Trail) -> bool {
        self.armed && trail.lits.len() >= self.check_at && knob!("PC", 0) > 0.0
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
        self.last_partial_conflicts = statistics.conflicts;
        for (component, checker) in self.components.iter().zip(&mut self.checkers) {
            *ticks += component.rules.len() as u64;
            if total && component.is_derivable(trail) || !component.members.iter().any(|&lit| trail.is_true(lit)) {
                continue;
            }
            statistics.minimality_checks += 1;
            let checker = checker.get_or_insert_with(|| Checker::new(component, options));
            if let Some(unfounded) = checker.find_unfounded(component, trail, ticks) {
                component.loop_nogood(&unfounded, trail, nogood);
                let level = nogood.iter().map(|&lit| trail.level_of(lit)).max().unwrap_or(0);
                self.check_at = trail.starts.get(level as usize).map_or(trail.lits.len(), |&start| start as usize);
                self.check_at = (self.check_at as f64 * knob!("PC", 0)) as usize;
                self.armed = true;
                return false;
            }
        }
        self.armed = false;
        true
    }
}
