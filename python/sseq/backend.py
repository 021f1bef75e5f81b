"""Ground rules that are given as numbers, past the grounder."""

from collections.abc import Sequence
from typing import Any, NoReturn

from . import _core
from ._core import Symbol
from ._left_out import absent, refuse
from .core import OrderedEnum, TruthValue

Observer = absent("Observer", "observers")


class BackendType(OrderedEnum):
    """The formats in which a ground program can be written."""

    Reify = 0
    Aspif = 4
    Smodels = 5


class TheorySequenceType(OrderedEnum):
    """The brackets around a sequence of theory terms."""

    Tuple = 0
    Set = 1
    List = 2


class HeuristicType(OrderedEnum):
    """The modifiers of `#heuristic`."""

    Level = 0
    Sign = 1
    Factor = 2
    Init = 3
    True_ = 4
    False_ = 5


class Backend:
    """Adds to a `Control`. An atom is a positive number, and its negative stands for `not` before it."""

    def __init__(self, backend: _core.Backend) -> None:
        self._backend = backend

    def __enter__(self) -> "Backend":
        return self

    def __exit__(self, *exception: object) -> None:
        pass

    def add_atom(self, symbol: Symbol | None = None) -> int:
        """The number of the atom `symbol`, which is made if need be; or that of a new atom without a name."""
        return self._backend.atom(symbol)

    def add_rule(self, head: Sequence[int], body: Sequence[int] = (), choice: bool = False) -> None:
        """Several atoms in the head are a disjunction or a choice, and none makes a constraint."""
        self._backend.rule(list(head), list(body), bool(choice))

    def add_weight_rule(
        self, head: Sequence[int], lower: int, body: Sequence[tuple[int, int]], choice: bool = False
    ) -> None:
        """A rule that applies when the weights of the true literals of `body` reach `lower`."""
        self._backend.weight_rule(list(head), lower, list(body), bool(choice))

    def add_minimize(self, priority: int, literals: Sequence[tuple[int, int]]) -> None:
        """Each literal costs its weight when it is true."""
        self._backend.minimize(priority, literals)

    def add_external(self, atom: int, value: TruthValue = TruthValue.False_) -> None:
        """Makes an atom external, or changes its state."""
        self._backend.external(atom, value.value)

    def add_assume(self, literals: Sequence[int]) -> None:
        """Assumptions for the next search alone."""
        self._backend.assume(literals)

    def add_project(self, atoms: Sequence[int]) -> None:
        """As `#project`."""
        self._backend.project(atoms)

    def add_heuristic(
        self, atom: int, type_: HeuristicType, bias: int, priority: int, condition: Sequence[int]
    ) -> None:
        """As `#heuristic`."""
        self._backend.heuristic(atom, (type_.value, bias, priority), condition)

    def add_acyc_edge(self, node_u: int, node_v: int, condition: Sequence[int]) -> None:
        """As `#edge`."""
        self._backend.edge(node_u, node_v, condition)

    def _add_theory(self, *arguments: Any, **keywords: Any) -> NoReturn:
        refuse("theory atoms")

    add_theory_atom = add_theory_atom_with_guard = add_theory_element = _add_theory
    add_theory_term_function = add_theory_term_number = add_theory_term_sequence = _add_theory
    add_theory_term_string = add_theory_term_symbol = _add_theory
