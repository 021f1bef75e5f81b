"""Nodes and their sequences. Each object is a view of a stored `Node`, so a change shows in all trees that share it."""

from collections.abc import Callable, Iterable, Iterator, MutableSequence, Sequence
from functools import total_ordering
from operator import index as as_integer
from typing import Any, TypeVar, Union

from .._core import Symbol, Whereabouts
from .._location import Location, Position
from ..util import Slice, SlicedMutableSequence
from ._kinds import ATTRIBUTES, CHILD_KEYS, KINDS, ASTType, Holds, Node
from ._print import as_text
from ._unpool import unpool

Item = TypeVar("Item")


def _checked(value: object, kind: type[Item]) -> Item:
    if not isinstance(value, kind):
        raise TypeError(f"expected {kind.__name__}, and got {value!r}")
    return value


def _deep_copy(value: Any) -> Any:
    return [_deep_copy(item) for item in value] if type(value) is list else value


@total_ordering
class AST:
    """A node of a syntax tree, with the attributes of its kind. Nodes compare and hash without their locations."""

    __slots__ = ("_node",)
    _node: Node

    def __init__(self, node: Node) -> None:
        self._node = node

    @property
    def ast_type(self) -> ASTType:
        """Its kind."""
        kind: ASTType = KINDS[self._node[0]]
        return kind

    @property
    def child_keys(self) -> list[str]:
        """The names of the attributes that hold nodes."""
        keys: list[str] = CHILD_KEYS[self._node[0]]
        return keys.copy()

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"no attribute: {name}")

    def keys(self) -> list[str]:
        """The names of all its attributes."""
        return list(ATTRIBUTES[self._node[0]])

    def values(self) -> list[Any]:
        """All its attributes."""
        return [getattr(self, key) for key in self.keys()]

    def items(self) -> list[tuple[str, Any]]:
        """All its attributes, with their names."""
        return [(key, getattr(self, key)) for key in self.keys()]

    def update(self, **changes: "ASTValue") -> "AST":
        """A copy with other values for some attributes. Without any it is the node itself."""
        if not changes:
            return self
        copy = self.__copy__()
        for key, (place, holds) in ATTRIBUTES[self._node[0]].items():
            if key in changes:
                copy._node[place] = STORE[holds](changes[key])
        return copy

    def unpool(self, other: bool = True, condition: bool = True) -> list["AST"]:
        """The nodes without pools for which it stands.

        For a conditional literal, `condition` says whether the pools of its condition count. `other` is for all others.
        """
        return list(map(AST, unpool(self._node, other, condition)))

    def __copy__(self) -> "AST":
        copy = self._node.copy()
        for place, holds in ATTRIBUTES[copy[0]].values():
            if holds is Holds.Children or holds is Holds.Texts:
                copy[place] = copy[place].copy()
        return AST(copy)

    def __deepcopy__(self, memo: object) -> "AST":
        return AST(_deep_copy(self._node))

    def __eq__(self, other: object) -> bool:
        return self._node == other._node if isinstance(other, AST) else NotImplemented

    def __lt__(self, other: "AST") -> bool:
        return self._node < other._node if isinstance(other, AST) else NotImplemented

    def __hash__(self) -> int:
        return hash(as_text(self._node))

    def __str__(self) -> str:
        return as_text(self._node)

    def __repr__(self) -> str:
        return f"ast.{self.ast_type.name}({', '.join(map(repr, self.values()))})"


class _Stored(MutableSequence[Item]):
    """A view of a list within a node."""

    __slots__ = ("_items",)
    _view: Callable[[Any], Item]
    _store: Callable[[Item], Any]

    def __init__(self, items: list[Any]) -> None:
        self._items = items

    def __len__(self) -> int:
        return len(self._items)

    def __iter__(self) -> Iterator[Item]:
        return map(type(self)._view, self._items.copy())

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return SlicedMutableSequence(self, Slice(index))
        return type(self)._view(self._items[index])

    def __setitem__(self, index: Any, value: Any) -> None:
        store = type(self)._store
        self._items[index] = list(map(store, value)) if isinstance(index, slice) else store(value)

    def __delitem__(self, index: int | slice) -> None:
        del self._items[index]

    def insert(self, index: int, value: Item) -> None:
        """Puts `value` before the item at `index`."""
        self._items.insert(index, type(self)._store(value))

    def __eq__(self, other: object) -> bool:
        return list(self) == list(other) if isinstance(other, Sequence) else NotImplemented

    def __lt__(self, other: Sequence[Item]) -> bool:
        return list(self) < list(other)

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        return repr(list(self))


def _node_of(value: AST) -> Node:
    return _checked(value, AST)._node


def _text_of(value: str) -> str:
    return _checked(value, str)


@total_ordering
class ASTSequence(_Stored[AST]):
    """The nodes in one attribute. Changing it changes the node that has it."""

    __slots__ = ()
    _view = AST
    _store = staticmethod(_node_of)


class StrSequence(_Stored[str]):
    """The strings in one attribute. Changing it changes the node that has it."""

    __slots__ = ()
    _view = str
    _store = staticmethod(_text_of)


ASTValue = Union[str, int, Symbol, Location, None, AST, Sequence[str], Sequence[AST]]  # noqa: UP007


def _nodes_of(values: Iterable[AST]) -> list[Node]:
    return values._items.copy() if isinstance(values, ASTSequence) else list(map(_node_of, values))


STORE: dict[Holds, Callable[[Any], Any]] = {
    Holds.Location: lambda location: Whereabouts(location.begin, location.end),
    Holds.Number: lambda number: int(as_integer(number)),
    Holds.Text: _text_of,
    Holds.Texts: lambda texts: list(map(_text_of, texts)),
    Holds.Symbol: lambda symbol: _checked(symbol, Symbol),
    Holds.Child: _node_of,
    Holds.OptionalChild: lambda child: [] if child is None else _node_of(child),
    Holds.Children: _nodes_of,
}
_VIEW: dict[Holds, Callable[[Any], Any]] = {
    Holds.Location: lambda stored: Location(Position(*stored.begin), Position(*stored.end)),
    Holds.Texts: StrSequence,
    Holds.Child: AST,
    Holds.OptionalChild: lambda stored: AST(stored) if stored else None,
    Holds.Children: ASTSequence,
}


def _attribute(name: str) -> property:
    found = [attributes.get(name) for attributes in ATTRIBUTES]
    readers = [(one[0], _VIEW.get(one[1])) if one else None for one in found]

    def read(self: AST) -> Any:
        if not (reader := readers[self._node[0]]):
            raise AttributeError(name)
        place, view = reader
        return view(self._node[place]) if view else self._node[place]

    def write(self: AST, value: object) -> None:
        if not (attribute := found[self._node[0]]):
            raise AttributeError(f"no attribute: {name}")
        self._node[attribute[0]] = STORE[attribute[1]](value)

    return property(read, write)


for _name in {name for attributes in ATTRIBUTES for name in attributes}:
    setattr(AST, _name, _attribute(_name))


def make(kind: ASTType, *values: object) -> AST:
    attributes = ATTRIBUTES[kind.value].values()
    return AST([kind.value, *(STORE[holds](value) for (_, holds), value in zip(attributes, values, strict=True))])
