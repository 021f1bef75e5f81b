//! Why a rule has no instance for an atom: match its head, run its body, and see how far that gets.

use super::Grounding;
use super::expr::Matcher;
use super::join::Plan;
use super::rule::{Aggregate, Conjunction, Goal, Head, Pattern, Rule, is_bound, slots_of};
use super::store::{Current, Store};
use crate::monitor::Stop;
use crate::program::{Form, Origin, Predicate, PredicateId, Role, StatementId};
use crate::source::{Diagnostic, File};
use crate::symbol::{BinaryOp, Name, Relation, Symbol, Symbols, UnaryOp};
use crate::syntax::evaluate;
use crate::syntax::{Node, fold, operands, parse_term};
use sseq_solver::{Atom, Literal, Sign};

/// How many different failures of one rule are told.
const MOST_FAILURES: usize = 4;

/// A rule whose head fits an atom, and where it fails.
#[derive(Clone, Debug)]
pub struct Attempt {
    pub statement: StatementId,
    /// Empty if the obstacle is no literal.
    pub literal: String,
    pub obstacle: Obstacle,
}

#[derive(Clone, Debug)]
pub enum Obstacle {
    /// No atom fits this predicate and these arguments, as far as they are known.
    Missing(PredicateId, Vec<Symbol>),
    /// This fact stands under `not`.
    Fact(Atom),
    /// A comparison, an aggregate, or an undefined term of the head.
    Test,
    /// Nothing fails, but the statement only makes the atom external.
    External,
    /// The statement stands in this part, which is not grounded.
    Part(String),
}

/// A literal that a question asks for.
pub struct AskedLiteral {
    pub literal: Literal,
    /// If it is a pattern that fits no atom: its predicate, its arguments as far as they are known, and its text.
    pub missing: Option<((PredicateId, Vec<Symbol>), String)>,
}

impl Grounding {
    pub fn find(&self, predicate: PredicateId, args: &[Symbol]) -> Option<Atom> {
        self.store.find(predicate, args).map(|row| row.atom)
    }

    /// The atom that `file` spells, made if the program never mentions it. With variables it is an auxiliary atom, which
    /// holds if any that fits does.
    pub fn ask(&mut self, file: &File, statement: StatementId) -> Result<AskedLiteral, Diagnostic> {
        let store = &mut self.store;
        store.current.statement = statement;
        let mut term = parse_term(file, &mut store.program.symbols)?;
        let wrong = Diagnostic::error("expected one atom, in which `_` may stand for any value").at(term.span, "");
        let ([signature], false) = (&term.signatures()[..], term.nodes.contains(&Node::Interval)) else {
            return Err(wrong);
        };
        let signature = *signature;
        let mut slots = 0;
        for node in &mut term.nodes {
            if let Node::Variable(name) = *node {
                *node = if name == Name::EMPTY { Node::Slot(slots) } else { return Err(wrong) };
                slots += 1;
            }
        }
        let args = operands(term.nodes.strip_suffix(&[Node::Unary(UnaryOp::Minus)]).unwrap_or(&term.nodes));
        let (matcher, keys) = Matcher::new(args.iter().copied(), &mut vec![false; slots as usize]);
        let mut value = |expr: &[Node]| {
            let is_ground = slots_of(expr).next().is_none();
            is_ground.then(|| evaluate(expr, &[], &mut store.program.symbols, &mut Vec::new()).ok()).flatten()
        };
        let keys: Option<Vec<Symbol>> = keys.iter().map(|key| value(key)).collect();
        let known: Vec<Symbol> = args.iter().map(|arg| value(arg).unwrap_or(Symbol::UNBOUND)).collect();
        let (Some(keys), false) = (keys, signature.name == Name::EMPTY) else { return Err(wrong) };
        let predicate = store.predicate(signature);
        if slots == 0 {
            return Ok(AskedLiteral { literal: store.intern(predicate, &known).positive(), missing: None });
        }
        let program = &store.program;
        let values = &mut vec![Symbol::UNBOUND; slots as usize];
        let fits =
            |&atom: &Atom| matcher.matches(program.atoms.args(atom), &keys, values, &program.symbols, &mut Vec::new());
        let fitting: Vec<Atom> = store.derived_atoms(predicate, 0).filter(fits).collect();
        let literal = store.auxiliary();
        fitting.iter().for_each(|atom| store.define(sseq_solver::Rule::basic(&[literal], &[atom.positive()])));
        Ok(AskedLiteral { literal, missing: fitting.is_empty().then(|| ((predicate, known), file.text.clone())) })
    }

