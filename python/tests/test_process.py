"""What needs a process of its own: scripts, signals and memory."""

import doctest
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from helpers import HARD

SCRIPT = """#script (python)
from clingo.symbol import Number
def double(x):
    return Number(2 * x.number)
#end.
p(@double(1..2)).
"""
MAIN = """#script (python)
import clingo
def main(control):
    for step in (1, 2):
        control.ground([("step", [clingo.Number(step)])])
        print("before", step)
        control.solve()
#end.
#program step(t). p(t).
"""


def python(*words, text=""):
    return subprocess.run([sys.executable, *words], input=text, capture_output=True, text=True, timeout=120)


def test_the_module_does_not_import_clingo():
    assert python("-c", "import sseq, sys; sseq.solve('a.'); print('clingo' in sys.modules)").stdout == "False\n"


@pytest.mark.parametrize("command", ["solve", "clingo"])
def test_functions_of_a_script(command):
    assert "p(2) p(4)" in python("-m", "sseq", command, text=SCRIPT).stdout


@pytest.mark.parametrize("command", ["solve", "clingo"])
def test_main_prints_in_step_with_the_models(command):
    ran = python("-m", "sseq", command, text=MAIN)
    lines = [line for line in ran.stdout.splitlines() if line.startswith(("before", "p("))]
    assert lines == ["before 1", "p(1)", "before 2", "p(1) p(2)"] and ran.returncode == 30


def test_a_fault_of_a_script_has_its_line():
    ran = python("-m", "sseq", "solve", text="a.\n#script (python)\nx = 1\nx / 0\n#end.\n")
    assert ran.returncode == 65 and "ZeroDivisionError" in ran.stderr and "line 4" in ran.stderr


def test_the_plain_command_runs_no_script():
    ran = python("-c", "from sseq._command import without_scripts as run; run()", "solve", text=SCRIPT)
    assert ran.returncode == 65 and "python -m sseq" in ran.stderr


def test_a_control_runs_scripts_only_when_they_are_enabled(lib):
    use = f"c = lib.Control(); c.add({SCRIPT!r}); c.ground(); c.solve(on_model=print)"
    start = f"import {lib.__name__} as lib, {lib.__name__}.script"
    assert "RuntimeError" in python("-c", f"{start}; {use}").stderr
    assert python("-c", f"{start}; lib.script.enable_python(); {use}").stdout == "p(2) p(4)\n"


@pytest.mark.parametrize(
    "work",
    [
        "control.solve()",
        "control.solve(async_=True).get()",
        "control.explain()",
        f"sseq.solve({HARD!r})",
        "control.add('more', [], ':- X = 1..99999, Y = 1..99999, X*Y = X+Y-5.'); control.ground([('more', [])])",
    ],
    ids=["solve", "async", "explain", "one line", "ground"],
)
def test_ctrl_c_raises(work):
    code = f"""import signal, sseq, threading
# A job in the background starts with the signal ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)
control = sseq.Control(); control.add({HARD!r}); control.ground()
# That this thread gets to print shows that the interpreter's lock is free.
threading.Timer(0.3, lambda: print("working", flush=True)).start()
try:
    {work}
except KeyboardInterrupt:
    print("raised")
"""
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, text=True) as child:
        try:
            assert child.stdout.readline() == "working\n"
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=60)[0] == "raised\n" and child.returncode == 0
        finally:
            child.kill()


def test_dropped_controls_give_their_memory_back():
    code = """import gc, sseq
class Application:
    def __init__(self, number):
        self.control = sseq.Control()
        self.control.add(f"{{ name{number}(@f()) }}.")
        self.control.ground(context=self)
        self.control.solve(on_model=lambda model: setattr(self, "model", model))
    def f(self):
        return sseq.Number(1)
def held(count):
    for number in range(count):
        Application(number)
    gc.collect()
    return sseq._core.used_memory(), len(gc.get_objects())
held(10)
print(held(10) == held(10_000))
"""
    assert python("-c", code).stdout == "True\n"


def test_a_memory_limit_raises():
    code = "import sseq; c = sseq.Control(['--memory-limit=50M']); c.add('p(1..100000000).'); c.ground()"
    assert "MemoryError" in python("-c", code).stderr


def test_the_examples_of_the_manual():
    page = Path(__file__).parents[2] / "docs" / "python.md"
    test = doctest.DocTestParser().get_doctest(page.read_text().replace("```", ""), {}, page.name, str(page), 0)
    results = doctest.DocTestRunner().run(test)
    assert results.attempted > 0 and results.failed == 0
