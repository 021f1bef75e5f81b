//! Which value a decided variable gets.

use super::schedule::Mode;
use crate::lit::{Lit, Var};

#[derive(Clone, Debug, Default)]
pub(crate) struct Phases {
    /// What the translation advised: atoms false, bodies true.
    pub initial: Vec<bool>,
    /// The value that each variable had last.
    pub saved: Vec<bool>,
    /// The values on the longest trail without a conflict since the last rephasing.
    target: Vec<bool>,
    target_len: usize,
    /// Variables that are always decided to their initial value.
    insisted: Vec<bool>,
    rephasings: u32,
}

impl Phases {
    pub fn grow_to(&mut self, vars: usize) {
        for phases in [&mut self.initial, &mut self.saved, &mut self.target, &mut self.insisted] {
            phases.resize(vars, false);
        }
    }

    /// Prefers `lit` from now on, also after rephasing.
    pub fn advise(&mut self, lit: Lit) {
        self.initial[lit.var().index()] = lit.is_positive();
        self.suggest(lit);
    }

    pub fn insist(&mut self, lit: Lit) {
        self.advise(lit);
        self.insisted[lit.var().index()] = true;
    }

    /// Prefers `lit` until the search learns better.
    pub fn suggest(&mut self, lit: Lit) {
        self.saved[lit.var().index()] = lit.is_positive();
        self.target[lit.var().index()] = lit.is_positive();
    }

    pub fn pick(&self, var: Var, mode: Mode) -> Lit {
        let phases = match mode {
            _ if self.insisted[var.index()] => &self.initial,
            Mode::Fresh => &self.initial,
            Mode::Stable => &self.target,
            Mode::Steady | Mode::Focused => &self.saved,
        };
        var.lit(phases[var.index()])
    }

    pub fn best_known(&self, var: Var) -> Lit {
        self.pick(var, if self.target_len > 0 { Mode::Stable } else { Mode::Steady })
    }

    pub fn record(&mut self, consistent: &[Lit]) {
        if consistent.len() > self.target_len {
            self.target_len = consistent.len();
            consistent.iter().for_each(|lit| self.target[lit.var().index()] = lit.is_positive());
        }
    }

    pub fn forget_target_length(&mut self) {
        self.target_len = 0;
    }

    /// Goes back to the best assignment and to the initial one in turn.
    pub fn rephase(&mut self) {
        self.rephasings += 1;
        if self.rephasings.is_multiple_of(2) {
            self.target.copy_from_slice(&self.initial);
        }
        self.saved.copy_from_slice(&self.target);
        self.target_len = 0;
    }
}
