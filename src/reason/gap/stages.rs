//! Which constraints are relaxed first. Each stage is a prefix of one order of the statements.
//!
//! A gap that is minimal within a stage is minimal, since all of its subsets lie in that stage too. So the order is
//! free, and is the one that serves the reader: what `--relax` names, then what the instance asks for, then the
//! statements with the fewest instances. Those are goals and wishes, where an invariant has an instance for everything.

use crate::program::{Part, StatementId};
use crate::reason::ranks::{Rank, Ranks};
use rustc_hash::FxHashMap;

/// A stage ends where the next statement would make it this many times as large as its first did.
const GROWTH: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Home {
    /// A file that has mostly facts.
    Instance,
    Encoding,
}

pub(super) struct Stages {
    /// The indices of the constraints, in the order in which they are relaxed.
    order: Vec<u32>,
    ends: Vec<usize>,
}

impl Stages {
    pub fn new(part: &Part, ranks: &Ranks) -> Self {
        let statement = |index: u32| part.origin(index as usize).statement;
        let mut order: Vec<u32> = part.constraints().collect();
        let mut counts: FxHashMap<StatementId, usize> = FxHashMap::default();
        order.iter().for_each(|&index| *counts.entry(statement(index)).or_default() += 1);
        let is_instance = instance_files(part);
        let place = |(&statement, &count): (&StatementId, &usize)| {
            let file = part.program.sources.index_of(part.program.span(statement));
            let home = if is_instance[file] { Home::Instance } else { Home::Encoding };
            (statement, ((std::cmp::Reverse(ranks.of(statement)), home), count))
        };
        let places: FxHashMap<StatementId, ((std::cmp::Reverse<Rank>, Home), usize)> =
            counts.iter().map(place).collect();
        order.sort_by_cached_key(|&index| places[&statement(index)]);
        let (mut ends, mut end, mut opening) = (Vec::new(), 0, None);
        for alike in order.chunk_by(|&a, &b| places[&statement(a)] == places[&statement(b)]) {
            let (class, _) = places[&statement(alike[0])];
            let (_, home) = class;
            end += alike.len();
            match opening {
                // What an instance asks for belongs together, and the very first statements are tried alone.
                Some((open_class, size))
                    if open_class == class && (home == Home::Instance || ends.len() > 1 && end <= GROWTH * size) =>
                {
                    ends.pop();
                }
                _ => opening = Some((class, end)),
            }
            ends.push(end);
        }
        Stages { order, ends }
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn size(&self, stage: usize) -> usize {
        self.ends[stage]
    }

    /// The indices of the constraints of a stage, sorted.
    pub fn constraints(&self, stage: usize) -> Vec<u32> {
        let mut constraints = self.order[..self.ends[stage]].to_vec();
        constraints.sort_unstable();
        constraints
    }
}

/// By file: whether it is an instance. It then has more facts than other statements, and some other file has not.
fn instance_files(part: &Part) -> Vec<bool> {
    let program = part.program;
    let mut surplus = vec![0i64; program.sources.files().len()];
    if surplus.len() > 1 {
        for statement in &program.statements {
            let is_fact = !program.sources.text(statement.span).contains([':', '{', '|']);
            surplus[program.sources.index_of(statement.span)] += if is_fact { 1 } else { -1 };
        }
    }
    let has_encoding = surplus.iter().any(|&surplus| surplus < 0);
    surplus.iter().map(|&surplus| has_encoding && surplus > 0).collect()
}