    /// Whether a predicate has atoms, and all statements for it are facts.
    pub fn has_only_facts(&self, predicate: PredicateId) -> bool {
        let is_fact = |rule: &Rule| self.store.program.statements[rule.statement.index()].form == Form::Fact;
        let mut rules = self.rules.iter().filter(|rule| rule.head.patterns().any(|head| head.predicate == predicate));
        let extension = &self.store.known.extensions[predicate as usize];
        !extension.derived.is_empty() && extension.facts as usize == extension.derived.len() && rules.all(is_fact)
    }

    /// The arguments of the derivable atoms of a predicate.
    pub fn rows(&self, predicate: PredicateId) -> impl Iterator<Item = &[Symbol]> {
        self.store.derived_atoms(predicate, 0).map(|atom| self.store.program.atoms.args(atom))
    }

    /// The rules with variables whose head fits an atom, but which have no instance for it.
    /// `Symbol::UNBOUND` as an argument fits every value.
    pub fn attempts(&mut self, predicate: PredicateId, args: &[Symbol]) -> Result<Vec<Attempt>, Stop> {
        let mut attempts = Vec::new();
        // A verbatim rule has its instance whatever atoms there are, unless a test or a range fails.
        let may_lack_instance = |rule: &&Rule| {
            let is_computed =
                |pattern: &Pattern| pattern.args.iter().flatten().any(|node| matches!(node, Node::Binary(_)));
            !rule.verbatim
                || matches!(rule.head, Head::External(..))
                || rule.head.patterns().any(is_computed)
                || rule.body.iter().any(|goal| goal.atom().is_none())
        };
        for rule in self.rules.iter().filter(may_lack_instance) {
            let conditional = rule.head.disjuncts().iter().flat_map(|disjunct| {
                disjunct
                    .members
                    .iter()
                    .filter_map(|(goals, atom)| Some((atom.as_ref()?, [&disjunct.condition[..], goals].concat())))
            });
            for (head, conditions) in rule.head.atoms().iter().map(|head| (head, Vec::new())).chain(conditional) {
                if head.predicate == predicate {
                    attempts.extend(diagnose(rule, head, conditions, args, &mut self.store)?);
                }
            }
        }
        let signature = self.store.program.atoms.predicates[predicate as usize].signature;
        for dormant in self.parts.dormant().into_iter().filter(|one| one.heads.contains(&signature)).take(MOST_FAILURES)
        {
            let statement = self.store.program.add_statement(dormant.span, Form::Rule);
            attempts.push(Attempt {
                statement,
                literal: String::new(),
                obstacle: Obstacle::Part(dormant.part.to_owned()),
            });
        }
        Ok(attempts)
    }

