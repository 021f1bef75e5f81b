//! The suspects of a case in units that are kept or cleared together, and what is known of each.

use super::case::{Case, Part, Standing};
use crate::program::StatementId;
use rustc_hash::FxHashMap;
use sseq_solver::Groups;

/// Needed units are rare if there is at most one among so many.
const RARE: usize = 16;

pub(super) type Unit = usize;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Open,
    /// Some interpretation fails on this unit alone. That stays so, whatever else is cleared.
    Needed,
    Cleared,
}

/// What the parts of one unit have in common. Where the case gives no better order, later keys are tried first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Key {
    Statement(StatementId),
    Part(Part),
}

pub(super) struct Units {
    pub members: Groups<Part>,
    pub verdicts: Vec<Verdict>,
    /// How many units tests have cleared, and shown to be needed.
    pub cleared: usize,
    pub needed: usize,
    /// For each part. A suspect without a unit is kept unless a proof does without it.
    units: Vec<Option<u32>>,
    /// Sets of open units, each of which holds all that some interpretation fails on.
    witnesses: Vec<Vec<Unit>>,
}

impl Units {
    pub fn new(case: &Case, key: impl Fn(Part) -> Option<Key>) -> Self {
        let mut keys: Vec<Key> = case.suspects().filter_map(&key).collect();
        keys.sort_unstable();
        keys.dedup();
        let numbers: FxHashMap<Key, u32> = keys.iter().copied().zip(0..).collect();
        let mut units = vec![None; case.standings.len()];
        case.suspects().for_each(|part| units[part] = key(part).map(|key| numbers[&key]));
        let members = Groups::new(keys.len(), case.suspects().filter_map(|part| Some((units[part]? as Unit, part))));
        Units { members, verdicts: vec![Verdict::Open; keys.len()], cleared: 0, needed: 0, units, witnesses: Vec::new() }
    }

    pub fn count(&self) -> usize {
        self.verdicts.len()
    }

    pub fn of(&self, part: Part) -> Option<Unit> {
        self.units[part].map(|unit| unit as Unit)
    }

    pub fn is_open(&self, unit: Unit) -> bool {
        self.verdicts[unit] == Verdict::Open
    }

    pub fn open(&self) -> impl Iterator<Item = Unit> {
        (0..self.count()).filter(|&unit| self.is_open(unit))
    }

    pub fn suspects(&self, unit: Unit, case: &Case) -> impl Iterator<Item = Part> {
        self.members[unit].iter().copied().filter(|&part| case.standings[part] == Standing::Suspect)
    }

    pub fn clear(&mut self, cleared: &[Unit], case: &mut Case) {
        self.cleared += cleared.len();
        for &unit in cleared {
            self.verdicts[unit] = Verdict::Cleared;
            self.members[unit].iter().for_each(|&part| case.clear(part));
        }
        self.review_witnesses();
    }

    /// Clears the units that have no suspect left.
    pub fn follow(&mut self, case: &Case) {
        for unit in 0..self.count() {
            if self.is_open(unit) && self.suspects(unit, case).next().is_none() {
                self.verdicts[unit] = Verdict::Cleared;
            }
        }
        self.review_witnesses();
    }

    pub fn add_witness(&mut self, failed: Vec<Unit>) {
        debug_assert!(!failed.is_empty(), "the case has no model");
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

    pub fn were_mostly_spare(&self, tried: &[Unit]) -> bool {
        tried.iter().filter(|&&unit| self.verdicts[unit] != Verdict::Cleared).count() <= tried.len() / RARE
    }

    fn review_witnesses(&mut self) {
        self.witnesses.retain_mut(|failed| {
            failed.retain(|&unit| self.verdicts[unit] != Verdict::Cleared);
            if let [only] = failed[..] {
                self.needed += usize::from(self.verdicts[only] == Verdict::Open);
                self.verdicts[only] = Verdict::Needed;
            }
            failed.iter().all(|&unit| self.verdicts[unit] == Verdict::Open)
        });
    }
}
