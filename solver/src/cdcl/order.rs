//! Which variable to decide next: the one most active in recent conflicts. Every free variable is in the heap, or
//! is *cold*: it has no activity. A large program has mostly those, and a set of bits gives them in order for far less.

use super::schedule::SearchMode;
use crate::lists::lengthen;
use crate::lit::Var;

const ABSENT: u32 = u32::MAX;
const RESCALE_ABOVE: f32 = 1e30;

/// The heap holds the scores themselves, so that sifting reads one array.
#[derive(Clone, Copy, Debug)]
struct HeapEntry {
    score: f32,
    var: Var,
}

impl HeapEntry {
    /// Scores are never negative, so their bits order as they do. Ties go to the earlier variable.
    #[inline(always)]
    fn key(self) -> u64 {
        u64::from(self.score.to_bits()) << 32 | u64::from(!self.var.0)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Order {
    scores: Vec<f32>,
    /// The scores of the other modes; empty before they first run.
    waiting: [Vec<f32>; 3],
    /// How much of a bump each variable gets.
    pub weights: Vec<f32>,
    /// By variable, what the domain heuristic ranks above the score. Empty as long as all have level 0.
    levels: Vec<i32>,
    /// By variable, whether it is in the heap or among the cold ones. Backtracking reads no more than this.
    is_queued: Vec<bool>,
    places: Vec<u32>,
    heap: Vec<HeapEntry>,
    cold: Vec<u64>,
    /// The words of `cold` before this one are 0.
    first_cold: usize,
    increment: f32,
}

/// The scores of an `Order` that are put aside.
#[derive(Clone)]
pub(super) struct Activities {
    scores: Vec<f32>,
    waiting: [Vec<f32>; 3],
    increment: f32,
}

impl Default for Order {
    fn default() -> Self {
        Order {
            scores: Vec::new(),
            waiting: Default::default(),
            weights: Vec::new(),
            levels: Vec::new(),
            is_queued: Vec::new(),
            places: Vec::new(),
            heap: Vec::new(),
            cold: Vec::new(),
            first_cold: 0,
            increment: 1.0,
        }
    }
}

impl Order {
    pub fn grow_to(&mut self, vars: usize) {
        let known = self.scores.len();
        lengthen(&mut self.scores, vars, 0.0);
        lengthen(&mut self.weights, vars, 1.0);
        self.is_queued.resize(vars, false);
        lengthen(&mut self.places, vars, ABSENT);
        self.cold.resize(vars.div_ceil(64), 0);
        if !self.levels.is_empty() {
            self.levels.resize(vars, 0);
        }
        (known..vars).for_each(|var| self.insert(Var(var as u32)));
    }

    pub fn score(&self, var: Var) -> f32 {
        self.scores[var.index()] / self.increment
    }

    #[inline]
    pub fn insert(&mut self, var: Var) {
        if !self.is_queued[var.index()] {
            self.enqueue(var);
        }
    }

    fn enqueue(&mut self, var: Var) {
        self.is_queued[var.index()] = true;
        let entry = HeapEntry { score: self.scores[var.index()], var };
        if entry.score == 0.0 && self.levels.is_empty() {
            self.cold[var.index() / 64] |= 1 << (var.index() % 64);
            self.first_cold = self.first_cold.min(var.index() / 64);
        } else {
            self.heap.push(entry);
            self.sift_up(self.heap.len() - 1, entry);
        }
    }

    /// Returns whether the variable was among the cold ones.
    #[inline]
    fn take_cold(&mut self, var: Var) -> bool {
        let word = &mut self.cold[var.index() / 64];
        let bit = 1 << (var.index() % 64);
        let was_cold = *word & bit != 0;
        *word &= !bit;
        was_cold
    }

    fn rebuild(&mut self) {
        self.places.fill(ABSENT);
        self.heap.clear();
        self.cold.fill(0);
        (0..self.scores.len()).for_each(|var| self.enqueue(Var(var as u32)));
    }

    /// Adds `share` of one conflict's worth of activity.
    #[inline]
    pub fn bump(&mut self, var: Var, share: f32) {
        self.scores[var.index()] += self.increment * share * self.weights[var.index()];
        let place = self.places[var.index()];
        if place != ABSENT {
            self.sift_up(place as usize, HeapEntry { score: self.scores[var.index()], var });
        } else if self.take_cold(var) {
            self.enqueue(var);
        }
    }

    pub fn set_level(&mut self, var: Var, level: i32) {
        if self.levels.is_empty() {
            self.levels.resize(self.scores.len(), 0);
            self.rebuild();
        }
        let before = std::mem::replace(&mut self.levels[var.index()], level);
        let place = self.places[var.index()];
        if let Some(&entry) = self.heap.get(place as usize) {
            if level > before { self.sift_up(place as usize, entry) } else { self.sift_down(place as usize, entry) }
        }
    }

    /// Puts the scores of one mode aside, and takes up those of another.
    pub fn switch(&mut self, from: SearchMode, to: SearchMode) {
        let increment = std::mem::replace(&mut self.increment, 1.0);
        self.scores
            .iter_mut()
            .for_each(|score| *score = Some(*score / increment).filter(|score| score.is_normal()).unwrap_or(0.0));
        self.waiting[from as usize].clone_from(&self.scores);
        let resumed = std::mem::take(&mut self.waiting[to as usize]);
        self.scores[..resumed.len()].copy_from_slice(&resumed);
        self.rebuild();
    }

    pub(super) fn activities(&self) -> Activities {
        Activities { scores: self.scores.clone(), waiting: self.waiting.clone(), increment: self.increment }
    }

    pub(super) fn swap(&mut self, other: &mut Activities) {
        lengthen(&mut other.scores, self.scores.len(), 0.0);
        std::mem::swap(&mut self.scores, &mut other.scores);
        std::mem::swap(&mut self.waiting, &mut other.waiting);
        std::mem::swap(&mut self.increment, &mut other.increment);
        self.rebuild();
    }

    pub fn decay(&mut self, factor: f32) {
        self.increment /= factor;
        if self.increment > RESCALE_ABOVE {
            // Subnormal numbers are slow, so tiny scores become zero.
            let shrink = |score: f32| if score < 1e-6 { 0.0 } else { score / RESCALE_ABOVE };
            self.scores.iter_mut().for_each(|score| *score = shrink(*score));
            self.increment /= RESCALE_ABOVE;
            self.rebuild();
        }
    }

    /// The best variable for which `is_free` holds. It stays in the heap; assigned ones before it leave.
    #[inline]
    pub fn best(&mut self, is_free: impl Fn(Var) -> bool) -> Option<Var> {
        while let Some(&HeapEntry { var: top, .. }) = self.heap.first() {
            if is_free(top) {
                return Some(top);
            }
            self.places[top.index()] = ABSENT;
            self.is_queued[top.index()] = false;
            let last = self.heap.pop()?;
            if !self.heap.is_empty() {
                self.sift_down(0, last);
            }
        }
        while let Some(word) = self.cold.get_mut(self.first_cold) {
            while *word != 0 {
                let var = Var(self.first_cold as u32 * 64 + word.trailing_zeros());
                if is_free(var) {
                    return Some(var);
                }
                *word &= *word - 1;
                self.is_queued[var.index()] = false;
            }
            self.first_cold += 1;
        }
        None
    }

    #[inline(always)]
    fn outranks(&self, a: HeapEntry, b: HeapEntry) -> bool {
        if self.levels.is_empty() {
            return a.key() > b.key();
        }
        (self.levels[a.var.index()], a.key()) > (self.levels[b.var.index()], b.key())
    }

    #[inline]
    fn sift_up(&mut self, mut place: usize, entry: HeapEntry) {
        while place > 0 && self.outranks(entry, self.heap[(place - 1) / 2]) {
            self.put(place, self.heap[(place - 1) / 2]);
            place = (place - 1) / 2;
        }
        self.put(place, entry);
    }

    fn sift_down(&mut self, mut place: usize, entry: HeapEntry) {
        while 2 * place + 1 < self.heap.len() {
            let left = 2 * place + 1;
            let right = (left + 1).min(self.heap.len() - 1);
            let child = if self.outranks(self.heap[right], self.heap[left]) { right } else { left };
            if !self.outranks(self.heap[child], entry) {
                break;
            }
            self.put(place, self.heap[child]);
            place = child;
        }
        self.put(place, entry);
    }

    #[inline(always)]
    fn put(&mut self, place: usize, entry: HeapEntry) {
        self.heap[place] = entry;
        self.places[entry.var.index()] = place as u32;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_best_variable_is_the_most_active_free_one_and_then_the_earliest() {
        const VARS: u32 = 150;
        let rng = &mut fastrand::Rng::with_seed(1);
        let mut order = Order::default();
        let mut is_free = [true; VARS as usize];
        order.grow_to(VARS as usize);
        for _ in 0..5000 {
            let free = (0..VARS).map(Var).filter(|var| is_free[var.index()]);
            let expected = free.max_by_key(|&var| HeapEntry { score: order.scores[var.index()], var }.key());
            assert_eq!(order.best(|var| is_free[var.index()]), expected);
            let any = Var(rng.u32(..VARS));
            match (rng.u8(..20), expected) {
                (0, _) => order.bump(any, 1.0),
                (1, _) => order.decay(0.5),
                (2..10, Some(best)) => is_free[best.index()] = false,
                _ => {
                    is_free[any.index()] = true;
                    order.insert(any);
                }
            }
        }
    }
}
