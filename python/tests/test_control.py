import pytest

from helpers import models, names


def test_parts_with_parameters(lib):
    control = lib.Control()
    control.add("a. #program step(t). p(t).")
    control.add(name="step", parameters=["t"], program="q(t+1).")
    control.ground()
    assert models(control) == [["a"]]
    control.ground([("step", [lib.Number(1)]), ("step", [lib.Number(5)])])
    assert models(control) == [["a", "p(1)", "p(5)", "q(2)", "q(6)"]]


def test_load(lib, tmp_path):
    (tmp_path / "a.lp").write_text('#include "b.lp". a :- b.')
    (tmp_path / "b.lp").write_text("b.")
    control = lib.Control(logger=lambda code, message: None)
    control.load(str(tmp_path / "a.lp"))
    control.ground([("base", [])])
    assert models(control) == [["a", "b"]]
    pytest.raises(RuntimeError, control.load, str(tmp_path / "none.lp"))


def test_constants(lib, grounded):
    control = grounded("#const n = 2. #const m = n+1. p(m).", "-c", "n=4")
    assert (control.get_const("n"), control.get_const("m"), control.get_const("k")) == (
        lib.Number(4),
        lib.Number(5),
        None,
    )


def test_errors_and_warnings(lib):
    codes = []
    control = lib.Control(logger=lambda code, message: codes.append(code))
    control.add("a :- b. c(1/0).")
    control.ground()
    assert sorted(codes) == [lib.MessageCode.OperationUndefined, lib.MessageCode.AtomUndefined]
    with pytest.raises(RuntimeError, match="parsing failed"):
        control.add("a :- (.")
    assert codes[-1] == lib.MessageCode.RuntimeError
    with pytest.raises(RuntimeError):
        lib.Control(["--no-such-flag"])


def test_an_unsafe_rule_is_an_error(grounded):
    pytest.raises(RuntimeError, grounded, "p(X) :- not q(X).")


def test_functions_of_a_context(lib, grounded):
    class Context:
        calls = 0

        def near(self, x):
            return [lib.Number(x.number - 1), lib.Number(x.number + 1)]

        def fresh(self):
            self.calls += 1
            return lib.Number(self.calls)

    control = grounded("p(@near(3)). q(X,@near(X)) :- p(X), X > 3. r(@fresh()). r(@fresh()).", context=Context())
    assert models(control) == [["p(2)", "p(4)", "q(4,3)", "q(4,5)", "r(1)", "r(2)"]]


def test_an_exception_of_a_function_comes_back(grounded):
    class Context:
        def fail(self):
            raise KeyError("mine")

        def wrong(self):
            return 1

    pytest.raises(KeyError, grounded, "p(@fail()).", context=Context()).match("mine")
    pytest.raises((TypeError, AttributeError), grounded, "p(@wrong()).", context=Context())
    pytest.raises(AttributeError, grounded, "p(@missing()).", context=Context())


def test_externals(lib, grounded):
    control, e = grounded("#external e. a :- e.", "0"), lib.Function("e")
    assert models(control) == [[]]
    for truth, expected in [(True, [["a", "e"]]), (None, [[], ["a", "e"]]), (False, [[]])]:
        control.assign_external(e, truth)
        assert models(control) == expected
    control.assign_external(-control.symbolic_atoms[e].literal, False)
    assert models(control) == [["a", "e"]]
    control.release_external(e)
    control.assign_external(e, True)
    control.assign_external(lib.Function("unknown"), True)
    control.cleanup()
    assert models(control) == [[]]


