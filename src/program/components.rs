//! Strongly connected components, for the predicates of the grounder and the atoms of the rewriter.

use petgraph::graph::{DiGraph, NodeIndex};
use sseq_solver::{Groups, Rules};

#[derive(Debug, Default)]
pub struct Components {
    /// The nodes of each component. A component comes after all that it depends on.
    pub members: Groups<u32>,
    /// The component of each node.
    pub of: Vec<u32>,
}

/// An edge leads from a node to one that it depends on.
pub fn strong_components(nodes: usize, edges: impl Iterator<Item = (u32, u32)>) -> Components {
    let mut graph = DiGraph::<(), (), u32>::with_capacity(nodes, edges.size_hint().0);
    (0..nodes).for_each(|_| _ = graph.add_node(()));
    // Mirrored numbers make independent components come out in the order of their nodes.
    let mirror = |node: u32| nodes as u32 - 1 - node;
    edges.for_each(|(from, to)| _ = graph.add_edge(NodeIndex::from(mirror(from)), NodeIndex::from(mirror(to)), ()));
    let mut components = Components { members: Groups::default(), of: vec![0; nodes] };
    // Kosaraju's algorithm, because petgraph's Tarjan recurses and overflows the stack on long chains.
    for members in petgraph::algo::kosaraju_scc(&graph) {
        let component = components.members.push(members.iter().map(|node| mirror(node.index() as u32)));
        components.members[component].iter().for_each(|&node| components.of[node as usize] = component as u32);
    }
    components
}

impl Components {
    /// The components of atoms: a head depends on its body, and the heads of a disjunction on each other.
    pub fn of_rules(rules: &Rules) -> Self {
        let edges = rules.iter().filter(|rule| !rule.is_constraint()).flat_map(|rule| {
            let first = rule.head[0].atom().0;
            let ring = rule.heads().skip(1).flat_map(move |other| [(first, other.0), (other.0, first)]);
            rule.body.iter().map(move |literal| (first, literal.atom().0)).chain(ring)
        });
        strong_components(rules.atom_count(), edges)
    }
}
