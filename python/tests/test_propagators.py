import random

import pytest

import sseq
from helpers import models


def literals_of(init, name):
    atoms = init.symbolic_atoms.by_signature(name, 1)
    return {atom.symbol.arguments[0].number: init.solver_literal(atom.literal) for atom in atoms}


class Nogoods:
    """Forbids sets of signed numbers of `p/1`, in one of several ways. It checks that what it has heard is true."""

    def __init__(self, nogoods, way):
        self.nogoods, self.way, self.true = nogoods, way, []

    def init(self, init):
        literal = literals_of(init, "p")
        self.mapped = [[literal[abs(n)] * (1 if n > 0 else -1) for n in nogood] for nogood in self.nogoods]
        self.watched = {one for nogood in self.mapped for one in nogood}
        for one in self.watched:
            init.add_watch(one)
        for nogood in self.mapped if self.way == "init" else []:
            if not init.add_clause([-one for one in nogood]):
                return

    def propagate(self, control, changes):
        self.true += changes
        assert all(control.assignment.is_true(one) for one in self.true)
        for nogood in self.mapped if self.way in ("eager", "tagged", "auxiliary") else []:
            if sum(one not in self.true for one in nogood) > 1:
                continue
            if self.way == "auxiliary" and all(one in self.true for one in nogood):
                link = control.add_literal()
                if not (control.add_nogood([*nogood, link]) and control.add_nogood([*nogood, -link])):
                    return
            elif self.way != "auxiliary" and not control.add_nogood(nogood, tag=self.way == "tagged"):
                return
            if not control.propagate():
                return

    def undo(self, thread_id, assignment, changes):
        assert self.true[-len(changes) :] == list(changes)
        del self.true[-len(changes) :]

    def check(self, control):
        assert {one for one in self.watched if control.assignment.is_true(one)} == set(self.true)
        for nogood in self.mapped:
            if all(one in self.true for one in nogood) and not control.add_nogood(nogood):
                return


@pytest.mark.parametrize("way", ["init", "eager", "tagged", "auxiliary", "lazy"])
@pytest.mark.parametrize("flags", [["0", "--project"], ["0", "--opt-mode=optN", "--project"], ["--enum-mode=brave"]])
def test_a_propagator_means_what_its_constraints_do(grounded, way, flags):
    for seed in range(15):
        draw = random.Random(seed)
        nogoods = [[n * draw.choice((1, -1)) for n in draw.sample(range(1, 8), 3)] for _ in range(draw.randint(8, 34))]
        base = "{p(1..7)}. :- 6 {p(X)}. q :- p(1), r. r :- q. r :- p(2)."
        base += ":~ p(X). [X\\3-1@X\\2,X]" * ("--opt-mode=optN" in flags)
        bodies = (", ".join(f"{'not ' * (n < 0)}p({abs(n)})" for n in nogood) for nogood in nogoods)
        plain, guided = grounded(base + "".join(f":- {body}." for body in bodies), *flags), grounded(base, *flags)
        guided.register_propagator(Nogoods(nogoods, way))
        for number in (1, 2):
            assert results(guided, number) == results(plain, number), seed


def results(control, number):
    """The final models in which `p(number)` holds."""
    atom = next(atom for atom in control.symbolic_atoms if str(atom.symbol) == f"p({number})")
    found = []

    def note(model):
        if model.type.name != "StableModel":
            found.clear()
        if model.optimality_proven or not model.cost:
            found.append((model.cost, sorted(map(str, model.symbols(shown=True)))))

    control.solve([atom.literal], on_model=note)
    return sorted(found)


def test_a_hard_search_is_followed_through_restarts(grounded):
    class Holes:
        def init(self, init):
            self.hole = {init.solver_literal(a.literal): a.symbol.arguments[1] for a in init.symbolic_atoms}
            self.taken = {}
            for literal in self.hole:
                init.add_watch(literal)

        def propagate(self, control, changes):
            for literal in changes:
                first = self.taken.setdefault(self.hole[literal], literal)
                if first != literal and not control.add_nogood([first, literal]):
                    return

        def undo(self, thread_id, assignment, changes):
            self.taken = {hole: literal for hole, literal in self.taken.items() if literal not in changes}

    for pigeons, expected in ((7, True), (8, False)):
        control = grounded(f"1 {{ in(P,1..7) }} 1 :- P = 1..{pigeons}.")
        control.register_propagator(Holes())
        assert control.solve().satisfiable is expected


@pytest.mark.parametrize("kind", [-1, 0, 1])
@pytest.mark.parametrize("is_equal", [False, True])
def test_weight_constraints(lib, grounded, kind, is_equal):
    if is_equal and lib is not sseq:
        pytest.skip("what clingo makes of `compare_equal` is not an equation")

    class Sum:
        def init(self, init):
            p = literals_of(init, "p")
            init.add_weight_constraint(p[4], [(p[1], 2), (p[2], -1), (-p[3], 1)], 1, kind, is_equal)

    control = grounded("{p(1..4)}.", "0")
    control.register_propagator(Sum())
    holds = f"#sum {{ 2:p(1); -1:p(2); 1:not p(3) }} {'=' if is_equal else '>='} 1"
    text = "{p(1..4)}." + f":- p(4), not {holds}." * (kind >= 0) + f":- not p(4), {holds}." * (kind <= 0)
    assert models(control) == models(grounded(text, "0"))


def test_costs_and_conditions_of_a_theory(grounded):
    class Prices:
        def init(self, init):
            for element in next(iter(init.theory_atoms)).elements:
                init.add_minimize(-init.solver_literal(element.condition_id), element.terms[0].number)

    theory = "#theory t { n { }; &gain/0 : n, directive }."
    control = grounded(theory + "{a;b;c} 2. &gain { 3 : a, b; 2 : c; 1 }.")
    control.register_propagator(Prices())
    found = []
    control.solve(on_model=lambda model: found.append((model.cost, str(model))))
    assert found[-1] == ([2], "a b")


def test_decisions_and_the_trail(lib, grounded):
    seen = []

    class Greedy:
        def init(self, init):
            self.p = literals_of(init, "p")
            init.check_mode = lib.PropagatorCheckMode.Fixpoint
            assert init.assignment.is_fixed(self.p[0]) and init.assignment.is_free(self.p[1])

        def decide(self, thread_id, assignment, fallback):
            return next((self.p[n] for n in (3, 1) if assignment.is_free(self.p[n])), 0)

        def check(self, control):
            assignment = control.assignment
            if assignment.is_true(self.p[3]):
                level, trail = assignment.level(self.p[3]), assignment.trail
                assert assignment.decision(level) == self.p[3] == trail[trail.begin(level)]
                assert -self.p[2] in trail[trail.begin(level) : trail.end(level)]
                seen.append(assignment.is_total)

    control = grounded("p(0). {p(1..3)}. :- p(2), p(3).")
    control.register_propagator(Greedy())
    assert models(control) == [["p(0)", "p(1)", "p(3)"]] and seen[0] is False and seen[-1] is True


def test_an_exception_ends_the_search_and_leaves_the_control_usable():
    class Faulty:
        fails = True

        def check(self, control):
            self.kept = control
            if self.fails:
                control.add_clause([10**6])

    control, propagator = sseq.Control(["0"]), Faulty()
    control.add("{a}.")
    control.ground()
    control.register_propagator(propagator)
    pytest.raises(RuntimeError, control.solve).match("no literal")
    pytest.raises(RuntimeError, propagator.kept.add_literal).match("only within the call")
    propagator.fails = False
    assert models(control) == [[], ["a"]]
    pytest.raises(RuntimeError, control.explain).match("propagators")
