//! What is asked of a program, and the atom that stands for that.

use super::findings::derivations::Wanted;
use super::since::Earlier;
use crate::ground::AskedLiteral;
use crate::input::{Grounded, Input};
use crate::program::{Form, Origin, Program};
use crate::search::{Place, Settings};
use crate::source::{Diagnostic, Span};
use sseq_solver::{Atom, Rule};

/// The name under which the text of a question is cited.
pub(super) const SOURCE: &str = "<question>";

pub struct Question {
    /// An atom whose derivation is wanted.
    pub why: Option<String>,
    /// Literals that are wanted in one answer set.
    pub why_not: Vec<String>,
    /// Statements that are right, and so no suspects.
    pub trusted: Vec<Place>,
    pub since: Option<Earlier>,
    /// 0 is all.
    pub conflicts: usize,
    /// The factor for the budgets of minimising, and of trying repairs.
    pub effort: u16,
    pub with_model: bool,
    /// Of these, only the tuned numbers count.
    pub settings: Settings,
}

impl Default for Question {
    fn default() -> Self {
        Question {
            why: None,
            why_not: Vec::new(),
            trusted: Vec::new(),
            since: None,
            conflicts: 1,
            effort: 1,
            with_model: false,
            settings: Settings::default(),
        }
    }
}

pub(super) struct Asked {
    /// It holds exactly when all literals do.
    pub atom: Atom,
    pub text: String,
    /// Statements that demand the literals.
    pub constraints: String,
    /// The patterns that fit no atom.
    pub missing: Vec<(Wanted, String)>,
}

impl Question {
    /// Whether it only asks why there is no answer set.
    pub(super) fn is_plain(&self) -> bool {
        self.why.is_none() && self.why_not.is_empty()
    }

    /// The test of whether a statement is trusted. It is an error if a place has none.
    pub(super) fn trust<'a>(&'a self, program: &'a Program) -> Result<impl Fn(Span) -> bool + 'a, Diagnostic> {
        let distances: Vec<_> = self.trusted.iter().map(|place| place.distances(&program.sources)).collect();
        for (place, distance) in self.trusted.iter().zip(&distances) {
            let constants = program.constants.iter().map(|constant| constant.statement);
            let mut statements = program.statements.iter().map(|statement| statement.span).chain(constants);
            if !statements.any(|span| distance(span) == Some(0)) {
                return Err(Diagnostic::error(format!("`--trust {place}` names no statement")));
            }
        }
        Ok(move |span| distances.iter().any(|distance| distance(span) == Some(0)))
    }

    pub(super) fn resolve(&self, grounded: &mut Grounded, input: &mut Input) -> Result<Option<Asked>, Diagnostic> {
        let mut literals = Vec::new();
        let mut texts = Vec::new();
        let mut constraints = String::new();
        let mut missing = Vec::new();
        for text in self.why.iter().chain(&self.why_not).map(|text| text.trim().trim_end_matches('.')) {
            let denied = text.strip_prefix("not ").map(str::trim_start);
            let atom = denied.unwrap_or(text);
            let asked = look_up(atom, grounded, input)?;
            literals.push(if denied.is_some() { asked.literal.negated() } else { asked.literal });
            missing.extend(asked.missing.filter(|_| denied.is_none()));
            constraints += &format!(":- {}{atom}.\n", if denied.is_some() { "" } else { "not " });
            let program = grounded.program();
            let found = asked.literal.atom();
            let atom = if program.atoms.is_auxiliary(found) { atom.to_owned() } else { program.show_atom(found) };
            texts.push(if denied.is_some() { format!("not {atom}") } else { atom });
        }
        let atom = match literals[..] {
            [] => return Ok(None),
            [only] if only.is_positive() => only.atom(),
            _ => {
                let atom = match grounded {
                    Grounded::Text(grounding) => grounding.new_auxiliary(),
                    Grounded::Numeric(numeric) => numeric.program_mut().new_auxiliary(),
                };
                let program = grounded.program_mut();
                program.push(Rule::basic(&[atom.positive()], &literals), Origin::of(program.last_statement()));
                atom
            }
        };
        Ok(Some(Asked { atom, text: texts.join(" and "), constraints, missing }))
    }
}

fn look_up(atom: &str, grounded: &mut Grounded, input: &mut Input) -> Result<AskedLiteral, Diagnostic> {
    let file = input.sources.add_text(SOURCE, atom.into())?;
    let program = grounded.program_mut();
    program.sources.catch_up(&input.sources);
    let statement = program.add_statement(file.span(0, file.text.len()), Form::Rule);
    if let Grounded::Text(grounding) = grounded {
        return grounding.ask(&file, statement);
    }
    let program = grounded.program();
    let named = program.shown.iter().find(|&&shown| program.show_atom(shown) == atom);
    let named = named.ok_or_else(|| Diagnostic::error(format!("the ground program has no atom named `{atom}`")))?;
    Ok(AskedLiteral { literal: named.positive(), missing: None })
}
