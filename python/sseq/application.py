"""Programs of your own with the command line of `sseq clingo`."""

import sys
import threading
import traceback
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from ._core import VERSION, Run, Session
from ._host import Scripts
from ._messages import Messages
from ._model import Model
from ._options import ApplicationOptions, Flag
from .control import Control
from .core import MessageCode
from .symbol import Function, Number, String

__all__ = ["Application", "ApplicationOptions", "Flag", "clingo_main"]

_WRONG_USAGE, _BAD_INPUT = 1, 65


class Application:
    """The methods that an application may have. It needs none of them, and need not derive from this class.

    The attributes `program_name`, `version` and `message_limit` are read too.
    """

    def main(self, control: Control, files: Sequence[str]) -> None:
        """Loads, grounds and solves."""

    def register_options(self, options: ApplicationOptions) -> None:
        """Adds flags of its own."""

    def validate_options(self) -> bool:
        """Whether the flags make sense together."""
        return True

    def print_model(self, model: Model, printer: Callable[[], None]) -> None:
        """Prints in the place of the line of atoms, which `printer` would print."""
        printer()

    def logger(self, code: MessageCode, message: str) -> None:
        """Takes the warnings and errors, in the place of standard error."""


def _own_method(application: object, name: str) -> Callable[..., Any] | None:
    method = getattr(application, name, None)
    return None if getattr(method, "__func__", None) is getattr(Application, name) else method


def _solve_in_steps(control: Control) -> None:
    """What `#include <incmode>` asks for."""
    least, most, stop = map(control.get_const, ("imin", "imax", "istop"))
    awaited = str(String("SAT") if stop is None else stop).strip('"')
    control.add("check", ["t"], "#external query(t).")
    for step in range(sys.maxsize if most is None else most.number):
        control.release_external(Function("query", [Number(step - 1)]))
        control.ground([("step", [Number(step)]) if step else ("base", []), ("check", [Number(step)])])
        control.assign_external(Function("query", [Number(step)]), True)
        result = control.solve()
        if result.interrupted or (str(result) == awaited and (least is None or step + 1 >= least.number)):
            return


def _default_main(control: Control, files: Sequence[str], session: Session, scripts: Scripts) -> None:
    for path in files or ["-"]:
        control.load(path)
    if scripts.has_main():
        scripts.run_main(control)
    elif session.is_incremental():
        _solve_in_steps(control)
    else:
        control.ground()
        control.solve()


class _Screen:
    """Prints what a run has to say, in step with what the application prints."""

    def __init__(self, run: Run, print_model: Callable[..., Any] | None) -> None:
        self.is_stopped = False
        self._run = run
        self._print_model = print_model

    def update(self, model: Model | None = None) -> None:
        for place, text in enumerate(self._run.take_text().split(Run.MODEL_FENCE)):
            if place % 2 and model and self._print_model:
                self._print_model(model, lambda text=text: print(text, end=""))
            else:
                print(text, end="")
        sys.stdout.flush()


class _Stopped(BaseException):
    """Leaves the application's `main` when its time is up."""


def _solve(application: object, run: Run) -> int:
    screen, scripts = _Screen(run, _own_method(application, "print_model")), Scripts()
    messages = Messages(_own_method(application, "logger"), getattr(application, "message_limit", 20))

    def on_progress(model: Model | None) -> None:
        screen.update(model)
        if screen.is_stopped:
            raise _Stopped

    def stop() -> None:
        screen.is_stopped = True
        session.interrupt()

    timer = threading.Timer(run.seconds_allowed or 0, stop)
    try:
        screen.update()
        session = run.open(scripts)
        control = Control._sseq_around(session, scripts, messages, on_progress)
        if run.seconds_allowed:
            timer.start()
        with suppress(_Stopped):
            if main := _own_method(application, "main"):
                main(control, run.files)
            else:
                _default_main(control, run.files, session, scripts)
            session.write()
    except KeyboardInterrupt:
        screen.is_stopped = True
    except Exception:
        if not screen.is_stopped:
            traceback.print_exc()
            run.fail()
            screen.update()
            return _BAD_INPUT
    finally:
        timer.cancel()
    status = run.finish(screen.is_stopped)
    screen.update()
    return status


def clingo_main(application: object, arguments: Sequence[str] | None = None) -> int:
    """Runs `application` on `arguments`, or on those of the process, and returns clingo's exit status."""
    name = getattr(application, "program_name", "sseq")
    banner = f"{name} version {getattr(application, 'version', VERSION)}"
    options = ApplicationOptions()
    if register := _own_method(application, "register_options"):
        register(options)
    try:
        run = Run(options._take(sys.argv[1:] if arguments is None else arguments), banner)
        if run.help is not None:
            print(f"{banner}\n\nUsage: {name} [N] [OPTIONS] [FILE]...\n\n{options._help()}{run.help}")
            return 0
        if run.wants_version:
            print(f"{banner}\non sseq version {VERSION}, in place of clingo version 5.8.0")
            return 0
        validate = _own_method(application, "validate_options")
        if validate and not validate():
            raise RuntimeError("the options are not valid")
    except RuntimeError as error:
        print(f"error: {error}\n\nFor more information, try '{name} --help'.", file=sys.stderr)
        return _WRONG_USAGE
    return _solve(application, run)
