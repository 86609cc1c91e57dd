"""`governing_ratio`: the largest ratio among the checks that do not themselves read it."""

from __future__ import annotations

from collections.abc import Iterator

from clausework.compiler import nodes as n
from clausework.compiler.checks import compile_check
from clausework.compiler.expressions import Compiler
from clausework.compiler.value_types import PLAIN
from clausework.language import syntax as s
from clausework.language.syntax import of_type

NAME = "governing_ratio"


class ReadsItselfError(Exception):
    """The check that is being gathered reads the governing ratio."""


def governing_ratio(compiler: Compiler) -> int:
    # Whatever asked for it is compiled again on the way, and is then left out.
    pending, compiler.shared.pending = compiler.shared.pending, {}
    try:
        ratios = [compiler.number(0), *dict.fromkeys(_ratios(compiler))]
    finally:
        compiler.shared.pending = pending
    largest = compiler.graph.add(n.Operator("max"), tuple(ratios), PLAIN)
    return compiler.graph.add(n.Named(NAME, s.Text("largest ratio of the other checks")), (largest,), PLAIN)


def _ratios(compiler: Compiler) -> Iterator[int]:
    graph = compiler.graph
    for block in (block for block in compiler.scope.blocks if block.subjects):
        for line in of_type(block.lines_for(compiler.scope.kind), s.Check):
            try:
                check = compile_check(compiler, line, block) if line.strength == "check" else None
            except ReadsItselfError:
                continue
            if check and check.strength == "check":
                branches = (check.applies, check.outcome, graph.truth(True), compiler.number(0))
                yield graph.add(n.Cases(()), branches, PLAIN)
