//! The suspects of a subprogram in units that are kept or cleared together, and what is known of each.

use super::subprogram::{Premise, Standing, Subprogram};
use crate::program::StatementId;
use crate::tuning::Tuning;
use rustc_hash::FxHashMap;
use sseq_solver::Groups;

pub(super) type Unit = usize;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Necessity {
    Open,
    /// Some interpretation fails on this unit alone. That stays so, whatever else is cleared.
    Needed,
    Cleared,
}

/// What the premises of one unit have in common. Where the subprogram gives no better order, later keys are tried first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Key {
    Statement(StatementId),
    Premise(Premise),
}

pub(super) struct Units {
    pub members: Groups<Premise>,
    pub necessities: Vec<Necessity>,
    /// How many units tests have cleared, and shown to be needed.
    pub cleared: usize,
    pub needed: usize,
    /// For each premise. A suspect without a unit is kept unless a proof does without it.
    units: Vec<Option<u32>>,
    /// Sets of open units, each of which holds all that some interpretation fails on.
    witnesses: Vec<Vec<Unit>>,
}

impl Units {
    pub fn new(subprogram: &Subprogram, key: impl Fn(Premise) -> Option<Key>) -> Self {
        let mut keys: Vec<Key> = subprogram.suspects().filter_map(&key).collect();
        keys.sort_unstable();
        keys.dedup();
        let numbers: FxHashMap<Key, u32> = keys.iter().copied().zip(0..).collect();
        let mut units = vec![None; subprogram.standings.len()];
        subprogram.suspects().for_each(|premise| units[premise] = key(premise).map(|key| numbers[&key]));
        let members = Groups::new(
            keys.len(),
            subprogram.suspects().filter_map(|premise| Some((units[premise]? as Unit, premise))),
        );
        Units {
            members,
            necessities: vec![Necessity::Open; keys.len()],
            cleared: 0,
            needed: 0,
            units,
            witnesses: Vec::new(),
        }
    }

    pub fn count(&self) -> usize {
        self.necessities.len()
    }

    pub fn of(&self, premise: Premise) -> Option<Unit> {
        self.units[premise].map(|unit| unit as Unit)
    }

    pub fn is_open(&self, unit: Unit) -> bool {
        self.necessities[unit] == Necessity::Open
    }

    pub fn open(&self) -> impl Iterator<Item = Unit> {
        (0..self.count()).filter(|&unit| self.is_open(unit))
    }

    pub fn suspects(&self, unit: Unit, subprogram: &Subprogram) -> impl Iterator<Item = Premise> {
        self.members[unit].iter().copied().filter(|&premise| subprogram.standings[premise] == Standing::Suspect)
    }

    pub fn clear(&mut self, cleared: &[Unit], subprogram: &mut Subprogram) {
        self.cleared += cleared.len();
        for &unit in cleared {
            self.necessities[unit] = Necessity::Cleared;
            self.members[unit].iter().for_each(|&premise| subprogram.clear(premise));
        }
        self.review_witnesses();
    }

    /// Clears the units that have no suspect left.
    pub fn catch_up(&mut self, subprogram: &Subprogram) {
        for unit in 0..self.count() {
            if self.is_open(unit) && self.suspects(unit, subprogram).next().is_none() {
                self.necessities[unit] = Necessity::Cleared;
            }
        }
        self.review_witnesses();
    }

    pub fn add_witness(&mut self, failed: Vec<Unit>) {
        debug_assert!(!failed.is_empty(), "the subprogram has no model");
        self.witnesses.push(failed);
        self.review_witnesses();
    }

    /// Whether there is known to be a model once `unit` and `others` are cleared.
    pub fn has_witness(&self, unit: Unit, others: &[Unit]) -> bool {
        self.witnesses.iter().any(|failed| failed.iter().all(|other| *other == unit || others.contains(other)))
    }

    pub fn is_in_witness(&self, unit: Unit) -> bool {
        self.witnesses.iter().any(|failed| failed.contains(&unit))
    }

    pub fn were_mostly_spare(&self, tried: &[Unit], tuning: &Tuning) -> bool {
        tried.iter().filter(|&&unit| self.necessities[unit] != Necessity::Cleared).count()
            <= tried.len() / tuning.rare_divisor
    }

    fn review_witnesses(&mut self) {
        self.witnesses.retain_mut(|failed| {
            failed.retain(|&unit| self.necessities[unit] != Necessity::Cleared);
            if let [only] = failed[..] {
                self.needed += usize::from(self.necessities[only] == Necessity::Open);
                self.necessities[only] = Necessity::Needed;
            }
            failed.iter().all(|&unit| self.necessities[unit] == Necessity::Open)
        });
    }
}
