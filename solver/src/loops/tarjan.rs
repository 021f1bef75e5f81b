//! Tarjan's algorithm without recursion and without an allocation for each component.
//!
//! It runs on every program that the engine loads, and nearly all components there are single atoms.

use crate::lists::Groups;

pub(crate) const ACYCLIC: u32 = u32::MAX;
const UNSEEN: u32 = 0;
const DONE: u32 = u32::MAX;

/// For each node the number of its strongly connected component, or `ACYCLIC` if it lies on no cycle.
pub(crate) fn cyclic_components(edges: &Groups<u32>) -> Vec<u32> {
    let mut components = vec![ACYCLIC; edges.keys()];
    // One more than the lowest place on `stack` that the node reaches.
    let mut low = vec![UNSEEN; edges.keys()];
    let mut stack = Vec::new();
    let mut path = Vec::new();
    let mut count = 0;
    for root in 0..edges.keys() {
        let mut entered = (low[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entered.take() {
                stack.push(node);
                low[node] = stack.len() as u32;
                path.push((node, stack.len(), 0));
            }
            let Some((node, place, next)) = path.last_mut() else { break };
            match edges[*node].get(*next).map(|&child| child as usize) {
                Some(child) if low[child] == UNSEEN => entered = Some(child),
                Some(child) => {
                    low[*node] = low[*node].min(low[child]);
                    *next += 1;
                }
                None => {
                    if low[*node] as usize == *place {
                        let is_cyclic = stack.len() > *place || edges[*node].contains(&(*node as u32));
                        for member in stack.drain(*place - 1..) {
                            low[member] = DONE;
                            components[member] = if is_cyclic { count } else { ACYCLIC };
                        }
                        count += u32::from(is_cyclic);
                    }
                    path.pop();
                }
            }
        }
    }
    components
}
