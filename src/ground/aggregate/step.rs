//! An aggregate as a step of a join: it tests its guards, or tries each value that it can have.

use super::formula::{Bound, Formula};
use super::items::Items;
use crate::ground::join::{Join, Plan};
use crate::ground::memo::Memo;
use crate::ground::rule::TheoryUse;
use crate::ground::rule::{Aggregate, Expr, Goal};
use crate::ground::store::Store;
use crate::monitor::Stop;
use crate::program::Tally;
use crate::symbol::{Fault, Relation, Symbol, Symbols, Value};
use crate::syntax::Function;
use crate::syntax::Placement;
use rustc_hash::FxHashMap;
use sseq_solver::{Literal, Sign};

/// The tuples of one instance of an aggregate.
#[derive(Debug, Default)]
struct Tuples {
    items: Items,
    /// For each item: the first term of its tuple, or 1 when counting.
    weights: Vec<Symbol>,
    /// The value, if no item has a condition.
    settled: Option<Symbol>,
    /// Its terms among the program's tallies, once a constraint has needed them.
    tallied: Option<u32>,
}

#[derive(Debug)]
pub struct AggregateStep {
    sign: Sign,
    function: Function,
    elements: Vec<(Expr, Join)>,
    guards: Vec<(Relation, u32)>,
    theory: Option<TheoryUse>,
    assigned: Option<u32>,
    is_growing: bool,
    memo: Memo<Tuples>,
    current: usize,
    values: Vec<Symbol>,
    /// The tuples that have been weighed for one of several values.
    weighed: usize,
}

/// An assignment that has weighed this many tuples is taken to blow up.
const ALARMING_TUPLES: usize = 1 << 22;

impl AggregateStep {
    pub fn new(aggregate: &Aggregate, bound: &[bool], store: &mut Store) -> Self {
        let Aggregate { sign, function, .. } = *aggregate;
        let mut atoms = aggregate.elements.iter().flat_map(|(_, condition)| condition).filter_map(Goal::atom);
        let is_growing = atoms
            .any(|(sign, predicate)| sign == Sign::Positive && !store.known.extensions[predicate as usize].is_complete);
        let compile = |(tuple, goals): &(Expr, Vec<Goal>)| {
            (tuple.clone(), Plan::default().compile(goals, &mut bound.to_vec(), store))
        };
        AggregateStep {
            sign,
            function,
            elements: aggregate.elements.iter().map(compile).collect(),
            guards: aggregate.guards.clone(),
            theory: aggregate.theory,
            assigned: aggregate.guards.iter().map(|&(_, slot)| slot).find(|&slot| !bound[slot as usize]),
            is_growing,
            memo: Memo::new(&aggregate.globals, bound),
            current: 0,
            values: Vec::new(),
            weighed: 0,
        }
    }

