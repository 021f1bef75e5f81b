"""Figures about a search, to which a callback can add its own."""

from collections.abc import Iterable, Iterator, Mapping, MutableMapping, Sequence
from typing import Any, Union

from ._core import Outcome

StatisticsValue = Union["StatisticsArray", "StatisticsMap", float]


def _merged(old: StatisticsValue | None, new: Any) -> StatisticsValue:
    """What an entry becomes. Maps and lists are merged into it, and a function is applied to it."""
    if old is not None and old is new:
        return old
    if isinstance(new, str):
        raise TypeError("statistics hold numbers, and no strings")
    if isinstance(new, Mapping | Sequence):
        kind = StatisticsMap if isinstance(new, Mapping) else StatisticsArray
        entry: Any = old if isinstance(old, kind) else kind()
        entry.update(new)
        merged: StatisticsValue = entry
        return merged
    return float(new(old) if callable(new) else new)


def plain(value: StatisticsValue) -> Any:
    """A copy in dictionaries, lists and numbers."""
    if isinstance(value, StatisticsMap):
        return {key: plain(entry) for key, entry in value.items()}
    return [plain(entry) for entry in value] if isinstance(value, StatisticsArray) else value


class StatisticsArray(Sequence[Any]):
    """A list of figures, which only grows."""

    def __init__(self) -> None:
        self._entries: list[StatisticsValue] = []

    def __len__(self) -> int:
        return len(self._entries)

    def __getitem__(self, index: Any) -> Any:
        return self._entries[index]

    def __setitem__(self, index: int, value: object) -> None:
        self._entries[index] = _merged(self._entries[index], value)

    def __iadd__(self, values: Iterable[object]) -> "StatisticsArray":
        self.extend(values)
        return self

    def append(self, value: object) -> None:
        """Adds an entry at the end."""
        self._entries.append(_merged(None, value))

    def extend(self, values: Iterable[object]) -> None:
        """Adds entries at the end."""
        for value in list(values):
            self.append(value)

    def update(self, values: Iterable[object]) -> None:
        """Sets the entries from the first on."""
        for index, value in enumerate(values):
            if index < len(self):
                self[index] = value
            else:
                self.append(value)


class StatisticsMap(MutableMapping[str, Any]):
    """Figures by name. Setting an entry to a map or a list merges that into it; a function is applied to it."""

    def __init__(self) -> None:
        self._entries: dict[str, StatisticsValue] = {}

    def __len__(self) -> int:
        return len(self._entries)

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __getitem__(self, key: str) -> Any:
        return self._entries[key]

    def __setitem__(self, key: str, value: object) -> None:
        self._entries[key] = _merged(self._entries.get(key), value)

    def __delitem__(self, key: str) -> None:
        del self._entries[key]


def _work(outcome: Outcome, before: Outcome | None) -> dict[str, float]:
    return {key: float(getattr(outcome, key) - getattr(before, key, 0)) for key in ("choices", "conflicts", "restarts")}


def problem(sizes: dict[str, int], step: dict[str, int], variables: int, clauses: Sequence[int]) -> dict[str, Any]:
    """The sizes of the program, of its last step, and of what the engine has made of it."""
    kinds = ("constraints_binary", "constraints_ternary", "constraints")
    figures = StatisticsMap()
    figures.update(lp=sizes, lpStep=step, generator={"vars": variables, **dict(zip(kinds, clauses, strict=True))})
    return dict(plain(figures))


def accumulated(outcome: Outcome, totals: Mapping[str, float]) -> dict[str, Any]:
    """The figures of all searches together. `totals` has their times and their models."""
    return {
        "times": {key: float(totals[key]) for key in ("total", "cpu", "solve", "unsat", "sat")},
        "models": {key: float(totals[key]) for key in ("enumerated", "optimal")},
        "solving": {"solvers": _work(outcome, None)},
    }


def summary(
    outcome: Outcome, before: Outcome | None, call: int, threads: int, times: dict[str, float]
) -> dict[str, Any]:
    """The figures of one search under clingo's keys. `call` counts the searches from 0."""
    has_no_model = outcome.is_exhausted and not outcome.models
    figures = StatisticsMap()
    figures.update(
        solving={"solvers": _work(outcome, before)},
        summary={
            "call": call,
            "result": 1 if outcome.models else 2 if has_no_model else 0,
            "signal": outcome.is_interrupted,
            "exhausted": outcome.is_exhausted,
            "costs": outcome.costs,
            "lower": outcome.costs if outcome.has_optimum else outcome.lower_bounds,
            "concurrency": threads,
            "winner": 0,
            "times": times,
            "models": {"enumerated": outcome.models, "optimal": outcome.optimal_models},
        },
    )
    return dict(plain(figures))
