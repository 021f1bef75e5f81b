//! Large-neighbourhood search: most choices of the best model are held, and the engine makes the others anew.
//!
//! Choices belong together if they share a *feature*, such as a day or a node among their arguments. Several
//! *operators* pick those that are freed. Each frees more while its neighbourhoods are searched out and fewer while
//! they are not, and the operators that have lately found better models are used most.

use crate::cdcl::{Budget, Outcome};
use crate::engine::{Engine, Hold};
use crate::lists::Groups;
use crate::lit::Lit;
use crate::tuning::Tuning;
use fastrand::Rng;

/// The atoms that a program guesses.
#[derive(Clone, Debug, Default)]
pub struct Choices {
    lits: Vec<Lit>,
    features: Groups<u32>,
}

impl Choices {
    /// Features are small numbers. Those at the same place in the lists of two choices should be of one kind.
    pub fn push(&mut self, lit: Lit, features: impl IntoIterator<Item = u32>) {
        self.lits.push(lit);
        self.features.push(features);
    }

    pub fn is_empty(&self) -> bool {
        self.lits.is_empty()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Shape {
    /// Choices at random.
    Scattered,
    /// All choices with some features of one kind, such as those of two days.
    Alike,
    /// Choices that are linked by their features, such as a region of a graph.
    Connected,
}

#[derive(Clone, Debug)]
struct Operator {
    shape: Shape,
    /// Whether false choices are held too. Otherwise all of them are free.
    holds_false: bool,
    share: f64,
    gains: f64,
    /// The operator with the least is next. It grows with the ticks, and more slowly with gains.
    debt: f64,
}

#[derive(Clone)]
pub(super) struct Neighbourhoods {
    choices: Choices,
    /// By feature, the choices that have it.
    having: Groups<u32>,
    /// By choice, its value in the model at the centre; empty until there is one.
    centre: Vec<bool>,
    operators: Vec<Operator>,
    random: Rng,
}

/// The choices that are being freed.
struct Selection<'a> {
    is_free: Vec<bool>,
    /// The choices that would be held, and how many more of them are to be freed.
    can_be_held: &'a [bool],
    wanted: usize,
}

impl Selection<'_> {
    fn free(&mut self, choice: u32) -> bool {
        let is_new = self.can_be_held[choice as usize] && !std::mem::replace(&mut self.is_free[choice as usize], true);
        self.wanted = self.wanted.saturating_sub(usize::from(is_new));
        is_new
    }
}

impl Neighbourhoods {
    pub fn new(choices: Choices, seed: u64, tuning: &Tuning) -> Self {
        let pairs = choices
            .features
            .iter()
            .zip(0..)
            .flat_map(|(all, choice)| all.iter().map(move |&one| (one as usize, choice)));
        let having = Groups::new(pairs.clone().map(|(feature, _)| feature + 1).max().unwrap_or(0), pairs);
        let shapes = [Shape::Scattered, Shape::Alike, Shape::Connected];
        let operator = |shape, holds_false| Operator {
            shape,
            holds_false,
            share: tuning.first_freed_share,
            gains: 0.0,
            debt: 0.0,
        };
        let operators = shapes.into_iter().flat_map(|shape| [operator(shape, false), operator(shape, true)]).collect();
        Neighbourhoods { choices, having, centre: Vec::new(), operators, random: Rng::with_seed(seed) }
    }

    /// Takes the engine's model as the centre.
    pub fn move_to(&mut self, engine: &Engine) {
        self.centre = self.choices.lits.iter().map(|&lit| engine.holds(lit)).collect();
    }

    pub fn has_centre(&self) -> bool {
        !self.centre.is_empty()
    }

    /// Searches one neighbourhood for a model with `better`. If it finds none, it looks for another with `as_good`,
    /// since a plateau can only be left from its edge. Returns whether it has left a model.
    pub fn search(&mut self, engine: &mut Engine, better: Lit, as_good: Lit, ticks: u64) -> bool {
        if self.centre.is_empty() {
            return false;
        }
        let (start, tuning) = (engine.ticks(), engine.tuning());
        // Where each conflict propagates much of a large program, a few hundred would overrun the slice many times.
        let ticks = ticks.max(tuning.least_neighbourhood_ticks);
        let operators =
            (0..self.operators.len()).min_by(|&a, &b| self.operators[a].debt.total_cmp(&self.operators[b].debt));
        let index = operators.expect("there are operators");
        let (held, freed) = self.divide(index, engine);
        let outcome = engine.solve_holding(
            &[&held[..], &[better]].concat(),
            Budget { conflicts: tuning.neighbourhood_conflicts, ticks },
        );
        let has_model = outcome == Outcome::Satisfiable
            || self.random.choice(freed).is_some_and(|undone| {
                let held = [&held[..], &[as_good, !undone]].concat();
                let budget = Budget {
                    conflicts: tuning.sidestep_conflicts,
                    ticks: ticks.saturating_sub(engine.ticks() - start),
                };
                engine.solve_holding(&held, budget) == Outcome::Satisfiable
            });
        let operator = &mut self.operators[index];
        match outcome {
            Outcome::Satisfiable => {}
            Outcome::Unsatisfiable => operator.share = (operator.share * tuning.freed_adaptation).min(1.0),
            Outcome::Unknown => {
                operator.share = (operator.share / tuning.freed_adaptation).max(1.0 / self.centre.len() as f64)
            }
        }
        operator.gains = operator.gains * tuning.operator_memory + f64::from(u8::from(outcome == Outcome::Satisfiable));
        operator.debt += (engine.ticks() - start) as f64 / (1.0 + operator.gains);
        has_model
    }

