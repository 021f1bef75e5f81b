//! The edges, by their ends and by their conditions.

use super::bounds::Side;
use crate::lit::Lit;
use rustc_hash::FxHashMap;

/// If `condition` holds, the number `to` is at least `least` more than the number `from`. The number 0 is zero.
///
/// The absolute values of `least` along any path must add up to less than 2^61.
#[derive(Clone, Copy, Debug)]
pub struct Difference<Condition = Lit> {
    pub from: u32,
    pub to: u32,
    pub least: i64,
    pub condition: Condition,
}

impl<Condition> Difference<Condition> {
    pub fn under<Other>(&self, condition: Other) -> Difference<Other> {
        Difference { from: self.from, to: self.to, least: self.least, condition }
    }
}

/// The edges that lead away from a node, on each `Side`.
#[derive(Clone, Default)]
struct Node {
    all: [Vec<u32>; 2],
    holding: [Vec<u32>; 2],
}

#[derive(Clone, Default)]
pub(super) struct Graph {
    pub edges: Vec<Difference>,
    nodes: Vec<Node>,
    by_ends: FxHashMap<(u32, u32), Vec<u32>>,
    /// The edges of one condition form a list. These are by literal, and by edge.
    first: Vec<Option<u32>>,
    next: Vec<Option<u32>>,
}

impl Graph {
    pub fn nodes(&self) -> usize {
        self.nodes.len()
    }

    pub fn add(&mut self, edge: Difference) {
        let index = self.edges.len() as u32;
        let condition = edge.condition.index();
        self.nodes.resize_with(self.nodes.len().max(edge.from.max(edge.to) as usize + 1), Node::default);
        self.first.resize(self.first.len().max(condition + 1), None);
        self.next.push(self.first[condition].replace(index));
        for side in Side::BOTH {
            self.nodes[side.ends(edge).0].all[side as usize].push(index);
        }
        self.by_ends.entry((edge.from, edge.to)).or_default().push(index);
        self.edges.push(edge);
    }

    pub fn between(&self, from: u32, to: u32) -> &[u32] {
        self.by_ends.get(&(from, to)).map_or(&[], Vec::as_slice)
    }

    #[inline]
    pub fn first_under(&self, condition: Lit) -> Option<u32> {
        *self.first.get(condition.index())?
    }

    pub fn next_under(&self, edge: u32) -> Option<u32> {
        self.next[edge as usize]
    }

    pub fn all(&self, side: Side, node: usize) -> &[u32] {
        &self.nodes[node].all[side as usize]
    }

    pub fn holding(&self, side: Side, node: usize) -> &[u32] {
        &self.nodes[node].holding[side as usize]
    }

    pub fn switch_on(&mut self, edge: u32) {
        for side in Side::BOTH {
            self.nodes[side.ends(self.edges[edge as usize]).0].holding[side as usize].push(edge);
        }
    }

    /// It must be the last that was switched on.
    pub fn switch_off(&mut self, edge: u32) {
        for side in Side::BOTH {
            let last = self.nodes[side.ends(self.edges[edge as usize]).0].holding[side as usize].pop();
            debug_assert_eq!(last, Some(edge));
        }
    }
}
