//! Terms to expressions: pools are multiplied out, intervals become goals, and ground parts are evaluated.

use super::{Lowering, product};
use crate::ground::rule::{Expr, Goal, Pattern};
use crate::symbol::{Name, Relation, UnaryOp, Value};
use crate::syntax::evaluate;
use crate::syntax::{Node, Signature, Term, fold, operands};

fn unpool(nodes: &[Node]) -> Vec<Expr> {
    if !nodes.iter().any(|node| matches!(node, Node::Pool(_))) {
        return vec![nodes.to_vec()];
    }
    fold(nodes, |node, parts: Vec<Vec<Expr>>| match node {
        Node::Pool(_) => parts.into_iter().flatten().collect(),
        _ => parts.into_iter().chain([vec![vec![node]]]).reduce(product).unwrap_or_default(),
    })
}

/// Joins operands under a root. It extends the first, so that a long sum is not copied again and again.
pub(super) fn join(parts: Vec<Expr>, root: Node) -> Expr {
    let mut parts = parts.into_iter();
    let mut expr = parts.next().unwrap_or_default();
    expr.extend(parts.flatten().chain([root]));
    expr
}

fn name(expr: Expr, slots: &mut u32, goals: &mut Vec<Goal>) -> u32 {
    if let [Node::Slot(slot)] = expr[..] {
        return slot;
    }
    goals.push(Goal::Compare(vec![Node::Slot(*slots)], Relation::Equal, expr));
    *slots += 1;
    *slots - 1
}

/// Moves the arithmetic in the arguments of functions to equations over new slots, so that the term can be matched.
pub fn matchable(expr: &[Node], slots: &mut u32, goals: &mut Vec<Goal>) -> Expr {
    fold(expr, |node, mut parts: Vec<Expr>| {
        for part in parts.iter_mut().filter(|_| matches!(node, Node::Function(..))) {
            if let Some(Node::Unary(_) | Node::Binary(_)) = part.last() {
                *part = vec![Node::Slot(name(std::mem::take(part), slots, goals))];
            }
        }
        join(parts, node)
    })
}

impl Lowering<'_> {
    pub fn fresh_slot(&mut self) -> u32 {
        self.slots += 1;
        self.slots - 1
    }

    /// A slot that equals `expr`.
    pub fn name(&mut self, expr: Expr, goals: &mut Vec<Goal>) -> u32 {
        name(expr, &mut self.slots, goals)
    }

    /// Each value of a term, with the goals that its intervals need.
    pub fn terms(&mut self, nodes: &[Node]) -> Vec<(Expr, Vec<Goal>)> {
        let simplify = |nodes: Expr| {
            let mut goals = Vec::new();
            (fold(&nodes, |node, parts| self.simplify(node, parts, &mut goals)), goals)
        };
        unpool(nodes).into_iter().map(simplify).collect()
    }

    fn simplify(&mut self, node: Node, mut parts: Vec<Expr>, goals: &mut Vec<Goal>) -> Expr {
        if matches!(node, Node::Interval | Node::Binary(_)) {
            parts.iter().for_each(|part| self.store.warn_if_unset(part, self.span));
        }
        if node == Node::Interval {
            let slot = self.fresh_slot();
            let high = parts.remove(1);
            goals.push(Goal::Range(slot, parts.remove(0), high));
            return vec![Node::Slot(slot)];
        } else if node == Node::Call {
            let slot = self.fresh_slot();
            goals.push(Goal::Call(slot, parts.remove(0)));
            return vec![Node::Slot(slot)];
        }
        let is_ground = !matches!(node, Node::Slot(_)) && parts.iter().all(|part| matches!(part[..], [Node::Value(_)]));
        let expr = join(parts, node);
        // A fault is left for the evaluation, which reports it only if the rule gets that far.
        let value =
            is_ground.then(|| evaluate(&expr, &[], &mut self.store.program.symbols, &mut self.store.scratch.stack));
        if let Some(Ok(value)) = value { vec![Node::Value(value)] } else { expr }
    }

    /// Each way to give all of `terms` a value.
    pub fn term_lists<'t>(&mut self, terms: impl IntoIterator<Item = &'t Term>) -> Vec<(Vec<Expr>, Vec<Goal>)> {
        let values =
            terms.into_iter().map(|term| self.terms(&term.nodes).into_iter().map(|value| vec![value]).collect());
        let split = |list: Vec<(Expr, Vec<Goal>)>| {
            let (exprs, goals): (Vec<Expr>, Vec<Vec<Goal>>) = list.into_iter().unzip();
            (exprs, goals.concat())
        };
        values.fold(vec![Vec::new()], product).into_iter().map(split).collect()
    }

    pub fn tuples(&mut self, terms: &[Term]) -> Vec<(Expr, Vec<Goal>)> {
        let nodes = terms.iter().flat_map(|term| term.nodes.iter().copied());
        self.terms(&nodes.chain([Node::Function(Name::EMPTY, terms.len() as u32)]).collect::<Expr>())
    }

    pub fn matchable(&mut self, expr: &[Node], goals: &mut Vec<Goal>) -> Expr {
        matchable(expr, &mut self.slots, goals)
    }

    /// An atom, as a term, split into its predicate and its arguments.
    pub fn pattern(&mut self, atom: &[Node]) -> Pattern {
        let unsigned = atom.strip_suffix(&[Node::Unary(UnaryOp::Minus)]);
        let nodes = unsigned.unwrap_or(atom);
        let (name, negated, args): (Name, bool, Vec<Expr>) = match nodes[nodes.len() - 1] {
            Node::Function(name, _) => {
                (name, unsigned.is_some(), operands(nodes).into_iter().map(<[Node]>::to_vec).collect())
            }
            Node::Value(symbol)
                if let Value::Function { name, negated, args } = self.store.program.symbols.value(symbol) =>
            {
                (name, negated, args.iter().map(|&arg| vec![Node::Value(arg)]).collect())
            }
            _ => unreachable!("the parser accepts only functions as atoms"),
        };
        Pattern { predicate: self.store.predicate(Signature { name, arity: args.len() as u32, negated }), args }
    }

    pub fn positive(&mut self, atom: Expr, goals: &mut Vec<Goal>) -> Pattern {
        let atom = self.matchable(&atom, goals);
        self.pattern(&atom)
    }
}
