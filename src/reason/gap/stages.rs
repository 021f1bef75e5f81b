//! Which constraints are relaxed first. Each stage is a prefix of one order of the statements.
//!
//! A gap that is minimal within a stage is minimal, since all of its subsets lie in that stage too. So the order is
//! free, and is the one that serves the reader: what `--relax` names, then what the instance asks for, then the
//! statements with the fewest instances. Those are goals and wishes, where an invariant has an instance for everything.

use crate::program::{Form, Island, StatementId};
use crate::reason::ranks::{Rank, Ranks};
use crate::tuning::Tuning;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Home {
    /// A file that has mostly facts.
    Instance,
    Encoding,
}

/// Statements are relaxed in this order, by the first field in which they differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Urgency {
    rank: Reverse<Rank>,
    home: Home,
    instances: usize,
}

pub(super) struct Stages {
    /// The indices of the constraints, in the order in which they are relaxed.
    order: Vec<u32>,
    ends: Vec<usize>,
}

impl Stages {
    pub fn new(island: &Island, ranks: &Ranks, tuning: &Tuning) -> Self {
        let mut instances: FxHashMap<StatementId, Vec<u32>> = FxHashMap::default();
        for index in island.constraints() {
            instances.entry(island.origin(index as usize).statement).or_default().push(index);
        }
        let is_instance = instance_files(island);
        let mut by_urgency: BTreeMap<Urgency, Vec<u32>> = BTreeMap::new();
        for (statement, constraints) in instances {
            let file = island.program.sources.index_of(island.program.span(statement));
            let home = if is_instance[file] { Home::Instance } else { Home::Encoding };
            let is_lazy = island.program.lazy.iter().any(|constraint| constraint.statement == statement);
            let instances = if is_lazy { usize::MAX } else { constraints.len() };
            let urgency = Urgency { rank: Reverse(ranks.of(statement)), home, instances };
            by_urgency.entry(urgency).or_default().extend(constraints);
        }
        let mut stages = Stages { order: Vec::new(), ends: Vec::new() };
        // The first statements of the last stage, and how many constraints were relaxed with them.
        let mut opening: Option<(Urgency, usize)> = None;
        for (urgency, constraints) in by_urgency {
            stages.order.extend(constraints);
            let end = stages.order.len();
            let joins_last_stage = opening.is_some_and(|(first, size)| {
                // What an instance asks for belongs together, and the very first statements are tried alone.
                let fits = urgency.home == Home::Instance || stages.len() > 1 && end <= tuning.stage_growth * size;
                first.rank == urgency.rank && first.home == urgency.home && fits
            });
            if joins_last_stage {
                stages.ends.pop();
            } else {
                opening = Some((urgency, end));
            }
            stages.ends.push(end);
        }
        debug_assert!(stages.ends.is_sorted_by(|a, b| a < b), "each stage relaxes more than the one before");
        stages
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
fn instance_files(island: &Island) -> Vec<bool> {
    let program = island.program;
    let mut surplus = vec![0i64; program.sources.files().len()];
    if surplus.len() > 1 {
        for statement in &program.statements {
            surplus[program.sources.index_of(statement.span)] += if statement.form == Form::Fact { 1 } else { -1 };
        }
    }
    let has_encoding = surplus.iter().any(|&surplus| surplus < 0);
    surplus.iter().map(|&surplus| has_encoding && surplus > 0).collect()
}
