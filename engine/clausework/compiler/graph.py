"""The graph that rules compile into. Nodes are numbered so that each comes after its arguments."""

from __future__ import annotations

import zlib
from typing import Any

from attrs import frozen

from clausework.errors import BadValue, listed
from clausework.units import NUMBER, Dimension, describe

# A node's level says what its value varies with. A constant has none of these bits.
SUBJECT, ROW, PART, OTHER_PART = 1, 2, 4, 8

MOST_STEPS = 100_000
MOST_DEPTH = 400


@frozen
class Type:
    """`number`, `truth`, `choice`, `entry` (of a catalog) or `any` (a gap). The literal 0 has no dimension."""

    kind: str
    dimension: Dimension | None = None
    choices: tuple[str, ...] = ()
    catalog: str = ""

    def __str__(self) -> str:
        if self.kind == "number":
            return describe(self.dimension or NUMBER)
        if self.kind == "choice":
            return f"a choice of {listed(self.choices, 'or')}"
        return {"truth": "a yes or no", "entry": f"a {self.catalog}", "any": "not covered"}[self.kind]


PLAIN, ZERO, TRUTH, ANY = Type("number", NUMBER), Type("number"), Type("truth"), Type("any")


def word_code(word: str) -> float:
    """The number that stands for a choice in a column."""
    return float(zlib.crc32(word.encode()))


@frozen
class Node:
    op: str
    args: tuple[int, ...]
    data: Any
    type: Type
    level: int
    part: str
    unknowns: frozenset[int]
    depth: int


class Graph:
    """Builds nodes, sharing those that are equal."""

    def __init__(self) -> None:
        self.nodes: list[Node] = []
        self._known: dict[tuple[Any, ...], int] = {}
        self._steps = 0

    @property
    def exhausted(self) -> bool:
        return self._steps > MOST_STEPS

    def step(self) -> None:
        """Counts work, even where it makes no new node."""
        self._steps += 1
        if self.exhausted:
            raise BadValue(
                f"the rules expand to more than {MOST_STEPS:,} steps", "do functions call others many times?"
            )

    def __getitem__(self, index: int) -> Node:
        return self.nodes[index]

    def truth(self, value: bool) -> int:
        return self.add("truth", (), TRUTH, value)

    def add(
        self,
        op: str,
        args: tuple[int, ...],
        type: Type,
        data: Any = None,
        level: int = 0,
        part: str = "",
        drop: int = 0,
    ) -> int:
        """`level` and `part` add to what the arguments vary with, and `drop` takes away."""
        key = (op, args, data, type)
        if key in self._known:
            return self._known[key]
        self.step()
        inputs = [self.nodes[arg] for arg in args]
        parts = sorted({part, *(node.part for node in inputs)} - {""})
        if len(parts) > 1:
            raise BadValue(f"this mixes the parts {listed(parts)}", f"reduce one first: max(... over {parts[0]})")
        for node in inputs:
            level |= node.level
        level &= ~drop
        depth = 1 + max((node.depth for node in inputs), default=0)
        if depth > MOST_DEPTH:
            raise BadValue(f"this takes more than {MOST_DEPTH} steps, each waiting on the last")
        unknowns = frozenset[int]().union(*(node.unknowns for node in inputs))
        if op == "unknown":
            unknowns = frozenset({len(self.nodes)})
        elif op == "root":
            unknowns -= {args[0]}
        part = parts[0] if level & (PART | OTHER_PART) else ""
        self.nodes.append(Node(op, args, data, type, level, part, unknowns, depth))
        self._known[key] = len(self.nodes) - 1
        return len(self.nodes) - 1


def reachable(nodes: list[Node], *roots: int) -> set[int]:
    found: set[int] = set()
    waiting = list(roots)
    while waiting:
        if (index := waiting.pop()) not in found:
            found.add(index)
            waiting.extend(nodes[index].args)
    return found
