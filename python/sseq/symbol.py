"""Ground terms and atoms."""

from ._core import Function, Number, String, Symbol, Tuple_, parse
from .core import Logger, OrderedEnum

__all__ = ["Function", "Infimum", "Number", "String", "Supremum", "Symbol", "SymbolType", "Tuple_", "parse_term"]


class SymbolType(OrderedEnum):
    """The kinds of symbols. Constants and tuples are functions."""

    Infimum = 0
    Number = 1
    String = 4
    Function = 5
    Supremum = 7


Infimum = parse("#inf")
Supremum = parse("#sup")


def parse_term(string: str, logger: Logger | None = None, message_limit: int = 20) -> Symbol:
    """Reads one ground term, and works out its arithmetic. Anything else raises `RuntimeError`."""
    return parse(string)
