"""A program that grows in steps, and can be solved after each."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, overload
from typing import Literal as Exactly

from ._core import Session, Symbol, Whereabouts
from ._guests import Caller
from ._host import Functions, Host, Scripts
from ._messages import Messages
from ._model import Literal, Model
from ._observing import Observers
from ._search import Callbacks, Records, Search, SolveResult
from ._sources import Source
from .backend import Backend, BackendType, program_file
from .configuration import Configuration
from .core import Logger, MessageCode, TruthValue
from .explanation import Explanation
from .solving import BackgroundHandle, SolveHandle
from .statistics import StatisticsMap
from .symbolic_atoms import SymbolicAtoms
from .theory_atoms import TheoryAtom

__all__ = ["BackendType", "Control"]

_STATES = {None: TruthValue.Free, True: TruthValue.True_, False: TruthValue.False_}


class Control:
    """Grounds and solves.

    `arguments` are clingo's flags. With `--semantics=split`, a search that finds no answer set gives a split model.
    Up to `message_limit` warnings go to `logger`, or else to standard error. Errors raise `RuntimeError`.
    """

    def __init__(self, arguments: Sequence[str] = (), logger: Logger | None = None, message_limit: int = 20) -> None:
        scripts = Scripts()
        self.__adopt(Session(list(arguments), scripts), scripts, Messages(logger, message_limit))

    @classmethod
    def _sseq_around(
        cls,
        session: Session,
        scripts: Scripts,
        messages: Messages,
        on_progress: Callable[[Model | None], None] | None = None,
    ) -> "Control":
        """`on_progress` is called whenever the session may have printed something, with the last model."""
        control = cls.__new__(cls)
        control.__adopt(session, scripts, messages)
        control.__on_progress = on_progress
        return control

    def __adopt(self, session: Session, scripts: Scripts, messages: Messages) -> None:
        self._sseq_built: list[tuple[str, Whereabouts]] = []
        self.__session = session
        self.__scripts = scripts
        self.__messages = messages
        self.__on_progress: Callable[[Model | None], None] | None = None
        self.__observers = Observers(session)
        self.__propagators: list[Caller] = []
        self.__blocks = 0
        self.__functions: list[Functions] = []
        self.__records = Records()
        self.__search: Search | None = None
        self.__is_in_background = False
        self.__is_interrupt_pending = False
        self.__cleans_up = True
        self.enable_enumeration_assumption = True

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
        with self.__messages.logging_errors():
            built, self._sseq_built = self._sseq_built, []
            if built:
                self.__session.add_printed(built)
            yield self.__session
        for code, message in self.__session.take_warnings():
            self.__messages.warn(MessageCode[code], message)

    def _sseq_add_built(self) -> None:
        with self.__changing():
            pass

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
        self.__observers.expect_statements()
        for path in files:
            self.load(path)
        self.__observers.fetch_statements()

    def ground(self, parts: Iterable[tuple[str, Iterable[Symbol]]] = (("base", ()),), context: object = None) -> None:
        """Grounds parts, each with values for its parameters. `@f(...)` calls the method `f` of `context`."""
        self.__end_search()
        with self.__changing() as session:
            functions = Functions(context, self.__scripts)
            self.__functions.append(functions)
            self.__observers.expect_statements()
            session.ground([(name, values) for name, values in parts], Host(functions, self.__scripts))
            functions.is_replaying = True
        self.__observers.fetch_statements()

    def __set_external(self, external: Symbol | int, state: TruthValue) -> None:
        atoms = self.__session.atoms
        if isinstance(external, Symbol) or atoms.is_external(external):
            atom = atoms.find(external) if isinstance(external, Symbol) else abs(external)
            if atoms.is_external(atom):
                atoms.assign(atom, state.value)
                self.__observers.tell("external", atom, state)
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
        self.__observers.begin_step()
        return Backend(self.__session, self.__observers)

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
        if self.__propagators and self.__session.allows_gap():
            raise RuntimeError("propagators take no part in the search for a gap, so they need `--semantics=stable`")
        observers, progress = self.__observers, self.__on_progress
        callbacks = Callbacks(
            on_model, on_unsat, on_statistics, on_finish, on_core, on_last, progress, observers.forget_theory
        )
        clauses_last = not self.enable_enumeration_assumption
        search = Search(self.__session, assumptions or (), callbacks, self.__records, clauses_last)
        observers.end_step(search.assumed)
        if not observers.replace_solver:
            for propagator in self.__propagators:
                propagator.prepare(observers.theory(), len(self.configuration.solver))
            search.start()
        self.__search = search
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
        trust: Iterable[str] = (),
        since: Source | None = None,
        time_limit: float | None = None,
    ) -> Explanation:
        """Says why what is ground so far has no answer set under `assumptions`, with up to `conflicts` conflicts.

        Under assumptions, each conflict has another minimal set of them, and `conflicts=0` gives all those sets. Where
        there is an answer set, `why` asks how an atom is derived, and `why_not` why no answer set has some literals.
        `trust` and `since` are the flags of `sseq explain`; `since` is a path or a text. After `time_limit` seconds the
        result is what has been found so far, or a `TimeoutError` if that is nothing.
        """
        self.__end_search()
        problem = self.__session.snapshot(list(assumptions))
        explanation = Explanation(problem, why, why_not, conflicts, trust, since, time_limit)
        if self.__propagators and not explanation.conflicts:
            raise RuntimeError("the rules alone have no conflict, and an explanation cannot take propagators in")
        return explanation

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
        return self.__records.tree(self.__session, len(self.configuration.solver))

    @property
    def symbolic_atoms(self) -> SymbolicAtoms:
        """The atoms that grounding has made."""
        return SymbolicAtoms(self.__session.atoms)

    @property
    def theory_atoms(self) -> Iterator[TheoryAtom]:
        """Those that have come since the last search ended."""
        table = self.__observers.theory()
        return (TheoryAtom(table, number) for number in range(len(table.atoms)))

    def register_observer(self, observer: object, replace: bool = False) -> None:
        """From now on `observer` hears of the ground program, as an `Observer`. With `replace`, nothing is solved."""
        self.__observers.register(observer, bool(replace))

    def register_backend(
        self,
        type_: BackendType,
        file: str | os.PathLike[str],
        replace: bool = False,
        reify_sccs: bool = False,
        reify_steps: bool = False,
    ) -> None:
        """Before each search, writes all that is ground so far to `file`, as one program."""
        self.register_observer(program_file(self.__session, type_, Path(file), reify_sccs, reify_steps), replace)

    def register_propagator(self, propagator: object) -> None:
        """From the next search on, `propagator` takes part as a `Propagator`. The search then has one thread."""
        self.__propagators.append(Caller(propagator, self.__session))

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
