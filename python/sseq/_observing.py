"""Tells observers of the ground program, and keeps the theory atoms of the current step."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ._core import Session
from .core import HeuristicType, TruthValue
from .theory_atoms import TheoryTable


class ProgramFile:
    """At the end of each step, writes all that is ground so far."""

    def __init__(self, session: Session, path: Path, is_smodels: bool, reified: tuple[bool, bool] | None) -> None:
        self._session = session
        self._path = path
        self._format = (is_smodels, reified)
        path.write_bytes(b"")

    def end_step(self) -> None:
        self._path.write_bytes(self._session.export(*self._format))


class Observers:
    """The grounder's statements are fetched from the session. Those of a backend are told as they were given."""

    def __init__(self, session: Session) -> None:
        self.replace_solver = False
        # What backends have stated of theories: the numbers of terms and elements, and the atoms of this step.
        self.stated_theory: dict[object, int] = {}
        self.stated_theory_atoms: dict[object, int] = {}
        self._session = session
        self._all: list[object] = []
        self._theory = TheoryTable(session.atoms)
        self._has_begun = False
        self._is_in_step = False
        # Whether the session has statements that are not to be fetched: those of a backend, or of the end of a step.
        self._has_told_ahead = False

    def register(self, observer: object, replace: bool) -> None:
        self._session.expect_observer()
        self._all.append(observer)
        self.replace_solver |= replace
        self._has_told_ahead = True

    def _call(self, name: str, *arguments: object) -> None:
        for observer in self._all:
            if method := getattr(observer, name, None):
                method(*arguments)

    def begin_step(self) -> None:
        if self._all and not self._is_in_step:
            self._is_in_step = True
            if not self._has_begun:
                self._has_begun = True
                self._call("init_program", True)
            self._call("begin_step")

    def tell(self, name: str, *arguments: object) -> None:
        """Tells of a statement that the session has just been given."""
        if self._all:
            self.begin_step()
            self._has_told_ahead = True
            self._call(name, *arguments)

    def _tell_fetched(self, calls: Iterable[tuple[str, tuple[Any, ...]]]) -> None:
        for name, arguments in calls:
            if name == "external":
                self._call(name, arguments[0], TruthValue(arguments[1]))
            elif name == "heuristic":
                self._call(name, arguments[0], HeuristicType(arguments[1]), *arguments[2:])
            else:
                self._call(name, *arguments)

    def expect_statements(self) -> None:
        """Comes before all that adds to the session and is not told by `tell`."""
        if self._all:
            self.begin_step()
            if self._has_told_ahead:
                self._session.observe_statements()
                self._has_told_ahead = False

    def fetch_statements(self) -> None:
        if self._all:
            self._session.complete_atoms()
            self._tell_fetched(self._session.observe_statements())
            self.theory()
            self._tell_fetched(self._session.observe_shown())

    def fetch_atoms(self) -> None:
        """Tells what follows from the atoms of a backend, whose statements have been told."""
        self.expect_statements()
        self.fetch_statements()

    def theory(self) -> TheoryTable:
        for name, arguments in self._session.take_theory():
            getattr(self._theory, name)(*arguments)
            self.begin_step()
            self._call(name, *arguments)
        return self._theory

    def end_step(self, assumptions: list[int]) -> None:
        self.fetch_atoms()
        if assumptions:
            self._call("assume", assumptions)
        self._call("end_step")
        self._is_in_step = False
        self._has_told_ahead = True

    def forget_theory(self) -> None:
        """The theory atoms of a step are there until its search has ended."""
        if self.theory().atoms:
            self.stated_theory_atoms.clear()
            self._session.forget_theory_terms()
            self._theory = TheoryTable(self._session.atoms)
