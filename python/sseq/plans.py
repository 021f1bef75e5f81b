"""What a model gives up, as objects."""

from dataclasses import dataclass

from ._core import Symbol
from .explanation import Instance


@dataclass(frozen=True)
class Bound:
    """The `value` of a count or a sum. Any of `allowed`, each a relation and a number, would have been enough."""

    function: str
    value: int
    allowed: list[tuple[str, int]]


@dataclass(frozen=True, eq=False)
class Violation(Instance):
    """A violated instance, or a dropped fact. `priority` is None unless it is soft in a closest plan.

    It equals the `Instance` that it is a violation of.
    """

    miss: int = 1
    weight: int = 1
    priority: int | None = None
    bounds: tuple[Bound, ...] = ()


@dataclass(frozen=True)
class Misses:
    """By how much a closest plan misses one priority, which is None for the constraints without a mark.

    `total` adds up weight times miss, and `lower` is what is proven of it. `kept` says that these are under `keep`.
    """

    priority: int | None
    total: int
    largest: int
    lower: int
    kept: bool


@dataclass(frozen=True)
class Changes:
    """What only the new plan shows, and what only the earlier one does."""

    added: list[Symbol]
    removed: list[Symbol]