    /// Looks for a first model by making choices true, which avoids the traps that ruling them out leads into.
    pub fn construct(&self, engine: &mut Engine, ticks: u64) -> Outcome {
        for &choice in &self.choices.lits {
            engine.set_phase(choice, Hold::ForNow);
            engine.bump(choice);
        }
        match engine.solve_holding(&[], Budget { conflicts: engine.tuning().construction_conflicts, ticks }) {
            Outcome::Satisfiable => Outcome::Satisfiable,
            Outcome::Unsatisfiable | Outcome::Unknown => Outcome::Unknown,
        }
    }

    /// The literals of the centre that are held, and its true choices that are freed.
    fn divide(&mut self, operator: usize, engine: &Engine) -> (Vec<Lit>, Vec<Lit>) {
        let Operator { shape, holds_false, share, .. } = self.operators[operator];
        let is_open = |lit: Lit| !engine.is_fixed(lit) && !engine.is_fixed(!lit);
        let values = self.choices.lits.iter().zip(&self.centre);
        let can_be_held: Vec<bool> = values.map(|(&lit, &value)| (value || holds_false) && is_open(lit)).collect();
        let mut order: Vec<u32> = (0..).zip(&can_be_held).filter(|(_, can)| **can).map(|(choice, _)| choice).collect();
        self.random.shuffle(&mut order);
        let wanted = (share * order.len() as f64).ceil() as usize;
        let mut selection = Selection { is_free: vec![false; can_be_held.len()], can_be_held: &can_be_held, wanted };
        match shape {
            Shape::Scattered => {}
            Shape::Alike => self.free_alike(&order, &mut selection),
            Shape::Connected => self.free_connected(&order, &mut selection),
        }
        for &choice in &order {
            if selection.wanted > 0 {
                selection.free(choice);
            }
        }
        let mut held = Vec::new();
        let mut freed = Vec::new();
        for (choice, &lit) in self.choices.lits.iter().enumerate().filter(|&(choice, _)| can_be_held[choice]) {
            if !selection.is_free[choice] {
                held.push(lit.when(self.centre[choice]));
            } else if self.centre[choice] {
                freed.push(lit);
            }
        }
        (held, freed)
    }

    fn free_alike(&mut self, order: &[u32], selection: &mut Selection) {
        let Some(&first) = order.first() else { return };
        let arity = self.choices.features[first as usize].len();
        let place = self.random.usize(..arity.max(1));
        let mut is_used = vec![false; self.having.keys()];
        for &choice in order {
            let features = &self.choices.features[choice as usize];
            if selection.wanted == 0 {
                return;
            } else if let Some(&feature) = features.get(place).filter(|_| features.len() == arity)
                && !std::mem::replace(&mut is_used[feature as usize], true)
            {
                self.having[feature as usize].iter().for_each(|&other| _ = selection.free(other));
            }
        }
    }

    fn free_connected(&mut self, order: &[u32], selection: &mut Selection) {
        let mut is_used = vec![false; self.having.keys()];
        let mut frontier: Vec<u32> =
            order.first().map(|&first| self.choices.features[first as usize].to_vec()).unwrap_or_default();
        while selection.wanted > 0 && !frontier.is_empty() {
            // Of two features the rarer, since a common one links everything.
            let drawn = [0, 1].map(|_| self.random.usize(..frontier.len()));
            let rarer =
                drawn.into_iter().min_by_key(|&at| self.having[frontier[at] as usize].len()).expect("there are two");
            let feature = frontier.swap_remove(rarer) as usize;
            if std::mem::replace(&mut is_used[feature], true) {
                continue;
            }
            for &choice in &self.having[feature] {
                if selection.free(choice) {
                    frontier
                        .extend(self.choices.features[choice as usize].iter().filter(|&&next| !is_used[next as usize]));
                }
            }
        }
    }
}
