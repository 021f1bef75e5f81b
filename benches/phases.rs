//! Parsing, grounding, propagation and unfounded sets, each on an input where it is nearly all of the work.

use divan::Bencher;
use sseq::Solver;
use sseq_solver::{Atom, Budget, Engine, Options, Outcome, Rule, Rules};

fn main() {
    divan::main();
}

fn solve(text: &str) {
    assert_eq!(Solver::new().text("input.lp", text).solve().expect("the program is valid").models.len(), 1);
}

/// A program part other than `base` is parsed and then left out.
#[divan::bench(sample_count = 20)]
fn parsing(bencher: Bencher) {
    let rule = |n: usize| format!("p{n}(X,f(Y+{n})) :- q(X,\"s\"), not r(Y), 1 < #count {{ Z : s(Z,Y) }}, Y = 1..9.\n");
    let text: String = std::iter::once("#program idle.\n".to_owned()).chain((0..20_000).map(rule)).collect();
    bencher.counter(divan::counter::BytesCount::of_str(&text)).bench(|| solve(&text));
}

/// A transitive closure is all facts, which leaves nothing to search.
#[divan::bench(sample_count = 20)]
fn grounding() {
    solve("e(X,(X*K+1)\\400) :- X = 0..399, K = 1..3. t(X,Y) :- e(X,Y). t(X,Z) :- t(X,Y), e(Y,Z). #show.");
}

/// Rules over `size` atoms in which each needs one of two others, and a free atom that starts them off.
fn network(size: u32, neighbours: impl Fn(u32) -> [u32; 2]) -> Engine {
    let mut rules = Rules::with_atoms(size as usize);
    rules.push(Rule::choice(&Atom(0).positive(), &[]));
    for atom in 1..size {
        for other in neighbours(atom) {
            rules.push(Rule::basic(&[Atom(atom).positive()], &[Atom(other).positive()]));
        }
    }
    Engine::new(&rules, &Options::default())
}

/// Switches the free atom on and off, which decides all others.
fn toggle(bencher: Bencher, mut engine: Engine) {
    let switch = engine.lit(Atom(0).positive());
    bencher.bench_local(|| {
        for lit in [switch, !switch] {
            assert_eq!(engine.solve(&[lit], Budget::UNLIMITED), Outcome::Satisfiable);
        }
    });
}

#[divan::bench]
fn propagation(bencher: Bencher) {
    toggle(bencher, network(100_000, |atom| [atom - 1, atom / 2]));
}

#[divan::bench]
fn unfounded_sets(bencher: Bencher) {
    toggle(bencher, network(100_000, |atom| [atom - 1, 1 + atom * 7 % 99_999]));
}
