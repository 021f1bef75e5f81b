//! The steps that a program takes by itself: `base` alone, those of `#include <incmode>`, or those of aspif.

use super::Session;
use crate::ground::{Economy, Mode, PartCall};
use crate::input::{Grounded, Input};
use crate::monitor::{Monitor, Stop};
use crate::program::{External, Model, TheoryPolicy};
use crate::search::{Conclusion, Optimization, Settings};
use crate::source::Diagnostic;
use crate::symbol::OwnedSymbol;
use crate::syntax::Heading;

/// Solves the current step.
type StepSolver<'a> = &'a mut dyn FnMut(&mut Session) -> Result<Conclusion, Stop>;

impl Session {
    /// Returns the conclusion of the last step.
    pub fn run(&mut self, solve: StepSolver) -> Result<Conclusion, Stop> {
        if self.grounded.is_incremental() {
            return self.run_incrementally(solve);
        }
        self.ground(vec![PartCall::new("base", [])], None)?;
        loop {
            let has_more = self.read_numeric_step()?;
            let conclusion = solve(self)?;
            if conclusion.is_interrupted {
                return Err(Stop::Interrupted);
            } else if !has_more {
                return Ok(conclusion);
            }
        }
    }

    fn run_incrementally(&mut self, solve: StepSolver) -> Result<Conclusion, Stop> {
        self.expect_steps()?;
        self.add("<incmode>", Heading::default(), b"#program check(t). #external query(t).".into())?;
        let least = self.count("imin").unwrap_or(0);
        let most = self.count("imax").unwrap_or(i64::MAX);
        let stop = self.program().constant("istop").unwrap_or_else(|| OwnedSymbol::string("SAT"));
        let awaited = match stop.as_string().or(stop.name()) {
            Some("SAT") => Some(true),
            Some("UNSAT") => Some(false),
            Some("UNKNOWN") => None,
            _ => return Err(self.bad_constant("istop", "\"SAT\", \"UNSAT\" or \"UNKNOWN\"")),
        };
        let mut query = None;
        let mut conclusion = Conclusion::default();
        for step in 0..most {
            let time = || [OwnedSymbol::number(step)];
            if let Some(last) = query {
                self.assign(last, External::Released);
            }
            let grown = if step == 0 { PartCall::new("base", []) } else { PartCall::new("step", time()) };
            self.ground(vec![grown, PartCall::new("check", time())], None)?;
            query = self.lookup(&OwnedSymbol::function("query", time()));
            if let Some(atom) = query {
                self.assign(atom, External::True);
            }
            conclusion = solve(self)?;
            self.monitor.check()?;
            if step + 1 >= least && conclusion.is_satisfiable() == awaited {
                break;
            }
        }
        Ok(conclusion)
    }

    /// Any other value stands for no limit.
    fn count(&self, name: &str) -> Option<i64> {
        self.program().constant(name)?.as_number()
    }

    fn bad_constant(&self, name: &str, wanted: &str) -> Stop {
        let program = self.program();
        let error = Diagnostic::error(format!("`#include <incmode>` needs the constant `{name}` to be {wanted}"));
        let constant = program.constants.iter().find(|constant| program.symbols.names.text(constant.name) == name);
        constant.into_iter().fold(error, |error, constant| error.at(constant.span, "")).into()
    }

    /// Grounds what has no steps, and leaves its externals open.
    pub fn ground_once(&mut self) -> Result<(), Stop> {
        if self.grounded.has_steps() {
            let error = Diagnostic::error("a program in steps cannot be written without solving it");
            return Err(error.help("`sseq ground` solves it, and writes its last step").into());
        }
        self.run(&mut |_| Ok(Conclusion::default())).map(drop)
    }
}

/// Grounds `input` for good. If it takes steps, they are solved up to the last, and `input` becomes that step. An
/// answer set that was found of it comes with the program.
pub fn ground_last_step(
    input: &mut Input,
    mode: Mode,
    economy: Economy,
    monitor: &Monitor,
) -> Result<(Grounded, Option<Model>), Stop> {
    let mut opened = input.open(mode, monitor)?;
    opened.set_economy(economy);
    finish_last_step(opened, input, mode, monitor)
}

/// Like `ground_last_step`, for what `input` has opened already.
pub fn finish_last_step(
    mut opened: Grounded,
    input: &mut Input,
    mode: Mode,
    monitor: &Monitor,
) -> Result<(Grounded, Option<Model>), Stop> {
    if input.history.is_some() || !opened.has_steps() {
        return Ok((input.finish(opened, monitor)?, None));
    }
    let is_numeric = matches!(opened, Grounded::Numeric(_));
    let settings = Settings { optimization: Optimization::Ignore, ..Settings::default() }.as_in_clingo();
    // The steps are solved even if the last is only to be written.
    let policy = input.theory_policy;
    input.theory_policy = if policy == TheoryPolicy::Write { TheoryPolicy::Leave } else { policy };
    let mut session = Session::open(input, settings, monitor.clone())?;
    let mut answer_set = None;
    session.grounded.set_economy(opened.economy());
    let ran = session.run(&mut |session| {
        session.start(&[])?;
        // The steps of aspif do not depend on their answers, so they are only checked.
        answer_set = if is_numeric { None } else { session.next_model().map(|found| found.model().into_owned()) };
        Ok(session.conclude())
    });
    *input = session.snapshot(&[]);
    input.theory_policy = policy;
    ran?;
    // Differences cannot be written, and edges have become those.
    let is_reusable = policy != TheoryPolicy::Write && session.program().rules.differences().is_empty();
    if answer_set.is_some() && is_reusable && matches!(mode, Mode::Stable | Mode::Folded | Mode::OneModel) {
        session.grounded.settle();
        return Ok((session.grounded, answer_set));
    }
    drop(session);
    Ok((input.ground_sparing(mode, opened.economy(), monitor)?, None))
}
