"""Random programs that grow in steps, against clingo. `SSEQ_SEEDS` says how many."""

import json
import os
import random
import subprocess
import sys

import pytest

import clingo
import sseq
from helpers import names

SEEDS = int(os.environ.get("SSEQ_SEEDS", 300))


def part(rng, step):
    """A step defines its own atoms, and may define the external of the step before."""
    own = [f"p({step},{index})" for index in range(3)]
    known = [f"p({earlier},{index})" for earlier in range(step + 1) for index in range(3)]
    known += [f"e({earlier})" for earlier in range(step + 1)]

    def body():
        literals = [rng.choice(["", "", "not ", "not not "]) + atom for atom in rng.sample(known, rng.randrange(3))]
        return ", ".join(literals) or "#true"

    lines = [f"#external e({step})."]
    if step > 0 and rng.random() < 0.3:
        # In clingo it stays external if the rule is simplified away, so the body is one that stays open.
        lines.append(f"{{ c({step}) }}. e({step - 1}) :- {rng.choice(['', 'not '])}c({step}).")
    for _ in range(rng.randint(2, 6)):
        head, other = rng.choice(own), rng.choice(own)
        total = "; ".join(f"{rng.randint(1, 3)},{atom} : {atom}" for atom in rng.sample(known, 3))
        rules = [
            f"{head} :- {body()}.",
            f"{{ {head} }} :- {body()}.",
            f"{{ {head}; {other} }}.",
            f"{head} ; {other} :- {body()}.",
            f"{head} :- #sum {{ {total} }} >= {rng.randint(1, 4)}.",
            f"q({step},X) :- p({rng.randint(0, step)},X), not p({step},X+1).",
            f":- {rng.choice(known)}, {body()}.",
            f"{head} :- #count {{ X : p({step - 1},X) }} != {rng.randint(0, 2)}.",
            f"#edge ({rng.randrange(3)},{rng.randrange(3)}) : {rng.choice(own)}.",
            f":~ {rng.choice(known)}. [{rng.randint(-2, 3)}@{rng.randint(0, 1)},{step},{len(lines)}]",
        ]
        lines.append(rng.choice(rules))
    return "\n".join(lines), known


def history(lib, seed):
    rng, answers = random.Random(seed), []
    control = lib.Control(["0", "--opt-mode=" + rng.choice(["ignore", "optN"])], logger=lambda code, message: None)
    for step in range(rng.randint(2, 4)):
        text, known = part(rng, step)
        if f"c({step})" in text:
            # Where constraints rule the head out, clingo drops even that rule, and the atom would keep its value.
            control.assign_external(lib.Function("e", [lib.Number(step - 1)]), False)
        control.add(f"step{step}", [], text)
        control.ground([(f"step{step}", [])])
        for _ in range(2):
            external = lib.Function("e", [lib.Number(step)])
            control.assign_external(external, rng.choice([True, False, None]))
            if rng.random() < 0.1:
                control.release_external(external)
            assumed = [(lib.parse_term(atom), rng.random() < 0.4) for atom in rng.sample(known, rng.randrange(2))]
            with control.solve(assumed, yield_=True) as handle:
                found = [model.symbols(atoms=True) for model in handle if model.optimality_proven or not model.cost]
            if lib is clingo:
                # It ignores an assumption on an atom that it has listed and then left without a literal.
                found = [atoms for atoms in found if all((atom in atoms) == truth for atom, truth in assumed)]
            answers.append((text, sorted(map(names, found))))
    return answers


@pytest.mark.parametrize("first", range(0, SEEDS, 100))
def test_each_step_has_the_answer_sets_of_clingo(first):
    for seed in range(first, first + 100):
        assert history(sseq, seed) == history(clingo, seed), f"seed {seed}"


def incremental(rng):
    """A program for `#include <incmode>`."""
    atoms = ["p(t,0)", "p(t,1)", "p(t-1,0)", "p(t-1,1)"]

    def literal():
        return rng.choice(["", "not "]) + rng.choice(atoms)

    def some(lines):
        return " ".join(line for line in lines if rng.random() < 0.5)

    step = [
        f"p(t,1) :- {literal()}, {literal()}.",
        "p(t,1) :- #count { X : p(t-1,X) } != 1.",
        f"#edge (t,t-1) : {literal()}. #edge (t-1,t) : {literal()}.",
        "#project p(t,0).",
        "#show _t(t) : p(t,1).",
    ]
    check = [f"ok(t) :- query(t), {literal()}. :- query(t), not ok(t).", f":- query(t), {literal()}, {literal()}."]
    base = ["#project p/2.", "#project r/1.", "#show p/2."]
    text = f"{{ p(0,0..1) }}. {some(base)} #program step(t). {{ p(t,0) }}. {some(step)}"
    return f"{text} #program check(t). {some(check)}"


def models_in_three_steps(text, flags):
    """clingo's module has no `<incmode>`, so this takes its steps."""
    control, count = clingo.Control(flags), 0
    control.add(f"{text} #external query(t).")
    for step in map(clingo.Number, range(3)):
        control.release_external(clingo.Function("query", [clingo.Number(step.number - 1)]))
        control.cleanup()
        control.ground([("step", [step]) if step.number else ("base", []), ("check", [step])])
        control.assign_external(clingo.Function("query", [step]), True)
        count += sum(1 for _ in control.solve(yield_=True))
    return count


def test_the_command_line_counts_the_models_of_all_steps_as_clingo_does():
    for seed in range(SEEDS // 10):
        text, flags = incremental(random.Random(seed)), ["0", "-Wnone"] + ["--project"] * (seed % 2)
        command = [sys.executable, "-m", "sseq", "clingo", "--outf=2", "-cimin=3", "-cimax=3", *flags]
        run = subprocess.run(command, input=f"#include <incmode>. {text}", capture_output=True, text=True)
        assert json.loads(run.stdout)["Models"]["Number"] == models_in_three_steps(text, flags), (text, flags)
