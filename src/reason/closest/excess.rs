//! Differences that may be missed. Each gets a twin that must hold, and is loosened by an amount in binary digits.

use crate::program::Program;
use crate::rewrite::Worlds;
use rustc_hash::FxHashMap;
use sseq_solver::{Difference, Engine, Lit, Objective};

/// The length that no path exceeds.
fn longest_path(program: &Program) -> u64 {
    let mut longest = vec![0; program.numbers.count()];
    for edge in program.rules.differences() {
        longest[edge.from as usize] = longest[edge.from as usize].max(edge.least.max(0).unsigned_abs());
    }
    longest.into_iter().sum()
}

/// Returns the digits for each of the constraints `soft` that demands a difference.
pub fn loosen_differences(
    program: &Program,
    soft: &[u32],
    worlds: &Worlds,
    engine: &mut Engine,
) -> FxHashMap<u32, Objective> {
    let mut excesses = FxHashMap::default();
    let mut edges = Vec::new();
    let mut next = engine.numbers();
    let places = u64::BITS - longest_path(program).leading_zeros();
    for &constraint in soft {
        let Some((comparison, _)) = program.demanded(constraint).filter(|(one, _)| one.edges(()).count() > 0) else {
            continue;
        };
        let body = program.rules.get(constraint as usize).body.iter().map(|&literal| engine.lit(worlds.there(literal)));
        let mut body: Vec<Lit> = body.collect();
        let is_missed = body.pop().expect("it ends in the difference");
        let applies = engine.conjunction(&body);
        let digits: Objective = (0..places).map(|place| (engine.new_lit(), 1 << place)).collect();
        engine.add_clause(&Vec::from_iter(digits.iter().map(|&(digit, _)| digit).chain([!applies, !is_missed])));
        for &(digit, _) in &digits {
            engine.add_clause(&[!digit, applies]);
            engine.add_clause(&[!digit, is_missed]);
        }
        for edge in comparison.edges(applies) {
            // Each digit is one more link of a chain, which gives way by its weight unless the digit is false.
            let mut from = edge.from;
            for &(digit, weight) in &digits {
                edges.push(Difference { from, to: next, least: -weight, condition: applies });
                edges.push(Difference { from, to: next, least: 0, condition: engine.conjunction(&[applies, !digit]) });
                from = next;
                next += 1;
            }
            edges.push(Difference { from, ..edge });
        }
        excesses.insert(constraint, digits);
    }
    engine.add_differences(&edges);
    excesses
}
