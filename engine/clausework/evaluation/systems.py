"""Sets out the equations of a `solve` as a list of distinct problems, so that each is solved once."""

from __future__ import annotations

from collections.abc import Callable, Iterable

import numpy as np

from clausework.arrays import Array, Ints
from clausework.compiler import nodes as n

# Problems are solved this many at a time, which keeps their columns in the processor's cache.
AT_ONCE = 2048
# Values that differ only in these last bits, by one part in 10^12, are the same.
_ROUNDING_BITS = 12


def operands(nodes: list[n.Node], roots: Iterable[int]) -> list[int] | None:
    """The nodes that equations read and that hold no unknown. None if the equations reach along the stations."""
    found, seen, waiting = [], set(), list(roots)
    while waiting:
        if (index := waiting.pop()) in seen:
            continue
        seen.add(index)
        node = nodes[index]
        if not node.unknowns:
            found.append(index)
        elif isinstance(node.op, n.At | n.Property | n.Input) or getattr(node.op, "over", "") == n.STATION:
            return None
        else:
            waiting += node.args
    return found


class Problems:
    """`values` are the operands on every row. The distinct rows come to lie along the axis of the subjects."""

    def __init__(self, values: dict[int, Array]) -> None:
        self._shape = np.broadcast_shapes((1, 1, 1), *(value.shape[-3:] for value in values.values()))
        self._values, keys = values, np.zeros(self._shape, np.uint64)
        for value in (value for value in values.values() if value.ndim):
            bits = (value + 0.0).astype(np.float64).view(np.uint64) + np.uint64(1 << _ROUNDING_BITS - 1)
            for layer in (bits >> np.uint64(_ROUNDING_BITS)).reshape(-1, *(1, 1, 1, *value.shape)[-3:]):
                keys = (keys ^ layer) * np.uint64(0x9E3779B97F4A7C15)
                keys ^= keys >> np.uint64(29)
        _, self._first, self._places = np.unique(keys.ravel(), return_index=True, return_inverse=True)

    def __len__(self) -> int:
        return len(self._first)

    def some(self, which: Ints) -> dict[int, Array]:
        station, subject, combination = np.unravel_index(self._first[which], self._shape)
        return {
            index: np.broadcast_to(value, value.shape[:-3] + self._shape)[..., station, subject, combination][
                ..., None, :, None
            ]
            if value.ndim
            else value
            for index, value in self._values.items()
        }

    def solved(self, count: int, *methods: Callable[[dict[int, Array]], list[Array]]) -> list[Array]:
        """Each method is tried on the problems that those before it left unsolved."""
        found = np.full((count, len(self)), np.nan)
        for method in methods:
            left = np.flatnonzero(np.isnan(found[0]))
            for which in (left[start : start + AT_ONCE] for start in range(0, len(left), AT_ONCE)):
                found[:, which] = [
                    np.broadcast_to(each, (1, len(which), 1)).ravel() for each in method(self.some(which))
                ]
        return [each[self._places].reshape(self._shape) for each in found]
