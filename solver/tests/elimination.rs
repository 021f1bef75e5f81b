//! Eliminated variables and blocked clauses leave every verdict as it is, and every model is completed rightly.
//!
//! The programs are circuits over a few guesses, so evaluating each guess gives all answer sets.

use fastrand::Rng;
use sseq_solver::*;

const GUESSES: u32 = 10;
const GATES: u32 = 50;

fn literal_below(rng: &mut Rng, end: u32) -> Literal {
    Atom(rng.u32(..end)).with(if rng.bool() { Sign::Positive } else { Sign::Not })
}

/// Each gate is a sum or has a few rules, over the atoms before it. Some pairs of gates form a positive loop.
fn random_circuit(rng: &mut Rng) -> Rules {
    let mut rules = Rules::with_atoms((GUESSES + GATES) as usize);
    (0..GUESSES).for_each(|guess| rules.push(Rule::choice(&Atom(guess).positive(), &[])));
    for first in (GUESSES..GUESSES + GATES).step_by(2) {
        let inputs = |rng: &mut Rng, count: usize| (0..count).map(|_| literal_below(rng, first)).collect::<Vec<_>>();
        let is_loop = rng.u8(..12) == 0;
        for (gate, other) in [(first, first + 1), (first + 1, first)] {
            let gate = Atom(gate).positive();
            if rng.u8(..6) == 0 {
                rules.push(Rule::sum(&gate, &inputs(rng, 5), &[1, 1, 2, 2, 3], rng.i64(3..7)));
            } else {
                (0..rng.u8(1..4)).for_each(|_| rules.push(Rule::basic(&[gate], &inputs(rng, 2))));
            }
            if is_loop {
                rules.push(Rule::basic(&[gate], &[Atom(other).positive(), literal_below(rng, first)]));
            }
        }
    }
    for _ in 0..rng.u8(8..24) {
        rules.push(Rule::basic(&[], &[(); 3].map(|()| literal_below(rng, GUESSES + GATES))));
    }
    rules
}

fn holds(set: u64, literal: Literal) -> bool {
    (set >> literal.atom().0 & 1 == 1) == literal.wants()
}

fn answer_set(rules: &Rules, guess: u64) -> Option<u64> {
    let mut set = guess;
    for first in (GUESSES..GUESSES + GATES).step_by(2) {
        // A second pass over a pair closes its loop.
        for gate in [first, first + 1, first].map(Atom) {
            let mut defining = rules.iter().filter(|rule| rule.head == [gate.positive()]);
            set |= u64::from(defining.any(|rule| rule.body_holds(|literal| holds(set, literal)))) << gate.0;
        }
    }
    let mut constraints = rules.iter().filter(|rule| rule.head.is_empty());
    constraints.all(|rule| !rule.body_holds(|literal| holds(set, literal))).then_some(set)
}

#[test]
fn models_after_elimination_are_answer_sets() {
    for seed in 0..std::env::var("SSEQ_SEEDS").map_or(40, |count| count.parse().unwrap()) {
        let rng = &mut Rng::with_seed(seed);
        let rules = random_circuit(rng);
        let expected: Vec<u64> = (0..1 << GUESSES).filter_map(|guess| answer_set(&rules, guess)).collect();
        let drawn = Techniques::from_bits(rng.u32(..));
        let techniques = Techniques { elimination: true, blocked_clauses: true, hurried: true, ..drawn };
        let mut engine = Engine::new(&rules, &Options { techniques, ..Options::default() });
        let kept = [(); 8].map(|()| literal_below(rng, GUESSES + GATES));
        engine.allow_elimination(kept.map(|literal| engine.lit(literal)));
        for _ in 0..100 {
            let assumed = [(); 4].map(|()| kept[rng.usize(..kept.len())].atom().with(literal_below(rng, 1).sign()));
            let fits = |set: u64| assumed.iter().all(|&literal| holds(set, literal));
            if engine.solve(&assumed.map(|literal| engine.lit(literal)), Budget::UNLIMITED) == Outcome::Satisfiable {
                let found = rules.atoms().map(|atom| u64::from(engine.is_true(atom)) << atom.0).sum();
                assert!(expected.contains(&found) && fits(found), "seed {seed}");
            } else {
                assert!(!expected.iter().any(|&set| fits(set)), "seed {seed}");
            }
        }
    }
}
