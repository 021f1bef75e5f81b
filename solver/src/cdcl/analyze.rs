//! From a conflict to a learnt clause (first unique implication point, minimised), or to a core of assumptions.

use super::Cdcl;
use super::arena::LEARNT;
use super::clauses::Conflict;
use super::reduce::MIDDLE_TIER;
use super::trail::Reason;
use crate::lit::Lit;

/// Past this many levels, undoing the decisions costs more than the implications that a short jump misses.
const LONG_JUMP: u32 = 100;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Mark {
    #[default]
    Unseen,
    /// In the clause, or implied by it.
    Seen,
    /// Known not to be implied by the clause.
    Needed,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Analysis {
    marks: Vec<Mark>,
    marked: Vec<Lit>,
    learnt: Vec<Lit>,
    /// A level is counted once for each stamp.
    level_stamps: Vec<u64>,
    stamp: u64,
    /// Reasons being walked: all their literals, and for each reason its literal and where it starts.
    pending: Vec<Lit>,
    frames: Vec<(Lit, usize)>,
}

impl Analysis {
    pub fn grow_to(&mut self, vars: usize) {
        self.marks.resize(vars, Mark::Unseen);
    }

    #[inline]
    fn mark(&mut self, lit: Lit, mark: Mark) {
        self.marks[lit.var().index()] = mark;
        self.marked.push(lit);
    }

    #[inline]
    fn mark_of(&self, lit: Lit) -> Mark {
        self.marks[lit.var().index()]
    }

    fn clear(&mut self) {
        self.marked.drain(..).for_each(|lit| self.marks[lit.var().index()] = Mark::Unseen);
    }

    /// The number of distinct levels.
    #[inline]
    fn glue(stamps: &mut [u64], stamp: &mut u64, levels: impl Iterator<Item = u32>) -> u32 {
        *stamp += 1;
        levels.filter(|&level| std::mem::replace(&mut stamps[level as usize], *stamp) != *stamp).count() as u32
    }
}

impl Cdcl {
    /// Learns from a conflict and jumps back. Returns false if the conflict rests on no decision.
    pub(super) fn learn_from(&mut self, conflict: Conflict) -> bool {
        self.statistics.conflicts += 1;
        self.list_conflict(conflict);
        let level = self.conflict.iter().map(|&lit| self.trail.level_of(lit)).max().unwrap_or(0);
        if level <= self.floor() {
            self.inconsistent = true;
            return false;
        }
        self.backtrack(level);
        self.trace.iter_mut().for_each(|trace| trace.conflict.clone_from(&self.conflict));
        let mut analysis = std::mem::take(&mut self.analysis);
        if analysis.level_stamps.len() <= level as usize {
            analysis.level_stamps.resize(level as usize + 1, 0);
        }
        if let Conflict::Clause(clause) = conflict {
            self.touch(clause, &mut analysis);
        }
        self.resolve(&mut analysis);
        self.minimize(&mut analysis);
        analysis.clear();
        let Analysis { level_stamps, stamp, learnt, .. } = &mut analysis;
        let levels = learnt[1..].iter().map(|&lit| self.goal.glue_level(self.trail.level_of(lit)));
        let glue = Analysis::glue(level_stamps, stamp, levels);
        self.schedule.on_conflict(glue, self.clauses.ticks);
        self.order.decay(self.schedule.decay());
        if self.trace.is_some() {
            self.guard(learnt);
        }
        self.assert_learnt(learnt, glue);
        self.analysis = analysis;
        true
    }

    /// Resolves on the current level until one of its literals is left, which goes first in `learnt`.
    fn resolve(&mut self, analysis: &mut Analysis) {
        let (level, floor) = (self.trail.level(), self.floor());
        let sole_assumption = self.goal.sole_assumption().filter(|_| level > 1);
        let mut reason = std::mem::take(&mut self.conflict);
        let (mut open, mut at) = (0, self.trail.lits.len());
        analysis.learnt.clear();
        analysis.learnt.push(Lit::FALSE);
        analysis.learnt[0] = loop {
            for &(mut lit) in &reason {
                let lit_level = self.trail.level_of(lit);
                // All of level 1 follows from a sole assumption, which can then stand for it.
                if let Some(assumption) = sole_assumption.filter(|&a| lit_level == 1 && self.trail.level_of(a) == 1) {
                    lit = !assumption;
                }
                if lit_level > floor && analysis.mark_of(lit) == Mark::Unseen {
                    analysis.mark(lit, Mark::Seen);
                    self.order.bump(lit.var(), 1.0);
                    if lit_level == level { open += 1 } else { analysis.learnt.push(lit) }
                }
            }
            at -= 1;
            while analysis.mark_of(self.trail.lits[at]) == Mark::Unseen {
                at -= 1;
            }
            let lit = self.trail.lits[at];
            open -= 1;
            if open == 0 {
                break !lit;
            }
            if let Reason::Clause(clause) = self.trail.reason(lit.var()) {
                self.touch(clause, analysis);
            }
            reason.clear();
            self.explain(lit, &mut reason);
            self.clauses.ticks += 1 + reason.len() as u64 / 4;
        };
        self.conflict = reason;
    }

    /// Notes that a clause took part in a conflict, and lowers its glue if it has become smaller.
    #[inline]
    fn touch(&mut self, clause: u32, analysis: &mut Analysis) {
        let arena = &mut self.clauses.arena;
        if arena.has(clause, LEARNT) {
            if arena.glue(clause) > 2 {
                let levels = arena
                    .lits(clause)
                    .iter()
                    .map(|&lit| self.goal.glue_level(self.trail.level_of(lit)))
                    .filter(|&level| level > 0);
                let glue = Analysis::glue(&mut analysis.level_stamps, &mut analysis.stamp, levels).saturating_sub(1);
                arena.set_glue(clause, glue.min(arena.glue(clause)));
            }
            arena.set_grace(clause, if arena.glue(clause) <= MIDDLE_TIER { 2 } else { 1 });
        }
    }

    /// Drops the literals that the others imply.
    fn minimize(&mut self, analysis: &mut Analysis) {
        let Analysis { level_stamps, stamp, learnt, .. } = analysis;
        Analysis::glue(level_stamps, stamp, learnt[1..].iter().map(|&lit| self.trail.level_of(lit)));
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

    fn is_implied(&self, root: Lit, analysis: &mut Analysis) -> bool {
        if self.trail.reason(root.var()) == Reason::Decision {
            return false;
        }
        analysis.pending.clear();
        analysis.frames.clear();
        self.explain(!root, &mut analysis.pending);
        loop {
            while let Some((done, _)) = analysis.frames.pop_if(|frame| frame.1 == analysis.pending.len()) {
                analysis.mark(done, Mark::Seen);
            }
            let Some(lit) = analysis.pending.pop() else { return true };
            let cause = self.trail.causes[lit.var().index()];
            if cause.level <= self.floor() || analysis.mark_of(lit) == Mark::Seen {
                continue;
            }
            let in_clause_level = analysis.level_stamps[cause.level as usize] == analysis.stamp;
            if !in_clause_level || cause.reason == Reason::Decision || analysis.mark_of(lit) == Mark::Needed {
                while let Some((failed, _)) = analysis.frames.pop() {
                    analysis.mark(failed, Mark::Needed);
                }
                return false;
            }
            analysis.frames.push((lit, analysis.pending.len()));
            self.explain(!lit, &mut analysis.pending);
        }
    }

    fn assert_learnt(&mut self, learnt: &mut [Lit], glue: u32) {
        let mut level = 0;
        if let Some(second) = (1..learnt.len()).max_by_key(|&at| self.trail.level_of(learnt[at])) {
            learnt.swap(1, second);
            level = self.trail.level_of(learnt[1]);
        }
        let techniques = self.options.techniques;
        let long_jump = if techniques.hurried { 1 } else { LONG_JUMP };
        // A guarded unit has to reach level 1, where it stays.
        let is_guarded_unit = self.trace.is_some() && level == 1;
        if techniques.short_jumps && !is_guarded_unit && self.trail.level() - level > long_jump {
            level = self.trail.level() - 1;
        }
        self.backtrack(level);
        self.export(learnt, glue);
        if learnt.len() == 1 {
            self.trail.fix(learnt[0]);
        } else {
            let reason = self.clauses.add(learnt, Some(glue));
            self.trail.assign(learnt[0], reason);
        }
    }

    /// Appends the decisions from which it follows that all of `falsified` are false.
    pub(super) fn decisions_behind(&mut self, falsified: &[Lit], decisions: &mut Vec<Lit>) {
        let mut analysis = std::mem::take(&mut self.analysis);
        analysis.pending.clear();
        analysis.pending.extend_from_slice(falsified);
        while let Some(lit) = analysis.pending.pop() {
            if self.trail.level_of(lit) > 0 && analysis.mark_of(lit) == Mark::Unseen {
                analysis.mark(lit, Mark::Seen);
                match self.trail.reason(lit.var()) {
                    Reason::Decision => decisions.push(!lit),
                    _ => self.explain(!lit, &mut analysis.pending),
                }
            }
        }
        self.clauses.ticks += analysis.marked.len() as u64;
        analysis.clear();
        self.analysis = analysis;
    }
}
