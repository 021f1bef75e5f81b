//! `--why`: one derivation of an atom in an answer set, down to facts and choices. Also what such an answer set costs.

use crate::monitor::Stop;
use crate::output::Instance;
use crate::program::{Island, Program};
use crate::search::{self, Engines, ModelSearch, Settings};
use rustc_hash::FxHashSet;
use serde::Serialize;
use sseq_solver::{Atom, Blueprint, Engine, Groups, Kind, Literal};
use std::collections::VecDeque;

/// One step of a derivation. Each comes before those that it rests on.
#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
pub struct Derived {
    pub atom: String,
    /// `fact`, `choice` or `rule`.
    pub kind: &'static str,
    #[serde(flatten)]
    pub instance: Instance,
    /// The literals of the body.
    pub from: Vec<String>,
    pub depth: usize,
    /// Those of its body that stand under `not`.
    #[serde(skip)]
    pub absent: Vec<Atom>,
}

/// Of an optimal answer set, and of the best one that has what was asked for.
#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
pub struct Costs {
    pub optimal: Vec<i64>,
    pub asked: Vec<i64>,
}

/// For each atom, whether an answer set has it.
type Truths = Vec<bool>;

/// An optimal answer set among those with `wanted`, and its costs.
fn best(program: &Program, wanted: Option<Atom>, engines: &Engines) -> Result<Option<(Truths, Vec<i64>)>, Stop> {
    let mut engine = engines.for_rules(&program.rules);
    if let Some(atom) = wanted {
        engine.add_clause(&[engine.lit(atom.positive())]);
    }
    let whole = Island::whole(program);
    let mut model = None;
    let costs = search::Costs::new(&whole, &Settings::default(), |literal| engine.lit(literal));
    let mut keep = |engine: &Engine| model = Some(program.rules.atoms().map(|atom| engine.is_true(atom)).collect());
    let optimum = ModelSearch::optimize(&whole, costs, &mut engine, Some(Blueprint::whole(&program.rules)), &mut keep)?;
    Ok(model.zip(optimum))
}

/// An answer set with `wanted`, as good as can be, and the costs if that is not optimal.
pub fn answer_set(program: &Program, wanted: Atom, engines: &Engines) -> Result<Option<(Truths, Option<Costs>)>, Stop> {
    let Some((model, asked)) = best(program, Some(wanted), engines)? else { return Ok(None) };
    let optimal = if asked.is_empty() { None } else { best(program, None, engines)? };
    Ok(Some((model, optimal.filter(|(_, optimal)| *optimal < asked).map(|(_, optimal)| Costs { optimal, asked }))))
}

/// For each true atom, the rule that gives it soonest, and its place in the order of derivation.
fn supports(program: &Program, model: &[bool]) -> Vec<Option<(u32, usize)>> {
    let rules = &program.rules;
    let read =
        rules.iter().zip(0u32..).flat_map(|(rule, index)| rule.positive_body().map(move |atom| (atom.index(), index)));
    let readers = Groups::new(rules.atom_count(), read);
    let mut supports = vec![None; rules.atom_count()];
    let mut count = 0;
    // A disjunction with several true heads founds none of them alone, so it is used only where nothing else is left.
    let mut queue: VecDeque<u32> = (0..rules.len() as u32).collect();
    let mut shared: Vec<u32> = Vec::new();
    while let Some((index, is_last_resort)) =
        queue.pop_front().map(|index| (index, false)).or_else(|| Some((shared.pop()?, true)))
    {
        let rule = rules.get(index as usize);
        let holds = |literal: Literal| {
            if literal.is_positive() {
                supports[literal.atom().index()].is_some()
            } else {
                model[literal.atom().index()] == literal.wants()
            }
        };
        let heads: Vec<Atom> = rule.heads().filter(|atom| model[atom.index()]).collect();
        if heads.iter().all(|atom| supports[atom.index()].is_some()) || !rule.body_holds(holds) {
            continue;
        } else if heads.len() > 1 && !is_last_resort {
            shared.push(index);
            continue;
        }
        for atom in heads {
            if supports[atom.index()].is_none() {
                supports[atom.index()] = Some((index, count));
                count += 1;
                queue.extend(&readers[atom.index()]);
            }
        }
    }
    supports
}

pub fn derivation(program: &Program, model: &[bool], wanted: Atom) -> Vec<Derived> {
    let supports = supports(program, model);
    // The literals that an atom rests on, with auxiliary atoms replaced by theirs.
    let grounds = |atom: Atom| {
        let mut pending = vec![atom];
        let mut seen = FxHashSet::default();
        let mut literals = Vec::new();
        while let Some((index, place)) = pending.pop().and_then(|atom| supports[atom.index()]) {
            let helps = |literal: &&Literal| {
                if literal.is_positive() {
                    supports[literal.atom().index()].is_some_and(|(_, earlier)| earlier < place)
                } else {
                    model[literal.atom().index()] == literal.wants()
                }
            };
            for &literal in
                program.rules.get(index as usize).body.iter().filter(helps).filter(|&&literal| seen.insert(literal))
            {
                if !program.atoms.is_auxiliary(literal.atom()) {
                    literals.push(literal);
                } else if literal.is_positive() {
                    pending.push(literal.atom());
                }
            }
        }
        literals
    };
    let roots = if program.atoms.is_auxiliary(wanted) { grounds(wanted) } else { vec![wanted.positive()] };
    let positive = |literals: &[Literal], depth| {
        literals
            .iter()
            .rev()
            .filter(|literal| literal.is_positive())
            .map(|literal| (literal.atom(), depth))
            .collect::<Vec<_>>()
    };
    let mut pending = positive(&roots, 0);
    let mut told = FxHashSet::default();
    let mut steps = Vec::new();
    while let Some((atom, depth)) = pending.pop() {
        let Some((index, _)) = supports[atom.index()].filter(|_| told.insert(atom)) else { continue };
        let rule = program.rules.get(index as usize);
        let from = grounds(atom);
        pending.extend(positive(&from, depth + 1));
        let kind = match rule.kind {
            _ if rule.is_fact() => "fact",
            Kind::Basic | Kind::Sum if rule.head.len() == 1 => "rule",
            _ => "choice",
        };
        let text = |literal: &Literal| "not ".repeat(literal.sign() as usize) + &program.show_atom(literal.atom());
        let instance = Instance::new(program, program.origins.get(index));
        steps.push(Derived {
            atom: program.show_atom(atom),
            kind,
            instance,
            from: from.iter().map(text).collect(),
            depth,
            absent: from.iter().filter(|literal| !literal.wants()).map(|literal| literal.atom()).collect(),
        });
    }
    steps
}
