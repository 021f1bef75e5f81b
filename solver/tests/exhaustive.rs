//! The engine against exhaustive search, on seeded random problems, with each technique on and off.
//!
//! `SSEQ_SEEDS` sets the number of seeds, and `SSEQ_THREADS` the threads.

use fastrand::Rng;
use rustsat::solvers::{SolveIncremental, SolverResult};
use rustsat::types::{Clause, Lit as SatLit, TernaryVal};
use sseq_solver::*;

fn seeds(default: u64) -> std::ops::Range<u64> {
    0..std::env::var("SSEQ_SEEDS").map_or(default, |count| count.parse().unwrap())
}

fn options(rng: &mut Rng) -> Options {
    let drawn = if rng.u8(..8) == 0 { 2 } else { 1 };
    let threads = std::env::var("SSEQ_THREADS").map_or(drawn, |count| count.parse().unwrap());
    Options { techniques: Techniques::from_bits(rng.u32(..)), threads, seed: rng.u64(..2), ..Options::default() }
}

fn random_rules(rng: &mut Rng) -> Rules {
    let atoms = rng.u32(2..=10);
    let mut rules = Rules::with_atoms(atoms as usize);
    let (disjunctive, negative) = (rng.u8(..5), rng.u8(1..6));
    for _ in 0..rng.u32(2..4 * atoms) {
        let sign = |rng: &mut Rng| match rng.u8(..10) {
            0 => Sign::NotNot,
            n if n <= negative => Sign::Not,
            _ => Sign::Positive,
        };
        let mut body: Vec<Literal> = (0..rng.usize(..4)).map(|_| Atom(rng.u32(..atoms)).with(sign(rng))).collect();
        let width = if rng.u8(..50) == 0 { 18 } else { rng.usize(2..4) };
        let head: Vec<Literal> = (0..width).map(|_| Atom(rng.u32(..atoms)).positive()).collect();
        match rng.u8(..12) {
            0 if body.len() > 1 => rules.push(Rule::basic(&[], &body)),
            1 | 2 => rules.push(Rule::choice(&head[0], &body[..body.len() / 2])),
            3 | 4 => {
                body.extend((0..rng.usize(..4)).map(|_| Atom(rng.u32(..atoms)).with(sign(rng))));
                // Large weights lie on both sides of what a watch can hold, and have no common divisor.
                let (scale, noise) = if rng.u8(..4) == 0 { (1 << 29, 2) } else { (1, 0) };
                let weights: Vec<i64> = body.iter().map(|_| rng.i64(0..4) * scale + rng.i64(0..=noise)).collect();
                head.iter()
                    .take(rng.usize(1..4))
                    .for_each(|head| rules.push(Rule::sum(head, &body, &weights, rng.i64(0..7) * scale)));
            }
            n if n < 5 + disjunctive => rules.push(Rule::basic(&head, &body)),
            _ => rules.push(Rule::basic(&head[..1], &body)),
        }
    }
    rules
}

fn has(set: u32, atom: Atom) -> bool {
    set >> atom.0 & 1 == 1
}

fn satisfies_reduct(rules: &Rules, here: u32, there: u32) -> bool {
    rules.iter().all(|rule| {
        let holds =
            |literal: Literal| has(if literal.is_positive() { here } else { there }, literal.atom()) == literal.wants();
        let unchosen = rule.kind == Kind::Choice && !has(there, rule.head[0].atom());
        unchosen || !rule.body_holds(holds) || rule.heads().any(|atom| has(here, atom))
    })
}

fn answer_sets(rules: &Rules) -> Vec<u32> {
    let is_minimal = |set: u32| (0..set).all(|sub| sub & !set != 0 || !satisfies_reduct(rules, sub, set));
    (0..1 << rules.atom_count()).filter(|&set| satisfies_reduct(rules, set, set) && is_minimal(set)).collect()
}

