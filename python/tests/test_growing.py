"""What a Control must get right as it grows and is solved again. Tests that take `lib` also run on clingo."""

import time

import pytest

import sseq
from helpers import HARD, models, names


def grow(control, text, context=None):
    name = f"part{abs(hash(text))}"
    control.add(name, [], text)
    control.ground([(name, [])], context)


def test_an_external_with_a_new_rule_cannot_be_released(lib, grounded):
    control = grounded("#external x.", "0")
    control.solve()
    grow(control, "{ y }. x :- y.")
    control.release_external(lib.Function("x"))
    grow(control, ":- not x.")
    assert models(control) == [["x", "y"]]


def test_a_loop_through_three_steps_is_unfounded():
    control = sseq.Control(["0"])
    for text in ["#external x. a :- x. { start }. a :- start.", "#external y. x :- y.", "y :- a."]:
        grow(control, text)
        control.solve()
    assert models(control) == [[], ["a", "start", "x", "y"]]


def test_a_false_atom_frees_its_name_and_a_true_one_is_a_fact(lib, grounded):
    control = grounded("{ a; b; c }. :- a. :- not b.", "0")
    control.solve()
    control.cleanup()
    assert sorted((str(atom.symbol), atom.is_fact) for atom in control.symbolic_atoms) == [("b", True), ("c", False)]
    grow(control, "a :- c.")
    assert models(control) == [["a", "b", "c"], ["b"]]


def test_an_explanation_keeps_a_name_apart_from_its_earlier_atom():
    control = sseq.Control(["--semantics=split"])
    grow(control, "{ a }. :- a.")
    control.solve()
    grow(control, "a. b. :- b.")
    found = []
    control.solve(on_model=lambda model: found.append([violation.rule for violation in model.violated]))
    assert found == [[":- b."]]


def test_a_search_goes_on_past_text_and_assignments_and_says_when_it_was_ended():
    control, found = sseq.Control(["0"]), []
    grow(control, "#external x. { a; b }.")
    for model in control.solve(yield_=True):
        found.append(model)
        control.add("later", [], "c.")
        control.assign_external(sseq.Function("x"), True)
    assert sorted(names(model.symbols(atoms=True)) for model in found) == [[], ["a"], ["a", "b"], ["b"]]
    with pytest.raises(RuntimeError, match="was ended"):
        for model in control.solve(yield_=True):
            found.append(model)
            control.release_external(sseq.Function("x"))
            control.ground([("later", [])])
    assert "x" in names(found[-1].symbols(atoms=True))


def test_a_core_names_all_that_was_assumed(lib, grounded):
    control, cores = grounded("#external x. { a; b }. :- not x, a, b."), []
    x, a, b = (control.symbolic_atoms[lib.Function(name)].literal for name in "xab")
    with control.backend() as backend:
        backend.add_assume([a])
    control.solve([b], on_core=lambda core: cores.append(sorted(core)))
    assert cores == [sorted([-x, a, b])]


def test_weak_constraints_and_projections_can_be_taken_back(lib, grounded):
    control = grounded("{ a; b; c }. :~ a. [1] #project a/0.", "0", "--project=project", "--opt-mode=optN")
    control.remove_minimize()
    assert len(models(control)) == 2
    control.replace_project([lib.Function("b"), lib.Function("c")])
    assert len(models(control)) == 4


def test_seeds_draw_different_models(lib, grounded):
    def first(*flags):
        return tuple(models(grounded("{ p(1..12) }.", *flags))[0])

    assert len({first("--sign-def=rnd", "--rand-freq=1", f"--seed={seed}") for seed in range(20)}) > 10
    assert (len(first("--sign-def=pos")), len(first("--sign-def=neg"))) == (12, 0)


def test_edges_of_several_steps_have_no_cycle(grounded):
    control = grounded("{ e(0) }. #edge (0,1) : e(0).", "0")
    for step in (1, 2):
        assert len(models(control)) == 2**step
        grow(control, f"{{ e({step}) }}. #edge ({step},{(step + 1) % 3}) : e({step}).")
    assert len(models(control)) == 7


def test_many_optimal_searches_give_the_same_answer(lib, grounded):
    control = grounded("1 { p(1..4) }. :~ p(X). [1,X]", "0", "--opt-mode=optN")
    for _ in range(400):
        control.solve()
        assert control.statistics["summary"]["models"]["optimal"] == 4


def test_a_control_can_be_read_beside_its_search():
    control = sseq.Control()
    grow(control, HARD)
    with control.solve(async_=True) as handle:
        time.sleep(0.1)
        assert len(control.symbolic_atoms) == 306 and control.configuration.solve.models == "-1"
        assert not handle.wait(0)


def test_functions_see_the_atoms_so_far_and_define_constants(lib, grounded):
    class Context:
        def seen(self):
            return lib.Number(len(list(control.symbolic_atoms.by_signature("p", 1))))

    control = grounded("p(1..4). #show q/1.")
    grow(control, "#const n = @seen(). #const m = n+1. q(m).", Context())
    assert models(control) == [["q(5)"]]


def test_aspif_joins_text(tmp_path):
    (tmp_path / "two.aspif").write_text('asp 1 0 0\n1 1 2 1 2 0 0\n4 1 a 1 1\n4 3 "b" 1 2\n0\n')
    control = sseq.Control(["0"])
    grow(control, "c.")
    control.load(tmp_path / "two.aspif")
    grow(control, ":- a.")
    assert models(control) == [['"b"', "c"], ["c"]]
