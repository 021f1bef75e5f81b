//! Which value a decided variable gets.

use super::schedule::SearchMode;
use super::{Cdcl, Reason};
use crate::lit::{Lit, Var};

#[derive(Clone, Debug, Default)]
pub(crate) struct Phases {
    /// What the translation advised. Where it was in two minds, its second thought alternates with the first.
    pub defaults: Vec<bool>,
    second: Vec<bool>,
    /// The value that each variable had last in focused mode.
    pub saved: Vec<bool>,
    /// The values on the longest trail without a conflict since the last rephasing.
    target: Vec<bool>,
    target_len: usize,
    /// The trail is recorded in `target` up to here.
    recorded: usize,
    /// Variables that are always decided to their default.
    pinned: Vec<bool>,
    rephasings: u32,
}

impl Phases {
    pub fn grow_to(&mut self, vars: usize) {
        for phases in [&mut self.defaults, &mut self.second, &mut self.saved, &mut self.target, &mut self.pinned] {
            phases.resize(vars, false);
        }
    }

    /// Prefers `lit` from now on, also after rephasing.
    pub fn set_default(&mut self, lit: Lit) {
        self.second[lit.var().index()] = lit.is_positive();
        self.set_first_default(lit);
    }

    /// Like `set_default`, but keeps the defaults so far as a second thought.
    pub fn set_first_default(&mut self, lit: Lit) {
        self.defaults[lit.var().index()] = lit.is_positive();
        self.suggest(lit);
    }

    pub fn swap_defaults(&mut self) {
        std::mem::swap(&mut self.defaults, &mut self.second);
    }

    pub fn pin(&mut self, lit: Lit) {
        self.set_default(lit);
        self.pinned[lit.var().index()] = true;
    }

    /// Prefers `lit` until the search learns better.
    pub fn suggest(&mut self, lit: Lit) {
        self.saved[lit.var().index()] = lit.is_positive();
        self.target[lit.var().index()] = lit.is_positive();
    }

    pub fn pick(&self, var: Var, mode: SearchMode) -> Lit {
        let phases = match mode {
            _ if self.pinned[var.index()] => &self.defaults,
            SearchMode::Fresh => &self.defaults,
            SearchMode::Stable => &self.target,
            SearchMode::Focused => &self.saved,
        };
        var.lit(phases[var.index()])
    }

    pub fn best_known(&self, var: Var) -> Lit {
        self.pick(var, SearchMode::Stable)
    }

    pub fn record(&mut self, consistent: &[Lit]) {
        if consistent.len() > self.target_len {
            for lit in &consistent[self.recorded.min(consistent.len())..] {
                self.target[lit.var().index()] = lit.is_positive();
            }
            (self.target_len, self.recorded) = (consistent.len(), consistent.len());
        }
    }

    pub fn backtrack(&mut self, start: usize) {
        self.recorded = self.recorded.min(start);
    }

    pub fn forget_target_length(&mut self) {
        self.target_len = 0;
    }

    /// Lets the target move on, and once in `period` times sets it back to the defaults.
    pub fn rephase(&mut self, period: u32) {
        self.rephasings += 1;
        if self.rephasings.is_multiple_of(period) {
            self.target.copy_from_slice(&self.defaults);
        }
        self.target_len = 0;
        self.recorded = 0;
    }
}

impl Cdcl {
    /// Suggests `lits` with all that they imply, as far as they fit together.
    pub fn suggest_closure(&mut self, lits: &[Lit]) {
        if !self.settle() {
            return;
        }
        self.trail.open_level();
        for &lit in lits {
            if self.trail.is_free(lit) && !self.elimination.is_eliminated(lit.var()) {
                self.trail.assign(lit, Reason::Decision);
                if self.propagate_locally().is_err() {
                    break;
                }
            }
        }
        self.trail.lits.iter().for_each(|&lit| self.phases.suggest(lit));
        self.retreat(0, false);
    }
}
