"""Left out: sseq has no syntax trees. Any name can be imported from here, and fails when it is used."""

from typing import Any

from ._left_out import absent


def __getattr__(name: str) -> Any:
    if name.startswith("_"):
        raise AttributeError(name)
    return absent(name, "syntax trees")
