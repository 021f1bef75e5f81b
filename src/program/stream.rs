//! The one stream of ground statements. The grounder, the backend and the readers feed it, and a program or a writer
//! takes it. A program gives it back.

use super::{External, Heuristic, Origin, Program, TheoryAtom};
use crate::source::Diagnostic;
use crate::symbol::{OwnedSymbol, Symbol};
use rustc_hash::FxHashMap;
use sseq_solver::{Atom, Literal, Rule, Rules};
use std::borrow::Cow;
use std::io;

#[derive(Clone, Debug)]
pub enum GroundStatement<'a> {
    Rule(Rule<'a>),
    Minimize {
        priority: i64,
        terms: Cow<'a, [(Literal, i64)]>,
    },
    External(Atom, External),
    /// It holds in the next search alone.
    Assume(Literal),
    Project(Cow<'a, [Atom]>),
    Heuristic(Cow<'a, Heuristic>),
    /// There is an edge between two nodes while an atom is true. The edges must have no cycle.
    Edge {
        from: i64,
        to: i64,
        condition: Atom,
    },
    Theory(Cow<'a, TheoryAtom>),
    Show(Atom),
    /// The term is shown while the atom is true.
    ShowTerm(Symbol, Atom),
}

impl GroundStatement<'_> {
    pub fn atoms(&self) -> Vec<Atom> {
        use GroundStatement::*;
        let of = |literals: &[Literal]| literals.iter().map(|literal| literal.atom()).collect::<Vec<_>>();
        match self {
            Rule(rule) => [of(rule.head), of(rule.body)].concat(),
            Minimize { terms, .. } => terms.iter().map(|(literal, _)| literal.atom()).collect(),
            Assume(literal) => vec![literal.atom()],
            Project(atoms) => atoms.to_vec(),
            Theory(atom) => atom.atoms().collect(),
            Heuristic(heuristic) => [vec![heuristic.atom], of(&heuristic.condition)].concat(),
            External(atom, _) | Edge { condition: atom, .. } | Show(atom) | ShowTerm(_, atom) => vec![*atom],
        }
    }
}

/// A way out for statements that are only to be written, so that a large program never has to be held.
pub trait Outlet: Send + Sync {
    /// Returns false for a statement that has to wait in the program until all atoms are known.
    fn take(&mut self, statement: &GroundStatement) -> bool;

    /// Writes the rest, which `program` holds. A failure of `take` shows only here.
    fn finish(self: Box<Self>, program: &Program) -> io::Result<()>;
}

impl Program {
    /// Only weights can be at fault, by their size.
    #[inline]
    pub fn add(&mut self, statement: GroundStatement, origin: Origin) -> Result<(), Diagnostic> {
        match statement {
            GroundStatement::Rule(rule) => self.push(rule, origin),
            GroundStatement::Minimize { priority, terms } => self.add_weak(priority, &terms, origin)?,
            GroundStatement::External(atom, value) => self.declare_external(atom, value, origin),
            GroundStatement::Assume(literal) => self.assumptions.push((literal, origin)),
            GroundStatement::Project(atoms) => self.projected.get_or_insert_default().extend_from_slice(&atoms),
            GroundStatement::Heuristic(heuristic) => self.heuristics.push(heuristic.into_owned()),
            GroundStatement::Edge { from, to, condition } => self.edges.push(from, to, condition, origin.statement),
            GroundStatement::Theory(atom) => self.theory.atoms.push((atom.into_owned(), origin)),
            GroundStatement::Show(atom) => self.shown.push(atom),
            GroundStatement::ShowTerm(term, atom) => self.shown_terms.push((term, atom)),
        }
        Ok(())
    }

    /// The statements by their kinds, in the order of those. Edges must have become rules.
    pub fn stream(&self) -> impl Iterator<Item = GroundStatement<'_>> {
        use GroundStatement::*;
        let weak = self.weak.iter().map(|weak| Minimize { priority: weak.priority, terms: Cow::from(&weak.terms) });
        (self.rules.iter().map(Rule).chain(weak))
            .chain(self.externals.open.iter().map(|(&atom, &(value, _))| External(atom, value)))
            .chain(self.assumptions.iter().map(|&(literal, _)| Assume(literal)))
            .chain(self.projected.iter().map(|atoms| Project(Cow::from(atoms))))
            .chain(self.heuristics.iter().map(|heuristic| Heuristic(Cow::Borrowed(heuristic))))
            .chain(self.theory.atoms.iter().map(|(atom, _)| Theory(Cow::Borrowed(atom))))
            .chain(self.shown.iter().map(|&atom| Show(atom)))
            .chain(self.shown_terms.iter().map(|&(term, atom)| ShowTerm(term, atom)))
    }
}

/// Ground statements apart from their program, so that another grounding can take them. Each atom has a name.
#[derive(Debug, Default)]
pub struct Excerpt {
    pub rules: Rules,
    /// None shows anything, and each `Minimize` and `Project` has one member.
    pub directives: Vec<GroundStatement<'static>>,
    pub shown_terms: Vec<(OwnedSymbol, Atom)>,
    pub names: FxHashMap<Atom, OwnedSymbol>,
}

impl Excerpt {
    pub fn stream(&self) -> impl Iterator<Item = GroundStatement<'_>> {
        self.rules.iter().map(GroundStatement::Rule).chain(self.directives.iter().cloned())
    }
}

/// A sum with its negative weights moved to the complements of their literals.
pub struct PositiveSum {
    body: Vec<Literal>,
    weights: Vec<i64>,
    bound: i64,
}

impl PositiveSum {
    /// An error is its message.
    pub fn new(bound: i64, terms: &[(Literal, i64)]) -> Result<Self, &'static str> {
        let add = |total: i64, &(_, weight): &(Literal, i64)| total.checked_add(weight.checked_abs()?);
        terms.iter().try_fold(0, add).ok_or("the weights of a sum add up to more than 64 bits")?;
        let negative: i64 = terms.iter().map(|&(_, weight)| weight.min(0)).sum();
        Ok(PositiveSum {
            body: terms.iter().map(|&(literal, weight)| if weight < 0 { literal.negated() } else { literal }).collect(),
            weights: terms.iter().map(|(_, weight)| weight.abs()).collect(),
            bound: bound.checked_sub(negative).ok_or("a bound does not fit 64 bits")?.max(0),
        })
    }

    pub fn rule<'a>(&'a self, head: &'a Literal) -> GroundStatement<'a> {
        GroundStatement::Rule(Rule::sum(head, &self.body, &self.weights, self.bound))
    }
}
