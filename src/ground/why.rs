//! Why a rule has no instance for an atom: match its head, run its body, and see how far that gets.

use super::Grounding;
use super::expr::evaluate;
use super::join::Plan;
use super::rule::{Goal, Pattern, Rule, is_bound};
use super::store::{Current, Store};
use crate::monitor::Stop;
use crate::program::{PredicateId, StatementId};
use crate::source::{Diagnostic, File};
use crate::symbol::{BinaryOp, Name, Relation, Symbol, Symbols, UnaryOp, Value};
use crate::syntax::{Node, Signature, fold, parse_term};
use sseq_solver::{Atom, Sign};

/// How many different failures of one rule are told.
const MOST_FAILURES: usize = 3;

/// A rule whose head fits an atom, and the literal at which it fails.
#[derive(Clone, Debug)]
pub struct Attempt {
    pub statement: StatementId,
    pub literal: String,
    /// Unless the literal is under `not`: its predicate, and its arguments as far as they are known.
    pub missing: Option<(PredicateId, Vec<Symbol>)>,
}

impl Grounding {
    pub fn find(&self, predicate: PredicateId, args: &[Symbol]) -> Option<Atom> {
        self.store.find(predicate, args).map(|row| row.atom)
    }

    /// The atom that `file` spells, made if the program never mentions it.
    pub fn parse_atom(&mut self, file: &File) -> Result<Atom, Diagnostic> {
        let Store { program, stack, .. } = &mut self.store;
        let term = parse_term(file, &mut program.symbols)?;
        match evaluate(&term.nodes, &[], &mut program.symbols, stack).map(|symbol| program.symbols.value(symbol)) {
            Ok(Value::Function { name, negated, args }) if name != Name::EMPTY => {
                let (signature, args) = (Signature { name, arity: args.len() as u32, negated }, args.to_vec());
                let predicate = self.store.predicate(signature);
                Ok(self.store.intern(predicate, &args))
            }
            _ => Err(Diagnostic::error("expected one atom without variables").at(term.span, "")),
        }
    }

    /// The arguments of the derivable atoms of a predicate.
    pub fn rows(&self, predicate: PredicateId) -> impl Iterator<Item = &[Symbol]> {
        let names = &self.store.program.atoms.predicates[predicate as usize];
        self.store.relations[predicate as usize].derived.iter().map(move |&row| names.row(row))
    }

    /// The rules with variables whose head fits an atom, but which have no instance for it.
    /// `Symbol::UNBOUND` as an argument fits every value.
    pub fn attempts(&mut self, predicate: PredicateId, args: &[Symbol]) -> Result<Vec<Attempt>, Stop> {
        let mut attempts = Vec::new();
        for rule in self.rules.iter().filter(|rule| !rule.verbatim) {
            let conditional = rule.head.disjuncts().iter().flat_map(|disjunct| {
                disjunct
                    .parts
                    .iter()
                    .filter_map(|(goals, atom)| Some((atom.as_ref()?, [&disjunct.condition[..], goals].concat())))
            });
            for (head, conditions) in rule.head.atoms().iter().map(|head| (head, Vec::new())).chain(conditional) {
                if head.predicate == predicate {
                    attempts.extend(diagnose(rule, head, conditions, args, &mut self.store)?);
                }
            }
        }
        Ok(attempts)
    }
}

fn diagnose(
    rule: &Rule,
    head: &Pattern,
    conditions: Vec<Goal>,
    args: &[Symbol],
    store: &mut Store,
) -> Result<Vec<Attempt>, Stop> {
    let (mut goals, mut slot_count) = (Vec::new(), rule.slots);
    for (arg, &value) in head.args.iter().zip(args).filter(|pair| *pair.1 != Symbol::UNBOUND) {
        let arg = super::lower::matchable(arg, &mut slot_count, &mut goals);
        goals.push(Goal::Compare(arg, Relation::Equal, vec![Node::Value(value)]));
    }
    let head_goals = goals.len();
    goals.extend(rule.body.iter().cloned().chain(conditions));
    let group = store.relations[head.predicate as usize].group;
    store.current = Current { statement: rule.statement, group, diagnosing: true, ..Current::default() };
    let mut join =
        Plan { diagnoses: true, ..Plan::default() }.compile(&goals, &mut vec![false; slot_count as usize], store);
    let mut slots = vec![Symbol::UNBOUND; slot_count as usize];
    let mut passed = 0;
    while passed < join.goals.len() && join.next_within(passed + 1, store, &mut slots)? {
        join.rewind();
        passed += 1;
    }
    let Some(&failed) = join.goals.get(passed) else { return Ok(Vec::new()) };
    if join.goals[..=passed].iter().all(|&goal| goal < head_goals) {
        return Ok(Vec::new());
    }
    let mut bound = vec![false; slots.len()];
    join.goals[..passed].iter().flat_map(|&goal| goals[goal].slots()).for_each(|slot| bound[slot as usize] = true);
    let mut attempts: Vec<Attempt> = Vec::new();
    for _ in 0..MOST_FAILURES {
        if join.next_within(passed, store, &mut slots)? {
            let attempt = describe(&goals[failed], rule, &bound, &slots, store);
            if attempts.iter().all(|known| known.literal != attempt.literal) {
                attempts.push(attempt);
            }
        }
    }
    Ok(attempts)
}

