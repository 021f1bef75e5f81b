//! Tasks that exclude each other in time. Edges alone take exponential time to show that such tasks do not fit.
//!
//! A *task* is a number, its start, with a length. Two exclude each other if the clauses demand one of two opposite
//! edges between them. A *resource* is a clique of those.

use super::bounds::{Bounds, Side};
use super::graph::Difference;
use crate::cdcl::Cdcl;
use crate::lit::Lit;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

/// Of two numbers with more edges between them, only so many are tried.
const MOST_TRIED: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Task {
    pub number: u32,
    pub length: i64,
}

/// Tasks that take longer than there is time between `start` and `end`.
#[derive(Clone, Debug)]
pub struct Overload {
    pub tasks: Vec<Task>,
    pub start: i64,
    pub end: i64,
    /// The differences that give those two, each by its ends.
    pub limits: Vec<(u32, u32)>,
}

impl Overload {
    pub fn load(&self) -> i64 {
        self.tasks.iter().map(|task| task.length).sum()
    }
}

/// The resources among some differences, which the search must not have yet.
pub(super) fn find_resources(differences: &[Difference], cdcl: &mut Cdcl) -> Vec<Vec<Task>> {
    let mut by_ends: BTreeMap<(u32, u32), Vec<(Lit, i64)>> = BTreeMap::new();
    for edge in differences.iter().filter(|edge| edge.least > 0 && edge.from != 0 && edge.to != 0) {
        by_ends.entry((edge.from, edge.to)).or_default().push((edge.condition, edge.least));
    }
    // By task and by a rival, how long that has to wait if the task is first.
    let mut rivals: BTreeMap<u32, BTreeMap<u32, i64>> = BTreeMap::new();
    for (&(first, second), forth) in by_ends.iter().filter(|((first, second), _)| first < second) {
        let back = by_ends.get(&(second, first)).into_iter().flatten().take(MOST_TRIED);
        let mut pairs = forth.iter().take(MOST_TRIED).flat_map(|one| back.clone().map(move |other| (*one, *other)));
        if let Some((one, other)) = pairs.find(|(one, other)| cdcl.implies_locally(!one.0, other.0)) {
            rivals.entry(first).or_default().insert(second, one.1);
            rivals.entry(second).or_default().insert(first, other.1);
        }
    }
    let mut resources = Vec::new();
    let mut covered = BTreeSet::new();
    for (&first, own) in &rivals {
        for &second in own.keys().filter(|&&second| first < second) {
            if covered.contains(&(first, second)) {
                continue;
            }
            let mut clique = vec![first, second];
            for &next in own.keys() {
                if clique.iter().all(|member| rivals[&next].contains_key(member)) {
                    clique.push(next);
                }
            }
            covered.extend(clique.iter().flat_map(|&one| clique.iter().map(move |&other| (one, other))));
            let length = |number| clique.iter().filter_map(|other| rivals[&number].get(other).copied()).min();
            let tasks = clique.iter().filter_map(|&number| Some(Task { number, length: length(number)? }));
            resources.push(tasks.collect());
        }
    }
    resources
}

/// A task that has both bounds.
#[derive(Clone, Copy)]
struct Window {
    task: Task,
    bounds: [u32; 2],
    start: i64,
    end: i64,
}

#[derive(Clone, Default)]
pub(super) struct LoadCheck {
    windows: Vec<Window>,
    /// What has begun and not ended, the most urgent first: its end, and how much is left of it.
    running: BinaryHeap<Reverse<(i64, i64)>>,
}

impl LoadCheck {
    /// Whether the tasks would be late even if they could interrupt each other.
    pub fn is_overloaded(&mut self, resource: &[Task], bounds: &Bounds) -> bool {
        self.windows.clear();
        self.windows.extend(resource.iter().filter_map(|&task| {
            let own = [bounds.of(Side::Lower, task.number as usize)?, bounds.of(Side::Upper, task.number as usize)?];
            Some(Window { task, bounds: own, start: bounds.value(own[0]), end: task.length - bounds.value(own[1]) })
        }));
        self.windows.sort_unstable_by_key(|window| window.start);
        self.running.clear();
        for (place, window) in self.windows.iter().enumerate() {
            self.running.push(Reverse((window.end, window.task.length)));
            let mut now = window.start;
            let next = self.windows.get(place + 1).map_or(i64::MAX, |next| next.start);
            while now < next
                && let Some(Reverse((end, left))) = self.running.pop()
            {
                if now + left > end {
                    return true;
                } else if now + left > next {
                    self.running.push(Reverse((end, now + left - next)));
                }
                now += left;
            }
        }
        false
    }

    /// After `is_overloaded`: the tasks with the largest excess, and through `visit` the edges that hem them in.
    pub fn overload(&self, bounds: &Bounds, mut visit: impl FnMut(u32)) -> Overload {
        let mut worst = (0, 0, 0);
        for end in self.windows.iter().map(|window| window.end) {
            let mut load = 0;
            for window in self.windows.iter().rev().filter(|window| window.end <= end) {
                load += window.task.length;
                if window.start + load - end >= worst.0 {
                    worst = (window.start + load - end, window.start, end);
                }
            }
        }
        let (excess, start, end) = worst;
        assert!(excess > 0, "there is an overload");
        let inside = self.windows.iter().filter(|window| window.start >= start && window.end <= end);
        let spare = [(excess - 1) / 2, excess / 2];
        for window in inside.clone() {
            bounds.trace(window.bounds[0], &mut (window.start - start + spare[0]), &mut visit);
            bounds.trace(window.bounds[1], &mut (end - window.end + spare[1]), &mut visit);
        }
        Overload { tasks: inside.map(|window| window.task).collect(), start, end, limits: Vec::new() }
    }
}
