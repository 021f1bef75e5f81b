//! A conditional literal in a body: for each instance of the condition, the condition fails or the literal holds.

use super::formula::{Bound, Formula};
use super::items::Items;
use crate::ground::join::{Join, Plan};
use crate::ground::memo::Memo;
use crate::ground::rule::{Conjunction, Goal};
use crate::ground::store::Store;
use crate::monitor::Stop;
use crate::symbol::Symbol;
use sseq_solver::{Literal, Sign};

#[derive(Debug)]
pub struct ConjunctionStep {
    condition: Join,
    consequents: Vec<Join>,
    /// Whether the condition can get no further instances.
    is_monotone: bool,
    /// The literals that stand for the conjunction; none if it is false.
    memo: Memo<Option<Vec<Literal>>>,
}

impl ConjunctionStep {
    pub fn new(conjunction: &Conjunction, bound: &[bool], store: &mut Store) -> Self {
        let mut inner = bound.to_vec();
        let condition = Plan::default().compile(&conjunction.condition, &mut inner, store);
        let consequents = conjunction
            .consequents
            .iter()
            .map(|goals| Plan::default().compile(goals, &mut inner.clone(), store))
            .collect();
        let mut atoms = conjunction.condition.iter().filter_map(Goal::atom);
        let is_monotone = atoms.all(|(_, predicate)| store.known.extensions[predicate as usize].is_complete);
        ConjunctionStep { condition, consequents, is_monotone, memo: Memo::new(&conjunction.globals, bound) }
    }

    pub fn holds(
        &mut self,
        store: &mut Store,
        slots: &mut [Symbol],
        literals: &mut Vec<Literal>,
    ) -> Result<bool, Stop> {
        let place = self.memo.place(slots);
        if place == self.memo.results.len() {
            let result = self.evaluate(store, slots)?;
            self.memo.results.push(result);
        }
        Ok(self.memo.results[place].as_ref().inspect(|result| literals.extend_from_slice(result)).is_some())
    }

    fn evaluate(&mut self, store: &mut Store, slots: &mut [Symbol]) -> Result<Option<Vec<Literal>>, Stop> {
        let mut items = Items::default();
        let mut formula = Formula::default();
        while self.condition.next(store, slots)? {
            let condition = items.add_item();
            let mut consequent = None;
            items.add_condition(condition, &self.condition.literals, store);
            for join in &mut self.consequents {
                while join.next(store, slots)? {
                    let item = *consequent.get_or_insert_with(|| items.add_item());
                    items.add_condition(item, &join.literals, store);
                }
            }
            if consequent.is_none() && self.condition.literals.is_empty() {
                self.condition.rewind();
                return Ok(None);
            }
            formula
                .clauses
                .push(consequent.map(Bound::holds).into_iter().chain([Bound::holds(condition).negated()]).collect());
        }
        let mut literals = Vec::new();
        Ok(formula.assert(Sign::Positive, self.is_monotone, &mut items, store, &mut literals).then_some(literals))
    }
}
