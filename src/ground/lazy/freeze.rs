//! From a constraint over complete predicates to tables and tests. A constraint whose arithmetic could be undefined or
//! overflow is left to the grounder, which reports that.

use crate::ground::join::Plan;
use crate::ground::rule::{Expr, Goal, Pattern, Rule, slots_of};
use crate::ground::store::Store;
use crate::monitor::Stop;
use crate::program::lazy::{
    Code, FIRST_NAME, Instances, LazyBody, LazyConstraint, LazyGoal, Operation, RuleKey, Table, Test,
};
use crate::symbol::{BinaryOp, Relation, Symbol, Symbols, UnaryOp};
use crate::syntax::{Node, operands};
use rustc_hash::FxHashMap;
use sseq_solver::{Atom, Sign};

/// The matches of one goal, before the codes are known.
struct Matches {
    slots: Vec<u32>,
    is_negated: bool,
    values: Vec<Symbol>,
    atoms: Vec<Option<Atom>>,
}

type Comparison = (Expr, Relation, Expr);
/// A goal that has a table, made positive, and whether it was negated.
type Tabled = (Goal, bool);

fn has_arithmetic(expr: &[Node]) -> bool {
    expr.iter().any(|node| matches!(node, Node::Unary(_) | Node::Binary(_)))
}

/// Arithmetic under `not` gets a new slot, and an equation beside it.
fn separate(rule: &Rule, slots: &mut u32) -> Option<(Vec<Tabled>, Vec<Comparison>)> {
    let mut goals = Vec::new();
    let mut comparisons = Vec::new();
    for goal in &rule.body {
        match goal {
            Goal::Atom(Sign::Positive, _) => goals.push((goal.clone(), false)),
            Goal::Range(_, low, high) if slots_of(low).chain(slots_of(high)).next().is_none() => {
                goals.push((goal.clone(), false))
            }
            Goal::Compare(left, relation, right) => comparisons.push((left.clone(), *relation, right.clone())),
            Goal::Atom(Sign::Not, pattern) => {
                let mut args = pattern.args.clone();
                for arg in args.iter_mut().filter(|arg| has_arithmetic(arg)) {
                    let named = vec![Node::Slot(*slots)];
                    *slots += 1;
                    comparisons.push((named.clone(), Relation::Equal, std::mem::replace(arg, named)));
                }
                goals.push((Goal::Atom(Sign::Positive, Pattern { predicate: pattern.predicate, args }), true));
            }
            _ => return None,
        }
    }
    Some((goals, comparisons))
}

fn matches(goal: &Goal, is_negated: bool, slot_count: u32, store: &mut Store) -> Result<Matches, Stop> {
    let mut slots: Vec<u32> = Vec::new();
    for slot in goal.slots() {
        if !slots.contains(&slot) {
            slots.push(slot);
        }
    }
    let mut join = Plan::default().compile(std::slice::from_ref(goal), &mut vec![false; slot_count as usize], store);
    let mut values = vec![Symbol::UNBOUND; slot_count as usize];
    let mut found = Matches { slots, is_negated, values: Vec::new(), atoms: Vec::new() };
    while join.next(store, &mut values)? {
        found.values.extend(found.slots.iter().map(|&slot| values[slot as usize]));
        found.atoms.push(join.literals.first().map(|literal| literal.atom()));
    }
    Ok(found)
}

struct Coder<'a> {
    symbols: &'a Symbols,
    names: Vec<Symbol>,
    ranks: FxHashMap<Symbol, Code>,
}

impl<'a> Coder<'a> {
    fn new(values: impl Iterator<Item = Symbol>, symbols: &'a Symbols) -> Self {
        let names = values.filter(|&value| symbols.as_integer(value).is_none());
        let mut names = Vec::from_iter(rustc_hash::FxHashSet::from_iter(names));
        names.sort_unstable_by(|&a, &b| symbols.compare(a, b));
        Coder { symbols, ranks: names.iter().copied().zip(FIRST_NAME..).collect(), names }
    }

    /// None for the few values that have no place among the codes.
    fn code(&self, value: Symbol) -> Option<Code> {
        match self.symbols.as_integer(value) {
            Some(number) => (number.unsigned_abs() < FIRST_NAME as u64).then_some(number),
            None => self.ranks.get(&value).copied().filter(|_| value != Symbol::INFIMUM),
        }
    }

    fn term(&self, expr: &[Node]) -> Option<Vec<Operation>> {
        use BinaryOp::*;
        let operation = |(place, node): (usize, &Node)| match *node {
            Node::Slot(slot) => Some(Operation::Slot(slot)),
            Node::Value(value) => self.code(value).map(Operation::Value),
            Node::Unary(UnaryOp::Minus) => Some(Operation::Negate),
            Node::Unary(UnaryOp::Absolute) => Some(Operation::Absolute),
            Node::Binary(operator @ (Add | Subtract | Multiply)) => Some(Operation::Binary(operator)),
            Node::Binary(operator @ (Divide | Remainder)) => {
                let Node::Value(divisor) = expr[place - 1] else { return None };
                (self.code(divisor)? != 0).then_some(Operation::Binary(operator))
            }
            _ => None,
        };
        expr.iter().enumerate().map(operation).collect()
    }

