//! Programs with too many instances to ground, and `--profile`.

use super::sseq;
use serde_json::{Value, json};

/// Its last line has 27 million instances, which the limit on memory has no room for.
const TRIANGLES: &str = "site(1..300).\n{ link(A,B) } :- site(A), site(B).\n:- link(A,B), link(B,C), link(C,A).\n";
const LIMIT: &str = "--memory-limit 200M";

fn violated_lines(flags: &str, rest: &str) -> Vec<Value> {
    let answer = sseq(&format!("--output json {LIMIT} {flags}"), format!("{TRIANGLES}{rest}")).json();
    answer["Call"][0]["Witnesses"][0]["Violated"].as_array().unwrap().iter().map(|one| one["Line"].clone()).collect()
}

#[test]
fn a_lazy_constraint_is_given_up_as_any_other() {
    let wishes = "wish(1,2;2,3;3,1).\n:- wish(A,B), not link(A,B).";
    for flags in ["", "--fewest", "--closest", "--relax=-:5"] {
        assert_eq!(violated_lines(flags, wishes), [5], "{flags}");
    }
    // One triangle is three instances.
    for (flags, rest) in [("--keep=-:5", wishes), ("--relax=-:3", wishes), ("--check", "link(1,2;2,3;3,1).")] {
        assert_eq!(violated_lines(flags, rest), [3, 3, 3], "{flags}");
    }
    assert!(violated_lines("", "p :- not p.").is_empty());
}

#[test]
fn a_conflict_has_the_lazy_instance_that_it_needs() {
    let program = format!("{TRIANGLES}:- not link(7,7).");
    let rules = &sseq(&format!("explain --output json {LIMIT}"), program).json()["Conflicts"][0]["Rules"];
    assert_eq!((&rules[0]["Line"], &rules[0]["Bindings"]), (&json!(3), &json!({"A": "7", "B": "7", "C": "7"})));
}

#[test]
fn a_lazy_constraint_holds_in_later_steps() {
    let steps = "#include <incmode>. #const imax = 3.\n#program check(t). :- query(t), not link(t+1,t+1).";
    assert_eq!(sseq(&format!("clingo {LIMIT}"), format!("{TRIANGLES}{steps}")).status, 20);
}

#[test]
fn the_profile_names_the_dearest_statement_however_the_run_ends() {
    let profile = |arguments: &str| {
        let run = sseq(&format!("{arguments} --profile=json"), TRIANGLES);
        let profile: Value = serde_json::from_str(run.err.lines().last().unwrap()).unwrap();
        let entry = profile["Profile"].as_array().unwrap().iter().find(|entry| entry["Line"] == 3).unwrap().clone();
        (
            run.status,
            entry["Lazy"].as_bool().unwrap(),
            entry["Growth"]["Literal"].as_str().unwrap().starts_with("link("),
        )
    };
    assert_eq!(profile("solve -q"), (0, true, true));
    assert_eq!(profile("clingo -q"), (10, true, true));
    assert_eq!(profile("ground --memory-limit 60M"), (33, false, true));
    let totals = sseq("--profile", "{ b(1..40) }. c(C) :- C = #sum { I*I*I : b(I) }. :- c(C), C > 9. #show b/1.");
    assert!(totals.err.contains("bounded: its sum is only compared"), "{}", totals.err);
}
