"""One call of `Control.solve`, step by step."""

import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ._core import Outcome, Session
from ._model import Literal, Model, WholeModel
from .statistics import StatisticsMap, accumulated, plain, problem, summary

_SATISFIABLE, _UNSATISFIABLE, _EXHAUSTED, _INTERRUPTED, _PARACOHERENT = 1, 2, 4, 8, 16


class SolveResult:
    """How a search has ended."""

    def __init__(self, flags: int) -> None:
        self._flags = flags

    @property
    def satisfiable(self) -> bool | None:
        """Whether there is an answer set; None if the search has ended too early to say."""
        return None if self.unknown else bool(self._flags & _SATISFIABLE)

    @property
    def unsatisfiable(self) -> bool | None:
        """Whether there is no answer set; None if the search has ended too early to say."""
        return None if self.unknown else bool(self._flags & _UNSATISFIABLE)

    @property
    def unknown(self) -> bool:
        """Whether the search has ended too early to say."""
        return not self._flags & (_SATISFIABLE | _UNSATISFIABLE)

    @property
    def exhausted(self) -> bool:
        """Whether there was nothing more to find."""
        return bool(self._flags & _EXHAUSTED)

    @property
    def interrupted(self) -> bool:
        """Whether `Control.interrupt` or `SolveHandle.cancel` has ended it."""
        return bool(self._flags & _INTERRUPTED)

    @property
    def paracoherent(self) -> bool:
        """Whether the models were split models, because there is no answer set."""
        return bool(self._flags & _PARACOHERENT)

    def __str__(self) -> str:
        return "UNKNOWN" if self.unknown else "SAT" if self.satisfiable else "UNSAT"

    def __repr__(self) -> str:
        return f"SolveResult({self._flags})"


@dataclass
class Callbacks:
    on_model: Callable[[Model], bool | None] | None
    on_unsat: Callable[[Sequence[int]], None] | None
    on_statistics: Callable[[StatisticsMap, StatisticsMap], None] | None
    on_finish: Callable[[SolveResult], None] | None
    on_core: Callable[[Sequence[int]], None] | None
    on_last: Callable[[Model], None] | None
    # These two are the package's own.
    on_progress: Callable[[Model | None], None] | None
    on_end: Callable[[], None]


class Records:
    """The statistics of a `Control`."""

    def __init__(self) -> None:
        self.calls = 0
        self.outcome: Outcome | None = None
        self._before: Outcome | None = None
        self.times: dict[str, float] = {}
        self._totals: Counter[str] = Counter()
        self._sizes: dict[str, int] = {}
        self._sizes_before: dict[str, int] = {}
        self.user_step, self.user_accu = StatisticsMap(), StatisticsMap()
        self._wall_start, self._cpu_start = time.perf_counter(), time.process_time()

    def enter(self, outcome: Outcome, sizes: dict[str, int], started: float, model_times: list[float]) -> None:
        """Times are those of `time.perf_counter`. `model_times` has that of the first and of the last model."""
        wall, cpu = time.perf_counter(), time.process_time()
        first, last = model_times or (started, started)
        self.times = {
            "total": wall - self._wall_start,
            "cpu": cpu - self._cpu_start,
            "solve": wall - started,
            "sat": first - started,
            "unsat": wall - last if outcome.is_exhausted else 0.0,
        }
        self._totals.update(self.times | {"enumerated": outcome.models, "optimal": outcome.optimal_models})
        self._before = self.outcome
        self._sizes_before, self._sizes = self._sizes, sizes
        self.calls, self.outcome, self._wall_start, self._cpu_start = self.calls + 1, outcome, wall, cpu

    def tree(self, session: Session, threads: int) -> dict[str, Any]:
        outcome = self.outcome or session.conclude()
        tree = summary(outcome, self._before, max(self.calls - 1, 0), threads, self.times)
        sizes = dict(session.sizes())
        step = {key: size - self._sizes_before.get(key, 0) for key, size in (self._sizes or sizes).items()}
        tree["problem"] = problem(sizes, step, outcome.variables, session.constraint_counts())
        if session.setting("stats") not in (None, "0"):
            tree["accu"] = accumulated(outcome, self._totals)
        return tree | {"user_step": plain(self.user_step), "user_accu": plain(self.user_accu)}


