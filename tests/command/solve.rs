//! The examples that define the semantics, the output formats, and the exit status.

use super::{models, sseq};

#[test]
fn the_examples_of_the_paper() {
    let cases: [(&str, &[&str], &[&str]); 4] = [
        ("b :- not a. c :- not a, not c.", &["b; c"], &["; a"]),
        ("b :- not a. d :- b, not c. c :- d.", &["b; c"], &["; a"]),
        ("a :- not b. b :- not a. c :- a, not c.", &["b"], &[]),
        ("a :- not b. b :- not a. c :- b, not c. d :- a, not c, not d. e :- d.", &["a; d e", "b; c"], &["a; c"]),
    ];
    for (program, split, further) in cases {
        assert_eq!(models("-n 0", program), split);
        let mut all = [split, further].concat();
        all.sort();
        assert_eq!(models("-n 0 --semantics seq", program), all);
    }
}

#[test]
fn even_cycles_through_disjunctions_can_be_incoherent() {
    let program = "a | b. c | d. a :- not c. b :- not d. c :- not b. d :- not a.";
    assert!(models("--semantics stable", program).is_empty());
    assert_eq!(models("-n 0", program).len(), 4);
}

#[test]
fn a_split_model_need_not_be_a_semi_equilibrium_model() {
    let program = "a | b. p :- a, not p. q :- a, not q. r :- b, not p, not r.";
    assert_eq!(models("-n 0", program), ["a; p q", "b; r"]);
    assert_eq!(models("-n 0 --semantics seq", program), ["b; p", "b; r"]);
    assert_eq!(models("", program), ["b; r"]);
}

#[test]
fn a_rule_that_cannot_fire_still_counts() {
    assert_eq!(models("-n 0", "p :- not p, not q. q :- p, r."), ["; p", "; q"]);
    for flags in ["", "--fewest", "-n 0"] {
        assert_eq!(models(flags, "a | b. p :- b, not p. a :- p, r. q :- a, not q."), ["a; q"]);
    }
}

#[test]
fn an_atom_that_grounding_took_to_be_false_is_not_believed() {
    let program = "a. c :- not a, not d. d :- not c, not d. f :- not d, not c, not f.";
    for flags in ["", "--algorithm minimize", "--algorithm split", "--algorithm weak"] {
        let found = models(&format!("--semantics semi-stable {flags}"), program);
        assert!(found == ["a; c"] || found == ["a; d"], "{found:?} with {flags}");
    }
}

#[test]
fn a_constraint_is_given_up_before_anything_is_believed() {
    assert_eq!(models("", "a :- not b. b :- not a, not p. p :- a, not p.\n:- not a."), ["b; #2"]);
}

#[test]
fn bounds_and_classical_negation_are_constraints() {
    assert_eq!(models("", "p.\n-p."), ["-p p; #2"]);
    assert_eq!(models("", "a. b.\n{ a; b } 1."), ["a b; #2"]);
    assert_eq!(models("", "p(1..2).\n:- p(X).\n:- p(X)."), ["p(1) p(2); #2 #2 #3 #3"]);
    assert_eq!(models("", "{ c }. :- c. :- c.\nh : c.").len(), 1);
}

#[test]
fn the_exit_status() {
    let (coherent, incoherent, optimal) = ("{ a }.", "p :- not p.", "{ a }. :~ not a. [1]");
    let cases = [
        ("", incoherent, 0),
        ("--semantics stable", incoherent, 0),
        ("--fail-on-gap", incoherent, 20),
        ("--fail-on-gap", coherent, 0),
        ("--output competition", coherent, 10),
        ("--output competition 0", coherent, 30),
        ("--output competition", optimal, 30),
        ("--output competition", incoherent, 30),
        ("--output competition --semantics stable", incoherent, 20),
        ("--output competition", "a :- ", 65),
        ("--no-such-flag", coherent, 2),
    ];
    for (flags, program, status) in cases {
        assert_eq!(sseq(&format!("solve {flags}"), program).status, status, "{flags} on {program}");
    }
}

#[test]
fn the_competition_format() {
    let output = |flags: &str, program| sseq(&format!("--output competition {flags}"), program).out;
    assert_eq!(output("", "a. b(1)."), "ANSWER\na. b(1).\n");
    assert_eq!(output("--semantics stable", "a. :- a."), "INCONSISTENT\n");
    assert_eq!(output("", "a. :~ a. [3@2] :~ a. [1@5]"), "ANSWER\na.\nCOST 1@5 3@2\nOPTIMUM\n");
    assert!(output("", "a. p :- not p. :- a.").ends_with("ANSWER\na. #gap(p). #gap(_violated(1,1)).\nOPTIMUM\n"));
}

