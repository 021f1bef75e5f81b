//! Difference constraints against exhaustive search, with the Bellman-Ford method as the judge.

use fastrand::Rng;
use sseq_solver::*;

const ATOMS: u32 = 8;
const NUMBERS: u32 = 5;

struct Edge(u32, u32, i64, Literal);

fn has_solution(edges: &[&Edge]) -> bool {
    let mut values = [0; NUMBERS as usize];
    for &&Edge(from, to, least, _) in std::iter::repeat_n(edges, values.len()).flatten() {
        values[to as usize] = values[to as usize].max(values[from as usize] + least);
    }
    edges.iter().all(|&&Edge(from, to, least, _)| values[to as usize] >= values[from as usize] + least)
}

#[test]
fn the_models_are_those_whose_differences_have_a_solution() {
    let (seeds, mut restricted) = (std::env::var("SSEQ_SEEDS").map_or(1000, |count| count.parse().unwrap()), 0);
    for seed in 0..seeds {
        let rng = &mut Rng::with_seed(seed);
        let mut rules = Rules::with_atoms(ATOMS as usize);
        rules.push(Rule::basic(&[Atom(0).positive()], &[]));
        (1..ATOMS).for_each(|atom| rules.push(Rule::choice(&Atom(atom).positive(), &[])));
        let (techniques, threads) = (Techniques::from_bits(rng.u32(..)), 1 + usize::from(seed % 16 == 0));
        let (mut engine, mut edges) =
            (Engine::new(&rules, &Options { techniques, threads, ..Options::default() }), vec![]);
        for _ in 0..2 {
            let first = edges.len();
            for _ in 0..rng.usize(1..10) {
                let atom = Atom(rng.u32(..ATOMS));
                let condition = if rng.u8(..3) > 0 { atom.positive() } else { atom.negative() };
                edges.push(Edge(rng.u32(..NUMBERS), rng.u32(..NUMBERS), rng.i64(-6..5), condition));
            }
            let stated =
                |&Edge(from, to, least, when): &Edge| Difference { from, to, least, condition: engine.lit(when) };
            engine.add_differences(&Vec::from_iter(edges[first..].iter().map(stated)));

            let holds = |set: u32, Edge(.., when): &Edge| (set >> when.atom().0 & 1 == 1) == when.wants();
            let is_model = |&set: &u32| has_solution(&Vec::from_iter(edges.iter().filter(|edge| holds(set, edge))));
            let expected: Vec<u32> = (1..1 << ATOMS).step_by(2).filter(is_model).collect();
            let (mut enumerator, mut found) = (Enumerator::new(&[]), Vec::new());
            while enumerator.next(&mut engine) == Outcome::Satisfiable {
                found.push((0..ATOMS).filter(|&atom| engine.is_true(Atom(atom))).map(|atom| 1 << atom).sum::<u32>());
            }
            found.sort_unstable();
            assert_eq!(found, expected, "seed {seed}");
            restricted += u64::from(!found.is_empty() && found.len() < 1 << (ATOMS - 1));
        }
    }
    assert!(restricted > seeds / 2, "only {restricted} are of interest");
}
