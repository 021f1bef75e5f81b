//! Literals, conditional literals and aggregates to goals.

use super::terms::join;
use super::{Alternatives, Lowering, product};
use crate::ground::rule::{self, Conjunction, Expr, Goal, Head, Pattern, slots_of};
use crate::symbol::{Name, Relation};
use crate::syntax::{Aggregate, BodyItem, Claim, Conditional, Element, Function, Guard, Literal, Node, Term, fold};
use sseq_solver::Sign;

impl Lowering<'_> {
    pub fn body_item(&mut self, item: &BodyItem) -> Alternatives {
        match item {
            BodyItem::Literal(Conditional { literal, condition: None, .. }) => self.literal(literal, literal.sign),
            BodyItem::Literal(Conditional { literal, condition: Some(condition), .. }) => {
                let consequents = self.literal(literal, literal.sign);
                let conditions = self.conjunction(condition).into_iter();
                let goal = |condition: Vec<Goal>| {
                    let globals =
                        self.globals(condition.iter().chain(consequents.iter().flatten()).flat_map(Goal::slots));
                    Goal::Conjunction(Box::new(Conjunction { condition, consequents: consequents.clone(), globals }))
                };
                vec![conditions.map(goal).collect()]
            }
            BodyItem::Theory(sign, atom) => self.theory_atom(*sign, atom, crate::syntax::Placement::Body),
            BodyItem::Aggregate(sign, aggregate) => {
                self.note_extension(aggregate.span);
                self.aggregate(*sign, aggregate)
            }
        }
    }

    pub fn globals(&self, slots: impl Iterator<Item = u32>) -> Vec<u32> {
        let mut globals: Vec<u32> = slots.filter(|&slot| slot < self.scope.globals).collect();
        globals.sort_unstable();
        globals.dedup();
        globals
    }

    pub fn conjunction(&mut self, literals: &[Literal]) -> Alternatives {
        literals.iter().fold(vec![Vec::new()], |all, literal| product(all, self.literal(literal, literal.sign)))
    }

    pub fn literal(&mut self, literal: &Literal, sign: Sign) -> Alternatives {
        self.counted_literal(literal, sign).into_iter().map(|(_, goals)| goals).collect()
    }

    /// Each alternative of a literal, with the terms that tell it from other literals when it is counted.
    fn counted_literal(&mut self, literal: &Literal, sign: Sign) -> Vec<(Vec<Expr>, Vec<Goal>)> {
        match &literal.claim {
            Claim::Constant(value) => Vec::from_iter((*value != (sign == Sign::Not)).then(Default::default)),
            Claim::Comparison(first, links) => self.comparison(first, links, sign),
            Claim::Atom(term) => {
                if sign == Sign::NotNot {
                    self.note_extension(literal.span);
                }
                let atoms = self.terms(&term.nodes).into_iter();
                atoms.map(|(atom, goals)| self.atom(atom, sign, goals, term)).collect()
            }
        }
    }

    fn atom(&mut self, mut atom: Expr, sign: Sign, mut goals: Vec<Goal>, term: &Term) -> (Vec<Expr>, Vec<Goal>) {
        let written = self.pattern(&atom);
        self.store.known.extensions[written.predicate as usize].in_body.get_or_insert(term.span);
        let pattern = if sign == Sign::Positive {
            self.positive(atom.clone(), &mut goals)
        } else if slots_of(&atom).any(|slot| self.scope.is_anonymous(slot)) {
            let projection = self.project(&atom);
            let mark = vec![Node::Value(self.store.program.symbols.integer(projection.predicate.into()))];
            atom = join(
                [projection.args.clone(), vec![mark]].concat(),
                Node::Function(Name::EMPTY, projection.args.len() as u32 + 1),
            );
            projection
        } else {
            written
        };
        goals.push(Goal::Atom(sign, pattern));
        (vec![atom], goals)
    }

    /// `not p(X,_)` means that no such atom holds. Defines an auxiliary atom that says that one does.
    fn project(&mut self, atom: &[Node]) -> Pattern {
        let mut outer = Vec::new();
        let mut inner = Vec::new();
        let (general, _) = fold(atom, |node, parts: Vec<(Expr, bool)>| {
            let has_anonymous = parts.iter().any(|&(_, is_open)| is_open)
                || matches!(node, Node::Slot(slot) if self.scope.is_anonymous(slot));
            let generalise = |(part, is_open): (Expr, bool)| {
                if is_open || !has_anonymous {
                    return part;
                }
                outer.push(part);
                inner.push(vec![Node::Slot(self.fresh_slot())]);
                inner[inner.len() - 1].clone()
            };
            (join(parts.into_iter().map(generalise).collect(), node), has_anonymous)
        });
        let predicate = self.store.auxiliary_predicate(outer.len());
        let mut body = Vec::new();
        let general = self.positive(general, &mut body);
        body.push(Goal::Atom(Sign::Positive, general));
        self.add(Head::atom(Pattern { predicate, args: inner }), body);
        Pattern { predicate, args: outer }
    }

    fn comparison(&mut self, first: &Term, links: &[Guard], sign: Sign) -> Vec<(Vec<Expr>, Vec<Goal>)> {
        let mut alternatives = Vec::new();
        for (terms, goals) in self.term_lists([first].into_iter().chain(links.iter().map(|link| &link.term))) {
            let mut compare = |at: usize, relation: Relation, goals: &mut Vec<Goal>| {
                let side =
                    |term: &Expr| if relation == Relation::Equal { self.matchable(term, goals) } else { term.clone() };
                let [left, right] = [&terms[at], &terms[at + 1]].map(side);
                goals.push(Goal::Compare(left, relation, right));
            };
            let relations = links.iter().map(|link| link.relation).enumerate();
            if sign == Sign::Not {
                for (at, relation) in relations {
                    let mut goals = goals.clone();
                    compare(at, relation.negated(), &mut goals);
                    alternatives.push((terms.clone(), goals));
                }
            } else {
                let mut goals = goals;
                relations.for_each(|(at, relation)| compare(at, relation, &mut goals));
                alternatives.push((terms, goals));
            }
        }
        alternatives
    }

    /// In each alternative the aggregate comes last, after the goals that its guards need.
    pub fn aggregate(&mut self, sign: Sign, aggregate: &Aggregate) -> Alternatives {
        let numbered = aggregate.elements.iter().enumerate();
        let elements: Vec<(Expr, Vec<Goal>)> =
            numbered.flat_map(|(number, element)| self.element(element, number)).collect();
        let inner =
            elements.iter().flat_map(|(tuple, goals)| slots_of(tuple).chain(goals.iter().flat_map(Goal::slots)));
        let globals = self.globals(inner);
        let mut alternatives = Vec::new();
        let function = aggregate.function.unwrap_or(Function::Count);
        for (bounds, mut goals) in self.term_lists(aggregate.bounds().map(|(_, bound)| bound)) {
            let mut guard = |((relation, _), bound): ((Relation, &Term), Expr)| {
                if !matches!(function, Function::Min | Function::Max) {
                    self.store.warn_if_unset(&bound, self.span);
                }
                let bound = self.matchable(&bound, &mut goals);
                (relation, self.name(bound, &mut goals))
            };
            let mut guards: Vec<(Relation, u32)> = aggregate.bounds().zip(bounds).map(&mut guard).collect();
            // An aggregate binds one variable, so `X = #count { ... } = Y` binds the other by an equation.
            if let ([(Relation::Equal, first), (Relation::Equal, second)], Sign::Positive) = (&guards[..], sign) {
                goals.push(Goal::Compare(vec![Node::Slot(*first)], Relation::Equal, vec![Node::Slot(*second)]));
                guards.pop();
            }
            let (elements, globals) = (elements.clone(), globals.clone());
            goals.push(Goal::Aggregate(Box::new(rule::Aggregate {
                sign,
                function,
                elements,
                guards,
                globals,
                theory: None,
            })));
            alternatives.push(goals);
        }
        alternatives
    }

    pub fn element(&mut self, element: &Element, number: usize) -> Vec<(Expr, Vec<Goal>)> {
        let mut conditions = self.conjunction(&element.condition);
        let tuples = match (&element.tuple, &element.literal) {
            (Some(tuple), literal) => {
                conditions = product(conditions, self.conjunction(literal.as_slice()));
                self.tuples(tuple)
            }
            (None, Some(literal)) => {
                // An atom counts once for each sign. Other literals count once for each element that they stand in.
                let kind = if let Claim::Atom(_) = literal.claim { literal.sign as i64 } else { 3 + number as i64 };
                let kind = vec![Node::Value(self.store.program.symbols.integer(kind))];
                let tuple = |(mut terms, goals): (Vec<Expr>, Vec<Goal>)| {
                    terms.push(kind.clone());
                    let root = Node::Function(Name::EMPTY, terms.len() as u32);
                    (join(terms, root), goals)
                };
                self.counted_literal(literal, literal.sign).into_iter().map(tuple).collect()
            }
            (None, None) => Vec::new(),
        };
        let with_conditions = |(tuple, goals): &(Expr, Vec<Goal>)| {
            conditions.iter().map(|condition| (tuple.clone(), [&goals[..], condition].concat())).collect::<Vec<_>>()
        };
        tuples.iter().flat_map(with_conditions).collect()
    }
}
