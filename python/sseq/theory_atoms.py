"""The ground theory atoms of one step."""

from collections.abc import Sequence
from functools import total_ordering
from typing import Any

from ._core import Atoms
from .core import OrderedEnum

__all__ = ["TheoryAtom", "TheoryElement", "TheoryTerm", "TheoryTermType"]

# A condition of several literals has this number, plus that of its element.
FIRST_CONJUNCTION = 1 << 40
_OPERATOR_CHARACTERS = "/!<=>+-*\\?&@|:;~^."


class TheoryTermType(OrderedEnum):
    """The kinds of theory terms. A name or a string without arguments is a `Symbol`."""

    Tuple = 0
    List = 1
    Set = 2
    Function = 3
    Number = 4
    Symbol = 5


_SEQUENCES = {-1: (TheoryTermType.Tuple, "()"), -2: (TheoryTermType.Set, "{}"), -3: (TheoryTermType.List, "[]")}


class TheoryTable:
    """Keeps what an observer hears of theory atoms."""

    def __init__(self, names: Atoms) -> None:
        self.names = names
        self.terms: dict[int, int | str | tuple[int, Sequence[int]]] = {}
        self.elements: dict[int, tuple[Sequence[int], Sequence[int]]] = {}
        self.atoms: list[tuple[int, int, Sequence[int], Sequence[int]]] = []

    def theory_term_number(self, term: int, value: int | str) -> None:
        self.terms[term] = value

    theory_term_string = theory_term_number

    def theory_term_compound(self, term: int, name: int, arguments: Sequence[int]) -> None:
        self.terms[term] = (name, arguments)

    def theory_element(self, element: int, terms: Sequence[int], condition: Sequence[int]) -> None:
        self.elements[element] = (terms, condition)

    def theory_atom(self, atom: int, name: int, elements: Sequence[int], *guard: int) -> None:
        self.atoms.append((atom, name, elements, guard))

    theory_atom_with_guard = theory_atom


@total_ordering
class _Numbered:
    __slots__ = ("_number", "_table")

    def __init__(self, table: TheoryTable, number: int) -> None:
        self._table = table
        self._number = number

    def __hash__(self) -> int:
        return self._number

    def __eq__(self, other: object) -> bool:
        return self._number == other._number if isinstance(other, type(self)) else NotImplemented

    def __lt__(self, other: Any) -> bool:
        return self._number < other._number if isinstance(other, type(self)) else NotImplemented

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self}>"


class TheoryTerm(_Numbered):
    """A term within a theory atom, with its operators grouped. Equal terms of one step are the same."""

    __slots__ = ()

    @property
    def type(self) -> TheoryTermType:
        """Its kind."""
        term = self._table.terms[self._number]
        if isinstance(term, tuple):
            return _SEQUENCES[term[0]][0] if term[0] < 0 else TheoryTermType.Function
        return TheoryTermType.Number if isinstance(term, int) else TheoryTermType.Symbol

    @property
    def name(self) -> str:
        """That of a symbol, or of the function or operator."""
        term = self._table.terms[self._number]
        if isinstance(term, tuple) and term[0] >= 0:
            return str(self._table.terms[term[0]])
        if not isinstance(term, str):
            raise RuntimeError(f"the theory term {self} has no name")
        return term

    @property
    def number(self) -> int:
        """The value of an integer."""
        term = self._table.terms[self._number]
        if not isinstance(term, int):
            raise RuntimeError(f"the theory term {self} is no number")
        return term

    @property
    def arguments(self) -> list["TheoryTerm"]:
        """The operands, or the members of a sequence."""
        term = self._table.terms[self._number]
        return [TheoryTerm(self._table, one) for one in term[1]] if isinstance(term, tuple) else []

    def __str__(self) -> str:
        term = self._table.terms[self._number]
        if not isinstance(term, tuple):
            return f"({term})" if isinstance(term, int) and term < 0 else str(term)
        texts = list(map(str, self.arguments))
        if term[0] < 0:
            opening, closing = _SEQUENCES[term[0]][1][0], _SEQUENCES[term[0]][1][1]
            return opening + ",".join(texts) + ("," if term[0] == -1 and len(texts) == 1 else "") + closing
        name = self.name
        if len(texts) in (1, 2) and (name == "not" or name[0] in _OPERATOR_CHARACTERS):
            operator = name if name != "not" else "not " if len(texts) == 1 else " not "
            return f"({''.join(texts[:-1])}{operator}{texts[-1]})"
        return f"{name}({','.join(texts)})"


class TheoryElement(_Numbered):
    """Terms within the braces of a theory atom, which count where their condition holds."""

    __slots__ = ()

    @property
    def terms(self) -> list[TheoryTerm]:
        """Its tuple."""
        return [TheoryTerm(self._table, term) for term in self._table.elements[self._number][0]]

    @property
    def condition(self) -> list[int]:
        """The literals that must all be true."""
        return list(self._table.elements[self._number][1])

    @property
    def condition_id(self) -> int:
        """What `PropagateInit.solver_literal` takes for the whole condition."""
        condition = self.condition
        return FIRST_CONJUNCTION + self._number if len(condition) > 1 else sum(condition)

    def __str__(self) -> str:
        def text(literal: int) -> str:
            name = self._table.names.symbol(abs(literal))
            return ("not " if literal < 0 else "") + (f"#aux({abs(literal)})" if name is None else str(name))

        terms, condition = ",".join(map(str, self.terms)), ",".join(map(text, self.condition))
        return f"{terms}: {condition}" if condition or not terms else terms


class TheoryAtom(_Numbered):
    """An instance of `&name { ... }`."""

    __slots__ = ()

    @property
    def literal(self) -> int:
        """Its number as an atom, or 0 for a directive."""
        return self._table.atoms[self._number][0]

    @property
    def term(self) -> TheoryTerm:
        """Its name."""
        return TheoryTerm(self._table, self._table.atoms[self._number][1])

    @property
    def elements(self) -> list[TheoryElement]:
        """What stands in its braces."""
        return [TheoryElement(self._table, element) for element in self._table.atoms[self._number][2]]

    @property
    def guard(self) -> tuple[str, TheoryTerm] | None:
        """The operator and the term behind its braces."""
        guard = self._table.atoms[self._number][3]
        return (str(self._table.terms[guard[0]]), TheoryTerm(self._table, guard[1])) if guard else None

    def __str__(self) -> str:
        guard = "".join(map(str, self.guard or ()))
        return f"&{self.term}{{{';'.join(map(str, self.elements))}}}{guard}"
