"""Solving in one line."""

import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping

from ._core import Problem, Symbol, Witness, parse
from ._host import Functions, Host, Scripts
from ._model import Model, WholeModel
from ._sources import Source, listed, named
from .explanation import Explanation
from .plans import Changes, Misses, Violation

OnBetter = Callable[[Model], bool | None]


class Solution:
    """What `solve` has found. It prints as `sseq solve` does, and iterates over its `models`.

    `verdict` is the last word of that output, and `exhausted` says that there are no other models.
    """

    def __init__(self, problem: Problem, functions: Functions, on_better: OnBetter | None = None) -> None:
        def goes_on(witness: Witness) -> bool:
            return on_better is None or on_better(WholeModel(witness, 1, False, None)) is not False

        solved = problem.solve(goes_on if on_better else None)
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
        return bool(self.models) and self.verdict != "PARACOHERENT" and not (self.believed or self.violated)

    @property
    def believed(self) -> list[Symbol]:
        """Those of the first model."""
        return self.model.believed if self.model else []

    @property
    def violated(self) -> list[Violation]:
        """Those of the first model."""
        return self.model.violated if self.model else []

    @property
    def misses(self) -> list[Misses]:
        """Those of the first model."""
        return self.model.misses if self.model else []

    @property
    def changes(self) -> Changes | None:
        """Those of the first model."""
        return self.model.changes if self.model else None

    def explain(
        self,
        *,
        why: Symbol | str | None = None,
        why_not: Iterable[Symbol | str] | Symbol | str = (),
        conflicts: int = 1,
        trust: Iterable[str] = (),
        since: Source | None = None,
        time_limit: float | None = None,
    ) -> Explanation:
        """As `Control.explain`."""
        return Explanation(self._problem, why, why_not, conflicts, trust, since, time_limit)

    def __iter__(self) -> Iterator[Model]:
        return iter(self.models)

    def __str__(self) -> str:
        return self._text.rstrip("\n")

    __repr__ = __str__


def _plan(near: Model | Iterable[Symbol | str] | Source | None) -> list[str] | Source | None:
    if near is None or isinstance(near, str | os.PathLike):
        return near
    atoms = near.symbols(shown=True) if isinstance(near, Model) else near
    return [str(parse(atom) if isinstance(atom, str) else atom) for atom in atoms]


def solve(
    *sources: Source | Iterable[Source],
    models: int = 1,
    constants: Mapping[str, Symbol | int | str] | None = None,
    semantics: str | None = None,
    fewest: bool = False,
    minimize: Symbol | str | None = None,
    keep: Iterable[str] = (),
    relax: Iterable[str] = (),
    closest: bool = False,
    hard: Iterable[str] = (),
    optional: Iterable[str] = (),
    near: Model | Iterable[Symbol | str] | Source | None = None,
    near_priority: int | None = None,
    time_limit: float | None = None,
    on_better: OnBetter | None = None,
    context: object = None,
) -> Solution:
    """Finds answer sets, optimal ones if there are weak constraints, and where there are none, split models.

    A source is a path or the text of a program. A string is a path if it ends in `.lp` or names a file. `models=0` is
    all models. The other arguments are those of `sseq solve`, and `context` is as in `Control.ground`.

    `near` is a model, its atoms, or a path. After `time_limit` seconds the verdict is `UNKNOWN`, and the last model is
    the best so far. `on_better` gets each better model on the way, and can end the search likewise by returning False.
    """
    given = [one for source in sources for one in ([source] if isinstance(source, str | os.PathLike) else source)]
    cited: list[tuple[str, str] | str] = []
    for source in given:
        texts = sum(isinstance(one, tuple) for one in cited)
        name = f"<text {texts + 1}>" if texts else "<text>"
        cited.append(named(source, name))
    settings = [f"{name}={value}" for name, value in (constants or {}).items()]
    wishes = {
        "semantics": semantics,
        "models": models,
        "fewest": fewest,
        "minimize": None if minimize is None else str(minimize),
        "keep": listed(keep),
        "relax": listed(relax),
        "closest": closest,
        "hard": listed(hard),
        "optional": listed(optional),
        "near": _plan(near),
        "near_priority": near_priority,
        "time_limit": time_limit,
    }
    scripts = Scripts()
    functions = Functions(context, scripts)
    return Solution(Problem(cited, settings, wishes, Host(functions, scripts)), functions, on_better)
