//! The warning about `p(x) :- q(x).`, where `x` is meant to be a variable.

use super::store::Store;
use crate::source::{Diagnostic, Span, Topic};
use crate::symbol::{Name, Symbol, Symbols, Value};
use crate::syntax::{Block, PlainRules, Statement, StatementKind, Term};
use rustc_hash::FxHashMap;

/// Slips of the pen are sought in programs that are written by hand, up to so many bytes.
const MOST_SEARCHED: usize = 20_000;

/// Where the constants of one letter stand.
#[derive(Default)]
pub struct SmallNames {
    counts: FxHashMap<Name, usize>,
    /// For each rule with a body, those among its arguments, in order and with their repeats.
    by_rule: FxHashMap<Span, Vec<Name>>,
}

fn constants_within(args: &[Symbol], symbols: &Symbols, names: &mut Vec<Name>) {
    let mut pending = args.to_vec();
    while let Some(symbol) = pending.pop() {
        match symbols.value(symbol) {
            Value::Function { name, args: [], .. } => names.push(name),
            Value::Function { args, .. } => pending.extend(args),
            _ => {}
        }
    }
}

impl SmallNames {
    /// `size` is that of all sources so far.
    pub fn read(&mut self, blocks: &[Block], size: usize, symbols: &Symbols) {
        if size > MOST_SEARCHED {
            self.by_rule.clear();
            return;
        }
        for Statement { kind, span } in blocks.iter().flat_map(|block| &block.statements) {
            match kind {
                StatementKind::Plain(plain) => self.read_plain(plain, symbols),
                StatementKind::Const(definition) => self.add(None, vec![definition.name], symbols),
                _ => {}
            }
            let (bare, compound): (Vec<_>, Vec<_>) =
                kind.occurrences().into_iter().map(|one| one.term).partition(|term| term.nodes.len() == 1);
            let names = |terms: Vec<&Term>| Vec::from_iter(terms.iter().flat_map(|term| term.constants(symbols)));
            let has_body = matches!(kind, StatementKind::Rule(_, body) if !body.items.is_empty());
            self.add(has_body.then_some(*span), names(compound), symbols);
            // A name that stands alone counts against the others, unless it is in the same rule.
            let own = self.by_rule.get(span).cloned().unwrap_or_default();
            self.add(None, names(bare).into_iter().filter(|name| !own.contains(name)).collect(), symbols);
        }
    }

    fn read_plain(&mut self, plain: &PlainRules, symbols: &Symbols) {
        for rule in &plain.rules {
            let mut names = Vec::new();
            for literal in &plain.literals[rule.start as usize..rule.end as usize] {
                constants_within(plain.args_of(literal), symbols, &mut names);
            }
            self.add((rule.body < rule.end).then_some(rule.span), names, symbols);
        }
    }

    fn add(&mut self, rule: Option<Span>, mut names: Vec<Name>, symbols: &Symbols) {
        names.retain(|&name| symbols.names.text(name).len() == 1);
        names.iter().for_each(|&name| *self.counts.entry(name).or_default() += 1);
        names.sort_by_key(|&name| symbols.names.text(name));
        self.by_rule.extend(rule.filter(|_| !names.is_empty()).map(|span| (span, names)));
    }

    /// Warns of each rule without an instance in which such a name stands twice, if nothing else has that name.
    pub fn warn(&self, store: &mut Store) {
        let idle = store.program.statement_ids().take_while(|_| !self.by_rule.is_empty());
        let idle: Vec<Span> = idle.filter(|&id| !store.census.has_fired(id)).map(|id| store.program.span(id)).collect();
        for span in idle {
            let mut runs = self.by_rule.get(&span).into_iter().flat_map(|names| names.chunk_by(|a, b| a == b));
            let Some(run) = runs.find(|run| run.len() > 1 && self.counts[&run[0]] == run.len()) else { continue };
            let name = store.program.symbols.names.text(run[0]);
            let warning = Diagnostic::warning(format!("`{name}` is a constant, and nothing else has it"))
                .at(span, "so this rule never applies")
                .help(format!("a variable begins with a capital letter, as in `{}`", name.to_uppercase()));
            store.census.warnings.push(warning.about(Topic::AtomUndefined));
        }
    }
}
