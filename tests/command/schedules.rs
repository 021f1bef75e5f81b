//! Difference constraints and other theory atoms on the command line.

use crate::{models, sseq};
use serde_json::json;

/// Two steps of 30 and 40 minutes on one machine, which end by `deadline`.
const MACHINE: &str = "takes(a,30). takes(b,40).
1 { before(a,b); before(b,a) } 1.
&diff { 0 - S } <= 0 :- takes(S,_).
&diff { S - T } <= -M :- before(S,T), takes(S,M).
&diff { S - end } <= -M :- takes(S,M).
&diff { end - 0 } <= deadline.
#show before/2.
";

#[test]
fn each_model_has_its_earliest_values() {
    let answer = sseq("clingo 0 --outf=2 -c deadline=100", MACHINE).json();
    let witnesses = answer["Call"][0]["Witnesses"].as_array().unwrap();
    let mut values: Vec<_> = witnesses.iter().map(|witness| witness["Value"].clone()).collect();
    values.sort_by_key(|value| value.to_string());
    assert_eq!(values[0], json!(["before(a,b)", "dl(a,0)", "dl(b,30)", "dl(end,70)"]));
    assert_eq!(values[1..], [json!(["before(b,a)", "dl(a,40)", "dl(b,0)", "dl(end,70)"])]);
}

#[test]
fn a_difference_in_a_body_holds_exactly_if_its_inequality_does() {
    let program = "&diff { 0 - a } <= -3. early :- &diff { a - 0 } <= 2. late :- &diff { a - 0 } >= 3.";
    assert_eq!(sseq("0", program).out, "Answer: 1\nlate\nAssignment:\na=3\nSATISFIABLE\n");
}

#[test]
fn a_missed_deadline_is_missed_by_the_least() {
    for flags in ["--relax=-:6", "--closest --relax=-:6"] {
        let out = sseq(&format!("-c deadline=50 {flags}"), MACHINE).out;
        assert!(out.contains("the difference is 70; at most 50 is allowed"), "{out}");
    }
}

#[test]
fn a_split_model_lessens_its_miss() {
    let program = "{ fast }. &diff { 0 - a } <= -900 :- not fast. &diff { 0 - a } <= -20.\n&diff { a - 0 } <= 10.";
    let out = sseq("--relax=-:2", program).out;
    assert!(out.contains("the difference is 20; at most 10 is allowed"), "{out}");
}

#[test]
fn a_variable_is_minimised_with_marks_too() {
    for flags in ["", "--closest", "-t 2"] {
        let out = sseq(&format!("instances/bakery.lp -c shift=500 --minimize-variable done {flags}"), "").out;
        assert!(out.ends_with("Optimization: 130\nOPTIMUM FOUND\n"), "{out}");
    }
    assert_eq!(sseq("instances/bakery.lp --minimize-variable nobody", "").status, 65);
}

#[test]
fn an_overloaded_machine_is_counted() {
    let out = sseq("explain -c deadline=60", MACHINE).out;
    assert!(out.contains("take 70") && out.contains("time for 60"), "{out}");
}

#[test]
fn a_difference_with_brackets_is_explained() {
    let run = sseq("explain", "&diff { 0 - w } <= 0. a :- &diff { 2*(w - 0) - w } <= -1.\n:- not a.");
    assert!(run.out.starts_with("There is no answer set."), "{}", run.err);
}

#[test]
fn differences_survive_each_ground_format() {
    let program = MACHINE.replace("deadline", "69");
    for format in ["text", "aspif"] {
        let ground = sseq(&format!("ground --output {format}"), &program).out;
        assert_eq!(sseq("clingo", &ground).status, 20, "{ground}");
        let ground = sseq(&format!("ground --output {format}"), program.replace("69", "70")).out;
        assert_eq!(sseq("clingo 0", &ground).status, 30, "{ground}");
    }
}

#[test]
fn a_theory_that_nobody_propagates_is_free_only_as_in_clingo() {
    let program = "#theory t { term { }; &free/0 : term, body }. a :- &free { 1 }.";
    assert_eq!(sseq("clingo 0 --outf=2", program).json()["Models"]["Number"], 2);
    assert_eq!(sseq("solve", program).status, 65);
    assert_eq!(models("", "#theory t { term { }; &free/0 : term, body }. a."), ["a"]);
}
