//! What the playground's worker calls. Each function tells its listener the events of `src/protocol.ts`, as JSON.

mod events;

use events::{Event, pass_on, watched_problem};
use js_sys::Function;
use sseq::Semantics;
use sseq::embed::{Failure, Format, Interrupt, Optimization, Place, Problem, Settings};
use wasm_bindgen::prelude::*;

/// The name under which messages cite the editor's text.
const FILE: &str = "program";

fn problem_of(text: &str, listener: Function) -> Problem {
    let mut problem = watched_problem(listener);
    problem.add_text(FILE, text.into());
    problem
}

/// Finds one answer set or split model. Then it lists up to `models` answer sets, or says why there is none.
#[wasm_bindgen]
pub fn run(text: &str, kept_lines: Vec<usize>, models: u32, listener: Function) {
    let mut problem = problem_of(text, listener);
    problem.settings.keep =
        kept_lines.into_iter().map(|line| Place { file: FILE.to_owned(), line: Some(line) }).collect();
    Event::ending(answer(problem, models)).tell();
}

/// Returns whether there are no further models.
fn answer(mut problem: Problem, models: u32) -> Result<bool, Failure> {
    let first = problem.solve(None, |update| pass_on(update, false))?;
    if first.has_gap {
        Event::Explaining.tell();
        if let Some(explained) = problem.explain(&sseq::embed::Question::default(), None)? {
            Event::Explanation(explained.view()).tell();
        }
    }
    if first.has_gap || models == 1 {
        return Ok(first.is_exhausted);
    }
    Event::Listing.tell();
    problem.settings = listing(Semantics::Stable, models, Optimization::AllOptima);
    Ok(problem.solve(None, |update| pass_on(update, true))?.is_exhausted)
}

fn listing(semantics: Semantics, models: u32, optimization: Optimization) -> Settings {
    Settings { semantics, models: Some(models.into()), optimization, ..Settings::default() }
}

/// Says how `atom` is derived in the model with this `state`.
#[wasm_bindgen]
pub fn why(text: &str, atom: &str, state: &str, listener: Function) {
    let told = problem_of(text, listener).derive(atom, state).map(|why| Event::Explanation(why.view()).tell());
    Event::ending(told.map(|()| true)).tell();
}

/// What `sseq solve --output json` prints, so that the checks of the binary can be run on this build.
#[wasm_bindgen]
pub fn solve_to_json(text: &[u8], is_stable: bool, models: u32, all_optima: bool) -> Result<String, JsError> {
    let mut problem = Problem::new(Interrupt::default(), None);
    problem.add_text(FILE, text.to_vec());
    let semantics = if is_stable { Semantics::Stable } else { Semantics::Split };
    problem.settings =
        listing(semantics, models, if all_optima { Optimization::AllOptima } else { Optimization::Improve });
    match problem.solve(Some(Format::Json), |_| std::ops::ControlFlow::Continue(())) {
        Ok(solved) => Ok(solved.text),
        Err(Failure::BadInput(errors)) => Err(JsError::new(&errors.messages.join("\n\n"))),
        Err(Failure::Interrupted) => unreachable!("nothing raises the interrupt"),
    }
}
