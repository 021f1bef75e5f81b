"""The atoms that grounding has made."""

from collections.abc import Collection, Iterator

from ._core import Atoms, Symbol


class SymbolicAtom:
    """An atom that the program may derive."""

    __slots__ = ("_atoms", "_number")

    def __init__(self, atoms: Atoms, number: int) -> None:
        self._atoms = atoms
        self._number = number

    def match(self, name: str, arity: int, positive: bool = True) -> bool:
        """Whether it has this name, arity and sign."""
        return self.symbol.match(name, arity, positive)

    @property
    def is_external(self) -> bool:
        """Whether `Control.assign_external` can set it."""
        return self._atoms.is_external(self._number)

    @property
    def is_fact(self) -> bool:
        """Whether grounding has found it to be true."""
        return self._atoms.is_fact(self._number)

    @property
    def literal(self) -> int:
        """Its number, for assumptions, clauses and the backend."""
        return self._number

    @property
    def symbol(self) -> Symbol:
        """The atom as a term."""
        symbol = self._atoms.symbol(self._number)
        assert symbol is not None, "only atoms with names are listed"
        return symbol


class SymbolicAtoms(Collection[SymbolicAtom]):
    """All atoms of a `Control`. The view follows it as it grows."""

    def __init__(self, atoms: Atoms) -> None:
        self._atoms = atoms

    def __iter__(self) -> Iterator[SymbolicAtom]:
        return (SymbolicAtom(self._atoms, number) for number in self._atoms.numbers(None))

    def __len__(self) -> int:
        return len(self._atoms.numbers(None))

    def __contains__(self, symbol: object) -> bool:
        return isinstance(symbol, Symbol) and self._atoms.find(symbol) != 0

    def __getitem__(self, symbol: Symbol) -> SymbolicAtom | None:
        number = self._atoms.find(symbol)
        return SymbolicAtom(self._atoms, number) if number else None

    def by_signature(self, name: str, arity: int, positive: bool = True) -> Iterator[SymbolicAtom]:
        """The atoms of one predicate."""
        return (SymbolicAtom(self._atoms, number) for number in self._atoms.numbers((name, arity, positive)))

    @property
    def signatures(self) -> list[tuple[str, int, bool]]:
        """The name, arity and sign of each predicate."""
        return self._atoms.signatures()