fn describe(goal: &Goal, rule: &Rule, bound: &[bool], slots: &[Symbol], store: &mut Store) -> Attempt {
    let mut attempt = Attempt { statement: rule.statement, literal: String::new(), missing: None };
    let text = |expr: &[Node], store: &Store| {
        let leaf = |slot: u32| match store.program.variables(rule.statement).get(slot as usize) {
            _ if bound[slot as usize] => store.program.symbols.show(slots[slot as usize]),
            Some(&name) => store.program.symbols.names.text(name).to_owned(),
            None => "_".to_owned(),
        };
        fold(expr, |node, parts| print_node(node, &parts, &store.program.symbols, leaf))
    };
    attempt.literal = match goal {
        Goal::Atom(sign, pattern) => {
            let value = |arg: &Vec<Node>| {
                is_bound(arg, bound).then(|| evaluate(arg, slots, &mut store.program.symbols, &mut store.stack).ok())
            };
            let args: Vec<Symbol> =
                pattern.args.iter().map(value).map(|value| value.flatten().unwrap_or(Symbol::UNBOUND)).collect();
            let shown = |(arg, &value): (&Vec<Node>, &Symbol)| {
                if value == Symbol::UNBOUND { text(arg, store) } else { store.program.symbols.show(value) }
            };
            let parts: Vec<String> = pattern.args.iter().zip(&args).map(shown).collect();
            let signature = store.program.atoms.predicates[pattern.predicate as usize].signature;
            let atom =
                print_node(Node::Function(signature.name, signature.arity), &parts, &store.program.symbols, |_| {
                    String::new()
                });
            attempt.missing = (*sign != Sign::Not).then_some((pattern.predicate, args));
            format!("{}{}{atom}", "not ".repeat(*sign as usize), if signature.negated { "-" } else { "" })
        }
        Goal::Compare(left, relation, right) => {
            format!("{} {} {}", text(left, store), relation.text(), text(right, store))
        }
        Goal::Range(slot, low, high) => {
            format!("{} = {}..{}", text(&[Node::Slot(*slot)], store), text(low, store), text(high, store))
        }
        Goal::Call(_, term) => format!("@{}", text(term, store)),
        Goal::Aggregate(_) => "its aggregate".to_owned(),
        Goal::Conjunction(_) => "its conditional literal".to_owned(),
    };
    attempt
}

fn print_node(node: Node, parts: &[String], symbols: &Symbols, slot_text: impl Fn(u32) -> String) -> String {
    match node {
        Node::Value(value) => symbols.show(value),
        Node::Slot(slot) => slot_text(slot),
        Node::Function(name, 0) if name != Name::EMPTY => symbols.names.text(name).to_owned(),
        Node::Function(name, _) => format!("{}({})", symbols.names.text(name), parts.join(",")),
        Node::Unary(UnaryOp::Absolute) => format!("|{}|", parts[0]),
        Node::Unary(op) => format!("{}{}", if op == UnaryOp::Minus { "-" } else { "~" }, parts[0]),
        Node::Binary(op @ (BinaryOp::Multiply | BinaryOp::Divide)) => {
            parts.join(if op == BinaryOp::Multiply { "*" } else { "/" })
        }
        Node::Binary(op) => format!("({})", parts.join(["^", "?", "&", "+", "-", "*", "/", "\\", "**"][op as usize])),
        Node::Variable(..) | Node::Interval | Node::Call | Node::Pool(_) => String::new(),
    }
}
