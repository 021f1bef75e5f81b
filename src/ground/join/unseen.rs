//! A scan of facts that passes only the values which are new for what the join has bound so far.
//!
//! In `apart(A,C) :- less(A,B), less(B,C)` each head has an instance for every `B` in between. Here the `C` of each `B`
//! are a set of bits, and so are the `C` that an `A` has had, so one operation skips up to 64 instances.

use super::steps::Scan;
use crate::ground::index::RowSet;
use crate::ground::store::Store;
use crate::monitor::Stop;
use crate::symbol::Symbol;
use rustc_hash::FxHashMap;
use sseq_solver::Groups;
use std::ops::Range;

/// Those of 64 neighbouring values that are in a set.
#[derive(Clone, Copy, Debug, Default)]
struct Word {
    place: u32,
    bits: u64,
}

#[derive(Debug)]
pub struct UnseenScan {
    scan: Scan,
    /// The slots that the scan binds, and the earlier ones that still matter after it.
    value_slots: Vec<u32>,
    context_slots: Vec<u32>,
    values: RowSet,
    keys: RowSet,
    contexts: RowSet,
    /// By key, the values that the facts have with it.
    matches: Groups<Word>,
    /// By context and place of the word, the values that have passed.
    seen: FxHashMap<(u32, u32), u64>,
    /// The current context and key, the words of that key which are left, and what is left of the last one taken.
    context: u32,
    key: usize,
    left: Range<usize>,
    word: Word,
    row: Vec<Symbol>,
}

impl UnseenScan {
    /// All atoms of the scan must be facts, and none may be added.
    pub fn new(scan: Scan, value_slots: Vec<u32>, context_slots: Vec<u32>) -> Self {
        UnseenScan {
            scan,
            value_slots,
            context_slots,
            values: RowSet::default(),
            keys: RowSet::default(),
            contexts: RowSet::default(),
            matches: Groups::default(),
            seen: FxHashMap::default(),
            context: 0,
            key: 0,
            left: 0..0,
            word: Word::default(),
            row: Vec::new(),
        }
    }

    pub fn open(&mut self, store: &mut Store, slots: &mut [Symbol]) -> Result<bool, Stop> {
        if !self.scan.open(store, slots)? {
            return Ok(false);
        }
        let (key, is_new) = self.keys.insert(&self.scan.key);
        if is_new {
            self.collect_matches(store, slots);
        }
        self.context = number_in(&mut self.contexts, &self.context_slots, slots, &mut self.row);
        self.key = key as usize;
        self.left = 0..self.matches[self.key].len();
        self.word = Word::default();
        Ok(true)
    }

    fn collect_matches(&mut self, store: &mut Store, slots: &mut [Symbol]) {
        let mut values = Vec::new();
        let mut literals = Vec::new();
        while self.scan.next(store, slots, &mut literals) {
            values.push(number_in(&mut self.values, &self.value_slots, slots, &mut self.row));
        }
        debug_assert!(literals.is_empty(), "facts leave nothing in a body");
        values.sort_unstable();
        self.matches.push(values.chunk_by(|a, b| a / 64 == b / 64).map(|neighbours| Word {
            place: neighbours[0] / 64,
            bits: neighbours.iter().fold(0, |bits, value| bits | 1 << (value % 64)),
        }));
    }

    pub fn next(&mut self, slots: &mut [Symbol]) -> bool {
        while self.word.bits == 0 {
            let Some(at) = self.left.next() else { return false };
            let Word { place, bits } = self.matches[self.key][at];
            let seen = self.seen.entry((self.context, place)).or_default();
            self.word = Word { place, bits: bits & !*seen };
            *seen |= bits;
        }
        let value = 64 * self.word.place + self.word.bits.trailing_zeros();
        self.word.bits &= self.word.bits - 1;
        for (&slot, &symbol) in self.value_slots.iter().zip(self.values.row(value, self.value_slots.len())) {
            slots[slot as usize] = symbol;
        }
        true
    }
}

/// The number of the values of some slots. `row` is scratch space.
fn number_in(set: &mut RowSet, chosen: &[u32], slots: &[Symbol], row: &mut Vec<Symbol>) -> u32 {
    row.clear();
    row.extend(chosen.iter().map(|&slot| slots[slot as usize]));
    let (number, _) = set.insert(row);
    number
}
