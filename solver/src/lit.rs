//! Variables and literals of the search. Variable 0 is true in every assignment.

use std::ops::Not;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Var(pub u32);

impl Var {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn lit(self, positive: bool) -> Lit {
        Lit(self.0 << 1 | u32::from(!positive))
    }
}

/// A variable of the search, or its complement.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(pub(crate) u32);

impl Lit {
    pub const TRUE: Lit = Lit(0);
    pub const FALSE: Lit = Lit(1);

    /// The number of its variable, below `Engine::variables`.
    pub fn variable(self) -> usize {
        self.var().index()
    }

    #[inline]
    pub(crate) fn var(self) -> Var {
        Var(self.0 >> 1)
    }

    /// Below twice the number of variables.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// The literal itself if `holds`, otherwise its complement.
    pub fn when(self, holds: bool) -> Lit {
        Lit(self.0 ^ u32::from(!holds))
    }

    pub(crate) fn to_rustsat(self) -> rustsat::types::Lit {
        rustsat::types::Lit::new(self.var().0, !self.is_positive())
    }

    pub(crate) fn from_rustsat(lit: rustsat::types::Lit) -> Lit {
        Var(lit.var().idx32()).lit(lit.is_pos())
    }
}

impl Not for Lit {
    type Output = Lit;

    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}

/// Sorts `lits` and drops repeats. Returns false if a literal meets its complement.
pub(crate) fn normalize(lits: &mut Vec<Lit>) -> bool {
    lits.sort_unstable();
    lits.dedup();
    lits.windows(2).all(|pair| pair[0] != !pair[1])
}

pub(crate) fn total_weight(terms: &[(Lit, i64)]) -> i64 {
    terms.iter().map(|&(_, weight)| weight).sum()
}
