"""Constraints that are written in Python, and take part in the search.

They speak of *solver literals*, which `PropagateInit.solver_literal` gives for those of the program. 1 is true.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ._core import Atoms, Seat
from .core import OrderedEnum
from .symbolic_atoms import SymbolicAtoms
from .theory_atoms import FIRST_CONJUNCTION, TheoryAtom, TheoryTable
from .util import Slice, SlicedSequence

__all__ = [
    "Assignment",
    "PropagateControl",
    "PropagateInit",
    "Propagator",
    "PropagatorCheckMode",
    "PropagatorUndoMode",
    "Trail",
]

_UNASSIGNED = 2**32 - 1


class PropagatorCheckMode(OrderedEnum):
    """When `check` is called: never, on total assignments, whenever nothing more follows, or on both occasions."""

    Off = 0
    Total = 1
    Fixpoint = 2
    Both = 3


class PropagatorUndoMode(OrderedEnum):
    """Whether `undo` is called only for levels that had changes, or also for those that had only a `check`."""

    Default = 0
    Always = 1


class Trail(Sequence[int]):
    """The true literals, in the order in which they were set."""

    def __init__(self, seat: Seat) -> None:
        self._seat = seat

    def __len__(self) -> int:
        return self._seat.trail_length()

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return SlicedSequence(self, Slice(index))
        return self._seat.trail_at(range(len(self))[index])

    def begin(self, level: int) -> int:
        """The place of the first literal of a level."""
        return self._seat.level_start(level)

    def end(self, level: int) -> int:
        """The place after the last literal of a level."""
        return self._seat.level_start(level + 1)


class Assignment(Sequence[int]):
    """The values of the literals. As a sequence, it has the positive literal of each variable."""

    def __init__(self, seat: Seat) -> None:
        self._seat = seat

    def __len__(self) -> int:
        return self._seat.variables()

    def __getitem__(self, index: Any) -> Any:
        return range(1, len(self) + 1)[index]

    def value(self, literal: int) -> bool | None:
        """None if it has none yet."""
        return self._seat.value(literal)

    def is_true(self, literal: int) -> bool:
        """Whether it is true."""
        return self._seat.value(literal) is True

    def is_false(self, literal: int) -> bool:
        """Whether it is false."""
        return self._seat.value(literal) is False

    def is_free(self, literal: int) -> bool:
        """Whether it has no value yet."""
        return self._seat.value(literal) is None

    def is_fixed(self, literal: int) -> bool:
        """Whether it has its value for good."""
        return self._seat.level_of(literal) == 0

    def has_literal(self, literal: int) -> bool:
        """Whether the solver has it."""
        return 0 < abs(literal) <= len(self)

    def level(self, literal: int) -> int:
        """The decision level at which it has got its value. That of a free one is above all levels."""
        level = self._seat.level_of(literal)
        return _UNASSIGNED if level is None else level

    def decision(self, level: int) -> int:
        """The literal that has opened a level. It is 1 for level 0, and for an assumption that held already."""
        if not 0 <= level <= self.decision_level:
            raise RuntimeError(f"there is no decision level {level}")
        trail = self.trail
        is_empty = level == 0 or trail.begin(level) == trail.end(level)
        return 1 if is_empty else int(trail[trail.begin(level)])

    @property
    def decision_level(self) -> int:
        """The current level."""
        return self._seat.level()

    @property
    def root_level(self) -> int:
        """The last level of the assumptions."""
        return self._seat.root_level()

    @property
    def has_conflict(self) -> bool:
        """Whether some clause is false."""
        return self._seat.has_conflict()

    @property
    def is_total(self) -> bool:
        """Whether every variable has a value."""
        return self._seat.trail_length() == self._seat.variables()

    @property
    def trail(self) -> Trail:
        """The true literals in their order."""
        return Trail(self._seat)


class PropagateControl:
    """What a propagator can do during the search. Once a method returns False, it should return too."""

    def __init__(self, seat: Seat) -> None:
        self._seat = seat
        self.assignment = Assignment(seat)
        self.thread_id = 0

    def add_clause(self, clause: Iterable[int], tag: bool = False, lock: bool = False) -> bool:
        """One of the literals must hold. With `tag` that ends with this search; with `lock` it is never forgotten."""
        return self._seat.add_clause(list(clause), bool(tag), bool(lock))

    def add_nogood(self, clause: Iterable[int], tag: bool = False, lock: bool = False) -> bool:
        """Not all of the literals may hold."""
        return self.add_clause([-literal for literal in clause], tag, lock)

    def add_literal(self) -> int:
        """A new variable. It ends with this search, and so do the clauses that have it."""
        return self._seat.new_literal()

    def add_watch(self, literal: int) -> None:
        """Has `propagate` called whenever the literal becomes true."""
        self._seat.watch(literal)

    def has_watch(self, literal: int) -> bool:
        """Whether this propagator watches the literal."""
        return self._seat.watches(literal)

    def remove_watch(self, literal: int) -> None:
        """Takes `add_watch` back."""
        self._seat.unwatch(literal)

    def propagate(self) -> bool:
        """Derives what follows from the clauses so far."""
        return self._seat.propagate()


class PropagateInit:
    """What a propagator can do before each search. All that it adds here lasts."""

    def __init__(self, seat: Seat, atoms: Atoms, theory: TheoryTable, threads: int) -> None:
        self._seat = seat
        self._theory = theory
        self._conjunctions: dict[int, int] = {}
        self._costs: list[tuple[int, int, int]] = []
        self.assignment = Assignment(seat)
        self.symbolic_atoms = SymbolicAtoms(atoms)
        self.number_of_threads = threads
        self.check_mode = PropagatorCheckMode.Total
        self.undo_mode = PropagatorUndoMode.Default

    @property
    def theory_atoms(self) -> Iterator[TheoryAtom]:
        """Those of the current step."""
        return (TheoryAtom(self._theory, number) for number in range(len(self._theory.atoms)))

    def solver_literal(self, literal: int) -> int:
        """The solver's literal for one of the program, or for the `condition_id` of a theory element."""
        if abs(literal) < FIRST_CONJUNCTION:
            return self._seat.solver_literal(literal) if literal else 1
        element = abs(literal) - FIRST_CONJUNCTION
        if element not in self._conjunctions:
            condition = list(map(self._seat.solver_literal, self._theory.elements[element][1]))
            self._conjunctions[element] = self._conjunction(condition)
        return self._conjunctions[element] * (1 if literal > 0 else -1)

    def _conjunction(self, literals: list[int]) -> int:
        whole = self.add_literal()
        for literal in literals:
            self.add_clause([-whole, literal])
        self.add_clause([whole, *(-literal for literal in literals)])
        return whole

    def add_literal(self, freeze: bool = True) -> int:
        """A new variable. No variable is ever eliminated, whatever `freeze` says."""
        return self._seat.new_literal()

    def freeze_literal(self, literal: int) -> None:
        """Has no effect, since no variable is ever eliminated."""

    def add_clause(self, clause: Iterable[int]) -> bool:
        """One of the literals must hold. Returns False if there is no model any more."""
        return self._seat.add_clause(list(clause), False, True)

    def add_weight_constraint(
        self,
        literal: int,
        literals: Sequence[tuple[int, int]],
        bound: int,
        type_: int = 0,
        compare_equal: bool = False,
    ) -> bool:
        """Ties `literal` to whether the weights of the true `literals` reach `bound`, or are just that.

        With a positive `type_` it only implies that, and with a negative one it is only implied.
        """
        terms = [(one, weight) for one, weight in literals]
        if compare_equal:
            reached, exceeded = self.add_literal(), self.add_literal()
            self.add_weight_constraint(reached, terms, bound)
            self.add_weight_constraint(exceeded, terms, bound + 1)
            return self.add_weight_constraint(literal, [(reached, 1), (-exceeded, 1)], 2, type_)
        if type_ >= 0:
            self._seat.add_sum(literal, terms, bound)
        if type_ <= 0:
            self._seat.add_sum(-literal, [(one, -weight) for one, weight in terms], 1 - bound)
        return not self._seat.has_conflict()

    def add_minimize(self, literal: int, weight: int, priority: int = 0) -> None:
        """The literal costs `weight` when it is true."""
        self._costs.append((literal, weight, priority))

    def add_watch(self, literal: int, thread_id: int | None = None) -> None:
        """Has `propagate` called whenever the literal becomes true. Only thread 0 ever searches."""
        if not thread_id:
            self._seat.watch(literal)

    def remove_watch(self, literal: int, thread_id: int | None = None) -> None:
        """Takes `add_watch` back."""
        if not thread_id:
            self._seat.unwatch(literal)

    def propagate(self) -> bool:
        """Derives what follows from the clauses so far. Returns False if there is no model any more."""
        return self._seat.propagate()


class Propagator:
    """The methods that a propagator may have. It needs none of them, and need not derive from this class."""

    def init(self, init: PropagateInit) -> None:
        """Called before each search, to find the literals that matter and to watch them."""

    def propagate(self, control: PropagateControl, changes: Sequence[int]) -> None:
        """Called with watched literals that have become true, to add the clauses that they call for."""

    def undo(self, thread_id: int, assignment: Assignment, changes: Sequence[int]) -> None:
        """Called with the changes of the current level, just before that is undone."""

    def check(self, control: PropagateControl) -> None:
        """Called as `check_mode` says. A total assignment is a model unless this adds a clause that it falsifies."""

    def decide(self, thread_id: int, assignment: Assignment, fallback: int) -> int:
        """The free literal to try next. 0 leaves that to the next propagator, and in the end to `fallback`."""
        return 0
