"""What the other modules share."""

from collections.abc import Callable
from enum import Enum
from functools import total_ordering


@total_ordering
class OrderedEnum(Enum):
    """Members compare by their values."""

    def __lt__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return NotImplemented
        return bool(self.value < other.value)


class MessageCode(OrderedEnum):
    """What a message to a logger is about."""

    OperationUndefined = 0
    RuntimeError = 1
    AtomUndefined = 2
    FileIncluded = 3
    VariableUnbounded = 4
    GlobalVariable = 5
    Other = 6


class TruthValue(OrderedEnum):
    """The states of an external atom."""

    Free = 0
    True_ = 1
    False_ = 2
    Release = 3


class HeuristicType(OrderedEnum):
    """The modifiers of `#heuristic`."""

    Level = 0
    Sign = 1
    Factor = 2
    Init = 3
    True_ = 4
    False_ = 5


Logger = Callable[[MessageCode, str], None]


def version() -> tuple[int, int, int]:
    """The version of clingo whose interface this is. That of sseq is `sseq.__version__`."""
    return (5, 8, 0)
