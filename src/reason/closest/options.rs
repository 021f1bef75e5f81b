//! Further ways out, each of which spares something that every earlier one gives up.

use super::Planner;
use super::descent::Descent;
use super::engine::MissEngine;
use crate::monitor::Stop;
use crate::program::{Model, Program};
use crate::source::Span;
use rustc_hash::FxHashMap;
use sseq_solver::Lit;

/// What an option must spare of each earlier one.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Spared {
    Statement,
    Instance,
}

pub struct Options<'a> {
    planner: &'a Planner<'a>,
    soft: &'a [u32],
    /// The violated constraints of each option so far.
    earlier: Vec<Vec<u32>>,
    spared: Spared,
}

impl<'a> Options<'a> {
    pub fn after(first: &Model, planner: &'a Planner<'a>) -> Self {
        let soft = if planner.misses_only_marked(first) { &planner.marked } else { &planner.breakable };
        Options { planner, soft, earlier: vec![first.violated.clone()], spared: Spared::Statement }
    }

    pub fn next(&mut self) -> Result<Option<Model>, Stop> {
        while !self.earlier.iter().any(Vec::is_empty) {
            let mut descent = Descent::new(self.planner, self.soft)?;
            self.rule_out_earlier(&mut descent.engine);
            match (descent.finish()?, self.spared) {
                (Some(option), _) => {
                    debug_assert!(!self.earlier.contains(&option.violated), "an option gives up something else");
                    self.earlier.push(option.violated.clone());
                    return Ok(Some(option));
                }
                (None, Spared::Statement) => self.spared = Spared::Instance,
                (None, Spared::Instance) => break,
            }
        }
        Ok(None)
    }

    fn rule_out_earlier(&self, engine: &mut MissEngine) {
        let program = engine.island.program;
        let mut statements = FxHashMap::default();
        let mut members: Vec<Vec<Lit>> = Vec::new();
        let mut unit_of: FxHashMap<u32, usize> = FxHashMap::default();
        for (constraints, miss) in engine.instances.iter().zip(&engine.misses) {
            let unit = match self.spared {
                Spared::Statement => *statements.entry(written_at(constraints[0], program)).or_insert(members.len()),
                Spared::Instance => members.len(),
            };
            members.resize(members.len().max(unit + 1), Vec::new());
            members[unit].push(!miss.is_positive());
            unit_of.extend(constraints.iter().map(|&constraint| (constraint, unit)));
        }
        let mut is_spared: Vec<Option<Lit>> = vec![None; members.len()];
        for violated in &self.earlier {
            let spared = |constraint: &u32| {
                let unit = unit_of[constraint];
                *is_spared[unit].get_or_insert_with(|| engine.engine.conjunction(&members[unit]))
            };
            let clause: Vec<Lit> = violated.iter().map(spared).collect();
            engine.engine.add_clause(&clause);
        }
    }
}

/// The statement of a constraint. All facts under one `optional` count as one.
fn written_at(constraint: u32, program: &Program) -> Span {
    let origin = program.origins.get(constraint);
    program.mark(origin).map_or(program.span(origin.statement), |mark| mark.span)
}
