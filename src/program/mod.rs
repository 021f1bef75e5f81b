//! The ground program: flat rules, the names of its atoms, and the origin of each rule.

mod acyclicity;
mod atoms;
mod choices;
mod components;
mod differences;
mod externals;
mod fluents;
mod islands;
pub mod lazy;
mod marks;
mod model;
mod origins;
mod plan_order;
mod stream;
mod tallies;
mod theory;
mod violations;

pub use atoms::{AtomTable, Predicate, PredicateId, Role};
pub use components::{Components, strong_components};
pub use externals::{External, Externals, Seal};
pub use islands::Island;
pub use model::Model;
pub use origins::{Origin, Origins};
pub use plan_order::{EarlierPlan, Firmness, PlanOrder, Price, Tier};
pub use stream::{Excerpt, GroundStatement, Outlet, PositiveSum};
pub use tallies::{Breach, Quantity, Tallies, Tally};
pub use theory::{DEMANDED_DIFFERENCE, TESTED_DIFFERENCE, TheoryAtom, TheoryElement, TheoryPolicy};
pub use violations::Violation;

use crate::source::{Diagnostic, Sources, Span};
use crate::symbol::{Name, OwnedSymbol, Symbol, Symbols};
use sseq_solver::{Atom, Groups, Literal, Rule, Rules};
use std::ops::Range;

/// A statement of the source, by its number in `Program::statements`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StatementId(u32);

impl StatementId {
    pub fn at(index: usize) -> Self {
        StatementId(index as u32)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// How a statement is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// One atom, perhaps with pools and intervals.
    Fact,
    Rule,
    Directive,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub span: Span,
    pub form: Form,
    pub has_anonymous_variable: bool,
    /// Its global variables end here in `Program::variables`, and begin where those of the one before end.
    variables_end: u32,
}

#[inline]
fn variable_places(statements: &[Statement], statement: StatementId) -> Range<usize> {
    let end = |index: usize| statements[index].variables_end as usize;
    statement.index().checked_sub(1).map_or(0, end)..end(statement.index())
}

/// One priority of the user's weak constraints. The absolute weights add up to less than 2^63.
#[derive(Clone, Debug)]
pub struct WeakPriority {
    pub priority: i64,
    pub terms: Vec<(Literal, i64)>,
    total: i64,
}

/// A `#heuristic` instance. It changes the order in which answer sets are found, and nothing else.
#[derive(Clone, Debug)]
pub struct Heuristic {
    pub atom: Atom,
    /// A place in `MODIFIERS`.
    pub modifier: usize,
    pub value: i64,
    pub priority: i64,
    pub condition: Vec<Literal>,
}

/// In the order of their numbers in aspif.
pub const MODIFIERS: [&str; 6] = ["level", "sign", "factor", "init", "true", "false"];

/// A `#const` or `-c` that is in force.
#[derive(Clone, Debug)]
pub struct Constant {
    pub name: Name,
    pub value: Symbol,
    /// Of the defining term, and of its statement.
    pub span: Span,
    pub statement: Span,
    /// The names in that term.
    pub uses: Vec<Name>,
}

/// The statements of one grounding of a part, and the values of its parameters.
type Parameters = (Range<StatementId>, Vec<(Name, Symbol)>);

#[derive(Debug, Default)]
pub struct Program {
    pub sources: Sources,
    pub symbols: Symbols,
    pub atoms: AtomTable,
    pub rules: Rules,
    pub origins: Origins,
    /// Whether some constraint stands for several instances, and so cannot be given up.
    pub has_folded_constraints: bool,
    /// Whether a bound stands for the values of some sum. That is exact only as long as nothing is believed.
    pub has_bounded_sums: bool,
    /// They belong to the program as much as its rules do.
    pub lazy: Vec<std::sync::Arc<lazy::LazyConstraint>>,
    pub tallies: Tallies,
    pub statements: Vec<Statement>,
    pub marks: marks::Marks,
    /// Set if a closest plan is sought.
    pub order: Option<PlanOrder>,
    /// The statements that are written as constraints or with bounds, even if they have no instance.
    pub constraints: Vec<StatementId>,
    /// Each after those that its definition uses.
    pub constants: Vec<Constant>,
    variables: Vec<Name>,
    bindings: Vec<Symbol>,
    /// The atoms that `#show` lets through.
    pub shown: Vec<Atom>,
    /// Terms that are shown when their auxiliary atom is true.
    pub shown_terms: Vec<(Symbol, Atom)>,
    /// Highest priority first.
    pub weak: Vec<WeakPriority>,
    /// The atoms of `#project`, if the program has that directive.
    pub projected: Option<Vec<Atom>>,
    pub heuristics: Vec<Heuristic>,
    pub externals: Externals,
    edges: acyclicity::Edges,
    pub theory: theory::Theory,
    pub numbers: differences::Numbers,
    /// What the current step of aspif assumes.
    pub assumptions: Vec<(Literal, Origin)>,
    pub seal: Seal,
    parameters: Vec<Parameters>,
    pub has_query: bool,
    /// The first choice, aggregate or double negation as written, which semi-stable models are not defined for.
    pub first_extension: Option<Span>,
}

impl Program {
    pub fn add_statement(&mut self, span: Span, form: Form) -> StatementId {
        let variables_end = self.variables.len() as u32;
        self.statements.push(Statement { span, form, has_anonymous_variable: false, variables_end });
        self.last_statement()
    }

