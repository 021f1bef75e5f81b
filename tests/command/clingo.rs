//! `sseq clingo`: the flags, the output and the exit status that scripts rely on.

use super::{SSEQ, feed, sseq};
use std::process::Command;

const WEIGHED: &str = "1 { a; b; c } 2. :~ a. [2,a] :~ b. [2,b] :~ c. [5]";

/// The status, and the lines of `-V0` with the atoms of each and then the lines in order.
fn terse(flags: &str, program: &str) -> (i32, Vec<String>) {
    let run = sseq(&format!("clingo -V0 {flags}"), program);
    let sorted = |line: &str| {
        let mut words: Vec<&str> = line.split(' ').collect();
        words.sort_by_key(|word| word.starts_with(char::is_lowercase).then_some(*word));
        words.join(" ")
    };
    let mut lines: Vec<String> = run.out.lines().map(sorted).collect();
    lines.sort();
    (run.status, lines)
}

#[track_caller]
fn assert_prints(flags: &str, program: &str, status: i32, lines: &[&str]) {
    let mut lines: Vec<String> = lines.iter().map(|&line| line.to_owned()).collect();
    lines.sort();
    assert_eq!(terse(flags, program), (status, lines));
}

#[test]
fn the_status_tells_a_model_from_all_models_and_from_none() {
    assert_prints("", "a.", 30, &["a", "SATISFIABLE"]);
    assert_eq!(terse("", "{ a }.").0, 10);
    assert_prints("'-n 0'", "{ a }.", 30, &["", "a", "SATISFIABLE"]);
    assert_prints("", "a :- not a.", 20, &["UNSATISFIABLE"]);
    assert_prints("", "a b.", 65, &["UNKNOWN"]);
    let pigeons = "{ in(P,1..7) } = 1 :- P = 1..8. :- in(P,H), in(Q,H), P < Q.";
    assert_prints("--solve-limit=5", pigeons, 0, &["UNKNOWN"]);
    let stopped = sseq("clingo 0 -q --time-limit=1", "{ p(1..60) }.");
    assert!(stopped.status == 11 && stopped.out.contains("TIME LIMIT   : 1"), "{}", stopped.out);
}

#[test]
fn the_modes_of_optimisation() {
    assert_prints(
        "--opt-mode=optN --quiet=1",
        WEIGHED,
        30,
        &["a", "b", "Optimization: 2", "Optimization: 2", "OPTIMUM FOUND"],
    );
    assert_prints("--opt-mode=enum,4 0 -q0,2", WEIGHED, 30, &["a", "b", "a b", "OPTIMUM FOUND"]);
    assert_prints("--opt-mode=opt,1", WEIGHED, 20, &["UNSATISFIABLE"]);
    assert_prints(
        "-q1 -e brave --opt-mode=optN",
        WEIGHED,
        30,
        &["a b", "Consequences: [2;2]", "Optimization: 2", "OPTIMUM FOUND"],
    );
    assert_prints("-q1", "{ a }. :~ a. [-3]", 30, &["a", "Optimization: -3", "OPTIMUM FOUND"]);
}

#[test]
fn a_projection_leaves_out_the_atoms_that_begin_with_an_underscore() {
    let count =
        |flags: &str, program| sseq(&format!("clingo 0 --outf=2 {flags}"), program).json()["Models"]["Number"].clone();
    assert_eq!(count("--project", "{ a; _b }."), 2);
    assert_eq!(count("--project", "{ a; b; c }. #project a/0."), 2);
    assert_eq!(count("--project=show", "{ a; b; c }. #project a/0."), 8);
}

