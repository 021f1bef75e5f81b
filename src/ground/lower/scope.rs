//! Numbers the variables of a statement, and puts in the values of constants.
//!
//! A variable is global if it stands outside all aggregate elements and conditional literals. Each element has slots
//! of its own for the others, and each `_` has one.

use super::constants::Constants;
use super::{CoreHead, CoreStatement};
use crate::source::Span;
use crate::symbol::Name;
use crate::syntax::{Aggregate, BodyItem, Claim, Conditional, Element, Head, Literal, Node, Term, TheoryAtom};
use rustc_hash::FxHashMap;

pub(super) struct Scope {
    /// For each slot the name of its variable, and its first use.
    pub variables: Vec<(Name, Span)>,
    pub globals: u32,
    /// The global slots that also stand in elements or conditional literals.
    shared: Vec<u32>,
}

/// A term, and whether it is an atom: the name of an atom is no constant.
type Use<'a> = (&'a mut Term, bool);

#[derive(Default)]
struct Uses<'a> {
    global: Vec<Use<'a>>,
    local: Vec<Vec<Use<'a>>>,
}

fn uses_of(literal: &mut Literal) -> impl Iterator<Item = Use<'_>> {
    let is_atom = matches!(literal.claim, Claim::Atom(_));
    literal.terms_mut().into_iter().map(move |term| (term, is_atom))
}

impl<'a> Uses<'a> {
    fn conditional(&mut self, Conditional { literal, condition, .. }: &'a mut Conditional) {
        match condition {
            None => self.global.extend(uses_of(literal)),
            Some(condition) => {
                self.local.push(uses_of(literal).chain(condition.iter_mut().flat_map(uses_of)).collect())
            }
        }
    }

    fn aggregate(&mut self, aggregate: &'a mut Aggregate) {
        self.global.extend(aggregate.left.iter_mut().chain(&mut aggregate.right).map(|guard| (&mut guard.term, false)));
        self.elements(&mut aggregate.elements);
    }

    fn theory_atom(&mut self, TheoryAtom { name, elements, guard, .. }: &'a mut TheoryAtom) {
        self.global.extend([(name, true)].into_iter().chain(guard.iter_mut().map(|(_, term)| (term, false))));
        self.elements(elements);
    }

    fn elements(&mut self, elements: &'a mut [Element]) {
        for element in elements {
            let tuple = element.tuple.iter_mut().flatten().map(|term| (term, false));
            self.local.push(
                tuple.chain(element.literal.iter_mut().chain(&mut element.condition).flat_map(uses_of)).collect(),
            );
        }
    }
}

impl Scope {
    pub fn resolve(statement: &mut CoreStatement, constants: &Constants) -> Scope {
        let mut uses = Uses::default();
        match &mut statement.head {
            CoreHead::Rule(Head::Disjunction(heads)) => heads.iter_mut().for_each(|head| uses.conditional(head)),
            CoreHead::Rule(Head::Aggregate(aggregate)) => uses.aggregate(aggregate),
            CoreHead::Rule(Head::Theory(atom)) => uses.theory_atom(atom),
            CoreHead::Directive(directive, terms) => {
                let has_atom = directive.has_atom();
                uses.global.extend(terms.iter_mut().enumerate().map(|(at, term)| (term, has_atom && at == 0)));
            }
        }
        for item in &mut statement.body {
            match item {
                BodyItem::Literal(literal) => uses.conditional(literal),
                BodyItem::Aggregate(_, aggregate) => uses.aggregate(aggregate),
                BodyItem::Theory(_, atom) => uses.theory_atom(atom),
            }
        }
        let mut scope = Scope { variables: Vec::new(), globals: 0, shared: Vec::new() };
        let mut globals = FxHashMap::default();
        for (&node, &span) in uses.global.iter().flat_map(|(term, _)| term.nodes.iter().zip(&term.spans)) {
            if let Node::Variable(name) = node
                && name != Name::EMPTY
            {
                globals.entry(name).or_insert_with(|| scope.add(name, span));
            }
        }
        scope.globals = scope.len();
        for node in uses.local.iter().flatten().flat_map(|(term, _)| &term.nodes) {
            if let Node::Variable(name) = node {
                scope.shared.extend(globals.get(name));
            }
        }
        for terms in [uses.global].into_iter().chain(uses.local) {
            scope.number(terms, &globals, constants);
        }
        scope
    }

    fn add(&mut self, name: Name, span: Span) -> u32 {
        self.variables.push((name, span));
        self.len() - 1
    }

    fn number(&mut self, terms: Vec<Use>, globals: &FxHashMap<Name, u32>, constants: &Constants) {
        let mut locals = FxHashMap::default();
        for (term, is_atom) in terms {
            constants.substitute(&mut term.nodes, is_atom);
            for (node, &span) in term.nodes.iter_mut().zip(&term.spans) {
                let Node::Variable(name) = *node else { continue };
                *node = Node::Slot(match globals.get(&name) {
                    Some(&slot) => slot,
                    None if name == Name::EMPTY => self.add(name, span),
                    None => *locals.entry(name).or_insert_with(|| self.add(name, span)),
                });
            }
        }
    }

    pub fn len(&self) -> u32 {
        self.variables.len() as u32
    }

    pub fn global_names(&self) -> impl Iterator<Item = Name> {
        self.variables[..self.globals as usize].iter().map(|&(name, ..)| name)
    }

    pub fn has_anonymous(&self) -> bool {
        (0..self.len()).any(|slot| self.is_anonymous(slot))
    }

    pub fn is_also_local(&self, slot: u32) -> bool {
        self.shared.contains(&slot)
    }

    pub fn is_anonymous(&self, slot: u32) -> bool {
        self.variables.get(slot as usize).is_some_and(|&(name, ..)| name == Name::EMPTY)
    }
}
