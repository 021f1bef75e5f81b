//! The instances of a fold's goals for one combination of keys, and the auxiliary atoms over them.

use crate::ground::store::Store;
use crate::symbol::{Relation, Symbol, Symbols};
use sseq_solver::{Groups, Literal, Rule};
use std::ops::Range;

/// What is known of "one of these members holds".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Any {
    Never,
    If(Literal),
    Always,
}

/// An instance of the goals.
#[derive(Clone, Copy, Debug)]
pub(super) struct Member {
    pub value: Symbol,
    /// A place in `Chains::bodies`.
    pub body: usize,
}

/// So many of the lowest members, together with so many of the highest.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ends {
    pub lowest: usize,
    pub highest: usize,
}

#[derive(Debug)]
pub(super) struct Chains {
    /// Sorted by value.
    pub members: Vec<Member>,
    bodies: Groups<Literal>,
    /// Place `n` is for the `n` lowest members, or the `n` highest. Both grow on demand.
    lowest: Vec<Any>,
    highest: Vec<Any>,
    /// By the first member with some value: for all members with other values.
    others: Vec<Option<Any>>,
}

impl Chains {
    pub fn new(mut members: Vec<Member>, bodies: Groups<Literal>, symbols: &Symbols) -> Self {
        debug_assert!(members.iter().all(|member| member.body < bodies.keys()));
        members.sort_by(|a, b| symbols.compare(a.value, b.value));
        Chains { members, bodies, lowest: vec![Any::Never], highest: vec![Any::Never], others: Vec::new() }
    }

    pub fn body(&self, place: usize) -> &[Literal] {
        &self.bodies[self.members[place].body]
    }

    /// The places of the members with this value, or where they would stand.
    pub fn places_of(&self, value: Symbol, symbols: &Symbols) -> Range<usize> {
        let order = |member: &Member| symbols.compare(member.value, value);
        self.members.partition_point(|member| order(member).is_lt())
            ..self.members.partition_point(|member| order(member).is_le())
    }

    /// The members that stand in `relation` to those at `places`.
    pub fn related(&self, relation: Relation, places: &Range<usize>) -> Ends {
        let all = self.members.len();
        let (lowest, highest) = match relation {
            Relation::Less => (places.start, 0),
            Relation::AtMost => (places.end, 0),
            Relation::AtLeast => (0, all - places.start),
            Relation::Greater => (0, all - places.end),
            Relation::Unequal if places.is_empty() => (all, 0),
            Relation::Unequal => (places.start, all - places.end),
            Relation::Equal => unreachable!("an equation is a lookup, and is never folded"),
        };
        Ends { lowest, highest }
    }

    pub fn any_of(&mut self, Ends { lowest, highest }: Ends, store: &mut Store) -> Any {
        debug_assert!(lowest + highest <= self.members.len());
        for place in self.lowest.len() - 1..lowest {
            self.lowest.push(either(self.lowest[place], self.body(place), store));
        }
        for place in self.highest.len() - 1..highest {
            self.highest.push(either(self.highest[place], self.body(self.members.len() - 1 - place), store));
        }
        match (self.lowest[lowest], self.highest[highest]) {
            (Any::Always, _) | (_, Any::Always) => Any::Always,
            (Any::Never, only) | (only, Any::Never) => only,
            (below, Any::If(above)) => {
                self.others.resize(self.members.len(), None);
                *self.others[lowest].get_or_insert_with(|| either(below, &[above], store))
            }
        }
    }

    /// Whether members with two different values hold.
    pub fn any_two_values(&self, store: &mut Store) -> Any {
        let mut terms = Vec::new();
        let mut bound = 2;
        for alike in self.members.chunk_by(|a, b| a.value == b.value) {
            match alike.iter().fold(Any::Never, |any, member| either(any, &self.bodies[member.body], store)) {
                Any::Never => {}
                Any::If(literal) => terms.push(literal),
                Any::Always => bound -= 1,
            }
        }
        if bound <= 0 {
            return Any::Always;
        } else if (terms.len() as i64) < bound {
            return Any::Never;
        }
        let reached = store.auxiliary();
        store.define(Rule::sum(&reached, &terms, &vec![1; terms.len()], bound));
        Any::If(reached)
    }
}

fn either(first: Any, body: &[Literal], store: &mut Store) -> Any {
    match first {
        _ if body.is_empty() => Any::Always,
        Any::Always => Any::Always,
        Any::Never => Any::If(store.conjoin(body)),
        Any::If(first) => {
            let either = store.auxiliary();
            store.define(Rule::basic(&[either], &[first]));
            store.define(Rule::basic(&[either], body));
            Any::If(either)
        }
    }
}
