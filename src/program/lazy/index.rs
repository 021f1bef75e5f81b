//! A table in the order of some of its columns, so that the rows with given values there lie side by side.

use super::{Code, Table};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// Keys are addressed directly if that takes no more than so many places for each row.
const SPARSEST: u128 = 8;

#[derive(Debug)]
enum Buckets {
    /// For each column of the key its least code and its number of codes; then where the rows of each key start.
    Dense(Vec<(Code, u64)>, Vec<u32>),
    Hashed(FxHashMap<Vec<Code>, Range<u32>>),
}

#[derive(Debug)]
pub struct Index {
    pub rows: Table,
    buckets: Buckets,
}

#[inline]
fn address(ranges: &[(Code, u64)], key: impl Iterator<Item = Code>) -> Option<usize> {
    let mut address = 0;
    for (&(least, count), code) in ranges.iter().zip(key) {
        let offset = code.wrapping_sub(least) as u64;
        if offset >= count {
            return None;
        }
        address = address * count + offset;
    }
    Some(address as usize)
}

impl Index {
    pub(super) fn new(table: &Table, columns: &[usize]) -> Self {
        let key = |row: usize| columns.iter().map(move |&column| table.row(row)[column]);
        let mut order: Vec<usize> = (0..table.atoms.len()).collect();
        order.sort_by(|&a, &b| key(a).cmp(key(b)));
        let rows = Table {
            width: table.width,
            codes: order.iter().flat_map(|&row| table.row(row)).copied().collect(),
            atoms: order.iter().map(|&row| table.atoms[row]).collect(),
        };
        let range = |&column: &usize| {
            let codes = || order.iter().map(|&row| table.row(row)[column]);
            let least = codes().min().unwrap_or(0);
            (least, codes().max().unwrap_or(0).abs_diff(least) + 1)
        };
        let ranges: Vec<(Code, u64)> = columns.iter().map(range).collect();
        let places = ranges.iter().fold(1u128, |places, &(_, count)| places.saturating_mul(count.into()));
        let buckets = if places <= SPARSEST * (order.len() as u128 + 1) {
            let mut starts = vec![0; places as usize + 1];
            for &row in &order {
                starts[1 + address(&ranges, key(row)).expect("the ranges cover all rows")] += 1;
            }
            (1..starts.len()).for_each(|place| starts[place] += starts[place - 1]);
            Buckets::Dense(ranges, starts)
        } else {
            let mut buckets: FxHashMap<Vec<Code>, Range<u32>> = FxHashMap::default();
            for (place, &row) in (0..).zip(&order) {
                buckets.entry(key(row).collect()).or_insert(place..place).end += 1;
            }
            Buckets::Hashed(buckets)
        };
        Index { rows, buckets }
    }

    /// The rows that have the codes of the slots `key` in its columns.
    #[inline]
    pub(super) fn matching(&self, key: &[u32], codes: &[Code], scratch: &mut Vec<Code>) -> Range<usize> {
        let key = key.iter().map(|&slot| codes[slot as usize]);
        let range = match &self.buckets {
            Buckets::Dense(ranges, starts) => {
                address(ranges, key).map_or(0..0, |place| starts[place]..starts[place + 1])
            }
            Buckets::Hashed(buckets) => {
                scratch.extend(key);
                let range = buckets.get(scratch).cloned().unwrap_or(0..0);
                scratch.clear();
                range
            }
        };
        range.start as usize..range.end as usize
    }
}
