//! Deciding among *alternatives*: literals of which exactly one is true once their guard is, such as the rooms of a
//! lecture.
//!
//! When a guard has only just come true, all of its alternatives have the phase false. Ruling them out one by one, in
//! turns with those of other guards, leaves many lectures with the same few rooms, and clause learning is slow to leave
//! such a corner. Taking one at once does not lead there.

use super::Cdcl;
use super::schedule::SearchMode;
use crate::lists::{Groups, lengthen};
use crate::lit::Lit;

const NONE: u32 = u32::MAX;
/// Two need no help, and each decision reads the whole group.
const GROUP_SIZES: std::ops::RangeInclusive<usize> = 3..=100;

#[derive(Clone, Debug, Default)]
pub(super) struct Alternatives {
    groups: Groups<Lit>,
    guards: Vec<Lit>,
    /// By variable, the first group that it is in.
    group_of: Vec<u32>,
}

impl Cdcl {
    /// It only guides decisions, so a wrong group does no harm.
    pub fn add_alternatives(&mut self, guard: Lit, lits: &[Lit]) {
        if !GROUP_SIZES.contains(&lits.len()) {
            return;
        }
        let Alternatives { groups, guards, group_of } = &mut self.alternatives;
        let group = groups.push(lits.iter().copied()) as u32;
        guards.push(guard);
        lengthen(group_of, self.trail.vars(), NONE);
        for lit in lits {
            group_of[lit.var().index()] = group_of[lit.var().index()].min(group);
        }
        self.elimination.freeze(guard.var());
    }

    /// What to decide in place of `lit`. If that rules out an alternative, and the phases take none of the others, it is
    /// the one that has been in the fewest conflicts.
    #[inline]
    pub(super) fn take_alternative(&mut self, lit: Lit) -> Lit {
        let Alternatives { groups, guards, group_of } = &self.alternatives;
        let Some(&group) = group_of.get(lit.var().index()).filter(|&&group| group != NONE) else { return lit };
        if !self.trail.is_true(guards[group as usize]) || self.phase_mode() != SearchMode::Stable || self.is_dense() {
            return lit;
        }
        let lits = &groups[group as usize];
        self.clauses.ticks += 1 + lits.len() as u64 / 8;
        let is_open = |other: &Lit| self.trail.is_free(*other) && !self.elimination.is_eliminated(other.var());
        let open = lits.iter().copied().filter(is_open);
        if open.clone().any(|other| self.phases.best_known(other.var()) == other) {
            return lit;
        }
        open.min_by(|a, b| self.order.score(a.var()).total_cmp(&self.order.score(b.var()))).unwrap_or(lit)
    }
}