    fn test(&self, (left, relation, right): &Comparison) -> Option<Test> {
        let are_alike = matches!(left.last(), Some(Node::Function(..))) && left.last() == right.last();
        let terms = |expr: &[Node]| {
            let parts = if are_alike { operands(expr) } else { vec![expr] };
            parts.into_iter().map(|part| self.term(part)).collect::<Option<_>>()
        };
        Some(Test { left: terms(left)?, relation: *relation, right: terms(right)? })
    }
}

/// No value of a term is further from 0. It is `FIRST_NAME` or more if the term may be no integer, and none if an operation
/// may be undefined or come near an overflow.
fn magnitude(term: &[Operation], of_slots: &[u128]) -> Option<u128> {
    let mut stack: Vec<u128> = Vec::new();
    let integer = |magnitude: u128| Some(magnitude).filter(|&magnitude| magnitude < FIRST_NAME as u128);
    for &operation in term {
        let magnitude = match operation {
            Operation::Slot(slot) => of_slots[slot as usize],
            Operation::Value(code) => code.unsigned_abs().into(),
            Operation::Negate | Operation::Absolute => integer(stack.pop()?)?,
            Operation::Binary(operator) => {
                let right = integer(stack.pop()?)?;
                let left = integer(stack.pop()?)?;
                integer(if operator == BinaryOp::Multiply { left * right } else { left + right })?
            }
        };
        stack.push(magnitude);
    }
    stack.pop()
}

fn is_arithmetic_safe(body: &LazyBody) -> bool {
    let mut of_slots = vec![u128::MAX; body.slots];
    for goal in body.goals.iter().filter(|goal| !goal.is_negated) {
        let table = &body.tables[goal.table];
        for (column, &slot) in goal.slots.iter().enumerate() {
            let largest = table.codes.iter().skip(column).step_by(table.width).map(|code| code.unsigned_abs()).max();
            of_slots[slot as usize] = of_slots[slot as usize].min(largest.unwrap_or(0).into());
        }
    }
    for _ in &body.tests {
        for (slot, term) in body.tests.iter().flat_map(Test::assignments) {
            of_slots[slot as usize] = of_slots[slot as usize].min(magnitude(term, &of_slots).unwrap_or(u128::MAX));
        }
    }
    body.tests
        .iter()
        .flat_map(|test| test.left.iter().chain(&test.right))
        .all(|term| magnitude(term, &of_slots).is_some())
}

fn encode(all: Vec<Matches>, comparisons: &[Comparison], slots: u32, coder: &Coder) -> Option<LazyBody> {
    let tests = comparisons.iter().map(|comparison| coder.test(comparison)).collect::<Option<_>>()?;
    let mut body = LazyBody { tests, slots: slots as usize, ..LazyBody::default() };
    for Matches { slots, is_negated, values, atoms } in all {
        let codes = values.into_iter().map(|value| coder.code(value)).collect::<Option<_>>()?;
        let table = Table { width: slots.len(), codes, atoms };
        let table = body.tables.iter().position(|known| *known == table).unwrap_or_else(|| {
            body.tables.push(table);
            body.tables.len() - 1
        });
        body.goals.push(LazyGoal { table, slots, is_negated });
    }
    is_arithmetic_safe(&body).then_some(body)
}

/// `wanted` are the instances that it has to leave alone.
pub(super) fn freeze(
    rule: &Rule,
    key: RuleKey,
    wanted: Option<&Instances>,
    store: &mut Store,
) -> Result<Option<LazyConstraint>, Stop> {
    let mut slots = rule.slots;
    let Some((goals, comparisons)) = separate(rule, &mut slots) else { return Ok(None) };
    let all = goals.iter().map(|(goal, is_negated)| matches(goal, *is_negated, slots, store));
    let all: Vec<Matches> = all.collect::<Result<_, _>>()?;
    let wanted = wanted.iter().flat_map(|instances| &instances.values);
    let wanted: Vec<Vec<Symbol>> =
        wanted.map(|values| values.iter().map(|value| store.program.symbols.import(value)).collect()).collect();
    let nodes = comparisons.iter().flat_map(|(left, _, right)| left.iter().chain(right));
    let constants = nodes.filter_map(|node| if let Node::Value(value) = node { Some(*value) } else { None });
    let coder =
        Coder::new(all.iter().flat_map(|one| one.values.iter().copied()).chain(constants), &store.program.symbols);
    let Some(body) = encode(all, &comparisons, slots, &coder) else { return Ok(None) };
    let mut own_slots: Vec<u32> = rule.body.iter().flat_map(Goal::slots).collect();
    own_slots.sort_unstable();
    own_slots.dedup();
    let grounded = wanted.iter().filter_map(|values| values.iter().map(|&value| coder.code(value)).collect()).collect();
    let mut constraint = LazyConstraint::new(key, rule.statement, body, coder.names, own_slots);
    constraint.iter_mut().for_each(|constraint| constraint.grounded.clone_from(&grounded));
    Ok(constraint)
}
