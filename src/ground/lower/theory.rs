//! Theory atoms to goals: each is checked against its definition, and the operators in its terms are grouped.

use super::terms::join;
use super::{Alternatives, Lowering};
use crate::ground::rule::{self, Expr, Goal, TheoryUse, slots_of};
use crate::program::{DEMANDED_DIFFERENCE, TESTED_DIFFERENCE, TheoryPolicy};
use crate::source::{Diagnostic, Span, closest};
use crate::symbol::{Name, Relation, Symbols};
use crate::syntax::{
    self, AtomDefinition, Fixity, Function, Node, Placement, StatementKind, Term, TermDefinition, TheoryAtom,
    TheoryDefinition, UNGROUPED, fold, is_operator,
};
use sseq_solver::Sign;
use std::sync::{Arc, LazyLock};

static BUILT_IN: LazyLock<Arc<TheoryDefinition>> = LazyLock::new(|| {
    let text = "#theory differences {
        sum { + : 1, binary, left; - : 1, binary, left; * : 2, binary, left; / : 2, binary, left; - : 3, unary };
        &diff/0 : sum, { <=, >=, <, >, =, != }, sum, any }.";
    match syntax::parse_statements(text, &mut Symbols::default()).and_then(|mut all| all.pop()).map(|one| one.kind) {
        Some(StatementKind::Theory(theory)) => Arc::from(theory),
        _ => unreachable!("the text is a theory"),
    }
});

/// What is wrong with a theory, beside those that are `known`.
pub fn theory_errors(theory: &TheoryDefinition, span: Span, known: &[Arc<TheoryDefinition>]) -> Vec<Diagnostic> {
    let twice = |what: String, span| Diagnostic::error(format!("{what} is defined twice")).at(span, "again here");
    let mut errors = Vec::new();
    errors.extend(
        known
            .iter()
            .any(|other| other.name == theory.name)
            .then(|| twice(format!("the theory `{}`", theory.name), span)),
    );
    for (place, atom) in theory.atoms.iter().enumerate() {
        let mut earlier = known.iter().flat_map(|other| &other.atoms).chain(&theory.atoms[..place]);
        if earlier.any(|other| (&other.name, other.arity) == (&atom.name, atom.arity)) {
            errors.push(twice(format!("`&{}/{}`", atom.name, atom.arity), atom.span));
        }
    }
    for (place, term) in theory.terms.iter().enumerate() {
        if theory.terms[..place].iter().any(|other| other.name == term.name) {
            errors.push(twice(format!("the kind of term `{}`", term.name), term.span));
        }
        for (place, operator) in term.operators.iter().enumerate() {
            let is_unary = |operator: &syntax::OperatorDefinition| operator.fixity == Fixity::Unary;
            if term.operators[..place]
                .iter()
                .any(|other| other.name == operator.name && is_unary(other) == is_unary(operator))
            {
                errors.push(twice(format!("the operator `{}`", operator.name), operator.span));
            }
        }
    }
    errors
}

/// Groups operators and operands in a row by the priorities of `kind`. An error is an operator that it lacks.
fn grouped(row: Vec<Expr>, kind: &TermDefinition, symbols: &Symbols) -> Result<Expr, String> {
    let mut operands = Vec::<Expr>::new();
    let mut waiting = Vec::<(Name, u32, u32)>::new();
    let mut follows_operand = false;
    let apply = |(name, arity, _): (Name, u32, u32), operands: &mut Vec<Expr>| {
        let own = operands.split_off(operands.len() - arity as usize);
        operands.push(join(own, Node::Function(name, arity)));
    };
    for item in row {
        let name = match item[..] {
            [Node::Function(name, 0)] if is_operator(symbols.names.text(name)) => name,
            _ => {
                operands.push(item);
                follows_operand = true;
                continue;
            }
        };
        let text = symbols.names.text(name);
        let is_binary = std::mem::take(&mut follows_operand);
        let defined = kind.operators.iter().find(|one| one.name == text && (one.fixity != Fixity::Unary) == is_binary);
        let defined = defined.ok_or_else(|| format!("{} `{text}`", if is_binary { "binary" } else { "unary" }))?;
        let binds_first = |&mut (.., priority): &mut (Name, u32, u32)| {
            is_binary && (priority > defined.priority || priority == defined.priority && defined.fixity == Fixity::Left)
        };
        while let Some(operator) = waiting.pop_if(binds_first) {
            apply(operator, &mut operands);
        }
        waiting.push((name, 1 + u32::from(is_binary), defined.priority));
    }
    waiting.into_iter().rev().for_each(|operator| apply(operator, &mut operands));
    Ok(operands.remove(0))
}