    /// For an instance of a statement, why its aggregates and choices have no elements, if they have none.
    pub fn lacking_elements(&mut self, origin: Origin) -> Result<Vec<Attempt>, Stop> {
        let values = self.store.program.slots(origin).to_vec();
        let mut attempts = Vec::new();
        for rule in self.rules.iter().filter(|rule| rule.statement == origin.statement) {
            let mut slots = vec![Symbol::UNBOUND; rule.slots as usize];
            slots[..values.len()].copy_from_slice(&values);
            let bound: Vec<bool> = slots.iter().map(|&value| value != Symbol::UNBOUND).collect();
            self.store.current =
                Current { statement: rule.statement, group: u32::MAX, diagnosing: true, ..Current::default() };
            for goal in &rule.body {
                if let Goal::Aggregate(aggregate) = goal
                    && aggregate.globals.iter().all(|&slot| bound[slot as usize])
                {
                    attempts.extend(Diagnosis { rule, store: &mut self.store }.empty(aggregate, &bound, &mut slots)?);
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
    let mut goals = Vec::new();
    let mut slot_count = rule.slots;
    for (arg, &value) in head.args.iter().zip(args).filter(|&(_, &value)| value != Symbol::UNBOUND) {
        let arg = super::lower::matchable(arg, &mut slot_count, &mut goals);
        goals.push(Goal::Compare(arg, Relation::Equal, vec![Node::Value(value)]));
    }
    let head_goals = goals.len();
    goals.extend(rule.body.iter().cloned().chain(conditions));
    let group = store.known.extensions[head.predicate as usize].group;
    store.current = Current { statement: rule.statement, group, diagnosing: true, ..Current::default() };
    let bound = vec![false; slot_count as usize];
    let slots = &mut vec![Symbol::UNBOUND; slot_count as usize];
    if let Some(attempts) = (Diagnosis { rule, store }).failures(&goals, head_goals, &bound, slots)? {
        return Ok(attempts);
    }
    // The body has an instance, whose values are in the slots.
    let attempt = |literal, obstacle| Attempt { statement: rule.statement, literal, obstacle };
    let is_undefined = |arg: &&Vec<Node>| evaluate(arg, slots, &mut store.program.symbols, &mut Vec::new()).is_err();
    Ok(Vec::from_iter(match head.args.iter().find(is_undefined) {
        Some(arg) => {
            let text = text_of(arg, rule, &vec![true; slots.len()], slots, store);
            Some(attempt(format!("{text} in its head, which is undefined"), Obstacle::Test))
        }
        None => matches!(rule.head, Head::External(..)).then(|| attempt(String::new(), Obstacle::External)),
    }))
}

/// Runs parts of one rule to see where they fail.
struct Diagnosis<'a> {
    rule: &'a Rule,
    store: &'a mut Store,
}

impl Diagnosis<'_> {
    /// The first goal that no instance gets past; none if there is an instance. If that is among the first `given`,
    /// the rule has nothing to do with the question, and there is nothing to tell.
    fn failures(
        &mut self,
        goals: &[Goal],
        given: usize,
        bound: &[bool],
        slots: &mut [Symbol],
    ) -> Result<Option<Vec<Attempt>>, Stop> {
        let mut join = Plan { diagnoses: true, ..Plan::default() }.compile(goals, &mut bound.to_vec(), self.store);
        let mut passed = 0;
        while passed < join.goals.len() && join.next_within(passed + 1, self.store, slots)? {
            join.rewind();
            passed += 1;
        }
        let Some(&failed) = join.goals.get(passed) else { return Ok(None) };
        let mut bound = bound.to_vec();
        let mut attempts = Vec::<Attempt>::new();
        join.goals[..passed].iter().flat_map(|&goal| goals[goal].slots()).for_each(|slot| bound[slot as usize] = true);
        if join.goals[..=passed].iter().all(|&goal| goal < given) {
            return Ok(Some(attempts));
        }
        for _ in 0..MOST_FAILURES {
            if join.next_within(passed, self.store, slots)? {
                let inner = match &goals[failed] {
                    Goal::Aggregate(aggregate) => self.empty(aggregate, &bound, slots)?,
                    Goal::Conjunction(conjunction) => self.counterexample(conjunction, &bound, slots)?,
                    _ => Vec::new(),
                };
                let attempt = inner
                    .into_iter()
                    .next()
                    .unwrap_or_else(|| describe(&goals[failed], self.rule, &bound, slots, self.store));
                if attempts.iter().all(|known| known.literal != attempt.literal) {
                    attempts.push(attempt);
                }
            }
        }
        Ok(Some(attempts))
    }

    /// Where each element fails, if all do.
    fn empty(&mut self, aggregate: &Aggregate, bound: &[bool], slots: &mut [Symbol]) -> Result<Vec<Attempt>, Stop> {
        let mut attempts = Vec::new();
        for (_, condition) in &aggregate.elements {
            let Some(failures) = self.failures(condition, 0, bound, slots)? else { return Ok(Vec::new()) };
            attempts.extend(failures);
        }
        Ok(attempts)
    }

    /// Where the literal fails, for an instance of its condition.
    fn counterexample(
        &mut self,
        conjunction: &Conjunction,
        bound: &[bool],
        slots: &mut [Symbol],
    ) -> Result<Vec<Attempt>, Stop> {
        let mut inner = bound.to_vec();
        let mut condition = Plan::default().compile(&conjunction.condition, &mut inner, self.store);
        while let ([consequent], true) = (&conjunction.consequents[..], condition.next(self.store, slots)?) {
            if let Some(failures) = self.failures(consequent, 0, &inner, slots)? {
                return Ok(failures);
            }
        }
        Ok(Vec::new())
    }
}

/// With the values of the variables that have one.
fn text_of(expr: &[Node], rule: &Rule, bound: &[bool], slots: &[Symbol], store: &Store) -> String {
    let leaf = |slot: u32| match store.program.variables(rule.statement).get(slot as usize) {
        _ if bound[slot as usize] => store.program.symbols.show(slots[slot as usize]),
        Some(&name) => store.program.symbols.names.text(name).to_owned(),
        None => "_".to_owned(),
    };
    fold(expr, |node, parts| print_node(node, &parts, &store.program.symbols, leaf))
}

impl Store {
    /// With the names of its variables.
    pub fn goal_text(&self, goal: &Goal, rule: &Rule) -> String {
        let text = |expr: &Vec<Node>| text_of(expr, rule, &vec![false; rule.slots as usize], &[], self);
        match goal {
            Goal::Atom(_, Pattern { predicate, args }) => {
                let signature = self.program.atoms.predicates[*predicate as usize].signature;
                let root = Node::Function(signature.name, signature.arity);
                let parts = Vec::from_iter(args.iter().map(text));
                "-".repeat(signature.negated.into())
                    + &print_node(root, &parts, &self.program.symbols, |_| String::new())
            }
            Goal::Range(_, low, high) => format!("{}..{}", text(low), text(high)),
            _ => "the values of its aggregate".to_owned(),
        }
    }
}

fn describe(goal: &Goal, rule: &Rule, bound: &[bool], slots: &[Symbol], store: &mut Store) -> Attempt {
    let mut attempt = Attempt { statement: rule.statement, literal: String::new(), obstacle: Obstacle::Test };
    let text = |expr: &[Node], store: &Store| text_of(expr, rule, bound, slots, store);
    attempt.literal = match goal {
        Goal::Atom(sign, pattern) => {
            let value = |arg: &Vec<Node>| {
                is_bound(arg, bound)
                    .then(|| evaluate(arg, slots, &mut store.program.symbols, &mut store.scratch.stack).ok())
            };
            let args: Vec<Symbol> =
                pattern.args.iter().map(value).map(|value| value.flatten().unwrap_or(Symbol::UNBOUND)).collect();
            let shown = |(arg, &value): (&Vec<Node>, &Symbol)| {
                if value == Symbol::UNBOUND { text(arg, store) } else { store.program.symbols.show(value) }
            };
            let parts: Vec<String> = pattern.args.iter().zip(&args).map(shown).collect();
            let Predicate { signature, role, .. } = store.program.atoms.predicates[pattern.predicate as usize];
            if role == Role::Auxiliary {
                return Attempt { literal: "a literal with `_` under `not`".to_owned(), ..attempt };
            }
            let atom =
                print_node(Node::Function(signature.name, signature.arity), &parts, &store.program.symbols, |_| {
                    String::new()
                });
            attempt.obstacle = match sign {
                Sign::Not => {
                    store.find(pattern.predicate, &args).map_or(Obstacle::Test, |row| Obstacle::Fact(row.atom))
                }
                _ => Obstacle::Missing(pattern.predicate, args),
            };
            format!("{}{}{atom}", "not ".repeat(*sign as usize), if signature.negated { "-" } else { "" })
        }
        Goal::Compare(left, relation, right) => {
            format!("{} {} {}", text(left, store), relation.text(), text(right, store))
        }
        Goal::Range(slot, low, high) => {
            let range = format!("{}..{}", text(low, store), text(high, store));
            match bound[*slot as usize] {
                true => format!("{range}, which lacks {}", text(&[Node::Slot(*slot)], store)),
                false => format!("{range}, which is empty"),
            }
        }
        Goal::Call(_, term) => format!("@{}", text(term, store)),
        Goal::Aggregate(_) => "its aggregate".to_owned(),
        Goal::Conjunction(_) => "its conditional literal".to_owned(),
        Goal::Fold(_) => unreachable!("nothing is folded for an explanation"),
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
        Node::Binary(op) => format!("({})", parts.join(op.text())),
        Node::Variable(..) | Node::Interval | Node::Call | Node::Pool(_) => String::new(),
    }
}
