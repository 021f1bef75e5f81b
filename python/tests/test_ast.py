import copy
import importlib
import random

import clingo.ast
import pytest

import sseq
from helpers import models

EVERYTHING = r"""
% a line
%* a block *% a.
p(X,_,1,-1,"a\n",#inf,#sup,c,c(),-c,(),(1,),(1,2),(1),@f,@g(1),|X|,~X,1..2,1+2*3,-(1+2),2**3**4).
p((1;2),f(1;2,3),f(;),(1,;2),|1;2|,@f(1;2),(a;b),- 1,f(a;b)+1).
-p(1;2). not a :- not not b, not 1<2, 1<X<=3, not #false, not not #true; -a = c.
:- a. :- . a :- . #true :- a. 1<2.
a;b:c,d;e: :- f:g;h:. a(1;2):b(3;4). a|b.
{a}. 1{a:b;not c}2. {a}=1. 1<{}<3. 1 #sum{1,X:a:b;:c} >= 2. (1;2){a(1;2):b(3;4)}(3;4).
:- not 1 {a:b;c} 2, #sum+{1,(1;2):a,b;2;:a;:}<3, 2=#min{}, not not {a}.
:~ a(1;2),b. [1@(2;3),x,y] :~ . [1]
#minimize{1@2,a:b,c;3}. #maximize{X,a:b; -3}. #minimize{}.
#show. #show -a/1. #show a. #show f(X):p(X),q. #show a/1:b.
#const n=1. #const m=a. [override]
#program s(t,u).
#external a. #external -a(X):b(1;2). [true] #project a/1. #project a(X):b(X).
#heuristic a(1;2):b(1;2). [1@2,sign] #heuristic -a. [1,true] #edge (a,b;c,d):e. #defined -a/0.
#script (python)
x=1
#end.
#theory t { a { + : 1, unary; - : 2, binary, left }; b {}; &a/0 : a, head; &b/1 : a, {<,>=}, b, body }.
&a. &a(1,X){1,x:b(1;2); -x+2* -y; (1,2),[a],{a},(a,),(),f(a+1),"s",#sup; :a} <= 1+2 :- not &b(1;2){a} = c.
a :- b, % inside
  c.
"""


@pytest.fixture
def ast(lib):
    return importlib.import_module(lib.__name__ + ".ast")


def parsed(ast, text):
    statements = []
    ast.parse_string(text, statements.append)
    return statements


def shape(value):
    """A tree without its locations, as plain data."""
    if hasattr(value, "ast_type"):
        return value.ast_type.name, [(key, shape(one)) for key, one in value.items() if key != "location"]
    return list(map(shape, value)) if "Sequence" in type(value).__name__ else str(value)


def assert_as_in_clingo(text):
    theirs, ours = parsed(clingo.ast, text), parsed(sseq.ast, text)
    assert list(map(str, ours)) == list(map(str, theirs))
    for their, our in zip(theirs, ours, strict=True):
        assert shape(our) == shape(their) and our.location == their.location
        assert list(map(str, our.unpool())) == list(map(str, their.unpool()))
    return theirs, ours


def test_every_statement_has_the_tree_the_text_and_the_order_of_clingo():
    theirs, ours = assert_as_in_clingo(EVERYTHING)
    assert list(map(str, sorted(ours))) == list(map(str, sorted(theirs)))


def test_random_terms_have_the_trees_of_clingo():
    draw = random.Random(1)

    def term(depth):
        forms = ["f({})", "f({},{})", "f({};{})", "({},{})", "({};{},{})", "({},)", "-{}", "|{}|", "|{};{}|"]
        forms += ["({})", "{}+{}", "{}*{}", "{}**{}", "{}..{}", "@g({};{})", "~{}"]
        if depth == 0 or draw.random() < 0.3:
            return draw.choice(["a", "X", "1", '"s"', "a()", "()"])
        return draw.choice(forms).format(*(term(depth - 1) for _ in range(3)))

    assert_as_in_clingo("".join(f"p({term(3)}) :- {term(2)} < {term(1)}.\n" for _ in range(300)))


def test_a_change_shows_in_all_trees_that_share_the_node(ast):
    rule = parsed(ast, "a :- b, c(X).")[1]
    shallow, deep = copy.copy(rule), copy.deepcopy(rule)
    rule.body[1].atom.symbol.name = "d"
    del rule.body[0]
    assert list(map(str, (rule, shallow, deep))) == ["a :- d(X).", "a :- b; d(X).", "a :- b; c(X)."]
    rule.body = [*shallow.body[::-1], rule.head]
    assert str(rule) == "a :- d(X); b; a." and str(rule.update(body=[])) == "a."
    assert rule.child_keys == ["head", "body"] and not hasattr(rule, "name")


