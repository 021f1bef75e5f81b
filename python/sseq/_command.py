"""The two ways into the command line."""

import io
import os
import signal
import sys
import types
from typing import NoReturn

from . import _core
from ._host import Scripts, answer_to_clingo
from .control import Control


class _ScriptsWithMain(Scripts):
    def has_main(self) -> bool:
        return callable(self.names.get("main")) or self.interpreter_of("main") is not None

    def main(self, session: _core.Session) -> None:
        script = self.interpreter_of("main")
        try:
            (script.main if script else self.names["main"])(Control._sseq_around(session, self))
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


def with_scripts() -> None:
    # Nothing may stay in a buffer, and what a script prints must keep its place among the models.
    for name in ("stdout", "stderr"):
        if isinstance(stream := getattr(sys, name), io.TextIOWrapper):
            raw = io.FileIO(stream.fileno(), "w", closefd=False)
            setattr(sys, name, io.TextIOWrapper(raw, stream.encoding, stream.errors, write_through=True))
    answer_to_clingo()
    sys.modules["__main__"] = module = types.ModuleType("__main__")
    _run(_ScriptsWithMain(vars(module)))