#[test]
fn heuristics_order_the_models_and_list_the_minimal_ones() {
    let steered = "1 { a; b; c } 1. #heuristic a. [1,true] #heuristic c. [2,true]";
    assert_prints("--heuristic=Domain", steered, 10, &["c", "SATISFIABLE"]);
    assert_prints("--heu=domain", &format!("{steered} #heuristic c. [2@1,false]"), 10, &["a", "SATISFIABLE"]);
    let conditional = "{ a; b }. #heuristic a. [2,true] #heuristic b : a. [1,sign] #heuristic b : not a. [-1,sign]";
    assert_prints("--heuristic=Domain", conditional, 10, &["a b", "SATISFIABLE"]);
    let covers = "{ a; b; c }. :- not a, not b. :- not b, not c.";
    assert_prints("0 --heuristic=Domain --dom-mod=5,16 -e domRec", covers, 30, &["b", "a c", "SATISFIABLE"]);
}

#[test]
fn the_layouts() {
    assert_eq!(sseq("clingo -V0 --out-atomf=%s. '--out-ifs=\\n'", "a. b.").out, "a.\nb.\nSATISFIABLE\n");
    assert_eq!(sseq("clingo -V0 --outf=1", "a. :~ a. [1]").out, "ANSWER\na.\nCOST 1\nOPTIMUM\n");
    assert_eq!(sseq("clingo --outf=3", "a.").out, "");
    let answer = sseq("clingo --outf=2 --stats", "p(\"\\\"\"). :~ p(X). [1]").json();
    assert_eq!(answer["Call"][0]["Witnesses"][0]["Value"][0], "p(\"\\\"\")");
    assert_eq!((&answer["Result"], &answer["Models"]["Optimal"]), (&"OPTIMUM FOUND".into(), &1.into()));
    assert_eq!(sseq("clingo --outf=2", "a b.").json()["Result"], "UNKNOWN");
}

#[test]
fn a_flag_works_or_is_ignored_or_is_refused_by_name() {
    assert_prints("--configuration=trendy --restarts no --no-init-moms -t2,split", "a.", 30, &["a", "SATISFIABLE"]);
    for (flag, words) in
        [("--supp-models", "--supp-models"), ("--opt", "ambiguous"), ("--outf=7", "'7'"), ("--modles=1", "--models")]
    {
        let run = sseq(&format!("clingo {flag}"), "a.");
        assert!(run.status == 1 && run.out.is_empty() && run.err.contains(words), "{}", run.err);
    }
}

#[test]
fn ground_programs_are_written() {
    let program = "#external e. [true] { a }. b :- a, e.";
    for format in ["--mode=gringo", "--output=smodels", "--text"] {
        assert_prints("0", &sseq(&format!("clingo {format}"), program).out, 30, &["e", "a b e", "SATISFIABLE"]);
    }
    let meaning = "{ hold(A) : atom_tuple(H,A) } :- rule(choice(H),B), body(B).
        hold(A) : atom_tuple(H,A) :- rule(disjunction(H),B), body(B).
        all(B) :- literal_tuple(B), hold(L) : literal_tuple(B,L), L > 0; not hold(-L) : literal_tuple(B,L), L < 0.
        body(normal(B)) :- all(B).
        body(sum(B,K)) :- rule(_,sum(B,K)), #sum { W,L : hold(L), weighted_literal_tuple(B,L,W) } >= K.
        #show. #show T : output(T,B), all(B).";
    let reified = sseq("clingo --output=reify", "f. { a; b }. c :- not a. :- 2 { a; b }.").out;
    assert_prints("0", &(reified + meaning), 30, &["c f", "a f", "b c f", "SATISFIABLE"]);
}

#[test]
fn the_binary_answers_to_three_more_names() {
    let folder = tempfile::tempdir().unwrap();
    let named = |name: &str, input: &str| {
        let path = folder.path().join(name).with_extension(std::env::consts::EXE_EXTENSION);
        #[cfg(unix)]
        std::os::unix::fs::symlink(SSEQ, &path).unwrap();
        #[cfg(windows)]
        std::fs::copy(SSEQ, &path).unwrap();
        feed(&mut Command::new(path), input)
    };
    let aspif = named("gringo", "a :- not a.").out;
    assert!(aspif.starts_with("asp 1 0 0"));
    assert_eq!((named("clasp", &aspif).status, named("clingo", "a.").status), (20, 30));
}
