#!/usr/bin/env python3
"""Random programs with `&diff` against clingo-dl, and random theory atoms against clingo's grounding.

Needs `pip install clingo clingo-dl`. `SSEQ` names the binary.
"""

import argparse
import json
import operator
import os
import random
import subprocess
import tempfile
from pathlib import Path

from clingodl import ClingoDLTheory

import clingo
from clingo import ast

SSEQ = os.environ.get("SSEQ", "target/release/sseq")
RELATIONS = {"<=": operator.le, "<": operator.lt, ">=": operator.ge, ">": operator.gt, "=": operator.eq}
RELATIONS["!="] = operator.ne
NAMES = ["0", "x", "y", "(z,1)", "w"]


def sseq(arguments, text):
    run = subprocess.run([SSEQ, *arguments.split()], input=text, capture_output=True, text=True, timeout=60)
    assert run.returncode in (0, 10, 20, 30), f"{arguments}\n{text}\n{run.stderr}"
    return run.stdout


def control():
    return clingo.Control(["0"], logger=lambda code, message: None)


def differences(rng):
    """A program, and for each `&diff` in it the atom that says that it applies, or that is its truth."""
    lines, claims = ["{ a; b; c }."], []
    for number in range(rng.randint(2, 7)):
        (left, right), relation, bound = rng.sample(NAMES, 2), rng.choice([*RELATIONS, "<=", "<="]), rng.randint(-4, 6)
        diff = rng.choice([f"{left} - {right}", f"-{right} + {left}", f"2*({left} - {right}) + {right} - {left}"])
        diff = f"&diff {{ {diff} }} {relation} {bound}"
        known = ["a", "b", "c"] + [atom for atom, *_ in claims]
        body = ", ".join(rng.choice(["", "not "]) + atom for atom in rng.sample(known, rng.randrange(3))) or "#true"
        is_tested = rng.random() < 0.3
        lines.append(f"d{number} :- {diff}." if is_tested else f"d{number} :- {body}. {diff} :- d{number}.")
        claims.append((f"d{number}", is_tested, left, right, relation, bound))
    return "\n".join(lines), claims


def with_clingo_dl(text):
    theory, solver, found = ClingoDLTheory(), control(), set()
    theory.register(solver)
    with ast.ProgramBuilder(solver) as builder:
        ast.parse_string(text, lambda statement: theory.rewrite_ast(statement, builder.add))
    solver.ground([("base", [])])
    theory.prepare(solver)
    solver.solve(on_model=lambda model: found.add(frozenset(map(str, model.symbols(shown=True)))))
    return found


def checked(output, claims, text):
    """The atoms of each model, whose values must bear them out."""
    found = set()
    for witness in json.loads(output)["Call"][-1].get("Witnesses", []):
        pairs = [clingo.parse_term(atom).arguments for atom in witness["Value"] if atom.startswith("dl(")]
        values = {str(name): value.number for name, value in pairs}
        atoms = frozenset(atom for atom in witness["Value"] if not atom.startswith("dl("))
        for atom, is_tested, left, right, relation, bound in claims:
            holds = RELATIONS[relation](values.get(left, 0) - values.get(right, 0), bound)
            assert holds == (atom in atoms) or (holds and not is_tested), f"{text}\n{witness}"
        found.add(atoms)
    return found


def compare_differences(rng):
    text, claims = differences(rng)
    expected = with_clingo_dl(text)
    ways = [
        lambda: sseq("clingo 0 --outf=2", text),
        lambda: sseq("clingo 0 --outf=2", sseq("ground --output aspif", text)),
        lambda: sseq("clingo 0 --outf=2", sseq("ground", text)),
        lambda: sseq("clingo 0 --outf=2 -t2", text),
        lambda: sseq("solve -n 0 --check --output json" + " --semantics stable" * (not expected), text),
    ]
    assert checked(rng.choice(ways)(), claims, text) == expected, text
    if not expected and rng.random() < 0.5:
        flags = rng.choice(["", "--closest", "--fewest", "-n 0", "--semantics seq"])
        assert json.loads(sseq(f"solve --check --output json {flags}", text))["Result"] == "PARACOHERENT", text
        assert json.loads(sseq("explain --output json", text))["Conflicts"], text
    return bool(expected)


