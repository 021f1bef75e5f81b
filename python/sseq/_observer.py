"""The interface of an observer."""

from collections.abc import Sequence

from ._core import Symbol
from .core import HeuristicType, TruthValue


class Observer:
    """Hears of the ground program. It needs none of these methods, and need not derive from this class."""

    def init_program(self, incremental: bool) -> None:
        """Comes once, before all else."""

    def begin_step(self) -> None:
        """Comes before the first statement, and before the first after each search."""

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        """As `Backend.add_rule`."""

    def weight_rule(self, choice: bool, head: Sequence[int], lower_bound: int, body: Sequence[tuple[int, int]]) -> None:
        """As `Backend.add_weight_rule`."""

    def minimize(self, priority: int, literals: Sequence[tuple[int, int]]) -> None:
        """As `Backend.add_minimize`."""

    def project(self, atoms: Sequence[int]) -> None:
        """As `Backend.add_project`."""

    def output_atom(self, symbol: Symbol, atom: int) -> None:
        """An atom is shown. A fact has the number 0."""

    def output_term(self, symbol: Symbol, condition: Sequence[int]) -> None:
        """A term is shown while all of `condition` holds."""

    def external(self, atom: int, value: TruthValue) -> None:
        """An atom becomes external, or changes its state."""

    def assume(self, literals: Sequence[int]) -> None:
        """Assumptions for the next search."""

    def heuristic(self, atom: int, type_: HeuristicType, bias: int, priority: int, condition: Sequence[int]) -> None:
        """As `Backend.add_heuristic`."""

    def acyc_edge(self, node_u: int, node_v: int, condition: Sequence[int]) -> None:
        """As `Backend.add_acyc_edge`."""

    def theory_term_number(self, term_id: int, number: int) -> None:
        """A theory term that is an integer."""

    def theory_term_string(self, term_id: int, name: str) -> None:
        """A theory term that is a name, an operator or a string."""

    def theory_term_compound(self, term_id: int, name_id_or_type: int, arguments: Sequence[int]) -> None:
        """A function, or with -1, -2 and -3 in the place of its name a tuple, a set and a list."""

    def theory_element(self, element_id: int, terms: Sequence[int], condition: Sequence[int]) -> None:
        """Theory terms under a condition."""

    def theory_atom(self, atom_id_or_zero: int, term_id: int, elements: Sequence[int]) -> None:
        """A theory atom, or with 0 a directive."""

    def theory_atom_with_guard(
        self, atom_id_or_zero: int, term_id: int, elements: Sequence[int], operator_id: int, right_hand_side_id: int
    ) -> None:
        """The same, with an operator and a term behind the braces."""

    def end_step(self) -> None:
        """Comes just before a search."""
