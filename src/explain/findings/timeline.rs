//! Conflicts of `&diff`, in the user's numbers: steps in turn that outlast a deadline, or more work than a machine has time for.

use crate::explain::search::Conflict;
use crate::output::Instance;
use crate::program::Program;
use serde::Serialize;
use sseq_solver::{Difference, Overload};
use std::collections::BTreeMap;

#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
pub struct Stretch {
    /// The variable at which it begins.
    pub name: String,
    pub length: i64,
    #[serde(flatten)]
    pub instance: Instance,
}

#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
pub struct Timeline {
    /// Whether the steps exclude each other. Otherwise they follow each other.
    pub is_overload: bool,
    pub steps: Vec<Stretch>,
    /// The values that all instances of some statement about those steps share, such as their machine.
    pub shared: Vec<String>,
    pub needed: i64,
    pub available: i64,
    pub limits: Vec<Instance>,
}

fn name(program: &Program, number: u32) -> String {
    program.numbers.name(number).map_or_else(|| "0".to_owned(), |name| program.symbols.show(name))
}

/// Each under the index of its constraint.
fn edges(conflict: &Conflict, program: &Program) -> Vec<Difference<u32>> {
    let of = |&rule: &u32| program.demanded(rule).into_iter().flat_map(move |(comparison, _)| comparison.edges(rule));
    conflict.rules.iter().flat_map(of).collect()
}

fn instance(program: &Program, constraint: u32) -> Instance {
    Instance::new(program, program.origins.get(constraint))
}

/// If the differences of the conflict are one cycle, and no more.
pub fn chain(conflict: &Conflict, program: &Program) -> Option<Timeline> {
    let edges = edges(conflict, program);
    let onward: BTreeMap<u32, Difference<u32>> = edges.iter().map(|&edge| (edge.from, edge)).collect();
    let first = onward.get(&0).or_else(|| onward.get(&edges.iter().min_by_key(|edge| edge.least)?.to))?;
    let next = |edge: &&Difference<u32>| onward.get(&edge.to).filter(|next| next.from != first.from);
    let cycle: Vec<_> = std::iter::successors(Some(first), next).take(edges.len() + 1).collect();
    let (limits, steps): (Vec<&Difference<u32>>, Vec<_>) = cycle.iter().partition(|edge| edge.least < 0);
    let [needed, available] = [&steps, &limits].map(|some| some.iter().map(|edge| edge.least.abs()).sum::<i64>());
    let is_cycle = cycle.len() == edges.len() && cycle[cycle.len() - 1].to == first.from && needed > available;
    let step = |edge: &&Difference<u32>| Stretch {
        name: name(program, edge.from),
        length: edge.least,
        instance: instance(program, edge.condition),
    };
    is_cycle.then(|| Timeline {
        is_overload: false,
        steps: steps.iter().map(step).collect(),
        shared: Vec::new(),
        needed,
        available,
        limits: limits.iter().map(|edge| instance(program, edge.condition)).collect(),
    })
}

/// Of the statement that has most instances with one, the variables with the same value in all.
fn shared_values(conflict: &Conflict, program: &Program) -> Vec<String> {
    let mut by_statement: BTreeMap<_, (usize, Vec<(&str, String)>)> = BTreeMap::new();
    for origin in conflict.rules.iter().map(|&rule| program.origins.get(rule)) {
        let bindings = program.bindings(origin);
        let (count, shared) = by_statement.entry(origin.statement).or_insert_with(|| (0, bindings.clone()));
        shared.retain(|binding| bindings.contains(binding));
        *count += 1;
    }
    let telling = by_statement.into_values().filter(|(count, shared)| *count > 2 && !shared.is_empty());
    let (_, shared) = telling.max_by_key(|&(count, _)| count).unwrap_or_default();
    shared.into_iter().map(|(name, value)| format!("{name} = {value}")).collect()
}

pub fn overload(overload: &Overload, conflict: &Conflict, program: &Program) -> Timeline {
    let edges = edges(conflict, program);
    let is_task = |number: u32| overload.tasks.iter().any(|task| task.number == number);
    let step = |task: &sseq_solver::Task| {
        let own =
            edges.iter().find(|edge| edge.from == task.number && is_task(edge.to) && edge.least == task.length)?;
        Some(Stretch {
            name: name(program, task.number),
            length: task.length,
            instance: instance(program, own.condition),
        })
    };
    let limits = edges.iter().filter(|edge| edge.least < 0 && overload.limits.contains(&(edge.from, edge.to)));
    Timeline {
        is_overload: true,
        steps: overload.tasks.iter().filter_map(step).collect(),
        shared: shared_values(conflict, program),
        needed: overload.load(),
        available: overload.end - overload.start,
        limits: limits.map(|edge| instance(program, edge.condition)).collect(),
    }
}
