#!/usr/bin/env python3
"""Holds sseq against clingo on seeded random programs with variables. Needs `pip install clingo`.

For each program the answer sets and their costs must be the same, also where clingo solves the output of `sseq ground`.
One split model must exist, pass `--check`, and have a gap exactly where there is no answer set.
"""

from __future__ import annotations

import argparse
import json
import os
import random
import re
import subprocess
import tempfile

import clingo

SSEQ = os.environ.get("SSEQ", "target/release/sseq")
Answers = list[tuple[list[str], list[int]]]
RELATIONS = ["<", "<=", "=", "!=", ">=", ">"]


class Generator:
    """Every variable is bound by `d/1` or by an aggregate, and every new value is cut to a small range.

    It keeps clear of the heads on which clingo departs from its definition; docs/language.md lists them.
    """

    def __init__(self, seed: int) -> None:
        self.rng = random.Random(seed)

    def pick(self, *options: str) -> str:
        return self.rng.choice(options)

    def term(self, names: str) -> str:
        def leaf() -> str:
            return self.pick(*names, *names, "1", "2", "k")

        if self.rng.random() < 0.75:
            return leaf()
        a, b = leaf(), leaf()
        return self.pick(
            f"({a}+{b})\\3",
            f"|{a}-{b}|",
            f"{a}/({b}-1)",
            f"{a}&{b}",
            f"({a}^{b})\\3",
            f"({a}?1)**0",
            f"~{a}+3",
            f"{a}..{b}",
            f"({a};{b})",
            f"f({a})",
            f"({a},{b})",
            "a",
            '"s"',
            "#inf",
            "#sup",
        )

    def atom(self, names: str) -> str:
        name = self.pick("p", "p", "q", "q", "-p", "r", "s", "t")
        if name in "st":
            return name
        return f"r({self.term(names)},{self.pick(*names, '1')})" if name == "r" else f"{name}({self.term(names)})"

    def literal(self, names: str) -> str:
        sign, kind = self.pick("", "", "", "not ", "not ", "not not "), self.rng.random()
        if kind < 0.1:
            terms = [self.pick(*names, "1", "2", "a") for _ in range(self.rng.choice([2, 2, 3]))]
            return sign + terms[0] + "".join(f" {self.pick(*RELATIONS)} {term}" for term in terms[1:])
        if kind < 0.17:
            return self.pick("", "not ") + self.pick(f"r({self.pick(*names, '1')},_)", "p(_)", "q(f(_))")
        return sign + (self.pick("#true", "#false") if kind < 0.19 else self.atom(names))

    def condition(self, names: str) -> str:
        return ", ".join(
            [
                self.pick("d(Z)", "Z = 1..2", "0 < Z < 3"),
                *(self.literal(names + "Z") for _ in range(self.rng.choice([0, 1, 1, 2]))),
            ]
        )

    def guarded(self, aggregate: str, names: str) -> str:
        def guard() -> str:
            return self.pick(*names, "0", "1", "1", "2", "3", "-1")

        left = self.pick("", "", f"{guard()} ", f"{guard()} {self.pick(*RELATIONS)} ")
        return left + aggregate + self.pick("" if left else f" {guard()}", f" {self.pick(*RELATIONS)} {guard()}")

    def aggregate(self, names: str, in_head: bool = False) -> str:
        function = self.pick("", "#count", "#sum", "#sum", "#sum+", "#min", "#max")
        elements = []
        for _ in range(self.rng.choice([1, 1, 2, 3])):
            weights = ["Z", "1", "2,Z", "Z,a"]
            weights += ["-Z", "-1,Z"] * (not in_head or function != "#sum+") + ["a"] * (
                not in_head or "sum" not in function
            )
            weight = self.pick(*weights)
            subject = self.pick("", "", "", "not ") + self.atom(names + "Z")
            parts = [weight] * bool(function) + [subject] * (in_head or not function)
            elements.append(" : ".join([*parts, self.condition(names)]))
        return f"{function} {{ {'; '.join(elements)} }}"

    def body_item(self, names: str) -> str:
        kind = self.rng.random()
        if kind < 0.2:
            return self.pick("", "", "", "not ", "not not ") + self.guarded(self.aggregate(names), names)
        return (
            f"{self.pick('', '', 'not ')}{self.atom(names + 'Z')} : {self.condition(names)}"
            if kind < 0.3
            else self.literal(names)
        )

    def head(self, names: str) -> str:
        kind = self.rng.random()
        if kind < 0.4:
            return self.atom(names)
        if kind < 0.6:
            return f"{{ {self.atom(names)} }}"
        if kind < 0.7:
            return self.guarded(self.head_aggregate(names), names)
        if kind < 0.8:
            return f"{self.atom(names)} | {self.pick('', '', 'not ', 'not not ')}{self.atom(names)}"
        return self.conditional_head(names) if kind < 0.9 else ""

    def head_aggregate(self, names: str) -> str:
        while True:
            text = self.aggregate(names, in_head=True)
            if not set(re.findall(r"[{:;] (-?[pqrst])\b", text)) & set(re.findall(r", (-?[pqrst])\b", text)):
                return text

    def conditional_head(self, names: str) -> str:
        while True:
            atom, condition = self.atom(names + "Z"), self.condition(names)
            if ";" not in atom and f", {atom}" not in condition:
                return f"{atom} : {condition}; {self.atom(names)}"

    def statement(self) -> str:
        names, kind = self.pick("", "X", "X", "XY"), self.rng.random()
        body = "; ".join(
            [
                *(f"d({name})" for name in names),
                *(self.body_item(names) for _ in range(self.rng.choice([0, 1, 1, 2]))),
                "#true",
            ]
        )
        term, plain = self.pick(*names, "1"), self.pick(*names, "2")
        if kind < 0.8:
            return f"{self.head(names)} :- {body}."
        return self.pick(
            f"{self.pick('u', 'u', 'q')}(N) :- N = {self.aggregate(names)}; -2 < N < 4; {body}.",
            f":~ {body}. [{self.pick(term, '-2')}@{plain},{term}]",
            f"#{self.pick('min', 'max')}imize {{ Z@1,Z : {self.condition('')} }}.",
            f"#show g({term}) : {body}.",
            self.pick("#show p/1. #show s/0.", "#show -p/1.", "#defined w/1. #program base. %* note *%"),
            f"#external e({term}) : d({term}). [{self.pick('free', 'true', 'false')}] s :- e(1)."
            if self.rng.random() < 0.5 and not self.has_external()
            else "",
            f"#edge ({term},{plain}) : {body}.",
            f"#heuristic p({term}) : {body}. [1,true] #project q({term}) : {body}.",
        )

    def has_external(self) -> bool:
        """True from the second call on: with two declarations of one atom, the order of grounding would decide."""
        known, self.external = hasattr(self, "external"), True
        return known

    def program(self) -> list[str]:
        return ["#const k = 2. d(1..2).", *(self.statement() for _ in range(self.rng.randint(2, 6)))]


