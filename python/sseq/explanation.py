"""Why a program has no answer set, as objects."""

import html
import json
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ._core import Problem, Symbol, parse
from ._sources import Source, listed, named


@dataclass(frozen=True, eq=False)
class Instance:
    """A statement, with the values of its variables and the words of its mark. Lines and columns count from 1."""

    file: str
    line: int
    column: int
    rule: str
    bindings: dict[str, Symbol]
    message: str | None = None

    def _key(self) -> tuple[object, ...]:
        return self.file, self.line, self.column, self.rule, self.bindings

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self._key() == other._key()

    def __str__(self) -> str:
        if self.message is not None:
            return f"{self.file}:{self.line}  {self.message}"
        values = ", ".join(f"{name}={value}" for name, value in self.bindings.items())
        return f"{self.file}:{self.line}  {self.rule}" + (f"  with {values}" if values else "")


@dataclass(frozen=True)
class Share:
    """What the instances of one statement add to a side of a count, in all and by the atoms that each counts."""

    statement: Instance
    total: int
    members: list[tuple[str, int]]


@dataclass(frozen=True)
class Count:
    """`demands` ask for `needed`, and `limits` leave only `room`."""

    needed: int
    room: int
    demands: list[Share]
    limits: list[Share]


@dataclass(frozen=True)
class Conflict:
    """Rules that cannot hold together. `assumptions` are those of them that were assumed, as atoms with truths."""

    rules: list[Instance]
    assumptions: list[tuple[Symbol, bool]]
    underivable: list[str]
    count: Count | None
    minimal: bool


@dataclass(frozen=True)
class Repair:
    """With `text` for the bytes from `start` to `end`, the statement reads `rule`, and there is an answer set."""

    start: int
    end: int
    text: str
    rule: str


@dataclass(frozen=True)
class Suspect:
    """A statement that may be the mistake. It is `likely` only if there is evidence beyond the conflict."""

    statement: Instance
    why: str
    repair: Repair | None
    likely: bool = False


@dataclass(frozen=True)
class Nearest:
    """With `value` for the number that `was` in the statement, there is an answer set.

    `name` is that of the constant or the predicate. `tight` says that the next value towards the old one has none.
    """

    statement: Instance
    name: str
    was: int
    value: int
    tight: bool


@dataclass(frozen=True)
class Undone:
    """A fact or a `#const` whose `change` was to be `added` or `removed`, and where it stands or stood."""

    fact: str
    change: str
    file: str
    line: int


@dataclass(frozen=True)
class Hint:
    """A remark on a line."""

    file: str
    line: int
    message: str


_Json = dict[str, Any]


def _instance(data: _Json) -> Instance:
    bindings = {name: parse(value) for name, value in data["Bindings"].items()}
    return Instance(data["File"], data["Line"], data["Column"], data["Rule"], bindings, data.get("Message"))


def _count(data: _Json) -> Count:
    def shares(side: str) -> list[Share]:
        return [Share(_instance(one), one["Total"], list(map(tuple, one["Members"]))) for one in data[side]]

    return Count(data["Needed"], data["Room"], shares("Demands"), shares("Limits"))


def _conflict(data: _Json, assumptions: list[tuple[Symbol, bool]]) -> Conflict:
    rules = [_instance(rule) for rule in data["Rules"]]
    assumed = [assumptions[rule.line - 1] for rule in rules if assumptions and rule.file == "<assumptions>"]
    count = _count(data["Count"]) if "Count" in data else None
    return Conflict(rules, assumed, [atom["Atom"] for atom in data["Underivable"]], count, data["Minimal"])


def _suspect(data: _Json) -> Suspect:
    edit = data.get("Repair")
    repair = Repair(edit["Start"], edit["End"], edit["Text"], edit["Rule"]) if edit else None
    return Suspect(_instance(data), data["Why"], repair, data["Likely"])


class Explanation:
    """What `sseq explain` finds. It prints as that text, and a notebook shows it as the page.

    `conflicts` is empty if there is an answer set. `suspects` has the likeliest first, `nearest` the values that would
    give an answer set, and `undo` the answer to `since`. `data` is the whole of the JSON output.
    """

    def __init__(
        self,
        problem: Problem,
        why: Symbol | str | None,
        why_not: Iterable[Symbol | str] | Symbol | str,
        conflicts: int,
        trust: Iterable[str] = (),
        since: Source | None = None,
        time_limit: float | None = None,
    ) -> None:
        wanted = [why_not] if isinstance(why_not, Symbol | str) else why_not
        asked = {
            "why": None if why is None else str(why),
            "why_not": [str(literal) for literal in wanted],
            "conflicts": conflicts,
            "trust": listed(trust),
            "since": None if since is None else named(since, "<since>"),
            "time_limit": time_limit,
        }
        texts = problem.explain(asked)
        if texts is None:
            raise TimeoutError(f"no explanation was found within {time_limit} seconds")
        report, self._text, self.html = texts
        self.data: _Json = json.loads(report)
        self.conflicts = [_conflict(one, problem.assumptions) for one in self.data["Conflicts"]]
        self.suspects = [_suspect(one) for one in self.data["Suspects"]]
        self.nearest = [
            Nearest(_instance(one), one["Name"], one["Was"], one["Value"], one["Tight"]) for one in self.data["Nearest"]
        ]
        self.undo = [Undone(one["Fact"], one["Change"], one["File"], one["Line"]) for one in self.data.get("Undo", [])]
        self.hints = [Hint(one["File"], one["Line"], one["Message"]) for one in self.data["Hints"]]

    @property
    def conflict(self) -> Conflict | None:
        """The first conflict."""
        return self.conflicts[0] if self.conflicts else None

    @property
    def counts(self) -> list[Count]:
        """Those of the conflicts that come down to a count."""
        return [conflict.count for conflict in self.conflicts if conflict.count]

    def __str__(self) -> str:
        return self._text.rstrip("\n")

    __repr__ = __str__

    def _repr_html_(self) -> str:
        # A frame keeps the page's style out of the notebook.
        style = "width: 100%; height: 36em; border: 0; resize: vertical"
        return f'<iframe title="Explanation" sandbox style="{style}" srcdoc="{html.escape(self.html)}"></iframe>'
