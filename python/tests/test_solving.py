import threading

import pytest

from helpers import HARD, models, names

CHOICE = "1 { a; b } 1. c."
WAYS = [{}, {"yield_": True}, {"async_": True}, {"yield_": True, "async_": True}]


def run(control, way, **keywords):
    if not way:
        return control.solve(**keywords)
    with control.solve(**way, **keywords) as handle:
        if "yield_" in way:
            list(handle)
        return handle.get()


@pytest.mark.parametrize("way", WAYS)
def test_callbacks(grounded, way):
    seen, results = [], []
    result = run(grounded(CHOICE, "0"), way, on_model=lambda model: seen.append(str(model)), on_finish=results.append)
    assert sorted(sorted(line.split()) for line in seen) == [["a", "c"], ["b", "c"]]
    assert (result.satisfiable, result.unsatisfiable, result.exhausted, result.interrupted) == (
        True,
        False,
        True,
        False,
    )
    assert (str(result), repr(result), [repr(one) for one in results]) == ("SAT", "SolveResult(5)", ["SolveResult(5)"])


@pytest.mark.parametrize("way", [{}, {"async_": True}])
def test_false_from_on_model_ends_the_search(grounded, way):
    seen = []
    result = run(grounded("{ a; b; c }.", "0"), way, on_model=lambda model: bool(seen.append(model.number)))
    assert seen == [1] and result.satisfiable and not result.exhausted


@pytest.mark.parametrize("way", WAYS[1::2])
def test_a_handle_is_stepped_by_hand(grounded, way):
    with grounded(CHOICE, "0").solve(**way) as handle:
        numbers = []
        while True:
            handle.resume()
            assert handle.wait()
            if (model := handle.model()) is None:
                break
            numbers.append(model.number)
        assert numbers == [1, 2] and handle.get().exhausted


@pytest.mark.parametrize("way", WAYS[1::2])
def test_get_does_not_go_past_a_model(grounded, way):
    with grounded("{ p(1..60) }.", "0").solve(**way) as handle:
        assert handle.get().satisfiable and not handle.get().exhausted and handle.model().number == 1


def test_lower_bounds(grounded):
    control = grounded("1 { p(X); q(X) } 1 :- X = 1..3. :~ p(X). [1,p,X] :~ q(X). [1,q,X]", "--opt-strategy=usc,oll,0")
    bounds = []
    control.solve(on_unsat=bounds.append)
    assert bounds == [[1], [2], [3]] and control.statistics["summary"]["lower"] == [3]


def test_a_search_can_be_left_early(grounded):
    control = grounded("{ a; b }.", "0")
    with control.solve(yield_=True) as handle:
        next(iter(handle))
    assert len(models(control)) == 4


def test_assumptions_and_cores(lib, grounded):
    control = grounded("{ a; b; c }. :- a, b.", "0")
    a, b, c = (control.symbolic_atoms[lib.Function(name)].literal for name in "abc")
    assert models(control, assumptions=[(lib.Function("a"), True), -c]) == [["a"]]
    assert models(control, assumptions=[(lib.Function("none"), False), a, c]) == [["a", "c"]]
    assert models(control, assumptions=[(lib.Function("none"), True)]) == []
    cores = []
    assert control.solve([c, a, b], on_core=cores.append).unsatisfiable
    assert len(cores) == 1 and {a, b} <= set(cores[0]) <= {a, b, c}
    with control.solve([a, b], yield_=True) as handle:
        assert handle.get().unsatisfiable and sorted(handle.core()) == [a, b]


def test_model(lib, grounded):
    control = grounded("a. { b; c }. :- b. :- not c. #show c/0. #show b/0. #show t : a. :~ a. [3@2] :~ c. [-1@1]")
    with control.solve(yield_=True) as handle:
        model = next(iter(handle))
        assert names(model.symbols(atoms=True)) == ["a", "c"]
        assert names(model.symbols(shown=True)) == ["c", "t"]
        assert names(model.symbols(terms=True)) == ["t"]
        assert names(model.symbols(atoms=True, complement=True)) == ["b"]
        assert model.contains(lib.Function("a")) and not model.contains(lib.Function("t"))
        b = model.context.symbolic_atoms[lib.Function("b")].literal
        assert model.is_true(-b) and not model.is_true(b)
        assert (model.cost, model.priority, model.thread_id) == ([3, -1], [2, 1], 0)
        assert model.type == lib.ModelType.StableModel
        model.extend([lib.Function("more")])
        assert names(model.symbols(theory=True)) == ["more"]
        assert names(model.symbols(shown=True)) == ["c", "t"]


def test_all_optima(grounded):
    control, last = grounded("1 { a; b; c }. :~ a. [1,a] :~ b. [1,b] :~ c. [2,c]", "0", "--opt-mode=optN"), []
    control.solve(on_last=lambda model: last.append(model.cost))
    with control.solve(yield_=True) as handle:
        assert sorted(str(model) for model in handle if model.optimality_proven) == ["a", "b"]
        assert handle.last().cost == [1]
    assert last == [[1]]


@pytest.mark.parametrize(("mode", "expected", "kind"), [("brave", ["a", "b", "c"], 1), ("cautious", ["c"], 2)])
def test_consequences(lib, grounded, mode, expected, kind):
    control = grounded(CHOICE, "0")
    control.configuration.solve.enum_mode = mode
    with control.solve(yield_=True) as handle:
        found = [(names(model.symbols(shown=True)), model.type) for model in handle]
    assert found[-1] == (expected, lib.ModelType(kind))


@pytest.mark.parametrize("as_nogood", [False, True])
def test_clauses_last_for_one_search(lib, grounded, as_nogood):
    control, seen = grounded("{ a; b; c }.", "0"), []

    def on_model(model):
        a = lib.Function("a")
        seen.append(model.contains(a))
        if as_nogood:
            model.context.add_nogood([(a, seen[-1])])
        else:
            model.context.add_clause([(a, not seen[-1])])

    control.solve(on_model=on_model)
    assert sorted(seen) == [False, True]
    assert len(models(control)) == 8


@pytest.mark.parametrize("way", WAYS)
def test_an_exception_of_a_callback_comes_back(lib, grounded, way):
    def on_model(model):
        raise KeyError("mine")

    # From another thread, clingo gives only the text.
    with pytest.raises(KeyError if lib.__name__ == "sseq" or "async_" not in way else (KeyError, RuntimeError)):
        run(grounded(CHOICE), way, on_model=on_model)


def test_cancel(grounded):
    with grounded(HARD).solve(async_=True) as handle:
        assert not handle.wait(0.05)
        handle.cancel()
        result = handle.get()
    assert result.interrupted and result.unknown and result.satisfiable is None


def test_interrupt_from_another_thread(lib, grounded):
    control = grounded(HARD + "{ easy }. :- easy.")
    threading.Timer(0.05, control.interrupt).start()
    assert control.solve().interrupted
    assert control.solve([(lib.Function("easy"), True)]).unsatisfiable


def test_an_early_interrupt_stops_the_next_search(grounded):
    control = grounded(HARD)
    control.interrupt()
    assert control.solve().interrupted


def test_a_limit_on_conflicts(grounded):
    result = grounded(HARD, "--solve-limit=50").solve()
    assert result.unknown and not result.interrupted
