//! Many small lists in one allocation.

use std::ops::{Index, Range};

/// Like `Vec::resize`, for the arrays that are as long as the program. They mostly grow by a few places, and the room
/// that doubling reserves would count towards the memory limit.
pub(crate) fn lengthen<T: Clone>(array: &mut Vec<T>, len: usize, value: T) {
    if len > array.capacity() {
        array.reserve_exact(len - array.len() + len / 8);
    }
    array.resize(len, value);
}

/// Asks for `array[at]` to be brought into the cache. Stable Rust can do that only on x86.
#[inline(always)]
pub(crate) fn prefetch<T>(array: &[T], at: usize) {
    let _address = array.as_ptr().wrapping_add(at);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch reads nothing, so any address will do.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(_address.cast());
    }
}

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
    /// The size of the pool when it last had no holes.
    tidy_size: usize,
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
        Lists { extents, pool: vec![T::default(); end as usize], tidy_size: end as usize }
    }

    pub fn grow_to(&mut self, keys: usize) {
        if self.extents.len() < keys {
            lengthen(&mut self.extents, keys, Extent::default());
        }
    }

    #[inline(always)]
    pub fn prefetch(&self, key: usize) {
        prefetch(&self.pool, self.extents[key].start as usize);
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

    /// Like `push`, but a full list first drops what `keep` refuses, and moves only if that frees too little.
    #[inline]
    pub fn push_thinning(&mut self, key: usize, item: T, keep: impl FnMut(T) -> bool) {
        let Extent { len, capacity, .. } = self.extents[key];
        if len == capacity {
            self.retain(key, keep);
            if self.extents[key].len >= capacity - capacity / 16 {
                self.relocate(key);
            }
        }
        self.push(key, item);
    }

    #[cold]
    fn relocate(&mut self, key: usize) {
        let Extent { start, len, .. } = self.extents[key];
        let moved = Extent { start: self.pool.len() as u32, len, capacity: len + len / 2 + 2 };
        lengthen(&mut self.pool, moved.start as usize + moved.capacity as usize, T::default());
        self.pool.copy_within(start as usize..(start + len) as usize, moved.start as usize);
        self.extents[key] = moved;
    }

    /// Takes back the room that lists have left behind or no longer need, once the pool has grown by half.
    pub fn defragment(&mut self) {
        if 2 * self.pool.len() <= 3 * self.tidy_size + self.extents.len() {
            return;
        }
        let mut keys: Vec<u32> =
            (0..).zip(&self.extents).filter(|(_, at)| at.capacity > 0).map(|(key, _)| key).collect();
        keys.sort_unstable_by_key(|&key| self.extents[key as usize].start);
        let mut end = 0;
        for key in keys {
            let Extent { start, len, capacity } = self.extents[key as usize];
            self.pool.copy_within(start as usize..(start + len) as usize, end as usize);
            let capacity = capacity.min(2 * len + 2);
            self.extents[key as usize] = Extent { start: end, len, capacity };
            end += capacity;
        }
        self.extents.iter_mut().filter(|extent| extent.capacity == 0).for_each(|extent| extent.start = 0);
        self.pool.truncate(end as usize);
        self.tidy_size = self.pool.len();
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

/// Lists that grow, where most keys have none. Such a key takes a third of the room, and so of the cache.
#[derive(Clone, Debug, Default)]
pub(crate) struct SparseLists<T> {
    /// By key, one more than its number in `lists`, or 0.
    numbers: Vec<u32>,
    pub lists: Lists<T>,
}

impl<T: Copy + Default> SparseLists<T> {
    /// Empty lists with room for exactly `sizes`.
    pub fn with_room(mut sizes: Vec<u32>) -> Self {
        let used: Vec<u32> = sizes.iter().copied().filter(|&size| size > 0).collect();
        sizes.iter_mut().filter(|size| **size > 0).zip(1..).for_each(|(size, number)| *size = number);
        SparseLists { numbers: sizes, lists: Lists::with_room(&used) }
    }

    #[inline]
    fn number(&self, key: usize) -> Option<usize> {
        (*self.numbers.get(key)? as usize).checked_sub(1)
    }

    pub fn push(&mut self, key: usize, item: T) {
        let number = self.number(key).unwrap_or_else(|| {
            self.numbers.resize(self.numbers.len().max(key + 1), 0);
            self.lists.extents.push(Extent::default());
            self.numbers[key] = self.lists.extents.len() as u32;
            self.lists.extents.len() - 1
        });
        self.lists.push(number, item);
    }

    /// Where the list of a key lies in the pool.
    #[inline]
    pub fn places(&self, key: usize) -> Range<usize> {
        let Extent { start, len, .. } = self.number(key).map_or(Extent::default(), |at| self.lists.extents[at]);
        start as usize..start as usize + len as usize
    }

    #[inline]
    pub fn get(&self, key: usize) -> &[T] {
        &self.lists.pool[self.places(key)]
    }

    pub fn retain(&mut self, key: usize, keep: impl FnMut(T) -> bool) {
        if let Some(number) = self.number(key) {
            self.lists.retain(number, keep);
        }
    }

    pub fn retain_all(&mut self, mut keep: impl FnMut(T) -> bool) {
        (0..self.lists.extents.len()).for_each(|number| self.lists.retain(number, &mut keep));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_in_one_pool_behave_like_separate_vectors() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let mut lists = Lists::with_room(&[0, 3, 1, 0]);
        let mut vectors = vec![Vec::new(); 4];
        let mut sparse = SparseLists::with_room(vec![0, 3, 1]);
        for _ in 0..2000 {
            let (key, item) = (rng.usize(..4), rng.u8(..));
            if item % 16 == 0 {
                lists.retain(key, |other| other > item);
                lists.defragment();
                sparse.retain(key, |other| other > item);
                vectors[key].retain(|&other| other > item);
            } else {
                if item % 2 == 0 {
                    lists.push(key, item)
                } else {
                    lists.push_thinning(key, item, |_| true)
                }
                sparse.push(key, item);
                vectors[key].push(item);
            }
            assert!((0..4).all(|key| lists[key] == vectors[key] && sparse.get(key) == vectors[key]));
        }
    }
}