impl Lowering<'_> {
    fn theory_term(&self, term: &Term, theory: &TheoryDefinition, kind: &str) -> Result<Term, Diagnostic> {
        let fault = |message: String| Diagnostic::error(message).at(term.span, "");
        let kind = (theory.terms.iter().find(|one| one.name == kind))
            .ok_or_else(|| fault(format!("the theory `{}` does not define the kind of term `{kind}`", theory.name)))?;
        let symbols = &self.store.program.symbols;
        let nodes = fold(&term.nodes, |node, parts: Vec<Result<Expr, String>>| {
            let parts = parts.into_iter().collect::<Result<_, _>>()?;
            match node {
                Node::Function(name, _) if symbols.names.text(name) == UNGROUPED => grouped(parts, kind, symbols),
                _ => Ok(join(parts, node)),
            }
        });
        let nodes = nodes.map_err(|operator| fault(format!("the theory `{}` has no {operator} here", theory.name)))?;
        Ok(Term { spans: vec![term.span; nodes.len()], nodes, span: term.span })
    }

    /// Where nothing else could give `&diff` a meaning, the one that is built in wins.
    fn definition(&mut self, name: &[Node], span: Span) -> Result<(Arc<TheoryDefinition>, AtomDefinition), Diagnostic> {
        let symbols = &self.store.program.symbols;
        let (name, arity) = match name[name.len() - 1] {
            Node::Function(name, arity) => (name, arity as usize),
            Node::Value(symbol) if let crate::symbol::Value::Function { name, args, .. } = symbols.value(symbol) => {
                (name, args.len())
            }
            _ => unreachable!("the parser accepts only functions as names"),
        };
        let name = symbols.names.text(name);
        let own = &self.store.theories;
        let first = (self.store.program.theory.policy == TheoryPolicy::Refuse).then_some(&*BUILT_IN);
        let all = first.into_iter().chain(own).chain([&*BUILT_IN]);
        let all = all.flat_map(|theory| theory.atoms.iter().map(move |atom| (theory, atom)));
        let found = all.clone().find(|(_, atom)| atom.name == name && atom.arity as usize == arity);
        found.map(|(theory, atom)| (Arc::clone(theory), atom.clone())).ok_or_else(|| {
            let error = Diagnostic::error(format!("no `#theory` defines `&{name}/{arity}`")).at(span, "");
            match closest(name, all.map(|(_, atom)| &*atom.name)).filter(|near| *near != name) {
                Some(near) => error.help(format!("did you mean `&{near}`?")),
                None => error.help("of all theory atoms, only `&diff` is built in"),
            }
        })
    }

    /// `name` is one of those that the atom stands for. It comes last among the goals.
    fn theory_goals(
        &mut self,
        (mut name, mut goals): (Expr, Vec<Goal>),
        atom: &TheoryAtom,
        sign: Sign,
        mut placement: Placement,
    ) -> Result<Vec<Goal>, Diagnostic> {
        let (theory, definition) = self.definition(&name, atom.name.span)?;
        let fault = |message: &str| Diagnostic::error(format!("`&{}` {message}", definition.name)).at(atom.span, "");
        match (definition.placement, placement) {
            (Placement::Directive, Placement::Directive) => {}
            (Placement::Directive, _) => return Err(fault("is a directive, and must stand alone")),
            (Placement::Head, Placement::Body) => return Err(fault("may stand only in a head")),
            (Placement::Body, Placement::Head | Placement::Directive) => return Err(fault("may stand only in a body")),
            (_, Placement::Directive) => placement = Placement::Head,
            _ => {}
        }
        let is_built_in = Arc::ptr_eq(&theory, &BUILT_IN);
        if is_built_in {
            let text = if placement == Placement::Head { DEMANDED_DIFFERENCE } else { TESTED_DIFFERENCE };
            name = vec![Node::Function(self.store.program.symbols.names.intern(text), 0)];
        }
        let mut guards = vec![(Relation::Unequal, self.name(name, &mut goals))];
        if let Some((operator, term)) = &atom.guard {
            let (operators, kind) = definition.guard.as_ref().ok_or_else(|| fault("takes no guard"))?;
            let operator = self.store.program.symbols.names.text(*operator);
            if !operators.iter().any(|one| one == operator) {
                let help = format!("it has {}; before a sign, leave a space", operators.join(" "));
                return Err(fault(&format!("has no guard `{operator}`")).help(help));
            }
            let term = self.theory_term(term, &theory, kind)?;
            guards.push((Relation::Unequal, self.name(term.nodes, &mut goals)));
        }
        let mut elements: Vec<(Expr, Vec<Goal>)> = Vec::new();
        for element in &atom.elements {
            let tuple =
                element.tuple.iter().flatten().map(|term| self.theory_term(term, &theory, &definition.elements));
            let tuple = Some(tuple.collect::<Result<_, _>>()?);
            elements.extend(self.element(&syntax::Element { tuple, ..element.clone() }, 0));
        }
        let inner =
            elements.iter().flat_map(|(tuple, goals)| slots_of(tuple).chain(goals.iter().flat_map(Goal::slots)));
        let globals = self.globals(inner);
        let operator = atom.guard.as_ref().map(|&(operator, _)| operator);
        let theory = Some(TheoryUse { operator, placement, is_built_in });
        let function = Function::Count;
        goals.push(Goal::Aggregate(Box::new(rule::Aggregate { sign, function, elements, guards, globals, theory })));
        Ok(goals)
    }

    /// A fact has the placement of a directive, if its definition allows that.
    pub fn theory_atom(&mut self, sign: Sign, atom: &TheoryAtom, placement: Placement) -> Alternatives {
        self.note_extension(atom.span);
        self.store.collected.has_theory_atoms = true;
        let names = self.terms(&atom.name.nodes).into_iter();
        let alternatives = names.map(|name| self.theory_goals(name, atom, sign, placement));
        alternatives.collect::<Result<_, _>>().unwrap_or_else(|error| {
            self.errors.push(error);
            Vec::new()
        })
    }
}
