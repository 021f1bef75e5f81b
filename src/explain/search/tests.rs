//! Each conflict of `explain` is one, and nothing can be left out of it.

use super::ConflictSearch;
use crate::explain::{Question, explain};
use crate::ground::Mode;
use crate::monitor::Monitor;
use crate::program::{Origin, Origins, StatementId};
use crate::search::{Engines, Settings};
use crate::testing::definitions::{self as defined, ATOMS, Rule, bits, random_rules, subsets, text};
use crate::testing::{input, seeds};
use crate::tuning::Tuning;
use fastrand::Rng;
use sseq_solver::Techniques;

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

/// Whether no line and no atom can be left out.
fn is_least(rules: &[Rule], lines: u32, atoms: u32, wanted: u32) -> bool {
    let fewer_lines = bits(lines).map(|line| (lines ^ 1 << line, atoms));
    let mut smaller = fewer_lines.chain(bits(atoms).map(|atom| (lines, atoms ^ 1 << atom)));
    smaller.all(|(lines, atoms)| !is_conflict(rules, lines, atoms, wanted))
}

#[test]
fn conflicts_are_minimal() {
    let mut checked = 0;
    for seed in seeds(2000) {
        let rng = &mut Rng::with_seed(seed);
        let rules = random_rules(rng, false);
        let asked = rng.u32(..ATOMS);
        let question = Question { why_not: vec![defined::name(asked)], conflicts: 3, ..Question::default() };
        let report =
            serde_json::to_value(explain(&mut input(&text(&rules)), &question, &Monitor::default()).unwrap()).unwrap();
        let answer_sets = defined::stable(&rules);
        let conflicts = report["Conflicts"].as_array().unwrap();
        let wanted = if answer_sets.is_empty() { 0 } else { 1 << asked };
        assert_eq!(conflicts.is_empty(), answer_sets.iter().any(|set| set.here & wanted != 0), "for\n{}", text(&rules));
        for (at, conflict) in conflicts.iter().enumerate() {
            let set = |list: &str, bit: fn(&serde_json::Value) -> u64| {
                conflict[list].as_array().unwrap().iter().map(|item| 1 << bit(item)).sum::<u32>()
            };
            let lines = set("Rules", |rule| rule["Line"].as_u64().unwrap() - 1);
            let atoms = set("Underivable", |atom| u64::from(atom["Atom"].as_str().unwrap().as_bytes()[0] - b'a'));
            assert!(is_conflict(&rules, lines, atoms, wanted), "{conflict} for\n{}", text(&rules));
            assert!(is_least(&rules, lines, atoms, wanted), "{conflict} for\n{}", text(&rules));
            assert!(!conflicts[..at].contains(conflict));
            checked += 1;
        }
    }
    assert!(checked > 0);
}

/// Thresholds so low that a small program counts as large or as hard, and budgets that may leave out the second pass.
fn random_pace(rng: &mut Rng) -> Tuning {
    let usual = Tuning::USUAL;
    let (retrace_ticks, retrace_proofs) = [(0, 0), (usual.retrace_ticks, usual.retrace_proofs)][rng.usize(..2)];
    let (instances_ticks, instances_proofs) =
        [(0, 0), (1000, 4), (usual.instances_ticks, usual.instances_proofs)][rng.usize(..3)];
    Tuning {
        small_subprogram: [0, usual.small_subprogram][rng.usize(..2)],
        hard_proof: [0, usual.hard_proof][rng.usize(..2)],
        width: [1, 3, usual.width][rng.usize(..3)],
        glance_ticks: [0, usual.glance_ticks][rng.usize(..2)],
        retrace_ticks,
        retrace_proofs,
        instances_ticks,
        instances_proofs,
        ..usual
    }
}

#[test]
fn each_way_of_searching_leaves_only_needed_statements() {
    let mut checked = 0;
    for seed in seeds(6000) {
        let rng = &mut Rng::with_seed(seed);
        let rules: Vec<Rule> = (0..rng.usize(1..4)).flat_map(|_| random_rules(rng, false)).take(24).collect();
        let mut program = input(&text(&rules)).ground(Mode::Explain, &Monitor::default()).unwrap().into_program();
        let line = |statement| program.sources.place(program.span(statement)).line as u32 - 1;
        let lines: Vec<u32> = program.origins.iter().map(|origin| line(origin.statement)).collect();
        // Lines are pooled into statements, as if they were instances.
        let statements = rng.u32(1..=program.statements.len().max(1) as u32);
        program.origins = Origins::default();
        for line in &lines {
            program.origins.push(Origin::of(StatementId::at((line % statements) as usize)), || 0);
        }
        let settings = Settings { techniques: Techniques::from_bits(rng.u32(..)), ..Settings::default() };
        let engines = Engines::new(&settings, &Default::default());
        let search =
            ConflictSearch { program: &program, wanted: None, tuning: random_pace(rng), engines, refutation: None };
        let context = format!("seed {seed} with {:?} for\n{}", search.tuning, text(&rules));
        let Some(conflict) = search.conflict(&[]) else {
            assert!(!defined::stable(&rules).is_empty(), "{context}");
            continue;
        };
        let set = |rules: &mut dyn Iterator<Item = &u32>| rules.fold(0, |set, &rule| set | 1 << lines[rule as usize]);
        let all = set(&mut conflict.rules.iter());
        let atoms = conflict.atoms.iter().map(|&atom| 1 << (program.show_atom(atom).as_bytes()[0] - b'a')).sum();
        assert!(is_conflict(&rules, all, atoms, 0) && conflict.has_minimal_statements, "{context}");
        let is_fact = |rule: u32| program.rules.get(rule as usize).is_fact();
        for &first in conflict.rules.iter().filter(|&&rule| !is_fact(rule)) {
            let is_other = |rule: &&u32| {
                is_fact(**rule) || !lines[**rule as usize].abs_diff(lines[first as usize]).is_multiple_of(statements)
            };
            assert!(!is_conflict(&rules, set(&mut conflict.rules.iter().filter(is_other)), atoms, 0), "{context}");
        }
        assert!(!conflict.is_minimal || is_least(&rules, all, atoms, 0), "{context}");
        checked += 1;
    }
    assert!(checked > 0);
}
