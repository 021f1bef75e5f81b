"""From text to trees, and from trees into a `Control`."""

import os
from collections.abc import Callable, Sequence

from .._core import Trees
from .._messages import Messages
from ..control import Control
from ..core import Logger
from ._kinds import ASTType
from ._nodes import AST
from ._print import as_source


def _visit(trees: Trees, callback: Callable[[AST], object], logger: Logger | None, message_limit: int) -> None:
    with Messages(logger, message_limit).logging_errors():
        trees.visit(lambda node: callback(AST(node)))


def parse_string(
    program: str,
    callback: Callable[[AST], object],
    control: Control | None = None,
    logger: Logger | None = None,
    message_limit: int = 20,
) -> None:
    """Gives `callback` the tree of `#program base.`, and then that of each statement and comment of `program`.

    A ground program in aspif has no trees, and goes into `control`. Errors raise `RuntimeError` at the end.
    """
    if control and program.startswith("asp 1 "):
        return control.add(program)
    trees = Trees()
    trees.add_text("<string>", program)
    _visit(trees, callback, logger, message_limit)


def parse_files(
    files: Sequence[str | os.PathLike[str]],
    callback: Callable[[AST], object],
    control: Control | None = None,
    logger: Logger | None = None,
    message_limit: int = 20,
) -> None:
    """As `parse_string`, for files, from the last to the first. `-`, or no file at all, is standard input."""
    trees = Trees()
    for path in files or ["-"]:
        if trees.add_file(path):
            continue
        if control is None:
            raise RuntimeError(f"{path} is a ground program, which has no syntax tree; pass a `control` to take it")
        control.load(path)
    _visit(trees, callback, logger, message_limit)


class ProgramBuilder:
    """Adds statements to a `Control`, from the part `base` on. Use it in a `with` block, whose end reports errors."""

    def __init__(self, control: Control) -> None:
        self._control = control

    def __enter__(self) -> "ProgramBuilder":
        return self

    def __exit__(self, *exception: object) -> None:
        self._control._sseq_add_built()

    def add(self, statement: AST) -> None:
        """Adds the statement as it is now. Messages, gaps and explanations cite its `location`."""
        if statement.ast_type < ASTType.Rule:
            raise RuntimeError(f"invalid ast: a statement is needed, and `{statement}` is none")
        self._control._sseq_built.append((as_source(statement._node), statement._node[1]))
