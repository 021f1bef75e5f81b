//! Rules that can be cleared without a search, because obeying them never does harm.
//!
//! An atom is *harmless* if making it true breaks no rule, except those with a harmless head, and takes the support of
//! no atom away. A model of the other rules then grows into a model of all, by deriving harmless atoms.

use super::subprogram::{Standing, Subprogram};
use crate::tuning::Tuning;
use sseq_solver::{Atom, Groups, Rule};

impl Subprogram<'_> {
    /// Leaves out the idle rules that nothing reads. That may make more rules idle.
    pub fn without_unread(mut self, tuning: &Tuning) -> Self {
        loop {
            let size = self.rules.len();
            self.mark_idle();
            self = self.narrowed(|_| true);
            if self.rules.len() >= size - size / tuning.least_gain_divisor {
                return self;
            }
        }
    }

    pub fn mark_idle(&mut self) {
        let is_harmful = self.harmful();
        for (index, rule) in self.rules.iter().enumerate() {
            let is_harmless = matches!(rule.head, [head] if !is_harmful[head.atom().index()]);
            if is_harmless && self.standings[index] == Standing::Suspect {
                self.standings[index] = Standing::Idle;
            }
        }
    }

    fn harmful(&self) -> Vec<bool> {
        let is_binding = |index: usize| self.standings[index] != Standing::Cleared;
        let needs_support = |atom: Atom| self.standings[self.premise_of(atom)] != Standing::Cleared;
        let mut is_harmful = vec![false; self.rules.atom_count()];
        let mut pending = Vec::new();
        let mut blame = |atoms: &mut dyn Iterator<Item = Atom>, pending: &mut Vec<Atom>| {
            pending.extend(atoms.filter(|atom| !std::mem::replace(&mut is_harmful[atom.index()], true)));
        };
        for (index, rule) in self.rules.iter().enumerate() {
            if rule.head.len() != 1 && is_binding(index) {
                blame(&mut triggers(rule), &mut pending);
            }
            if rule.heads().any(needs_support) {
                let blockers = rule.body.iter().filter(|literal| !literal.wants()).map(|literal| literal.atom());
                blame(&mut blockers.chain(rule.heads().filter(|_| rule.head.len() > 1)), &mut pending);
            }
        }
        let normal =
            self.rules.iter().zip(0u32..).filter(|(rule, at)| rule.head.len() == 1 && is_binding(*at as usize));
        let deriving = Groups::new(self.rules.atom_count(), normal.map(|(rule, at)| (rule.head[0].atom().index(), at)));
        while let Some(atom) = pending.pop() {
            for &index in &deriving[atom.index()] {
                blame(&mut triggers(self.rules.get(index as usize)), &mut pending);
            }
        }
        is_harmful
    }
}

/// The atoms whose truth can make a rule fire.
fn triggers(rule: Rule) -> impl Iterator<Item = Atom> {
    rule.body.iter().filter(|literal| literal.wants()).map(|literal| literal.atom())
}
