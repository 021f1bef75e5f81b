//! Propagators against exhaustive search: parity constraints with lazy reasons, and clauses that come during the search.

use fastrand::Rng;
use sseq_solver::*;

const ATOMS: u32 = 9;

/// An even number of the literals is true.
#[derive(Clone)]
struct Parity(Vec<Lit>);

impl Parity {
    fn free(&self, assignment: Assignment) -> Vec<Lit> {
        self.0.iter().copied().filter(|&lit| !assignment.is_true(lit) && !assignment.is_false(lit)).collect()
    }

    fn is_odd(&self, assignment: Assignment) -> bool {
        self.0.iter().filter(|&&lit| assignment.is_true(lit)).count() % 2 == 1
    }

    fn falsified(&self, assignment: Assignment) -> impl Iterator<Item = Lit> {
        self.0.iter().map(move |&lit| lit.when(assignment.is_false(lit)))
    }
}

impl Propagator for Parity {
    fn lits(&self) -> Vec<Lit> {
        self.0.clone()
    }

    fn propagate(&mut self, inference: &mut Inference) -> Result<(), Contradiction> {
        let assignment = inference.assignment();
        match self.free(assignment)[..] {
            [] if self.is_odd(assignment) => {
                return Err(inference.contradict(Vec::from_iter(self.falsified(assignment))));
            }
            [last] => inference.imply(last.when(self.is_odd(assignment)), 0),
            _ => {}
        }
        Ok(())
    }

    fn explain(&self, lit: Lit, _: u32, assignment: Assignment, reason: &mut Vec<Lit>) {
        reason.extend(self.falsified(assignment).filter(|&other| other != !lit));
    }

    fn backtrack(&mut self, _: u32, _: usize) {}

    fn assert_fixpoint(&self, assignment: Assignment) {
        assert!(self.free(assignment).len() > 1 || self.free(assignment).is_empty() && !self.is_odd(assignment));
    }
}

/// Keeps its clauses back, and adds them at random moments or when a total assignment breaks one.
#[derive(Clone)]
struct Withheld {
    lits: Vec<Lit>,
    clauses: Vec<Vec<Lit>>,
    lifetime: Lifetime,
    rng: Rng,
}

impl Withheld {
    fn add(&mut self, inference: &mut Inference, mut is_due: impl FnMut(&[Lit], Assignment, &mut Rng) -> bool) {
        self.clauses.retain(|clause| {
            let is_added = is_due(clause, inference.assignment(), &mut self.rng);
            if is_added {
                inference.add_clause(clause.clone(), self.lifetime);
            }
            !is_added || self.lifetime == Lifetime::WhileUseful
        });
    }
}

impl Propagator for Withheld {
    fn lits(&self) -> Vec<Lit> {
        self.lits.clone()
    }

    fn propagate(&mut self, inference: &mut Inference) -> Result<(), Contradiction> {
        self.add(inference, |_, _, rng| rng.u8(..24) == 0);
        Ok(())
    }

    fn check(&mut self, inference: &mut Inference) -> Result<(), Contradiction> {
        self.add(inference, |clause, assignment, _| clause.iter().all(|&lit| assignment.is_false(lit)));
        Ok(())
    }

    fn explain(&self, _: Lit, _: u32, _: Assignment, _: &mut Vec<Lit>) {
        unreachable!("it implies nothing but by clauses")
    }

    fn backtrack(&mut self, _: u32, _: usize) {}

    fn assert_fixpoint(&self, _: Assignment) {}
}

fn random_literals(rng: &mut Rng) -> Vec<Literal> {
    let count = [1, 2, 2, 3, 3, 3, 3, 4, 4, 5][rng.usize(..10)];
    let atoms = rng.choose_multiple(0..ATOMS, count);
    atoms.into_iter().map(|atom| if rng.bool() { Atom(atom).positive() } else { Atom(atom).negative() }).collect()
}

#[test]
fn the_models_are_those_that_all_propagators_allow() {
    let (seeds, mut satisfiable) = (std::env::var("SSEQ_SEEDS").map_or(2000, |count| count.parse().unwrap()), 0);
    for seed in 0..seeds {
        let rng = &mut Rng::with_seed(seed);
        let mut rules = Rules::with_atoms(ATOMS as usize);
        (0..ATOMS).for_each(|atom| rules.push(Rule::choice(&Atom(atom).positive(), &[])));
        let options = Options {
            techniques: Techniques::from_bits(rng.u32(..)),
            threads: 1 + usize::from(seed % 16 == 0),
            ..Options::default()
        };
        let mut engine = Engine::new(&rules, &options);
        let parities: Vec<_> = (0..rng.usize(..4)).map(|_| random_literals(rng)).collect();
        let clauses: Vec<_> = (0..rng.usize(..16)).map(|_| random_literals(rng)).collect();
        let lits = |literals: &Vec<Literal>| Vec::from_iter(literals.iter().map(|&literal| engine.lit(literal)));
        let withheld = Withheld {
            lits: clauses.iter().flat_map(lits).collect(),
            clauses: clauses.iter().map(lits).collect(),
            lifetime: if rng.bool() { Lifetime::ForGood } else { Lifetime::WhileUseful },
            rng: rng.fork(),
        };
        let (first, second): (Vec<_>, Vec<_>) = parities.iter().map(lits).map(Parity).partition(|_| rng.bool());
        first.into_iter().for_each(|parity| engine.add_propagator(parity));
        engine.add_propagator(withheld);
        second.into_iter().for_each(|parity| engine.add_propagator(parity));

        let held = |set: u32, literals: &[Literal]| {
            literals.iter().filter(|literal| (set >> literal.atom().0 & 1 == 1) == literal.wants()).count()
        };
        let is_model = |&set: &u32| {
            parities.iter().all(|parity| held(set, parity) % 2 == 0)
                && clauses.iter().all(|clause| held(set, clause) > 0)
        };
        let expected: Vec<u32> = (0..1 << ATOMS).filter(is_model).collect();
        let (mut enumerator, mut found) = (Enumerator::new(&[]), Vec::new());
        while enumerator.next(&mut engine) == Outcome::Satisfiable {
            found.push((0..ATOMS).filter(|&atom| engine.is_true(Atom(atom))).map(|atom| 1 << atom).sum::<u32>());
        }
        found.sort_unstable();
        assert_eq!(found, expected, "seed {seed}");
        satisfiable += u64::from(!found.is_empty());
    }
    assert!(satisfiable > seeds / 4 && satisfiable < seeds, "{satisfiable} have a model");
}