fn model(engine: &Engine, rules: &Rules) -> u32 {
    rules.atoms().filter(|&atom| engine.is_true(atom)).map(|atom| 1 << atom.0).sum()
}

fn random_literals(rng: &mut Rng, rules: &Rules, most: usize) -> Vec<Literal> {
    let literal =
        |_| Atom(rng.u32(..rules.atom_count() as u32)).with(if rng.bool() { Sign::Positive } else { Sign::Not });
    (0..most).map(literal).collect()
}

#[test]
fn enumeration_lists_each_answer_set_once() {
    for seed in seeds(5000) {
        let rng = &mut Rng::with_seed(seed);
        let rules = random_rules(rng);
        let (mut engine, mut enumerator) = (Engine::new(&rules, &options(rng)), Enumerator::new(&[]));
        let mut found = Vec::new();
        while enumerator.next(&mut engine) == Outcome::Satisfiable {
            found.push(model(&engine, &rules));
        }
        found.sort_unstable();
        assert_eq!(found, answer_sets(&rules), "seed {seed}");
    }
}

#[test]
fn assumptions_give_the_preferred_model_or_a_core() {
    for seed in seeds(3000) {
        let rng = &mut Rng::with_seed(seed);
        let rules = random_rules(rng);
        let (expected, mut engine) = (answer_sets(&rules), Engine::new(&rules, &options(rng)));
        let holds = |set: u32, literal: &Literal| has(set, literal.atom()) == literal.wants();
        for round in 0..6 {
            let (assumed, preferred) = (random_literals(rng, &rules, round % 4), random_literals(rng, &rules, 4));
            let lits = |literals: &[Literal]| literals.iter().map(|&literal| engine.lit(literal)).collect::<Vec<_>>();
            let (assumptions, preferences) = (lits(&assumed), lits(&preferred));
            let rank = |set: u32| preferred.iter().map(|literal| holds(set, literal)).collect::<Vec<_>>();
            let allowed = expected.iter().filter(|&&set| assumed.iter().all(|literal| holds(set, literal)));
            if engine.solve_preferring(&assumptions, &preferences, Budget::UNLIMITED) == Outcome::Satisfiable {
                let found = model(&engine, &rules);
                assert!(allowed.clone().any(|&set| set == found), "seed {seed}");
                assert_eq!(Some(rank(found)), allowed.map(|&set| rank(set)).max(), "seed {seed}");
            } else {
                let core: Vec<_> =
                    assumed.iter().filter(|&&literal| engine.core().contains(&engine.lit(literal))).collect();
                assert!(!expected.iter().any(|&set| core.iter().all(|literal| holds(set, literal))), "seed {seed}");
            }
        }
    }
}

#[test]
fn a_traced_search_gives_a_model_or_a_core() {
    for seed in seeds(6000) {
        let rng = &mut Rng::with_seed(seed);
        let rules = random_rules(rng);
        let (expected, engine) = (answer_sets(&rules), Engine::new(&rules, &options(rng)));
        let assumed = random_literals(rng, &rules, seed as usize % 5);
        let assumptions: Vec<Lit> = assumed.iter().map(|&literal| engine.lit(literal)).collect();
        let holds = |set: u32, literal: &Literal| has(set, literal.atom()) == literal.wants();
        let proof = engine.clone().solve_tracing(&assumptions, u64::MAX);
        if proof.outcome == Outcome::Satisfiable {
            assert!(expected.iter().any(|&set| assumed.iter().all(|literal| holds(set, literal))), "seed {seed}");
        } else {
            let core: Vec<_> = assumed.iter().filter(|&&literal| proof.core.contains(&engine.lit(literal))).collect();
            assert!(!expected.iter().any(|&set| core.iter().all(|literal| holds(set, literal))), "seed {seed}");
        }
    }
}

