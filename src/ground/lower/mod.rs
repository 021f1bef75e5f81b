//! Statements to rules. Pools multiply rules, a choice becomes one rule for each element, and its bounds a constraint.

mod constants;
mod desugar;
mod literals;
pub mod marks;
mod ranges;
mod safety;
mod scope;
mod terms;
mod theory;

pub use constants::Constants;
pub use desugar::{CoreHead, CoreStatement, Directive, desugar};
pub use terms::matchable;
pub use theory::theory_errors;

use super::parts::Section;
use super::rule::{Disjunct, Expr, Goal, Head, Pattern, Rule};
use super::store::Store;
use crate::program::StatementId;
use crate::source::{Diagnostic, File, Span};
use crate::symbol::{Name, OwnedSymbol, Symbol, Symbols};
use crate::syntax::{self, Aggregate, BodyItem, Claim, Conditional, Literal, Placement, PlainRules, Term};
use scope::Scope;
use sseq_solver::Sign;
use std::borrow::Cow;

/// The ways in which something can hold, each a list of goals.
type Alternatives = Vec<Vec<Goal>>;

/// Every way to take one list from `left` and one from `right`.
fn product<T: Clone>(mut left: Vec<Vec<T>>, mut right: Vec<Vec<T>>) -> Vec<Vec<T>> {
    if let ([first], [second]) = (&mut left[..], &mut right[..]) {
        first.append(second);
        return left;
    }
    left.iter().flat_map(|first| right.iter().map(move |second| [&first[..], second].concat())).collect()
}

/// Adds the rules of a section to `rules`, with `arguments` for its parameters. Returns those that need no join.
pub fn lower(
    section: Section,
    arguments: &[OwnedSymbol],
    constants: &Constants,
    store: &mut Store,
    rules: &mut Vec<Rule>,
    errors: &mut Vec<Diagnostic>,
) -> Vec<PlainRules> {
    let Section { heading, statements, mut plain, is_ground } = section;
    let symbols = &mut store.program.symbols;
    let parameter = |(name, value): (&String, _)| (symbols.names.intern(name), symbols.import(value));
    let parameters: Vec<(Name, Symbol)> = heading.parameters.iter().zip(arguments).map(parameter).collect();
    let constants = if is_ground { Cow::default() } else { constants.with(&parameters, symbols) };
    plain.iter_mut().for_each(|run| constants.substitute_values(&mut run.args, symbols));
    let first = store.program.next_statement();
    for mut statement in statements {
        let scope = Scope::resolve(&mut statement, &constants);
        let id = store.program.add_statement(statement.span, statement.form());
        store.program.set_variables(scope.global_names(), scope.has_anonymous());
        let variables: Vec<Name> = scope.global_names().filter(|_| statement.mark.is_some()).collect();
        match statement.mark.take().map(|mark| marks::resolve(*mark, &variables, &constants, &store.program.symbols)) {
            Some(Ok(mark)) => _ = store.program.marks.insert(id, mark.into()),
            Some(Err(error)) => errors.push(error),
            None => {}
        }
        let mut lowering = Lowering {
            store,
            slots: scope.len(),
            scope,
            statement: id,
            span: statement.span,
            rules: Vec::new(),
            errors,
        };
        lowering.statement(&statement);
        if let Err(unsafe_variables) = lowering.check_safety(&statement) {
            lowering.errors.extend(unsafe_variables);
            continue;
        }
        let mut lowered = lowering.rules;
        if lowered.iter().any(|rule| rule.head.is_constraint()) {
            store.program.constraints.push(id);
        }
        rules.append(&mut lowered);
    }
    store.program.set_parameters(first, parameters);
    plain
}

/// The value of a text that is one ground term.
pub fn evaluate_term(file: &File) -> Result<OwnedSymbol, Diagnostic> {
    let symbols = &mut Symbols::default();
    let term = syntax::parse_term(file, symbols)?;
    let value = syntax::evaluate(&term.nodes, &[], symbols, &mut Vec::new());
    value.map(|value| symbols.export(value)).map_err(|_| {
        Diagnostic::error("expected one term, with no variable, interval, pool or undefined operation")
            .at(term.span, "")
    })
}

/// The work on one statement.
struct Lowering<'a> {
    store: &'a mut Store,
    scope: Scope,
    slots: u32,
    statement: StatementId,
    span: Span,
    rules: Vec<Rule>,
    errors: &'a mut Vec<Diagnostic>,
}

