"""The ways into the command line."""

import io
import os
import runpy
import signal
import sys
import types
from typing import NoReturn

from . import _core
from ._alias import answer_to_clingo
from ._host import Scripts
from ._messages import Messages
from .control import Control


class _ScriptsWithMain(Scripts):
    def main(self, session: _core.Session) -> None:
        try:
            self.run_main(Control._sseq_around(session, self, Messages()))
        except SystemExit as request:
            _exit_as_asked(request)
        session.write()


def _exit_as_asked(request: SystemExit) -> NoReturn:
    """Ends the process here, since the command line would take the exception for a fault of the script."""
    if not isinstance(request.code, int | None):
        print(request.code, file=sys.stderr)
    os._exit(request.code if isinstance(request.code, int) else int(request.code is not None))


def _run(scripts: _ScriptsWithMain | None) -> None:
    # The command line has its own handlers, and ends the process without Python's help.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    _core.run_command(["sseq", *sys.argv[1:]], scripts)


def without_scripts() -> None:
    """The `sseq` command of the wheel. Like the binary, it never runs code from a program."""
    _run(None)


def run_as_clingo(arguments: list[str]) -> None:
    """Runs a script or a module as Python would, with this package in the place of clingo."""
    is_module = arguments[:1] == ["-m"]
    sys.argv = arguments[1:] if is_module else arguments
    if not sys.argv or sys.argv[0].startswith("-"):
        print("Usage: python -m sseq run SCRIPT [ARGUMENT]...\n       python -m sseq run -m MODULE [ARGUMENT]...")
        sys.exit(0 if arguments in (["-h"], ["--help"]) else 2)
    answer_to_clingo()
    if is_module and sys.argv[0] == "clingo":
        sys.argv[1:1] = ["clingo"]
        without_scripts()
    elif is_module:
        runpy.run_module(sys.argv[0], run_name="__main__", alter_sys=True)
    elif os.path.exists(sys.argv[0]):
        sys.path[0] = os.path.dirname(os.path.realpath(sys.argv[0]))
        runpy.run_path(sys.argv[0], run_name="__main__")
    else:
        print(f"error: cannot read {sys.argv[0]}: there is no such file", file=sys.stderr)
        sys.exit(2)


def with_scripts() -> None:
    # Nothing may stay in a buffer, and what a script prints must keep its place among the models.
    for name in ("stdout", "stderr"):
        if isinstance(stream := getattr(sys, name), io.TextIOWrapper):
            raw = io.FileIO(stream.fileno(), "w", closefd=False)
            setattr(sys, name, io.TextIOWrapper(raw, stream.encoding, stream.errors, write_through=True))
    answer_to_clingo()
    sys.modules["__main__"] = module = types.ModuleType("__main__")
    _run(_ScriptsWithMain(vars(module)))
