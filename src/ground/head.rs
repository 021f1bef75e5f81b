//! From an instance of a body to ground rules.

use super::Mode;
use super::extension::Truth;
use super::join::{Join, Plan};
use super::rule::{Disjunct, Goal, Head, Pattern, Rule, TheoryUse};
use super::store::Store;
use crate::monitor::Stop;
use crate::program::{External, Origin};
use crate::symbol::Symbol;
use crate::syntax::Placement;
use sseq_solver::{self as solver, Literal};

impl Store {
    fn origin(&mut self, is_constraint: bool, slots: &[Symbol]) -> Origin {
        let statement = self.current.statement;
        if is_constraint && self.current.is_folded {
            self.program.has_folded_constraints = true;
            return Origin::folded(statement);
        }
        let is_recorded = self.keeps_facts() || is_constraint && self.options.mode != Mode::Stable;
        if is_recorded { self.program.record(statement, slots) } else { Origin::of(statement) }
    }

    /// Adds an instance of a rule, and derives its head. `head` has no atom twice.
    #[inline]
    pub fn add_instance(&mut self, head: &[Literal], is_choice: bool, body: &[Literal], slots: &[Symbol]) {
        self.census.note_firing(self.current.statement);
        if !self.keeps_facts() && head.iter().any(|head| self.is_fact(head.atom())) {
            return;
        }
        if !self.optional.is_empty() && matches!((head, body), (&[fact], []) if self.offer_if_optional(fact.atom())) {
            return;
        }
        self.believe(body);
        let truth = match body {
            [] => Truth::True,
            _ if self.keeps_facts() => self.truth_of_all(body),
            _ => Truth::Open,
        };
        let is_certain =
            truth == Truth::True && head.len() == 1 && !is_choice && !(self.current.probing && self.keeps_facts());
        if truth != Truth::False {
            head.iter().for_each(|head| self.derive(head.atom(), is_certain));
        }
        if !self.current.probing || is_certain {
            let rule = if is_choice { solver::Rule::choice(&head[0], body) } else { solver::Rule::basic(head, body) };
            let origin = self.origin(head.is_empty(), slots);
            self.emit(rule, origin);
        }
    }
}

/// Sorts a head and drops its repeats.
pub fn tidy(head: &mut Vec<Literal>) {
    if head.len() > 1 {
        head.sort_unstable();
        head.dedup();
    }
}

struct DisjunctJoins<'a> {
    condition: Join,
    members: Vec<(Join, Option<&'a Pattern>)>,
}

/// One instance of a conditional literal in a head.
struct Offer {
    condition: Vec<Literal>,
    atoms: Vec<Literal>,
}

/// A rule compiled for one way of evaluating it.
pub struct Instantiator<'a> {
    rule: &'a Rule,
    body: Join,
    disjuncts: Vec<DisjunctJoins<'a>>,
    slots: Vec<Symbol>,
    head: Vec<Literal>,
    /// Whether it is a constraint with an aggregate, whose value a violation would show.
    has_tallies: bool,
    theory_head: Option<TheoryUse>,
}

impl<'a> Instantiator<'a> {
    pub fn new(rule: &'a Rule, delta: Option<usize>, store: &mut Store) -> Self {
        Instantiator::given(rule, delta, &[], store)
    }

