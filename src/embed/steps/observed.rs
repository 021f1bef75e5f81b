//! What a program in steps has gained, as statements over numbers, for a host that observes it.

use super::Steps;
use super::atoms::{number_of, signed_number};
use crate::Symbol;
use crate::embed::Failure;
use crate::program::{External, Program};
use crate::session::symbol_of;
use rustc_hash::{FxHashMap, FxHashSet};
use sseq_solver::{Atom, Kind, Literal, Rule, Sign};

/// Values and modifiers have their numbers in aspif.
pub enum Observation {
    Rule {
        is_choice: bool,
        head: Vec<i64>,
        body: Vec<i64>,
    },
    Sum {
        head: i64,
        bound: i64,
        terms: Vec<(i64, i64)>,
    },
    Minimize {
        priority: i64,
        terms: Vec<(i64, i64)>,
    },
    Project(Vec<i64>),
    External {
        atom: i64,
        value: usize,
    },
    Heuristic {
        atom: i64,
        modifier: usize,
        value: i64,
        priority: i64,
        condition: Vec<i64>,
    },
    Edge {
        from: i64,
        to: i64,
        condition: i64,
    },
    /// With the number of the atom, or 0 for a fact.
    Show(Symbol, i64),
    ShowTerm(Symbol, i64),
}

/// How much of each kind of statement has been observed.
#[derive(Default)]
pub(super) struct Observed {
    rules: usize,
    /// By priority.
    weak: FxHashMap<i64, usize>,
    projected: usize,
    heuristics: usize,
    edges: usize,
    externals: FxHashMap<Atom, External>,
    shown: FxHashSet<Atom>,
    shown_terms: usize,
    /// For each atom under `not not`, one that only observers know, and that is true when it is false.
    complements: FxHashMap<Atom, Atom>,
}

/// The items from `seen` on. A list that has been emptied is read anew.
fn unseen<'a, T>(items: &'a [T], seen: &mut usize) -> &'a [T] {
    items.get(std::mem::replace(seen, items.len())..).unwrap_or(items)
}

impl Observed {
    fn number(&self, literal: Literal) -> i64 {
        match literal.sign() {
            Sign::NotNot => -number_of(self.complements[&literal.atom()]),
            _ => signed_number(literal),
        }
    }

    fn numbers(&self, literals: &[Literal]) -> Vec<i64> {
        literals.iter().map(|&literal| self.number(literal)).collect()
    }

    /// A choice joins the one before it if they come from one statement and have the same body.
    fn add_rule(&self, rule: Rule, continues_statement: bool, news: &mut Vec<Observation>) {
        let head = self.numbers(rule.head);
        let body = self.numbers(rule.body);
        let is_choice = rule.kind == Kind::Choice;
        match news.last_mut() {
            Some(Observation::Rule { is_choice: true, head: earlier, body: shared })
                if is_choice && continues_statement && *shared == body =>
            {
                earlier.extend(head)
            }
            _ if rule.kind == Kind::Sum => {
                let terms = body.into_iter().zip(rule.weights.iter().copied()).collect();
                news.push(Observation::Sum { head: head[0], bound: rule.bound, terms });
            }
            _ => news.push(Observation::Rule { is_choice, head, body }),
        }
    }

    fn add_statements(&mut self, program: &Program, news: &mut Vec<Observation>) {
        let first = std::mem::replace(&mut self.rules, program.rules.len());
        let statement = |index: usize| program.origins.get(index as u32).statement;
        for (rule, index) in program.rules.iter_from(first).zip(first..) {
            self.add_rule(rule, index > first && statement(index) == statement(index - 1), news);
        }
        for &(from, to, condition, _) in unseen(program.pending_edges(), &mut self.edges) {
            // The grounder numbers its nodes from the least integer up, apart from those of a backend.
            let [from, to] = [from, to].map(|node| node & i64::MAX);
            news.push(Observation::Edge { from, to, condition: number_of(condition) });
        }
        for heuristic in unseen(&program.heuristics, &mut self.heuristics) {
            let &crate::program::Heuristic { atom, modifier, value, priority, ref condition } = heuristic;
            let condition = self.numbers(condition);
            news.push(Observation::Heuristic { atom: number_of(atom), modifier, value, priority, condition });
        }
        let projected = unseen(program.projected.as_deref().unwrap_or_default(), &mut self.projected);
        if !projected.is_empty() {
            news.push(Observation::Project(projected.iter().copied().map(number_of).collect()));
        }
        for (&atom, &(value, _)) in &program.externals.open {
            if self.externals.insert(atom, value) != Some(value) {
                news.push(Observation::External { atom: number_of(atom), value: value as usize });
            }
        }
        for weak in &program.weak {
            let terms = unseen(&weak.terms, self.weak.entry(weak.priority).or_default());
            let terms = Vec::from_iter(terms.iter().map(|&(literal, weight)| (signed_number(literal), weight)));
            news.extend((!terms.is_empty()).then_some(Observation::Minimize { priority: weak.priority, terms }));
        }
    }
}

impl Steps {
    /// The statements since the last call, but for theory atoms and what is shown.
    pub fn observe_statements(&mut self) -> Vec<Observation> {
        let program = self.session.program();
        let mut news = Vec::new();
        let conditions = program.heuristics.iter().skip(self.observed.heuristics).flat_map(|one| &one.condition);
        let literals = program.rules.iter_from(self.observed.rules).flat_map(|rule| rule.body).chain(conditions);
        let doubly_negated = literals.filter(|literal| literal.sign() == Sign::NotNot).map(|literal| literal.atom());
        for atom in Vec::from_iter(doubly_negated) {
            self.observed.complements.entry(atom).or_insert_with(|| {
                let complement = self.session.reserve_atom();
                let head = vec![number_of(complement)];
                let body = vec![-number_of(atom)];
                news.push(Observation::Rule { is_choice: false, head, body });
                complement
            });
        }
        self.observed.add_statements(self.session.program(), &mut news);
        news
    }

    /// Adds what classical negation demands, and settles what is shown, as the end of a step would.
    pub fn complete_atoms(&mut self) -> Result<(), Failure> {
        self.attempt(crate::session::Session::complete_atoms)
    }

    /// The atoms and terms that have come to be shown since the last call.
    pub fn observe_shown(&mut self) -> Vec<Observation> {
        let atoms = self.session.atoms().expect("a program in steps begins as text");
        let program = atoms.program();
        let observed = &mut self.observed;
        let show = |&atom: &Atom| {
            Some(Observation::Show(symbol_of(atom, program)?, if atoms.is_certain(atom) { 0 } else { number_of(atom) }))
        };
        let shown = program.shown.iter().filter(|&&atom| observed.shown.insert(atom)).filter_map(show);
        let terms = unseen(&program.shown_terms, &mut observed.shown_terms).iter();
        shown
            .chain(terms.map(|&(term, atom)| Observation::ShowTerm(program.symbols.export(term), number_of(atom))))
            .collect()
    }
}
