//! A scan that is joined by an equation alone, as the second atom of `:- q(X,Y), q(A,B), X+Y = A+B`.

use super::steps::{AtomWindow, Scan};
use crate::ground::rule::{Expr, Goal, is_bound, slots_of};
use crate::ground::store::Store;
use crate::monitor::Stop;
use crate::symbol::{Relation, Symbol};
use crate::syntax::evaluate;
use rustc_hash::FxHashMap;
use sseq_solver::Literal;
use std::ops::Range;

/// A shorter scan costs less than its table.
const FEWEST_ATOMS: usize = 32;

/// Visits only the atoms for which `own` has the value of `known`. The equation is still tested afterwards.
#[derive(Debug)]
pub struct EquatedScan {
    scan: Scan,
    /// The sides of the equation: one over slots that are bound before the scan, and one over those that it binds.
    known: Expr,
    own: Expr,
    /// By the value of `own`, the positions of the atoms. None if it is undefined for some, which the test must report.
    positions: Option<FxHashMap<Symbol, Vec<u32>>>,
    is_tabulated: bool,
    /// The value that is sought, and how many of its atoms are visited. None for a plain scan.
    current: Option<(Symbol, usize)>,
}

impl EquatedScan {
    /// The sides of an equation among `goals` that can narrow `scan`. `before` and `after` say which slots are bound.
    pub fn sides(scan: &Scan, goals: &[Goal], before: &[bool], after: &[bool], store: &Store) -> Option<(Expr, Expr)> {
        let atoms = &store.known.extensions[scan.predicate as usize];
        let is_whole = scan.keys.is_empty() && scan.window == AtomWindow::All && atoms.is_complete;
        if !is_whole || atoms.derived.len() < FEWEST_ATOMS {
            return None;
        }
        let has_slots = |side: &Expr| slots_of(side).next().is_some();
        let is_own = |side: &Expr| is_bound(side, after) && slots_of(side).all(|slot| !before[slot as usize]);
        goals.iter().find_map(|goal| {
            let Goal::Compare(left, Relation::Equal, right) = goal else { return None };
            let (known, own) = if is_bound(left, before) { (left, right) } else { (right, left) };
            let fits = is_bound(known, before) && is_own(own) && has_slots(known) && has_slots(own);
            fits.then(|| (known.clone(), own.clone()))
        })
    }

    pub fn new(scan: Scan, (known, own): (Expr, Expr)) -> Self {
        EquatedScan { scan, known, own, positions: None, is_tabulated: false, current: None }
    }

    fn tabulate(&mut self, store: &mut Store, slots: &mut [Symbol]) -> Option<FxHashMap<Symbol, Vec<u32>>> {
        let all = self.scan.left.clone();
        let mut positions = FxHashMap::<Symbol, Vec<u32>>::default();
        for position in all {
            if self.visit(position..position + 1, store, slots, &mut Vec::new()) {
                let value = evaluate(&self.own, slots, &mut store.program.symbols, &mut store.scratch.stack).ok()?;
                positions.entry(value).or_default().push(position);
            }
        }
        Some(positions)
    }

    fn visit(
        &mut self,
        some: Range<u32>,
        store: &mut Store,
        slots: &mut [Symbol],
        literals: &mut Vec<Literal>,
    ) -> bool {
        self.scan.left = some;
        self.scan.next(store, slots, literals)
    }

    pub fn open(&mut self, store: &mut Store, slots: &mut [Symbol]) -> Result<bool, Stop> {
        if !std::mem::replace(&mut self.is_tabulated, true) && self.scan.open(store, slots)? {
            self.positions = self.tabulate(store, slots);
        }
        let sought = evaluate(&self.known, slots, &mut store.program.symbols, &mut store.scratch.stack).ok();
        self.current = sought.filter(|_| self.positions.is_some()).map(|value| (value, 0));
        self.scan.open(store, slots)
    }

    pub fn next(&mut self, store: &mut Store, slots: &mut [Symbol], literals: &mut Vec<Literal>) -> bool {
        let (Some((sought, visited)), Some(positions)) = (&mut self.current, &self.positions) else {
            return self.scan.next(store, slots, literals);
        };
        let Some(&position) = positions.get(sought).and_then(|equal| equal.get(*visited)) else { return false };
        *visited += 1;
        self.visit(position..position + 1, store, slots, literals)
    }
}
