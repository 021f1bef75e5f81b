//! The things that an aggregate adds up. An item holds if all literals of one of its conditions do.

use crate::ground::extension::Truth;
use crate::ground::index::NONE;
use crate::ground::store::Store;
use rustc_hash::FxHashMap;
use sseq_solver::{Groups, Literal, Rule};

#[derive(Clone, Copy, Debug)]
pub struct Item {
    last_condition: u32,
    /// It has an empty condition, so no literal stands for it.
    pub is_unconditional: bool,
    /// It has a condition of facts. This differs from the above only where facts are kept.
    pub is_certain: bool,
    /// It may depend positively on the head of the rule.
    pub is_recursive: bool,
    literal: Option<Literal>,
}

#[derive(Debug, Default)]
pub struct Items {
    pub items: Vec<Item>,
    conditions: Groups<Literal>,
    /// For each condition, the one before it of the same item.
    earlier: Vec<u32>,
    /// The atoms made for bounds over all items, by `Bound::side` and least value.
    pub sums: FxHashMap<(i8, i128), Literal>,
}

impl Items {
    pub fn add_item(&mut self) -> u32 {
        let item = Item {
            last_condition: NONE,
            is_unconditional: false,
            is_certain: false,
            is_recursive: false,
            literal: None,
        };
        self.items.push(item);
        self.items.len() as u32 - 1
    }

    pub fn add_condition(&mut self, item: u32, literals: &[Literal], store: &mut Store) {
        store.believe(literals);
        let item = &mut self.items[item as usize];
        item.is_unconditional |= literals.is_empty();
        item.is_certain |= literals.is_empty() || store.keeps_facts() && store.truth_of_all(literals) == Truth::True;
        if !item.is_unconditional {
            item.is_recursive |= literals.iter().any(|&literal| store.is_recursive(literal));
            self.earlier.push(item.last_condition);
            item.last_condition = self.conditions.push(literals.iter().copied()) as u32;
        }
    }

    pub fn conditions_of(&self, item: u32) -> impl Iterator<Item = &[Literal]> + Clone {
        let known = |condition: u32| (condition != NONE).then_some(condition as usize);
        let chain =
            std::iter::successors(known(self.items[item as usize].last_condition), move |&at| known(self.earlier[at]));
        chain.map(|condition| &self.conditions[condition])
    }

    /// A literal that holds exactly when the item does.
    pub fn literal(&mut self, item: u32, store: &mut Store) -> Literal {
        let literal = self.items[item as usize].literal.unwrap_or_else(|| {
            let mut conditions = self.conditions_of(item);
            if let (Some(only), None) = (conditions.next(), conditions.next()) {
                return store.conjoin(only);
            }
            let any = store.auxiliary();
            self.conditions_of(item).for_each(|condition| store.define(Rule::basic(&[any], condition)));
            any
        });
        self.items[item as usize].literal = Some(literal);
        literal
    }

    /// An atom that holds where the item does not, also in the smaller models that minimality looks at.
    ///
    /// `not` cannot say this, since it reads the candidate model. So once `goal` holds there, each smaller model must
    /// pick the atom or the item, and `goal` makes the atom true again (Alviano, Faber and Gebser's saturation).
    pub fn absence(&self, item: u32, goal: Literal, store: &mut Store) -> Literal {
        let mut failures = Vec::new();
        for condition in self.conditions_of(item) {
            let fails = store.auxiliary();
            store.define(Rule::basic(&[fails], &[goal]));
            for &literal in condition {
                store.define(Rule::basic(&[fails], &[literal.negated()]));
                if store.is_recursive(literal) {
                    store.define(Rule::basic(&[literal, fails], &[goal.negated().negated()]));
                }
            }
            failures.push(fails);
        }
        store.conjoin(&failures)
    }
}
