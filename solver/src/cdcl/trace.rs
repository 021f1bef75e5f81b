//! Cores among very many premises, at about the speed of a search without any.
//!
//! As assumptions, the premises would fill every learnt clause. Here they all stand on level 1, which the analysis
//! skips. A learnt clause gets one *tag* instead, a new literal of that level, and what it skipped is kept beside the
//! tag. The core is what the last conflict leads back to.

use super::{Budget, Cdcl, Outcome};
use crate::lists::Groups;
use crate::lit::Lit;
use crate::trail::Reason;

#[derive(Clone, Debug, Default)]
pub(super) struct Trace {
    /// The tags are the variables from this one on, in the order of their clauses.
    first_tag: usize,
    /// For each tag in use, the false literals of level 1 that its clause rests on.
    skipped: Groups<Lit>,
    /// The conflict that is being analysed.
    pub conflict: Vec<Lit>,
    is_seen: Vec<bool>,
}

impl Trace {
    /// Whether `lit` is met for the first time.
    fn meet(&mut self, lit: Lit) -> bool {
        !std::mem::replace(&mut self.is_seen[lit.var().index()], true)
    }
}

impl Cdcl {
    /// Solves with `premises` as assumptions. The search is of no further use afterwards.
    pub fn solve_tracing(&mut self, premises: &[Lit], ticks: u64) -> Outcome {
        let last_tick = self.ticks().saturating_add(ticks);
        self.core.clear();
        if !self.settle() || self.propagate().is_err() {
            return Outcome::Unsatisfiable;
        }
        self.aim_at(&[Lit::TRUE], &[]);
        self.trail.open_level();
        for &premise in premises {
            if self.trail.is_false(premise) {
                return self.fail_on(premise);
            } else if self.trail.is_free(premise) {
                self.trail.assign(premise, Reason::Decision);
            }
        }
        // Both of these go back to level 0.
        self.options.techniques.local_search = false;
        self.schedule.inprocess.cancel();
        self.trace = Some(Box::new(Trace { first_tag: self.trail.vars(), ..Trace::default() }));
        let mut tags = self.tuning().first_tags;
        loop {
            self.add_tags(tags);
            let budget = Budget { conflicts: tags, ticks: last_tick.saturating_sub(self.ticks()) };
            match self.solve(&[Lit::TRUE], &[], budget) {
                Outcome::Unknown if self.ticks() < last_tick && !self.is_interrupted() => tags += tags.div_ceil(4),
                Outcome::Unsatisfiable => break,
                outcome => return outcome,
            }
        }
        self.collect_core();
        Outcome::Unsatisfiable
    }

    /// The highest level whose literals are left out of learnt clauses.
    #[inline]
    pub(super) fn floor(&self) -> u32 {
        u32::from(self.trace.is_some())
    }

    fn add_tags(&mut self, count: u64) {
        self.backtrack(1);
        for _ in 0..count {
            let tag = self.new_lit();
            self.trail.assign(tag, Reason::Decision);
        }
        if let Some(trace) = &mut self.trace {
            trace.is_seen.resize(self.trail.vars(), false);
        }
    }

    /// Adds its tag to a clause that was just learnt, and notes what lies between the clause and the conflict.
    #[cold]
    pub(super) fn tag(&mut self, learnt: &mut Vec<Lit>) {
        let Some(mut trace) = self.trace.take() else { return };
        let mut pending = std::mem::take(&mut trace.conflict);
        let mut met = learnt.clone();
        learnt.iter().for_each(|&lit| _ = trace.meet(lit));
        while let Some(lit) = pending.pop() {
            let level = self.trail.level_of(lit);
            if level > 0 && trace.meet(lit) {
                met.push(lit);
                if level > 1 {
                    self.explain(!lit, &mut pending);
                }
            }
        }
        met.iter().for_each(|lit| trace.is_seen[lit.var().index()] = false);
        self.clauses.ticks += met.len() as u64;
        let number = trace.skipped.push(met.into_iter().filter(|&lit| self.trail.level_of(lit) == 1));
        learnt.push(crate::lit::Var((trace.first_tag + number) as u32).lit(false));
        trace.conflict = pending;
        self.trace = Some(trace);
    }

    fn collect_core(&mut self) {
        let Some(mut trace) = self.trace.take() else { return };
        let mut pending = std::mem::take(&mut self.conflict);
        let mut uses = vec![0u32; self.trail.vars()];
        while let Some(lit) = pending.pop() {
            uses[lit.var().index()] += 1;
            if self.trail.level_of(lit) == 0 || !trace.meet(lit) {
                continue;
            }
            match (self.trail.reason(lit.var()), lit.var().index().checked_sub(trace.first_tag)) {
                (_, Some(tag)) => pending.extend_from_slice(&trace.skipped[tag]),
                (Reason::Decision, None) => self.core.push(!lit),
                _ => self.explain(!lit, &mut pending),
            }
        }
        self.core.sort_by_key(|premise| std::cmp::Reverse(uses[premise.var().index()]));
    }
}
