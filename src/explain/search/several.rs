//! Further conflicts, by leaving out a rule of each one that is known.

use super::{Conflict, ConflictSearch};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

impl ConflictSearch<'_> {
    /// Up to `count` conflicts, or all for 0. Each further one does without some rule of each earlier one.
    pub fn conflicts(&self, count: usize) -> Vec<Conflict> {
        if let Some(conflicts) = self.conflicts_of_assumptions(count) {
            return conflicts;
        }
        let mut found: Vec<Conflict> = Vec::new();
        let mut failures = 0;
        let mut queue = VecDeque::from([Vec::new()]);
        let mut tried = FxHashSet::default();
        while let Some(left_out) = queue.pop_front() {
            if count > 0 && found.len() >= count
                || failures >= self.tuning.most_failed_tries
                || self.engines.interrupt().is_raised()
            {
                break;
            }
            let known =
                found.iter().find(|conflict| conflict.rules.iter().all(|rule| !left_out.contains(rule))).cloned();
            let is_new = known.is_none();
            failures += 1;
            let Some(conflict) = known.or_else(|| self.conflict(&left_out)) else { continue };
            let mut rules = conflict.rules.clone();
            rules.sort_by_key(|&rule| !self.program.rules.get(rule as usize).is_constraint());
            for rule in rules.into_iter().take(self.tuning.most_failed_tries) {
                let mut more = [&left_out[..], &[rule]].concat();
                more.sort_unstable();
                if tried.insert(more.clone()) {
                    queue.push_back(more);
                }
            }
            if is_new {
                found.push(conflict);
                failures = 0;
            }
        }
        found
    }
}
