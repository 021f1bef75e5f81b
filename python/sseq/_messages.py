"""Where warnings and errors go."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from .core import Logger, MessageCode


class Messages:
    """Passes up to `limit` warnings to `logger`, or else to standard error."""

    def __init__(self, logger: Logger | None = None, limit: int = 20) -> None:
        self._logger = logger
        self._left = limit

    def warn(self, code: MessageCode, message: str) -> None:
        self._left -= 1
        if self._left < 0:
            return
        if self._logger:
            self._logger(code, message + "\n")
        else:
            print(message + "\n", file=sys.stderr)

    @contextmanager
    def logging_errors(self) -> Iterator[None]:
        """An exception about bad input has all its errors in its text. A logger hears of each too."""
        try:
            yield
        except RuntimeError as error:
            for message in vars(error).pop("_sseq_messages", ()):
                if self._logger:
                    self._logger(MessageCode.RuntimeError, message + "\n")
            raise
