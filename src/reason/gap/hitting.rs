//! Implicit hitting sets. Every gap has an item of every core, so only a set of items that hits all known cores is
//! worth a try. It either has a model, or gives a core that it misses.
//!
//! The optimiser asks for any so many items, which can be far harder than to try all sets one by one: here the other
//! constraints are sure to hold, so they propagate, and counting sees them.

use sseq_solver::{Budget, Engine, Hold, Lit, Outcome};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Trial {
    /// The engine of the program holds a model.
    Model,
    /// The set has none.
    Core,
    /// No set is left, so every gap has more items.
    NoSet,
    OutOfBudget,
}

pub(super) struct HittingSets {
    /// The literal of each group of items in the engine of the program, sorted.
    lits: Vec<Lit>,
    /// Its models are the hitting sets.
    picker: Engine,
    /// The literal of each group in `picker`, with the number of its items.
    picks: Vec<(Lit, i64)>,
    /// The selector under which at most so many items are picked.
    limit: Option<(Lit, usize)>,
    /// The assumptions of the set that is being tried: that all other groups stay out of the gap.
    question: Option<Vec<Lit>>,
}

impl HittingSets {
    /// `picker` is an empty engine.
    pub fn new(groups: impl Iterator<Item = (Lit, i64)>, mut picker: Engine) -> Self {
        let (lits, picks): (Vec<Lit>, Vec<_>) = groups.map(|(lit, size)| (lit, (picker.new_lit(), size))).unzip();
        debug_assert!(lits.is_sorted());
        picks.iter().for_each(|&(pick, _)| picker.set_phase(pick, Hold::Always));
        HittingSets { lits, picker, picks, limit: None, question: None }
    }

    /// The work of picking sets.
    pub fn ticks(&self) -> u64 {
        self.picker.ticks()
    }

    /// Tries a set of at most `most` items, or goes on with the last.
    pub fn try_next(&mut self, most: usize, engine: &mut Engine, budget: Budget) -> Trial {
        let question = match self.question.take().map_or_else(|| self.pick(most, budget), Ok) {
            Ok(question) => question,
            Err(trial) => return trial,
        };
        match engine.solve(&question, budget) {
            Outcome::Satisfiable => Trial::Model,
            Outcome::Unsatisfiable => {
                self.add_core(engine.core());
                Trial::Core
            }
            Outcome::Unknown => {
                self.question = Some(question);
                Trial::OutOfBudget
            }
        }
    }

    /// Tries to refute the current set by counting, of which a search does little.
    pub fn count(&mut self, engine: &Engine, ticks: u64) {
        if let Some(core) = self.question.take_if(|question| engine.branch().count_under(question, ticks).is_some()) {
            self.add_core(&core);
        }
    }

    fn pick(&mut self, most: usize, budget: Budget) -> Result<Vec<Lit>, Trial> {
        let selector = self.selector(most);
        match self.picker.solve(&[selector], budget) {
            Outcome::Unsatisfiable => Err(Trial::NoSet),
            Outcome::Unknown => Err(Trial::OutOfBudget),
            Outcome::Satisfiable => {
                let unpicked = self.lits.iter().zip(&self.picks).filter(|&(_, &(pick, _))| !self.picker.holds(pick));
                Ok(unpicked.map(|(&lit, _)| !lit).collect())
            }
        }
    }

    fn selector(&mut self, most: usize) -> Lit {
        if let Some((outdated, _)) = self.limit.take_if(|&mut (_, limit)| limit != most) {
            self.picker.add_clause(&[!outdated]);
        }
        let (selector, _) = *self.limit.get_or_insert_with(|| {
            let selector = self.picker.new_lit();
            self.picker.add_at_most(selector, &self.picks, most as i64);
            (selector, most)
        });
        selector
    }

    fn add_core(&mut self, assumptions: &[Lit]) {
        let place = |&kept: &Lit| self.lits.binary_search(&!kept).expect("only groups are assumed");
        let picks: Vec<Lit> = assumptions.iter().map(|kept| self.picks[place(kept)].0).collect();
        self.picker.add_clause(&picks);
        // What is in most cores is likeliest to be at fault, and so is picked first.
        picks.iter().for_each(|&pick| self.picker.bump(pick));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use sseq_solver::{Options, Rules};

    fn engine_with(count: usize) -> (Engine, Vec<Lit>) {
        let mut engine = Engine::new(&Rules::default(), &Options::default());
        let lits = (0..count).map(|_| engine.new_lit()).collect();
        (engine, lits)
    }

    #[test]
    fn the_first_set_with_a_model_is_a_lightest_one() {
        const GROUPS: usize = 8;
        for seed in 0..200 {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let sizes: Vec<i64> = (0..GROUPS).map(|_| rng.i64(1..4)).collect();
            let cores: Vec<u8> = (0..rng.usize(..10)).map(|_| rng.u8(..) & rng.u8(..) | 1 << rng.u8(..8)).collect();
            let members = |set: u8| (0..GROUPS).filter(move |group| set >> group & 1 == 1);
            let hitting = (0..=u8::MAX).filter(|set| cores.iter().all(|core| core & set != 0));
            let lightest = hitting.map(|set| members(set).map(|group| sizes[group]).sum::<i64>()).min().unwrap();

            let (mut engine, lits) = engine_with(GROUPS);
            for &core in &cores {
                engine.add_clause(&members(core).map(|group| lits[group]).collect::<Vec<_>>());
            }
            let mut sets = HittingSets::new(lits.into_iter().zip(sizes), engine_with(0).0);
            let mut most = 0;
            loop {
                match sets.try_next(most, &mut engine, Budget::ticks(20)) {
                    Trial::Model => break,
                    Trial::NoSet => most += 1,
                    Trial::Core | Trial::OutOfBudget => {}
                }
            }
            assert_eq!(most as i64, lightest, "seed {seed}");
        }
    }

    #[test]
    fn a_set_that_leaves_too_many_pigeons_is_ruled_out_by_a_count() {
        const HOLES: usize = 20;
        let (mut engine, places) = engine_with((HOLES + 1) * HOLES);
        let excuse = engine.new_lit();
        places.chunks(HOLES).for_each(|pigeon| engine.add_clause(&[pigeon, &[excuse]].concat()));
        for hole in 0..HOLES {
            let pigeons: Vec<_> = places.chunks(HOLES).map(|pigeon| (pigeon[hole], 1)).collect();
            engine.add_at_most(Lit::TRUE, &pigeons, 1);
        }
        let mut sets = HittingSets::new([(excuse, 1)].into_iter(), engine_with(0).0);
        assert_eq!(sets.try_next(0, &mut engine, Budget::conflicts(10)), Trial::OutOfBudget);
        sets.count(&engine, 10_000_000);
        assert_eq!(sets.try_next(0, &mut engine, Budget::conflicts(10)), Trial::NoSet);
    }
}
