//! The rules of a conflict in the order of an argument: these facts, by this rule, give this, which this forbids.

use crate::explain::search::Conflict;
use crate::output::{Bindings, Instance};
use crate::program::{Form, Origin, PredicateId, Program, StatementId};
use crate::source::Place;
use rustc_hash::FxHashMap;
use sseq_solver::Literal;

/// How many instances of a step are spelt out.
const EXAMPLES: usize = 32;
/// Up to so many facts of a predicate are told line by line.
const FEW_FACTS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum StepRole {
    Fact,
    Rule,
    Constraint,
}

/// The instances of one statement, or the facts of one predicate.
pub struct ArgumentStep {
    pub role: StepRole,
    pub instance: Instance,
    pub rules: Vec<u32>,
    /// For the first instances: what they derive, or for a constraint the values of its variables.
    pub examples: Vec<String>,
    /// The lines of those.
    pub lines: Vec<usize>,
    /// Whether these are many facts, and all that one statement gives.
    pub is_whole_range: bool,
    /// The user's words for the first instance.
    pub message: Option<String>,
    /// Why a bound of the first instance cannot be met, if that is plain.
    pub remark: Option<String>,
}

fn role(rule: u32, program: &Program) -> StepRole {
    match program.rules.get(rule as usize) {
        rule if rule.is_constraint() => StepRole::Constraint,
        rule if rule.is_fact() => StepRole::Fact,
        _ => StepRole::Rule,
    }
}

fn fact_predicate(rule: u32, program: &Program) -> Option<PredicateId> {
    let rule = program.rules.get(rule as usize);
    rule.is_fact().then(|| program.atoms.predicate_id(rule.head[0].atom()))
}

pub fn in_order(conflict: &Conflict, program: &Program) -> Vec<u32> {
    let mut rules: Vec<(u32, u32)> = conflict.rules.iter().copied().zip(conflict.heights.iter().copied()).collect();
    rules.sort_by_cached_key(|&(rule, height)| {
        let role = role(rule, program);
        (role, (role == StepRole::Rule).then_some(height), program.span(program.origins.get(rule).statement))
    });
    rules.into_iter().map(|(rule, _)| rule).collect()
}

/// What the rules of one step have in common.
#[derive(PartialEq, Eq, Hash)]
enum Together<'a> {
    FactsOfLine(PredicateId, &'a str, usize),
    Facts(PredicateId),
    Instances(StatementId),
}

pub fn steps(ordered: &[u32], program: &Program) -> Vec<ArgumentStep> {
    let mut steps = Vec::new();
    let mut places = FxHashMap::default();
    let mut fact_counts = vec![0; program.atoms.predicates.len()];
    ordered.iter().filter_map(|&rule| fact_predicate(rule, program)).for_each(|of| fact_counts[of as usize] += 1);
    for &index in ordered {
        let rule = program.rules.get(index as usize);
        let role = role(index, program);
        let origin = program.origins.get(index);
        let key = match fact_predicate(index, program) {
            Some(predicate) if fact_counts[predicate as usize] <= FEW_FACTS => {
                let Place { file, line, .. } = program.sources.place(program.span(origin.statement));
                Together::FactsOfLine(predicate, file, line)
            }
            Some(predicate) => Together::Facts(predicate),
            None => Together::Instances(origin.statement),
        };
        let place = *places.entry((role, key)).or_insert_with(|| {
            let instance = Instance::new(program, Origin::of(origin.statement));
            steps.push(ArgumentStep {
                role,
                instance,
                rules: Default::default(),
                examples: Default::default(),
                lines: Default::default(),
                message: program.message(origin, None),
                is_whole_range: false,
                remark: None,
            });
            steps.len() - 1
        });
        let step = &mut steps[place];
        step.rules.push(index);
        // A fact stands only under its own file.
        let span = program.span(origin.statement);
        let is_elsewhere = || program.sources.index_of(span) != program.sources.index_of(step.instance.span);
        if step.rules.len() <= EXAMPLES && !is_elsewhere() {
            step.lines.push(program.sources.first_line(span));
            let heads: Vec<String> = rule
                .heads()
                .filter(|&atom| !program.atoms.is_auxiliary(atom))
                .map(|atom| program.show_atom(atom))
                .collect();
            let values = Bindings::of(program, origin).to_string();
            step.examples.extend(match (role, values.is_empty()) {
                (StepRole::Fact, _) | (StepRole::Rule, true) => Some(heads.join(" or ")),
                (StepRole::Rule, false) => Some(format!("{} with {values}", heads.join(" or "))),
                (StepRole::Constraint, is_empty) => {
                    program.message(origin, None).or_else(|| (!is_empty).then(|| format!("with {values}")))
                }
            });
        }
    }
    for step in steps.iter_mut().filter(|step| step.role == StepRole::Fact && step.rules.len() > FEW_FACTS) {
        let statement = program.origins.get(step.rules[0]).statement;
        step.is_whole_range = step.rules.iter().all(|&rule| program.origins.get(rule).statement == statement)
            && program.statements[statement.index()].form == Form::Fact
            && program.origins.iter().filter(|origin| origin.statement == statement).count() == step.rules.len();
    }
    steps
}

/// The words for a constraint that keeps an atom and its classical negation apart. Nobody has written that.
pub fn opposites(rule: u32, program: &Program) -> Option<String> {
    let rule = program.rules.get(rule as usize);
    let ([first, second], true) = (rule.body, rule.is_constraint()) else { return None };
    let is_named = |literal: &Literal| literal.is_positive() && program.atoms.has_name(literal.atom());
    let [first, second] = [first, second].map(|literal| is_named(literal).then(|| program.show_atom(literal.atom())));
    let (first, second) = first.zip(second)?;
    let is_pair = first != second && first.trim_start_matches('-') == second.trim_start_matches('-');
    is_pair.then(|| format!("{first} and {second} cannot both hold"))
}
