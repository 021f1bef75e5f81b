//! The join step of a fold.
//!
//! A constraint in which each member excludes the others, as in `:- at(E,S), at(F,S), E < F`, becomes one sum in place
//! of a chain. Counting then has the at-most-one as a row, where it would be slow to find it behind the chain.

use super::chains::{Any, Chains, Ends, Member};
use crate::ground::join::{Join, Plan};
use crate::ground::memo::Memo;
use crate::ground::rule::Fold;
use crate::ground::store::Store;
use crate::monitor::Stop;
use crate::symbol::{Relation, Symbol};
use sseq_solver::{Groups, Literal};

/// An instance of a constraint that has been held back: the member at `place` and `condition` exclude `others`.
#[derive(Debug)]
struct Exclusion {
    place: usize,
    condition: Vec<Literal>,
    others: Ends,
}

/// What belongs to one combination of keys.
#[derive(Debug)]
struct Keyed {
    chains: Chains,
    exclusions: Vec<Exclusion>,
}

#[derive(Debug)]
pub struct FoldStep {
    fold: Fold,
    inner: Join,
    /// It forgets nothing, since the bound has a slot beyond the keys.
    memo: Memo<Keyed>,
    /// Whether the step only counts. It then builds no chain, and always passes, so that the trial sees all its work.
    pub is_trial: bool,
    /// The members of all chains so far, and how many of them the last pass stood for.
    pub members: u64,
    pub covered: u64,
}

impl FoldStep {
    pub fn new(fold: &Fold, bound: &[bool], store: &mut Store) -> Self {
        FoldStep {
            inner: Plan::default().compile(&fold.goals, &mut bound.to_vec(), store),
            fold: fold.clone(),
            memo: Memo::new(&fold.keys, bound),
            is_trial: false,
            members: 0,
            covered: 0,
        }
    }

    pub fn holds(
        &mut self,
        store: &mut Store,
        slots: &mut [Symbol],
        literals: &mut Vec<Literal>,
    ) -> Result<bool, Stop> {
        let number = self.chains_for(store, slots)?;
        let Keyed { chains, exclusions } = &mut self.memo.results[number];
        self.covered = 0;
        if chains.members.is_empty() {
            return Ok(self.is_trial);
        }
        let Some(bound) = store.value(&self.fold.bound, slots)? else { return Ok(self.is_trial) };
        let places = chains.places_of(bound, &store.program.symbols);
        let others = chains.related(self.fold.relation, &places);
        self.covered = (others.lowest + others.highest) as u64;
        if self.is_trial {
            return Ok(true);
        }
        let is_strict = matches!(self.fold.relation, Relation::Less | Relation::Greater | Relation::Unequal);
        let is_in_instance = |&place: &usize| chains.body(place).iter().all(|literal| literals.contains(literal));
        if self.fold.ends_constraint
            && is_strict
            && let Some(place) = places.into_iter().find(is_in_instance)
        {
            let condition = literals.iter().copied().filter(|literal| !chains.body(place).contains(literal)).collect();
            exclusions.push(Exclusion { place, condition, others });
            return Ok(false);
        }
        Ok(require(chains.any_of(others, store), literals))
    }

    /// Adds the instances that were held back.
    pub fn finish(&mut self, store: &mut Store) {
        let add = |any: Any, mut body: Vec<Literal>, store: &mut Store| {
            if require(any, &mut body) {
                store.add_instance(&[], false, &body, &[]);
            }
        };
        for Keyed { chains, exclusions } in &mut self.memo.results {
            let Some(first) = exclusions.first() else { continue };
            let mut is_excluding = vec![false; chains.members.len()];
            exclusions.iter().for_each(|exclusion| is_excluding[exclusion.place] = true);
            if !is_excluding.contains(&false) && exclusions.iter().all(|other| other.condition == first.condition) {
                add(chains.any_two_values(store), first.condition.clone(), store);
                continue;
            }
            for Exclusion { place, condition, others } in exclusions.drain(..) {
                add(chains.any_of(others, store), [&condition, chains.body(place)].concat(), store);
            }
        }
    }

    fn chains_for(&mut self, store: &mut Store, slots: &mut [Symbol]) -> Result<usize, Stop> {
        let number = self.memo.place(slots);
        if number == self.memo.results.len() {
            let mut members = Vec::new();
            let mut bodies = Groups::default();
            while self.inner.next(store, slots)? {
                let body = bodies.push(self.inner.literals.iter().copied());
                members.push(Member { value: slots[self.fold.slot as usize], body });
            }
            self.members += members.len() as u64;
            let chains = Chains::new(members, bodies, &store.program.symbols);
            self.memo.results.push(Keyed { chains, exclusions: Vec::new() });
        }
        Ok(number)
    }
}

/// Adds `any` to a body. Returns false if the body can then never hold.
fn require(any: Any, body: &mut Vec<Literal>) -> bool {
    if let Any::If(literal) = any {
        body.push(literal);
    }
    any != Any::Never
}
