//! Ground rules in flat arrays: adding one allocates nothing of its own.

use crate::differences::Difference;
use std::ops::Range;

/// An atom of a ground program. Atoms are numbered from 0 without holes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atom(pub u32);

impl Atom {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn with(self, sign: Sign) -> Literal {
        Literal(self.0 << 2 | sign as u32)
    }

    pub fn positive(self) -> Literal {
        self.with(Sign::Positive)
    }

    pub fn negative(self) -> Literal {
        self.with(Sign::Not)
    }
}

/// How many times `not` stands before an atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sign {
    Positive = 0,
    Not = 1,
    NotNot = 2,
}

impl Sign {
    /// The sign after one more `not`.
    pub fn negated(self) -> Sign {
        if self == Sign::Not { Sign::NotNot } else { Sign::Not }
    }
}

/// An atom under no, one or two `not`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal(u32);

impl Literal {
    pub fn atom(self) -> Atom {
        Atom(self.0 >> 2)
    }

    pub fn sign(self) -> Sign {
        match self.0 & 3 {
            0 => Sign::Positive,
            1 => Sign::Not,
            _ => Sign::NotNot,
        }
    }

    pub fn is_positive(self) -> bool {
        self.0 & 3 == 0
    }

    /// The truth value that the atom needs for the literal to hold.
    pub fn wants(self) -> bool {
        self.0 & 1 == 0
    }

    pub fn negated(self) -> Literal {
        self.atom().with(self.sign().negated())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A disjunction of any length, so also a normal rule or a constraint.
    Basic,
    /// One head, which may be left false.
    Choice,
    /// One head, derived when the weights of the true body literals reach the bound.
    Sum,
}

/// A view of one rule. The head holds positive literals only.
#[derive(Clone, Copy, Debug)]
pub struct Rule<'a> {
    pub kind: Kind,
    pub head: &'a [Literal],
    pub body: &'a [Literal],
    /// For a sum, one weight for each body literal. None is negative, and their total fits 64 bits.
    pub weights: &'a [i64],
    pub bound: i64,
}

impl<'a> Rule<'a> {
    pub fn basic(head: &'a [Literal], body: &'a [Literal]) -> Self {
        Rule { kind: Kind::Basic, head, body, weights: &[], bound: 0 }
    }

    pub fn choice(head: &'a Literal, body: &'a [Literal]) -> Self {
        Rule { kind: Kind::Choice, ..Rule::basic(std::slice::from_ref(head), body) }
    }

    pub fn sum(head: &'a Literal, body: &'a [Literal], weights: &'a [i64], bound: i64) -> Self {
        Rule { kind: Kind::Sum, head: std::slice::from_ref(head), body, weights, bound }
    }

    pub fn is_constraint(&self) -> bool {
        self.head.is_empty()
    }

    pub fn is_fact(&self) -> bool {
        self.kind == Kind::Basic && self.head.len() == 1 && self.body.is_empty()
    }

    /// Whether the rule holds in every interpretation, and supports nothing, whatever its atoms are.
    pub fn is_tautology(&self) -> bool {
        let is_void = |literal: &Literal| self.head.contains(literal) || self.body.contains(&literal.negated());
        self.kind != Kind::Sum && self.body.iter().any(is_void)
    }

    pub fn heads(&self) -> impl Iterator<Item = Atom> + Clone + use<'a> {
        self.head.iter().map(|literal| literal.atom())
    }

    pub fn positive_body(&self) -> impl Iterator<Item = Atom> + Clone + use<'a> {
        self.body.iter().filter(|literal| literal.is_positive()).map(|literal| literal.atom())
    }

    /// Whether the body holds when `holds` tells the truth of its literals.
    pub fn body_holds(&self, holds: impl Fn(Literal) -> bool) -> bool {
        if self.kind != Kind::Sum {
            return self.body.iter().all(|&literal| holds(literal));
        }
        let reached = self.body.iter().zip(self.weights).filter(|&(&literal, _)| holds(literal));
        reached.map(|(_, weight)| weight).sum::<i64>() >= self.bound
    }
}

/// `shape` holds the kind in its low two bits. Above them is the number of heads, or for a sum its place in `sums`.
#[derive(Clone, Copy, Debug)]
struct Header {
    end: u32,
    shape: u32,
}

/// An assignment from an aggregate has a sum for each value, all over the same terms. They share those.
#[derive(Clone, Debug)]
struct SumBody {
    bound: i64,
    literals: Range<u32>,
    first_weight: u32,
}

/// The terms of a new sum are looked for among so many before it, since an equation has two sides.
const RECENT_SUMS: usize = 2;

#[derive(Clone, Debug, Default)]
pub struct Rules {
    headers: Vec<Header>,
    literals: Vec<Literal>,
    sums: Vec<SumBody>,
    weights: Vec<i64>,
    /// The occurrences that `literals` is spared by sharing.
    shared: usize,
    atoms: u32,
    differences: Vec<Difference<Literal>>,
}

