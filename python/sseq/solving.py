"""Searches that the caller steers, their models and their results."""

import threading
from collections.abc import Iterator

from ._model import Model, ModelType, SolveControl
from ._search import Search, SolveResult

__all__ = ["Model", "ModelType", "SolveControl", "SolveHandle", "SolveResult"]


class SolveHandle:
    """A search that has not ended. Iterate over it for the models, and use it in a `with` block, which ends it."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self._current: Model | None = None

    def __enter__(self) -> "SolveHandle":
        return self

    def __exit__(self, *exception: object) -> None:
        self.cancel()

    def __iter__(self) -> Iterator[Model]:
        while True:
            self.resume()
            if (model := self.model()) is None:
                return
            yield model

    def resume(self) -> None:
        """Lets the search go on past the current model."""
        self._current = None

    def model(self) -> Model | None:
        """The current model, which is waited for; None when there are no more."""
        self._current = self._current or self._search.advance()
        return self._current

    def wait(self, timeout: float | None = None) -> bool:
        """Waits for a model or for the end, and says whether one has come. Only `async_` makes `timeout` count."""
        self.model()
        return True

    def get(self) -> SolveResult:
        """Waits for the result. With `yield_`, that is the result so far, if a model comes before the end."""
        self.model()
        return self._search.result_so_far()

    def cancel(self) -> None:
        """Ends the search, and returns when it has ended."""
        if self._search.interrupt() and not self._search.is_at_work:
            self._current = None
            self._search.run()

    def core(self) -> list[int]:
        """If there is no answer set: assumptions that cannot hold together, by their numbers."""
        self.wait()
        return self._search.core

    def last(self) -> Model | None:
        """The last model of a search that has ended."""
        return self._search.last if self._search.result else None


class BackgroundHandle(SolveHandle):
    """The search runs on a thread of its own, which also runs the callbacks."""

    def __init__(self, search: Search, yields: bool) -> None:
        super().__init__(search)
        self._yields = yields
        self._has_ended = False
        self._has_handed_over = False
        self._error: BaseException | None = None
        self._changed = threading.Condition()
        self._worker = threading.Thread(target=self._work, name="sseq", daemon=True)
        self._worker.start()

    def _work(self) -> None:
        try:
            while model := self._search.advance():
                with self._changed:
                    if self._yields:
                        self._current = model
                        self._changed.notify_all()
                        self._changed.wait_for(lambda: self._current is None)
        except BaseException as error:
            self._error = error
        with self._changed:
            self._has_ended = True
            self._changed.notify_all()

    def resume(self) -> None:
        with self._changed:
            # A model that has come before the caller has asked for it must not be skipped.
            if self._has_handed_over:
                self._current, self._has_handed_over = None, False
                self._changed.notify_all()

    def wait(self, timeout: float | None = None) -> bool:
        limit = None if timeout is None or timeout < 0 else timeout
        try:
            with self._changed:
                has_come = self._changed.wait_for(lambda: self._has_ended or self._current is not None, limit)
                self._has_handed_over = self._current is not None
                return has_come
        except KeyboardInterrupt:
            self._search.interrupt()
            raise

    def model(self) -> Model | None:
        self.wait()
        error, self._error = self._error, None
        if error:
            raise error
        return self._current

    def cancel(self) -> None:
        self._search.interrupt()
        if threading.current_thread() is not self._worker:
            while self.model():
                self.resume()