/// Unlike the programs above, these take many conflicts, so that the core is found through learnt clauses.
#[test]
fn a_traced_core_of_random_clauses_has_no_model() {
    const VARS: u32 = 14;
    let mut smaller = 0;
    for seed in seeds(300) {
        let rng = &mut Rng::with_seed(seed);
        let clauses: Vec<Vec<Literal>> =
            (0..90).map(|_| random_literals(rng, &Rules::with_atoms(VARS as usize), 3)).collect();
        let mut rules = Rules::with_atoms(VARS as usize + clauses.len());
        rules.atoms().for_each(|atom| rules.push(Rule::choice(&atom.positive(), &[])));
        let switches: Vec<Literal> = rules.atoms().skip(VARS as usize).map(Atom::positive).collect();
        clauses
            .iter()
            .zip(&switches)
            .for_each(|(body, &on)| rules.push(Rule::basic(&[], &[&body[..], &[on]].concat())));
        let engine = Engine::new(&rules, &options(rng));
        let switches: Vec<Lit> = switches.iter().map(|&on| engine.lit(on)).collect();
        let proof = engine.solve_tracing(&switches, u64::MAX);
        let has_model = proof.outcome == Outcome::Satisfiable;
        let used = clauses.iter().zip(&switches).filter(|(_, on)| has_model || proof.core.contains(on));
        let used: Vec<&Vec<Literal>> = used.map(|(body, _)| body).collect();
        let is_model = |set: u32| used.iter().all(|body| body.iter().any(|of| has(set, of.atom()) != of.wants()));
        assert_eq!((0..1 << VARS).any(is_model), has_model, "seed {seed}");
        smaller += usize::from(used.len() < clauses.len());
    }
    assert!(smaller > 0);
}

#[test]
fn each_strategy_finds_the_lexicographic_optimum() {
    for seed in seeds(4000) {
        let rng = &mut Rng::with_seed(seed);
        let rules = random_rules(rng);
        let weigh = |rng: &mut Rng| random_literals(rng, &rules, 8).into_iter().map(|l| (l, rng.i64(0..6))).collect();
        let levels: Vec<Vec<(Literal, i64)>> = (0..rng.usize(..4)).map(|_| weigh(rng)).collect();
        let costs = |set: u32| -> Vec<i64> {
            let paid = |term: &&(Literal, i64)| has(set, term.0.atom()) == term.0.wants();
            levels.iter().map(|level| level.iter().filter(paid).map(|term| term.1).sum()).collect()
        };
        let mut engine = Engine::new(&rules, &options(rng));
        let objectives: Vec<Objective> = levels
            .iter()
            .map(|level| level.iter().map(|&(literal, weight)| (engine.lit(literal), weight)).collect())
            .collect();
        engine.allow_elimination(objectives.iter().flatten().map(|term| term.0));
        let strategy = [Strategy::Both, Strategy::Cores, Strategy::Models][seed as usize % 3];
        let mut best = None;
        let mut choices = Choices::default();
        rules.atoms().for_each(|atom| choices.push(engine.lit(atom.positive()), [rng.u32(..3), rng.u32(..5)]));
        Optimizer::new(objectives, strategy).with_choices(choices, &engine).run(
            &mut engine,
            Some(Blueprint::whole(&rules)),
            u64::MAX,
            &mut |engine| best = Some(model(engine, &rules)),
        );
        let expected = answer_sets(&rules);
        assert_eq!(best.map(costs), expected.iter().map(|&set| costs(set)).min(), "seed {seed}");
        assert!(best.is_none_or(|set| expected.contains(&set)), "seed {seed}");
    }
}

fn random_formula(rng: &mut Rng, vars: u32) -> Vec<Clause> {
    let clause = |_| (0..3).map(|_| SatLit::new(rng.u32(..vars), rng.bool())).collect();
    (0..vars * 43 / 10).map(clause).collect()
}

/// Solves `clauses`, and checks the model if there is one.
fn is_satisfiable(mut solver: impl SolveIncremental, clauses: &[Clause]) -> bool {
    solver.extend(clauses);
    let satisfiable = solver.solve().unwrap() == SolverResult::Sat;
    let holds = |clause: &Clause| clause.iter().any(|&lit| solver.lit_val(lit).unwrap() == TernaryVal::True);
    assert!(!satisfiable || clauses.iter().all(holds));
    satisfiable
}

