//! Unfounded sets by source pointers.
//!
//! A node is an atom on a positive loop, or a disjunction of bodies that have no variables of their own. After
//! propagation, each node that is not false has a source: a support that is not false and whose own nodes got their
//! sources earlier. Sources stay valid on backtracking.

use super::supports::{NONE, Supports, Term};
use crate::lists::{Groups, SparseLists};
use crate::lit::Lit;
use crate::propagator::{Assignment, Contradiction, Inference, Propagator};
use crate::trail::Trail;

#[derive(Clone, Copy, Debug)]
struct LoopAtom {
    lit: Lit,
    source: u32,
    in_set: bool,
}

/// A set that was made false: on which level, and where its reason ends in `Unfounded::reason_lits`.
#[derive(Clone, Copy, Debug)]
struct Falsified {
    level: u32,
    end: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Unfounded {
    nodes: Vec<LoopAtom>,
    rules: Supports,
    supports_of: Groups<u32>,
    dependents: Groups<u32>,
    /// For each literal, the supports that may stop being valid when it is false, with their heads.
    watches: SparseLists<(u32, u32)>,
    /// The nodes without a source that are not dormant. The first `searched` have been tried under the current
    /// assignment.
    todo: Vec<u32>,
    searched: usize,
    /// By level, the nodes without a source that are false on it.
    dormant: Vec<Vec<u32>>,
    stack: Vec<u32>,
    set: Vec<u32>,
    reasons: Vec<Falsified>,
    reason_lits: Vec<Lit>,
    head: usize,
}

impl Unfounded {
    pub fn node_count(&self) -> u32 {
        self.nodes.len() as u32
    }

    /// Adds nodes, whose numbers go on from `node_count`. Their `rules` may need no node of an earlier call.
    pub fn extend(&mut self, lits: &[Lit], rules: Supports, vars: usize) {
        let (first_node, first_support) = (self.nodes.len(), self.rules.supports.len() as u32);
        self.rules.append(rules);
        let rules = &self.rules;
        let numbered = rules.supports[first_support as usize..].iter().zip(first_support..);
        let heads = numbered.clone().map(|(support, at)| (support.head as usize - first_node, at));
        let needs = |at: u32| rules.needs[at as usize].iter().map(move |&node| (node as usize - first_node, at));
        self.supports_of.append(Groups::new(lits.len(), heads));
        self.dependents.append(Groups::new(lits.len(), numbered.clone().flat_map(|(_, at)| needs(at))));
        let watched = numbered.flat_map(|(support, at)| {
            let terms = rules.terms_of(support).iter().map(|term| term.lit);
            terms.chain(rules.bodies[at as usize].iter().copied()).map(move |lit| (lit.index(), (at, support.head)))
        });
        if first_node == 0 {
            let mut sizes = vec![0; 2 * vars];
            watched.clone().for_each(|(lit, _)| sizes[lit] += 1);
            self.watches = SparseLists::with_room(sizes);
        }
        watched.for_each(|(lit, watch)| self.watches.push(lit, watch));
        self.nodes.extend(lits.iter().map(|&lit| LoopAtom { lit, source: NONE, in_set: false }));
        self.todo.extend(first_node as u32..self.nodes.len() as u32);
    }

    fn withdraw_sources(&mut self, trail: &Trail, ticks: &mut u64) {
        let (nodes, supports) = (&mut self.nodes, &mut self.rules.supports);
        let mut withdraw = |index: u32, head: u32, stack: &mut Vec<u32>| {
            let node = &mut nodes[head as usize];
            if node.source == index {
                node.source = NONE;
                stack.push(head);
                self.todo.push(head);
            }
        };
        for &lit in &trail.lits[self.head..] {
            let watches = self.watches.get((!lit).index());
            *ticks += watches.len() as u64 / 4;
            watches.iter().for_each(|&(index, head)| withdraw(index, head, &mut self.stack));
        }
        self.head = trail.lits.len();
        while let Some(node) = self.stack.pop() {
            for &index in &self.dependents[node as usize] {
                *ticks += 1;
                supports[index as usize].missing += 1;
                withdraw(index, supports[index as usize].head, &mut self.stack);
            }
        }
    }

