"""Follows a change through the values that one example has worked, and stops wherever a value stays the same."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from clausework.arrays import Array
from clausework.compiler import nodes as n
from clausework.evaluation.evaluator import Evaluator
from clausework.evaluation.view import Design, View


class Recording(Evaluator):
    """Works all the rows of a design's first block, and notes which nodes read each node."""

    def __init__(self, design: Design, side: n.Side | None = None) -> None:
        block = design.subjects.blocks[0]
        super().__init__(View(design, block, slice(0, len(block.subjects))))
        self.side = side
        self.readers: dict[int, list[int]] = defaultdict(list)
        self._reader = -1

    def value(self, index: int) -> Array:
        self.readers[index].append(reader := self._reader)
        if (value := self._values.get(index)) is None:
            node, self._reader = self.nodes[index], index
            if node.solved_for:
                self._note_search(index)
            value = self._values[index] = self._compute(index, node)
            self._reader = reader
        return value

    def _note_search(self, index: int) -> None:
        """A search works its formula in evaluators of its own, so all of it counts as read."""
        waiting, seen = list(self.nodes[index].args), set()
        while waiting:
            if (inner := waiting.pop()) not in seen:
                seen.add(inner)
                self.readers[inner].append(index)
                waiting += self.nodes[inner].args if self.nodes[inner].unknowns else ()


class Ripple(Evaluator):
    """The values once the nodes at `starts` have been replaced. `changed` are those that differ, and `turned` those
    of them that may choose another branch: a yes or no, or a `min` or `max` whose winner is another."""

    def __init__(self, before: Recording, starts: Iterable[int]) -> None:
        super().__init__(before.view, plan=before._plan)
        self.side, self._before = before.side, before
        self._values, self._forces, self._entries = dict(before._values), before._forces, dict(before._entries)
        self.changed: set[int] = set()
        self.turned: set[int] = set()
        waiting = sorted(index for index in starts if index in before.readers)
        queued = {-1, *waiting}
        while waiting:
            if self._differs(index := heapq.heappop(waiting)):
                self.changed.add(index)
                for reader in before.readers[index]:
                    if reader not in queued:
                        queued.add(reader)
                        heapq.heappush(waiting, reader)

    def _differs(self, index: int) -> bool:
        node, old = self.nodes[index], self._before.known(index)
        if old is None:
            return True
        self._entries.pop(index, None)
        new = self._values[index] = self._compute(index, node)
        differs = not _same(old, new)
        if (differs and node.type.kind == "truth") or self._has_another_winner(node, old, new):
            self.turned.add(index)
        return differs

    def _has_another_winner(self, node: n.Node, old: Array, new: Array) -> bool:
        if node.symbol not in ("min", "max"):
            return False
        return not all(_same(self._before.known(arg) == old, self._values[arg] == new) for arg in node.args)


def _same(old: Array, new: Array) -> bool:
    if old.shape == new.shape:
        return bool(old.tobytes() == new.tobytes())
    return bool(np.all((old == new) | ((old != old) & (new != new))))