    /// For `run_with`, which gives values to the slots `given`.
    pub fn given(rule: &'a Rule, delta: Option<usize>, given: &[u32], store: &mut Store) -> Self {
        let mode = store.options.mode;
        let is_constraint = rule.head.is_constraint();
        let is_exact = rule.head.patterns().all(|head| store.known.extensions[head.predicate as usize].is_exact);
        let keeps_blocked = !is_constraint && (mode == Mode::Explain || !is_exact);
        let merges = match mode {
            Mode::Stable => true,
            Mode::Folded | Mode::OneModel | Mode::Closest => !is_constraint || store.current.is_folded,
            Mode::AllSplit | Mode::AllBeliefs | Mode::Explain => false,
        };
        let plan = Plan {
            delta,
            keeps_blocked,
            relevant: (merges && given.is_empty()).then(|| (rule.head.slots(), rule.written)),
            diagnoses: false,
        };
        let mut bound = vec![false; rule.slots as usize];
        given.iter().for_each(|&slot| bound[slot as usize] = true);
        let body = plan.compile(&rule.body, &mut bound, store);
        let compile = |disjunct: &'a Disjunct| {
            let mut inner = bound.clone();
            let condition = Plan::default().compile(&disjunct.condition, &mut inner, store);
            let members = disjunct
                .members
                .iter()
                .map(|(goals, atom)| (Plan::default().compile(goals, &mut inner.clone(), store), atom.as_ref()));
            DisjunctJoins { condition, members: members.collect() }
        };
        let disjuncts = rule.head.disjuncts().iter().map(compile).collect();
        let has_tallies =
            is_constraint && mode != Mode::Stable && rule.body.iter().any(|goal| matches!(goal, Goal::Aggregate(_)));
        let slots = vec![Symbol::UNBOUND; rule.slots as usize];
        let theory_head = rule.body.iter().find_map(|goal| match goal {
            Goal::Aggregate(aggregate) => aggregate.theory.filter(|usage| usage.placement != Placement::Body),
            _ => None,
        });
        Instantiator { rule, body, disjuncts, slots, head: Vec::new(), has_tallies, theory_head }
    }

    pub fn run_with(&mut self, given: &[u32], values: &[Symbol], store: &mut Store) -> Result<(), Stop> {
        given.iter().zip(values).for_each(|(&slot, &value)| self.slots[slot as usize] = value);
        self.run(store)
    }

    pub fn run(&mut self, store: &mut Store) -> Result<(), Stop> {
        'instances: while self.body.next(store, &mut self.slots)? {
            self.head.clear();
            for pattern in self.rule.head.atoms() {
                let Some(atom) = store.instantiate(pattern, &self.slots)? else { continue 'instances };
                self.head.push(atom.positive());
            }
            match &self.rule.head {
                Head::External(_, value) => {
                    if let Some(value) = store.value(value, &self.slots)? {
                        store.census.note_firing(self.rule.statement);
                        store.derive(self.head[0].atom(), false);
                        let symbols = &store.program.symbols;
                        let value = match symbols.as_constant(value).map(|name| symbols.names.text(name)) {
                            Some("true") => External::True,
                            Some("free") => External::Free,
                            _ => External::False,
                        };
                        store.collected.externals.push((self.head[0].atom(), value, Origin::of(self.rule.statement)));
                    }
                }
                _ if let Some(usage) = self.theory_head => {
                    if let Some(head) = store.scratch.theory_head.filter(|_| !store.current.probing) {
                        store.add_theory_head(usage, &self.body.literals, head, &self.slots);
                    }
                }
                Head::Disjunction(_, disjuncts) if !disjuncts.is_empty() => self.add_conditional(store)?,
                head => {
                    tidy(&mut self.head);
                    store.add_instance(&self.head, matches!(head, Head::Choice(_)), &self.body.literals, &self.slots);
                    if self.has_tallies {
                        self.body.tally(store, &self.slots);
                    }
                }
            }
        }
        if store.current.is_folded {
            self.body.fold().finish(store);
        }
        Ok(())
    }

    fn offers(&mut self, store: &mut Store) -> Result<Vec<Offer>, Stop> {
        let mut offers = Vec::new();
        for DisjunctJoins { condition, members } in &mut self.disjuncts {
            while condition.next(store, &mut self.slots)? {
                let mut offer = Offer { condition: condition.literals.clone(), atoms: Vec::new() };
                let mut is_possible = true;
                for (join, atom) in members.iter_mut() {
                    while join.next(store, &mut self.slots)? {
                        match atom {
                            Some(atom) => {
                                offer.atoms.extend(store.instantiate(atom, &self.slots)?.map(|atom| atom.positive()))
                            }
                            None if join.literals.is_empty() => is_possible = false,
                            None => offer.condition.push(store.conjoin(&join.literals).negated()),
                        }
                    }
                }
                if is_possible {
                    offers.push(offer);
                }
            }
        }
        Ok(offers)
    }

    fn add_conditional(&mut self, store: &mut Store) -> Result<(), Stop> {
        let offers = self.offers(store)?;
        if store.current.probing {
            let atoms = offers.iter().flat_map(|offer| &offer.atoms).chain(&self.head);
            atoms.for_each(|atom| store.derive(atom.atom(), false));
            return Ok(());
        }
        let mut body = self.body.literals.clone();
        // Holds if some disjunct is on offer at all. If none is, the rule is a constraint.
        let mut available = Vec::new();
        let mut is_always_available = !self.head.is_empty();
        for Offer { condition, atoms } in offers {
            is_always_available |= condition.is_empty() && !atoms.is_empty();
            match (&condition[..], &atoms[..]) {
                ([], []) => return Ok(()),
                (_, []) => body.push(store.conjoin(&condition).negated()),
                ([], [atom]) => self.head.push(*atom),
                _ => {
                    let condition = store.conjoin(&condition);
                    available.push(condition);
                    self.head.push(define_pick(condition, &atoms, store));
                }
            }
        }
        if !is_always_available && !available.is_empty() {
            let none = store.conjoin(&available.iter().map(|condition| condition.negated()).collect::<Vec<_>>());
            store.add_instance(&[], false, &[&body[..], &[none]].concat(), &self.slots);
            body.push(none.negated());
        }
        tidy(&mut self.head);
        store.add_instance(&self.head, false, &body, &self.slots);
        Ok(())
    }
}

/// An atom that stands in a disjunction for `atoms : condition`.
fn define_pick(condition: Literal, atoms: &[Literal], store: &mut Store) -> Literal {
    let pick = store.auxiliary();
    for &atom in atoms {
        store.derive(atom.atom(), false);
        store.define(solver::Rule::basic(&[atom], &[pick, condition]));
    }
    store.define(solver::Rule::basic(&[pick], &[atoms, &[condition.negated().negated()]].concat()));
    store.emit(solver::Rule::basic(&[], &[pick, condition.negated()]), Origin::structural(store.current.statement));
    pick
}
