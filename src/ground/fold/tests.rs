//! Programs whose comparisons are all folded, against the same programs as they are written.

use super::FoldThreshold;
use crate::ground::Mode;
use crate::input::Input;
use crate::monitor::Monitor;
use crate::output::Instance;
use crate::search::{Semantics, Settings};
use crate::testing::{Named, input, random_settings, seeds, solve_input};
use fastrand::Rng;

const ALWAYS: FoldThreshold = FoldThreshold { folded: u64::MAX, plain: 1 };

fn random_rule(rng: &mut Rng) -> String {
    let mut pick = |options: &[&'static str]| options[rng.usize(..options.len())];
    let head = pick(&["", "", "", "s", "s | t", "{ t }", "r(X)", "r(X)", "q(X,K)"]);
    let outer = pick(&[
        "p(X,K)",
        "p(X,K)",
        "p(X,_)",
        "r(X)",
        "p(X,K), not q(X,K)",
        "q(X,K)",
        "r(X), k(K)",
        "d(X), k(K), not r(X)",
    ]);
    let inner =
        pick(&["p(Y,K)", "p(Y,K)", "p(Y,_)", "q(Y,K)", "r(Y)", "d(Y), not r(Y)", "d(Y), p(Y,K), not q(Y,K)", "d(Y)"]);
    let relation = pick(&["<", "<=", "!=", ">", ">="]);
    let comparison = pick(&["Y ? X", "X ? Y", "Y ? X+1"]).replace('?', relation);
    format!("{head} :- k(K), {outer}, {inner}, {comparison}{}.\n", pick(&["", "", ", not s", ", not t", ", t"]))
}

fn random_program(rng: &mut Rng) -> String {
    let guesses = ["{ p(1..3,1) }.", "p(X,K) :- d(X), k(K), X > K, not q(X,K).", "p(2,1). { p(1,1); p(3,2); q(3,1) }."];
    let demands = ["", ":- d(X), not p(X,1).", ":- not s.", "t :- not s, not t."];
    let mut text = format!("d(1..3). k(1..2).\n{}\n{}\n", guesses[rng.usize(..3)], demands[rng.usize(..4)]);
    text.extend((0..rng.usize(1..4)).map(|_| random_rule(rng)));
    text
}

fn folding(text: &str) -> Input {
    let mut input = input(text);
    input.thresholds.fold = ALWAYS;
    input
}

fn rule_count(mut input: Input) -> usize {
    input.ground(Mode::Stable, &Monitor::default()).unwrap().program().rules.len()
}

fn models(input: Input, settings: &Settings) -> Vec<Named> {
    let label = |instance: Instance| format!("{} {:?}", instance.line, instance.bindings);
    solve_input(input, settings, label).into_iter().map(|(model, _)| model).collect()
}

#[test]
fn folding_keeps_the_answer_sets_and_gives_a_split_model() {
    let mut changed = 0;
    let mut with_gap = 0;
    for seed in seeds(1500) {
        let rng = &mut Rng::with_seed(seed);
        let (text, one) = (random_program(rng), random_settings(rng));
        let stable = Settings { models: Some(0), semantics: Semantics::Stable, ..one.clone() };
        assert_eq!(models(folding(&text), &stable), models(input(&text), &stable), "for\n{text}");
        let all = models(input(&text), &Settings { models: Some(0), ..one.clone() });
        let found = models(folding(&text), &one);
        assert!(found.len() == 1 && all.contains(&found[0]), "{found:?} for\n{text}with {one:?}");
        changed += u64::from(rule_count(folding(&text)) != rule_count(input(&text)));
        with_gap += u64::from(!found[0].gap.is_empty());
    }
    assert!(changed.min(with_gap) >= seeds(1500).end / 10, "{changed} were folded, and {with_gap} had a gap");
}

#[test]
fn a_large_comparison_of_all_pairs_grounds_in_linear_size() {
    let text = |size: u32| format!("{{ at(1..2, 1..{size}) }}. :- at(1,S), at(2,T), T <= S.");
    assert_eq!(rule_count(input(&text(10))), 20 + 55);
    assert!(rule_count(input(&text(2000))) <= 5 * 2000);
    assert!(rule_count(input("{ pick(1..20000) }. :- pick(X), pick(Y), X < Y.")) <= 5 * 20000);
}

#[test]
fn a_large_at_most_one_by_pairs_is_still_counted() {
    let text = "exam(1..81). { at(E,1..80) } = 1 :- exam(E). :- at(E,S), at(F,S), E < F.";
    assert!(rule_count(input(text)) < 3 * 81 * 80);
    assert_eq!(crate::testing::solve(text, &Settings::default())[0].gap.len(), 1);
}

#[test]
fn a_folded_constraint_is_violated_only_if_nothing_else_helps() {
    let guess = "{ at(1..2, 1..1000) }.\n:- at(1,S), at(2,T), T <= S.\nat(1,500).\n";
    let gap = |text: &str| Vec::from_iter(crate::testing::solve(text, &Settings::default()).remove(0).gap);
    assert_eq!(gap(&format!("{guess}:- not at(2,7).")), ["#4"]);
    assert_eq!(gap(&format!("{guess}at(2,7).")), ["#2"]);
}
