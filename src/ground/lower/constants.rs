//! The values of `#const` and `-c`. A definition may use others, in any order.

use crate::ground::store::Store;
use crate::ground::{Host, KnownAtoms};
use crate::program::Constant;
use crate::source::{Diagnostic, Span};
use crate::symbol::{Fault, Name, Symbol, Symbols};
use crate::syntax::evaluate;
use crate::syntax::{Definition, Node, fold};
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
    /// Whether some have no value yet, for want of a host.
    pub is_waiting: bool,
    /// What `@` has given for each term, so that no function is called again when more definitions come.
    called: FxHashMap<Symbol, Symbol>,
}

impl Constants {
    /// Without a `host`, those wait that call a function, or may depend on one that does.
    pub fn update(
        &mut self,
        definitions: &[(Definition, Span)],
        host: Option<Option<&dyn Host>>,
        store: &mut Store,
        errors: &mut Vec<Diagnostic>,
    ) {
        let symbols = &mut store.program.symbols;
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
        *self = Constants {
            definitions: definitions.len(),
            called: std::mem::take(&mut self.called),
            ..Constants::default()
        };
        let [mut entered, mut waiting] = [(); 2].map(|()| rustc_hash::FxHashSet::default());
        let mut stack: Vec<Name> = definitions.iter().rev().map(|(definition, _)| definition.name).collect();
        while let Some(name) = stack.pop() {
            let Some(&(definition, statement)) = open.get(&name) else { continue };
            let uses: Vec<Name> = definition.term.constants(&store.program.symbols).collect();
            let needed: Vec<Name> = uses.iter().copied().filter(|name| open.contains_key(name)).collect();
            if !needed.is_empty() && entered.insert(name) {
                stack.push(name);
                stack.extend(needed);
                continue;
            }
            open.remove(&name);
            let calls = definition.term.nodes.contains(&Node::Call);
            if host.is_none() && calls || uses.iter().any(|name| waiting.contains(name)) {
                waiting.insert(name);
                self.is_waiting = true;
                continue;
            }
            let defined = if needed.is_empty() {
                self.define(definition, *statement, host.flatten(), store)
            } else {
                Err("it depends on itself".to_owned())
            };
            if let Err(cause) = defined {
                let message = format!("the constant `{}` has no value", store.program.symbols.names.text(name));
                errors.push(Diagnostic::error(message).at(definition.term.span, cause));
            }
        }
    }

    /// The one value of `@` before `term`.
    fn call(&mut self, term: Symbol, host: Option<&dyn Host>, store: &mut Store) -> Result<Symbol, String> {
        if let Some(&value) = self.called.get(&term) {
            return Ok(value);
        }
        let written = store.program.symbols.export(term);
        let call = |(host, name): (&dyn Host, _)| host.call(name, &written.arguments(), KnownAtoms(store));
        match host.zip(written.name()).map_or(Ok(None), call)?.as_deref() {
            Some([value]) => Ok(*self.called.entry(term).or_insert(store.program.symbols.import(value))),
            Some(_) => Err(format!("`@{written}` must give one value")),
            None => Err(format!("there is no function for `@{written}`")),
        }
    }

    fn define(
        &mut self,
        definition: &Definition,
        statement: Span,
        host: Option<&dyn Host>,
        store: &mut Store,
    ) -> Result<(), String> {
        let mut nodes = definition.term.nodes.clone();
        self.substitute(&mut nodes, false);
        let value = fold(&nodes, |node, operands: Vec<Result<Symbol, String>>| {
            let operands: Vec<Symbol> = operands.into_iter().collect::<Result<_, _>>()?;
            if node == Node::Call {
                return self.call(operands[0], host, store);
            }
            let flat: Vec<Node> = operands.into_iter().map(Node::Value).chain([node]).collect();
            evaluate(&flat, &[], &mut store.program.symbols, &mut Vec::new()).map_err(|fault| match fault {
                Fault::Overflow => "it does not fit 64 bits".to_owned(),
                _ => "it must be one term, with no variable, interval, pool or undefined operation".to_owned(),
            })
        })?;
        let symbols = &mut store.program.symbols;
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
