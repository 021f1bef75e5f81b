//! Closest plans on the command line.

use crate::{Run, sseq, sseq_in};
use serde_json::{Value, json};

/// Four nurses who can work three days each, on five days that need three.
const NURSES: &str = "nurse(1..4). day(1..5).
{ on(N,D) : day(D) } 3 :- nurse(N).
:- day(D), #count { N : on(N,D) } < 3.
#show on/2.";

fn plans(run: &Run) -> Vec<Value> {
    run.json()["Call"][0]["Witnesses"].as_array().unwrap().clone()
}

fn plan(flags: &str, program: &str) -> Value {
    plans(&sseq(&format!("solve --output json {flags}"), program)).remove(0)
}

fn of_violated(plan: &Value, field: &str) -> Value {
    plan["Violated"].as_array().unwrap().iter().map(|violation| violation[field].clone()).collect()
}

#[test]
fn a_shortage_is_spread() {
    let plan = plan("--closest --relax=-:3", NURSES);
    assert_eq!(plan["Misses"], json!([{"Priority": 0, "Total": 3, "Largest": 1, "Lower": 3}]));
    assert_eq!(of_violated(&plan, "Miss"), json!([1, 1, 1]));
}

#[test]
fn what_has_no_mark_is_missed_last() {
    let plan = plan("", &NURSES.replace("{ on(N,D) : day", "%sseq soft [100@9]\n{ on(N,D) : day"));
    assert_eq!(of_violated(&plan, "Line"), json!([3, 3, 3]));
    assert_eq!(plan["Misses"], json!([{"Priority": 9, "Total": 300, "Largest": 1, "Lower": 300}]));
}

#[test]
fn a_miss_of_millions_is_no_larger_a_program() {
    let program = "{ load(1..3) }.\n%sseq soft\n:- #sum { 1000000*I : load(I) } < 9000000.";
    assert_eq!(of_violated(&plan("", program), "Miss"), json!([3_000_000]));
}

#[test]
fn weights_and_messages_are_terms() {
    let program = "late(job,7,4).\n%sseq soft [T-Due@T] \"{J} is {T-Due} late {{{miss}}}\"\n:- late(J,T,Due), T > Due.";
    let plan = plan("", program);
    assert_eq!(of_violated(&plan, "Message"), json!(["job is 3 late {1}"]));
    assert_eq!(plan["Misses"], json!([{"Priority": 7, "Total": 3, "Largest": 1, "Lower": 3}]));
}

#[test]
fn hard_constraints_can_leave_no_plan() {
    assert_eq!(sseq("solve", "a.\n%sseq hard\n:- a.").out, "UNSATISFIABLE\n");
    assert_eq!(sseq("solve --hard -", NURSES).out, "UNSATISFIABLE\n");
}

#[test]
fn optional_facts_are_dropped_where_that_is_cheapest() {
    let program = "leave(ann;bob). 1 { on(ann;bob) }. :- on(N), leave(N).";
    let plan = plan("--optional 'leave(ann) [5]' --optional 'leave(N) [2] \"{N} stays\"'", program);
    assert_eq!(of_violated(&plan, "Message"), json!(["bob stays"]));
    assert_eq!(plan["Value"].as_array().unwrap().len(), 2);
}

#[test]
fn marks_are_comments_to_strict_semantics() {
    let program = "a.\n%sseq optional a\n:- a.";
    assert!(sseq("solve", program).out.ends_with("PARACOHERENT\n"));
    assert_eq!(sseq("solve --semantics stable", program).out, "UNSATISFIABLE\n");
    assert!(sseq("clingo", program).out.contains("UNSATISFIABLE"));
    assert_eq!(sseq("clingo", "%sseq soft [\na.").status, 30);
}

#[test]
fn options_first_do_without_a_whole_statement() {
    let program = NURSES.replace("\n{ on", "\n%sseq soft [2]\n{ on").replace("\n:- day", "\n%sseq soft\n:- day");
    let options = plans(&sseq("solve -n 2 --output json", program));
    let lines: Vec<Value> = options.iter().map(|option| of_violated(option, "Line")).collect();
    assert_eq!(lines, [json!([5, 5, 5]), json!([3, 3, 3])]);
}

#[test]
fn a_plan_is_mended_from_any_format() {
    let folder = tempfile::tempdir().unwrap();
    let program = "1 { on(N,D) : N = 1..9 } 1 :- D = 1..6. :- on(N,D), ill(N,D). #defined ill/2. #show on/2.";
    let first = plan("", program)["Value"].clone();
    let atoms: Vec<&str> = first.as_array().unwrap().iter().map(|atom| atom.as_str().unwrap()).collect();
    let printed = ["text", "json", "competition"].map(|format| sseq(&format!("solve --output {format}"), program).out);
    for earlier in printed.into_iter().chain([atoms.join(".\n") + "."]) {
        std::fs::write(folder.path().join("plan"), &earlier).unwrap();
        let illness = format!("{program} {}.", atoms[2].replace("on", "ill"));
        let mended = plans(&sseq_in(folder.path(), "solve --near plan --output json", illness)).remove(0);
        assert_eq!(mended["Changes"]["Removed"], json!([atoms[2]]), "{earlier}");
        assert_eq!(mended["Changes"]["Added"].as_array().unwrap().len(), 1, "{earlier}");
    }
}

#[test]
fn messages_stand_in_split_models_and_explanations() {
    let program = "guest(ann).\n%sseq \"{G} has no seat\"\n:- guest(G), not seat(G).";
    for command in ["solve", "explain"] {
        assert!(sseq(command, program).out.contains("ann has no seat"), "{command}");
    }
}

#[test]
fn instances_that_differ_only_in_anonymous_variables_count_once() {
    let program = "on(ann,early;ann,late). wish(ann).\n:- wish(N), on(N,_).";
    for flags in ["", "--closest"] {
        assert_eq!(of_violated(&plan(flags, program), "Bindings"), json!([{"N": "ann"}]), "{flags}");
    }
}

#[test]
fn a_split_model_misses_no_more_than_its_gap_needs() {
    let program = "{ load(1..30) }.\n:- #sum { I : load(I) } < 1000.";
    assert_eq!(plan("", program)["Violated"][0]["Bounds"][0]["Value"], 465);
}

#[test]
fn faulty_marks_are_errors_with_their_place() {
    for (program, message) in [
        ("%sseq soft [1@\n:- a.", "a term should follow"),
        ("%sseq soft\na :- b.", "violated"),
        ("%sseq soft [-1]\n:- not a.", "negative"),
        ("%sseq soft \"{X\"\n:- a(X).", "never closed"),
        ("%sseq soft \"{Y}\"\n:- a(X).", "`Y`"),
        ("%sseq soft", "no statement follows"),
        ("%sseq optional 3", "one atom"),
    ] {
        let run = sseq("solve", program);
        assert_eq!(run.status, 65, "{program}");
        assert!(run.err.contains(message) && run.err.contains(":1:"), "{program}: {}", run.err);
    }
    let run = sseq("solve", "%sseq sotf\n:- not a.");
    assert!(run.status == 0 && run.err.contains("did you mean `soft`?"), "{}", run.err);
}
