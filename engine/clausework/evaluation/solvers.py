"""Finds unknowns, for every row at once. Where none is found, the result is NaN."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Sequence

import numpy as np

from clausework.arrays import Array

BISECTIONS = 60
NEWTON_STEPS = 40
HALVINGS = 12
# Newton's method starts from the points of a grid: its corners, then the best points.
# These are shares of each unknown's range.
GRID = (0.5, 0.25, 0.75, 0.08, 0.92)
MOST_STARTS = 8
# An equation holds when its sides differ by less than this share of their usual difference on the grid.
TOLERANCE = 1e-9
# A solution must also be this near, as a share of each range, to where Newton's next step would go.
LAST_STEP = 1e-9
# Solutions farther apart than this are different ones.
SAME = 1e-5
_NUDGE = 1e-7
# A range is sampled at the ends of this many equal steps.
STEPS = 48


def bisected(residual: Callable[[Array], Array], low: Array, high: Array) -> Array:
    """Where a residual that changes sign between the two ends is zero."""
    at_low = np.sign(residual(low))
    bracketed = at_low * np.sign(residual(high)) <= 0
    for _ in range(BISECTIONS if bracketed.any() else 0):
        middle = (low + high) / 2
        at_middle = np.sign(residual(middle))
        bracketed = bracketed & ~np.isnan(at_middle)
        beyond = (at_middle == at_low) & (at_low != 0)
        low, high = np.where(beyond, middle, low), np.where(beyond, high, middle)
    return np.where(bracketed, (low + high) / 2, math.nan)


def solved(
    residuals: Callable[[Sequence[Array]], Sequence[Array]], lows: Sequence[Array], highs: Sequence[Array]
) -> list[Array]:
    """The values, each within its range, at which all of one or two residuals are zero. They are unknown if
    another start finds other values."""

    def values(shares: Array) -> list[Array]:
        return [low + share * (high - low) for share, low, high in zip(shares, lows, highs, strict=True)]

    def raw(shares: Array) -> Array:
        return np.stack(np.broadcast_arrays(*residuals(values(shares)), *lows, *highs)[: len(lows)])

    grid = np.array(list(itertools.product(GRID, repeat=len(lows))))
    tried = np.stack(np.broadcast_arrays(*map(raw, grid)))
    scale = _usual_size(tried)
    order = np.argsort(_size(np.moveaxis(tried / scale, 0, 1)), axis=0, kind="stable")
    found = np.full(scale.shape, math.nan)
    several, wanted = np.zeros(scale.shape[1:], bool), np.isfinite(scale).all(axis=0)
    corners = [np.full(order.shape[1:], at) for at, point in enumerate(grid) if set(point) <= set(GRID[-2:])]
    for number, start in enumerate((*corners, *order[:MOST_STARTS])):
        if number > len(corners) and not (wanted := wanted & np.isnan(found[0])).any():
            break
        shares, settled = _newton(lambda shares: raw(shares) / scale, np.moveaxis(grid[start], -1, 0), wanted)
        several |= settled & (abs(shares - found) > SAME).any(axis=0)
        found = np.where(settled & np.isnan(found[0]), shares, found)
    found = np.where(several, math.nan, found)
    return values(found)


def solved_near(
    residuals: Callable[[Sequence[Array]], Sequence[Array]],
    lows: Sequence[Array],
    highs: Sequence[Array],
    guesses: Sequence[Array],
) -> list[Array]:
    """The solution that Newton's method reaches from a first guess. Any other is not looked for."""

    def values(shares: Array) -> list[Array]:
        return [low + share * (high - low) for share, low, high in zip(shares, lows, highs, strict=True)]

    def raw(shares: Array) -> Array:
        return np.stack(np.broadcast_arrays(*residuals(values(shares)), *lows, *highs, *guesses)[: len(lows)])

    start = [(guess - low) / (high - low) for guess, low, high in zip(guesses, lows, highs, strict=True)]
    scale = _usual_size(np.stack([raw(np.full(len(lows), share)) for share in GRID[1:3]]))
    shares = np.stack(np.broadcast_arrays(*start, scale[0])[:-1]).clip(0, 1)
    shares, settled = _newton(lambda shares: raw(shares) / scale, shares, np.isfinite(scale).all(axis=0))
    return values(np.where(settled, shares, math.nan))


def sampled(function: str, formula: Callable[[Array], Array], low: Array, high: Array, axes: int, size: int) -> Array:
    """The mean, by the trapezoid rule, or the least or the largest sample. The formula's values have up to `axes`
    axes and `size` numbers, and samples go along one more axis, as many at once as fit the processor's cache."""
    shares = np.linspace(0, 1, STEPS + 1).reshape(-1, *(1,) * axes)
    weights, some = np.where((shares == 0) | (shares == 1), 0.5, 1) / STEPS, max(65_536 // size, 1)
    reduce = {"mean": np.add, "min": np.minimum, "max": np.maximum}[function].reduce
    found = []
    for start in range(0, len(shares), some):
        values = formula(low + shares[start : start + some] * (high - low))
        found.append(reduce(values * (weights if function == "mean" else weights > 0)[start : start + some]))
    return reduce(np.broadcast_arrays(*found))


def _usual_size(tried: Array) -> Array:
    """The median of the sizes that are finite and not zero. A pole near one point of the grid must not set it."""
    sizes = np.sort(np.where(np.isfinite(tried) & (tried != 0), abs(tried), math.inf), axis=0)
    middle = np.maximum(np.isfinite(sizes).sum(axis=0, keepdims=True) - 1, 0) // 2
    return np.take_along_axis(sizes, middle, axis=0)[0]


def _size(residuals: Array) -> Array:
    return np.nan_to_num(np.sqrt((residuals * residuals).sum(axis=0)), nan=math.inf, posinf=math.inf)


def _newton(residuals: Callable[[Array], Array], shares: Array, going: Array) -> tuple[Array, Array]:
    """Each step is halved until it makes the residuals smaller. Gives the last point, and if it is a solution."""
    now, settled = residuals(shares), np.zeros_like(going)
    for _ in range(NEWTON_STEPS):
        step = _step(residuals, shares, now)
        settled = settled | going & ((_size(now) == 0) | (_size(now) <= TOLERANCE) & (_size(step) <= LAST_STEP))
        if not (waiting := (going := going & ~settled)).any():
            break
        for _ in range(HALVINGS):
            trial = np.clip(shares + step, 0, 1)
            then = residuals(trial)
            better = waiting & (_size(then) < _size(now))
            shares, now = np.where(better, trial, shares), np.where(better, then, now)
            if not (waiting := waiting & ~better).any():
                break
            step = step / 2
        going = going & ~waiting
    return shares, settled


def _step(residuals: Callable[[Array], Array], shares: Array, now: Array) -> Array:
    slopes = []
    for which in range(len(shares)):
        nudged, nudge = shares.copy(), np.where(shares[which] > 0.5, -_NUDGE, _NUDGE)
        nudged[which] += nudge
        slopes.append((residuals(nudged) - now) / nudge)
    if len(slopes) == 1:
        return -now / slopes[0]
    (a, c), (b, d) = slopes
    return np.stack([b * now[1] - d * now[0], c * now[0] - a * now[1]]) / (a * d - b * c)
