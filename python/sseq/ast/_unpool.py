"""Nodes without pools, in the order in which clingo lists them."""

from collections.abc import Iterable
from itertools import product
from typing import Any

from ._kinds import ATTRIBUTES, KINDS, ASTType, Holds, Node

_WITH_ELEMENTS = (ASTType.Aggregate, ASTType.BodyAggregate, ASTType.HeadAggregate, ASTType.TheoryAtom)


def _combinations(choices: Iterable[list[Node]]) -> list[list[Node]]:
    """Each way to take one node of each list. The ways with the first of a list come before those with its others."""
    ways: list[list[Node]] = [[]]
    for first, *others in choices:
        ways = [[*way, first] for way in ways] + [[*way, other] for way in ways for other in others]
    return ways


def _members(nodes: list[Node]) -> list[list[Node]]:
    """The ways for a body, a disjunction or a tuple. A pool in a condition gives further members, and not more ways."""
    members = (
        copy
        for node in nodes
        for copy in (unpool(node, False, True) if node[0] == ASTType.ConditionalLiteral.value else [node])
    )
    choices = [unpool(member, True, False) for member in members]
    return _combinations(choices) if all(choices) else []


def _alternatives(kind: ASTType, key: str, holds: Holds, value: Any, other: bool, condition: bool) -> list[Any]:
    if kind is ASTType.ConditionalLiteral and key == "condition":
        return _members(value) if condition else [value]
    if not other:
        return [value]
    if holds is Holds.Children and kind in _WITH_ELEMENTS:
        return [[copy for element in value for copy in unpool(element, True, True)]]
    if holds is Holds.Children:
        return _members(value)
    return unpool(value, True, True) if holds in (Holds.Child, Holds.OptionalChild) and value else [value]


def unpool(node: Node, other: bool, condition: bool) -> list[Node]:
    """If `node` is a conditional literal, `condition` is for the pools in its condition. `other` is for the rest."""
    kind, attributes = KINDS[node[0]], ATTRIBUTES[node[0]]
    if kind is ASTType.Pool and other:
        return [copy for alternative in node[2] for copy in unpool(alternative, True, True)]
    # A body varies most slowly, and then the others from left to right.
    in_order = sorted(attributes.items(), key=lambda item: item[0] != "body")
    places = [place for _, (place, _) in in_order]
    choices = [_alternatives(kind, key, holds, node[place], other, condition) for key, (place, holds) in in_order]
    copies = []
    for values in product(*choices):
        copies.append(copy := node.copy())
        for place, value in zip(places, values, strict=True):
            copy[place] = value
    return [node] if len(copies) == 1 and copies[0] == node else copies
