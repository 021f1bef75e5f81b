//! The longest paths from zero and to zero, with their history, from which a reason is read when it is needed.

use super::graph::{Difference, Graph};
use std::collections::VecDeque;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    /// Along the edges from zero. The length of a path is a lower bound.
    Lower,
    /// Against the edges from zero. The length of a path is the negative of an upper bound.
    Upper,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Lower, Side::Upper];

    /// Where a path on this side enters the edge, and where it leaves it.
    #[inline]
    pub fn ends(self, edge: Difference) -> (usize, usize) {
        let (from, to) = (edge.from as usize, edge.to as usize);
        if self == Side::Lower { (from, to) } else { (to, from) }
    }
}

/// A path to `node`, which is that of `parent` and one more edge.
#[derive(Clone, Copy)]
struct Bound {
    length: i64,
    side: Side,
    node: u32,
    edge: u32,
    parent: u32,
    /// The shorter path that it has replaced.
    replaced: u32,
}

#[derive(Clone, Default)]
pub(super) struct Bounds {
    /// It begins with the two empty paths.
    history: Vec<Bound>,
    /// By node and side, a place in the history.
    current: Vec<[u32; 2]>,
    queue: VecDeque<u32>,
}

impl Bounds {
    pub fn grow_to(&mut self, nodes: usize) {
        if self.history.is_empty() {
            let empty = |side| Bound { length: 0, side, node: 0, edge: NONE, parent: NONE, replaced: NONE };
            self.history = Side::BOTH.map(empty).to_vec();
            self.current = vec![[0, 1]];
        }
        self.current.resize(nodes, [NONE; 2]);
    }

    pub fn len(&self) -> usize {
        self.history.len()
    }

    #[inline]
    pub fn value(&self, bound: u32) -> i64 {
        self.history[bound as usize].length
    }

    #[inline]
    pub fn of(&self, side: Side, node: usize) -> Option<u32> {
        Some(self.current[node][side as usize]).filter(|&bound| bound != NONE)
    }

    fn is_current(&self, bound: usize) -> bool {
        let Bound { side, node, .. } = self.history[bound];
        self.of(side, node as usize) == Some(bound as u32)
    }

    #[inline]
    fn extend(&mut self, side: Side, edge: u32, graph: &Graph) {
        let difference = graph.edges[edge as usize];
        let (tail, tip) = side.ends(difference);
        let Some(parent) = self.of(side, tail) else { return };
        let length = self.value(parent) + difference.least;
        if self.of(side, tip).is_none_or(|known| self.value(known) < length) {
            let place = self.history.len() as u32;
            let replaced = std::mem::replace(&mut self.current[tip][side as usize], place);
            self.history.push(Bound { length, side, node: tip as u32, edge, parent, replaced });
            self.queue.push_back(place);
        }
    }

    /// Follows an edge that has just been switched on, and that has closed no positive cycle.
    pub fn tighten(&mut self, edge: u32, graph: &Graph, ticks: &mut u64) {
        Side::BOTH.into_iter().for_each(|side| self.extend(side, edge, graph));
        while let Some(bound) = self.queue.pop_front() {
            if self.is_current(bound as usize) {
                let Bound { side, node, .. } = self.history[bound as usize];
                let onward = graph.holding(side, node as usize);
                *ticks += 2 + onward.len() as u64;
                onward.iter().for_each(|&edge| self.extend(side, edge, graph));
            }
        }
    }

    pub fn changed_since(&self, first: usize) -> impl Iterator<Item = (Side, usize)> {
        let current = (first..self.history.len()).filter(|&bound| self.is_current(bound));
        current.map(|bound| (self.history[bound].side, self.history[bound].node as usize))
    }

    /// The bounds of the two ends, if the edge does not fit between them.
    #[inline]
    pub fn refusing(&self, edge: Difference) -> Option<[u32; 2]> {
        let bounds = [self.of(Side::Lower, edge.from as usize)?, self.of(Side::Upper, edge.to as usize)?];
        (self.value(bounds[0]) + edge.least + self.value(bounds[1]) > 0).then_some(bounds)
    }

    /// Visits the edges of a path that is at most `slack` shorter than `bound`. Older paths make better reasons.
    pub fn trace(&self, mut bound: u32, slack: &mut i64, mut visit: impl FnMut(u32)) {
        loop {
            let Bound { length, edge, parent, replaced, .. } = self.history[bound as usize];
            if replaced != NONE && length - self.value(replaced) <= *slack {
                *slack -= length - self.value(replaced);
                bound = replaced;
            } else if parent == NONE {
                return;
            } else {
                visit(edge);
                bound = parent;
            }
        }
    }

    pub fn truncate(&mut self, length: usize) {
        for Bound { side, node, replaced, .. } in self.history.drain(length..).rev() {
            self.current[node as usize][side as usize] = replaced;
        }
    }
}
