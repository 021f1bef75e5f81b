//! The domain heuristic: the user's say in which variable is decided next, and to which value.
//!
//! A domain rule with a condition takes effect when that is on the trail, and is taken back with it.

use super::Cdcl;
use super::order::Order;
use crate::lit::{Lit, Var};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Modifier {
    /// Variables of a higher level are all decided before those of a lower one. The default is 0.
    Level,
    /// Above 0 the literal is decided true, and below 0 false.
    Sign,
    /// Multiplies what each conflict adds to the activity.
    Factor,
    /// Adds to the activity at the start.
    Init,
}

/// While `condition` holds, `lit` has `value` for `modifier`, unless a rule of a higher priority says otherwise.
#[derive(Clone, Copy, Debug)]
pub struct DomainRule {
    pub lit: Lit,
    pub modifier: Modifier,
    pub value: i32,
    pub priority: u32,
    pub condition: Lit,
}

#[derive(Clone, Copy, Debug)]
struct Undo {
    /// The place of the condition on the trail.
    position: usize,
    var: Var,
    modifier: Modifier,
    replaced: Option<DomainRule>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Domain {
    by_condition: FxHashMap<Lit, Vec<DomainRule>>,
    in_force: FxHashMap<(Var, Modifier), DomainRule>,
    undo: Vec<Undo>,
    /// The trail has been looked at up to here.
    head: usize,
}

impl Domain {
    /// Returns what to put back for undoing it, unless a higher priority keeps it from taking effect.
    fn enforce(&mut self, rule: DomainRule, order: &mut Order) -> Option<Option<DomainRule>> {
        let key = (rule.lit.var(), rule.modifier);
        if self.in_force.get(&key).is_some_and(|known| known.priority > rule.priority) {
            return None;
        }
        apply(key.0, rule.modifier, Some(rule.value), order);
        Some(self.in_force.insert(key, rule))
    }

    #[inline]
    pub fn catch_up(&mut self, trail: &[Lit], order: &mut Order) {
        if self.by_condition.is_empty() {
            return;
        }
        let by_condition = std::mem::take(&mut self.by_condition);
        for (position, lit) in trail.iter().enumerate().skip(self.head) {
            for &rule in by_condition.get(lit).into_iter().flatten() {
                if let Some(replaced) = self.enforce(rule, order) {
                    self.undo.push(Undo { position, var: rule.lit.var(), modifier: rule.modifier, replaced });
                }
            }
        }
        self.by_condition = by_condition;
        self.head = trail.len();
    }

    /// Takes back what the trail has caused from `start` on.
    #[inline]
    pub fn backtrack(&mut self, start: usize, order: &mut Order) {
        self.head = self.head.min(start);
        while let Some(Undo { var, modifier, replaced, .. }) = self.undo.pop_if(|undo| undo.position >= start) {
            apply(var, modifier, replaced.map(|rule| rule.value), order);
            match replaced {
                Some(rule) => self.in_force.insert((var, modifier), rule),
                None => self.in_force.remove(&(var, modifier)),
            };
        }
    }

    /// The value that `var` is to be decided to, if the user has said.
    #[inline]
    pub fn sign(&self, var: Var) -> Option<Lit> {
        if self.in_force.is_empty() {
            return None;
        }
        let rule = self.in_force.get(&(var, Modifier::Sign)).filter(|rule| rule.value != 0)?;
        Some(rule.lit.when(rule.value > 0))
    }
}

fn apply(var: Var, modifier: Modifier, value: Option<i32>, order: &mut Order) {
    match modifier {
        Modifier::Level => order.set_level(var, value.unwrap_or(0)),
        Modifier::Factor => order.weights[var.index()] = value.unwrap_or(1).clamp(0, i16::MAX.into()) as f32,
        Modifier::Init => order.bump(var, value.unwrap_or(0).clamp(0, i16::MAX.into()) as f32),
        Modifier::Sign => {}
    }
}

impl Cdcl {
    pub fn add_domain_rule(&mut self, rule: DomainRule) {
        self.settle();
        self.elimination.freeze(rule.lit.var());
        self.elimination.freeze(rule.condition.var());
        if self.trail.is_true(rule.condition) {
            self.domain.enforce(rule, &mut self.order);
        } else if rule.modifier != Modifier::Init {
            self.domain.by_condition.entry(rule.condition).or_default().push(rule);
        }
    }
}
