//! `sseq explain`: misreadings of the language are named, and what only looks like one is not.

use super::sseq;
use serde_json::{Value, json};

fn explained(program: &str) -> Value {
    sseq("explain --output json", program).json()
}

#[test]
fn each_is_named_although_there_is_an_answer_set() {
    let cases = [
        ("on(D) :- d(D), D != (1;2).", "`D != 1, D != 2`"),
        ("on(D) :- d(D), not D = 1..2.", "`not 1 <= D <= 2`"),
        ("off :- not d(1;7).", "`not d(1), not d(7)`"),
        ("in(X), out(X) :- d(X).", "disjunction"),
        (":- not big(X) : d(X). big(X) :- d(X), X > 1.", "`:- d(X), not big(X).`"),
        ("1 { at(X,Y) } 1 :- d(X), d(Y).", "`X` and `Y` are global"),
        ("few(X) :- d(X), #count { X : d(X) } < 2.", "counts to 1 at most"),
        (":- p(X,Y), p(X,Z). { p(1,1..2) }.", "`Y != Z`"),
        ("two(X) :- d(X), X = \"2\".", "the string `\"2\"` is not the number `2`"),
        ("both(X) :- d(X), s(X). s(\"1\").", "both the string"),
        ("low(M) :- M = #min { X : d(X), X > 5 }.", "`M != #sup`"),
        ("#show big(X) : d(X).", "`#show.`"),
        ("#program more. e(1).", "`more` is never grounded"),
    ];
    for (statements, words) in cases {
        let report = explained(&format!("d(1..3).\n{statements}"));
        let hint = &report["Hints"][0];
        assert_eq!((&report["Result"], &hint["Line"]), (&json!("SATISFIABLE"), &json!(2)), "{statements}");
        assert!(hint["Message"].as_str().unwrap().contains(words), "{hint} for {statements}");
    }
}

#[test]
fn their_correct_twins_are_left_alone() {
    let cases = [
        "on(D) :- d(D), D = (1;2).",
        ":- not d(1;2).",
        "in(X); out(X) :- d(X).",
        "{ in(X) : d(X) }. :- not in(X) : d(X).",
        "1 { at(X,Y) : d(Y) } 1 :- d(X).",
        "0 { at(X,Y) } 1 :- d(X), d(Y).",
        "few(X) :- d(X), #count { Y : d(Y), Y < X } < 2.",
        "{ p(1,1..2) }. :- p(X,Y), p(X,Z), Y < Z.",
        "{ p(1..2,1..2) }. :- p(X,Y), p(Y,X).",
        "s(\"2\"). two(X) :- s(X), X = \"2\".",
        "low(M) :- M = #min { X : d(X), X > 5 }. none :- low(#sup).",
        "#show. #show big(X) : d(X).",
    ];
    for statements in cases {
        assert_eq!(explained(&format!("d(1..3).\n{statements}"))["Hints"], json!([]), "{statements}");
    }
}

#[test]
fn one_that_causes_the_conflict_is_likely_and_gets_its_cure() {
    let cases = [
        ("on(D) :- d(D), D != (1;2).\n:- on(1).", "on(D) :- d(D), D != 1, D != 2."),
        ("1 { at(X,Y) } 1 :- d(X), d(Y).\n:- at(1,1).", "1 { at(X,Y) : d(Y) } 1 :- d(X)."),
        ("1 { at(X,Y) } 1 :- e(X,Y).\n:- at(1,1). e(1,1..2).", "1 { at(X,Y) : e(X,Y) } 1 :- e(X,_)."),
        (":- in(X), in(Y).\n1 { in(X) : d(X) }.", ":- in(X), in(Y), X != Y."),
        ("a, b :- d(1).\n:- not a. :- not b.", "a :- d(1). b :- d(1)."),
        ("two :- d(\"2\").\n:- not two.", "two :- d(2)."),
    ];
    for (statements, cure) in cases {
        let suspect = &explained(&format!("d(1..3).\n{statements}"))["Suspects"][0];
        assert_eq!((&suspect["Likely"], &suspect["Repair"]["Rule"]), (&json!(true), &json!(cure)), "{suspect:#}");
    }
}

#[test]
fn errors_and_warnings_name_them_too() {
    let cases = [
        ("", "p(X) :- d(X), X =< 2.", "`<=`"),
        ("", "p :- \\+ q.", "`not`"),
        ("", "wet :-\ncold :- snow.", "the rule `wet :-`"),
        ("", ":- #count { 1 : a } > #count { 1 : b }.", "one `#sum`"),
        ("", "{ a }. low(L) :- L = #min { 1 : a }. next(L+1) :- low(L).", "`L != #sup`"),
        ("-n 0", "{ a; b }. :~ a. [1]", "`--opt-mode optN`"),
    ];
    for (flags, program, words) in cases {
        let errors = sseq(flags, program).err;
        assert!(errors.contains(words), "{errors}");
    }
    assert_eq!(sseq("-n 0 --opt-mode optN", "{ a; b }. :~ a. [1]").err, "");
}
