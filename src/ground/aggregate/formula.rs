//! A conjunction of disjunctions of linear bounds over items, and its translation to rules.

use super::items::{Item, Items};
use crate::ground::extension::{State, Truth};
use crate::ground::store::Store;
use sseq_solver::{Literal, Rule, Sign};

/// The weights of the items that hold add up to at least `least`. The absolute weights fit 64 bits together.
#[derive(Clone, Debug)]
pub struct Bound {
    pub terms: Vec<(u32, i64)>,
    pub least: i128,
    /// 1 or -1 if the terms are the aggregate's weights, or their negations; otherwise 0.
    pub side: i8,
}

impl Bound {
    pub fn holds(item: u32) -> Bound {
        Bound { terms: vec![(item, 1)], least: 1, side: 0 }
    }

    pub fn negated(mut self) -> Bound {
        self.terms.iter_mut().for_each(|(_, weight)| *weight = -*weight);
        Bound { least: 1 - self.least, side: -self.side, ..self }
    }

    fn truth(&self, items: &Items, is_known: impl Fn(&Item) -> bool) -> Truth {
        let mut low = 0;
        let mut high = 0;
        for &(item, weight) in &self.terms {
            let is_known = is_known(&items.items[item as usize]);
            low += i128::from(if is_known { weight } else { weight.min(0) });
            high += i128::from(if is_known { weight } else { weight.max(0) });
        }
        match self.least {
            least if low >= least => Truth::True,
            least if high < least => Truth::False,
            _ => Truth::Open,
        }
    }

    fn without_constants(mut self, items: &Items) -> Bound {
        self.terms.retain(|&(item, weight)| {
            let is_constant = items.items[item as usize].is_unconditional;
            self.least -= if is_constant { i128::from(weight) } else { 0 };
            !is_constant && weight != 0
        });
        self
    }

    /// A literal for a bound that is open. With a `goal`, recursive items of negative weight are saturated under it.
    fn literal(self, items: &mut Items, goal: Option<Literal>, store: &mut Store) -> Literal {
        if goal.is_none() && self.terms.iter().all(|&(_, weight)| weight < 0) {
            return self.negated().literal(items, None, store).negated();
        }
        let key = (goal.is_none() && self.side != 0).then_some((self.side, self.least));
        if let Some(&known) = key.and_then(|key| items.sums.get(&key)) {
            return known;
        }
        let mut body = Vec::new();
        let mut weights = Vec::new();
        let mut least = self.least;
        for (item, weight) in self.terms {
            body.push(match goal {
                _ if weight > 0 => items.literal(item, store),
                Some(goal) if items.items[item as usize].is_recursive => items.absence(item, goal, store),
                _ => items.literal(item, store).negated(),
            });
            weights.push(weight.abs());
            least -= i128::from(weight.min(0));
        }
        let literal = define_sum(&body, &weights, least as i64, store);
        items.sums.extend(key.map(|key| (key, literal)));
        literal
    }
}

fn define_sum(body: &[Literal], weights: &[i64], least: i64, store: &mut Store) -> Literal {
    let total: i64 = weights.iter().sum();
    if weights.iter().all(|weight| total - weight < least) {
        return store.conjoin(body);
    }
    let head = store.auxiliary();
    if weights.iter().all(|&weight| weight >= least) {
        body.iter().for_each(|&literal| store.define(Rule::basic(&[head], &[literal])));
    } else {
        store.define(Rule::sum(&head, body, weights, least));
    }
    head
}

/// All clauses must have a bound that holds.
#[derive(Debug, Default)]
pub struct Formula {
    pub clauses: Vec<Vec<Bound>>,
}

impl Formula {
    fn truth(&self, items: &Items, is_known: impl Fn(&Item) -> bool + Copy) -> Truth {
        let best =
            |clause: &Vec<Bound>| clause.iter().map(|bound| bound.truth(items, is_known)).max().unwrap_or(Truth::False);
        self.clauses.iter().map(best).min().unwrap_or(Truth::True)
    }

    /// Appends literals that say that the formula holds under `sign`. Returns false if it cannot.
    ///
    /// While probing, the items may still grow; `is_monotone` says that this cannot make a true formula false.
    pub fn assert(
        self,
        sign: Sign,
        is_monotone: bool,
        items: &mut Items,
        store: &mut Store,
        literals: &mut Vec<Literal>,
    ) -> bool {
        let truth = self.truth(items, |item| item.is_certain).when(sign != Sign::Not);
        if store.current.probing {
            // Under `not`, the formula reads the finished model, of which nothing is known yet.
            let is_known = sign == Sign::Positive;
            if !(is_known && is_monotone && truth == Truth::True && !store.keeps_facts()) {
                literals.push(store.unknown());
            }
            return !is_known || truth != Truth::False;
        }
        if truth == Truth::False
            || store.current.diagnosing
            || self.truth(items, |item| item.is_unconditional) != Truth::Open
        {
            return truth != Truth::False;
        }
        let start = literals.len();
        for clause in self.clauses {
            literals.extend(clause_literal(clause, sign == Sign::Positive, items, store));
        }
        match sign {
            Sign::Positive => {}
            Sign::NotNot => literals[start..].iter_mut().for_each(|literal| *literal = literal.negated().negated()),
            Sign::Not => {
                let whole = store.conjoin(&literals.split_off(start));
                literals.push(whole.negated());
            }
        }
        if truth == Truth::True {
            let certain = store.auxiliary();
            store.define(Rule::basic(&[certain], &literals.split_off(start)));
            store.known.states[certain.atom().index()] = State::Fact;
            literals.push(certain);
        }
        true
    }
}

/// A literal for a clause that can hold; none if it always does.
fn clause_literal(mut clause: Vec<Bound>, is_positive: bool, items: &mut Items, store: &mut Store) -> Option<Literal> {
    let truth = |bound: &Bound| bound.truth(items, |item| item.is_unconditional);
    if clause.iter().any(|bound| truth(bound) == Truth::True) {
        return None;
    }
    clause.retain(|bound| truth(bound) == Truth::Open);
    let mut clause: Vec<Bound> = clause.into_iter().map(|bound| bound.without_constants(items)).collect();
    let mut recursive =
        clause.iter().flat_map(|bound| &bound.terms).filter(|&&(item, _)| items.items[item as usize].is_recursive);
    // Only a clause that recursion can both help and harm needs saturation.
    let saturates =
        is_positive && recursive.clone().any(|&(_, weight)| weight > 0) && recursive.any(|&(_, weight)| weight < 0);
    if clause.len() == 1 && !saturates {
        return clause.pop().map(|bound| bound.literal(items, None, store));
    }
    let any = store.auxiliary();
    for bound in clause {
        let literal = bound.literal(items, saturates.then_some(any), store);
        store.define(Rule::basic(&[any], &[literal]));
    }
    Some(any)
}
