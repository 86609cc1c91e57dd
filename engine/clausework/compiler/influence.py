"""Builds the condition under which one value goes into another."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from clausework.compiler import nodes as n
from clausework.compiler.expressions import Compiler
from clausework.compiler.graph import reachable
from clausework.compiler.value_types import TRUTH


def influence(compiler: Compiler, source: int) -> Callable[[int], int]:
    """A value that only chooses a branch, stands in a branch not taken, or loses a `min` or `max` goes into nothing."""
    graph, never, always = compiler.graph, compiler.graph.truth(False), compiler.graph.truth(True)

    @cache
    def on(index: int) -> int:
        node = graph[index]
        if index == source or node.type.kind == "truth" or source not in reachable(graph.nodes, index):
            return always if index == source else never
        if isinstance(node.op, n.Cases):
            branches = zip(node.args[::2], map(on, node.args[1::2]), strict=True)
            return graph.add(n.Cases(()), tuple(each for branch in branches for each in branch), TRUTH)
        if not isinstance(node.op, n.Operator | n.Named | n.Citation | n.Assumed):
            return always
        args = [arg for arg in node.args[: 1 if isinstance(node.op, n.Assumed) else None] if on(arg) != never]
        if node.symbol in ("min", "max"):
            return compiler.joined("or", [compiler.apply("and", on(a), compiler.apply("==", a, index)) for a in args])
        return compiler.joined("or", [*map(on, args)])

    return on
