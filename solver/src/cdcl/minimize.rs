//! Making a learnt clause shorter before it is stored. Its first literal stays, and no new level enters it.

use super::Cdcl;
use super::marks::{Analysis, Frame, Mark};
use crate::lit::Lit;
use crate::trail::Reason;
use std::cmp::Reverse;

impl Cdcl {
    /// Drops the literals that the others imply.
    pub(super) fn minimize(&mut self, analysis: &mut Analysis) {
        analysis.levels.refill(analysis.learnt[1..].iter().map(|&lit| self.trail.level_of(lit)));
        let mut kept = 1;
        for at in 1..analysis.learnt.len() {
            let lit = analysis.learnt[at];
            if !self.is_implied(lit, analysis) {
                analysis.learnt[kept] = lit;
                kept += 1;
            }
        }
        analysis.learnt.truncate(kept);
        self.clauses.ticks += analysis.marked.len() as u64 / 2;
    }

    /// Replaces the literals of each level by their dominator, where they have one (Fleury and Biere, SAT 2021).
    pub(super) fn shrink(&mut self, analysis: &mut Analysis) {
        let mut learnt = std::mem::take(&mut analysis.learnt);
        learnt[1..].sort_unstable_by_key(|&lit| Reverse(self.trail.level_of(lit)));
        let mut kept = 1;
        let mut start = 1;
        while start < learnt.len() {
            let level = self.trail.level_of(learnt[start]);
            let end = start + learnt[start..].iter().take_while(|&&lit| self.trail.level_of(lit) == level).count();
            if end - start > 1
                && let Some(dominator) = self.dominator_of(&learnt[start..end], analysis)
            {
                analysis.mark(dominator, Mark::Seen);
                learnt[kept] = dominator;
                kept += 1;
            } else {
                learnt.copy_within(start..end, kept);
                kept += end - start;
            }
            start = end;
        }
        learnt.truncate(kept);
        analysis.learnt = learnt;
    }

    /// The latest false literal that makes all of `block` false, given the marked literals. All share one level.
    pub(super) fn dominator_of(&mut self, block: &[Lit], analysis: &mut Analysis) -> Option<Lit> {
        let level = self.trail.level_of(block[0]);
        debug_assert!(block.iter().all(|&lit| self.trail.is_false(lit) && self.trail.level_of(lit) == level));
        analysis.frontier.clear();
        analysis.frontier.extend(block.iter().map(|&lit| self.trail.place_of(lit)));
        let mut reason = std::mem::take(&mut self.conflict);
        let dominator = 'resolve: loop {
            let place = analysis.frontier.pop().expect("the last literal of the frontier is the dominator");
            while analysis.frontier.peek() == Some(&place) {
                analysis.frontier.pop();
            }
            let lit = self.trail.lits[place as usize];
            if analysis.frontier.is_empty() {
                break Some(!lit);
            }
            debug_assert_ne!(self.trail.reason(lit.var()), Reason::Decision, "a decision opens its level");
            reason.clear();
            self.explain(lit, &mut reason);
            self.clauses.ticks += 1 + reason.len() as u64 / 4;
            for &other in &reason {
                if self.trail.level_of(other) == level {
                    analysis.frontier.push(self.trail.place_of(other));
                } else if !self.is_covered(other, analysis) {
                    break 'resolve None;
                }
            }
        };
        self.conflict = reason;
        dominator
    }

    /// Whether the false literal `lit` is in the clause, or could be dropped from it.
    fn is_covered(&self, lit: Lit, analysis: &mut Analysis) -> bool {
        let level = self.trail.level_of(lit);
        if level <= self.floor() {
            return true;
        }
        if analysis.mark_of(lit) == Mark::Unseen {
            let is_implied = analysis.levels.contains(level) && self.is_implied(lit, analysis);
            analysis.mark(lit, if is_implied { Mark::Seen } else { Mark::Needed });
        }
        analysis.mark_of(lit) == Mark::Seen
    }

    /// Whether all paths back from the reason of `root` end in the clause.
    fn is_implied(&self, root: Lit, analysis: &mut Analysis) -> bool {
        if self.trail.reason(root.var()) == Reason::Decision {
            return false;
        }
        analysis.pending.clear();
        analysis.frames.clear();
        self.explain(!root, &mut analysis.pending);
        loop {
            while let Some(done) = analysis.frames.pop_if(|frame| frame.start == analysis.pending.len()) {
                analysis.mark(done.lit, Mark::Seen);
            }
            let Some(lit) = analysis.pending.pop() else { return true };
            let cause = self.trail.causes[lit.var().index()];
            if cause.level <= self.floor() || analysis.mark_of(lit) == Mark::Seen {
                continue;
            }
            let is_dead_end = cause.reason == Reason::Decision || analysis.mark_of(lit) == Mark::Needed;
            if is_dead_end || !analysis.levels.contains(cause.level) {
                while let Some(failed) = analysis.frames.pop() {
                    analysis.mark(failed.lit, Mark::Needed);
                }
                return false;
            }
            analysis.frames.push(Frame { lit, start: analysis.pending.len() });
            self.explain(!lit, &mut analysis.pending);
        }
    }
}
