//! Linear rows over literals, each with what it rests on. Every weight and every bound is positive.

use crate::lists::Groups;
use crate::lit::Lit;

/// Why a row holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source<'a> {
    /// It is a clause or a sum, less the terms that are false.
    Stated { premises: &'a [Lit] },
    /// Its first terms are the complements of its members. Each of those excludes the ones after it, unless an excuse
    /// among the other terms is true.
    Clique,
}

/// Nearly all rows are clauses or cliques without premises, so such a row takes little more than its literals.
#[derive(Clone, Debug, Default)]
pub(crate) struct Rows {
    lits: Groups<Lit>,
    shapes: Vec<Shape>,
    /// These three are by the number in `Shape::Stated`. A row whose weights are all 1 has none listed.
    weights: Groups<i64>,
    bounds: Vec<i64>,
    premises: Groups<Lit>,
}

#[derive(Clone, Copy, Debug)]
enum Shape {
    Clause,
    Clique { members: u32 },
    Stated { number: u32 },
}

impl Rows {
    /// Adds: the weights of the true `terms` reach `bound`. The row is first tightened as far as integers allow.
    pub fn push(&mut self, terms: &mut [(Lit, i64)], bound: i64, premises: impl IntoIterator<Item = Lit>) {
        debug_assert!(bound > 0 && terms.iter().all(|&(_, weight)| weight > 0));
        // A term that reaches the bound alone does so whatever the bound is divided by, so it has no say in the divisor.
        let light_weights = terms.iter().map(|&(_, weight)| weight).filter(|&weight| weight < bound);
        let divisor = light_weights.reduce(greatest_common_divisor).unwrap_or(bound);
        let divided_bound = (bound - 1) / divisor + 1;
        for (_, weight) in terms.iter_mut() {
            *weight = if *weight >= bound { divided_bound } else { *weight / divisor };
        }
        self.lits.push(terms.iter().map(|&(lit, _)| lit));
        let mut premises = premises.into_iter().peekable();
        if divided_bound == 1 && premises.peek().is_none() {
            self.shapes.push(Shape::Clause);
            return;
        }
        self.shapes.push(Shape::Stated { number: self.bounds.len() as u32 });
        let is_weighted = terms.iter().any(|&(_, weight)| weight > 1);
        self.weights.push(terms.iter().filter(|_| is_weighted).map(|&(_, weight)| weight));
        self.bounds.push(divided_bound);
        self.premises.push(premises);
    }

    /// Adds: at most one of `members` is true, and one more for each true excuse. With k members true, each of their
    /// k(k-1)/2 pairs needs its excuse, and those are at least k-1.
    pub fn push_clique(&mut self, members: &[Lit], excuses: &[Lit]) {
        debug_assert!(members.len() > 1);
        self.lits.push(members.iter().map(|&member| !member).chain(excuses.iter().copied()));
        self.shapes.push(Shape::Clique { members: members.len() as u32 });
    }

    pub fn len(&self) -> usize {
        self.shapes.len()
    }

    /// The number of terms in all rows.
    pub fn size(&self) -> usize {
        self.lits.size()
    }

    pub fn lits(&self, row: usize) -> &[Lit] {
        &self.lits[row]
    }

    /// Those of `lits`, or none if all are 1.
    #[inline]
    pub fn weights(&self, row: usize) -> &[i64] {
        match self.shapes[row] {
            Shape::Stated { number } => &self.weights[number as usize],
            Shape::Clause | Shape::Clique { .. } => &[],
        }
    }

    pub fn terms(&self, row: usize) -> impl Iterator<Item = (Lit, i64)> + Clone {
        let weights = self.weights(row).iter().copied().chain(std::iter::repeat(1));
        self.lits(row).iter().copied().zip(weights)
    }

    pub fn bound(&self, row: usize) -> i64 {
        match self.shapes[row] {
            Shape::Clause => 1,
            Shape::Clique { members } => i64::from(members) - 1,
            Shape::Stated { number } => self.bounds[number as usize],
        }
    }

    pub fn source(&self, row: usize) -> Source<'_> {
        match self.shapes[row] {
            Shape::Clause => Source::Stated { premises: &[] },
            Shape::Clique { .. } => Source::Clique,
            Shape::Stated { number } => Source::Stated { premises: &self.premises[number as usize] },
        }
    }

    pub fn members(&self, row: usize) -> impl ExactSizeIterator<Item = Lit> {
        let Shape::Clique { members } = self.shapes[row] else { unreachable!("only a clique has members") };
        self.lits(row)[..members as usize].iter().map(|&lit| !lit)
    }
}

fn greatest_common_divisor(mut a: i64, mut b: i64) -> i64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
