import pytest

import sseq
from helpers import models

THEORY = """#theory t { term { - : 2, unary; + : 1, binary, left };
&a/0 : term, {<}, term, any; &b/1 : term, body; &d/0 : term, directive }."""


class Copier:
    """Hands all that it hears to the backend of another Control."""

    def __init__(self, lib, target):
        self.lib, self.target, self.atoms, self.shown = lib, target, {}, []

    def literals(self, backend, literals):
        for literal in literals:
            if abs(literal) not in self.atoms:
                self.atoms[abs(literal)] = backend.add_atom()
        return [self.atoms[abs(literal)] * (1 if literal > 0 else -1) for literal in literals]

    def weighted(self, backend, terms):
        return [(self.literals(backend, [literal])[0], weight) for literal, weight in terms]

    def rule(self, choice, head, body):
        with self.target.backend() as to:
            to.add_rule(self.literals(to, head), self.literals(to, body), choice)

    def weight_rule(self, choice, head, bound, body):
        with self.target.backend() as to:
            to.add_weight_rule(self.literals(to, head), bound, self.weighted(to, body), choice)

    def minimize(self, priority, terms):
        with self.target.backend() as to:
            to.add_minimize(priority, self.weighted(to, terms))

    def external(self, atom, value):
        with self.target.backend() as to:
            to.add_external(*self.literals(to, [atom]), value)

    def acyc_edge(self, source, target, condition):
        with self.target.backend() as to:
            to.add_acyc_edge(source, target, self.literals(to, condition))

    def output_atom(self, symbol, atom):
        self.output_term(symbol, [atom] if atom else [])

    def output_term(self, symbol, condition):
        with self.target.backend() as to:
            to.add_rule([to.add_atom(symbol)], self.literals(to, condition))


@pytest.mark.parametrize(
    "text",
    [
        "f. {a;b}. c :- a, not b, not not d. {d}. -a :- b.",
        "{p(1..4)}. :- not 2 #sum { X : p(X) } 5. q ; r :- p(1). #show q/0. #show t(X) : p(X).",
        "{a;b;c}. :- not a, not b. :~ a. [2] :~ b. [1] :~ not c. [1@1]",
        "#external e. [true] {a} :- e. {b}. #edge (1,2) : a. #edge (2,1) : b.",
    ],
)
def test_what_an_observer_hears_is_the_same_program(lib, text):
    control, twin = lib.Control(["0", "--opt-mode=enum,0,1"]), lib.Control(["0", "--opt-mode=enum,0,1"])
    control.register_observer(Copier(lib, twin))
    control.add(text)
    control.ground()
    assert models(control) and models(twin) == models(control)


def recorder(lib, heard):
    def method(name):
        return lambda self, *arguments: heard.append((name, *arguments))

    return type("Recorder", (), {name: method(name) for name in vars(lib.Observer) if name[0] != "_"})()


def test_the_statements_of_a_backend_are_heard_as_they_were_given(lib):
    control, heard = lib.Control(), []
    control.register_observer(recorder(lib, heard))
    with control.backend() as backend:
        a, b = backend.add_atom(lib.Function("a")), backend.add_atom()
        backend.add_rule([a, b], [], True)
        backend.add_weight_rule([], 2, [(a, 1), (b, 1)])
    control.solve([a])
    control.solve()
    assert heard == [
        ("init_program", True),
        ("begin_step",),
        ("rule", True, [a, b], []),
        ("weight_rule", False, [], 2, [(a, 1), (b, 1)]),
        ("output_atom", lib.Function("a"), a),
        ("assume", [a]),
        ("end_step",),
        ("begin_step",),
        ("end_step",),
    ]


def test_an_observer_can_replace_the_solver(lib):
    control = lib.Control()
    control.register_observer(object(), replace=True)
    control.add("a.")
    control.ground()
    assert control.solve().unknown


def test_a_backend_writes_a_program_that_can_be_read_again(tmp_path):
    control = sseq.Control()
    control.register_backend(sseq.BackendType.Aspif, tmp_path / "out.aspif", replace=True)
    control.add("1 { a; b } 1.")
    control.ground()
    control.solve()
    again = sseq.Control(["0"])
    again.load_aspif([tmp_path / "out.aspif"])
    assert models(again) == [["a"], ["b"]]


def test_theory_atoms_last_for_their_step(lib, grounded):
    control = grounded(THEORY + '{p;q}. &a { -1, f(x+1), "s", (1,), [], {y} : p, q } < 2. &d { }.')
    directive, atom = sorted(control.theory_atoms, key=lambda atom: atom.literal)
    assert (str(directive), directive.literal, directive.guard) == ("&d{}", 0, None)
    assert str(atom) == '&a{(-1),f((x+1)),"s",(1,),[],{y}: p,q}<2' and atom.guard[1].number == 2
    (element,) = atom.elements
    assert [term.type.name for term in element.terms] == ["Function", "Function", "Symbol", "Tuple", "List", "Set"]
    assert element.terms[1].arguments[0].name == "+" and len(element.condition) == 2
    control.solve()
    assert not list(control.theory_atoms)


def test_a_free_theory_atom_does_not_hinder_the_next_step(lib, grounded):
    control = grounded(THEORY + "#program s(t). p(t) :- &b(t) { }.", "0")
    for step in (1, 2):
        control.ground([("s", [lib.Number(step)])])
        assert len(models(control)) == 2**step


def test_a_backend_makes_theory_atoms(lib):
    control = lib.Control()
    with control.backend() as backend:
        term = backend.add_theory_term_symbol(lib.parse_term('f(1,(a,"s"),-b)'))
        members = backend.add_theory_term_sequence(lib.TheorySequenceType.List, [term])
        assert backend.add_theory_term_number(1) == backend.add_theory_term_number(1)
        parts = (backend.add_theory_term_string("n"), [backend.add_theory_element([members], [])], "<", term)
        assert backend.add_theory_atom_with_guard(*parts) == backend.add_theory_atom_with_guard(*parts) > 0
    assert list(map(str, control.theory_atoms)) == ['&n{[f(1,(a,"s"),(-b))]}<f(1,(a,"s"),(-b))']
