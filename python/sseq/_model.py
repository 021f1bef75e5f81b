"""Answer sets and split models."""

from collections.abc import Iterable, Sequence
from itertools import starmap

from ._core import Assignment, Session, Symbol, Witness, parse
from .core import OrderedEnum
from .plans import Bound, Changes, Misses, Violation
from .symbolic_atoms import SymbolicAtoms

Literal = tuple[Symbol, bool] | int


class ModelType(OrderedEnum):
    """What a `Model` stands for."""

    StableModel = 0
    BraveConsequences = 1
    CautiousConsequences = 2


class SolveControl:
    """Rules out models for the rest of a search."""

    def __init__(self, session: Session, clauses_last: bool) -> None:
        self._session = session
        self._clauses_last = clauses_last

    def add_clause(self, literals: Sequence[Literal]) -> None:
        """From now on, one of `literals` must hold."""
        numbers = self._session.atoms.literals(list(literals))
        uncertain = [number for number in numbers if number is not None]
        if len(uncertain) == len(numbers):
            self._session.add_clause(uncertain, self._clauses_last)

    def add_nogood(self, literals: Sequence[Literal]) -> None:
        """From now on, not all of `literals` may hold."""
        self.add_clause([-one if isinstance(one, int) else (one[0], not one[1]) for one in literals])

    @property
    def symbolic_atoms(self) -> SymbolicAtoms:
        """The atoms of the program."""
        return SymbolicAtoms(self._session.atoms)


class Model:
    """An answer set, or where there is none and that was allowed, a split model. It stays valid after the search."""

    def __init__(self, found: Assignment, session: Session, clauses_last: bool) -> None:
        self._clauses_last = clauses_last
        # Whether the search has shown that nothing follows it.
        self._is_conclusive = False
        self._visible: set[int] | None = None
        self._found = found
        self._session = session
        self._extension: list[Symbol] = []

    def _symbols(self, atoms: bool, terms: bool, shown: bool, complement: bool) -> list[Symbol]:
        return self._found.symbols(atoms, shown, terms, not complement)

    def symbols(
        self,
        atoms: bool = False,
        terms: bool = False,
        shown: bool = False,
        theory: bool = False,
        complement: bool = False,
    ) -> Sequence[Symbol]:
        """The true ones among all `atoms`, the `terms` of `#show`, or all that is `shown`; or else the false ones.

        `theory` gives what was passed to `extend`.
        """
        symbols = self._symbols(bool(atoms), bool(terms), bool(shown), bool(complement))
        return symbols + self._extension if theory and not complement else symbols

    def contains(self, atom: Symbol) -> bool:
        """Whether the atom is true, shown or not."""
        return self._found.is_true(self._session.atoms.find(atom))

    def is_true(self, literal: int) -> bool:
        """Whether the literal with this number is true."""
        return self._found.is_true(literal)

    def is_consequence(self, literal: int) -> bool | None:
        """Whether an atom is shown and true; None while the search for consequences has not decided it."""
        if self._visible is None:
            self._visible = set(self._session.atoms.visible())
        if literal not in self._visible:
            return False
        return None if self._found.is_in_doubt(literal) and not self._is_conclusive else self.is_true(literal)

    def extend(self, symbols: Iterable[Symbol]) -> None:
        """Attaches symbols to this object. From `on_model`, they are also printed by the command line."""
        self._extension += symbols

    @property
    def context(self) -> SolveControl:
        """For clauses that later models must satisfy."""
        return SolveControl(self._session, self._clauses_last)

    @property
    def cost(self) -> list[int]:
        """The sum of each level of weak constraints, the highest priority first."""
        return self._found.costs

    @property
    def priority(self) -> list[int]:
        """The priority of each entry of `cost`."""
        return self._found.priorities

    @property
    def number(self) -> int:
        """Its place in the search, from 1."""
        return self._found.number

    @property
    def optimality_proven(self) -> bool:
        """Whether it is known to be optimal: with `--opt-mode=optN`, or as the last of a search that has ended."""
        return self._found.is_optimal or (self._is_conclusive and bool(self.cost))

    @property
    def thread_id(self) -> int:
        """Always 0, since models reach the caller through one thread."""
        return 0

    @property
    def type(self) -> ModelType:
        """Whether it is a model, or an estimate of the consequences."""
        return ModelType(self._found.kind)

    @property
    def assignment(self) -> dict[Symbol, int]:
        """The variables of `&diff`, each with the least value that it can have."""
        return dict(self._found.values)

    @property
    def believed(self) -> list[Symbol]:
        """The atoms that must be believed although nothing derives them. An answer set has none."""
        return []

    @property
    def violated(self) -> list[Violation]:
        """The constraints that are violated. An answer set has none."""
        return []

    @property
    def misses(self) -> list[Misses]:
        """For a closest plan, each priority that it misses, the most important first."""
        return []

    @property
    def changes(self) -> Changes | None:
        """How it differs from the plan that it was to stay `near`."""
        return None

    def __str__(self) -> str:
        return " ".join(map(str, self.symbols(shown=True)))

    def __repr__(self) -> str:
        return f"<Model {self.number}: {self}>"


class WholeModel(Model):
    """A model of a search that took the program as a whole. It knows its atoms as symbols, and not by number."""

    def __init__(self, witness: Witness, number: int, is_optimal: bool, session: Session | None) -> None:
        self._witness = witness
        self._number = number
        self._is_optimal = is_optimal and witness.is_final and bool(witness.costs)
        self._source = session
        self._true = frozenset(witness.atoms)
        self._extension = []

    def _numbering(self) -> Session:
        if self._source is None:
            raise RuntimeError("this needs a model from a Control")
        return self._source

    def _symbols(self, atoms: bool, terms: bool, shown: bool, complement: bool) -> list[Symbol]:
        if complement:
            known = (atom.symbol for atom in SymbolicAtoms(self._numbering().atoms))
            return [symbol for symbol in known if symbol not in self._true] if atoms else []
        chosen = self._witness.atoms if atoms else self._witness.shown if shown else []
        return chosen + self._witness.terms if terms or shown else chosen

    def contains(self, atom: Symbol) -> bool:
        return atom in self._true

    def is_true(self, literal: int) -> bool:
        return (self._numbering().atoms.symbol(abs(literal)) in self._true) == (literal > 0)

    def is_consequence(self, literal: int) -> bool | None:
        return literal > 0 and self.is_true(literal)

    @property
    def context(self) -> SolveControl:
        raise RuntimeError("the search for this model has ended, and takes no clauses")

    @property
    def cost(self) -> list[int]:
        return self._witness.costs

    @property
    def priority(self) -> list[int]:
        return self._witness.priorities

    @property
    def number(self) -> int:
        return self._number

    @property
    def optimality_proven(self) -> bool:
        return self._is_optimal

    @property
    def type(self) -> ModelType:
        return ModelType.StableModel

    @property
    def assignment(self) -> dict[Symbol, int]:
        return dict(self._witness.assignment)

    @property
    def believed(self) -> list[Symbol]:
        return self._witness.believed

    @property
    def violated(self) -> list[Violation]:
        return [
            Violation(
                file, line, column, rule, dict(values), message, miss, weight, priority, tuple(starmap(Bound, bounds))
            )
            for file, line, column, rule, values, message, miss, weight, priority, bounds in self._witness.violated
        ]

    @property
    def misses(self) -> list[Misses]:
        return list(starmap(Misses, self._witness.misses))

    @property
    def changes(self) -> Changes | None:
        if self._witness.changes is None:
            return None
        added, removed = self._witness.changes
        return Changes(list(map(parse, added)), list(map(parse, removed)))
