//! Each limit, with the binary run past it.

use super::{Run, SSEQ, sseq};
use std::io::Write;
use std::process::{Child, Command, Stdio};

/// An odd number of guests cannot all dance in pairs. Halves could, so no count shows it, and clause learning takes for ever.
pub const DANCE: &str =
    "{ pair(X,Y) : Y = X+1..31 } :- X = 1..31.\n:- X = 1..31, #count { Y : pair(X,Y); Y : pair(Y,X) } != 1.";
const ENDLESS_LISTING: &str = "{ p(1..60) }.";

#[cfg(unix)]
fn in_shell(script: &str, input: &str) -> Run {
    super::feed(Command::new("sh").args(["-c", script, SSEQ]), input)
}

pub fn start(flags: &[&str], program: &str) -> Child {
    let mut child = Command::new(SSEQ)
        .args(flags)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(program.as_bytes()).unwrap();
    child
}

#[track_caller]
fn assert_ends(run: Run, status: i32, words: &[&str]) {
    assert!(
        run.status == status && words.iter().all(|word| run.err.contains(word)),
        "{}: {:.500}",
        run.status,
        run.err
    );
}

#[test]
fn nesting() {
    let nested = |depth: usize, leaf: &str| format!("{}{leaf}{}", "f(".repeat(depth), ")".repeat(depth));
    let deep = sseq(
        "solve",
        format!("p({}). q(X) :- p({}). #show q/1. #show X : p(X).", nested(9_990, "1"), nested(9_990, "X")),
    );
    assert_eq!(deep.out, format!("Answer: 1\nq(1) {}\nSATISFIABLE\n", nested(9_990, "1")));
    assert_ends(sseq("solve", format!("p({}).", nested(1_000_000, "1"))), 65, &["nested more than 10000"]);
    assert_ends(sseq("solve", format!("p({}a).", "-".repeat(100_000))), 65, &["nested more than 10000"]);
    assert!(sseq("solve", format!("p(0{}).", "+1".repeat(200_000))).out.contains("p(200000)"));
}

#[test]
fn integers_never_wrap() {
    let most = i64::MAX;
    for line in [
        format!("p({most}+1)."),
        "p(2**63).".into(),
        format!("p(-(-{most}-1))."),
        format!("p :- #sum {{ {most},a : q; 1,b : q }} > 0."),
        format!(":~ q. [{most},a] :~ q. [1,b]"),
    ] {
        assert_ends(sseq("solve", format!("{{ q }}.\n{line}")), 65, &["64 bits", "-:2:"]);
    }
}

#[test]
fn grounding_without_end() {
    assert_ends(sseq("solve", "day(0).\nday(D+1) :- day(D)."), 65, &["does not seem to end", "-:2:"]);
    assert_ends(sseq("solve", "n(z).\nn(s(N)) :- n(N)."), 65, &["does not seem to end", "-:2:"]);
    assert_ends(sseq("solve", "c(0).\nc(N) :- N = #count { X : c(X) }."), 65, &["does not seem to end", "-:2:"]);
    let under_not = "p(0) :- not p(0).\np(X) :- p(X), not p(X+1).";
    assert_ends(sseq("--semantics seq -n 0 --grounding-limit 1000", under_not), 65, &["does not seem to end", "-:2:"]);
    let long = "n(z,0). n(s(N),K+1) :- n(N,K), K < 110000.";
    assert_eq!((sseq("-q", long).status, sseq("-q --grounding-limit 0", long).status), (65, 0));
}

#[test]
fn memory() {
    let wide = "d(1..1000).\np(X,Y,Z) :- d(X), d(Y), d(Z).";
    assert_ends(sseq("--memory-limit 30M", wide), 33, &["out of memory while grounding", "-:2"]);
    assert_ends(sseq("--memory-limit 1K", "a."), 33, &["the limit is 1 KB"]);
}

#[test]
fn time() {
    for flags in ["", "--semantics stable", "--enum-mode brave", "-n 0", "--semantics seq --algorithm weak", "-t 2"] {
        let run = sseq(&format!("--time-limit 0.3 --output json {flags}"), DANCE);
        assert_eq!((run.status, run.json()["Result"].as_str()), (1, Some("UNKNOWN")), "{flags}");
    }
    assert_ends(sseq("explain --time-limit 0.3", DANCE), 1, &["stopped"]);
    assert_ends(
        sseq("ground --time-limit 0.2", "d(1..9999). :- d(X), d(Y), d(Z), X*Y*Z < 0."),
        1,
        &["stopped while grounding"],
    );
}

#[test]
fn a_stopped_run_prints_its_best_model_as_not_final() {
    let program = "{ pair(F,X,Y) : Y = X+1..25 } :- F = 1..2, X = 1..25. #maximize { 1,F,X,Y : pair(F,X,Y) }.
        :- F = 1..2, X = 1..25, #count { Y : pair(F,X,Y); Y : pair(F,Y,X) } > 1.";
    let answer = sseq("--time-limit 2 --output json", program).json();
    let best = &answer["Call"][0]["Witnesses"][0];
    assert_eq!(best["Final"], false);
    // Each of the two floors has at most 12 pairs.
    assert!(best["Lower"][0].as_i64().unwrap() <= -24 && best["Costs"][0].as_i64().unwrap() >= -24, "{best}");
}

