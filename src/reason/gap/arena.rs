//! An engine in which some part of the gap is allowed, with the ways of making that part smaller.

use crate::program::{Model, Part};
use crate::reason::Context;
use crate::rewrite::{Recipe, Worlds};
use sseq_solver::{Budget, Engine, Lit, Optimizer, Outcome, Query, Strategy};

/// Something that may be in the gap.
#[derive(Clone, Copy, Debug)]
pub struct Item {
    pub lit: Lit,
    /// For a constraint, its index. Its literal may be true without need.
    pub constraint: Option<u32>,
}

/// A way from a gap to a smaller one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// To any strict subset.
    Subset,
    /// To the subset that is left once each item has been dropped if it can be, which is minimal.
    InOrder,
    /// To any gap of one item.
    Single,
}

pub struct Arena<'a> {
    part: &'a Part<'a>,
    context: &'a Context<'a>,
    pub worlds: Worlds,
    pub engine: Engine,
    /// The level that is being minimised. Gaps are lists of places in it.
    pub items: Vec<Item>,
    /// Under these, at most one item is in the gap, and the gap is a strict subset of the given one.
    single: Option<Lit>,
    subset: Option<(Lit, Vec<usize>)>,
    optimizer: Option<Optimizer>,
}

impl Drop for Arena<'_> {
    fn drop(&mut self) {
        self.context.count(&self.engine);
    }
}

impl<'a> Arena<'a> {
    /// Starts with all beliefs and violations as one level.
    pub fn new(part: &'a Part, recipe: Recipe, hints: &[(bool, f32)], context: &'a Context) -> Self {
        let (rules, worlds) = recipe.apply(part);
        let engine = context.engine(&rules);
        let mut arena =
            Arena { part, context, worlds, engine, items: Vec::new(), single: None, subset: None, optimizer: None };
        arena.items = arena.belief_levels().into_iter().flatten().chain(arena.violations()).collect();
        arena.engine.follow(hints);
        arena.engine.allow_elimination(arena.items.iter().map(|item| item.lit));
        arena.items.iter().for_each(|item| arena.engine.insist(!item.lit));
        arena
    }

    pub fn belief_levels(&self) -> Vec<Vec<Item>> {
        let item =
            |belief: &(_, sseq_solver::Atom)| Item { lit: self.engine.lit(belief.1.positive()), constraint: None };
        self.worlds.beliefs.iter().map(|level| level.iter().map(item).collect()).collect()
    }

    pub fn violations(&self) -> impl Iterator<Item = Item> {
        self.worlds
            .violations
            .iter()
            .map(|&(index, literal)| Item { lit: self.engine.lit(literal), constraint: Some(index) })
    }

    pub fn model(&self) -> Model {
        self.worlds.read(self.part, &self.engine)
    }

    /// The gap of the engine's last model on the current level.
    pub fn gap(&self) -> Vec<usize> {
        gap_of(&self.items, &self.worlds, self.part, &self.engine)
    }

    /// The gap of `model` on the current level, which is the one at `level` among all.
    pub fn gap_in(&self, model: &Model, level: usize) -> Vec<usize> {
        let is_in = |&place: &usize| match self.items[place].constraint {
            Some(index) => model.violated.binary_search(&index).is_ok(),
            None => model.believed.binary_search(&self.worlds.beliefs[level][place].0).is_ok(),
        };
        (0..self.items.len()).filter(is_in).collect()
    }

    /// Forbids all of the current level outside `gap`, for good.
    pub fn commit(&mut self, gap: &[usize]) {
        let guards = self.single.take().into_iter().chain(self.subset.take().map(|subset| subset.0));
        for lit in guards.chain(outside(&self.items, gap)).collect::<Vec<_>>() {
            self.engine.add_clause(&[!lit]);
        }
        self.optimizer = None;
    }

    pub fn find_any(&mut self, ticks: u64) -> Outcome {
        self.items.iter().for_each(|item| self.engine.promote(item.lit));
        self.engine.solve(&[], Budget::ticks(ticks))
    }

