//! The rules of the atoms on positive loops, as the check for unfounded sets reads them.

use crate::lists::Groups;
use crate::lit::Lit;
use crate::trail::Trail;

/// In place of the number of a support or of a sum. An `Option` would make the arrays of the hot loop half as large
/// again.
pub(super) const NONE: u32 = u32::MAX;

/// A body literal of a recursive sum.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Term {
    pub lit: Lit,
    pub weight: i64,
    /// The node, if the literal is positive and in the component of the head.
    pub node: Option<u32>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Support {
    pub(super) head: u32,
    /// How many of its nodes have no source. A sum may be valid with some missing.
    pub(super) missing: u32,
    pub(super) sum: u32,
}

/// The rules of the nodes, as the translation collects them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Supports {
    pub(super) supports: Vec<Support>,
    /// For each support, the literals that must all hold, and the nodes that must have sources.
    pub(super) bodies: Groups<Lit>,
    pub(super) needs: Groups<u32>,
    pub(super) terms: Groups<Term>,
    pub(super) bounds: Vec<i64>,
}

impl Supports {
    pub fn add(&mut self, head: u32, body: Lit, needs: impl Iterator<Item = u32>) {
        self.push(head, [body], needs);
    }

    pub fn add_conjunction(&mut self, head: u32, conjuncts: impl Iterator<Item = Lit>) {
        self.push(head, conjuncts, []);
    }

    fn push(&mut self, head: u32, body: impl IntoIterator<Item = Lit>, needs: impl IntoIterator<Item = u32>) {
        let index = self.needs.push(needs);
        self.bodies.push(body);
        self.supports.push(Support { head, missing: self.needs[index].len() as u32, sum: NONE });
    }

    #[inline]
    pub(super) fn is_false(&self, support: u32, trail: &Trail) -> bool {
        self.bodies[support as usize].iter().any(|&lit| trail.is_false(lit))
    }

    pub fn add_sum(&mut self, head: u32, body: Lit, terms: &[Term], bound: i64) {
        let index = self.supports.len();
        self.add(head, body, terms.iter().filter_map(|term| term.node));
        self.supports[index].sum = self.terms.push(terms.iter().copied()) as u32;
        self.bounds.push(bound);
    }

    pub(super) fn append(&mut self, mut later: Supports) {
        let sums = later.supports.iter_mut().filter(|support| support.sum != NONE);
        sums.for_each(|support| support.sum += self.bounds.len() as u32);
        self.supports.append(&mut later.supports);
        self.bodies.append(later.bodies);
        self.needs.append(later.needs);
        self.terms.append(later.terms);
        self.bounds.append(&mut later.bounds);
    }

    pub(super) fn terms_of(&self, support: &Support) -> &[Term] {
        &self.terms[support.sum as usize]
    }
}
