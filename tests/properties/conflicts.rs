//! Each conflict of `explain` is one, and nothing can be left out of it.

use super::definitions::{self as defined, ATOMS, Rule, bits, random_rules, subsets, text};
use super::{input, seeds};
use crate::explain::{Question, explain};
use crate::monitor::Monitor;
use fastrand::Rng;

/// Whether some true atoms of `among` form an unfounded set.
fn has_unfounded_set(rules: &[Rule], model: u32, among: u32) -> bool {
    let supports = |rule: &Rule, set: u32| {
        rule.head & set != 0 && rule.fires(model & !set, model) && (rule.is_choice || rule.head & model & !set == 0)
    };
    subsets(model & among).any(|set| set != 0 && !rules.iter().any(|rule| supports(rule, set)))
}

fn is_conflict(rules: &[Rule], lines: u32, atoms: u32, wanted: u32) -> bool {
    let satisfies =
        |model: u32| model & wanted == wanted && bits(lines).all(|line| rules[line as usize].holds(model, model));
    !subsets((1 << ATOMS) - 1).any(|model| satisfies(model) && !has_unfounded_set(rules, model, atoms))
}

#[test]
fn conflicts_are_minimal() {
    let mut checked = 0;
    for seed in seeds(2000) {
        let rng = &mut Rng::with_seed(seed);
        let (rules, asked) = (random_rules(rng, false), rng.u32(..ATOMS));
        let question = Question { why_not: Some(defined::name(asked)), conflicts: 3, effort: 1, with_model: false };
        let report =
            serde_json::to_value(explain(&mut input(&text(&rules)), &question, &Monitor::default()).unwrap()).unwrap();
        let (answer_sets, conflicts) = (defined::stable(&rules), report["Conflicts"].as_array().unwrap());
        let wanted = if answer_sets.is_empty() { 0 } else { 1 << asked };
        assert_eq!(conflicts.is_empty(), answer_sets.iter().any(|set| set.here & wanted != 0), "for\n{}", text(&rules));
        for (at, conflict) in conflicts.iter().enumerate() {
            let set = |list: &str, bit: fn(&serde_json::Value) -> u64| {
                conflict[list].as_array().unwrap().iter().map(|item| 1 << bit(item)).sum::<u32>()
            };
            let lines = set("Rules", |rule| rule["Line"].as_u64().unwrap() - 1);
            let atoms = set("Underivable", |atom| u64::from(atom["Atom"].as_str().unwrap().as_bytes()[0] - b'a'));
            let smaller = bits(lines)
                .map(|line| (lines ^ 1 << line, atoms))
                .chain(bits(atoms).map(|atom| (lines, atoms ^ 1 << atom)));
            assert!(is_conflict(&rules, lines, atoms, wanted), "{conflict} for\n{}", text(&rules));
            assert!(
                smaller.into_iter().all(|(lines, atoms)| !is_conflict(&rules, lines, atoms, wanted)),
                "{conflict} for\n{}",
                text(&rules)
            );
            assert!(!conflicts[..at].contains(conflict));
            checked += 1;
        }
    }
    assert!(checked > 0);
}
