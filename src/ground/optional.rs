//! Facts that a closest plan may drop. Each becomes a choice, under a soft constraint of its own.

use super::Mode;
use super::expr::Matcher;
use super::lower::{Constants, marks};
use super::store::Store;
use crate::program::Form;
use crate::source::Diagnostic;
use crate::symbol::{Name, Symbol, UnaryOp};
use crate::syntax::{Mark, MarkKind, Node, Signature, evaluate, mark_error, operands};
use rustc_hash::FxHashSet;
use sseq_solver::{Atom, Rule};
use std::sync::Arc;

struct FactPattern {
    signature: Signature,
    matcher: Matcher,
    keys: Vec<Symbol>,
    /// The named variables have the first slots.
    variables: Vec<Name>,
    slots: usize,
    mark: Arc<Mark>,
    has_matched: bool,
}

#[derive(Default)]
pub struct OptionalFacts {
    /// Empty unless the mode is `Mode::Closest`.
    patterns: Vec<FactPattern>,
    offered: FxHashSet<Atom>,
}

impl OptionalFacts {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.patterns.is_empty()
    }

    pub fn warnings(&self) -> impl Iterator<Item = Diagnostic> {
        let idle = self.patterns.iter().filter(|pattern| !pattern.has_matched);
        idle.map(|pattern| {
            let warning = Diagnostic::warning("no fact matches this, so it lets nothing be dropped");
            warning.at(pattern.mark.span, "").help("only facts can be optional, and not what a rule derives")
        })
    }
}

impl Store {
    pub fn add_optional(&mut self, mark: Mark, constants: &Constants) -> Result<(), Diagnostic> {
        let MarkKind::Optional(atom) = &mark.kind else { unreachable!("other marks belong to statements") };
        let mut variables = Vec::new();
        let mut nodes = atom.nodes.clone();
        let symbols = &mut self.program.symbols;
        for name in atom.variables() {
            variables.extend((!variables.contains(&name)).then_some(name));
        }
        let mut slots = variables.len();
        constants.substitute(&mut nodes, true);
        for node in &mut nodes {
            if let Node::Variable(name) = *node {
                let slot = variables.iter().position(|&known| known == name).unwrap_or(slots);
                *node = Node::Slot(slot as u32);
                slots = slots.max(slot + 1);
            }
        }
        let unsigned = nodes.strip_suffix(&[Node::Unary(UnaryOp::Minus)]).unwrap_or(&nodes);
        let (matcher, keys) = Matcher::new(operands(unsigned).into_iter(), &mut vec![false; slots]);
        let value = |key: &Vec<Node>| {
            let is_ground = !key.iter().any(|node| matches!(node, Node::Slot(_)));
            is_ground.then(|| evaluate(key, &[], symbols, &mut Vec::new()).ok()).flatten()
        };
        let keys = keys.iter().map(value).collect::<Option<_>>().ok_or_else(|| {
            let error = mark_error("this atom cannot be matched against facts").at(atom.span, "");
            error.help("it may have values, variables and `_`, but no interval, pool or arithmetic on variables")
        })?;
        let signature = atom.signatures()[0];
        let mark = Arc::new(marks::resolve(mark, &variables, constants, symbols)?);
        if self.options.mode == Mode::Closest {
            self.optional.patterns.push(FactPattern {
                signature,
                matcher,
                keys,
                variables,
                slots,
                mark,
                has_matched: false,
            });
        }
        Ok(())
    }

    /// Adds `atom` as a choice and returns true, if the current statement is a fact and a pattern matches. The first
    /// that does gives its weight and its words.
    #[cold]
    pub fn offer_if_optional(&mut self, atom: Atom) -> bool {
        let program = &mut self.program;
        let mut found = None;
        let statement = &program.statements[self.current.statement.index()];
        if statement.form != Form::Fact || !program.atoms.has_name(atom) {
            return false;
        }
        let signature = program.atoms.predicate(atom).signature;
        let args = program.atoms.args(atom);
        for pattern in self.optional.patterns.iter_mut().filter(|pattern| pattern.signature == signature) {
            let mut slots = vec![Symbol::UNBOUND; pattern.slots];
            if pattern.matcher.matches(args, &pattern.keys, &mut slots, &program.symbols, &mut self.scratch.stack) {
                pattern.has_matched = true;
                found.get_or_insert((&*pattern, slots));
            }
        }
        let Some((pattern, slots)) = found else { return false };
        if self.optional.offered.insert(atom) {
            let own = program.add_statement(statement.span, Form::Fact);
            program.set_variables(pattern.variables.iter().copied(), false);
            program.marks.insert(own, Arc::clone(&pattern.mark));
            let origin = program.record(own, &slots);
            self.derive(atom, false);
            self.define(Rule::choice(&atom.positive(), &[]));
            self.emit(Rule::basic(&[], &[atom.negative()]), origin);
        }
        true
    }
}
