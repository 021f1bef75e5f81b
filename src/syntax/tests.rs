//! Trees, printed and parsed again.

use super::*;
use crate::source::Sources;
use crate::testing::seeds;
use fastrand::Rng;

fn reprinted(text: &str) -> String {
    let mut sources = Sources::default();
    let mut symbols = Symbols::default();
    let file = sources.add_text("test.lp", text.into()).unwrap();
    let (tree, errors) =
        parse(&file, &Heading::default(), Dialect { has_host: true, ..Dialect::default() }, &mut symbols);
    assert!(errors.is_empty(), "{errors:?} in\n{text}");
    Printer { symbols: &symbols }.tree(&tree, &sources)
}

#[test]
fn each_kind_of_statement_is_printed_as_it_is_written() {
    let text = r#"% first
a(1,"9:00",f(x,(1,2))).
%* a block *%
-b; c :- a, not d, not not e.
%sseq optional p(X,_) [X@1] "{X}"
{ g }.
%sseq soft [1@2] "{miss} {{"
:- .
p(1;2,3;) :- q(X), 1 < X <= 3; r : s(X), t; not 1 { u } < 4.
h : ; i : j :- #true, not #false.
1 <= #sum+ { 1,X : p(X) : q(X);  : r } 2.
:- #count { : ; X : p(X) } != (|X|), X = @f(1).
:~ p(X). [X@1,a]
#maximize { 1 : a; 2@3,b }.
#show.
#show -p/1.
#show (p/1).
#show X : p(X).
#const n = 1..2. [override]
#include "other.lp".
#include <incmode>.
#external e(X) : p(X). [true]
#project p/1.
#project p(X) : q(X).
#heuristic p(X) : q(X). [1@2,sign]
#edge (1,2;3,4) : a.
#defined z/0.
#program step(t,u).
at(t).
#script (python)
pass
#end.
p(_)?
% last
"#;
    assert_eq!(reprinted(text), text);
}

fn random_term(rng: &mut Rng, depth: u8) -> String {
    let shapes = ["(A+B)", "(A-B)", "(A*B)", "(A\\B)", "(A**B)", "(A..B)", "(A?B)", "(A^B)", "-(A)", "~(A)", "|A|"];
    let shapes = [&shapes[..], &["f(A,B)", "f(A;B)", "(A;B)", "(A,)", "(A,B;B,A)"]].concat();
    if depth == 0 {
        return rng.choice(["X", "_", "1", "-2", "c", "\"s\"", "#sup", "()"]).unwrap().to_owned();
    }
    let [a, b] = [rng.u8(..depth), rng.u8(..depth)].map(|depth| random_term(rng, depth));
    rng.choice(shapes).unwrap().replace('A', &a).replace('B', &b)
}

#[test]
fn a_printed_term_has_the_same_nodes_and_each_span_has_its_subterm() {
    let symbols = &mut Symbols::default();
    // `-(1)` and `-1` differ only in their nodes.
    let nodes = |text: &str, symbols: &mut Symbols| {
        let text = format!("f({})", text.replace("-(1)", "-1"));
        Parser::new(&text, 0, symbols).whole(Parser::term).map(|term| (term, text)).unwrap()
    };
    for seed in seeds(3000) {
        let (term, text) = nodes(&random_term(&mut Rng::with_seed(seed), 4), symbols);
        let (again, _) = nodes(&Printer { symbols }.term(&term), symbols);
        assert_eq!(term.nodes, again.nodes[..again.nodes.len() - 1], "{text}");
        for (place, span) in term.spans.iter().enumerate().filter(|_| !text.contains(';')) {
            let (own, _) = nodes(&text[span.start as usize..span.end as usize], symbols);
            assert!(term.nodes[..=place].ends_with(&own.nodes[..own.nodes.len() - 1]), "{span:?} in {text}");
        }
    }
}
