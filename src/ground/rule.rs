//! Rules as the grounder evaluates them: no pools, intervals as goals, and variables as numbered slots.
//!
//! The named global variables of a statement take the first slots, then come its other variables, then ours.

use crate::program::{PredicateId, StatementId};
use crate::symbol::Relation;
use crate::syntax::{Function, Node};
use sseq_solver::Sign;

/// A term in postfix order, of values, slots, functions and arithmetic.
pub type Expr = Vec<Node>;

pub fn slots_of(expr: &[Node]) -> impl Iterator<Item = u32> + Clone {
    expr.iter().filter_map(|node| if let Node::Slot(slot) = node { Some(*slot) } else { None })
}

pub fn is_bound(expr: &[Node], bound: &[bool]) -> bool {
    slots_of(expr).all(|slot| bound[slot as usize])
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub predicate: PredicateId,
    pub args: Vec<Expr>,
}

impl Pattern {
    pub fn slots(&self) -> impl Iterator<Item = u32> + Clone {
        self.args.iter().flat_map(|arg| slots_of(arg))
    }
}

/// One thing that a body or a condition requires.
#[derive(Clone, Debug)]
pub enum Goal {
    /// A positive atom has no arithmetic: an equation beside it holds that.
    Atom(Sign, Pattern),
    Compare(Expr, Relation, Expr),
    Range(u32, Expr, Expr),
    /// The slot is one of the host's values for a function.
    Call(u32, Expr),
    Aggregate(Box<Aggregate>),
    Conjunction(Box<Conjunction>),
    Fold(Box<Fold>),
}

#[derive(Clone, Debug)]
pub struct Aggregate {
    pub sign: Sign,
    pub function: Function,
    /// Each a tuple and its condition.
    pub elements: Vec<(Expr, Vec<Goal>)>,
    /// Each with the aggregate on its left, and a slot on its right.
    pub guards: Vec<(Relation, u32)>,
    /// The global slots in the elements.
    pub globals: Vec<u32>,
    /// Set if it is a theory atom. The guards are then its name, and the term behind its operator.
    pub theory: Option<TheoryUse>,
}

#[derive(Clone, Copy, Debug)]
pub struct TheoryUse {
    pub operator: Option<crate::symbol::Name>,
    /// One in a head stands in the body of a constraint.
    pub placement: crate::syntax::Placement,
    pub is_built_in: bool,
}

/// A conditional literal in a body: for each instance of the condition, one of the consequents has an instance.
#[derive(Clone, Debug)]
pub struct Conjunction {
    pub condition: Vec<Goal>,
    pub consequents: Vec<Vec<Goal>>,
    pub globals: Vec<u32>,
}

/// Some instance of the goals has a value in `slot` that stands in `relation` to `bound`. No user writes this.
#[derive(Clone, Debug)]
pub struct Fold {
    pub goals: Vec<Goal>,
    /// The slots that the goals share with the rest of the rule.
    pub keys: Vec<u32>,
    pub slot: u32,
    pub relation: Relation,
    pub bound: Expr,
    /// Whether the rule is a constraint. The fold then comes last in its join, and so sees whole instances.
    pub ends_constraint: bool,
}

impl Goal {
    /// The slots that the goal shares with its neighbours.
    pub fn slots(&self) -> Vec<u32> {
        match self {
            Goal::Atom(_, pattern) => pattern.slots().collect(),
            Goal::Compare(left, _, right) => slots_of(left).chain(slots_of(right)).collect(),
            Goal::Range(slot, low, high) => slots_of(low).chain(slots_of(high)).chain([*slot]).collect(),
            Goal::Call(slot, term) => slots_of(term).chain([*slot]).collect(),
            Goal::Aggregate(aggregate) => {
                aggregate.guards.iter().map(|&(_, slot)| slot).chain(aggregate.globals.clone()).collect()
            }
            Goal::Conjunction(conjunction) => conjunction.globals.clone(),
            Goal::Fold(fold) => fold.keys.iter().copied().chain(slots_of(&fold.bound)).collect(),
        }
    }

    /// The same with other slots, for an atom, a comparison, a range, or an aggregate of those.
    pub fn renamed(&self, rename: &impl Fn(u32) -> u32) -> Goal {
        let node = |&node: &Node| if let Node::Slot(slot) = node { Node::Slot(rename(slot)) } else { node };
        let expr = |expr: &Expr| expr.iter().map(node).collect::<Expr>();
        match self {
            Goal::Atom(sign, Pattern { predicate, args }) => {
                Goal::Atom(*sign, Pattern { predicate: *predicate, args: args.iter().map(expr).collect() })
            }
            Goal::Compare(left, relation, right) => Goal::Compare(expr(left), *relation, expr(right)),
            Goal::Range(slot, low, high) => Goal::Range(rename(*slot), expr(low), expr(high)),
            Goal::Aggregate(aggregate) => {
                let element = |(tuple, goals): &(Expr, Vec<Goal>)| {
                    (expr(tuple), goals.iter().map(|goal| goal.renamed(rename)).collect())
                };
                Goal::Aggregate(Box::new(Aggregate {
                    elements: aggregate.elements.iter().map(element).collect(),
                    guards: aggregate.guards.iter().map(|&(relation, slot)| (relation, rename(slot))).collect(),
                    globals: aggregate.globals.iter().copied().map(rename).collect(),
                    ..**aggregate
                }))
            }
            Goal::Call(..) | Goal::Conjunction(_) | Goal::Fold(_) => {
                unreachable!("a rule with such a goal is left as it is")
            }
        }
    }

