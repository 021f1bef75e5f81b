//! Ground programs written and read back, and damaged on the way.

use crate::formats::{AspifOutlet, write_aspif, write_smodels, write_text};
use crate::ground::Mode;
use crate::monitor::{Monitor, Stop};
use crate::program::Program;
use crate::search::{Optimization, Semantics, Settings};
use crate::testing::definitions::{ATOMS, name, random_rules, text};
use crate::testing::{input, seeds, solve_labelled};
use fastrand::Rng;

type Writer = fn(&Program, &mut dyn std::io::Write) -> std::io::Result<()>;

fn written(program: &str, write: Writer) -> String {
    let mut out = Vec::new();
    write(input(program).ground(Mode::Stable, &Monitor::default()).unwrap().program(), &mut out).unwrap();
    String::from_utf8(out).unwrap()
}

/// What `sseq ground` writes while it grounds.
fn drained(program: &str) -> String {
    let mut input = input(program);
    let monitor = Monitor::default();
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut opened = input.open(Mode::Stable, &monitor).unwrap();
    opened.drain_to(Box::new(AspifOutlet::new(file.reopen().unwrap())));
    let mut grounded = input.finish(opened, &monitor).unwrap();
    grounded.take_outlet().unwrap().finish(grounded.program()).unwrap();
    std::fs::read_to_string(file.path()).unwrap()
}

fn random_program(rng: &mut Rng) -> String {
    let mut program = text(&random_rules(rng, false));
    let extras = [
        ":~ A. [2@1]",
        ":~ not A. [3,x]",
        "#show A/0.",
        "#show t(\"x y\") : not A.",
        "#edge (1,2) : A.",
        "#edge (2,1) : not A.",
        "#external A. [free]",
        "-A :- not not b.",
    ];
    for extra in extras {
        let atom = name(rng.u32(..ATOMS));
        program.extend((rng.u8(..3) == 0).then(|| extra.replace('A', &atom) + "\n"));
    }
    program
}

#[test]
fn each_format_reads_back_to_the_same_answer_sets() {
    let settings = Settings {
        semantics: Semantics::Stable,
        models: Some(0),
        optimization: Optimization::Ignore,
        ..Settings::default()
    };
    let answers = |text: &str| {
        let mut answers = solve_labelled(text, &settings, |_| unreachable!());
        answers.iter_mut().for_each(|answer| answer.1.retain(|&cost| cost != 0));
        answers
    };
    for seed in seeds(1000) {
        let rng = &mut Rng::with_seed(seed);
        let program = random_program(rng);
        let held = [write_text, write_aspif, write_smodels].map(|write| written(&program, write));
        for once in held.into_iter().chain([drained(&program)]) {
            assert_eq!(answers(&once), answers(&program), "for\n{program}as\n{once}");
            assert_eq!(answers(&written(&once, write_text)), answers(&program), "for\n{program}as\n{once}");
        }
    }
}

#[test]
fn a_file_that_is_cut_off_is_an_error_with_a_place() {
    for seed in seeds(30).take(300) {
        let rng = &mut Rng::with_seed(seed);
        let program = random_program(rng);
        for whole in [written(&program, write_aspif), written(&program, write_smodels)] {
            for end in 1..whole.len() - 1 {
                let Err(Stop::BadInput(errors)) =
                    input(&whole[..end]).ground(Mode::Stable, &Monitor::default()).map(drop)
                else {
                    panic!("{}", &whole[..end])
                };
                assert!(errors[0].span.is_some());
            }
        }
    }
}
