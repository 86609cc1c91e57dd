"""What governs a value: the branch that is taken, or the operand of a `min` or `max` that wins."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from clausework.arrays import Array
from clausework.compiler import nodes as n
from clausework.evaluation.evaluator import Evaluator


def winners(evaluator: Evaluator, index: int) -> Iterator[tuple[int, Array]]:
    """Each operand that a node takes its value from, and the rows on which it does. Of equals, the first wins."""
    node = evaluator.nodes[index]
    if isinstance(node.op, n.Cases):
        yield from ((value, taken) for _, _, value, taken in evaluator.branches(node))
    open_: Array = np.True_
    for arg in node.args if node.symbol in ("min", "max") else ():
        yield arg, (wins := open_ & (evaluator.value(arg) == evaluator.value(index)))
        open_ = open_ & ~wins


def citations(evaluator: Evaluator, index: int, mask: Array, cited: n.Citation) -> Iterator[tuple[n.Citation, Array]]:
    """Follows names and winners down to the first formula. The last equation met is cited; failing that, the last
    clause."""
    if not mask.any():
        return
    node = evaluator.nodes[index]
    if isinstance(node.op, n.Named | n.Citation):
        equation = node.op.equation if isinstance(node.op, n.Citation) else None
        if equation or (node.op.clause and not cited.equation):
            cited = n.Citation(node.op.clause or cited.clause, equation, False)
        yield from citations(evaluator, node.args[0], mask, cited)
        return
    for winner, wins in winners(evaluator, index):
        yield from citations(evaluator, winner, mask & wins, cited)
        mask = mask & ~wins
    if mask.any():
        yield cited, mask
