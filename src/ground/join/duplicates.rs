//! Finds the points of a plan at which a variable stops mattering, so that the rest need not be repeated for it.

use super::steps::{JoinStep, Scan};
use super::unseen::UnseenScan;
use crate::ground::index::RowSet;
use crate::ground::rule::Goal;
use crate::ground::store::Store;
use sseq_solver::Sign;

/// The position of what the instance itself reads, after all goals.
const END: usize = usize::MAX;

pub struct Duplicates {
    /// For each slot, the last position that reads it.
    last_use: Vec<usize>,
    written: u32,
    /// Slots that a branching step has bound, and that no `Distinct` has dealt with.
    branching: Vec<u32>,
    /// After this position the join neither branches nor can give a rule other than a fact.
    last_worthwhile: usize,
}

impl Duplicates {
    pub fn new(goals: &[Goal], order: &[usize], relevant: &[u32], written: u32, slots: usize, store: &Store) -> Self {
        let mut duplicates =
            Duplicates { last_use: vec![0; slots], written, branching: Vec::new(), last_worthwhile: 0 };
        let is_open = |(_, predicate): (Sign, u32)| !store.known.extensions[predicate as usize].is_all_facts();
        let mut seen = vec![false; slots];
        for (position, goal) in order.iter().map(|&at| &goals[at]).enumerate() {
            let shows = goal.inner().into_iter().chain([goal]).filter_map(Goal::atom).any(is_open);
            let mut binds = false;
            for slot in goal.slots().into_iter().map(|slot| slot as usize) {
                duplicates.last_use[slot] = duplicates.last_use[slot].max(if shows { END } else { position });
                binds |= !std::mem::replace(&mut seen[slot], true) && !matches!(goal, Goal::Compare(..));
            }
            if shows {
                duplicates.last_worthwhile = END;
            } else if binds {
                duplicates.last_worthwhile = duplicates.last_worthwhile.max(position);
            }
        }
        relevant.iter().for_each(|&slot| duplicates.last_use[slot as usize] = END);
        duplicates
    }

    fn is_live(&self, slot: u32, position: usize) -> bool {
        self.last_use[slot as usize] > position
    }

    /// Whether a step is the last to read a slot that has branched, and all that it binds is read later.
    pub fn ends_a_slot(&self, position: usize, before: &[bool], bound: &[bool]) -> bool {
        let mut fresh = (0..bound.len() as u32).filter(|&slot| bound[slot as usize] && !before[slot as usize]);
        self.branching.iter().any(|&slot| self.last_use[slot as usize] == position)
            && fresh.all(|slot| self.is_live(slot, position))
    }

    /// A scan and the `Distinct` after it as one step.
    pub fn skipping(&mut self, scan: Scan, position: usize, before: &[bool], bound: &[bool]) -> JoinStep {
        let live = (0..bound.len() as u32).filter(|&slot| bound[slot as usize] && self.is_live(slot, position));
        let (context, fresh): (Vec<u32>, Vec<u32>) = live.partition(|&slot| before[slot as usize]);
        self.branching.retain(|slot| context.contains(slot));
        self.branching.extend(fresh.iter().filter(|&&slot| slot < self.written));
        JoinStep::Unseen(Box::new(UnseenScan::new(scan, fresh, context)))
    }

    pub fn after(&mut self, position: usize, branches: bool, before: &[bool], bound: &[bool]) -> Option<JoinStep> {
        self.branching
            .extend((0..self.written).filter(|&slot| branches && bound[slot as usize] && !before[slot as usize]));
        let is_live = |slot: &u32| self.last_use[*slot as usize] > position;
        if position >= self.last_worthwhile || self.branching.iter().all(is_live) {
            return None;
        }
        self.branching.retain(is_live);
        let live = (0..bound.len() as u32).filter(|slot| bound[*slot as usize] && is_live(slot)).collect();
        Some(JoinStep::Distinct(live, RowSet::default(), Vec::new()))
    }
}
