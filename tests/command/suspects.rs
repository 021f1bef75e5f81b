//! `sseq explain`: suspects with their repairs, counts in words, and the questions why and why not.

use super::sseq;
use serde_json::{Value, json};

fn explained(flags: &str, program: impl AsRef<[u8]>) -> Value {
    sseq(&format!("explain --output json {flags}"), program).json()
}

fn repaired(program: &[u8], repair: &Value) -> Vec<u8> {
    let [start, end] = ["Start", "End"].map(|key| repair[key].as_u64().unwrap() as usize);
    [&program[..start], repair["Text"].as_str().unwrap().as_bytes(), &program[end..]].concat()
}

#[test]
fn the_first_suspect_has_the_repair_that_was_meant() {
    let seats = "guest(1..2). seat(1..2).\n{ sits(G,S) : seat(S) } 1 :- guest(G).\n";
    let cases = [
        (format!("{seats}seated(G) :- sits(G,_).\n:- guest(G), not seatd(G)."), ":- guest(G), not seated(G)."),
        ("% Each worker.\nworkr(1..2).\n:- not worker(1).".into(), "worker(1..2)."),
        (
            "node(1..2). hue(r;g).\nhas(N,H) :- node(N), hue(H).\n:- has(N,H), has(N,I), H < I.".into(),
            "{ has(N,H) : hue(H) } = 1 :- node(N).",
        ),
        ("coin(a,5). coin(b,5).\n:- #sum { V : coin(C,V) } < 10.".into(), ":- #sum { V,C : coin(C,V) } < 10."),
        (include_str!("../../instances/map.lp").into(), "colour(red; green; blue; another)."),
        (include_str!("../../instances/timetable.lp").into(), "period(1..3)."),
        ("cat(tom).\npet(x) :- cat(x).\n:- not pet(tom).".into(), "pet(X) :- cat(X)."),
        ("rain.\nwet :- rain; hose.\n:- not wet.".into(), "wet :- rain. wet :- hose."),
        ("size(3).\nnum(X) :- size(X).\nnum(X) :- num(X), 1 < X.\n:- not num(1).".into(), "num(X-1) :- num(X), 1 < X."),
    ];
    for (program, rule) in cases {
        let suspects = &explained("", &program)["Suspects"];
        assert_eq!(suspects[0]["Repair"]["Rule"], rule, "{suspects:#} for {program}");
        for repair in suspects.as_array().unwrap().iter().filter_map(|suspect| suspect.get("Repair")) {
            assert_eq!(sseq("--output json", repaired(program.as_bytes(), repair)).json()["Result"], "SATISFIABLE");
        }
    }
}

#[test]
fn a_repair_counts_the_bytes_of_the_file_as_it_is_stored() {
    for opening in [&b"\xef\xbb\xbf% caf\xc3\xa9\r\n"[..], b"% caf\xe9 \xe9\r\n"] {
        let program = [opening, b"finished.\r\n:- not finsihed.\r\n"].concat();
        let text = repaired(&program, &explained("", &program)["Suspects"][0]["Repair"]);
        assert_eq!(text.windows(8).filter(|word| word == b"finished").count() % 2, 0, "{}", text.escape_ascii());
        assert_eq!(sseq("--output json", text).json()["Result"], "SATISFIABLE");
    }
}

#[test]
fn a_constant_is_called_unset_only_if_it_is() {
    let why = |program: &str| explained("", program)["Suspects"].to_string();
    assert!(why("p(1..n).\n:- not p(1).").contains("`n` has no value"));
    assert!(!why("#const n = 0.\np(1..n).\n:- not p(1).").contains("has no value"));
}

#[test]
fn no_repair_needs_more_than_the_usual_safety() {
    let program = "p(1..2). d(1).\nq(X) :- p(X), d(D), p(X+D).\n:- q(1).";
    assert!(!explained("", program)["Suspects"].to_string().contains("not p(X),"));
}

#[test]
fn a_count_is_put_into_words() {
    let program = "exam(1..13). room(a;b). slot(1..6).\n1 { at(E,R,S) : room(R), slot(S) } 1 :- exam(E).\n\
                   :- at(E,R,S), at(F,R,S), E < F.";
    let count = &explained("", program)["Conflicts"][0]["Count"];
    assert_eq!([&count["Needed"], &count["Room"]], [13, 12]);
    assert_eq!([&count["Demands"][0]["Line"], &count["Limits"][0]["Line"]], [2, 3]);
    assert_eq!(count["Limits"][0]["Members"][0], json!(["at(_,a,1)", 1]));
}

#[test]
fn why_goes_down_to_facts_and_choices() {
    let why = &explained("--why wet", "cloudy.\n{ rain } :- cloudy.\nwet :- rain, not roof.")["Why"];
    let steps = why.as_array().unwrap().iter().map(|step| format!("{} {}", step["Atom"], step["Kind"]));
    assert_eq!(steps.collect::<Vec<_>>(), [r#""wet" "rule""#, r#""rain" "choice""#, r#""cloudy" "fact""#]);
}

#[test]
fn why_not_takes_several_literals_and_patterns() {
    let program = "{ p(1..2); q }.\n:- p(X), q.";
    let conflicts = |flags: &str| explained(flags, program)["Conflicts"].as_array().unwrap().len();
    assert_eq!(
        [conflicts("--why-not q"), conflicts("--why-not p(_)"), conflicts("--why-not q --why-not p(_)")],
        [0, 0, 1]
    );
}

#[test]
fn an_atom_that_no_optimum_has_is_told_with_both_costs() {
    let costs = &explained("--why-not taxi", "{ bus; taxi } = 1. :~ bus. [2] :~ taxi. [9]")["Costs"];
    assert_eq!(*costs, json!({"Optimal": [2], "Asked": [9]}));
}

#[test]
fn lines_fit_a_hundred_columns() {
    let body = (1..30).map(|number| format!("something_long({number})")).collect::<Vec<_>>().join(", ");
    let text = sseq("explain", format!("something_long(1..30).\n:- {body}.")).out;
    assert!(text.lines().count() > 5 && text.lines().all(|line| line.chars().count() <= 100), "{text}");
}
