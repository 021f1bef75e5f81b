//! The question whether a strict subset of a gap has a model, behind one literal that is assumed to ask it.
//!
//! With a sole assumption the engine learns clauses that are as short as those of a plain search.

use rustc_hash::FxHashSet;
use sseq_solver::{Engine, Lit};

pub(super) struct SubsetQuestion {
    /// A gap is a sorted list of places among these.
    lits: Vec<Lit>,
    /// The selector, and the gap that it was last asked of.
    asked: Option<(Lit, Vec<usize>)>,
    /// The items that every subset under that selector is known to have.
    confirmed: FxHashSet<Lit>,
}

impl SubsetQuestion {
    pub fn new(lits: Vec<Lit>) -> Self {
        SubsetQuestion { lits, asked: None, confirmed: FxHashSet::default() }
    }

    /// Whether `gap` lies within the one that was last asked of.
    pub fn narrows_to(&self, gap: &[usize]) -> bool {
        self.asked.as_ref().is_some_and(|(_, known)| gap.iter().all(|place| known.binary_search(place).is_ok()))
    }

    /// For an engine in which the selector is already false.
    pub fn forget(&mut self) {
        self.asked = None;
    }

    /// The literal under which every model has a strict subset of `gap`.
    pub fn selector(&mut self, gap: &[usize], engine: &mut Engine) -> Lit {
        debug_assert!(gap.is_sorted() && gap.iter().all(|&place| place < self.lits.len()));
        let is_in = |gap: &[usize], place: &usize| gap.binary_search(place).is_ok();
        let narrows = self.narrows_to(gap);
        let (selector, allowed) = match self.asked.take() {
            // What was said of a larger gap still holds, and so do the clauses learnt from it.
            Some((selector, known)) if narrows => (selector, Some(known)),
            other => {
                if let Some((retired, _)) = other {
                    engine.add_clause(&[!retired]);
                }
                self.confirmed.clear();
                (engine.new_lit(), None)
            }
        };
        if allowed.as_deref() != Some(gap) {
            let allowed = allowed.unwrap_or_else(|| (0..self.lits.len()).collect());
            for place in allowed.into_iter().filter(|place| !is_in(gap, place)) {
                engine.add_clause(&[!selector, !self.lits[place]]);
            }
            engine.add_clause(&gap.iter().map(|&place| !self.lits[place]).chain([!selector]).collect::<Vec<_>>());
        }
        // In a large program, most variables have nothing to do with these few.
        gap.iter().for_each(|&place| engine.bump(self.lits[place]));
        self.asked = Some((selector, gap.to_vec()));
        selector
    }

    /// An item of `gap` that a subset might still lack.
    pub fn doubtful(&self, gap: &[usize]) -> Option<Lit> {
        gap.iter().map(|&place| self.lits[place]).find(|lit| !self.confirmed.contains(lit))
    }

    /// Notes that no subset of the current gap lacks `item`.
    pub fn confirm(&mut self, item: Lit, engine: &mut Engine) {
        let (selector, _) = self.asked.as_ref().expect("an item is confirmed under the selector of a subset");
        engine.add_clause(&[!*selector, item]);
        self.confirmed.insert(item);
    }

    /// Retires the selector, and forbids all outside `gap` for good.
    pub fn commit(self, gap: &[usize], engine: &mut Engine) {
        debug_assert!(gap.is_sorted());
        if let Some((selector, _)) = self.asked {
            engine.add_clause(&[!selector]);
        }
        for place in (0..self.lits.len()).filter(|place| gap.binary_search(place).is_err()) {
            engine.add_clause(&[!self.lits[place]]);
        }
    }
}
