//! From a conflict to a learnt clause (first unique implication point), or to a core of assumptions.

use super::Cdcl;
use super::arena::LEARNT;
use super::clauses::Conflict;
use super::marks::{Analysis, Mark};
use crate::lit::Lit;
use crate::trail::{ClauseRef, Reason};
use crate::tuning::Tuning;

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
        if let Some(trace) = &mut self.trace {
            trace.conflict.clone_from(&self.conflict);
        }
        let mut analysis = std::mem::take(&mut self.analysis);
        analysis.levels.allow(level);
        if let Conflict::Clause(clause) = conflict {
            self.touch(clause, &mut analysis);
        }
        self.resolve(&mut analysis);
        self.minimize(&mut analysis);
        if self.options.techniques.shrinking {
            self.shrink(&mut analysis);
        }
        let is_dense = self.statistics.decisions < self.tuning().most_decisions_by_conflict * self.statistics.conflicts;
        if self.options.techniques.reason_bumping && is_dense && self.schedule.bumps_reasons() {
            self.bump_reasons(&mut analysis);
        }
        analysis.clear();
        let Analysis { levels, learnt, .. } = &mut analysis;
        let glue = levels.refill(learnt[1..].iter().map(|&lit| self.demands.glue_level(self.trail.level_of(lit))));
        self.total_glue += u64::from(glue);
        self.schedule.on_conflict(glue, self.clauses.ticks);
        self.order.decay(self.tuning().decay);
        if self.trace.is_some() {
            self.tag(learnt);
        }
        self.assert_learnt(learnt, glue);
        self.analysis = analysis;
        true
    }

    /// Resolves on the current level until one of its literals is left, which goes first in `learnt`.
    fn resolve(&mut self, analysis: &mut Analysis) {
        let (level, floor) = (self.trail.level(), self.floor());
        let sole_assumption = self.demands.sole_assumption().filter(|_| level > 1);
        let mut reason = std::mem::take(&mut self.conflict);
        let mut open = 0;
        let mut at = self.trail.lits.len();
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
            let is_open = |&lit: &Lit| analysis.mark_of(lit) != Mark::Unseen && self.trail.level_of(lit) == level;
            at = self.trail.lits[..at].iter().rposition(is_open).expect("an open literal is on the trail");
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

    /// Bumps what lies just behind the learnt clause, since deciding that makes the clause propagate.
    fn bump_reasons(&mut self, analysis: &mut Analysis) {
        let mut behind = std::mem::take(&mut self.conflict);
        behind.clear();
        behind.extend_from_slice(&analysis.learnt[1..]);
        let mut layer = 0..behind.len();
        for depth in 1..=self.tuning().reason_depth {
            let most = depth * self.tuning().reasons_by_literal * analysis.learnt.len();
            for at in layer.clone() {
                if behind.len() < most {
                    self.explain(!behind[at], &mut behind);
                }
            }
            let mut kept = layer.end;
            for at in layer.end..behind.len() {
                let lit = behind[at];
                if analysis.mark_of(lit) != Mark::Seen && self.trail.level_of(lit) > 0 {
                    analysis.mark(lit, Mark::Seen);
                    self.order.bump(lit.var(), 1.0);
                    behind[kept] = lit;
                    kept += 1;
                }
            }
            behind.truncate(kept);
            layer = layer.end..kept;
        }
        self.conflict = behind;
    }

    /// Notes that a clause took part in a conflict, and lowers its glue if it has become smaller.
    #[inline]
    fn touch(&mut self, clause: ClauseRef, analysis: &mut Analysis) {
        let Tuning { core_tier, middle_tier, .. } = *self.tuning();
        let arena = &mut self.clauses.arena;
        if arena.has(clause, LEARNT) {
            if arena.glue(clause) > core_tier {
                let levels = arena
                    .lits(clause)
                    .iter()
                    .map(|&lit| self.demands.glue_level(self.trail.level_of(lit)))
                    .filter(|&level| level > 0);
                let glue = analysis.levels.refill(levels).saturating_sub(1);
                arena.set_glue(clause, glue.min(arena.glue(clause)));
            }
            arena.set_grace(clause, if arena.glue(clause) <= middle_tier { 2 } else { 1 });
        }
    }

    fn assert_learnt(&mut self, learnt: &mut [Lit], glue: u32) {
        let mut level = 0;
        if let Some(second) = (1..learnt.len()).max_by_key(|&at| self.trail.level_of(learnt[at])) {
            learnt.swap(1, second);
            level = self.trail.level_of(learnt[1]);
        }
        let Tuning { long_jump_levels, long_jump_literals, .. } = *self.tuning();
        let last = self.trail.level() - 1;
        let starts = &self.trail.starts;
        let is_far =
            last - level >= long_jump_levels || starts[last as usize] - starts[level as usize] > long_jump_literals;
        // A tagged unit has to reach level 1, where it stays.
        let is_tagged_unit = self.trace.is_some() && level == 1;
        let steps_back = self.options.techniques.chronological_backtracking && is_far && !is_tagged_unit;
        debug_assert!(learnt.iter().all(|&lit| self.trail.is_false(lit)), "a learnt clause is a conflict");
        self.backtrack(if steps_back { last } else { level });
        self.export(learnt, glue);
        let reason = if learnt.len() == 1 { Reason::Decision } else { self.clauses.add(learnt, Some(glue)) };
        self.trail.assign_late(learnt[0], level, reason);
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
