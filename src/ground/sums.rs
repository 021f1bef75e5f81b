//! A sum that is assigned and then only compared becomes a bound.
//!
//! `:- C = #sum { ... }, C > B.` has an instance for each value that the sum could have, and `:- #sum { ... } > B.` has
//! one. The value may also pass through a hidden predicate with one rule, whose body then takes the place of its atoms.

use super::join::Plan;
use super::parts::Declarations;
use super::plain::PlainProgram;
use super::rule::{Aggregate, Expr, Goal, Head, Pattern, Rule, slots_of};
use super::store::Store;
use crate::monitor::Stop;
use crate::profile::Treatment;
use crate::program::{PredicateId, Role};
use crate::symbol::{Relation, Symbol, Value};
use crate::syntax::{Function, Node, Signature};
use sseq_solver::Sign;

/// So many instances of a body are weighed to see whether its sum is large.
const SAMPLE: usize = 64;

/// The place in a body of the one count or sum, which must assign a slot and may do nothing else; and that slot.
fn assignment(rule: &Rule) -> Option<(usize, &Aggregate, u32)> {
    let mut others = rule.body.iter().enumerate().filter(|(_, goal)| !goal.is_plain());
    let (Some((place, goal @ Goal::Aggregate(sum))), None) = (others.next(), others.next()) else { return None };
    let adds = matches!(sum.function, Function::Count | Function::Sum | Function::SumPlus);
    let is_simple =
        adds && sum.sign == Sign::Positive && sum.theory.is_none() && goal.inner().into_iter().all(Goal::is_plain);
    let [(Relation::Equal, slot)] = sum.guards[..] else { return None };
    (is_simple && !sum.globals.contains(&slot)).then_some((place, sum, slot))
}

/// The rule with the comparisons of `slot` as the guards of the aggregate at `place`, if it has no other use for the slot.
fn bounded(mut rule: Rule, place: usize, slot: u32, store: &Store) -> Option<Rule> {
    let Goal::Aggregate(mut sum) = rule.body.remove(place) else { return None };
    let (comparisons, mut body): (Vec<Goal>, Vec<Goal>) =
        rule.body.into_iter().partition(|goal| goal.slots().contains(&slot));
    sum.guards.clear();
    for comparison in comparisons {
        let (relation, bound) = match comparison {
            Goal::Compare(left, relation, right) if left == [Node::Slot(slot)] => (relation, right),
            Goal::Compare(left, relation, right) if right == [Node::Slot(slot)] => (relation.mirrored(), left),
            _ => return None,
        };
        if slots_of(&bound).any(|other| other == slot) {
            return None;
        }
        body.push(Goal::Compare(vec![Node::Slot(rule.slots)], Relation::Equal, bound));
        sum.guards.push((relation, rule.slots));
        rule.slots += 1;
    }
    // The bounds must be known without the sum, or else it would assign them.
    let is_bound = |slot: &u32| body.iter().any(|goal| goal.slots().contains(slot));
    let is_closed = sum.globals.iter().all(is_bound) && Plan::is_safe(&body, vec![false; rule.slots as usize], store);
    if !(1..=2).contains(&sum.guards.len()) || rule.head.slots().contains(&slot) || !is_closed {
        return None;
    }
    body.push(Goal::Aggregate(sum));
    Some(Rule { body, ..rule })
}

/// `user` with the body of `definition` in the place of its one atom of that head. `column` is where the sum stands.
fn inlined(user: &Rule, definition: &Rule, head: &Pattern, column: usize, store: &Store) -> Option<Rule> {
    let is_use = |goal: &Goal| goal.atom().is_some_and(|(_, predicate)| predicate == head.predicate);
    let mut rule = user.clone();
    let Goal::Atom(Sign::Positive, atom) = rule.body.remove(user.body.iter().position(is_use)?) else { return None };
    let [Node::Slot(value)] = atom.args[column][..] else { return None };
    if rule.body_atoms().any(|(_, predicate)| predicate == head.predicate) {
        return None;
    }
    let (place, _, assigned) = assignment(definition)?;
    let rename = |slot: u32| if slot == assigned { value } else { slot + user.slots };
    let Goal::Atom(_, head) = Goal::Atom(Sign::Positive, head.clone()).renamed(&rename) else { return None };
    let place = rule.body.len() + place;
    rule.body.extend(definition.body.iter().map(|goal| goal.renamed(&rename)));
    let others = atom.args.iter().zip(&head.args).enumerate().filter(|&(place, _)| place != column);
    rule.body.extend(others.map(|(_, (used, defined))| Goal::Compare(used.clone(), Relation::Equal, defined.clone())));
    rule.slots += definition.slots;
    bounded(rule, place, value, store)
}

