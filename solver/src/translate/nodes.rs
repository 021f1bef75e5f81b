//! Atoms and bodies before they have variables. Equivalent nodes are merged, and equal conjunctions are one node.
//!
//! A node is written as a literal. Node 0 is true, and atom `n` is node `n + 1`.

use crate::lists::Groups;
use crate::lit::{Lit, Var, normalize};
use crate::rules::Literal;
use hashbrown::HashTable;
use rustc_hash::{FxHashMap, FxHasher};
use std::hash::Hasher;

#[inline]
fn hash_of(parts: &[Lit]) -> u32 {
    let mut hasher = FxHasher::default();
    parts.iter().for_each(|part| hasher.write_u32(part.0));
    hasher.finish() as u32
}

/// The table wants good bits at both ends.
#[inline]
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

/// A conjunction with its hash, which spares a look at its parts.
struct Known {
    index: u32,
    hash: u32,
}

pub(super) struct Nodes {
    /// A forest whose parents have lower numbers. After `number`, the literal of the search for each node.
    parents: Vec<Lit>,
    contradictory: bool,
    parts: Groups<Lit>,
    wholes: Vec<Lit>,
    known: HashTable<Known>,
    scratch: Vec<Lit>,
}

impl Nodes {
    pub fn new(atoms: usize) -> Self {
        Nodes {
            parents: (0..=atoms as u32).map(|node| Var(node).lit(true)).collect(),
            contradictory: false,
            parts: Groups::default(),
            wholes: Vec::new(),
            known: HashTable::new(),
            scratch: Vec::new(),
        }
    }

    #[inline]
    pub fn of(literal: Literal) -> Lit {
        Var(literal.atom().0 + 1).lit(literal.wants())
    }

    pub fn fresh(&mut self) -> Lit {
        let node = Var(self.parents.len() as u32).lit(true);
        self.parents.push(node);
        node
    }

    /// The parent of a node; after `number`, its literal in the search.
    #[inline]
    pub fn lit(&self, node: Lit) -> Lit {
        self.parents[node.var().index()].when(node.is_positive())
    }

    #[inline]
    pub fn root(&mut self, mut node: Lit) -> Lit {
        while self.lit(node) != node {
            let grandparent = self.lit(self.lit(node));
            self.parents[node.var().index()] = grandparent.when(node.is_positive());
            node = grandparent;
        }
        node
    }

    pub fn merge(&mut self, a: Lit, b: Lit) {
        let (a, b) = (self.root(a), self.root(b));
        let (low, high) = (a.min(b), a.max(b));
        if low == !high {
            self.contradictory = true;
        } else {
            self.parents[high.var().index()] = low.when(high.is_positive());
        }
    }

    /// Whether some node was merged with its own complement.
    pub fn is_contradictory(&self) -> bool {
        self.contradictory
    }

    #[inline]
    pub fn conjunction(&mut self, parts: impl IntoIterator<Item = Lit>) -> Lit {
        self.scratch.clear();
        for part in parts {
            match self.root(part) {
                Lit::TRUE => {}
                Lit::FALSE => return Lit::FALSE,
                root => self.scratch.push(root),
            }
        }
        if self.scratch.len() > 1 && !normalize(&mut self.scratch) {
            return Lit::FALSE;
        }
        if self.scratch.len() <= 1 {
            return self.scratch.first().copied().unwrap_or(Lit::TRUE);
        }
        let hash = hash_of(&self.scratch);
        let is_same = |known: &Known| known.hash == hash && self.parts[known.index as usize] == self.scratch;
        if let Some(known) = self.known.find(widened(hash), is_same) {
            return self.wholes[known.index as usize];
        }
        let index = self.parts.push(self.scratch.iter().copied()) as u32;
        self.known.insert_unique(widened(hash), Known { index, hash }, |known| widened(known.hash));
        let whole = self.fresh();
        self.wholes.push(whole);
        whole
    }

    pub fn conjunctions(&self) -> impl Iterator<Item = (Lit, &[Lit])> {
        self.wholes.iter().copied().zip(self.parts.iter())
    }

    /// Gives each class of nodes a literal: that of a member in `given`, or else a variable from `first` on. Returns how
    /// many variables there then are. No node can be added afterwards.
    pub fn number(&mut self, first: Var, given: impl Iterator<Item = (Lit, Lit)>) -> usize {
        self.known = HashTable::new();
        let mut pinned: FxHashMap<Var, Lit> = FxHashMap::default();
        for (node, lit) in [(Lit::TRUE, Lit::TRUE)].into_iter().chain(given) {
            let root = self.root(node);
            pinned.entry(root.var()).or_insert(lit.when(root.is_positive()));
        }
        let mut vars = first.0;
        for node in 0..self.parents.len() {
            let parent = self.parents[node];
            self.parents[node] = if parent.var().index() != node {
                self.lit(parent)
            } else if let Some(&lit) = pinned.get(&parent.var()) {
                lit
            } else {
                vars += 1;
                Var(vars - 1).lit(true)
            };
        }
        vars as usize
    }
}
