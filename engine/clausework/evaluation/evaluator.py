"""Evaluates nodes on a view, each at most once and only when it is needed."""

from __future__ import annotations

import math
from functools import reduce

import numpy as np
from attrs import field, frozen

from clausework.arrays import Array, Ints
from clausework.compiler.graph import ROW, Node, word_code
from clausework.compiler.model import Fact
from clausework.evaluation import kernels
from clausework.evaluation.kernels import ARITHMETIC, CLOSE, KERNELS, NO, UNKNOWN, YES
from clausework.evaluation.searches import MOST_PARTS, SEARCHES
from clausework.evaluation.view import NAN, View

BISECTIONS = 60


@frozen(eq=False)
class Plan:
    """The nodes to evaluate. Some may be known beforehand. Those whose `uses` are counted are let go after the
    last, and those that are `spare` may be overwritten by the one node that uses them."""

    nodes: list[Node]
    constants: dict[int, Array] = field(factory=dict)
    uses: dict[int, int] = field(factory=dict)
    spare: frozenset[int] = frozenset()


class Evaluator:
    """An evaluator over force rows takes whatever does not vary by row from its `parent`, which spans more subjects.
    Callers silence numpy's warnings: a branch that is not taken may well divide by zero."""

    def __init__(self, view: View, parent: Evaluator | None = None, plan: Plan | None = None) -> None:
        self.view = view
        self._parent = parent
        self._plan: Plan = plan or (parent._plan if parent else Plan(view.design.program.nodes))
        self.nodes = self._plan.nodes
        self._values: dict[int, Array] = dict(self._plan.constants)
        self._uses = dict(self._plan.uses)
        self._forces: dict[tuple[Fact, str], Array] = {}
        self._entries: dict[int, Ints] = {}

    def value(self, index: int) -> Array:
        value = self._values.get(index)
        if value is None:
            value = self._values[index] = self._compute(index, self.nodes[index])
        if (uses := self._uses.get(index)) == 1:
            del self._values[index]
        elif uses:
            self._uses[index] = uses - 1
        return value

    def _compute(self, index: int, node: Node) -> Array:
        if self._parent is not None and not node.level & ROW and not node.unknowns:
            value = self._parent.value(index)
            if self.view.chosen is None:
                return value
            value = self.view.narrowed(value)
        elif node.op in ARITHMETIC and len(node.args) == 2:
            return self._arithmetic(ARITHMETIC[node.op], *node.args)
        elif node.op in KERNELS:
            value = KERNELS[node.op](*[self.value(arg) for arg in node.args])
        elif node.op in SEARCHES:
            value = self._search(node)
        else:
            value = getattr(self, f"_{node.op}")(node)
        if node.type.kind != "truth":
            return value
        # A gap that stands for a yes or no arrives as NaN.
        return kernels.settled(value if value.dtype == np.int8 else kernels.as_truth(value))

    def _arithmetic(self, function: np.ufunc, first: int, second: int) -> Array:
        """Memory that has just been used is still in the cache."""
        left, right, spare = self.value(first), self.value(second), self._plan.spare
        if first in spare and left.ndim and (not right.ndim or right.shape == left.shape):
            return function(left, right, out=left)
        if second in spare and right.ndim and (not left.ndim or left.shape == right.shape):
            return function(left, right, out=right)
        return function(left, right)

    def _number(self, node: Node) -> Array:
        return np.float64(node.data.value)

    def _word(self, node: Node) -> Array:
        return np.float64(word_code(node.data))

    def _truth(self, node: Node) -> Array:
        return YES if node.data else NO

    def _gap(self, node: Node) -> Array:
        return NAN

    def _unbounded(self, node: Node) -> Array:
        return np.float64(math.inf)

    def _method(self, node: Node) -> Array:
        return np.float64(word_code(self.view.design.method))

    def _present(self, node: Node) -> Array:
        return YES if node.data in self.view.design.loading.cases.values() else NO

    def _station(self, node: Node) -> Array:
        return self.view.station()

    def _force(self, node: Node) -> Array:
        _, fact, side, load = node.data
        if (fact, load) not in self._forces:
            self._forces[fact, load] = self.view.force(fact, load)
        force = self._forces[fact, load]
        if not side:
            return force
        # Adding to zero leaves no negative zero.
        signed = 0.0 + force if side > 0 else 0.0 - force
        return signed.clip(0.0, math.inf, out=signed if signed.ndim else None)

    def _given(self, node: Node) -> Array:
        if node.data == "case":
            return YES if self.view.block.cased else NO
        absent = np.isnan(self.view.station() if node.data == "station" else self.view.given(node.data))
        return kernels.truth(~absent, absent)

    def _fact(self, node: Node) -> Array:
        given = self.view.given(node.data.fact)
        if not node.args or not (absent := np.isnan(given)).any():
            return given
        fallback = self.value(node.args[0])
        return fallback if absent.all() else kernels.select(absent, fallback, given)

    def entry_index(self, node: Node) -> Ints:
        """Which of its fact's entries a property reads, or -1."""
        if node.args[0] not in self._entries:
            entry = self.value(node.args[0])
            if math.isnan(entry.max(initial=0)):
                entry = np.where(np.isnan(entry), -1.0, entry)
            self._entries[node.args[0]] = entry.astype(np.intp)
        return self._entries[node.args[0]]

    def _tabled(self, node: Node) -> Array:
        """A plan's value for each entry of a catalog."""
        return node.data.take(self.entry_index(node))

    def _property(self, node: Node) -> Array:
        fact: Fact
        _, _, fact, key, banded = node.data
        design, entry = self.view.design, self.entry_index(node)
        if not banded:
            return design.table(fact, key)[:, 0].take(entry)
        size = self.value(node.args[1])
        band = sum(size > (limits * (1 + CLOSE)).take(entry) for limits in design.table(fact, "").T[:-1])
        return design.table(fact, key)[entry, np.where(np.isnan(size), -1, band)]

    def _is(self, node: Node) -> Array:
        value = self.value(node.args[0])
        among = reduce(np.logical_or, [value == word_code(word) for word in node.data])
        return kernels.truth(among, among == np.isnan(value))

    def _condition(self, index: int) -> Array:
        value = self.value(index)
        return value if self.nodes[index].type.kind == "truth" else UNKNOWN

    def _and(self, node: Node) -> Array:
        return self._joined(node, np.minimum, NO)

    def _or(self, node: Node) -> Array:
        return self._joined(node, np.maximum, YES)

    def _joined(self, node: Node, join: np.ufunc, decisive: np.int8) -> Array:
        result = None
        for arg in node.args:
            value = self._condition(arg)
            if value.ndim or not value:
                value = result = value if result is None else kernels.settled(join(result, value))
            if not value.ndim and value == decisive:
                return decisive
        return -decisive if result is None else result

    def branches(self, node: Node) -> list[tuple[int, Array, int, Array]]:
        """For each branch that some row reaches: its condition, where that is asked, its value, where that is taken."""
        asked: Array = np.True_
        reached = []
        for test, value in zip(node.args[::2], node.args[1::2], strict=True):
            holds = self._condition(test)
            if not holds.ndim:
                reached.append((test, asked, value, asked if holds > 0 else np.False_))
                if holds >= 0:
                    break
                continue
            taken, passed = holds > 0, holds < 0
            reached.append((test, asked, value, asked & taken if asked.ndim else taken))
            asked = asked & passed if asked.ndim else passed
            if not asked.any():
                break
        return reached

    def _cases(self, node: Node) -> Array:
        if len(node.args) == 4 and self._plan.constants.get(node.args[2]) is YES:
            return self._either(*node.args[:2], node.args[3])
        branches = self.branches(node)
        taken = [(value, mask) for _, _, value, mask in branches if (mask.any() if mask.ndim else mask)]
        result: Array = UNKNOWN if node.type.kind == "truth" else NAN
        if taken and (not taken[0][1].ndim or reduce(np.logical_or, [mask for _, mask in taken]).all()):
            result = self.value(taken.pop()[0])
        for value, mask in taken:
            result = kernels.select(mask, self.value(value), result)
        return result

    def _either(self, test: int, first: int, second: int) -> Array:
        """The commonest form of cases, with less bookkeeping."""
        holds = self._condition(test)
        if not holds.ndim:
            return self.value(first if holds > 0 else second) if holds else NAN
        result = kernels.select(holds > 0, self.value(first), self.value(second))
        return result if holds.all() else np.where(holds == 0, NAN, result)

    def count(self, over: str) -> int:
        return self.view.block.depth if over == "station" else self.view.part_count(over)

    def _reduce(self, node: Node) -> Array:
        count = self.count(node.data.over)
        values, chosen = (self.value(arg) for arg in node.args) if count else (NAN, YES)
        if node.type.kind == "truth" and values.dtype != np.int8:
            values = kernels.as_truth(values)
        return kernels.reduced(node.data, values, chosen, count)

    def _search(self, node: Node) -> Array:
        count = self.count(node.part)
        return SEARCHES[node.op](count, *map(self.value, node.args)) if 0 < count <= MOST_PARTS else NAN

    def _count(self, node: Node) -> Array:
        if node.data.over != "station":
            count = self.count(node.data.over)
            return np.float64(count) if count or node.data.optional else NAN
        stations = self.view.station() + np.zeros((1, 1, 1))
        return (np.diff(stations, axis=0) > 0).sum(axis=0, keepdims=True) + 1.0 * ~np.isnan(stations[:1])

    def _other(self, node: Node) -> Array:
        value = self.value(node.args[0])
        return value[:, None] if np.ndim(value) == 4 else value

    def _at(self, node: Node) -> Array:
        return kernels.interpolated(self.value(node.args[0]), self.view.station(), self.value(node.args[1]))

    def _unknown(self, node: Node) -> Array:
        """Outside the search, an unknown stands for its solution."""
        own = node.data[1]
        return self.value(next(i for i, other in enumerate(self.nodes) if other.op == "root" and other.args[0] == own))

    def _root(self, node: Node) -> Array:
        unknown, residual, *bounds = node.args
        low, high = (self.value(bound) for bound in bounds)

        def sign_at(guess: Array) -> Array:
            return np.sign(_Trial(self, unknown, guess).value(residual))

        at_low = sign_at(low)
        bracketed = at_low * sign_at(high) <= 0
        for _ in range(BISECTIONS if bracketed.any() else 0):
            middle = (low + high) / 2
            at_middle = sign_at(middle)
            bracketed = bracketed & ~np.isnan(at_middle)
            beyond = (at_middle == at_low) & (at_low != 0)
            low, high = np.where(beyond, middle, low), np.where(beyond, high, middle)
        return np.where(bracketed, (low + high) / 2, math.nan)


class _Trial(Evaluator):
    """One guess at the unknown of a `root`."""

    def __init__(self, outer: Evaluator, unknown: int, guess: Array) -> None:
        super().__init__(outer.view, plan=outer._plan)
        self._outer = outer
        self._values[unknown] = guess

    def _compute(self, index: int, node: Node) -> Array:
        return super()._compute(index, node) if node.unknowns else self._outer.value(index)