#[test]
fn weights_may_add_up_to_the_largest_integer() {
    let program = format!("1 {{ a; b }}. :~ a. [{},a] :~ b. [{},b]", i64::MAX / 2 + 1, i64::MAX / 2);
    assert_eq!(sseq("--output json", program).json()["Models"]["Costs"][0], i64::MAX / 2);
}

#[test]
fn a_run_that_is_stopped_in_its_first_proof_has_a_model() {
    let answer = sseq("--time-limit 0.3 --output json", DANCE).json();
    let witness = &answer["Call"][0]["Witnesses"][0];
    assert!(witness["Final"] == false && witness["Violated"][0]["Line"] == 2, "{answer}");
}

#[test]
fn a_stopped_explanation_prints_its_conflict_so_far() {
    // The third line makes the proof easy, and only the hard one would show that it can be spared.
    let run = sseq("explain --effort 60000 --time-limit 2", format!("{DANCE}\n:- pair(X,Y), X < 3."));
    assert!(
        run.out.contains("-:3  :- pair(X,Y), X < 3.") && run.out.contains("The search was cut short"),
        "{}",
        run.out
    );
    assert_ends(run, 1, &["stopped"]);
}

#[cfg(unix)]
#[test]
fn signals_end_the_run_with_its_best_model() {
    use std::io::{BufRead, BufReader};
    for signal in ["INT", "TERM", "XCPU"] {
        let mut child = start(&["--output", "competition"], DANCE);
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
        assert_eq!(lines.next().unwrap(), "ANSWER");
        assert!(Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap().success());
        assert!(lines.last().unwrap().contains("#gap(_violated("));
        assert_eq!(child.wait().unwrap().code(), Some(11));
    }
}

#[test]
fn a_closed_pipe_is_quiet() {
    let mut child = start(&["-n", "0"], ENDLESS_LISTING);
    drop(child.stdout.take());
    let run = Run::from(child.wait_with_output().unwrap());
    assert_eq!((run.status, run.err.as_str()), (0, ""));
}

#[cfg(unix)]
#[test]
fn a_closed_pipe_ends_the_grounding() {
    let script = "\"$0\" ground --output aspif --grounding-limit 0 --time-limit 100 | head -n 1";
    let run = in_shell(script, "{ a }. :- a, X = 1..2000000000, Y = 1..2000000000, X*X+Y > 7.");
    assert_eq!((run.out.as_str(), run.err.as_str()), ("asp 1 0 0\n", ""));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    for command in ["solve", "ground", "rewrite", "explain"] {
        assert_ends(in_shell(&format!("exec \"$0\" {command} >/dev/full"), "a."), 74, &["cannot write"]);
    }
}

#[test]
fn a_stop_takes_effect_while_standard_error_is_blocked() {
    let long_warnings: String = (0..20).map(|number| format!(":- {}{number}.\n", "q".repeat(9000))).collect();
    let mut child = start(&["--time-limit", "0.2"], &(long_warnings + DANCE));
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

#[test]
fn a_stopped_listing_of_optima_prints_its_best_model() {
    let all_but_one = "{ pair(X,Y) : Y = X+1..31 } :- X = 1..31. partners(X,N) :- X = 1..31, N = 0..2,
        #count { Y : pair(X,Y); Y : pair(Y,X) } >= N. :- partners(X,2). :~ X = 1..31, not partners(X,1). [1,X]";
    let run = sseq("--opt-mode optN --time-limit 1 --output json", all_but_one);
    assert_eq!((run.status, &run.json()["Call"][0]["Witnesses"][0]["Final"]), (1, &false.into()));
}

#[test]
fn a_stop_in_grounding_names_the_rule_that_blows_up() {
    let program = "{ p(1..26) }.\n:- A = #sum { X*X : p(X) }, B = #sum { X*X*X : p(X) }, A > B.";
    let run = sseq("--time-limit 3 --stats", program);
    assert!(!run.out.contains("Grounding    : 0.0s"));
    assert_ends(run, 1, &["stopped while grounding", "-:2", "compare the aggregate itself"]);
}

#[cfg(target_os = "linux")]
#[test]
fn limits_of_the_shell_on_memory() {
    let wide = "d(1..1000).\np(X,Y,Z) :- d(X), d(Y), d(Z).";
    assert_ends(in_shell("ulimit -v 150000; exec \"$0\" solve", wide), 33, &["out of memory while grounding", "-:2"]);
    assert_ends(in_shell("ulimit -d 204800; $0", "p(1..100000000)."), 33, &["the limit is 160 MB"]);
}
