//! Counting, forced on, against exhaustive search: packings that just fit or just do not, written in many styles.

use fastrand::Rng;
use sseq_solver::*;

fn seeds(default: u64) -> std::ops::Range<u64> {
    0..std::env::var("SSEQ_SEEDS").map_or(default, |count| count.parse().unwrap())
}

/// Each item that is switched on needs one of its bins, and each bin that is switched on has its capacity.
struct Packing {
    weights: Vec<i64>,
    bins_of: Vec<Vec<usize>>,
    capacities: Vec<i64>,
    rules: Rules,
    /// One for each item, then one for each bin.
    switches: Vec<Atom>,
    /// For bins whose exclusions are written pair by pair: atoms that allow one pair after all.
    excuses: Vec<Atom>,
}

impl Packing {
    fn random(rng: &mut Rng, has_excuses: bool) -> Self {
        let (bins, is_weighted) = (rng.usize(2..=4), !has_excuses && rng.bool());
        let items = bins + rng.usize(..=2);
        // Sums may reach the limit of 64 bits, and may differ from it by one.
        let unit = if is_weighted && rng.bool() { i64::MAX / 32 } else { 1 };
        let weigh = |_| if is_weighted { rng.i64(1..=5) * unit + rng.i64(0..2) * i64::from(unit > 1) } else { 1 };
        let weights: Vec<i64> = (0..items).map(weigh).collect();
        let even_share = weights.iter().sum::<i64>() / bins as i64;
        let capacities = (0..bins).map(|_| if is_weighted { even_share + rng.i64(0..2) } else { 1 }).collect();
        let bins_of = (0..items).map(|item| (0..bins).filter(|&bin| bin == item % bins || rng.u8(..6) > 0).collect());
        let (bins_of, rules) = (bins_of.collect(), Rules::default());
        let mut packing = Packing { weights, bins_of, capacities, rules, switches: vec![], excuses: vec![] };
        packing.switches = (0..items + bins).map(|_| packing.choice()).collect();
        let mut contents = vec![Vec::new(); bins];
        let (placing, excluding) = (rng.u8(..5), rng.u8(..3));
        for item in 0..items {
            for (bin, atom) in packing.bins_of[item].clone().into_iter().zip(packing.place(item, placing)) {
                contents[bin].push((packing.derive(atom, excluding), packing.weights[item]));
            }
        }
        for (bin, content) in contents.iter().enumerate() {
            if !is_weighted && (has_excuses || rng.u8(..4) > 0) {
                packing.exclude_pairs(bin, content, has_excuses);
            } else {
                let (body, weights): (Vec<Literal>, Vec<i64>) = content.iter().copied().unzip();
                let (over, on) = (packing.rules.new_atom().positive(), packing.switches[items + bin].positive());
                packing.rules.push(Rule::sum(&over, &body, &weights, packing.capacities[bin] + 1));
                packing.rules.push(Rule::basic(&[], &[over, on]));
            }
        }
        packing
    }

    fn choice(&mut self) -> Atom {
        let atom = self.rules.new_atom();
        self.rules.push(Rule::choice(&atom.positive(), &[]));
        atom
    }

    /// One atom for each bin of an item, of which some must be true.
    fn place(&mut self, item: usize, style: u8) -> Vec<Literal> {
        let on = self.switches[item].positive();
        let places: Vec<Literal> = self.bins_of[item].iter().map(|_| self.rules.new_atom().positive()).collect();
        let placed = self.rules.new_atom().positive();
        match style {
            0 => self.rules.push(Rule::basic(&places, &[on])),
            1 => {
                for place in &places {
                    let others = places.iter().filter(|&other| other != place).map(|other| other.negated());
                    self.rules.push(Rule::basic(&[*place], &others.chain([on]).collect::<Vec<_>>()));
                }
            }
            _ => places.iter().for_each(|place| self.rules.push(Rule::choice(place, &[]))),
        }
        if style == 2 {
            self.rules.push(Rule::sum(&placed, &places, &vec![1; places.len()], 1));
        } else {
            places.iter().for_each(|&place| self.rules.push(Rule::basic(&[placed], &[place])));
        }
        if style == 3 {
            let echo = self.rules.new_atom().positive();
            self.rules.push(Rule::basic(&[echo], &[placed]));
            self.rules.push(Rule::basic(&[placed], &[echo]));
        }
        self.rules.push(Rule::basic(&[], &[on, placed.negated()]));
        places
    }

    /// An atom that follows from `atom` over `steps` rules.
    fn derive(&mut self, atom: Literal, steps: u8) -> Literal {
        (0..steps).fold(atom, |below, _| {
            let above = self.choice().positive();
            self.rules.push(Rule::basic(&[above], &[below]));
            above
        })
    }

    fn exclude_pairs(&mut self, bin: usize, content: &[(Literal, i64)], has_excuses: bool) {
        for (at, &(a, _)) in content.iter().enumerate() {
            for &(b, _) in &content[..at] {
                let mut condition = self.switches[self.weights.len() + bin].positive();
                if has_excuses {
                    condition = self.choice().negative();
                    self.excuses.push(condition.atom());
                }
                self.rules.push(Rule::basic(&[], &[a, b, condition]));
            }
        }
    }