    /// Decides all items false before anything else, so that a model has a minimal gap.
    pub fn find_in_order(&mut self, ticks: u64) -> Outcome {
        self.engine.solve_preferring(
            &[],
            &self.items.iter().map(|item| !item.lit).collect::<Vec<_>>(),
            Budget::ticks(ticks),
        )
    }

    pub fn find_single(&mut self, ticks: u64) -> Outcome {
        let guard = self.single_guard();
        self.engine.solve(&[guard], Budget::ticks(ticks))
    }

    fn single_guard(&mut self) -> Lit {
        *self.single.get_or_insert_with(|| {
            let guard = self.engine.new_lit();
            self.engine.add_at_most(guard, &self.items.iter().map(|item| (item.lit, 1)).collect::<Vec<_>>(), 1);
            guard
        })
    }

    /// Looks for a gap below `gap`. Each thread takes one of `steps`, and the first to end gives the result.
    pub fn find_below(&mut self, gap: &[usize], steps: &[Step], ticks: u64) -> (Step, Outcome) {
        let dropped: Vec<Lit> = gap.iter().map(|&place| !self.items[place].lit).collect();
        let subset = [self.subset_guard(gap, &dropped)];
        let single = steps.contains(&Step::Single).then(|| self.single_guard());
        let query = |step: &Step| match step {
            Step::Subset => Query { assumptions: &subset, preferences: &[] },
            Step::InOrder => Query { assumptions: &subset, preferences: &dropped },
            Step::Single => Query { assumptions: single.as_slice(), preferences: &[] },
        };
        let (place, outcome) =
            self.engine.solve_any(&steps.iter().map(query).collect::<Vec<_>>(), Budget::ticks(ticks));
        (steps[place], outcome)
    }

    fn subset_guard(&mut self, gap: &[usize], dropped: &[Lit]) -> Lit {
        let guard = match self.subset.take() {
            Some((guard, known)) if known == gap => guard,
            // What was said of a larger gap still holds, and so do the clauses learnt from it.
            Some((guard, known)) if gap.iter().all(|place| known.binary_search(place).is_ok()) => {
                let left = known.into_iter().filter(|place| gap.binary_search(place).is_err());
                left.for_each(|place| self.engine.add_clause(&[!guard, !self.items[place].lit]));
                self.engine.add_clause(&[dropped, &[!guard]].concat());
                guard
            }
            other => {
                other.into_iter().for_each(|(old, _)| self.engine.add_clause(&[!old]));
                let guard = self.engine.new_lit();
                outside(&self.items, gap).for_each(|lit| self.engine.add_clause(&[!guard, !lit]));
                self.engine.add_clause(&[dropped, &[!guard]].concat());
                guard
            }
        };
        self.subset = Some((guard, gap.to_vec()));
        guard
    }

    /// Minimises the number of items. `Outcome::Satisfiable` says that the last gap passed to `found` has the fewest.
    pub fn find_fewest(
        &mut self,
        strategy: Strategy,
        ticks: u64,
        mut found: impl FnMut(Vec<usize>, &dyn Fn() -> Model),
    ) -> Outcome {
        let objective = || vec![self.items.iter().map(|item| (item.lit, 1)).collect()];
        let optimizer = self.optimizer.get_or_insert_with(|| Optimizer::new(objective(), strategy));
        optimizer.run(&mut self.engine, ticks, &mut |engine| {
            found(gap_of(&self.items, &self.worlds, self.part, engine), &|| self.worlds.read(self.part, engine));
        })
    }

    /// The number of items that `find_fewest` has shown every gap to have.
    pub fn least_count(&self) -> usize {
        self.optimizer.as_ref().map_or(0, |optimizer| optimizer.lower_bound() as usize)
    }
}

fn gap_of(items: &[Item], worlds: &Worlds, part: &Part, engine: &Engine) -> Vec<usize> {
    let is_in = |item: Item| {
        engine.holds(item.lit) && item.constraint.is_none_or(|index| worlds.is_violated(part, index, engine))
    };
    (0..items.len()).filter(|&place| is_in(items[place])).collect()
}

fn outside(items: &[Item], gap: &[usize]) -> impl Iterator<Item = Lit> {
    (0..items.len()).filter(|place| gap.binary_search(place).is_err()).map(|place| items[place].lit)
}