    #[inline]
    fn is_valid(&self, index: u32, trail: &Trail) -> bool {
        let support = &self.rules.supports[index as usize];
        if support.sum == NONE {
            return support.missing == 0 && !self.rules.is_false(index, trail);
        }
        let is_founded = |node: u32| self.nodes[node as usize].source != NONE;
        let counts = |term: &&Term| !trail.is_false(term.lit) && term.node.is_none_or(is_founded);
        let reached = || self.rules.terms_of(support).iter().filter(counts).map(|term| term.weight).sum::<i64>();
        !self.rules.is_false(index, trail) && reached() >= self.rules.bounds[support.sum as usize]
    }

    fn find_source(&mut self, index: u32, trail: &Trail, ticks: &mut u64) {
        let node = self.nodes[index as usize];
        if node.source != NONE || trail.is_false(node.lit) {
            return;
        }
        let candidates = &self.supports_of[index as usize];
        *ticks += 1 + candidates.len() as u64 / 2;
        let Some(&source) = candidates.iter().find(|&&at| self.is_valid(at, trail)) else {
            return;
        };
        self.nodes[index as usize].source = source;
        // Breadth first, since shallow sources lose fewer dependents when one of them goes.
        self.stack.push(index);
        let mut next = 0;
        while let Some(&founded) = self.stack.get(next) {
            next += 1;
            for &at in &self.dependents[founded as usize] {
                *ticks += 1;
                self.rules.supports[at as usize].missing -= 1;
                let support = &self.rules.supports[at as usize];
                let head = self.nodes[support.head as usize];
                if head.source == NONE && self.is_valid(at, trail) && !trail.is_false(head.lit) {
                    self.nodes[support.head as usize].source = at;
                    self.stack.push(support.head);
                }
            }
        }
        self.stack.clear();
    }

    /// Grows `set` from `first` until every support that is not false needs a member.
    fn collect_set(&mut self, first: u32, trail: &Trail, ticks: &mut u64) {
        self.set.clear();
        self.set.push(first);
        self.nodes[first as usize].in_set = true;
        let mut next = 0;
        while let Some(&member) = self.set.get(next) {
            next += 1;
            for &at in &self.supports_of[member as usize] {
                *ticks += 2;
                let support = self.rules.supports[at as usize];
                let needs = &self.rules.needs[at as usize];
                let is_sum = support.sum != NONE;
                if needs.is_empty()
                    || self.rules.is_false(at, trail)
                    || !is_sum && needs.iter().any(|&n| self.nodes[n as usize].in_set)
                {
                    continue;
                }
                for &index in needs {
                    let node = &mut self.nodes[index as usize];
                    if node.source == NONE && !node.in_set && !trail.is_false(node.lit) {
                        node.in_set = true;
                        self.set.push(index);
                        if !is_sum {
                            break;
                        }
                    }
                }
            }
        }
    }

    /// Appends to `reason_lits` the false literals that leave `set` without support from outside.
    fn collect_reason(&mut self, trail: &Trail) {
        let start = self.reason_lits.len();
        let reason = &mut self.reason_lits;
        for &at in self.set.iter().flat_map(|&member| &self.supports_of[member as usize]) {
            let support = &self.rules.supports[at as usize];
            if support.sum != NONE && !self.rules.is_false(at, trail) {
                reason.extend(self.rules.terms_of(support).iter().map(|t| t.lit).filter(|&lit| trail.is_false(lit)));
            } else if support.sum != NONE
                || !self.rules.needs[at as usize].iter().any(|&n| self.nodes[n as usize].in_set)
            {
                let falsified = self.rules.bodies[at as usize].iter().filter(|&&lit| trail.is_false(lit));
                reason.extend(falsified.min_by_key(|&&lit| trail.level_of(lit)));
            }
        }
        reason.extract_if(start.., |&mut lit| trail.level_of(lit) == 0).for_each(drop);
        self.reasons.push(Falsified { level: trail.level(), end: reason.len() as u32 });
    }

    fn reason(&self, number: u32) -> &[Lit] {
        let start = number.checked_sub(1).map_or(0, |before| self.reasons[before as usize].end);
        &self.reason_lits[start as usize..self.reasons[number as usize].end as usize]
    }

