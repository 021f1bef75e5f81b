//! `sseq explain` for those whose rules are right: nearest values, `--trust` and `--since`.

use super::sseq;
use serde_json::{Value, json};
use std::path::Path;

const WALK: &str = "#const steps = 2.\nat(0,0).\n{ at(P+1,T+1) } :- at(P,T), T < steps.\n:- not at(9,_).";

fn nearest(flags: &str, program: &str) -> Vec<Value> {
    let report = sseq(&format!("explain --output json {flags}"), program).json();
    let brief = |one: &Value| json!([one["Name"], one["Was"], one["Value"], one["Tight"]]);
    report["Nearest"].as_array().unwrap().iter().map(brief).collect()
}

#[test]
fn the_nearest_value_is_found_from_afar() {
    assert_eq!(nearest("", WALK), [json!(["steps", 2, 9, true])]);
    assert_eq!(nearest("-c steps=5", WALK), [json!(["steps", 5, 9, true])]);
    let seats = "guest(1..6).\nseats(4).\n:- seats(N), #count { G : guest(G) } > N.";
    assert_eq!(nearest("", seats), [json!(["seats", 4, 6, true]), json!(["guest", 6, 4, true])]);
}

#[test]
fn what_is_trusted_is_neither_suspected_nor_changed() {
    assert!(nearest("--trust=-:1", WALK).is_empty());
    let misspelt = "finished.\n:- not finsihed.";
    let lines = |flags: &str| {
        let report = sseq(&format!("explain --output json {flags}"), misspelt).json();
        Vec::from_iter(report["Suspects"].as_array().unwrap().iter().map(|suspect| suspect["Line"].clone()))
    };
    assert!(lines("").contains(&json!(2)));
    assert_eq!(lines("--trust=-:2"), [1]);
    let wrong = sseq("explain --trust=-:7", misspelt);
    assert!(wrong.status == 65 && wrong.err.contains("names no statement"), "{}", wrong.err);
}

/// Runs `--since` with the rules on standard input.
fn since(name: &str, rules: &str, before: &str, after: &str) -> super::Run {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let [before, after] = [("before", before), ("after", after)].map(|(version, facts)| {
        let file = format!("{name}-{version}.lp");
        std::fs::write(folder.join(&file), facts).unwrap();
        file
    });
    super::sseq_in(folder, &format!("explain --output json - {after} --since {before}"), rules)
}

fn undone(run: &super::Run) -> Vec<String> {
    let text = |one: &Value| format!("{} {}", one["Change"].as_str().unwrap(), one["Fact"].as_str().unwrap());
    run.json()["Undo"].as_array().unwrap().iter().map(text).collect()
}

#[test]
fn since_names_added_and_removed_facts_and_constants() {
    let rules = ":- need(X), not have(X).\n:- have(X), banned(X).\n:- #count { X : have(X) } > most.";
    let before = "#const most = 4. need(1..3). have(1..4).";
    let after = "#const most = 1. need(1..3). have(2..3). banned(3;8). spare(1..40).";
    let run = since("mixed", rules, before, after);
    assert_eq!(
        undone(&run),
        ["added #const most = 1", "removed #const most = 4", "added banned(3)", "removed have(1)"]
    );
    assert_eq!(run.json()["Suspects"], json!([]));
}

#[test]
fn each_change_that_since_names_is_needed() {
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..25 {
        let literal =
            |random: &mut fastrand::Rng| format!("{}f({})", ["", "not "][random.usize(..2)], random.usize(..8));
        // Each constraint has a fact that is absent at first, so the earlier data have an answer set.
        let constraint = |_| format!(":- f({}), {}.\n", random.usize(..8), literal(&mut random));
        let rules: String = (0..5).map(constraint).collect::<String>() + ":- f(0), f(7).\n#defined f/1.";
        let facts = |absent: &[String]| {
            String::from_iter(
                (0..8).map(|n| format!("f({n})")).filter(|fact| !absent.contains(fact)).map(|fact| fact + "."),
            )
        };
        let undo: Vec<String> =
            undone(&since("random", &rules, "", &facts(&[]))).iter().map(|one| one.replace("added ", "")).collect();
        let has_answer_set = |undo: &[String]| sseq("--fail-on-gap", format!("{rules} {}", facts(undo))).status == 0;
        assert!(has_answer_set(&undo), "{rules}");
        for place in 0..undo.len() {
            assert!(!has_answer_set(&[&undo[..place], &undo[place + 1..]].concat()), "{rules}");
        }
    }
}

#[test]
fn since_says_what_keeps_it_from_answering() {
    let cases =
        [("p(1).", "no answer set with the facts of"), ("q :- r.", "takes facts and constants"), ("p(", "before.lp:1")];
    for (before, words) in cases {
        let run = since("wrong", ":- p(X).", before, "p(2).");
        assert!(run.status == 65 && run.err.contains(words), "{}", run.err);
    }
    let mixed = sseq("explain --since instances/cover/yesterday.lp", "p. :- p.");
    assert!(mixed.status == 65 && mixed.err.contains("a file of its own"), "{}", mixed.err);
}
