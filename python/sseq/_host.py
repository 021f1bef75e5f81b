"""What the grounder calls for scripts and `@` functions."""

import sys
import textwrap
import weakref
from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, ClassVar

from ._core import Symbol
from ._location import Location, Position

if TYPE_CHECKING:
    from .control import Control


class Script(ABC):
    """An interpreter for the `#script` blocks of one language."""

    @abstractmethod
    def execute(self, location: Location, code: str) -> None:
        """Runs one block."""

    @abstractmethod
    def call(self, location: Location, name: str, arguments: Iterable[Symbol]) -> Iterable[Symbol] | Symbol:
        """The values of `@name(arguments)`."""

    @abstractmethod
    def callable(self, name: str) -> bool:
        """Whether the blocks so far have defined `name`."""

    def main(self, control: "Control") -> None:
        """Does the grounding and solving of the command line, if `main` is callable."""
        raise NotImplementedError("this script has no function `main`")


def _values(name: str, result: object) -> list[Symbol]:
    values: list[Any] = list(result) if isinstance(result, Iterable) else [result]
    for value in values:
        if not isinstance(value, Symbol):
            raise TypeError(f"@{name} must give a Symbol or a sequence of them, and has given {value!r}")
    return values


class Scripts:
    """Runs `#script (python)` blocks in one namespace, and calls the functions that they define."""

    are_enabled = False
    languages: ClassVar[dict[str, Script]] = {}

    def __init__(self, names: dict[str, Any] | None = None) -> None:
        self._own_names = names

    @property
    def names(self) -> dict[str, Any]:
        if self._own_names is not None:
            return self._own_names
        return vars(sys.modules["__main__"]) if Scripts.are_enabled else {}

    def interpreter_of(self, name: str) -> Script | None:
        return next((script for script in Scripts.languages.values() if script.callable(name)), None)

    def has_main(self) -> bool:
        return callable(self.names.get("main")) or self.interpreter_of("main") is not None

    def run_main(self, control: "Control") -> None:
        script = self.interpreter_of("main")
        (script.main if script else self.names["main"])(control)

    def run(self, language: str, code: str, file: str, line: int) -> None:
        if script := Scripts.languages.get(language):
            return script.execute(Location(Position(file, line, 1), Position(file, line + code.count("\n"), 1)), code)
        if language != "python":
            raise RuntimeError(f"{file}:{line}: error: {language} support not available; sseq runs only Python")
        if self._own_names is None and not Scripts.are_enabled:
            cure = "scripts run only after `sseq.script.enable_python()`"
            raise RuntimeError(f"{file}:{line}: error: python support not available; {cure}")
        # The padding gives tracebacks the lines of the program.
        exec(compile("\n" * (line - 1) + textwrap.dedent(code), file, "exec"), self.names)

    def call(self, name: str, arguments: list[Symbol]) -> list[Symbol] | None:
        if script := self.interpreter_of(name):
            caller = Position("<call>", 1, 1)
            return _values(name, script.call(Location(caller, caller), name, arguments))
        function = self.names.get(name)
        return _values(name, function(*arguments)) if callable(function) else None


class Functions:
    """The `@` functions of one grounding step: the methods of a context, or else those of the scripts.

    An explanation grounds the step again, perhaps much later, and then gets the values that the step has had.
    """

    def __init__(self, context: object, scripts: Scripts) -> None:
        self.is_replaying = False
        self._context = context
        self._scripts = scripts
        self._given: dict[tuple[str, tuple[Symbol, ...]], list[Symbol] | None] = {}

    def call(self, name: str, arguments: list[Symbol]) -> list[Symbol] | None:
        key = (name, tuple(arguments))
        if not (self.is_replaying and key in self._given):
            if self._context is None:
                self._given[key] = self._scripts.call(name, arguments)
            else:
                self._given[key] = _values(name, getattr(self._context, name)(*arguments))
        return self._given[key]


class Host:
    """Stands between the compiled part and `Functions`.

    The garbage collector cannot see into the compiled part, so a strong reference from there to a context that holds
    its Control would keep both for ever.
    """

    def __init__(self, functions: Functions, scripts: Scripts) -> None:
        self._functions = weakref.ref(functions)
        self.run = scripts.run

    def call(self, name: str, arguments: list[Symbol]) -> list[Symbol] | None:
        functions = self._functions()
        return functions.call(name, arguments) if functions else None