    /// Tells of the variables of the last statement.
    pub fn set_variables(&mut self, globals: impl IntoIterator<Item = Name>, has_anonymous: bool) {
        self.variables.extend(globals);
        let last = self.statements.last_mut().expect("a statement has been added");
        last.variables_end = self.variables.len() as u32;
        last.has_anonymous_variable = has_anonymous;
    }

    pub fn last_statement(&self) -> StatementId {
        StatementId::at(self.statements.len() - 1)
    }

    /// What the next statement that is added will be known by.
    pub fn next_statement(&self) -> StatementId {
        StatementId::at(self.statements.len())
    }

    pub fn statement_ids(&self) -> impl Iterator<Item = StatementId> + Clone + use<> {
        (0..self.statements.len()).map(StatementId::at)
    }

    pub fn span(&self, statement: StatementId) -> Span {
        self.statements[statement.index()].span
    }

    /// The global variables of a statement.
    pub fn variables(&self, statement: StatementId) -> &[Name] {
        &self.variables[variable_places(&self.statements, statement)]
    }

    /// The origin of an instance. `slots` starts with the values of the statement's variables.
    pub fn record(&mut self, statement: StatementId, slots: &[Symbol]) -> Origin {
        let bindings = self.bindings.len() as u32;
        self.bindings.extend(slots[..self.variables(statement).len()].iter().copied());
        Origin { statement, bindings }
    }

    /// Notes that the statements from `first` on belong to a part with these parameters.
    pub fn set_parameters(&mut self, first: StatementId, values: Vec<(Name, Symbol)>) {
        if !values.is_empty() {
            self.parameters.push((first..self.next_statement(), values));
        }
    }

    /// The values of the global variables of an instance, if they were recorded.
    pub fn slots(&self, origin: Origin) -> &[Symbol] {
        let values = self.bindings.get(origin.bindings as usize..).unwrap_or_default();
        &values[..values.len().min(self.variables(origin.statement).len())]
    }

    /// The parameters of an instance's part, and its variables where they were recorded.
    pub fn binding_values(&self, origin: Origin) -> impl Iterator<Item = (&str, Symbol)> {
        let place = self.parameters.partition_point(|(statements, _)| statements.end <= origin.statement);
        let part = self.parameters.get(place).filter(|(statements, _)| statements.contains(&origin.statement));
        let variables = self.variables(origin.statement).iter().copied().zip(self.slots(origin).iter().copied());
        let all = part.into_iter().flat_map(|(_, values)| values.iter().copied()).chain(variables);
        all.filter(|&(_, value)| value != Symbol::UNBOUND).map(|(name, value)| (self.symbols.names.text(name), value))
    }

    pub fn bindings(&self, origin: Origin) -> Vec<(&str, String)> {
        self.binding_values(origin).map(|(name, value)| (name, self.symbols.show(value))).collect()
    }

    pub fn constant(&self, name: &str) -> Option<OwnedSymbol> {
        let constant = self.constants.iter().find(|constant| self.symbols.names.text(constant.name) == name)?;
        Some(self.symbols.export(constant.value))
    }

    pub fn new_atom(&mut self, predicate: PredicateId, args: &[Symbol]) -> Atom {
        self.atoms.push(predicate, args);
        self.rules.new_atom()
    }

    pub fn new_auxiliary(&mut self) -> Atom {
        self.new_atom(AtomTable::AUXILIARY, &[])
    }

    #[inline]
    pub fn push(&mut self, rule: Rule, origin: Origin) {
        self.rules.push(rule);
        self.origins.push(origin, || variable_places(&self.statements, origin.statement).len());
    }

    /// For each atom, the indices of the rules that have it in their head.
    pub fn defining_rules(&self) -> Groups<u32> {
        let heads =
            self.rules.iter().zip(0..).flat_map(|(rule, index)| rule.heads().map(move |atom| (atom.index(), index)));
        Groups::new(self.rules.atom_count(), heads)
    }

    pub fn print_atom(&self, atom: Atom, out: &mut String) {
        self.atoms.print(atom, &self.symbols, out);
    }

    pub fn show_atom(&self, atom: Atom) -> String {
        let mut text = String::new();
        self.print_atom(atom, &mut text);
        text
    }

    fn add_weak(&mut self, priority: i64, terms: &[(Literal, i64)], origin: Origin) -> Result<(), Diagnostic> {
        let span = self.span(origin.statement);
        let too_large = || Diagnostic::error("the weights of one priority add up to more than 64 bits").at(span, "");
        let weak = self.weak_priority(priority);
        let add = |total: i64, (_, weight): &(Literal, i64)| total.checked_add(weight.checked_abs()?);
        weak.total = terms.iter().try_fold(weak.total, add).ok_or_else(too_large)?;
        weak.terms.extend_from_slice(terms);
        Ok(())
    }

    pub fn weak_priority(&mut self, priority: i64) -> &mut WeakPriority {
        let place = self.weak.partition_point(|level| level.priority > priority);
        if self.weak.get(place).is_none_or(|level| level.priority != priority) {
            self.weak.insert(place, WeakPriority { priority, terms: Vec::new(), total: 0 });
        }
        debug_assert!(place == 0 || self.weak[place - 1].priority > priority);
        &mut self.weak[place]
    }
}
