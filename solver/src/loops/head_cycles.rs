//! Components in which two heads of one rule lie on a common loop.
//!
//! Source pointers let such heads support each other's rule, so they miss some unfounded sets. Finding those is a
//! satisfiability problem of its own, which `minimality` solves. This file decides when to ask.

use super::component::Component;
use super::minimality::Checker;
use crate::lit::Lit;
use crate::options::Options;
use crate::statistics::Statistics;
use crate::trail::Trail;
use std::sync::Arc;

#[derive(Default)]
pub(crate) struct HeadCycles {
    components: Arc<Vec<Component>>,
    /// Built when first needed.
    checkers: Vec<Option<Checker>>,
    /// The next partial assignment on this level or above is checked, unless the checks rest. At first that is level 0.
    check_level: u32,
    is_resting: bool,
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
        !self.is_resting && trail.level() >= self.check_level && !self.components.is_empty()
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
                self.check_level = level;
                self.is_resting = self.pause > 0;
                return false;
            }
        }
        if !total {
            self.misses += 1;
            self.pause = self.misses / 4;
        }
        self.is_resting = true;
        true
    }
}