impl Lowering<'_> {
    fn add(&mut self, head: Head, body: Vec<Goal>) {
        for pattern in head.patterns() {
            self.store.known.extensions[pattern.predicate as usize].in_head.get_or_insert(self.span);
        }
        let statement = self.statement;
        let written = self.scope.len();
        self.rules.push(Rule { head, body, statement, written, slots: 0, verbatim: false });
    }

    /// Adds a rule for each head with each body.
    fn add_all(&mut self, heads: Vec<(Head, Vec<Goal>)>, bodies: &Alternatives) {
        for (head, goals) in heads {
            bodies.iter().for_each(|body| self.add(head.clone(), [&body[..], &goals].concat()));
        }
    }

    fn note_extension(&mut self, span: Span) {
        self.store.program.first_extension.get_or_insert(span);
    }

    fn statement(&mut self, statement: &CoreStatement) {
        let extension = self.store.program.first_extension;
        let bodies = self.body(&statement.body);
        match &statement.head {
            CoreHead::Rule(syntax::Head::Disjunction(heads)) => self.disjunction(heads, bodies),
            CoreHead::Rule(syntax::Head::Aggregate(aggregate)) => self.head_aggregate(aggregate, bodies),
            CoreHead::Rule(syntax::Head::Theory(atom)) => {
                let placement = if statement.body.is_empty() { Placement::Directive } else { Placement::Head };
                let heads = self.theory_atom(Sign::Not, atom, placement).into_iter();
                self.add_all(heads.map(|goals| (Head::Disjunction(Vec::new(), Vec::new()), goals)).collect(), &bodies);
            }
            CoreHead::Directive(directive, terms) => {
                self.directive(*directive, terms, &bodies);
                self.store.program.first_extension = extension;
            }
        }
    }

    fn body(&mut self, items: &[BodyItem]) -> Alternatives {
        items.iter().fold(vec![Vec::new()], |bodies, item| product(bodies, self.body_item(item)))
    }

    fn disjunction(&mut self, heads: &[Conditional], mut bodies: Alternatives) {
        let mut atoms: Vec<Vec<(Pattern, Vec<Goal>)>> = vec![Vec::new()];
        let mut disjuncts = Vec::new();
        for Conditional { literal, condition, .. } in heads {
            let parts = self.head_parts(literal);
            match condition {
                Some(condition) => {
                    let conditions = self.conjunction(condition).into_iter();
                    disjuncts.extend(conditions.map(|condition| Disjunct { condition, members: parts.clone() }));
                }
                None if parts.iter().all(|(_, atom)| atom.is_none()) => {
                    bodies = product(bodies, parts.into_iter().map(|(goals, _)| goals).collect())
                }
                None => {
                    atoms = product(
                        atoms,
                        parts.into_iter().map(|(goals, atom)| Vec::from_iter(atom.map(|atom| (atom, goals)))).collect(),
                    )
                }
            }
        }
        let head = |atoms: Vec<(Pattern, Vec<Goal>)>| {
            let (atoms, goals): (Vec<Pattern>, Alternatives) = atoms.into_iter().unzip();
            (Head::Disjunction(atoms, disjuncts.clone()), goals.concat())
        };
        let heads = atoms.into_iter().map(head).collect();
        self.add_all(heads, &bodies);
    }

    /// A literal in a head: its atoms, or for any other literal the goals that must not hold.
    fn head_parts(&mut self, literal: &Literal) -> Vec<(Vec<Goal>, Option<Pattern>)> {
        match &literal.claim {
            Claim::Atom(term) if literal.sign == Sign::Positive => {
                self.head_atoms(term).into_iter().map(|(atom, goals)| (goals, Some(atom))).collect()
            }
            _ => self.literal(literal, literal.sign.negated()).into_iter().map(|goals| (goals, None)).collect(),
        }
    }

    fn head_aggregate(&mut self, aggregate: &Aggregate, bodies: Alternatives) {
        self.note_extension(aggregate.span);
        let mut choices = Vec::new();
        for element in &aggregate.elements {
            let Some(Literal { sign: Sign::Positive, claim: Claim::Atom(term), .. }) = &element.literal else {
                continue;
            };
            let mut conditions = self.conjunction(&element.condition);
            if let Some(tuple) = &element.tuple {
                // An element whose tuple is undefined offers no choice.
                let defined = self.tuples(tuple).into_iter().map(|(tuple, mut goals)| {
                    self.name(tuple, &mut goals);
                    goals
                });
                conditions = product(conditions, defined.collect());
            }
            for (atom, goals) in self.head_atoms(term) {
                choices.extend(
                    conditions.iter().map(|condition| (Head::Choice(atom.clone()), [&condition[..], &goals].concat())),
                );
            }
        }
        // Without guards the constraint never fires, but its check still tells whether the body alone is safe.
        for mut bounds in self.aggregate(Sign::Not, aggregate) {
            let constraint = bounds.pop();
            let bodies = product(bodies.clone(), vec![bounds]);
            self.add_all(choices.clone(), &bodies);
            self.add_all(vec![(Head::Disjunction(Vec::new(), Vec::new()), Vec::from_iter(constraint))], &bodies);
        }
    }

    fn directive(&mut self, directive: Directive, terms: &[Term], bodies: &Alternatives) {
        let mut heads = Vec::new();
        for (mut args, mut goals) in self.term_lists(terms) {
            if directive == Directive::External {
                heads.push((Head::External(self.pattern(&args[0]), args.swap_remove(1)), goals));
                continue;
            } else if directive.has_atom() {
                // The atom binds variables like a body atom. For a heuristic it is no condition, which `finish` sees to.
                let atom = self.positive(args[0].clone(), &mut goals);
                goals.push(Goal::Atom(Sign::Positive, atom));
            }
            let predicate = match self.store.collected.directives.get(&directive) {
                Some(&known) => known,
                None => self.store.auxiliary_predicate(args.len()),
            };
            self.store.collected.directives.insert(directive, predicate);
            heads.push((Head::atom(Pattern { predicate, args }), goals));
        }
        self.add_all(heads, bodies);
    }

    fn head_atoms(&mut self, term: &Term) -> Vec<(Pattern, Vec<Goal>)> {
        self.terms(&term.nodes).into_iter().map(|(atom, goals): (Expr, _)| (self.pattern(&atom), goals)).collect()
    }
}
