//! `&diff`: its atoms as differences between numbers, and the values of those in a model.

use super::{Breach, Model, Origin, Program, Quantity, TheoryAtom};
use crate::symbol::{OwnedSymbol, Relation, Symbol, Symbols, Value};
use crate::syntax::is_operator;
use rustc_hash::FxHashMap;
use sseq_solver::{Atom, Difference, Literal, Rule, least_values};

/// What all constants may add up to.
const LONGEST_PATH: u64 = 1 << 59;

/// A difference as it is written: `plus - minus` stands in `relation` to `bound`.
#[derive(Clone, Copy, Debug)]
pub struct Comparison {
    pub plus: u32,
    pub minus: u32,
    pub relation: Relation,
    pub bound: i64,
}

impl Comparison {
    /// What must hold for it, which for `!=` is nothing that is sure.
    pub fn edges<C: Copy>(self, condition: C) -> impl Iterator<Item = Difference<C>> {
        let at_most = |bound: i64| Some(Difference { from: self.plus, to: self.minus, least: -bound, condition });
        let at_least = |least| Some(Difference { from: self.minus, to: self.plus, least, condition });
        let edges = match self.relation {
            Relation::Less => [at_most(self.bound - 1), None],
            Relation::AtMost => [at_most(self.bound), None],
            Relation::Equal => [at_most(self.bound), at_least(self.bound)],
            Relation::Unequal => [None, None],
            Relation::AtLeast => [at_least(self.bound), None],
            Relation::Greater => [at_least(self.bound + 1), None],
        };
        edges.into_iter().flatten()
    }
}

/// The integer variables. The number 0 is zero, and the others count from 1.
#[derive(Debug, Default)]
pub struct Numbers {
    /// None for a node of `#edge`.
    names: Vec<Option<Symbol>>,
    by_name: FxHashMap<Symbol, u32>,
    /// By the atom that a constraint demands.
    demanded: FxHashMap<Atom, Comparison>,
    total: u64,
}

impl Numbers {
    pub fn count(&self) -> usize {
        self.names.len() + 1
    }

    pub(super) fn add(&mut self, name: Option<Symbol>) -> u32 {
        self.names.push(name);
        self.names.len() as u32
    }

    fn of(&mut self, name: Symbol) -> u32 {
        let number = self.by_name.get(&name).copied().unwrap_or_else(|| self.add(Some(name)));
        *self.by_name.entry(name).or_insert(number)
    }

    pub fn name(&self, number: u32) -> Option<Symbol> {
        self.names[number.checked_sub(1)? as usize]
    }

    /// Whether the program has any `&diff`.
    pub fn is_used(&self) -> bool {
        self.total > 0
    }
}

/// Variables with their factors, and a constant.
#[derive(Clone, Default)]
struct Linear(Vec<(Symbol, i64)>, i64);

const TOO_LARGE: &str = "its numbers are too large";

impl Linear {
    fn plus(mut self, factor: i64, other: Linear) -> Result<Linear, &'static str> {
        let add =
            |sum: i64, term: i64| term.checked_mul(factor).and_then(|term| sum.checked_add(term)).ok_or(TOO_LARGE);
        for (name, weight) in other.0 {
            let known = self.0.iter().position(|&(own, _)| own == name).map_or(0, |place| self.0.swap_remove(place).1);
            self.0.extend(Some((name, add(known, weight)?)).filter(|&(_, weight)| weight != 0));
        }
        Ok(Linear(self.0, add(self.1, other.1)?))
    }

    /// As an argument in the name of a variable.
    fn symbol(self, symbols: &mut Symbols) -> Result<Symbol, &'static str> {
        match (&self.0[..], self.1) {
            ([], number) => Ok(symbols.integer(number)),
            (&[(name, 1)], 0) => Ok(name),
            (&[(name, -1)], 0) if let Value::Function { name, negated, args } = symbols.value(name) => {
                let args = args.to_vec();
                Ok(symbols.function(name, !negated, &args))
            }
            _ => Err("the name of a variable computes with what is no number"),
        }
    }

    fn of(term: Symbol, symbols: &mut Symbols) -> Result<Linear, &'static str> {
        symbols.try_fold(term, |symbols, term, mut args: Vec<Linear>| {
            let name = match symbols.value(term) {
                Value::Integer(number) => return Ok(Linear(Vec::new(), number)),
                Value::Text(text) if symbols.names.text(text).parse::<f64>().is_ok() => {
                    return Err("its values are integers, and a string that is a number would not be one");
                }
                Value::Function { name, .. } if !args.is_empty() => name,
                _ => return Ok(Linear(vec![(term, 1)], 0)),
            };
            if !is_operator(symbols.names.text(name)) {
                let args: Vec<Symbol> = args.into_iter().map(|arg| arg.symbol(symbols)).collect::<Result<_, _>>()?;
                return Ok(Linear(vec![(symbols.function(name, false, &args), 1)], 0));
            }
            let (right, left) = (args.pop().unwrap_or_default(), args.pop().unwrap_or_default());
            match symbols.names.text(name) {
                "+" => left.plus(1, right),
                "-" => left.plus(-1, right),
                "*" if left.0.is_empty() => Linear::default().plus(left.1, right),
                "*" if right.0.is_empty() => Linear::default().plus(right.1, left),
                "/" if left.0.is_empty() && right.0.is_empty() => {
                    left.1.checked_div(right.1).map(|quotient| Linear(Vec::new(), quotient)).ok_or("it divides by zero")
                }
                _ => Err("variables can only be added and subtracted"),
            }
        })
    }
}

