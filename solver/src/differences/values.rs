//! Values for differences that are known to have some.

use super::Difference;
use crate::lists::Groups;
use std::collections::VecDeque;

/// Raises the tips of `edges`, each a tail, a tip and a length, as far as their tails demand.
fn raise(lengths: &mut [Option<i64>], edges: impl Iterator<Item = (u32, u32, i64)> + Clone) {
    let onward = Groups::new(lengths.len(), edges.map(|(tail, tip, length)| (tail as usize, (tip as usize, length))));
    let mut is_waiting: Vec<bool> = lengths.iter().map(Option::is_some).collect();
    let mut waiting: VecDeque<usize> = (0..lengths.len()).filter(|&node| is_waiting[node]).collect();
    while let Some(tail) = waiting.pop_front() {
        is_waiting[tail] = false;
        for &(tip, length) in &onward[tail] {
            let longer = lengths[tail].map(|known| known + length);
            if longer > lengths[tip] {
                lengths[tip] = longer;
                waiting.extend((!std::mem::replace(&mut is_waiting[tip], true)).then_some(tip));
            }
        }
    }
}

/// For each of `count` numbers a value, and whether it has a lower bound. If so, that is the value. The others are as
/// near to 0 as the differences let them be.
pub fn least_values<C>(count: usize, differences: &[Difference<C>]) -> Vec<(i64, bool)> {
    let edges = differences.iter().map(|edge| (edge.from, edge.to, edge.least));
    let mut bounds: Vec<Option<i64>> = (0..count).map(|number| (number == 0).then_some(0)).collect();
    raise(&mut bounds, edges.clone());
    let mut values: Vec<Option<i64>> = bounds.iter().map(|bound| bound.or(Some(0))).collect();
    raise(&mut values, edges.clone().filter(|&(_, to, _)| bounds[to as usize].is_none()));
    values.iter_mut().flatten().for_each(|value| *value = -*value);
    raise(&mut values, edges.map(|(from, to, least)| (to, from, least)));
    values.into_iter().flatten().zip(bounds).map(|(value, bound)| (-value, bound.is_some())).collect()
}
