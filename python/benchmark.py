"""Times sseq's module against clingo's. Run it where both are installed."""

import importlib
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any


def models_with_their_symbols(lib: Any) -> None:
    control = lib.Control(["100000"])
    control.add("{ p(1..20) }. q(X,X+1) :- p(X).")
    control.ground()
    sizes = []
    control.solve(on_model=lambda model: sizes.append(len(list(model.symbols(shown=True)))))
    assert len(sizes) == 100_000


def facts_by_the_backend(lib: Any) -> None:
    control = lib.Control()
    with control.backend() as backend:
        for number in range(1_000_000):
            backend.add_rule([backend.add_atom(lib.Function("p", [lib.Number(number), lib.Number(number % 7)]))])
    assert control.solve().satisfiable


def solves_under_assumptions(lib: Any) -> None:
    control = lib.Control()
    control.add("{ q(R,1..12) } = 1 :- R = 1..12. :- q(R,C), q(S,D), R < S, (D-C) * (|D-C|-S+R) = 0.")
    control.ground()
    for run in range(10_000):
        first, second = divmod(run % 144, 12)
        queens = [(1 + run % 5, 1 + first), (6 + run % 7, 1 + second)]
        result = control.solve([(lib.Function("q", [lib.Number(row), lib.Number(at)]), True) for row, at in queens])
        assert not result.unknown


def syntax_trees(lib: Any) -> None:
    ast = importlib.import_module(f"{lib.__name__}.ast")
    text = "".join(f"p({n},X+1) :- q(X,a), not r(f(X),{n}), X < {n}.\n" for n in range(100_000))

    def renamed(self: Any, variable: Any) -> Any:
        return variable.update(name=variable.name + "0")

    transformer = type("Renamer", (ast.Transformer,), {"visit_Variable": renamed})()
    statements: list[Any] = []
    ast.parse_string(text, statements.append)
    control = lib.Control(["--warn=none"])
    with ast.ProgramBuilder(control) as builder:
        for statement in statements:
            builder.add(transformer(statement))
    assert len(statements) == 100_001


def seconds(task: Callable[[Any], None], module: str) -> float:
    lib, start = importlib.import_module(module), time.perf_counter()
    task(lib)
    return time.perf_counter() - start


if __name__ == "__main__":
    # The package beside this file would hide the installed one, and has at most an unoptimised build.
    sys.path = [folder for folder in sys.path if Path(folder).resolve() != Path(__file__).resolve().parent]
    for task in (models_with_their_symbols, facts_by_the_backend, solves_under_assumptions, syntax_trees):
        own, other = (seconds(task, module) for module in ("sseq", "clingo"))
        print(f"{task.__name__:28} sseq {own:6.2f} s   clingo {other:6.2f} s   ratio {own / other:.2f}")