THEORY = """#theory t {
  term { - : 3, unary; + : 1, binary, left; - : 1, binary, left; ** : 2, binary, right; not : 0, unary; <> : 2, unary };
  &h/0 : term, {<=, =>}, term, head; &b/1 : term, {<=, =>}, term, body; &any/0 : term, any; &d/0 : term, directive }.
#const k = 7. n(-1;2;-f(3)). { p(X) } :- n(X). { q }.
"""


def theory_term(rng, variables, depth=2):
    def operand():
        inner = ", ".join(theory_term(rng, variables, depth - 1) for _ in range(rng.randint(1, 2))) if depth else ""
        compound = [f"f({inner})", f"({inner})", f"{{{inner}}}", f"[{inner}]", "()", "(1,)"] if depth else []
        return rng.choice(["", "", "", "- ", "not ", "<> - "]) + rng.choice(
            ["1", "k", "c", '"s"', *variables, *variables, *compound]
        )

    return operand() + "".join(f" {rng.choice(['+', '-', '**'])} {operand()}" for _ in range(rng.choice([0, 0, 1, 2])))


def theory_atom(rng, name, variables, has_guard):
    def element():
        condition, own = rng.choice([("", []), (": p(Y)", ["Y"]), (": n(Y), not q", ["Y"]), (": r", []), (": q", [])])
        terms = ", ".join(theory_term(rng, variables + own, 1) for _ in range(rng.randint(not condition, 2)))
        return f"{terms} {condition}"

    guard = f" {rng.choice(['<=', '=>'])} {theory_term(rng, variables)} " if has_guard and rng.random() < 0.6 else ""
    return f"&{name} {{ {' ; '.join(element() for _ in range(rng.randrange(3)))} }}{guard}"


def meaning(solver):
    """For each model its atoms, and its true theory atoms with the elements whose conditions hold."""

    def told(model, name, elements, guard):
        return (
            name,
            tuple(sorted({terms for terms, condition in elements if all(map(model.is_true, condition))})),
            guard,
        )

    atoms, found = [], []
    for atom in solver.theory_atoms:
        elements = [(",".join(map(str, element.terms)), list(element.condition)) for element in atom.elements]
        atoms.append((atom.literal, str(atom.term), elements, str(atom.guard and (atom.guard[0], str(atom.guard[1])))))
    with solver.solve(yield_=True) as handle:
        for model in handle:
            holding = sorted(told(model, *rest) for literal, *rest in atoms if not literal or model.is_true(literal))
            found.append((sorted(map(str, model.symbols(shown=True))), holding))
    return sorted(found)


def compare_theory_atoms(rng, folder):
    statements = [
        lambda: f"{theory_atom(rng, 'h', ['X'], True)} :- p(X).",
        lambda: f"{theory_atom(rng, 'h', [], True)} .",
        lambda: (
            f"s(X) :- {rng.choice(['', 'not '])}{theory_atom(rng, rng.choice(['b(X)', 'b(1)']), ['X'], True)}, n(X)."
        ),
        lambda: f"{theory_atom(rng, 'any', [], False)} :- q. t :- {theory_atom(rng, 'any', [], False)}.",
        lambda: f"{theory_atom(rng, 'd', [], False)}.",
    ]
    text = THEORY + "\n".join(make() for make in rng.sample(statements, 2))
    theirs, ours = control(), control()
    theirs.add(text)
    theirs.ground([("base", [])])
    written = text if rng.random() < 0.7 else sseq("reprint", text)
    (folder / "ground.aspif").write_text(sseq("clingo --mode=gringo -W none", written))
    ours.load_aspif([str(folder / "ground.aspif")])
    ours.ground([("base", [])])
    expected = meaning(theirs)
    assert meaning(ours) == expected, text
    assert json.loads(sseq("clingo 0 -q --outf=2 -W none", text))["Models"]["Number"] == len(expected), text


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=300)
    count = parser.parse_args().count
    satisfiable = sum(compare_differences(random.Random(seed)) for seed in range(count))
    print(f"{count} programs with &diff agree, of which {satisfiable} have answer sets")
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(count):
            compare_theory_atoms(random.Random(seed), Path(folder))
    print(f"{count} programs with theory atoms agree")


if __name__ == "__main__":
    main()