    fn falsify_set(&mut self, inference: &mut Inference) -> Result<(), Contradiction> {
        let Assignment(trail) = inference.assignment();
        let note = self.reasons.len() as u32;
        self.collect_reason(trail);
        self.set.iter().for_each(|&member| self.nodes[member as usize].in_set = false);
        let members = self.set.iter().map(|&member| self.nodes[member as usize].lit);
        let loop_clause = |held: Lit| self.reason(note).iter().copied().chain([!held]);
        if let Some(held) = members.clone().filter(|&lit| trail.is_true(lit)).min_by_key(|&lit| trail.level_of(lit)) {
            return Err(inference.contradict(loop_clause(held)));
        }
        for lit in members {
            // Two members may be one variable with opposite signs.
            if inference.assignment().is_true(lit) {
                return Err(inference.contradict(loop_clause(lit)));
            } else if !inference.assignment().is_false(lit) {
                inference.imply(!lit, note);
            }
        }
        Ok(())
    }
}

impl Propagator for Unfounded {
    fn lits(&self) -> Vec<Lit> {
        let terms = self.rules.terms.iter().flatten().map(|term| term.lit);
        let bodies = self.rules.bodies.iter().flatten().copied();
        self.nodes.iter().map(|node| node.lit).chain(bodies).chain(terms).collect()
    }

    /// Makes one unfounded set false, if there is any.
    fn propagate(&mut self, inference: &mut Inference) -> Result<(), Contradiction> {
        let (trail, ticks) = (&*inference.trail, &mut *inference.ticks);
        self.withdraw_sources(trail, ticks);
        for at in self.searched..self.todo.len() {
            self.find_source(self.todo[at], trail, ticks);
        }
        self.todo.extract_if(self.searched.., |node| self.nodes[*node as usize].source != NONE).for_each(drop);
        self.searched = self.todo.len();
        while let Some(&index) = self.todo.last() {
            let node = self.nodes[index as usize];
            debug_assert_eq!(node.source, NONE);
            if !trail.is_false(node.lit) {
                self.collect_set(index, trail, ticks);
                return self.falsify_set(inference);
            }
            let level = trail.level_of(node.lit) as usize;
            self.dormant.resize_with(self.dormant.len().max(level + 1), Vec::new);
            self.dormant[level].push(index);
            self.todo.pop();
            self.searched -= 1;
        }
        Ok(())
    }

    fn explain(&self, _: Lit, note: u32, _: Assignment, reason: &mut Vec<Lit>) {
        reason.extend_from_slice(self.reason(note));
    }

    /// Derives nodes until nothing changes, and demands that all others are false.
    fn assert_fixpoint(&self, Assignment(trail): Assignment) {
        let mut is_derived = vec![false; self.nodes.len()];
        let derives = |index: usize, is_derived: &[bool]| {
            let support = &self.rules.supports[index];
            if self.rules.is_false(index as u32, trail) || trail.is_false(self.nodes[support.head as usize].lit) {
                return false;
            } else if support.sum == NONE {
                return self.rules.needs[index].iter().all(|&node| is_derived[node as usize]);
            }
            let counts =
                |term: &&Term| !trail.is_false(term.lit) && term.node.is_none_or(|node| is_derived[node as usize]);
            let reached: i64 = self.rules.terms_of(support).iter().filter(counts).map(|term| term.weight).sum();
            reached >= self.rules.bounds[support.sum as usize]
        };
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (index, support) in self.rules.supports.iter().enumerate() {
                if !is_derived[support.head as usize] && derives(index, &is_derived) {
                    is_derived[support.head as usize] = true;
                    has_grown = true;
                }
            }
        }
        for (node, is_derived) in self.nodes.iter().zip(is_derived) {
            if !trail.is_false(node.lit) {
                assert!(is_derived, "an unfounded atom is false");
                assert!(node.source != NONE && self.is_valid(node.source, trail), "an atom that may hold has a source");
            }
        }
    }

    fn backtrack(&mut self, level: u32, start: usize) {
        self.head = self.head.min(start);
        self.searched = 0;
        for woken in self.dormant.iter_mut().skip(level as usize + 1) {
            self.todo.append(woken);
        }
        self.dormant.truncate(level as usize + 1);
        while self.reasons.pop_if(|reason| reason.level > level).is_some() {}
        self.reason_lits.truncate(self.reasons.last().map_or(0, |reason| reason.end as usize));
    }
}
