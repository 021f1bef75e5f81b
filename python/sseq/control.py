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
        self.__adopt(Session(list(arguments), scripts), scripts)
        self.__logger, self.__messages_left = logger, message_limit

    @classmethod
    def _sseq_around(cls, session: Session, scripts: Scripts) -> "Control":
        control = cls.__new__(cls)
        control.__adopt(session, scripts)
        return control

    def __adopt(self, session: Session, scripts: Scripts) -> None:
        self.__session, self.__scripts = session, scripts
        self.__logger, self.__messages_left = None, 20
        self.__blocks = 0
        self.__functions: list[Functions] = []
        self.__records = Records()
        self.__search: Search | None = None
        self.__is_in_background = False
        self.__is_interrupt_pending = False
        self.__cleans_up = True
        self.enable_enumeration_assumption = True

    def __log(self, code: MessageCode, message: str) -> None:
        self.__messages_left -= 1
        if self.__messages_left < 0:
            return
        if self.__logger:
            self.__logger(code, message + "\n")
        else:
            print(message + "\n", file=sys.stderr)

    def __end_search(self) -> None:
        """Ends a search whose handle was left open. One that is at work cannot be disturbed."""
        if self.__search and self.__search.result is None:
            if self.__search.is_at_work or self.__is_in_background:
                raise RuntimeError("a Control cannot be changed or solved while it is solving")
            SolveHandle(self.__search).cancel()
            self.__search.is_abandoned = True
        self.__search = None

    @contextmanager
    def __changing(self) -> Iterator[Session]:
        try:
            yield self.__session
        except RuntimeError as error:
            summary, _, details = str(error).partition("\n")
            if self.__logger and summary in ("parsing failed", "grounding stopped because of errors"):
                self.__logger(MessageCode.RuntimeError, details + "\n")
            raise
        for code, message in self.__session.take_warnings():
            self.__log(MessageCode[code], message)

    @overload
    def add(self, name: str, parameters: Sequence[str], program: str) -> None: ...

    @overload
    def add(self, program: str) -> None: ...

    def add(self, *arguments: Any, **keywords: Any) -> None:
        """Adds the text `program` to the part with this `name` and these `parameters`, or to `base`."""
        add: Callable[..., None] = self.__add if len(arguments) + len(keywords) > 1 else self.__add_to_base
        add(*arguments, **keywords)

    def __add_to_base(self, program: str) -> None:
        self.__add("base", [], program)

    def __add(self, name: str, parameters: Sequence[str], program: str) -> None:
        with self.__changing() as session:
            self.__blocks += 1
            session.add(
                "<block>" if self.__blocks == 1 else f"<block {self.__blocks}>", name, list(parameters), program
            )

    def load(self, path: str | os.PathLike[str]) -> None:
        """Adds a file; `-` is standard input."""
        with self.__changing() as session:
            session.load(path)

    def load_aspif(self, files: Iterable[str | os.PathLike[str]]) -> None:
        """Adds ground programs."""
        self.__end_search()
        for path in files:
            self.load(path)

    def ground(self, parts: Iterable[tuple[str, Iterable[Symbol]]] = (("base", ()),), context: object = None) -> None:
        """Grounds parts, each with values for its parameters. `@f(...)` calls the method `f` of `context`."""
        self.__end_search()
        with self.__changing() as session:
            functions = Functions(context, self.__scripts)
            self.__functions.append(functions)
            session.ground([(name, values) for name, values in parts], Host(functions, self.__scripts))
            functions.is_replaying = True

    def __set_external(self, external: Symbol | int, state: TruthValue) -> None:
        atoms = self.__session.atoms
        if isinstance(external, Symbol) or atoms.is_external(external):
            atoms.assign(atoms.find(external) if isinstance(external, Symbol) else external, state.value)
        elif atoms.literals([-abs(external)]) != [None] and external:
            self.backend().add_external(abs(external), state)

    def assign_external(self, external: Symbol | int, truth: bool | None) -> None:
        """From the next search on, makes an external atom true, false, or with None a free choice."""
        if truth is not None:
            truth = bool(truth) != (isinstance(external, int) and external < 0)
        self.__set_external(external, _STATES[truth])

    def release_external(self, external: Symbol | int) -> None:
        """Makes an external atom false for good."""
        self.__set_external(external, TruthValue.Release)

    def get_const(self, name: str) -> Symbol | None:
        """The value of a constant from `#const` or `-c`."""
        return self.__session.constant(name)

    def cleanup(self) -> None:
        """Drops the atoms that the searches have shown to be false for good, and makes facts of the true ones."""
        self.__session.clean_up()

    @property
    def enable_cleanup(self) -> bool:
        """Whether each grounding begins with `cleanup`."""
        return self.__cleans_up

    @enable_cleanup.setter
    def enable_cleanup(self, is_enabled: bool) -> None:
        self.__cleans_up = bool(is_enabled)
        self.__session.set_cleans_up(self.__cleans_up)

    def interrupt(self) -> None:
        """Stops the search from any thread. If none is running, it stops the next."""
        search = self.__search
        self.__is_interrupt_pending = not (search and search.interrupt())

    def backend(self) -> Backend:
        """For ground rules. Use it in a `with` block."""
        self.__end_search()
        return Backend(self.__session.backend)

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
        self.__end_search()
        callbacks = Callbacks(on_model, on_unsat, on_statistics, on_finish, on_core, on_last)
        clauses_last = not self.enable_enumeration_assumption
        self.__search = search = Search(self.__session, assumptions or (), callbacks, self.__records, clauses_last)
        self.__is_in_background = async_
        if self.__is_interrupt_pending:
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
        self.__end_search()
        return Explanation(self.__session.snapshot(list(assumptions)), why, why_not, conflicts)

    @property
    def configuration(self) -> Configuration:
        """The options, which may be changed between searches."""
        return Configuration(self.__session)

    @property
    def is_conflicting(self) -> bool:
        """Whether a search has shown that there is no answer set, whatever is assumed or added."""
        return self.__session.is_conflicting()

    @property
    def statistics(self) -> dict[str, Any]:
        """Figures about the last search, under `summary` and `solving`, and about the program, under `problem`."""
        if self.__search and self.__search.result is None:
            raise RuntimeError("the statistics are there when the search has ended")
        return self.__records.tree(self.__records.outcome or self.__session.conclude(), len(self.configuration.solver))

    @property
    def symbolic_atoms(self) -> SymbolicAtoms:
        """The atoms that grounding has made."""
        return SymbolicAtoms(self.__session.atoms)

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

    def remove_minimize(self) -> None:
        """Takes back all weak constraints so far."""
        self.__end_search()
        self.__session.forget_weak()

    def add_project(self, atoms: Iterable[Symbol | int]) -> None:
        """As `#project`, for atoms or their numbers."""
        numbers = (self.__session.atoms.find(atom) if isinstance(atom, Symbol) else atom for atom in atoms)
        self.backend().add_project([number for number in numbers if number])

    def remove_project(self) -> None:
        """Takes back all that `#project` and `add_project` have named."""
        self.__end_search()
        self.__session.forget_projection()

    def replace_project(self, atoms: Iterable[Symbol | int]) -> None:
        """Projects on just these atoms."""
        self.remove_project()
        self.add_project(atoms)
