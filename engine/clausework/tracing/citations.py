"""Finds the clause and equation that govern a value, by following its choices."""

from __future__ import annotations

from collections.abc import Iterator

from clausework.arrays import Array
from clausework.compiler.model import Citation
from clausework.evaluation.evaluator import Evaluator


def citations(evaluator: Evaluator, index: int, mask: Array, cited: Citation) -> Iterator[tuple[Citation, Array]]:
    """Goes through names, branches, `min` and `max`, and stops at the first formula. The last equation met wins;
    failing that, the last clause."""
    if not mask.any():
        return
    node = evaluator.nodes[index]
    if node.op in ("named", "cited"):
        equation = node.data.equation if node.op == "cited" else None
        if equation or (node.data.clause and not cited.equation):
            cited = Citation(node.data.clause or cited.clause, equation, False)
        yield from citations(evaluator, node.args[0], mask, cited)
        return
    choices: list[tuple[int, Array]] = []
    if node.op == "cases":
        choices = [(value, taken) for _, _, value, taken in evaluator.branches(node)]
    elif node.op in ("min", "max"):
        choices = [(arg, evaluator.value(arg) == evaluator.value(index)) for arg in node.args]
    for choice, taken in choices:
        yield from citations(evaluator, choice, mask & taken, cited)
        mask = mask & ~taken
    if mask.any():
        yield cited, mask
