//! Where each ground rule comes from. The instances of a statement follow each other, so only runs of them are stored.

use super::StatementId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    pub statement: StatementId,
    /// Where the values of the statement's variables start in `Program::bindings`, or one of the marks.
    pub(super) bindings: u32,
}

const UNRECORDED: u32 = u32::MAX;
const STRUCTURAL: u32 = u32::MAX - 1;
const FOLDED: u32 = u32::MAX - 2;

impl Origin {
    pub fn of(statement: StatementId) -> Self {
        Origin { statement, bindings: UNRECORDED }
    }

    /// For a constraint that only ties auxiliary atoms together, and so can never be given up.
    pub fn structural(statement: StatementId) -> Self {
        Origin { statement, bindings: STRUCTURAL }
    }

    /// For a constraint that stands for several instances, which cannot be given up one by one.
    pub fn folded(statement: StatementId) -> Self {
        Origin { statement, bindings: FOLDED }
    }

    pub fn is_structural(self) -> bool {
        self.bindings == STRUCTURAL
    }

    pub fn is_folded(self) -> bool {
        self.bindings == FOLDED
    }

    pub fn is_recorded(self) -> bool {
        self.bindings < FOLDED
    }
}

/// Rules of one statement whose values lie side by side, or have the same mark.
#[derive(Clone, Copy, Debug)]
struct OriginRun {
    first_rule: u32,
    first: Origin,
    /// The number of values of each rule.
    width: u32,
}

impl OriginRun {
    fn origin(&self, rule: u32) -> Origin {
        debug_assert!(rule >= self.first_rule);
        Origin { bindings: self.first.bindings + (rule - self.first_rule) * self.width, ..self.first }
    }
}

#[derive(Debug, Default)]
pub struct Origins {
    runs: Vec<OriginRun>,
    rules: u32,
}

impl Origins {
    /// `variables` is how many the statement has.
    #[inline]
    pub fn push(&mut self, origin: Origin, variables: impl FnOnce() -> usize) {
        if self.runs.last().is_none_or(|run| run.origin(self.rules) != origin) {
            let width = if origin.is_recorded() { variables() as u32 } else { 0 };
            self.runs.push(OriginRun { first_rule: self.rules, first: origin, width });
        }
        self.rules += 1;
    }

    pub fn get(&self, rule: u32) -> Origin {
        debug_assert!(rule < self.rules);
        self.runs[self.runs.partition_point(|run| run.first_rule <= rule) - 1].origin(rule)
    }

    /// In the order of the rules.
    pub fn iter(&self) -> impl Iterator<Item = Origin> {
        let ends = self.runs.iter().skip(1).map(|next| next.first_rule).chain([self.rules]);
        self.runs.iter().zip(ends).flat_map(|(run, end)| (run.first_rule..end).map(|rule| run.origin(rule)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_give_back_each_origin() {
        let recorded = |statement, bindings| Origin { statement: StatementId::at(statement), bindings };
        let plain = Origin::of(StatementId::at(1));
        let folded = Origin::folded(StatementId::at(1));
        let given = [recorded(0, 0), recorded(0, 2), recorded(0, 6), recorded(1, 8), plain, plain, folded, folded];
        let mut origins = Origins::default();
        given.iter().for_each(|&origin| origins.push(origin, || 2));
        assert_eq!(origins.runs.len(), 5);
        assert!(origins.iter().eq(given) && (0..8).map(|rule| origins.get(rule)).eq(given));
    }
}
