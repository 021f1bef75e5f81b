//! What an engine was made of. The engine itself keeps only clauses and sums, which no longer say what is chosen and what
//! follows.

use crate::lit::Lit;
use crate::rules::{Rule, Rules};

#[derive(Clone, Copy)]
pub struct Blueprint<'a> {
    pub rules: &'a Rules,
    /// The indices of the rules that the engine lacks, in order.
    pub left_out: &'a [u32],
    /// None, or one for each of those, which are then constraints: a literal that is true whenever it is violated.
    pub violations: &'a [Lit],
}

impl<'a> Blueprint<'a> {
    pub fn whole(rules: &'a Rules) -> Self {
        Blueprint { rules, left_out: &[], violations: &[] }
    }

    pub(super) fn included(self) -> impl Iterator<Item = Rule<'a>> {
        let mut left_out = self.left_out.iter().copied().peekable();
        (0..)
            .zip(self.rules.iter())
            .filter(move |(index, _)| left_out.next_if_eq(index).is_none())
            .map(|(_, rule)| rule)
    }

    pub(super) fn soft(self) -> impl Iterator<Item = (Rule<'a>, Lit)> {
        self.left_out.iter().zip(self.violations).map(|(&index, &lit)| (self.rules.get(index as usize), lit))
    }
}
