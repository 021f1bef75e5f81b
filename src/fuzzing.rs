//! What the fuzzers run. Any panic is a finding, and so is a model that fails `--check`.

use crate::explain::{self, Question};
use crate::formats::{self, Format};
use crate::ground::Mode;
use crate::input::Input;
use crate::monitor::{Monitor, Stop};
use crate::output::{self, Printer, Style};
use crate::rewrite::{Transformation, write_rewriting};
use crate::search::{Algorithm, Enumeration, Optimization, Projection, Semantics, Settings};
use sseq_solver::Techniques;
use std::io;
use std::sync::mpsc;
use std::time::Duration;

const TIME_LIMIT: Duration = Duration::from_millis(100);
const GROWTH_LIMIT: u64 = 2000;

/// Runs `job` on the bytes as a file, and renders its errors.
fn on_input(bytes: &[u8], job: impl FnOnce(&mut Input) -> Result<(), Stop>) {
    let mut input = Input::default();
    input.growth_limit = Some(GROWTH_LIMIT);
    input.add_text("input", bytes.to_vec());
    // An include would have the fuzzer read whatever file it happens to name.
    if input.files.iter().any(|file| file.text.contains("#include")) {
        return;
    }
    if let Err(Stop::BadInput(errors)) = job(&mut input) {
        for message in errors.iter().map(|error| error.render(&input.sources, false)) {
            assert!(!message.contains("fault in sseq") && !message.contains("every program should"), "{message}");
        }
    }
}

/// The parser and the checks before grounding, which stops at its first look at the monitor.
pub fn text(bytes: &[u8]) {
    let monitor = Monitor::default();
    monitor.interrupt.raise();
    on_input(bytes, |input| input.ground(Mode::OneModel, &monitor).map(drop));
}

pub fn aspif(bytes: &[u8]) {
    numeric(bytes, Format::Aspif);
}

pub fn smodels(bytes: &[u8]) {
    numeric(bytes, Format::Smodels);
}

fn numeric(bytes: &[u8], format: Format) {
    if Format::of(&String::from_utf8_lossy(bytes)) == format {
        on_input(bytes, |input| write_all_formats(input, &Monitor::default()));
    }
}

fn write_all_formats(input: &mut Input, monitor: &Monitor) -> Result<(), Stop> {
    let program = input.ground(Mode::Stable, monitor)?.into_program();
    for write in [formats::write_text, formats::write_aspif, formats::write_smodels] {
        _ = write(&program, &mut io::sink());
    }
    Ok(())
}

/// The whole path to an answer. The length of the input chooses the command and its flags.
pub fn answer(bytes: &[u8]) {
    let monitor = Monitor::default();
    let (done, waiting) = mpsc::channel::<()>();
    let interrupt = monitor.interrupt.clone();
    let timer = std::thread::spawn(move || {
        _ = waiting.recv_timeout(TIME_LIMIT);
        interrupt.raise();
    });
    let choice = bytes.len();
    on_input(bytes, |input| match choice % 13 {
        0 => write_all_formats(input, &monitor),
        1 => {
            let program = input.ground(Mode::OneModel, &monitor)?.into_program();
            _ = write_rewriting(&program, Transformation::Es, true, &mut io::sink());
            Ok(())
        }
        2 | 3 => {
            let question = Question { why_not: vec!["a".to_owned()], conflicts: 2, ..Question::default() };
            let report = explain::explain(input, &question, &monitor)?;
            for format in [explain::Format::Text, explain::Format::Json, explain::Format::Dot, explain::Format::Html] {
                _ = explain::write(&report, format, explain::USUAL_WIDTH, &mut io::sink());
            }
            Ok(())
        }
        _ => solve(input, choice, &monitor),
    });
    drop(done);
    timer.join().expect("the timer only waits");
}

fn solve(input: &mut Input, choice: usize, monitor: &Monitor) -> Result<(), Stop> {
    let base =
        Settings { check: true, techniques: Techniques::from_bits(!(choice as u32 / 13)), ..Settings::default() };
    let settings = match choice % 13 {
        4 => Settings { semantics: Semantics::Stable, models: Some(20), optimization: Optimization::AllOptima, ..base },
        5 => Settings {
            models: Some(20),
            optimization: Optimization::AllOptima,
            projection: Some(Projection::Either),
            ..base
        },
        6 => Settings { semantics: Semantics::Seq, models: Some(20), ..base },
        7 => Settings { semantics: Semantics::SemiStable, algorithm: Some(Algorithm::Split), ..base },
        8 => Settings { enumeration: Enumeration::Brave, ..base },
        9 => Settings { fewest: true, shortcut: false, ..base },
        10 => Settings { hard_constraints: true, ..base },
        _ => base,
    };
    let format = [output::Format::Text, output::Format::Json, output::Format::Competition][choice % 3];
    let mut printer = Printer::new(io::sink(), Style { format, ..Style::default() }, settings.clone());
    let conclusion = crate::driver::run(input, &settings, monitor, &mut printer)?;
    _ = printer.finish(Some(&conclusion));
    Ok(())
}
