//! Joins that skip the instances which they have had, against loops over the same facts.

use crate::search::Settings;
use crate::testing::{seeds, solve};
use fastrand::Rng;
use std::collections::BTreeSet;

#[test]
fn a_product_of_dense_relations_has_each_head_once_and_no_other() {
    for seed in seeds(20).take(200) {
        let rng = &mut Rng::with_seed(seed);
        let mut relation = |from: u32, to: u32, pairs: usize| -> BTreeSet<(u32, u32)> {
            (0..pairs).map(|_| (rng.u32(..from), rng.u32(..to))).collect()
        };
        let (left, right) = (relation(12, 20, 30), relation(20, 150, 400));
        let mut text = String::from(
            "both(A,C) :- left(A,B), right(B,C).
             end(C) :- left(A,B), right(B,C), A < 3.
             { on(A) } :- left(A,_). :- not on(A), left(A,_).
             lit(A,f(C)) :- on(A), left(A,B), right(B,C), C != A.
             #show both/2. #show end/1. #show lit/2.",
        );
        text.extend(left.iter().map(|(a, b)| format!("left({a},{b}).")));
        text.extend(right.iter().map(|(b, c)| format!("right({b},{c}).")));
        let mut expected = BTreeSet::new();
        for (a, middle) in &left {
            for (_, c) in right.iter().filter(|(b, _)| b == middle) {
                expected.insert(format!("both({a},{c})"));
                expected.extend((*a < 3).then(|| format!("end({c})")));
                expected.extend((a != c).then(|| format!("lit({a},f({c}))")));
            }
        }
        assert_eq!(solve(&text, &Settings::default())[0].here, expected, "seed {seed}");
    }
}

#[test]
fn the_pairs_with_something_between_them_take_no_instance_for_each_triple() {
    let text = "n(1..200). less(A,B) :- n(A), n(B), A < B. apart(A,C) :- less(A,B), less(B,C).";
    let grounded = crate::testing::input(text).ground(crate::ground::Mode::Stable, &Default::default()).unwrap();
    let crate::input::Grounded::Text(grounding) = grounded else { panic!("the input is text") };
    assert_eq!(grounding.store.census.work(), 200 + 200 * 199 / 2 + 199 * 198 / 2);
}