#[test]
fn a_violation_comes_with_its_place_and_its_values() {
    let answer = sseq("--output json", "p(1,\"a\").\n  :- p(X,Y).").json();
    let expected = serde_json::json!([{"File": "-", "Line": 2, "Column": 3, "Rule": ":- p(X,Y).", "Bindings": {"X": "1", "Y": "\"a\""}}]);
    assert_eq!(answer["Call"][0]["Witnesses"][0]["Violated"], expected);
    assert_eq!(answer["Result"], "PARACOHERENT");
}

#[test]
fn flags_that_make_no_sense_together_say_why() {
    for flags in [
        "--algorithm weak",
        "--fewest -n 2",
        "--keep a.lp --semantics seq",
        "--semantics stable --constraints soft",
        "-n 2 3",
        "--enum-mode brave -n 5",
    ] {
        let run = sseq(flags, "a.");
        assert!(run.status == 2 && run.err.contains("`") | run.err.contains("twice"), "{flags}: {}", run.err);
    }
}

#[test]
fn one_thread_repeats_and_more_threads_agree() {
    let queens = "{ q(R,1..8) } = 1 :- R = 1..8. :- q(R,C), q(S,C), R < S. :- q(R,C), q(S,D), R < S, |C-D| = S-R.";
    assert_eq!(sseq("-n 5 --seed 7", queens).out, sseq("-n 5 --seed 7", queens).out);
    assert_eq!(models("-n 0 -t 3", queens), models("-n 0", queens));
    let pigeons = "{ in(P,1..7) } = 1 :- P = 1..8.\n:- in(P,H), in(Q,H), P < Q.";
    assert!(models("-t 3 --check", pigeons)[0].matches('#').count() == 1);
}

#[test]
fn a_rewriting_keeps_clear_of_the_names_of_the_user() {
    let rewritten = sseq("rewrite", "_gap(p). p :- not p.").out;
    assert_eq!(models("", rewritten), ["__gap(p) _gap(p) _there(p)"]);
}

#[test]
fn more_than_there_is_room_for_is_answered_in_any_style() {
    let places =
        ["{ at(E,1..n) } = 1 :- e(E).", "at(E,S) : S = 1..n :- e(E).", "{ at(E,1..n) } :- e(E). :- e(E), not at(E,_)."];
    let limits = [
        ":- at(E,S), at(F,S), E < F.",
        ":- S = 1..n, 2 { at(E,S) }.",
        "in(E,S) :- at(E,S). in(E,S) :- x(E,S). { x(E,1..n) } :- e(E). clash :- in(E,S), in(F,S), E < F. :- clash.",
        ":- S = 1..n, #sum { 51+E,E : at(E,S) } > 100.",
    ];
    for (place, limit) in places.into_iter().flat_map(|place| limits.map(|limit| (place, limit))) {
        let program = format!("#const n = 16. e(1..n+2).\n{place}\n{limit}");
        assert_eq!(
            sseq("--check --time-limit 100 --output json", &program).json()["Result"],
            "PARACOHERENT",
            "{program}"
        );
    }
}

#[test]
fn a_violated_bound_shows_its_value() {
    for (constraint, words) in [
        ("{ p(1..3) } 2.", "the count is 3; at most 2 is allowed"),
        ("4 { p(1..3); q } 9.\n:- q.", "the count is 3; at least 4 is needed"),
        (":- #sum { X : p(X) } > 5.", "the sum is 6; at most 5 is allowed"),
        (":- 1 < #sum { X : p(X) } < 9.", "the sum is 6; at most 1 or at least 9 is needed"),
        (":- p(_), #count { X : p(X) } != 1.", "the count is 3; exactly 1 is needed"),
    ] {
        let flags = if constraint.contains('q') { "--keep=-:3" } else { "" };
        let run = sseq(flags, format!("p(1..3).\n{constraint}"));
        assert!(run.out.contains(words), "{}", run.out);
    }
    let answer = sseq("--output json", "{ p(1..2) }. p(3). :- #sum { X : p(X) } < 7. :~ p(X). [-1,X]").json();
    let expected = serde_json::json!([{"Function": "sum", "Value": 6, "Allowed": [{"Relation": ">=", "Bound": 7}]}]);
    assert_eq!(answer["Call"][0]["Witnesses"][0]["Violated"][0]["Bounds"], expected);
}