def test_symbolic_atoms(lib, grounded):
    atoms = grounded("p(1). { p(2) }. #external p(3). -q(1). r :- p(2).").symbolic_atoms
    kinds = {str(atom.symbol): (atom.is_fact, atom.is_external) for atom in atoms.by_signature("p", 1)}
    assert kinds == {"p(1)": (True, False), "p(2)": (False, False), "p(3)": (False, True)}
    assert {("p", 1, True), ("q", 1, False), ("r", 0, True)} <= set(atoms.signatures)
    assert names(atom.symbol for atom in atoms.by_signature("q", 1, False)) == ["-q(1)"]
    assert len(atoms) == len({atom.symbol for atom in atoms}) == 5
    assert lib.Function("r") in atoms and lib.Function("s") not in atoms and atoms[lib.Function("s")] is None
    assert atoms[lib.Function("r")].match("r", 0)


def test_backend(lib):
    control = lib.Control(["0"])
    with control.backend() as backend:
        a, b, c, d = (backend.add_atom(lib.Function(name)) for name in "abcd")
        hidden = backend.add_atom()
        backend.add_rule([a, b], choice=True)
        backend.add_weight_rule([hidden], 3, [(a, 2), (b, 1)])
        backend.add_rule([c, d], [hidden])
        backend.add_rule([], [-a])
    assert models(control) == [["a"], ["a", "b", "c"], ["a", "b", "d"]]
    with control.backend() as backend:
        backend.add_assume([c])
    assert models(control) == [["a", "b", "c"]]
    control.add("more", [], "e :- d.")
    control.ground([("more", [])])
    assert models(control)[-1] == ["a", "b", "d", "e"]
    with control.backend() as backend:
        backend.add_minimize(0, [(-c, 2), (b, 1)])
    with control.solve(yield_=True) as handle:
        assert [model.cost for model in handle][-1] == [1]


def test_backend_directives(lib):
    control = lib.Control(["0", "--project", "--heuristic=Domain"])
    with control.backend() as backend:
        a, b, e = (backend.add_atom(lib.Function(name)) for name in "abe")
        backend.add_rule([a, b], choice=True)
        backend.add_external(e, lib.TruthValue.True_)
        backend.add_acyc_edge(1, 2, [a])
        backend.add_acyc_edge(2, 1, [b])
        backend.add_project([a])
        backend.add_heuristic(b, lib.HeuristicType.True_, 1, 1, [])
    assert models(control) == [["a", "e"], ["b", "e"]]


def test_configuration(lib, grounded):
    control = grounded("{ a; b }.", "-t", "2")
    configuration = control.configuration
    assert {"solve", "solver"} <= set(configuration.keys) and len(configuration.solver) == 2
    assert (configuration.solve.models, configuration.solve.opt_mode) == ("-1", "opt")
    configuration.solve.models = 3
    assert configuration.solve.models == "3" and len(models(control)) == 3
    configuration.solver[0].heuristic = "berkmin"
    assert configuration.solver[0].heuristic.startswith("berkmin") and configuration.solver.is_array
    assert isinstance(configuration.solve.description("models"), str)
    pytest.raises(AttributeError, lambda: configuration.nothing)
    with pytest.raises(RuntimeError):
        configuration.solve.models = "many"


def test_statistics(grounded):
    control = grounded("1 { a; b }. :~ a. [2] :~ b. [3]", "--stats")

    def on_statistics(step, accumulated):
        step["own"] = {"count": 1, "list": [1, 2]}
        accumulated["own"] = step["own"]
        step["own"] = {"count": lambda count: count + 1, "list": [5]}
        step["own"]["list"] += [7]

    control.solve(on_statistics=on_statistics)
    summary = control.statistics["summary"]
    assert (summary["costs"], summary["exhausted"], summary["models"]["optimal"]) == ([2], 1, 1)
    assert summary["times"]["total"] >= summary["times"]["solve"] >= 0
    assert control.statistics["problem"]["lp"]["atoms"] >= 2
    assert control.statistics["user_step"] == {"own": {"count": 2, "list": [5, 2, 7]}}
    assert control.statistics["user_accu"] == {"own": {"count": 1, "list": [1, 2]}}


def test_is_conflicting(grounded):
    control = grounded("a. :- a.")
    assert control.solve().unsatisfiable and control.is_conflicting
    assert not grounded("a.").is_conflicting
