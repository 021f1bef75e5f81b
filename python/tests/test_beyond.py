"""What only sseq has."""

import random
import threading
import time

import pytest

import sseq
from helpers import HARD, models, names
from sseq import Function, Number

EXAMS = """exam(1..7). room(a;b). slot(1..3).
1 { at(E,R,S) : room(R), slot(S) } 1 :- exam(E).
:- at(E,R,S), at(F,R,S), E < F.
"""


def control_of(text, *arguments, context=None):
    control = sseq.Control(arguments)
    control.add(text)
    control.ground(context=context)
    return control


def test_solve_takes_texts_and_files(tmp_path):
    (tmp_path / "facts.lp").write_text("n(1..k).")
    solution = sseq.solve("1 { p(X) : n(X) } 1. #show p/1.", tmp_path / "facts.lp", models=0, constants={"k": 2})
    assert sorted(map(str, solution)) == ["p(1)", "p(2)"] and solution.satisfiable and solution.exhausted
    assert sseq.solve([str(tmp_path / "facts.lp")], constants={"k": 1}).model.contains(Function("n", [Number(1)]))
    pytest.raises(RuntimeError, sseq.solve, "missing.lp").match("missing.lp")
    pytest.raises(RuntimeError, sseq.solve, "a.\nb :- (.").match("<text>:2")
    pytest.raises(ValueError, sseq.solve, "a.", semantics="none")
    with pytest.warns(UserWarning, match="b"):
        sseq.solve("a :- b.")


def test_solve_gives_optimal_models():
    solution = sseq.solve("1 { a; b; c }. :~ a. [1,a] :~ b. [1,b] :~ c. [2,c]", models=0)
    assert sorted((str(model), model.cost) for model in solution) == [("a", [1]), ("b", [1])]


def test_a_split_model_names_its_gap():
    solution = sseq.solve("n(1..2). p :- not p.\n:- n(X), X > 1.")
    assert not solution.satisfiable and solution.verdict == "PARACOHERENT" and solution.believed == [Function("p")]
    assert solution.violated == [sseq.Instance("<text>", 2, 1, ":- n(X), X > 1.", {"X": Number(2)})]
    assert not sseq.solve("p :- not p.", semantics="stable").models


def test_keep_chooses_the_gap():
    for kept, violated in [(2, 3), (3, 2)]:
        assert [one.line for one in sseq.solve("{ a }.\n:- a.\n:- not a.", keep=[f"<text>:{kept}"]).violated] == [
            violated
        ]


def test_a_control_gives_a_split_model_only_on_request():
    assert models(control_of(EXAMS)) == []
    found = []
    result = control_of(EXAMS, "--semantics=split").solve(on_model=found.append)
    assert result.paracoherent and result.satisfiable is False
    assert [len(model.violated) for model in found] == [1]
    assert not control_of("a.", "--semantics=split").solve().paracoherent


def test_explain_counts():
    explanation = control_of(EXAMS).explain()
    [count] = explanation.counts
    assert (count.needed, count.room) == (7, 6)
    assert [share.statement.line for share in count.demands + count.limits] == [2, 3]
    assert "7" in str(explanation) and explanation._repr_html_().startswith("<iframe")


def test_explain_names_assumptions():
    a, b, c = map(Function, "abc")
    control = control_of("{ a; b; c }.\n:- a, not b.")
    explanation = control.explain([(c, True), (a, True), -control.symbolic_atoms[b].literal])
    assert sorted(explanation.conflict.assumptions) == [(a, True), (b, False)]
    assert ("<block>", 2) in [(rule.file, rule.line) for rule in explanation.conflict.rules]
    assert control.explain().conflict is None and len(models(control)) == 1


def test_a_repair_applies_to_the_text():
    text = "edge(1,2). node(X;Y) :- edge(X,Y).\nreached(Y) :- egde(1,Y).\n:- not reached(2).\n"
    with pytest.warns(UserWarning):
        suspect = sseq.solve(text).explain().suspects[0]
    repair = suspect.repair
    assert suspect.statement.line == 2
    assert sseq.solve(text[: repair.start] + repair.text + text[repair.end :]).satisfiable


def test_explain_names_the_rules_of_a_backend_by_their_atoms():
    control = sseq.Control()
    with control.backend() as backend:
        rain, wet = backend.add_atom(Function("rain")), backend.add_atom(Function("wet"))
        backend.add_rule([rain])
        backend.add_rule([wet], [rain])
        backend.add_rule([], [wet])
    assert {"wet :- rain.", ":- wet."} <= {rule.rule for rule in control.explain().conflict.rules}


