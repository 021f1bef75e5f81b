//! What holds whenever propagation has ended without a conflict, checked the slow way.
//!
//! Each propagator has a naive twin that reads only the constraints and the assignment, and none of the watches or
//! counters. Debug builds run them in the property tests that are `hurried`.

use super::Cdcl;
use super::arena::LEARNT;
use super::clauses::Clauses;
use super::sums::Ladder;
use crate::lit::Lit;
use crate::propagator::Assignment;
use crate::trail::Reason;

impl Cdcl {
    pub(super) fn assert_fixpoint(&self) {
        self.assert_trail();
        self.assert_watches();
        self.assert_clauses_propagated();
        self.assert_sums_propagated();
        self.propagators.all.iter().for_each(|propagator| propagator.assert_fixpoint(Assignment(&self.trail)));
    }

    /// Each literal knows its level and its place, and its reason was false before it.
    fn assert_trail(&self) {
        let trail = &self.trail;
        assert_eq!(trail.values.iter().filter(|&&value| value != 0).count(), 2 * trail.lits.len());
        let mut reason = Vec::new();
        for (place, &lit) in (0..).zip(&trail.lits) {
            assert!(trail.is_true(lit));
            if trail.level_of(lit) == 0 {
                continue;
            }
            assert_eq!(trail.place_of(lit), place);
            let level = trail.level_of(lit);
            let standing = trail.starts.partition_point(|&start| start <= place) as u32;
            let may_be_late = matches!(trail.reason(lit.var()), Reason::Binary(_) | Reason::Clause(_));
            assert!(level == standing || level < standing && may_be_late);
            reason.clear();
            self.explain(lit, &mut reason);
            let is_earlier =
                |&other: &Lit| trail.is_false(other) && (trail.is_fixed(!other) || trail.place_of(other) < place);
            assert!(reason.iter().all(is_earlier), "a reason comes before what it implies");
            assert!(reason.iter().all(|&other| trail.level_of(other) <= level), "a reason lasts as long");
            if let Reason::Clause(clause) = trail.reason(lit.var()) {
                assert!(self.clauses.is_listed(clause) || self.clauses.implied_by(clause, trail) == Some(lit));
            }
        }
    }

    /// A clause is listed under all of its literals, or else watched by the first two, and there are no other entries.
    fn assert_watches(&self) {
        let Clauses { arena, watches, ternaries, .. } = &self.clauses;
        let (listed, watched): (Vec<_>, Vec<_>) = arena.iter().partition(|&clause| self.clauses.is_listed(clause));
        for &clause in &listed {
            for lit in arena.lits(clause) {
                assert!(ternaries[lit.index()].iter().any(|ternary| ternary.clause == clause));
            }
        }
        for &clause in &watched {
            for lit in &arena.lits(clause)[..2] {
                assert!(watches[lit.index()].iter().any(|watch| watch.clause == clause));
            }
        }
        assert_eq!(ternaries.size(), 3 * listed.len());
        assert_eq!(watches.extents.iter().map(|extent| extent.len as usize).sum::<usize>(), 2 * watched.len());
    }

    /// No clause is false. None is unit either, except that a learnt one may have been asserted on too high a level.
    fn assert_clauses_propagated(&self) {
        let check = |lits: &[Lit], may_be_unit: bool| {
            if !lits.iter().any(|&lit| self.trail.is_true(lit)) {
                let free = lits.iter().filter(|&&lit| self.trail.is_free(lit)).count();
                assert!(free > 1 || free == 1 && may_be_unit, "{lits:?} is propagated");
            }
        };
        let is_chronological = self.options.techniques.chronological_backtracking || self.propagators.has_late_clauses;
        self.clauses.pairs().for_each(|pair| check(&pair, is_chronological));
        let arena = &self.clauses.arena;
        arena.iter().for_each(|clause| check(arena.lits(clause), is_chronological || arena.has(clause, LEARNT)));
    }

    /// A bound that is out of reach has a false selector, and a true selector has made true each term that it cannot spare.
    fn assert_sums_propagated(&self) {
        for Ladder { terms, rungs } in self.sums.ladders() {
            let available: i64 =
                terms.iter().filter(|&&(lit, _)| !self.trail.is_false(lit)).map(|&(_, weight)| weight).sum();
            for &(selector, bound) in rungs {
                assert!(bound <= available || self.trail.is_false(selector));
                let is_needed = |&(lit, weight): &(Lit, i64)| self.trail.is_free(lit) && available - weight < bound;
                assert!(!self.trail.is_true(selector) || !terms.iter().any(is_needed));
            }
        }
    }
}
