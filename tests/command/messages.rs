//! Errors and warnings, word for word.

use super::sseq;

fn transcript(cases: &[(&str, &str)], status: i32) -> String {
    let show = |&(flags, program): &(&str, &str)| {
        let run = sseq(flags, program);
        assert_eq!(run.status, status, "{program}");
        format!("=== {flags} {}\n{}", program.escape_debug(), run.err)
    };
    cases.iter().map(show).collect()
}

#[test]
fn syntax_errors() {
    let programs = [
        "size(3)\ncell(1..N) :- size(N).",
        "p(1.\nq :- r s.\nt(X) :- not u(X).",
        "name(“Ada”). other('x').",
        "p(\"open).\n%* never closed",
        "P(1). { a, b }. :~ a.",
        "p(99999999999999999999).",
        "#shwo p/1. #hide.",
        "#const a = b. #const b = a. #const c = 1. #const c = 2.",
        ":- #count { X : p(Y) } > 1. q(_).",
    ];
    insta::assert_snapshot!(transcript(&programs.map(|program| ("solve", program)), 65));
}

#[test]
fn what_is_not_supported() {
    let programs = [
        "#script (python)\nx = 1.\n#end.",
        "p(@f(1)).",
        "&sum { a - b } <= 1.",
        "#theory t { term { }; &sum/0 : term, head }. &sum { a }.",
        "&diff { a + b } <= 1.",
        "#script (lua)\nx = 1\n#end.",
        "#include <csp>.",
        "asp 1 0 0\n9 1 0 3 sum\n9 5 0 0 0\n0\n",
    ];
    insta::assert_snapshot!(transcript(&programs.map(|program| ("solve", program)), 65));
}

#[test]
fn bad_files_and_flags() {
    let cases = [
        ("instances/barbre.lp", ""),
        ("instances", ""),
        ("solve", "#include \"nowhere.lp\"."),
        ("solve", "asp 1 0 0\n1 0 1 1 0 0\n"),
        ("solve", "1 2 1 0\n"),
        ("-c n=X", "p(n)."),
        ("--keep=-:1", "{ a }.\n:- a.\n:- not a."),
        ("--semantics semi-stable", "a.\n{ b }."),
        ("rewrite --transformation ht", "a :- not not a."),
        ("explain --why-not p(X)", "p(1)."),
    ];
    insta::assert_snapshot!(transcript(&cases, 65));
}

#[test]
fn warnings() {
    let programs = [
        "reachable(1). :- not reachble(1).",
        "edge(1,2). p(X) :- edge(X).",
        "d(0..1). p(4/X) :- d(X).",
        "p. #show q/1.",
    ];
    insta::assert_snapshot!(transcript(&programs.map(|program| ("solve", program)), 0));
    assert_eq!(sseq("-W none", programs[0]).err, "");
    assert_eq!(sseq("solve", "#defined q/0. p :- q.").err, "");
}

#[test]
fn only_the_first_errors_and_warnings_are_shown() {
    let errors = sseq("solve", (0..500).map(|number| format!("p(X{number}). ")).collect::<String>());
    assert_eq!((errors.status, errors.err.matches("is unsafe").count()), (65, 20));
    assert!(errors.err.contains("and 480 more errors"));
    let warnings = sseq("solve", (0..30).map(|number| format!("p :- q{number}. ")).collect::<String>());
    assert_eq!((warnings.status, warnings.err.matches("no rule derives").count()), (0, 20));
    assert!(warnings.err.contains("and 10 more warnings"));
    let some = sseq("solve -W no-atom-undefined", "p :- q. r(1/0).");
    assert!(some.err.contains("is undefined") && !some.err.contains("no rule derives"));
}