    /// The goals inside an aggregate, a conditional literal or a fold. They nest no further.
    pub fn inner(&self) -> Vec<&Goal> {
        match self {
            Goal::Aggregate(aggregate) => aggregate.elements.iter().flat_map(|(_, condition)| condition).collect(),
            Goal::Conjunction(inner) => inner.condition.iter().chain(inner.consequents.iter().flatten()).collect(),
            Goal::Fold(fold) => fold.goals.iter().collect(),
            _ => Vec::new(),
        }
    }

    pub fn atom(&self) -> Option<(Sign, PredicateId)> {
        if let Goal::Atom(sign, pattern) = self { Some((*sign, pattern.predicate)) } else { None }
    }

    /// Whether this is an atom, a comparison or a range, so that a trial of it adds no rule and calls no host.
    pub fn is_plain(&self) -> bool {
        matches!(self, Goal::Atom(..) | Goal::Compare(..) | Goal::Range(..))
    }
}

/// A conditional literal in a head. For each instance of the condition, all instances of the members must hold.
#[derive(Clone, Debug)]
pub struct Disjunct {
    pub condition: Vec<Goal>,
    /// A member without an atom must have no instance that holds.
    pub members: Vec<(Vec<Goal>, Option<Pattern>)>,
}

#[derive(Clone, Debug)]
pub enum Head {
    /// With one atom a normal rule, and with none a constraint.
    Disjunction(Vec<Pattern>, Vec<Disjunct>),
    Choice(Pattern),
    External(Pattern, Expr),
}

impl Head {
    pub fn atom(pattern: Pattern) -> Head {
        Head::Disjunction(vec![pattern], Vec::new())
    }

    pub fn disjuncts(&self) -> &[Disjunct] {
        if let Head::Disjunction(_, disjuncts) = self { disjuncts } else { &[] }
    }

    /// The atoms that have no condition.
    pub fn atoms(&self) -> &[Pattern] {
        match self {
            Head::Disjunction(atoms, _) => atoms,
            Head::Choice(atom) | Head::External(atom, _) => std::slice::from_ref(atom),
        }
    }

    pub fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.atoms()
            .iter()
            .chain(self.disjuncts().iter().flat_map(|disjunct| &disjunct.members).flat_map(|(_, atom)| atom))
    }

    pub fn goals(&self) -> impl Iterator<Item = &Goal> {
        self.disjuncts()
            .iter()
            .flat_map(|disjunct| disjunct.condition.iter().chain(disjunct.members.iter().flat_map(|(goals, _)| goals)))
    }

    pub fn slots(&self) -> Vec<u32> {
        let value = if let Head::External(_, value) = self { &value[..] } else { &[] };
        self.patterns()
            .flat_map(Pattern::slots)
            .chain(self.goals().flat_map(Goal::slots))
            .chain(slots_of(value))
            .collect()
    }

    pub fn is_constraint(&self) -> bool {
        self.patterns().next().is_none()
    }
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub head: Head,
    pub body: Vec<Goal>,
    pub statement: StatementId,
    /// How many slots stand for variables that the user wrote, and how many there are in all.
    pub written: u32,
    pub slots: u32,
    /// Whether the rule is kept as it is written, whatever is known of its atoms.
    pub verbatim: bool,
}

impl Rule {
    /// The atoms inside aggregates and conditions.
    pub fn inner_atoms(&self) -> impl Iterator<Item = (Sign, PredicateId)> {
        self.body.iter().flat_map(Goal::inner).chain(self.head.goals()).filter_map(Goal::atom)
    }

    pub fn body_atoms(&self) -> impl Iterator<Item = (Sign, PredicateId)> {
        self.body.iter().filter_map(Goal::atom).chain(self.inner_atoms())
    }

    /// Whether the rule can produce a value that is in none of its positive atoms.
    /// If it `believes`, the atoms under its `not` count as produced.
    pub fn invents_values(&self, believes: bool) -> bool {
        let computes = |goal: &Goal| match goal {
            Goal::Atom(sign, atom) => believes && *sign != Sign::Positive && atom.args.iter().any(|arg| arg.len() > 1),
            Goal::Compare(_, Relation::Equal, _) | Goal::Range(..) | Goal::Call(..) | Goal::Aggregate(_) => true,
            Goal::Conjunction(_) => believes,
            Goal::Compare(..) | Goal::Fold(_) => false,
        };
        self.head.patterns().flat_map(|head| &head.args).any(|arg| arg.len() > 1)
            || self.body.iter().chain(self.head.goals()).any(computes)
    }
}
