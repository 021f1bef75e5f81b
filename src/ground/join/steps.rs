//! The steps of a join. Each keeps its own place between calls.

use super::equated::EquatedScan;
use super::unseen::UnseenScan;
use crate::ground::aggregate::{AggregateStep, ConjunctionStep};
use crate::ground::expr::Matcher;
use crate::ground::extension::{Extension, State, Truth};
use crate::ground::fold::FoldStep;
use crate::ground::index::{Index, NONE, RowSet};
use crate::ground::rule::slots_of;
use crate::ground::rule::{Expr, Pattern};
use crate::ground::store::Store;
use crate::monitor::Stop;
use crate::program::PredicateId;
use crate::symbol::{Fault, Relation, Symbol};
use crate::syntax::evaluate;
use sseq_solver::{Atom, Literal, Sign};
use std::ops::Range;

/// Which atoms of a relation a step sees. Semi-naive evaluation joins the new ones of one goal with the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AtomWindow {
    All,
    Old,
    New,
}

impl AtomWindow {
    fn positions(self, atoms: &Extension) -> Range<u32> {
        match self {
            AtomWindow::All => 0..atoms.new,
            AtomWindow::Old => 0..atoms.old,
            AtomWindow::New => atoms.old..atoms.new,
        }
    }
}

/// A positive atom with free slots.
#[derive(Debug)]
pub struct Scan {
    pub predicate: PredicateId,
    pub window: AtomWindow,
    pub matcher: Matcher,
    pub keys: Vec<Expr>,
    pub index: Option<usize>,
    /// Where every row that the scan meets is a match, the column and the slot of each binding.
    pub bindings: Option<Vec<(u32, u32)>>,
    pub key: Vec<Symbol>,
    pub left: Range<u32>,
}

#[derive(Debug)]
pub enum JoinStep {
    Scan(Scan),
    Unseen(Box<UnseenScan>),
    Equated(Box<EquatedScan>),
    /// A positive atom that is bound and must have been derived.
    Lookup(Pattern, AtomWindow, Vec<Symbol>),
    /// A literal that is bound and need not have been derived. With the flag, it passes even if it is known to be false.
    Mention(Sign, Pattern, bool, Vec<Symbol>),
    Test(Expr, Relation, Expr),
    Assign {
        value: Expr,
        is_inverse: bool,
        matcher: Matcher,
        keys: Vec<Expr>,
        key: Vec<Symbol>,
    },
    /// `is_test` if the slot is bound already.
    Range {
        slot: u32,
        low: Expr,
        high: Expr,
        is_test: bool,
        left: std::ops::RangeInclusive<i64>,
    },
    Call {
        slot: u32,
        term: Expr,
        is_test: bool,
        left: Vec<Symbol>,
        /// A call without variables is made once, and these are its values.
        constant: Option<Vec<Symbol>>,
    },
    /// Lets each combination of values of these slots pass once. The other slots so far no longer matter.
    Distinct(Vec<u32>, RowSet, Vec<Symbol>),
    Aggregate(Box<AggregateStep>),
    Conjunction(Box<ConjunctionStep>),
    Fold(Box<FoldStep>),
}

#[inline]
fn push_positive(atom: Atom, store: &Store, literals: &mut Vec<Literal>) {
    if !store.is_fact(atom) || store.keeps_facts() {
        literals.push(atom.positive());
    }
}

impl JoinStep {
    /// Whether the step passes at most once.
    #[inline]
    pub fn is_test(&self) -> bool {
        !matches!(
            self,
            JoinStep::Scan(_)
                | JoinStep::Unseen(_)
                | JoinStep::Equated(_)
                | JoinStep::Range { is_test: false, .. }
                | JoinStep::Call { is_test: false, .. }
                | JoinStep::Aggregate(_)
        )
    }