/// Whether all values of the sum at `place` would take many rules. The predicates of the body must be complete.
fn is_large(rule: &Rule, place: usize, sum: &Aggregate, slot: u32, store: &mut Store) -> Result<bool, Stop> {
    let outer = rule.body.iter().enumerate().filter(|&(at, goal)| at != place && !goal.slots().contains(&slot));
    let outer: Vec<Goal> = outer.map(|(_, goal)| goal.clone()).collect();
    let mut bound = vec![false; rule.slots as usize];
    let is_bound = |slot: &u32| outer.iter().any(|goal| goal.slots().contains(slot));
    if !sum.globals.iter().all(is_bound) || !Plan::is_safe(&outer, bound.clone(), store) {
        return Ok(false);
    }
    let mut instances = Plan::default().compile(&outer, &mut bound, store);
    let compile = |(_, goals): &(Expr, Vec<Goal>)| Plan::default().compile(goals, &mut bound.clone(), store);
    let mut elements: Vec<_> = sum.elements.iter().map(compile).collect();
    let mut slots = vec![Symbol::UNBOUND; rule.slots as usize];
    let mut size = 0u64;
    for _ in 0..SAMPLE {
        if !instances.next(store, &mut slots)? {
            break;
        }
        let mut open = 0u32;
        let mut total = 0u64;
        for (join, (tuple, _)) in elements.iter_mut().zip(&sum.elements) {
            while join.next(store, &mut slots)? {
                let Some(tuple) = store.value(tuple, &slots)?.filter(|_| !join.literals.is_empty()) else { continue };
                let symbols = &store.program.symbols;
                let weight = match symbols.value(tuple) {
                    Value::Function { args: [first, ..], .. } if sum.function != Function::Count => {
                        symbols.as_integer(*first)
                    }
                    _ => Some(1),
                };
                open += 1;
                total = total.saturating_add(weight.unwrap_or(0).unsigned_abs());
            }
        }
        size = size.saturating_add(total.min(2u64.saturating_pow(open)).saturating_mul(open.into()));
    }
    Ok(size >= store.options.thresholds.reformed)
}

/// Whether nobody will miss the atoms of a predicate, if the rules that read them do without.
fn is_private(predicate: PredicateId, plain: &PlainProgram, declared: &Declarations, store: &Store) -> bool {
    let crate::program::Predicate { signature, role, .. } = store.program.atoms.predicates[predicate as usize];
    let opposite = Signature { negated: !signature.negated, ..signature };
    let is_plain = |rule| {
        plain
            .head_of(rule)
            .iter()
            .chain(plain.body_of(rule))
            .any(|one| store.program.atoms.predicate_id(one.atom()) == predicate)
    };
    store.economy.drops_hidden
        && role == Role::User
        && declared.shown.as_ref().is_some_and(|shown| !shown.contains(&signature))
        && !store.known.predicates.contains_key(&opposite)
        && store.known.extensions[predicate as usize].rows.is_empty()
        && !plain.rules.iter().any(is_plain)
}

/// Rewrites the rule `number`, or all that read its head, where that pays. Returns false if the rule is no longer needed.
pub fn bound_sum(
    number: usize,
    rules: &mut [Rule],
    plain: &PlainProgram,
    declared: &Declarations,
    store: &mut Store,
) -> Result<bool, Stop> {
    let rule = &rules[number];
    let Some((place, sum, slot)) = assignment(rule).filter(|_| store.economy.bounds_sums && !store.history.in_steps)
    else {
        return Ok(true);
    };
    let is_complete = |(_, predicate): (Sign, PredicateId)| store.known.extensions[predicate as usize].is_complete;
    let is_settled = |(_, predicate): (Sign, PredicateId)| store.known.extensions[predicate as usize].is_all_facts();
    if !rule.body_atoms().all(is_complete) || rule.inner_atoms().all(is_settled) {
        return Ok(true);
    }
    let (replacements, is_needed) = match &rule.head {
        _ if let Some(own) = bounded(rule.clone(), place, slot, store) => (vec![(number, own)], true),
        Head::Disjunction(heads, conditional) if let ([head], []) = (&heads[..], &conditional[..]) => {
            let uses = head.slots().filter(|&other| other == slot).count()
                + rule.body.iter().filter(|goal| goal.slots().contains(&slot)).count();
            let Some(column) = head.args.iter().position(|arg| *arg == [Node::Slot(slot)]).filter(|_| uses == 2) else {
                return Ok(true);
            };
            let is_defined_once = rules
                .iter()
                .flat_map(|rule| rule.head.patterns())
                .filter(|other| other.predicate == head.predicate)
                .count()
                == 1;
            let users =
                rules.iter().enumerate().filter(|(_, user)| user.body_atoms().any(|(_, read)| read == head.predicate));
            let users: Option<Vec<_>> =
                users.map(|(number, user)| Some((number, inlined(user, rule, head, column, store)?))).collect();
            match users.filter(|_| is_defined_once && is_private(head.predicate, plain, declared, store)) {
                Some(users) => (users, false),
                None => return Ok(true),
            }
        }
        _ => return Ok(true),
    };
    store.current.statement = rule.statement;
    if !is_large(rule, place, sum, slot, store)? {
        return Ok(true);
    }
    store.program.has_bounded_sums = true;
    store.census.note_firing(rule.statement);
    store.note_treatment(Treatment::Bounded);
    for (number, replacement) in replacements {
        // Its ground rules may differ in variables that its statement does not have.
        store.program.statements[replacement.statement.index()].has_anonymous_variable = true;
        rules[number] = replacement;
    }
    Ok(is_needed)
}
