//! `sseq explain`: what it names, its hints, and its pictures.

use super::sseq;
use serde_json::{Value, json};

const HOSTILE: &str = "says(\"<script>document.title='owned'</script>\\\"]\").\n:- says(X), not heard(X).";

fn explained(flags: &str, program: &str) -> Value {
    sseq(&format!("explain --output json {flags}"), program).json()
}

#[test]
fn a_missing_derivation_is_followed_down() {
    let conflict =
        &explained("", "road(1,2). road(3,4).\nat(1).\nat(Y) :- at(X), road(X,Y).\n:- not at(4).")["Conflicts"][0];
    assert_eq!(conflict["Underivable"][0]["Rules"][0]["Literal"], "at(3)");
    assert_eq!(conflict["Missing"][0]["Rules"][0]["Literal"], "road(X,3)");
}

#[test]
fn loops_are_named() {
    assert_eq!(explained("", "a :- b. b :- a. :- not a.")["Conflicts"][0]["PositiveLoop"], json!(["a", "b"]));
    let odd = &explained("", "a :- not b.\nb :- c.\nc :- a.")["Conflicts"][0]["OddLoop"];
    let steps: Vec<String> = odd
        .as_array()
        .unwrap()
        .iter()
        .map(|link| format!("{} {} {}", link["Atom"], link["Needs"], link["Line"]))
        .collect();
    assert_eq!(steps, ["\"a\" \"not b\" 1", "\"b\" \"c\" 2", "\"c\" \"a\" 3"]);
}

#[test]
fn hints_for_the_usual_slips() {
    let cases = [
        ("finished.\n:- not finsihed.", "`finished/0`"),
        ("seat(1). seated(X) :- seat(X).\n:- not seatd(1).", "`seated/1`"),
        ("start(1). seen(X) :- start(X).\nsene(X+1) :- start(X).\n:- not seen(2).", "no rule reads `sene/1`"),
        ("size(1..3).\npick(X) :- sise(X).\n:- #count { X : pick(X) } < 1.", "`size/1`"),
        ("at(1,2).\n:- not at(1).", "`at/2` in -:1"),
        ("is(car,green).\n:- not is(car,gren).", "`green`, as in -:1?"),
        ("has(1..2,1..2).\n:- #count { X,0 : has(P,X) } > 1.", "`P` is local"),
        ("coin(a,5). coin(b,5).\n:- #sum { V : coin(C,V) } < 10.", "lacks `C`"),
        ("colour(r;g).\npaint(C) :- colour(C).\n:- paint(r), paint(g).", "choice"),
    ];
    for (program, words) in cases {
        let hint = &explained("", program)["Hints"][0];
        assert!(hint["Line"] == 2 && hint["Message"].as_str().unwrap().contains(words), "{hint} for {program}");
    }
    assert_eq!(explained("", "finished. x :- finsihed. a. :- a.")["Hints"], json!([]));
}

#[test]
fn why_not_and_further_conflicts() {
    let program = "{ a; b }.\n:- a, b.\n:- not b.";
    assert_eq!(explained("", program)["Conflicts"], json!([]));
    assert_eq!(explained("--why-not b", program)["Conflicts"], json!([]));
    assert_eq!(explained("--why-not a", program)["Conflicts"][0]["Rules"].as_array().unwrap().len(), 2);
    assert_eq!(explained("-n 0", "p(1..3). :- p(X).")["Conflicts"].as_array().unwrap().len(), 3);
}

#[test]
fn the_lines_of_facts_and_constants_are_named() {
    let program =
        "#const n = 2.\n#const unused = 1.\n#const most = n-1.\nin(a).\nin(b).\n:- #count { X : in(X) } > most.";
    let text = sseq("explain", program).out;
    assert!(text.contains("Given -:4  in(a)\n  Given -:5  in(b)\n"), "{text}");
    assert!(text.contains("With the constants:\n    -:1  n = 2\n    -:3  most = 1\n"), "{text}");
    assert!(sseq("explain -c most=0", program).out.contains("constants:\n    <constant>:1  most = 0\n"));
}

#[test]
fn a_statement_is_quoted_without_its_comments() {
    let program = "p(\"5 %\").\n:- p(X), % the price\r\n   X  = \"5 %\" %* or more *%, not q.";
    assert_eq!(explained("", program)["Conflicts"][0]["Rules"][1]["Rule"], ":- p(X), X  = \"5 %\" , not q.");
}

#[test]
fn long_lists_are_cut_and_counted() {
    let facts = "a_rather_long_name_for_a_fact(0..9).\n:- a_rather_long_name_for_a_fact(X) : X = 1..9.";
    assert!(sseq("explain", facts).out.contains("a_rather_long_name_for_a_fact(6) and 3 more\n"));
    let clash = |count: usize| (1..count).map(|n| format!(":- p({n}), not p({}).\n", n + 1)).collect::<String>();
    let text =
        |count: usize| sseq("explain", format!("{}:- not p(1). :- p({count}). {{ p(1..30) }}.", clash(count))).out;
    assert!(text(11).contains(":- p(11).") && text(12).contains("and 7 more statements;"), "{}", text(12));
    let rules = "a :- b.\na :- c.\na :- d.\na :- e.\n:- not a.";
    assert!(sseq("explain", rules).out.contains("\n    and 1 more rule\n"));
}

#[test]
fn text_from_the_program_stays_text() {
    let page = sseq("explain --output html", HOSTILE).out;
    assert!(
        page.contains("&lt;script&gt;")
            && !page.contains("<script")
            && !page.contains("http:")
            && !page.contains("https:")
    );
    assert!(sseq("explain --output dot", HOSTILE).out.contains(r#"</script>\\\"]\")"];"#));
}

#[test]
#[ignore = "needs Chromium on the path"]
fn the_page_in_a_browser() {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("page.html");
    std::fs::write(&page, sseq("explain --output html", HOSTILE).out).unwrap();
    let mut chromium = std::process::Command::new("chromium");
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ]);
    // Chromium refuses to start as root with its sandbox on.
    #[cfg(unix)]
    chromium.args((std::os::unix::fs::MetadataExt::uid(&page.metadata().unwrap()) == 0).then_some("--no-sandbox"));
    let output = chromium
        .arg(format!("--user-data-dir={}", folder.path().display()))
        .arg("--dump-dom")
        .arg(&page)
        .output()
        .unwrap();
    let document = String::from_utf8_lossy(&output.stdout);
    for part in ["<title>sseq explain</title>", "<mark class=\"clash\">", "<svg", "PARACOHERENT"] {
        assert!(document.contains(part) && !document.contains("<script"), "{part} in {document}");
    }
}
