"""A program that grows in steps, and can be solved after each."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NoReturn, overload
from typing import Literal as Exactly

from ._core import Session, Symbol
from ._host import Functions, Host, Scripts
from ._left_out import refuse
from ._model import Literal, Model
from ._search import Callbacks, Records, Search, SolveResult
from .backend import Backend
from .configuration import Configuration
from .core import Logger, MessageCode, TruthValue
from .explanation import Explanation
from .solving import BackgroundHandle, SolveHandle
from .statistics import StatisticsMap
from .symbolic_atoms import SymbolicAtoms

_STATES = {None: TruthValue.Free, True: TruthValue.True_, False: TruthValue.False_}


class Control:
    """Grounds and solves.

    `arguments` are clingo's flags. With `--semantics=split`, a search that finds no answer set gives a split model.
    Up to `message_limit` warnings go to `logger`, or else to standard error. Errors raise `RuntimeError`.
    """

    def __init__(self, arguments: Sequence[str] = (), logger: Logger | None = None, message_limit: int = 20) -> None:
        scripts = Scripts()
        self._adopt(Session(list(arguments), scripts), scripts)
        self._logger, self._messages_left = logger, message_limit

    @classmethod
    def _around(cls, session: Session, scripts: Scripts) -> "Control":
        control = cls.__new__(cls)
        control._adopt(session, scripts)
        return control

    def _adopt(self, session: Session, scripts: Scripts) -> None:
        self._session, self._scripts = session, scripts
        self._logger, self._messages_left = None, 20
        self._blocks = 0
        self._functions: list[Functions] = []
        self._records = Records()
        self._search: Search | None = None
        self._is_in_background = False
        self._is_interrupt_pending = False
        self.enable_cleanup = True
        self.enable_enumeration_assumption = True

    def _log(self, code: MessageCode, message: str) -> None:
        self._messages_left -= 1
        if self._messages_left < 0:
            return
        if self._logger:
            self._logger(code, message + "\n")
        else:
            print(message + "\n", file=sys.stderr)

    def _end_search(self) -> None:
        """Ends a search whose handle was left open. One that is at work cannot be disturbed."""
        if self._search and self._search.result is None:
            if self._search.is_at_work or self._is_in_background:
                raise RuntimeError("a Control cannot be changed or solved while it is solving")
            SolveHandle(self._search).cancel()
        self._search = None

    @contextmanager
    def _changing(self) -> Iterator[Session]:
        self._end_search()
        try:
            yield self._session
        except RuntimeError as error:
            summary, _, details = str(error).partition("\n")
            if self._logger and summary in ("parsing failed", "grounding stopped because of errors"):
                self._logger(MessageCode.RuntimeError, details + "\n")
            raise
        for code, message in self._session.take_warnings():
            self._log(MessageCode[code], message)

    @overload
    def add(self, name: str, parameters: Sequence[str], program: str) -> None: ...

    @overload
    def add(self, program: str) -> None: ...

    def add(self, *arguments: Any, **keywords: Any) -> None:
        """Adds the text `program` to the part with this `name` and these `parameters`, or to `base`."""
        add: Callable[..., None] = self._add if len(arguments) + len(keywords) > 1 else self._add_to_base
        add(*arguments, **keywords)

    def _add_to_base(self, program: str) -> None:
        self._add("base", [], program)

    def _add(self, name: str, parameters: Sequence[str], program: str) -> None:
        with self._changing() as session:
            self._blocks += 1
            session.add("<block>" if self._blocks == 1 else f"<block {self._blocks}>", name, list(parameters), program)

    def load(self, path: str | os.PathLike[str]) -> None:
        """Adds a file; `-` is standard input."""
        with self._changing() as session:
            session.load(path)

    def load_aspif(self, files: Iterable[str | os.PathLike[str]]) -> None:
        """Adds ground programs."""
        for path in files:
            self.load(path)

    def ground(self, parts: Iterable[tuple[str, Iterable[Symbol]]] = (("base", ()),), context: object = None) -> None:
        """Grounds parts, each with values for its parameters. `@f(...)` calls the method `f` of `context`."""
        with self._changing() as session:
            functions = Functions(context, self._scripts)
            self._functions.append(functions)
            session.ground([(name, values) for name, values in parts], Host(functions, self._scripts))
            functions.is_replaying = True

    def _set_external(self, external: Symbol | int, state: TruthValue) -> None:
        self._end_search()
        atoms = self._session.atoms
        atoms.assign(atoms.find(external) if isinstance(external, Symbol) else external, state.value)

    def assign_external(self, external: Symbol | int, truth: bool | None) -> None:
        """Makes an external atom true, false, or with None a free choice. Other atoms are left alone."""
        if truth is not None:
            truth = bool(truth) != (isinstance(external, int) and external < 0)
        self._set_external(external, _STATES[truth])

    def release_external(self, external: Symbol | int) -> None:
        """Makes an external atom false for good."""
        self._set_external(external, TruthValue.Release)

    def get_const(self, name: str) -> Symbol | None:
        """The value of a constant from `#const` or `-c`."""
        return self._session.constant(name)

    def cleanup(self) -> None:
        """Does nothing: the grounder keeps all that it has derived, so that `explain` can name it."""

    def interrupt(self) -> None:
        """Stops the search from any thread. If none is running, it stops the next."""
        search = self._search
        self._is_interrupt_pending = not (search and search.interrupt())

    def backend(self) -> Backend:
        """For ground rules. Use it in a `with` block."""
        self._end_search()
        return Backend(self._session.backend)

    @overload
    def solve(
        self,
        assumptions: Sequence[Literal] = (),
        on_model: Callable[[Model], bool | None] | None = None,
        on_unsat: Callable[[Sequence[int]], None] | None = None,
        on_statistics: Callable[[StatisticsMap, StatisticsMap], None] | None = None,
        on_finish: Callable[[SolveResult], None] | None = None,
        on_core: Callable[[Sequence[int]], None] | None = None,
        on_last: Callable[[Model], None] | None = None,
        yield_: Exactly[False] = False,
        async_: Exactly[False] = False,
    ) -> SolveResult: ...

    @overload
    def solve(
        self,
        assumptions: Sequence[Literal] = (),
        on_model: Callable[[Model], bool | None] | None = None,
        on_unsat: Callable[[Sequence[int]], None] | None = None,
        on_statistics: Callable[[StatisticsMap, StatisticsMap], None] | None = None,
        on_finish: Callable[[SolveResult], None] | None = None,
        on_core: Callable[[Sequence[int]], None] | None = None,
        on_last: Callable[[Model], None] | None = None,
        yield_: bool = False,
        async_: bool = False,
    ) -> SolveHandle: ...

    def solve(
        self,
        assumptions: Sequence[Literal] = (),
        on_model: Callable[[Model], bool | None] | None = None,
        on_unsat: Callable[[Sequence[int]], None] | None = None,
        on_statistics: Callable[[StatisticsMap, StatisticsMap], None] | None = None,
        on_finish: Callable[[SolveResult], None] | None = None,
        on_core: Callable[[Sequence[int]], None] | None = None,
        on_last: Callable[[Model], None] | None = None,
        yield_: bool = False,
        async_: bool = False,
    ) -> SolveResult | SolveHandle:
        """Searches for the answer sets in which `assumptions` hold, each an atom with its truth or a number.

        `on_model` gets each model, and ends the search by returning False. `on_unsat` gets each new lower bound of the
        costs. At the end, `on_statistics` gets two maps for figures of its own, `on_finish` the result, `on_core` the
        assumptions that cannot hold together, and `on_last` the last model.

        With `yield_` or `async_` the result is a `SolveHandle`. The first stops at each model, and the second
        searches in the background.
        """
        self._end_search()
        callbacks = Callbacks(on_model, on_unsat, on_statistics, on_finish, on_core, on_last)
        self._search = search = Search(self._session, assumptions, callbacks, self._records)
        self._is_in_background = async_
        if self._is_interrupt_pending:
            self.interrupt()
        if async_:
            return BackgroundHandle(search, yield_)
        return SolveHandle(search) if yield_ else search.run()

    def explain(
        self,
        assumptions: Sequence[Literal] = (),
        *,
        why: Symbol | str | None = None,
        why_not: Iterable[Symbol | str] | Symbol | str = (),
        conflicts: int = 1,
    ) -> Explanation:
        """Says why what is ground so far has no answer set under `assumptions`, with up to `conflicts` conflicts.

        Where it has one, `why` asks how an atom is derived, and `why_not` why no answer set has some literals.
        """
        self._end_search()
        return Explanation(self._session.snapshot(list(assumptions)), why, why_not, conflicts)

    @property
    def configuration(self) -> Configuration:
        """The options, which may be changed between searches."""
        return Configuration(self._session)

    @property
    def is_conflicting(self) -> bool:
        """Whether a search has shown that there is no answer set, whatever is assumed or added."""
        return self._session.is_conflicting()

    @property
    def statistics(self) -> dict[str, Any]:
        """Figures about the last search, under `summary`, and about all so far, under `problem` and `solving`."""
        if self._search and self._search.result is None:
            raise RuntimeError("the statistics are there when the search has ended")
        return self._records.tree(self._records.outcome or self._session.conclude(), len(self.configuration.solver))

    @property
    def symbolic_atoms(self) -> SymbolicAtoms:
        """The atoms that grounding has made."""
        return SymbolicAtoms(self._session.atoms)

    @property
    def theory_atoms(self) -> NoReturn:
        """Left out."""
        refuse("theory atoms")

    def register_observer(self, observer: object, replace: bool = False) -> NoReturn:
        """Left out."""
        refuse("observers")

    def register_backend(self, *arguments: object, **keywords: object) -> NoReturn:
        """Left out."""
        refuse("observers")

    def register_propagator(self, propagator: object) -> NoReturn:
        """Left out."""
        refuse("propagators")

    def remove_minimize(self) -> NoReturn:
        """Left out."""
        refuse("way to take weak constraints back")

    def replace_project(self, atoms: object) -> NoReturn:
        """Left out."""
        refuse("way to take a projection back")
