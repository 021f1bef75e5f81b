//! The constants that the lines of a conflict use. The grounder has put their values in, so no rule leads to them.

use crate::output::Instance;
use crate::program::Program;
use crate::syntax::bare_names;
use rustc_hash::FxHashSet;

pub struct Setting {
    pub place: String,
    pub text: String,
}

/// Each comes after those that define it.
pub fn used_by<'a>(statements: impl Iterator<Item = &'a Instance>, program: &'a Program) -> Vec<Setting> {
    let mut names: FxHashSet<&str> = statements.flat_map(|statement| bare_names(&statement.rule)).collect();
    let mut settings = Vec::new();
    for constant in program.constants.iter().rev() {
        let name = program.symbols.names.text(constant.name);
        if names.contains(name) {
            names.extend(bare_names(program.sources.text(constant.span)));
            let text = format!("{name} = {}", program.symbols.show(constant.value));
            settings.push(Setting { place: program.sources.place(constant.span).to_string(), text });
        }
    }
    settings.reverse();
    settings
}
