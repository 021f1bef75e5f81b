//! What the playground's worker calls. Each function tells its listener the events of `src/protocol.ts`, as JSON.

mod events;

use events::{Event, Reporter};
use js_sys::Function;
use sseq::Semantics;
use sseq::embed::{
    self, Diagnostic, ExplanationView, Input, Model, Observer, Place, Printer, Program, Question, Settings,
};
use std::sync::Arc;
use wasm_bindgen::prelude::*;

/// The name under which messages cite the editor's text.
const FILE: &str = "program";

fn input_of(text: &[u8]) -> Input {
    let mut input = Input::default();
    input.add_text(FILE, text.to_vec());
    input
}

/// Finds one answer set or split model. Then it lists up to `models` answer sets, or says why there is none.
#[wasm_bindgen]
pub fn run(text: &str, kept_lines: Vec<usize>, models: u32, listener: Function) {
    let (mut input, mut reporter) = (input_of(text.as_bytes()), Reporter::new(listener));
    let keep = kept_lines.into_iter().map(|line| Place { file: FILE.to_owned(), line: Some(line) }).collect();
    let monitor = reporter.monitor();
    let ran = embed::solve(&mut input, &Settings { keep, ..Settings::default() }, &monitor, &mut reporter).and_then(
        |first| {
            if reporter.has_gap {
                Event::Explaining.tell();
                let report = embed::explain(&mut input, &Question::default(), &monitor)?;
                Event::Explanation(ExplanationView::new(&report)).tell();
                return Ok(first);
            } else if models == 1 {
                return Ok(first);
            }
            reporter.begin_listing();
            let settings = Settings {
                semantics: Semantics::Stable,
                models: models.into(),
                all_optima: true,
                ..Settings::default()
            };
            embed::solve(&mut input, &settings, &monitor, &mut reporter)
        },
    );
    Event::ending(ran.map(|summary| summary.exhausted), &input.sources).tell();
}

/// Says how `atom` is derived in the model with this `state`.
#[wasm_bindgen]
pub fn why(text: &str, atom: &str, state: &str, listener: Function) {
    let (mut input, reporter) = (input_of(text.as_bytes()), Reporter::new(listener));
    let report = embed::derive(&mut input, atom, state, &reporter.monitor());
    let told = report.map(|report| Event::Explanation(ExplanationView::new(&report)).tell());
    Event::ending(told.map(|()| true), &input.sources).tell();
}

/// What `sseq solve --output json` prints, so that the checks of the binary can be run on this build.
#[wasm_bindgen]
pub fn solve_to_json(text: &[u8], is_stable: bool, models: u32, all_optima: bool) -> Result<String, JsError> {
    struct Printing(Printer<Vec<u8>>);

    impl Observer for Printing {
        fn grounded(&mut self, program: &Program, _: &[Diagnostic]) {
            self.0.grounded(program);
        }

        fn found(&mut self, program: &Arc<Program>, model: Model) -> bool {
            self.0.found(program, &model).is_ok()
        }
    }

    let semantics = if is_stable { Semantics::Stable } else { Semantics::Split };
    let (mut input, settings) =
        (input_of(text), Settings { semantics, models: models.into(), all_optima, ..Settings::default() });
    let style = embed::Style { format: embed::Format::Json, ..embed::Style::default() };
    let mut printing = Printing(Printer::new(Vec::new(), style, settings.clone()));
    let summary = embed::solve(&mut input, &settings, &embed::Monitor::default(), &mut printing)
        .map_err(|stop| JsError::new(&events::messages(&stop, &input.sources).join("\n\n")))?;
    printing.0.finish(Some(summary))?;
    Ok(String::from_utf8(printing.0.out)?)
}
