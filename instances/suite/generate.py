#!/usr/bin/env python3
"""Prints an instance of a family. None has an answer set, by construction, and a seed always gives the same one."""

from __future__ import annotations

import argparse
import textwrap
from collections.abc import Callable, Iterator
from itertools import combinations
from random import Random


def kernel(size: int, rng: Random) -> Iterator[str]:
    """`size` nodes. No arc leaves the triangle of the first three, and a triangle has no kernel."""
    yield f"node(1..{size}). arc(1,2). arc(2,3). arc(3,1)."
    for node in range(4, size + 1):
        yield from (f"arc({node},{target})." for target in rng.sample(range(1, size + 1), 3) if target != node)


def quantifiers(size: int, rng: Random) -> Iterator[str]:
    """`size` variables of each kind. One hidden assignment to the inner ones falsifies every term."""
    inner = range(size + 1, 2 * size + 1)
    hidden = {variable: rng.randrange(2) for variable in inner}
    yield f"outer(1..{size}). inner({size + 1}..{2 * size})."
    for _ in range(4 * size):
        falsified, other = rng.sample(inner, 2)
        outer = f"{rng.randint(1, size)},{rng.randrange(2)}"
        yield f"term({outer},{falsified},{1 - hidden[falsified]},{other},{rng.randrange(2)})."


def packing(size: int, rng: Random) -> Iterator[str]:
    """`size` items, which weigh more than the three bins hold."""
    weights = [rng.randint(10, 60) for _ in range(size)]
    yield f"bin(1..3,{(sum(weights) - 1) // 3})."
    yield from (f"item({item},{weight})." for item, weight in enumerate(weights, 1))


def colouring(size: int, rng: Random) -> Iterator[str]:
    """`size` nodes and four colours. Five of the nodes form a clique."""
    nodes = range(1, size + 1)
    edges = set(combinations(sorted(rng.sample(nodes, 5)), 2))
    edges.update((min(pair), max(pair)) for pair in (rng.sample(nodes, 2) for _ in range(4 * size)))
    yield f"node(1..{size}). colour(1..4)."
    yield from (f"edge({a},{b})." for a, b in sorted(edges))


def tour(size: int, rng: Random) -> Iterator[str]:
    """A bipartite graph with `size` nodes on one side and one more on the other, which a trip must take in turn."""
    yield f"node(1..{2 * size + 1})."
    for node in range(size + 1, 2 * size + 2):
        yield from (f"edge({other},{node})." for other in sorted(rng.sample(range(1, size + 1), 4)))


FAMILIES: dict[str, Callable[[int, Random], Iterator[str]]] = {
    family.__name__: family for family in (kernel, quantifiers, packing, colouring, tour)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("family", choices=FAMILIES)
    parser.add_argument("size", type=int, help="at least 5")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    if args.size < 5:
        parser.error("the size must be at least 5")
    print(f"% generate.py {args.family} {args.size} --seed {args.seed}")
    print(textwrap.fill(" ".join(FAMILIES[args.family](args.size, Random(args.seed))), 120, break_long_words=False))


if __name__ == "__main__":
    main()
