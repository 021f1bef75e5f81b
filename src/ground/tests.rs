//! Programs with variables against the same programs instantiated naively, in each mode.

use crate::output::Instance;
use crate::search::{Algorithm, Enumeration, Semantics, Settings};
use crate::testing::{Named, random_settings, seeds, solve_labelled};
use fastrand::Rng;
use std::collections::BTreeSet;

struct Rule {
    heads: Vec<String>,
    is_choice: bool,
    positive: Vec<String>,
    negative: Vec<String>,
    condition: &'static str,
}

impl Rule {
    fn random(rng: &mut Rng, is_plain: bool) -> Rule {
        let lengths = [[0, 1, 1, 1, 1, 2][rng.usize(..6)], rng.usize(..2), rng.usize(..3)];
        let [heads, positive, negative] = lengths.map(|length| {
            (0..length)
                .map(|_| format!("{}({})", rng.char('p'..='r'), ["X", "X", "Y", "1"][rng.usize(..4)]))
                .collect::<Vec<_>>()
        });
        Rule {
            is_choice: !is_plain && heads.len() == 1 && rng.u8(..5) == 0,
            heads,
            positive,
            negative,
            condition: ["X != Y", "X = Y", "X <= Y"][rng.usize(..3)],
        }
    }

    fn text(&self) -> String {
        let head = if self.is_choice { format!("{{{}}}", self.heads[0]) } else { self.heads.join(" | ") };
        let body = self.positive.iter().cloned().chain(self.negative.iter().map(|atom| format!("not {atom}")));
        format!("{head} :- d(X), d(Y), {}", body.chain([self.condition.to_owned()]).collect::<Vec<_>>().join(", "))
    }
}

fn put(text: &str, (x, y): (u8, u8)) -> String {
    text.replace('X', &x.to_string()).replace('Y', &y.to_string())
}

/// The instances whose positive body can be derived, where with `believes` an atom under `not` counts as derived.
/// Each constraint ends with a comparison that tells which instance it is.
fn instantiate(rules: &[Rule], believes: bool) -> String {
    let fits = |rule: &Rule, (x, y): (u8, u8)| {
        [("X != Y", x != y), ("X = Y", x == y), ("X <= Y", x <= y)].contains(&(rule.condition, true))
    };
    let all = rules
        .iter()
        .zip(2..)
        .flat_map(|(rule, line)| [(1, 1), (1, 2), (2, 1), (2, 2)].map(|values| (rule, line, values)));
    let mut derived = BTreeSet::new();
    let mut text = BTreeSet::new();
    for _ in 0..8 {
        for (rule, line, values) in all.clone().filter(|(rule, _, values)| fits(rule, *values)) {
            if rule.positive.iter().all(|atom| derived.contains(&put(atom, values))) {
                derived.extend(
                    rule.heads.iter().chain(rule.negative.iter().filter(|_| believes)).map(|atom| put(atom, values)),
                );
                text.insert(format!("{}, 0 < {line}{}{}.\n", put(&rule.text(), values), values.0, values.1));
            }
        }
    }
    "d(1..2).\n".to_owned() + &text.into_iter().collect::<String>()
}

fn label(instance: Instance) -> String {
    let value =
        |name: &str| instance.bindings.0.iter().find(|binding| binding.0 == name).map(|binding| binding.1.clone());
    match value("X").zip(value("Y")) {
        Some((x, y)) => format!("{}{x}{y}.", instance.line),
        None => instance.rule.rsplit(' ').next().unwrap().to_owned(),
    }
}

#[test]
fn grounding_keeps_the_meaning_in_each_mode() {
    for seed in seeds(2000) {
        let rng = &mut Rng::with_seed(seed);
        let semantics = [Semantics::Stable, Semantics::Split, Semantics::Split, Semantics::Seq, Semantics::SemiStable]
            [rng.usize(..5)];
        let is_baseline = matches!(semantics, Semantics::Seq | Semantics::SemiStable);
        let rules: Vec<Rule> =
            (0..rng.usize(2..7)).map(|_| Rule::random(rng, semantics == Semantics::SemiStable)).collect();
        let written = "d(1..2).\n".to_owned() + &rules.iter().map(|rule| rule.text() + ".\n").collect::<String>();
        let naive = instantiate(&rules, is_baseline);
        let base = Settings { semantics, hard_constraints: rng.u8(..4) == 0, ..random_settings(rng) };
        let models = |text: &str, settings: &Settings| {
            solve_labelled(text, settings, label).into_iter().map(|found| found.0).collect::<Vec<Named>>()
        };
        for enumeration in [Enumeration::Brave, Enumeration::Cautious, Enumeration::Models] {
            let settings = Settings { models: Some(0), enumeration, ..base.clone() };
            assert_eq!(models(&written, &settings), models(&naive, &settings), "for\n{written}with {settings:?}");
        }
        let all = models(&naive, &Settings { models: Some(0), ..base.clone() });
        let one = models(
            &written,
            &Settings { algorithm: is_baseline.then_some(Algorithm::Minimize).filter(|_| rng.bool()), ..base.clone() },
        );
        assert!(
            one.len() == all.len().min(1) && one.iter().all(|model| all.contains(model)),
            "{one:?} for\n{written}with {base:?}"
        );
    }
}
