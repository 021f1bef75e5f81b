"""The propagators of a `Control`, as the engine calls them."""

import weakref
from collections.abc import Callable
from typing import Any

from ._core import Session
from .propagator import PropagateControl, PropagateInit, Propagator, PropagatorCheckMode, PropagatorUndoMode
from .theory_atoms import TheoryTable


def _own_method(propagator: object, name: str) -> Callable[..., Any] | None:
    method = getattr(propagator, name, None)
    return None if getattr(method, "__func__", None) is getattr(Propagator, name) else method


class Caller:
    """Stands between the engine and one propagator, which it joins at the first search."""

    def __init__(self, propagator: object, session: Session) -> None:
        self._session = session
        self._methods = {
            name: _own_method(propagator, name) for name in ("init", "propagate", "undo", "check", "decide")
        }
        self._modes = (PropagatorCheckMode.Total, PropagatorUndoMode.Default)
        self._control: PropagateControl | None = None

    @property
    def control(self) -> PropagateControl:
        if self._control is None:
            # The collector cannot see into the engine, so a strong reference from there would keep all for ever.
            self._control = PropagateControl(self._session.add_guest(weakref.proxy(self)))
        return self._control

    def prepare(self, theory: TheoryTable, threads: int) -> None:
        seat = self.control._seat
        init = PropagateInit(seat, self._session.atoms, theory, threads)
        init.check_mode, init.undo_mode = self._modes

        def initialise() -> None:
            self._call("init", init)
            self._modes = (init.check_mode, init.undo_mode)
            checks = init.check_mode.value if self._methods["check"] else 0
            undoes_checks = init.undo_mode is PropagatorUndoMode.Always
            seat.set_interests(bool(checks & 1), bool(checks & 2), undoes_checks, bool(self._methods["decide"]))

        seat.visit(initialise)
        if init._costs:
            self._add_costs(init)

    def _add_costs(self, init: PropagateInit) -> None:
        """Costs lie on atoms, so each literal gets a free one that is tied to it."""
        backend, twins = self._session.backend, []
        for literal, weight, priority in init._costs:
            atom = backend.atom(None)
            backend.rule([atom], [], True)
            backend.minimize(priority, [(atom, weight)])
            twins.append((atom, literal))

        def tie() -> None:
            for atom, literal in twins:
                init.add_clause([init.solver_literal(atom), -literal])
                init.add_clause([-init.solver_literal(atom), literal])

        self.control._seat.visit(tie)

    def _call(self, name: str, *arguments: object) -> Any:
        method = self._methods[name]
        return method(*arguments) if method else None

    def propagate(self, changes: list[int]) -> None:
        self._call("propagate", self.control, changes)

    def undo(self, changes: list[int]) -> None:
        self._call("undo", 0, self.control.assignment, changes)

    def check(self) -> None:
        self._call("check", self.control)

    def decide(self, fallback: int) -> None:
        literal = self._call("decide", 0, self.control.assignment, fallback)
        if literal and not self.control._seat.prefer(literal):
            raise RuntimeError(f"`decide` has chosen {literal}, which has a value already")
