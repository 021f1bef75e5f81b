//! Local search (probSAT). It finds models of random-like problems that would take learning very long.
//!
//! It sees no sums and no loops, so all that it does is to suggest phases, and only if they satisfy all its clauses.

use super::Cdcl;
use super::arena::LEARNT;
use super::schedule::SearchMode;
use crate::lists::Groups;
use crate::lit::{Lit, Var};
use crate::tuning::Tuning;
use fastrand::Rng;

/// What to walk over. Walks over a completion rarely get anywhere, so most searches take none.
#[derive(Clone, Debug, Default)]
pub(crate) enum Terrain {
    #[default]
    Nothing,
    /// The original clauses of the search.
    Clauses,
    /// The rules of the program, read classically.
    Rules(Groups<Lit>),
}

#[derive(Clone, Debug)]
pub(crate) struct Walks {
    pub terrain: Terrain,
    walked_at: u64,
    /// The ticks of the next walk for each literal, and how many times as long the search runs before it.
    length: f64,
    wait: f64,
    random: Rng,
}

impl Walks {
    pub fn new(tuning: &Tuning) -> Self {
        Walks {
            terrain: Terrain::Nothing,
            walked_at: 0,
            length: tuning.first_walk_length,
            wait: tuning.first_walk_wait,
            random: Rng::with_seed(0),
        }
    }
}

struct Walker {
    clauses: Groups<Lit>,
    occurrences: Groups<u32>,
    values: Vec<bool>,
    /// For each clause, how many of its literals are true, and the exclusive or of their variables.
    satisfiers: Vec<(u32, u32)>,
    /// For each variable, the number of clauses that it alone satisfies.
    breaks: Vec<u32>,
    /// The clauses that are false, and the place of each among them.
    broken: Vec<u32>,
    places: Vec<u32>,
    ticks: u64,
}

impl Walker {
    fn new(clauses: Groups<Lit>, values: Vec<bool>) -> Self {
        let numbered = clauses.iter().zip(0..).flat_map(|(lits, at)| lits.iter().map(move |lit| (lit.index(), at)));
        let mut walker = Walker {
            occurrences: Groups::new(2 * values.len(), numbered),
            satisfiers: vec![(0, 0); clauses.keys()],
            breaks: vec![0; values.len()],
            broken: (0..clauses.keys() as u32).collect(),
            places: (0..clauses.keys() as u32).collect(),
            ticks: 0,
            clauses,
            values,
        };
        (0..walker.values.len()).for_each(|var| walker.satisfy_with(Var(var as u32).lit(walker.values[var])));
        walker
    }

    fn satisfy_with(&mut self, lit: Lit) {
        self.ticks += 1 + self.occurrences[lit.index()].len() as u64 / 4;
        for &clause in &self.occurrences[lit.index()] {
            let (count, sole) = &mut self.satisfiers[clause as usize];
            if *count == 0 {
                let place = self.places[clause as usize];
                self.places[self.broken[self.broken.len() - 1] as usize] = place;
                self.broken.swap_remove(place as usize);
                self.breaks[lit.var().index()] += 1;
            } else if *count == 1 {
                self.breaks[*sole as usize] -= 1;
            }
            *count += 1;
            *sole ^= lit.var().0;
        }
    }

    /// Makes the false literal `lit` true.
    fn flip(&mut self, lit: Lit) {
        self.values[lit.var().index()] = lit.is_positive();
        self.satisfy_with(lit);
        self.ticks += self.occurrences[(!lit).index()].len() as u64 / 4;
        for &clause in &self.occurrences[(!lit).index()] {
            let (count, sole) = &mut self.satisfiers[clause as usize];
            *count -= 1;
            *sole ^= lit.var().0;
            if *count == 0 {
                self.places[clause as usize] = self.broken.len() as u32;
                self.broken.push(clause);
                self.breaks[lit.var().index()] -= 1;
            } else if *count == 1 {
                self.breaks[*sole as usize] += 1;
            }
        }
    }

    /// Returns the fewest false clauses that it has seen. If that is none, it has stopped there.
    fn walk(&mut self, ticks: u64, random: &mut Rng) -> usize {
        // Each further clause that a flip would break makes it three times less likely.
        let chances: [u64; 16] = std::array::from_fn(|breaks| 3u64.pow(15 - breaks as u32));
        let mut fewest = self.broken.len();
        while fewest > 0 && self.ticks < ticks {
            let lits = &self.clauses[self.broken[random.u32(..self.broken.len() as u32) as usize] as usize];
            let chance = |lit: &Lit| chances[self.breaks[lit.var().index()].min(15) as usize];
            let drawn = random.u64(..lits.iter().map(chance).sum::<u64>());
            let mut passed = 0;
            let is_drawn = |lit: &&Lit| {
                passed += chance(lit);
                passed > drawn
            };
            self.ticks += 1 + lits.len() as u64 / 4;
            self.flip(*lits.iter().find(is_drawn).unwrap_or(&lits[0]));
            fewest = fewest.min(self.broken.len());
        }
        fewest
    }
}

impl Cdcl {
    /// Runs on a propagated trail that holds just what the current call demands.
    pub(super) fn walk(&mut self) {
        let size = match &self.walks.terrain {
            Terrain::Nothing => return,
            Terrain::Clauses => self.pass_cost() as usize,
            Terrain::Rules(rules) => rules.size(),
        };
        let ticks = (self.walks.length * size as f64) as u64;
        let is_due = (self.ticks() - self.walks.walked_at) as f64 >= self.walks.wait * ticks as f64;
        if !self.sums.is_empty() || !(is_due || !self.amortizes() && self.walks.walked_at == 0) {
            return;
        }
        let mut walker = Walker::new(self.open_clauses(), self.phases.defaults.clone());
        let fewest = walker.walk(ticks, &mut self.walks.random);
        if fewest == 0 {
            if self.schedule.mode == SearchMode::Fresh {
                self.next_mode();
            }
            let occurs =
                |var: &Var| [true, false].iter().any(|&sign| !walker.occurrences[var.lit(sign).index()].is_empty());
            for var in (0..self.trail.vars() as u32).map(Var).filter(occurs) {
                self.phases.suggest(var.lit(walker.values[var.index()]));
                self.order.bump(var, self.tuning().walk_bump);
            }
            self.walks.wait += 0.5;
        } else {
            self.walks.length *= self.tuning().walk_growth;
            self.walks.wait *= if fewest > self.tuning().near_walk {
                self.tuning().wait_after_hopeless_walk
            } else {
                self.tuning().wait_after_near_walk
            };
        }
        self.clauses.ticks += walker.ticks;
        self.walks.walked_at = self.ticks();
    }

    /// The free literals of each original clause that is not yet satisfied.
    fn open_clauses(&self) -> Groups<Lit> {
        let mut open = Groups::default();
        let mut keep = |lits: &[Lit]| {
            let free = lits.iter().copied().filter(|&lit| self.trail.is_free(lit));
            if !lits.iter().any(|&lit| self.trail.is_true(lit)) && free.clone().next().is_some() {
                open.push(free);
            }
        };
        if let Terrain::Rules(rules) = &self.walks.terrain {
            rules.iter().for_each(keep);
        } else {
            self.clauses.pairs().for_each(|pair| keep(&pair));
            let arena = &self.clauses.arena;
            arena.iter().filter(|&clause| !arena.has(clause, LEARNT)).for_each(|clause| keep(arena.lits(clause)));
        }
        open
    }
}
