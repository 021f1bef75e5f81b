//! Linear rows over literals, each with what it rests on. Every weight and every bound is positive.

use crate::lists::Groups;
use crate::lit::Lit;

/// Why a row holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    /// It is a clause or a sum, less the terms that are false. It comes with its premises.
    Stated,
    /// It comes with its members, each of which excludes those after it, unless an excuse among the terms is true.
    Clique,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Rows {
    terms: Groups<(Lit, i64)>,
    bounds: Vec<i64>,
    sources: Vec<Source>,
    /// The premises or the members, as the source says.
    lits: Groups<Lit>,
}

impl Rows {
    /// Adds: the weights of the true `terms` reach `bound`. The row is first tightened as far as integers allow.
    pub fn push(&mut self, terms: &mut [(Lit, i64)], bound: i64, source: Source, lits: impl IntoIterator<Item = Lit>) {
        debug_assert!(bound > 0 && terms.iter().all(|&(_, weight)| weight > 0));
        // A term that reaches the bound alone does so whatever the bound is divided by, so it has no say in the divisor.
        let light_weights = terms.iter().map(|&(_, weight)| weight).filter(|&weight| weight < bound);
        let divisor = light_weights.reduce(greatest_common_divisor).unwrap_or(bound);
        let divided_bound = (bound - 1) / divisor + 1;
        for (_, weight) in terms.iter_mut() {
            *weight = if *weight >= bound { divided_bound } else { *weight / divisor };
        }
        self.terms.push(terms.iter().copied());
        self.bounds.push(divided_bound);
        self.sources.push(source);
        self.lits.push(lits);
    }

    pub fn len(&self) -> usize {
        self.bounds.len()
    }

    /// The number of terms in all rows.
    pub fn size(&self) -> usize {
        self.terms.size()
    }

    pub fn terms(&self, row: usize) -> &[(Lit, i64)] {
        &self.terms[row]
    }

    pub fn bound(&self, row: usize) -> i64 {
        self.bounds[row]
    }

    pub fn source(&self, row: usize) -> Source {
        self.sources[row]
    }

    pub fn premises(&self, row: usize) -> &[Lit] {
        debug_assert_eq!(self.source(row), Source::Stated);
        &self.lits[row]
    }

    pub fn members(&self, row: usize) -> &[Lit] {
        debug_assert_eq!(self.source(row), Source::Clique);
        &self.lits[row]
    }
}

fn greatest_common_divisor(mut a: i64, mut b: i64) -> i64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
