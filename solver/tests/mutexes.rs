//! Mutex groups leave the answer sets as they are, whether they are guessed rightly or not.

use fastrand::Rng;
use sseq_solver::*;

/// Tokens that move between places, one move at each step. `at[step][token][place]` says where they are.
struct Plan {
    rules: Rules,
    at: Vec<Vec<Vec<Atom>>>,
}

/// `is_flawed` is asked for each rule that keeps a token in one place, and has it left out.
fn plan(tokens: usize, places: usize, steps: usize, mut is_flawed: impl FnMut() -> bool) -> Plan {
    let mut rules = Rules::default();
    let state = |rules: &mut Rules| -> Vec<Vec<Atom>> {
        (0..tokens).map(|_| (0..places).map(|_| rules.new_atom()).collect()).collect()
    };
    let at: Vec<_> = (0..=steps).map(|_| state(&mut rules)).collect();
    (0..tokens).for_each(|token| rules.push(Rule::basic(&[at[0][token][token].positive()], &[])));
    for [before, after] in at.array_windows() {
        let (left, mut moves) = (state(&mut rules), Vec::new());
        for (token, from) in (0..tokens).flat_map(|token| (0..places).map(move |from| (token, from))) {
            for to in [(from + 1) % places, (from + places - 1) % places] {
                let made = rules.new_atom().positive();
                rules.push(Rule::choice(&made, &[]));
                rules.push(Rule::basic(&[after[token][to].positive()], &[made]));
                if !is_flawed() {
                    rules.push(Rule::basic(&[left[token][from].positive()], &[made]));
                }
                if !is_flawed() {
                    rules.push(Rule::basic(&[], &[made, before[token][from].negative()]));
                }
                moves.push(made);
            }
            let stays = [before[token][from].positive(), left[token][from].negative()];
            rules.push(Rule::basic(&[after[token][from].positive()], &stays));
        }
        let too_many = rules.new_atom().positive();
        rules.push(Rule::sum(&too_many, &moves, &vec![1; moves.len()], if is_flawed() { 3 } else { 2 }));
        rules.push(Rule::basic(&[], &[too_many]));
    }
    Plan { rules, at }
}

/// One family, with a kind for each token.
fn guesses(plan: &Plan, engine: &Engine) -> Vec<Vec<Fluent>> {
    let mut family = Vec::new();
    for (state, step) in plan.at.iter().zip(0..) {
        for (places, kind) in state.iter().zip(0..) {
            family.extend(places.iter().map(|atom| Fluent { lit: engine.lit(atom.positive()), step, kind }));
        }
    }
    vec![family]
}

fn answer_sets(mut engine: Engine, rules: &Rules) -> Vec<Vec<bool>> {
    let (mut enumerator, mut found) = (Enumerator::new(&[]), Vec::new());
    while enumerator.next(&mut engine) == Outcome::Satisfiable {
        found.push(rules.atoms().map(|atom| engine.is_true(atom)).collect());
    }
    found.sort();
    found
}

#[test]
fn guessed_groups_keep_every_answer_set() {
    for seed in 0..std::env::var("SSEQ_SEEDS").map_or(150, |count| count.parse().unwrap()) {
        let rng = &mut Rng::with_seed(seed);
        let plan = plan(rng.usize(1..3), rng.usize(3..5), 3, || rng.u8(..60) == 0);
        let techniques = Techniques { mutexes: true, ..Techniques::from_bits(rng.u32(..)) };
        let mut engine = Engine::new(&plan.rules, &Options { techniques, ..Options::default() });
        engine.add_mutexes(&guesses(&plan, &engine));
        let plain = Engine::new(&plan.rules, &Options::default());
        assert!(answer_sets(engine, &plan.rules) == answer_sets(plain, &plan.rules), "seed {seed}");
    }
}

#[test]
fn a_token_in_two_places_is_refuted_without_search() {
    let plan = plan(2, 8, 12, || false);
    let conflicts = |mutexes: bool| {
        let techniques = Techniques { mutexes, ..Techniques::default() };
        let mut engine = Engine::new(&plan.rules, &Options { techniques, ..Options::default() });
        engine.add_mutexes(&guesses(&plan, &engine));
        let both = [2, 5].map(|place| engine.lit(plan.at[12][1][place].positive()));
        assert_eq!(engine.solve(&both, Budget::UNLIMITED), Outcome::Unsatisfiable);
        engine.statistics().conflicts
    };
    assert!(conflicts(true) == 0 && conflicts(false) > 20);
}