    pub fn advance(
        &mut self,
        is_fresh: bool,
        store: &mut Store,
        slots: &mut [Symbol],
        literals: &mut Vec<Literal>,
    ) -> Result<bool, Stop> {
        if let Some(usage) = self.theory {
            if is_fresh {
                let guards = self.guards.iter().map(|&(_, slot)| slot);
                let before = literals.len();
                store.theory_atom((usage, self.sign), &mut self.elements, guards, slots, literals)?;
                if usage.placement != Placement::Body {
                    store.scratch.theory_head = literals.get(before).copied();
                }
            }
            return Ok(is_fresh);
        } else if is_fresh {
            self.current = self.memo.place(slots);
            if self.current == self.memo.results.len() {
                let tuples = self.collect(store, slots)?;
                self.memo.results.push(tuples);
            }
        }
        let Some(slot) = self.assigned else { return Ok(is_fresh && self.test(store, slots, literals)) };
        if is_fresh {
            self.values = self.memo.results[self.current].values(self.function, store)?;
            self.weighed += (self.values.len() - 1) * self.memo.results[self.current].weights.len();
            if self.weighed >= ALARMING_TUPLES {
                warn_of_values(store);
            }
        }
        while let Some(value) = self.values.pop() {
            slots[slot as usize] = value;
            if self.test(store, slots, literals) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Notes the current instance of a count or a sum as a part of the constraint with the index `constraint`.
    pub fn tally(&mut self, constraint: u32, literals: (u32, u32), store: &mut Store, slots: &[Symbol]) {
        if !adds(self.function) || self.theory.is_some() {
            return;
        }
        let tuples = &mut self.memo.results[self.current];
        let terms = tuples.tallied.unwrap_or_else(|| tuples.add_to_tallies(store));
        tuples.tallied = Some(terms);
        let guard = |at: usize| {
            let &(relation, slot) = self.guards.get(at)?;
            Some((relation, store.program.symbols.as_integer(slots[slot as usize])?))
                .filter(|_| self.assigned != Some(slot))
        };
        let is_count = self.function == Function::Count;
        let is_demanded = self.sign == Sign::Not;
        let guards = [guard(0), guard(1)];
        let has_all_guards = guards.iter().flatten().count() == self.guards.len();
        let tally = Tally { constraint, literals, terms, is_count, is_demanded, guards, has_all_guards };
        store.program.tallies.push(tally);
    }

    fn collect(&mut self, store: &mut Store, slots: &mut [Symbol]) -> Result<Tuples, Stop> {
        let mut tuples = Tuples::default();
        let mut known = FxHashMap::default();
        let mut total = 0i64;
        for (tuple, join) in &mut self.elements {
            while join.next(store, slots)? {
                let Some(tuple) = store.value(tuple, slots)? else { continue };
                let Some(weight) = weight_of(tuple, self.function, store, slots)? else { continue };
                let item = *known.entry(tuple).or_insert_with(|| tuples.items.add_item());
                if item as usize == tuples.weights.len() {
                    tuples.weights.push(weight);
                    let size = store.program.symbols.as_integer(weight).filter(|_| adds(self.function)).unwrap_or(0);
                    let Some(sum) = size.checked_abs().and_then(|size| total.checked_add(size)) else {
                        return store.fault(Fault::Overflow, slots).map(Option::unwrap_or_default);
                    };
                    total = sum;
                }
                tuples.items.add_condition(item, &join.literals, store);
            }
        }
        if !self.is_growing && tuples.items.items.iter().all(|item| item.is_unconditional) {
            tuples = Tuples { settled: tuples.values(self.function, store)?.pop(), ..Tuples::default() };
        }
        Ok(tuples)
    }

    fn test(&mut self, store: &mut Store, slots: &[Symbol], literals: &mut Vec<Literal>) -> bool {
        let tuples = &mut self.memo.results[self.current];
        let symbols = &store.program.symbols;
        let mut guards = self.guards.iter().map(|&(relation, slot)| (relation, slots[slot as usize]));
        if let Some(value) = tuples.settled {
            return guards.all(|(relation, limit)| symbols.relates(value, relation, limit)) != (self.sign == Sign::Not);
        }
        store.census.weighed += tuples.weights.len() as u64;
        let mut formula = Formula::default();
        for (relation, limit) in guards {
            let bound = |relation| tuples.bound(self.function, relation, limit, symbols);
            match relation {
                Relation::Equal => {
                    formula.clauses.extend([vec![bound(Relation::AtLeast)], vec![bound(Relation::AtMost)]])
                }
                Relation::Unequal => formula.clauses.push(vec![bound(Relation::Greater), bound(Relation::Less)]),
                _ => formula.clauses.push(vec![bound(relation)]),
            }
        }
        let is_monotone = self.function != Function::Sum
            && self.guards.iter().all(|&(relation, _)| grows_true(self.function, relation));
        formula.assert(self.sign, is_monotone, &mut tuples.items, store, literals)
    }
}

fn warn_of_values(store: &mut Store) {
    store.sound_alarm(
        "it has an instance for each value that the aggregate could have",
        "where its atoms are chosen, compare the aggregate itself, as in `#sum { ... } > 10`; to compare two sums,\n\
         put them into one with opposite signs, as in `#sum { W,X : left(X,W); -W,X : right(X,W) } > 0`",
    );
}

fn adds(function: Function) -> bool {
    !matches!(function, Function::Min | Function::Max)
}

/// Whether one more tuple, of no negative weight, can only help the relation.
fn grows_true(function: Function, relation: Relation) -> bool {
    let relation = if function == Function::Min { relation.mirrored() } else { relation };
    matches!(relation, Relation::Greater | Relation::AtLeast)
}

/// What a tuple adds to the aggregate; none if it is ignored.
fn weight_of(tuple: Symbol, function: Function, store: &mut Store, slots: &[Symbol]) -> Result<Option<Symbol>, Stop> {
    let symbols = &mut store.program.symbols;
    let first = if let Value::Function { args, .. } = symbols.value(tuple) { args.first().copied() } else { None };
    match (function, first.and_then(|first| symbols.as_integer(first))) {
        (Function::Count, _) => Ok(Some(symbols.integer(1))),
        (Function::SumPlus, Some(..0)) => Ok(None),
        (Function::Min | Function::Max, _) | (_, Some(_)) if first.is_some() => Ok(first),
        _ => store.fault(Fault::Undefined, slots),
    }
}

fn empty_value(function: Function) -> Symbol {
    if function == Function::Min { Symbol::SUPREMUM } else { Symbol::INFIMUM }
}

impl Tuples {
    fn add_to_tallies(&mut self, store: &mut Store) -> u32 {
        let integer = |symbol: Symbol, store: &Store| store.program.symbols.as_integer(symbol).unwrap_or(0);
        let mut base = self.settled.map_or(0, |value| integer(value, store));
        let mut terms = Vec::new();
        for (item, &weight) in (0..).zip(&self.weights) {
            if self.items.items[item as usize].is_unconditional {
                base += integer(weight, store);
            } else {
                terms.push((self.items.literal(item, store), integer(weight, store)));
            }
        }
        store.program.tallies.add_terms(base, &terms)
    }

    /// The bound that says `aggregate relation limit`, for an inequality.
    fn bound(&self, function: Function, relation: Relation, limit: Symbol, symbols: &Symbols) -> Bound {
        if !grows_true(function, relation) {
            return self.bound(function, relation.negated(), limit, symbols).negated();
        }
        let weights = (0..).zip(self.weights.iter().copied());
        if !adds(function) {
            let terms =
                weights.filter(|&(_, weight)| symbols.relates(weight, relation, limit)).map(|(item, _)| (item, 1));
            return Bound {
                terms: terms.collect(),
                least: (!symbols.relates(empty_value(function), relation, limit)).into(),
                side: 0,
            };
        }
        let Some(limit) = symbols.as_integer(limit) else {
            return Bound { terms: Vec::new(), least: (limit != Symbol::INFIMUM).into(), side: 0 };
        };
        let terms = weights.map(|(item, weight)| (item, symbols.as_integer(weight).unwrap_or(0))).collect();
        Bound { terms, least: i128::from(limit) + i128::from(relation == Relation::Greater), side: 1 }
    }

    /// The values that the aggregate may have, from the last to try to the first.
    fn values(&self, function: Function, store: &mut Store) -> Result<Vec<Symbol>, Stop> {
        if let Some(value) = self.settled {
            return Ok(vec![value]);
        }
        let symbols = &mut store.program.symbols;
        let with = |is_certain| {
            self.weights
                .iter()
                .zip(&self.items.items)
                .filter(move |(_, item)| item.is_certain == is_certain)
                .map(|(&weight, _)| weight)
        };
        if !adds(function) {
            let beats = if function == Function::Min { Relation::Less } else { Relation::Greater };
            let base = with(true)
                .fold(empty_value(function), |best, next| if symbols.relates(next, beats, best) { next } else { best });
            let mut values: Vec<Symbol> =
                with(false).filter(|&weight| symbols.relates(weight, beats, base)).chain([base]).collect();
            values.sort_by(|&a, &b| symbols.compare(b, a));
            values.dedup();
            return Ok(values);
        }
        let mut sums = vec![with(true).filter_map(|weight| symbols.as_integer(weight)).sum::<i64>()];
        let open: Vec<i64> = with(false).filter_map(|weight| symbols.as_integer(weight)).collect();
        for weight in open {
            // Two sorted runs, which the stable sort merges in one pass.
            sums.extend(sums.clone().into_iter().map(|sum| sum + weight));
            sums.sort();
            sums.dedup();
            if sums.len() * self.weights.len() >= ALARMING_TUPLES {
                warn_of_values(store);
            }
            store.monitor.check()?;
        }
        Ok(sums.into_iter().rev().map(|sum| store.program.symbols.integer(sum)).collect())
    }
}
