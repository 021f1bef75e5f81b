//! The paper's `split(P)` as ASP text: the rewritten rules, and one level of weak constraints for each open component.

use super::{Belief, SoftConstraint};
use super::{Openness, Recipe, Soft, ht};
use crate::formats::{Namer, write_rule};
use crate::program::{Island, Program};
use rustc_hash::FxHashMap;
use sseq_solver::{Atom, Literal};
use std::io::{self, Write};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Transformation {
    /// The externally supported form, for all programs
    #[default]
    Es,
    /// The paper's epistemic form, for programs without choices, aggregates and double negation
    Ht,
}

pub fn write_rewriting(
    program: &Program,
    transformation: Transformation,
    shortcut: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let island = Island::whole(program);
    let openness = Openness::by_components(&island, shortcut);
    let constraints = island.constraints().collect::<Vec<_>>();
    let (rules, worlds) = match transformation {
        Transformation::Es => {
            Recipe { openness: &openness, soft: Soft::Exactly(&constraints), closes_there: true }.apply(&island)
        }
        Transformation::Ht => ht::transform(&island, &openness),
    };
    let namer = Namer::new(program);
    let [gap, there, violated] = ["gap", "there", "violated"].map(|stem| namer.fresh(stem));
    let mut names: FxHashMap<Atom, String> = FxHashMap::default();
    for atom in program.rules.atoms().filter(|&atom| openness.is_open(atom)) {
        names.insert(worlds.there(atom.positive()).atom(), format!("{there}({})", namer.name(atom)));
    }
    names.extend(
        worlds
            .beliefs
            .iter()
            .flatten()
            .map(|&Belief { atom, gap_atom }| (gap_atom, format!("{gap}({})", namer.name(atom)))),
    );
    for (number, &SoftConstraint { constraint: rule, allowed_by: literal }) in worlds.violations.iter().enumerate() {
        let line = program.sources.first_line(program.span(program.origins.get(rule).statement));
        names.insert(literal.atom(), format!("{violated}({line},{})", number + 1));
    }
    let name = |atom: Atom| names.get(&atom).cloned().unwrap_or_else(|| namer.name(atom));
    writeln!(
        out,
        "% An optimal answer set is a split model: {gap}(A) marks a belief, {violated}(LINE,N) a violation."
    )?;
    rules.iter().try_for_each(|rule| write_rule(&rule, &name, out))?;
    let mut levels: Vec<Vec<(Literal, i64)>> = Vec::new();
    levels.extend(
        worlds.beliefs.iter().map(|level| level.iter().map(|belief| (belief.gap_atom.positive(), 1)).collect()),
    );
    levels.push(worlds.violations.iter().map(|violation| (violation.allowed_by, 1)).collect());
    levels.extend(
        program
            .weak
            .iter()
            .map(|level| level.terms.iter().map(|&(literal, weight)| (worlds.there(literal), weight)).collect()),
    );
    for (level, priority) in levels.iter().zip((0..levels.len()).rev()) {
        for (number, (literal, weight)) in level.iter().enumerate() {
            writeln!(
                out,
                ":~ {}{}. [{weight}@{priority},{number}]",
                "not ".repeat(literal.sign() as usize),
                name(literal.atom())
            )?;
        }
    }
    Ok(())
}
