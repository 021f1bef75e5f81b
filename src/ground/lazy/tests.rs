//! Programs in which every constraint is lazy, every body cut and every sum a bound, against the same as they are written.

use crate::explain::{self, Question};
use crate::ground::{Economy, Mode};
use crate::input::Input;
use crate::monitor::Monitor;
use crate::output::Instance;
use crate::program::Program;
use crate::search::{Closest, Place, Semantics, Settings};
use crate::testing::{Named, input, random_settings, seeds, solve_input};
use fastrand::Rng;

fn random_body(rng: &mut Rng) -> String {
    let mut pick = |options: &[&'static str]| options[rng.usize(..options.len())];
    let first = pick(&["p(X,Y)", "p(X,Y)", "p(X,X), d(Y)", "q(X), d(Y)", "d(X), d(Y)", "q(X), Y = 1..2", "n(f(X),Y)"]);
    let second = pick(&[
        "p(Y,Z)",
        "p(Z,X)",
        "q(Z)",
        "q(Z), p(Z,_)",
        "d(Z), not p(Y,Z)",
        "Z = X+1, not q(Z)",
        "n(_,Z)",
        "p(Z+1,Z), d(Z)",
    ]);
    let tests = [
        "",
        "",
        ", X < Z",
        ", (X,Y) != (Y,Z)",
        ", |X-Z| = 1",
        ", not q(Z-1)",
        ", not p(Z,X)",
        ", m(Z,W), W > b",
        ", not s",
        ", s",
    ];
    format!("{first}, {second}{}{}", pick(&tests), pick(&tests))
}

fn random_program(rng: &mut Rng) -> String {
    let guesses = [
        "{ p(1..3,1..2) } 3. { q(2) }.",
        "p(1,2). { p(2,1); p(3,3); q(1..3) }.",
        "{ q(1..3) }. p(X,Y) :- q(X), d(Y), not q(Y).",
    ];
    let demands = [
        "",
        ":- d(X), not q(X).",
        ":- not p(2,1).",
        "t :- not s, not t.",
        "u :- not u.",
        "q(1). q(2). p(2,2).",
        ":~ q(X). [-X]",
    ];
    let mut text = format!(
        "d(1..3). n(f(1),2). n(g,3). m(1,a). m(2,c).\n{}\n{}\n",
        guesses[rng.usize(..guesses.len())],
        demands[rng.usize(..demands.len())]
    );
    for _ in 0..rng.usize(1..4) {
        text += &format!("{} :- {}.\n", ["", "", "", "s", "r(X)", "{ r(Z) }"][rng.usize(..6)], random_body(rng));
    }
    text
}

fn economical(text: &str) -> Input {
    let mut input = input(text);
    input.thresholds.lazy = 0;
    input.thresholds.reformed = 0;
    input
}

fn ground(text: &str) -> Program {
    economical(text).ground_sparing(Mode::Stable, Economy::utmost(), &Monitor::default()).unwrap().into_program()
}

fn with_costs(input: Input, settings: &Settings) -> Vec<(Named, Vec<i64>)> {
    solve_input(input, settings, |instance: Instance| format!("{} {:?}", instance.line, instance.bindings))
}

fn models(input: Input, settings: &Settings) -> Vec<Named> {
    with_costs(input, settings).into_iter().map(|(model, _)| model).collect()
}

#[test]
fn each_semantics_gives_what_it_gives_on_all_instances() {
    let mut lazy = 0;
    let mut with_gap = 0;
    for seed in seeds(600) {
        let rng = &mut Rng::with_seed(seed);
        let text = random_program(rng).replace(":~", "%");
        let mut one = random_settings(rng);
        let stable = Settings { models: Some(0), semantics: Semantics::Stable, ..one.clone() };
        assert_eq!(models(economical(&text), &stable), models(input(&text), &stable), "for\n{text}");
        // Listing semi-equilibrium models would believe ever new numbers under `not`.
        if rng.bool() && !text.contains("+1") && !text.contains("-1") {
            one.semantics = Semantics::Seq;
        }
        let all = models(input(&text), &Settings { models: Some(0), ..one.clone() });
        let found = models(economical(&text), &one);
        assert!(found.len() == 1 && all.contains(&found[0]), "{found:?} for\n{text}with {one:?}");
        lazy += u64::from(!ground(&text).lazy.is_empty());
        with_gap += u64::from(!found[0].gap.is_empty());
    }
    assert!(lazy.min(with_gap) >= seeds(600).end / 10, "{lazy} were lazy, and {with_gap} had a gap");
}

#[test]
fn what_is_least_stays_least() {
    for seed in seeds(600) {
        let rng = &mut Rng::with_seed(seed);
        let (text, mut settings) = (random_program(rng), random_settings(rng));
        let constraints: Vec<usize> = (1..)
            .zip(text.lines())
            .filter(|(_, line)| line.trim_start().starts_with(":-"))
            .map(|(line, _)| line)
            .collect();
        let line = rng.choice(&constraints).copied();
        let file = input(&text).files[0].name.clone();
        let places = Vec::from_iter(line.map(|line| Place::new(&file, Some(line))));
        match rng.usize(..5) {
            0 => settings.keep = places,
            1 | 2 => settings.relax = places,
            _ => {}
        }
        if rng.bool() {
            settings.closest = Closest::Always
        } else {
            settings.fewest = true
        }
        let measure = |input: Input| {
            let (model, costs) = with_costs(input, &settings).remove(0);
            let is_named = |item: &&String| line.is_some_and(|line| item.contains(&format!("{line} Bindings")));
            let has_rank = !settings.keep.is_empty() || !settings.relax.is_empty();
            (
                model.gap.len(),
                has_rank.then(|| model.gap.iter().filter(is_named).count()),
                model.gap.is_empty().then_some(costs),
            )
        };
        assert_eq!(measure(economical(&text)), measure(input(&text)), "for\n{text}with {settings:?}");
    }
}

#[test]
fn a_conflict_is_found_exactly_if_there_is_no_answer_set() {
    for seed in seeds(150) {
        let text = random_program(&mut Rng::with_seed(seed));
        let mut question = Question::default();
        question.settings.tune(&["trials_ticks=30000".to_owned(), "nearest_ticks=20000".to_owned()]).unwrap();
        let report =
            serde_json::to_value(explain::explain(&mut economical(&text), &question, &Monitor::default()).unwrap())
                .unwrap();
        let has_answer_set =
            !models(input(&text), &Settings { semantics: Semantics::Stable, ..Settings::default() }).is_empty();
        assert_eq!(report["Conflicts"].as_array().unwrap().is_empty(), has_answer_set, "for\n{text}");
    }
}

#[test]
fn a_sum_that_is_only_compared_keeps_the_answer_sets() {
    let mut bounded = 0;
    for seed in seeds(400) {
        let rng = &mut Rng::with_seed(seed);
        let mut pick = |options: &[&'static str]| options[rng.usize(..options.len())];
        let sum = pick(&["#sum { X-2,X : q(X) }", "#count { X : q(X), X != K }", "#sum+ { X*K,X : q(X); 1 : s }"]);
        let test = pick(&["C > 1", "C = K", "2 <= C, C < K+2", "C != 0", "C+1 > K", "C < a"]);
        let head = pick(&["", "", "t", "{ t }", "r(K)", "r(C)"]);
        let rules = pick(&[
            "H :- d(K), C = S, T.",
            "c(K,C) :- d(K), C = S.\nH :- c(K,C), T.",
            "c(C,K+1) :- d(K), C = S.\nH :- c(C,K), T. :- c(C,2), C < 0.",
        ]);
        let rules = rules.replace('H', head).replace('T', test).replace('S', sum);
        let text = format!(
            "d(1..3). {{ q(1..4); s }}.\n{rules}\n{}\n#show q/1. #show r/1. #show s/0. #show t/0.",
            pick(&["", ":- not t.", "u :- not u, not t."])
        );
        let shown = |input: Input, settings: &Settings| {
            let mut models = models(input, settings);
            models.iter_mut().for_each(|model| model.here.retain(|atom| !atom.starts_with("c(")));
            models.sort();
            models
        };
        let stable = Settings { models: Some(0), semantics: Semantics::Stable, ..random_settings(rng) };
        assert_eq!(shown(economical(&text), &stable), shown(input(&text), &stable), "for\n{text}");
        let found = shown(economical(&text), &Settings::default()).remove(0);
        let all = shown(input(&text), &Settings { models: Some(0), ..Settings::default() });
        assert!(
            all.iter().any(|model| model.here == found.here && model.gap.len() == found.gap.len()),
            "{found:?} for\n{text}"
        );
        bounded += u64::from(ground(&text).has_bounded_sums);
    }
    assert!(bounded >= seeds(400).end / 3, "only {bounded} had a bound");
}

#[test]
fn large_rules_get_few_instances() {
    let rules = |text: &str| {
        input(text).ground_sparing(Mode::Stable, Economy::utmost(), &Monitor::default()).unwrap().program().rules.len()
    };
    assert_eq!(rules("{ e(1..200,1..200) }. :- e(A,B), e(B,C), e(C,A)."), 200 * 200);
    assert!(rules("{ e(1..30,1..30) }. far(A,E) :- e(A,B), e(B,C), e(C,D), e(D,E).") < 4 * 30 * 30 * 30);
    assert!(rules("{ b(1..60) }. c(C) :- C = #sum { I*I*I : b(I) }. :- c(C), C > 9000. #show b/1.") < 70);
}
