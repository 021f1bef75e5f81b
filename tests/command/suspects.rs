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
        ("has(a,1). big(X) :- has(X).\n:- not big(a).".into(), "big(X) :- has(X,_)."),
        ("#const k = 3. v(1..2).\n{ in(X) : v(X) } = k.".into(), "{ in(X) : v(X) } <= k."),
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
fn correct_rules_that_are_asked_too_much_are_not_accused() {
    let numbered = "takes(c01,t001). takes(c02,t002). group(q001;q002).\n:- #count { C : takes(C,_) } > 1.";
    let optional = "job(a). due(J) :- job(J), not done(J).\n:- due(J).";
    let instances = [include_str!("../../instances/map.lp"), include_str!("../../instances/timetable.lp")];
    for program in instances.into_iter().chain([numbered, optional, "#defined ok/1. job(a).\n:- job(J), not ok(J)."]) {
        let suspects = &explained("", program)["Suspects"];
        assert!(suspects.as_array().unwrap().iter().all(|suspect| suspect["Likely"] == false), "{suspects:#}");
        assert!(!sseq("explain", program).out.contains("likely"), "{program}");
    }
}

#[test]
fn a_name_and_a_number_are_not_swapped_in_one_of_several_facts() {
    let answer = explained("instances/shop.lp", "");
    let mut suspects = answer["Suspects"].as_array().unwrap().iter();
    assert!(!suspects.any(|suspect| suspect["Why"].as_str().unwrap().contains("wrong order")), "{answer}");
}

#[test]
fn no_repair_negates_a_goal_empties_a_generator_or_deletes_its_statement() {
    let cases = [
        (include_str!("../../instances/mistakes/one-way.lp"), ":- reach(market)."),
        ("d(1..3). h(1..2).\n{ at(X,H) : h(H) } = 1 :- d(X).\nH = 7 :- at(1,H).", "!="),
        ("d(1..2). { p(X) } :- d(X).\n3 { p(X) : d(X) } 3.", "{ p(X) : d(X) } 3."),
        ("d(1..2).\n:- d(1).", "{ d("),
    ];
    for (program, harm) in cases {
        for suspect in explained("", program)["Suspects"].as_array().unwrap() {
            assert!(!suspect["Repair"]["Rule"].as_str().is_some_and(|rule| rule.contains(harm)), "{suspect:#}");
        }
    }
}

#[test]
fn a_predicate_that_nothing_derives_is_a_suspect_without_any_edit() {
    let suspect = &explained("", "door(a,b).\n{ lit(R) : room(R) }.\n:- door(A,_), not lit(A).")["Suspects"][0];
    assert_eq!((&suspect["Line"], &suspect["Likely"]), (&json!(2), &json!(true)));
    assert_eq!(suspect["Why"], "no rule derives `room/1`");
}

#[test]
fn a_head_that_is_there_is_never_denied() {
    let cases = [
        ("size(big).\ncost(S+1) :- size(S).\n:- not cost(_).", "(big+1) in its head, which is undefined"),
        ("slot(1..0).\n:- not slot(1).", "1..0, which lacks 1"),
        (":- not lit.\n#program later.\nlit.", "the part `later`, which is not grounded"),
    ];
    for (program, words) in cases {
        let text = sseq("explain", program).out;
        assert!(text.contains(words) && !text.contains("such a head"), "{text}");
    }
}

#[test]
fn a_loop_is_blamed_only_if_no_rule_could_start_it() {
    let rules = "link(a,b). link(b,a).\nat(Y) :- at(X), link(X,Y).\n:- not at(a).\n";
    let is_blamed = |program: &str| explained("", program)["Conflicts"][0]["PositiveLoop"] != json!([]);
    assert!(is_blamed(rules));
    let blocked = format!("{rules}door(a). shut(a).\nat(X) :- door(X), not shut(X).");
    assert!(!is_blamed(&blocked) && sseq("explain", &blocked).out.contains("shut(a) is given by -:4"));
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
fn why_goes_down_under_not() {
    let absent = &explained("--why dry", "dry :- not wet.\nwet :- rain.\n{ rain }. :- rain.")["Absent"];
    let told = absent.as_array().unwrap().iter().map(|atom| format!("{} {}", atom["Atom"], atom["Rules"][0]["Line"]));
    assert_eq!(told.collect::<Vec<_>>(), [r#""wet" 2"#, r#""rain" 3"#]);
}

#[test]
fn a_count_names_who_asks_and_who_only_rules_out() {
    let program = "cook(1..9). meal(a;b;c). ill(9).\n{ on(C,M) : meal(M) } 1 :- cook(C).\n\
                   :- meal(M), #count { C : on(C,M) } < 3.\n:- ill(C), on(C,_).";
    let count = &explained("", program)["Conflicts"][0]["Count"];
    assert_eq!([&count["Needed"], &count["Room"]], [9, 8]);
    assert_eq!(["Demands", "Limits", "Exclusions"].map(|side| &count[side][0]["Line"]), [3, 2, 4]);
    assert!(sseq("explain", program).out.contains("-:1  ill(9)\n"));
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
