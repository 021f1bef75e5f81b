//! One small case for each construct. `tests/against_clingo.py` combines them at random.

use super::models;

#[test]
fn constructs() {
    let cases: &[(&str, &[&str])] = &[
        ("p(1;2,3). q(1..2).", &["p(1) p(2,3) q(1) q(2)"]),
        ("p(-7/2, -7\\2, -2**2, 2**3**2, 6&3, 6?3, 6^3, ~0, |-4|, 0x1F).", &["p(-3,-1,4,512,2,7,5,-1,4,31)"]),
        ("p((),(1,),(1,2),-f(a),\"a\\\"\\n\",#inf,#sup).", &["p((),(1,),(1,2),-f(a),\"a\\\"\\n\",#inf,#sup)"]),
        ("ok :- #inf < -5 < 3 < a < b < -a < \"s\" < f(9) < g(1) < f(1,1) < -f(1) < #sup.", &["ok"]),
        ("p(4000000000*2). q(-9223372036854775808).", &["p(8000000000) q(-9223372036854775808)"]),
        ("p(X,Y) :- 0 < X < Y < 3.", &["p(1,2)"]),
        ("q(5). p(X) :- q(2*X+1). r(A) :- (A,B) = (1,2).", &["p(2) q(5) r(1)"]),
        ("d(1). r(1,1). q(X) :- d(X), r(|X-2|,X).", &["d(1) q(1) r(1,1)"]),
        ("p(1/0). p(a+1). p(1).", &["p(1)"]),
        ("#const n = m+1. #const m = 1. p(n, f(n)). n.", &["n p(2,f(2))"]),
        ("q(1,2). p(X) :- X = 1..2, not q(X,_).", &["p(2) q(1,2)"]),
        ("a :- not not a.", &["", "a"]),
        ("a v b. v.", &["a v", "b v"]),
        ("d(1..2). p(X) : d(X). #show p/1.", &["p(1)", "p(2)"]),
        ("{ p(1..2) }. all :- p(X) : X = 1..2. :- not all.", &["all p(1) p(2)"]),
        ("d(1..2). q(Z;1) : d(Z); p. #show p/0. #show q/1.", &["p", "q(1)"]),
        ("#sum+ { -1 : q; 1 : p } < 1.", &["", "q"]),
        ("#sum { a : p } >= 0.", &["", "p"]),
        ("a :- not 0 < #max { 1 : not q } < 1. a : a; b :- #max { 1 : b } 2.", &["a"]),
        ("2 { t; s : t }.", &["s t"]),
        ("3 #sum { X : p(X) : X = 1..3 } 3.", &["p(1) p(2)", "p(3)"]),
        ("p(-1;2). s(S,T) :- S = #sum { X : p(X) }, T = #sum+ { X : p(X) }. #show s/2.", &["s(1,2)"]),
        ("{ p(1) }. m(A,B) :- A = #min { X : p(X) }, B = #max { X : p(X) }.", &["m(#sup,#inf)", "m(1,1) p(1)"]),
        ("a :- #sum { 1,a : a; 1,b : b } != 1. a :- b. b :- a.", &["a b"]),
        ("a :- #sum { 1 : a; -1,x : a } >= 0.", &["a"]),
        ("a :- #true. b :- #false. #false :- b.", &["a"]),
        ("p(1..2). #show. #show f(X) : p(X), X > 1. #show 7.", &["7 f(2)"]),
        ("#external a. #external b. [true] #external c. [free] #defined d/0.", &["b", "b c"]),
        ("{ e(1,2); e(2,1) }. #edge (X,Y) : e(X,Y).", &["", "e(1,2)", "e(2,1)"]),
        ("{ a }. #heuristic a. [1,true] %* one %* two *% *% #program base. b. #program other. c.", &["a b", "b"]),
        ("{ a; b }. #maximize { 2@1 : a }. #minimize { 1 : b }.", &["a"]),
        ("p(1). p(2) | p(3). p(X)?", &["p(1)"]),
    ];
    for (program, expected) in cases {
        assert_eq!(models("-n 0 --semantics stable", program), *expected, "{program}");
    }
}

#[test]
fn flags_on_what_is_shown() {
    assert_eq!(models("-c n=3", "#const n = 1. p(n)."), ["p(3)"]);
    assert_eq!(models("--show-all", "a. b. #show a/0. #show 1."), ["a b"]);
    assert_eq!(models("-n 0 --project", "{ a; b }. #project a. #show a/0."), ["", "a"]);
    assert_eq!(models("--opt-mode optN", "1 { a; b; c }. :~ a. [1,a] :~ b. [1,b] :~ c. [2]"), ["a", "b"]);
    assert_eq!(models("--opt-mode ignore -n 0", "{ a }. :~ a. [1]"), ["", "a"]);
}

#[test]
fn externals_follow_clingo() {
    assert_eq!(models("0", "#external e. [true] #external e. [false]"), ["e"]);
    assert_eq!(models("0", "#external e. [true] e :- e."), ["e"]);
    assert_eq!(models("0", "#external e. [true] e :- b. #defined b/0."), ["e"]);
    assert_eq!(models("0", "#external e. [true] { b }. e :- b."), ["", "b e"]);
    assert_eq!(models("0", "asp 1 0 0\n5 1 3\n5 1 1\n4 1 e 1 1\n0\n"), [""]);
    assert_eq!(models("0", "asp 1 0 0\n5 1 2\n5 1 1\n4 1 e 1 1\n0\n"), ["e"]);
    assert_eq!(models("0", "0\n2 e\n0\nB+\n0\nB-\n0\nE\n2\n0\n1\n"), ["", "e"]);
}

#[test]
fn ordinary_things_that_are_easily_refused() {
    assert_eq!(models("0", "{ a }. q(X,Y) :- X = #count { 1 : a } = Y."), ["a q(1,1)", "q(0,0)"]);
    assert_eq!(models("", "e(1,2). e(3,4). e(1,5). e(1,_)?"), ["e(1,2) e(1,5)"]);
    assert_eq!(models("", "a. #program unused(t). b(t)."), ["a"]);
}

#[test]
fn comparisons_narrow_intervals() {
    assert_eq!(models("", "c(X,Y) :- X = 1..2000000000, Y = 1..2000000000, X+Y < 4."), ["c(1,1) c(1,2) c(2,1)"]);
    assert_eq!(models("", "d(a). c(X) :- X = 1..3, d(Y), X < Y. #show c/1."), ["c(1) c(2) c(3)"]);
    assert_eq!(models("", "c(X) :- X = 1..3, X > 5."), [""]);
}

#[test]
fn an_equation_joins_two_atoms() {
    let pairs = |equation: &str| {
        models("", format!("q(1..8,1..8). q(a,1). p(X,Y,A) :- q(X,Y), q(A,B), {equation}. #show p/3."))
    };
    assert_eq!(pairs("X*Y = A+B"), pairs("X*Y <= A+B, X*Y >= A+B"));
    assert_eq!(pairs("X-Y = B*B"), pairs("X-Y <= B*B, X-Y >= B*B"));
    assert!(pairs("X-Y = B*B")[0].contains("p(5,1,8)"));
}

#[test]
fn a_projection_narrows_the_consequences() {
    assert_eq!(models("--enum-mode brave", "{ a; b }. #project a/0."), ["a"]);
    assert_eq!(models("--enum-mode cautious", "{ c }. :- not c. a. b. #project a/0."), ["a b"], "facts stay");
}
