//! Sets of rows of symbols, and the indexes of a relation that are built on them.

use super::expr::{Matcher, Probe};
use crate::program::Predicate;
use crate::symbol::{Symbol, Symbols, hash_row, same_row};
use hashbrown::HashTable;

pub const NONE: u32 = u32::MAX;

/// Numbers rows of equal length in the order of their first appearance.
#[derive(Debug, Default)]
pub struct RowSet {
    table: HashTable<u32>,
    rows: Vec<Symbol>,
}

impl RowSet {
    #[inline(always)]
    pub fn find(&self, row: &[Symbol]) -> Option<u32> {
        let is_same = |&known: &u32| same_row(self.row(known, row.len()), row);
        self.table.find(hash_row(0, row), is_same).copied()
    }

    #[inline]
    pub fn row(&self, number: u32, len: usize) -> &[Symbol] {
        &self.rows[number as usize * len..][..len]
    }

    /// The number of `row`, and whether it is new.
    #[inline]
    pub fn insert(&mut self, row: &[Symbol]) -> (u32, bool) {
        debug_assert_eq!(self.rows.len(), self.table.len() * row.len(), "all rows have one length");
        if let Some(known) = self.find(row) {
            return (known, false);
        }
        let number = self.table.len() as u32;
        self.rows.extend(row.iter().copied());
        let rehash = |&known: &u32| hash_row(0, &self.rows[known as usize * row.len()..][..row.len()]);
        self.table.insert_unique(hash_row(0, row), number, rehash);
        (number, true)
    }
}

/// The derived atoms of a relation by the keys of one shape. Atoms of one key are chained in the order of derivation.
#[derive(Debug)]
pub struct Index {
    pub shape: Matcher,
    keys: RowSet,
    /// For each key, its first and its last position.
    chains: Vec<(u32, u32)>,
    /// For each position indexed so far, the next one with the same key.
    pub next: Vec<u32>,
}

impl Index {
    pub fn new(shape: Matcher) -> Self {
        Index { shape, keys: RowSet::default(), chains: Vec::new(), next: Vec::new() }
    }

    /// Takes in the rows that were derived since the last call.
    #[inline]
    pub fn catch_up(&mut self, derived: &[u32], predicate: &Predicate, symbols: &Symbols, stack: &mut Vec<Symbol>) {
        if derived.len() > self.next.len() {
            self.take_in(derived, predicate, symbols, stack);
        }
    }

    fn take_in(&mut self, derived: &[u32], predicate: &Predicate, symbols: &Symbols, stack: &mut Vec<Symbol>) {
        let mut key = Vec::new();
        for (position, &row) in derived.iter().enumerate().skip(self.next.len()) {
            self.next.push(NONE);
            key.clear();
            let collect = |probe, symbol| {
                if probe == Probe::Key {
                    key.push(symbol);
                }
                true
            };
            if self.shape.walk(predicate.row(row), symbols, stack, collect) {
                match self.keys.insert(&key) {
                    (_, true) => self.chains.push((position as u32, position as u32)),
                    (known, false) => {
                        let (_, end) = &mut self.chains[known as usize];
                        let last = std::mem::replace(end, position as u32);
                        self.next[last as usize] = position as u32;
                    }
                }
            }
        }
    }

    pub fn key_count(&self) -> usize {
        self.chains.len()
    }

    #[inline]
    pub fn first(&self, key: &[Symbol]) -> u32 {
        let Some(known) = self.keys.find(key) else { return NONE };
        let (first, _) = self.chains[known as usize];
        first
    }
}
