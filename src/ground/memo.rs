//! What a join step has worked out once, and need not work out again.

use super::index::RowSet;
use crate::symbol::Symbol;

/// Results by the values of the global slots that they depend on.
#[derive(Debug)]
pub struct Memo<T> {
    globals: Vec<u32>,
    /// None if each key comes only once, since the key is all that the join has bound.
    keys: Option<RowSet>,
    key: Vec<Symbol>,
    pub results: Vec<T>,
}

impl<T> Memo<T> {
    pub fn new(globals: &[u32], bound: &[bool]) -> Self {
        let repeats = bound.iter().filter(|&&is_bound| is_bound).count() > globals.len() || globals.is_empty();
        Memo { globals: globals.to_vec(), keys: repeats.then(RowSet::default), key: Vec::new(), results: Vec::new() }
    }

    /// The place of the result for `slots`. If that is the length of `results`, the caller must push it.
    pub fn place(&mut self, slots: &[Symbol]) -> usize {
        let Some(keys) = &mut self.keys else {
            self.results.clear();
            return 0;
        };
        self.key.clear();
        self.key.extend(self.globals.iter().map(|&slot| slots[slot as usize]));
        let (place, _) = keys.insert(&self.key);
        debug_assert!(place as usize <= self.results.len(), "the caller has pushed each earlier result");
        place as usize
    }
}
