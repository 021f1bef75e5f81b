//! The values of `#const` and `-c`. A definition may use others, in any order.

use crate::program::Constant;
use crate::source::{Diagnostic, Span};
use crate::symbol::{Fault, Name, Symbol, Symbols};
use crate::syntax::evaluate;
use crate::syntax::{Definition, Node};
use rustc_hash::FxHashMap;
use std::borrow::Cow;

#[derive(Clone, Default)]
pub struct Constants {
    /// How many definitions these come from.
    pub definitions: usize,
    pub in_order: Vec<Constant>,
    /// By the constant as a symbol, and by its name: the parser writes it in both ways.
    by_symbol: FxHashMap<Symbol, Symbol>,
    by_name: FxHashMap<Name, Symbol>,
}

impl Constants {
    pub fn new(definitions: &[(Definition, Span)], symbols: &mut Symbols, errors: &mut Vec<Diagnostic>) -> Self {
        let mut open: FxHashMap<Name, &(Definition, Span)> = FxHashMap::default();
        for stated @ (definition, _) in definitions {
            match open.get(&definition.name) {
                Some((known, _)) if known.rank == definition.rank => {
                    let message = format!("the constant `{}` is defined twice", symbols.names.text(definition.name));
                    errors.push(Diagnostic::error(message).at(definition.term.span, "again here"));
                }
                Some((known, _)) if known.rank > definition.rank => {}
                _ => _ = open.insert(definition.name, stated),
            }
        }
        let mut constants = Constants { definitions: definitions.len(), ..Constants::default() };
        let mut entered = rustc_hash::FxHashSet::default();
        let mut stack: Vec<Name> = definitions.iter().rev().map(|(definition, _)| definition.name).collect();
        while let Some(name) = stack.pop() {
            let Some(&(definition, statement)) = open.get(&name) else { continue };
            let needed: Vec<Name> = definition.term.constants(symbols).filter(|name| open.contains_key(name)).collect();
            if !needed.is_empty() && entered.insert(name) {
                stack.push(name);
                stack.extend(needed);
                continue;
            }
            open.remove(&name);
            let defined = if needed.is_empty() {
                constants.define(definition, *statement, symbols)
            } else {
                Err("it depends on itself")
            };
            if let Err(cause) = defined {
                let message = format!("the constant `{}` has no value", symbols.names.text(name));
                errors.push(Diagnostic::error(message).at(definition.term.span, cause));
            }
        }
        constants
    }

    fn define(&mut self, definition: &Definition, statement: Span, symbols: &mut Symbols) -> Result<(), &'static str> {
        let mut nodes = definition.term.nodes.clone();
        self.substitute(&mut nodes, false);
        let value = evaluate(&nodes, &[], symbols, &mut Vec::new()).map_err(|fault| match fault {
            Fault::Overflow => "it does not fit 64 bits",
            _ => "it must be one term, with no variable, interval, pool or undefined operation",
        })?;
        let uses = definition.term.constants(symbols).collect();
        self.in_order.push(Constant { name: definition.name, value, span: definition.term.span, statement, uses });
        self.by_name.insert(definition.name, value);
        self.by_symbol.insert(symbols.constant(definition.name), value);
        Ok(())
    }

    /// These constants, and the parameters of a part, which hide those of the same name.
    pub fn with(&self, parameters: &[(Name, Symbol)], symbols: &mut Symbols) -> Cow<'_, Constants> {
        let mut constants = Cow::Borrowed(self);
        for &(name, value) in parameters {
            constants.to_mut().by_name.insert(name, value);
            constants.to_mut().by_symbol.insert(symbols.constant(name), value);
        }
        constants
    }

    pub fn substitute(&self, nodes: &mut [Node], is_atom: bool) {
        for node in nodes {
            let value = match node {
                Node::Value(symbol) => self.by_symbol.get(symbol),
                Node::Function(name, 0) if !is_atom => self.by_name.get(name),
                _ => None,
            };
            *node = value.map_or(*node, |&value| Node::Value(value));
        }
    }

    /// Substitutes in ground terms, at any depth.
    pub fn substitute_values(&self, values: &mut [Symbol], symbols: &mut Symbols) {
        if !self.by_symbol.is_empty() && !values.is_empty() {
            let mut replaced = self.by_symbol.clone();
            values.iter_mut().for_each(|value| *value = symbols.replace(*value, &mut replaced));
        }
    }
}
