//! The constants that the lines of a conflict use. The grounder has put their values in, so no rule leads to them.

use crate::output::Instance;
use crate::program::Program;
use crate::symbol::Symbols;
use crate::syntax::parse_statements;
use rustc_hash::FxHashSet;

pub struct Setting {
    pub place: String,
    pub text: String,
}

/// Each comes after those that define it.
pub fn used_by<'a>(statements: impl Iterator<Item = &'a Instance>, program: &'a Program) -> Vec<Setting> {
    let mut names = FxHashSet::<String>::default();
    let mut symbols = Symbols::default();
    for instance in statements.filter(|_| !program.constants.is_empty()) {
        for statement in parse_statements(program.sources.text(instance.span), &mut symbols).unwrap_or_default() {
            let used = statement.kind.occurrences().into_iter().flat_map(|one| one.term.constants(&symbols));
            names.extend(used.map(|name| symbols.names.text(name).to_owned()));
        }
    }
    let mut settings = Vec::new();
    for constant in program.constants.iter().rev() {
        let name = program.symbols.names.text(constant.name);
        if names.contains(name) {
            names.extend(constant.uses.iter().map(|&used| program.symbols.names.text(used).to_owned()));
            let text = format!("{name} = {}", program.symbols.show(constant.value));
            settings.push(Setting { place: program.sources.place(constant.span).to_string(), text });
        }
    }
    settings.reverse();
    settings
}
