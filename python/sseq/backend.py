"""Ground rules that are given as numbers, past the grounder."""

from collections.abc import Callable, Hashable, Sequence
from pathlib import Path

from ._core import Session, Symbol
from ._observer import Observer
from ._observing import Observers, ProgramFile
from .core import HeuristicType, OrderedEnum, TruthValue
from .symbol import SymbolType

__all__ = ["Backend", "BackendType", "HeuristicType", "Observer", "TheorySequenceType"]


class BackendType(OrderedEnum):
    """The formats in which a ground program can be written."""

    Reify = 0
    Aspif = 4
    Smodels = 5


def program_file(session: Session, kind: BackendType, path: Path, sccs: bool, steps: bool) -> ProgramFile:
    reified = (bool(sccs), bool(steps)) if kind is BackendType.Reify else None
    return ProgramFile(session, path, kind is BackendType.Smodels, reified)


class TheorySequenceType(OrderedEnum):
    """The brackets around a sequence of theory terms."""

    Tuple = 0
    Set = 1
    List = 2


class Backend:
    """Adds to a `Control`. An atom is a positive number, and its negative stands for `not` before it."""

    def __init__(self, session: Session, observers: Observers) -> None:
        self._backend = session.backend
        self._tell = observers.tell
        self._observers = observers

    def __enter__(self) -> "Backend":
        return self

    def __exit__(self, *exception: object) -> None:
        self._observers.fetch_atoms()

    def add_atom(self, symbol: Symbol | None = None) -> int:
        """The number of the atom `symbol`, which is made if need be; or that of a new atom without a name."""
        return self._backend.atom(symbol)

    def add_rule(self, head: Sequence[int], body: Sequence[int] = (), choice: bool = False) -> None:
        """Several atoms in the head are a disjunction or a choice, and none makes a constraint."""
        self._backend.rule(list(head), list(body), bool(choice))
        self._tell("rule", bool(choice), list(head), list(body))

    def add_weight_rule(
        self, head: Sequence[int], lower: int, body: Sequence[tuple[int, int]], choice: bool = False
    ) -> None:
        """A rule that applies when the weights of the true literals of `body` reach `lower`."""
        self._backend.weight_rule(list(head), lower, list(body), bool(choice))
        self._tell("weight_rule", bool(choice), list(head), lower, list(body))

    def add_minimize(self, priority: int, literals: Sequence[tuple[int, int]]) -> None:
        """Each literal costs its weight when it is true."""
        self._backend.minimize(priority, literals)
        self._tell("minimize", priority, list(literals))

    def add_external(self, atom: int, value: TruthValue = TruthValue.False_) -> None:
        """Makes an atom external, or changes its state."""
        self._backend.external(atom, value.value)
        self._tell("external", atom, value)

    def add_assume(self, literals: Sequence[int]) -> None:
        """Assumptions for the next search alone."""
        self._backend.assume(literals)
        self._tell("assume", list(literals))

    def add_project(self, atoms: Sequence[int]) -> None:
        """As `#project`."""
        self._backend.project(atoms)
        self._tell("project", list(atoms))

    def add_heuristic(
        self, atom: int, type_: HeuristicType, bias: int, priority: int, condition: Sequence[int]
    ) -> None:
        """As `#heuristic`."""
        self._backend.heuristic(atom, (type_.value, bias, priority), condition)
        self._tell("heuristic", atom, type_, bias, priority, list(condition))

    def add_acyc_edge(self, node_u: int, node_v: int, condition: Sequence[int]) -> None:
        """As `#edge`."""
        self._backend.edge(node_u, node_v, condition)
        self._tell("acyc_edge", node_u, node_v, list(condition))

    def _numbered(self, add: Callable[..., None], *parts: Hashable) -> int:
        """Equal terms and elements have one number."""
        numbers = self._observers.stated_theory
        key = (add.__name__, *parts)
        if key not in numbers:
            add(len(numbers), *parts)
            numbers[key] = len(numbers)
        return numbers[key]

    def add_theory_term_number(self, number: int) -> int:
        """The number of an integer as a theory term."""
        return self._numbered(self._backend.theory_number, number)

    def add_theory_term_string(self, string: str) -> int:
        """The number of a name, or of a string in its quotes."""
        return self._numbered(self._backend.theory_word, string)

    def add_theory_term_function(self, name: str, arguments: Sequence[int]) -> int:
        """The number of a function or an operator on theory terms."""
        return self._numbered(self._backend.theory_compound, self.add_theory_term_string(name), tuple(arguments))

    def add_theory_term_sequence(self, sequence_type: TheorySequenceType, arguments: Sequence[int]) -> int:
        """The number of theory terms in brackets."""
        return self._numbered(self._backend.theory_compound, -1 - sequence_type.value, tuple(arguments))

    def add_theory_term_symbol(self, symbol: Symbol) -> int:
        """The number of any symbol as a theory term."""
        if symbol.type is SymbolType.Number:
            return self.add_theory_term_number(symbol.number)
        if symbol.type is not SymbolType.Function:
            return self.add_theory_term_string(str(symbol))
        arguments = [self.add_theory_term_symbol(argument) for argument in symbol.arguments]
        if not symbol.name:
            term = self.add_theory_term_sequence(TheorySequenceType.Tuple, arguments)
        elif arguments:
            term = self.add_theory_term_function(symbol.name, arguments)
        else:
            term = self.add_theory_term_string(symbol.name)
        return self.add_theory_term_function("-", [term]) if symbol.negative else term

    def add_theory_element(self, terms: Sequence[int], condition: Sequence[int]) -> int:
        """The number of theory terms under a condition."""
        return self._numbered(self._backend.theory_element, tuple(terms), tuple(condition))

    def _add_theory_atom(self, atom: int | None, name: int, elements: Sequence[int], *guard: int) -> int:
        atoms, key = self._observers.stated_theory_atoms, (name, tuple(elements), guard, atom == 0)
        if key not in atoms:
            atom = self.add_atom() if atom is None else atom
            self._backend.theory_atom(atom, name, list(elements), guard or None)
            atoms[key] = atom
        return atoms[key]

    def add_theory_atom(self, term_id: int, elements: Sequence[int], atom_id_or_zero: int | None = None) -> int:
        """Makes a theory atom, and returns its atom: the given one, a new one, or that of an equal one of this step.

        With 0 it is a directive.
        """
        return self._add_theory_atom(atom_id_or_zero, term_id, elements)

    def add_theory_atom_with_guard(
        self,
        term_id: int,
        elements: Sequence[int],
        operator: str,
        right_hand_side_id: int,
        atom_id_or_zero: int | None = None,
    ) -> int:
        """As `add_theory_atom`, with an operator and a term behind the braces."""
        guard = (self.add_theory_term_string(operator), right_hand_side_id)
        return self._add_theory_atom(atom_id_or_zero, term_id, elements, *guard)
