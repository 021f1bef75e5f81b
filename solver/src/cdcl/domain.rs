//! The domain heuristic: the user's say in which variable is decided next, and to which value.
//!
//! A steering with a condition takes effect when that is on the trail, and is taken back with it.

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

/// While `condition` holds, `lit` has `value` for `modifier`, unless a steering of a higher priority says otherwise.
#[derive(Clone, Copy, Debug)]
pub struct Steering {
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
    replaced: Option<Steering>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Domain {
    by_condition: FxHashMap<Lit, Vec<Steering>>,
    in_force: FxHashMap<(Var, Modifier), Steering>,
    undo: Vec<Undo>,
    /// The trail has been looked at up to here.
    head: usize,
}

impl Domain {
    /// Returns what to put back for undoing it, unless a higher priority keeps it from taking effect.
    fn enforce(&mut self, steering: Steering, order: &mut Order) -> Option<Option<Steering>> {
        let key = (steering.lit.var(), steering.modifier);
        if self.in_force.get(&key).is_some_and(|known| known.priority > steering.priority) {
            return None;
        }
        apply(key.0, steering.modifier, Some(steering.value), order);
        Some(self.in_force.insert(key, steering))
    }

    #[inline]
    pub fn catch_up(&mut self, trail: &[Lit], order: &mut Order) {
        if self.by_condition.is_empty() {
            return;
        }
        let by_condition = std::mem::take(&mut self.by_condition);
        for (position, lit) in trail.iter().enumerate().skip(self.head) {
            for &steering in by_condition.get(lit).into_iter().flatten() {
                if let Some(replaced) = self.enforce(steering, order) {
                    self.undo.push(Undo { position, var: steering.lit.var(), modifier: steering.modifier, replaced });
                }
            }
        }
        (self.by_condition, self.head) = (by_condition, trail.len());
    }

    /// Takes back what the trail has caused from `start` on.
    #[inline]
    pub fn backtrack(&mut self, start: usize, order: &mut Order) {
        self.head = self.head.min(start);
        while let Some(Undo { var, modifier, replaced, .. }) = self.undo.pop_if(|undo| undo.position >= start) {
            apply(var, modifier, replaced.map(|steering| steering.value), order);
            match replaced {
                Some(steering) => self.in_force.insert((var, modifier), steering),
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
        let steering = self.in_force.get(&(var, Modifier::Sign)).filter(|steering| steering.value != 0)?;
        Some(steering.lit.when(steering.value > 0))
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
    pub fn steer(&mut self, steering: Steering) {
        self.settle();
        self.elimination.freeze(steering.lit.var());
        self.elimination.freeze(steering.condition.var());
        if self.trail.is_true(steering.condition) {
            self.domain.enforce(steering, &mut self.order);
        } else if steering.modifier != Modifier::Init {
            self.domain.by_condition.entry(steering.condition).or_default().push(steering);
        }
    }
}