    /// Takes the first way to pass the step if `is_fresh`, otherwise the next one.
    #[inline(always)]
    pub fn advance(
        &mut self,
        is_fresh: bool,
        store: &mut Store,
        slots: &mut [Symbol],
        literals: &mut Vec<Literal>,
    ) -> Result<bool, Stop> {
        Ok(match self {
            JoinStep::Scan(search) => (!is_fresh || search.open(store, slots)?) && search.next(store, slots, literals),
            JoinStep::Unseen(search) => (!is_fresh || search.open(store, slots)?) && search.next(slots),
            JoinStep::Equated(search) => {
                (!is_fresh || search.open(store, slots)?) && search.next(store, slots, literals)
            }
            JoinStep::Lookup(pattern, window, args) => {
                let visible = window.positions(&store.known.extensions[pattern.predicate as usize]);
                let row = store.values(&pattern.args, slots, args)?.then(|| store.find(pattern.predicate, args));
                let row = row.flatten().filter(|row| visible.contains(&row.position));
                row.inspect(|row| push_positive(row.atom, store, literals)).is_some()
            }
            JoinStep::Mention(sign, pattern, passes_if_false, args) => {
                store.values(&pattern.args, slots, args)?
                    && mention(*sign, pattern.predicate, args, *passes_if_false, store, literals)
            }
            JoinStep::Test(left, relation, right) => {
                let sides = store.value(left, slots)?.zip(store.value(right, slots)?);
                sides.is_some_and(|(left, right)| store.program.symbols.relates(left, *relation, right))
            }
            JoinStep::Assign { value, is_inverse, matcher, keys, key } => {
                let value = if *is_inverse {
                    evaluate(value, slots, &mut store.program.symbols, &mut store.scratch.stack).ok()
                } else {
                    store.value(value, slots)?
                };
                store.values(keys, slots, key)?
                    && value.is_some_and(|value| {
                        matcher.matches(&[value], key, slots, &store.program.symbols, &mut store.scratch.stack)
                    })
            }
            JoinStep::Range { slot, low, high, is_test, left } => {
                if is_fresh {
                    let Some(range) = integer_range(low, high, store, slots)? else { return Ok(false) };
                    *left = range;
                }
                let symbols = &mut store.program.symbols;
                let slot = &mut slots[*slot as usize];
                if *is_test {
                    symbols.as_integer(*slot).is_some_and(|value| left.contains(&value))
                } else {
                    left.next().map(|value| *slot = symbols.integer(value)).is_some()
                }
            }
            JoinStep::Call { slot, term, is_test, left, constant } => {
                if is_fresh && let Some(values) = constant {
                    left.clone_from(values);
                } else if is_fresh {
                    let Some(value) = store.value(term, slots)? else { return Ok(false) };
                    *left = store.call(value, slots)?;
                    *constant = slots_of(term).next().is_none().then(|| left.clone());
                }
                let slot = &mut slots[*slot as usize];
                if *is_test { left.contains(slot) } else { left.pop().map(|value| *slot = value).is_some() }
            }
            JoinStep::Distinct(live, seen, row) => {
                row.clear();
                row.extend(live.iter().map(|&slot| slots[slot as usize]));
                let (_, is_new) = seen.insert(row);
                is_new
            }
            JoinStep::Aggregate(step) => step.advance(is_fresh, store, slots, literals)?,
            JoinStep::Conjunction(step) => step.holds(store, slots, literals)?,
            JoinStep::Fold(step) => step.holds(store, slots, literals)?,
        })
    }
}

fn integer_range(
    low: &Expr,
    high: &Expr,
    store: &mut Store,
    slots: &[Symbol],
) -> Result<Option<std::ops::RangeInclusive<i64>>, Stop> {
    let Some((low, high)) = store.value(low, slots)?.zip(store.value(high, slots)?) else { return Ok(None) };
    match store.program.symbols.as_integer(low).zip(store.program.symbols.as_integer(high)) {
        Some((low, high)) => Ok(Some(low..=high)),
        None => store.fault(Fault::Undefined, slots),
    }
}

#[inline]
fn mention(
    sign: Sign,
    predicate: PredicateId,
    args: &[Symbol],
    passes_if_false: bool,
    store: &mut Store,
    literals: &mut Vec<Literal>,
) -> bool {
    let known = store.find(predicate, args).map(|row| row.atom);
    let state = known.map_or(State::Underived, |atom| store.known.states[atom.index()]);
    match store.truth_in(predicate, state).when(sign != Sign::Not) {
        Truth::False if !passes_if_false => return false,
        Truth::True if !store.keeps_facts() => {}
        _ => literals.push(known.unwrap_or_else(|| store.intern(predicate, args)).with(sign)),
    }
    true
}

impl Scan {
    /// The index of the scan, if it has one, with all atoms that joins may see.
    #[inline]
    pub fn current_index<'a>(&self, store: &'a mut Store) -> Option<&'a Index> {
        let atoms = &mut store.known.extensions[self.predicate as usize];
        let index = &mut atoms.indexes[self.index?];
        let predicate = &store.program.atoms.predicates[self.predicate as usize];
        index.catch_up(
            &atoms.derived[..atoms.new as usize],
            predicate,
            &store.program.symbols,
            &mut store.scratch.stack,
        );
        Some(index)
    }

    #[inline]
    pub fn open(&mut self, store: &mut Store, slots: &[Symbol]) -> Result<bool, Stop> {
        if !store.values(&self.keys, slots, &mut self.key)? {
            return Ok(false);
        }
        self.left = self.window.positions(&store.known.extensions[self.predicate as usize]);
        if let Some(index) = self.current_index(store) {
            self.left.start = index.first(&self.key);
        }
        Ok(self.left.start != NONE)
    }

    #[inline(always)]
    pub fn next(&mut self, store: &mut Store, slots: &mut [Symbol], literals: &mut Vec<Literal>) -> bool {
        let atoms = &store.known.extensions[self.predicate as usize];
        let predicate = &store.program.atoms.predicates[self.predicate as usize];
        while self.left.start < self.left.end {
            let position = self.left.start as usize;
            self.left.start = self.index.map_or(self.left.start + 1, |index| atoms.indexes[index].next[position]);
            let row = atoms.derived[position];
            let args = predicate.row(row);
            let matches = match &self.bindings {
                Some(bindings) => {
                    bindings.iter().for_each(|&(column, slot)| slots[slot as usize] = args[column as usize]);
                    true
                }
                None => self.matcher.matches(args, &self.key, slots, &store.program.symbols, &mut store.scratch.stack),
            };
            if matches {
                push_positive(atoms.rows[row as usize].atom, store, literals);
                return true;
            }
        }
        false
    }
}
