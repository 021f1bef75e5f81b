//! Each mode of `solve` on ground programs.

use crate::search::{Algorithm, Enumeration, Optimization, Place, Projection, Semantics, Settings};
use crate::testing::definitions::{self as defined, ATOMS, Pair, random_rules, text};
use crate::testing::{Named, random_settings, seeds, solve, solve_labelled};
use fastrand::Rng;

fn named(pairs: impl IntoIterator<Item = Pair>) -> Vec<Named> {
    let mut models: Vec<Named> = pairs.into_iter().map(Pair::named).collect();
    models.sort();
    models
}

#[track_caller]
fn assert_one_of(allowed: &[Pair], program: &str, settings: &Settings) -> Option<Pair> {
    let found = solve(program, settings);
    let pair = allowed.iter().copied().find(|pair| found == [pair.named()]);
    assert!(pair.is_some() || allowed.is_empty() && found.is_empty(), "{found:?} for\n{program}with {settings:?}");
    pair
}

#[track_caller]
fn assert_all(expected: &[Pair], program: &str, settings: &Settings) {
    assert_eq!(
        solve(program, &Settings { models: Some(0), ..settings.clone() }),
        named(expected.iter().copied()),
        "for\n{program}with {settings:?}"
    );
    for (kind, combine) in
        [(Enumeration::Brave, (|a, b| a | b) as fn(u32, u32) -> u32), (Enumeration::Cautious, |a, b| a & b)]
    {
        let whole = expected
            .iter()
            .copied()
            .reduce(|a, b| Pair { here: combine(a.here, b.here), there: combine(a.there, b.there) });
        assert_one_of(whole.as_slice(), program, &Settings { enumeration: kind, ..settings.clone() });
    }
}

#[test]
fn answer_sets() {
    for seed in seeds(1500) {
        let rng = &mut Rng::with_seed(seed);
        let rules = random_rules(rng, false);
        let settings = Settings { semantics: Semantics::Stable, ..random_settings(rng) };
        assert_all(&defined::stable(&rules), &text(&rules), &settings);
        assert_one_of(&defined::stable(&rules), &text(&rules), &settings);
    }
}

#[test]
fn one_split_model_is_also_a_semi_equilibrium_model() {
    for seed in seeds(4000) {
        let rng = &mut Rng::with_seed(seed);
        let rules = random_rules(rng, false);
        let mut allowed = defined::split(&rules);
        let equilibria = defined::paracoherent(&rules, true, false);
        allowed.retain(|pair| equilibria.contains(pair));
        assert_one_of(&allowed, &text(&rules), &Settings { shortcut: rng.u8(..4) > 0, ..random_settings(rng) });
        let fewest = assert_one_of(&allowed, &text(&rules), &Settings { fewest: true, ..random_settings(rng) });
        let without_beliefs = allowed.iter().filter(|pair| pair.gap().trailing_zeros() >= ATOMS);
        if let Some(least) = without_beliefs.map(|pair| pair.gap().count_ones()).min() {
            assert_eq!(fewest.map(|pair| pair.gap().count_ones()), Some(least), "for\n{}", text(&rules));
        }
    }
}

#[test]
fn a_kept_constraint_is_given_up_last_and_a_relaxed_one_first() {
    for seed in seeds(2000) {
        let rng = &mut Rng::with_seed(seed);
        let rules = random_rules(rng, false);
        let Some(line) = rules.iter().rposition(|rule| rule.head == 0) else { continue };
        let models = defined::split(&rules);
        let bit = 1 << (ATOMS + line as u32);
        let place = vec![Place::new("test.lp", Some(line + 1))];
        let kept =
            assert_one_of(&models, &text(&rules), &Settings { keep: place.clone(), ..random_settings(rng) }).unwrap();
        let relaxed =
            assert_one_of(&models, &text(&rules), &Settings { relax: place, ..random_settings(rng) }).unwrap();
        let peers = |of: Pair| models.iter().filter(move |pair| (pair.gap() ^ of.gap()).trailing_zeros() >= ATOMS);
        assert!(kept.gap() & bit == 0 || peers(kept).all(|pair| pair.gap() & bit != 0), "for\n{}", text(&rules));
        let others = |pair: &Pair| pair.gap() & !bit;
        assert!(
            peers(relaxed).all(|pair| others(pair) == others(&relaxed) || others(pair) & !others(&relaxed) != 0),
            "for\n{}",
            text(&rules)
        );
    }
}

