//! Many small lists in one allocation.

use std::ops::Index;

/// Lists that never change, grouped by a numeric key.
#[derive(Clone, Debug, Default)]
pub struct Groups<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> Groups<T> {
    /// Groups `(key, item)` pairs, keeping their order within each key.
    pub fn new(keys: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0u32; keys + 2];
        pairs.clone().for_each(|(key, _)| starts[key + 2] += 1);
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let mut items = vec![T::default(); starts[keys + 1] as usize];
        pairs.for_each(|(key, item)| {
            items[starts[key + 1] as usize] = item;
            starts[key + 1] += 1;
        });
        starts.pop();
        Groups { starts, items }
    }

    /// Adds a list under the next key, which it returns.
    pub fn push(&mut self, items: impl IntoIterator<Item = T>) -> usize {
        if self.starts.is_empty() {
            self.starts.push(0);
        }
        self.items.extend(items);
        self.starts.push(self.items.len() as u32);
        self.starts.len() - 2
    }

    /// Adds the lists of `later` under the next keys.
    pub fn append(&mut self, later: Groups<T>) {
        if self.keys() == 0 {
            *self = later;
        } else {
            later.iter().for_each(|list| _ = self.push(list.iter().copied()));
        }
    }
}

impl<T> Groups<T> {
    pub fn keys(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    /// The length of all lists together.
    pub fn size(&self) -> usize {
        self.items.len()
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[T]> + ExactSizeIterator + Clone {
        (0..self.keys()).map(|key| &self[key])
    }
}

impl<T> Index<usize> for Groups<T> {
    type Output = [T];

    /// A key past the last has the empty list.
    #[inline]
    fn index(&self, key: usize) -> &[T] {
        match self.starts.get(key..key + 2) {
            Some(range) => &self.items[range[0] as usize..range[1] as usize],
            None => &[],
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extent {
    pub start: u32,
    pub len: u32,
    capacity: u32,
}

/// Lists that grow. A full list moves to the end of the pool, so pushing to one never moves another's indices.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lists<T> {
    pub extents: Vec<Extent>,
    pub pool: Vec<T>,
}

impl<T: Copy + Default> Lists<T> {
    /// Empty lists with room for exactly `sizes`.
    pub fn with_room(sizes: &[u32]) -> Self {
        let mut end = 0;
        let place = |&capacity: &u32| {
            end += capacity;
            Extent { start: end - capacity, len: 0, capacity }
        };
        let extents = sizes.iter().map(place).collect();
        Lists { extents, pool: vec![T::default(); end as usize] }
    }

    pub fn grow_to(&mut self, keys: usize) {
        if self.extents.len() < keys {
            self.extents.resize(keys, Extent::default());
        }
    }

    #[inline(always)]
    pub fn push(&mut self, key: usize, item: T) {
        if self.extents[key].len == self.extents[key].capacity {
            self.relocate(key);
        }
        let extent = &mut self.extents[key];
        self.pool[(extent.start + extent.len) as usize] = item;
        extent.len += 1;
    }

    #[cold]
    fn relocate(&mut self, key: usize) {
        let Extent { start, len, .. } = self.extents[key];
        let moved = Extent { start: self.pool.len() as u32, len, capacity: (len * 2).max(2) };
        self.pool.extend_from_within(start as usize..(start + len) as usize);
        self.pool.resize(moved.start as usize + moved.capacity as usize, T::default());
        self.extents[key] = moved;
    }

    /// Like indexing, but a key past the last has the empty list.
    #[inline]
    pub fn get(&self, key: usize) -> &[T] {
        if key < self.extents.len() { &self[key] } else { &[] }
    }

    pub fn retain(&mut self, key: usize, mut keep: impl FnMut(T) -> bool) {
        let extent = &mut self.extents[key];
        let items = &mut self.pool[extent.start as usize..(extent.start + extent.len) as usize];
        let mut kept = 0;
        for at in 0..items.len() {
            if keep(items[at]) {
                items[kept] = items[at];
                kept += 1;
            }
        }
        extent.len = kept as u32;
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, key: usize) -> &[T] {
        let extent = self.extents[key];
        &self.pool[extent.start as usize..extent.start as usize + extent.len as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_in_one_pool_behave_like_separate_vectors() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let (mut lists, mut vectors) = (Lists::with_room(&[0, 3, 1, 0]), vec![Vec::new(); 4]);
        for _ in 0..2000 {
            let (key, item) = (rng.usize(..4), rng.u8(..));
            if item % 16 == 0 {
                lists.retain(key, |other| other > item);
                vectors[key].retain(|&other| other > item);
            } else {
                lists.push(key, item);
                vectors[key].push(item);
            }
            assert!((0..4).all(|key| lists[key] == vectors[key]));
        }
    }
}