#[test]
fn the_sat_core_agrees_with_exhaustive_search() {
    for seed in seeds(1000) {
        let rng = &mut Rng::with_seed(seed);
        let clauses = random_formula(rng, 12);
        let satisfies = |set: u32| clauses.iter().all(|c| c.iter().any(|l| (set >> l.vidx() & 1 == 1) == l.is_pos()));
        assert_eq!(
            is_satisfiable(SatSolver::with_options(options(rng)), &clauses),
            (0..1 << 12).any(satisfies),
            "seed {seed}"
        );
    }
}

/// Problems that are large enough for elimination, vivification and reduction to do real work.
#[test]
fn techniques_do_not_change_the_verdict() {
    for seed in seeds(300).take(3000) {
        let rng = &mut Rng::with_seed(seed);
        let clauses = random_formula(rng, 70);
        let mut rules = Rules::with_atoms(70);
        rules.atoms().for_each(|atom| rules.push(Rule::choice(&atom.positive(), &[])));
        for clause in &clauses {
            let falsified =
                |lit: &SatLit| Atom(lit.vidx32()).with(if lit.is_pos() { Sign::Not } else { Sign::Positive });
            let (body, half): (Vec<Literal>, _) = (clause.iter().map(falsified).collect(), rules.new_atom().positive());
            rules.push(Rule::basic(&[half], &body[..2]));
            rules.push(Rule::basic(&[], &[half, body[2]]));
        }
        let mut engine = Engine::new(&rules, &options(rng));
        engine.allow_elimination([]);
        let satisfiable = engine.solve(&[], Budget::UNLIMITED) == Outcome::Satisfiable;
        let plain = Options { techniques: Techniques::from_bits(0), ..Options::default() };
        assert_eq!(satisfiable, is_satisfiable(SatSolver::with_options(plain), &clauses), "seed {seed}");
        let holds = |clause: &Clause| clause.iter().any(|lit| engine.is_true(Atom(lit.vidx32())) == lit.is_pos());
        assert!(!satisfiable || clauses.iter().all(holds), "seed {seed}");
    }
}

#[cfg(feature = "cadical")]
#[test]
fn the_sat_core_agrees_with_cadical() {
    for seed in seeds(200).take(3000) {
        let rng = &mut Rng::with_seed(seed);
        let clauses = random_formula(rng, 120);
        let expected = is_satisfiable(rustsat_cadical::CaDiCaL::default(), &clauses);
        assert_eq!(is_satisfiable(SatSolver::with_options(options(rng)), &clauses), expected, "seed {seed}");
    }
}

fn list(mut enumerator: Enumerator, engine: &mut Engine, rules: &Rules, mask: u32) -> Vec<u32> {
    let mut found = Vec::new();
    while enumerator.next(engine) == Outcome::Satisfiable {
        found.push(model(engine, rules) & mask);
    }
    found.sort_unstable();
    found
}

#[test]
fn projection_lists_each_projected_answer_set_once() {
    for seed in seeds(3000) {
        let rng = &mut Rng::with_seed(seed);
        let (rules, mask) = (random_rules(rng), rng.u32(..));
        let mut engine = Engine::new(&rules, &options(rng));
        let projection = rules.atoms().filter(|&atom| has(mask, atom)).map(|atom| engine.lit(atom.positive()));
        let enumerator = Enumerator::projected(&[], projection.collect());
        let expected: std::collections::BTreeSet<u32> = answer_sets(&rules).iter().map(|set| set & mask).collect();
        assert_eq!(list(enumerator, &mut engine, &rules, mask), Vec::from_iter(expected), "seed {seed}");
    }
}

