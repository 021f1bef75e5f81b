//! One solution of the true edges, which is mended for each new one. It stays a solution when edges are undone.
//!
//! The method is that of Cotton and Maler, "Fast and flexible difference constraint propagation for DPLL(T)", 2006.

use super::bounds::Side;
use super::graph::{Difference, Graph};
use std::collections::BinaryHeap;

#[derive(Clone, Copy, Default)]
struct Node {
    /// It only ever rises, and so needs more room than any path.
    value: i128,
    /// By how much it has to rise for the new edge, and through which edge.
    rise: i128,
    through: u32,
}

#[derive(Clone, Default)]
pub(super) struct Potential {
    nodes: Vec<Node>,
    rising: Vec<usize>,
    queue: BinaryHeap<(i128, usize)>,
}

impl Potential {
    pub fn grow_to(&mut self, nodes: usize) {
        self.nodes.resize(nodes, Node::default());
    }

    fn lack(&self, edge: Difference) -> i128 {
        self.nodes[edge.from as usize].value + i128::from(edge.least) - self.nodes[edge.to as usize].value
    }

    pub fn satisfies(&self, edge: Difference) -> bool {
        self.lack(edge) <= 0
    }

    fn raise(&mut self, node: usize, rise: i128, through: u32) {
        let entry = &mut self.nodes[node];
        if rise > entry.rise {
            if entry.rise == 0 {
                self.rising.push(node);
            }
            entry.rise = rise;
            entry.through = through;
            self.queue.push((entry.rise, node));
        }
    }

    /// Makes room for an edge that is not switched on yet, or returns the edges of a positive cycle through it.
    pub fn admit(&mut self, new: u32, graph: &Graph, ticks: &mut u64) -> Result<(), Vec<u32>> {
        let edge = graph.edges[new as usize];
        self.raise(edge.to as usize, self.lack(edge), new);
        while let Some((rise, node)) = self.queue.pop().filter(|_| self.nodes[edge.from as usize].rise == 0) {
            if rise == self.nodes[node].rise {
                *ticks += 2 + graph.holding(Side::Lower, node).len() as u64;
                for &next in graph.holding(Side::Lower, node) {
                    let onward = graph.edges[next as usize];
                    self.raise(onward.to as usize, self.lack(onward) + rise, next);
                }
            }
        }
        let has_cycle = self.nodes[edge.from as usize].rise > 0;
        self.queue.clear();
        for node in self.rising.drain(..) {
            let rise = std::mem::take(&mut self.nodes[node].rise);
            self.nodes[node].value += if has_cycle { 0 } else { rise };
        }
        if !has_cycle {
            return Ok(());
        }
        let before =
            |&index: &u32| (index != new).then(|| self.nodes[graph.edges[index as usize].from as usize].through);
        Err(std::iter::successors(Some(self.nodes[edge.from as usize].through), before).collect())
    }
}
