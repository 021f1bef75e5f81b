//! Time and memory must grow in step with the job, and listing split models must cost little more than answer sets.
//!
//! Each figure is that of a whole process, as `sseq bench` measures it. Words on the command line choose cases.

use std::fmt::Write;
use std::process::{Command, ExitCode};

/// Ten times the size may cost this many times as much.
const MOST_GROWTH: f64 = 15.0;
/// Listing split models may cost this many times as much as listing answer sets.
const MOST_FOR_LISTING: f64 = 20.0;
const REPEATS: usize = 3;
/// In a program, this and a name begin a further file.
const NEXT_FILE: &str = "%file ";

/// A name, the larger size, the flags, and the program for a size.
type Case = (&'static str, usize, &'static str, fn(usize) -> String);

const PAIRS: fn(usize) -> String = |n| format!("{{ p(1..{n}) }}. :- p(X). :- not p(X), X = 1..{n}.");
const TRIANGLES: fn(usize) -> String =
    |n| format!("d(1..{n}). a(X) :- d(X), not b(X). b(X) :- d(X), not c(X). c(X) :- d(X), not a(X).");
const EVEN_LOOPS: fn(usize) -> String =
    |n| format!("d(1..{n}). a(X) :- d(X), not b(X). b(X) :- d(X), not a(X). c(X) :- d(X), not a(X).");

const GROWING: [Case; 26] = [
    ("facts", 2_000_000, "", |n| lines(n, |i| format!("edge({i},n{}).", i % 1000))),
    ("chain of rules", 2_000_000, "", |n| lines(n, |i| format!("p({}) :- p({i}).", i + 1)) + "{ p(0) }."),
    ("reachability", 1_000_000, "", |n| lines(n, |i| format!("e({i},{}).", i + 1)) + "r(0). r(Y) :- r(X), e(X,Y)."),
    ("positive loop", 1_000_000, "", |n| {
        format!("{{ s(1..2) }}. p(0) :- s(1). p({n}/2) :- s(2). p((X+1)\\{n}) :- p(X). :- not p(1).")
    }),
    ("sum", 1_000_000, "", |n| format!("{{ p(1..{n}) }}. :- #sum {{ X\\7+1,X : p(X) }} < {n}.")),
    ("answer sets", 1_000_000, "-n 0", |n| format!("{{ digit(P,0..9) }} = 1 :- P = 1..{}.", n.ilog10())),
    ("independent odd loops", 100_000, "", |n| format!("d(1..{n}). p(X) :- d(X), not p(X).")),
    ("chain of odd loops", 100_000, "", |n| format!("d(1..{n}). p(X) :- d(X), not p(X), not p(X-1).")),
    ("avoidable odd loops", 100_000, "", |n| {
        format!("d(1..{n}). {{ c(X) }} :- d(X). p(X) :- d(X), not c(X), not p(X).")
    }),
    ("the same under an odd loop", 100_000, "", |n| {
        format!("d(1..{n}). {{ c(X) }} :- d(X). p(X) :- d(X), not c(X), not p(X). q :- not q, not p(X) : d(X).")
    }),
    ("violated constraints", 100_000, "", |n| format!("d(1..{n}). :- d(X).")),
    ("contradicting pairs", 100_000, "", PAIRS),
    ("over-full corner", 300_000, "", |n| {
        let corner = "{ at(E,1..24) } = 1 :- E = 1..25. :- at(E,S), at(F,S), E < F.";
        format!("{corner} {{ c(X,1..3) }} = 1 :- X = 1..{n}. :- c(X,C), c(X+1,C). :- c(1,1), at(1,1).")
    }),
    ("warnings on one line", 50_000, "", |n| lines(n, |i| format!("p(X/0,{i}) :- X = 1.")).replace('\n', " ")),
    ("narrowed intervals", 200_000, "", |n| format!("c(X,Y) :- X = 1..{n}, Y = 1..{n}, X+Y < 4.")),
    ("included files", 10_000, "", |n| {
        lines(n, |i| format!("#include \"{i}.inc\".")) + &lines(n, |i| format!("{NEXT_FILE}{i}.inc\np({i})."))
    }),
    ("projected models", 100_000, "0 --project", |n| {
        format!("{{ digit(P,0..9) }} = 1 :- P = 1..{}. {{ hidden(1..9) }}. #show digit/2.", n.ilog10())
    }),
    ("steps", 1_000, "", |n| {
        let step = "#program step(t). { on(t) }. at(t) :- at(t-1), on(t). :- not on(t).";
        format!("#include <incmode>. at(0). {step} #program check(t). :- query(t), not at({n}).")
    }),
    ("optima in many steps", 20_000, "clingo --opt-mode optN", |n| {
        let each = |item: fn(i32) -> String| (1..=10).map(item).collect::<String>();
        let (atoms, none) = (each(|atom| format!(" {atom}")), each(|atom| format!(" -{atom}")));
        let costs = each(|atom| format!(" {atom} {atom}"));
        format!("asp 1 0 0 incremental\n1 1 10{atoms} 0 0\n1 0 0 0 10{none}\n2 0 10{costs}\n") + &"0\n".repeat(n)
    }),
    ("edges in steps", 2_000, "", |n| {
        let step = "{ e(t) }. :- not e(t). #edge (t-1,t) : e(t).";
        format!("#include <incmode>. #const imin = {n}. #program step(t). {step}")
    }),
    ("one of many", 1_000_000, "", |n| format!("1 {{ p(1..{n}) }} 1. :- p(X), X < {n}.")),
    ("explained chain", 10_000, "explain --output json", |n| {
        lines(n, |i| format!("p({}) :- p({i}).", i + 1)) + &format!("p(0). :- p({n}).")
    }),
    ("brave, pairs", 1_000, "--enum-mode brave", PAIRS),
    ("cautious, pairs", 1_000, "--enum-mode cautious", PAIRS),
    ("brave, odd loops of three", 1_000, "--enum-mode brave", TRIANGLES),
    ("cautious, odd loops of three", 1_000, "--enum-mode cautious", TRIANGLES),
];