impl Program {
    fn comparison(&mut self, instance: &TheoryAtom) -> Result<Comparison, &'static str> {
        const FORM: &str = "it must have the form `&diff { U - V } <= K`";
        let ([element], Some((operator, right))) = (&instance.elements[..], instance.guard) else { return Err(FORM) };
        let (&[left], []) = (&element.terms[..], &element.condition[..]) else { return Err(FORM) };
        use Relation::*;
        let mut relations = [Less, AtMost, Equal, Unequal, AtLeast, Greater].into_iter();
        let relation = relations.find(|relation| relation.text() == self.symbols.names.text(operator)).ok_or(FORM)?;
        let Linear(terms, constant) =
            Linear::of(left, &mut self.symbols)?.plus(-1, Linear::of(right, &mut self.symbols)?)?;
        self.numbers.total = self.numbers.total.saturating_add(constant.unsigned_abs()).saturating_add(1);
        if self.numbers.total > LONGEST_PATH {
            return Err(TOO_LARGE);
        }
        let mut with =
            |factor| terms.iter().find(|term| term.1 == factor).map_or(0, |&(name, _)| self.numbers.of(name));
        let (plus, minus) = (with(1), with(-1));
        let is_difference = terms.len() == usize::from(plus > 0) + usize::from(minus > 0);
        is_difference.then_some(Comparison { plus, minus, relation, bound: -constant }).ok_or(FORM)
    }

    /// The comparison must hold where `condition` does.
    fn impose(&mut self, comparison: Comparison, condition: Literal, origin: Origin) {
        comparison.edges(condition).for_each(|edge| self.rules.add_difference(edge));
        if comparison.relation == Relation::Unequal {
            let sides = [Relation::Less, Relation::Greater].map(|relation| {
                let side = self.new_auxiliary().positive();
                self.push(Rule::choice(&side, &[condition.negated().negated()]), origin);
                self.impose(Comparison { relation, ..comparison }, side, origin);
                side.negated()
            });
            self.push(Rule::basic(&[], &[condition, sides[0], sides[1]]), Origin::structural(origin.statement));
        }
    }

    /// An atom that `is_tested` is true exactly if its comparison holds. Any other demands that, by a constraint that
    /// is added here unless it `is_constrained` already. An error is its cause.
    pub(super) fn add_difference(
        &mut self,
        instance: &TheoryAtom,
        is_tested: bool,
        is_constrained: bool,
        origin: Origin,
    ) -> Result<(), &'static str> {
        let comparison = self.comparison(instance)?;
        let mut atom = instance.atom.ok_or("it is a directive")?;
        if is_tested {
            self.impose(Comparison { relation: comparison.relation.negated(), ..comparison }, atom.negative(), origin);
        } else if !is_constrained {
            let cause = std::mem::replace(&mut atom, self.new_auxiliary()).positive();
            self.push(Rule::choice(&atom.positive(), &[cause.negated().negated()]), origin);
            self.push(Rule::basic(&[], &[cause, atom.negative()]), origin);
        }
        self.numbers.demanded.extend((!is_tested).then_some((atom, comparison)));
        self.impose(comparison, atom.positive(), origin);
        Ok(())
    }

    /// The comparison that a constraint demands, and the literal of its body that says that it does not hold.
    pub fn demanded(&self, constraint: u32) -> Option<(Comparison, Literal)> {
        let rule = self.rules.get(constraint as usize);
        let last =
            *rule.body.last().filter(|_| rule.is_constraint() && !self.origins.get(constraint).is_structural())?;
        Some((*self.numbers.demanded.get(&last.atom())?, last))
    }

    pub fn number_named(&self, name: &OwnedSymbol) -> Option<u32> {
        self.numbers.by_name.iter().find(|&(&own, _)| self.symbols.export(own) == *name).map(|(_, &number)| number)
    }

    /// The differences that hold in `model`, where one that is missed by a known amount is loosened by that.
    fn holding(&self, model: &Model) -> Vec<Difference<()>> {
        let holding = self.rules.differences().iter().filter(|edge| model.holds_there(edge.condition));
        let loosened = model.excesses.iter().flat_map(|&(constraint, excess)| {
            let edges = self.demanded(constraint).into_iter().flat_map(|(comparison, _)| comparison.edges(()));
            edges.map(move |edge| Difference { least: edge.least - excess, ..edge })
        });
        holding.map(|edge| edge.under(())).chain(loosened).collect()
    }

    /// By number, the least value that `model` allows.
    pub fn values(&self, model: &Model) -> Vec<i64> {
        least_values(self.numbers.count(), &self.holding(model)).into_iter().map(|(value, _)| value).collect()
    }

    /// None if the number has no lower bound.
    pub fn least_value(&self, number: u32, model: &Model) -> Option<i64> {
        debug_assert!((number as usize) < self.numbers.count());
        let (value, is_bounded) = least_values(self.numbers.count(), &self.holding(model))[number as usize];
        is_bounded.then_some(value)
    }

    /// The variables of the differences that `model` has or violates, in order and with their values.
    pub fn assignment(&self, model: &Model) -> Vec<(Symbol, i64)> {
        if !self.numbers.is_used() {
            return Vec::new();
        }
        let values = self.values(model);
        let mut is_used = vec![false; self.numbers.count()];
        let violated = model.violated.iter().filter_map(|&constraint| self.demanded(constraint));
        let ends = self.holding(model).into_iter().map(|edge| [edge.from, edge.to]);
        ends.chain(violated.map(|(one, _)| [one.plus, one.minus]))
            .flatten()
            .for_each(|end| is_used[end as usize] = true);
        let named = |number: usize| Some((self.numbers.name(number as u32)?, values[number]));
        let mut assignment: Vec<_> = (0..values.len()).filter(|&number| is_used[number]).filter_map(named).collect();
        assignment.sort_by(|first, second| self.symbols.compare(first.0, second.0));
        assignment
    }

    /// For each variable that another must follow by some time, the least such time.
    pub fn least_lags(&self, model: &Model) -> FxHashMap<Symbol, i64> {
        let mut lags = FxHashMap::default();
        for edge in self.holding(model).into_iter().filter(|edge| edge.least > 0) {
            if let Some(name) = self.numbers.name(edge.from) {
                let lag = lags.entry(name).or_insert(edge.least);
                *lag = edge.least.min(*lag);
            }
        }
        lags
    }

    /// As in clingo-dl: `x=3 y=5`.
    pub fn assignment_line(&self, model: &Model) -> String {
        let pairs =
            self.assignment(model).into_iter().map(|(name, value)| format!("{}={value}", self.symbols.show(name)));
        pairs.collect::<Vec<_>>().join(" ")
    }

    /// As in the JSON of clingo-dl: `dl(x,3)`.
    pub fn assignment_atoms(&self, model: &Model) -> impl Iterator<Item = String> {
        self.assignment(model).into_iter().map(|(name, value)| format!("dl({},{value})", self.symbols.show(name)))
    }

    /// How `values` break the difference that a constraint demands, and by how much.
    pub(super) fn excess(&self, constraint: u32, values: &[i64]) -> Option<(Breach, i64)> {
        let (comparison, _) = self.demanded(constraint)?;
        let value = |number: u32| values[number as usize];
        let excess = comparison.edges(()).map(|edge| value(edge.from) + edge.least - value(edge.to)).max();
        let value = value(comparison.plus) - value(comparison.minus);
        let allowed = (comparison.relation, comparison.bound);
        Some((Breach { quantity: Quantity::Difference, value, allowed: vec![allowed] }, excess.unwrap_or(1).max(1)))
    }
}
