"""Arguments that are a text or a path, and those that are one text or several."""

import os
from collections.abc import Iterable

Source = str | os.PathLike[str]


def is_file(source: Source) -> bool:
    return not isinstance(source, str) or "\n" not in source and (source.endswith(".lp") or os.path.isfile(source))


def named(source: Source, name: str) -> tuple[str, str] | str:
    """A path, or a text with the name under which it is cited."""
    return os.fspath(source) if is_file(source) else (name, str(source))


def listed(texts: Iterable[str]) -> list[str]:
    return [texts] if isinstance(texts, str) else list(texts)