def test_nodes_compare_without_their_locations(ast):
    _, first, second, other = parsed(ast, "p(1).\n  p(1). p(2).")
    assert first.location != second.location and first == second and hash(first) == hash(second)
    assert first != other and first < other and len({first, second, other}) == 2
    assert second.location == ast.Location(ast.Position("<string>", 2, 3), ast.Position("<string>", 2, 8))


def test_a_transformer_copies_only_what_changes(ast):
    class Renamer(ast.Transformer):
        def visit_Variable(self, node, suffix):
            return node.update(name=node.name + suffix)

    _, open_rule, ground_rule = parsed(ast, "p(X) :- #count { Y : q(X,Y) } > 1. r :- s.")
    assert str(Renamer()(open_rule, "1")) == "p(X1) :- 1 < #count { Y1: q(X1,Y1) }."
    assert Renamer()(ground_rule, "1") is ground_rule and "X1" not in str(open_rule)


def test_built_statements_mean_what_their_text_does(lib, ast):
    text = "#const n=2. {p(1..n;5)}. -q(X) :- p(X), X != -1. r :- p(X) : X=1..n; #count{:}=1. #program s(t). u(t)."
    controls = [lib.Control(["0"]) for _ in range(2)]
    controls[0].add(text)
    with ast.ProgramBuilder(controls[1]) as builder:
        ast.parse_string(text, builder.add)
    for control in controls:
        control.ground([("base", []), ("s", [lib.Number(3)])])
    assert len(models(controls[0])) == 8 and models(controls[1]) == models(controls[0])


def test_a_node_that_no_parser_makes_can_be_built(lib, ast):
    rule = parsed(ast, "p(X) :- X = 1..2.")[1]
    odd = ast.Variable(rule.location, "a name")
    rule.head.atom.symbol.arguments[0] = rule.body[0].atom.term = odd
    control = lib.Control()
    with ast.ProgramBuilder(control) as builder:
        builder.add(rule)
        pytest.raises(RuntimeError, builder.add, odd)
    control.ground()
    assert models(control) == [["p(1)", "p(2)"]]


def test_files_are_followed_through_their_includes(ast, tmp_path):
    (tmp_path / "a.lp").write_text('#program p. a. #include "b.lp". c.')
    (tmp_path / "b.lp").write_text("b.")
    found = []
    ast.parse_files([str(tmp_path / "a.lp")], lambda node: found.append((str(node), node.location.begin.filename[-4:])))
    assert [text for text, _ in found] == ["#program base.", "#program p.", "a.", "b.", "#program base.", "c."]
    assert found[3] == ("b.", "b.lp")


@pytest.mark.parametrize(
    ("text", "opening"),
    [
        ("a :- b c.", "<block>:1:8-9: error: syntax error, unexpected <IDENTIFIER>"),
        ("a :- b", "<block>:2:1-2: error: syntax error, unexpected EOF"),
        ("a :- b.", "<block>:1:6-7: info: atom does not occur in any rule head:\n  b\n"),
    ],
)
def test_messages_begin_as_tools_expect(lib, text, opening):
    heard = []
    control = lib.Control(logger=lambda code, message: heard.append(message))
    try:
        control.add(text)
        control.ground()
    except RuntimeError:
        assert "error" in opening
    assert heard[0].startswith(opening)


def test_gaps_and_explanations_cite_the_file_of_a_built_statement(tmp_path):
    path = tmp_path / "rooms.lp"
    path.write_text('% rooms\nroom(1..2).\n\n  %sseq\n%sseq "room {R} is shut"\n   :- room(R), R > 1.\n')
    control = sseq.Control(["--semantics=split"], logger=lambda code, message: None)
    with sseq.ast.ProgramBuilder(control) as builder:
        sseq.ast.parse_files([path], builder.add)
    control.ground()
    with control.solve(yield_=True) as handle:
        (violation,) = handle.model().violated
    assert (violation.file, violation.line, violation.column, violation.message) == (str(path), 6, 4, "room 2 is shut")
    explanation = control.explain()
    assert {(rule.file, rule.line) for rule in explanation.conflict.rules} == {(str(path), 2), (str(path), 6)}
    assert not any(suspect.repair for suspect in explanation.suspects)
