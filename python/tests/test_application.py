import subprocess
import sys

import pytest

APPLICATION = """
import sys
import clingo
from clingo.application import Application, Flag, clingo_main

class Counter(Application):
    program_name, version = "counter", "1.2"

    def register_options(self, options):
        self.sizes, self.loud = [], Flag()
        options.add("Counter", "size,z", "A size", lambda text: self.sizes.append(text) or text != "0", multi=True)
        options.add_flag("Counter", "loud", "Shout", self.loud)

    def print_model(self, model, printer):
        print("LOUD" if self.loud else "quiet", model.cost, flush=True)
        printer()

    def main(self, control, files):
        control.add("".join(f"p({size})." for size in self.sizes) + ":~ p(X). [X]" + "".join(files))
        control.ground()
        control.solve()

status = clingo_main(Counter(), sys.argv[1:])
print("returned", status)
"""


@pytest.fixture
def run(lib, tmp_path):
    def run(script, *arguments, text=""):
        (tmp_path / "main.py").write_text(script)
        command = [sys.executable, *(["-m", "sseq", "run"] * (lib.__name__ == "sseq")), tmp_path / "main.py"]
        return subprocess.run([*command, *arguments], input=text, capture_output=True, text=True, timeout=60)

    return run


def test_an_application_has_options_and_prints_its_models(run):
    lines = run(APPLICATION, "-z3", "--size", "4", "--loud", "0").stdout.splitlines()
    assert lines[0] == "counter version 1.2" and lines[3].startswith("Answer: 1")
    assert lines[4:8] == ["LOUD [7]", "p(3) p(4)", "Optimization: 7", "OPTIMUM FOUND"] and lines[-1] == "returned 30"


def test_an_application_reports_wrong_usage_and_bad_input(run):
    assert run(APPLICATION, "--size=0").stdout == "returned 1\n"
    assert run(APPLICATION, "oops").stdout.endswith("returned 65\n")
    assert "--size" in run(APPLICATION, "--help").stdout


def test_an_application_without_main_is_the_command(run):
    script = "import clingo, sys; sys.exit(clingo.clingo_main(object(), sys.argv[1:]))"
    done = run(script, text="#include <incmode>. #program check(t). :- query(t), t < 2.")
    assert done.returncode in (10, 30) and "query(2)" in done.stdout
    assert run(script, "--text", text="p(1..2).").stdout.split() == ["p(1).", "p(2)."]


def test_a_time_limit_ends_an_application():
    from helpers import HARD

    script = "import sseq, sys; sys.exit(sseq.clingo_main(object(), ['--time-limit=1']))"
    done = subprocess.run([sys.executable, "-c", script], input=HARD, capture_output=True, text=True, timeout=60)
    assert done.returncode == 1 and "TIME LIMIT" in done.stdout


def python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=60)


def test_the_switch_holds_for_the_whole_process():
    code = "import sseq.as_clingo, clingo.ast; from clingo.util import Slice\n"
    assert python(code + "print(clingo.__version__, clingo.Control is sseq.Control)").stdout == "5.8.0 True\n"
    assert "enable_python" in python(code + "clingo.Control().add('#script (python) print(1) #end.')").stderr
    assert "`clingodl` needs clingo's C interface" in python(code + "import clingodl").stderr
    assert "imported already" in python("import clingo, sseq.as_clingo").stderr


def test_a_script_of_another_language_goes_to_its_interpreter(run):
    script = """
import clingo, clingo.script
class Echo(clingo.script.Script):
    def execute(self, location, code): self.word = code.strip()
    def callable(self, name): return name == "word"
    def call(self, location, name, arguments): return clingo.Function(self.word)
clingo.script.register_script("echo", Echo())
control = clingo.Control()
control.add("#script (echo) hello #end. p(@word()).")
control.ground()
control.solve(on_model=print)
"""
    assert run(script).stdout == "p(hello)\n"