def tidy(answers: Answers) -> Answers:
    return sorted((sorted(set(atoms)), [cost for cost in costs if cost]) for atoms, costs in answers)


def by_clingo(text: str, equivalences: int = 0) -> Answers:
    control = clingo.Control(["0", "--warn=none", "--opt-mode=optN", f"--eq={equivalences}"])
    with tempfile.NamedTemporaryFile("w") as file:
        file.write(text)
        file.flush()
        control.load(file.name)
    control.ground([("base", [])])
    with control.solve(yield_=True) as handle:
        return tidy(
            [([str(s) for s in m.symbols(shown=True)], m.cost) for m in handle if m.optimality_proven or not m.cost]
        )


def sseq(text: str, *arguments: str) -> str:
    return subprocess.run([SSEQ, *arguments], input=text, text=True, capture_output=True, timeout=60, check=True).stdout


def difference(lines: list[str]) -> str | None:
    text = "\n".join(lines)
    expected = by_clingo(text)
    try:
        listed = json.loads(sseq(text, "--output=json", "--semantics=stable", "--opt-mode=optN", "--check"))["Call"][0][
            "Witnesses"
        ]
        found = tidy([(witness["Value"], witness.get("Costs", [])) for witness in listed])
        if found != expected:
            extra, missing = [m for m in found if m not in expected], [m for m in expected if m not in found]
            return f"only sseq: {extra[:3]}\nonly clingo: {missing[:3]}\n{len(found)} against {len(expected)}"
        ground = sseq(text, "ground", "--output", "aspif" if len(text) % 2 else "text")
        # Without its preprocessing, clasp lists some models of programs with externals twice.
        if by_clingo(ground) != expected and by_clingo(ground, equivalences=3) != expected:
            return "clingo solves the ground program differently"
        if (json.loads(sseq(text, "--output=json", "--check"))["Result"] == "PARACOHERENT") == bool(expected):
            return "the split model has a gap where it should not, or lacks one"
    except subprocess.CalledProcessError as error:
        return f"exit status {error.returncode}: {error.stderr[-400:]}"
    return None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=5000)
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    failed = 0
    for seed in range(args.seed, args.seed + args.count):
        lines = Generator(seed).program()
        if difference(lines):
            failed += 1
            for at in reversed(range(1, len(lines))):
                if difference(lines[:at] + lines[at + 1 :]):
                    del lines[at]
            print(f"--- seed {seed}", *lines, difference(lines), sep="\n", flush=True)
    print(f"{args.count - failed} passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    raise SystemExit(main())
