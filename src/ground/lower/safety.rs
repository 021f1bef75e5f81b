//! Safety: every variable must get its values from somewhere.

use super::ranges::{implied_ranges, narrow_ranges};
use super::{CoreHead, CoreStatement, Lowering};
use crate::ground::join::is_ready;
use crate::ground::rule::{Goal, Head, Rule, slots_of};
use crate::source::{Diagnostic, Topic};
use crate::symbol::{Name, Symbols};
use crate::syntax;
use std::collections::BTreeSet;

struct SafetyCheck<'a> {
    symbols: &'a mut Symbols,
    unbound: BTreeSet<u32>,
}

impl SafetyCheck<'_> {
    /// Binds all that `goals` can bind, and returns those that are stuck.
    fn saturate<'g>(&self, goals: &'g [Goal], bound: &mut [bool]) -> Vec<&'g Goal> {
        let mut waiting: Vec<&Goal> = goals.iter().collect();
        loop {
            let before = waiting.len();
            waiting.retain(|goal| {
                let is_ready = is_ready(goal, bound, self.symbols);
                for slot in goal.slots() {
                    bound[slot as usize] |= is_ready;
                }
                !is_ready
            });
            if waiting.len() == before {
                return waiting;
            }
        }
    }

    fn require(&mut self, slots: impl IntoIterator<Item = u32>, bound: &[bool]) {
        self.unbound.extend(slots.into_iter().filter(|&slot| !bound[slot as usize]));
    }

    /// Checks goals, after adding the ranges that their comparisons imply. Returns what is bound behind them.
    fn check(&mut self, goals: &mut Vec<Goal>, outer: &[bool]) -> Vec<bool> {
        let mut bound = outer.to_vec();
        narrow_ranges(goals, bound.len(), self.symbols);
        if !self.saturate(goals, &mut bound).is_empty() {
            let ranges = implied_ranges(goals, &bound, self.symbols);
            goals.extend(ranges);
            let stuck = self.saturate(goals, &mut bound);
            self.require(stuck.into_iter().flat_map(Goal::slots), &bound);
        }
        for goal in goals {
            match goal {
                Goal::Aggregate(aggregate) => {
                    for (tuple, condition) in &mut aggregate.elements {
                        let inner = self.check(condition, &bound);
                        self.require(slots_of(tuple), &inner);
                    }
                }
                Goal::Conjunction(conjunction) => {
                    let inner = self.check(&mut conjunction.condition, &bound);
                    conjunction.consequents.iter_mut().for_each(|consequent| _ = self.check(consequent, &inner));
                }
                _ => {}
            }
        }
        bound
    }

    fn check_rule(&mut self, rule: &mut Rule, globals: u32) {
        let bound = self.check(&mut rule.body, &vec![false; rule.slots as usize]);
        self.require(rule.head.slots().into_iter().filter(|&slot| slot < globals), &bound);
        self.require(rule.head.atoms().iter().flat_map(|atom| atom.slots()), &bound);
        match &mut rule.head {
            Head::Disjunction(_, disjuncts) => {
                for disjunct in disjuncts {
                    let inner = self.check(&mut disjunct.condition, &bound);
                    for (goals, atom) in &mut disjunct.members {
                        let inner = self.check(goals, &inner);
                        self.require(atom.iter().flat_map(|atom| atom.slots()), &inner);
                    }
                }
            }
            Head::External(_, value) => self.require(slots_of(value), &bound),
            Head::Choice(_) => {}
        }
    }
}

impl Lowering<'_> {
    pub fn check_safety(&mut self, statement: &CoreStatement) -> Result<(), Vec<Diagnostic>> {
        let mut checker = SafetyCheck { symbols: &mut self.store.program.symbols, unbound: BTreeSet::new() };
        for rule in &mut self.rules {
            rule.slots = self.slots;
            checker.check_rule(rule, self.scope.globals);
        }
        let unbound = checker.unbound;
        if matches!(&statement.head, CoreHead::Rule(syntax::Head::Aggregate(choice)) if choice.guards().next().is_none())
        {
            self.rules.retain(|rule| !rule.head.is_constraint());
        }
        let mut errors: Vec<Diagnostic> =
            unbound.range(..self.scope.len()).map(|&slot| self.unsafe_variable(slot)).collect();
        if errors.is_empty() && !unbound.is_empty() {
            let error =
                Diagnostic::error("a variable `_` under `not` is unsafe").about(Topic::Safety).at(self.span, "");
            errors.push(error.help("it must be a whole argument, not a part of arithmetic"));
        }
        if errors.is_empty() { Ok(()) } else { Err(errors) }
    }

    fn unsafe_variable(&self, slot: u32) -> Diagnostic {
        let (name, span) = self.scope.variables[slot as usize];
        let text = if name == Name::EMPTY { "_" } else { self.store.program.symbols.names.text(name) };
        let help = if name == Name::EMPTY {
            "`_` can stand only as an argument of an atom in a body; give the variable a name".to_owned()
        } else if self.scope.is_also_local(slot) {
            format!(
                "`{text}` stands outside braces and conditions too, so it has one value for the whole rule, and a condition\n\
                 cannot give it that; bind it in the body, or give the `{text}` behind the `:` another name"
            )
        } else {
            let place =
                if slot < self.scope.globals { "the body" } else { "the condition of its element, after the `:`" };
            format!(
                "bind it in {place}, by a positive atom such as `domain({text})` or by `{text} = 1..10`;\n\
                 `not`, inequalities and heads bind nothing. If `{text}` is meant as a constant, start it with a small letter"
            )
        };
        let error = Diagnostic::error(format!("the variable `{text}` is unsafe")).about(Topic::Safety);
        error.at(span, "nothing gives it a value").help(help)
    }
}
