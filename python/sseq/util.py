"""Slices that are views of a sequence, and follow it as it changes."""

from collections.abc import Iterator, MutableSequence, Sequence
from typing import Any

__all__ = ["Slice", "SlicedMutableSequence", "SlicedSequence"]


class Slice:
    """`slc`, and then `rec` of that."""

    def __init__(self, slc: slice, rec: "Slice | None" = None) -> None:
        self._slices: list[slice] = [slc, *(rec._slices if rec else [])]

    def rng(self, size: int) -> range:
        """The indices that it takes from a sequence of this size."""
        indices = range(size)
        for one in self._slices:
            indices = indices[one]
        return indices

    def _then(self, last: slice) -> "Slice":
        longer = Slice(last)
        longer._slices[:0] = self._slices
        return longer


class SlicedSequence(Sequence[Any]):
    """Some items of `seq`."""

    def __init__(self, seq: Sequence[Any], slc: Slice) -> None:
        self._whole: Any = seq
        self._slice = slc

    def _indices(self) -> range:
        return self._slice.rng(len(self._whole))

    def __len__(self) -> int:
        return len(self._indices())

    def __iter__(self) -> Iterator[Any]:
        return (self._whole[index] for index in self._indices())

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return type(self)(self._whole, self._slice._then(index))
        return self._whole[self._indices()[index]]

    def __repr__(self) -> str:
        return repr(list(self))


class SlicedMutableSequence(SlicedSequence, MutableSequence[Any]):
    """Some items of `seq`, through which that can be changed."""

    def __setitem__(self, index: Any, value: Any) -> None:
        if isinstance(index, slice):
            raise TypeError("a slice of a slice cannot be assigned")
        self._whole[self._indices()[index]] = value

    def __delitem__(self, index: int | slice) -> None:
        chosen = self._indices()[index]
        for one in [chosen] if isinstance(chosen, int) else sorted(chosen, reverse=True):
            del self._whole[one]

    def insert(self, index: int, value: Any) -> None:
        """Puts `value` before the item at `index`."""
        indices = self._indices()
        self._whole.insert(indices[index] if index < len(indices) else indices.stop, value)