const LISTED: [Case; 2] =
    [("listing, pairs", 30, "-n 1000", PAIRS), ("listing, odd loops of three", 30, "-n 1000", TRIANGLES)];

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).fold(String::new(), |mut text, number| {
        _ = writeln!(text, "{}", line(number));
        text
    })
}

/// The least seconds and megabytes of some runs.
fn measure(program: &str, flags: &str) -> [f64; 2] {
    let folder = tempfile::tempdir().expect("a temporary folder can be made");
    std::fs::create_dir(folder.path().join("case")).expect("the folder is ours");
    for file in format!("input.lp\n{program}").split(NEXT_FILE) {
        let (name, text) = file.split_once('\n').expect("a name has a line of its own");
        std::fs::write(folder.path().join("case").join(name), text).expect("the folder is ours");
    }
    let mut bench = Command::new(env!("CARGO_BIN_EXE_sseq"));
    bench.current_dir(&folder).args(["bench", "case", "--time-limit", "60"]);
    bench.args((0..REPEATS).map(|repeat| format!("--solver={repeat}=sseq {flags}")));
    assert!(bench.output().expect("sseq starts").status.success());
    let results = csv::Reader::from_path(folder.path().join("results/results.csv")).expect("there are results");
    let rows: Vec<_> = results.into_records().flatten().collect();
    assert!(rows.len() == REPEATS && rows.iter().all(|row| &row[3] == "solved"), "{rows:?}");
    [4, 5].map(|column| rows.iter().filter_map(|row| row[column].parse().ok()).fold(f64::INFINITY, f64::min))
}

/// Prints a line, and returns whether `second` costs at most `most` times as much as `first`.
fn compare(name: &str, first: [f64; 2], second: [f64; 2], most: f64) -> bool {
    let (time, memory) = (second[0] / first[0], second[1] / first[1]);
    let holds = time <= most && memory <= most;
    let [first, second] = [first, second].map(|[seconds, megabytes]| format!("{seconds:7.3} s {megabytes:4.0} MB"));
    println!(
        "{name:30} {first} {second}   time x{time:<4.1} memory x{memory:<4.1}{}",
        if holds { "" } else { " TOO MUCH" }
    );
    holds
}

fn main() -> ExitCode {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let is_chosen = |case: &&Case| words.is_empty() || words.iter().any(|word| case.0.contains(word));
    let mut holds = true;
    println!("A tenth of the size against the whole:");
    for &(name, size, flags, program) in GROWING.iter().filter(is_chosen) {
        holds &= compare(name, measure(&program(size / 10), flags), measure(&program(size), flags), MOST_GROWTH);
    }
    println!("1,000 answer sets against 1,000 split models:");
    for &(name, size, flags, program) in LISTED.iter().filter(is_chosen) {
        holds &= compare(name, measure(&EVEN_LOOPS(size), flags), measure(&program(size), flags), MOST_FOR_LISTING);
    }
    if holds { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