#[test]
fn all_split_models() {
    for seed in seeds(2000) {
        let rng = &mut Rng::with_seed(seed);
        let rules = random_rules(rng, false);
        let settings =
            Settings { shortcut: rng.u8(..4) > 0, hard_constraints: rng.u8(..4) == 0, ..random_settings(rng) };
        let mut expected = defined::split(&rules);
        expected.retain(|pair| !settings.hard_constraints || !pair.violates());
        assert_all(&expected, &text(&rules), &settings);
        assert_one_of(&expected, &text(&rules), &settings);
    }
}

#[test]
fn semi_equilibrium_and_semi_stable_models() {
    for seed in seeds(2000) {
        let rng = &mut Rng::with_seed(seed);
        let semantics = if rng.bool() { Semantics::Seq } else { Semantics::SemiStable };
        let rules = random_rules(rng, semantics != Semantics::Seq);
        let settings = Settings { semantics, hard_constraints: rng.bool(), ..random_settings(rng) };
        let expected = defined::paracoherent(&rules, semantics == Semantics::Seq, settings.hard_constraints);
        assert_all(&expected, &text(&rules), &settings);
        for algorithm in [None, Some(Algorithm::Minimize), Some(Algorithm::Split), Some(Algorithm::Weak)] {
            assert_one_of(&expected, &text(&rules), &Settings { algorithm, ..settings.clone() });
        }
    }
}

#[test]
fn weak_constraints_are_optimal_for_each_gap() {
    for seed in seeds(2000) {
        let rng = &mut Rng::with_seed(seed);
        let rules = random_rules(rng, false);
        let weak: Vec<(u32, bool, i64)> = (0..4).map(|_| (rng.u32(..ATOMS), rng.bool(), rng.i64(-3..6))).collect();
        let line = |(at, &(atom, holds, weight)): (usize, &(u32, bool, i64))| {
            format!(":~ {}{}. [{weight},{at}]\n", if holds { "" } else { "not " }, defined::name(atom))
        };
        let program = text(&rules) + ":~ . [0,none]\n" + &weak.iter().enumerate().map(line).collect::<String>();
        let cost = |pair: &Pair| {
            weak.iter().filter(|term| (pair.there >> term.0 & 1 == 1) == term.1).map(|term| term.2).sum::<i64>()
        };
        let models = defined::split(&rules);
        let optimal: Vec<Pair> = models
            .iter()
            .copied()
            .filter(|pair| models.iter().all(|other| other.gap() != pair.gap() || cost(other) >= cost(pair)))
            .collect();
        assert_one_of(&optimal, &program, &random_settings(rng));
        let mut expected: Vec<(Named, Vec<i64>)> =
            optimal.iter().map(|pair| (pair.named(), vec![cost(pair)])).collect();
        expected.sort();
        let settings = Settings { models: Some(0), optimization: Optimization::AllOptima, ..random_settings(rng) };
        assert_eq!(
            solve_labelled(&program, &settings, |instance| format!("#{}", instance.line)),
            expected,
            "for\n{program}"
        );
    }
}

#[test]
fn projection_lists_each_shown_set_once_for_each_gap() {
    for seed in seeds(1000) {
        let rng = &mut Rng::with_seed(seed);
        let rules = random_rules(rng, false);
        let mut expected = named(defined::split(&rules));
        expected.iter_mut().for_each(|model| model.here.retain(|atom| atom == "a" || atom == "c"));
        expected.sort();
        expected.dedup();
        let program = text(&rules) + "#show a/0. #show c/0.";
        assert_eq!(
            solve(
                &program,
                &Settings { models: Some(0), projection: Some(Projection::Either), ..random_settings(rng) }
            ),
            expected,
            "for\n{program}"
        );
    }
}

/// Enough levels for the ordered search to take them all at once.
#[test]
fn a_chain_of_odd_loops_believes_every_other_link() {
    for seed in seeds(50).take(500) {
        let rng = &mut Rng::with_seed(seed);
        let found = solve("p(X) :- X = 1..20, not p(X), not p(X-1).", &random_settings(rng));
        assert_eq!(found[0].gap, (1..20).step_by(2).map(|link| format!("p({link})")).collect());
    }
}

#[test]
fn an_island_with_more_models_than_are_kept_is_solved_again() {
    let program = "{ p(1..11) }. q :- p(X). { a; b(1..30) }. :- a. :- not a. :- b(X). r :- a, b(X).";
    let found = solve(program, &Settings { models: Some(0), ..Settings::default() });
    assert_eq!(found.len(), 2 * 2048);
    assert!(found.windows(2).all(|pair| pair[0] != pair[1]));
}
