//! How often each row of a count is taken. People can follow a count in which each is taken once.

use rustc_hash::FxHashMap;
use sseq_solver::Lit;

/// Whole multipliers are sought with the commonest one of the limits at each of these.
const SCALES: std::ops::RangeInclusive<i128> = 1..=12;
/// The search for a plain count reads at most so many terms.
const MOST_WORK: usize = 5_000_000;

/// An inequality over the user's atoms: the weights of the true ones add up to at least `bound`.
pub struct Inequality {
    pub terms: Vec<(Lit, i128)>,
    /// Above 0 the row is a demand, and below 0 a limit.
    pub bound: i128,
    /// That of the proof.
    pub multiplier: i128,
}

/// Multipliers under which the rows clash, as small as can be found.
pub fn small(rows: &[Inequality]) -> Option<Vec<i128>> {
    let rounded = rounded(rows);
    if rounded.as_ref().is_some_and(|multipliers| multipliers.iter().all(|&multiplier| multiplier <= 1)) {
        return rounded;
    }
    let mut order: Vec<usize> = (0..rows.len()).collect();
    order.sort_by_key(|&row| std::cmp::Reverse(rows[row].multiplier));
    let of_sign = |sign: i128| Vec::from_iter(order.iter().copied().filter(|&row| rows[row].bound.signum() == sign));
    let demands = of_sign(1);
    let implications = of_sign(0);
    let limits = of_sign(-1);
    // Implications can pass a demand on to the atoms that the limits are about, but also away from those.
    let by_implications = || plain(rows, &demands, &[&implications[..], &limits].concat());
    plain(rows, &demands, &limits).or_else(by_implications).or(rounded)
}

/// Takes the demands that are chosen once, and each of `others` in turn once if that leaves them no more room. Returns by how
/// much they then ask too much.
fn excess(rows: &[Inequality], others: &[usize], multipliers: &mut [i128]) -> i128 {
    let mut weights = FxHashMap::<Lit, i128>::default();
    let mut excess = 0;
    for (row, _) in rows.iter().zip(&*multipliers).filter(|&(row, &taken)| row.bound > 0 && taken > 0) {
        row.terms.iter().for_each(|&(lit, weight)| *weights.entry(lit).or_default() += weight);
        excess += row.bound;
    }
    for &place in others {
        let (row, taken) = (&rows[place], &mut multipliers[place]);
        let before = |lit: &Lit| weights.get(lit).copied().unwrap_or(0);
        let relief = |(lit, weight): &(Lit, i128)| before(lit).max(0) - (before(lit) + weight).max(0);
        let is_helpful = row.terms.iter().any(|term| relief(term) > 0);
        *taken = i128::from(is_helpful && row.terms.iter().map(relief).sum::<i128>() + row.bound >= 0);
        if *taken > 0 {
            row.terms.iter().for_each(|&(lit, weight)| *weights.entry(lit).or_default() += weight);
            excess += row.bound;
        }
    }
    excess - weights.values().map(|&weight| weight.max(0)).sum::<i128>()
}

/// Multipliers of 0 and 1. Unless all demands together clash, each is taken in turn, and the demand that asks most beyond its room is added again and again.
fn plain(rows: &[Inequality], demands: &[usize], others: &[usize]) -> Option<Vec<i128>> {
    let excess = |multipliers: &mut [i128]| excess(rows, others, multipliers);
    let mut all: Vec<i128> = rows.iter().map(|row| i128::from(row.bound > 0)).collect();
    if excess(&mut all) > 0 {
        return Some(all);
    }
    let mut tries = MOST_WORK / rows.iter().map(|row| 1 + row.terms.len()).sum::<usize>().max(1);
    for &first in demands {
        let mut multipliers = vec![0; rows.len()];
        multipliers[first] = 1;
        let mut reached = excess(&mut multipliers);
        while tries >= demands.len() {
            tries -= demands.len();
            let with = |&row: &usize| {
                let mut more = multipliers.clone();
                more[row] = 1;
                (excess(&mut more), more)
            };
            let longer = demands.iter().filter(|&&row| multipliers[row] == 0).map(with);
            match longer.max_by_key(|&(excess, _)| excess) {
                Some(best) if reached <= 0 || best.0 > reached => (reached, multipliers) = best,
                _ => break,
            }
        }
        if reached > 0 {
            return Some(multipliers);
        }
    }
    None
}

/// What the rows demand together, and what their terms can give. None on an overflow.
pub fn totals(rows: &[Inequality], multipliers: &[i128]) -> Option<(i128, i128)> {
    let mut needed = 0i128;
    let mut room = 0i128;
    let mut weights = FxHashMap::<Lit, i128>::default();
    for (row, &multiplier) in rows.iter().zip(multipliers) {
        let side = if row.bound > 0 { &mut needed } else { &mut room };
        *side = side.checked_add(multiplier.checked_mul(row.bound.abs())?)?;
        for &(lit, weight) in &row.terms {
            let sum = weights.entry(lit).or_default();
            *sum = sum.checked_add(multiplier.checked_mul(weight)?)?;
        }
    }
    Some((needed, weights.values().try_fold(room, |room, &weight| room.checked_add(weight.max(0)))?))
}

/// Small multipliers under which the rows still clash. Those of the proof are rounded, or only those of its limits are,
/// and each demand is then taken as often as the limits on its atoms allow.
fn rounded(rows: &[Inequality]) -> Option<Vec<i128>> {
    let mut of_limits: Vec<i128> = rows.iter().filter(|row| row.bound < 0).map(|row| row.multiplier).collect();
    of_limits.sort_unstable();
    let unit = *of_limits.get(of_limits.len() / 2)? as f64;
    let at_scale = |scale: i128| {
        rows.iter().map(|row| (row.multiplier as f64 / unit * scale as f64).round() as i128).collect::<Vec<_>>()
    };
    let fitted = |mut multipliers: Vec<i128>| {
        let mut left: FxHashMap<Lit, i128> = FxHashMap::default();
        for (row, multiplier) in rows.iter().zip(&multipliers).filter(|(row, _)| row.bound <= 0) {
            row.terms
                .iter()
                .for_each(|&(lit, weight)| *left.entry(lit).or_default() -= weight.saturating_mul(*multiplier));
        }
        for (row, multiplier) in rows.iter().zip(&mut multipliers).filter(|(row, _)| row.bound > 0) {
            let allowed = row
                .terms
                .iter()
                .filter(|&&(_, weight)| weight > 0)
                .map(|(lit, weight)| left.get(lit).unwrap_or(&0) / weight);
            *multiplier = allowed.min().unwrap_or(0).max(0);
            row.terms
                .iter()
                .for_each(|&(lit, weight)| *left.entry(lit).or_default() -= weight.saturating_mul(*multiplier));
        }
        multipliers
    };
    let ones = vec![1; rows.len()];
    let scaled = SCALES.chain([100, 10_000]).flat_map(|scale| [at_scale(scale), fitted(at_scale(scale))]);
    let clashes = |multipliers: &Vec<i128>| totals(rows, multipliers).is_some_and(|(needed, room)| needed > room);
    [ones.clone(), fitted(ones)].into_iter().chain(scaled).find(clashes)
}
