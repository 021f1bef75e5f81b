"""Places in the text of a program."""

from typing import NamedTuple


class Position(NamedTuple):
    """Lines and columns count from 1, and columns count bytes."""

    filename: str
    line: int
    column: int


class Location(NamedTuple):
    """From `begin` to just before `end`."""

    begin: Position
    end: Position