def test_explain_sees_the_values_that_functions_have_had():
    class Context:
        value = 1

        def now(self):
            return Number(self.value)

    context = Context()
    control = control_of("p(@now()). :- p(1).", context=context)
    context.value = 2
    assert control.explain().conflict


def test_markup_stays_text():
    page = sseq.solve('p("<script>"). :- p(X).').explain()
    assert "<script>" not in page.html and "&lt;script&gt;" in page.html and "<script>" not in page._repr_html_()


def test_what_is_left_out_says_so():
    pytest.raises(NotImplementedError, sseq.theory.Theory, "clingodl", None, None).match("clingodl.*C interface")
    pytest.raises(RuntimeError, sseq.Control().add, "#script (lua) x = 1 #end.").match("lua")


def test_a_model_outlives_its_search_and_its_control():
    found = []
    control_of("1 { a; b } 1.", "0").solve(on_model=found.append)
    assert sorted(names(model.symbols(atoms=True)) for model in found) == [["a"], ["b"]]
    found[0].context.add_clause([1, -7])


def test_a_model_that_comes_early_is_not_skipped():
    has_come = threading.Event()
    with control_of("{ a }.", "0").solve(on_model=lambda model: has_come.set(), yield_=True, async_=True) as handle:
        assert has_come.wait(60)
        time.sleep(0.05)
        assert [model.number for model in handle] == [1, 2]


def test_misuse_is_an_error():
    control = control_of("{ a }.")
    pytest.raises(RuntimeError, control.solve, on_model=lambda model: control.ground())
    pytest.raises(RuntimeError, control.solve, on_model=lambda model: control.solve())
    with control.backend() as backend:
        for head in ([0], [-1], [2**40]):
            pytest.raises(RuntimeError, backend.add_rule, head)
        pytest.raises(RuntimeError, backend.add_atom, Number(1))

    class Context:
        def back(self):
            control.ground()

    control.add("more", [], "p(@back()).")
    pytest.raises(RuntimeError, control.ground, [("more", [])], Context())


def test_a_deep_symbol_is_no_danger():
    symbol = sseq.parse_term("f(" * 9_000 + "0" + ")" * 9_000)
    assert symbol > symbol.arguments[0] and symbol in {symbol} and len(repr(symbol)) > len(str(symbol)) > 9_000


def test_explain_sees_the_edges_of_a_backend():
    control = sseq.Control()
    with control.backend() as backend:
        road = backend.add_atom(Function("road"))
        backend.add_rule([road])
        backend.add_acyc_edge(1, 2, [road])
        backend.add_acyc_edge(2, 1, [road])
    assert control.solve().unsatisfiable
    assert any(rule.rule.startswith("#edge") for rule in control.explain().conflict.rules)


def test_a_constant_stands_for_nothing_in_a_backend():
    control = control_of("#const n = 1. :- p(1).")
    with control.backend() as backend:
        backend.add_rule([backend.add_atom(Function("p", [Function("n")]))])
    assert control.solve().satisfiable and control.explain().conflict is None


def test_each_minimal_set_of_assumptions_is_explained_once():
    for seed in range(20):
        draw = random.Random(seed)
        clashes = [draw.sample(range(6), draw.randint(1, 3)) for _ in range(4)]
        # Each clash has two proofs, and so two conflicts.
        bodies = [", ".join(f"p({n})" for n in clash) for clash in clashes]
        control = control_of("{ p(0..5) }." + "".join(f":- {body}. bad :- {body}." for body in bodies) + ":- bad.")
        assumed = [(Function("p", [Number(n)]), True) for n in range(6)]
        conflicts = control.explain(assumed, conflicts=0).conflicts
        found = [sorted(atom.arguments[0].number for atom, _ in one.assumptions) for one in conflicts]
        sets = {frozenset(clash) for clash in clashes}
        assert sorted(found) == sorted(sorted(one) for one in sets if not any(other < one for other in sets)), seed


def test_explain_takes_trust_since_and_a_time_limit():
    solution = sseq.solve("#const most = 2.\n:- #count { X : in(X) } > most.", "in(1..3).")
    explanation = solution.explain()
    assert ("most", 2, 3) in [(one.name, one.was, one.value) for one in explanation.nearest]
    assert not any(suspect.likely for suspect in explanation.suspects)
    assert [one.name for one in solution.explain(trust="<text>").nearest] == ["in"]
    assert [(one.fact, one.change) for one in solution.explain(since="in(1;3).").undo] == [("in(2)", "added")]
    pytest.raises(TimeoutError, control_of(HARD).explain, time_limit=0.2)
