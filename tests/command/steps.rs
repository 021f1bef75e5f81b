//! Programs that grow in steps, on the command line and in the library.

use super::{models, sseq};
use sseq::{Control, Error, Symbol};

const WALK: &str = "#include <incmode>.
at(0,0).
#program step(t).
{ at(X+D,t) : D = (2;3) } = 1 :- at(X,t-1).
#program check(t).
:- query(t), not at(9,t).
#show at/2.";

#[test]
fn incmode_grounds_until_there_is_an_answer_set() {
    assert_eq!(models("", WALK), ["at(0,0) at(3,1) at(6,2) at(9,3)"]);
    assert_eq!(models("0 -c imin=5", WALK).len(), 4);
    let answer = sseq("clingo --outf=2", WALK).json();
    assert_eq!((&answer["Calls"], &answer["Result"]), (&4.into(), &"SATISFIABLE".into()));
    assert_eq!(sseq("clingo --outf=2 -c istop=UNSAT", WALK).json()["Calls"], 1);
    assert_eq!(sseq("clingo --outf=2 -c imax=soon", WALK).json()["Calls"], 4, "what is no number is no limit");
}

#[test]
fn a_plan_that_fails_at_imax_gets_a_split_model_and_an_explanation() {
    assert_eq!(sseq("clingo -c imax=3", WALK).status, 20);
    let solved = sseq("solve -c imax=3 --output json", WALK).json();
    let violated = &solved["Call"][0]["Witnesses"][0]["Violated"][0];
    assert_eq!((&violated["Line"], &violated["Bindings"]["t"]), (&6.into(), &"2".into()));
    assert!(sseq("explain -c imax=3", WALK).out.contains("at(9,2)"));
}

#[test]
fn aspif_in_steps() {
    let first = "asp 1 0 0 incremental\n5 1 2\n1 0 1 2 0 1 1\n4 1 b 1 2\n0\n";
    let run = sseq("clingo -V0", format!("{first}5 1 1\n0\n6 1 -2\n0\n0\n"));
    assert_eq!((run.status, &*run.out), (30, "\nb\nb\nSATISFIABLE\n"));
    assert_eq!(models("", format!("{first}1 0 1 1 0 0\n0\n")), ["b"]);
    for command in ["clingo", "solve"] {
        let run = sseq(command, format!("{first}1 1 1 2 0 0\n0\n"));
        assert!(run.status == 65 && run.err.contains("redefinition of the atom `b`"), "{}", run.err);
    }
}

fn symbol(text: &str) -> Symbol {
    text.parse().unwrap()
}

fn answer_sets(control: &mut Control, assumptions: &[(Symbol, bool)]) -> Vec<String> {
    let show = |mut symbols: Vec<Symbol>| {
        symbols.sort();
        symbols.iter().map(Symbol::to_string).collect::<Vec<_>>().join(" ")
    };
    let mut all: Vec<String> = control.solve(assumptions).unwrap().map(|found| show(found.unwrap().symbols)).collect();
    all.sort();
    all
}

fn grounded(text: &str) -> Control {
    let mut control = Control::new();
    control.add("test.lp", text).unwrap();
    control.ground(&[("base", &[])]).unwrap();
    control
}

#[test]
fn externals_are_assigned_defined_and_released() {
    let mut control = grounded("#external e. #external f. a :- e. #program later. e :- f.");
    assert_eq!(answer_sets(&mut control, &[]), [""]);
    control.assign_external(&symbol("e"), None);
    assert_eq!(answer_sets(&mut control, &[]), ["", "a e"]);
    control.ground(&[("later", &[])]).unwrap();
    control.assign_external(&symbol("f"), Some(true));
    assert_eq!(answer_sets(&mut control, &[]), ["a e f"]);
    control.release_external(&symbol("f"));
    control.assign_external(&symbol("f"), Some(true));
    assert_eq!(answer_sets(&mut control, &[]), [""]);
}

#[test]
fn a_core_names_the_assumptions_that_clash() {
    let mut control = grounded("{ a; b; c }. :- a, c.");
    let assumptions = [(symbol("a"), true), (symbol("b"), true), (symbol("c"), true), (symbol("unknown"), false)];
    let mut none = control.solve(&assumptions).unwrap();
    assert_eq!((none.next(), none.core()), (None, &[assumptions[0].clone(), assumptions[2].clone()][..]));
    assert_eq!(answer_sets(&mut control, &assumptions[1..]), ["b c"]);
}

#[test]
fn a_weak_tuple_counts_once_over_all_steps() {
    let mut control = grounded("a. :~ a. [2,x] #program later. b. :~ b. [2,x] :~ b. [1,y]");
    assert_eq!(control.solve(&[]).unwrap().next().unwrap().unwrap().costs, [2]);
    control.ground(&[("later", &[])]).unwrap();
    assert_eq!(control.solve(&[]).unwrap().next().unwrap().unwrap().costs, [3]);
}

#[test]
fn errors_leave_the_program_whole_or_say_that_they_have_not() {
    let mut control = grounded("{ a }. #program again. a :- b. { b }.");
    assert!(control.add("bad.lp", "c. #show. d e.").is_err());
    assert_eq!(answer_sets(&mut control, &[]), ["", "a"]);
    let Err(Error::Input(errors)) = control.ground(&[("again", &[])]) else { panic!("`a` is defined twice") };
    assert_eq!((errors[0].message(), errors[0].place()), ("redefinition of the atom `a`", Some(("test.lp", 1, 24))));
    assert!(control.solve(&[]).is_err());
}

#[test]
fn a_cancelled_search_leaves_the_control_usable() {
    let mut control = grounded("{ a }.");
    control.cancel_handle().cancel();
    assert_eq!(control.solve(&[]).unwrap().collect::<Vec<_>>(), [Err(Error::Cancelled)]);
    assert_eq!(answer_sets(&mut control, &[]), ["", "a"]);
}

#[test]
fn symbols_are_ordered_and_printed_as_in_a_program() {
    let texts =
        ["#inf", "-1", "()", "a", "-a", "\"a\"", "(1,)", "f(a)", "f(f(a))", "(1,2)", "f(g(1),(2,3))", "-f(1)", "#sup"];
    let symbols = texts.map(symbol);
    assert_eq!(symbols.each_ref().map(Symbol::to_string), texts);
    for pair in texts.windows(2) {
        assert_eq!(models("", format!("less :- {} < {}.", pair[0], pair[1])), ["less"]);
    }
    assert!(symbols.is_sorted());
    assert_eq!(symbols[10].arguments(), [symbol("g(1)"), symbol("(2,3)")]);
}

#[test]
fn a_part_that_is_never_grounded_must_be_safe_too() {
    let run = sseq("solve", "a.\n#program later(t).\np(X,t) :- not q(X).");
    assert!(run.status == 65 && run.err.contains("the variable `X` is unsafe"), "{}", run.err);
    assert_eq!(models("", "a.\n#program later(t).\np(X) :- 0 < X < t."), ["a"]);
}