#[test]
fn a_program_that_grows_in_steps_has_the_answer_sets_of_the_whole() {
    for seed in seeds(3000) {
        let rng = &mut Rng::with_seed(seed);
        let whole = random_rules(rng);
        let (mut rules, mut engine) = (Rules::default(), Engine::new(&Rules::default(), &options(rng)));
        while rules.atom_count() < whole.atom_count() {
            let (first_rule, start) = (rules.len(), rules.atom_count());
            let end = rng.usize(start + 1..=whole.atom_count());
            (start..end).for_each(|_| _ = rules.new_atom());
            let belongs = |rule: &Rule| {
                rule.heads().all(|atom| (start..end).contains(&atom.index()))
                    && rule.body.iter().all(|literal| literal.atom().index() < end)
            };
            whole.iter().filter(belongs).for_each(|rule| rules.push(rule));
            engine.extend(Step { first_difference: 0, rules: &rules, first_rule, externals: &[], closed: &[] });
            assert_eq!(list(Enumerator::new(&[]), &mut engine, &rules, !0), answer_sets(&rules), "seed {seed}");
        }
    }
}

#[test]
fn steering_keeps_the_answer_sets() {
    for seed in seeds(2000) {
        let rng = &mut Rng::with_seed(seed);
        let rules = random_rules(rng);
        let mut engine = Engine::new(&rules, &options(rng));
        for pair in random_literals(rng, &rules, 12).chunks(2) {
            let modifier = rng.choice([Modifier::Level, Modifier::Sign, Modifier::Factor, Modifier::Init]).unwrap();
            let (lit, condition) = (engine.lit(pair[0]), engine.lit(pair[1]));
            engine.add_domain_rule(DomainRule {
                lit,
                modifier,
                value: rng.i32(-2..3),
                priority: rng.u32(..2),
                condition,
            });
        }
        assert_eq!(list(Enumerator::new(&[]), &mut engine, &rules, !0), answer_sets(&rules), "seed {seed}");
    }
}

#[test]
fn atoms_that_are_decided_first_and_false_give_a_minimal_set() {
    for seed in seeds(2000) {
        let rng = &mut Rng::with_seed(seed);
        let (rules, mask) = (random_rules(rng), rng.u32(..));
        let mut engine = Engine::new(&rules, &options(rng));
        for atom in rules.atoms().filter(|&atom| has(mask, atom)) {
            for (modifier, value) in [(Modifier::Level, 1), (Modifier::Sign, -1)] {
                engine.add_domain_rule(DomainRule {
                    lit: engine.lit(atom.positive()),
                    modifier,
                    value,
                    priority: 0,
                    condition: Lit::TRUE,
                });
            }
        }
        if engine.solve(&[], Budget::UNLIMITED) == Outcome::Satisfiable {
            let found = model(&engine, &rules) & mask;
            assert!(
                answer_sets(&rules).iter().all(|set| set & mask == found || set & mask & !found != 0),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_bound_on_the_costs_is_lexicographic() {
    for seed in seeds(2000) {
        let rng = &mut Rng::with_seed(seed);
        let rules = random_rules(rng);
        let mut engine = Engine::new(&rules, &options(rng));
        let levels: Vec<Vec<Literal>> = (0..2).map(|_| random_literals(rng, &rules, 3)).collect();
        let bounds = vec![rng.i64(-1..4), rng.i64(-1..4)];
        let objective = |level: &Vec<Literal>| level.iter().map(|&literal| (engine.lit(literal), 1)).collect();
        let objectives: Vec<Objective> = levels.iter().map(objective).collect();
        engine.add_bound(Lit::TRUE, &objectives, &bounds);
        let cost = |set, level: &Vec<Literal>| level.iter().filter(|l| has(set, l.atom()) == l.wants()).count() as i64;
        let mut expected = answer_sets(&rules);
        expected.retain(|&set| levels.iter().map(|level| cost(set, level)).collect::<Vec<_>>() <= bounds);
        assert_eq!(list(Enumerator::new(&[]), &mut engine, &rules, !0), expected, "seed {seed}");
    }
}
