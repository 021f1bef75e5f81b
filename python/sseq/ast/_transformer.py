"""A walk over a tree that gives a changed copy."""

from collections.abc import MutableSequence
from typing import Any

from ._kinds import CHILD_KEYS, KINDS
from ._nodes import AST, ASTSequence, ASTValue

_METHODS = [f"visit_{kind.name}" for kind in KINDS]


class Transformer:
    """Calls `visit_KIND` for each node whose kind has such a method, and puts the result in the node's place.

    Other nodes have their children visited, and are copied only if one of those has changed. Further arguments are
    passed on to each method.
    """

    def visit(self, ast: AST, *args: Any, **kwargs: Any) -> Any:
        """What becomes of one node."""
        if method := getattr(self, _METHODS[ast._node[0]], None):
            return method(ast, *args, **kwargs)
        return ast.update(**self.visit_children(ast, *args, **kwargs))

    def visit_children(self, ast: AST, *args: Any, **kwargs: Any) -> dict[str, ASTValue]:
        """The attributes that change, as `AST.update` takes them."""
        changes: dict[str, ASTValue] = {}
        for key in CHILD_KEYS[ast._node[0]]:
            child = getattr(ast, key)
            if (visited := self._dispatch(child, *args, **kwargs)) is not child:
                changes[key] = visited
        return changes

    def visit_sequence(self, sequence: ASTSequence, *args: Any, **kwargs: Any) -> MutableSequence[AST]:
        """The sequence itself, or a list if one of its nodes changes."""
        visited, has_changed = [], False
        for node in sequence:
            visited.append(result := self(node, *args, **kwargs))
            has_changed = has_changed or result is not node
        return visited if has_changed else sequence

    def _dispatch(self, ast: AST | ASTSequence | None, *args: Any, **kwargs: Any) -> Any:
        if isinstance(ast, AST):
            return self.visit(ast, *args, **kwargs)
        return None if ast is None else self.visit_sequence(ast, *args, **kwargs)

    def __call__(self, ast: AST, *args: Any, **kwargs: Any) -> Any:
        return self.visit(ast, *args, **kwargs)