    /// Each way to put every item that `is_on` into a bin, as the items of each bin.
    fn placements(&self, is_on: impl Fn(usize) -> bool) -> Vec<Vec<Vec<usize>>> {
        let mut all = vec![vec![Vec::new(); self.capacities.len()]];
        for item in (0..self.weights.len()).filter(|&item| is_on(item)) {
            let extended = all.iter().flat_map(|placement| {
                self.bins_of[item].iter().map(move |&bin| {
                    let mut placement = placement.clone();
                    placement[bin].push(item);
                    placement
                })
            });
            all = extended.collect();
        }
        all
    }

    fn fits(&self, is_on: impl Fn(usize) -> bool + Copy) -> bool {
        let holds = |(bin, items): (usize, &Vec<usize>)| {
            !is_on(self.weights.len() + bin)
                || items.iter().map(|&item| self.weights[item]).sum::<i64>() <= self.capacities[bin]
        };
        self.placements(is_on).iter().any(|placement| placement.iter().enumerate().all(holds))
    }

    fn engine(&self, rng: &mut Rng) -> (Engine, Vec<Lit>) {
        let techniques = Techniques { counting: true, hurried: true, ..Techniques::from_bits(rng.u32(..)) };
        let mut engine = Engine::new(&self.rules, &Options { techniques, ..Options::default() });
        let switches: Vec<Lit> = self.switches.iter().map(|atom| engine.lit(atom.positive())).collect();
        let excuses: Vec<Lit> = self.excuses.iter().map(|atom| engine.lit(atom.positive())).collect();
        if rng.bool() {
            engine.allow_elimination(switches.iter().chain(&excuses).copied());
        }
        (engine, switches)
    }
}

#[test]
fn a_count_refutes_only_what_does_not_fit_and_gives_a_core() {
    let (mut counts, mut fitting) = (0, 0);
    for seed in seeds(3000) {
        let rng = &mut Rng::with_seed(seed);
        let packing = Packing::random(rng, false);
        let (mut engine, switches) = packing.engine(rng);
        for round in 0..3 {
            let assumed: Vec<Lit> = switches.iter().copied().filter(|_| rng.u8(..12) > 0).collect();
            let (outcome, core) = if round == 2 {
                let proof = engine.clone().solve_tracing(&assumed, u64::MAX);
                counts += proof.counts - engine.statistics().counts;
                (proof.outcome, proof.core)
            } else {
                (engine.solve(&assumed, Budget::UNLIMITED), engine.core().to_vec())
            };
            let fits = packing.fits(|switch| assumed.contains(&switches[switch]));
            assert_eq!(outcome == Outcome::Satisfiable, fits, "seed {seed}");
            assert!(fits || !packing.fits(|switch| core.contains(&switches[switch])), "seed {seed}");
            fitting += u64::from(fits);
        }
        counts += engine.statistics().counts;
    }
    assert!(counts > seeds(3000).end / 8 && fitting > seeds(3000).end / 8, "{counts} counts, {fitting} fit");
}

#[test]
fn counts_bound_the_number_of_excuses_from_below() {
    let mut counts = 0;
    for seed in seeds(1000) {
        let rng = &mut Rng::with_seed(seed);
        let packing = Packing::random(rng, true);
        let (mut engine, switches) = packing.engine(rng);
        switches.iter().for_each(|&switch| engine.add_clause(&[switch]));
        let objective = packing.excuses.iter().map(|atom| (engine.lit(atom.positive()), 1)).collect();
        let strategy = [Strategy::Both, Strategy::Cores, Strategy::Models][seed as usize % 3];
        let mut optimizer = Optimizer::new(vec![objective], strategy);
        assert_eq!(optimizer.run(&mut engine, None, u64::MAX, &mut |_| {}), Outcome::Satisfiable, "seed {seed}");
        let pairs = |items: &Vec<usize>| (items.len() * items.len().saturating_sub(1) / 2) as i64;
        let fewest = packing.placements(|_| true).iter().map(|placement| placement.iter().map(pairs).sum()).min();
        assert_eq!(optimizer.costs().map(|costs| costs[0]), fewest, "seed {seed}");
        counts += engine.statistics().counts;
    }
    assert!(counts > seeds(1000).end / 8, "{counts} counts");
}

/// Thirty pigeons would take clause learning for ever, and here they stand beside much else that has a model.
#[test]
fn a_small_corner_of_a_large_program_is_counted() {
    let (mut rules, mut rng) = (Rules::with_atoms(40_000), Rng::with_seed(1));
    rules.atoms().for_each(|atom| rules.push(Rule::choice(&atom.positive(), &[])));
    for _ in 0..60_000 {
        let body: Vec<Literal> =
            (0..3).map(|_| Atom(rng.u32(1000..40_000)).with([Sign::Positive, Sign::Not][rng.usize(..2)])).collect();
        rules.push(Rule::basic(&[], &body));
    }
    let sits = |pigeon: u32, hole: u32| Atom(pigeon * 29 + hole);
    for pigeon in 0..30 {
        rules.push(Rule::basic(&[], &(0..29).map(|hole| sits(pigeon, hole).negative()).collect::<Vec<_>>()));
        for (other, hole) in (0..pigeon).flat_map(|other| (0..29).map(move |hole| (other, hole))) {
            rules.push(Rule::basic(&[], &[sits(pigeon, hole).positive(), sits(other, hole).positive()]));
        }
    }
    let mut engine = Engine::new(&rules, &Options::default());
    assert_eq!(engine.solve(&[], Budget::conflicts(200_000)), Outcome::Unsatisfiable);
    assert_eq!(engine.count().unwrap().rows.len(), 30 + 29);
}