#[test]
fn what_the_instance_asks_for_is_given_up_before_an_invariant() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("encoding.lp"), "{ on(X) } :- lamp(X).\n:- 2 { on(X) }.").unwrap();
    std::fs::write(folder.path().join("instance.lp"), "lamp(1). lamp(2).\n:- lamp(X), not on(X).").unwrap();
    let answer = super::sseq_in(folder.path(), "instance.lp encoding.lp --output json", "").json();
    assert_eq!(answer["Call"][0]["Witnesses"][0]["Violated"][0]["File"], "instance.lp");
}

#[test]
fn the_json_has_the_fields_of_clingo() {
    let optimum = sseq("--output json", "1 { a; b }. :~ a. [1] :~ b. [2]").json();
    assert_eq!(
        optimum["Models"],
        serde_json::json!({"Number": 1, "More": "no", "Optimum": "yes", "Optimal": 1, "Costs": [1]})
    );
    let times = [
        "/Call/0/Start",
        "/Call/0/Stop",
        "/Call/0/Witnesses/0/Time",
        "/Time/Solve",
        "/Time/Model",
        "/Time/Unsat",
        "/Time/CPU",
    ];
    assert!(times.iter().all(|path| optimum.pointer(path).is_some_and(|time| time.is_number())));
    let brave = sseq("--outf=2 --enum-mode brave", "{ a; b }.").json();
    assert_eq!((&brave["Models"]["Brave"], &brave["Models"]["Consequences"]["True"]), (&"yes".into(), &2.into()));
}

#[test]
fn solve_takes_the_spellings_of_clingo() {
    let flags = "-V0 '-n 0' --configuration=jumpy --opt-strategy usc --quiet=1 --parallel-mode=1,split --proj";
    assert_eq!(sseq(flags, "{ a }.").out, "\na\nSATISFIABLE\n");
    assert_eq!(models("--heuristic=Domain", "{ a; b }. #heuristic b. [1,true]"), ["b"]);
}

#[test]
fn a_colon_in_a_fact_does_not_change_what_is_given_up() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("rules.lp"), "{ go }.\n:- go.").unwrap();
    for time in ["\"9.00\"", "\"9:00\""] {
        let facts = format!("opens({time}). closes({time}).\n:- not go.");
        std::fs::write(folder.path().join("today.lp"), facts).unwrap();
        let answer = super::sseq_in(folder.path(), "rules.lp today.lp --output json", "").json();
        assert_eq!(answer["Call"][0]["Witnesses"][0]["Violated"][0]["File"], "today.lp");
    }
}

#[test]
fn tuned_numbers_change_the_search_and_not_the_answer() {
    let pigeons = "{ in(P,1..5) } = 1 :- P = 1..6. :- in(P,H), in(Q,H), P < Q.";
    let run = |flags: &str| sseq(&format!("solve --semantics stable --stats --output json {flags}"), pigeons).json();
    let (usual, tuned) = (run(""), run("--tune luby_unit=1,patience=100000"));
    assert_eq!(usual["Result"], tuned["Result"]);
    assert_ne!(tuned["Stats"]["Restarts"], usual["Stats"]["Restarts"]);
    for wrong in ["luby_unit=0", "luby_unit=1.5", "luby=3", "decay"] {
        assert_eq!(sseq(&format!("solve --tune {wrong}"), "a.").status, 2, "{wrong}");
    }
}

#[test]
fn a_column_names_one_of_the_constraints_in_a_line() {
    let program = "{ a }. p(\"ë\").\np(\"ë\"). :- a. :- not a.";
    let violated = |flags: &str| {
        sseq(&format!("--output json {flags}"), program).json()["Call"][0]["Witnesses"][0]["Violated"][0]["Column"]
            .clone()
    };
    for plan in ["", "--closest"] {
        assert_eq!(violated(&format!("{plan} --keep=-:2:9")), 15);
        assert_eq!(violated(&format!("{plan} --keep=-:2:15")), 9);
        assert_eq!(violated(&format!("{plan} --keep=-:2 --relax=-:2:15")), 15);
    }
    let run = sseq("--keep=-:2:10", program);
    assert!(run.status == 65 && run.err.contains("`--keep -:2:10` names no constraint"), "{}", run.err);
}