impl Rules {
    /// An answer set must have values for the numbers that satisfy those whose conditions hold.
    pub fn differences(&self) -> &[Difference<Literal>] {
        &self.differences
    }

    pub fn add_difference(&mut self, difference: Difference<Literal>) {
        self.differences.push(difference);
    }

    /// The same atoms and differences, for other rules.
    pub fn without_rules(&self) -> Self {
        Rules { atoms: self.atoms, differences: self.differences.clone(), ..Rules::default() }
    }
    pub fn with_atoms(atoms: usize) -> Self {
        Rules { atoms: atoms as u32, ..Rules::default() }
    }

    pub fn new_atom(&mut self) -> Atom {
        self.atoms += 1;
        Atom(self.atoms - 1)
    }

    pub fn atom_count(&self) -> usize {
        self.atoms as usize
    }

    pub fn atoms(&self) -> impl Iterator<Item = Atom> + Clone + use<> {
        (0..self.atoms).map(Atom)
    }

    pub fn len(&self) -> usize {
        self.headers.len()
    }

    pub fn is_empty(&self) -> bool {
        self.headers.is_empty()
    }

    /// The number of atom occurrences, a measure of the work to load the rules.
    pub fn size(&self) -> usize {
        self.literals.len() + self.shared
    }

    #[inline]
    pub fn push(&mut self, rule: Rule) {
        self.literals.extend(rule.head.iter().copied());
        let extent = if rule.kind == Kind::Sum {
            self.push_sum(rule)
        } else {
            self.literals.extend(rule.body.iter().copied());
            rule.head.len()
        };
        self.headers.push(Header { end: self.literals.len() as u32, shape: (extent as u32) << 2 | rule.kind as u32 });
    }

    fn push_sum(&mut self, rule: Rule) -> usize {
        let mut recent = self.sums.iter().rev().take(RECENT_SUMS);
        let sum = if let Some(same) = recent.find(|sum| self.terms_of(sum) == (rule.body, rule.weights)) {
            self.shared += rule.body.len();
            SumBody { bound: rule.bound, ..same.clone() }
        } else {
            let (start, first_weight) = (self.literals.len() as u32, self.weights.len() as u32);
            self.literals.extend_from_slice(rule.body);
            self.weights.extend_from_slice(rule.weights);
            SumBody { bound: rule.bound, literals: start..self.literals.len() as u32, first_weight }
        };
        self.sums.push(sum);
        self.sums.len() - 1
    }

    fn terms_of(&self, sum: &SumBody) -> (&[Literal], &[i64]) {
        let body = &self.literals[sum.literals.start as usize..sum.literals.end as usize];
        (body, &self.weights[sum.first_weight as usize..][..body.len()])
    }

    #[inline]
    pub fn get(&self, index: usize) -> Rule<'_> {
        let start = index.checked_sub(1).map_or(0, |before| self.headers[before].end);
        self.view(start, self.headers[index])
    }

    pub fn iter(&self) -> impl Iterator<Item = Rule<'_>> + Clone {
        let mut start = 0;
        self.headers.iter().map(move |&header| self.view(std::mem::replace(&mut start, header.end), header))
    }

    /// The rules from the one with the index `first` on.
    pub fn iter_from(&self, first: usize) -> impl Iterator<Item = Rule<'_>> + Clone {
        (first..self.len()).map(|index| self.get(index))
    }

    #[inline(always)]
    fn view(&self, start: u32, header: Header) -> Rule<'_> {
        let literals = &self.literals[start as usize..header.end as usize];
        let extent = (header.shape >> 2) as usize;
        match header.shape & 3 {
            0 => Rule::basic(&literals[..extent], &literals[extent..]),
            1 => Rule::choice(&literals[0], &literals[1..]),
            _ => {
                let (body, weights) = self.terms_of(&self.sums[extent]);
                Rule::sum(&literals[0], body, weights, self.sums[extent].bound)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_that_share_their_terms_read_back_as_they_were_given() {
        static WEIGHTS: [[i64; 3]; 2] = [[1, 2, 3], [1, 1, 1]];
        let rng = &mut fastrand::Rng::with_seed(1);
        let mut rules = Rules::with_atoms(3);
        let literals = [0, 1, 2].map(|atom| Atom(atom).positive());
        let mut draw = || match (rng.usize(..2), rng.usize(..3)) {
            (start, 0) => Rule::basic(&literals[..1], &literals[start..]),
            (start, head) => {
                Rule::sum(&literals[head], &literals[start..], &WEIGHTS[rng.usize(..2)][start..], rng.i64(..))
            }
        };
        let given: Vec<Rule> = (0..200).map(|_| draw()).collect();
        given.iter().for_each(|&rule| rules.push(rule));
        assert_eq!(format!("{:?}", Vec::from_iter(rules.iter())), format!("{given:?}"));
        assert_eq!(rules.size(), given.iter().map(|rule| rule.head.len() + rule.body.len()).sum());
        assert!(rules.shared > 0);
    }
}