class Search:
    """Whichever thread calls `advance` does the work, and runs the callbacks."""

    def __init__(
        self,
        session: Session,
        assumptions: Sequence[Literal],
        callbacks: Callbacks,
        records: Records,
        clauses_last: bool,
    ) -> None:
        # Whether a change of the program has ended it.
        self.is_abandoned = False
        self._clauses_last = clauses_last
        self.result: SolveResult | None = None
        self.core: list[int] = []
        self.last: Model | None = None
        self.is_at_work = False
        self._session, self._callbacks, self._records = session, callbacks, records
        self._assumptions = list(assumptions)
        numbers = (number for number in session.atoms.literals(self._assumptions) if number is not None)
        # An atom that nothing derives needs a number, so that a core can name it.
        self.assumed = [number or session.backend.atom(None) for number in numbers]
        self._started = time.perf_counter()
        self._model_times: list[float] = []
        self._outcome: Outcome | None = None
        self._flags = 0
        self._is_wanted = True
        # It keeps an interrupt from outliving the search.
        self._interrupt_lock = threading.Lock()
        self._is_interrupted = False
        self._split_models: Iterator[Model] | None = None

    def start(self) -> None:
        """Without this, the search ends at once, and its result is unknown."""
        self._started = time.perf_counter()
        self._session.start(self.assumed)
        self._report_progress()

    def _report_progress(self) -> None:
        if self._callbacks.on_progress:
            self._callbacks.on_progress(self.last)

    def interrupt(self) -> bool:
        """From any thread. Returns whether the search was still running."""
        with self._interrupt_lock:
            if self.result is None:
                self._is_interrupted = True
                self._session.interrupt()
            return self.result is None or self.is_at_work

    def run(self) -> SolveResult:
        """Goes through all models that are left."""
        while self.result is None:
            self.advance()
        return self.result

    def result_so_far(self) -> SolveResult:
        """For a search that has ended, or that waits at a model."""
        return self.result or SolveResult(self._flags | _UNSATISFIABLE if self._flags else _SATISFIABLE)

    def advance(self) -> Model | None:
        """The next model. If there is none, or if anything raises, the search has ended."""
        if self.is_abandoned:
            raise RuntimeError("this search was ended, since its Control has been grounded, added to or solved again")
        if self.result is not None:
            return None
        self.is_at_work = True
        try:
            model = self._next_model() if self._is_wanted and not self._is_interrupted else None
            if model is None:
                self._finish()
                return None
            if self._callbacks.on_model:
                verdict = self._callbacks.on_model(model)
                self._is_wanted = verdict is None or bool(verdict)
            self._session.announce(model._extension)
            self._report_progress()
            return model
        except BaseException:
            if self.result is None:
                result = self._conclude()
                if self._callbacks.on_finish:
                    self._callbacks.on_finish(result)
                self._callbacks.on_end()
            raise
        finally:
            self.is_at_work = False

    def _next_model(self) -> Model | None:
        if self._split_models is None:
            found = self._session.next_model()
            for bounds in self._session.take_lower_bounds():
                if self._callbacks.on_unsat:
                    self._callbacks.on_unsat(bounds)
            if found:
                now = time.perf_counter()
                self._model_times = [self._model_times[0] if self._model_times else now, now]
                self.last = Model(found, self._session, self._clauses_last)
                return self.last
            self._split_models = self._find_split_models()
        return next(self._split_models, None)

    def _find_split_models(self) -> Iterator[Model]:
        outcome = self._outcome = self._session.conclude()
        if outcome.models or not outcome.is_exhausted or not self._session.allows_gap():
            return
        try:
            solved = self._session.snapshot(self._assumptions).solve()
        except RuntimeError:
            if self._is_interrupted:
                return
            raise
        for number, witness in enumerate(solved.models, 1):
            self._flags = _PARACOHERENT
            self.last = WholeModel(witness, number, not self._is_interrupted, self._session)
            yield self.last

    def _conclude(self) -> SolveResult:
        if self.result is not None:
            return self.result
        outcome = self._outcome = self._outcome or self._session.conclude()
        flags = self._flags | (_EXHAUSTED if outcome.is_exhausted else 0)
        flags |= _SATISFIABLE if outcome.models else _UNSATISFIABLE if outcome.is_exhausted else 0
        self.core = list(dict.fromkeys(outcome.standing_core + [self.assumed[place] for place in outcome.core]))
        if self.last:
            self.last._is_conclusive = outcome.is_exhausted and (outcome.has_optimum or not outcome.costs)
        self._records.enter(outcome, dict(self._session.sizes()), self._started, self._model_times)
        with self._interrupt_lock:
            self.result = SolveResult(flags | (_INTERRUPTED if outcome.is_interrupted or self._is_interrupted else 0))
            if self._is_interrupted:
                self._session.resume()
        return self.result

    def _finish(self) -> None:
        result, callbacks, records = self._conclude(), self._callbacks, self._records
        if callbacks.on_statistics:
            records.user_step = StatisticsMap()
            callbacks.on_statistics(records.user_step, records.user_accu)
        if callbacks.on_finish:
            callbacks.on_finish(result)
        if callbacks.on_core and result.unsatisfiable:
            callbacks.on_core(self.core)
        if callbacks.on_last and self.last:
            callbacks.on_last(self.last)
        callbacks.on_end()
        self._report_progress()
