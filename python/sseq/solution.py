"""Solving in one line."""

import os
import warnings
from collections.abc import Iterable, Iterator, Mapping

from ._core import Problem, Symbol
from ._host import Functions, Host, Scripts
from ._model import Model, WholeModel
from .explanation import Explanation, Instance

Source = str | os.PathLike[str]


class Solution:
    """What `solve` has found. It prints as `sseq solve` does, and iterates over its `models`.

    `verdict` is the last word of that output, and `exhausted` says that there are no other models.
    """

    def __init__(self, problem: Problem, functions: Functions) -> None:
        solved = problem.solve()
        functions.is_replaying = True
        self._problem, self._functions, self._text = problem, functions, solved.text
        self.models: list[Model] = [WholeModel(one, number, True, None) for number, one in enumerate(solved.models, 1)]
        self.verdict, self.exhausted = solved.verdict, solved.is_exhausted
        for warning in solved.warnings:
            warnings.warn(warning.removeprefix("warning: "), stacklevel=3)

    @property
    def model(self) -> Model | None:
        """The first model."""
        return self.models[0] if self.models else None

    @property
    def satisfiable(self) -> bool:
        """Whether the models are answer sets."""
        return bool(self.models) and self.verdict != "PARACOHERENT"

    @property
    def believed(self) -> list[Symbol]:
        """Those of the first model."""
        return self.model.believed if self.model else []

    @property
    def violated(self) -> list[Instance]:
        """Those of the first model."""
        return self.model.violated if self.model else []

    def explain(
        self,
        *,
        why: Symbol | str | None = None,
        why_not: Iterable[Symbol | str] | Symbol | str = (),
        conflicts: int = 1,
    ) -> Explanation:
        """As `Control.explain`."""
        return Explanation(self._problem, why, why_not, conflicts)

    def __iter__(self) -> Iterator[Model]:
        return iter(self.models)

    def __str__(self) -> str:
        return self._text.rstrip("\n")

    __repr__ = __str__


def _is_file(source: Source) -> bool:
    return not isinstance(source, str) or "\n" not in source and (source.endswith(".lp") or os.path.isfile(source))


def solve(
    *sources: Source | Iterable[Source],
    models: int = 1,
    constants: Mapping[str, Symbol | int | str] | None = None,
    semantics: str = "split",
    fewest: bool = False,
    keep: Iterable[str] = (),
    relax: Iterable[str] = (),
    context: object = None,
) -> Solution:
    """Finds answer sets, optimal ones if there are weak constraints, and where there are none, split models.

    A source is a path or the text of a program. A string is a path if it ends in `.lp` or names a file. `models=0` is
    all models. The other arguments are those of `sseq solve`, and `context` is as in `Control.ground`.
    """
    listed = [one for source in sources for one in ([source] if isinstance(source, str | os.PathLike) else source)]
    named: list[tuple[str, str] | str] = []
    for source in listed:
        texts = sum(isinstance(one, tuple) for one in named)
        name = f"<text {texts + 1}>" if texts else "<text>"
        named.append(os.fspath(source) if _is_file(source) else (name, str(source)))
    settings = [f"{name}={value}" for name, value in (constants or {}).items()]
    wishes = {"semantics": semantics, "models": models, "fewest": fewest, "keep": list(keep), "relax": list(relax)}
    scripts = Scripts()
    functions = Functions(context, scripts)
    return Solution(Problem(named, settings, wishes, Host(functions, scripts)), functions)
